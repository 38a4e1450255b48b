import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skies import sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.validation import from_means, hourly_scores


def possible(lat, clearness):
    """Monthly means in kWh/m2 a day, from pvlib's sun."""
    times = pd.date_range("2023", "2024", freq="1h", tz="UTC", inclusive="left")
    sine = np.cos(np.radians(pvlib.solarposition.ephemeris(times, lat, 0)["zenith"])).clip(lower=0)
    extra = (sine * pvlib.irradiance.get_extra_radiation(times)).groupby(times.month).mean()
    return (0.024 * clearness * extra).round(3).tolist()


def hours_from(means, site, seed=1, years=1):
    return solarlib.from_monthly(means, site, 2023, years=years, step="1h", seed=seed)


@settings(max_examples=8)
@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(0.1, 0.8), st.integers(0, 99))
def test_every_month_of_every_year_is_kept_at_any_latitude(lat, lon, clearness, seed):
    means, site = possible(lat, clearness), Site(lat, lon)
    made = hours_from(means, site, seed, years=2)
    local = made.index + pd.Timedelta(hours=site.zone_hours)
    found = 0.024 * made.ghi.groupby([local.year, local.month]).mean()
    np.testing.assert_allclose(found, means * 2, rtol=1e-6, atol=1e-9)
    assert made.ghi.min() >= 0
    assert not solarlib.check_quality(made).flags["ghi", "physical"].any()


@pytest.mark.parametrize("lon", [7.5, -7.5, 22.5])
def test_a_site_on_the_border_of_two_zones_keeps_its_days(lon):
    days = hours_from(possible(50, 0.5), Site(50, lon)).average("1d")
    assert 0.024 * days.values()[-31:].mean() == pytest.approx(possible(50, 0.5)[-1])
    again = solarlib.from_daily(days, step="1h", seed=1).average("1d")
    np.testing.assert_allclose(again.values(), days.values())


def test_a_glow_in_polar_night_is_kept_and_stays_dim():
    means = possible(-90, 0.7)
    means[2:5] = means[2], 0.05, 0.01
    made = hours_from(means, Site(-90, 0))
    np.testing.assert_allclose(0.024 * made.ghi.groupby(made.index.month).mean(), means, atol=1e-9)
    assert made.ghi.loc["2023-04":"2023-05"].max() < 5
    assert not made.provenance.warnings


def test_no_day_outshines_the_clear_sky_in_the_sunniest_climate():
    made = hours_from(possible(25, 0.72), Site(25, 30), years=3)
    assert solarlib.daily_totals(made)["clearness"].max() < 0.82


def test_unseen_hours_are_closer_than_gaussian_tags():
    hours = solarlib.clean(solarlib.read("condat")).average("1h")
    table = from_means.scores_from_means(hours, 3, 1)
    battery = table["battery"] / table.loc["measured", "battery"]
    assert battery[from_means.TAG] < 0.5 < battery[from_means.OURS] < 2
    errors = from_means.errors(table)
    assert (errors.loc[from_means.OURS] < errors.loc[from_means.TAG]).all()
    scores = hourly_scores(hours, {"made": solarlib.from_daily(hours, step="1h", seed=1)})
    assert scores.loc["made", "ksi"] < 0.015
    assert scores.loc["made", "lag_1"] == pytest.approx(scores.loc["measured", "lag_1"], abs=0.04)


@pytest.mark.parametrize(
    ("means", "message"),
    [
        ([5] * 11, "12 monthly means"),
        ([150] * 12, "January must be from 0 to"),
        (possible(50, 0.95), "must be from 0 to"),
        (possible(-50, 0.6), "sign of the latitude"),
        ([1, np.nan] + [1] * 10, "February"),
        (["x"] * 12, "must be numbers"),
    ],
)
def test_impossible_means_are_named(means, message):
    with pytest.raises(SolarlibError, match=message):
        hours_from(means, Site(50, 0))


@pytest.mark.parametrize(
    ("means", "warning"),
    [
        ([0] * 12, "all twelve"),
        ([mean / 24 for mean in possible(30, 0.55)], "kW/m2, multiply them by 24"),
        ([0.55] * 12, "clearness indices"),
        (possible(30, 0.19), "at 19 % .* check their unit"),
        (possible(30, 0.21), None),
        (possible(30, 0.87), None),
        ([*possible(30, 0.5)[:11], possible(30, 0.09)[11]], "December"),
        ([*possible(30, 0.5)[:11], possible(30, 0.11)[11]], None),
    ],
)
def test_implausibly_low_means_draw_a_warning_with_their_likely_cause(means, warning):
    found = pd.Series(hours_from(means, Site(30, 0)).provenance.warnings, dtype=str)
    assert found.str.contains(warning or "").tolist() == ([True] if warning else [])


def test_daily_totals_gaps_and_weather_are_kept(miami):
    daily = miami.between("1990-03", "1990-03").average("1d")
    table = daily.data.assign(ghi=daily.ghi.mask(daily.index.day == 9), rain=6.0)
    made = solarlib.from_daily(daily.replace(table), step="1h", seed=1)
    by_day = {name: made.values(name).reshape(31, 24) for name in ("ghi", "temp_air", "rain")}
    np.testing.assert_allclose(by_day["ghi"].mean(axis=1), table["ghi"], atol=1e-6)
    np.testing.assert_allclose(by_day["temp_air"].mean(axis=1), table["temp_air"], atol=1e-3)
    np.testing.assert_allclose(by_day["rain"].sum(axis=1), 6)
    assert "dni" not in made.data
    assert miami.provenance.credit in made.provenance.credit


@pytest.mark.parametrize("step", ["30min", "3h"])
def test_a_finer_records_rain_keeps_its_total_under_new_hours(step):
    record = sky(Site(45, 0), days=4, step=step)
    made = solarlib.from_daily(record.replace(record.data.assign(rain=1.0)), step="1h", seed=1)
    assert made.values("rain").sum() == pytest.approx(len(record))
