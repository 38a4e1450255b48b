"""A record's intervals converted to the clear-sky index, allowing for an error in its clock."""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np

from solarlib.arrays import Floats, Ints, divide
from solarlib.core.record import Record
from solarlib.core.sun import SunPath
from solarlib.models.downscaler.clear_sky import ClearSky, fit_clear_sky
from solarlib.models.downscaler.features import Means
from solarlib.models.downscaler.tuning import Tuning
from solarlib.quality.clock import check_clock


@dataclass(frozen=True, eq=False)
class Intervals:
    """The clear-sky irradiance in each minute, each interval's mean index, and its solar day."""

    clear: ClearSky
    means: Means
    day: Ints

    @classmethod
    def of(
        cls, ghi: Floats, dni: Floats | None, parts: SunPath, altitude: float, tuning: Tuning
    ) -> Self:
        """Convert means in W/m2. `parts` divides each interval equally, usually into minutes."""
        clear = fit_clear_sky(ghi, dni, parts, altitude, tuning).by_interval(len(ghi))
        light, count = clear.ghi.mean(axis=1), clear.ghi.shape[1]
        index = np.where(light > tuning.dim, divide(ghi, light), np.nan).clip(max=tuning.max_index)
        beam = None
        if dni is not None:
            beam = divide(dni, clear.dni.mean(axis=1), 0.0).clip(max=tuning.max_beam_index)
            beam[np.isnan(index)] = np.nan
        step = round(count * parts.step / 60)
        means = Means(index, clear.cos_zenith.mean(axis=1), step, tuning, beam)
        return cls(clear, means, parts.day[::count])


def clock_offset(record: Record, tuning: Tuning) -> float:
    """Minutes by which the timestamps are ahead of the sun; 0 unless that is significant."""
    check = check_clock(record)
    if check is None or check.jumps:
        return 0.0
    if abs(check.offset) < tuning.clock_significance * check.uncertainty:
        return 0.0
    return round(check.offset, 1)


def set_back(sun: SunPath, minutes: float) -> SunPath:
    """The true solar geometry of intervals whose timestamps are `minutes` ahead of the sun."""
    return dataclasses.replace(sun, start=sun.start - 60 * minutes) if minutes else sun
