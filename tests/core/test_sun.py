import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solarlib.core import sun_textbook
from solarlib.core.sun import SunPath, sunlit_means

PLACES = {
    "north": (47.0, 15.4, "2017-03-01"),
    "south": (-23.8, 133.9, "2020-12-20"),
    "leap day, daylight across UTC midnight": (47.8, 124.5, "2024-02-28"),
    "polar day": (78.9, 11.9, "2021-06-20"),
    "polar night": (-75.1, 123.3, "2021-06-20"),
    "the polar day begins": (69.7, 19.0, "2021-05-20"),
    "date line": (-17.8, -179.9, "2019-12-31"),
    "pole at the equinox": (90.0, 0.0, "2022-03-21"),
}


def path(latitude, longitude, date, step, days=3):
    return SunPath(latitude, longitude, pd.Timestamp(date).timestamp(), step, days * 86_400 // step)


def brute_force(latitude, longitude, date, days=3):
    times = pd.date_range(date, periods=days * 1440, freq="1min", tz="UTC") + pd.Timedelta("30s")
    position = pvlib.solarposition.spa_python(times, latitude, longitude)
    normal = pvlib.irradiance.get_extra_radiation(times, method="nrel")
    return position, (normal * np.cos(np.radians(position["zenith"]))).clip(lower=0).to_numpy()


@pytest.mark.parametrize("place", PLACES)
def test_agrees_with_the_nrel_algorithm_minute_by_minute(place):
    position, extra = brute_force(*PLACES[place])
    minutes = path(*PLACES[place], 60)
    np.testing.assert_allclose(minutes.elevation, position["elevation"], atol=0.01)
    turn = (minutes.azimuth - position["azimuth"] + 180) % 360 - 180
    assert turn[position["elevation"].abs() < 80].abs().max() < 0.05
    for step, tolerance in ((600, 0.2), (3600, 0.2), (86_400, 0.1)):
        means = extra.reshape(-1, step // 60).mean(axis=1)
        np.testing.assert_allclose(path(*PLACES[place], step).extra, means, atol=tolerance)


def test_polar_day_and_night_are_all_light_and_all_dark():
    np.testing.assert_allclose(path(*PLACES["polar day"], 3600).sunlit, 1)
    assert not path(*PLACES["polar night"], 3600).extra.any()


@given(st.floats(-90, 90), st.floats(-180, 180), st.integers(0, 60 * 365))
def test_energy_does_not_depend_on_the_step(latitude, longitude, day):
    fine, coarse = (SunPath(latitude, longitude, day * 86_400, s, 86_400 // s) for s in (60, 3600))
    assert fine.extra.min() >= 0
    assert fine.extra.mean() == pytest.approx(coarse.extra.mean(), abs=0.05)


@pytest.mark.parametrize("longitude", [124.5, -116.0, 179.9, -179.9])
def test_a_solar_day_holds_one_unbroken_daylight(longitude):
    sun = path(40, longitude, "2024-02-27", 600, days=5)
    changes = np.flatnonzero(np.diff(sun.day))
    assert (sun.elevation[changes] < -40).all()
    assert pd.Timestamp("2024-02-29") in sun.dates


@pytest.mark.parametrize(("latitude", "longitude"), [(14.72, -17.43), (-33.9, 151.2)])
def test_textbook_formulas_agree_in_whole_hours(latitude, longitude):
    starts = pd.date_range("1982-01-01", periods=8760, freq="1h", tz="UTC")
    sun = path(latitude, longitude, "1982-01-01", 3600, days=365)
    textbook = sun_textbook.hourly_extraterrestrial(starts, latitude, longitude)
    whole = sun.sunlit > 0.999
    assert np.abs(textbook - sun.extra)[whole].max() < 8
    assert textbook[whole].sum() == pytest.approx(sun.extra[whole].sum(), rel=0.002)


def test_textbook_longitude_correction_is_the_papers():
    day = np.array([100.0])
    with_it, without = (sun_textbook.solar_time(12, day, east, -30) for east in (-27.43, -30))
    assert with_it - without == pytest.approx(0.1713, abs=1e-4)


def test_textbook_hours_are_left_out_only_while_the_sun_is_down():
    def lit_hours(day, latitude):
        starts = pd.date_range(day, periods=24, freq="1h", tz="UTC")
        return np.count_nonzero(sun_textbook.hourly_extraterrestrial(starts, latitude, 0))

    assert [lit_hours("2021-06-21", latitude) for latitude in (80, 0, -80)] == [24, 12, 0]


def test_the_solar_constants():
    # Over an orbit of eccentricity e, the mean of 1 / distance^2 is 1 / sqrt(1 - e^2).
    normal = path(0, 0, "2020-01-01", 86_400, days=1461).normal
    assert normal.mean() == pytest.approx(1366.1 / np.sqrt(1 - 0.0167**2), abs=0.03)
    # At the pole eq. 3 is 3600 E0 Isc sin(declination). On 1 January Spencer's series give
    # E0 = 1.000110 + 0.034221 + 0.000719 and a declination of -0.402449 rad.
    found = sun_textbook.hourly_irradiation(np.array([9.0]), np.array([1.0]), -90)
    assert found == pytest.approx(3600 * 1.03505 * 1367 * np.sin(0.402449), rel=1e-6)


def test_the_textbook_hour_is_the_integral_over_it():
    hours = np.linspace(8.5, 9.5, 2001)
    latitude, declination = np.radians(14.72), -0.402449
    cosines = np.sin(latitude) * np.sin(declination)
    cosines += np.cos(latitude) * np.cos(declination) * np.cos(np.radians(15 * (hours - 12)))
    expected = 3600 * 1.03505 * 1367 * np.trapezoid(cosines, hours)
    found = sun_textbook.hourly_irradiation(np.array([9.0]), np.array([1.0]), 14.72)
    assert found == pytest.approx(expected, rel=1e-6)


def test_with_the_exact_orbit_the_textbook_errs_only_at_sunrise_and_sunset():
    starts = pd.date_range("2017-03-01", periods=720, freq="1h", tz="UTC")
    sun = path(47, 15.4, "2017-03-01", 3600, days=30)
    textbook = sun_textbook.hourly_extraterrestrial(starts, 47, 15.4, exact_orbit=True)
    exact, whole = sun.extra * 1367 / 1366.1, sun.sunlit > 1 - 1e-9
    np.testing.assert_allclose(textbook[whole], exact[whole], atol=0.01)
    assert (textbook <= exact + 0.01).all()
    assert not textbook[sun.elevation < -0.01].any()


def test_cos_zenith_is_the_mean_over_the_sunlit_part():
    position, _ = brute_force(*PLACES["north"])
    cosine = np.cos(np.radians(position["zenith"])).where(position["zenith"] < 90)
    hours = path(*PLACES["north"], 3600)
    np.testing.assert_allclose(hours.cos_zenith, cosine.resample("1h").mean().fillna(0), atol=2e-3)
    assert hours.height is hours.cos_zenith


@given(st.floats(-1.57, 1.57), st.floats(-0.41, 0.41), st.floats(0.004, 2 * np.pi))
def test_sunlit_means_are_those_of_a_fine_sum(latitude, declination, width):
    level, swing = np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)
    middles = np.linspace(-np.pi, np.pi, 181)
    sines = level + swing * np.cos(middles[:, None] + width * np.arange(-499.5, 500) / 1000)
    sine, share = sunlit_means(level, swing, middles, width)
    np.testing.assert_allclose(sine, np.maximum(sines, 0).mean(axis=1), atol=1e-5)
    np.testing.assert_allclose(share, (sines > 0).mean(axis=1), atol=0.003)


@pytest.mark.parametrize("step", [60, 600, 3600])
def test_an_interval_without_a_sunrise_or_sunset_is_exactly_lit_or_dark(step):
    share = path(58.3, 26.5, "2016-01-01", step, days=100).sunlit
    assert np.sum((share > 0) & (share < 1)) <= 2 * 100
