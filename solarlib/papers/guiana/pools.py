"""Many runs of fitted generators on the same measured days, and their distances from those days."""

import math

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION
from solarlib.models.hourly import HourlyGenerator
from solarlib.stats import distances

POOL, MAX_RUNS = 60_000, 40
"""The number of synthetic hours wanted from each model, and the upper limit on its runs."""


def validation_pools(
    models: dict[str, HourlyGenerator], testing: Record, seed: Seed
) -> tuple[pd.DataFrame, dict[str, Floats]]:
    """The measured daylight hours, and for each model many synthetic runs (rows) of those hours.

    All models use the same random numbers, so that they differ only by their distributions.
    """
    hourly = testing.average("1h")
    sun, days = hourly.sun, daily_totals(hourly)["clearness"]
    daily = days.to_numpy()[sun.day]
    scored = sun.above(MIN_ELEVATION) & ~np.isnan(daily) & ~np.isnan(hourly.values())
    shared = int(generator(seed).integers(2**32))
    count = min(MAX_RUNS, math.ceil(POOL / scored.sum()))
    pools = {}
    for name, model in models.items():
        rng = generator(shared)
        pools[name] = np.array([model.hours_under(sun, days, rng)[scored] for _ in range(count)])
    return pd.DataFrame({"ghi": hourly.values(), "daily": daily})[scored], pools


def distance_table(measured: Floats, pools: dict[str, Floats]) -> pd.DataFrame:
    """The distances between the measured hours and all the synthetic hours of each model."""
    scores = {
        "ksi_w_m2": distances.ksi,
        "ksi_percent": distances.ksi_percent,
        "over_percent": distances.over_percent,
        "kl": distances.symmetric_kl,
        "ks": distances.ks_distance,
    }
    rows = [
        {k: score(measured, pool.ravel()) for k, score in scores.items()} for pool in pools.values()
    ]
    return pd.DataFrame(rows, pd.Index(list(pools), name="law"))
