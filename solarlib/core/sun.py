"""Solar geometry for a series of equal time intervals.

The declination, the equation of time and the Earth-sun distance change slowly. We therefore
evaluate pvlib's implementation of the NREL solar position algorithm once a day, and interpolate.
The Earth's rotation is integrated analytically, which gives exact interval means at sunrise and
sunset, and during polar day and polar night. Angles are not corrected for refraction.
"""

from dataclasses import astuple, dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from pvlib import spa

from solarlib.arrays import Floats, Ints, Mask, cached_array, divide, read_only

SOLAR_CONSTANT = 1366.1
"""In W/m2. This is pvlib's default, and 0.07 % below the 1367 that the papers use."""

MIN_ELEVATION = 5.0
"""The solar elevation, in degrees, below which ratios such as the clearness index are undefined.

At lower elevations they are dominated by the horizon, the sensor's cosine error and a tiny divisor.
"""

DAY = 86_400
HOUR = 3_600
SECONDS_PER_DEGREE = DAY // 360
"""How much earlier solar noon comes for each degree of longitude to the east."""

_DELTA_T = 67.0
"""Terrestrial time minus universal time, in seconds. This is pvlib's default."""

_ORBIT_BLOCK = 50
"""The orbit is computed in blocks of this many days, so that similar periods share a result."""


class _Orbit(NamedTuple):
    """The slowly changing quantities, at each UTC midnight."""

    time: Ints  # Unix
    declination: Floats  # radians
    equation_of_time: Floats  # seconds
    normal: Floats  # W/m2


@lru_cache(maxsize=16)
def _orbit(first_day: int, stop_day: int) -> _Orbit:
    midnights = np.arange(first_day, stop_day) * DAY
    # pvlib's `spa` module takes Unix times. Its wrappers take an index, and with pandas 2 they
    # silently misread years after 2262. Seen from the pole, the elevation is the declination.
    times = midnights.astype(float)
    *_, declination, _, minutes = spa.solar_position(times, 90, 0, 0, 0, 0, _DELTA_T, 0, 1)
    distance = spa.earthsun_distance(times, _DELTA_T, 1)
    return _Orbit(midnights, np.radians(declination), minutes * 60, SOLAR_CONSTANT / distance**2)


def sunlit_means(
    level: Floats, swing: Floats, middle: Floats, width: float
) -> tuple[Floats, Floats]:
    """Average max(0, cos(zenith)) over a range of hour angles, and find the sunlit fraction.

    The cosine of the zenith angle is `level + swing * cos(angle)`, where `level` is sin(latitude)
    sin(declination) and `swing` is cos(latitude) cos(declination). The range is centred on
    `middle`, and is `width` radians wide, which may be at most 2 pi.
    """
    level, swing, middle = np.broadcast_arrays(level, swing, middle)
    wave = swing * np.cos(middle)
    # Within a range, cos(zenith) differs from its central value by at most `reach`. Only the few
    # ranges in which it can change sign need the slower formula.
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
    """Compute `sunlit_means` for ranges in which the sun may rise or set."""
    # The sunset hour angle is 0 during polar night, and pi during polar day.
    sunset = np.arccos(np.clip(-level / np.maximum(swing, 1e-12), -1, 1))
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
    # Callers test whether the fraction is exactly 0 or 1, so rounding errors are removed.
    dark, lit = share < 1e-9, share > 1 - 1e-9
    return np.where(dark, 0, np.maximum(sine, 0)), np.select([dark, lit], [0, 1], share)


@dataclass(frozen=True)
class SunPath:
    """The sun at one place, during `count` intervals of `step` seconds from `start` (Unix time).

    Each attribute has one value per interval, and is computed when it is first used. The arrays
    that are cached are read-only, because related records share them.
    """

    latitude: float
    longitude: float
    start: float
    step: float
    count: int

    def __reduce__(self) -> tuple[type, tuple[float, ...]]:
        # Copies and pickles leave the cached arrays behind, since NumPy would make them writable.
        return SunPath, astuple(self)

    @property
    def middle(self) -> Floats:
        """The Unix time of the middle of each interval."""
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
        """The solar declination, in degrees."""
        return np.degrees(self._interpolate(self._daily.declination))

    @cached_array
    def normal(self) -> Floats:
        """The extraterrestrial normal irradiance, in W/m2."""
        return self._interpolate(self._daily.normal)

    @cached_array
    def solar_time(self) -> Floats:
        """The true solar time at the middle of the interval, in hours from 0 to 24."""
        lead = self.longitude * SECONDS_PER_DEGREE + self._interpolate(self._daily.equation_of_time)
        return (self.middle + lead) % DAY / HOUR

    @property
    def _hour_angle(self) -> Floats:
        return (self.solar_time - 12) * (np.pi / 12)

    def level_and_swing(self) -> tuple[Floats, Floats]:
        """Return the two terms of cos(zenith) = level + swing * cos(hour angle)."""
        latitude, declination = np.radians(self.latitude), self._daily.declination
        return (
            self._interpolate(np.sin(latitude) * np.sin(declination)),
            self._interpolate(np.cos(latitude) * np.cos(declination)),
        )

    @cached_array
    def elevation(self) -> Floats:
        """The solar elevation at the middle of the interval, in degrees."""
        level, swing = self.level_and_swing()
        return np.degrees(np.arcsin(np.clip(level + swing * np.cos(self._hour_angle), -1, 1)))

    @property
    def azimuth(self) -> Floats:
        """The solar azimuth at the middle of the interval, in degrees east of north."""
        angle, latitude = self._hour_angle, np.radians(self.latitude)
        tangent = np.tan(np.radians(self.declination))
        south = np.cos(angle) * np.sin(latitude) - tangent * np.cos(latitude)
        return 180 + np.degrees(np.arctan2(np.sin(angle), south))

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        if self.step <= HOUR:
            width = 2 * np.pi * self.step / DAY
            return sunlit_means(*self.level_and_swing(), self._hour_angle, width)
        # The declination changes too much within a long interval to be treated as constant.
        parts = int(np.ceil(self.step / HOUR))
        fine = SunPath(
            self.latitude, self.longitude, self.start, self.step / parts, self.count * parts
        )
        sine, share = (values.reshape(-1, parts).mean(axis=1) for values in fine._means)
        return sine, share

    @property
    def sunlit(self) -> Floats:
        """The fraction of the interval during which the sun is above the horizon."""
        return read_only(self._means[1])

    @cached_array
    def extra(self) -> Floats:
        """The extraterrestrial horizontal irradiance, averaged over the interval, in W/m2."""
        return self.normal * self._means[0]

    @cached_array
    def cos_zenith(self) -> Floats:
        """The mean cosine of the zenith angle over the sunlit part of the interval; 0 at night."""
        return divide(*self._means, otherwise=0.0)

    @property
    def height(self) -> Floats:
        """Another name for `cos_zenith`, which is also the sine of the elevation."""
        return self.cos_zenith

    def above(self, elevation: float) -> Mask:
        """Test whether `cos_zenith` corresponds to more than `elevation` degrees."""
        return self.cos_zenith > np.sin(np.radians(elevation))

    @cached_property
    def _day_number(self) -> Ints:
        return np.floor((self.middle + self.longitude * SECONDS_PER_DEGREE) / DAY).astype(np.int64)

    @cached_array
    def day(self) -> Ints:
        """Each interval's solar day (between mean solar midnights), as a position in `dates`."""
        return self._day_number - self._day_number[0]

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The date of every solar day that the intervals touch."""
        # This is not cached, because a caller could rename a shared index or write to it.
        days = np.arange(self._day_number[0], self._day_number[-1] + 1).astype("datetime64[D]")
        return pd.DatetimeIndex(days.astype("datetime64[us]"), name="day")

    @property
    def month(self) -> Ints:
        """The month, 1 to 12, of each interval's solar day."""
        return self.dates.month.to_numpy(np.int64)[self.day]

    def per_day(self, values: Floats | Mask) -> Floats:
        """Sum `values` over each solar day, counting NaN as 0."""
        array, days = np.asarray(values), self.day[-1] + 1
        if array.dtype == bool:
            return np.bincount(self.day[array.astype(bool, copy=False)], None, days).astype(float)
        return np.bincount(self.day, np.where(np.isnan(array), 0, array), days).astype(float)

    @cached_property
    def whole_days(self) -> "SunPath":
        """The same solar days as one interval each, including any part outside this path."""
        midnight = float(self._day_number[0]) * DAY - self.longitude * SECONDS_PER_DEGREE
        return SunPath(self.latitude, self.longitude, midnight, DAY, len(self.dates))
