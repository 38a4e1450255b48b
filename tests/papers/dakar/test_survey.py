"""The survey's statistics on simulated stations, whose distributions are known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from solarlib import Record, Site, UnsuitableRecordError
from solarlib.models.monthly_beta import Month
from solarlib.papers.dakar import survey
from solarlib.papers.dakar.on_station import dated_months, monthly_distances, textbook_extra
from solarlib.papers.survey import stored

DAYS = np.repeat(np.arange(30), 12)


def two_peaks(rng, size):
    return np.where(rng.random(size) < 0.3, rng.beta(6, 14, size), rng.beta(60, 20, size))


@cache
def station(days=243):
    """January to April are cloudy and follow a beta. Later months are sunny, with two peaks."""
    times = pd.date_range("2021-01-01", periods=24 * days, freq="1h", tz="UTC")
    blank, rng = (
        Record(pd.DataFrame({"ghi": 0.0}, times), Site(15, 0), "1h"),
        np.random.default_rng(0),
    )
    index = np.where(times.month <= 4, rng.beta(3, 5, len(times)), two_peaks(rng, len(times)))
    extra = textbook_extra(blank)
    return blank.replace(
        blank.data.assign(ghi=index * extra, dhi=rng.beta(4, 12, len(times)) * extra)
    )


def test_each_kind_of_month_gets_its_own_distance():
    row = survey.measure(station(), 0)
    assert row["beta_months"] == 8
    assert row["beta_rmse_cloudy_high"] < 0.025 < 0.07 < row["beta_rmse_sunny_low"]
    assert row["beta_rejected"] == pytest.approx(0.5, abs=0.13)
    assert row["beta_diffuse_rmse"] < 0.025
    # One year has no next year, and no month lies between the two kinds.
    assert not {"beta_gain_mixture", "beta_rmse_mixed"} & row.keys()


def test_five_months_are_too_few():
    with pytest.raises(UnsuitableRecordError, match="needs 6 months"):
        survey.measure(station(150), 0)


def test_the_high_sun_leaves_out_an_hour_at_each_end_of_the_day():
    # At the equinox near the equator, the sun takes an hour to climb 15 degrees.
    every, high = (dated_months(station(), min_elevation=limit)[2021, 3] for limit in (0, 15))
    assert (len(every.values), len(high.values)) == (31 * 12, 31 * 10)


def test_an_index_above_one_is_dropped():
    record = station()
    table = record.data.copy()
    noons = table.index.hour == 12
    table.loc[noons, "ghi"] = 1.01 * textbook_extra(record)[noons]
    assert len(dated_months(record.replace(table))[2021, 3].values) == 31 * 11


def test_the_answers_agree_with_the_stored_stations():
    rows = stored()
    typical = rows.filter(like="beta_").median()
    assert typical["beta_rmse"] == pytest.approx(survey.DISTANCE.paper["beta_rmse"], rel=0.1)
    assert round(typical["beta_rmse"] / typical["beta_rmse_sampling"]) == 3
    assert typical["beta_rmse_cloudy"] < min(
        typical["beta_rmse_mixed"], typical["beta_rmse_sunny"] / 2
    )
    assert 17 < typical["beta_gain_mixture"] < min(24, typical["beta_gain_histogram"])
    assert (rows["beta_diffuse_rmse"] < survey.DIFFUSE.paper["beta_diffuse_rmse"]).sum() == 5
    assert rows["beta_diffuse_rmse"].count() == 5


def test_sampling_error_of_independent_uniform_values_is_that_of_chi_squared():
    months = [Month(values, DAYS) for values in np.random.default_rng(0).random((20, 360))]
    found = monthly_distances(months, seed=0).median()
    expected = np.sqrt(stats.chi2.median(7) / (100 * 360))
    assert [found["rmse"], found["rmse_sampling"]] == pytest.approx([expected] * 2, rel=0.12)


def test_the_largest_error_is_in_the_cumulative_frequencies():
    month = Month(two_peaks(np.random.default_rng(0), 360), DAYS)
    edges, fit = np.linspace(0, 1, 11), month.moment_fit
    errors = stats.beta.cdf(edges, fit.p, fit.q) - stats.ecdf(month.values).cdf.evaluate(edges)
    assert monthly_distances([month], seed=0)["largest_error"][0] == pytest.approx(
        abs(errors).max()
    )


def test_a_mixture_gains_on_the_next_year_only_if_the_second_peak_is_real():
    rng, months = np.random.default_rng(0), {}
    for year in (2021, 2022):
        months[year, 1] = Month(two_peaks(rng, 360), DAYS)
        months[year, 2] = Month(rng.beta(3, 3, 360), DAYS)
    months[2021, 3] = months[2021, 1]  # with no second year, March is left out
    real, spurious = (row for _, row in survey.next_year_scores(months).iterrows())
    assert min(real["gain_mixture"], real["gain_histogram"]) > 60
    assert real["gain_log_likelihood"] > 0.3
    # Scored on its own month, a histogram would remove all of the error.
    assert spurious["gain_histogram"] < 10
    assert spurious["gain_log_likelihood"] < 0.005


def test_the_papers_values_are_medians_of_its_tables():
    assert survey.DISTANCE.paper == {"beta_rmse": pytest.approx((0.0480 + 0.0495) / 2)}
    assert survey.BY_CLIMATE.paper["beta_rmse_cloudy"] == 0.0270  # August is the only such month
