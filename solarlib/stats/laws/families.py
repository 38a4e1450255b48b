"""The twelve candidate distributions of Linguet, Pousset and Olivier (2016), and their fits."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats
from scipy.special import i0e

from solarlib.arrays import Floats, Mask, Seed, generator
from solarlib.errors import SolarlibError
from solarlib.stats.beta import Distribution
from solarlib.stats.laws import likelihood
from solarlib.stats.laws.rice_likelihood import rice
from solarlib.stats.samples import as_floats, as_sample

MIN_VALUES = 3
# Rows are solved a few at a time, so that the temporaries stay in the processor's cache.
_VALUES_AT_ONCE = 50_000
# A sample counts as constant if its coefficient of variation is below this. Rounding errors spoil
# the likelihoods of the positive distributions sooner than the others.
_CONSTANT, _CONSTANT_IF_POSITIVE = 1e-12, 1e-5


@dataclass(frozen=True)
class _Family:
    parameters: tuple[str, ...]
    solve: Callable[[Floats], likelihood.Estimate]
    scipy: Any
    # Converts the paper's parameters to SciPy's shapes, location and scale.
    arguments: Callable[..., tuple[float, ...]]
    support: tuple[float, float] = (0, math.inf)
    # The one parameter that may be negative, if there is one.
    signed: str = ""


def _on_the_line(scale: str, solve: Callable[[Floats], likelihood.Estimate], scipy: Any) -> _Family:
    return _Family(("mu", scale), solve, scipy, lambda mu, s: (mu, s), (-math.inf, math.inf), "mu")


_TAG = {
    "gaussian": _on_the_line("sigma", likelihood.gaussian, stats.norm),
    "logistic": _on_the_line("s", likelihood.logistic, stats.logistic),
    "extreme_value": _on_the_line("sigma", likelihood.extreme_value, stats.gumbel_l),
}
_POLO = {
    "beta": _Family(("alpha", "beta"), likelihood.beta, stats.beta, lambda a, b: (a, b), (0, 1)),
    "gamma": _Family(("alpha", "beta"), likelihood.gamma, stats.gamma, lambda a, b: (a, 0, 1 / b)),
    "exponential": _Family(("mu",), likelihood.exponential, stats.expon, lambda mu: (0, mu)),
    "nakagami": _Family(
        ("m", "omega"), likelihood.nakagami, stats.nakagami, lambda m, omega: (m, 0, omega**0.5)
    ),
    "rayleigh": _Family(("m",), likelihood.rayleigh, stats.rayleigh, lambda m: (0, m)),
    "rice": _Family(("s", "sigma"), rice, stats.rice, lambda s, sigma: (s / sigma, 0, sigma)),
    "weibull": _Family(
        ("k", "lambda"), likelihood.weibull, stats.weibull_min, lambda k, scale: (k, 0, scale)
    ),
    "inverse_gaussian": _Family(
        ("mu", "lambda"),
        likelihood.inverse_gaussian,
        stats.invgauss,
        lambda mu, shape: (mu / shape, 0, shape),
    ),
    "lognormal": _Family(
        ("mu", "sigma"),
        likelihood.lognormal,
        stats.lognorm,
        lambda mu, sigma: (sigma, 0, np.exp(mu)),
        signed="mu",
    ),
}
_FAMILIES = _TAG | _POLO

TAG_LAWS = tuple(_TAG)
"""The three candidate distributions for the TAG model's random term, which can be negative."""
POLO_LAWS = tuple(_POLO)
"""The nine candidate distributions for the amplitude in Polo's model, which is positive."""
LAWS = TAG_LAWS + POLO_LAWS
"""The names of all twelve candidate distributions."""
IN_WORDS = {name: name for name in LAWS} | {
    "gaussian": "Gaussian",
    "extreme_value": "extreme value",
    "nakagami": "Nakagami",
    "rayleigh": "Rayleigh",
    "rice": "Rice",
    "weibull": "Weibull",
    "inverse_gaussian": "inverse Gaussian",
}
"""The name of each distribution as it is written in a sentence or a legend."""


@dataclass(frozen=True, init=False, repr=False)
class Law(Distribution):
    """One of the twelve candidate distributions of [1]_, with values for its parameters.

    "Law" is the paper's word for a probability distribution. A `Law`, a `Beta` and a `BetaMixture`
    all work in the same tests and plots.

    Parameters
    ----------
    name : str
        The family, one of `LAWS`.
    parameters : mapping of str to float
        The parameters, under the names in the paper's appendix. They are listed below.

    Notes
    -----
    ================  ===========  =====================================================
    name              parameters   meaning
    ================  ===========  =====================================================
    gaussian          mu, sigma    mean, standard deviation
    logistic          mu, s        mean, scale
    extreme_value     mu, sigma    mode, scale; the Gumbel distribution of *minima*
    beta              alpha, beta  the two shapes
    gamma             alpha, beta  shape, *rate*
    exponential       mu           mean
    nakagami          m, omega     shape (any m > 0), mean square
    rayleigh          m            mode
    rice              s, sigma     offset (0 gives the Rayleigh distribution), scale
    weibull           k, lambda    shape, scale
    inverse_gaussian  mu, lambda   mean, shape
    lognormal         mu, sigma    mean and standard deviation of the logarithm
    ================  ===========  =====================================================

    References
    ----------
    .. [1] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> law = Law("weibull", {"k": 2, "lambda": 0.5})
    >>> print(law)
    weibull(k=2, lambda=0.5)
    >>> print(f"{law.cdf(0.5):.3f}")
    0.632
    """

    name: str
    values: tuple[float, ...]

    def __init__(self, name: str, parameters: Mapping[str, float]) -> None:
        keys = parameter_names(name)
        if not isinstance(parameters, Mapping) or set(parameters) != set(keys):
            raise SolarlibError(
                f"the {name} distribution takes {' and '.join(keys)}, not {parameters!r}"
            )
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "values", tuple(_checked(name, k, parameters[k]) for k in keys))

    def __repr__(self) -> str:
        return f"Law({self.name!r}, {self.parameters})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        # IPython's hook: a notebook shows the short form.
        printer.text(str(self))

    def __str__(self) -> str:
        return f"{self.name}({', '.join(f'{k}={v:.4g}' for k, v in self.parameters.items())})"

    @property
    def parameters(self) -> dict[str, float]:
        """The values of the parameters, as a dict by name."""
        return dict(zip(parameter_names(self.name), self.values, strict=True))

    def to_dict(self) -> dict[str, Any]:
        """Convert the distribution to plain data that can be stored as JSON.

        Returns
        -------
        dict
            With the keys `name` and `parameters`.
        """
        return {"name": self.name, "parameters": self.parameters}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Law":
        """Rebuild a distribution from plain data.

        Parameters
        ----------
        data : dict
            The result of `to_dict`.

        Returns
        -------
        Law
        """
        if not isinstance(data, Mapping) or set(data) != {"name", "parameters"}:
            raise SolarlibError(f"a stored distribution needs a name and parameters, not {data!r}")
        return cls(data["name"], data["parameters"])

    def pdf(self, x: ArrayLike) -> Floats:
        """Evaluate the probability density function.

        Parameters
        ----------
        x : array_like
            Where to evaluate it.

        Returns
        -------
        numpy.ndarray
            The density, which is 0 outside the support.
        """
        return np.exp(self.logpdf(x))

    def logpdf(self, x: ArrayLike) -> Floats:
        """Evaluate the logarithm of the probability density function.

        Parameters
        ----------
        x : array_like
            Where to evaluate it.

        Returns
        -------
        numpy.ndarray
            The log density, which is -inf outside the support.
        """
        if self.name != "rice":
            return self._call_scipy("logpdf", as_floats(x))
        # SciPy takes the logarithm of the Rice density, which underflows to 0 in the tails.
        s, sigma = self.values
        z = np.maximum(as_floats(x), 0) / sigma
        with np.errstate(all="ignore"):
            logs = np.log(z / sigma * i0e(z * s / sigma)) - (z - s / sigma) ** 2 / 2
        return np.where(z == np.inf, -np.inf, logs)[()]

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
        return self._call_scipy("cdf", as_floats(x))

    def quantile(self, probability: ArrayLike) -> Floats:
        """Evaluate the quantile function, which is the inverse of `cdf`.

        Parameters
        ----------
        probability : array_like
            Probabilities from 0 to 1.

        Returns
        -------
        numpy.ndarray
            The value below which each probability lies.
        """
        probability = as_floats(probability)
        if np.any((probability < 0) | (probability > 1)):
            raise SolarlibError("a probability must lie between 0 and 1")
        return self._call_scipy("ppf", probability)

    def quantile_within(self, share: ArrayLike, low: ArrayLike, high: ArrayLike) -> Floats:
        """Evaluate the quantile function of the distribution truncated to an interval.

        With uniform random numbers as `share`, this is equivalent to drawing again and again until
        a value falls inside the interval.

        Parameters
        ----------
        share : array_like
            Probabilities from 0 to 1.
        low, high : array_like
            The ends of the interval.

        Returns
        -------
        numpy.ndarray
            Quantiles between `low` and `high`.
        """
        below, above = self.cdf(low), self.cdf(high)
        probability = np.clip(below + as_floats(share) * (above - below), 0, 1)
        return np.clip(self.quantile(probability), as_floats(low), as_floats(high))

    def mean(self) -> float:
        """Return the mean of the distribution, as a float."""
        return float(self._call_scipy("mean"))

    def std(self) -> float:
        """Return the standard deviation of the distribution, as a float."""
        return float(self._call_scipy("std"))

    def sample(self, size: int | tuple[int, ...], seed: Seed = None) -> Floats:
        """Draw independent random values.

        Parameters
        ----------
        size : int or tuple of int
            The shape of the result.
        seed : int or numpy.random.Generator, optional
            The seed for the draws.

        Returns
        -------
        numpy.ndarray
            The values drawn.
        """
        lengths = size if isinstance(size, tuple) else (size,)
        if not all(isinstance(length, Integral) and length >= 0 for length in lengths):
            raise SolarlibError(f"the size must be made of whole numbers from 0 up, not {size!r}")
        return self._call_scipy("rvs", size=size, random_state=generator(seed))

    def refitted_cdf(self, values: Floats, weights: Floats, x: Floats) -> Floats:
        """Fit the same family to each of several resamples. See `Beta.refitted_cdf`."""
        fit_law(self.name, values)  # raises an error that says why, if the sample is unsuitable
        family = _FAMILIES[self.name]
        # The resamples differ in size, so they cannot be fitted as the rows of one array.
        fits = [_fit_rows(family, np.repeat(values, row)[None])[0] for row in weights.astype(int)]
        *parameters, _ = np.stack(fits, axis=1)
        with np.errstate(over="ignore", divide="ignore"):
            return family.scipy.cdf(x, *family.arguments(*parameters))

    def _call_scipy(self, method: str, *x: Floats, **options: Any) -> Floats:
        # Freezing a scipy distribution costs far more than most calls to it.
        family = _FAMILIES[self.name]
        with np.errstate(over="ignore", divide="ignore"):
            return getattr(family.scipy, method)(*x, *family.arguments(*self.values), **options)


@dataclass(frozen=True, eq=False)
class PacketFits:
    """The fits of one family to several samples of equal size, which the paper calls packets.

    Attributes
    ----------
    name : str
        The family.
    parameters : dict of str to numpy.ndarray
        One value for each packet, or NaN where the fit failed.
    log_likelihood : numpy.ndarray
        The log-likelihood of each packet, or NaN where the fit failed.
    failure : numpy.ndarray of str
        The reason why each fit failed, or "" where it succeeded.
    """

    name: str
    parameters: dict[str, Floats]
    log_likelihood: Floats
    failure: NDArray[np.object_]

    def law(self, packet: int) -> Law:
        """Return the fit to one packet, or raise an error that says why that fit failed."""
        if self.failure[packet]:
            raise SolarlibError(f"cannot fit the {self.name} distribution: {self.failure[packet]}")
        return Law(self.name, {key: column[packet] for key, column in self.parameters.items()})


def fit_law(name: str, values: ArrayLike) -> Law:
    """Fit one of the candidate distributions of [1]_ to a sample by maximum likelihood.

    Parameters
    ----------
    name : str
        The family, one of `LAWS`.
    values : array_like
        At least three values, not all equal. No value is dropped, so one that is missing or
        outside the support is an error. The families in `POLO_LAWS` need values above 0, and the
        beta distribution also needs them below 1.

    Returns
    -------
    Law
        The fitted distribution. Its location and scale are in the unit of `values`.

    References
    ----------
    .. [1] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> print(fit_law("exponential", [0.1, 0.2, 0.6]))
    exponential(mu=0.3)
    """
    return fit_packets(name, as_sample(values)[None]).law(0)


def fit_packets(name: str, packets: ArrayLike) -> PacketFits:
    """Fit a distribution to each row of an array by maximum likelihood.

    Parameters
    ----------
    name : str
        The family, one of `LAWS`.
    packets : array_like, shape (packets, values)
        One sample in each row.

    Returns
    -------
    PacketFits
        A packet that cannot be fitted gets NaN and a reason, and does not affect the others.

    Notes
    -----
    A fit fails if the packet has fewer than three values, if a value is missing or outside the
    open support, if the packet is constant, or if the solver does not converge. The value 0 is
    outside the support of every family in `POLO_LAWS`. A packet counts as constant if its standard
    deviation is below 1e-12 of its mean. For `POLO_LAWS` the limit is 1e-5, because rounding errors
    spoil their likelihoods sooner.
    """
    family, x = _family(name), as_floats(packets)
    if x.ndim != 2:
        raise SolarlibError(f"packets must be the rows of a 2-D array, not of shape {x.shape}")
    results = np.full((len(family.parameters) + 1, len(x)), np.nan)
    failure = np.full(len(x), f"there are fewer than {MIN_VALUES} values", dtype=object)
    if x.shape[1] >= MIN_VALUES:
        stride = max(1, _VALUES_AT_ONCE // x.shape[1])
        for start in range(0, len(x), stride):
            rows = slice(start, start + stride)
            results[:, rows], failure[rows] = _fit_rows(family, x[rows])
    parameters = dict(zip(family.parameters, results[:-1], strict=True))
    return PacketFits(name, parameters, results[-1] * x.shape[1], failure)


def in_support(values: ArrayLike, names: str | Iterable[str]) -> Mask:
    """Mark the values that lie in the support of every named distribution. NaN does not."""
    x = as_floats(values)
    lows, highs = zip(*(_family(name).support for name in law_names(names)), strict=True)
    return (x > max(lows)) & (x < min(highs))


def parameter_names(name: str) -> tuple[str, ...]:
    """Return the names of a family's free parameters. Their number is |theta| in eq. 1."""
    return _family(name).parameters


def law_names(names: str | Iterable[str]) -> tuple[str, ...]:
    """Check one or more names of distributions, and return them without repeats."""
    listed = [names] if isinstance(names, str) else list(names)
    if not listed:
        raise SolarlibError(f"name at least one distribution: {', '.join(LAWS)}")
    for name in listed:
        _family(name)
    return tuple(dict.fromkeys(listed))


def _fit_rows(family: _Family, x: Floats) -> tuple[Floats, NDArray[np.object_]]:
    low, high = family.support
    results = np.full((len(family.parameters) + 1, len(x)), np.nan)
    failure = np.full(len(x), "", dtype=object)
    # Any numerical failure gives a result that is not finite, which is reported below.
    with np.errstate(all="ignore"):
        inside = (x.min(axis=1) > low) & (x.max(axis=1) < high)
        least_variation = _CONSTANT_IF_POSITIVE if low == 0 else _CONSTANT
        constant = x.std(axis=1) <= least_variation * np.abs(x.mean(axis=1))
        sound = inside & ~constant
        if sound.any():
            results[:, sound] = family.solve(x if sound.all() else x[sound])
    failed = ~np.isfinite(results).all(axis=0)
    results[:, failed] = np.nan
    failure[failed] = "the solver did not converge"
    failure[constant] = "the values are constant, or nearly so"
    failure[~inside] = f"a value is missing or outside its support ({low:g}, {high:g})"
    return results, failure


def _family(name: str) -> _Family:
    if name not in LAWS:
        raise SolarlibError(f"no distribution is called {name!r}; choose from {', '.join(LAWS)}")
    return _FAMILIES[name]


def _checked(name: str, key: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise SolarlibError(
            f"{key} of the {name} distribution must be a finite number, not {value!r}"
        )
    number, may_be_zero = float(value), (name, key) == ("rice", "s")
    if key != _FAMILIES[name].signed and (number < 0 or (number == 0 and not may_be_zero)):
        bound = "0 or more" if may_be_zero else "positive"
        raise SolarlibError(f"{key} of the {name} distribution must be {bound}, not {number:g}")
    return number
