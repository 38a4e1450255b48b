"""Beta distributions for values between 0 and 1, and what all fitted distributions share.

Equation numbers refer to the paper by Bashahu and Ntirandekura.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from solarlib.arrays import Floats, divide
from solarlib.errors import SolarlibError, check_choice
from solarlib.stats.beta_likelihood import beta_from_log_means, fit_mixtures
from solarlib.stats.samples import as_floats

EDGES = np.arange(11) / 10
MIDPOINTS = (EDGES[:-1] + EDGES[1:]) / 2

METHODS = ("likelihood", "moments", "binned")

MARGIN = 1e-3
"""The likelihood needs 0 < x < 1, so values are kept this far from 0 and 1.

The shift is smaller than the resolution of any pyranometer.
"""

MIXTURE_STARTS = (0.15, 0.3, 0.5, 0.7, 0.85)
"""Each start of a mixture's fit splits the sample in two at one of these quantiles."""
FIT_ROUNDS, REFIT_ROUNDS = 200, 30
"""Limits on the iterations of expectation-maximisation. A refit starts close to its answer."""


def unit_sample(values: ArrayLike, at_least: int = 2) -> Floats:
    """Return `values` as a flat array, after checking that they lie in [0, 1] and vary."""
    sample = np.ravel(as_floats(values))
    if outside := np.count_nonzero(~((sample >= 0) & (sample <= 1))):
        raise SolarlibError(
            f"this needs values from 0 to 1, but {outside} of the {len(sample)} values are missing "
            "or outside that range; keep x[(x >= 0) & (x <= 1)]"
        )
    if len(sample) < at_least or np.ptp(sample.clip(MARGIN, 1 - MARGIN)) < 1e-4:
        raise SolarlibError(f"a fit needs at least {at_least} values that are not all the same")
    return sample


def frequencies(values: ArrayLike) -> Floats:
    """Compute the relative frequencies of a sample in ten equal bins from 0 to 1.

    A value on an edge belongs to the bin above it, and the value 1 belongs to the last bin.

    Parameters
    ----------
    values : array_like
        Numbers from 0 to 1, such as hourly clearness indices. None may be missing. [unitless]

    Returns
    -------
    numpy.ndarray
        Ten relative frequencies, which sum to 1.

    Examples
    --------
    >>> from solarlib import stats
    >>> stats.bin_frequencies([0.05, 0.7, 0.75, 1.0]).tolist()
    [0.25, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.5, 0.0, 0.25]
    """
    counts = np.histogram(unit_sample(values), EDGES)[0]
    return counts / counts.sum()


def binned_moments(shares: Floats) -> dict[str, float]:
    """Mean, mean deviation, standard deviation and coefficient of variation (eqs. 10-13)."""
    mean = float(MIDPOINTS @ shares)
    sigma = float(np.sqrt((MIDPOINTS - mean) ** 2 @ shares))
    return {
        "mean": mean,
        "mean_deviation": float((MIDPOINTS - mean) @ shares),
        "sigma": sigma,
        "cv_percent": 100 * sigma / mean,
    }


def stone_t(mbe: float, rmse: float, count: int = 10) -> float:
    """The t statistic of `count` differences with this mean and root mean square (eq. 24)."""
    return float(np.sqrt((count - 1) * mbe**2 / (rmse**2 - mbe**2))) if rmse > abs(mbe) else 0.0


def paper_scores(fitted: Floats, observed: Floats) -> dict[str, float]:
    """The MBE, RMSE and t statistic between two sets of bin frequencies (eqs. 22-24)."""
    mbe = float(np.mean(fitted - observed))
    rmse = float(np.sqrt(np.mean((fitted - observed) ** 2)))
    return {"mbe": mbe, "rmse": rmse, "t": stone_t(mbe, rmse, len(observed))}


def _logs(values: ArrayLike) -> Floats:
    inside = np.clip(np.asarray(values, float), MARGIN, 1 - MARGIN)
    return np.stack([np.log(inside), np.log1p(-inside)])


class Distribution(ABC):
    """The base of `Beta`, `BetaMixture` and `Law`, and all that a test or a plot needs of them."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Floats:
        """Evaluate the probability density function."""

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Floats:
        """Evaluate the cumulative distribution function."""

    @abstractmethod
    def refitted_cdf(self, values: Floats, weights: Floats, x: Floats) -> Floats:
        """Fit the same family to each of several resamples, and evaluate each fit's CDF."""

    def frequencies(self) -> Floats:
        """Compute the probability of each of ten equal bins from 0 to 1.

        Returns
        -------
        numpy.ndarray
            The area under the density in each bin.

        Notes
        -----
        Bashahu and Ntirandekura do not say how they obtain their fitted frequencies. Their mean
        bias errors of 0.0000 show that the frequencies sum to 1, as these areas do for a beta
        distribution. Densities at the ten midpoints would not.
        """
        return np.diff(self.cdf(EDGES))

    def scores(self, values: ArrayLike) -> pd.Series:
        """Compare the distribution with a sample's histogram, as Bashahu and Ntirandekura do.

        Parameters
        ----------
        values : array_like
            Numbers from 0 to 1. None may be missing.

        Returns
        -------
        pandas.Series
            The mean bias error `mbe`, the root mean square error `rmse` and the statistic `t` of
            the ten bin frequencies (their eqs. 22-24). `mbe` and `t` are zero for every
            distribution on [0, 1], so use `binned_fit_test` to test a fit.
        """
        return pd.Series(paper_scores(self.frequencies(), frequencies(values)))


@dataclass(frozen=True, repr=False)
class Beta(Distribution):
    """The beta distribution on the interval from 0 to 1.

    Its density is proportional to :math:`x^{p - 1} (1 - x)^{q - 1}` (eq. 14 of [1]_). A `Beta`, a
    `BetaMixture` and the `Law` that `fit_law` returns all work in the same tests and plots.

    Parameters
    ----------
    p, q : float
        The shape parameters, both positive. A larger `p` moves the distribution towards 1, and a
        larger `q` moves it towards 0.

    References
    ----------
    .. [1] M. Bashahu and J. Ntirandekura, "Statistical Analysis of Hourly Clearness Index and
       Diffuse Fraction Data Using Beta Probability Density Functions", University of Burundi.

    Examples
    --------
    >>> Beta.from_moments(mean=0.6, sigma=0.2)
    Beta(p=3, q=2)
    >>> clearness = [0.12, 0.31, 0.44, 0.58, 0.63, 0.69, 0.72, 0.77]
    >>> fitted = Beta.fit(clearness, method="binned")
    >>> fitted
    Beta(p=2.925, q=2.517)
    >>> print(f"{1 - fitted.cdf(0.65):.0%} of hours are clearer than 0.65")
    31% of hours are clearer than 0.65
    """

    p: float
    q: float

    def __post_init__(self) -> None:
        if not (0 < self.p < np.inf and 0 < self.q < np.inf):
            raise SolarlibError(f"`p` and `q` must be positive, not {self.p} and {self.q}")

    @classmethod
    def from_moments(cls, mean: float, sigma: float) -> Self:
        """Find the beta distribution with a given mean and standard deviation (eqs. 19-21).

        Parameters
        ----------
        mean : float
            The mean, between 0 and 1.
        sigma : float
            The standard deviation. Its square must be less than ``mean * (1 - mean)``.

        Returns
        -------
        Beta
        """
        if not (sigma > 0 and sigma**2 < mean * (1 - mean)):
            raise SolarlibError(
                f"no beta distribution has a mean of {mean:.3g} and a standard deviation of "
                f"{sigma:.3g}; the variance must lie between 0 and mean * (1 - mean)"
            )
        concentration = mean * (1 - mean) / sigma**2 - 1
        return cls(concentration * mean, concentration * (1 - mean))

    @classmethod
    def fit(cls, values: ArrayLike, *, method: str = "likelihood") -> Self:
        """Fit a beta distribution to a sample.

        Parameters
        ----------
        values : array_like
            Numbers from 0 to 1. None may be missing.
        method : {"likelihood", "moments", "binned"}, default "likelihood"
            "likelihood" is maximum likelihood, with the values clipped to [0.001, 0.999].
            "moments" is the method of moments. "binned" is the paper's method, which takes the
            moments from a histogram with ten bins.

        Returns
        -------
        Beta
        """
        check_choice("method", method, METHODS)
        sample = unit_sample(values)
        if method == "moments":
            return cls.from_moments(float(sample.mean()), float(sample.std()))
        if method == "binned":
            moments = binned_moments(frequencies(sample))
            return cls.from_moments(moments["mean"], moments["sigma"])
        p, q = beta_from_log_means(*_logs(sample).mean(axis=1))
        return cls(float(p), float(q))

    @property
    def mean(self) -> float:
        """The mean (eq. 17)."""
        return self.p / (self.p + self.q)

    @property
    def sigma(self) -> float:
        """The standard deviation (the square root of eq. 18)."""
        return float(np.sqrt(self.mean * (1 - self.mean) / (self.p + self.q + 1)))

    def pdf(self, x: ArrayLike) -> Floats:
        """Evaluate the probability density function.

        Parameters
        ----------
        x : array_like
            Where to evaluate it.

        Returns
        -------
        numpy.ndarray
            The density, which is 0 outside the interval from 0 to 1.
        """
        inside = np.clip(x, 0, 1)
        logs = special.xlogy(self.p - 1, inside) + special.xlog1py(self.q - 1, -inside)
        density = np.exp(logs - special.betaln(self.p, self.q))
        return np.where(np.less(x, 0) | np.greater(x, 1), 0, density)

    def logpdf(self, x: ArrayLike) -> Floats:
        """Evaluate the logarithm of the density, as the maximum-likelihood fit does.

        Parameters
        ----------
        x : array_like
            Where to evaluate it. Values are clipped to [0.001, 0.999], so the result is finite.

        Returns
        -------
        numpy.ndarray
        """
        log_x, log_1mx = _logs(x)
        return (self.p - 1) * log_x + (self.q - 1) * log_1mx - special.betaln(self.p, self.q)

    def cdf(self, x: ArrayLike) -> Floats:
        """Evaluate the cumulative distribution function.

        Parameters
        ----------
        x : array_like
            Where to evaluate it.

        Returns
        -------
        numpy.ndarray
            The probability of a value at or below each `x`.
        """
        return special.betainc(self.p, self.q, np.clip(x, 0, 1))

    def refitted_cdf(self, values: Floats, weights: Floats, x: Floats) -> Floats:
        """Fit a beta distribution to each of several resamples, for the bootstrap tests.

        Parameters
        ----------
        values : numpy.ndarray, shape (n,)
            The sample, from 0 to 1.
        weights : numpy.ndarray, shape (resamples, n)
            How many times each value occurs in each resample.
        x : numpy.ndarray, shape (points,)
            Where to evaluate the cumulative distribution function.

        Returns
        -------
        numpy.ndarray, shape (resamples, points)
            The CDF of each maximum-likelihood fit, or NaN where the fit failed.
        """
        p, q = beta_from_log_means(*(_logs(unit_sample(values)) @ weights.T / weights.sum(axis=1)))
        return special.betainc(p[:, None], q[:, None], x)

    def __repr__(self) -> str:
        return f"Beta(p={self.p:.4g}, q={self.q:.4g})"


@dataclass(frozen=True, repr=False)
class BetaMixture(Distribution):
    """A mixture of two beta distributions, which can have two peaks.

    For the hourly clearness index, one component usually describes the cloudy hours and the other
    the clear hours.

    Parameters
    ----------
    weight : float
        The weight of the component `low`, from 0 to 1.
    low, high : Beta
        The components with the lower and the higher mean.

    Examples
    --------
    >>> rng = np.random.default_rng(1)
    >>> mixture = BetaMixture.fit(np.r_[rng.beta(4, 12, 3000), rng.beta(30, 12, 7000)])
    >>> round(mixture.weight, 1), round(mixture.high.mean, 2), mixture.modes
    (0.3, 0.71, 2)
    """

    weight: float
    low: Beta
    high: Beta

    def __post_init__(self) -> None:
        if not 0 <= self.weight <= 1:
            raise SolarlibError(f"a mixture's `weight` must be from 0 to 1, not {self.weight}")

    @classmethod
    def fit(cls, values: ArrayLike) -> Self:
        """Fit the mixture by maximum likelihood, with the EM algorithm [1]_.

        The algorithm runs from five fixed starting points, and the best result is kept. In each
        component, p + q is limited to about 1,000, so that it cannot collapse onto one value.

        Parameters
        ----------
        values : array_like
            At least 20 numbers from 0 to 1. None may be missing.

        Returns
        -------
        BetaMixture

        References
        ----------
        .. [1] A. P. Dempster, N. M. Laird and D. B. Rubin, "Maximum Likelihood from Incomplete
           Data via the EM Algorithm", Journal of the Royal Statistical Society B 39, 1977.
           https://doi.org/10.1111/j.2517-6161.1977.tb01600.x
        """
        sample = unit_sample(values, at_least=20)
        cuts = np.quantile(sample, MIXTURE_STARTS)
        membership = np.where(sample <= cuts[:, None], 0.95, 0.05)
        weight, p, q, log_likelihood = fit_mixtures(
            _logs(sample), np.ones_like(membership), membership, FIT_ROUNDS
        )
        # Rounded, so that every processor picks the same one of two equally good fits.
        best = int(np.round(log_likelihood, 9).argmax())
        first, second = (Beta(float(p[k, best]), float(q[k, best])) for k in (0, 1))
        if first.mean <= second.mean:
            return cls(float(weight[best]), first, second)
        return cls(float(1 - weight[best]), second, first)

    def pdf(self, x: ArrayLike) -> Floats:
        """Evaluate the probability density function, as `Beta.pdf` does."""
        return self.weight * self.low.pdf(x) + (1 - self.weight) * self.high.pdf(x)

    def logpdf(self, x: ArrayLike) -> Floats:
        """Evaluate the logarithm of the density, with `x` clipped as in `Beta.logpdf`."""
        low, high = special.xlogy(1, self.weight), special.log1p(-self.weight)
        return np.logaddexp(low + self.low.logpdf(x), high + self.high.logpdf(x))

    def cdf(self, x: ArrayLike) -> Floats:
        """Evaluate the cumulative distribution function, as `Beta.cdf` does."""
        return self.weight * self.low.cdf(x) + (1 - self.weight) * self.high.cdf(x)

    @property
    def modes(self) -> int:
        """The number of peaks of the density. Two components that overlap make only one."""
        rising = np.diff(self.logpdf(np.linspace(0.005, 0.995, 199))) > 0
        return int(np.count_nonzero(np.diff(np.r_[1, rising, 0]) < 0))

    def refitted_cdf(self, values: Floats, weights: Floats, x: Floats) -> Floats:
        """Fit a mixture to each resample, starting from this one. See `Beta.refitted_cdf`."""
        membership = self.weight * np.exp(self.low.logpdf(values) - self.logpdf(values))
        share, p, q, _ = fit_mixtures(_logs(unit_sample(values)), weights, membership, REFIT_ROUNDS)
        low, high = special.betainc(p[..., None], q[..., None], x)
        return share[:, None] * low + (1 - share[:, None]) * high

    def __repr__(self) -> str:
        return f"BetaMixture(weight={self.weight:.3g}, low={self.low}, high={self.high})"


def moment_fit_shares(shares: Floats) -> Floats:
    """Apply the paper's fit to each row of ten frequencies, and return the fitted frequencies.

    A row is NaN if no beta distribution has its mean and variance.
    """
    mean = np.sum(MIDPOINTS * shares, axis=-1, keepdims=True)
    variance = np.sum((MIDPOINTS - mean) ** 2 * shares, axis=-1, keepdims=True)
    concentration = divide(mean * (1 - mean), variance) - 1
    return np.diff(special.betainc(concentration * mean, concentration * (1 - mean), EDGES))
