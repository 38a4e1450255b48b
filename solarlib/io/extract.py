"""Extracting the rows of one file, still in the file's own time zone and units."""

import dataclasses
import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Mask
from solarlib.core.record import IRRADIANCE, Provenance
from solarlib.core.screening import Unit, counted, listed
from solarlib.core.typical_year import join_typical_year
from solarlib.errors import SolarlibError
from solarlib.io import own_format
from solarlib.io.components import HORIZONTAL, NORMAL, Beam
from solarlib.io.conventions import COORDINATES, Conventions, codes_in, site_in_columns, stated_in
from solarlib.io.opening import Opened, explained, open_file
from solarlib.io.providers.declaration import UTC, Field, Flags, Format
from solarlib.io.tables import columns, names
from solarlib.io.tables.layout import NUMBER
from solarlib.io.tables.numbers import TEXT, to_numbers
from solarlib.io.tables.source import Text
from solarlib.io.tables.stamps import Stamps, find_stamps
from solarlib.io.tables.table import Column, Table
from solarlib.io.units import find_units, weather_unit
from solarlib.io.zones import zone_in

Roles = dict[str, Column]


@dataclass
class Rows:
    """One file's values, and all that is known about them."""

    values: pd.DataFrame
    wall: Ints  # the timestamps on the file's own clock, in seconds since 1970
    conventions: Conventions
    units: dict[str, str | None]  # of each component of irradiance
    provenance: Provenance
    own: bool  # whether solarlib wrote the file
    other_units: dict[str, Unit]  # of the other columns, where they are known
    unitless: frozenset[str]  # the components that were assumed to have the unit of GHI
    optional: frozenset[str]  # the format's standard columns, which are dropped if they are empty
    beam: Beam
    site_zone: dt.tzinfo | None  # the stated time zone, if it may be the site's own
    offsets: Ints | None  # any UTC offsets that the timestamps carried, in seconds
    usual_label: str | None  # used if the label is neither stated nor inferable


def extract(content: Text | bytes, given: Conventions, chosen: Mapping[str, str]) -> Rows:
    """Read one file. What the user has `given` and `chosen` overrides what the file says."""
    try:
        return _rows(open_file(content), given, chosen)
    except SolarlibError as error:
        raise SolarlibError(explained(str(error), content)) from None


def _rows(file: Opened, given: Conventions, chosen: Mapping[str, str]) -> Rows:
    table, form, stated = file.table, file.form, file.stated | file.form.conventions
    date_format = (given | stated).date_format
    stamps = _stamps(table, form, chosen, date_format)
    rest = [column for column in table.columns if column not in stamps.columns]
    roles = _roles(file, rest, chosen)
    beam = _beam(roles, form, chosen, file.own)
    if "bhi" in roles and not (file.own and not chosen):
        roles["dni"] = roles.pop("bhi")
    main = next(roles[name] for name in IRRADIANCE if name in roles)
    timed = _timed_rows(stamps, main, table, date_format)
    values = _values(table, rest, roles, form, timed, file.own)

    wall, spliced = stamps.wall[timed], None
    if not file.own:
        wall, spliced = join_typical_year(wall, form.typical)
    table.notes += [*stamps.notes, *filter(None, [spliced])]
    if re.search(r"\binstant", names.words(main.heading)):
        stated = dataclasses.replace(stated, label="middle")
    conventions = given | stated | _stated_by_columns(stamps, values, table)
    if form.fields and not form.keeps_others:
        values = values.drop(columns=list(COORDINATES), errors="ignore")
    site_zone = given.zone or (conventions.zone if file.provenance.utc_offset is None else None)
    offsets = None
    if stamps.offset is not None:
        offsets = np.broadcast_to(stamps.offset, timed.shape)[timed]
        wall = wall - offsets
        # pvlib's readers attach a format's usual zone, which the user may overrule.
        zone = given.zone if form.parser and given.zone else UTC
        if given.zone is not None and not form.parser:
            table.warnings.append("`tz` was not used, because the timestamps carry a UTC offset")
        conventions = dataclasses.replace(conventions, zone=zone)
    if conventions.shift:
        table.notes.append(
            f"the header places each value {conventions.shift / 60:+.1f} min from its timestamp"
        )

    units = _units(roles, given, conventions)
    provenance = file.provenance
    if not file.own:
        sources = ", ".join(
            f"{'the beam' if role == 'dni' and beam.plane != NORMAL else role} "
            f"from {roles[role].name!r}" + (f" in {unit}" if unit else "")
            for role, unit in units.items()
        )
        provenance = provenance.noting(f"read as {form.name}: {sources}", *table.notes)
    return Rows(
        values,
        np.round(wall + (conventions.shift or 0)).astype(np.int64),
        conventions,
        units,
        dataclasses.replace(provenance, warnings=(*provenance.warnings, *table.warnings)),
        file.own,
        other_units=_other_units(roles, form),
        unitless=frozenset(n for n in units if not (form.fields or _headed_unit(roles[n]))),
        optional=frozenset(form.fields.keys() - {"ghi"} | ({"dni"} if form.fields else set())),
        beam=beam,
        site_zone=site_zone,
        offsets=None if form.parser else offsets,
        usual_label=form.usual_label,
    )


def _stamps(
    table: Table, form: Format, chosen: Mapping[str, str], date_format: str | None
) -> Stamps:
    picked = {
        role: columns.named(table.columns, name)
        for role, name in chosen.items()
        if role in columns.TIME_ROLES
    }
    if {"date", "time"} <= picked.keys():
        picked["hour"] = picked.pop("time")
    dates = picked.pop("date", None) or picked.pop("time", None)
    if not (dates or picked) and form.time:
        dates = columns.fitting(table.columns, Field(form.time))
    return find_stamps(table.columns, dates, date_format, picked)


def _roles(file: Opened, rest: list[Column], chosen: Mapping[str, str]) -> Roles:
    if chosen or not file.own:
        return columns.assign(rest, file.form.fields, chosen, file.table.notes)
    roles = {own_format.from_text_cell(c.name) if file.table.source else c.name: c for c in rest}
    if "ghi" not in roles:
        raise SolarlibError('it has no ghi column; name one with `column="ghi=NAME"`')
    return roles


def _beam(roles: Roles, form: Format, chosen: Mapping[str, str], own: bool) -> Beam:
    if "bhi" in roles and (chosen or not own):
        return Beam(roles["bhi"].name, HORIZONTAL)
    if "dni" not in roles:
        return Beam()
    is_stated = "dni" in chosen or form.fields
    is_open = not is_stated and names.leaves_the_plane_open(roles["dni"].heading)
    return Beam(roles["dni"].name, None if is_open else NORMAL)


def _timed_rows(stamps: Stamps, main: Column, table: Table, date_format: str | None) -> Mask:
    """Find the rows with a time. Footers are skipped, but a value with a bad time is an error."""
    timed = np.isfinite(stamps.wall)
    if timed.all():
        return timed
    cells = pd.concat([column.cells[~timed].astype(TEXT) for column in stamps.columns], axis=1)
    valued = main.cells[~timed].astype(TEXT).str.strip().str.fullmatch(NUMBER.pattern, na=False)
    # A row of totals starts with a word, or has no time and comes last.
    dated = cells.iloc[:, 0].str.match(r"(\W*\d|\w{3,9}\.? \d\d?,? \d{4})", na=False)
    if (valued & dated).any() or not timed.any():
        row = cells[valued & dated] if timed.any() else cells
        texts = row.iloc[0].dropna().tolist() or [""]
        where = table.line_of(texts[0]) if len(texts) == 1 else ""
        if timed.mean() > 0.9 or date_format:
            fix = "correct or remove that row"
        elif len(texts) > 2:
            fix = 'name its parts with `column="year=NAME"`, and month, day, doy, hour or minute'
        else:
            fix = "correct it, or give `date_format`"
        raise SolarlibError(f"{where}cannot read the time {' '.join(texts)!r}; {fix}")
    inside = valued & (cells.index < np.flatnonzero(timed)[-1])
    if inside.any():
        table.warnings.append(f"left out {counted(inside.sum(), 'row')} with a value but no time")
    if skipped := int((cells.notna().any(axis=1) & ~inside).sum()):
        table.notes.append(f"skipped {counted(skipped, 'line')} with no time, such as a footer")
    return timed


def _values(
    table: Table, rest: list[Column], roles: Roles, form: Format, timed: Mask, own: bool
) -> pd.DataFrame:
    """Parse the columns that have a role and, in a plain table, every other numeric column."""
    wanted, left_out = dict(roles), []
    for column in rest:
        if column in roles.values() or not column.name:
            continue
        if (form.keeps_others or not form.fields) and column.mostly(NUMBER):
            is_namesake = any(column.name == other.name for other in roles.values())
            name = column.heading if is_namesake else column.name
            while name in wanted or name in ("time", *IRRADIANCE, *names.WEATHER):
                name += "_other"
            wanted[name] = column
        elif column.sample:
            left_out.append(column.name)

    values = {"ghi": np.full(np.count_nonzero(timed), np.nan)}
    for name, column in wanted.items():
        try:
            values[name] = _numbers(table, column, timed, is_ghi=name == "ghi")
        except SolarlibError:
            if name in roles:
                raise
            left_out.append(column.name)
            continue
        if field := form.fields.get(name):
            is_code = (values[name] >= field.missing) | np.isin(values[name], field.codes)
            values[name] = np.where(is_code, np.nan, values[name])
        if not own:
            flags = form.bad_flags if name in roles else {}
            values[name] = _without_rejected(values[name], column, table, flags, timed)
    if left_out:
        shown = listed([repr(name[:30]) for name in left_out])
        table.notes.append(f"did not read {counted(len(left_out), 'column')}: {shown}")
    return pd.DataFrame(values, copy=False)


def _numbers(table: Table, column: Column, timed: Mask, is_ghi: bool) -> Floats:
    try:
        numbers, unreadable = to_numbers(column.cells if timed.all() else column.cells[timed])
    except SolarlibError as error:
        raise SolarlibError(f"in column {column.name!r} {error}") from None
    if len(unreadable):
        first = unreadable.iloc[0]
        problem = f"{table.line_of(first)}{first[:40]!r} in column {column.name!r} is not a number"
        if is_ghi and len(unreadable) > np.isfinite(numbers).sum():
            raise SolarlibError(f'{problem}; name the right column with `column="ghi=NAME"`')
        table.warnings.append(f"{problem}, so {counted(len(unreadable), 'cell')} became missing")
    return numbers


def _without_rejected(
    numbers: Floats, column: Column, table: Table, bad_flags: Flags, timed: Mask
) -> Floats:
    """Set to NaN the values that are flagged as bad, or that the header declares to be codes."""
    # A code that is declared for one column does not apply to others, where -9 may be -9 deg C.
    legends = {other.legend for other in table.columns} - {column.legend}
    header = "\n".join(line for line in table.preamble.split("\n") if line not in legends)
    rejected = np.isin(numbers, codes_in(header))
    name = names.without_brackets(column.name)
    for mark, bad in bad_flags.items():
        flags = (c for c in table.columns if c.name.startswith(name) and mark in c.heading)
        if flag := next(flags, None):
            rejected |= np.isin(to_numbers(flag.cells[timed])[0], bad)
    if not (rejected & ~np.isnan(numbers)).any():
        return numbers
    table.notes.append(f"{column.name!r} is missing where the file marks it as bad or absent")
    return np.where(rejected, np.nan, numbers)


def _stated_by_columns(stamps: Stamps, values: pd.DataFrame, table: Table) -> Conventions:
    """The conventions that the columns state, or else those in the lines above the table."""
    heading = " ".join(column.heading for column in stamps.columns)
    label = names.label_in(heading) or ("end" if stamps.reaches_24 else None)
    stated = Conventions(zone=zone_in(heading), label=label)
    return stated | site_in_columns(values) | stated_in(table.preamble)


def _headed_unit(column: Column) -> str | None:
    return next(iter(find_units(column.heading) or find_units(column.above)), None)


def _units(roles: Roles, given: Conventions, known: Conventions) -> dict[str, str | None]:
    """The unit of each component: the user's, its heading's, or else GHI's or the format's.

    The user's unit describes GHI, so it does not apply to a column whose heading states another.
    """
    headed = {role: _headed_unit(roles[role]) for role in IRRADIANCE if role in roles}
    first = next(iter(headed.values()))
    return {
        role: unit if unit and unit != first else given.units or first or known.units
        for role, unit in headed.items()
    }


def _other_units(roles: Roles, form: Format) -> dict[str, Unit]:
    units = {}
    for role, column in roles.items():
        if unit := weather_unit(role, column.heading if form.fields else column.description):
            units[role] = unit
        elif role not in IRRADIANCE and role in form.fields and form.fields[role].scale != 1:
            units[role] = Unit(scale=form.fields[role].scale)
    return units
