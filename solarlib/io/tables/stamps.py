"""Finding a table's time columns and turning them into seconds."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from solarlib.arrays import Floats
from solarlib.core.sun import DAY
from solarlib.core.timegrid import MONTHLY
from solarlib.core.typical_year import TYPICAL_YEAR
from solarlib.errors import SolarlibError
from solarlib.io.tables import dates, names, time_parts
from solarlib.io.tables.layout import CLOCK, COMPACT_DATE, NUMBER, STAMP, ZONE
from solarlib.io.tables.numbers import TEXT, to_numbers
from solarlib.io.tables.table import Column
from solarlib.io.tables.time_parts import Parts

SPREADSHEET_EPOCH = 25_569
"""A spreadsheet's number for 1 January 1970."""


@dataclass
class Stamps:
    """A table's timestamps. `wall` is local clock time in seconds since 1970, or NaN if unreadable.

    `offset` is the UTC offset that the timestamps carry, in seconds, or None if they carry none.
    """

    wall: Floats
    columns: list[Column]
    offset: Floats | float | None = None
    reaches_24: bool = False
    notes: list[str] = field(default_factory=list)


def find_stamps(
    columns: list[Column],
    chosen: Column | None,
    date_format: str | None,
    picked: Parts | None = None,
) -> Stamps:
    """Read the time from one column, from a date and a time of day, or from their parts.

    `chosen` is the column of dates or times, and `picked` holds those of any parts, such as "year".
    """
    picked = dict(picked or {})
    if chosen and _holds_clocks(chosen):
        picked["hour"], chosen = chosen, None
    parts = time_parts.by_heading(columns, picked)
    candidates = [] if picked.keys() & time_parts.OF_THE_DATE else columns
    dated = [column for column in ([chosen] if chosen else candidates) if _holds_dates(column)]
    # A column of one date, such as the day of export, is not the time of the rows.
    dated.sort(key=lambda column: (len(set(column.sample)) < 2, not _states_zone(column)))
    guessed = {} if dated or chosen or parts else time_parts.by_values(columns)
    parts |= guessed
    if dated:
        stamps = _from_dates(dated[0], date_format)
    elif not chosen and (stamps_by_hour := _from_hours_of_the_year(parts)):
        return stamps_by_hour
    elif not chosen and time_parts.make_a_date(parts):
        days, used, notes = time_parts.days(parts)
        stamps = Stamps(days * DAY, used, notes=notes + time_parts.describe(guessed))
    elif not chosen and "month" in parts:
        raise SolarlibError(MONTHLY)
    else:
        named = [chosen] if chosen else [c for c in columns if names.names_time(c.heading)]
        stamps = _from_anything(named or [c for c in columns[:1] if c.is_unnamed], date_format)
    if stamps.offset is None and not _has_clock(stamps.wall):
        _add_clock(stamps, [c for c in columns if c not in stamps.columns], parts, picked)
    return stamps


def _from_hours_of_the_year(parts: Parts) -> Stamps | None:
    """The timestamps from a column of hours that counts beyond the first day, if there is one."""
    column = parts.get("hour_of_year", parts.get("hour"))
    if not column or (time_parts.make_a_date(parts) and parts.keys() & {"hour", "hhmm"}):
        return None
    hours = to_numbers(column.cells)[0]
    known = hours[np.isfinite(hours)]
    counts_on = len(known) > 24 and known.max() > 24 and 0 < np.median(np.diff(known)) <= 1
    if not counts_on or known.max() > 366 * 24 or known.min() < 0:
        return None
    year = TYPICAL_YEAR + (2 if known.max() > 365 * 24 else 0)
    if "year" in parts and len(years := set(parts["year"].sample)) == 1:
        year = int(dates.full_year(to_numbers(pd.Series([*years]))[0])[0])
    wall = pd.Timestamp(year, 1, 1).timestamp() + 60 * np.round(60 * hours)
    note = f"{column.name!r} was read as the hour of the year {year}"
    return Stamps(wall, [column], reaches_24=known.max() in (365 * 24, 366 * 24), notes=[note])


def _has_clock(wall: Floats) -> bool:
    return any(np.any(np.nan_to_num(part) % DAY) for part in (wall[:100], wall))


def _holds_dates(column: Column) -> bool:
    if pd.api.types.is_datetime64_any_dtype(column.cells):
        return True
    return not pd.api.types.is_float_dtype(column.cells) and column.mostly(STAMP)


def _states_zone(column: Column) -> bool:
    return "utc" in names.words(column.heading) or column.mostly(r".*:\d\d ?(Z|[+-]\d\d:?\d\d)")


def _seconds(times: pd.Series) -> Floats:
    return np.round((times - pd.Timestamp(0)).dt.total_seconds().to_numpy(float))


def _from_datetimes(times: pd.Series, column: Column) -> Stamps:
    if times.dt.tz is None:
        return Stamps(_seconds(times), [column])
    wall = _seconds(times.dt.tz_localize(None))
    return Stamps(wall, [column], wall - _seconds(times.dt.tz_convert(None)))


def _from_dates(column: Column, date_format: str | None) -> Stamps:
    if pd.api.types.is_datetime64_any_dtype(column.cells):
        return _from_datetimes(column.cells, column)
    if date_format is None and (stamps := _from_iso(column)):
        return stamps
    text = pc.utf8_trim(pa.array(column.cells.astype(TEXT)), " \t\u00a0\"'")
    date_text, clock_text = _cut(text, column.sample)
    date_codes, date_texts = _distinct(date_text)
    days, note = dates.parse_dates(date_texts, date_format)
    stamps = Stamps(days[date_codes] * DAY, [column], notes=[note] if note else [])
    _add_clock_text(stamps, clock_text)
    return stamps


def _from_iso(column: Column) -> Stamps | None:
    """Parse a column quickly if it is ISO 8601 throughout, with one UTC offset or none."""
    sample = column.sample
    first = re.fullmatch(r"\d{4}-\d\d-\d\d[T ](\d\d:\d\d(?::\d\d)?(Z|[+-]\d\d:\d\d)?)", sample[0])
    if not (first and column.is_text):
        return None
    text, zone = pa.array(column.cells), first[2]
    if zone and not pc.all(pc.ends_with(text, zone)).as_py():
        return None
    try:
        times = pc.cast(text, pa.timestamp("s", "UTC" if zone else None))
    except pa.ArrowInvalid:
        return None
    seconds = np.asarray(times.cast(pa.int64()).to_numpy(zero_copy_only=False), float)
    offset = dates.parse_clock(first[1])[1] if zone else None
    return Stamps(seconds + (offset or 0), [column], offset)


def _cut(text: pa.Array, sample: list[str]) -> tuple[pa.Array, pa.Array]:
    """Split timestamps into date and time of day. Dates of a fixed width are sliced, for speed."""
    for width, date in ((10, r"(\d{4}\D\d\d\D\d\d|\d\d\D\d\d\D\d{4})(\D|$)"), (8, COMPACT_DATE)):
        if any(re.match(date, cell) for cell in sample):
            fits = pc.match_substring_regex(text, rf"^({date}|\D|$)")
            if pc.all(fits).as_py():
                clock = pc.utf8_ltrim(pc.utf8_slice_codeunits(text, width), "Tt _,:-")
                return pc.utf8_slice_codeunits(text, 0, width), clock
    both = pc.extract_regex(text, r"^(?P<date>.*?)(?:[Tt\s_,:-]+(?P<clock>\d{1,2}[:h]\d{2}.*))?$")
    return pc.struct_field(both, "date"), pc.struct_field(both, "clock")


def _distinct(text: pa.Array) -> tuple[np.ndarray[tuple[int], np.dtype[np.intp]], list[str]]:
    codes, texts = pd.factorize(pc.fill_null(text, "").to_pandas())
    return codes, [spelling.strip() for spelling in texts]


def _add_clock_text(stamps: Stamps, text: pa.Array) -> None:
    codes, spellings = _distinct(text)
    seconds, offsets = np.array([dates.parse_clock(spelling) for spelling in spellings]).T
    stamps.wall = stamps.wall + np.round(seconds[codes])
    stamps.reaches_24 = bool((seconds == DAY).any())
    if np.isfinite(offsets).any():
        stamps.offset = offsets[codes]
        stamps.wall[np.isnan(stamps.offset)] = np.nan


def _from_anything(columns: list[Column], date_format: str | None) -> Stamps:
    """Read a time column by the user's format, as a spreadsheet's day number, or as Unix time."""
    for column in columns:
        if date_format:
            aware = "%z" in date_format
            try:
                times = pd.to_datetime(column.cells, format=date_format, errors="coerce", utc=aware)
            except (ValueError, re.error) as error:
                raise SolarlibError(f"`date_format` {date_format!r} is invalid: {error}") from None
            if times.notna().any():
                return _from_datetimes(times, column)
        numbers = to_numbers(column.cells)[0]
        typical = np.nanmedian(numbers) if np.isfinite(numbers).any() else 0
        if 15_000 < typical < 80_000 and np.nanmin(numbers) < np.nanmax(numbers):
            wall = np.round((numbers - SPREADSHEET_EPOCH) * DAY)
            return Stamps(wall, [column], notes=["the times are a spreadsheet's day numbers"])
        for per_second in (1, 1e3):
            if 1e8 < typical / per_second < 5e9:
                note = "the times were read as Unix time"
                return Stamps(np.round(numbers / per_second), [column], 0.0, notes=[note])
    sample = columns[0].sample if columns else []
    if sample and re.fullmatch(r"\d{4}[-/]?(0[1-9]|1[0-2])|\d\d[-/]\d{4}", sample[0]):
        raise SolarlibError(MONTHLY)
    if sample and date_format:
        raise SolarlibError(f"the time {sample[0]!r} does not fit `date_format` {date_format!r}")
    if sample and not NUMBER.fullmatch(sample[0]):
        raise SolarlibError(f"cannot read the time {sample[0]!r}; describe it with `date_format`")
    raise SolarlibError(
        'no column holds dates; name one with `column="time=NAME"`, or name the parts of the time '
        'with `column="year=NAME"` and likewise month, day, doy, hour, minute, hhmm or hour_of_year'
    )


def _add_clock(stamps: Stamps, others: list[Column], parts: Parts, picked: Parts) -> None:
    """Add the time of day from its own column or columns, if the table has any."""
    wanted = [picked[part] for part in ("hour", "hhmm", "minute") if part in picked]
    clocks = [column for column in wanted or others if _holds_clocks(column)]
    clocks.sort(key=lambda column: not names.names_time(column.heading))
    if clocks and len(set(clocks[0].cells.iloc[:100].dropna())) > 1:
        _add_clock_text(stamps, pa.array(clocks[0].cells.fillna("?")))
        stamps.columns.append(clocks[0])
        return
    parts = {part: column for part, column in parts.items() if column in others}
    if not parts:
        parts = time_parts.clock_by_values(stamps.wall, others, stamps.columns[-1])
        stamps.notes += time_parts.describe(parts)
    seconds, used = time_parts.seconds_of_day(parts, stamps.wall)
    if used:
        stamps.wall = stamps.wall + seconds
        stamps.reaches_24 = bool((seconds == DAY).any())
        stamps.columns += used


def _holds_clocks(column: Column) -> bool:
    return column.is_text and column.mostly(rf"{CLOCK}{ZONE}|\d{{4}} ?UTC")
