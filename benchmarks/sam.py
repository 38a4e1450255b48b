"""Compare solarlib's minutes with SAM's own corrections for hourly weather files.

    python -m benchmarks.sam stations.csv

The list is one that `solarlib batch` reads, and may have a column `speed`. Graz's held-out weeks
are always included. A station needs a year of 1-minute GHI with DNI or DHI; the others are left
out. The script needs the `simulators` extra, and SAM takes about a minute for each year of minutes.

Each result is the error, in percent, in the annual AC energy of SAM's default utility plant, which
has single-axis trackers. The reference is the same plant under the measured minutes. In every file,
a missing hour is copied from the latest day that has it, and temperature and wind are constant.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import pandas as pd
from PySAM import Pvsamv1

import solarlib
from benchmarks.tuning import Station, models, stations
from solarlib import Record
from solarlib.book.markup import table_markdown
from solarlib.models.downscaler import Tuning
from solarlib.validation.plant import AIR_TEMPERATURE, WIND_SPEED

CORRECTIONS = {"Allen": "enable_subhourly_clipping", "Walker": "enable_subinterval_distribution"}
LEAST_SPAN = pd.Timedelta(days=330)


def whole_year(record: Record) -> Record:
    """The record's last twelve months, with its gaps filled and with constant weather."""
    end = record.ghi.last_valid_index().ceil("1D")
    index = pd.date_range(end - pd.DateOffset(years=1), end, freq=record.step, inclusive="left")
    table = record.data[["ghi", "dni", "dhi"]].reindex(index)
    # Leaving the gaps dark would be unfair to Allen's correction, which needs a whole year's yield.
    time_of_day = index - index.floor("1D")
    table = table.groupby(time_of_day).ffill().groupby(time_of_day).bfill().fillna(0)
    return record.replace(table.assign(temp_air=AIR_TEMPERATURE, wind_speed=WIND_SPEED))


def annual_energy(record: Record, correction: str | None = None) -> float:
    """The plant's AC energy in kWh, from SAM's detailed model."""
    plant = Pvsamv1.default("FlatPlatePVSingleOwner")
    # By default SAM simulates 25 years, which takes 18 GB of memory at a step of one minute.
    plant.Lifetime.analysis_period = 1
    for switch in CORRECTIONS.values():
        plant.value(switch, int(switch == correction))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "year.sam.csv")
        solarlib.write(whole_year(record), path)
        plant.SolarResource.solar_resource_file = str(path)
        plant.execute()
    return plant.Outputs.annual_energy


def errors(station: Station) -> dict[str, float]:
    """The error of each way to work from the station's hourly means, in percent."""
    name, measured, speed = station
    model = models(Tuning())[0] if name == "graz" else solarlib.Downscaler.packaged()
    hours = measured.average("1h")
    energy = {"hourly file": annual_energy(hours)}
    energy |= {label: annual_energy(hours, switch) for label, switch in CORRECTIONS.items()}
    energy["solarlib"] = annual_energy(model.downscale(hours, seed=1))
    if speed != 1:
        energy["solarlib at the listed speed"] = annual_energy(
            model.downscale(hours, speed=speed, seed=1)
        )
    truth = annual_energy(measured)
    return {label: 100 * (value / truth - 1) for label, value in energy.items()}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("stations", nargs="?", type=Path)
    rows = {}
    for station in stations(parser.parse_args().stations, days=366):
        name, measured, _ = station
        if measured.has("dni") and len(measured) * measured.step >= LEAST_SPAN:
            rows[name] = errors(station)
            print(f"{name}: {rows[name]}", file=sys.stderr)
        else:
            print(f"{name} is left out: it needs a year with DNI or DHI", file=sys.stderr)
    print(table_markdown(pd.DataFrame.from_dict(rows, orient="index").rename_axis("station"), 2))


if __name__ == "__main__":
    main()
