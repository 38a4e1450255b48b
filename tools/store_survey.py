"""Compute the survey's statistics at Graz and at listed stations, and store them in data/survey.

    python tools/store_survey.py [--only PACKAGE] [--workers N] STATIONS.csv ...

The statistics are those of `solarlib batch --survey`. The columns `place`, `group` and `source` of
data/survey/stations.csv are written by hand, and are kept.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pandas as pd
from tqdm import tqdm

import solarlib
from solarlib.batch.stations import Station, read_list
from solarlib.files import write_text
from solarlib.io.options import READING_OPTIONS
from solarlib.papers import survey

FOLDER = Path(__file__).parents[1] / "data" / "survey"
BY_HAND = ["place", "group", "source"]


def tables_of(station: Station, packages: list[str]) -> dict[str, survey.Row]:
    """This station's row of each stored table."""
    record = solarlib.clean(solarlib.read(station.files, **station.options))
    measured = {name: survey.measure(record, [name]) for name in packages if name != "stations"}
    return measured | {"stations": survey.describe(record)}


if __name__ == "__main__":
    tables = ["stations", *survey.PACKAGES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("--only", choices=tables)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    tables = [args.only] if args.only else tables
    stations = [station for path in args.lists for station in read_list(path, READING_OPTIONS)[0]]
    stations.append(Station("graz", ("graz",), {}))
    names = pd.Index([station.name for station in stations], name="name")
    with ProcessPoolExecutor(args.workers) as workers:
        running = workers.map(partial(tables_of, packages=tables), stations)
        results = list(tqdm(running, total=len(stations), mininterval=5))
    for name in tables:
        path, table = FOLDER / f"{name}.csv", pd.DataFrame([row[name] for row in results], names)
        if name == "stations":
            table = pd.read_csv(path, index_col="name")[BY_HAND].join(table, how="right")
        text = table.dropna(how="all").to_csv(float_format="%.6g", lineterminator="\n")
        write_text(path, text)
