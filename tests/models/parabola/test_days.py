import importlib

import numpy as np
import pandas as pd
import pvlib
import pytest
from skies import sky

from solarlib import (
    DailyParabolas,
    Record,
    Site,
    SolarlibError,
    UnsuitableRecordError,
    plots,
    stats,
)
from solarlib.core.sun import DAY
from solarlib.models.parabola.days import has_parabola, season_of, solar_noon, steps_in_day
from solarlib.models.years import blank_years

ANGLE = 2 * np.pi * (np.arange(1, 366) - 172) / 365


@pytest.fixture(scope="module")
def days(graz):
    return DailyParabolas.fit(graz)


def test_the_seasons_end_where_table_1_says():
    ends = np.array([1, 34, 35, 124, 125, 218, 219, 309, 310, 366])
    assert season_of(ends).tolist() == [3, 3, 0, 0, 1, 1, 2, 2, 3, 3]


def test_eq_9_rounds_down():
    assert [steps_in_day(width) for width in (0.888, 0.899, 0.903)] == [63, 64, 65]


def test_a_parabola_needs_a_sunset_and_four_hours_of_sun():
    sun = blank_years(Site(70, 0), range(2001, 2002), DAY).sun
    hours, fitted = 24 * sun.sunlit, has_parabola(sun)
    assert 4 <= hours[fitted].min() < 4.2
    assert 23 < hours[fitted].max() < 24 == pytest.approx(hours.max())


def test_known_parabolas_and_their_trends_come_back():
    noon, half_width = 1.98 + 0.01 * np.sin(ANGLE), 1.01 + 0.01 * np.cos(ANGLE)
    peak = 500 + 60 * np.cos(ANGLE) - 30 * np.cos(2 * ANGLE)
    time = ((np.arange(144) + 0.5) / 36 - noon[:, None]) / half_width[:, None]
    ghi = pd.Series(np.maximum(peak[:, None] * (1 - time**2), 0).ravel())
    ghi.index = pd.date_range("2021", periods=len(ghi), freq="10min", tz="UTC")
    days = DailyParabolas.fit(Record.from_pandas(ghi, Site(0, 0)))
    known = days.parameters.notna().all(axis=1).to_numpy()
    assert known.sum() > 300
    np.testing.assert_allclose(
        days.parameters[known], np.c_[noon, half_width, peak][known], rtol=0.02
    )
    a, b, c = (trend.coefficients for trend in days.trends(sines=True))
    np.testing.assert_allclose(a, [1.98, 0, 0, 0.01, 0], atol=0.003)
    np.testing.assert_allclose(b, [1.01, 0.01, 0, 0, 0], atol=0.004)
    np.testing.assert_allclose(c, [500, 60, -30, 0, 0], atol=3)


def test_solar_noon_is_pvlibs_transit():
    dates = pd.date_range("2017-01-01", periods=365, tz="Etc/GMT+6")
    transit = pvlib.solarposition.sun_rise_set_transit_spa(dates, 18.5, -88.27)["transit"]
    ours = solar_noon(blank_years(Site(18.5, -88.27), range(2017, 2018), DAY).sun)
    np.testing.assert_allclose(ours, (transit - dates) / pd.Timedelta("6h"), atol=1e-4)


def test_a_clear_sky_peaks_at_twelve_in_solar_time_alone():
    days = DailyParabolas.fit(sky(Site(-30, 141), "2021-10-20", 30, "10min", clouds=False))
    assert days.on_clock("solar")["A"].to_numpy() == pytest.approx(2, abs=0.003)
    # Six degrees east of the zone's meridian, and the sun 15 minutes early.
    assert days.on_clock()["A"].mean() == pytest.approx(2 - (24 + 15.7) / 360, abs=0.003)


def test_every_slice_of_every_map_integrates_to_one(days):
    for season in range(4):
        found = days.probability_map(season)
        np.testing.assert_allclose(found.discrete.sum(axis=1), 1)
        np.testing.assert_allclose(np.trapezoid(found.density, found.grid), 1, atol=1e-3)
        np.testing.assert_array_equal(found.density, days.density_map(season))


def test_a_record_and_its_arrays_give_one_map(days):
    found = stats.probability_map(days.normalised[0], days.residuals, steps=len(days.nodes) - 1)
    np.testing.assert_array_equal(found.density, days.probability_map().density)


def test_no_caller_can_spoil_the_next_ones_map(days):
    found = days.probability_map(1)
    shared = [days.minutes, days.ghi, days.smooth, days.nodes, days.edges, *days.normalised]
    shared += [*days.levels, *days.increments, found.density, found.discrete, found.increments]
    for array in shared:
        with pytest.raises(ValueError, match="read-only"):
            array *= 2
    table = days.parameters
    table["C"] /= 1000
    assert days.parameters["C"].mean() > 100


def test_a_station_name_stays_text():
    days = DailyParabolas.fit(sky(Site(0, 0, 0, "<b>x</b>")))
    assert "<b>x</b>" in repr(days)
    assert "<b>" not in days._repr_html_()


def test_bad_input_is_named(days, summer):
    with pytest.raises(SolarlibError, match="from 0 to 3"):
        days.probability_map(4)
    with pytest.raises(SolarlibError, match="standard or solar"):
        days.trends(clock="summer")
    with pytest.raises(UnsuitableRecordError, match="no day with a parabola"):
        DailyParabolas.fit(summer).probability_map(3)
    with pytest.raises(SolarlibError, match="DailyParabolas"):
        plots.probability_maps(summer)


@pytest.mark.parametrize("module", ["solarlib.models.parabola", "solarlib.models.parabola.days"])
def test_the_released_fit_trends_takes_its_released_arguments(days, module):
    fit_trends = importlib.import_module(module).fit_trends
    for sines in (False, True):
        for trends in (fit_trends(days, sines=sines), fit_trends(days=days, sines=sines)):
            assert [trend.coefficients[3:].any() for trend in trends] == [sines] * 3
