import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib import irradiance, solarposition
from pvlib.location import Location
from skies import ROOT, sky

import solarlib
from solarlib import Downscaler, Record, Site, UnsuitableRecordError
from solarlib.models.minutes import interpolated
from solarlib.models.separation import share_components
from solarlib.validation import complete_hours, pv_yield


@pytest.fixture(scope="module")
def week(miami):
    days = miami.between("1990-05-01", "1990-05-07")
    return days.replace(days.data[["ghi", "dni", "dhi"]])


@pytest.fixture(scope="module")
def august(graz):
    """Whole hours of measured minutes, and a model with a beam that has not seen them."""
    model = Downscaler.fit(graz.between("2017-05", "2017-07"))
    return complete_hours(graz.between("2017-08", "2017-08")), model


def hourly(made, column):
    return made.values(column).reshape(-1, 60).mean(axis=1)


def cos_zenith(made):
    middles, site = made.index + made.step / 2, made.site
    zenith = solarposition.ephemeris(middles, site.latitude, site.longitude)["zenith"]
    return np.cos(np.radians(zenith.to_numpy())).clip(0)


def test_each_hour_keeps_ghi_and_dni_and_each_minute_closes(week, small):
    made = small.downscale(week, seed=1)
    high = week.sun.above(10)
    np.testing.assert_allclose(hourly(made, "ghi"), week.values(), atol=1e-6)
    np.testing.assert_allclose(hourly(made, "dni")[high], week.values("dni")[high], atol=1e-6)
    ghi, dni, dhi = made.data.to_numpy().T
    np.testing.assert_allclose(dhi + dni * cos_zenith(made), ghi, atol=0.5)


def test_with_dhi_alone_each_hour_keeps_that(week, small):
    made = small.downscale(week.replace(week.data[["ghi", "dhi"]]), seed=1)
    high = week.sun.above(10)
    np.testing.assert_allclose(hourly(made, "dhi")[high], week.values("dhi")[high], atol=0.5)


def test_measured_minutes_get_their_beam_and_yield_back(august):
    real, model = august
    made = model.downscale(real.average("1h"), seed=1)
    made = real.replace(made.data.reindex(real.index))
    true = pv_yield(real)["energy"]
    error, hourly_error = (pv_yield(one)["energy"] / true - 1 for one in (made, real.average("1h")))
    assert (error.abs() < hourly_error / 2).all()
    assert made.data["dni"].max() < 1.08 * real.data["dni"].max()
    # Shade takes the beam, and enhancement is diffuse.
    clearness, high = solarlib.clearness_index(made), made.sun.above(30)
    assert made.data["dni"][high & (clearness < 0.25)].mean() < 5
    enhanced, sunny = (made.data["dhi"][high & (clearness > level)].mean() for level in (0.9, 0.7))
    assert enhanced > 1.5 * sunny


def test_a_cloudless_sky_gets_a_smooth_beam(cloudless, small):
    true = cloudless(Location(40, 0, altitude=1000), model="simplified_solis")
    made, high = small.downscale(true.average("1h"), seed=1), true.sun.above(8)
    assert np.abs(made.values("dni") - true.values("dni"))[high].max() < 25


def test_ghi_comes_first_and_what_was_moved_is_told(week, small):
    wrong = week.replace(week.data.assign(dni=3 * week.values("dni")))
    made = small.downscale(wrong, seed=1)
    np.testing.assert_allclose(hourly(made, "ghi"), week.values(), atol=1e-6)
    assert made.data["dhi"].min() >= 0
    lost = 100 * (1 - made.data["dni"].mean() / wrong.data["dni"].mean())
    assert f"{lost:.1f} % of the DNI" in made.provenance.warnings[-1]
    assert not small.downscale(week, seed=1).provenance.warnings


@pytest.mark.parametrize(("excess", "warned"), [(0.03, False), (0.07, True)])
def test_moving_a_twentieth_of_the_ghi_draws_a_warning(week, small, excess, warned):
    wrong = week.replace(week.data.assign(dhi=week.values("dhi") + excess * week.values()))
    assert bool(small.downscale(wrong, seed=1).provenance.warnings) == warned


def test_ghi_alone_stays_alone_unless_asked_and_then_keeps_the_separated_beam(week, small):
    alone = week.replace(week.data[["ghi"]])
    plain, three = (small.downscale(alone, seed=1, components=asked) for asked in (None, True))
    assert list(plain.data) == list(small.downscale(week, components=False).data) == ["ghi"]
    assert plain.ghi.equals(three.ghi)
    high = alone.sun.elevation > 15
    zenith = pd.Series(np.degrees(np.arccos(alone.sun.cos_zenith)), alone.index)
    dirint = irradiance.dirint(alone.ghi, zenith, alone.index).to_numpy()
    np.testing.assert_allclose(hourly(three, "dni")[high], dirint[high], atol=1)
    later = solarlib.add_components(plain)
    np.testing.assert_allclose(hourly(later, "dni")[high], dirint[high], atol=1)


def test_finer_means_keep_the_beam_that_add_components_gives_them(summer, small):
    means = summer.between("2017-08-01", "2017-08-05").average("10min")
    made = small.downscale(means, seed=1, components=True).average("10min")
    high = means.sun.above(10)
    separated = solarlib.add_components(means).values("dni")
    np.testing.assert_allclose(made.values("dni")[high], separated[high], atol=1)


def test_add_components_comes_near_a_measured_year_of_beam(graz):
    modelled = solarlib.add_components(graz).data["dni"]
    both = modelled.notna() & graz.data["dni"].notna()
    assert modelled[both].sum() / graz.data["dni"][both].sum() == pytest.approx(1, abs=0.07)
    assert modelled.isna().equals(graz.ghi.isna())


@pytest.mark.parametrize("time", pd.date_range("2024-06-01 10:30", periods=12, freq="10min"))
def test_a_lone_sunny_hour_has_a_beam(time):
    noon = pd.DataFrame({"ghi": [850.0]}, pd.DatetimeIndex([time], tz="UTC"))
    assert 600 < solarlib.add_components(Record(noon, Site(47, 0), "1h")).values("dni")[0] < 1000


def test_a_gap_in_the_beam_is_modelled_and_a_gap_in_ghi_stays(week, small):
    table = week.data.copy()
    table.loc["1990-05-02 16:00":"1990-05-02 17:00", ["dni", "dhi"]] = np.nan
    table.loc["1990-05-03 16:00", "ghi"] = np.nan
    made = small.downscale(week.replace(table), seed=1)
    assert made.data.isna().sum().tolist() == [60, 60, 60]
    assert "modelled by pvlib's DIRINT: 2" in str(made.provenance.notes)


def test_any_downscalers_minutes_can_be_given_the_beam(week):
    made = share_components(week, interpolated(week))
    assert made.data["dni"].mean() == pytest.approx(week.data["dni"].mean(), rel=0.01)
    assert "left out" not in str(made.provenance.notes)
    with pytest.raises(UnsuitableRecordError, match="not the minutes of"):
        share_components(week, sky(days=1, step="1min"))


@settings(max_examples=12)
@given(st.floats(-90, 90), st.integers(2, 60), st.integers(0, 525_600), st.integers(0, 99))
def test_any_components_however_wrong_come_out_within_the_limits(small, lat, step, start, seed):
    rng, first = np.random.default_rng(seed), pd.Timestamp("2024", tz="UTC")
    index = pd.date_range(first + pd.Timedelta(minutes=start), periods=90, freq=f"{step}min")
    blank = Record(pd.DataFrame({"ghi": 0.0}, index), Site(lat, 20), f"{step}min")
    table = blank.data.assign(
        ghi=blank.sun.extra * rng.choice([0, 0.3, 0.8], 90),
        dni=rng.choice([np.nan, -3, 0, 400, 1500], 90),
        dhi=rng.choice([np.nan, 0, 200], 90),
    )
    made = small.downscale(blank.replace(table), seed=seed)
    assert (made.data >= 0).all(axis=None)
    assert not solarlib.check_quality(made).flags["dni"][["physical", "rare"]].any(axis=None)
    np.testing.assert_allclose(
        made.values().reshape(90, step).mean(axis=1), table["ghi"], atol=1e-6
    )


def test_a_library_keeps_its_beam_through_short_gaps_and_needs_most_of_it(graz):
    weeks = graz.between("2017-07-01", "2017-07-14")
    minute = np.arange(len(weeks))

    def beam_without(missing):
        return Downscaler.fit(weeks.replace(weeks.data.assign(dni=weeks.data["dni"].mask(missing))))

    whole, holed = beam_without(minute < 0), beam_without(minute % 40 < 4)
    assert np.sum(holed.beam >= 0) > 0.9 * np.sum(whole.beam >= 0) > 0
    assert beam_without(minute > len(minute) / 2).beam.size == 0


def test_a_library_without_a_beam_still_makes_three_components(week):
    stored = solarlib.load_model(ROOT / "tests" / "stored" / "downscaler_1.json")
    made = Downscaler(stored.origin, stored.index, stored.sine).downscale(week, seed=1)
    assert made.data["dni"].mean() == pytest.approx(week.data["dni"].mean(), rel=0.01)
