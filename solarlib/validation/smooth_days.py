"""A count of the days without large ramps, to test whether cloudless days stay cloudless."""

from collections.abc import Mapping

import pandas as pd

from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError
from solarlib.validation.variability import LEAST_COVERAGE, LEAST_SECONDS

LARGEST_CHANGE = {300: 50.0, 600: 70.0}
"""The largest ramp of a smooth day in W/m2, by the time step in seconds.

The movement of the sun alone changes the GHI by up to 23 W/m2 in five minutes.
"""


def smooth_days(record: Record) -> pd.Series:
    """Find the complete days on which consecutive 5-minute means differ by at most 50 W/m2.

    Only solar elevations above 5 degrees count. For 10-minute data the limit is 70 W/m2.
    """
    seconds = next((step for step in LARGEST_CHANGE if step % record.sun.step == 0), None)
    if seconds is None:
        raise UnsuitableRecordError(
            f"it needs a step that divides 10 minutes, not {describe_step(record.step)}"
        )
    means = record.replace(record.data[["ghi"]]).average(pd.Timedelta(seconds=seconds))
    sun = means.sun
    high = sun.elevation > MIN_ELEVATION
    changes = means.ghi.diff().abs()[high].groupby(sun.dates[sun.day[high]])
    complete = changes.count() >= LEAST_COVERAGE * changes.size()
    complete &= changes.size() * seconds >= LEAST_SECONDS
    return (changes.max() <= LARGEST_CHANGE[seconds])[complete]


def smooth_day_scores(measured: Record, rivals: Mapping[str, Record]) -> pd.DataFrame:
    """Count the smooth days in measured data and in synthetic 1-minute data (`rivals`).

    `smooth` is the percentage of days that are smooth. `kept` is the percentage of the measured
    smooth days that are also smooth in that series. The synthetic data are first averaged to the
    measured time step. Days are matched by month and day, over the last 365 days of `measured`.
    """

    def by_place_in_year(days: pd.Series) -> pd.Series:
        return days.groupby(days.index.strftime("%m-%d")).last()

    step = max(measured.step, pd.Timedelta("5min"))
    real = smooth_days(measured)
    if not real.empty:
        real = real[real.index > real.index[-1] - pd.Timedelta(days=365)]
    days = {"measured": real} | {
        name: smooth_days(one.average(step)) for name, one in rivals.items()
    }
    table = pd.DataFrame({name: by_place_in_year(one) for name, one in days.items()}).dropna()
    if table.empty:
        raise UnsuitableRecordError("no day is complete in every series")
    table = 100 * table.astype(float)
    scores = {"smooth": table.mean(), "kept": table[table["measured"] > 0].mean()}
    return pd.DataFrame(scores).rename_axis("series")
