"""Our versions of the tables of Osorio de la Rosa and colleagues, and statistics of a record."""

import math

import numpy as np
import pandas as pd

from solarlib.arrays import Floats
from solarlib.core.datasets import paper_table
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION
from solarlib.models.parabola.days import DailyParabolas
from solarlib.stats.trends import Trend
from solarlib.validation.hours import annual_energy, correlation

SMOOTH_DAY = 0.02
"""On a smooth day, the mean absolute second difference of GHI is below this fraction of GHI."""


def rice_bins(count: int) -> float:
    """Apply Rice's rule (eq. 15): the number of bins for `count` values, before rounding up."""
    return float(2 * count ** (1 / 3))


def scatter_of(
    days: DailyParabolas, trends: tuple[Trend, ...], clock: str = "standard"
) -> pd.DataFrame:
    """Subtract the seasonal trends from each day's A, B and C."""
    known = days.on_clock(clock)
    return known - np.column_stack([trend(known.index.day_of_year.to_numpy()) for trend in trends])


def table2(trends: tuple[Trend, ...]) -> pd.DataFrame:
    """Tabulate the coefficients of eq. 14 beside those of the paper's Table 2."""
    printed = paper_table("osorio_table2")[["y0", "y1", "y2"]]
    ours = pd.DataFrame(
        [trend.coefficients[:3] for trend in trends], printed.index, printed.columns
    )
    return ours.join(printed.add_prefix("printed_"))


def table3(days: DailyParabolas, trends: tuple[Trend, ...]) -> pd.DataFrame:
    """Tabulate the bins (eq. 15) and Gumbel parameters (eq. 16) beside the paper's Table 3."""
    printed = paper_table("osorio_table3")[["bin_width", "mu", "nu"]]
    scatter = scatter_of(days, trends)
    bins = rice_bins(len(scatter))
    ours = pd.DataFrame([trend.scatter.values for trend in trends], printed.index, ["mu", "nu"])
    ours.insert(0, "bin_width", (scatter.max() - scatter.min()) / bins)
    ours.insert(0, "bins", math.ceil(bins))
    return ours.join(printed.add_prefix("printed_"))


def daylight_ramps(record: Record) -> Floats:
    """Compute the absolute change of GHI into each interval in W/m2; NaN in a gap or at low sun."""
    ghi = np.where(record.sun.above(MIN_ELEVATION), record.values(), np.nan)
    return np.abs(np.diff(ghi, prepend=np.nan))


def daily_anomalies(record: Record) -> pd.Series:
    """Subtract the mean of its calendar month from each day's exposure, in kWh/m2."""
    exposure = daily_totals(record)["exposure"]
    return exposure - exposure.groupby(exposure.index.month).transform("mean")


def smooth_share(record: Record) -> float:
    """Compute the fraction of complete days on which 10-minute GHI follows a smooth curve."""
    sun = record.sun
    ghi = np.where(sun.above(MIN_ELEVATION), record.values(), np.nan)
    roughness = sun.per_day(np.abs(np.diff(ghi, 2, prepend=np.nan, append=np.nan)))
    complete = daily_totals(record)["exposure"].notna().to_numpy()
    return float(np.mean((roughness < SMOOTH_DAY * sun.per_day(ghi))[complete]))


def character(records: dict[str, Record]) -> pd.DataFrame:
    """Tabulate each record's annual energy, daily variability and percentiles of the ramps."""
    rows = {}
    for name, record in records.items():
        anomaly, ramps = daily_anomalies(record).to_numpy(), daylight_ramps(record)
        rows[name] = {
            "kwh_m2_a_year": annual_energy(record),
            "daily_sd_kwh_m2": np.nanstd(anomaly),
            "day_to_day": correlation(anomaly[1:], anomaly[:-1]),
            **{f"ramp_{p}": np.nanpercentile(ramps, p) for p in (50, 90, 99)},
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("series")
    energy = table["kwh_m2_a_year"]
    table.insert(1, "bias_percent", 100 * (energy / energy.iloc[0] - 1))
    return table
