"""The textbook solar geometry of Bashahu and Ntirandekura (their eqs. 3-9), for comparison.

The paper takes the declination, the eccentricity correction and the equation of time from printed
tables. We use pvlib's implementation of Spencer's Fourier series in their place.
"""

import numpy as np
import pandas as pd
from pvlib import irradiance, solarposition

from solarlib.arrays import Floats
from solarlib.core.sun import HOUR, SOLAR_CONSTANT, SunPath

PAPER_SOLAR_CONSTANT = 1367.0


def solar_time(clock: Floats, day_of_year: Floats, longitude: float, meridian: float = 0) -> Floats:
    """Convert the standard time of `meridian` to solar time, in hours (eq. 5); east is > 0."""
    minutes = 4 * (longitude - meridian) + solarposition.equation_of_time_spencer71(day_of_year)
    return np.asarray(clock + minutes / 60)


def hourly_irradiation(solar_hour: Floats, day_of_year: Floats, latitude: float) -> Floats:
    """Compute the extraterrestrial J/m2 in the hour centred on `solar_hour` (eqs. 3-4).

    The formula integrates over the whole hour, so any time with the sun down counts as negative.
    """
    declination = solarposition.declination_spencer71(day_of_year)
    return HOUR * _normal(day_of_year) * _mean_cos_zenith(solar_hour, declination, latitude)


def hourly_extraterrestrial(
    starts: pd.DatetimeIndex, latitude: float, longitude: float, *, exact_orbit: bool = False
) -> Floats:
    """Compute the mean extraterrestrial W/m2 of the hours that begin at `starts` (eqs. 3-9).

    As in the paper, an hour is left out (here, set to 0) if the sun is down at its middle. By
    default the declination, the Earth-sun distance and the equation of time depend only on the day
    of the year, as in a table. With `exact_orbit` they are computed for each hour, and the hours
    must be consecutive. `starts` is in UTC.
    """
    if exact_orbit:
        sun = SunPath(latitude, longitude, starts[0].timestamp(), HOUR, len(starts))
        hour, declination = sun.solar_time, np.radians(sun.declination)
        normal = sun.normal * PAPER_SOLAR_CONSTANT / SOLAR_CONSTANT
    else:
        local = starts + pd.Timedelta(hours=0.5 + longitude / 15).as_unit("us")
        day = local.day_of_year.to_numpy(float)
        clock = ((local - local.normalize()) / pd.Timedelta(hours=1)).to_numpy()
        hour = solar_time(clock, day, longitude, meridian=longitude)
        declination, normal = solarposition.declination_spencer71(day), _normal(day)
    mean = normal * _mean_cos_zenith(hour, declination, latitude)
    return np.where(np.abs(hour - 12) > _half_day(declination, latitude), 0, np.maximum(mean, 0))


def _normal(day_of_year: Floats) -> Floats:
    normal = irradiance.get_extra_radiation(day_of_year, PAPER_SOLAR_CONSTANT, method="spencer")
    return np.asarray(normal)


def _half_day(declination: Floats, latitude: float) -> Floats:
    """Compute half the length of the day, in hours (eq. 6)."""
    cosine = -np.tan(declination) * np.tan(np.radians(latitude))
    return np.degrees(np.arccos(np.where(np.abs(cosine) <= 1, cosine, np.nan))) / 15


def _mean_cos_zenith(solar_hour: Floats, declination: Floats, latitude: float) -> Floats:
    """Compute the term in brackets in eq. 3."""
    phi, hour_angle = np.radians(latitude), np.radians(15 * (solar_hour - 12))
    mean_cosine = 24 / np.pi * np.sin(np.pi / 24) * np.cos(hour_angle)
    return np.sin(declination) * np.sin(phi) + np.cos(declination) * np.cos(phi) * mean_cosine
