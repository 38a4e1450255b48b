"""An autocorrelated sequence of the daily clearness index, fitted to one station's months."""

import calendar
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy import special

from solarlib.arrays import Floats, Seed, freeze, persistent_normals, runs
from solarlib.errors import SolarlibError, UnsuitableRecordError

DARKEST = 0.02
"""The lowest daily clearness index that is generated."""

MIN_DAYS, MIN_DAYS_IN_MONTH, MIN_PAIRS = 14, 5, 10
MAX_PERSISTENCE = 0.9

MARGIN, MIN_SPREAD, MIN_CONCENTRATION = 0.01, 1e-3, 0.5
"""These keep the beta distribution valid if a month's days are all equal, or all extreme."""

ROUNDING = 1e-9
"""A threshold often equals one day's value. Rounding must not move that day below it."""


def monthly_clearness(days: pd.DataFrame) -> tuple[Floats, list[str]]:
    """Compute the clearness index of each calendar month from the table of `daily_totals`.

    A month with fewer than five complete days is interpolated from its neighbours. The second
    result is a list of notes that name such months.
    """
    known = days.dropna(subset="clearness")
    months = known.groupby(known.index.month)
    levels = (months["exposure"].sum() / months["extra"].sum())[months.size() >= MIN_DAYS_IN_MONTH]
    if len(known) < MIN_DAYS or levels.empty:
        raise UnsuitableRecordError(
            f"too little data: the fit needs {MIN_DAYS} complete days, {MIN_DAYS_IN_MONTH} of them "
            f"in one month, and the record has {len(known)}"
        )
    absent = [calendar.month_abbr[month] for month in range(1, 13) if month not in levels]
    notes = []
    if absent:
        notes.append(
            f"too few complete days in {', '.join(absent)}: the clearness index is interpolated"
        )
    return _every_month(levels), notes


def _every_month(values: pd.Series) -> Floats:
    return np.interp(np.arange(1, 13), values.index, values, period=12)


def persistence_of(clearness: pd.Series) -> float:
    """The lag-one correlation of a daily series' normal scores within each calendar month."""
    months = clearness.groupby(clearness.index.month)
    scores = special.ndtri((months.rank() - 0.5) / months.transform("count"))
    pairs = pd.concat([scores, scores.shift()], axis=1).dropna().to_numpy()
    if len(pairs) < MIN_PAIRS or not pairs.std(axis=0).all():
        return 0.0
    return float(np.clip(np.corrcoef(pairs.T)[0, 1], 0, MAX_PERSISTENCE))


def dull_run_length(clearness: pd.Series, threshold: float) -> float:
    """The mean length in days of the cloudy spells below `threshold`. A gap ends a spell."""
    starts, stops = runs((clearness < threshold - ROUNDING).to_numpy())
    return float(np.mean(stops - starts)) if len(starts) else 0.0


@dataclass(frozen=True, eq=False)
class DailyClearness:
    """A beta distribution of the daily clearness index for each calendar month.

    Each distribution ranges from `DARKEST` to `ceiling`. Consecutive days are linked by a
    first-order autoregression of their normal scores.

    Attributes
    ----------
    level, spread, ceiling : numpy.ndarray
        The mean, the standard deviation and the upper limit in each of the twelve months.
    persistence : float
        The lag-one correlation of the normal scores.
    """

    level: Floats
    spread: Floats
    ceiling: Floats
    persistence: float

    def __post_init__(self) -> None:
        freeze(self, level=(12,), spread=(12,), ceiling=(12,))
        ordered = (self.level > DARKEST) & (self.level < self.ceiling) & (self.spread > 0)
        if not (ordered.all() and 0 <= self.persistence < 1):
            raise SolarlibError("the daily levels, spreads or persistence are out of range")

    @classmethod
    def fit(cls, days: pd.DataFrame) -> tuple[Self, list[str]]:
        """Fit to `daily_totals`, with notes on any month that had to be interpolated."""
        level, notes = monthly_clearness(days)
        level = level.clip(DARKEST + MARGIN)
        months = days["clearness"].groupby(days.index.month)
        enough = months.count() >= MIN_DAYS_IN_MONTH
        spread, highest = _every_month(months.std()[enough]), _every_month(months.max()[enough])
        ceiling = np.maximum(highest, level) + MARGIN
        persistence = persistence_of(days["clearness"])
        return cls(level, spread.clip(MIN_SPREAD), ceiling, persistence), notes

    def sample(self, dates: pd.DatetimeIndex, seed: Seed) -> Floats:
        """Draw the clearness index of these consecutive days."""
        width = self.ceiling - DARKEST
        mean = (self.level - DARKEST) / width
        variance = (self.spread / width) ** 2
        concentration = np.maximum(mean * (1 - mean) / variance - 1, MIN_CONCENTRATION)
        month = dates.month.to_numpy() - 1
        share = special.ndtr(persistent_normals((len(dates),), self.persistence, seed))
        p, q = (concentration * mean)[month], (concentration * (1 - mean))[month]
        return DARKEST + width[month] * special.betaincinv(p, q, share)

    def __str__(self) -> str:
        levels = " ".join(f"{level:.2f}" for level in self.level)
        return f"monthly clearness {levels}; day-to-day persistence {self.persistence:.2f}"
