"""`read`: any supported files, or a bundled name, as one record."""

import datetime as dt
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solarlib.core import datasets, timegrid
from solarlib.core.record import Record, Site
from solarlib.errors import SolarlibError
from solarlib.files import PathLike
from solarlib.io.assembly import assemble
from solarlib.io.conventions import Conventions
from solarlib.io.extract import Rows, extract
from solarlib.io.tables.columns import Choice, parse_choice
from solarlib.io.tables.encodings import parse_encoding
from solarlib.io.units import parse_units
from solarlib.io.zones import parse_zone
from solarlib.old_paths import moved_from

Source = PathLike | Sequence[PathLike]
SAME_SITE = 0.05
"""Degrees. Files whose coordinates differ by more are not one station."""


def read(
    source: Source,
    *,
    lat: float | None = None,
    lon: float | None = None,
    altitude: float | None = None,
    tz: str | float | dt.tzinfo | None = None,
    label: str | None = None,
    units: str | None = None,
    column: Choice = None,
    date_format: str | None = None,
    encoding: str | None = None,
) -> Record:
    """Read a bundled station, a file, or several files that together make one record.

    The format is recognised by content. Options override what a file states. Whatever had to be
    assumed is in the result's `provenance.notes`, and whatever looks wrong against the sun in
    `provenance.warnings`. No value is dropped: see `clean` for that.

    Parameters
    ----------
    source
        A bundled name ("graz", "condat", "miami", "greensboro", "sand_point"), a path, or a list
        of paths.
    lat, lon, altitude
        Degrees north, degrees east, and metres.
    tz
        The zone of stamps that carry no offset: "Europe/Vienna", "UTC" or "+01:00"; or
        "solar" for true solar time.
    label
        Where a stamp lies in its interval: "start", "middle" (also for instantaneous samples) or
        "end".
    units
        "W/m2", "kW/m2", or energy per interval: "Wh/m2", "kWh/m2", "J/m2", "kJ/m2", "MJ/m2",
        "J/cm2", "Ly".
    column
        Which column is which, by heading or by position from 1: `{"ghi": "I_glo_Avg"}`, or
        `"year=2; doy=3; hhmm=4; ghi=5"`. The roles are ghi, dni, dhi, bhi (the beam on the
        horizontal) and pvlib's weather names; and time, or date, year, month, day, doy, hour,
        minute, second and hhmm.
    date_format
        A `strptime` format, such as "%d/%m/%Y".
    encoding
        The encoding of a text file, such as "shift_jis", "gbk" or "cp949".

    Raises
    ------
    SolarlibError
        If a file is unreadable or ambiguous. The message names the option to give.

    Examples
    --------
    >>> read("graz")
    graz (47.05 N, 15.44 E, 344 m), 2017-01-01 to 2017-12-31 at 1 min, measured
    """
    if label is not None:
        timegrid.label_position(label)
    Site(lat or 0, lon or 0, altitude or 0)
    given = Conventions(
        latitude=lat,
        longitude=lon,
        altitude=altitude,
        zone=None if tz is None else parse_zone(tz),
        label=label,
        units=None if units is None else parse_units(units),
        date_format=date_format,
    )
    paths, chosen = paths_of(source), parse_choice(column)
    codec = None if encoding is None else parse_encoding(encoding)
    files = []
    for path in paths:
        try:
            files.append(extract(path, given, chosen, codec))
        except SolarlibError as error:
            raise SolarlibError(f"{path}: {' '.join(str(error).split())}") from None
    # Our own files were checked when they were first read, unless an option now changes them.
    unchanged = all(getattr(files[0].conventions, k) == v for k, v in _NEUTRAL.items())
    checked = all(file.own for file in files) and unchanged and lat is None and lon is None
    try:
        return assemble(files, _site(files, paths[0]), checked)
    except SolarlibError as error:
        more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
        raise SolarlibError(f"{paths[0]}{more}: {error}") from None


_NEUTRAL = {"label": "start", "units": "W/m2"}


def paths_of(source: Source) -> list[Path]:
    """The files that `source` names. A file of that name wins over a bundled station."""
    names: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not names or not all(isinstance(name, str | os.PathLike) for name in names):
        raise SolarlibError(f"the input must be a station's name or paths, not {source!r}")
    paths = []
    for name in names:
        path = Path(os.path.expanduser(name))  # noqa: PTH111 (pathlib raises for an unknown user)
        if name in datasets.STATIONS and not path.is_file():
            path = datasets.station_path(str(name))
        if not os.path.exists(path):  # noqa: PTH110 (pathlib raises for an overlong name)
            raise SolarlibError(
                f"there is no file {os.fspath(name)!r}; "
                f"the bundled stations are {', '.join(datasets.STATIONS)}"
            )
        paths.append(path)
    return paths


def _site(files: list[Rows], path: Path) -> Site:
    known = Conventions()
    for file in files:
        known = known | file.conventions
        for key in ("latitude", "longitude"):
            first, other = getattr(known, key), getattr(file.conventions, key)
            if other is not None and abs(float(first) - float(other)) > SAME_SITE:
                raise SolarlibError(
                    f"the files are from different sites ({key} {first} and {other})"
                )
    if known.latitude is None or known.longitude is None:
        raise SolarlibError("the file does not say where it was measured; give --lat and --lon")
    name = path.name.split(".")[0] if known.name is None else known.name
    return Site(known.latitude, known.longitude, known.altitude or 0, name)


__getattr__ = moved_from(__name__)
