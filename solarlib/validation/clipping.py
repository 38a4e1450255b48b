"""Selecting the measured hours that can serve as a reference for PV yield and clipping."""

import pandas as pd

from solarlib.core.record import IRRADIANCE, Record, require_record
from solarlib.core.sun import HOUR
from solarlib.errors import UnsuitableRecordError
from solarlib.old_paths import moved_from
from solarlib.quality import check_quality, clean
from solarlib.validation.holdout import within
from solarlib.validation.plant import beam_from_diffuse

CLOSURE_SHARE, CLOSURE_FLOOR = 0.08, 5.0
"""An hour passes the closure test within this fraction of its GHI, plus this many W/m2."""


def _closes_by_the_hour(record: Record) -> pd.Series:
    """For each interval, whether its hour's means satisfy GHI = DHI + DNI cos(zenith)."""
    light = record.data
    excess = light["dhi"] + light["dni"] * record.sun.cos_zenith - light["ghi"]
    hours = record.replace(light[["ghi"]].assign(excess=excess)).average("1h")
    closes = hours.data["excess"].abs() <= CLOSURE_SHARE * hours.ghi + CLOSURE_FLOOR
    return closes.reindex(record.index, method="ffill")


def clean_with_hourly_closure(record: Record) -> Record:
    """Clean a record as `clean` does, but apply the closure test to hourly means.

    The three instruments respond to a passing cloud at different speeds, so single minutes fail the
    test just when the irradiance changes most. Dropping them would make the reference too smooth.
    """
    if not (record.has("dni") and record.has("dhi")) or HOUR % record.sun.step:
        return clean(record)
    report = check_quality(record)
    cleaned, failed = report.cleaned, report.flags["dni", "closure"]
    as_measured = record.data.clip(lower=0)

    def restored(where: pd.Series) -> Record:
        beam = {name: cleaned.data[name].mask(where, as_measured[name]) for name in ("dni", "dhi")}
        return cleaned.replace(cleaned.data.assign(**beam))

    return restored(failed & _closes_by_the_hour(restored(failed)))


def complete_hours(record: Record) -> Record:
    """Select the measured hours that can serve as a reference for the yield of a PV plant.

    The record is cleaned, and an hour is kept only if its GHI has no gap. If the station measures
    DNI or DHI, these must be complete too. If it measures both, the hourly means must satisfy the
    closure equation, GHI = DHI + DNI cos(zenith), within 8 %. This removes the hours in which the
    station's sun tracker was misaligned. Finally, DHI is recomputed from that equation in every
    interval.

    Parameters
    ----------
    record : Record
        Measurements at a time step that divides one hour. Do not clean them first, because
        `solarlib.clean` drops single minutes that fail the closure test, and those are mostly the
        minutes with the largest ramps.

    Returns
    -------
    Record
        The same time grid, with NaN in the rejected hours. It has the columns `ghi`, `dni` and
        `dhi` if DNI or DHI was measured, and otherwise only `ghi`. [W/m2]

    Examples
    --------
    >>> import solarlib
    >>> list(complete_hours(solarlib.read("graz").between("2017-07", "2017-07")).data)
    ['ghi', 'dni', 'dhi']
    """
    require_record(record)
    record = clean_with_hourly_closure(record)
    light = record.data.filter([name for name in IRRADIANCE if name == "ghi" or record.has(name)])
    light[record.sun.sunlit == 0] = 0.0
    usable = light.notna().all(axis=1)
    if "dni" in light and "dhi" in light:
        usable &= _closes_by_the_hour(record.replace(light))
    elif "dhi" in light:
        light["dni"] = beam_from_diffuse(record.replace(light))
    if "dni" in light:
        light["dhi"] = (light["ghi"] - light["dni"] * record.sun.cos_zenith).clip(lower=0)

    hours = record.replace(light[["ghi"]].where(usable, axis=0)).average("1h", min_coverage=1)
    kept = within(record.replace(light), hours)
    if not (kept.ghi > 0).any():
        raise UnsuitableRecordError(
            "too little data: no hour of daylight is complete, with components that add up to GHI"
        )
    return kept


__getattr__ = moved_from(__name__)
