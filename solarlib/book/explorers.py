"""The data behind the site's three explorers, which `book/_static/explorers.js` draws."""

import calendar
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from solarlib.arrays import Floats
from solarlib.core.record import Record
from solarlib.models.downscaler import Downscaler
from solarlib.models.monthly_beta import MonthlyBeta
from solarlib.models.parabola.days import DailyParabolas
from solarlib.stats import maps

STEPS = (2, 5, 10, 15, 20, 30, 60)


def _listed(values: Floats, digits: int) -> Any:
    rounded = np.nan_to_num(values).round(digits)
    return (rounded if digits else rounded.astype(int)).tolist()


def as_html(kind: str, data: object) -> str:
    """Make the HTML element that the script fills in, with a notice for readers without it."""
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return (
        f'<div class="explorer" data-kind="{kind}"><script type="application/json">{payload}'
        "</script><p>This explorer needs the built site, with JavaScript on.</p></div>"
    )


def beta_months(fit: MonthlyBeta) -> list[dict[str, Any]]:
    """List each month's histogram and the beta distribution fitted by the method of moments."""
    return [
        {
            "name": calendar.month_name[number],
            "shares": _listed(month.shares, 4),
            "p": round(month.moment_fit.p, 2),
            "q": round(month.moment_fit.q, 2),
        }
        for number, month in fit.months.items()
    ]


def map_slices(days: DailyParabolas) -> dict[str, Any]:
    """Tabulate the base-10 logarithm of each season's probability map, by time and change."""
    shown = np.flatnonzero(np.abs(maps.GRID) <= 0.5001)[::2]
    seasons = [np.log10(np.maximum(days.density_map(s)[:, shown], 0.01)) for s in range(4)]
    return {"changes": _listed(maps.GRID[shown], 3), "seasons": _listed(np.array(seasons), 2)}


def downscaled_days(
    model: Downscaler, record: Record, dates: Sequence[pd.Timestamp], seed: int
) -> dict[str, Any]:
    """List some days of measured 1-minute data, and their downscaling from each of `STEPS`."""
    made = [model.downscale(record.average(f"{step}min"), seed=seed).ghi for step in STEPS]
    days = []
    for date in dates:
        first = (date + pd.Timedelta(hours=4 - record.site.zone_hours)).tz_localize("UTC")
        times = pd.date_range(first, periods=16 * 60, freq="1min")
        measured, *again = (
            _listed(one.reindex(times).to_numpy(), 0) for one in (record.ghi, *made)
        )
        days.append({"name": f"{date:%d %b %Y}", "measured": measured, "made": again})
    return {"steps": STEPS, "firstHour": 4, "days": days}
