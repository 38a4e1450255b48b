import numpy as np
import pandas as pd
import pytest

from solarlib import SolarlibError
from solarlib.validation import battery_size
from solarlib.validation.storage import weather_scores


def test_a_battery_by_hand():
    # A full battery cannot store the first surplus. The spells lack 1.6 and 0.6 days of load.
    days = [3, 0.2, np.nan, 0.2, 3, 0.4, 1, 1, 1, 1, 1]
    assert battery_size(days, unmet=0.02) == pytest.approx(1.4)
    assert battery_size(days, unmet=0.12) == pytest.approx(0.5)
    assert battery_size(days, unmet=0.25) == 0


def test_the_scores_ignore_the_seasons():
    dates = pd.date_range("2023-04-01", "2023-06-30")
    pattern = np.resize([0.5, 1.5], 30)
    scores = weather_scores(pd.Series(np.r_[2 * pattern, [np.nan] * 31, 7 * pattern], dates))
    # Each of 30 dark days lacks 0.4 days of load, and 0.6 days may go unmet in all.
    expected = {"spread": 0.5 * np.sqrt(60 / 59), "persistence": -1, "battery": 0.38}
    assert scores == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("days", "unmet", "message"),
    [
        ([], 0.01, "production"),
        ([1, -1], 0.01, "production"),
        ([[1, 1]], 0.01, "production"),
        ([1, np.inf], 0.01, "production"),
        ([1, 1], 1, "unmet"),
    ],
)
def test_bad_input_is_named(days, unmet, message):
    with pytest.raises(SolarlibError, match=message):
        battery_size(days, unmet=unmet)
