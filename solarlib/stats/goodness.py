"""Goodness-of-fit tests for a fitted law, on values that come in correlated days."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from solarlib.arrays import Floats, Ints, Seed, generator, persistent_normals, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats import beta

LEVEL = 0.05
MIN_DAYS, MIN_BLOCKS = 10, 3
MIN_RESAMPLES = 19
"""With fewer, no p-value could be as low as `LEVEL`."""
POINTS = 40
"""The quantiles at which two distribution functions are compared."""
DAILY_CORRELATION, HOURLY_CORRELATION = 0.3, 0.7
"""Of `weatherlike_uniforms`, at a lag of one."""


class RefittableLaw(Protocol):
    """A law that can repeat its own fit on reweighted values."""

    def cdf(self, x: ArrayLike) -> Floats: ...
    def refitted_cdf(self, values: Floats, weights: Floats, x: Floats) -> Floats: ...


@dataclass(frozen=True, repr=False)
class FitTest:
    """The result of a goodness-of-fit test.

    Attributes
    ----------
    distance
        The root-mean-square gap between the sample and the law.
    p_value
        The chance of so large a gap if the law is true.
    critical
        The gap that chance exceeds one time in twenty.

    Examples
    --------
    >>> from solarlib import stats
    >>> two_peaks = np.random.default_rng(0).choice([0.15, 0.75], 330)
    >>> test = stats.binned_fit_test(two_peaks, np.repeat(np.arange(30), 11), seed=1)
    >>> test.p_value < 0.05, test.distance > test.critical
    (True, True)
    """

    distance: float
    p_value: float
    critical: float = np.nan

    def __repr__(self) -> str:
        return (
            f"FitTest(distance={self.distance:.4f}, p_value={self.p_value:.3f}, "
            f"critical={self.critical:.4f})"
        )


def block_bootstrap_test(
    law: RefittableLaw,
    values: ArrayLike,
    days: ArrayLike | None = None,
    *,
    block: int = 2,
    resamples: int = 499,
    seed: Seed = None,
) -> FitTest:
    """Test whether `values` could come from the family of `law`, which was fitted to them.

    The statistic is of Cramer-von Mises type: the gap between the empirical and the fitted
    distribution function, squared and averaged over 40 quantiles. Whole days are resampled, in
    circular blocks of `block`, which keeps the dependence between hours. The law is fitted again
    to each resample, which allows for the fitting. The resample's gap less the original gap
    imitates the gap under a true law, whether or not this one is true.

    Parameters
    ----------
    law
        The maximum-likelihood fit to `values`, from `Beta.fit` or `BetaMixture.fit`.
    values
        The sample, from 0 to 1.
    days
        For each value, a number or a date that names its day and sorts in time. There must be
        ten days or more. By default each value is a day of its own.
    block
        Consecutive days that stay together.
    resamples
        The smallest possible p-value is 1 / (resamples + 1).
    seed
        For the resampling.

    Examples
    --------
    >>> from solarlib import stats
    >>> rng = np.random.default_rng(0)
    >>> two_peaks = np.where(rng.random(330) < 0.5, rng.beta(5, 15, 330), rng.beta(30, 12, 330))
    >>> days = np.repeat(np.arange(30), 11)
    >>> stats.block_bootstrap_test(stats.Beta.fit(two_peaks), two_peaks, days, seed=1).p_value
    0.002
    """
    sample = beta.unit_sample(values)
    day = _day_numbers(days, len(sample))
    times_drawn = _resample_days(day.max() + 1, block, resamples, seed)
    weights = times_drawn[:, day]

    x = np.quantile(sample, (np.arange(POINTS) + 0.5) / POINTS)
    below = (sample[:, None] <= x).astype(float)
    gap = below.mean(axis=0) - law.cdf(x)
    resampled_cdf = weights @ below / weights.sum(axis=1, keepdims=True)
    resampled_gaps = resampled_cdf - law.refitted_cdf(sample, weights, x)
    return _against_chance(gap, resampled_gaps, block / (day.max() + 1))


def binned_fit_test(
    values: ArrayLike,
    days: ArrayLike | None = None,
    *,
    block: int = 2,
    resamples: int = 499,
    seed: Seed = None,
) -> FitTest:
    """Test Bashahu and Ntirandekura's beta fit, by holding its RMSE against chance.

    The fit is by the moments of ten bins, and the distance is the paper's RMSE between the fitted
    and the observed frequencies (eq. 23). Chance is measured as in `block_bootstrap_test`, whose
    parameters these are.

    Examples
    --------
    >>> from solarlib import stats
    >>> truly_beta = np.random.default_rng(0).beta(2.3, 1.6, 330)
    >>> test = stats.binned_fit_test(truly_beta, np.repeat(np.arange(30), 11), seed=1)
    >>> test.distance < test.critical
    True
    """
    sample = beta.unit_sample(values)
    counts = daily_counts(sample, days)
    times_drawn = _resample_days(len(counts), block, resamples, seed)

    gap = beta.Beta.fit(sample, method="binned").frequencies() - beta.frequencies(sample)
    resampled = times_drawn @ counts
    resampled /= resampled.sum(axis=1, keepdims=True)
    resampled_gaps = beta.moment_fit_shares(resampled) - resampled
    return _against_chance(gap, resampled_gaps, block / len(counts))


def daily_counts(values: Floats, days: ArrayLike | None) -> Floats:
    """How many of each day's values (rows) lie in each of the ten bins (columns)."""
    day = _day_numbers(days, len(values))
    return np.histogram2d(day, values, [np.arange(day.max() + 2), beta.EDGES])[0]


def _day_numbers(days: ArrayLike | None, size: int) -> Ints:
    """Each value's day, counted from 0."""
    if days is None:
        return np.arange(size)
    if np.size(days) != size:
        raise SolarlibError(f"give one day for each of the {size} values, not {np.size(days)}")
    return np.unique(np.ravel(days), return_inverse=True)[1]


def _resample_days(count: int, block: int, resamples: int, seed: Seed) -> Floats:
    """How often each day (columns) is drawn in each resample (rows)."""
    if count < MIN_DAYS or not 1 <= block <= count // MIN_BLOCKS:
        raise SolarlibError(
            f"the test needs at least {MIN_DAYS} days and three blocks, not {count} days "
            f"in blocks of {block}"
        )
    if resamples < MIN_RESAMPLES:
        raise SolarlibError(
            f"a test at 5 % needs at least {MIN_RESAMPLES} resamples, not {resamples}"
        )
    blocks = math.ceil(count / whole_number(block, "block"))
    starts = generator(seed).integers(count, size=(whole_number(resamples, "resamples"), blocks, 1))
    drawn = ((starts + np.arange(block)) % count).reshape(resamples, -1)[:, :count]
    cells = drawn + count * np.arange(resamples)[:, None]
    return np.bincount(cells.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)


def _against_chance(gap: Floats, resampled_gaps: Floats, block_share: float) -> FitTest:
    """Compare the size of a gap with that of the changes which resampling makes to it."""
    # Resampled blocks vary less than fresh ones would, as a sample variance does without n - 1.
    chance = np.sqrt(np.mean((resampled_gaps - gap) ** 2, axis=1) / (1 - block_share))
    # A resample that has no fit speaks for the law.
    chance[np.isnan(chance)] = np.inf
    distance = np.sqrt(np.mean(gap**2))
    p_value = (1 + np.count_nonzero(chance >= distance)) / (1 + len(chance))
    critical = np.quantile(chance, 1 - LEVEL, method="higher")
    return FitTest(float(distance), float(p_value), float(critical))


def weatherlike_uniforms(days: int, hours: int, *, seed: Seed = None) -> tuple[Floats, Ints]:
    """Uniform values that persist from hour to hour and day to day, and the day of each.

    Passed through a quantile function, they make a month whose true law is known. Half the latent
    variance is shared by the day, and half is hourly.
    """
    rng = generator(seed)
    daily = persistent_normals((days,), DAILY_CORRELATION, rng)
    hourly = persistent_normals((days, hours), HOURLY_CORRELATION, rng)
    latent = (daily[:, None] + hourly) / np.sqrt(2)
    return special.ndtr(latent).ravel(), np.repeat(np.arange(days), hours)
