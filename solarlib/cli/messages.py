"""What the commands print for a person to read."""

import re
import sys
from collections.abc import Iterable

_flags: set[str] = set()


def name_keywords_as(flags: Iterable[str]) -> None:
    """Set the flags of the command being run, which `printable` shows in place of keywords."""
    _flags.clear()
    _flags.update(flags)


def _as_flag(keyword: re.Match[str]) -> str:
    flag, value = "--" + keyword[1].replace("_", "-"), (keyword[2] or "").strip("\"'")
    if flag not in _flags:
        return keyword[0]
    return flag if value in ("", "True") else f"{flag} {value}"


def printable(text: str) -> str:
    """Text for a terminal, in which a keyword such as `date_format` appears as --date-format.

    Control characters are removed, because a file could use them to steer the terminal.
    """
    text = re.sub(r"`(\w+)(?:=([^`]*))?`", _as_flag, text)
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def tell(message: str) -> None:
    """Write one line to stderr."""
    print("solarlib:", printable(message).replace("\n", " "), file=sys.stderr)
