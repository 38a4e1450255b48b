"""The quality tests and their limits. Irradiance is in W/m2, and angles are in degrees.

The upper and lower limits and the comparisons between components are those of the Baseline Surface
Radiation Network (BSRN). The tests "stuck", "dead", "night_light" and "bad_day" are our own.
"""

import numpy as np

from solarlib.arrays import Floats, Mask, divide, mask_of_runs, runs
from solarlib.core.sun import DAY, HOUR, MIN_ELEVATION, SunPath

# BSRN upper limits, as (a, b, c) in a * normal * cos_zenith ** b + c.
PHYSICAL_LIMITS = {"ghi": (1.5, 1.2, 100), "dni": (1.0, 0.0, 0), "dhi": (0.95, 1.2, 50)}
RARE_LIMITS = {"ghi": (1.2, 1.2, 50), "dni": (0.95, 0.2, 10), "dhi": (0.75, 1.2, 30)}
PHYSICAL_FLOOR, RARE_FLOOR = -4.0, -2.0

HIGH_SUN = 15.0
"""Above this solar elevation the comparisons are stricter, and no sky is completely dark."""
CLOSURE_HIGH_SUN, CLOSURE_LOW_SUN = 0.08, 0.15
"""How far the ratio of GHI to DHI + DNI cos(zenith) may differ from 1."""
DIFFUSE_RATIO_HIGH_SUN, DIFFUSE_RATIO_LOW_SUN = 1.05, 1.10
"""The upper limit on the ratio of DHI to GHI."""
LEAST_COMPARED = 50.0
"""Components are compared only above this irradiance."""

LARGEST_OFFSET = 30.0
"""The largest reading in darkness, of either sign, that a sensor's thermal offset explains."""
CIVIL_TWILIGHT = -6.0
FASTEST_SUNSET = 15.0
"""The fastest change of solar elevation, in degrees per hour."""

BAD_DAY_SHARE = 0.1
"""A day is rejected if more than this fraction of its values are impossibly high."""

STUCK_SECONDS, STUCK_VALUES = 90 * 60, 4
"""A stuck reading lasts at least this long, and is repeated at least this many times."""
STUCK_SUN_CHANGE = 20.0
"""The extraterrestrial irradiance must change by more than this while the reading is stuck."""

DEAD_CLEARNESS = 0.015
"""A daily clearness index below this is darker than any overcast sky."""
DEAD_DAY_ENERGY = 500.0
"""A day is tested only if its measured intervals cover more extraterrestrial Wh/m2 than this."""
NO_SIGNAL, NO_SIGNAL_SECONDS = 1.0, 15 * 60
"""A sensor is dead if it reads no more than this, for this long, with the sun above `HIGH_SUN`."""


def upper_limit(sun: SunPath, terms: tuple[float, float, float]) -> Floats:
    """Compute a BSRN upper limit for each interval, in W/m2.

    `terms` is an entry of `PHYSICAL_LIMITS` or `RARE_LIMITS`.
    """
    factor, power, constant = terms
    # The beam can be seen a little before geometric sunrise, so only long means are scaled.
    share = sun.sunlit if sun.step > HOUR else 1.0
    # Raising zero to a power is slow, and half the intervals are night.
    shape = np.full(sun.count, 0.0**power)
    np.power(sun.cos_zenith, power, out=shape, where=sun.cos_zenith > 0)
    return factor * sun.normal * shape * share + constant


def darkness(sun: SunPath) -> Mask:
    """Mark the intervals during all of which the sun is more than 6 degrees below the horizon."""
    half_step = sun.step / 2 / HOUR
    return (sun.elevation < CIVIL_TWILIGHT - FASTEST_SUNSET * half_step) & (sun.sunlit == 0)


def range_tests(values: Floats, sun: SunPath, component: str) -> dict[str, Mask]:
    """Run the tests that compare each value of "ghi", "dni" or "dhi" with a limit."""
    sun_up = sun.above(MIN_ELEVATION)
    # DNI is zero under cloud, so its thermal offset can make it negative in daytime too.
    has_floor = sun_up & (component != "dni")
    too_high = values > upper_limit(sun, PHYSICAL_LIMITS[component])
    too_low = (has_floor & (values < PHYSICAL_FLOOR)) | (values < -LARGEST_OFFSET)
    rarely_high = values > upper_limit(sun, RARE_LIMITS[component])
    measured = sun.per_day(sun_up & ~np.isnan(values))
    bad_day = divide(sun.per_day(sun_up & too_high), measured, otherwise=0.0) > BAD_DAY_SHARE
    return {
        "night_light": darkness(sun) & (values > LARGEST_OFFSET),
        "physical": too_high | too_low,
        "bad_day": bad_day[sun.day] & (sun.sunlit > 0),
        "rare": (sun_up & rarely_high) | (has_floor & (values < RARE_FLOOR)),
    }


def sensor_tests(values: Floats, sun: SunPath, component: str) -> dict[str, Mask]:
    """Run the tests that compare each value with its neighbours in time."""
    if component == "dni":  # DNI can really be zero for days under an overcast sky.
        dead = np.zeros(len(values), bool)
    else:
        dead = (_dark_days(values, sun) | _no_signal(values, sun)) & (sun.sunlit > 0)
    return {"stuck": _stuck(values, sun), "dead": dead}


def closure_fails(ghi: Floats, dni: Floats, dhi: Floats, sun: SunPath) -> Mask:
    """Run the BSRN comparisons of GHI with the sum of its components, and of DHI with GHI."""
    total, high = dhi + dni * sun.cos_zenith, sun.above(HIGH_SUN)
    apart = np.abs(divide(ghi, total) - 1) > np.where(high, CLOSURE_HIGH_SUN, CLOSURE_LOW_SUN)
    too_diffuse = divide(dhi, ghi) > np.where(high, DIFFUSE_RATIO_HIGH_SUN, DIFFUSE_RATIO_LOW_SUN)
    apart &= np.maximum(total, ghi) > LEAST_COMPARED
    too_diffuse &= ghi > LEAST_COMPARED
    return (apart | too_diffuse) & (sun.sunlit > 0)


def _stuck(values: Floats, sun: SunPath) -> Mask:
    """Mark runs of one value, ignoring gaps, that last too long to be caused by the sky."""
    positions = np.flatnonzero(~np.isnan(values))
    readings = values[positions]
    firsts, lasts = runs((readings[1:] == readings[:-1]) & (readings[1:] > LARGEST_OFFSET))
    long = lasts - firsts + 1 >= max(STUCK_VALUES, STUCK_SECONDS / sun.step)
    stuck = np.zeros(len(values), bool)
    for start, stop in zip(positions[firsts[long]], positions[lasts[long]] + 1, strict=True):
        # Near the poles the sun keeps its elevation for hours, and a steady reading is no fault.
        sun_moved = np.ptp(sun.extra[start:stop]) > STUCK_SUN_CHANGE
        stuck[start:stop] = sun_moved or (stop - start) * sun.step >= DAY
    return stuck


def _dark_days(values: Floats, sun: SunPath) -> Mask:
    """Mark the days that are darker than any overcast sky."""
    offered = sun.per_day(np.where(np.isnan(values), 0, sun.extra))
    clearness = divide(sun.per_day(np.fmax(values, 0)), offered, otherwise=1.0)
    return ((clearness < DEAD_CLEARNESS) & (offered * sun.step / HOUR > DEAD_DAY_ENERGY))[sun.day]


def _no_signal(values: Floats, sun: SunPath) -> Mask:
    """Mark periods without a signal, ignoring gaps, that include enough time with a high sun."""
    starts, stops = runs(~(values > NO_SIGNAL))
    silent = np.flatnonzero((values <= NO_SIGNAL) & sun.above(HIGH_SUN))
    count = np.searchsorted(silent, stops) - np.searchsorted(silent, starts)
    long = count * sun.step >= NO_SIGNAL_SECONDS
    return mask_of_runs(starts[long], stops[long], len(values))
