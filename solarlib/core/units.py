"""Units of irradiance and irradiation, and checks that a record's values fit its unit."""

import dataclasses
from typing import Protocol

import numpy as np

from solarlib.arrays import Floats, Ints, divide
from solarlib.core.averaging import MIN_COVERAGE, block_mean
from solarlib.core.sun import DAY, HOUR, SunPath

WATTS = {"W/m2": 1.0, "kW/m2": 1e3, "mW/cm2": 10.0}
JOULES = {
    "Wh/m2": 3600.0, "kWh/m2": 3.6e6, "J/m2": 1.0, "kJ/m2": 1e3, "MJ/m2": 1e6, "J/cm2": 1e4,
    "Ly": 41_840.0,
}  # fmt: skip
"""Energy per interval. A langley is a thermochemical calorie on a square centimetre."""
PERIODS = {"/min": 60, "/h": HOUR, "/d": DAY}
"""An energy may name its own period, as "MJ/m2/d" does."""

USUAL_BEST_CLEARNESS = (0.45, 0.9)
"""The range of the clearest days' clearness index, from the cloudiest climate to high desert."""

LEAST_BEST_CLEARNESS = {1: 0.02, 3: 0.1, 20: 0.3, 90: 0.45}
"""The lower limit on that index, by the number of days: a longer record must have clear days."""

BEYOND_ANY_SKY = 2500.0
"""W/m2. No hourly mean of GHI comes near this."""


class Irradiance(Protocol):
    """The part of a record's interface that this module needs."""

    @property
    def sun(self) -> SunPath: ...
    def values(self, column: str = "ghi") -> Floats: ...


def to_watts(unit: str, step: float) -> float:
    """The factor from `unit` to W/m2, for intervals of `step` seconds."""
    if unit in WATTS:
        return WATTS[unit]
    for period, seconds in PERIODS.items():
        if unit.endswith(period):
            return JOULES[unit.removesuffix(period)] / seconds
    return JOULES[unit] / step


def from_running_total(values: Floats, seconds: Ints, step: int) -> Floats | None:
    """The amount in each interval if `values` are accumulated over time, and otherwise None.

    Irradiance falls many times every afternoon. A running total, as in ERA5-Land, falls only when
    it is reset, which is at one time of day. One that is never reset stays level all night.
    `seconds` holds the timestamps.
    """
    if step > 3 * HOUR or len(values) * step < DAY:
        return None
    values = np.where(np.isfinite(values), values, np.nan)
    changes = np.r_[np.nan, np.where(np.diff(seconds) == step, np.diff(values), np.nan)]
    # Values that were packed into 16 bits vary a little through rounding.
    noise = 1e-3 * np.fmax.reduce(np.abs(changes))
    falls, rises = changes < -noise, changes > noise
    resets = np.unique(seconds[falls] % DAY)
    if len(resets) > 1 or rises.sum() < 3 * max(falls.sum(), 1):
        return None
    is_level = (np.abs(changes) <= noise) & (values > 100 * noise)
    if falls.sum() < 2 and is_level.mean() < 0.2:
        return None
    return np.maximum(np.where(np.isin(seconds % DAY, resets), values, changes), 0)


def coarser(values: Floats, sun: SunPath, step: float) -> tuple[Floats, SunPath]:
    """Means over blocks of about `step` seconds, and their solar geometry, for quick checks."""
    parts = max(1, min(int(step // sun.step), len(values)))
    if parts == 1:
        return values, sun
    count = len(values) // parts
    blocks = values[: count * parts].reshape(count, parts)
    means = blocks @ np.full(parts, 1 / parts)
    gappy = np.isnan(means)
    means[gappy] = block_mean(blocks[gappy], 0.5)
    return means, dataclasses.replace(sun, step=sun.step * parts, count=count)


def unit_warning(record: Irradiance, unit: str, step: float, fix: str = "`units`") -> str | None:
    """A warning if the clearest days have an impossible clearness index. `fix` is the advice."""
    ghi, sun = coarser(record.values(), record.sun, HOUR)
    covered = sun.per_day(sun.extra * ~np.isnan(ghi))
    possible = sun.whole_days.extra * DAY / sun.step
    clearness = divide(sun.per_day(np.maximum(ghi, 0)), covered, 0.0)
    has_a_kilowatt_hour = sun.whole_days.extra * 24 > 1000
    clearness = clearness[(covered >= MIN_COVERAGE * possible) & has_a_kilowatt_hour]
    clearness = clearness[clearness > 0]
    if not len(clearness):
        if (ghi > BEYOND_ANY_SKY).mean() > 0.05:
            return f"read as {unit}, GHI reaches {np.nanmax(ghi):,.0f} W/m2: check the unit ({fix})"
        return None
    best = np.quantile(clearness, 0.95)
    least = np.interp(len(clearness), [*LEAST_BEST_CLEARNESS], [*LEAST_BEST_CLEARNESS.values()])
    if least <= best <= 1:
        return None
    low, high = USUAL_BEST_CLEARNESS
    as_written = best / to_watts(unit, step)
    fits = [name for name in WATTS | JOULES if low < as_written * to_watts(name, step) < high]
    found = (
        f"read as {unit}, the clearest days have a clearness index of {best:.3g}, "
        "where about 0.7 is usual"
    )
    if fits:
        return f"the unit looks wrong: {found}; {' or '.join(fits)} would fit ({fix})"
    return f"{found}, and no other unit would fit; check the site, the column and the sensor"
