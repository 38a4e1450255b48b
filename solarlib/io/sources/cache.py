"""The cache of downloaded replies. Each is one gzipped file, written whole or not at all."""

import datetime as dt
import gzip
import itertools
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import platformdirs
import requests
from tqdm import tqdm

from solarlib.core.screening import counted
from solarlib.errors import SolarlibError
from solarlib.files import whole_file
from solarlib.io.sources import web
from solarlib.io.sources.services import Request, Service, parse
from solarlib.io.tables.source import Text, load

DAYS_AT_ONCE = 31
"""An archive's daily files are read in groups of this size, which is much faster than singly."""


def folder() -> Path:
    """The cache folder: `SOLARLIB_CACHE`, or else the user's usual one."""
    chosen = os.environ.get("SOLARLIB_CACHE")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("solarlib")


def download(source: str) -> None:
    """Bring all of a source's data into the cache, with a progress bar if any are missing."""
    try:
        _complete(*parse(source))
    except SolarlibError as error:
        raise SolarlibError(f"{source}: {error}") from None


def contents(source: str) -> Iterator[Text]:
    """The text of each file that a source consists of, downloaded first if need be."""
    service, planned = parse(source)
    _complete(service, planned)
    paths = [_path(service, request) for request in planned]
    found = [path for path in paths if path.stat().st_size]
    notes = [f"downloaded from {service.name} ({service.note})"]
    if len(found) < len(paths):
        notes.append(f"{service.name} has no data for {counted(len(paths) - len(found), 'day')}")
    if not service.is_archive:
        yield from (Text(_load(path), tuple(notes)) for path in found)
        return
    # The folders are years, and the time step may change between years.
    for _, in_year in itertools.groupby(found, lambda path: path.parent):
        days = list(in_year)
        for start in range(0, len(days), DAYS_AT_ONCE):
            first, *others = map(_load, days[start : start + DAYS_AT_ONCE])
            # Every file after the first loses its two header lines.
            yield Text(first + b"".join(day.split(b"\n", 2)[2] for day in others), tuple(notes))


def _path(service: Service, request: Request) -> Path:
    return folder() / service.key / f"{request.file}.gz"


def _load(path: Path) -> bytes:
    try:
        content = load(path)
    except SolarlibError:
        content = b""
    if not isinstance(content, Text):
        raise SolarlibError(f"the cached file {path} is damaged; delete it and try again")
    return content.data


def _store(path: Path, text: str) -> None:
    """Save a reply. An empty file stands for a day without data."""
    try:
        with whole_file(path) as scratch:
            scratch.write_bytes(gzip.compress(text.encode(), 5) if text else b"")
    except SolarlibError as error:
        raise SolarlibError(
            f"{error}; set SOLARLIB_CACHE to a folder that can be written"
        ) from None


def _is_current(service: Service, request: Request) -> bool:
    """Whether a reply is cached, and was downloaded today or after the data's last revision."""
    try:
        saved = dt.date.fromtimestamp(_path(service, request).stat().st_mtime)
    except OSError:
        return False
    return saved >= min(dt.date.today(), request.last_day + dt.timedelta(service.revised_for))


def _complete(service: Service, planned: list[Request]) -> None:
    absent = []
    if wanted := [request for request in planned if not _is_current(service, request)]:
        try:
            absent = _fetch(service, wanted, len(planned))
        except SolarlibError:
            # Without a network, an earlier download of recent data will do.
            if not all(os.path.isfile(_path(service, request)) for request in wanted):  # noqa: PTH113
                raise
    paths = [_path(service, request) for request in planned]
    # If no day at all is found, the address may be wrong, so those gaps must not be cached.
    if not any(path.is_file() and path.stat().st_size for path in paths):
        raise SolarlibError(f"{service.name} has no data for this station in these years")
    for path in absent:
        if not path.is_file() or not path.stat().st_size:
            _store(path, "")


def _fetch(service: Service, wanted: list[Request], total: int) -> list[Path]:
    """Download replies one at a time, which respects the rate limits. Return those not found."""
    absent = []
    bar = tqdm(
        desc=f"downloading from {service.name}", total=total, initial=total - len(wanted),
        unit="file", leave=False,
        # In a log or a notebook, a quick download is not worth a line.
        delay=0 if sys.stderr.isatty() else 2,
    )  # fmt: skip
    with bar, requests.Session() as session:
        for request in wanted:
            if (text := web.get(session, service, request)) is None:
                absent.append(_path(service, request))
            else:
                _store(_path(service, request), text)
            bar.update()
    return absent
