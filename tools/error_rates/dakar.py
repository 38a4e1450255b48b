"""Simulated hourly records under Dakar's sun, for the rules of Bashahu and Ntirandekura."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from solarlib import Record, Site
from solarlib.models.monthly_beta import Month
from solarlib.papers.claims import Finding
from solarlib.papers.dakar import claims
from solarlib.papers.dakar.on_station import paper_months, textbook_extra
from solarlib.stats.beta import Beta, BetaMixture, Distribution
from solarlib.stats.goodness import weatherlike_uniforms

# The rules about a whole year need six months. They use three years at most.
SIZES = (182, 300, 1000)
DAKAR = Site(14.72, -17.43)
GRID = np.linspace(0, 1, 2001)

# The paper's fits for February in Table 1 and for June in Table 2.
CLEARNESS, DIFFUSE = Beta(2.33, 1.62), Beta(3.78, 9.72)
# Before sampling error, these rivals differ from their own beta fits by an RMSE of 0.019 and 0.034.
# Both misfits are smaller than the median that the paper prints for the same index.
CLEARNESS_RIVAL = BetaMixture(0.75, Beta(2.5, 3.5), Beta(20, 8))
DIFFUSE_RIVAL = BetaMixture(0.5, Beta(9, 41), Beta(8, 13))
# The mean of this diffuse index is 1.7 times the RMSE of its fit, where the rule asks for 2.57.
POOR_FIT = BetaMixture(0.75, Beta(15, 100), Beta(30, 40))
# Frequencies that sum to 3: the only kind of error that the t test can detect.
TOO_HIGH = np.full((1, 10), 0.3)

SCENARIOS = {
    claims.T_TEST.title: (
        "the wrong frequencies do not sum to 1, so that the t test can detect them",
        "the wrong frequencies sum to 1, like those of any distribution",
    ),
    claims.CLEARNESS_FITS.title: (
        "the clearness index follows a beta distribution",
        "a quarter of the hours form a second peak",
    ),
    claims.DIFFUSE_FITS.title: (
        "the diffuse index follows a beta distribution",
        "the diffuse index has a narrow peak and a long shoulder",
    ),
    claims.SMALL_RMSE.title: (
        "both indices follow beta distributions",
        "the mean diffuse index is only 1.7 times the RMSE of its fit",
    ),
}


def simulated_months(
    truth: Distribution, component: str, days: int, rng: np.random.Generator
) -> list[Month]:
    """The paper's samples from a record whose hourly index has this distribution."""
    times = pd.date_range("2021-01-01", periods=24 * days, freq="1h", tz="UTC")
    blank = Record(pd.DataFrame({"ghi": 0.0}, times), DAKAR, "1h")
    extra = textbook_extra(blank)
    index = np.interp(weatherlike_uniforms(days, 24, seed=rng)[0], truth.cdf(GRID), GRID)
    # GHI is high unless it is the index under test, so that cleaning keeps the diffuse values.
    table = blank.data.assign(**{"ghi": 0.9 * extra} | {component: index * extra})
    return paper_months(blank.replace(table), component)


def trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """Judge each claim once, on records for which it is true or its rival is."""
    clearness = simulated_months(CLEARNESS if holds else CLEARNESS_RIVAL, "ghi", days, rng)
    diffuse = simulated_months(DIFFUSE if holds else DIFFUSE_RIVAL, "dhi", days, rng)
    yield claims.T_TEST.judge(clearness, TOO_HIGH if holds else None, seed=rng)
    yield claims.CLEARNESS_FITS.judge(clearness, seed=rng)
    yield claims.DIFFUSE_FITS.judge(diffuse, seed=rng)
    poor = diffuse if holds else simulated_months(POOR_FIT, "dhi", days, rng)
    yield claims.SMALL_RMSE.judge(clearness, poor, seed=rng)
