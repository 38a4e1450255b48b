"""The time to read a plain CSV file of 1-minute data, compared with pandas."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import solarlib
from benchmarks.measure import Row, at_most, peak_gigabytes, plain, seconds

OPTIONS = {"lat": 47.0472, "lon": 15.4364, "tz": "UTC", "label": "start"}


def run() -> list[Row]:
    graz = solarlib.read("graz").data.tz_localize(None)
    years = [graz.shift(freq=pd.Timedelta(days=365 * n)) for n in range(10)]
    with tempfile.TemporaryDirectory() as scratch:
        one, ten = Path(scratch, "one.csv"), Path(scratch, "ten.csv")
        graz.to_csv(one)
        rivals = (
            lambda: pd.read_csv(one, parse_dates=["time"]),
            lambda: solarlib.read(one, **OPTIONS),
        )
        # The two alternate, because each is so short that a busy moment could decide the result.
        theirs, year = np.min([[seconds(rival, 1) for rival in rivals] for _ in range(9)], axis=0)
        pd.concat(years).to_csv(ten)
        decade = seconds(lambda: solarlib.read(ten, **OPTIONS))
        memory = peak_gigabytes(f"solarlib.read({str(ten)!r}, **{OPTIONS})")
    return [
        at_most(
            "A year of 1-minute CSV, in units of `pandas.read_csv` with dates", year / theirs, 3
        ),
        plain("Ten years, in units of one", decade / year),
        at_most("Ten years, peak memory (GB)", memory, 2),
    ]
