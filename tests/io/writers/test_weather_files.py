import numpy as np
import pandas as pd
import pvlib
import pytest
import weather_inputs as inputs
from hypothesis import given
from hypothesis import strategies as st
from skies import assert_same, sky

import solarlib
from solarlib import Provenance, Site, SolarlibError

READERS = {"x.epw": pvlib.iotools.read_epw, "x.sam.csv": pvlib.iotools.read_nsrdb_psm4}


@given(
    st.sampled_from(list(READERS)), st.sampled_from([1, 5, 10, 15, 30, 60]), st.integers(-60, 60),
    st.integers(-179, 179), st.sampled_from(["2024-02-28", "2023-12-31", "2021-06-01"]),
)  # fmt: skip
def test_what_is_written_reads_back(tmp_path_factory, name, step, lat, lon, date):
    site = Site(lat, lon, 100, '=a,"b"\nc')
    start = pd.Timestamp(date) - pd.Timedelta(hours=site.zone_hours)
    record = sky(site, start, 3, f"{step}min")
    ghi = record.ghi.mask(np.arange(len(record)) == 30)
    record = record.replace(record.data.assign(ghi=ghi, pressure=99_100), Provenance("synthetic"))
    path = tmp_path_factory.mktemp("weather") / name
    solarlib.write(record, path)

    ours = solarlib.read(path)
    assert_same(ours, record, ("ghi", "dni", "dhi", "pressure"))
    assert ours.provenance.kind == "synthetic"
    assert not ours.has("temp_air")
    theirs, about = READERS[name](path)
    assert (about["latitude"], about["longitude"]) == (lat, lon)
    np.testing.assert_allclose(theirs["dni"], record.values("dni"))
    assert abs(theirs.index[0] - record.index[0]) <= record.step / 2
    assert ",=" not in path.read_text()


def test_missing_weather_has_each_formats_mark(tmp_path):
    for name in READERS:
        solarlib.write(sky(days=2), tmp_path / name)
    assert (pvlib.iotools.read_epw(tmp_path / "x.epw")[0]["temp_air"] == 99.9).all()
    assert pvlib.iotools.read_nsrdb_psm4(tmp_path / "x.sam.csv")[0]["temp_air"].isna().all()


def test_an_empty_epw_row_has_the_dictionarys_codes(tmp_path):
    record = sky(start="2021-03-19 23:00", days=1)
    solarlib.write(record.replace(record.data.assign(ghi=np.nan)[["ghi"]]), tmp_path / "x.epw")
    assert (tmp_path / "x.epw").read_text().splitlines()[8].split(",", 6)[6] == (
        "99.9,99.9,999,999999,0,0,9999,9999,9999,9999,999999,999999,999999,9999,999,999,99,99,"
        "9999,99999,9,999999999,999,0.999,999,99,999,999,99"
    )


def test_several_years_of_epw_stay_several(tmp_path):
    record = sky(start="2020-12-31 23:00", days=730)
    solarlib.write(record, tmp_path / "x.epw")
    assert_same(solarlib.read(tmp_path / "x.epw"), record)


def test_a_grid_that_the_format_cannot_hold_is_refused(tmp_path):
    with pytest.raises(SolarlibError, match="divides an hour"):
        solarlib.write(sky().average("1d"), tmp_path / "x.sam.csv")
    assert not list(tmp_path.iterdir())


def test_a_leap_year_for_sam_draws_a_caution():
    table = inputs.hours(inputs.DENVER, "2024-01-01 07:00", 366)
    (caution,) = solarlib.simulator_cautions(
        solarlib.Record(table, inputs.DENVER, "1h"), "x.sam.csv"
    )
    assert "skips 29 February" in caution


def test_a_file_in_tongas_zone_keeps_that_zone(read, tmp_path):
    text = sky(Site(-21.1, -175.2), days=2).ghi.tz_convert("+13:00").to_csv()
    solarlib.write(read(text, lat=-21.1, lon=-175.2, label="start"), tmp_path / "x.epw")
    assert "standard time is UTC+13:00" in (tmp_path / "x.epw").read_text()


def test_a_remark_full_of_commas_is_not_the_header(tmp_path):
    record = sky(days=2)
    note = "the time of day, a date, the ghi, its dni, and dhi"
    solarlib.write(record.replace(provenance=Provenance(notes=(note,) * 3)), tmp_path / "x.csv")
    assert_same(solarlib.read(tmp_path / "x.csv"), record)


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize("early", ["15min", "19min 26s", "-10min"])
def test_days_that_begin_some_minutes_off_are_brought_to_midnight(tmp_path, name, early):
    start = pd.Timestamp("2021-01-01 07:00") - pd.Timedelta(early)
    record = solarlib.downscale(sky(Site(40, -108), start, 2), seed=1)
    solarlib.write(record, tmp_path / name)
    table, _ = READERS[name](tmp_path / name)
    assert (len(table), str(table.index[0])) == (2880, "2021-01-01 00:00:00-07:00")
    assert table["ghi"].sum() == pytest.approx(record.ghi.sum(), rel=1e-5)
    assert "CC BY-SA" in solarlib.read(tmp_path / name).provenance.credit


def test_what_a_format_cannot_hold_is_told(command, tmp_path):
    record = sky(days=2)
    ghi = record.ghi.mask(np.isin(np.arange(48), [1, 2, 11]))
    solarlib.write(
        record.replace(record.data.assign(ghi=ghi, Wind=2, pressure=1013)), tmp_path / "in.csv"
    )
    err = command("convert", tmp_path / "in.csv", "-o", tmp_path / "x.sam.csv")[2]
    for part in (
        "no place for Wind",
        "marks temp_air and wind_speed as missing",
        "ghi is missing in 3 intervals (1 in daylight), for example at 2021-03-20 12:00",
        "hPa",
        "365 days",
    ):
        assert part in err
    assert pvlib.iotools.read_nsrdb_psm4(tmp_path / "x.sam.csv")[0]["pressure"].iloc[0] == 1013


@pytest.mark.parametrize("by_way_of", [None, "x.csv", "x.parquet"])
def test_epw_to_epw_keeps_every_field_and_block(tmp_path, by_way_of):
    source = inputs.epw(tmp_path / "in.epw", 40)
    record = solarlib.read(source)
    assert record.values("precipitable_water")[0] == pytest.approx(1.4)  # the file's 14 mm
    if by_way_of:
        solarlib.write(record, tmp_path / by_way_of)
        record = solarlib.read(tmp_path / by_way_of)
    solarlib.write(record, tmp_path / "x.epw")
    before, after = (
        pd.read_csv(path, skiprows=8, header=None, dtype={27: str}).drop(columns=[0, 5])
        for path in (source, tmp_path / "x.epw")
    )
    pd.testing.assert_frame_equal(after, before, check_dtype=False)
    header = (tmp_path / "x.epw").read_text().splitlines()[:8]
    assert header[5].startswith(inputs.EPW_HEADER[5] + " | written by solarlib")
    assert header[:5] + header[6:7] == [*inputs.EPW_HEADER[:5], inputs.EPW_HEADER[6]]
    assert header[7] == "DATA PERIODS,1,1,Data,Sunday,1/1,2/9"


def test_minutes_in_an_epw_keep_the_rain_and_take_light_from_the_sun(command, tmp_path):
    source = inputs.epw(tmp_path / "in.epw", 5, minute=0)
    assert command("downscale", source, "--seed", 1, "-o", tmp_path / "x.epw")[0] == 0
    hours, minutes = (pvlib.iotools.read_epw(tmp_path / name)[0] for name in ("in.epw", "x.epw"))
    rain = "liquid_precipitation_depth"
    assert minutes[rain].sum() == pytest.approx(hours[rain].sum(), rel=1e-4)
    assert minutes["temp_air"].diff().abs().max() < hours["temp_air"].diff().abs().max() / 10
    np.testing.assert_allclose(minutes["global_hor_illum"], 110 * minutes["ghi"], rtol=0.02, atol=2)
    assert minutes["minute"].tolist()[:60] == list(range(1, 61))
    assert minutes["etr"].nunique() > 1000


def test_the_time_offset_of_a_pvgis_epw_is_applied_once(tmp_path):
    text = inputs.epw(tmp_path / "in.epw", 5, minute=0).read_text()
    (tmp_path / "in.epw").write_text(text.replace(" -- The", "Irradiance Time Offset (h):-1.5"))
    record = solarlib.read(tmp_path / "in.epw")
    solarlib.write(record, tmp_path / "x.epw")
    assert_same(solarlib.read(tmp_path / "x.epw"), record)
    assert set(pvlib.iotools.read_epw(tmp_path / "x.epw")[0]["minute"]) == {60}


def test_a_carried_header_stays_eight_lines_of_text(tmp_path):
    header = ("LOCATION,a,=1+1,@b", "COMMENTS 1,x\n1990,1,-2+3,-1.5,-", 'COMMENTS 2,"+SUM(A1) é')
    record = sky(start="2021-03-19 23:00", days=1)
    solarlib.write(record.replace(provenance=Provenance(epw_header=header)), tmp_path / "x.epw")
    lines = (tmp_path / "x.epw").read_text().splitlines()
    assert (len(lines), lines[0].count(",")) == (32, 9)
    assert lines[5].startswith("COMMENTS 1,x 1990,1,2+3,-1.5,")
    assert lines[6] == "COMMENTS 2,SUM(A1) e"
    assert not {"=", "@"} & set(lines[0])


@pytest.mark.parametrize(("name", "value"), [("temp_dew", 9.3), ("relative_humidity", 50)])
def test_an_epw_gets_both_humidities_from_either(tmp_path, name, value):
    record = sky(start="2021-03-19 23:00", days=1)
    table = record.data.assign(temp_air=20, ghi=record.ghi - 2, **{name: value})
    solarlib.write(record.replace(table), tmp_path / "x.epw")
    row = pvlib.iotools.read_epw(tmp_path / "x.epw")[0].iloc[0]
    # From a psychrometric table: at 20 deg C and 50 %, dew forms at 9.3 deg C.
    assert (row["temp_dew"], row["relative_humidity"]) == pytest.approx((9.3, 50), abs=0.2)
    assert row["ghi"] == 0


@pytest.mark.parametrize("name", READERS)
def test_the_header_says_what_was_supplied_and_filled(command, tmp_path, name):
    record = sky(start="2021-03-19 23:00", days=2)
    solarlib.write(
        record.replace(record.data.mask(record.ghi == record.ghi.max())), tmp_path / "in.csv"
    )
    words = ("convert", tmp_path / "in.csv", "-o", tmp_path / name)
    assert "dni or dhi is missing in 1 interval (1 in daylight)" in command(*words)[2]
    assert "lack " not in command(*words, "--fill-gaps", "--temperature=-4", "--wind", 2)[2]
    head = (tmp_path / name).read_text()[:1500]
    assert "temp_air supplied as the constant -4" in head
    assert "gaps of up to 3 h filled intervals: ghi 1" in head
    assert solarlib.read(tmp_path / name).data.notna().all(axis=None)
