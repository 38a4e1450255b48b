"""Each rule on made-up skies, through the real sampler and the real Algorithm 2."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from controls import assert_control, both_controls

import solarlib
from solarlib import DpgmmModel, Record, Site, paper_table
from solarlib.models.minutes import interpolated
from solarlib.papers import bsrn_sites, claims
from solarlib.papers.bsrn_sites import Clustering, tables
from solarlib.papers.bsrn_sites import clustering_claims as of_classes
from solarlib.papers.bsrn_sites import downscaling_claims as of_minutes
from solarlib.papers.bsrn_sites.matching import Match
from solarlib.stats.partitions import Candidates

DAYS = 270
SPELLS = np.arange(DAYS) // 9 % 3
# Each kind of day alternates between two levels of clearness.
THREE = ((0.15, 0.15), (0.46, 0.46), (0.77, 0.77))
SIX = tuple((level, level) for level in np.linspace(0.1, 0.9, 6))
ALIKE_ON_AVERAGE = ((0.15, 0.77), (0.46, 0.46), (0.31, 0.61))


@cache
def blank(step, days):
    times = pd.date_range("2021-01-01", periods=days * 1440 // step, freq=f"{step}min", tz="UTC")
    return Record(pd.DataFrame({"ghi": 0.0}, times), Site(5, 0), f"{step}min")


def with_ghi(record, ghi):
    return record.replace(pd.DataFrame({"ghi": ghi}, record.index))


def weather(levels, kinds, noise=0.03, step=1):
    record = blank(step, len(kinds))
    sun, rng = record.sun, np.random.default_rng(0)
    level = np.array(levels)[kinds[sun.day.clip(max=len(kinds) - 1)], np.arange(sun.count) % 2]
    return with_ghi(record, rng.normal(level, noise).clip(0.02, 1) * sun.extra)


def clustered(record):
    return Clustering.of(record, sweeps=40, chains=2, seed=0)


@cache
def at_two_steps(levels):
    record = weather(levels, np.arange(DAYS) // 9 % len(levels))
    return {"": [clustered(record), clustered(record.average("10min"))]}


@cache
def unrelated():
    """The same kinds of day, but the coarse series has them in other shares and in no spells."""
    kinds = np.random.default_rng(0).choice(3, DAYS, p=[0.7, 0.15, 0.15])
    return {"": [at_two_steps(THREE)[""][0], clustered(weather(THREE, kinds, step=10))]}


def two_heaps():
    return np.random.default_rng(0).normal(np.arange(DAYS) % 2 * 50)[:, None]


@cache
def guided():
    """Means that wander by more on some days than on others, and a model of them."""
    record, rng = blank(10, 150), np.random.default_rng(0)
    hourly = np.interp(np.arange(len(record)) / 6, range(3600), rng.normal(size=3600))
    season = np.linspace(0.35, 0.55, len(record))  # so that the monthly means have a range
    clearness = season + rng.uniform(0.02, 0.2, 151)[record.sun.day] * hourly
    means = with_ghi(record, clearness.clip(0.05, 0.8) * record.sun.extra)
    return means, DpgmmModel.fit(means, sweeps=20, chains=1, seed=0)


@cache
def minutes(seed):
    means, model = guided()
    return model.downscale(means, seed=seed)


@cache
def downscalings(truth="its own", borrowed="as good"):
    """Algorithm 2 against minutes that it made itself, or against a calm sky a tenth brighter."""
    calm = interpolated(guided()[0])
    real = minutes(1) if truth == "its own" else with_ghi(calm, 1.1 * calm.values())
    own = solarlib.compare(real, minutes(2))
    other = own if borrowed == "as good" else solarlib.compare(real, calm)
    return of_minutes.Downscalings({"default": own}, {"default": other}, 0)


@cache
def invented(seed):
    return (
        guided()[1]
        .generate(2021 + seed, seed=seed)
        .between(f"{2021 + seed}-01", f"{2021 + seed}-03")
    )


def joint_rates():
    table = paper_table("frimane_table3")
    return table.assign(rate=table["rate"] / np.where(table.index == "SXF", 4, 3))


def judged(claim, true, false, **options):
    return claim, (lambda: claim.judge(true(), **options), lambda: claim.judge(false(), **options))


def three():
    return at_two_steps(THREE)


def blurred():
    return at_two_steps(ALIKE_ON_AVERAGE)


def calm_truth():
    return downscalings("calm")


def poor_borrowing():
    return downscalings(borrowed="poor")


CONTROLS = dict(
    [
        judged(
            of_classes.METHODS_DISAGREE,
            lambda: Candidates.of(np.random.default_rng(0).random((DAYS, 2)), most=5, seed=0),
            lambda: Candidates.of(two_heaps(), most=5, seed=0),
            seed=0,
        ),
        judged(of_classes.THREE_OR_FOUR, three, lambda: at_two_steps(SIX), seed=0),
        judged(of_classes.SAME_NUMBER, three, blurred, seed=0),
        judged(of_classes.SIMILAR_WEIGHTS, three, blurred, seed=0),
        judged(of_classes.SAME_CLASS, three, blurred, seed=0),
        judged(of_classes.NEXT_CLASS, three, unrelated, seed=0),
        judged(of_classes.CLOSE_RATES, three, unrelated, seed=0),
        judged(
            of_classes.RATES_AS_DEFINED,
            joint_rates,
            lambda: joint_rates().eval("rate = rate * 1.2"),
        ),
        judged(of_minutes.LOOKS_MEASURED, downscalings, calm_truth),
        judged(of_minutes.OVERLAPS, downscalings, calm_truth),
        judged(of_minutes.DIVERGENCES, downscalings, calm_truth),
        judged(of_minutes.BORROWED_OVERLAPS, downscalings, poor_borrowing),
        judged(of_minutes.BORROWING_IS_HARMLESS, downscalings, poor_borrowing),
        judged(
            of_minutes.ABSTRACT_BOUNDS,
            lambda: pd.DataFrame({"ovc": [0.75, 0.9], "kld": [0.1, 0.0]}),
            lambda: pd.DataFrame({"ovc": [0.74, 0.9], "kld": [0.1, 0.0]}),
        ),
        judged(of_minutes.ENERGY, downscalings, calm_truth),
        judged(
            of_minutes.UNGUIDED,
            lambda: solarlib.compare(invented(1), invented(2)),
            lambda: solarlib.compare(interpolated(guided()[0]), invented(2)),
            seed=0,
        ),
    ]
)


@both_controls(bsrn_sites.CLAIMS, CONTROLS)
def test_controls(control, expected):
    assert_control(control, expected)


@pytest.mark.parametrize(
    "claim", [of_classes.SIMILAR_WEIGHTS, of_classes.SAME_CLASS, of_classes.CLOSE_RATES]
)
def test_no_likeness_of_classes_is_confirmed_without_the_sampler(claim):
    def every_day_alone(run):
        labels = np.broadcast_to(np.arange(len(run.classes)), run.posterior.labels.shape)
        return Clustering(run.days, solarlib.stats.Posterior(labels, {}, 0))

    unsampled = {"": [every_day_alone(run) for run in three()[""]]}
    assert claim.judge(unsampled, seed=0).verdict == claims.INCONCLUSIVE


def test_short_records_are_inconclusive():
    record = weather(THREE, SPELLS[:100])
    short = {"": [clustered(record), clustered(record.average("10min"))]}
    for claim in (of_classes.THREE_OR_FOUR, of_classes.SAME_CLASS):
        assert "too few" in claim.judge(short).ours
    cards = {
        "": solarlib.compare(*(minutes(s).between("2021-01-01", "2021-01-14") for s in (1, 2)))
    }
    for claim in (of_minutes.OVERLAPS, of_minutes.DIVERGENCES, of_minutes.ENERGY):
        finding = claim.judge(of_minutes.Downscalings(cards, cards, 0))
        assert (finding.verdict, "too few" in finding.ours) == (claims.INCONCLUSIVE, True)


def test_classes_without_a_partner_count_as_changed():
    match = Match.of(*blurred()[""])
    assert match.agreement() == pytest.approx([1 / 3, 2 / 3, 0], abs=0.02)
    assert match.weights().ravel() == pytest.approx([1 / 3, 1 / 3, 1 / 3, 1, 0, 0], abs=0.02)
    assert np.diag(match.transitions()[0]) == pytest.approx(8 / 9, abs=0.02)


def test_the_limits_are_those_of_the_papers_least_steady_site():
    def gaps(printed):
        sites = paper_table("frimane_table2").index
        return [(printed(site, 1) - printed(site, 10)).abs().to_numpy() for site in sites]

    def stationary(site, minutes):
        rates = tables.printed_transitions(site, minutes)
        return pd.Series(np.linalg.matrix_power(rates.div(rates.sum(axis=1), axis=0), 100)[0])

    weight = max(gap.max() for gap in gaps(stationary))
    rate = max(gap.mean() for gap in gaps(tables.printed_transitions))
    own, borrowed = (
        paper_table(f"frimane_table{n}").groupby(level=0)["ovc"].mean() for n in (4, 5)
    )
    fall = (own - borrowed.rename(lambda pair: pair[-3:])).max()
    limited = of_classes.SIMILAR_WEIGHTS, of_classes.CLOSE_RATES, of_minutes.BORROWING_IS_HARMLESS
    assert [claim.rule.high for claim in limited] == np.round([weight, rate, fall], 2).tolist()


@pytest.mark.parametrize("claim", [of_classes.THREE_OR_FOUR, of_classes.SAME_CLASS])
def test_a_verdict_names_the_runs_that_have_not_converged(claim):
    fine, coarse = at_two_steps(THREE)[""]

    def with_trace(run, trace):
        return replace(run, posterior=replace(run.posterior, traces={"alpha": trace}))

    mixed = np.random.default_rng(0).normal(size=(2, 1000))
    stuck = mixed + np.array([[0], [5]])
    fine = with_trace(fine, mixed)
    assert "converged" not in claim.judge({"": [fine, with_trace(coarse, mixed)]}, 0).ours
    found = claim.judge({"": [fine, with_trace(coarse, stuck)]}, 0)
    assert "the chains have not converged at 10 min" in found.ours


def test_five_minute_data_do_not_test_a_claim_about_one_and_ten():
    fine, coarse = three()[""]
    five = {"": [clustered(fine.days.record.average("5min")), coarse]}
    finding = of_classes.SAME_CLASS.judge(five, 0)
    assert (finding.verdict, finding.ours) == (claims.INCONCLUSIVE, of_classes.OTHER_STEPS)
    assert of_classes.THREE_OR_FOUR.judge(five, 0).readings[""].detail.startswith("3 classes at 10")


def test_divided_by_the_range_a_monthly_error_can_exceed_the_daily_one():
    measured = np.r_[np.tile([1, 7], 14), np.tile([2, 8], 14)]
    dates = pd.date_range("2021-01-04", periods=56)
    daily = pd.DataFrame({"measured": measured, "synthetic": measured - 0.09}, dates)
    by_mean, by_range = (of_minutes.normalised_errors(daily, by) for by in ("mean", "range"))
    assert list(by_mean.values()) == pytest.approx([0.02, -0.02, 0.02, -0.02])
    assert list(by_range.values()) == pytest.approx([0.09 / 7, -0.09 / 7, 0.09, -0.09])


def test_the_unguided_verdict_follows_each_reading():
    smooth, alike = interpolated(guided()[0]), invented(1)
    cards = {name: solarlib.compare(real, invented(2)) for name, real in enumerate((smooth, alike))}
    assert of_minutes.UNGUIDED.judge(cards, 0).verdict == claims.DEPENDS
