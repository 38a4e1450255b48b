"""Aligning a record with its site's standard time and calendar year, for simulation programs.

The result is still a record in UTC; its provenance holds the zone in which it is to be written.
"""

import dataclasses
import datetime as dt
import math

import numpy as np
import pandas as pd

from solarlib.arrays import Ints, Mask, divide
from solarlib.core import local_time, weather
from solarlib.core.provenance import EASTMOST_ZONE, WESTMOST_ZONE
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.sun import DAY, HOUR
from solarlib.core.timegrid import regular_index
from solarlib.errors import SolarlibError
from solarlib.io.zones import FRACTIONAL_ZONES, parse_zone

Zone = str | float | dt.tzinfo

MINUTE = 60
ONE_DAY = pd.Timedelta(days=1)
NEAR_THE_CLOCK = 30
"""Seconds. Intervals that start this near to a round local time are moved onto it."""


def show_zone(offset: float) -> str:
    """Hours east of UTC as "UTC+05:30"."""
    return str(dt.timezone(dt.timedelta(hours=offset)))


def parse_offset(tz: Zone, year: int) -> float:
    """The standard time of a zone that the user names, in hours east of UTC."""
    offset = local_time.standard_offset(parse_zone(tz), year)
    if not WESTMOST_ZONE <= offset <= EASTMOST_ZONE or offset % 0.25:
        raise SolarlibError(
            f"a zone must be a quarter-hour from -12:00 to +14:00, not {show_zone(offset)}"
        )
    return offset


def offset_of(record: Record) -> float:
    """The record's standard zone: the stated one, or else the nearest to solar time."""
    stated = record.provenance.utc_offset
    return local_time.nearest_offset(record.site) if stated is None else stated


def local_starts(record: Record) -> pd.DatetimeIndex:
    """The start of each interval, as the site's standard clock reads."""
    return record.index.tz_localize(None) + pd.Timedelta(hours=offset_of(record))


def off_the_clock(record: Record, offset: float) -> float:
    """Seconds from the nearest round local time, such as the hour, to the intervals' starts."""
    step = record.sun.step
    return (record.sun.start + offset * HOUR + step / 2) % step - step / 2


def in_zone(record: Record, tz: Zone | None, on_the_clock: bool) -> Record:
    """The record with the zone of its weather file chosen, and a note of it."""
    offset, why = offset_of(record), "from the input's time zone, without any daylight saving"
    if tz is not None:
        offset, why = parse_offset(tz, record.index[-1].year), "as asked"
    elif record.provenance.utc_offset is None:
        why = "the nearest to solar time, since no output time zone was given"
        if on_the_clock and abs(off_the_clock(record, offset)) > NEAR_THE_CLOCK:
            # Hours that begin at half past, as India's do in UTC, suggest a fractional zone.
            distances = {
                zone: local_time.from_solar_time(zone, record.site)
                for zone in FRACTIONAL_ZONES
                if abs(off_the_clock(record, zone)) <= NEAR_THE_CLOCK and abs(zone - offset) < 1
            }
            offset = min(distances, key=distances.__getitem__, default=offset)
    history = record.provenance.noting(f"the file's standard time is {show_zone(offset)}, {why}")
    return record.replace(provenance=dataclasses.replace(history, utc_offset=offset))


def on_the_clock(record: Record) -> Record:
    """Make the intervals start at round local times, splitting them into minutes if necessary."""
    late = off_the_clock(record, offset_of(record))
    if abs(late) > NEAR_THE_CLOCK:
        note = (
            f"the intervals start {abs(late) / MINUTE:.0f} min from round local times, so their "
            "energy was shared among aligned intervals, which smooths the data slightly"
        )
        record = _as_minutes(record.replace(provenance=record.provenance.noting(note)))
        late = off_the_clock(record, offset_of(record))
    if not late:
        return record
    return record.replace(record.data.shift(freq=pd.Timedelta(seconds=-late)))


def _as_minutes(record: Record) -> Record:
    """Smooth 1-minute data that keep each interval's mean, and are 0 while the sun is down."""
    parts = int(record.sun.step) // MINUTE
    sun = dataclasses.replace(record.sun, step=MINUTE, count=len(record) * parts)
    irradiance = {}
    for name in (name for name in IRRADIANCE if name in record.data):
        means = record.values(name)
        shape = (weather.smooth(means, parts, low=0) * sun.sunlit).reshape(-1, parts)
        shares = divide(shape, shape.mean(axis=1, keepdims=True), 1.0)
        irradiance[name] = (shares * means[:, None]).ravel()
    columns = irradiance | weather.carry(record.data, irradiance)
    table = pd.DataFrame(columns, regular_index(sun.start, MINUTE, sun.count), copy=False)
    return Record(table, record.site, "1min", record.provenance)


def on_the_calendar(record: Record) -> Record:
    """Make whole years run from 1 January to 31 December, and shorter records from midnight."""
    record = _with_whole_ends(record)
    begins, length = local_starts(record)[0], record.step * len(record)
    count = round(length / ONE_DAY / 365.25)
    # The year whose February the record has, so that a leap day keeps its place.
    next_day = begins + ONE_DAY
    year = next_day.year if next_day.month <= 2 else next_day.year + 1
    first, stop = pd.Timestamp(year, 1, 1), pd.Timestamp(year + count, 1, 1)
    whole_years = count > 0 and abs(length - (stop - first)) <= ONE_DAY
    if not whole_years or (count > 1 and abs(begins - first) > 2 * ONE_DAY):
        return _to_midnight(record)
    is_a_day_late = begins - first == ONE_DAY and length == stop - first
    if is_a_day_late and record.provenance.kind == "synthetic":
        # Generated years keep the dates of their longitude, which the date line may overrule.
        record = record.replace(record.data.shift(freq=-ONE_DAY))
    return _with_leap_days_in_place(_wrapped(record, first, stop))


def _row_at(record: Record, time: pd.Timestamp) -> int:
    """The first row whose middle is not before this local time, counting on beyond the ends."""
    begins = record.index[0].tz_localize(None) + pd.Timedelta(hours=offset_of(record))
    return math.ceil((time - begins) / record.step - 0.5)


def _wrapped(record: Record, first: pd.Timestamp, stop: pd.Timestamp) -> Record:
    """Cut the record to `first` and `stop`, moving any surplus at one end to a gap at the other."""
    wanted = np.arange(_row_at(record, first), _row_at(record, stop))
    size = len(wanted)
    if (wanted[0], size) == (0, len(record)):
        return record
    rows = np.select([wanted < 0, wanted >= len(record)], [wanted + size, wanted - size], wanted)
    inside = (rows >= 0) & (rows < len(record))
    counts = {
        "wrapped round from the other end": np.sum(inside & (rows != wanted)),
        "added as missing": np.sum(~inside),
        "left out": len(record) - np.sum(inside),
    }
    hours = record.sun.step / HOUR
    changes = [f"{round(n * hours, 2):g} h {how}" for how, n in counts.items() if n]
    note = f"the file runs from 1 January to 31 December, with {' and '.join(changes)}"
    return _take(record, rows, wanted[0], note)


def _take(record: Record, rows: Ints, first: int, note: str) -> Record:
    """Place these rows in order from the time of row `first`. An absent row becomes missing."""
    step = record.sun.step
    index = regular_index(record.sun.start + first * step, step, len(rows))
    table = record.data.reset_index(drop=True).reindex(rows).set_axis(index)
    return record.replace(table, record.provenance.noting(note))


def _has_dark_ends(record: Record) -> bool:
    return len(record) * record.sun.step >= 20 * HOUR and not record.sun.sunlit[[0, -1]].any()


def _with_whole_ends(record: Record) -> Record:
    """Fill the incomplete first and last rows that result from averaging unaligned days."""
    one_row_over = (len(record) - 1) * record.sun.step % DAY == 0
    table = record.data
    if not (one_row_over and _has_dark_ends(record) and table.iloc[[0, -1]].isna().any(axis=None)):
        return record
    table = table.copy()
    table.iloc[0], table.iloc[-1] = table.iloc[:2].bfill().iloc[0], table.iloc[-2:].ffill().iloc[-1]
    note = "the incomplete first and last intervals took their neighbours' values"
    return record.replace(table, record.provenance.noting(note))


def _to_midnight(record: Record) -> Record:
    """Reach midnight by cutting or repeating up to an hour of night at each end.

    Providers that sample on the hour, and loggers in summer time, give days that nearly fit.
    """

    def row_near(time: pd.Timestamp) -> int:
        near = abs(time - time.round("D")) <= pd.Timedelta(hours=1)
        return _row_at(record, time.round("D") if near else time)

    begins = local_starts(record)[0]
    first, stop = row_near(begins), row_near(begins + record.step * len(record))
    if (first, stop) == (0, len(record)) or not _has_dark_ends(record):
        return record
    note = "up to an hour of night was cut or repeated to reach midnight"
    return _take(record, np.arange(first, stop).clip(0, len(record) - 1), first, note)


def _with_leap_days_in_place(record: Record) -> Record:
    """Move the gap to the local 29 February if the input left out that day in another zone."""
    per_day = DAY // int(record.sun.step)
    for start in np.flatnonzero(_on_leap_day(record))[::per_day]:
        around = np.arange(start - per_day, start + 2 * per_day)
        empty = record.data.iloc[around].isna().all(axis=1).to_numpy()
        gap = around[empty]
        if len(gap) == per_day == np.ptp(gap) + 1 and gap[0] != start:
            rows = np.arange(len(record))
            rows[around] = np.insert(around[~empty], per_day, gap)
            record = _take(record, rows, 0, "the missing day was moved onto 29 February")
    return record


def _on_leap_day(record: Record) -> Mask:
    middles = local_starts(record) + record.step / 2
    return (middles.month == 2) & (middles.day == 29)


def on_empty_leap_day(record: Record) -> Mask:
    """The rows of 29 February, if the record passes over that day with no GHI in daylight."""
    leap = _on_leap_day(record)
    if leap.any() and not leap[[0, -1]].any():
        missing, sunlit = np.isnan(record.values()[leap]), record.sun.sunlit[leap] > 0
        if missing.any() and missing[sunlit].all():
            return leap
    return np.zeros(len(record), bool)


def local_table(record: Record) -> pd.DataFrame:
    """The rows to write, by their local starts. Simulators run a year without its leap day."""
    table, empty = record.data.set_axis(local_starts(record)), on_empty_leap_day(record)
    return table[~empty] if empty.any() else table
