"""Downscaling from hours to minutes by solarlib, solarspatialtools' copula and interpolation."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from solarspatialtools.synthirrad import copula

import solarlib
from benchmarks.measure import seconds, yardstick
from benchmarks.trials import tracker_yield
from solarlib import Downscaler, Record
from solarlib.models import minutes
from solarlib.models.downscaler.intervals import Intervals
from solarlib.models.downscaler.tuning import DEFAULT
from solarlib.models.separation import share_components
from solarlib.validation import complete_hours
from solarlib.validation.contest import downscaling_scores
from solarlib.validation.holdout import split_days, within

NAMES = ["station", "method"]
SEEDS = range(1, 6)
CLOUD_SPEEDS = (2, 5, 10, 20)


# The copula divides by zero in the darkest hours, which then get a constant clear-sky index.
@np.errstate(divide="ignore", invalid="ignore")
def by_copula(hours: Record, speed: float, seed: int) -> Record:
    """Run the copula on solarlib's clear-sky index, and then restore each hour's mean."""
    sun = minutes.minutes_under(hours.sun)
    intervals = Intervals.of(hours.values(), None, sun, hours.site.altitude, DEFAULT)
    clear, means = intervals.clear.ghi, intervals.means
    index, lit = np.ones(clear.shape), np.flatnonzero(means.index > 0)
    times, point = pd.date_range("2000", periods=60, freq="1min"), np.zeros(1)
    for hour in lit:
        index[hour] = copula.downscale(
            times,
            point,
            point,
            speed,
            0,
            means.index[hour],
            copula.DEFAULT_PARAMS,
            seed * 10**5 + hour,
        )[:, 0]
    ghi = minutes.keep_means(np.nan_to_num(index, nan=1) * clear, hours.values(), clear + np.inf)
    return minutes.minute_record(hours, ghi.ravel(), solarlib.Provenance())


def yield_error(truth: Record, made: Record) -> float:
    """The error in a tracker's yield, in percent, over the hours that have measured DNI."""
    return 100 * (tracker_yield(within(made, truth.average("1h"))) / tracker_yield(truth) - 1)


def scores(measured: Record, make: Callable[[int], Record]) -> dict[str, float]:
    """A method's mean scores and its run time. If it gives no DNI, solarlib adds the DNI."""
    hours, truth, rows = measured.average("1h"), complete_hours(measured), []
    for seed in SEEDS:
        made = make(seed)
        rows.append(downscaling_scores(measured, made, 60))
        if truth.has("dni"):
            lit = made if made.has("dni") else share_components(hours, made)
            rows[-1] = {"tracker_yield": yield_error(truth, lit)} | rows[-1]
    return {**pd.DataFrame(rows).mean(), "yardsticks": seconds(lambda: make(1), 1) / yardstick()}


def methods(measured: Record, model: Downscaler, speed: float) -> dict[str, dict[str, float]]:
    """The scores of every method, given the hourly means of the station's measurements."""
    hours, found = measured.average("1h"), {}
    found["solarlib"] = scores(measured, lambda seed: model.downscale(hours, seed=seed))
    if measured.has("dni"):
        alone, truth = hours.replace(hours.data[["ghi"]]), complete_hours(measured)
        found["solarlib, given GHI alone"] = scores(
            measured, lambda seed: model.downscale(alone, seed=seed, components=True)
        )
        found["the hourly file itself"] = {"tracker_yield": yield_error(truth, truth.average("1h"))}
    copula_name = f"solarspatialtools copula, {speed} m/s"
    found[copula_name] = scores(measured, lambda seed: by_copula(hours, speed, seed))
    found["interpolation"] = scores(measured, lambda _: minutes.interpolated(hours))
    return found


def run() -> pd.DataFrame:
    training, testing, _ = split_days(solarlib.clean(solarlib.read("graz")))
    seen = training.average("1h")
    speed = min(
        CLOUD_SPEEDS,
        key=lambda v: abs(downscaling_scores(training, by_copula(seen, v, 0), 60)["ramp_99"] - 1),
    )
    cases = {
        "Graz": (testing, Downscaler.fit(training)),
        "Condat": (solarlib.clean(solarlib.read("condat")), Downscaler.packaged()),
    }
    rows = {
        (station, method): row
        for station, (measured, model) in cases.items()
        for method, row in methods(measured, model, speed).items()
    }
    return pd.DataFrame(list(rows.values()), pd.MultiIndex.from_tuples(rows, names=NAMES))
