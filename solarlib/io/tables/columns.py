"""Assigning a role, such as GHI or air temperature, to each column of a table."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from solarlib.core.record import IRRADIANCE
from solarlib.core.screening import listed
from solarlib.errors import SolarlibError
from solarlib.io.providers.declaration import Field
from solarlib.io.tables import names, time_parts
from solarlib.io.tables.layout import NUMBER
from solarlib.io.tables.table import Column
from solarlib.io.units import find_units, weather_unit

TIME_ROLES = ("time", "date", *time_parts.OF_THE_DATE, *time_parts.OF_THE_CLOCK)
COMPONENT_ROLES = (*IRRADIANCE, "bhi")
ROLES = (*TIME_ROLES, *COMPONENT_ROLES, *names.WEATHER)

_NOT_THE_WEATHER = r"\b(hi|max|low|min|std|flag|inside|module|panel|cell|soil|sea)\b"
_ONE_UNIT = ("relative_humidity", "wind_direction", "pressure", "albedo")
"""Quantities that need no stated unit: they have only one, or the size of the numbers shows it."""

Choice = Mapping[str, str | int] | Sequence[str] | str | None


def parse_choice(column: Choice) -> dict[str, str]:
    """The user's name or position for each role, from a mapping or from "ROLE=NAME" texts."""
    if isinstance(column, Mapping):
        pairs = [(str(role), str(name)) for role, name in column.items()]
    else:
        texts = column if isinstance(column, list | tuple) else [] if column is None else [column]
        # One text may hold several, as a cell of a list of stations must.
        between = rf"(?i)[;,] ?(?=(?:doy|{'|'.join(ROLES)})=)"
        pairs = [one.partition("=")[::2] for text in texts for one in re.split(between, str(text))]
    chosen = {role.strip().lower().replace("doy", "day_of_year"): name for role, name in pairs}
    if not (chosen.keys() <= set(ROLES) and all(chosen.values())):
        raise SolarlibError(f"`column` takes ROLE=NAME, with ROLE one of {', '.join(ROLES)}")
    if {"dni", "bhi"} <= chosen.keys():
        raise SolarlibError("`column` takes one beam, dni or bhi; leave the other out")
    return chosen


def _listing(columns: list[Column]) -> str:
    """List column names for a message. A repeated name gets its position and the line above it."""
    counts = [column.name for column in columns]
    shown = [
        repr(c.name[:40]) if counts.count(c.name) == 1 else f"{c.position} ({c.full_name[:40]!r})"
        for c in columns[:13]
    ]
    return listed(shown, 12)


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def named(columns: list[Column], name: str) -> Column:
    """The column that the user means: by name, with or without its unit or the line above it.

    A number that is not the name of a column is a position, counted from 1.
    """

    def spellings(column: Column) -> set[str]:
        whole = (*column.header, column.heading, column.above, column.full_name)
        whole += (f"{column.above} {column.heading}",)
        return {_folded(text) for cell in whole for text in (cell, names.without_brackets(cell))}

    found = [column for column in columns if column.name == name]
    found = found or [column for column in columns if _folded(name) in spellings(column)]
    if not found and (number := re.fullmatch(r"(?:column ?|#)?(\d{1,9})", _folded(name))):
        found = [column for column in columns if column.position == int(number[1])]
    if len(found) > 1:
        # A value and its flags may share a name; the flags have more words under it.
        found = [c for c in found if _folded(c.heading) == _folded(c.name)] or found
    if len(found) > 1:
        raise SolarlibError(f"columns {_listing(found)} are all called {name!r}; give a position")
    if not found:
        raise SolarlibError(f"no column is called {name!r}; the columns are {_listing(columns)}")
    return found[0]


def fitting(columns: list[Column], field: Field) -> Column | None:
    """The first column whose name fits a provider's declaration."""
    for pattern in filter(None, (field.pattern, field.otherwise)):
        for column in columns:
            if re.fullmatch(pattern, " ".join(column.name.split()), re.IGNORECASE):
                return column
    return None


def assign(
    columns: list[Column], fields: Mapping[str, Field], chosen: Mapping[str, str], notes: list[str]
) -> dict[str, Column]:
    """Find the column for each role from the user's choice, the format, or else the headings."""
    if not columns:
        raise SolarlibError("it has times but no column of values")
    roles = {role: named(columns, name) for role, name in chosen.items() if role not in TIME_ROLES}
    free = [column for column in columns if column not in roles.values()]
    # Beam horizontal irradiance is read only if there is no DNI.
    for role in dict.fromkeys([*COMPONENT_ROLES, *(fields or names.WEATHER)]):
        if role in roles or (role in ("dni", "bhi") and roles.keys() & {"dni", "bhi"}):
            continue
        if fields:
            column = fitting(free, fields[role]) if role in fields else None
        elif role in COMPONENT_ROLES:
            column = _component(free, role, notes)
        else:
            column = _weather([c for c in free if c not in roles.values()], role, notes)
        if column:
            roles[role] = column
    if "ghi" not in roles and not ("dhi" in roles and roles.keys() & {"dni", "bhi"}):
        numeric = [column for column in free if column.mostly(NUMBER)]
        if len(numeric) != 1 or not names.could_be_ghi(numeric[0].heading):
            raise SolarlibError(
                f"none of {_listing(columns)} looks like GHI; "
                'name it with `column="ghi=NAME"`, or give its position in place of NAME'
            )
        roles["ghi"] = numeric[0]
        notes.append("the only column of numbers was taken as GHI")
    return roles


def _weather(columns: list[Column], role: str, notes: list[str]) -> Column | None:
    """The column with pvlib's name, or else the first with a usual name and a known unit."""
    if exact := [column for column in columns if column.name.lower() == role]:
        return exact[0]
    named = [
        column
        for column in columns
        if (names.names_weather(column.name, role) or names.names_weather(column.full_name, role))
        and not re.search(_NOT_THE_WEATHER, names.words(f"{column.above} {column.heading}"))
        and column.mostly(rf"{NUMBER.pattern}\s?%?")
    ]
    for column in named:
        has_unit = weather_unit(role, column.description)
        is_bare = column.description == names.without_brackets(column.description)
        is_plain = role in _ONE_UNIT or re.fullmatch(names.IN_SI_UNITS, names.words(column.name))
        if has_unit or (is_bare and is_plain):
            unit = "" if has_unit else ", which states no unit"
            notes.append(f"{role} was read from {column.name!r}{unit}")
            return column
    if named:
        notes.append(
            f"{named[0].name!r} keeps its name because its unit is not known; "
            f'to read it as {role}, give `column="{role}=NAME"`'
        )
    return None


def _component(columns: list[Column], role: str, notes: list[str]) -> Column | None:
    """The column whose heading names a component best; the line above it decides a tie."""
    # Alone, "Dir" may be the second line of "Wind Dir".
    columns = [c for c in columns if not re.search(r"\b(wind|hi|max)\b", names.words(c.above))]
    best = _best_named(columns, role, with_above=False)
    if len(best) != 1:
        best = _best_named(best or columns, role, with_above=True) or best
    if len(best) > 1:
        doubt = f'{_listing(best)} could each be {role.upper()}; choose with `column="{role}=NAME"`'
        if role == "ghi":
            raise SolarlibError(doubt)
        notes.append(doubt)
    return best[0] if len(best) == 1 else None


def _best_named(columns: list[Column], role: str, with_above: bool) -> list[Column]:
    ranks = {}
    for column in columns:
        meaning = names.component(
            f"{column.above} {column.heading}" if with_above else column.heading
        )
        if meaning and meaning[0] == role:
            # Of two similar names, the one with a unit of irradiance is the measurement.
            ranks[column] = (column.name != role, meaning[1], not find_units(column.heading))
    return [column for column, rank in ranks.items() if rank == min(ranks.values())]
