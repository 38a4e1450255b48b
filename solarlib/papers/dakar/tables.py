"""The paper's two printed tables, and what can be recomputed from them."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.datasets import paper_table
from solarlib.stats import beta
from solarlib.stats.beta import Beta
from solarlib.stats.goodness import LEVEL

DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
"""The number of days in each month of 1982."""


def printed_table(number: int) -> pd.DataFrame:
    """Return Table 1 (the clearness index) or Table 2 (the diffuse index), as printed."""
    return paper_table(f"bashahu_table{number}")


def recompute_table(number: int) -> pd.DataFrame:
    """Recompute p and q of Table 1 or 2 from its moments, and t from its MBE and RMSE."""
    return recompute(printed_table(number))


def recompute(printed: pd.DataFrame) -> pd.DataFrame:
    """Recompute p, q and t in any table that has the paper's columns."""
    laws = [Beta.from_moments(row["mean"], row["sigma"]) for _, row in printed.iterrows()]
    table = printed[["n", "mean", "sigma"]].assign(
        p_printed=printed["p"],
        p=[law.p for law in laws],
        q_printed=printed["q"],
        q=[law.q for law in laws],
    )
    errors = [(table[name] / printed[name] - 1).abs() for name in ("p", "q")]
    return table.assign(
        gap_percent=100 * np.maximum(*errors),
        t_printed=printed["t"],
        t=[beta.stone_t(row["mbe"], row["rmse"]) for _, row in printed.iterrows()],
    )


def printed_laws(number: int) -> dict[int, Beta]:
    """Return each month's beta distribution, from the printed p and q of Table 1 or 2."""
    table = printed_table(number)
    return {month: Beta(row["p"], row["q"]) for month, row in table.iterrows()}


def critical_rmse(
    laws: Iterable[Beta], counts: Iterable[int], *, trials: int = 2000, seed: Seed = None
) -> Floats:
    """Simulate the 95th percentile of the RMSE that sampling error gives for each distribution.

    Each trial draws `count` independent values from the distribution, and fits them as the paper
    does.
    """
    rng, limits = generator(seed), []
    for law, count in zip(laws, counts, strict=True):
        shares = rng.multinomial(count, law.frequencies(), trials) / count
        rmse = np.sqrt(np.mean((beta.moment_fit_shares(shares) - shares) ** 2, axis=1))
        limits.append(np.nanquantile(rmse, 1 - LEVEL))
    return np.array(limits)


def beyond_chance(
    printed: pd.DataFrame, counts: Iterable[int], *, trials: int = 2000, seed: Seed = None
) -> pd.Series:
    """Mark the months whose printed RMSE exceeds the `critical_rmse` of their printed fit."""
    laws = [Beta(row["p"], row["q"]) for _, row in printed.iterrows()]
    return printed["rmse"] > critical_rmse(laws, counts, trials=trials, seed=seed)


def monthly_sizes(per_day: float) -> list[int]:
    """Return each month's effective sample size, given the independent values in one day."""
    return [round(per_day * days) for days in DAYS]


def count_beyond_chance(values_per_day: Iterable[float], *, seed: Seed = None) -> pd.DataFrame:
    """Count the months of each table that are `beyond_chance`, for each effective size of a day."""
    counts = {
        f"{per_day:g}": {
            f"Table {n}": beyond_chance(printed_table(n), monthly_sizes(per_day), seed=seed).sum()
            for n in (1, 2)
        }
        for per_day in values_per_day
    }
    return pd.DataFrame(counts).T.rename_axis("values a day")
