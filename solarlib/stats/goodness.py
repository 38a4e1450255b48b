"""Goodness-of-fit tests that allow for fitted parameters and for correlation within a day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from solarlib.arrays import Floats, Ints, Seed, generator, persistent_normals, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats import beta
from solarlib.stats.beta import Distribution
from solarlib.stats.resampling import circular_blocks
from solarlib.stats.samples import as_floats

LEVEL = 0.05
"""The significance level."""
MIN_DAYS, MIN_BLOCKS = 10, 3
MIN_RESAMPLES = 19
"""With fewer resamples, no p-value could be as low as `LEVEL`."""
POINTS = 40
"""The number of quantiles at which two cumulative distribution functions are compared."""
DAILY_CORRELATION, HOURLY_CORRELATION = 0.3, 0.7
"""The lag-one autocorrelations of the two terms of `weatherlike_uniforms`."""


@dataclass(frozen=True, repr=False)
class FitTest:
    """The result of a goodness-of-fit test.

    Attributes
    ----------
    distance : float
        The test statistic: the root mean square difference between the sample and the fit.
    p_value : float
        The probability of a distance at least this large under the null hypothesis, which is that
        the sample comes from the fitted family of distributions.
    critical : float
        The critical value at the 5 % level: the 95th percentile of the distance under the null
        hypothesis.
    typical : float
        The median distance under the null hypothesis, which is what sampling error alone gives.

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
    typical: float = np.nan

    def __repr__(self) -> str:
        return (
            f"FitTest(distance={self.distance:.4f}, p_value={self.p_value:.3f}, "
            f"critical={self.critical:.4f})"
        )


def block_bootstrap_test(
    law: Distribution,
    values: ArrayLike,
    days: ArrayLike | None = None,
    *,
    block: int = 2,
    resamples: int = 499,
    seed: Seed = None,
) -> FitTest:
    """Test the fit of a distribution with a Cramér-von Mises statistic and a block bootstrap.

    The null hypothesis is that `values` come from the family of `law`. The test statistic is the
    root mean square difference between the empirical and the fitted cumulative distribution
    functions, at 40 quantiles of the sample.

    Parameters
    ----------
    law : Beta, BetaMixture or Law
        The distribution that was fitted to `values`. The test assumes a maximum-likelihood fit,
        and its p-value is only approximate for any other.
    values : array_like
        The sample. Every value must lie in the support of `law`, and none may be missing.
    days : array_like, optional
        The day of each value, as a date or as a number that increases with time. There must be at
        least ten different days. By default, each value is a day of its own.
    block : int, default 2
        The number of consecutive days that are resampled together.
    resamples : int, default 499
        The number of bootstrap resamples. The smallest possible p-value is 1 / (resamples + 1).
    seed : int or numpy.random.Generator, optional
        The seed for the resampling.

    Returns
    -------
    FitTest
        The test statistic, its p-value and its critical value.

    Notes
    -----
    Whole days are resampled in circular blocks, a variant of the block bootstrap [1]_, so the
    resamples keep the correlation between hours. The distribution is fitted again to each
    resample, which allows for the estimated parameters. The original sample's differences are then
    subtracted from each resample's. Any real misfit is present in both, so what remains is
    sampling error, whether or not the null hypothesis is true.

    References
    ----------
    .. [1] H. R. Künsch, "The jackknife and the bootstrap for general stationary observations",
       The Annals of Statistics 17, 1217-1241, 1989. https://doi.org/10.1214/aos/1176347265

    Examples
    --------
    >>> from solarlib import stats
    >>> rng = np.random.default_rng(0)
    >>> two_peaks = np.where(rng.random(330) < 0.5, rng.beta(5, 15, 330), rng.beta(30, 12, 330))
    >>> days = np.repeat(np.arange(30), 11)
    >>> stats.block_bootstrap_test(stats.Beta.fit(two_peaks), two_peaks, days, seed=1).p_value
    0.002
    """
    sample = np.ravel(as_floats(values))
    if not np.isfinite(sample).all():
        raise SolarlibError("some values are missing or infinite; drop them, and their `days`")
    day = _day_numbers(days, len(sample))
    count = len(np.unique(day))
    weights = _resample_days(count, block, resamples, seed)[:, day]

    x = np.quantile(sample, (np.arange(POINTS) + 0.5) / POINTS)
    below = (sample[:, None] <= x).astype(float)
    empirical = weights @ below / weights.sum(axis=1, keepdims=True)
    gaps = empirical - _checked(law).refitted_cdf(sample, weights, x)
    return _test(empirical[0] - law.cdf(x), gaps, block / count)


def binned_fit_test(
    values: ArrayLike,
    days: ArrayLike | None = None,
    *,
    law: Distribution | None = None,
    block: int = 2,
    resamples: int = 499,
    seed: Seed = None,
) -> FitTest:
    """Test whether the RMSE of a fit's ten bin frequencies is larger than sampling error.

    The test statistic is the root mean square error (RMSE) between the fitted and the observed
    frequencies, eq. 23 of [1]_. Its distribution under the null hypothesis comes from the same
    block bootstrap as in `block_bootstrap_test`.

    Parameters
    ----------
    values : array_like
        The sample, from 0 to 1. None may be missing.
    days : array_like, optional
        The day of each value, as a date or as a number that increases with time. There must be at
        least ten different days. By default, each value is a day of its own.
    law : Beta, BetaMixture or Law, optional
        A maximum-likelihood fit to `values`. By default, the test uses the fit of [1]_: a beta
        distribution with the mean and variance of the ten bins.
    block : int, default 2
        The number of consecutive days that are resampled together.
    resamples : int, default 499
        The number of bootstrap resamples.
    seed : int or numpy.random.Generator, optional
        The seed for the resampling.

    Returns
    -------
    FitTest
        The RMSE, its p-value and its critical value.

    References
    ----------
    .. [1] M. Bashahu and J. Ntirandekura, "Statistical Analysis of Hourly Clearness Index and
       Diffuse Fraction Data Using Beta Probability Density Functions", University of Burundi.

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
    observed = times_drawn @ counts
    observed /= observed.sum(axis=1, keepdims=True)
    if law is None:
        law, fitted = beta.Beta.fit(sample, method="binned"), beta.moment_fit_shares(observed)
    else:
        weights = times_drawn[:, _day_numbers(days, len(sample))]
        fitted = np.diff(_checked(law).refitted_cdf(sample, weights, beta.EDGES))
    return _test(law.frequencies() - observed[0], fitted - observed, block / len(counts))


def daily_counts(values: Floats, days: ArrayLike | None) -> Floats:
    """Count the values of each day (rows) in each of the ten bins (columns)."""
    day = _day_numbers(days, len(values))
    return np.histogram2d(day, values, [np.arange(day.max() + 2), beta.EDGES])[0]


def _checked(law: Distribution) -> Distribution:
    if not isinstance(law, Distribution):
        raise SolarlibError(
            "`law` must be a fitted distribution from Beta.fit, BetaMixture.fit or fit_law, "
            f"not a {type(law).__name__}"
        )
    return law


def _day_numbers(days: ArrayLike | None, size: int) -> Ints:
    """Number the day of each value, counting from 0."""
    if days is None:
        return np.arange(size)
    if np.size(days) != size:
        raise SolarlibError(
            f"`days` must give one day for each of the {size} values, not {np.size(days)}"
        )
    return np.unique(np.ravel(days), return_inverse=True)[1]


def _resample_days(count: int, block: int, resamples: int, seed: Seed) -> Floats:
    """Count how often each day (columns) is drawn in each resample (rows).

    An extra first row holds the original sample, in which every day occurs once.
    """
    if count < MIN_DAYS or whole_number(block, "`block`") > count // MIN_BLOCKS:
        raise SolarlibError(
            f"the test needs at least {MIN_DAYS} days and three blocks, not {count} days "
            f"in blocks of {block}"
        )
    if whole_number(resamples, "`resamples`") < MIN_RESAMPLES:
        raise SolarlibError(
            f"a test at the 5 % level needs at least {MIN_RESAMPLES} `resamples`, not {resamples}"
        )
    drawn = np.vstack([np.arange(count), circular_blocks(count, block, resamples, seed)])
    cells = drawn + count * np.arange(len(drawn))[:, None]
    return np.bincount(cells.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)


def _test(gap: Floats, refitted_gaps: Floats, block_share: float) -> FitTest:
    """Compare the differences between a sample and a distribution with sampling error.

    `refitted_gaps` has a row for a new fit to the sample, and then one for each resample. Sampling
    error is measured from that first row and not from `gap`. Otherwise the error of a poorly
    fitted distribution would count as sampling error, and it could never be rejected.
    """
    changes = refitted_gaps[1:] - refitted_gaps[0]
    # Resampled blocks vary less than new ones would. This is the n / (n - 1) of a sample variance.
    null = np.sqrt(np.mean(changes**2, axis=1) / (1 - block_share))
    # A resample that cannot be fitted counts in favour of the null hypothesis.
    null[np.isnan(null)] = np.inf
    distance = np.sqrt(np.mean(gap**2))
    p_value = (1 + np.count_nonzero(null >= distance)) / (1 + len(null))
    critical, typical = np.quantile(null, [1 - LEVEL, 0.5], method="higher")
    return FitTest(float(distance), float(p_value), float(critical), float(typical))


def weatherlike_uniforms(days: int, hours: int, *, seed: Seed = None) -> tuple[Floats, Ints]:
    """Simulate uniform values that are correlated from hour to hour and from day to day.

    A quantile function turns them into a month whose true distribution is known. They come from a
    Gaussian copula: half of the variance is shared by the whole day, and half varies by the hour.
    The second array gives the day of each value.
    """
    rng = generator(seed)
    daily = persistent_normals((days,), DAILY_CORRELATION, rng)
    hourly = persistent_normals((days, hours), HOURLY_CORRELATION, rng)
    latent = (daily[:, None] + hourly) / np.sqrt(2)
    return special.ndtr(latent).ravel(), np.repeat(np.arange(days), hours)
