"""The seasonal trend of a daily quantity, and the Gumbel distribution of its residuals.

Equation numbers are those of Osorio de la Rosa and colleagues.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Seed, freeze, generator
from solarlib.errors import SolarlibError
from solarlib.stats.laws import Law, fit_law
from solarlib.stats.samples import as_sample

SOLSTICE, DAYS_IN_YEAR = 172, 365
TERMS = ("", " cos θ", " cos 2θ", " sin θ", " sin 2θ")
COSINE_TERMS = 3
"""Eq. 14 uses only the first three of `TERMS`."""


def harmonics(day_of_year: ArrayLike) -> Floats:
    """Build the design matrix, with a row for each day and a column for each of `TERMS`."""
    angle = 2 * np.pi * (as_sample(np.atleast_1d(day_of_year)) - SOLSTICE) / DAYS_IN_YEAR
    waves = [np.cos(angle), np.cos(2 * angle), np.sin(angle), np.sin(2 * angle)]
    return np.column_stack([np.ones(len(angle)), *waves])


@dataclass(frozen=True, eq=False, repr=False)
class Trend:
    """A seasonal trend with two harmonics, and the distribution of the residuals about it.

    The trend is the Fourier series of eq. 14 in [1]_. The residuals follow the Gumbel distribution
    for minima, eq. 16. Call the object with days of the year to evaluate the trend.

    Attributes
    ----------
    coefficients : numpy.ndarray
        Coefficients of 1, cos θ, cos 2θ, sin θ and sin 2θ, where θ = 2π (day - 172) / 365. They
        have the unit of the fitted quantity.
    scatter : Law
        Distribution of the residuals, which are the values minus their trend.
    low, high : float
        Limits applied to every result. Without them, the trend could take unrealistic values
        inside a long gap in the data.

    Notes
    -----
    The same terms serve in the southern hemisphere. Moving the origin to the December solstice
    only changes the signs of the coefficients of cos θ and sin θ.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> day = np.arange(1, 366)
    >>> peak = 900 + 100 * np.cos(2 * np.pi * (day - 172) / 365) + 5 * (-1) ** day
    >>> trend = Trend.fit(day, peak)
    >>> trend([172, 355]).round()
    array([1000.,  800.])
    """

    coefficients: Floats
    scatter: Law
    low: float
    high: float

    def __post_init__(self) -> None:
        freeze(self, coefficients=(len(TERMS),))

    @classmethod
    def fit(cls, day_of_year: ArrayLike, values: ArrayLike, *, sines: bool = False) -> Self:
        """Fit the trend by least squares, and then the residuals by maximum likelihood.

        Parameters
        ----------
        day_of_year : array_like
            Day of the year of each value, from 1 to 366.
        values : array_like
            The daily quantity, in any unit. Missing values are skipped.
        sines : bool, default False
            If True, add sine terms to the paper's cosines, so that the trend need not be symmetric
            about the solstices.

        Returns
        -------
        Trend
        """
        basis, sample = harmonics(day_of_year), as_sample(values)
        if len(basis) != len(sample):
            raise SolarlibError(f"there are {len(basis)} days and {len(sample)} values")
        known = np.isfinite(sample) & np.isfinite(basis).all(axis=1)
        terms = len(TERMS) if sines else COSINE_TERMS
        basis, sample = basis[known, :terms], sample[known]
        coefficients, _, rank, _ = np.linalg.lstsq(basis, sample)
        if rank < terms or len(sample) <= terms:
            raise SolarlibError(f"this trend needs values on more than {terms} days of the year")
        scatter = fit_law("extreme_value", sample - basis @ coefficients)
        least, most = sample.min(), sample.max()
        margin = (most - least) / 2
        # If all the values are positive, keep the lower limit positive too.
        low = max(least - margin, least / 2) if least > 0 else least - margin
        padded = np.pad(coefficients, (0, len(TERMS) - terms))
        return cls(padded, scatter, float(low), float(most + margin))

    def __call__(self, day_of_year: ArrayLike) -> Floats:
        """Evaluate the trend on these days of the year, without any residual."""
        return np.clip(harmonics(day_of_year) @ self.coefficients, self.low, self.high)

    def expected(self, day_of_year: ArrayLike) -> Floats:
        """Compute the expected value: the trend plus the mean of the residuals' distribution.

        Parameters
        ----------
        day_of_year : array_like
            Days of the year, from 1 to 366.

        Returns
        -------
        numpy.ndarray
            One value for each day, in the unit of the fitted quantity.
        """
        return np.clip(self(day_of_year) + self.scatter.mean(), self.low, self.high)

    def sample(self, day_of_year: ArrayLike, rng: Seed = None) -> Floats:
        """Draw random values: the trend plus a residual from inverse transform sampling.

        Parameters
        ----------
        day_of_year : array_like
            Days of the year, from 1 to 366.
        rng : int or numpy.random.Generator, optional
            Seed or generator of the random numbers.

        Returns
        -------
        numpy.ndarray
            One independent value for each day, in the unit of the fitted quantity.
        """
        trend = self(day_of_year)
        drawn = self.scatter.quantile(generator(rng).random(len(trend)))
        return np.clip(trend + drawn, self.low, self.high)

    def __repr__(self) -> str:
        # Give the largest coefficient four significant figures, and the others the same decimals.
        largest = np.abs(self.coefficients).max() or 1.0
        decimals = max(3 - int(np.floor(np.log10(largest))), 0)
        shown = len(TERMS) if self.coefficients[COSINE_TERMS:].any() else COSINE_TERMS
        terms = zip(self.coefficients[:shown], TERMS, strict=False)
        formula = " + ".join(f"{value:z.{decimals}f}{term}" for value, term in terms)
        location, scale = (f"{value:z.{decimals}f}" for value in self.scatter.values)
        return f"Trend {formula.replace('+ -', '- ')}, with scatter μ = {location}, ν = {scale}"
