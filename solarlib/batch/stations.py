"""Reading a list of stations."""

import csv
import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from solarlib.core import datasets
from solarlib.errors import SolarlibError
from solarlib.io.sources import is_source
from solarlib.io.tables import source

_ALIASES = {"latitude": "lat", "longitude": "lon", "elevation": "altitude", "path": "file"}
_NUMBERS = ("lat", "lon", "altitude")
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?|index\.(html|csv)|survey\.csv")


@dataclass(frozen=True)
class Station:
    """One row of the list. `fault` says why it cannot be run, if it cannot."""

    name: str
    files: tuple[str, ...]
    options: dict[str, str | float]
    fault: str = ""


def read_list(path: Path, known: Collection[str]) -> tuple[list[Station], list[str]]:
    """Read the stations with their `known` columns, and return them with notes on the file."""
    try:
        content = source.load(path)
        if isinstance(content, bytes):
            raise SolarlibError("it must be CSV or xlsx")
        text = content.data.decode()
        # Title lines come before the first line that names both columns.
        header = re.search(r"(?im)^(?!#)(?=.*\bname\b)(?=.*\b(file|path)\b).*[,;\t]", text)
        text = text[header.start() if header else 0 :]
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = [[cell.strip() for cell in row] for row in reader if "".join(row).strip()]
    except (SolarlibError, csv.Error) as error:
        raise SolarlibError(f"{path}: {error}") from None
    names = [_ALIASES.get(cell.lower(), cell.lower()) for cell in (rows[0] if rows else [])]
    if not {"name", "file"} <= set(names) or len(rows) < 2:
        raise SolarlibError(f"{path} needs a header with name and file, and a row for each station")
    stations = [_station(names, row, path.resolve().parent, known) for row in rows[1:]]
    folders = [station.name.casefold() for station in stations]
    if twice := next((name for name in folders if name and folders.count(name) > 1), None):
        raise SolarlibError(f"{path} lists {twice!r} twice; each station needs its own name")
    ignored = ", ".join(name for name in names if name and name not in ("name", "file", *known))
    notes = [note.removesuffix(" (`encoding`)") for note in content.notes]
    if ignored:
        notes.append(f"columns not used: {ignored}")
    return stations, notes


def is_folder_name(name: str) -> bool:
    """Whether a station of this name can have a folder of its own, on any system."""
    unsafe = re.search(r'[\x00-\x1f/\\:*?"<>|]|^\.|\.$', name) or _RESERVED.fullmatch(name)
    return not unsafe and 0 < len(name.encode()) <= 200


def _station(names: list[str], row: list[str], folder: Path, known: Collection[str]) -> Station:
    if "file" in names and len(row) > names.index("file") + 1:
        at = names.index("file")
        # The comma in a source such as pvgis:14.7,-17.4 splits it in two, unless it was quoted.
        if is_source(row[at]) and re.fullmatch(r"\w+:[-+\d.]+", row[at]):
            row = [*row[:at], f"{row[at]},{row[at + 1]}", *row[at + 2 :]]
    cells = {name: cell for name, cell in zip(names, row, strict=False) if cell}
    name, file = cells.get("name", ""), cells.get("file", "")
    options: dict[str, str | float] = {key: cells[key] for key in known if key in cells}
    try:
        if any(row[len(names) :]):
            raise SolarlibError(
                "its row has more cells than the header; quote any that hold commas"
            )
        if not is_folder_name(name):
            raise SolarlibError(
                "its name cannot be used for a folder; use letters, digits, - and _"
            )
        for key in set(_NUMBERS) & options.keys():
            options[key] = _number(key, cells[key])
        return Station(name, _files(file, folder), options)
    except SolarlibError as error:
        return Station(name, (), {}, str(error))


def _number(key: str, text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise SolarlibError(f"its {key} must be a number, not {text!r}") from None


def _files(cell: str, folder: Path) -> tuple[str, ...]:
    """Return a source or a bundled name as it is, or make paths separated by "|" absolute."""
    if not cell:
        raise SolarlibError("it names no file")
    if is_source(cell) or (cell in datasets.STATIONS and not (folder / cell).is_file()):
        return (cell,)
    return tuple(str(folder / part.strip().replace("\\", "/")) for part in cell.split("|"))
