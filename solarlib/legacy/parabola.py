"""The function that fitted the parabola's trends before `DailyParabolas` had a method for it."""

from solarlib.models.parabola import DailyParabolas
from solarlib.stats.trends import Trend


def fit_trends(days: DailyParabolas, *, sines: bool) -> tuple[Trend, ...]:
    """Call `DailyParabolas.trends`."""
    return days.trends(sines=sines)
