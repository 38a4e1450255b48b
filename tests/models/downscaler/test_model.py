import runpy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib.location import Location
from skies import ROOT, sky

import solarlib
from solarlib import Downscaler, Record, Site, SolarlibError, UnsuitableRecordError
from solarlib.models import minutes
from solarlib.validation.contest import downscaling_scores
from solarlib.validation.holdout import split_days


@settings(max_examples=20)
@given(
    st.floats(-90, 90), st.floats(-180, 180), st.integers(2, 60), st.integers(0, 525_600),
    st.integers(1, 150), st.integers(0, 99),
)  # fmt: skip
def test_any_place_step_and_start_keeps_means_gaps_and_limits(
    small, lat, lon, step, start, size, seed
):
    rng = np.random.default_rng(seed)
    first = pd.Timestamp("2024", tz="UTC") + pd.Timedelta(minutes=start)
    index = pd.date_range(first, periods=size, freq=f"{step}min")
    blank = Record(pd.DataFrame({"ghi": 0.0}, index), Site(lat, lon), f"{step}min")
    means = blank.sun.extra * rng.choice([0, 0.05, 0.4, 0.7, 0.85], size)
    means[1:][rng.random(size - 1) < 0.1] = np.nan
    made = small.downscale(blank.replace(blank.data.assign(ghi=means)), seed=seed)
    assert made.index[0] == first
    np.testing.assert_allclose(made.values().reshape(size, step).mean(axis=1), means, atol=1e-6)
    assert not (made.values() < 0).any()
    assert not solarlib.check_quality(made).flags["ghi"][["physical", "rare"]].any(axis=None)
    if "follows a clock" not in str(made.provenance.notes):
        assert not (made.values()[made.sun.elevation < -3.1] > 0).any()


@pytest.mark.parametrize(
    ("step", "ramp", "seam", "rank"), [(10, 0.12, 0.08, 0.88), (60, 0.2, 0.2, 0.72)]
)
def test_held_out_weeks_get_their_ramps_back(graz, step, ramp, seam, rank):
    training, testing, _ = split_days(graz)
    made = Downscaler.fit(training).downscale(testing.average(f"{step}min"), seed=1)
    scores = downscaling_scores(testing, made, step)
    assert [scores[f"ramp_{p}"] for p in (90, 99, 99.9)] == pytest.approx([1, 1, 1], abs=ramp)
    assert scores["seam"] == pytest.approx(1, abs=seam)
    assert scores["day_rank"] > rank
    assert scores["ramp_ks"] < 0.04
    assert scores["clipped"] == pytest.approx(1, abs=0.07)
    assert solarlib.clearness_index(made).max() > 1


@pytest.mark.parametrize("step", ["10min", "1h"])
@pytest.mark.parametrize(
    "place", [Location(40, 0, altitude=1600), Location(1, 0), Location(-52, 0)]
)
def test_a_cloudless_sky_stays_smooth_from_dawn_to_dusk(place, step):
    times = pd.date_range("2024-06-01", periods=5 * 1440, freq="1min", tz="UTC")
    true = place.get_clearsky(times + pd.Timedelta("30s"))["ghi"].set_axis(times)
    made = solarlib.downscale(true.resample(step).mean(), place, seed=1)
    assert (made - true).abs().max() < 25
    assert made.diff().abs().mean() < 1.15 * true.diff().abs().mean()


def test_faster_clouds_give_larger_ramps(summer, small):
    hours = summer.average("1h")
    ramps = [
        small.downscale(hours, speed=s, seed=1).ghi.diff().abs().mean() for s in (0.5, 1, 1.5, 3)
    ]
    assert (np.diff(ramps) > 0.1 * ramps[0]).all()


def test_a_seed_repeats_and_another_does_not(summer, small):
    one, same, other = (small.downscale(summer.average("1h"), seed=s).ghi for s in (1, 1, 2))
    assert one.equals(same)
    assert not one.equals(other)


@pytest.mark.parametrize(
    ("label", "first"), [("start", "10:00"), ("middle", "09:30:30"), ("end", "09:01")]
)
def test_a_series_comes_back_in_its_own_zone_and_labels(small, label, first):
    hours = pd.date_range("2024-06-01 10:00", periods=3, freq="1h", tz="Asia/Kolkata", unit="ns")
    given = pd.Series([500, 700, 650], hours, name="G")
    made = solarlib.downscale(given, Location(20, 78), label=label, model=small, seed=1)
    assert (made.name, made.index[0]) == ("G", pd.Timestamp(f"2024-06-01 {first}", tz=hours.tz))
    np.testing.assert_allclose(made.to_numpy().reshape(3, 60).mean(axis=1), given)


def test_weather_is_carried_and_nothing_is_dropped_silently(miami, small):
    days = miami.between("1990-05-01", "1990-05-03")
    ghi = days.ghi.copy()
    ghi.iloc[[0, 1]] = -2, 400
    made = small.downscale(days.replace(days.data.assign(ghi=ghi)), seed=1)
    np.testing.assert_allclose(made.average("1h").values("temp_air"), days.values("temp_air"), 1e-4)
    assert made.values()[:120].tolist() == [0] * 60 + [400] * 60
    assert made.has("dni")
    assert "negative means taken as 0: 1" in made.provenance.notes
    assert "above the physically possible limit" in str(made.provenance.warnings)


def test_a_long_record_is_made_in_pieces_without_a_trace(small, monkeypatch):
    monkeypatch.setattr(minutes, "DAYS_AT_ONCE", 3)
    hours = sky(Site(47, 124), days=10)
    means = small.downscale(hours, seed=1).values().reshape(-1, 60).mean(axis=1)
    np.testing.assert_allclose(means, hours.values(), atol=1e-6)


def test_what_cannot_be_done_is_named(miami, summer, small):
    with pytest.raises(UnsuitableRecordError, match="generate --daily"):
        small.downscale(miami.average("1d"))
    with pytest.raises(UnsuitableRecordError, match="whole minutes, not 30 s"):
        small.downscale(sky(days=1, step="30s"))
    with pytest.raises(SolarlibError, match="`speed` must be"):
        small.downscale(miami, speed=float("nan"))
    with pytest.raises(UnsuitableRecordError, match="step of 1 min or less"):
        Downscaler.fit(miami)
    with pytest.raises(UnsuitableRecordError, match="100 hours"):
        Downscaler.fit(summer.between("2017-08-01", "2017-08-03"))
    with pytest.raises(SolarlibError, match="needs its location"):
        solarlib.downscale(miami.ghi)


def test_the_packaged_models_are_what_the_script_builds():
    for built in runpy.run_path(str(ROOT / "data" / "build_models.py"))["build"]():
        for name, value in vars(type(built).packaged()).items():
            if name == "origin":
                assert value == built.origin
            else:
                unit = 1 if np.asarray(value).dtype.kind == "i" else 2e-4
                np.testing.assert_allclose(value, vars(built)[name], atol=unit, err_msg=name)


def test_a_year_that_is_missing_stays_missing_in_every_component(small):
    miami = solarlib.read("miami")
    table = miami.data[["ghi", "dni", "dhi"]].iloc[:72]
    later = table.set_axis(table.index + pd.Timedelta(days=900))
    record = Record.from_pandas(pd.concat([table, later]), miami.site)
    made = small.downscale(record, seed=1).data.to_numpy().reshape(len(record), 60, 3)
    assert (np.isnan(made) == np.isnan(record.values())[:, None, None]).all()
    np.testing.assert_allclose(made[..., 0].mean(axis=1), record.values(), atol=1e-6)


def test_the_packaged_model_cannot_be_edited():
    model = Downscaler.packaged()
    for array in (model.index, model.sine, model.beam):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
