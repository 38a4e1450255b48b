"""The site and provenance that are stored in solarlib's own CSV and Parquet files."""

import dataclasses
import json
import re
from typing import Any

from solarlib.core.record import Provenance, Record
from solarlib.errors import SolarlibError
from solarlib.io.conventions import Conventions

VERSION = 1
KEY = "solarlib_record"
OPTIONAL = ("utc_offset", "epw_header")
"""Keys that are written only if they have a value. A reader ignores unknown keys."""
_FORMULA_START = r"[=+\-@]"


def describe(record: Record) -> dict[str, Any]:
    """The metadata that a file must hold in addition to the table."""
    history = dataclasses.asdict(record.provenance)
    return {
        KEY: VERSION,
        **dataclasses.asdict(record.site),
        "step_seconds": int(record.step.total_seconds()),
        "layout": "time is the start of the interval in UTC and irradiance is in W/m2",
        **{k: v for k, v in history.items() if k not in OPTIONAL or v not in (None, ())},
    }


def as_comments(description: dict[str, Any]) -> str:
    """Write a line "# key: JSON" for each entry, escaping anything that looks like a formula."""

    def escape(match: re.Match[str]) -> str:
        return f"{match[1]}\\u{ord(match[2]):04x}"

    lines = (f"# {key}: {json.dumps(value)}" for key, value in description.items())
    return "".join(re.sub(rf'([,;][ "]*)({_FORMULA_START})', escape, line) + "\n" for line in lines)


def from_comments(head: str) -> dict[str, Any] | None:
    """The description in a file's first lines, if solarlib wrote it."""
    if not head.startswith(f"# {KEY}:"):
        return None
    description = {}
    for key, value in re.findall(r"(?m)^# (\w+): (.*?)[,;\t]*$", head):
        try:
            description[key] = json.loads(value)
        except ValueError:
            # A spreadsheet changes the quoting of text. The numbers, which we need, survive.
            continue
    return description


def interpret(description: dict[str, Any]) -> tuple[Conventions, Provenance]:
    """The conventions and provenance in a description."""
    if description.get(KEY) != VERSION:
        raise SolarlibError(
            f"it is in record format {description.get(KEY)} and this solarlib reads format "
            f"{VERSION}; upgrade solarlib"
        )
    try:
        conventions = Conventions(
            latitude=float(description["latitude"]),
            longitude=float(description["longitude"]),
            altitude=float(description["altitude"]),
            name=str(description.get("name", "")),
            label="start",
            units="W/m2",
            step=float(description["step_seconds"]),
        )
        known = {field.name for field in dataclasses.fields(Provenance)}
        return conventions, Provenance(**{k: v for k, v in description.items() if k in known})
    except (KeyError, TypeError, ValueError) as error:
        raise SolarlibError(f"its '#' header is damaged ({error}); remove those lines") from None


def as_text_cell(text: str) -> str:
    """Escape text so that a spreadsheet shows it, and does not run it as a formula."""
    return f"'{text}" if re.match(rf"\s*({_FORMULA_START}|')", text) else text


def from_text_cell(cell: str) -> str:
    """The inverse of `as_text_cell`."""
    return cell.removeprefix("'")
