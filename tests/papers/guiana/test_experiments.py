"""The shortcuts of the two experiments, compared with direct computation."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from solarlib import PoloModel, TagModel, clean, clearness_index
from solarlib.core.indices import daily_totals
from solarlib.models.hourly import measured_hours
from solarlib.papers import guiana
from solarlib.papers.guiana import survey
from solarlib.papers.guiana.identification import (
    PAPER_HOURS,
    READINGS,
    Contest,
    resampled_rows,
    reversal,
)
from solarlib.papers.guiana.validation import ALL_DAYS, CHOSEN, POLO_READINGS, Sunlight
from solarlib.stats import POLO_LAWS, TAG_LAWS, compare_laws, ksi


@pytest.fixture(scope="module")
def record(miami):
    return clean(miami.between("1990-03-01", "1990-07-31"))


def runs(model, record, bounded):
    scored = clearness_index(record).notna()
    made = [model.follow(record, seed=seed, bounded=bounded).ghi[scored] for seed in range(6)]
    return np.concatenate(made)


def largest_gap(sunlight, ghi):
    below = np.searchsorted(np.sort(ghi), sunlight.edges) / len(ghi)
    return np.abs(sunlight.shares(CHOSEN).cumsum()[:-1] - below).max()


def test_polos_exact_histograms_are_those_of_its_runs(record):
    hours = guiana.hours_with_sun(record)
    found = guiana.polo_experiments(hours, hours)
    for name, (centre, scaled, bounded, paper_hours) in POLO_READINGS.items():
        if paper_hours:
            continue
        made = runs(PoloModel.fit(record, centre=centre, scaled=scaled), record, bounded)
        sunlight = found[name][ALL_DAYS]
        assert largest_gap(sunlight, made) < 0.008
        measured = (hours["clearness"] * hours["extra"]).dropna()
        inside = stats.wasserstein_distance(measured, made.clip(*sunlight.edges[[0, -1]]))
        assert sunlight.ksi(CHOSEN) == pytest.approx(inside, abs=2)


def test_tags_pool_is_that_of_its_runs(record):
    hours = guiana.hours_with_sun(record)
    found = guiana.tag_experiments(hours, hours, seed=1, pool=40_000)
    model = TagModel.fit(record, level="monthly")
    for name, bounded in {"literal": False, "bounded": True}.items():
        assert largest_gap(found[name][ALL_DAYS], runs(model, record, bounded)) < 0.015


def test_a_contest_is_the_limit_of_the_papers_packets(record):
    contest = guiana.contests(measured_hours(record), 0)["literal"]["C3"]
    terms = PoloModel.random_terms(record, centre="mean", scaled=True).query("sky_class == 'C3'")
    packets = compare_laws(terms["term"], POLO_LAWS, packets=30, size=10_000, seed=1).summary()
    top = packets.index[:5]
    bic = contest.bic(*top)[0]
    np.testing.assert_allclose(bic - bic[0], packets["behind"][top], atol=25)


def test_the_mean_amplitude_behind_a_printed_bic():
    # 2 N (1 + log mean) + log N = -14,130, solved by hand.
    assert guiana.printed_mean_amplitude("C1") == pytest.approx(0.1814, abs=1e-4)


def test_the_critical_area_is_that_of_the_ks_test_for_a_packet():
    sunlight = Sunlight(np.linspace(100, 1100, 101), np.ones((1, 102)), {})
    assert sunlight.critical_area == pytest.approx(1000 * stats.kstwo.isf(0.01, 10_000), rel=0.01)


def test_the_divergence_counts_values_outside_the_measured_range_only_on_request():
    measured = np.array([[0, 250, 250, 250, 250, 0]])
    synthetic = {
        "exact but for outliers": np.array([[20, 245, 245, 245, 245, 0]]),
        "tilted": np.array([[0, 280, 260, 240, 220, 0]]),
    }
    for counted, winner in {False: "exact but for outliers", True: "tilted"}.items():
        sunlight = Sunlight(np.arange(5.0), measured, synthetic, outliers_counted=counted)
        assert sunlight.recognition(tuple(synthetic), trials=20, seed=1).loc[winner, "kl"] == 100


def test_polos_distributions_are_fitted_to_the_training_days_only(record):
    hours, literal = guiana.hours_with_sun(record), {"literal": READINGS["literal"]}
    calm = hours.assign(clearness=hours["daily"] + (hours["clearness"] - hours["daily"]) / 10)
    own, other = (
        guiana.polo_experiments(training, hours, literal)["literal"] for training in (hours, calm)
    )
    for part, law in {"C3": "weibull", ALL_DAYS: CHOSEN}.items():
        np.testing.assert_array_equal(own[part].measured, other[part].measured)
        assert np.abs(own[part].shares(law) - other[part].shares(law)).sum() > 0.1


def test_a_reversal_is_only_as_clear_as_the_smaller_of_its_two_leads():
    laws = ("gaussian", "logistic")
    clear, close = Contest(laws, np.array([[0.05, 0]])), Contest(laws, np.array([[0, 0.0001]]))
    # A difference d in the mean log density is a lead of 20,000 d in BIC.
    assert reversal(clear, close) == reversal(close, clear) == pytest.approx([2])
    assert reversal(clear, clear) == pytest.approx([-1000])


def test_the_papers_hours_are_the_ten_around_solar_noon(record):
    hours = guiana.hours_with_sun(record)
    kept = READINGS[PAPER_HOURS].for_polo(hours).dropna(subset="clearness")
    assert kept.groupby("day").size().mean() == pytest.approx(10, abs=0.02)
    assert kept["solar_time"].mean() == pytest.approx(12, abs=0.5)
    assert (kept["clearness"] - kept["daily"]).groupby(kept["day"]).sum().abs().max() < 1e-12
    only = {PAPER_HOURS: READINGS[PAPER_HOURS]}
    for found in (
        guiana.polo_experiments(hours, hours, only),
        guiana.tag_experiments(hours, hours, 1, 1000, readings=only),
    ):
        assert found[PAPER_HOURS][ALL_DAYS].measured.sum() == len(kept)


def test_resampled_likelihoods_spread_as_refitted_ones_do(record):
    terms = PoloModel.random_terms(record, centre="mean").query("sky_class == 'C3'")
    day, values = measured_hours(record)["day"][terms.index], terms["term"].to_numpy()
    refitted = []
    for rows in resampled_rows(day, 60, seed=1):
        bic = compare_laws(values[rows], ["gamma", "weibull"], packets=None).summary()["bic"]
        refitted.append((bic["gamma"] - bic["weibull"]) * 10_000 / len(rows))
    lead = guiana.contests(measured_hours(record), 200, 1)["unscaled"]["C3"].lead(
        "weibull", over="gamma"
    )
    assert lead[0] == pytest.approx(refitted[0])
    assert lead.std() == pytest.approx(np.std(refitted), rel=0.3)


def test_the_surveys_lead_is_scipys_difference_in_likelihood(record):
    row, hours = survey.measure(record, 1), guiana.hours_with_sun(record)
    in_hours = hours["solar_time"].between(7, 17)
    for level in ("monthly", "daily"):
        terms = TagModel.random_terms(record, level=level)["term"]
        r = terms[in_hours & in_hours.shift(fill_value=False)].dropna()
        logistic, gaussian = (d.logpdf(r, *d.fit(r)).mean() for d in (stats.logistic, stats.norm))
        column = f"criteria_{level}_gaussian"
        assert row[column] == pytest.approx(20_000 * (logistic - gaussian), abs=0.1)
        assert row[f"{column}_low"] < row[column] < row[f"{column}_high"]
    assert "criteria_gain_polo" not in row, "five months have no held-out year"


def test_the_surveys_gain_is_that_of_the_generators_own_runs(record):
    hours = guiana.hours_with_sun(record)
    row = survey.held_out(hours, hours, 1)
    scored = hours["solar_time"].between(7, 17) & hours["clearness"].notna()
    measured, distance = record.ghi[scored], {}
    terms = TagModel.random_terms(record)["term"][scored & scored.shift(fill_value=False)]
    fits = compare_laws(terms, TAG_LAWS, packets=None)
    assert fits.best().name != "gaussian"
    for law, fitted in {None: fits.best(), "gaussian": fits.laws["gaussian"]}.items():
        model = replace(TagModel.fit(record), law=fitted)
        rng, days = np.random.default_rng(0), daily_totals(record)["clearness"]
        runs = [model.hours_under(record.sun, days, rng, bounded=False) for _ in range(50)]
        made = np.array(runs)[:, scored].ravel()
        distance[law] = ksi(measured, made.clip(measured.min(), measured.max()))
    assert row["criteria_ksi_daily"] == pytest.approx(distance[None], abs=2)
    assert row["criteria_gain_daily"] == pytest.approx(distance["gaussian"] - distance[None], abs=1)
    assert "criteria_gain_monthly" not in row, "five months are too few to resample"
