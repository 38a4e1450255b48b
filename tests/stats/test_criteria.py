import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from solarlib.errors import SolarlibError
from solarlib.stats.criteria import (
    CRITERIA,
    beta_min,
    compare_laws,
    penalty,
    scores,
)
from solarlib.stats.laws import POLO_LAWS, TAG_LAWS, Law, fit_law
from solarlib.stats.recovery import recovery_rates

AMPLITUDES = np.random.default_rng(0).beta(1.2, 7, 2000)


def rows(comparison, criterion="bic"):
    return comparison.table.set_index(["criterion", "law"]).loc[criterion]


@pytest.mark.parametrize("size", [20, 10_000])
def test_phi_beta_at_both_ends_of_its_range(size):
    log_n, log_log_n = np.log(size), np.log(np.log(size))
    assert penalty("phi_beta", size) == pytest.approx(log_n * log_log_n)
    assert penalty("phi_beta", size, beta_min(size)) == penalty("phi_beta", size)
    assert penalty("phi_beta", size, 1 - beta_min(size)) == pytest.approx(size / log_n * log_log_n)


def test_criteria_are_twice_the_negative_log_likelihood_plus_the_penalty():
    found = [scores(name, np.array([-50.0]), ("gamma",), 100, beta=0.5)[0] for name in CRITERIA]
    assert_allclose(found, [109.2103, 130.5436, 104, 106.1087], atol=1e-4)


def test_the_prices_for_the_papers_packets():
    # Worked out in awk, as log N, log N log log N, 2 and 2 log log N.
    prices = [penalty(criterion, 10_000) for criterion in CRITERIA]
    assert_allclose(prices, [9.210340, 20.449966, 2, 4.440654], atol=1e-6)
    assert beta_min(10_000) == pytest.approx(0.2410689)


def test_without_packets_the_sample_itself_is_scored():
    found = compare_laws(list(AMPLITUDES), ["exponential", "gamma"], packets=None).summary("aic")
    exponential = stats.expon(scale=AMPLITUDES.mean()).logpdf(AMPLITUDES).sum()
    gamma = stats.gamma.logpdf(AMPLITUDES, *stats.gamma.fit(AMPLITUDES, floc=0)).sum()
    assert_allclose(found["aic"], [4 - 2 * gamma, 2 - 2 * exponential])
    assert_allclose(found["behind"], [0, 2 * (gamma - exponential) - 2])


@pytest.mark.parametrize(("shift", "count"), [(0, 12), (1, 11), (-1, 3)])
def test_by_default_every_law_that_can_hold_the_values_competes(shift, count):
    found = compare_laws(np.append(AMPLITUDES[:200] + shift, np.nan), packets=None)
    assert (len(found.ranking()), found.dropped) == (count, 1)


def test_a_comparison_prints_what_it_left_out():
    x = np.append(1 + 1e-7 * np.arange(20), np.nan)
    found = compare_laws(x, ["gamma", "gaussian"], packets=3, size=20, seed=8)
    for shown in (repr(found), found._repr_html_()):
        assert "Dropped 1 more" in shown
        assert "Excluded gamma: the values are constant" in shown
        assert "100%" in shown


def test_the_default_claims_no_more_evidence_than_the_sample_holds():
    x = np.random.default_rng(1).normal(size=100)
    gaussian, logistic = (d.logpdf(x, *d.fit(x)).sum() for d in (stats.norm, stats.logistic))
    found = compare_laws(x, seed=1)
    assert found.summary().loc["gaussian", "behind"] == pytest.approx(2 * (logistic - gaussian))
    assert found.summary()["wins"].max() < 0.8
    assert "overstates" not in repr(found)


def test_the_papers_packets_are_drawn_on_request_and_come_with_a_caution():
    x = np.random.default_rng(1).normal(size=100)
    own, paper = (compare_laws(x, packets=20, size=size, seed=1) for size in (None, 10_000))
    behind = [found.summary().loc["gaussian", "behind"] for found in (own, paper)]
    assert behind[1] == pytest.approx(100 * behind[0], rel=0.15)
    assert "overstates the evidence" in repr(paper)


def test_a_long_sample_is_scored_whole_and_resampled_in_smaller_packets():
    x = np.random.default_rng(2).normal(size=12_000)
    found = compare_laws(x, ["gaussian"], packets=2, seed=1)
    bic = 12_000 * np.log(2 * np.pi * np.e * x.var()) + 2 * np.log(12_000)
    assert (found.summary().loc["gaussian", "bic"], found.packet_size) == (
        pytest.approx(bic),
        10_000,
    )


def test_candidates_excluded_by_one_value_are_named_with_the_reason():
    found = compare_laws(np.append(AMPLITUDES, 0), packets=None)
    assert tuple(found.excluded) == POLO_LAWS
    assert f"Excluded {', '.join(POLO_LAWS)}: the support leaves out 1 of the values (0)" in repr(
        found
    )
    above_one = compare_laws(np.append(AMPLITUDES, [1.5, 2]), packets=None).excluded
    assert list(above_one) == ["beta"]
    assert "2 of the values (1.5 to 2)" in above_one["beta"]
    assert compare_laws(AMPLITUDES, packets=None).excluded == {}


def test_gaussian_score_and_spread_have_their_closed_forms():
    x = stats.norm.ppf(np.linspace(0, 1, 20_002)[1:-1], scale=1.5)
    row = rows(compare_laws(x, TAG_LAWS, packets=200, size=1000, seed=1)).loc["gaussian"]
    expected = 1000 * np.log(2 * np.pi * np.e * 1.5**2) + 2 * np.log(1000) - 2
    assert row["mean"] == pytest.approx(expected, abs=10)
    assert row["std"] == pytest.approx(np.sqrt(2 * 1000), rel=0.15)


@pytest.mark.parametrize(
    "law",
    [
        Law("gaussian", {"mu": 0, "sigma": 1}),
        Law("logistic", {"mu": 0, "s": 1}),
        Law("extreme_value", {"mu": 0, "sigma": 1}),
        Law("beta", {"alpha": 2, "beta": 3}),
        Law("gamma", {"alpha": 3, "beta": 60}),
        Law("exponential", {"mu": 0.05}),
        Law("nakagami", {"m": 0.3, "omega": 0.01}),
        Law("rayleigh", {"m": 0.1}),
        Law("rice", {"s": 0.2, "sigma": 0.07}),
        Law("weibull", {"k": 0.7, "lambda": 0.02}),
        Law("inverse_gaussian", {"mu": 0.03, "lambda": 0.03}),
        Law("lognormal", {"mu": -5, "sigma": 1}),
    ],
    ids=str,
)
def test_the_true_law_comes_first(law):
    x = law.sample(30_000, seed=2)
    candidates = TAG_LAWS if law.name in TAG_LAWS else POLO_LAWS
    comparison = compare_laws(x, candidates, packets=4, size=5000, seed=3)
    assert comparison.best() == comparison.best("phi_beta") == fit_law(law.name, x)
    assert rows(comparison)["wins"].idxmax() == law.name
    assert rows(comparison)["wins"].sum() == pytest.approx(1)


def test_values_outside_any_support_are_dropped_for_every_law():
    dirty = np.append(AMPLITUDES, [0, 0, 1, 1.2, np.nan])
    first, second, reseeded = (
        compare_laws(x, POLO_LAWS, packets=5, size=200, seed=seed)
        for x, seed in [(dirty, 4), (AMPLITUDES, 4), (AMPLITUDES, 5)]
    )
    assert (first.used, first.dropped, second.dropped) == (2000, 5, 0)
    pd.testing.assert_frame_equal(first.table, second.table)
    assert not second.table.equals(reseeded.table)


def test_failed_packets_are_counted_and_won_by_nobody():
    comparison = compare_laws([0.2] * 9 + [0.5], ["gamma", "rayleigh"], size=5, seed=6)
    failed = comparison.log_likelihood["gamma"].isna().sum()
    assert failed == pytest.approx(100 * 0.9**5, abs=15)
    assert rows(comparison)["failed"].tolist() == [failed, failed]
    assert rows(comparison)["wins"].sum() == pytest.approx(1 - failed / 100)
    assert rows(comparison)["mean"].notna().all()


def test_means_cover_only_the_packets_that_every_law_fitted():
    # Without the last value, a packet is too narrow for the gamma law but not for the Gaussian.
    x = np.append(1 + 1e-7 * np.arange(20), 2)
    comparison = compare_laws(x, ["gaussian", "gamma"], size=20, seed=7)
    assert rows(comparison).loc["gaussian", "failed"] == 0 < rows(comparison).loc["gamma", "failed"]
    shared = comparison.log_likelihood.dropna().mean()
    assert_allclose(rows(comparison)["mean"], 2 * np.log(20) - 2 * shared)


def test_a_law_that_always_fails_leaves_the_others_alone():
    comparison = compare_laws(1 + 1e-7 * np.arange(20), ["gamma", "gaussian"], size=20, seed=8)
    assert comparison.ranking() == list(comparison.laws) == ["gaussian"]
    assert rows(comparison)["failed"].tolist() == [100, 0]


def test_only_the_consistent_criteria_stop_overfitting_a_nested_law():
    table = recovery_rates([Law("exponential", {"mu": 0.05})], [10, 1000], trials=150, seed=9)
    rate = table.pivot(index="criterion", columns="size", values="recovered")
    assert rate.loc["bic", 10] < 0.8 < 0.95 < rate.loc["bic", 1000] <= rate.loc["phi_beta", 1000]
    # Against one larger law AIC keeps the truth with P(chi2 < 2) = 0.84; more rivals lower that.
    assert 0.6 < rate.loc["aic", 1000] < 0.88


def test_recovery_counts_candidates_that_cannot_explain_the_draws():
    table = recovery_rates([Law("rayleigh", {"m": 5})], [50], trials=20, seed=10)
    assert table["failed"].tolist() == [20] * len(CRITERIA)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: penalty("phi_beta", 10_000, 0.24), "between 0.241"),
        (lambda: penalty("phi_beta", 10_000, 0.76), "and 0.758"),
        (lambda: penalty("phi_beta", 10_000, np.nan), "`beta` must lie"),
        (lambda: penalty("mdl", 100), "no criterion called 'mdl'"),
        (lambda: penalty("bic", 2), "from 3 up"),
        (lambda: compare_laws(AMPLITUDES, []), "at least one"),
        (lambda: compare_laws(AMPLITUDES, POLO_LAWS, packets=0), "number of packets"),
        (lambda: compare_laws(AMPLITUDES + 1, POLO_LAWS), "only 0 of 2000"),
        (lambda: compare_laws([0.2] * 50, POLO_LAWS), "constant"),
        (lambda: compare_laws([1] * 9999 + [2], TAG_LAWS, packets=2, size=3, seed=0), "larger"),
        (lambda: recovery_rates(["rayleigh"]), "must be a Law"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SolarlibError, match=message):
        call()
