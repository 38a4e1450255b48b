"""Preparing text for the headers of weather files, whose formats have no quoting."""

import re
import unicodedata

from solarlib.core.record import Record

SYNTHETIC = "synthetic irradiance made by solarlib"


def as_cell(text: str) -> str:
    """Make text into one unquoted cell that a spreadsheet will not run as a formula."""
    words = re.sub(r'[\x00-\x1f\x7f,;"]', " ", as_ascii(text)).split()
    return re.sub(r"^[\s=+\-@]+", "", " ".join(words)) or "-"


def as_ascii(text: str) -> str:
    """Text without accents, and with "?" for whatever else ASCII lacks."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(letters).encode("ascii", "replace").decode()


def as_line(text: str) -> str:
    """Make another file's header line safe from formulas. Numbers keep their sign."""
    line = re.sub(r"[\x00-\x1f\x7f]", " ", as_ascii(text))
    formula = r'(^|[,;])"*(?![-+]?[\d. ]*(?:[,;]|$))[=+\-@][=+\-@"]*'
    return re.sub(formula, r"\1", line)


def source_of(record: Record) -> str:
    """What kind of data a file holds."""
    kind = record.provenance.kind
    return SYNTHETIC if kind == "synthetic" else f"written by solarlib from {kind} data"


def history_of(record: Record) -> str:
    """The record's notes as one cell: what was read, supplied, filled and moved."""
    return as_cell(". ".join((source_of(record), *record.provenance.notes)))


def credit_in(head: str) -> str:
    """The credit in the first lines of a weather file that solarlib wrote."""
    found = re.search(r"(?m)^COMMENTS 2,(.*)|\A.*,Credit\n.*,(.*)", head)
    return (found[1] or found[2] or "").strip("- ") if found else ""
