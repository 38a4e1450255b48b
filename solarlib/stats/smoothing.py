"""Spatial smoothing: from the clear-sky index at one point to its mean over a PV plant."""

from functools import lru_cache
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike
from pvlib import scaling

from solarlib.arrays import Floats, divide
from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_sample

CLOUD_SPEED = 10.0
"""The default speed of cloud shadows, in m/s. `benchmarks/plant_area.py` tests it."""

LARGEST_AREA = 10_000
"""Hectares, a square of 10 km. A larger number is probably an area in square metres."""

POINTS_PER_SIDE = 20
"""The plant is represented by a square grid with this many points on each side."""

REACH = 32
"""Minutes before and after. The model's longest moving average spans 64 minutes."""


def smooth_over_area(index: ArrayLike, hectares: float, cloud_speed: float = CLOUD_SPEED) -> Floats:
    """Estimate the mean clear-sky index over a PV plant from the index at one point.

    A cloud shadow takes time to cross a plant, so the plant's output changes more slowly than the
    irradiance at one sensor. This function applies the wavelet variability model (WVM) [1]_ [2]_,
    as implemented by ``pvlib.scaling.wvm``, to a square plant.

    Parameters
    ----------
    index : array_like
        Clear-sky index of consecutive minutes, one-dimensional. Use NaN at night and in gaps.
        Negative values are treated as 0. [unitless]
    hectares : float
        Ground area of the plant, from 0 to 10,000. An area of 0 returns the values unchanged. [ha]
    cloud_speed : float, default 10.0
        Speed of the cloud shadows. Slower clouds give more smoothing. [m/s]

    Returns
    -------
    numpy.ndarray
        The smoothed index, with NaN exactly where `index` has NaN. Each value is a weighted mean
        of the known values within 32 minutes, so it lies within their range. [unitless]

    See Also
    --------
    solarlib.downscale : Its `plant_area` smooths irradiance and keeps each interval's energy.

    References
    ----------
    .. [1] M. Lave, J. Kleissl and J. S. Stein, "A Wavelet-Based Variability Model (WVM) for Solar
       PV Power Plants", IEEE Transactions on Sustainable Energy 4(2), 501-509, 2013.
    .. [2] M. Lave and J. Kleissl, "Cloud speed impact on solar variability scaling - Application
       to the wavelet variability model", Solar Energy 91, 11-21, 2013.

    Examples
    --------
    A shadow that lasts one minute at a sensor is shallower and longer over 50 hectares.

    >>> index = [1.0] * 40 + [0.2] + [1.0] * 40
    >>> smooth_over_area(index, 50)[38:43].round(2).tolist()
    [0.97, 0.9, 0.43, 0.97, 0.99]
    """
    values = as_sample(index, "the clear-sky index")
    check_area(hectares, "hectares")
    if not (isinstance(cloud_speed, Real) and 0 < cloud_speed < np.inf):
        raise SolarlibError(f"`cloud_speed` must be a speed above 0 in m/s, not {cloud_speed!r}")
    if np.isinf(values).any():
        raise SolarlibError("the clear-sky index has infinite values; set it to NaN at night")
    if hectares == 0 or values.size == 0:
        return values.copy()
    weights, known = _impulse_response(float(hectares), float(cloud_speed)), ~np.isnan(values)
    # Dividing by the weight of the known minutes keeps a gap from darkening its neighbours.
    total = np.convolve(np.fmax(values, 0), weights)[REACH:-REACH]
    weight = np.convolve(known, weights)[REACH:-REACH]
    return np.where(known, divide(total, weight), np.nan)


def check_area(hectares: float, name: str = "plant_area") -> None:
    """Raise an error unless `hectares` is a plausible area. `name` is the caller's keyword."""
    if not (isinstance(hectares, Real) and 0 <= hectares <= LARGEST_AREA):
        raise SolarlibError(
            f"`{name}` must be an area from 0 to {LARGEST_AREA:,} hectares, not {hectares!r}; "
            "one hectare is 10,000 m2"
        )


@lru_cache
def _impulse_response(hectares: float, cloud_speed: float) -> Floats:
    """The weights of the moving average that is equivalent to pvlib's model.

    The model is a linear filter, so its response to a single pulse describes it completely.
    Convolving with that response is faster than running the model on a year, and it allows gaps.
    """
    side = 100 * np.sqrt(hectares)
    along = side * (np.arange(POINTS_PER_SIDE) + 0.5) / POINTS_PER_SIDE
    positions = np.stack(np.meshgrid(along, along), axis=-1).reshape(-1, 2)
    pulse = np.zeros(4 * REACH + 1)
    pulse[2 * REACH] = 1
    response = scaling.wvm(pulse, positions, cloud_speed, dt=60)[0]
    # Rounding errors can leave a weight just below zero.
    return np.maximum(response[REACH:-REACH], 0)
