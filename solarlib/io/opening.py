"""Parsing a file's content, as its provider's format if it has one and else as a plain table."""

import dataclasses
import json
import re
import warnings
from dataclasses import dataclass
from typing import Any

import pandas as pd

from solarlib.core.provenance import Provenance
from solarlib.core.timegrid import MONTHLY
from solarlib.errors import SolarlibError
from solarlib.io import own_format
from solarlib.io.conventions import Conventions
from solarlib.io.providers.declaration import Format
from solarlib.io.providers.formats import ANY_TABLE, recognise
from solarlib.io.tables.encodings import LATIN_NOTE
from solarlib.io.tables.source import Text
from solarlib.io.tables.table import Table, read_parquet, read_text

_MONTHS_ACROSS_OR_DOWN = re.compile(
    r"(?im)\bjan\w*\W+feb\w*\W+mar\w*\W+apr|^\W*(\d{4}\W+)?jan\w*[^\w\n].*\n\W*(\d{4}\W+)?feb"
    r"|\"monthly\":"
)


@dataclass(frozen=True)
class Opened:
    """A file's table and format, what its header states, and whether solarlib wrote it."""

    table: Table
    form: Format
    stated: Conventions
    provenance: Provenance
    own: bool = False


def open_file(content: Text | bytes) -> Opened:
    """Recognise a file, and parse its table."""
    if isinstance(content, bytes):
        table, metadata = read_parquet(content)
        try:
            description = dict(json.loads(metadata[own_format.KEY.encode()]))
        except (KeyError, TypeError, ValueError):
            return Opened(table, ANY_TABLE, Conventions(), Provenance())
        return _own(table, description)
    if (comments := own_format.from_comments(content.head)) is not None:
        return _own(read_text(content), comments)
    form = recognise(content.head)
    if form is ANY_TABLE and re.match(r'\s*(\[\s*)?\{\s*"', content.head):
        raise SolarlibError("it is JSON, which is read only from PVGIS; download it as CSV instead")
    table, stated = _parsed(content, form)
    try:
        history = form.history(content.head, Provenance(form.kind, form.credit))
        return Opened(table, form, stated, history)
    except ValueError as error:
        raise _damaged(form, error) from None


def _damaged(form: Format, error: Exception) -> SolarlibError:
    return SolarlibError(f"it begins like {form.name} but is damaged: {error}")


def _own(table: Table, description: dict[str, Any]) -> Opened:
    return Opened(table, ANY_TABLE, *own_format.interpret(description), own=True)


def _parsed(content: Text, form: Format) -> tuple[Table, Conventions]:
    stated = Conventions()
    try:
        if form.prepare:
            content = Text(form.prepare(content.data.decode()).encode(), content.notes)
        stated = form.header(content.head)
        if form.parser:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                frame, parsed = form.parser(content.data.decode())
            if frame.empty:
                raise SolarlibError("it has no rows")
            notes = [*content.notes, *frame.attrs.get("notes", ())]
            return Table(Table.from_frame(frame).columns, "", content, notes), stated | parsed
    except SolarlibError:
        raise
    except Exception as error:  # pvlib's readers fail in many ways on a damaged file
        if not form.also_a_table:
            raise _damaged(form, error) from None
    table = read_text(content)
    if headings := form.headings.get(len(table.columns)):
        table.columns = [
            dataclasses.replace(column, header=(headings.get(column.position, column.name),))
            for column in table.columns
        ]
    return table, stated


def explained(problem: str, content: Text | bytes) -> str:
    """Improve an error message if the file's text shows a more likely cause."""
    if isinstance(content, bytes):
        return problem
    # A long table may have a summary by months above it.
    is_short = content.data.count(b"\n") < 1000
    if is_short and _MONTHS_ACROSS_OR_DOWN.search(content.head[:20_000]):
        return MONTHLY
    if LATIN_NOTE in content.notes and re.search(r"[^\x00-\x7f]{3}", content.head[:20_000]):
        return f"{problem}; if the headings are garbled, give `encoding`"
    return problem
