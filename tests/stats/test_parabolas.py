import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solarlib import SolarlibError
from solarlib.stats import fit_parabolas, trimmed_moving_average

MINUTES = np.arange(5, 1440, 10)


def parabola(noon=2.0, half_width=1.0, peak=800.0):
    return np.maximum(peak * (1 - ((MINUTES / 360 - noon) / half_width) ** 2), 0)


def test_the_trimmed_average_is_the_mean_of_the_seven_highest_of_eleven():
    days = np.random.default_rng(0).random((30, 4))
    expected = np.sort(days[10:21], axis=0)[4:].mean(axis=0)
    np.testing.assert_allclose(trimmed_moving_average(days)[15], expected)


def test_six_days_of_eleven_are_enough_and_five_are_not():
    days = np.arange(6.0)[:, None]
    assert trimmed_moving_average(days)[0] == [3.5]  # two of the six are trimmed
    assert np.isnan(trimmed_moving_average(days[:5])).all()


@given(st.floats(1.2, 2.8), st.floats(0.3, 1.2), st.floats(10, 1300))
def test_a_parabola_comes_back(noon, half_width, peak):
    found = fit_parabolas(MINUTES, parabola(noon, half_width, peak))
    np.testing.assert_allclose(found, [noon, half_width, peak], rtol=1e-6)


def test_the_fit_is_numpys_least_squares():
    day = parabola() * np.random.default_rng(0).uniform(0.5, 1, 144)
    a, b, c = np.polyfit(MINUTES[day > 0] / 360, day[day > 0], 2)
    noon, half_width, _ = fit_parabolas(MINUTES, [day])[0]
    np.testing.assert_allclose([noon - half_width, noon + half_width], np.sort(np.roots([a, b, c])))


@pytest.mark.parametrize(("missing", "fitted"), [(7, True), (8, False)])
def test_a_tenth_of_the_day_may_be_missing(missing, fitted):
    day = parabola()  # 72 values above zero
    day[60 : 60 + missing] = np.nan
    assert np.isfinite(fit_parabolas(MINUTES, day)).all() == fitted


def test_a_day_with_no_peak_has_no_parabola():
    assert np.isnan(fit_parabolas(MINUTES, [900 - parabola(), 0 * MINUTES])).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: trimmed_moving_average([1, 2, 3]), "a day in each row"),
        (lambda: trimmed_moving_average([[np.inf]]), "infinite"),
        (lambda: trimmed_moving_average([[1]], trim=11), "from 0 to 10"),
        (lambda: fit_parabolas([1, 2], [1, 2, 3]), "has 2 values"),
        (lambda: fit_parabolas([2, 2], [1, 2]), "must increase"),
        (lambda: fit_parabolas([1, 2], [1, 2], lit=[True] * 3), "shape of `curves`"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SolarlibError, match=message):
        call()
