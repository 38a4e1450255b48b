"""Convert simulated parabolas and residuals to 10-minute irradiance in local standard time.

Equation numbers are those of Osorio de la Rosa and colleagues.
"""

from typing import NamedTuple

import numpy as np

from solarlib.arrays import Floats, divide, read_only
from solarlib.core.sun import DAY
from solarlib.models.parabola.days import STEP
from solarlib.stats.parabolas import HALF_DAY

SLOTS = DAY // STEP
MINUTES = read_only((np.arange(SLOTS) + 0.5) * STEP / 60)
PARABOLA_AREA = 4 / 3
"""The integral of 1 - m*^2 from -1 to 1."""


class Days(NamedTuple):
    """Simulated days: the parameters A, B and C of each, and its residual R* at each node."""

    noon: Floats
    half_width: Floats
    peak: Floats
    levels: Floats

    @property
    def exposure(self) -> Floats:
        """The radiant exposure of each day by eq. 22, in kWh/m2."""
        residual_area = np.trapezoid(self.levels, dx=2 / (self.levels.shape[1] - 1))
        hours = HALF_DAY / 60 * self.half_width
        return hours * self.peak * (PARABOLA_AREA + residual_area) / 1000

    def part(self, start: int, count: int) -> "Days":
        """Select `count` consecutive days, beginning at position `start`."""
        return Days(*(values[start : start + count] for values in self))

    def __repr__(self) -> str:
        if not len(self.peak):
            return "No days"
        days = "1 day" if len(self.peak) == 1 else f"{len(self.peak):,} days"
        return f"{days} with a mean exposure of {self.exposure.mean():.2f} kWh/m2"


def _curves(days: Days) -> tuple[Floats, Floats]:
    """Evaluate m* and eq. 20 by day and interval. Outside a parabola, repeat its end values."""
    time = (MINUTES / HALF_DAY - days.noon[:, None]) / days.half_width[:, None]
    held, steps = time.clip(-1, 1), days.levels.shape[1] - 1
    nearest_node = np.rint((held + 1) * (steps / 2)).astype(int)
    residual = np.take_along_axis(days.levels, nearest_node, axis=1)
    return time, np.maximum(days.peak[:, None] * (1 - held**2 + residual), 0)


def within_parabola(days: Days) -> Floats:
    """Compute the paper's GHI by day and interval: zero outside the parabola, never negative."""
    time, ghi = _curves(days)
    ghi *= np.abs(time) <= 1
    return ghi


def down_to_horizon(days: Days, extra: Floats) -> Floats:
    """Compute GHI by day and interval, from the true sunrise to the true sunset.

    The parabola is narrower than the day. Beyond its ends, GHI decreases in proportion to `extra`,
    the extraterrestrial irradiance of each interval.
    """
    time, ghi = _curves(days)
    inside = np.abs(time) <= 1
    first = inside.argmax(axis=1)
    last = SLOTS - 1 - np.fliplr(inside).argmax(axis=1)
    nearer_end = np.where(time < 0, first[:, None], last[:, None])
    fade = divide(extra, np.take_along_axis(extra, nearer_end, axis=1), 0.0).clip(max=1)
    ghi *= np.where(inside, extra > 0, fade)
    return ghi
