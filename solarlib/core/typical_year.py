"""Joining the months of a typical meteorological year, which come from different years."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints
from solarlib.core.sun import DAY

TYPICAL_YEAR = 1990


def _in_order(values: Ints) -> Ints:
    """The distinct values in order of first appearance. This is quick if they come in runs."""
    return np.asarray(pd.unique(values[np.r_[True, values[1:] != values[:-1]]]))


def join_typical_year(
    wall: Floats, known_typical: bool, *, only_if_unsorted: bool = False
) -> tuple[Floats, str | None]:
    """Move months that come from different years into one year, if that is what they are.

    `wall` holds local times in seconds since 1970. The second result is a note, or None.
    """
    seconds = wall.astype(np.int64)
    gaps = np.diff(seconds)
    # Rows in order that skip no month cannot come from different years.
    if (gaps > 0).all() and (only_if_unsorted or (gaps < 28 * DAY).all()):
        return wall, None
    # With end labels the timestamp at midnight belongs to the day before.
    options = [(day := (seconds - back) // DAY, _in_order(day)) for back in (0, 1)]
    day, distinct = min(options, key=lambda option: len(option[1]))
    months = pd.unique(distinct.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64))
    consecutive = np.ptp(months) == len(months) - 1
    if consecutive or len(set(months % 12)) < len(months):
        return wall, None
    jumps_back = (np.diff(months % 12) == 1).all() and (np.diff(months) < 0).any()
    if not (jumps_back or ((known_typical or len(months) == 12) and not only_if_unsorted)):
        return wall, None
    dated = pd.DatetimeIndex(day.astype("datetime64[D]"))
    is_leap_day = (dated.month == 2) & (dated.day == 29)
    # pvlib turns 24:00 on 28 February of a leap year into 1 March, and that is not a leap day.
    is_lone = is_leap_day.sum() == 1 and len(day) > len(distinct)
    year = TYPICAL_YEAR + 2 if is_leap_day.any() and not is_lone else TYPICAL_YEAR
    firsts = (np.datetime64(f"{year}-01") + np.arange(12)).astype("datetime64[D]").astype(np.int64)
    moved = firsts[dated.month - 1] + dated.day.to_numpy() - 1 - (is_leap_day & is_lone)
    note = f"months from different years were joined as one typical year, {year}"
    return wall + (moved - day) * DAY, note
