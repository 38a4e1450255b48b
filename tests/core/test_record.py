import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skies import VIENNA, assert_same, sky

import solarlib
from solarlib import Record, Site, SolarlibError
from solarlib.core.indices import with_diffuse


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
@pytest.mark.parametrize(("label", "lag"), [("start", "0s"), ("middle", "30min"), ("end", "1h")])
def test_from_pandas_undoes_zone_label_resolution_and_order(unit, label, lag):
    truth = sky()
    ghi = truth.ghi.shift(freq=lag).tz_convert("Europe/Vienna").sample(frac=1, random_state=0)
    ghi.index = ghi.index.as_unit(unit)
    found = Record.from_pandas(ghi, pvlib.location.Location(48.2, 16.4, altitude=200), label=label)
    assert_same(found, truth)
    pd.testing.assert_series_equal(solarlib.clearness_index(found), solarlib.clearness_index(truth))


def test_a_record_cannot_be_changed():
    table = sky().data
    record = Record(table, VIENNA, "1h")
    before = record.ghi.sum()
    table.iloc[:] = 0
    copy, series = record.data, record.ghi
    copy.iloc[:], series.iloc[:] = 0, 0
    with pytest.raises(ValueError, match="read-only"):
        record.values()[0] = 1
    with pytest.raises(AttributeError):
        record.step = pd.Timedelta("1min")
    assert record.ghi.sum() == before > 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda t: Record(t.tz_localize(None), VIENNA, "1h"), "no time zone"),
        (lambda t: Record(t.drop(t.index[3]), VIENNA, "1h"), "not regular"),
        (lambda t: Record(t.drop(columns="ghi"), VIENNA, "1h"), "ghi column"),
        (lambda t: Record(t.assign(note="x"), VIENNA, "1h"), "'note' does not hold numbers"),
        (lambda t: Record(t.iloc[:0], VIENNA, "1h"), "no rows"),
        (lambda t: Record(t, VIENNA, "60"), "not a step"),
        (lambda t: Record(t, Site(95, 0), "1h"), "latitude"),
        (lambda t: Record.from_pandas(t, VIENNA, label="left"), "start, middle or end"),
        (lambda t: Record(t, VIENNA, "1h").average("90min"), "whole multiple"),
        (lambda t: Record(t, VIENNA, "1h").average("10min"), "step of 10 min or less"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(SolarlibError, match=message):
        make(sky(days=2).data)


@given(st.sampled_from(["5min", "10min", "30min", "1h"]), st.floats(-80, 80), st.floats(-180, 180))
def test_average_of_a_full_record_is_the_plain_mean(step, latitude, longitude):
    record = sky(Site(latitude, longitude), days=1, step="1min")
    np.testing.assert_allclose(
        record.average(step).data, record.data.resample(step).mean(), atol=1e-9
    )


def test_gaps_follow_the_stated_rule():
    record = sky(days=1, step="1min")
    table = record.data.assign(ghi=0.6 * record.sun.extra)
    table.loc[record.sun.sunlit == 0, "ghi"] = np.nan
    table.loc["2021-03-20 07:00":"2021-03-20 07:04", "ghi"] = np.nan
    table.loc["2021-03-20 11:00":"2021-03-20 11:09", "ghi"] = np.nan
    hourly = record.replace(table).average("1h")
    clearness = hourly.values() / np.where(hourly.sun.extra > 0, hourly.sun.extra, np.nan)
    assert clearness[[5, 7, 16]] == pytest.approx(0.6, abs=1e-3)
    assert np.isnan(hourly.values()[[0, 11]]).all()


def test_an_offset_grid_and_solar_days_are_kept_whole():
    record = sky(Site(40, 124.5), days=3, step="5min")
    offset = record.replace(record.data.shift(freq="-1min"))
    assert set(offset.average("1h").index.minute) == {59}
    assert set(record.average("1d").index.hour) == {16}


def test_wind_direction_is_averaged_on_the_circle():
    record = sky(days=1, step="30min")
    windy = record.replace(record.data.assign(wind_direction=[350.0, 20.0] * 24))
    np.testing.assert_allclose(windy.average("1h").values("wind_direction"), 5)


def test_indices_agree_with_pvlib_and_with_each_other():
    record = sky(days=2, step="1min")
    middle = record.index + pd.Timedelta("30s")
    zenith = pvlib.solarposition.spa_python(middle, 48.2, 16.4)["zenith"].to_numpy()
    normal = pvlib.irradiance.get_extra_radiation(middle, method="nrel").to_numpy()
    ours = solarlib.clearness_index(record)
    theirs = np.where(
        zenith < 85, pvlib.irradiance.clearness_index(record.ghi, zenith, normal), np.nan
    )
    np.testing.assert_allclose(ours, theirs, rtol=2e-3)
    np.testing.assert_allclose(
        solarlib.diffuse_index(record), ours * solarlib.diffuse_fraction(record)
    )


def test_diffuse_from_closure_recovers_the_true_diffuse():
    record = sky(days=2, step="1min")
    found = with_diffuse(record.replace(record.data.drop(columns="dhi")))
    np.testing.assert_allclose(found.values("dhi"), record.values("dhi"), atol=0.5)


def test_daily_totals_refuse_a_day_that_the_record_cuts_short():
    record = sky(Site(47.8, 150), days=3)
    days = solarlib.daily_totals(record)
    assert days["exposure"].isna().tolist() == [True, False, False, True]
    whole = record.ghi["2021-03-20 14:00":"2021-03-21 13:00"].sum() / 1000
    assert days["exposure"].iloc[1] == pytest.approx(whole)


def test_polar_night_has_energy_zero_and_no_clearness():
    days = solarlib.daily_totals(sky(Site(80, 0), "2021-12-10", days=3))
    assert (days["exposure"] == 0).all()
    assert days["clearness"].isna().all()


@pytest.mark.parametrize("zone", ["UTC", "Europe/Vienna"])
@pytest.mark.parametrize("unit", ["s", "us", "ns"])
def test_an_index_is_checked_even_if_it_names_a_frequency(zone, unit):
    times = pd.date_range("2024", periods=6, freq="1h", tz=zone, unit=unit, name="time")
    table = pd.DataFrame({"ghi": 1.0}, times)
    record = Record(table, VIENNA, "1h")
    table.index.name = "renamed afterwards"
    assert (record.index == times).all()
    assert (record.index.dtype, record.index.name) == ("datetime64[us, UTC]", "time")
    with pytest.raises(SolarlibError, match="not regular"):
        Record(record.data, VIENNA, "30min")


@pytest.mark.parametrize("zone", ["UTC", "Europe/Vienna"])
def test_years_beyond_the_range_of_nanoseconds(zone):
    times = pd.date_range("2400-06-01", periods=72, freq="1h", tz="UTC", unit="s")
    record = Record.from_pandas(pd.Series(100.0, times.tz_convert(zone)), VIENNA)
    assert (record.index == times).all()
    day = record.between("2400-06-02", "2400-06-02").average("1d")
    assert day.index[0] + day.step == pd.Timestamp("2400-06-02 23:00Z")
    today = sky(start="2000-06-01", days=3).between("2000-06-02", "2000-06-02").average("1d")
    assert day.sun.extra == pytest.approx(today.sun.extra, rel=0.005)
