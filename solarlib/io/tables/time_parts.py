"""Building timestamps from separate columns for the year, month, day and time of day."""

import re

import numpy as np

from solarlib.arrays import Floats
from solarlib.core.sun import DAY, HOUR
from solarlib.core.typical_year import TYPICAL_YEAR
from solarlib.io.tables import dates, names
from solarlib.io.tables.layout import NUMBER
from solarlib.io.tables.numbers import to_numbers
from solarlib.io.tables.table import Column

Parts = dict[str, Column]
OF_THE_DATE = ("year", "month", "day", "day_of_year")
OF_THE_CLOCK = ("hour", "hhmm", "minute", "second", "hour_of_year")

_CLOCKS = ((), ("hour",), ("hour", "minute"), ("hour", "minute", "second"))
_DATES = (("day_of_year",), ("month", "day"), ("day_of_year", "month", "day"))
_TRIAL_ROWS = 3000
_LEAST_REGULAR = 0.7
"""Unnamed columns are taken as the time only if this fraction of the rows are one step apart."""


def by_heading(columns: list[Column], picked: Parts) -> Parts:
    """The column for each part of the time: those `picked`, and the rest as the headings say."""
    parts: Parts = {}
    for column in columns:
        part = names.time_part(column.name)
        if names.words(column.name) == "date" and column.mostly(r"\d\d?"):
            part = "day"
        if part == "month" and {"month", "hour"} <= parts.keys():
            part = "minute"  # the second "mm"
        if part and column not in picked.values() and (part == "month" or column.mostly(NUMBER)):
            parts.setdefault(part, column)
    if "day" in parts and not {"month", "day_of_year"} & (parts | picked).keys():
        parts["day_of_year"] = parts.pop("day")
    if "day_of_year" in picked:
        parts.pop("month", None)
    if picked.keys() & {"hour", "hhmm"}:
        parts = {part: column for part, column in parts.items() if part not in ("hour", "hhmm")}
    parts |= picked
    if "day" in picked and "month" not in parts:
        parts["day_of_year"] = parts.pop("day")
    return parts


def make_a_date(parts: Parts) -> bool:
    """Whether these parts are enough for a date. A lone day must count beyond one month."""
    day = parts.get("day_of_year")
    by_day = day is not None and ("year" in parts or bool((_numbers(day, "day") > 31).any()))
    return by_day or {"month", "day"} <= parts.keys()


def days(parts: Parts) -> tuple[Floats, list[Column], list[str]]:
    """Days since 1970, the columns that they came from, and notes."""
    by_month = {"month", "day"} <= parts.keys()
    wanted = ("year", "month", "day") if by_month else ("year", "day_of_year")
    used = {part: _numbers(parts[part], part) for part in wanted if part in parts}
    notes = []
    if "year" not in used:
        is_leap = (used["month"] == 2) & (used["day"] == 29) if by_month else used[wanted[1]] > 365
        used["year"] = np.full(len(is_leap), TYPICAL_YEAR + (2.0 if is_leap.any() else 0.0))
        notes.append(f"the rows have no year and were placed in {used['year'][0]:.0f}")
    year = dates.full_year(used["year"])
    if by_month:
        found = dates.days_since_1970(year, used["month"], used["day"])
    else:
        ones, day = np.ones(len(year)), used["day_of_year"]
        found = dates.days_since_1970(year, ones, ones) + day - 1
        found[(day < 0) | (day >= 368)] = np.nan
    return found, [parts[part] for part in wanted if part in parts], notes


def _numbers(column: Column, part: str) -> Floats:
    if part == "month" and not column.mostly(NUMBER):
        months = {name: dates.month_number(name) for name in column.cells.dropna().unique()}
        return np.asarray(column.cells.map(months), float)
    return to_numbers(column.cells)[0]


def seconds_of_day(parts: Parts, midnights: Floats) -> tuple[Floats, list[Column]]:
    """Seconds since midnight (NaN for no time of day), and the columns that they came from."""
    first = next((part for part in ("hour", "hhmm", "minute") if part in parts), None)
    # In a table of days, "Min" is a temperature.
    if first is None or (first != "hour" and not (np.diff(midnights) == 0).any()):
        return np.zeros(len(midnights)), []
    used, numbers = [parts[first]], to_numbers(parts[first].cells)[0]
    known = numbers[np.isfinite(numbers)]
    is_hhmm = re.fullmatch("hhmm|hrmn", names.words(used[0].name))
    if first != "minute" and not is_hhmm and (known > 24).sum() <= 0.1 * len(known):
        seconds = numbers * HOUR
        for part, length in (("minute", 60), ("second", 1)):
            if part not in parts:
                break
            seconds = seconds + to_numbers(parts[part].cells)[0] * length
            used.append(parts[part])
    elif first == "minute" or (known % 100 >= 60).sum() > 0.1 * len(known):
        seconds = numbers * 60
    else:
        seconds = np.where(numbers % 100 < 60, numbers // 100 * HOUR + numbers % 100 * 60, np.nan)
    seconds = np.round(seconds)
    return np.where((seconds >= 0) & (seconds <= DAY), seconds, np.nan), used


def by_values(columns: list[Column]) -> Parts:
    """In a table with no headings, find a column of years and the time columns that follow it."""
    years = [c for c in columns[:5] if c.is_unnamed and c.mostly(r"(19|20)\d\d")]
    trials = []
    for year in years:
        following = columns[columns.index(year) :]
        for layout in sorted((("year", *d, *c) for d in _DATES for c in _CLOCKS), key=len):
            if len(layout) < len(following) and all(map(_is_counted, following[: len(layout)])):
                parts = dict(zip(layout, following, strict=False))
                start = _first_rows(parts)
                midnights = days(start)[0] * DAY
                # A year and the numbers 1 to 12 are months.
                if len(layout) > 2 or np.nanmax(_numbers(start["day_of_year"], "")) > 12:
                    trials.append((_regularity(midnights, start), parts))
    return _most_regular(trials)


def clock_by_values(midnights: Floats, columns: list[Column], date: Column) -> Parts:
    """In a table with no headings, find the columns after the date that give regular times."""
    following = [c for c in columns if c.is_unnamed and c.position > date.position]
    trials = []
    for layout in _CLOCKS:
        if len(layout) < len(following) and all(map(_is_counted, following[: len(layout)])):
            parts = dict(zip(layout, following, strict=False))
            trials.append((_regularity(midnights[:_TRIAL_ROWS], _first_rows(parts)), parts))
    return _most_regular(trials)


def describe(parts: Parts) -> list[str]:
    """A note that names the time columns which were recognised only by their values."""
    roles = {"hour": "time of day", "day_of_year": "day of year"}
    found = ", ".join(f"{roles.get(part, part)} in {c.name}" for part, c in parts.items())
    return [f"the table has no headings, so its values were used to find {found}"] if parts else []


def _is_counted(column: Column) -> bool:
    return column.mostly(r"\d{1,4}(\.\d+)?")


def _first_rows(parts: Parts) -> Parts:
    return {part: Column(c.header, c.cells.iloc[:_TRIAL_ROWS]) for part, c in parts.items()}


def _regularity(midnights: Floats, parts: Parts) -> float:
    """The fraction of rows that follow the previous row by the most common time step."""
    gaps = np.diff(midnights + seconds_of_day(parts, midnights)[0])
    counts = np.unique(gaps[gaps > 0], return_counts=True)[1]
    return float(counts.max() / len(gaps)) if len(counts) else 0.0


def _most_regular(trials: list[tuple[float, Parts]]) -> Parts:
    """The most regular layout. The first wins a tie, because it has the fewest columns."""
    share, parts = max(trials, key=lambda trial: trial[0], default=(0.0, {}))
    return parts if share >= _LEAST_REGULAR else {}
