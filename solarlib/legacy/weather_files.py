"""The writers that chose a weather file's format by their own name, and not by the file's."""

from pathlib import Path

from solarlib.core.record import Record
from solarlib.io.writers import epw, sam
from solarlib.io.writers.weather_files import as_weather_file


def write_sam(record: Record, path: Path) -> None:
    """Write SAM CSV, whatever the file is called."""
    sam.write(as_weather_file(record, ".sam.csv"), path)


def write_epw(record: Record, path: Path) -> None:
    """Write EPW, whatever the file is called."""
    epw.write(as_weather_file(record, ".epw"), path)
