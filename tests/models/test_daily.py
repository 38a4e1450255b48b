import numpy as np
import pandas as pd

from solarlib.models.daily import dull_run_length


def test_dull_runs_end_at_a_gap_and_at_a_day_on_the_threshold_however_it_is_rounded():
    days = pd.Series([0.1, 0.2, 0.3, 0.1, np.nan, 0.1, 0.1, 0.1, 0.6])
    assert [dull_run_length(days + error, 0.3) for error in (-1e-15, 0, 1e-15)] == [2, 2, 2]
