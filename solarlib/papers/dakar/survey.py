"""The headline questions about the Dakar paper, and their statistics at one station.

A sample is one month of one year, prepared as in the paper's section 2.2. Every distance is the
paper's RMSE between ten fitted and ten observed bin frequencies. A station's value is the median
over its months, and its interval comes from resampling those months.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.arrays import Seed, generator
from solarlib.core.record import Record
from solarlib.models.monthly_beta import Month
from solarlib.papers.dakar.on_station import (
    LEAST_MONTHS,
    dated_months,
    monthly_distances,
    require_months,
)
from solarlib.papers.dakar.tables import printed_table
from solarlib.papers.survey import Headline, interval
from solarlib.stats.resampling import circular_blocks

CLOUDY, SUNNY = 0.45, 0.55
"""A month is cloudy if its mean hourly clearness index is below the first, and sunny above the
second."""
LEAST_OF_A_KIND = 3
HIGH_SUN = 15.0
"""Degrees. The fit is repeated without lower hours, whose errors might explain a misfit."""
REPEATED = ("rmse", "rmse_sampling", "rejected", "values_per_day")
"""The statistics that are repeated for the high sun and for the diffuse index."""
MONTH_RESAMPLES = 999
RMSE = "RMSE of the ten bin frequencies"


def _rmse_by_kind(months: pd.DataFrame) -> dict[str, pd.Series]:
    kinds = pd.cut(months["mean"], [0, CLOUDY, SUNNY, 1], labels=["cloudy", "mixed", "sunny"])
    return {
        f"beta_rmse_{kind}": rmse for kind, rmse in months["rmse"].groupby(kinds, observed=True)
    }


DISTANCE = Headline(
    "How far is one beta distribution from a month's hourly clearness index?",
    "All twelve monthly beta distributions are good fits of Dakar's clearness index (section 5)",
    RMSE,
    series={"beta_rmse": "one beta distribution", "beta_rmse_sampling": "sampling error alone"},
    paper={"beta_rmse": printed_table(1)["rmse"].median()},
    digits=3,
    answer="The error is as large as the paper reports, and about three times the sampling error.",
)
BY_CLIMATE = Headline(
    "In which months does one beta distribution fit best?",
    "August and September, in the rainy season, are examples of the best fits (section 4.1.2)",
    RMSE,
    series={f"beta_rmse_{kind}": f"{kind} months" for kind in ("cloudy", "mixed", "sunny")},
    paper={column: rmse.median() for column, rmse in _rmse_by_kind(printed_table(1)).items()},
    digits=3,
    answer="It fits cloudy months best. In sunny months, its median error is over twice as large.",
)
NEXT_YEAR = Headline(
    "What do two beta distributions gain on a year that the fit did not see?",
    "One year's beta fits should be very useful for planning solar energy systems (section 5)",
    "reduction in next year's RMSE (%)",
    series={
        "beta_gain_mixture": "a mixture of two beta distributions",
        "beta_gain_histogram": "the month's own histogram",
    },
    reference=0,
    digits=0,
    answer="A mixture of two removes about a fifth of the error.",
)
DIFFUSE = Headline(
    "How far is one beta distribution from a month's hourly diffuse index?",
    "All twelve monthly beta distributions are good fits of Dakar's diffuse index (section 5)",
    RMSE,
    series={
        "beta_diffuse_rmse": "one beta distribution",
        "beta_diffuse_rmse_sampling": "sampling error alone",
    },
    paper={"beta_diffuse_rmse": printed_table(2)["rmse"].median()},
    digits=3,
    answer="At the five stations with these data, the error is smaller than the paper reports.",
)
HEADLINES = (DISTANCE, BY_CLIMATE, NEXT_YEAR, DIFFUSE)


def measure(record: Record, seed: Seed = None) -> dict[str, float | str]:
    """Compute the station's row of the survey. It needs at least six months of data."""
    rng, months = generator(seed), dated_months(record)
    require_months(months, LEAST_MONTHS)
    fits = monthly_distances(months.values(), seed=rng)
    columns = dict(fits.drop(columns="mean").add_prefix("beta_").items()) | _rmse_by_kind(fits)
    others = {"high_sun": dated_months(record, min_elevation=HIGH_SUN)}
    if record.has("dhi") or record.has("dni"):
        others["diffuse"] = dated_months(record, "dhi")
    for variant, samples in others.items():
        if len(samples) >= LEAST_MONTHS:
            table = monthly_distances(samples.values(), seed=rng)
            columns |= {f"beta_{variant}_{name}": table[name] for name in REPEATED}
    columns |= next_year_scores(months).add_prefix("beta_").items()
    row: dict[str, float | str] = {"beta_months": len(months)}
    for column, values in columns.items():
        if len(values) >= LEAST_OF_A_KIND:
            row |= _summary(column, values, rng)
    return row


def next_year_scores(months: Mapping[tuple[int, int], Month]) -> pd.DataFrame:
    """Score each month's fits on the same calendar month of the record's next year.

    The last year is scored on the first. The pairs of one calendar month share their data, so they
    are averaged into one row. The columns are the RMSE of the paper's fit (`next_year_rmse`), the
    percentages of it that a mixture and the month's own histogram remove, and the mixture's gain in
    log-likelihood per hour over one beta distribution.
    """
    rows = []
    for number in range(1, 13):
        years = [month for (_, which), month in months.items() if which == number]
        if len(years) < 2:
            continue
        errors, gains = [], []
        for seen, unseen in zip(years, years[1:] + years[:1], strict=True):
            forecasts = seen.moment_fit.frequencies(), seen.mixture.frequencies(), seen.shares
            errors.append(np.sqrt(np.mean((np.array(forecasts) - unseen.shares) ** 2, axis=1)))
            gain = seen.mixture.logpdf(unseen.values) - seen.likelihood_fit.logpdf(unseen.values)
            gains.append(gain.mean())
        one, two, histogram = np.mean(errors, axis=0)
        rows.append((one, 100 * (1 - two / one), 100 * (1 - histogram / one), np.mean(gains)))
    names = ["next_year_rmse", "gain_mixture", "gain_histogram", "gain_log_likelihood"]
    return pd.DataFrame(rows, columns=names)


def _summary(column: str, monthly: ArrayLike, seed: Seed) -> Mapping[str, float]:
    """The median over months with its interval. Rejections are averaged, which gives their rate."""
    values = np.asarray(monthly)
    statistic = np.mean if column.endswith("rejected") else np.median
    resampled = values[circular_blocks(len(values), 1, MONTH_RESAMPLES, seed)]
    return interval(column, float(statistic(values)), statistic(resampled, axis=1))
