"""Parsing dates and times of day in their many forms, once for each distinct text."""

import datetime as dt
import re

import numpy as np

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError
from solarlib.io.tables.layout import COMPACT_DATE, DATE
from solarlib.io.tables.names import words

# How each month's name begins in English, French, Spanish, Portuguese, German and Italian.
MONTHS = (
    "jan|ene|gen", "f[eé][bv]", "m[aä]r|maer|mrz", "a[pvb]r", "ma[yi]|mag", "jun|juin|giu",
    "jul|juil|lug", "aug|ago|ao[uû]", "se[pt]", "o[ckut]t", "nov", "d[eéi][cz]",
)  # fmt: skip
# The positions of year, month and day among a date's three numbers.
_ORDERS = {"day first": (2, 1, 0), "month first": (2, 0, 1), "year first": (0, 1, 2)}
_ZONE_HOURS = {
    "Z": 0, "UTC": 0, "GMT": 0, "UT": 0, "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2,
    "MESZ": 2, "EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8,
    "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11,
    "NZST": 12, "NZDT": 13,
}  # fmt: skip
_CLOCK = re.compile(
    r"(?:(?P<h>\d{1,2})[:hH](?P<m>\d{2})(?::(?P<s>\d{2}(?:[.,]\d+)?))?"
    r"|(?P<digits>\d{6}|\d{4}|\d{2}))"
    r"\s*(?:(?P<half>[AP])(?:\.? ?M\.?|$))?\s*(?P<zone>[-+A-Z].*)?",
    re.IGNORECASE,
)
_EPOCH = dt.date(1970, 1, 1).toordinal()


def utc_offset(text: str) -> float | None:
    """Seconds east of UTC for "Z", "+01:00", "UTC-6", "5.5" or "CET"; None for anything else."""
    text = text.strip().upper().replace("−", "-")
    if text in _ZONE_HOURS:
        return 3600.0 * _ZONE_HOURS[text]
    match = re.fullmatch(r"(?:UTC|GMT)? ?([+-]?) ?(\d{1,2})(?::?([0-5]\d)|(\.\d+))?", text)
    if not match or int(match[2]) > 14:
        return None
    seconds = 3600 * (int(match[2]) + float(match[4] or 0)) + 60 * int(match[3] or 0)
    return -seconds if match[1] == "-" else seconds


def parse_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, up to 24:00, and the UTC offset. Either is NaN if it is absent."""
    if not text:
        return 0.0, np.nan
    if not (match := _CLOCK.fullmatch(text)):
        return np.nan, np.nan
    fields = re.findall("..", match["digits"].ljust(6, "0")) if match["digits"] else None
    hour, minute, second = (
        float((part or "0").replace(",", ".")) for part in fields or match.group("h", "m", "s")
    )
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"].upper() == "P")
    offset = utc_offset(match["zone"]) if match["zone"] else None
    seconds = 3600 * hour + 60 * minute + second
    unknown_zone = offset is None and match["zone"] and not match["zone"].isalpha()
    if minute > 59 or second >= 61 or seconds > 86_400 or unknown_zone:
        return np.nan, np.nan
    return seconds, np.nan if offset is None else offset


def parse_dates(texts: list[str], date_format: str | None) -> tuple[Floats, str | None]:
    """Days since 1970 for distinct date texts (NaN if unreadable), and a note on any choice."""
    if date_format:
        return _by_format(texts, date_format), None
    fields = [_fields(text) for text in texts]
    readings = {
        order: np.array([_day(numbers, positions) for numbers in fields])
        for order, positions in _ORDERS.items()
    }
    readable = {order: np.isfinite(days).sum() for order, days in readings.items()}
    most = max(readable.values())
    orders = [order for order in _ORDERS if readable[order] == most]
    distinct = {readings[order].tobytes(): order for order in reversed(orders)}
    if len(distinct) == 1:
        return readings[orders[0]], None

    spans = {order: np.nanmax(readings[order]) - np.nanmin(readings[order]) for order in orders}
    best, runner_up = sorted(distinct.values(), key=lambda order: spans[order])[:2]
    example = next(text for text, numbers in zip(texts, fields, strict=True) if numbers)
    if spans[best] < 2 * most and spans[runner_up] > 2 * spans[best] + 10:
        return readings[best], f"dates were read {best}, which alone makes the days consecutive"
    if "day first" in orders and re.fullmatch(r"\d+\.\d+\.\d{4}", example):
        return readings["day first"], "dates with full stops were read day first, as is usual"
    year = "%Y" if re.search(r"\d{4}", example) else "%y"
    mark = re.sub(r"\w", "", example)[:1]
    raise SolarlibError(
        f"the date {example!r} could be {' or '.join(sorted(distinct.values()))}; say which, "
        f'with `date_format="%d{mark}%m{mark}{year}"` or `date_format="%m{mark}%d{mark}{year}"`'
    )


def _by_format(texts: list[str], date_format: str) -> Floats:
    # Clock times are never ambiguous, so only the format's date part is needed.
    date_part = re.sub(r"[Tt\s_,:-]*%[HIT].*", "", date_format)
    days = np.full(len(texts), np.nan)
    for at, text in enumerate(texts):
        try:
            days[at] = dt.datetime.strptime(text, date_part).toordinal() - _EPOCH
        except (ValueError, re.error):
            continue
    if np.isnan(days).all():
        raise SolarlibError(f"the date {texts[0]!r} does not fit `date_format` {date_format!r}")
    return days


def _fields(text: str) -> tuple[list[str], int | None] | None:
    """A date's three numbers, and the position of the one that was a month's name."""
    if re.fullmatch(COMPACT_DATE, text):
        return [text[:4], text[4:6], text[6:]], None
    if not re.fullmatch(DATE, text):
        return None
    parts = re.findall(r"\d+|[a-z]+", words(text))
    for at, part in enumerate(parts):
        if part.isalpha():
            return [*parts[:at], str(month_number(part)), *parts[at + 1 :]], at
    return parts, None


def month_number(name: str) -> int:
    """1 to 12 for a month's name in any of our languages, and 0 for another word."""
    return next((n for n, form in enumerate(MONTHS, 1) if re.match(form, words(name))), 0)


def _day(fields: tuple[list[str], int | None] | None, positions: tuple[int, int, int]) -> float:
    if fields is None or len(fields[0]) != 3 or fields[1] not in (None, positions[1]):
        return np.nan
    year, month, day = (fields[0][at] for at in positions)
    if len(year) not in (2, 4) or len(day) > 2:
        return np.nan
    # With a month's name, a two-digit year never comes first.
    if len(year) == 2 and positions[0] == 0 and fields[1] is not None:
        return np.nan
    try:
        date = dt.date(int(full_year(np.array(int(year)))), int(month), int(day))
    except ValueError:
        return np.nan
    return date.toordinal() - _EPOCH


def full_year(year: Floats) -> Floats:
    """Two-digit years as 1950 to 2049."""
    return np.where(year < 50, year + 2000, np.where(year < 100, year + 1900, year))


def days_since_1970(year: Floats, month: Floats, day: Floats) -> Floats:
    """The day number of each date; NaN where there is no such date."""
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (year >= 1) & (year <= 9999)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first, following = (
        (months + ahead).astype("datetime64[M]").astype("datetime64[D]").astype(float)
        for ahead in (0, 1)
    )
    return np.where(valid & (first + day <= following), first + day - 1, np.nan)
