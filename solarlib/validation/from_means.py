"""Comparison of a station's hourly data with years generated from its own monthly means."""

import dataclasses

import pandas as pd

from solarlib.arrays import Seed, generator, whole_number
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.errors import UnsuitableRecordError
from solarlib.models.tag import TagModel
from solarlib.stats.laws import Law
from solarlib.synthesis import from_monthly
from solarlib.validation.holdout import only_days
from solarlib.validation.hours import hourly_scores, monthly_exposure
from solarlib.validation.storage import weather_scores

OURS, TAG, FITTED_TAG = "solarlib", "Gaussian TAG", "Gaussian TAG, fitted"

PUBLISHED_VARIANCE = 0.85
"""The variance of TAG's random term: 1 minus the square of its typical autocorrelation, 0.38."""


def _each_year(hourly: Record, rng: Seed) -> Record:
    """Generate every year of the record from that year's own twelve means."""
    parts = []
    for year in hourly.sun.dates.year.unique():
        try:
            means = monthly_exposure(hourly.between(str(year), str(year)))
        except UnsuitableRecordError:
            continue
        parts.append(from_monthly(means, hourly.site, int(year), step="1h", seed=rng).data)
    if not parts:
        raise UnsuitableRecordError("too little data: no year has two weeks of complete days")
    return Record.from_pandas(pd.concat(parts), hourly.site)


def published_tag(hourly: Record) -> TagModel:
    """TAG with its original Gaussian term, driven by the monthly clearness index of a record."""
    model = TagModel.fit(hourly, law="gaussian", level="monthly")
    law = Law("gaussian", {"mu": 0, "sigma": PUBLISHED_VARIANCE**0.5})
    return dataclasses.replace(model, law=law)


def scores_from_means(hourly: Record, members: int, seed: Seed) -> pd.DataFrame:
    """Average `hourly_scores` and `weather_scores` over generated series with `hourly`'s gaps.

    The row `TAG` is the published generator, which is given the same monthly means as solarlib.
    `FITTED_TAG` has an advantage, because its variances and persistence are fitted to `hourly`.
    """
    rng, complete = generator(seed), daily_totals(hourly)["exposure"].dropna().index
    fitted, published = TagModel.fit(hourly, law="gaussian"), published_tag(hourly)
    first, tables = complete[0].year, []
    for _ in range(whole_number(members, "the number of members")):
        series = {
            "measured": hourly,
            OURS: _each_year(hourly, rng),
            TAG: published.follow(hourly, seed=rng),
            FITTED_TAG: fitted.generate(first, years=complete[-1].year - first + 1, seed=rng),
        }
        masked = {name: only_days(x, x.sun.dates.isin(complete)) for name, x in series.items()}
        weather = {name: weather_scores(daily_totals(x)["exposure"]) for name, x in masked.items()}
        tables.append(hourly_scores(masked.pop("measured"), masked).join(pd.DataFrame(weather).T))
    return sum(tables[1:], tables[0]) / len(tables)


def errors(scores: pd.DataFrame) -> pd.DataFrame:
    """Each method's absolute error in KSI, autocorrelation (mean of 3 lags) and cloudy spells."""
    miss = (scores.iloc[1:] - scores.iloc[0]).abs()
    lags = miss[["lag_1", "lag_2", "lag_3"]].mean(axis=1)
    return pd.DataFrame({"ksi": miss["ksi"], "autocorrelation": lags, "dull_run": miss["dull_run"]})
