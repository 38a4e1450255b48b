"""Making a record ready for a simulation program's weather file: SAM CSV or EPW.

Both are in local standard time. Gaps are marked as missing, unless the user asks to fill them.
"""

from pathlib import Path

import pandas as pd
from pvlib import atmosphere

from solarlib.core import gaps
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.screening import counted
from solarlib.core.sun import HOUR
from solarlib.core.timegrid import Step, describe_step, parse_step
from solarlib.errors import SolarlibError
from solarlib.files import PathLike
from solarlib.io.writers import local_year
from solarlib.io.writers.local_year import Zone
from solarlib.old_paths import moved_from

ENDINGS = (".sam.csv", ".epw")
HECTOPASCALS = (300, 1100)
"""A pressure in this range must be in hPa: in Pa it is far below any on the Earth's surface."""
DRIEST = 1  # % relative humidity; completely dry air has no dew point


def is_weather_file(path: PathLike) -> bool:
    """Whether a file's name asks for SAM CSV or EPW."""
    return Path(path).name.lower().endswith(ENDINGS)


def is_epw(path: PathLike) -> bool:
    """Whether a file's name asks for EPW."""
    return str(path).lower().endswith(".epw")


def check_step(step: pd.Timedelta, path: PathLike) -> None:
    """Refuse a step that a weather file cannot have."""
    if step.total_seconds() % 60 or HOUR % step.total_seconds():
        raise SolarlibError(
            f"{'an EPW' if is_epw(path) else 'a SAM'} file needs a step of whole minutes that "
            f"divides an hour, not {describe_step(step)}; choose one with `step`"
        )


def as_weather_file(
    record: Record,
    path: PathLike,
    step: Step | None = None,
    tz: Zone | None = None,
    fill_gaps: Step | None = None,
) -> Record:
    """The record that the file will hold, with a note of each change."""
    step = record.step if step is None else parse_step(step)
    check_step(step, path)
    if step < record.step or step % record.step:
        record.average(step)  # refuses, with the reason
    if record.sun.step % 60:
        record = record.average(step if pd.Timedelta("1min") % record.step else "1min")
    record = local_year.in_zone(_in_the_formats_range(record), tz, is_epw(path))
    if is_epw(path):
        record = local_year.on_the_clock(record)
    # This precedes averaging, or each end of the year would get only part of an interval.
    record = local_year.on_the_calendar(record)
    if is_epw(path):
        record = _whole_days(record)
    if fill_gaps is not None:
        record = gaps.fill_gaps(record, fill_gaps)
    record = record.average(step, utc_offset=local_year.offset_of(record))
    if local_year.on_empty_leap_day(record).any():
        note = "29 February has no irradiance and was left out"
        record = record.replace(provenance=record.provenance.noting(note))
    return _with_both_humidities(record) if is_epw(path) else record


def _in_the_formats_range(record: Record) -> Record:
    table, notes = record.data, []
    if record.has("pressure") and HECTOPASCALS[0] < table["pressure"].median() < HECTOPASCALS[1]:
        table["pressure"] = table["pressure"] * 100
        notes.append("the pressure is too low to be in Pa, so it was taken to be in hPa")
    components = [name for name in IRRADIANCE if name in table]
    if negative := int((table[components] < 0).any(axis=1).sum()):
        table[components] = table[components].clip(lower=0)
        notes.append(f"negative irradiance was written as 0 in {counted(negative, 'interval')}")
    return record.replace(table, record.provenance.noting(*notes)) if notes else record


def _with_both_humidities(record: Record) -> Record:
    """EnergyPlus uses the dew point and the relative humidity, and derives neither."""
    table = record.data
    if not record.has("temp_air") or record.has("temp_dew") == record.has("relative_humidity"):
        return record
    if record.has("temp_dew"):
        note = "relative_humidity was computed from temp_air and temp_dew"
        humidity = atmosphere.rh_from_tdew(table["temp_air"], table["temp_dew"])
        table["relative_humidity"] = humidity.clip(upper=100)
    else:
        note = "temp_dew was computed from temp_air and relative_humidity"
        humidity = table["relative_humidity"].clip(DRIEST, 100)
        table["temp_dew"] = atmosphere.tdew_from_rh(table["temp_air"], humidity)
    return record.replace(table, record.provenance.noting(note))


def _whole_days(record: Record) -> Record:
    """The record with missing rows from midnight before it and to midnight after it."""
    first, last = local_year.local_starts(record)[[0, -1]]
    before = first - first.normalize()
    after = last.normalize() + pd.Timedelta(days=1) - last - record.step
    if not before and not after:
        return record
    index = pd.date_range(record.index[0] - before, record.index[-1] + after, freq=record.step)
    note = f"added {counted(len(index) - len(record), 'missing interval')} to make whole days"
    return record.replace(record.data.reindex(index), record.provenance.noting(note))


__getattr__ = moved_from(__name__)
