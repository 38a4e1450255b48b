"""TAG, Polo and their daily sequence: known parameters in, the same out."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from skies import ROOT, sky

import solarlib
from solarlib import PoloModel, Site, SolarlibError, TagModel, UnsuitableRecordError
from solarlib.legacy.guiana import recognition_rates
from solarlib.models import polo, tag
from solarlib.models.daily import DailyClearness, persistence_of
from solarlib.models.hourly import measured_hours
from solarlib.papers.guiana.validation import percent_closest, quick_trials
from solarlib.stats.laws import POLO_LAWS, TAG_LAWS, Law
from solarlib.validation.hours import annual_energy


def hours_and_driver(model, given):
    """Eight years of hours under a fixed clearness, which the extraction is told."""
    blank = solarlib.from_monthly([4] * 12, Site(5, 0), 2001, years=8, step="1h", seed=0)
    days = pd.Series(given, blank.sun.dates)
    ghi = model.hours_under(blank.sun, days, np.random.default_rng(1))
    made = blank.replace(blank.data.assign(ghi=ghi))
    table = {"clearness": solarlib.clearness_index(made), "daily": given}
    return pd.DataFrame(table | {"height": made.sun.height, "day": made.sun.day})


# Eqs. 6 and 8-14, typed from the paper into awk.
@pytest.mark.parametrize(
    ("k", "cos_zenith", "mean", "spread", "correlation"),
    [
        (0.1, 0.3, 0.061600, 0.051884, 0.368715),
        (0.3, 0.9, 0.345876, 0.134596, 0.437663),
        (0.45, 0.15, 0.339652, 0.147319, 0.420493),
        (0.6, 1, 0.674921, 0.040111, 0.358348),
        (0.75, 0.4, 0.729932, 0.065481, 0.320252),
    ],
)
def test_tags_coefficients(k, cos_zenith, mean, spread, correlation):
    found = TagModel.coefficients(k, cos_zenith).iloc[0]
    assert found.tolist() == pytest.approx([mean, spread, correlation], abs=1e-6)


def test_the_printed_eq_8_and_the_ceiling():
    assert tag.hourly_mean(0.5, 0.5, as_printed=True) == pytest.approx(0.090396, abs=1e-6)
    assert tag.ceiling(np.array([12, 7, 22])) == pytest.approx([0.88, 0.762102, 0.44], abs=1e-6)


def test_the_formulas_are_held_at_their_limits():
    by_k = TagModel.coefficients([0.79, 0.8, 0.89, 0.9, 1], 0.5).diff().iloc[1:] != 0
    assert by_k["spread"].tolist() == [True, False, False, False]
    assert by_k["mean"].tolist() == [True, True, True, False]
    low_sun = TagModel.coefficients(0.5, np.sin(np.radians([0, 4.9, 5.1])))["mean"]
    assert low_sun[0] == low_sun[1] < low_sun[2]


def test_polos_hours_reach_the_ceiling_and_stop_there(miami):
    made = hours_and_driver(PoloModel.fit(miami, law="exponential"), 0.8)
    assert made["clearness"].max() == pytest.approx(0.8799, abs=1e-4)


def test_the_class_limits_from_both_sides():
    assert polo.sky_class(np.array([0.42, 0.4201, 0.5399, 0.54])).tolist() == [0, 1, 1, 2]


def test_both_centres_of_a_day_by_hand():
    record = sky(days=12)
    day = slice("2021-03-25", "2021-03-25")
    clearness = solarlib.clearness_index(record)[day].dropna()
    energy = record.ghi[day].sum() / solarlib.solar_geometry(record)["ghi_extra"][day].sum()
    for centre, k in {"energy": energy, "mean": clearness.mean()}.items():
        terms = PoloModel.random_terms(record, centre=centre)[day]
        np.testing.assert_allclose(terms["term"], abs(clearness - k))
    assert abs(energy - clearness.mean()) > 0.005


def test_scaling_changes_only_the_beta_law(miami):
    largest = PoloModel.random_terms(miami).groupby("sky_class")["term"].max()
    assert (
        PoloModel.random_terms(miami, scaled=True).groupby("sky_class")["term"].max() == 1
    ).all()
    for law, same in {"weibull": True, "beta": False}.items():
        plain, scaled = (PoloModel.fit(miami, law=law, scaled=s) for s in (False, True))
        assert scaled.scales == pytest.approx(largest)
        far = [model.scales[1] * model.laws[1].quantile(0.9999) for model in (plain, scaled)]
        assert (far[0] == pytest.approx(far[1], rel=0.03)) == same


@pytest.mark.parametrize("centre", polo.CENTRES)
def test_polo_follows_its_own_centre_at_its_own_scale(miami, centre):
    model = PoloModel.fit(miami, law="gamma", centre=centre, scaled=True)
    terms = PoloModel.random_terms(miami, centre=centre)
    made = solarlib.clearness_index(model.follow(miami, seed=1, bounded=False))
    step = (made - terms["k"]).dropna()
    assert step.mean() == pytest.approx(0, abs=0.006)
    assert step.abs().mean() == pytest.approx(terms["term"].mean(), rel=0.04)


@pytest.mark.parametrize("kind", [TagModel, PoloModel])
def test_without_bounds_some_hours_pass_them(miami, kind):
    model = kind.fit(miami)
    cut, free = (solarlib.clearness_index(model.follow(miami, seed=1, bounded=b)) for b in (1, 0))
    assert free.min() < 0 <= cut.min()
    assert 0.85 < cut.max() <= 0.88 < free.max()


def test_the_readings_survive_a_file(miami, tmp_path):
    model = PoloModel.fit(miami, centre="mean", scaled=True)
    model.save(tmp_path / "polo.json")
    again = solarlib.load_model(tmp_path / "polo.json")
    assert (again.centre, again.scales, repr(again)) == ("mean", model.scales, repr(model))
    released = solarlib.load_model(ROOT / "tests/stored/polo_1.json")
    assert (released.centre, released.scales) == ("energy", (1, 1, 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: PoloModel.fit(r, centre="median"), "energy or mean"),
        (lambda r: dataclasses.replace(PoloModel.fit(r), scales=(1, 0, 1)), "positive scale"),
        (lambda r: PoloModel.fit(r, centre="mean").follow(r.average("1d")), "1 h or less"),
        (lambda r: TagModel.random_terms(r, level="weekly"), "daily or monthly"),
        (lambda r: TagModel.coefficients(0.5, 30), "or angles"),
        (lambda r: TagModel.coefficients([0.4, 0.5], [0.1, 0.2, 0.3]), "same length"),
    ],
)
def test_bad_options_are_named(miami, call, message):
    with pytest.raises(SolarlibError, match=message):
        call(miami)


@pytest.mark.parametrize("name", TAG_LAWS)
def test_tag_gives_back_its_random_term(miami, name):
    fitted = TagModel.fit(miami, law=name)
    narrow = Law(name, dict(zip(fitted.law.parameters, (0.1, 0.25), strict=True)))
    terms = tag.innovations(hours_and_driver(dataclasses.replace(fitted, law=narrow), 0.5), "daily")
    law = {"gaussian": stats.norm, "logistic": stats.logistic, "extreme_value": stats.gumbel_l}
    assert stats.kstest(terms.dropna(), law[name](0.1, 0.25).cdf).pvalue > 0.01


def test_polo_gives_back_its_amplitude(miami):
    model = PoloModel.fit(miami, law="exponential")
    amplitudes = polo.amplitudes(hours_and_driver(model, 0.44)).dropna()
    scale = model.laws[1].mean()
    cut = stats.truncexpon(0.44 / scale, scale=scale)
    assert stats.kstest(amplitudes, cut.cdf).pvalue > 0.01


def test_no_term_is_taken_across_a_night_or_a_gap():
    record = sky(days=6)
    hole = record.replace(record.data.mask(pd.Series(np.arange(144) == 54, record.index), axis=0))
    hours = measured_hours(hole)
    follows = hours["clearness"].notna() & hours["clearness"].shift().notna()
    assert hours["clearness"].iloc[55:60].notna().all()
    assert (tag.innovations(hours, "daily").notna() == follows).all()


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        *((TagModel, {"law": law, "level": level}) for law in TAG_LAWS for level in tag.LEVELS),
        *((PoloModel, {"law": law}) for law in POLO_LAWS),
    ],
)
def test_every_law_gives_bounded_years_of_the_right_energy(miami, kind, options):
    made = kind.fit(miami, **options).generate(2023, years=5, seed=1)
    assert len(made) == 24 * 1826
    assert ((made.values() >= 0) & (made.values() <= 0.881 * made.sun.extra)).all()
    assert annual_energy(made) == pytest.approx(annual_energy(miami), rel=0.1)


@pytest.mark.parametrize("kind", [TagModel, PoloModel])
def test_polar_years_and_following_days(kind):
    record = sky(Site(78.2, 15.6), "2021-01-01", days=365)
    model = kind.fit(record)
    made = model.generate(2024, seed=1)
    assert np.isfinite(made.values()).all()
    assert made.ghi.loc["2024-12"].max() == 0
    given = solarlib.daily_totals(record)["exposure"]
    followed = solarlib.daily_totals(model.follow(record.average("1d"), seed=1))["exposure"]
    assert given.corr(followed) > 0.95


@pytest.mark.parametrize("kind", [TagModel, PoloModel])
def test_daily_and_short_records_are_refused(miami, kind):
    with pytest.raises(UnsuitableRecordError, match="step of 1 h or less"):
        kind.fit(miami.average("1d"))
    with pytest.raises(UnsuitableRecordError, match="too little data"):
        kind.fit(sky(days=5))
    with pytest.raises(SolarlibError, match="is one of"):
        kind.fit(miami, law="cauchy")


def test_a_thin_sky_class_borrows_and_says_so():
    notes = PoloModel.fit(sky(days=30, clouds=False)).origin.notes
    assert "C1 has under 10 days, so it is fitted to all days" in notes


def test_daily_clearness_has_its_moments_and_persistence():
    law = DailyClearness(np.full(12, 0.5), np.full(12, 0.12), np.full(12, 0.75), 0.4)
    dates = pd.date_range("2001", periods=30_000)
    days = pd.Series(law.sample(dates, 1), dates)
    assert (days.mean(), days.std()) == pytest.approx((0.5, 0.12), abs=0.004)
    assert persistence_of(days) == pytest.approx(0.4, abs=0.02)


def test_recognition_finds_the_true_law_and_splits_between_equals():
    rng = np.random.default_rng(0)
    truth, wrong = rng.normal(size=200_000), rng.normal(0.2, size=200_000)
    assert (
        recognition_rates(truth, {"true": truth, "wrong": wrong}, seed=1).loc["true"] > 95
    ).all()
    twins = recognition_rates(truth, {"one": wrong, "other": wrong}, seed=1)
    np.testing.assert_allclose(twins, 50, atol=8)


def test_quick_trials_win_as_often_as_exact_ones():
    edges, rng = np.linspace(-3, 3, 30), np.random.default_rng(0)
    shares = np.diff([stats.norm.cdf(edges, mu) for mu in (0, 0, 0.02)], prepend=0, append=1)
    exact = np.array([rng.multinomial(10_000, each, 4000) for each in shares])
    rates = [percent_closest(c[0], c[1:]) for c in (exact, quick_trials(shares, 4000, rng))]
    assert (rates[0][0] > 55).all()
    np.testing.assert_allclose(*rates, atol=3)
