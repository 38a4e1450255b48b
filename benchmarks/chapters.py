"""How long `solarlib run` takes, from the command to the report.

    python -m benchmarks.chapters STATIONS.csv FOLDER

prints the time that every chapter takes at each listed station, in seconds. The reports are left in
FOLDER/CHAPTER/STATION.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

import solarlib
from benchmarks.measure import Row, at_most, yardstick, yardsticks
from solarlib.batch.stations import Station, read_list
from solarlib.book.chapters import ORDER
from solarlib.io.options import READING_OPTIONS
from solarlib.papers import survey

GRAZ = Station("graz", ("graz",), {})
MOST_YARDSTICKS = 3
"""For a chapter at Graz without its checks on the paper."""
SURVEY_YARDSTICKS, SURVEY_YEARS = 4, 5


def run_seconds(chapter: str, station: Station, folder: Path, checks: bool = True) -> float:
    """The wall time of one run, or NaN if the chapter says that the record is unsuitable."""
    options = [f"--{name.replace('_', '-')}={value}" for name, value in station.options.items()]
    command = [sys.executable, "-m", "solarlib", "run", chapter, *station.files, *options]
    command += ["-p", "checks", str(checks)]
    output = folder / chapter / station.name
    began = time.perf_counter()
    done = subprocess.run([*command, "-o", str(output)], capture_output=True, text=True)
    if done.returncode and len(done.stderr.splitlines()) != 1:
        raise RuntimeError(f"{chapter} failed at {station.name}:\n{done.stderr}")
    return float("nan") if done.returncode else time.perf_counter() - began


def compile_loops(folder: Path) -> None:
    """Have numba compile and cache its loops, which it does once after installation."""
    run_seconds("downscaling", GRAZ, folder)


def survey_yardsticks() -> float:
    """The cost of the survey at one station, on five generated years of hourly data."""
    graz = solarlib.clean(solarlib.read("graz"))
    hours = solarlib.TagModel.fit(graz).generate(2020, years=SURVEY_YEARS, seed=1)
    return yardsticks(lambda: survey.measure(hours.replace(hours.data)))


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        compile_loops(Path(scratch))
        times = {name: run_seconds(name, GRAZ, Path(scratch), checks=False) for name in ORDER}
    rows = [
        at_most(
            f"`solarlib run {name} -p checks False` (yardsticks)",
            seconds / yardstick(),
            MOST_YARDSTICKS,
        )
        for name, seconds in times.items()
    ]
    what = "the survey of one station, five years of hourly data (yardsticks)"
    return [*rows, at_most(what, survey_yardsticks(), SURVEY_YARDSTICKS)]


if __name__ == "__main__":
    listing, reports = map(Path, sys.argv[1:])
    compile_loops(reports)
    table = {
        station.name: {chapter: run_seconds(chapter, station, reports) for chapter in ORDER}
        for station in read_list(listing, READING_OPTIONS)[0]
    }
    print(f"Seconds, where a yardstick took {yardstick():.1f}:")
    print(pd.DataFrame(table).round(1).to_string(na_rep="-"))
