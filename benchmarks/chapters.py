"""How long `solarlib run` takes, from the command to the report.

    python -m benchmarks.chapters STATIONS.csv FOLDER

gives the seconds of every chapter at each listed station, and leaves the reports in
FOLDER/CHAPTER/STATION.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.measure import Row, at_most, yardstick
from solarlib.batch.stations import Station, read_list
from solarlib.book.chapters import ORDER
from solarlib.io.options import READING_OPTIONS

GRAZ = Station("graz", ("graz",), {})
MOST_YARDSTICKS = 10
"""Half a minute, where a yardstick takes three seconds."""


def run_seconds(chapter: str, station: Station, folder: Path) -> float:
    """The wall time of one run; NaN if the chapter turns the station down in one line."""
    options = [f"--{name.replace('_', '-')}={value}" for name, value in station.options.items()]
    command = [sys.executable, "-m", "solarlib", "run", chapter, *station.files, *options]
    output = folder / chapter / station.name
    began = time.perf_counter()
    done = subprocess.run([*command, "-o", str(output)], capture_output=True, text=True)
    if done.returncode and len(done.stderr.splitlines()) != 1:
        raise RuntimeError(f"{chapter} failed at {station.name}:\n{done.stderr}")
    return float("nan") if done.returncode else time.perf_counter() - began


def compile_loops(folder: Path) -> None:
    """Have numba compile and cache its loops, which it does once after installation."""
    run_seconds("downscaling", GRAZ, folder)


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        compile_loops(Path(scratch))
        times = {chapter: run_seconds(chapter, GRAZ, Path(scratch)) for chapter in ORDER}
    return [
        at_most(f"`solarlib run {chapter}` (yardsticks)", seconds / yardstick(), MOST_YARDSTICKS)
        for chapter, seconds in times.items()
    ]


if __name__ == "__main__":
    listing, reports = map(Path, sys.argv[1:])
    compile_loops(reports)
    table = {
        station.name: {chapter: run_seconds(chapter, station, reports) for chapter in ORDER}
        for station in read_list(listing, READING_OPTIONS)[0]
    }
    print(f"Seconds, where a yardstick took {yardstick():.1f}:")
    print(pd.DataFrame(table).round(1).to_string(na_rep="-"))
