"""Checking a record's timestamps against the position of the sun.

We make two estimates of the clock's offset. The first shifts each day's GHI in time until it best
matches the extraterrestrial irradiance. It compares logarithms, so dawn and dusk count most and
clouds count little. This works in any weather, but it is biased if a hill or the logger cuts off
one end of the day. The second uses the symmetry of clear days about solar noon, at high solar
elevations. The horizon does not affect it, but a tilted sensor does.

The result is the inverse-variance weighted mean of the two. If they differ by more than their
standard errors explain, the excess is added to the uncertainty.
"""

import dataclasses
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, divide
from solarlib.core.record import Record
from solarlib.core.sun import DAY, HOUR, SunPath
from solarlib.core.units import coarser

COARSEST_STEP = 3 * HOUR
WORKING_STEP = 1800
"""Finer data are averaged to this step, in seconds, which is faster and just as accurate."""

SHIFTS = np.arange(-100, 101, 10.0)
"""The shifts that are tried on each day, in minutes from the offset of the whole record."""

HORIZON_BIAS = 3.0
"""The typical bias, in minutes, that low hills or morning fog cause in the first estimate."""

TILT_BIAS = 2.0
"""The bias, in minutes, that a sensor tilted by half a degree causes in the second estimate."""

HIGH_SUN = 15.0
"""Most horizons are below this elevation, in degrees."""

CLEAR_SCATTER = 0.02
"""A day is clear if its GHI follows a smooth curve with a relative RMS error below this."""

DARK = 0.15
"""An interval counts as cut off if its clearness index is below this fraction of the day's."""

TWILIGHT = 5.0
"""The minutes after sunrise and before sunset that are dark even with an open horizon."""

LEAST_SWING = 0.1
"""The smallest cosine of the latitude. Nearer a pole, the elevation hardly changes in a day."""

TOLERANCE = 15.0
"""An offset of fewer minutes than this causes no warning."""


@dataclass(frozen=True, eq=False)
class ClockCheck:
    """The results of `check_clock`.

    Attributes
    ----------
    offset : float
        The minutes by which the timestamps are ahead of the sun. It is +60 if times in UTC+1 were
        read as UTC.
    uncertainty : float
        The standard error of `offset`, in minutes. It includes an allowance for obstacles on the
        horizon and for a slightly tilted sensor.
    daily : pandas.Series
        The offset of each usable day, in minutes, estimated from its dawn and dusk.
    jumps : tuple of pandas.Timestamp
        The dates near which the offset changes by 45 minutes or more.
    wrong_hemisphere : bool
        Whether the lengths of the days fit the opposite latitude much better.
    outline : float
        The estimate from dawn and dusk alone, in minutes. It is the median of `daily`.
    high_sun : float
        The estimate from the middle of clear days alone, in minutes. It is NaN without clear days.

    Examples
    --------
    >>> import solarlib
    >>> check = solarlib.check_clock(solarlib.read("miami"))
    >>> abs(check.offset) < 15, check.jumps
    (True, ())
    """

    offset: float
    uncertainty: float
    daily: pd.Series = dataclasses.field(repr=False)
    jumps: tuple[pd.Timestamp, ...]
    wrong_hemisphere: bool
    outline: float = dataclasses.field(default=np.nan, repr=False)
    high_sun: float = dataclasses.field(default=np.nan, repr=False)

    def after_moving(self, minutes: float) -> "ClockCheck":
        """Predict the result of the check after correcting the timestamps.

        Parameters
        ----------
        minutes : float
            The number of minutes to subtract from every timestamp.

        Returns
        -------
        ClockCheck
        """
        moved = self.offset - within_half_a_day(self.offset - minutes)
        return dataclasses.replace(
            self,
            offset=self.offset - moved,
            daily=self.daily - moved,
            outline=self.outline - moved,
            high_sun=self.high_sun - moved,
        )


def within_half_a_day(minutes: float) -> float:
    """Wrap an offset to the range from -720 to 720 minutes."""
    return (minutes + 720) % 1440 - 720


def check_clock(record: Record) -> ClockCheck | None:
    """Estimate the offset between a record's timestamps and the sun.

    This detects a wrong time zone, a wrong interval label and daylight saving time. One estimate
    comes from the times of dawn and dusk, and another from the symmetry of clear days about solar
    noon. The result is their inverse-variance weighted mean.

    Parameters
    ----------
    record : Record
        The measurements. Only GHI is used, and its unit does not matter.

    Returns
    -------
    ClockCheck or None
        None if the step is longer than three hours, if no day has enough daytime values, or if
        the site is within 6 degrees of a pole.

    Examples
    --------
    >>> import pandas as pd, solarlib
    >>> miami = solarlib.read("miami")
    >>> late = miami.replace(miami.data.shift(freq="2h"))
    >>> round(check_clock(late).offset / 60)
    2
    """
    if record.sun.step > COARSEST_STEP or np.cos(np.radians(record.site.latitude)) < LEAST_SWING:
        return None
    ghi, sun = coarser(record.values(), record.sun, WORKING_STEP)
    ghi = np.maximum(ghi, 0)
    if len(ghi) < 6 or not np.nansum(ghi) > 0:
        return None
    phase = np.angle(np.nansum(np.sqrt(ghi) * np.exp(1j * np.pi * (sun.solar_time / 12 - 1))))
    rough = 10 * round(phase / np.pi * 72)
    sun = dataclasses.replace(sun, start=sun.start - 60 * rough)

    daily, misfit = _daily_offsets(ghi, sun, SHIFTS)
    if daily.empty:
        return None
    outline = float(daily.median())
    # The scatter cannot be estimated from a few days, so we then assume that of a cloudy site.
    scatter = _error_of_median(daily.to_numpy(), one_day_error=12.0)
    horizon = HORIZON_BIAS + _minutes_cut_off(ghi, sun, outline, daily.index)
    # A step of more than an hour hides where dawn and dusk lie within an interval.
    blur = 3.0 * max(0.0, sun.step / HOUR - 1)
    outline_error = float(np.linalg.norm([scatter, horizon, blur]))
    high_sun, high_sun_error = _high_sun_offset(ghi, sun, outline)
    offset, uncertainty = _combined(outline, outline_error, high_sun, high_sun_error)
    return ClockCheck(
        offset=rough + offset,
        uncertainty=uncertainty,
        daily=rough + daily,
        jumps=_jumps(daily),
        wrong_hemisphere=_suits_the_other_hemisphere(ghi, sun, outline, misfit),
        outline=rough + outline,
        high_sun=rough + high_sun,
    )


def _suits_the_other_hemisphere(ghi: Floats, sun: SunPath, offset: float, misfit: float) -> bool:
    # Near an equinox or the equator, day length is too similar in the two hemispheres to decide.
    hours_apart = 2 * np.abs(24 * sun.whole_days.sunlit - 12)
    if np.median(hours_apart) < 1:
        return False
    mirrored = dataclasses.replace(sun, latitude=-sun.latitude, start=sun.start - 60 * offset)
    return (
        _daily_offsets(ghi, mirrored, np.array([-10.0, 0.0, 10.0]), WORKING_STEP)[1] < 0.4 * misfit
    )


def _error_of_median(offsets: Floats, one_day_error: float) -> float:
    """Estimate the standard error of the median. With few days, `one_day_error` sets a floor."""
    scatter = 1.48 * np.median(np.abs(offsets - np.median(offsets)))
    root = np.sqrt(len(offsets))
    return float(1.25 * max(scatter, one_day_error / root) / root)


def _minutes_cut_off(ghi: Floats, sun: SunPath, offset: float, dates: pd.Index) -> float:
    """Estimate for how many minutes each end of a typical day is dark although the sun is up."""
    path = dataclasses.replace(sun, start=sun.start - 60 * offset)
    clearness = divide(path.per_day(ghi), path.per_day(path.extra * ~np.isnan(ghi)), 0.0)
    is_dark = ghi < DARK * clearness[path.day] * path.extra
    minutes = path.per_day(is_dark * path.sunlit)[path.dates.isin(dates)] * path.step / 60
    if not len(minutes):
        return 0.0
    # A few days with a dead sensor should not count as a horizon.
    typical = np.minimum(minutes, np.quantile(minutes, 0.75)).mean()
    return max(0.0, float(typical) / 2 - TWILIGHT)


def _combined(
    outline: float, outline_error: float, high_sun: float, high_sun_error: float
) -> tuple[float, float]:
    """Return the inverse-variance weighted mean of the two estimates, and its uncertainty."""
    if np.isnan(high_sun):
        return outline, float(outline_error)
    weight = outline_error**2 / (outline_error**2 + high_sun_error**2)
    unexplained = max(0.0, (high_sun - outline) ** 2 - outline_error**2 - high_sun_error**2)
    # Either estimate may be the right one, so the error can be half of the difference between them.
    variance = weight * high_sun_error**2 + unexplained / 4
    return float(outline + weight * (high_sun - outline)), float(np.sqrt(variance))


def _high_sun_offset(ghi: Floats, sun: SunPath, first_guess: float) -> tuple[float, float]:
    """Estimate the offset from clear days, and return it with its standard error, in minutes.

    Under a clear sky, log(GHI) is nearly linear in log(cos(zenith)). A clock offset adds a term
    that is proportional to the time derivative of log(cos(zenith)). A regression on both variables
    therefore gives each day's offset, and we take the median.
    """
    offset, error = first_guess, np.nan
    for _ in range(2):
        path = dataclasses.replace(sun, start=sun.start - 60 * offset)
        level, swing = path.level_and_swing()
        angle = (path.solar_time - 12) * np.pi / 12
        cos_zenith = level + swing * np.cos(angle)
        is_high = cos_zenith > np.sin(np.radians(HIGH_SUN))
        used = np.flatnonzero(is_high & (ghi > 0))
        day, days = path.day[used], len(path.dates)
        slope = -(swing * np.sin(angle))[used] / cos_zenith[used] * (2 * np.pi / 1440)
        terms = [np.ones(len(used)), np.log(cos_zenith[used]), slope, np.log(ghi[used])]
        sums = np.array([[np.bincount(day, a * b, days) for a in terms] for b in terms]).T
        count = sums[:, 0, 0]
        whole = (count >= 5) & (count >= 0.9 * np.bincount(path.day, is_high, days))
        whole &= np.bincount(path.day, minlength=days) > count + 1
        sums = sums[whole]
        if not len(sums):
            return np.nan, np.nan
        fit = (np.linalg.pinv(sums[:, :3, :3]) @ sums[:, :3, 3:])[..., 0]
        squares = sums[:, 3, 3] - (fit * sums[:, :3, 3]).sum(axis=1)
        smooth = squares < CLEAR_SCATTER**2 * (count[whole] - 3)
        clear = smooth & (fit[:, 1] > 0.9) & (fit[:, 1] < 1.5)
        if not clear.any():
            return np.nan, np.nan
        offsets = offset - fit[clear, 2] / fit[clear, 1]
        offset, error = float(np.median(offsets)), _error_of_median(offsets, one_day_error=4.0)
    return offset, float(np.hypot(error, TILT_BIAS))


def _daily_offsets(
    ghi: Floats, sun: SunPath, shifts: Floats, fine: int = 600
) -> tuple[pd.Series, float]:
    """Find the best shift for each usable day, and the median squared error that remains.

    The extraterrestrial irradiance is computed every `fine` seconds, and interpolated.
    """
    present = ~np.isnan(ghi)
    covered = sun.per_day(sun.extra * present)
    whole = sun.whole_days.extra * DAY / sun.step
    level = divide(sun.per_day(ghi), covered, 0.0)
    usable = (covered > 0.9 * whole) & (sun.whole_days.extra > 15) & (level > 0)
    if not usable.any():
        return pd.Series([], sun.dates[:0], float), np.inf
    # Scaling by the clear days makes the result independent of the unit.
    scale = np.quantile(level[usable], 0.9)
    usable &= level > 0.1 * scale
    floor = 20 * scale

    edges = sun.start + sun.step * np.arange(sun.count + 1)
    margin = 4 * HOUR
    ticks = int((edges[-1] - edges[0] + 2 * margin) // fine) + 1
    curve = dataclasses.replace(sun, start=sun.start - margin, step=fine, count=ticks)
    knots, energy = curve.middle + fine / 2, np.cumsum(curve.extra) * fine / sun.step
    measured, day_level = np.log(np.nan_to_num(ghi) + floor), level[sun.day] + 1e-9 * scale
    firsts = np.flatnonzero(np.diff(sun.day, prepend=-1))

    def misfit(shift: float) -> Floats:
        extra = np.diff(np.interp(edges - 60 * shift, knots, energy))
        squares = present * (measured - np.log(day_level * extra + floor)) ** 2
        return np.add.reduceat(squares, firsts)[usable]

    loss = np.array([misfit(shift) for shift in shifts])
    best, days = loss.argmin(axis=0).clip(1, len(shifts) - 2), np.arange(loss.shape[1])
    before, at, after = (loss[best + side, days] for side in (-1, 0, 1))
    vertex = divide(before - after, 2 * (before - 2 * at + after), 0.0).clip(-1, 1)
    offsets = pd.Series(
        shifts[best] + (shifts[1] - shifts[0]) * vertex, sun.dates[usable], name="offset"
    )
    return offsets, float(np.median(at))


def _jumps(daily: pd.Series) -> tuple[pd.Timestamp, ...]:
    smooth = daily.rolling(11, center=True, min_periods=6).median()
    late = smooth > (smooth.min() + smooth.max()) / 2
    if min(late.sum(), (~late).sum()) < 6:
        return ()
    levels = daily.groupby(late).transform("median")
    rise, scatter = levels.max() - levels.min(), (daily - levels).abs().groupby(late).median().max()
    if rise < max(45, 4 * scatter):
        return ()
    return tuple(daily.index[1:][np.diff(late.to_numpy())])


def clock_warnings(
    check: ClockCheck,
    longitude: float,
    *,
    advice: str = "check the time zone (`tz`) and the interval label (`label`)",
    jump_advice: str = (
        "set `tz` to a named zone if the logger follows it, and to a fixed offset if it does not"
    ),
) -> list[str]:
    """Describe the problems that a clock check found, each with its likely fix."""
    found = []
    if check.jumps:
        when = ", ".join(f"{day:%Y-%m-%d}" for day in check.jumps[:4])
        found.append(
            f"the clock jumps against the sun near {when}, as daylight saving time does; "
            + jump_advice
        )
    elif abs(check.offset) > max(TOLERANCE, 3 * check.uncertainty):
        side = "ahead of" if check.offset > 0 else "behind"
        # A degree of longitude is 4 minutes, so the wrong sign gives 8 minutes per degree.
        if abs(within_half_a_day(check.offset - 8 * longitude)) < max(10, 3 * check.uncertainty):
            advice = f"a flipped longitude would do that (`lon={-longitude:g}`); if not, {advice}"
        found.append(f"the clock runs {abs(check.offset):.0f} min {side} the sun: {advice}")
    if check.wrong_hemisphere:
        found.append("the lengths of the days fit the other hemisphere: check the sign of `lat`")
    return found
