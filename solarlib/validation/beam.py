"""Scores of direct normal irradiance (DNI), and of the PV yield that depends on it."""

import numpy as np

from solarlib.arrays import Floats, Mask, without_nan
from solarlib.core.record import Record
from solarlib.core.sun import HOUR
from solarlib.validation.plant import DC_AC_RATIO, MOUNTS, pv_power
from solarlib.validation.variability import SUNSHINE

NO_BEAM = 20.0
"""DNI below this value, in W/m2, is sensor noise. All such values are treated as equal."""


def counted_dni(record: Record, counted: Mask) -> Floats:
    """DNI in each interval; NaN where the interval is not scored or GHI is missing."""
    return np.where(counted & ~np.isnan(record.values()), record.values("dni"), np.nan)


def beam_sample(record: Record, counted: Mask) -> Floats:
    """The DNI values whose distribution is scored."""
    return np.maximum(without_nan(counted_dni(record, counted)), NO_BEAM)


def beam_ramps(record: Record, counted: Mask) -> Floats:
    """The absolute changes in DNI between consecutive intervals of the same day."""
    changes = np.abs(np.diff(counted_dni(record, counted)))[np.diff(record.sun.day) == 0]
    return without_nan(changes)


def beam_statistics(record: Record, counted: Mask) -> dict[str, float]:
    """The statistics of one record, which form one column of `Scorecard.beam`."""
    sun, dni = record.sun, counted_dni(record, counted)
    known = ~np.isnan(dni)
    # Daily sums are means multiplied by the day's length, so that a gap does not count as zero.
    hours_a_day = counted.sum() * sun.step / HOUR / np.count_nonzero(sun.per_day(counted))
    found = {"daily_dni_kwh_m2": dni[known].mean() * hours_a_day / 1000}
    if sun.step > HOUR:
        return found

    found["sunshine"] = np.mean(dni[known] > SUNSHINE)
    if len(ramps := beam_ramps(record, counted)):
        found["dni_ramp_99"] = np.percentile(ramps, 99)
    # DHI is computed from GHI and DNI, because one of the two records may lack it.
    power = pv_power(record.replace(record.data[["ghi", "dni"]]))[known]
    delivered = power.clip(upper=1 / DC_AC_RATIO)
    for mount in MOUNTS:
        found[f"yield_{mount}"] = delivered[mount].mean() * hours_a_day
    for mount in MOUNTS:
        found[f"clipping_{mount}"] = (power[mount] - delivered[mount]).mean() * hours_a_day
    return found
