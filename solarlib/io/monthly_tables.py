"""Turning each layout of monthly means into a table with one row for each month."""

import csv
import json
import re
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from solarlib.errors import SolarlibError
from solarlib.io.conventions import Conventions, stated_in
from solarlib.io.providers.pvlib_readers import cams_table
from solarlib.io.tables import names
from solarlib.io.tables.dates import MONTHS
from solarlib.io.tables.layout import trimmed

FOR_FINER_DATA = "use from_daily (`daily`) for daily data, and downscale for finer data"
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?=\d\d$|\D|$)")


@dataclass
class MonthlyTable:
    """Numbers under their headings, indexed by year (0 if none is given) and month.

    `remarks` is the text around the table, which may give the site and explain the headings.
    """

    values: pd.DataFrame
    remarks: str = ""
    stated: Conventions = field(default_factory=Conventions)


def monthly_table(text: str) -> MonthlyTable:
    """The table in a file's text, whichever layout it has."""
    try:
        if text.lstrip().startswith("{"):
            return _json(json.loads(text))
        if re.search(r"(?m)^\W*# Title: CAMS", text):
            return _cams(text)
    except SolarlibError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise SolarlibError(
            f"it is not a complete monthly file of NASA POWER, PVGIS or CAMS ({error!r})"
        ) from None
    return _text(text)


def _table(cells: dict[tuple[int, int], dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame.from_dict(cells, orient="index")
    return table.apply(pd.to_numeric, errors="coerce").dropna(axis=1, how="all")


def _json(content: dict[str, Any]) -> MonthlyTable:
    if "outputs" in content:
        place = content["inputs"]["location"]
        rows = content["outputs"]["monthly"]
        cells = {(row.pop("year"), row.pop("month")): row for row in rows}
        stated = Conventions(place["latitude"], place["longitude"], place.get("elevation"))
        return MonthlyTable(_table(cells), stated=stated)
    cells, remarks = {}, ""
    for name, series in content["properties"]["parameter"].items():
        remarks += f"{name} ({content['parameters'][name]['units']})\n"
        for key, value in series.items():
            if month := _month_in(key):
                cells.setdefault((_year_in(key), month), {})[name] = value
    if not cells:
        raise SolarlibError(f"it has no monthly values; {FOR_FINER_DATA}")
    longitude, latitude, *altitude = content["geometry"]["coordinates"]
    return MonthlyTable(_table(cells), remarks, Conventions(latitude, longitude, *altitude))


def _cams(text: str) -> MonthlyTable:
    frame, meta = cams_table(text)
    if meta["time_step"] != "1M":
        raise SolarlibError(f"it is not monthly; {FOR_FINER_DATA}")
    cells = {(time.year, time.month): {"GHI (W/m2)": ghi} for time, ghi in frame["ghi"].items()}
    stated = Conventions(meta["latitude"], meta["longitude"], meta["altitude"])
    return MonthlyTable(_table(cells), stated=stated)


def _month_in(cell: str) -> int | None:
    """The month that a name or a date such as 2020-03 gives. A bare number could be anything."""
    text = cell.strip().lower()
    for number, beginnings in enumerate(MONTHS, 1):
        if re.fullmatch(rf"(\d{{4}}\W)?({beginnings})[^\W\d]{{0,7}}\.?(\W\d{{2,4}})?", text):
            return number
    dated = re.fullmatch(
        r"(?:19|20)\d\d(?:[-/](\d\d?)(?:[-/]\d\d?(?:[ t].*)?)?|(\d\d))|(\d\d?)/(?:19|20)\d\d", text
    )
    month = int(dated[1] or dated[2] or dated[3]) if dated else 0
    return month if 1 <= month <= 12 else None


def _year_in(cell: str) -> int:
    found = _YEAR.search(cell)
    return int(found[0]) if found else 0


def _as_number(cell: str) -> float:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else float("nan")


def _rows(lines: list[str]) -> list[list[str]]:
    """Each line's cells, split at the delimiter that the numeric lines use."""
    # A line that names every month decides alone, since remarks may outnumber the rows below it.
    months = [line for line in lines if len({None, *map(_month_in, re.split(r"\W+", line))}) > 12]
    numeric = months or [line for line in lines if re.search(r"\d\W*$", line)] or lines
    # A column of numbers with decimal commas has no delimiter at all.
    lone = all(_NUMBER.fullmatch(line.strip()) for line in numeric)
    counted = [line.split(",")[0].strip() for line in numeric[:2]] == ["1", "2"]
    marks = ";\t" if lone and not counted else ";\t,"
    mark = next((m for m in marks if sum(m in line for line in numeric) > len(numeric) / 2), None)
    if mark is None:
        return [
            [line.strip()] if lone else re.findall(r"\S+(?: [(\[].*?[)\]])?", line)
            for line in lines
        ]
    # PVGIS lines its columns up with runs of tabs.
    if any(line.startswith("year\t\t") for line in lines):
        lines = [re.sub(r"\t+", "\t", line) for line in lines]
    rows = (next(csv.reader([line], delimiter=mark)) for line in lines)
    return [trimmed([cell.strip() for cell in row]) for row in rows]


def _text(text: str) -> MonthlyTable:
    lines = [line for line in text.split("\n") if line.strip(",;\t ")]
    rows = _rows(lines)
    cells, used = _months_across(rows) or _months_down(rows)
    remarks = "\n".join(line for number, line in enumerate(lines) if number not in used)
    power = re.search(r"= (-?[\d.]+) meters", remarks)
    altitude = Conventions(altitude=float(power[1]) if power else None)
    return MonthlyTable(_table(cells), remarks, altitude | stated_in(remarks))


Cells = tuple[dict[tuple[int, int], dict[str, Any]], set[int]]
"""The values of each year and month, and the numbers of the rows that held them."""


def _months_across(rows: list[list[str]]) -> Cells | None:
    """Read a column for each month and a row for each quantity and year, as NASA POWER has."""
    if len(rows) == 1 and len(rows[0]) == 12:
        return {(0, month): {"": _as_number(c)} for month, c in enumerate(rows[0], 1)}, {0}
    top = next(
        (i for i, row in enumerate(rows) if len({*map(_month_in, row)} - {None}) == 12), None
    )
    if top is None:
        return None
    headings = rows[top]
    months = {i: month for i, cell in enumerate(headings) if (month := _month_in(cell))}
    cells: dict[tuple[int, int], dict[str, Any]] = {}
    used = {top}
    for number, row in enumerate(rows[top + 1 :], top + 1):
        if len(row) <= max(months):
            continue
        labels = row[: min(months)]
        name = " ".join(label for label in labels if not _NUMBER.fullmatch(label))
        year = next((int(label) for label in labels if _YEAR.fullmatch(label)), 0)
        for position, month in months.items():
            values = cells.setdefault((year or _year_in(headings[position]), month), {})
            if name in values:
                raise SolarlibError(f"{name or 'GHI'} has several rows; keep only one site")
            values[name] = _as_number(row[position])
        used.add(number)
    return (cells, used) if cells else None


def _months_down(rows: list[list[str]]) -> Cells:
    """Read rows that are labelled with a month's name, date or number, or twelve bare rows."""

    def is_data(row: list[str]) -> bool:
        return bool(row) and bool(_NUMBER.fullmatch(row[0]) or _month_in(row[0]))

    used = [number for number, row in enumerate(rows) if is_data(row)]
    if len(used) < 12:
        raise SolarlibError(f"it has {len(used)} rows that begin with a month or a number, not 12")
    width = max(len(rows[number]) for number in used)
    table = pd.DataFrame([rows[number] + [""] * (width - len(rows[number])) for number in used])
    above = rows[used[0] - 1] if used[0] else []
    headings = above if len(above) == width else [""] * width

    months, years, time_columns = None, [0] * len(used), []
    for position, column in table.items():
        part, numbers = names.time_part(headings[position]), column.map(_as_number)
        named = column.map(_month_in)
        counting = numbers.tolist() == [*range(1, 13)] * (len(used) // 12) and width > 1
        if months is None and named.notna().all():
            months, years = named, column.map(_year_in) if not any(years) else years
        elif months is None and (part == "month" or counting) and numbers.isin(range(1, 13)).all():
            months = numbers
        elif column.str.fullmatch(_YEAR).all():
            years = numbers
        else:
            continue
        time_columns.append(position)
    if months is None and len(used) != 12:
        raise SolarlibError(f"it has {len(used)} rows and no column of months")
    keys = list(
        zip(map(int, years), map(int, range(1, 13) if months is None else months), strict=True)
    )
    if len(set(keys)) < len(keys):
        raise SolarlibError(f"it has several rows a month; {FOR_FINER_DATA}")
    values = table.drop(columns=time_columns).map(_as_number)
    values.columns = [headings[i] or f"column {i + 1}" for i in values.columns]
    values = values.loc[:, ~values.columns.duplicated()]
    return dict(zip(keys, values.to_dict("records"), strict=True)), set(used)
