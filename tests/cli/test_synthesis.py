import json
import re

import pandas as pd
import pvlib
import pytest
from skies import ROOT

import solarlib

MEANS = "5.9,6.1,5.7,4.8,4.1,3.9,4.1,4.7,5.3,5.8,5.8,6.0"
MONTHLY = ("generate", "--monthly", MEANS, "--lat", -13, "--lon", -38.5, "--year", 2023)
TAG, DOWNSCALER = (ROOT / "tests" / "stored" / f"{name}_1.json" for name in ("tag", "downscaler"))


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch, summer):
    monkeypatch.chdir(tmp_path)
    solarlib.write(summer.average("1h"), "hours.parquet")


def test_a_drawn_seed_is_told_and_repeats_the_run(command, tmp_path):
    seed = re.search(r"seed (\d+)", command("downscale", "hours.parquet", "-o", "a.csv")[2])[1]
    assert command("downscale", "hours.parquet", "--seed", seed, "-o", "b.csv")[:2] == (0, "")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()


def test_a_weather_file_gets_hours_and_components_unasked(command):
    assert command(*MONTHLY, "-o", "year.epw")[0] == 0
    table, about = pvlib.iotools.read_epw("year.epw")
    assert (len(table), about["data_type"]) == (8760, "synthetic irradiance made by solarlib")
    assert table.loc["2023-06", "ghi"].mean() * 0.024 == pytest.approx(3.9, rel=1e-3)
    assert 0 < table["dni"].max() < 1200


def test_decimal_commas_are_read_between_semicolons(command):
    words = [MEANS.replace(",", ";").replace(".", ",") if w == MEANS else w for w in MONTHLY]
    assert "day: 5.9, 6.1, 5.7" in command(*words, "--step", "1d", "-o", "days.csv")[2]


def test_a_coarser_step_is_the_mean_of_the_minutes_components(command):
    words = ("downscale", "hours.parquet", "--seed", 1, "--components")
    for step in ("1min", "15min"):
        assert command(*words, "--step", step, "-o", f"{step}.parquet")[0] == 0
    minutes, quarters = solarlib.read("1min.parquet"), solarlib.read("15min.parquet")
    pd.testing.assert_frame_equal(quarters.data, minutes.average("15min").data)
    assert quarters.has("dni")


def test_a_monthly_file_gives_what_its_numbers_give(command, tmp_path):
    rows = "".join(f"{month},{ghi},25,2\n" for month, ghi in enumerate(MEANS.split(","), 1))
    (tmp_path / "m.csv").write_text(f"# lat: -13, lon: -38.5\nmonth,ghi,temp,wind\n{rows}")
    common = ("--year", 2023, "--step", "1h", "--seed", 1, "--wind", 5, "-o")
    assert command("generate", "--monthly", "m.csv", *common, "a.csv")[0] == 0
    assert command(*MONTHLY[:7], "--temperature", 25, *common, "b.csv")[0] == 0
    pd.testing.assert_frame_equal(solarlib.read("a.csv").data, solarlib.read("b.csv").data)
    assert "overwritten" in command("generate", "--monthly", "m.csv", *common, "m.csv")[2]


@pytest.mark.parametrize(
    "words",
    [
        ("downscale", "hours.parquet"),
        ("generate", "--daily", "hours.parquet"),
        ("generate", "--model", TAG, "--year", 2023),
        MONTHLY,
    ],
)
def test_the_plant_area_is_recorded_in_the_file(command, words):
    assert command(*words, "--plant-area", 50, "--step", "1h", "-o", "plant.csv")[0] == 0
    assert "plant area of 50 ha" in str(solarlib.read("plant.csv").provenance.notes)


def test_values_may_begin_with_a_minus(command):
    cold = ",".join(["-5"] * 12)
    assert command(*MONTHLY, "--output-tz", "-04:00", "--temperature", cold, "-o", "x.epw")[0] == 0
    table, about = pvlib.iotools.read_epw("x.epw")
    assert (about["TZ"], table["temp_air"].max()) == (-4, -5)


def test_daily_totals_beside_the_date_line_keep_their_dates(command, tmp_path):
    (tmp_path / "days.csv").write_text("date,ghi\n2023-03-01,2\n2023-03-02,6\n2023-03-03,4\n")
    options = ("--lat", -21.1, "--lon", -175.2, "--units", "kWh/m2", "--seed", 1)
    assert command("generate", "--daily", "days.csv", *options, "-o", "x.epw")[0] == 0
    totals = pvlib.iotools.read_epw("x.epw")[0].groupby("day")["ghi"].sum()
    assert totals.to_dict() == pytest.approx({1: 2000, 2: 6000, 3: 4000}, rel=1e-4)


def test_the_weather_file_is_not_overwritten(command):
    words = ("--weather", "hours.parquet", "-o", "hours.parquet")
    assert "will not be overwritten" in command(*MONTHLY, *words)[2]


def test_compare_reads_a_strangers_file_with_the_measured_site(command, summer, tmp_path):
    solarlib.write(summer, "measured.parquet")
    (0.5 * summer.ghi).to_csv("theirs.csv")
    status, out, _ = command("compare", "measured.parquet", "theirs.csv", "--json", "-o", "r.html")
    assert (status, json.loads(out)["statistics"]["ramp_99"]["ratio"]) == (0, pytest.approx(0.5))
    assert (tmp_path / "r.html").read_text("utf-8").count("data:image/png") == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (MONTHLY[:3] + MONTHLY[7:], "needs --lat and --lon"),
        (MONTHLY[:7], "needs --year"),
        ((*MONTHLY, "--years", 0), "number of years"),
        ((*MONTHLY, "--years", 90), "intervals"),
        ((*MONTHLY, "--step", "30s"), "whole minutes"),
        ((*MONTHLY, "--seed", -1), "seed"),
        (("generate", "--monthly", "1,2,x", *MONTHLY[3:]), "12 numbers"),
        ((*MONTHLY, "--units", "W/m2"), "unless it names a file"),
        ((*MONTHLY, "--temperature", "20,5"), "one number or twelve"),
        ((*MONTHLY, "--wind", "calm"), "one number or twelve"),
        ((*MONTHLY, "--weather", "nowhere.epw"), "no file"),
        ((*MONTHLY, "--output-tz", "+01:00"), "are in UTC"),
        (("generate", "--model", TAG, "--year", 2024, "--lat", 5), "--lat has no use"),
        (("generate", "--model", DOWNSCALER, "--year", 2024), "cannot generate"),
        (("generate", "--model", "hours.parquet", "--year", 2024), "not a whole model"),
        (("downscale", "hours.parquet", "--model", TAG), "cannot downscale"),
        (("downscale", "hours.parquet", "--speed", 9), "speed"),
        (("downscale", "hours.parquet", "--plant-area", -3), "0 to 10,000 hectares"),
        (("fit", "dpgmm", "hours.parquet"), "20 min or less"),
    ],
)
def test_bad_input_ends_in_one_line_and_no_file(command, tmp_path, words, message):
    status, _, err = command(*words, "-o", "out.csv")
    assert (status, err.count("error:")) == (1, 1)
    assert message in err.splitlines()[-1]
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("words", [("downscale",), ("generate", "--daily"), ("compare", "graz")])
def test_no_input_is_overwritten(command, words):
    before = pd.read_parquet("hours.parquet")
    assert "will not be overwritten" in command(*words, "hours.parquet", "-o", "hours.parquet")[2]
    assert pd.read_parquet("hours.parquet").equals(before)
