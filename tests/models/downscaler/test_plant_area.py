import numpy as np
import pandas as pd
import pvlib
import pytest
from skies import ROOT, sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.models import minutes
from solarlib.stats import smooth_over_area


@pytest.fixture(scope="module")
def weeks(graz):
    return graz.between("2017-07-10", "2017-07-24")


def means_of(record, step):
    return record.data[["ghi", "dni"]].to_numpy().reshape(-1, step, 2).mean(axis=1)


def assert_physical(made):
    middles, site = made.index + made.step / 2, made.site
    zenith = pvlib.solarposition.ephemeris(middles, site.latitude, site.longitude)["zenith"]
    total = made.values("dhi") + made.values("dni") * np.cos(np.radians(zenith)).clip(0)
    known = ~np.isnan(total)
    np.testing.assert_allclose(total[known], made.values()[known], atol=1.5)
    assert not (made.data[["ghi", "dni", "dhi"]] < 0).any(axis=None)


@pytest.mark.parametrize(("step", "area"), [(60, 50), (5, 10_000), (180, 0.01)])
def test_each_interval_keeps_its_ghi_and_dni_and_each_gap_stays(weeks, small, step, area):
    means = weeks.average(f"{step}min")
    table = means.data.copy()
    table.iloc[::7] = np.nan
    sensor, plant = (
        solarlib.downscale(means.replace(table), model=small, seed=1, plant_area=hectares)
        for hectares in (0, area)
    )
    np.testing.assert_allclose(means_of(plant, step), means_of(sensor, step), atol=1e-6)
    assert plant.data.isna().equals(sensor.data.isna())
    assert_physical(plant)
    assert (plant.data.diff().std() < sensor.data.diff().std())[["ghi", "dni"]].all()
    assert f"plant area of {area:g} ha" in str(plant.provenance.notes)
    assert "plant area" not in str(sensor.provenance.notes)


@pytest.mark.parametrize(("speed", "cloud_speed"), [(1, 10), (2, 20)])
def test_measured_minutes_lose_the_ramps_that_the_model_says(weeks, speed, cloud_speed):
    plant = solarlib.downscale(weeks, plant_area=100, speed=speed)
    for name in ("ghi", "dni"):
        expected = pd.Series(smooth_over_area(weeks.values(name), 100, cloud_speed)).diff().std()
        assert plant.data[name].diff().std() == pytest.approx(expected, rel=0.02)
    assert plant.data.isna().equals(weeks.data.isna())
    assert (plant.provenance.kind, plant.provenance.warnings) == ("partly modelled", ())


def test_measured_minutes_keep_each_clock_hour_across_the_pieces(weeks, monkeypatch):
    monkeypatch.setattr(minutes, "DAYS_AT_ONCE", 4)
    late = weeks.replace(weeks.data.iloc[617:-500])
    plant = solarlib.downscale(late, plant_area=100, components=True)
    np.testing.assert_allclose(*(one.ghi.resample("1h").sum() for one in (plant, late)), atol=1e-6)
    assert_physical(plant)


def test_keeping_the_means_adds_no_jump_at_the_boundaries(weeks):
    ramps = solarlib.downscale(weeks, plant_area=2000).ghi.diff().abs()
    free = pd.Series(smooth_over_area(weeks.values(), 2000), weeks.index).diff().abs()
    on_the_hour = weeks.index.minute == 0
    assert ramps[on_the_hour].mean() == pytest.approx(free[on_the_hour].mean(), rel=0.15)


@pytest.mark.parametrize("site", [Site(0, 0), Site(80, 0), Site(-80, 0)])
def test_a_cloudless_sky_is_hardly_changed(site):
    clear = sky(site, start="2021-06-01", days=2, step="1min", clouds=False)
    plant = solarlib.downscale(clear, plant_area=100)
    np.testing.assert_allclose(plant.values(), clear.values(), atol=3)


def test_illuminance_is_smoothed_with_its_irradiance(weeks):
    lit = weeks.replace(weeks.data.assign(global_hor_illum=110 * weeks.ghi, temp_air=weeks.ghi))
    plant = solarlib.downscale(lit, plant_area=50)
    np.testing.assert_allclose(plant.values("global_hor_illum"), 110 * plant.values(), atol=110)
    np.testing.assert_array_equal(plant.values("temp_air"), weeks.values())


@pytest.mark.parametrize("source", ["daily", "dpgmm"])
def test_other_sources_take_an_area(weeks, source):
    def make(**options):
        if source == "daily":
            return solarlib.from_daily(weeks.average("1d"), seed=1, **options)
        model = solarlib.load_model(ROOT / "tests" / "stored" / "dpgmm_1.json")
        return solarlib.downscale(sky(days=3, step="10min"), model=model, seed=1, **options)

    sensor, plant = make().ghi, make(plant_area=50).ghi
    assert plant.sum() == pytest.approx(sensor.sum())
    assert plant.diff().std() < 0.9 * sensor.diff().std()
    with pytest.raises(SolarlibError, match="`plant_area` must be an area"):
        make(plant_area=-1)
