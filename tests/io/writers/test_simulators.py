"""Our weather files in SAM and EnergyPlus themselves, and each thing that we say of them."""

import re

import numpy as np
import pandas as pd
import pvlib
import pytest
import weather_inputs as inputs
from simulators import RefusedError, detailed_pv, energyplus, pvwatts
from skies import ROOT
from weather_inputs import DELHI, DENVER

import solarlib
from solarlib import Record, Site

pytestmark = pytest.mark.simulators

MIAMI_MEANS = "3.5,4.2,5.2,6,6,5.6,5.8,5.6,4.9,4.4,3.7,3.3"
MONTHLY = ("generate", "--monthly", MIAMI_MEANS, "--lat", 25.8, "--lon", -80.27, "--year", 2030)


@pytest.fixture
def make(command, tmp_path):
    """Run a command that writes `name`; give the file and what was said."""

    def run(name, *words):
        status, _, said = command(*words, "-o", tmp_path / name)
        assert status == 0, said
        return tmp_path / name, said

    return run


def zone_of(path):
    return pvlib.iotools.read_epw(path)[1]["TZ"]


def test_an_nsrdb_year_in_utc_yields_what_the_local_year_does(make, tmp_path):
    table = inputs.hours(DENVER, "2023-01-01", 366)
    utc = inputs.nsrdb(tmp_path / "utc.csv", table[:8760], DENVER, 0, -7)
    expected = pvwatts(inputs.nsrdb(tmp_path / "local.csv", table[7:8767], DENVER, -7, -7))
    sam, _ = make("x.sam.csv", "convert", utc)
    assert pvwatts(sam) == pytest.approx(expected, rel=2e-4)
    assert detailed_pv(sam) > 0.7 * expected
    epw, _ = make("x.epw", "downscale", utc, "--step", "1h", "--seed", 1)
    assert zone_of(epw) == -7
    assert energyplus(epw)["beam"] == pytest.approx(table["dni"][:8760].mean(), rel=0.01)


def test_a_leap_year_in_utc_without_its_leap_day_runs(make, tmp_path):
    table = inputs.hours(DENVER, "2020-01-01", 366)
    table = table.drop(table.loc["2020-02-29"].index)
    utc = inputs.nsrdb(tmp_path / "utc.csv", table, DENVER, 0, -7)
    sam, said = make("x.sam.csv", "convert", utc)
    assert "is missing in" not in said
    assert detailed_pv(sam) > 0.7 * pvwatts(sam) > 700
    seen = energyplus(make("x.epw", "convert", utc)[0])
    assert seen["temperature"] == pytest.approx(table["temp_air"].mean(), abs=1e-6)


@pytest.mark.parametrize(("options", "zone"), [((), 5), (("--output-tz", "+05:30"), 5.5)])
def test_a_pvgis_year_runs_in_either_of_delhis_zones(make, tmp_path, options, zone):
    table = inputs.hours(DELHI, "2015-01-01")
    source = inputs.pvgis(tmp_path / "pvgis.csv", table, DELHI)
    expected = pvwatts(make("plain.sam.csv", "convert", source)[0])
    sam, _ = make("x.sam.csv", "downscale", source, "--step", "15min", "--seed", 1, *options)
    assert pvwatts(sam) == pytest.approx(expected, rel=0.02)
    epw, _ = make("x.epw", "convert", source, *options)
    assert zone_of(epw) == zone
    assert pvwatts(epw) == pytest.approx(expected, rel=0.002)
    assert energyplus(epw)["temperature"] == pytest.approx(table["temp_air"].mean(), abs=0.01)


@pytest.mark.parametrize(
    ("site", "stamps", "zone"),
    [
        (Site(-23.5, -46.6), "UTC", -3),
        (Site(-33.9, 151.2), "Australia/Sydney", 10),
        (Site(-21.1, -175.2), "Pacific/Tongatapu", 13),
        (Site(-21.1, -175.2), "UTC", 12),
    ],
)
def test_each_zone_runs_and_keeps_the_sun_in_place(make, tmp_path, site, stamps, zone):
    table = inputs.hours(site, pd.Timestamp("2023", tz=stamps).tz_convert(None))
    table.tz_convert(stamps).to_csv(tmp_path / "in.csv")
    place = ("--lat", site.latitude, "--lon", site.longitude, "--label", "start")
    epw, _ = make("x.epw", "convert", tmp_path / "in.csv", *place)
    assert zone_of(epw) == zone
    assert "Time Zone differ" not in energyplus(epw)["log"]
    # The same hours, dated by longitude alone, leave no room for a wrong zone.
    table = inputs.hours(site, pd.Timestamp("2023") - pd.Timedelta(hours=site.zone_hours))
    plain = inputs.nsrdb(tmp_path / "plain.csv", table, site, *[site.zone_hours] * 2)
    assert pvwatts(epw) == pytest.approx(pvwatts(plain), rel=0.01)


def test_a_zone_far_from_the_sun_is_a_severe_error_as_we_say(make):
    epw, said = make("x.epw", "convert", "miami", "--output-tz", "-02:00")
    assert "severe error" in said
    with pytest.raises(RefusedError, match="Time Zone differ by more than 2"):
        energyplus(epw, last="1, 2")
    assert "severe" not in make("x.epw", "convert", "miami", "--output-tz", "-03:00")[1]
    energyplus(epw, last="1, 2")


@pytest.mark.parametrize("minute", [60, 0])
def test_a_plain_convert_changes_neither_yield_nor_loads(make, tmp_path, minute):
    source = inputs.epw(tmp_path / "in.epw", minute=minute)
    copy, said = make("x.epw", "convert", source)
    before, after = energyplus(source, 4), energyplus(copy, 4)
    assert min(before["heating"], before["cooling"], before["rain"], before["wet"]) > 0
    for name in ("heating", "cooling", "sky", "rain", "wet"):
        assert after[name] == pytest.approx(before[name], rel=0.002)
    assert pvwatts(copy) == pytest.approx(pvwatts(source), rel=0.002)
    change = pvwatts(make("x.sam.csv", "convert", source)[0]) / pvwatts(source) - 1
    # SAM misplaces the sun in a file that says minute 0, and we warn of that.
    assert (abs(change) > 0.002) == ("half an hour early" in said) == (minute == 0)


def test_the_loads_would_notice_a_lost_sky(make, tmp_path):
    source = inputs.epw(tmp_path / "in.epw")
    record = solarlib.read(source)
    bare = record.replace(record.data.drop(columns=["ghi_infrared", "opaque_sky_cover"]))
    solarlib.write(bare, tmp_path / "x.epw")
    assert "constant cloud cover" in solarlib.simulator_cautions(bare, "x.epw")[0]
    assert abs(energyplus(tmp_path / "x.epw")["cooling"] / energyplus(source)["cooling"] - 1) > 0.01


@pytest.mark.parametrize("name", ["12839.tm2", "723170TYA.CSV", "703165TY.csv"])
def test_a_converted_tmy2_or_tmy3_yields_what_sam_makes_of_the_original(make, name):
    source = ROOT.joinpath(pvlib.__path__[0], "data", name)
    for ending in (".sam.csv", ".epw"):
        made, _ = make(f"x{ending}", "convert", source)
        assert pvwatts(made) == pytest.approx(pvwatts(source), rel=0.002)
    assert energyplus(made)["cooling"] > 0


def test_a_finer_epw_keeps_the_rain_and_needs_its_timestep(make, tmp_path):
    source = inputs.epw(tmp_path / "in.epw")
    fine, said = make("x.epw", "downscale", source, "--step", "15min", "--seed", 1)
    assert "'Timestep, 4;'" in said
    before, after = energyplus(source, 4), energyplus(fine, 4)
    for name in ("rain", "temperature", "heating"):
        assert after[name] == pytest.approx(before[name], rel=0.01)
    assert after["beam"] == pytest.approx(solarlib.read(source).data["dni"].mean(), rel=0.01)
    with pytest.raises(RefusedError, match="intervals per hour"):
        energyplus(fine, 6)
    assert "detailed model refuses" in said
    with pytest.raises(RefusedError):
        detailed_pv(fine)
    assert pvwatts(fine) == pytest.approx(pvwatts(source), rel=0.03)


def test_monthly_means_run_only_with_weather(make, miami):
    sam, said = make("x.sam.csv", *MONTHLY, "--step", "1h")
    assert "give --temperature and --wind, or --weather" in said
    assert np.isnan(pvwatts(sam))
    assert energyplus(make("x.epw", *MONTHLY)[0], last="1, 2")["temperature"] == 6

    supplied = (*MONTHLY, "--step", "1h", "--seed", 1)
    expected = pvwatts(make("real.sam.csv", "convert", "miami")[0])
    for options in (("--temperature", 24.3, "--wind", 4), ("--weather", "miami")):
        sam, _ = make("x.sam.csv", *supplied, *options)
        assert pvwatts(sam) == pytest.approx(expected, rel=0.05)
        assert detailed_pv(sam) > 1000
        seen = energyplus(make("x.epw", *supplied, *options)[0])
        assert seen["temperature"] == pytest.approx(miami.data["temp_air"].mean(), abs=0.05)


def test_a_monthly_file_brings_its_own_temperature(make, tmp_path):
    rows = (f"{n},{ghi},{10 + n},3\n" for n, ghi in enumerate(MIAMI_MEANS.split(","), 1))
    table = tmp_path / "means.csv"
    table.write_text("# lat: 25.8, lon: -80.27\nmonth,ghi,temperature,wind\n" + "".join(rows))
    epw, _ = make("x.epw", "generate", "--monthly", table, "--year", 2030)
    assert 1300 < pvwatts(epw) < 1700
    assert energyplus(epw, first="3, 1", last="3, 31")["temperature"] == pytest.approx(13, abs=0.05)


@pytest.mark.parametrize("hour", ["1990-04-11 17:00", "1990-04-11 06:00"], ids=["noon", "night"])
def test_one_missing_hour_stops_the_detailed_model_until_it_is_filled(make, miami, tmp_path, hour):
    holed = tmp_path / "holed.parquet"
    solarlib.write(miami.replace(miami.data.drop(hour).reindex(miami.index)), holed)
    sam, said = make("x.sam.csv", "convert", holed)
    assert re.search(r"is missing in 1 interval .*--fill-gaps", said)
    with pytest.raises(RefusedError, match="missing"):
        detailed_pv(sam)
    filled, said = make("x.sam.csv", "convert", holed, "--fill-gaps")
    assert "warning" not in said
    whole, _ = make("whole.sam.csv", "convert", "miami")
    assert detailed_pv(filled) == pytest.approx(detailed_pv(whole), rel=5e-4)


def test_energyplus_bridges_a_gap_as_we_say(tmp_path):
    table = inputs.hours(DENVER, "2023-01-01 07:00", 2).assign(temp_air=np.arange(48.0))
    table.iloc[24:] = np.nan
    solarlib.write(Record(table, DENVER, "1h"), tmp_path / "x.epw")
    seen = energyplus(tmp_path / "x.epw", last="1, 2")
    assert seen["temperature"] == pytest.approx(table["temp_air"].ffill().mean())
    assert seen["beam"] == pytest.approx(table["dni"].fillna(0).mean(), rel=0.01)


def test_sam_takes_a_leap_year_but_not_two_years_or_a_month(tmp_path):
    path = tmp_path / "x.sam.csv"
    table = inputs.hours(DENVER, "2024-01-01 07:00", 731)
    for days, runs in ((366, True), (731, False), (31, False)):
        record = Record(table[: 24 * days], DENVER, "1h")
        solarlib.write(record, path)
        (caution,) = solarlib.simulator_cautions(record, path)
        assert caution.startswith("SAM skips 29 February" if runs else "SAM runs one whole year")
        if runs:
            assert detailed_pv(path) > 0.7 * pvwatts(path) > 700
        else:
            with pytest.raises(RefusedError):
                pvwatts(path)


@pytest.mark.parametrize("tool", ["PySAM", "pvlib"])
def test_the_guides_recipes_give_a_yield_from_minutes(tmp_path, monkeypatch, capsys, tool):
    page = (ROOT / "book" / "simulators.md").read_text("utf-8")
    (recipe,) = re.findall(rf"(?s)## A 1-minute yield in {tool}\n.*?```python\n(.*?)```", page)
    monkeypatch.chdir(tmp_path)
    inputs.nsrdb(tmp_path / "hourly.csv", inputs.hours(DENVER, "2023-01-01"), DENVER, 0, -7)
    names = {}
    exec(recipe, names)
    assert len(names["power"]) == 525_600
    printed = float(re.fullmatch(r"(\d+) kWh a year from 1 kW\n", capsys.readouterr().out)[1])
    solarlib.write(solarlib.read("hourly.csv"), "hourly.sam.csv")
    assert printed == pytest.approx(pvwatts(tmp_path / "hourly.sam.csv"), rel=0.04)
