"""Fit the probability that a day was cloudless, given its total and those of the days around it.

    python tools/fit_cloudless.py STATIONS.csv [NAME ...]

The fit uses Graz and each listed station that has a time step of 10 minutes or less. The stations
that are named on the command line are left out of the fit, and are only scored. The script prints
`clear_days.CLOUDLESS_LOG_ODDS`. It also prints `hours.LIKELY_CLOUDLESS`, the threshold that gives
as many cloudless days as were measured at the stations in the fit.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, special

import solarlib
from solarlib.arrays import divide
from solarlib.batch.stations import read_list
from solarlib.io.options import READING_OPTIONS
from solarlib.models.years.clear_days import CLOUDLESS_LOG_ODDS, ClearHours, cloudless_features
from solarlib.validation.holdout import latest_days
from solarlib.validation.smooth_days import smooth_days

OVERCAST = 0.2
"""A smooth day with a larger shortfall than this was evenly overcast, not cloudless."""

MOST_DAYS = 730
"""The limit for each station, so that a long record does not outweigh the other climates."""


def bright_days(record: solarlib.Record) -> pd.DataFrame:
    """Tabulate the predictors of each sunny, complete day, and whether it was `cloudless`."""
    record = latest_days(solarlib.clean(record), MOST_DAYS)
    hourly = record.average("1h")
    clear = ClearHours.under(hourly.sun, record.site.altitude)
    index = divide(1000 * solarlib.daily_totals(hourly)["exposure"].to_numpy(), clear.energy)
    days = cloudless_features(index, clear.noon_cos_zenith).set_axis(hourly.sun.dates)
    days = days.assign(cloudless=smooth_days(record)).dropna().astype(float)
    return days[days["shortfall"] < OVERCAST]


def logistic_regression(features: np.ndarray, happened: np.ndarray) -> np.ndarray:
    """Estimate the coefficients by maximum likelihood."""
    signs = 2 * happened - 1
    fit = optimize.minimize(
        lambda b: -special.log_expit(signs * (features @ b)).sum(), np.zeros(features.shape[1])
    )
    return np.asarray(fit.x)


def main(listing: str, *held_out: str) -> None:
    records = {"graz": solarlib.read("graz")}
    for station in read_list(Path(listing), READING_OPTIONS)[0]:
        records[station.name] = solarlib.read(station.files, **station.options)
    days = pd.concat(
        {name: bright_days(one) for name, one in records.items() if one.sun.step <= 600},
        names=["station"],
    )
    fitted, names = days.drop(list(held_out)), list(CLOUDLESS_LOG_ODDS)
    log_odds = logistic_regression(fitted[names].to_numpy(), fitted["cloudless"].to_numpy())
    chance = special.expit(days[names] @ log_odds)
    threshold = chance[fitted.index].quantile(1 - fitted["cloudless"].mean())
    print(dict(zip(names, log_odds.round(2).tolist(), strict=True)), f"threshold {threshold:.2f}")

    declared = chance > threshold
    counts = {"cloudless": days["cloudless"], "declared": declared}
    counts["both"] = declared * days["cloudless"]
    print(pd.DataFrame(counts).groupby("station").sum().astype(int))


if __name__ == "__main__":
    main(*sys.argv[1:])
