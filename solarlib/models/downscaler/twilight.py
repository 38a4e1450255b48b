"""The intervals at dawn and dusk, in which the clear-sky index is too noisy to use."""

import numpy as np

from solarlib.arrays import Floats, Mask
from solarlib.models.downscaler.tuning import Tuning

POWERS_TRIED = 21


def meet_daylight(shape: Floats, clear: Floats, means: Floats, lit: Mask, tuning: Tuning) -> Floats:
    """Reshape each twilight interval so that it joins the neighbouring daylight interval.

    The twilight interval follows the clear-sky irradiance raised to a power. We choose the power
    for which a curve with the interval's mean ends closest to the neighbour's first or last minute.
    """
    powers = np.geomspace(tuning.least_twilight_power, tuning.most_twilight_power, POWERS_TRIED)
    result, dim = shape.copy(), ~lit & (means > 0)
    dawn = np.flatnonzero(dim[:-1] & lit[1:] & (clear[:-1, -1] > 0))
    dusk = np.flatnonzero(dim[1:] & lit[:-1] & (clear[1:, 0] > 0)) + 1
    for rows, neighbour, nearest_minute in ((dawn, dawn + 1, 0), (dusk, dusk - 1, -1)):
        curve = clear[rows] / clear[neighbour, nearest_minute, None]
        arrival = shape[neighbour, nearest_minute]
        misses = [np.abs(arrival * (curve**power).mean(axis=1) - means[rows]) for power in powers]
        result[rows] = curve ** powers[np.argmin(misses, axis=0), None]
    return result
