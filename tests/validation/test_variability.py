import numpy as np
import pandas as pd
import pytest
from scipy import stats
from skies import sky

from solarlib import SolarlibError
from solarlib.validation import variability
from solarlib.validation.variability import QUANTIFIERS, agreement, quantifiers

DAY = sky(days=1, step="1min")
FLIPS = np.arange(len(DAY)) % 2


def with_ghi(ghi):
    return DAY.replace(pd.DataFrame({"ghi": ghi}, DAY.index))


def normal_days(mean, seed):
    values = np.random.default_rng(seed).normal(mean, size=(20_000, 6))
    return pd.DataFrame(values, columns=list(QUANTIFIERS))


@pytest.mark.parametrize(("jump", "unstable"), [(49.9, 0), (50.1, 1)])
def test_a_window_is_unstable_above_500_watts_in_ten_minutes(jump, unstable):
    found = quantifiers(with_ghi(40 + jump * FLIPS)).iloc[0]
    assert (found["st"], found["icdf"]) == pytest.approx((unstable, 10 * jump))


def test_eq_9_is_of_the_size_of_the_change_in_clearness():
    clearness = np.random.default_rng(0).uniform(0.2, 0.7, len(DAY))
    sizes = np.abs(np.diff(clearness[DAY.sun.elevation > 5]))
    found = quantifiers(with_ghi(clearness * DAY.sun.extra)).iloc[0]
    assert (found["mi"], found["sdi"]) == pytest.approx((sizes.mean(), sizes.std(ddof=1)))


@pytest.mark.parametrize(("dni", "crossings"), [(119.0, 0), (121.0, 1)])
def test_the_sun_shines_above_120_watts(monkeypatch, dni, crossings):
    def flickering(ghi, *_):
        return {"dni": dni * FLIPS[: ghi.size].reshape(ghi.shape)}

    monkeypatch.setattr(variability.irradiance, "erbs", flickering)
    assert quantifiers(DAY)["ssn"].iloc[0] == crossings


@pytest.mark.parametrize("estimator", variability.ESTIMATORS)
def test_two_normal_laws_overlap_and_diverge_as_in_closed_form(estimator):
    found = agreement(normal_days(0, 0), normal_days(1, 1), estimator=estimator)
    assert found["ovc"].to_numpy() == pytest.approx(2 * stats.norm.cdf(-0.5), abs=0.02)
    assert found["kld"].to_numpy() == pytest.approx(0.5 / np.log(2), abs=0.05)


def test_the_bandwidth_is_scipys():
    sample = np.random.default_rng(0).gamma(2, size=300)
    expected = stats.gaussian_kde(sample, "silverman").factor * sample.std()
    assert variability._bandwidth(np.tile(sample, 2)) == pytest.approx(expected)


def test_bad_input_is_named():
    days = quantifiers(DAY)
    calls = {
        "one of histogram, kernel": lambda: agreement(days, days, estimator="cdf"),
        "two tables": lambda: agreement(days, DAY),
        "known on no day": lambda: agreement(days, days * np.nan),
        "1440 flags": lambda: quantifiers(DAY, [True]),
    }
    for cause, call in calls.items():
        with pytest.raises(SolarlibError, match=cause):
            call()


def test_the_fractal_dimension_is_1_for_a_line_and_2_for_white_noise():
    noise = np.random.default_rng(0).uniform(0, 500, len(DAY))
    found = [quantifiers(with_ghi(ghi))["fd"].iloc[0] for ghi in (np.arange(1440.0), noise)]
    assert found == pytest.approx([1, 2], abs=0.1)
