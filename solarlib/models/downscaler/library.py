"""The library of measured 1-minute data from which fragments are cut."""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import ndimage

from solarlib.arrays import Floats, divide, mask_of_runs, runs
from solarlib.core.sun import SunPath
from solarlib.models.downscaler.clear_sky import fit_clear_sky
from solarlib.models.downscaler.features import beside
from solarlib.models.downscaler.tuning import Tuning

SPEEDS = (0.5, 4.0)
"""The lowest and the highest relative cloud speed."""

DRIFT = 1.001
"""Multiplies a fractional speed, so that the pattern of skipped minutes does not repeat hourly."""

CLEAR_SKY_STEP = 10
"""The library's clear sky is fitted to means of this many minutes."""


@dataclass(frozen=True, eq=False)
class Library:
    """The clear-sky index, cos(zenith) and optional beam index. NaN marks a night or a gap."""

    index: Floats
    cos_zenith: Floats
    beam: Floats | None = None

    @classmethod
    def of(
        cls, ghi: Floats, dni: Floats | None, sun: SunPath, altitude: float, tuning: Tuning
    ) -> Self:
        """Build a library from 1-minute irradiance, reducing each night or gap to one NaN."""
        padding = -sun.count % CLEAR_SKY_STEP

        def means(values: Floats) -> Floats:
            padded = np.pad(values, (0, padding), constant_values=np.nan)
            return padded.reshape(-1, CLEAR_SKY_STEP).mean(axis=1)

        def as_index(values: Floats, clear: Floats, most: float, longest_gap: int) -> Floats:
            index = divide(values, clear[: sun.count]).clip(0, most)
            return _held_through_twilight(
                _without_short_gaps(index, longest_gap), sun.elevation, tuning
            )

        longer = dataclasses.replace(sun, count=sun.count + padding)
        clear = fit_clear_sky(
            means(ghi), None if dni is None else means(dni), longer, altitude, tuning
        )
        index = as_index(ghi, clear.ghi, tuning.max_index, tuning.longest_gap)
        known = ~np.isnan(index)
        kept = known | np.r_[False, known[:-1]]
        beam = None
        if dni is not None:
            beam = as_index(dni, clear.dni, tuning.max_beam_index, tuning.longest_beam_gap)[kept]
        return cls(index[kept], clear.cos_zenith[: sun.count][kept], beam)

    def at_speed(self, speed: float, tuning: Tuning) -> "Library":
        """Simulate faster clouds by skipping minutes, or slower clouds by interpolating."""
        minutes = np.arange(len(self.index))
        # At speed 2, for example, the library is used twice: its even minutes, then its odd ones.
        starts = range(max(round(speed), 1))
        # At speed 1.5, skips of one and two minutes alternate. Without a drift, the same kind
        # would always fall on the boundary between two intervals.
        rate = speed * DRIFT if speed > 1 and speed % 1 else speed
        times = np.concatenate([np.arange(start, minutes[-1], rate) for start in starts])

        def play(values: Floats) -> Floats:
            return np.interp(times, minutes, values) if speed < 1 else values[times.astype(int)]

        gaps_so_far = np.cumsum(np.isnan(self.index))[times.astype(int)]
        skips_a_gap = np.diff(gaps_so_far, prepend=0) != 0
        index = np.where(skips_a_gap, np.nan, play(_with_faster_edges(self.index, speed, tuning)))
        return Library(index, play(self.cos_zenith), None if self.beam is None else play(self.beam))


def _with_faster_edges(index: Floats, speed: float, tuning: Tuning) -> Floats:
    """Sharpen the cloud edges for moderate speeds, and blur them for the highest speeds.

    Skipping minutes gives more cloud edges per hour, but each is as gradual as it was in the
    library. A faster edge passes within one minute, so we sharpen the index with an unsharp mask.
    At still higher speeds whole clouds pass within a minute and are averaged, so the mask's
    strength is negative.
    """
    speeds = (1, tuning.sharpest_speed, SPEEDS[1])
    strength = np.interp(speed, speeds, (0, tuning.sharpening, -tuning.smoothing))
    if strength == 0:
        return index
    mean_of_three = (beside(index, -1) + index + beside(index, 1)) / 3
    width = 2 * tuning.sharpening_reach + 1
    darkest = ndimage.minimum_filter1d(np.nan_to_num(index, nan=np.inf), width)
    brightest = ndimage.maximum_filter1d(np.nan_to_num(index, nan=-np.inf), width)
    return np.clip(index + strength * (index - mean_of_three), darkest, brightest)


def _without_short_gaps(values: Floats, longest: int) -> Floats:
    """Interpolate gaps of up to `longest` minutes, to save the fragments that contain them."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) == 0:
        return values
    starts, stops = runs(np.isnan(values))
    short = (stops - starts <= longest) & (starts > 0) & (stops < len(values))
    line = np.interp(np.arange(len(values)), known, values[known])
    return np.where(mask_of_runs(starts[short], stops[short], len(values)), line, values)


def _held_through_twilight(values: Floats, elevation: Floats, tuning: Tuning) -> Floats:
    """Near the horizon, repeat the nearest value from a higher solar elevation; NaN at night."""
    minutes, high = np.arange(len(values)), np.flatnonzero(elevation > tuning.held_below)
    if len(high) == 0:
        return np.full(len(values), np.nan)
    nearest = high[np.interp(minutes, high, np.arange(len(high))).round().astype(int)]
    kept = (elevation > tuning.kept_down_to) & (np.abs(nearest - minutes) < tuning.longest_hold)
    return np.where(kept, values[nearest], np.nan)
