"""The paper's t test, applied to wrong fits and to months with a known distribution."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import stats

from solarlib.arrays import Floats, Seed, generator
from solarlib.stats import beta
from solarlib.stats.beta import Beta, Distribution
from solarlib.stats.goodness import (
    LEVEL,
    binned_fit_test,
    block_bootstrap_test,
    weatherlike_uniforms,
)

CRITICAL_T = float(stats.t.ppf(0.995, 9))
ABSURD_LAWS = {"far too cloudy": Beta(2, 10), "far too clear": Beta(10, 2)}


def paper_verdicts(laws: Mapping[str, Distribution], shares: Floats) -> pd.DataFrame:
    """Apply the paper's three scores and its t test to each distribution, given bin frequencies."""
    scores = [vars(law) | beta.paper_scores(law.frequencies(), shares) for law in laws.values()]
    table = pd.DataFrame(scores, pd.Index(list(laws), name="law"))
    return table.assign(verdict=np.where(table["t"] < CRITICAL_T, "accepted", "rejected"))


def rejection_rates(
    truths: Mapping[str, Distribution], *, months: int = 100, seed: Seed = None
) -> pd.DataFrame:
    """Simulate 30-day months, and count how often four tests reject a beta fit, in percent.

    The months are drawn from each of the `truths`. The paper's test uses its own critical value,
    and the other three use a significance level of 5 %.
    """
    rng, grid, rates = generator(seed), np.linspace(0, 1, 2001), {}
    for name, truth in truths.items():
        levels, outcomes = truth.cdf(grid), []
        for _ in range(months):
            uniforms, days = weatherlike_uniforms(days=30, hours=11, seed=rng)
            values = np.interp(uniforms, levels, grid)
            law = Beta.fit(values)
            plain = stats.ks_1samp(values, law.cdf, method="asymp").pvalue
            block = block_bootstrap_test(law, values, days, resamples=99, seed=rng).p_value
            binned = binned_fit_test(values, days, resamples=99, seed=rng).p_value
            rejected = {
                "paper's t": law.scores(values)["t"] >= CRITICAL_T,
                "plain Kolmogorov-Smirnov": plain <= LEVEL,
                "block bootstrap": block <= LEVEL,
                "RMSE against chance": binned <= LEVEL,
            }
            outcomes.append(rejected)
        rates[name] = 100 * pd.DataFrame(outcomes).mean()
    return pd.DataFrame(rates).rename_axis("test")
