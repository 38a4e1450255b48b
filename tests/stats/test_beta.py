import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from solarlib import SolarlibError
from solarlib.stats import beta
from solarlib.stats.beta import Beta, BetaMixture

shapes = st.floats(0.9, 40)


def test_binned_moments_by_hand():
    moments = beta.binned_moments(beta.frequencies([0.0, 0.09, 0.41, 1.0]))
    assert moments["mean"] == pytest.approx((0.05 + 0.05 + 0.45 + 0.95) / 4)
    assert moments["sigma"] == pytest.approx(np.std([0.05, 0.05, 0.45, 0.95]))
    assert moments["mean_deviation"] == pytest.approx(0)


def test_stones_t_is_students_paired_t():
    fitted, observed = np.random.default_rng(0).random((2, 10))
    expected = abs(stats.ttest_rel(fitted, observed).statistic)
    assert beta.paper_scores(fitted, observed)["t"] == pytest.approx(expected)


@given(shapes, shapes)
def test_moments_and_density_agree_with_scipy(p, q):
    reference = stats.beta(p, q)
    law = Beta.from_moments(reference.mean(), reference.std())
    assert (law.p, law.q, law.sigma) == pytest.approx((p, q, reference.std()))
    np.testing.assert_allclose(
        law.logpdf(beta.MIDPOINTS), reference.logpdf(beta.MIDPOINTS), atol=1e-8
    )


@given(shapes, shapes, st.integers(0, 99))
def test_likelihood_fit_agrees_with_scipy(p, q, seed):
    values = np.random.default_rng(seed).beta(p, q, 300).clip(0.001, 0.999)
    law = Beta.fit(values)
    assert (law.p, law.q) == pytest.approx(stats.beta.fit(values, floc=0, fscale=1)[:2], rel=1e-5)


def test_mixture_recovers_known_components():
    rng = np.random.default_rng(1)
    found = BetaMixture.fit(np.r_[rng.beta(3, 8, 11_000), rng.beta(30, 13, 9_000)])
    parameters = (found.weight, found.low.p, found.low.q, found.high.p, found.high.q)
    assert parameters == pytest.approx((0.55, 3, 8, 30, 13), rel=0.08)
    assert (found.modes, BetaMixture(0.5, Beta(5, 6), Beta(6, 5)).modes) == (2, 1)


def test_mixture_does_not_collapse_onto_repeated_values():
    found = BetaMixture.fit(np.r_[np.zeros(60), np.random.default_rng(0).beta(4, 3, 200)])
    assert found.low.p + found.low.q == pytest.approx(1000, rel=0.1)
    assert found.weight == pytest.approx(60 / 260, abs=0.01)


@pytest.mark.parametrize("values", [[0.5] * 9, [0.2, 1.3], [0.2, np.nan], [], ["a", "b"]])
def test_unusable_samples_are_refused(values):
    with pytest.raises(SolarlibError, match=r"needs|must be numbers"):
        Beta.fit(values)


def test_the_papers_own_row_is_reproduced():
    # May of Table 1 and July of Table 2, then June's t from its MBE and RMSE.
    may, july = Beta.from_moments(0.62, 0.2755), Beta.from_moments(0.26, 0.1015)
    assert (may.p, may.q, july.p, july.q) == pytest.approx((1.3045, 0.7996, 4.5967, 13.0829), 3e-4)
    assert beta.stone_t(-0.0103, 0.0610) == pytest.approx(0.514, abs=5e-4)


def test_the_three_methods_by_hand():
    values = [0.11, 0.31, 0.31, 0.51]  # mean 0.31, or 0.35 in bins; variance 0.02 either way
    assert vars(Beta.fit(values, method="moments")) == pytest.approx({"p": 3.00545, "q": 6.68955})
    assert vars(Beta.fit(values, method="binned")) == pytest.approx({"p": 3.63125, "q": 6.74375})
    assert beta.binned_moments(beta.frequencies(values))["cv_percent"] == pytest.approx(
        40.406, 1e-4
    )
    with pytest.raises(SolarlibError, match="one of likelihood, moments, binned"):
        Beta.fit(values, method="mle")


def test_scores_by_hand():
    # The uniform law gives 0.1 to each bin: two gaps of -0.4 and eight of 0.1.
    scores = Beta(1, 1).scores([0.05, 0.95])
    assert scores.to_dict() == pytest.approx({"mbe": 0, "rmse": 0.2, "t": 0}, abs=1e-12)


def test_many_moment_fits_at_once_agree_with_scipy():
    shares = np.array([[0, 0.25, 0, 0.5, 0, 0.25, 0, 0, 0, 0], np.eye(10)[3]])
    fitted, undefined = beta.moment_fit_shares(shares)
    np.testing.assert_allclose(
        fitted, np.diff(stats.beta.cdf(np.arange(11) / 10, 3.63125, 6.74375))
    )
    assert np.isnan(undefined).all()


@pytest.mark.parametrize(("p", "q"), [(2.3, 1.6), (1, 1), (1, 3)])
def test_the_density_and_distribution_are_scipys_everywhere(p, q):
    x = [-1, 0, 1e-5, 0.3, 1, 2]
    np.testing.assert_allclose(Beta(p, q).pdf(x), stats.beta.pdf(x, p, q))
    mixture = BetaMixture(0.25, Beta(p, q), Beta(9, 2))
    for ours, theirs in ((mixture.pdf, stats.beta.pdf), (mixture.cdf, stats.beta.cdf)):
        np.testing.assert_allclose(ours(x), 0.25 * theirs(x, p, q) + 0.75 * theirs(x, 9, 2))


def test_a_likelihood_sees_0_and_1_as_a_thousandth_inside():
    expected = stats.beta.fit([0.001, 0.4, 0.7, 0.999], floc=0, fscale=1)[:2]
    assert tuple(vars(Beta.fit([0, 0.4, 0.7, 1])).values()) == pytest.approx(expected, rel=1e-5)


def test_laws_print_briefly_and_refuse_nonsense():
    assert repr(BetaMixture(1 / 3, Beta(1 / 3, 2), Beta(30, 12.5))) == (
        "BetaMixture(weight=0.333, low=Beta(p=0.3333, q=2), high=Beta(p=30, q=12.5))"
    )
    for make in (
        lambda: Beta(0, 1),
        lambda: Beta.from_moments(0.5, 0.5),
        lambda: BetaMixture(1.2, Beta(1, 1), Beta(2, 2)),
    ):
        with pytest.raises(SolarlibError):
            make()
