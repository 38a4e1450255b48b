import numpy as np
import pytest
from pvlib import scaling

from solarlib import SolarlibError
from solarlib.stats import smooth_over_area

INDEX = np.random.default_rng(0).choice([0.2, 1.1], 400)


@pytest.mark.parametrize(("hectares", "cloud_speed"), [(3, 10), (100, 4), (10_000, 25)])
def test_it_is_pvlibs_wavelet_model_on_a_square(hectares, cloud_speed):
    along = np.sqrt(hectares * 10_000) * np.arange(20) / 20
    square = [(east, north) for east in along for north in along]
    expected = scaling.wvm(INDEX, square, cloud_speed, dt=60)[0]
    found = smooth_over_area(INDEX, hectares, cloud_speed)
    np.testing.assert_allclose(found[32:-32], expected[32:-32])


def test_gaps_stay_and_do_not_darken_their_neighbours():
    index = np.where(INDEX > 1, 0.8, np.nan)
    np.testing.assert_allclose(smooth_over_area(index, 50), index)
    assert np.isnan(smooth_over_area([np.nan], 50)).all()
    assert smooth_over_area([], 50).size == 0


def test_nothing_is_negative_and_no_area_changes_nothing():
    assert smooth_over_area(np.r_[INDEX, np.zeros(99), -0.1], 50).min() == 0
    np.testing.assert_array_equal(smooth_over_area(INDEX, 0), INDEX)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        *[((INDEX, area), "0 to 10,000 hectares") for area in (-1, 5e5, np.nan, "5", None)],
        *[((INDEX, 5, speed), "cloud_speed") for speed in (0, np.inf, "fast")],
        (([1, np.inf], 5), "infinite"),
        (([[1, 1]], 5), "one-dimensional"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(SolarlibError, match=message):
        smooth_over_area(*arguments)
