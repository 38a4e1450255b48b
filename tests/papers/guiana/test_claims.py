"""Each rule, on simulated hours whose distributions are known, through the real fits and trials."""

import dataclasses
from functools import cache, partial

import numpy as np
import pandas as pd
from controls import assert_control, both_controls
from scipy import stats

from solarlib.models import tag
from solarlib.models.hourly import measured_hours
from solarlib.papers import guiana
from solarlib.papers.claims import INCONCLUSIVE, NOT_CONFIRMED, REPLICATED
from solarlib.papers.guiana import claims
from solarlib.papers.guiana.identification import Contest
from solarlib.papers.guiana.validation import POLO_READINGS

RESAMPLES = 12
SOLAR_TIME = np.arange(7.5, 17)
# These days have only the paper's hours, so that reading would repeat the literal one.
ALL_DAY = {name: reading for name, reading in POLO_READINGS.items() if not reading.paper_hours}
LEVELS = {"C1": 0.4, "C2": 0.48, "C3": 0.55}
LAWS = {
    "gaussian": stats.norm(0, 1),
    "logistic": stats.logistic(0, 0.5),
    "extreme_value": stats.gumbel_l(0.5, 1),
    "uniform": stats.uniform(-1.5, 3),
    "two_valued": stats.rv_discrete(values=([-2, 2], [0.5, 0.5])),
    "nakagami": stats.nakagami(0.4, scale=0.1),
    "narrow_beta": stats.beta(2, 30),
    "faint": stats.nakagami(0.5, scale=0.02),
    "beta": stats.beta(0.8, 5),
    "weibull": stats.weibull_min(0.5, scale=0.015),
    "gamma": stats.gamma(0.25, scale=0.1),
    "lognormal": stats.lognorm(0.7, scale=0.04),
    "mild_weibull": stats.weibull_min(1.2, scale=0.06),
    "u_shaped": stats.beta(0.4, 0.4, scale=0.4),
    "three_humps": stats.rv_histogram(
        ([1, 0, 1, 0, 1], [0, 0.01, 0.2, 0.21, 0.34, 0.35]), density=False
    ),
}


def blank_hours(levels, sun=None):
    """Ten hours a day at the equator, or under a fixed sun."""
    day = np.repeat(np.arange(len(levels)), len(SOLAR_TIME))
    time = np.tile(SOLAR_TIME, len(levels))
    height = np.cos(np.radians(15 * (time - 12))) if sun is None else np.full(len(time), sun)
    table = {"day": day, "daily": np.asarray(levels)[day], "monthly": 0.5, "solar_time": time}
    return pd.DataFrame(table | {"month": day // 30, "height": height, "extra": 1366 * height})


def tag_hours(law, days=300, seed=0, echo=0.0, sun=None):
    """Eqs. 5 and 7 forwards. `echo` is a share of the last term that the next one repeats."""
    hours, rng = blank_hours(np.full(days, 0.5), sun), np.random.default_rng(seed)
    terms = LAWS[law].rvs(size=(days, 20), random_state=rng) * 1.0
    terms[:, 1:] += echo * terms[:, :-1]
    for hour in range(1, 20):
        terms[:, hour] += tag.correlation(0.5) * terms[:, hour - 1]
    mean, spread = (f(0.5, hours["height"]) for f in (tag.hourly_mean, tag.hourly_spread))
    return hours.assign(clearness=mean + spread * terms[:, 10:].ravel())


def from_amplitudes(amplitudes, levels, sun=None):
    """Afternoons mirror mornings about the day's level, so that both centres are that level."""
    hours = blank_hours(levels, sun)
    return hours.assign(clearness=hours["daily"] + np.hstack([amplitudes, -amplitudes]).ravel())


def polo_hours(law, sky="C2", days=600, seed=0, sun=None):
    amplitudes = LAWS[law].rvs(size=(days, 5), random_state=seed)
    return from_amplitudes(amplitudes, np.full(days, LEVELS[sky]), sun)


@cache
def tag_contests(law):
    return guiana.contests(tag_hours(law), RESAMPLES, seed=1)


@cache
def polo_contests(law, sky="C2", days=600, seed=0):
    return guiana.contests(polo_hours(law, sky, days, seed), RESAMPLES, seed=1)


def borderline_contests():
    """Every day has the same amplitudes, which Weibull fits a little better than its special
    case, the exponential: by more than BIC charges for a parameter, and by less than Phi does.
    """
    amplitudes = stats.weibull_min(1.028, scale=0.05).ppf((np.arange(500) + 0.5) / 500)
    clearness = np.tile(0.48 + np.r_[amplitudes, -amplitudes], 20)
    hours = blank_hours(np.full(2000, 0.48))
    return guiana.contests(hours.assign(day=hours["day"] // 100, clearness=clearness), 2, seed=1)


@cache
def tag_experiments(law, days=1000):
    training, testing = (tag_hours(law, days, seed, sun=1.0) for seed in (0, 1))
    return guiana.tag_experiments(training, testing, seed=1, pool=30_000)


@cache
def polo_experiments(law, sky="C2", sun=1.0):
    """A fixed sun shows the distribution clearly, whereas a moving one blurs it."""
    days = 1200 if law in ("nakagami", "weibull") else 400
    training, testing = polo_hours(law, sky, 4000, 0, sun), polo_hours(law, sky, days, 1, sun)
    return guiana.polo_experiments(training, testing, ALL_DAY)


def on(claim, evidence, true, false, **options):
    def control(arguments):
        return lambda: claim.judge(evidence(*arguments), **options)

    return claim, (control(true), control(false))


def consistent_gaps():
    gaps = guiana.printed_gaps()
    phi = (gaps["bic"] + gaps["required_gap"]).round()
    return gaps.assign(phi_beta_min=phi, printed_gap=phi - gaps["bic"])


def corrupted_gaps():
    gaps = consistent_gaps()
    phi = gaps["phi_beta_min"].to_numpy()[::-1]
    return gaps.assign(phi_beta_min=phi, printed_gap=phi - gaps["bic"])


def pairs(second):
    return pd.DataFrame({"sky_class": [1, 1], "ksi_percent": [37.2, second]})


def sun_led_amplitudes():
    amplitudes = LAWS["beta"].rvs(size=(100, 5), random_state=0)
    return from_amplitudes(np.sort(amplitudes) * [3, 2, 1, 1, 1], np.full(100, 0.48))


def periods(first, second):
    return claims.INVARIANT.judge(polo_contests(first), polo_contests(second, seed=1))


TRIALS = {"trials": 100, "resamples": 10, "seed": 1}
FEW = {"resamples": RESAMPLES, "seed": 1}
CONTROLS = dict(
    [
        on(
            claims.EQUATION_8,
            lambda f: f,
            [lambda k, sun: k + 0.1 * (sun - 0.8)],
            [lambda k, sun: k * sun],
        ),
        on(claims.PHI_VALUES, lambda f: f(), [consistent_gaps], [corrupted_gaps]),
        on(claims.PRINTED_ALIKE, lambda f: f(), [consistent_gaps], [corrupted_gaps]),
        on(claims.PAIR_SUMS, pairs, [62.8], [63.8]),
        on(claims.ORDER_FOR_TAG, tag_contests, ["logistic"], ["extreme_value"]),
        on(claims.LOGISTIC_OVER_GAUSSIAN, tag_contests, ["logistic"], ["gaussian"]),
        on(claims.BEST_LAW["C1"], polo_contests, ["nakagami", "C1", 2000], ["weibull", "C1"]),
        on(claims.BEST_LAW["C2"], polo_contests, ["nakagami"], ["lognormal"]),
        on(claims.BEST_LAW["C3"], polo_contests, ["weibull", "C3"], ["gamma", "C3"]),
        on(claims.SAME_FIVE, polo_contests, ["mild_weibull", "C2", 2000], ["lognormal"]),
        on(
            claims.RANK_ALIKE,
            lambda f: f(),
            [partial(polo_contests, "lognormal")],
            [borderline_contests],
        ),
        on(claims.TAG_INDEPENDENT, partial(tag_hours, "gaussian", 300, 0), [0], [0.3], seed=1),
        on(
            claims.POLO_INDEPENDENT,
            lambda f: f(),
            [partial(polo_hours, "beta")],
            [sun_led_amplitudes],
            seed=1,
        ),
        (
            claims.INVARIANT,
            (partial(periods, "nakagami", "nakagami"), partial(periods, "nakagami", "lognormal")),
        ),
        *(
            on(claim, tag_experiments, ["logistic"], ["uniform"], **TRIALS)
            for claim in claims.TAG_RECOGNISED.values()
        ),
        *(
            on(claims.POLO_RECOGNISED[sky], polo_experiments, [true, sky], [false, sky], **TRIALS)
            for sky, true, false in (
                ("C1", "nakagami", "narrow_beta"),
                ("C2", "nakagami", "narrow_beta"),
                ("C3", "weibull", "gamma"),
            )
        ),
        on(
            claims.HARD_TO_TELL,
            polo_experiments,
            ["faint", "C2", None],
            ["u_shaped", "C2"],
            **TRIALS,
        ),
        on(claims.CLOSE_CURVES, polo_experiments, ["nakagami", "C2"], ["u_shaped", "C2"], **FEW),
        on(claims.COMPARABLE["TAG"], tag_experiments, ["logistic"], ["two_valued"], **FEW),
        on(claims.COMPARABLE["Polo"], polo_experiments, ["nakagami", "C2"], ["three_humps"], **FEW),
    ]
)


@both_controls(guiana.CLAIMS, CONTROLS)
def test_controls(control, expected):
    assert_control(control, expected)


def test_tags_order_needs_the_extreme_value_law_last():
    found = tag_contests("extreme_value")
    assert claims.LOGISTIC_OVER_GAUSSIAN.judge(found).verdict == REPLICATED
    assert claims.ORDER_FOR_TAG.judge(found).verdict == NOT_CONFIRMED


def test_random_halves_show_neither_change_nor_invariance(miami):
    hours, rng = measured_hours(miami), np.random.default_rng(0)
    findings = []
    for _ in range(3):
        first = (rng.random(366) < 0.5)[hours["day"]]
        halves = (guiana.contests(hours[half], seed=rng) for half in (first, ~first))
        findings.append(claims.INVARIANT.judge(*halves))
    assert {finding.verdict for finding in findings} == {INCONCLUSIVE}
    assert any("the winner changes" in finding.ours for finding in findings)


def test_finding_no_change_between_near_ties_is_no_replication():
    tied = Contest(("gaussian", "logistic"), np.array([[1, 0], [1, 0], [0, 1]]) / 1000)
    period = {"literal": {"TAG": tied}}
    finding = claims.INVARIANT.judge(period, period)
    assert "no winner changes" in finding.ours
    assert finding.verdict == INCONCLUSIVE


def test_one_day_short_gives_no_verdict():
    short, enough = (guiana.contests(tag_hours("logistic", days), 2, seed=1) for days in (19, 20))
    assert claims.ORDER_FOR_TAG.judge(enough).readings
    finding = claims.ORDER_FOR_TAG.judge(short)
    assert (finding.verdict, finding.readings) == (INCONCLUSIVE, {})
    few = polo_hours("beta", days=19)
    assert claims.HARD_TO_TELL.judge(guiana.polo_experiments(few, few)).verdict == INCONCLUSIVE


def test_tag_is_tested_on_six_months_or_more():
    for days, judged in {150: False, 151: True}.items():
        finding = claims.COMPARABLE["TAG"].judge(tag_experiments("logistic", days), **FEW)
        assert bool(finding.readings) == judged


def test_a_coin_toss_is_not_scored_against_the_paper():
    sunlight = polo_experiments("nakagami", "C2")["literal"]["C2"]
    twins = dict.fromkeys(claims.PAIRS["C3"], sunlight.synthetic["gamma"])
    found = {"literal": {"C3": dataclasses.replace(sunlight, synthetic=twins)}}
    for seed in range(3):
        finding = claims.POLO_RECOGNISED["C3"].judge(found, resamples=10, seed=seed)
        assert finding.verdict != NOT_CONFIRMED


def test_where_the_model_is_true_the_best_law_makes_the_closest_hours():
    experiments = {"TAG": tag_experiments("logistic")["literal"]["all days"]}
    row = guiana.best_and_closest(tag_contests("logistic")["literal"], experiments).loc["TAG"]
    assert row["best_by_bic"] == row["closest"] == "logistic"
    assert row["its_ksi"] == row["least_ksi"] < row["largest_ksi"] / 2
