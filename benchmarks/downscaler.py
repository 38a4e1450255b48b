"""The speed and the memory of the default downscaler."""

import tempfile
from pathlib import Path

import solarlib
from benchmarks.measure import (
    YARDSTICK,
    Row,
    at_most,
    peak_gigabytes,
    plain,
    process,
    seconds,
    yardsticks,
)
from solarlib import Downscaler, Record
from solarlib.models.downscaler.plant_area import over_plant
from solarlib.stats.smoothing import LARGEST_AREA

MEANS = [1.2, 1.9, 3.2, 4.4, 5.4, 5.9, 5.8, 5.0, 3.6, 2.4, 1.3, 1.0]


def _afresh(means: Record, components: bool | None = None) -> None:
    """Downscale without any cache, so that the time includes the model file and solar geometry."""
    Downscaler.packaged.cache_clear()
    solarlib.downscale(Record(means.data, means.site, means.step), seed=1, components=components)


def _peak_of_command(means: Record) -> float:
    """Gigabytes that `solarlib downscale` needs for these means, from Parquet to Parquet."""
    with tempfile.TemporaryDirectory() as scratch:
        given, made = (str(Path(scratch, name)) for name in ("given.parquet", "made.parquet"))
        solarlib.write(means, given)
        words = ["downscale", given, "-o", made]
        return peak_gigabytes(f"import solarlib.cli\nassert not solarlib.cli.main({words})")


def _three_components(year: Record, twenty: Record, step: str) -> list[Row]:
    given = solarlib.add_components(year)
    cost = yardsticks(lambda: _afresh(given))
    separating = yardsticks(lambda: _afresh(year, components=True))
    memory = _peak_of_command(solarlib.add_components(twenty))
    return [
        at_most(f"Three components from {step} means of all three (yardsticks)", cost, 0.4),
        at_most("The same from GHI alone (yardsticks)", separating, 0.4),
        at_most("Twenty years of three components by the command, peak memory (GB)", memory, 2),
    ]


def _plant_area(site: solarlib.Site) -> list[Row]:
    """The time that `plant_area` adds to a year of three components, for two extreme areas."""
    year = solarlib.from_monthly(MEANS, site, 2001, seed=1, components=True)
    return [
        at_most(
            f"Smoothing a year of three components over {area:,} ha (yardsticks)",
            yardsticks(
                lambda area=area: over_plant(Record(year.data, site, year.step), area, 1, 60)
            ),
            0.15,
        )
        for area in (1, LARGEST_AREA)
    ]


def run() -> list[Row]:
    site, rows = solarlib.read("graz").site, []
    whole_process = seconds(lambda: process("-c", YARDSTICK))
    for step in ("10min", "1h"):
        # Generated input, since Graz has gaps that would save work.
        year, twenty = (
            solarlib.from_monthly(MEANS, site, 2001, years=n, step=step, seed=1) for n in (1, 20)
        )
        with tempfile.TemporaryDirectory() as scratch:
            one, out = (Path(scratch, f"{name}.parquet") for name in ("one", "out"))
            solarlib.write(year, one)
            command = seconds(
                lambda a=one, b=out: process("-m", "solarlib", "downscale", a, "-o", b)
            )
        memory = _peak_of_command(twenty)
        cost = yardsticks(lambda means=year: _afresh(means))
        longer = seconds(lambda means=twenty: _afresh(means)) / seconds(
            lambda means=year: _afresh(means)
        )
        rows += [
            at_most(f"A station-year from {step} means (yardsticks)", cost, 0.4),
            at_most(
                "The whole command, in units of a process that runs the yardstick",
                command / whole_process,
                1.5,
            ),
            at_most("Twenty years, in units of one", longer, 20),
            at_most("Twenty years by the command, peak memory (GB)", memory, 2),
            *_three_components(year, twenty, step),
        ]
    minutes = yardsticks(lambda: solarlib.from_monthly(MEANS, site, 2001, seed=1))
    return [
        *rows,
        plain("A year of minutes from monthly means (yardsticks)", minutes),
        *_plant_area(site),
    ]
