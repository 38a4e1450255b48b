import warnings

import numpy as np
import pandas as pd
import pvlib
import pytest
from skies import ROOT, VIENNA, sky

import solarlib
from solarlib import Site, SolarlibError, UnsuitableRecordError

SALVADOR = [5.9, 6.1, 5.7, 4.8, 4.1, 3.9, 4.1, 4.7, 5.3, 5.8, 5.8, 6.0], Site(-13, -38.5), 2024


def means_of(minutes, coarse, column="ghi"):
    return minutes.values(column).reshape(len(coarse), -1).mean(axis=1)


def assert_closes(made):
    middles, site = made.index + made.step / 2, made.site
    zenith = pvlib.solarposition.ephemeris(middles, site.latitude, site.longitude)["zenith"]
    total = made.values("dhi") + made.values("dni") * np.cos(np.radians(zenith)).clip(0)
    np.testing.assert_allclose(total, made.values(), atol=1.5)


def test_minutes_keep_the_hours_of_their_seed_and_seeds_differ():
    minutes, hours = (solarlib.from_monthly(*SALVADOR, step=s, seed=1) for s in ("1min", "1h"))
    np.testing.assert_allclose(means_of(minutes, hours), hours.values(), atol=1e-6)
    other = solarlib.from_monthly(*SALVADOR, step="1h", seed=2)
    days = [solarlib.daily_totals(one)["clearness"] for one in (hours, other)]
    assert abs(days[0].corr(days[1])) < 0.2


def test_a_monthly_file_gives_its_site_and_weather_to_from_monthly(tmp_path):
    means, site, year = SALVADOR
    rows = "".join(f"{month},{ghi},25\n" for month, ghi in enumerate(means, 1))
    (tmp_path / "m.csv").write_text(f"# lat: -13, lon: -38.5\nmonth,ghi,temp\n{rows}")
    found = solarlib.read_monthly(tmp_path / "m.csv")
    made = solarlib.from_monthly(found, year=year, step="1h", seed=1)
    assert made.ghi.equals(solarlib.from_monthly(means, site, year, step="1h", seed=1).ghi)
    assert made.values("temp_air") == pytest.approx(25)
    assert solarlib.from_monthly(found, Site(-12, 0), year, step="1h").site.latitude == -12
    with pytest.raises(SolarlibError, match="year=2030"):
        solarlib.from_monthly(found, year)
    with pytest.raises(SolarlibError, match="`location`"):
        solarlib.from_monthly(means, year=year)


@pytest.mark.parametrize(
    ("step", "site"),
    [("80min", VIENNA), ("3h", Site(48, 124)), ("12h", Site(-30, -100)), ("6h", Site(80, 0))],
)
def test_means_of_several_hours_are_each_kept(step, site):
    record = sky(site, start="2021-05-01", days=6, step=step)
    table = record.data[["ghi"]].assign(rain=3.0)
    table.iloc[5, 0] = np.nan
    made = solarlib.downscale(record.replace(table), seed=1)
    np.testing.assert_allclose(means_of(made, record), table["ghi"], atol=1e-6)
    assert made.values("rain").sum() == pytest.approx(3 * len(record))
    assert made.ghi[made.sun.elevation < -4].sum() == 0
    assert made.provenance.kind == "synthetic"


def test_three_hourly_means_get_back_the_beam_the_peaks_and_the_ramps():
    measured = solarlib.clean(solarlib.read("graz").between("2017-07", "2017-08"))
    measured = solarlib.validation.complete_hours(measured)
    means = measured.average("3h", min_coverage=1)
    made = solarlib.downscale(means, seed=1)
    assert_closes(made)
    assert np.nanpercentile(np.abs(means_of(made, means, "dni") - means.values("dni")), 95) < 1
    card = solarlib.compare(measured, made)
    assert card.statistics.loc["clipped", "ratio"] == pytest.approx(1, abs=0.15)
    assert card.statistics.loc["ramp_99", "ratio"] == pytest.approx(1, abs=0.25)
    assert card.beam.loc["yield_tracker", "ratio"] == pytest.approx(1, abs=0.01)


def test_the_command_downscales_three_hourly_means_and_sends_days_elsewhere(command, tmp_path):
    record = sky(days=4, step="3h")
    solarlib.write(record, tmp_path / "in.csv")
    assert command("downscale", tmp_path / "in.csv", "-o", tmp_path / "out.csv")[0] == 0
    made = solarlib.read(tmp_path / "out.csv")
    np.testing.assert_allclose(means_of(made, record), record.values(), atol=0.05)
    with pytest.raises(UnsuitableRecordError, match="generate --daily"):
        solarlib.downscale(record.average("1d"))


@pytest.mark.parametrize("given", [["ghi", "dni"], ["ghi", "dhi"], ["ghi", "dni", "dhi"]])
def test_a_table_with_either_component_comes_back_with_all_three(given):
    table = sky(days=3).data.tz_convert("Europe/Vienna")
    made = solarlib.downscale(table[given], VIENNA, seed=1)
    assert list(made) == ["ghi", "dni", "dhi"]
    assert str(made.index.tz) == "Europe/Vienna"
    high = table["ghi"] > 200
    np.testing.assert_allclose(made.resample("1h").mean()[high], table[high], atol=8)


@pytest.mark.parametrize("step", ["1h", "3h"])
def test_components_can_be_asked_for_or_declined(step):
    record = sky(days=3, step=step)
    assert isinstance(solarlib.downscale(record.ghi, VIENNA, seed=1), pd.Series)
    asked = solarlib.downscale(record.ghi, VIENNA, seed=1, components=True)
    assert_closes(solarlib.Record.from_pandas(asked, VIENNA))
    assert list(solarlib.downscale(record, seed=1, components=False).data) == ["ghi"]


def test_a_dpgmm_shares_the_beam_too():
    record = sky(days=3, step="10min")
    model = solarlib.load_model(ROOT / "tests" / "stored" / "dpgmm_1.json")
    made = solarlib.downscale(record, model=model, seed=1)
    assert_closes(made)
    assert made.values("dni").mean() == pytest.approx(record.values("dni").mean(), rel=0.02)


def test_a_generated_beam_does_not_depend_on_the_step():
    days = sky(days=10).average("1d")
    minutes, hours = (
        solarlib.from_daily(days, step=step, seed=1, components=True) for step in ("1min", "1h")
    )
    assert_closes(minutes)
    np.testing.assert_allclose(means_of(minutes, hours, "dni"), hours.values("dni"), atol=1e-6)
    assert hours.values("dni").max() > 300


def test_a_fitted_generator_adds_components_at_its_own_step():
    model = solarlib.load_model(ROOT / "tests" / "stored" / "tag_1.json")
    plain, split = model.generate(2023, seed=1), model.generate(2023, seed=1, components=True)
    assert list(plain.data) == ["ghi"]
    assert list(split.data) == ["ghi", "dni", "dhi"]
    np.testing.assert_allclose(split.values(), plain.values(), atol=1e-6)


def test_a_series_that_disagrees_with_the_sun_warns(miami):
    ends = miami.ghi.loc["1990-07"].shift(freq="1h")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        with pytest.raises(UserWarning, match=r"ahead of the sun|physically possible"):
            solarlib.downscale(ends, miami.site, seed=1)
        made = solarlib.downscale(ends, miami.site, label="end", seed=1)
    assert made.index[-1] == ends.index[-1]


@pytest.mark.parametrize(
    ("call", "mend"),
    [
        (lambda ghi: solarlib.compare(ghi, ghi), "Record.from_pandas"),
        (solarlib.add_components, "Record.from_pandas"),
        (solarlib.from_daily, "Record.from_pandas"),
        (solarlib.TagModel.fit, "Record.from_pandas"),
        (lambda ghi: solarlib.downscale(ghi, (25, -80)), "Site"),
        (lambda ghi: solarlib.downscale(ghi.to_numpy(), Site(25, -80)), "pandas.Series"),
        (lambda ghi: solarlib.downscale(ghi.tolist()), "pandas.Series"),
        (lambda ghi: solarlib.downscale(ghi, Site(25, -80), model="m.json"), "load_model"),
    ],
)
def test_the_wrong_kind_of_argument_names_the_right_one(miami, call, mend):
    with pytest.raises(SolarlibError, match=mend):
        call(miami.ghi)
