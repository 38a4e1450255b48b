"""Each rule on made-up stations and tables, where the claim is true and where it is false."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from controls import assert_control, both_controls
from scipy import stats

from solarlib import Record, Site
from solarlib.models.monthly_beta import Month
from solarlib.papers.claims import INCONCLUSIVE
from solarlib.papers.dakar import claims
from solarlib.papers.dakar.on_station import paper_months, textbook_extra, values_per_day
from solarlib.stats.goodness import weatherlike_uniforms

DAKAR = Site(14.72, -17.43)
GRID = np.linspace(0, 1, 2001)
# Each distribution is a mixture of beta distributions with equal weights.
CLEARNESS, DIFFUSE = ((2.3, 1.9),), ((3.7, 11.8),)
TWO_SKIES, TWO_HAZES = ((8, 30), (60, 22)), ((10, 150), (70, 130))


def blank(site=DAKAR, start="2021-01-01", days=365):
    times = pd.date_range(start, periods=24 * days, freq="1h", tz="UTC")
    return Record(pd.DataFrame({"ghi": 0.0}, times), site, "1h")


def draw(law, uniforms):
    return np.interp(uniforms, np.mean([stats.beta.cdf(GRID, *pq) for pq in law], axis=0), GRID)


@cache
def months(law, component="ghi", days=365):
    """The paper's samples at a station with this distribution and with persistent weather."""
    record = blank(days=days)
    extra = textbook_extra(record)
    table = record.data.assign(ghi=0.9 * extra)
    table[component] = draw(law, weatherlike_uniforms(days, 24, seed=0)[0]) * extra
    return paper_months(record.replace(table), component)


@cache
def table(law, rainy=None):
    """A table like the paper's, from independent hours. It is worked out with scipy alone."""
    rng, middles, rows = np.random.default_rng(0), np.arange(0.05, 1, 0.1), {}
    for month in range(1, 13):
        values = draw(rainy if rainy and month in (7, 8, 9) else law, rng.random(340))
        observed = np.histogram(values, 10, (0, 1))[0] / len(values)
        mean = round(middles @ observed, 2)
        sigma = np.sqrt((middles - mean) ** 2 @ observed)
        p, q = (mean * (1 - mean) / sigma**2 - 1) * np.array([mean, 1 - mean])
        gaps = stats.beta.pdf(middles, p, q) / 10 - observed
        rows[month] = {
            "n": len(values), "mean": mean, "sigma": sigma, "p": p, "q": q, "mbe": gaps.mean(),
            "rmse": np.sqrt(np.mean(gaps**2)), "t": abs(stats.ttest_1samp(gaps, 0).statistic),
        }  # fmt: skip
    return pd.DataFrame.from_dict(rows, orient="index").round(4).round({"t": 3})


def misprinted(printed, column, change):
    return printed.assign(**{column: printed[column] + np.where(printed.index == 4, change, 0)})


def pair(claim, true, false, **options):
    """The controls of a claim, from two functions that make its evidence."""
    return claim, (
        lambda: claim.judge(*true(), **options),
        lambda: claim.judge(*false(), **options),
    )


CONTROLS = dict(
    [
        # In an arctic winter most sunlit hours hold a sunrise or a sunset.
        pair(
            claims.EXTRATERRESTRIAL,
            lambda: [blank()],
            lambda: [blank(Site(65, 0), "2021-12-01", 40)],
            seed=0,
        ),
        # The t test cannot reject frequencies that sum to 1. It does reject a model
        # that is too high in every bin, which is what it was made for.
        pair(
            claims.T_TEST,
            lambda: [months(CLEARNESS), np.full((1, 10), 0.3)],
            lambda: [months(CLEARNESS)],
            seed=0,
        ),
        pair(
            claims.CLEARNESS_SHAPES,
            lambda: [table(CLEARNESS)],
            lambda: [misprinted(table(CLEARNESS), "q", 0.04)],
        ),
        pair(
            claims.DIFFUSE_SHAPES,
            lambda: [table(DIFFUSE)],
            lambda: [misprinted(table(DIFFUSE), "sigma", 0.001)],
        ),
        pair(
            claims.T_VALUES,
            lambda: [table(CLEARNESS), table(DIFFUSE)],
            lambda: [table(CLEARNESS), misprinted(table(DIFFUSE), "t", 0.05)],
        ),
        pair(
            claims.RAINY_SEASON,
            lambda: [table(CLEARNESS, rainy=((2, 3),))],
            lambda: [misprinted(table(CLEARNESS, rainy=((2, 3),)), "mean", -0.3)],
        ),
        pair(
            claims.ANNUAL_CLEARNESS,
            lambda: [table(((5.6, 4.4),))],
            lambda: [table(((5.8, 4.2),))],
        ),
        pair(
            claims.ANNUAL_DIFFUSE,
            lambda: [table(((4.6, 15.4),))],
            lambda: [table(((4.2, 15.8),))],
        ),
        pair(
            claims.DIFFUSE_IS_NARROWER,
            lambda: [table(CLEARNESS), table(DIFFUSE)],
            lambda: [table(CLEARNESS), misprinted(table(DIFFUSE), "sigma", 0.2)],
        ),
        pair(
            claims.CLEARNESS_FITS_AT_DAKAR,
            lambda: [table(CLEARNESS)],
            lambda: [table(TWO_SKIES)],
            seed=0,
        ),
        pair(
            claims.DIFFUSE_FITS_AT_DAKAR,
            lambda: [table(DIFFUSE)],
            lambda: [table(TWO_HAZES)],
            seed=0,
        ),
        pair(
            claims.CLEARNESS_FITS,
            lambda: [months(CLEARNESS)],
            lambda: [months(TWO_SKIES)],
            seed=0,
        ),
        pair(
            claims.DIFFUSE_FITS,
            lambda: [months(DIFFUSE, "dhi")],
            lambda: [months(TWO_HAZES, "dhi")],
            seed=0,
        ),
        pair(
            claims.SMALL_RMSE,
            lambda: [months(CLEARNESS), months(DIFFUSE, "dhi")],
            lambda: [months(CLEARNESS), months(TWO_HAZES, "dhi")],
            seed=0,
        ),
    ]
)


@both_controls(claims.CLAIMS, CONTROLS)
def test_controls(control, expected):
    assert_control(control, expected)


@pytest.mark.parametrize("claim", [claims.CLEARNESS_FITS, claims.SMALL_RMSE])
def test_five_months_are_too_few_for_a_claim_about_a_year(claim):
    assert claim.judge(months(TWO_SKIES)[:5], seed=0).verdict == INCONCLUSIVE
    assert claim.judge(months(TWO_SKIES)[:6], seed=0).verdict != INCONCLUSIVE


@pytest.mark.parametrize("distinct", [1, 3, 12])
def test_a_day_is_worth_as_many_values_as_it_has_independent_ones(distinct):
    draws = np.random.default_rng(0).beta(2.3, 1.9, (12, 30 * distinct))
    days = np.repeat(np.arange(30), 12)
    made_up = [Month(np.repeat(values, 12 // distinct), days) for values in draws]
    assert np.median(values_per_day(made_up, seed=0)) == pytest.approx(distinct, rel=0.25)


def test_years_are_not_pooled_and_every_sunlit_hour_counts():
    found = months(CLEARNESS, days=730)
    assert len(found) == 24
    assert sum(len(month.values) for month in found) == pytest.approx(12 * 730, rel=0.015)
