"""`read`: a bundled station, files or a source as one record."""

import datetime as dt
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from solarlib.core import datasets, timegrid
from solarlib.core.record import Record
from solarlib.core.site import Located, Site
from solarlib.errors import SolarlibError
from solarlib.files import PathLike
from solarlib.io.assembly import assemble
from solarlib.io.conventions import Conventions, given_site
from solarlib.io.extract import Rows, extract
from solarlib.io.sources import is_source
from solarlib.io.tables.columns import Choice, parse_choice
from solarlib.io.tables.encodings import parse_encoding
from solarlib.io.tables.source import Text, load
from solarlib.io.units import parse_units
from solarlib.io.zones import parse_zone
from solarlib.old_paths import moved_from

Source = PathLike | Sequence[PathLike]
SAME_SITE = 0.05
"""Degrees. Files whose coordinates differ by more are not one station."""


def read(
    source: Source,
    *,
    site: Located | None = None,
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
    """Read irradiance from a bundled station, from files, or from a service on the web.

    The format of a file is recognised from its content. The options override what the file states.
    Every assumption is listed in the result's `provenance.notes`, and anything that disagrees with
    the position of the sun in `provenance.warnings`. Implausible values are kept; `clean` removes
    them.

    Parameters
    ----------
    source : str, path, or list of these
        A bundled station ("graz", "condat", "miami", "greensboro" or "sand_point"), a file, or
        several files that together make one record. It may also be a source to download and cache:
        "pvgis:14.73,-17.44" (a typical year), "pvgis:14.73,-17.44:2016-2020",
        "power:18.5,-88.3:2019" or "surfrad:sxf:2015-2016". Nothing else uses the network.
    site : Site or pvlib.location.Location, optional
        The station's coordinates, altitude and name. The time zone of a `Location` is not used,
        because a logger's clock may keep another one; give `tz` for that.
    lat, lon : float, optional
        Latitude and longitude in degrees, positive north and east. They override `site`.
    altitude : float, optional
        Height above sea level, in m. It is 0 if neither `site` nor the file gives it.
    tz : str, float or datetime.tzinfo, optional
        The time zone of timestamps that carry no UTC offset: "Europe/Vienna", "UTC", "+01:00", or
        "solar" for true solar time. If the file does not state it, it is inferred from the sun.
    label : {"start", "middle", "end"}, optional
        Where a timestamp lies in its interval. Use "middle" for instantaneous samples. If the file
        does not state it, it is inferred from the sun.
    units : str, optional
        The unit of GHI: "W/m2" or "kW/m2", or an energy per interval in "Wh/m2", "kWh/m2", "J/m2",
        "kJ/m2", "MJ/m2", "J/cm2" or "Ly". If the file does not state it, W/m2 is assumed.
    column : dict, str or list of str, optional
        Which column has which role, by its heading or its position counted from 1:
        `{"ghi": "I_glo_Avg"}` or `"year=2; doy=3; hhmm=4; ghi=5"`. The roles are ghi, dni, dhi,
        bhi (beam horizontal irradiance) and pvlib's names for the weather; and time, date, year,
        month, day, doy, hour, minute, second, hhmm and hour_of_year.
    date_format : str, optional
        A `strptime` format such as "%d/%m/%Y", for dates whose order is ambiguous.
    encoding : str, optional
        The encoding of a text file, such as "shift_jis", "gbk" or "cp949".

    Returns
    -------
    Record
        Irradiance in W/m2 and any weather in pvlib's units, indexed by the start of each interval
        in UTC.

    Raises
    ------
    SolarlibError
        If a file is unreadable or ambiguous, or a download fails. The message names the fix.

    Examples
    --------
    >>> read("graz")
    graz (47.05 N, 15.44 E, 344 m), 2017-01-01 to 2017-12-31 at 1 min, measured
    """
    if label is not None:
        timegrid.label_position(label)
    given = given_site(site, lat, lon, altitude) | Conventions(
        zone=None if tz is None else parse_zone(tz),
        label=label,
        units=None if units is None else parse_units(units),
        date_format=date_format,
    )
    inputs, chosen = _inputs(source), parse_choice(column)
    codec = None if encoding is None else parse_encoding(encoding)
    files = []
    for name in inputs:
        try:
            files += [extract(content, given, chosen) for content in _contents(name, codec)]
        except SolarlibError as error:
            raise SolarlibError(f"{name}: {' '.join(str(error).split())}") from None
    # Our own files were checked when they were first read, unless an option now changes them.
    known = files[0].conventions
    unchanged = (known.label, known.units) == ("start", "W/m2")
    unmoved = given.latitude is None and given.longitude is None
    checked = all(file.own for file in files) and unchanged and unmoved
    try:
        return assemble(files, _site(files, inputs[0]), checked)
    except SolarlibError as error:
        more = f" and {len(inputs) - 1} more" if len(inputs) > 1 else ""
        raise SolarlibError(f"{inputs[0]}{more}: {error}") from None


def _contents(name: Path | str, encoding: str | None) -> Iterable[Text | bytes]:
    if isinstance(name, Path):
        return [load(name, encoding)]
    from solarlib.io.sources import cache

    return cache.contents(name)


def paths_of(source: Source) -> list[Path]:
    """The user's files that `source` names. A source to download has none."""
    return [name for name in _inputs(source) if isinstance(name, Path)]


def _inputs(source: Source) -> list[Path | str]:
    """Each file as a path and each source as text. A file wins over a bundled station."""
    names: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not names or not all(isinstance(name, str | os.PathLike) for name in names):
        raise SolarlibError(f"the input must be a station's name or paths, not {source!r}")
    paths: list[Path | str] = []
    for name in names:
        if is_source(name):
            paths.append(name)
            continue
        path = Path(os.path.expanduser(name))  # noqa: PTH111 (pathlib raises for an unknown user)
        if name in datasets.STATIONS and not path.is_file():
            path = datasets.station_path(str(name))
        if not os.path.exists(path):  # noqa: PTH110 (pathlib raises for an overlong name)
            raise SolarlibError(
                f"there is no file {os.fspath(name)!r}; "
                f"the bundled stations are {', '.join(datasets.STATIONS)}, "
                "and a source looks like pvgis:14.73,-17.44"
            )
        paths.append(path)
    return paths


def _site(files: list[Rows], first_input: Path | str) -> Site:
    known = Conventions()
    for file in files:
        known = known | file.conventions
        for key in ("latitude", "longitude"):
            first, other = getattr(known, key), getattr(file.conventions, key)
            if other is not None and abs(float(first) - float(other)) > SAME_SITE:
                raise SolarlibError(f"the files are from different sites ({key} {first}, {other})")
    if known.latitude is None or known.longitude is None:
        raise SolarlibError("the file does not say where it was measured; give `lat` and `lon`")
    if isinstance(first_input, Path):
        name = first_input.name.split(".")[0]
    else:
        name = first_input.partition(":")[0].strip().upper()
    name = name if known.name is None else known.name
    return Site(known.latitude, known.longitude, known.altitude or 0, name)


__getattr__ = moved_from(__name__)
