"""A file's conventions (site, time zone, label and unit), and how to find them in its header."""

import dataclasses
import datetime as dt
import math
import re
from dataclasses import dataclass

import pandas as pd

from solarlib.core.screening import MISSING_CODES
from solarlib.core.site import Located, Site
from solarlib.io.tables.dates import utc_offset
from solarlib.io.tables.layout import COMMENT_MARKS, DELIMITERS, NUMBER, split
from solarlib.io.tables.names import words
from solarlib.io.units import find_units
from solarlib.io.zones import fixed_zone, zone_in


@dataclass(frozen=True)
class Conventions:
    """Each field is None until the user, the file or its format states it.

    `shift` is added to every timestamp, in seconds.
    """

    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    name: str | None = None
    zone: dt.tzinfo | None = None
    label: str | None = None
    units: str | None = None
    date_format: str | None = None
    shift: float | None = None
    step: float | None = None

    def __or__(self, fallback: "Conventions") -> "Conventions":
        """These conventions, with any unstated ones taken from `fallback`."""
        stated = {key: value for key, value in vars(self).items() if value is not None}
        return dataclasses.replace(fallback, **stated)


COORDINATES = {
    "latitude": "lat|latitude|latitud|breite|breitengrad",
    "longitude": "lon|long|lng|longitude|longitud|lange|laenge|langengrad",
    "altitude": "alt|alti|altitude|altitud|elev|elevation|hohe|hoehe|hoehenlage",
}
FOOT = 0.3048  # m

_DECIMAL = r"\d+(?:[.,]\d+)?"
_VALUE = (
    # A key is followed by any remark or unit and some punctuation,
    r"(?P<remark>(?:[ _](?:ft|feet|m|deg)\b)?(?: ?[(\[][^)\]]*[)\]])?)"
    r"[\"']? *(?::,(?=[-+]?\d+\.\d)|[:=;,\s]?)[;\s\"']*"
    # then a number with any minutes and seconds of arc, and no other number joined to it,
    rf"(?P<number>[-+]?(?:{_DECIMAL}|[.,]\d+))"
    rf"(?: ?° ?(?P<minutes>{_DECIMAL}) ?['\u2032](?: ?(?P<seconds>{_DECIMAL}) ?(?:\"|''|\u2033))?)?"
    r"(?![.,]?\d| ?[°:] ?\d| \d+['. ])"
    # and then any hemisphere or unit.
    r"(?: ?(?:°|deg(?:rees)?)?[ ,;\t]?(?P<after>[NSEWO]|north|south|east|west|ft|feet)\b)?"
)
_PAIR = (
    r"(?i)\blat(?:itude)? ?[,/] ?lon(?:g|gitude)?\)? ?[:=] *\(?"
    r"([-+]?\d+\.\d+°? ?[NS]?) ?[,/ ] *([-+]?\d+\.\d+°? ?[EW]?)"
)
_ABOUT_THE_ZONE = (
    r"time ?zone|\btz\b|fuseau|zeitzone|zona horaria|fuso|time reference"
    r"|(times?|stamps?) (are )?in\b"
)
_OFFSET = (
    r"(?i)\b(?P<key>utc[ _]offset|time[ _]?zone|tz)(?P<seconds>[ _]sec(?:onds)?)?(?: ?\(h\w*\))?"
    r"\"? *[:=,;\t] *(?P<value>[-+]?\d+(?:[.:]\d+)?)(?![\w/.:])"
)
_MISSING_CODE = (
    r"(?i)(?:no[ _-]?data|missing|fill[ _]?value|fehlwert)[^\d\n]{0,120}?"
    r"(?<![\w.])(-\d+(?:\.\d+)?|99+(?:\.9+)?)(?![\w%]|\.\d| %)"
)


def given_site(
    site: Located | None, lat: float | None, lon: float | None, altitude: float | None
) -> Conventions:
    """The place that the user gives. Single coordinates override those of `site`."""
    Site(lat or 0, lon or 0, altitude or 0)  # checks their ranges
    given = Conventions(lat, lon, altitude)
    if site is None:
        return given
    at = Site.of(site)
    return given | Conventions(at.latitude, at.longitude, at.altitude or None, at.name or None)


def site_in_columns(table: pd.DataFrame) -> Conventions:
    """The site that constant columns of latitude, longitude and altitude give."""
    found = {
        key: float(values.iloc[0])
        for key, spellings in COORDINATES.items()
        for heading, values in table.items()
        if re.fullmatch(spellings, words(heading))
        if values.nunique() == 1 and values.iloc[0] > -999
    }
    return Conventions(*map(found.get, COORDINATES))  # type: ignore[arg-type]


def codes_in(text: str) -> list[float]:
    """The codes for a missing value that a text declares, as in "no data value -9"."""
    return [float(code) for code in re.findall(_MISSING_CODE, text)]


def stated_in(preamble: str) -> Conventions:
    """The site, zone and unit that the lines above a table give."""
    text = _one_fact_a_line(preamble.replace("ä", "a").replace("ö", "o").replace("−", "-"))
    units = find_units(preamble)
    return Conventions(
        latitude=_coordinate("latitude", text),
        longitude=_coordinate("longitude", text),
        altitude=_coordinate("altitude", text),
        zone=_zone(text),
        units=units[0] if len(units) == 1 else None,
    )


def _one_fact_a_line(text: str) -> str:
    """The text, with a row of a site's keys over a row of values rewritten as "key: value"."""
    text = re.sub(_PAIR, r"\nlatitude: \1\nlongitude: \2", text)
    lines = [line.lstrip(COMMENT_MARKS) for line in text.split("\n")[:2000]]
    for at, line in enumerate(lines[:-1]):
        if not re.search(rf"(?i)\b({COORDINATES['latitude']})\b", line):
            continue
        delimiter = next((mark for mark in DELIMITERS if mark in line), ",")
        keys, values = split(line, delimiter), split(lines[at + 1], delimiter)
        has_numbers = [sum(bool(NUMBER.fullmatch(c)) for c in row) for row in (keys, values)]
        if has_numbers[0] == 0 and has_numbers[1] >= 2:
            facts = (f"{key}: {value}" for key, value in zip(keys, values, strict=False) if value)
            return "\n".join([*lines[:at], *facts, *lines[at + 2 :]])
    return text


def _coordinate(key: str, text: str) -> float | None:
    match = re.search(rf"\b(?:{COORDINATES[key]})(?![a-z]){_VALUE}", text, re.IGNORECASE)
    if not match:
        return None
    whole, minutes, seconds = (
        float((part or "0").replace(",", "."))
        for part in match.group("number", "minutes", "seconds")
    )
    value = math.copysign(abs(whole) + minutes / 60 + seconds / 3600, whole)
    said = set(words(f"{match['remark']} {match['after'] or ''}").split())
    if key != "longitude" and value in MISSING_CODES:
        return None
    if key == "altitude":
        return value * FOOT if said & {"ft", "feet"} else value
    # O is west in French and east in German.
    if "o" in said:
        return None
    if said & {"s", "w", "south", "west"} and not said & {"n", "e", "north", "east", "negative"}:
        return -abs(value)
    return value


def _zone(text: str) -> dt.tzinfo | None:
    """The stated time zone. A UTC offset is preferred to a name, as the timestamps follow it."""
    offsets = sorted(
        re.finditer(_OFFSET, text), key=lambda match: "utc" not in match["key"].lower()
    )
    for match in offsets:
        value = match["value"]
        in_seconds = match["seconds"] and ":" not in value
        if (offset := utc_offset(f"{float(value) / 3600:f}" if in_seconds else value)) is not None:
            return fixed_zone(round(offset))
    lines = [line for line in text.split("\n") if re.search(_ABOUT_THE_ZONE, words(line))]
    # Of "time in UTC, local_time in Europe/Paris", the first is the zone of the first column.
    zones = [zone_in(clause) for line in lines for clause in line.split(", ")]
    return next(filter(None, zones), None)
