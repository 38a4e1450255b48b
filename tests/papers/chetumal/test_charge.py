import numpy as np
import pandas as pd

from solarlib.papers import chetumal


def test_the_boxes_hold_the_middle_half_of_the_fullest_month():
    # All of February, which counts 0 to 27, and most of a sunnier March.
    charge = pd.Series(np.arange(58.0), pd.date_range("2021-02-01", periods=58))
    month = chetumal.fullest_month(charge)
    assert month == pd.Period("2021-02")
    simulated = np.tile(np.linspace(0, 27, 101)[:, None], 28)
    assert chetumal.share_inside_boxes(charge, month, simulated) == 0.5


def test_each_day_is_compared_with_its_own_box():
    charge = pd.Series([3.0, 4, 9], pd.to_datetime(["2021-02-03", "2021-02-04", "2021-02-10"]))
    # The box of day d runs from d - 0.25 to d + 0.25.
    simulated = np.arange(1, 29) + np.linspace(-0.5, 0.5, 11)[:, None]
    assert chetumal.share_inside_boxes(charge, pd.Period("2021-02"), simulated) == 2 / 3
