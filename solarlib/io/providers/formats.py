"""Recognising a provider's files from their first lines."""

import re

from solarlib.io.providers import modelled, networks, weather_years
from solarlib.io.providers.declaration import UTC, Field, Format

__all__ = ["ANY_TABLE", "FORMATS", "UTC", "Field", "Format", "recognise"]

FORMATS = (*weather_years.FORMATS, *modelled.FORMATS, *networks.FORMATS)
ANY_TABLE = Format("a plain table")


def recognise(head: str) -> Format:
    """The format that a file's first lines show, whatever the file is called."""
    start = "\n".join(line[:2000] for line in head.split("\n", 100)[:100])
    return next((f for f in FORMATS if re.search(f.signature, start)), ANY_TABLE)
