"""Scores that compare a synthetic series with a measured one."""

from typing import TYPE_CHECKING

from solarlib.lazy import import_on_use

if TYPE_CHECKING:
    from solarlib.validation.clipping import complete_hours
    from solarlib.validation.contest import Contest, compare_generators, unseen_downscaler
    from solarlib.validation.holdout import example_days, latest_days, split_days
    from solarlib.validation.hours import hourly_scores, monthly_exposure
    from solarlib.validation.plant import pv_power, pv_yield
    from solarlib.validation.pv import PanelString
    from solarlib.validation.storage import battery_size
    from solarlib.validation.variability import agreement as quantifier_agreement
    from solarlib.validation.variability import quantifiers
else:
    __getattr__, __dir__ = import_on_use(__name__)

__all__ = [
    "Contest",
    "PanelString",
    "battery_size",
    "compare_generators",
    "complete_hours",
    "example_days",
    "hourly_scores",
    "latest_days",
    "monthly_exposure",
    "pv_power",
    "pv_yield",
    "quantifier_agreement",
    "quantifiers",
    "split_days",
    "unseen_downscaler",
]
