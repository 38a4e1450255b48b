"""Splitting a record, so that a model is scored on days that it never saw."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from solarlib.arrays import Mask, whole_number
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record, require_record
from solarlib.errors import SolarlibError, UnsuitableRecordError

DAYS_IN_A_WEEK = 7
DAYS_IN_A_FULL_YEAR = 180


class Split(NamedTuple):
    """Training and test days on the same time index, and a description of the split."""

    training: Record
    testing: Record
    rule: str


def only_days(record: Record, wanted: Mask) -> Record:
    """Keep the solar days for which `wanted` is true, and set the others to NaN."""
    return record.replace(
        record.data.where(pd.Series(wanted[record.sun.day], record.index), axis=0)
    )


def within(record: Record, coarse: Record) -> Record:
    """Set the record to NaN wherever `coarse`, which has a longer time step, has no GHI."""
    known = coarse.ghi.notna().reindex(record.index, method="ffill", fill_value=False)
    return record.replace(record.data.where(known, axis=0))


def split_days(record: Record) -> Split:
    """Split a record into training days and test days, for hold-out validation.

    The split is into alternate years if at least two years have 180 complete days, and otherwise
    into alternate weeks. Consecutive days have similar weather, so a split into single days would
    leak information from the training days into the test.

    Parameters
    ----------
    record : Record
        The measurements, at any time step.

    Returns
    -------
    training : Record
        The days to fit a model on. The time index is that of `record`, and test days are NaN.
    testing : Record
        The days to score the model on. Training days are NaN.
    rule : str
        "alternate years" or "alternate weeks".

    Examples
    --------
    >>> import solarlib
    >>> training, testing, rule = split_days(solarlib.read("miami"))
    >>> rule, int(solarlib.daily_totals(testing)["exposure"].count())
    ('alternate weeks', 182)
    """
    require_record(record)
    dates = record.sun.dates
    complete = daily_totals(record)["exposure"].notna().groupby(dates.year).sum()
    years = complete.index[complete >= DAYS_IN_A_FULL_YEAR]
    if len(years) > 1:
        training, rule = np.asarray(dates.year.isin(years[::2])), "alternate years"
    else:
        training, rule = np.arange(len(dates)) // DAYS_IN_A_WEEK % 2 == 0, "alternate weeks"
    return Split(only_days(record, training), only_days(record, ~training), rule)


def latest_days(record: Record, most: int) -> Record:
    """Keep the last days of a long record, to limit the time that an analysis takes.

    Parameters
    ----------
    record : Record
        The measurements, at any time step.
    most : int
        The number of solar days to keep. Only days with some positive GHI are counted, and any
        gaps between them remain.

    Returns
    -------
    Record
        The shortened record, or `record` itself if it has no more than `most` days.

    Examples
    --------
    >>> import solarlib
    >>> len(latest_days(solarlib.read("miami"), 10)) / 24
    10.0
    """
    require_record(record)
    measured = record.sun.dates[record.sun.per_day(record.values() > 0) > 0]
    if len(measured) <= whole_number(most, "the number of days"):
        return record
    kept = record.between(f"{measured[-most]:%Y-%m-%d}", f"{measured[-1]:%Y-%m-%d}")
    return kept.replace(provenance=kept.provenance.noting(f"only its last {most} days are used"))


def example_days(
    record: Record, quantiles: tuple[float, ...] = (0.2, 0.55, 0.95)
) -> list[pd.Timestamp]:
    """Choose days to plot: by default an overcast, a partly cloudy and a clear day.

    Parameters
    ----------
    record : Record
        The measurements. Only complete days are considered, and of those only the half with the
        most extraterrestrial energy.
    quantiles : tuple of float, default (0.2, 0.55, 0.95)
        The quantiles of the daily clearness index at which to choose, each from 0 to 1.

    Returns
    -------
    list of pandas.Timestamp
        The date of one solar day for each quantile.

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> solarlib.daily_totals(miami).loc[example_days(miami), "clearness"].round(1).tolist()
    [0.5, 0.6, 0.7]
    """
    require_record(record)
    if not all(0 <= share <= 1 for share in quantiles):
        raise SolarlibError(f"`quantiles` must be from 0 to 1, not {quantiles}")
    days = daily_totals(record, min_coverage=0.99).dropna()
    if days.empty:
        raise UnsuitableRecordError("too little data: the record has no complete day to show")
    sunnier_half = days[days["extra"] >= days["extra"].median()]
    clearness = sunnier_half["clearness"].sort_values(kind="stable")
    return [clearness.index[round(share * (len(clearness) - 1))] for share in quantiles]
