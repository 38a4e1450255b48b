"""The trimmed moving average of consecutive days, and the parabola fitted to each day.

Equation numbers are those of Osorio de la Rosa and colleagues. A table of days has one row for each
day and one column for each time of day. Missing values are NaN.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, divide, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_floats, as_sample

HALF_DAY = 360.0
"""The paper's m_c, in minutes: the unit of A and B."""
MIDDAY = 2.0
"""12:00, in units of `HALF_DAY`."""
MIN_COVERAGE, MIN_POINTS = 0.9, 4
"""The smallest fraction, and the smallest number, of daytime values needed to fit a parabola."""


def as_days(values: ArrayLike, what: str = "the days") -> Floats:
    """Convert `values` to a table of days. `what` is the name used in error messages."""
    table = as_floats(values)
    if table.ndim != 2 or not table.size:
        raise SolarlibError(
            f"{what} must be a table with a day in each row; got shape {table.shape}"
        )
    if np.isinf(table).any():
        raise SolarlibError(f"{what} contain infinite values; set them to NaN")
    return table


def trimmed_moving_average(days: ArrayLike, reach: int = 5, trim: int = 4) -> Floats:
    """Average each time of day over the neighbouring days, leaving out the lowest values.

    This is the trimmed moving average, eq. 2 of [1]_. Clouds mostly reduce the irradiance, so the
    result lies between the mean irradiance and the clear-sky irradiance.

    Parameters
    ----------
    days : array_like
        Irradiance, with consecutive days in the rows and times of day in the columns. [W/m2]
    reach : int, default 5
        Number of days to include on either side, N in [1]_.
    trim : int, default 4
        Number of lowest values to leave out of the 2 N + 1, L in [1]_.

    Returns
    -------
    numpy.ndarray
        The averages, with the shape of `days`. Near a gap or an end of the record, the same
        fraction of the available values is left out. The result is NaN unless more than half of
        the 2 N + 1 values are available. [W/m2]

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> trimmed_moving_average([[800], [200], [900]], reach=1, trim=1)[1]
    array([850.])
    """
    reach = whole_number(reach, "`reach`", 0)
    width = 2 * reach + 1
    trim = whole_number(trim, "`trim`", 0, width - 1)
    padded = np.pad(as_days(days), ((reach, reach), (0, 0)), constant_values=np.nan)
    # Sorting sends the missing values to the end of each window.
    ordered = np.sort(sliding_window_view(padded, width, axis=0), axis=-1)
    count = np.count_nonzero(~np.isnan(ordered), axis=-1)
    dropped = np.rint(count * trim / width)
    total = np.nansum(ordered, axis=-1, where=np.arange(width) >= dropped[..., None])
    return np.where(count > reach, divide(total, count - dropped), np.nan)


def fit_parabolas(minutes: ArrayLike, curves: ArrayLike, lit: ArrayLike | None = None) -> Floats:
    """Fit a parabola to the irradiance of each day by least squares.

    The parabola is ``C (1 - ((m / 360 - A) / B)**2)``, eq. 3 of [1]_.

    Parameters
    ----------
    minutes : array_like
        Time of each column since midnight, m. [min]
    curves : array_like
        Irradiance of one day, or of one day in each row. [W/m2]
    lit : array_like of bool, optional
        True for the values between sunrise and sunset, which are the ones fitted. By default,
        values that are zero or negative are taken to be at night.

    Returns
    -------
    numpy.ndarray
        One row for each day, with the time of the peak A [6 h], the half-width B [6 h] and the
        peak irradiance C [W/m2]. A row is NaN if more than 10 % of the daytime values are missing,
        or if the fitted curve has no maximum.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> fit_parabolas([360, 540, 720, 900, 1080], [0, 600, 800, 600, 0], lit=True).round(3)
    array([  2.,   1., 800.])
    """
    minutes, given = as_sample(minutes), as_floats(curves)
    table = as_days(np.atleast_2d(given), "the curves")
    if table.shape[1] != len(minutes):
        raise SolarlibError(
            f"`minutes` has {len(minutes)} values, but each day has {table.shape[1]}"
        )
    if not (np.isfinite(minutes).all() and (np.diff(minutes) > 0).all()):
        raise SolarlibError("`minutes` must increase from each column to the next")
    try:
        daytime = np.broadcast_to(~(table <= 0) if lit is None else lit, table.shape).astype(bool)
    except ValueError:
        raise SolarlibError(f"`lit` must have the shape of `curves`, {given.shape}") from None
    used = daytime & ~np.isnan(table)
    enough = used.sum(axis=1) >= np.maximum(MIN_COVERAGE * daytime.sum(axis=1), MIN_POINTS)

    # Solve the normal equations for all days at once. Measuring time from midday keeps them well
    # conditioned.
    powers = np.vander(minutes / HALF_DAY - MIDDAY, 3, increasing=True)
    weights = used[enough].astype(float)
    normal = np.einsum("dm,mi,mj->dij", weights, powers, powers, optimize=True)
    moments = np.where(used, table, 0)[enough] @ powers
    constant, linear, quadratic = np.linalg.solve(normal, moments[..., None])[..., 0].T

    vertex = divide(linear, -2 * quadratic)
    peak = constant + linear * vertex / 2
    half_width = np.sqrt(divide(np.where(peak > 0, peak, np.nan), -quadratic))
    result = np.full((len(table), 3), np.nan)
    result[enough] = np.column_stack([MIDDAY + vertex, half_width, peak])
    result[np.isnan(result).any(axis=1)] = np.nan
    return result[0] if given.ndim == 1 else result
