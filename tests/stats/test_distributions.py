"""Every kind of fitted distribution works in every test and every plot."""

from functools import cache

import numpy as np
import pytest
import scipy.stats

from solarlib import SolarlibError, plots, stats
from solarlib.papers import dakar

VALUES = np.random.default_rng(0).beta(2, 5, 120)
DAYS = np.repeat(np.arange(20), 6)
KINDS = ["Beta", "BetaMixture", *stats.LAWS]
QUICK = {"resamples": 19, "seed": 0}


@cache
def fitted(kind):
    return stats.fit_law(kind, VALUES) if kind in stats.LAWS else getattr(stats, kind).fit(VALUES)


@pytest.mark.parametrize("kind", KINDS)
def test_every_test_measures_the_distribution_that_it_is_given(kind):
    law, x = fitted(kind), np.quantile(VALUES, np.arange(1, 80, 2) / 80)
    gaps = scipy.stats.ecdf(VALUES).cdf.evaluate(x) - law.cdf(x)
    block = stats.block_bootstrap_test(law, VALUES, DAYS, **QUICK)
    assert block.distance == pytest.approx(np.sqrt(np.mean(gaps**2)))

    observed = np.histogram(VALUES, 10, (0, 1))[0] / len(VALUES)
    rmse = np.sqrt(np.mean((np.diff(law.cdf(np.linspace(0, 1, 11))) - observed) ** 2))
    binned = stats.binned_fit_test(VALUES, DAYS, law=law, **QUICK)
    paper = dakar.paper_verdicts({kind: law}, observed).loc[kind]
    assert [binned.distance, law.scores(VALUES)["rmse"], paper["rmse"]] == pytest.approx([rmse] * 3)
    assert all(0 < test.typical < test.critical < 0.1 for test in (block, binned))


@pytest.mark.parametrize(
    "draw",
    [plots.beta_fit, lambda values, laws: plots.fitted_laws({"": (values, laws)}, "x")],
    ids=["beta_fit", "fitted_laws"],
)
def test_every_plot_draws_the_density_of_each_distribution(draw):
    laws = [fitted(kind) for kind in KINDS]
    pair = [fitted("beta"), stats.Law("beta", {"alpha": 1, "beta": 1})]
    for given, expected in ((laws, laws), (laws[1], laws[1:2]), (pair, pair)):
        lines = draw(VALUES, given).axes[0].lines
        for line, law in zip(lines, expected, strict=True):
            np.testing.assert_allclose(line.get_ydata(), law.pdf(line.get_xdata()))


def test_the_two_beta_fits_give_the_same_test():
    one, other = (
        vars(stats.block_bootstrap_test(fitted(kind), VALUES, DAYS, **QUICK))
        for kind in ("Beta", "beta")
    )
    assert one == pytest.approx(other)


def test_a_gaussian_fit_has_the_critical_value_of_the_textbook():
    # With both parameters estimated, the 95th percentile of Cramér-von Mises' W² is 0.126.
    values = np.random.default_rng(0).normal(-50, 20, 1000)
    test = stats.block_bootstrap_test(stats.fit_law("gaussian", values), values, seed=0)
    assert len(values) * test.critical**2 == pytest.approx(0.126, rel=0.15)
    assert test.p_value > 0.05
    skewed = np.exp(values / 40)
    assert (
        stats.block_bootstrap_test(stats.fit_law("gaussian", skewed), skewed, **QUICK).p_value
        == 0.05
    )


def test_wrong_parameters_are_not_mistaken_for_sampling_error():
    wrong = stats.Beta(5, 2)
    assert stats.block_bootstrap_test(wrong, VALUES, DAYS, **QUICK).p_value == 0.05
    assert stats.binned_fit_test(VALUES, DAYS, law=wrong, **QUICK).p_value == 0.05


@pytest.mark.parametrize(
    ("law", "values", "message"),
    [
        ("gamma", VALUES - 0.1, "outside its support"),
        ("Beta", VALUES + 0.9, "from 0 to 1"),
        ("BetaMixture", VALUES + 0.9, "from 0 to 1"),
        ("gaussian", np.r_[VALUES, np.nan], "missing or infinite"),
        ("gaussian", [], "at least 10 days"),
        (None, VALUES, "must be a fitted distribution"),
    ],
)
def test_unsuitable_input_is_named(law, values, message):
    with pytest.raises(SolarlibError, match=message):
        stats.block_bootstrap_test(law and fitted(law), values, **QUICK)
