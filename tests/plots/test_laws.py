import numpy as np
import pytest

from solarlib import SolarlibError
from solarlib.plots.laws import LOOKS, density_and_cumulative, fitted_laws
from solarlib.stats import LAWS, fit_law

X = np.random.default_rng(0).beta(2, 5, 300)


def looks(axes):
    return {line.get_label(): (line.get_color(), line.get_linestyle()) for line in axes.lines}


def test_a_law_looks_the_same_in_every_panel_and_like_no_other():
    beta, gamma = fit_law("beta", X), fit_law("gamma", X)
    one, other = fitted_laws({"a": (X, [beta, gamma]), "b": (list(X), [gamma, beta])}, "x").axes
    curves = density_and_cumulative(X, {"gamma": X, "beta": X}, "x").axes[0]
    assert looks(one) == looks(other) == looks(curves)
    assert len({LOOKS[name] for name in LAWS}) == len(LAWS)


def test_negative_values_are_drawn_and_missing_ones_skipped():
    left, right = density_and_cumulative([1, 2, np.nan], {"runs": [[-1, 0], [1, 2]]}, "x").axes
    x, density = left.lines[0].get_data()
    assert density.sum() * (x[1] - x[0]) == pytest.approx(1)
    assert np.interp(0.5, *right.lines[1].get_data()) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fitted_laws({}, "x"), "one case or more"),
        (lambda: fitted_laws({"a": (X, ["gamma"])}, "x"), "give fitted distributions"),
        (lambda: density_and_cumulative([], {"a": X}, "x"), "two different values"),
        (lambda: density_and_cumulative(X, X, "x"), "by name"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SolarlibError, match=message):
        call()
