"""Daily totals from monthly means: a beta distribution for each month, with persistent weather.

An *index* here is a clear-sky index, the energy divided by the energy under a clear sky.
"""

from dataclasses import dataclass

import numpy as np

from solarlib.arrays import Floats, divide, persistent_normals
from solarlib.models.years.clear_days import ClearHours
from solarlib.stats.days import beta_days

LATITUDES = (5, 15, 30, 50)
"""Each parameter is fitted at these degrees north or south, and is interpolated between them."""

TYPICAL_INDEX = 0.75

MONTHLY_RANGE, ANNUAL_RANGE = (0.3, 1.0), (0.55, 0.95)
"""The monthly and annual indices that the stations cover. The regression is not extrapolated."""

CLOUDLESS = 1.02
"""The index of a cloudless day, which is the upper limit of the ceiling."""

DARKEST = 0.04
"""The energy of the darkest possible day, as a share of the ceiling."""

EXTREME_MEAN = 0.02
"""The mean of the beta distribution is kept this far from 0 and 1."""

HAZE = 0.02
"""The standard deviation of the index between consecutive cloudless days."""


def predictors(latitude: float, monthly: Floats, annual: float) -> Floats:
    """Build the regression's design matrix, with a row for each of the `monthly` indices.

    The first columns are the interpolation weights of `LATITUDES`. The last two are the monthly and
    the annual index, minus `TYPICAL_INDEX`.
    """
    weights = [np.interp(abs(latitude), LATITUDES, unit) for unit in np.eye(len(LATITUDES))]
    indices = np.clip(monthly, *MONTHLY_RANGE), np.clip(annual, *ANNUAL_RANGE)
    return np.column_stack(np.broadcast_arrays(*weights, *(x - TYPICAL_INDEX for x in indices)))


def beta_mean(share: Floats) -> Floats:
    """Convert a month's mean, as a share of its ceiling, to the mean of its beta distribution."""
    return np.clip((share - DARKEST) / (1 - DARKEST), EXTREME_MEAN, 1 - EXTREME_MEAN)


@dataclass(frozen=True)
class DayModel:
    """A regression that predicts how much the days of a month vary, and how long weather lasts.

    Attributes
    ----------
    ceiling : tuple of float
        The coefficients of `predictors` for the index of the brightest possible day of a month.
    log_concentration : tuple of float
        The coefficients for the logarithm of p + q, the sum of the beta distribution's shape
        parameters. A larger value makes the days more alike.
    persistence : tuple of float
        The lag-one autocorrelation of the days' normal scores, at each of `LATITUDES`.
    """

    ceiling: tuple[float, ...]
    log_concentration: tuple[float, ...]
    persistence: tuple[float, ...]

    def parameters(self, design: Floats) -> tuple[Floats, Floats, Floats]:
        """Predict the ceiling, the concentration and the persistence for rows of `predictors`."""
        return (
            np.minimum(design @ self.ceiling, CLOUDLESS),
            np.exp(design @ self.log_concentration),
            design[:, : len(LATITUDES)] @ self.persistence,
        )

    def draw(self, clear: ClearHours, usual: Floats, rng: np.random.Generator) -> Floats:
        """Draw each day's energy in Wh/m2, so that every month has the same total as `usual`."""
        totals, possible = (np.bincount(clear.months, days) for days in (usual, clear.energy))
        monthly = divide(totals, possible, 0.0)
        design = predictors(clear.sun.latitude, monthly, totals.sum() / possible.sum())
        ceiling, concentration, persistence = self.parameters(design)
        means = beta_mean(monthly / ceiling)

        scores = persistent_normals(usual.shape, persistence[0], rng)
        haze, energy = rng.normal(1, HAZE, len(usual)), np.zeros(len(usual))
        for month in np.flatnonzero(monthly):
            days = clear.months == month
            weights = clear.energy[days]
            drawn = beta_days(scores[days], means[month], concentration[month], weights=weights)
            shape = weights * haze[days] * (DARKEST + (1 - DARKEST) * drawn)
            energy[days] = shape * totals[month] / shape.sum()
        return energy


FITTED = DayModel(
    ceiling=(0.93, 0.94, 1.07, 1.1, 0.4, 0.35),
    log_concentration=(1.42, 1.39, 0.25, 0.72, 1.27, -0.91),
    persistence=(0.14, 0.49, 0.41, 0.26),
)
"""The result of tools/fit_days.py at 100 stations, which data/README.md credits.

Of these, 94 belong to INMET, the national weather service of Brazil.
"""
