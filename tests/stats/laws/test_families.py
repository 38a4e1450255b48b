import dataclasses
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import exp, log, pi, sqrt
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

from solarlib.errors import SolarlibError
from solarlib.stats.laws import (
    LAWS,
    POLO_LAWS,
    TAG_LAWS,
    Law,
    fit_law,
    fit_packets,
    in_support,
    newton,
)

KNOWN = {
    "gaussian": {"mu": -0.3, "sigma": 1.4},
    "logistic": {"mu": 0.4, "s": 0.6},
    "extreme_value": {"mu": 0.7, "sigma": 1.3},
    "beta": {"alpha": 1.3, "beta": 7.0},
    "gamma": {"alpha": 1.7, "beta": 11.0},
    "exponential": {"mu": 0.12},
    "nakagami": {"m": 0.4, "omega": 0.03},
    "rayleigh": {"m": 0.2},
    "rice": {"s": 0.3, "sigma": 0.12},
    "weibull": {"k": 1.4, "lambda": 0.15},
    "inverse_gaussian": {"mu": 0.2, "lambda": 0.5},
    "lognormal": {"mu": -2.0, "sigma": 0.7},
}

# The appendix, with the logistic law's sign mended and without Rice's stray exponent.
DENSITIES = {
    "gaussian": lambda x, mu, s: exp(-((x - mu) ** 2) / (2 * s**2)) / sqrt(2 * pi * s**2),
    "logistic": lambda x, mu, s: exp(-(x - mu) / s) / (s * (1 + exp(-(x - mu) / s)) ** 2),
    "extreme_value": lambda x, mu, s: exp((x - mu) / s) * exp(-exp((x - mu) / s)) / s,
    "beta": lambda x, a, b: x ** (a - 1) * (1 - x) ** (b - 1) / special.beta(a, b),
    "gamma": lambda x, a, b: x ** (a - 1) * b**a * exp(-b * x) / special.gamma(a),
    "exponential": lambda x, mu: exp(-x / mu) / mu,
    "nakagami": lambda x, m, w: (
        2 * (m / w) ** m / special.gamma(m) * x ** (2 * m - 1) * exp(-m / w * x**2)
    ),
    "rayleigh": lambda x, m: x / m**2 * exp(-(x**2) / (2 * m**2)),
    "rice": lambda x, s, g: special.i0(x * s / g**2) * x / g**2 * exp(-(x**2 + s**2) / (2 * g**2)),
    "weibull": lambda x, k, c: k / c * (x / c) ** (k - 1) * exp(-((x / c) ** k)),
    "inverse_gaussian": lambda x, mu, c: (
        sqrt(c / (2 * pi * x**3)) * exp(-c * (x - mu) ** 2 / (2 * mu**2 * x))
    ),
    "lognormal": lambda x, mu, s: exp(-((log(x) - mu) ** 2) / (2 * s**2)) / (x * s * sqrt(2 * pi)),
}

SCIPY = {
    "gaussian": (stats.norm, {}),
    "logistic": (stats.logistic, {}),
    "extreme_value": (stats.gumbel_l, {}),
    "beta": (stats.beta, {"floc": 0, "fscale": 1}),
    "gamma": (stats.gamma, {"floc": 0}),
    "exponential": (stats.expon, {"floc": 0}),
    "nakagami": (stats.nakagami, {"floc": 0}),
    "rayleigh": (stats.rayleigh, {"floc": 0}),
    "rice": (stats.rice, {"floc": 0}),
    "weibull": (stats.weibull_min, {"floc": 0}),
    "inverse_gaussian": (stats.invgauss, {"floc": 0}),
    "lognormal": (stats.lognorm, {"floc": 0}),
}


@pytest.fixture(params=LAWS)
def law(request):
    return Law(request.param, KNOWN[request.param])


def test_the_candidates_are_the_papers():
    assert TAG_LAWS == ("gaussian", "logistic", "extreme_value")
    assert set(POLO_LAWS) == set(KNOWN) - set(TAG_LAWS)


def test_density_is_the_appendix_formula(law):
    x = np.linspace(-3, 3, 25) if law.name in TAG_LAWS else np.linspace(0.01, 0.95, 25)
    expected = DENSITIES[law.name](x, *KNOWN[law.name].values())
    assert_allclose(law.pdf(x), expected, rtol=1e-10)
    assert_allclose(law.logpdf(x), log(expected), atol=1e-10)


def test_density_distribution_and_quantile_agree(law):
    probability = np.linspace(0.02, 0.98, 13)
    x = law.quantile(probability)
    assert_allclose(law.cdf(x), probability, rtol=1e-8)
    assert_allclose((law.cdf(x + 1e-7) - law.cdf(x - 1e-7)) / 2e-7, law.pdf(x), rtol=1e-5)


def test_draws_follow_the_law_and_the_seed(law):
    x = law.sample(5000, seed=1)
    assert stats.kstest(x, law.cdf).pvalue > 0.001
    assert_allclose([x.mean(), x.std()], [law.mean(), law.std()], atol=0.06 * law.std())
    assert_array_equal(x, law.sample(5000, np.random.default_rng(1)))
    assert not np.array_equal(x, law.sample(5000, seed=2))


@pytest.mark.parametrize("name", POLO_LAWS)
def test_no_density_below_zero(name):
    law = Law(name, KNOWN[name])
    assert (law.pdf(-0.1), law.logpdf(-0.1), law.cdf(-0.1)) == (0, -np.inf, 0)


def test_fit_recovers_the_parameters(law):
    fitted = fit_law(law.name, law.sample(50_000, seed=2))
    assert fitted.parameters == pytest.approx(law.parameters, rel=0.04)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("shape", [(1.1, 6), (5, 9), (0.4, 0.7)])
def test_fit_is_at_least_as_likely_as_scipys(name, shape):
    x = np.random.default_rng(3).beta(*shape, 400)
    family, fixed = SCIPY[name]
    with np.errstate(all="ignore"):
        theirs = family(*family.fit(x, **fixed))
    ours = fit_law(name, x)
    assert -1e-7 < ours.logpdf(x).sum() - theirs.logpdf(x).sum() < 1e-3
    assert_allclose(ours.cdf(x), theirs.cdf(x), atol=1e-3)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.floats(0.3, 50), st.floats(0.5, 50), st.integers(3, 300), st.integers(0, 999))
def test_every_fit_is_a_maximum_and_reports_its_likelihood(p, q, size, seed):
    x = np.random.default_rng(seed).beta(p, q, size)
    for name in LAWS:
        fits = fit_packets(name, [x])
        best, height = fits.law(0), fits.log_likelihood[0]
        assert best.logpdf(x).sum() == pytest.approx(height, abs=1e-6)
        for key, value in best.parameters.items():
            for factor in (0.999, 1.001):
                nearby = Law(name, best.parameters | {key: value * factor})
                assert nearby.logpdf(x).sum() <= height + 1e-7


@pytest.mark.parametrize("name", sorted(set(LAWS) - {"beta"}))
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_fit_does_not_depend_on_the_unit(name, unit):
    x = np.random.default_rng(4).gamma(6, size=200)
    assert_allclose(fit_law(name, x * unit).cdf(x * unit), fit_law(name, x).cdf(x), atol=1e-7)


def test_packets_are_fitted_as_if_alone(law):
    packets = law.sample((7, 9000), seed=5)
    fits = fit_packets(law.name, packets)
    for row in (0, 4, 6):
        assert_allclose(fits.law(row).values, fit_law(law.name, packets[row]).values, rtol=1e-7)


def test_rice_on_the_boundary_is_exactly_rayleigh():
    packets = np.abs(np.random.default_rng(6).normal(size=(4, 1000)))
    rice, rayleigh = fit_packets("rice", packets), fit_packets("rayleigh", packets)
    assert_array_equal(rice.parameters["s"], 0)
    assert_array_equal(rice.parameters["sigma"], rayleigh.parameters["m"])
    assert_array_equal(rice.log_likelihood, rayleigh.log_likelihood)
    assert_allclose(rice.law(0).quantile([0.1, 0.9]), rayleigh.law(0).quantile([0.1, 0.9]))


def test_rice_leaves_the_boundary_whenever_the_fourth_moment_says_so():
    x = np.random.default_rng(7).rayleigh(size=(100, 500))
    light = (x**4).mean(axis=1) < 1.999 * (x**2).mean(axis=1) ** 2
    assert 30 < light.sum() < 70
    assert np.all(fit_packets("rice", x).parameters["s"][light] > 0)


@pytest.mark.parametrize("size", [50, 600])
def test_rice_finds_the_higher_of_two_peaks(size):
    # As the outlier recedes, the boundary becomes first a peak of its own and then the higher one.
    x = np.tile(np.random.default_rng(8).normal(1, 0.1, size), (12, 1))
    x[:, 0] = np.linspace(0.3, 0.9, 12) * sqrt(size)
    fits = fit_packets("rice", x)
    heavy = (x**4).mean(axis=1) > 2 * (x**2).mean(axis=1) ** 2
    assert np.any(heavy & (fits.parameters["s"] > 0))
    assert np.any(fits.parameters["s"] == 0)
    for row, height in zip(x, fits.log_likelihood, strict=True):
        s = np.linspace(0, row.mean(), 500)[:, None]
        variance = (np.mean(row**2) - s**2) / 2
        logs = log(row / variance * special.i0e(row * s / variance)) - (row - s) ** 2 / variance / 2
        assert -1e-8 < height - logs.sum(axis=1).max() < 0.05


def test_rice_far_from_zero_is_gaussian_even_in_the_tails():
    x = np.random.default_rng(9).normal(1, 1e-4, 500)
    rice, gaussian = fit_law("rice", x), fit_law("gaussian", x)
    assert_allclose(rice.values, gaussian.values, rtol=1e-5)
    assert rice.logpdf(1.01) == pytest.approx(gaussian.logpdf(1.01), rel=1e-4)


def test_bad_packets_are_reported_and_spare_the_others(law):
    good = [0.1, 0.2, 0.5, 0.3]
    fits = fit_packets(law.name, [[0.3] * 4, good, [0.1, np.nan, 0.2, 0.3], [0.1, np.inf, 1, 2]])
    assert "constant" in fits.failure[0]
    assert all("outside its support" in reason for reason in fits.failure[2:])
    assert_array_equal(np.isnan(fits.log_likelihood), [True, False, True, True])
    assert fits.law(1) == fit_law(law.name, good)


@pytest.mark.parametrize("name", ["logistic", "extreme_value", "weibull", "rice"])
def test_a_fit_that_does_not_converge_says_so(name, monkeypatch):
    monkeypatch.setattr(newton, "MAX_STEPS", 1)
    with pytest.raises(SolarlibError, match="did not converge"):
        fit_law(name, np.random.default_rng(10).beta(4, 9, 200))


def test_support_is_shared_by_the_laws_named():
    x = [-1, 0, 0.5, 1, 2, np.nan]
    assert in_support(x, TAG_LAWS).tolist() == [True] * 5 + [False]
    assert in_support(x, "gamma").tolist() == [False, False, True, True, True, False]
    assert in_support(x, POLO_LAWS).tolist() == [False, False, True, False, False, False]


def test_a_law_is_a_frozen_value_that_survives_json(law):
    copy = Law.from_dict(json.loads(json.dumps(law.to_dict())))
    assert {copy, eval(repr(law))} == {law}
    with pytest.raises(dataclasses.FrozenInstanceError):
        law.name = "gaussian"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Law("normal", {}), "no distribution is called 'normal'"),
        (lambda: Law("gamma", {"alpha": 1}), "takes alpha and beta"),
        (lambda: Law("rayleigh", {"m": 0}), "must be positive"),
        (lambda: Law("rice", {"s": -1, "sigma": 1}), "0 or more"),
        (lambda: Law("rayleigh", {"m": "1"}), "finite number"),
        (lambda: Law("gaussian", {"mu": np.nan, "sigma": 1}), "finite number"),
        (lambda: Law.from_dict({"name": "rayleigh"}), "name and parameters"),
        (lambda: Law("rayleigh", {"m": 1}).quantile(1.5), "between 0 and 1"),
        (lambda: Law("rayleigh", {"m": 1}).sample(-1), "whole numbers"),
        (lambda: fit_law("gamma", []), "fewer than 3"),
        (lambda: fit_law("gamma", [0, 1, 2]), "outside its support"),
        (lambda: fit_law("beta", [0.1, 0.2, 1]), "outside its support"),
        (lambda: fit_law("gamma", ["a", "b", "c"]), "must be numbers"),
        (lambda: fit_law("gamma", np.ones((3, 3))), "one-dimensional"),
        (lambda: fit_packets("gamma", [1, 2, 3]), "2-D"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SolarlibError, match=message):
        call()
