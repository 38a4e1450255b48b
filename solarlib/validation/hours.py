"""Statistics that compare synthetic hourly and daily data with measurements."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats
from solarlib.core.indices import clearness_index, daily_totals
from solarlib.core.record import Record, require_record
from solarlib.core.sun import DAY
from solarlib.models.daily import dull_run_length, monthly_clearness
from solarlib.models.years import blank_years
from solarlib.stats.distances import ksi

KWH_A_DAY = 24 / 1000
"""The factor from a mean irradiance in W/m2 to a daily total in kWh/m2."""


def correlation(first: Floats, second: Floats) -> float:
    """Pearson's correlation of the pairs without NaN. It is NaN for too few or constant values."""
    both = ~np.isnan(first) & ~np.isnan(second)
    if both.sum() < 3 or not (np.ptp(first[both]) and np.ptp(second[both])):
        return np.nan
    return float(np.corrcoef(first[both], second[both])[0, 1])


def autocorrelation(record: Record, lag: int) -> float:
    """The autocorrelation of the clearness index at `lag` time steps, within the same day."""
    clearness, day = clearness_index(record).to_numpy(), record.sun.day
    return correlation(np.where(day[lag:] == day[:-lag], clearness[lag:], np.nan), clearness[:-lag])


def monthly_exposure(record: Record) -> pd.Series:
    """Compute the twelve monthly means of a record, in the form that `from_monthly` takes.

    Parameters
    ----------
    record : Record
        At least 14 complete days of GHI. A missing day is given the clearness index of its month.
        For a month with fewer than five complete days, that index is interpolated between the
        neighbouring months.

    Returns
    -------
    pandas.Series
        Mean daily GHI in kWh/m2, indexed by the month from 1 to 12.

    Examples
    --------
    >>> import solarlib
    >>> monthly_exposure(solarlib.read("miami")).round(1).tolist()[:4]
    [3.5, 4.4, 5.2, 6.2]
    """
    require_record(record)
    sun = blank_years(record.site, range(2001, 2002), DAY).sun
    extra = pd.Series(sun.extra * KWH_A_DAY).groupby(sun.month).mean()
    return (extra * monthly_clearness(daily_totals(record))[0]).rename_axis("month")


def annual_energy(record: Record) -> float:
    """The annual GHI in kWh/m2, from the monthly means so that gaps do not lower it."""
    days_in_month = pd.period_range("2001-01", periods=12, freq="M").days_in_month
    return float(monthly_exposure(record) @ days_in_month.to_numpy())


def hourly_scores(measured: Record, rivals: dict[str, Record]) -> pd.DataFrame:
    """Compare the statistics of measured and synthetic hourly data.

    The records need not cover the same days, since no value is compared with its counterpart.

    Parameters
    ----------
    measured : Record
        GHI at a time step of an hour or less.
    rivals : dict of str to Record
        The synthetic records. Each key labels a row of the result.

    Returns
    -------
    pandas.DataFrame
        A row for the measurements and one for each synthetic record, with these columns:

        - `ksi`: the Kolmogorov-Smirnov integral [1]_ of the hourly clearness index, which is the
          area between this record's cumulative distribution function and the measured one.
        - `lag_1`, `lag_2`, `lag_3`: the autocorrelation of that index at 1, 2 and 3 hours.
        - `daily_sd`: the standard deviation of the daily clearness index.
        - `dull_run`: the mean length of a cloudy spell, in days. A day counts as cloudy if its
          clearness index is below the lower quartile of the measured days.

    References
    ----------
    .. [1] B. Espinar et al. (2009). Analysis of different comparison parameters applied to solar
       radiation data from satellite and German radiometric stations. Solar Energy 83, 118-125.
       https://doi.org/10.1016/j.solener.2008.07.009

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> made = solarlib.from_daily(miami, step="1h", seed=1)
    >>> hourly_scores(miami, {"made": made})["daily_sd"].round(2).to_dict()
    {'measured': 0.12, 'made': 0.12}
    """
    require_record(measured, *rivals.values())
    measured = measured.average("1h")
    reference = clearness_index(measured).dropna()
    threshold = daily_totals(measured)["clearness"].quantile(0.25)
    rows = {}
    for name, record in ({"measured": measured} | rivals).items():
        hourly = record.average("1h")
        days = daily_totals(hourly)["clearness"]
        rows[name] = {
            "ksi": ksi(reference, clearness_index(hourly).dropna()),
            **{f"lag_{lag}": autocorrelation(hourly, lag) for lag in (1, 2, 3)},
            "daily_sd": days.std(),
            "dull_run": dull_run_length(days, threshold),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("series")
