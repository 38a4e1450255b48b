"""Solar geometry over a run of equal intervals.

Declination, the equation of time and the sun's distance change slowly, so pvlib's implementation
of the NREL algorithm is evaluated once a day and interpolated. The daily rotation is integrated
in closed form, which gives true interval means through sunrise, polar day and polar night.
Angles are geometric: there is no refraction.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from pvlib import solarposition

from solarlib.arrays import Floats, Ints, Mask, divide

SOLAR_CONSTANT = 1366.1
"""W/m2, pvlib's default. The four papers' 1367 differs by 0.07 %."""

MIN_ELEVATION = 5.0
"""Degrees. Below this, horizon, cosine error and a tiny denominator rule any ratio."""

DAY = 86_400
HOUR = 3_600
SECONDS_PER_DEGREE = DAY // 360
"""Of longitude: how much earlier the sun rises one degree to the east."""

_ORBIT_BLOCK = 50
"""Days. The orbit is computed in whole blocks, so that slightly shifted paths share one."""


class _Orbit(NamedTuple):
    """The slow quantities at each UTC midnight."""

    time: Ints  # Unix
    declination: Floats  # radians
    equation_of_time: Floats  # seconds
    normal: Floats  # W/m2


@lru_cache(maxsize=16)
def _orbit(first_day: int, stop_day: int) -> _Orbit:
    midnights = np.arange(first_day, stop_day) * DAY
    times = pd.to_datetime(midnights, unit="s", utc=True)
    # Seen from the pole, the sun's elevation is its declination.
    position = solarposition.spa_python(times, latitude=90, longitude=0)
    distance = solarposition.nrel_earthsun_distance(times).to_numpy()
    return _Orbit(
        midnights,
        np.radians(position["elevation"].to_numpy()),
        position["equation_of_time"].to_numpy() * 60,
        SOLAR_CONSTANT / distance**2,
    )


def sunset_angle(level: Floats, swing: Floats) -> Floats:
    """The hour angle at which `level + swing cos(angle)` reaches 0: 0 in polar night, pi in day."""
    return np.arccos(np.clip(-level / np.maximum(swing, 1e-12), -1, 1))


def sunlit_means(
    level: Floats, swing: Floats, middle: Floats, width: float
) -> tuple[Floats, Floats]:
    """The mean of max(0, sin elevation), and the sunlit share, over a range of hour angles.

    The sine of the elevation is `level + swing cos(angle)`, where `level` is sin(latitude)
    sin(declination) and `swing` is cos(latitude) cos(declination). The range is `width` radians
    wide, at most a turn, and centred on `middle`.
    """
    level, swing, middle = np.broadcast_arrays(level, swing, middle)
    wave = swing * np.cos(middle)
    # Within a range the sine stays this close to its middle value, so few can hold a sunrise.
    centre, reach = level + wave, swing * (width / 2)
    up, doubtful = centre > reach, np.abs(centre) <= reach
    sine, share = np.where(up, level + wave * np.sinc(width / (2 * np.pi)), 0), np.where(up, 1.0, 0)
    sine[doubtful], share[doubtful] = _means_near_the_horizon(
        level[doubtful], swing[doubtful], middle[doubtful], width
    )
    return sine, share


def _means_near_the_horizon(
    level: Floats, swing: Floats, middle: Floats, width: float
) -> tuple[Floats, Floats]:
    """`sunlit_means` for ranges in which the sun may rise or set."""
    sunset = sunset_angle(level, swing)
    per_turn = 2 * np.sin(sunset)

    def since_noon(angle: Floats) -> tuple[Floats, Floats]:
        """The integrals of 1 and of cos(hour angle), over the sunlit time from noon to `angle`."""
        turns = np.round(angle / (2 * np.pi))
        lit = np.clip(angle - 2 * np.pi * turns, -sunset, sunset)
        return lit + 2 * sunset * turns, np.sin(lit) + per_turn * turns

    angle_0, cosine_0 = since_noon(middle - width / 2)
    angle_1, cosine_1 = since_noon(middle + width / 2)
    share = (angle_1 - angle_0) / width
    sine = level * share + swing * (cosine_1 - cosine_0) / width
    # Callers ask whether the share is 0 or 1, so rounding must not leave it just beside them.
    dark, lit = share < 1e-9, share > 1 - 1e-9
    return np.where(dark, 0, np.maximum(sine, 0)), np.select([dark, lit], [0, 1], share)


@dataclass(frozen=True)
class SunPath:
    """The sun at one place over `count` intervals of `step` seconds from `start` (Unix time).

    Each attribute has one value per interval and is computed when first asked for.
    """

    latitude: float
    longitude: float
    start: float
    step: float
    count: int

    @property
    def middle(self) -> Floats:
        """Unix time of each interval's middle."""
        return self.start + self.step * (np.arange(self.count) + 0.5)

    @cached_property
    def _daily(self) -> _Orbit:
        end = self.start + self.step * self.count
        first, last = (int(time / DAY // _ORBIT_BLOCK) for time in (self.start, end))
        return _orbit(first * _ORBIT_BLOCK, (last + 1) * _ORBIT_BLOCK + 1)

    def _interpolate(self, daily_values: Floats) -> Floats:
        return np.interp(self.middle, self._daily.time, daily_values)

    @property
    def declination(self) -> Floats:
        """Degrees."""
        return np.degrees(self._interpolate(self._daily.declination))

    @cached_property
    def normal(self) -> Floats:
        """Extraterrestrial irradiance on a plane that faces the sun, W/m2."""
        return self._interpolate(self._daily.normal)

    @cached_property
    def solar_time(self) -> Floats:
        """Apparent solar time at the middle, hours from 0 to 24."""
        lead = self.longitude * SECONDS_PER_DEGREE + self._interpolate(self._daily.equation_of_time)
        return (self.middle + lead) % DAY / HOUR

    @property
    def _hour_angle(self) -> Floats:
        return (self.solar_time - 12) * (np.pi / 12)

    def level_and_swing(self) -> tuple[Floats, Floats]:
        """The terms of sin(elevation) = level + swing cos(hour angle)."""
        latitude, declination = np.radians(self.latitude), self._daily.declination
        return (
            self._interpolate(np.sin(latitude) * np.sin(declination)),
            self._interpolate(np.cos(latitude) * np.cos(declination)),
        )

    @cached_property
    def elevation(self) -> Floats:
        """Degrees above the horizon at the middle."""
        level, swing = self.level_and_swing()
        return np.degrees(np.arcsin(np.clip(level + swing * np.cos(self._hour_angle), -1, 1)))

    @property
    def azimuth(self) -> Floats:
        """Degrees east of north at the middle."""
        angle, latitude = self._hour_angle, np.radians(self.latitude)
        tangent = np.tan(np.radians(self.declination))
        south = np.cos(angle) * np.sin(latitude) - tangent * np.cos(latitude)
        return 180 + np.degrees(np.arctan2(np.sin(angle), south))

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        if self.step <= HOUR:
            width = 2 * np.pi * self.step / DAY
            return sunlit_means(*self.level_and_swing(), self._hour_angle, width)
        # The declination moves too much within a long interval to be held fixed.
        parts = int(np.ceil(self.step / HOUR))
        fine = SunPath(
            self.latitude, self.longitude, self.start, self.step / parts, self.count * parts
        )
        sine, share = (values.reshape(-1, parts).mean(axis=1) for values in fine._means)
        return sine, share

    @property
    def sunlit(self) -> Floats:
        """The share of the interval in which the sun is up."""
        return self._means[1]

    @cached_property
    def extra(self) -> Floats:
        """Extraterrestrial irradiance on the horizontal, averaged over the interval, W/m2."""
        return self.normal * self._means[0]

    @cached_property
    def cos_zenith(self) -> Floats:
        """The mean cosine of the zenith angle over the sunlit part of the interval; 0 at night."""
        return divide(*self._means, otherwise=0.0)

    @property
    def height(self) -> Floats:
        """Another name for `cos_zenith`, which is also the sine of the elevation."""
        return self.cos_zenith

    def above(self, elevation: float) -> Mask:
        """Whether the sun, while it is up in the interval, is on average above `elevation`."""
        return self.cos_zenith > np.sin(np.radians(elevation))

    @cached_property
    def _day_number(self) -> Ints:
        return np.floor((self.middle + self.longitude * SECONDS_PER_DEGREE) / DAY).astype(np.int64)

    @cached_property
    def day(self) -> Ints:
        """Each interval's solar day (between mean solar midnights), as a position in `dates`."""
        return self._day_number - self._day_number[0]

    @cached_property
    def dates(self) -> pd.DatetimeIndex:
        """The date of every solar day that the intervals touch."""
        numbers = np.arange(self._day_number[0], self._day_number[-1] + 1)
        return pd.DatetimeIndex(
            numbers.astype("datetime64[D]").astype("datetime64[us]"), name="day"
        )

    @property
    def month(self) -> Ints:
        """The month, 1 to 12, of each interval's solar day."""
        return self.dates.month.to_numpy(np.int64)[self.day]

    def per_day(self, values: Floats | Mask) -> Floats:
        """Sum `values` over each solar day; NaN counts as 0."""
        array = np.asarray(values)
        if array.dtype == bool:
            days = self.day[array.astype(bool, copy=False)]
            return np.bincount(days, minlength=len(self.dates)).astype(float)
        known = np.where(np.isnan(array), 0, array)
        return np.bincount(self.day, known, minlength=len(self.dates)).astype(float)

    @cached_property
    def whole_days(self) -> "SunPath":
        """The same solar days as one interval each, whole even where these intervals stop short."""
        midnight = float(self._day_number[0]) * DAY - self.longitude * SECONDS_PER_DEGREE
        return SunPath(self.latitude, self.longitude, midnight, DAY, len(self.dates))
