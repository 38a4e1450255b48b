"""Finding units in headings, headers and options."""

import re
import unicodedata

from solarlib.core.screening import HECTOPASCAL, INCH_OF_MERCURY, KELVIN, KILOPASCAL, Unit
from solarlib.core.units import JOULES, PERIODS, WATTS, to_watts, unit_warning
from solarlib.errors import SolarlibError

__all__ = [
    "JOULES", "PERIODS", "WATTS", "find_units", "parse_units", "to_watts", "unit_warning",
    "weather_unit", "without_units",
]  # fmt: skip

_UNIT = re.compile(
    r"(?<![a-z])(?:(?P<langley>langleys?|ly(?![a-z]))"
    r"|(?P<top>(?:k ?|m)?w(?:atts?)?(?:[ .*-]?hr?)?|(?:[km] ?)?j(?:oules?)?|cal)"
    r"[ ./_*·(]*(?:per[ _])?"
    r"(?:(?P<area>c?m) ?(?:(?:\^|\*\*)?[ (]?-?[2?\ufffd]|\* ?m|sq\b)|sq\.? ?m|square met[er]+))\)?"
    r"(?:[ ./_*·]*(?:per )?(?P<per>day|jour|dia|tag|hour|hr|h|d)(?![a-z])|/(?P<minute>min))?"
)
_BY_LOWER_CASE = {name.lower(): name for name in WATTS | JOULES} | {"cal/cm2": "Ly"}

_DEGREES = r"(?:[°º?\ufffd] ?|deg(?:rees?)?[ ._]{0,2}|(?<=[(\[_ ])(?=[cfk](?:[)\]]|$)))"
_TEMPERATURES = {
    rf"{_DEGREES}f|fahrenheit": Unit("deg F", 5 / 9, -32 * 5 / 9),
    rf"{_DEGREES}k|kelvin": KELVIN,
    r"0[.,]1 ?(?:°|deg(?:rees?)?\.? ?)?c(?:elsius)?": Unit("0.1 deg C", 0.1),
    rf"{_DEGREES}c|celsius": Unit("deg C"),
}
_WEATHER_UNITS = {
    "temp_air": _TEMPERATURES,
    "temp_dew": _TEMPERATURES,
    "wind_speed": {
        r"km[ /_.]?hr?|kph": Unit("km/h", 1 / 3.6),
        r"mp/?h|mi(?:les)?(?:/| per )h(?:ou)?r?": Unit("mph", 0.44704),
        r"kn|kts?|knots?": Unit("knots", 1852 / 3600),
        r"ft/s": Unit("ft/s", 0.3048),
        r"0[.,]1 ?m/s": Unit("0.1 m/s", 0.1),
        r"m(?:et[er]+s?)?(?:[ /_.]?| per )s(?:ec(?:ond)?)?": Unit("m/s"),
    },
    "wind_direction": {r"°|deg(?:rees?)?": Unit("degrees")},
    "relative_humidity": {r"%|percent|pct": Unit("%")},
    "pressure": {
        r"h ?pa|mbar|mb|millibars?": HECTOPASCAL,
        r"k ?pa": KILOPASCAL,
        r"in(?:ch(?:es)?)?[ ._]?hg": INCH_OF_MERCURY,
        r"mm[ _]?hg|torr": Unit("mmHg", 133.322),
        r"bar(?=[)\]])": Unit("bar", 1e5),
        r"pa|pascals?": Unit("Pa"),
    },
    "liquid_precipitation_depth": {r"in(?=[)\]])|inch(?:es)?": Unit("inches", 25.4)},
    "snow_depth": {
        r"m(?=[)\]])": Unit("m", 100.0),
        r"in(?=[)\]])|inch(?:es)?": Unit("inches", 2.54),
    },
}


def _plain(text: str) -> str:
    text = text.replace("Â", "").replace("º", "°")
    return unicodedata.normalize("NFKC", text).replace("−", "-").lower()


def find_units(text: str) -> list[str]:
    """The distinct units of irradiance that a heading or a header mentions, in our spelling."""
    found = []
    for match in _UNIT.finditer(_plain(text)):
        top = re.sub(r"atts?|oules?|[ .*-]|r$", "", match["top"] or "")
        name = "Ly" if match["langley"] else _BY_LOWER_CASE.get(f"{top}/{match['area'] or 'm'}2")
        if name in JOULES and match["minute"]:
            found.append(f"{name}/min")
        elif name in JOULES and match["per"]:
            found.append(f"{name}/{'h' if match['per'][0] == 'h' else 'd'}")
        elif name:
            found.append(name)
    return list(dict.fromkeys(found))


def weather_unit(role: str, heading: str) -> Unit | None:
    """The unit that a heading gives to a temperature, a wind speed, a pressure or a depth."""
    for pattern, unit in _WEATHER_UNITS.get(role, {}).items():
        # The sign for degrees may follow a name with no space between.
        if re.search(rf"(?:(?<![a-z])|(?=[°%]))(?:{pattern})(?![a-z])", _plain(heading)):
            return unit
    return None


def without_units(text: str) -> str:
    """A heading in lower case with any unit of irradiance taken out."""
    return _UNIT.sub(" ", _plain(text))


def parse_units(text: str) -> str:
    """The unit that the user named; "kJ" stands for "kJ/m2"."""
    found = find_units(str(text)) or find_units(f"{text}/m2")
    if len(found) != 1:
        raise SolarlibError(f"unknown units {text!r}; use one of {', '.join(WATTS | JOULES)}")
    return found[0]
