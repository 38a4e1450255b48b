"""Build the parts of a parabola model: walks from a record, or trends from the paper's tables."""

import numpy as np
import pandas as pd

from solarlib.errors import UnsuitableRecordError
from solarlib.models.parabola.days import SEASON_STARTS, DailyParabolas
from solarlib.stats.laws import Law
from solarlib.stats.trends import Trend
from solarlib.stats.walks import BoundedWalk, RankWalk

MIN_DAYS_IN_SEASON = 20
PRINTED_LIMITS = (0.1, 2.0)
"""Limits on a printed trend, as multiples of its constant term. They are too wide to matter."""


def fit_walks(
    days: DailyParabolas, calibrated: bool, reading: dict[str, str]
) -> tuple[tuple[BoundedWalk | RankWalk, ...], list[str]]:
    """Fit a walk for each season, with notes on the fit. `reading` goes to `BoundedWalk.fit`."""
    seasons, levels = days.levels
    if len(levels) < MIN_DAYS_IN_SEASON:
        raise UnsuitableRecordError(
            f"too little data: the walk needs {MIN_DAYS_IN_SEASON} days without a gap, "
            f"and the record has {len(levels)}"
        )
    walks: list[BoundedWalk | RankWalk] = []
    notes = [f"fitted with {option} = {value}" for option, value in reading.items()]
    for season in range(len(SEASON_STARTS)):
        own = levels[seasons == season]
        enough = len(own) >= MIN_DAYS_IN_SEASON
        if not enough:
            notes.append(
                f"season {season + 1} has too few complete days, so its walk uses all seasons"
            )
        rows = own if enough else levels
        if calibrated:
            walks.append(RankWalk.fit(rows))
        else:
            density = days.density_map(season if enough else None)
            walks.append(BoundedWalk.fit(density, rows, days.bandwidth, **reading))
    return tuple(walks), notes


def printed_trends(table2: pd.DataFrame, table3: pd.DataFrame) -> tuple[Trend, ...]:
    """Build the trends of A, B and C from tables laid out like the paper's Tables 2 and 3."""
    trends = []
    for name in "ABC":
        y0, y1, y2 = table2.loc[name, ["y0", "y1", "y2"]]
        law = Law("extreme_value", {"mu": table3.loc[name, "mu"], "sigma": table3.loc[name, "nu"]})
        low, high = (factor * y0 for factor in PRINTED_LIMITS)
        trends.append(Trend(np.array([y0, y1, y2, 0, 0]), law, low, high))
    return tuple(trends)
