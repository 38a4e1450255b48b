"""The weather file of EnergyPlus."""

import calendar
import re
from pathlib import Path

import pandas as pd

from solarlib.core.record import Record
from solarlib.core.sun import HOUR
from solarlib.io.epw_format import FIELDS, MINUTE_ZERO, block_in
from solarlib.io.writers import header_text, local_year
from solarlib.io.writers.header_text import as_cell
from solarlib.io.writers.rows import date_cells, write_rows

UNKNOWN_SOURCES = "?9" * 22
"""A letter for the source and a digit for the uncertainty of each of 22 fields."""


def write(record: Record, path: Path) -> None:
    """EPW counts hours from 1 and labels an interval's end. The record must be of whole days."""
    sun, table = record.sun, record.data
    above = {"ghi_extra": sun.extra, "dni_extra": sun.normal * sun.sunlit}
    table = table.assign(**{name: above[name] for name in above if not record.has(name)})
    data = local_year.local_table(record.replace(table[[name for name in FIELDS if name in table]]))

    def rows(part: pd.DataFrame) -> pd.DataFrame:
        cells = date_cells(part.index).assign(flags=UNKNOWN_SOURCES)
        cells["hour"] += 1
        cells["minute"] += 0 if says_minute_zero(record) else int(sun.step) // 60
        part = part.reindex(columns=list(FIELDS))
        for name, field in FIELDS.items():
            values = (part[name] / field.unit).round(field.decimals).fillna(field.missing)
            cells[name] = values if field.decimals else values.astype("int64")
        # The codes are nine digits, of which the first is 0 in a thunderstorm.
        cells["present_weather_codes"] = cells["present_weather_codes"].astype("str").str.zfill(9)
        return cells

    write_rows(path, _header(record, data.index), data, rows)


def says_minute_zero(record: Record) -> bool:
    """Whether the record is an unchanged hourly EPW file whose rows give minute 0."""
    history = record.provenance
    is_copy = history.kind != "synthetic" and record.sun.step == HOUR
    return is_copy and MINUTE_ZERO in history.epw_header


def _header(record: Record, times: pd.DatetimeIndex) -> list[str]:
    """The eight header lines, keeping whatever is still true in the header of the input file."""
    site, history = record.site, record.provenance
    old = tuple(header_text.as_line(line) for line in history.epw_header)

    def carried(block: str, start: int = 0, otherwise: str = "0") -> str:
        return ",".join(block_in(old, block)[start:]) or otherwise

    state, country, source, station = (*block_in(old, "LOCATION")[1:5], "-", "-", "", "-")[:4]
    if history.kind == "synthetic" or not source:
        source = header_text.source_of(record)
    zone = float(local_year.offset_of(record))
    leap = "Yes" if ((times.month == 2) & (times.day == 29)).any() else "No"
    remarks = [carried("COMMENTS 1", otherwise=""), header_text.history_of(record)]
    credits = [carried("COMMENTS 2", otherwise="").removeprefix("-")]
    if (credit := as_cell(history.credit)) != "-" and as_cell(credits[0]) not in ("-", credit):
        credits.append(credit)
    elif not credits[0]:
        credits = [credit]
    return [
        f"LOCATION,{as_cell(site.name)},{state},{country},{source},{station},"
        f"{site.latitude},{site.longitude},{zone},{site.altitude}",
        f"DESIGN CONDITIONS,{carried('DESIGN CONDITIONS')}",
        f"TYPICAL/EXTREME PERIODS,{carried('TYPICAL/EXTREME PERIODS')}",
        f"GROUND TEMPERATURES,{carried('GROUND TEMPERATURES')}",
        f"HOLIDAYS/DAYLIGHT SAVINGS,{leap},{carried('HOLIDAYS/DAYLIGHT SAVING', 1, '0,0,0')}",
        f"COMMENTS 1,{' | '.join(filter(None, remarks))}",
        f"COMMENTS 2,{' | '.join(credits)}",
        f"DATA PERIODS,1,{HOUR // int(record.sun.step)},Data,{_period(times, old)}",
    ]


def _period(times: pd.DatetimeIndex, old: tuple[str, ...]) -> str:
    """The first weekday, the first date and the last date."""
    first, last = times[0], times[-1]
    weekday = calendar.day_name[first.weekday()]
    # A typical year has no calendar of its own, so it keeps the weekday that it was given.
    stated = ",".join(block_in(old, "DATA PERIODS")[3:5])
    if same_start := re.match(rf" *(\w+day) *, *0?{first.month}/ *0?{first.day}\b", stated):
        weekday = same_start[1]
    pattern = "{0.month}/{0.day}" if first.year == last.year else "{0.month}/{0.day}/{0.year}"
    return f"{weekday},{pattern.format(first)},{pattern.format(last)}"
