"""The statistics of the claims that can be checked from the paper's printed tables."""

import calendar
from collections.abc import Iterable

import numpy as np
import pandas as pd

from solarlib.arrays import Seed, generator
from solarlib.papers.claims import Estimate, Readings
from solarlib.papers.dakar.tables import beyond_chance, monthly_sizes, recompute
from solarlib.stats.beta import stone_t

SCORE_ROUNDING, T_ROUNDING = 0.00005, 0.0005
"""Half the last printed digit of the MBE and RMSE, and of t."""
RAINY_SEASON = [7, 8, 9]
SEEDS = 10
VALUES_PER_DAY = (2.5, 6.0)
"""A low and a typical effective number of independent values in a day, at other stations."""


def shape_gap(table: pd.DataFrame) -> Estimate:
    """Find the largest difference between a printed and a recomputed p or q, in percent."""
    gaps = recompute(table)["gap_percent"].sort_values()
    worst = calendar.month_name[gaps.index[-1]]
    return Estimate(
        gaps.iloc[-1], detail=f"in {worst}, and {gaps.iloc[-2]:.1f} in the next worst month"
    )


def t_mismatches(*tables: pd.DataFrame) -> Estimate:
    """Count the printed values of t that the rounded MBE and RMSE cannot explain."""
    wrong = []
    for number, table in enumerate(tables, 1):
        for month, row in table.iterrows():
            mbe, rmse = abs(row["mbe"]), row["rmse"]
            least = stone_t(max(mbe - SCORE_ROUNDING, 0), rmse + SCORE_ROUNDING) - T_ROUNDING
            most = stone_t(mbe + SCORE_ROUNDING, rmse - SCORE_ROUNDING) + T_ROUNDING
            if not least <= row["t"] <= most:
                wrong.append(
                    f"{calendar.month_name[month]} of Table {number} gives "
                    f"{stone_t(mbe, rmse):.3f} where {row['t']:.3f} is printed"
                )
    return Estimate(len(wrong), detail=", ".join(wrong))


def annual_mean(table: pd.DataFrame) -> Readings:
    """Average the monthly means. The paper does not say whether it weights them."""
    return {
        "equal weights for the months": Estimate(table["mean"].mean()),
        "equal weights for the hours": Estimate(
            float(np.average(table["mean"], weights=table["n"]))
        ),
    }


def dullest_months_in_the_rains(table: pd.DataFrame) -> Estimate:
    """Count the months of the rainy season that are cloudier than every other month."""
    means = table["mean"]
    return Estimate(int((means[RAINY_SEASON] < means.drop(RAINY_SEASON).min()).sum()))


def lower_and_narrower(clearness: pd.DataFrame, diffuse: pd.DataFrame) -> Estimate:
    """Count the months in which the diffuse index has the lower mean and standard deviation."""
    moments = ["mean", "sigma"]
    return Estimate(int((diffuse[moments] < clearness[moments]).all(axis=1).sum()))


def months_beyond_chance(table: pd.DataFrame, *, seed: Seed = None) -> Readings:
    """Count the months whose printed RMSE exceeds the 95th percentile of sampling error.

    Sampling error depends on the correlation between the hours of a day, which the paper does not
    report. The strictest reading takes the hours as independent. The others take the effective
    number of values in a day from `VALUES_PER_DAY`.
    """
    rng = generator(seed)

    def beyond(counts: Iterable[int], trials: int) -> int:
        return int(beyond_chance(table, counts, trials=trials, seed=rng).sum())

    sizes = {"independent hours": table["n"]} | {
        f"{per_day:g} independent values a day": monthly_sizes(per_day)
        for per_day in VALUES_PER_DAY
    }
    return {
        reading: Estimate(beyond(counts, 1000), [beyond(counts, 200) for _ in range(SEEDS)])
        for reading, counts in sizes.items()
    }
