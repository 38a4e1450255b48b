"""Score a change to the downscaler's tuning on measured minutes.

    python -m benchmarks.tuning stations.csv --set leeway=5 --set daily_effect_pull=2
    python -m benchmarks.tuning stations.csv --ablate

The list is one that `solarlib batch` reads, and may have a column `speed`. Graz's held-out weeks
are always scored. The names to set are those in solarlib/models/downscaler/tuning.py, and
benchmarks/trials.py defines the scores.
"""

import argparse
import dataclasses
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import pandas as pd

import solarlib
from benchmarks.parts import PARTS
from benchmarks.trials import Given, Trial, held_out_graz
from solarlib import Downscaler, Record, SolarlibError
from solarlib.batch.stations import read_list
from solarlib.book.markup import table_markdown
from solarlib.io.options import READING_OPTIONS
from solarlib.models.downscaler import Tuning
from solarlib.validation import complete_hours, latest_days

SCORES = ("ramp_ks", "ramp_90", "ramp_99", "ramp_999", "seam", "peaks", "hour_match", "smooth_kept")
BEAM_SCORES = ("dni_ks", "tracker_error")

Station = tuple[str, Record, float]


def changed(settings: Sequence[str]) -> Tuning:
    """The default tuning with each `name=value` applied."""
    kinds = {field.name: type(field.default) for field in dataclasses.fields(Tuning)}
    changes = {}
    for setting in settings:
        name, _, text = setting.partition("=")
        if name not in kinds:
            raise SolarlibError(f"there is no {name!r} to set; there are {', '.join(kinds)}")
        try:
            changes[name] = kinds[name](text)
        except ValueError:
            raise SolarlibError(f"{name} needs a number like {getattr(Tuning, name)}") from None
    return Tuning(**changes)


@cache
def models(tuning: Tuning) -> tuple[Downscaler, Downscaler]:
    """The models for Graz's held-out weeks and for other stations, fitted with this tuning."""
    return held_out_graz(tuning)[0], Downscaler.fit(solarlib.read("graz"), tuning=tuning)


def stations(path: Path | None, days: int) -> Iterator[Station]:
    """Yield the name, complete hours and cloud speed of each station with 1-minute data."""
    yield "graz", complete_hours(latest_days(held_out_graz(Tuning())[1], days)), 1.0
    for station in read_list(path, (*READING_OPTIONS, "speed"))[0] if path else []:
        try:
            if station.fault:
                raise SolarlibError(station.fault)
            options = dict(station.options)
            speed = float(options.pop("speed", 1))
            record = solarlib.read(station.files, **options).average("1min")
            if station.files != ("graz",):
                yield station.name, complete_hours(latest_days(record, days)), speed
        except ValueError as reason:
            print(f"{station.name} is left out: {reason}", file=sys.stderr)


def trial(station: Station, given: Given, tuning: Tuning, fitted: Tuning, seeds: int) -> Trial:
    name, record, speed = station
    at_graz, elsewhere = models(fitted)
    model = at_graz if name == "graz" else elsewhere
    return Trial.run(model, record, given, tuning, speed, range(1, seeds + 1))


def scores(station: Station, tuning: Tuning, step: int, seeds: int) -> dict[str, float]:
    """The scores when only GHI is downscaled, and the DNI scores when all components are."""
    alone = trial(station, Given(step), tuning, tuning, seeds)
    found = {name: getattr(alone, name)() for name in SCORES}
    if station[1].has("dni"):
        with_beam = trial(station, Given(step, with_beam=True), tuning, tuning, seeds)
        found |= {name: getattr(with_beam, name)() for name in BEAM_SCORES}
    return found


def ablation(station: Station, tuning: Tuning, seeds: int) -> dict[tuple[str, str], str]:
    """Each part's score, with it and without it."""
    whole = cache(lambda given: trial(station, given, tuning, tuning, seeds))
    cells = {}
    for name, part in PARTS.items():
        cell = "–"
        has_the_data = station[1].has("dni") or not part.given.with_beam
        if has_the_data and station[2] > part.above_speed:
            without = dataclasses.replace(tuning, **part.off)
            pair = whole(part.given), trial(station, part.given, without, tuning, seeds)
            before, after = (getattr(one, part.score)() for one in pair)
            if before != after and not pd.isna(before):
                digits = 3 if part.score.endswith("_ks") else 2
                cell = f"{before:.{digits}f} → {after:.{digits}f}"
        cells[name, part.score] = cell
    return cells


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("stations", nargs="?", type=Path)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--ablate", action="store_true", help="switch each part off in turn")
    parser.add_argument("--step", type=int, default=60, help="minutes in a mean (60)")
    parser.add_argument("--seeds", type=int, default=5, help="how many to average over (5)")
    parser.add_argument("--days", type=int, default=366, help="the latest days to use (366)")
    args = parser.parse_args(words)
    if args.seeds < 1:
        parser.error("--seeds must be 1 or more")
    tuning, listed = changed(args.set), stations(args.stations, args.days)
    if args.ablate:
        columns = {station[0]: ablation(station, tuning, args.seeds) for station in listed}
        table = pd.DataFrame(columns).rename_axis(["without", "score"])
    else:
        rivals = {"default": Tuning()} | ({"changed": tuning} if args.set else {})
        rows = {
            (station[0], label): scores(station, rival, args.step, args.seeds)
            for station in listed
            for label, rival in rivals.items()
        }
        table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["station", "tuning"])
    print(table_markdown(table, 3))


if __name__ == "__main__":
    try:
        main()
    except SolarlibError as error:
        sys.exit(str(error))
