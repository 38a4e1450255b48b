import numpy as np
import pandas as pd
import pytest
from scipy import stats

from solarlib.files import bundled
from solarlib.papers import dakar
from solarlib.papers.dakar.on_paper import annual_mean
from solarlib.papers.dakar.tables import count_beyond_chance, critical_rmse, monthly_sizes
from solarlib.stats.beta import Beta, BetaMixture


def test_the_printed_tables_follow_from_their_moments():
    first, second = dakar.recompute_table(1), dakar.recompute_table(2)
    assert first["gap_percent"].max() < 0.2
    assert second["gap_percent"].drop(4).max() < 0.6 < 6 < second["gap_percent"][4]
    np.testing.assert_allclose(first["t"].drop(5), first["t_printed"].drop(5), atol=1e-3)
    assert pytest.approx(3.250, abs=5e-4) == dakar.CRITICAL_T


def test_the_rmse_of_sampling_error_is_that_of_chi_squared():
    expected = np.sqrt(stats.chi2.ppf(0.95, 7) / (100 * 340))
    assert critical_rmse([Beta(1, 1)], [340], seed=0)[0] == pytest.approx(expected, rel=0.03)


def test_the_bootstraps_keep_their_level_and_have_power_where_the_t_test_has_none():
    two_peaks = BetaMixture(0.55, Beta(3, 8), Beta(30, 13))
    level = dakar.rejection_rates({"true": Beta(2.3, 1.6)}, months=300, seed=0)["true"]
    power = dakar.rejection_rates({"false": two_peaks}, months=30, seed=0)["false"]
    for test in ("block bootstrap", "RMSE against chance"):
        assert 2 <= level[test] <= 9
        assert power[test] > 90
    assert power["paper's t"] == 0
    table = pd.read_csv(bundled("data") / "beta_test_power.csv", index_col="test")
    for test, stored in table["truly beta"].items():
        assert stats.binomtest(round(3 * level[test]), 300, stored / 100).pvalue > 0.01


def test_the_annual_mean_weights_either_the_months_or_the_hours():
    readings = annual_mean(pd.DataFrame({"mean": [0.2, 0.6], "n": [100, 300]}))
    assert [estimate.value for estimate in readings.values()] == pytest.approx([0.4, 0.5])


def test_a_month_holds_the_values_of_all_its_days():
    assert monthly_sizes(6) == list(6 * pd.period_range("1982-01", "1982-12", freq="M").day)


def test_dakars_months_beyond_sampling_error_agree_with_a_normal_approximation():
    # Table 1's distributions are broad, so the limit is close to that of a uniform one.
    limits = np.sqrt(stats.chi2.ppf(0.95, 7) / (100 * np.array(monthly_sizes(2.5))))
    expected = (dakar.printed_table(1)["rmse"] > limits).sum()
    assert count_beyond_chance([2.5], seed=0).loc["2.5", "Table 1"] == expected
