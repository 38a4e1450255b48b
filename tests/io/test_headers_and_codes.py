"""Codes and flags, running totals, the names of the weather, and the site that the user gives."""

import calendar
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
import weather_inputs as inputs
from skies import VIENNA, assert_same, sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.io.conventions import codes_in
from solarlib.io.providers.pvlib_readers import comma_rows

SITE = {"lat": 48.2, "lon": 16.4}
KNOWN = {**SITE, "tz": "UTC", "label": "start"}
TRUTH = sky(start="1990-01-01", days=5, clouds=False)
GHI = TRUTH.ghi
NOON = 11
PVLIB_DATA = Path(pvlib.__file__).parent / "data"


def table(columns, above=""):
    return above + pd.DataFrame(columns).tz_localize(None).to_csv()


def at_noon(value, otherwise):
    """A column that differs from the usual on the first day's noon."""
    return pd.Series(otherwise, GHI.index).mask(np.arange(len(GHI)) == NOON, value)


def missing(record):
    return {name: np.flatnonzero(cells.isna()).tolist() for name, cells in record.data.items()}


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("GHI [Wh/m2], no data value -9", [-9]), ("NODATA_value  -1.5", [-1.5]),
        ("Missing values are written as 9999.", [9999]), ("_FillValue = -3", [-3]),
        ("Missing rows: 12", []), ("missing from 2020-03-01", []), ("missing: 99 %", []),
        ("Longitude -9", []),
    ],
)  # fmt: skip
def test_what_counts_as_a_declared_code(text, codes):
    assert codes_in(text) == codes


def test_a_code_declared_for_one_column_leaves_a_frost_alone(read):
    columns = {"GHI": at_noon(-9, GHI), "TEMP": at_noon(-9, 14)}
    legend = "# GHI - global [W/m2], no data value -9\n# TEMP - air [deg. F]\n"
    found = read(table(columns, legend), **KNOWN)
    assert missing(found) == {"ghi": [NOON], "temp_air": []}
    assert found.values("temp_air")[0] == pytest.approx(-10)
    found = read(table(columns, "# Missing value: -9\n# TEMP: air (C)\n"), **KNOWN)
    assert missing(found) == {"ghi": [NOON], "temp_air": [NOON]}


def test_a_typical_year_of_solargis_with_a_code_in_another_column(read):
    days = sky(start="1990-02-01", days=5, clouds=False)
    rows = (f"{t.day_of_year};{t.hour}:30;{g};{-9 if t.hour else 5}\n" for t, g in days.ghi.items())
    found = read(
        "#File type: Solargis_TMY60\n#GTI - tilted [Wh/m2], no data value -9\nDay;Time;GHI;GTI\n"
        + "".join(rows),
        **KNOWN | {"label": "middle"},
    )
    assert_same(found, days)
    assert (found.data["GTI"].count(), found.provenance.kind) == (5, "modelled")


def test_meteonorms_code_in_a_tmy3(read):
    frame = pd.read_csv(PVLIB_DATA / "703165TY.csv", skiprows=1, nrows=48)
    frame[["Hvis (m)", "Zenith lum (cd/m^2)", "GH illum (lx)"]] = -9990
    found = read("1,Town,,-9,55.3,-160.5,7\n" + frame.to_csv(index=False))
    assert not {"visibility", "zenith_luminance", "global_hor_illum"} & set(found.data)


def test_an_epw_with_32_fields_and_values_above_their_codes(read, tmp_path):
    whole = inputs.epw(tmp_path / "whole.epw", 3)
    lines = whole.read_text().splitlines()
    rows = [line.split(",")[:32] for line in lines[8:]]
    for position, code in {6: 999, 13: 99999, 16: 999900, 21: 9999, 27: 999999099}.items():
        rows[NOON][position] = str(code)
    found = read("\n".join([*lines[:8], *map(",".join, rows)]))
    lost = {name for name, where in missing(found).items() if where}
    assert lost - {"present_weather_observation"} == {
        "temp_air", "ghi", "global_hor_illum", "wind_speed", "present_weather_codes",
    }  # fmt: skip
    assert found.values("present_weather_codes")[NOON] == 999_999_099
    assert_same(found, solarlib.read(whole), ["dni", "pressure", "snow_depth"])


@pytest.mark.parametrize(
    ("header", "name"),
    [
        (" 12839 WEST PALM BEACH        FL  -5 N 25 48 W  80 16     2", "WEST PALM BEACH"),
        (" 12839 Site 2                     -5 N 25 48 W  80 16     2", "Site 2"),
        (" 128390Miami/Airport             -5  N 25 48 W  80 16     2", "Miami/Airport"),
    ],
)
def test_the_headers_of_a_tmy2(read, header, name):
    rows = (PVLIB_DATA / "12839.tm2").read_text().splitlines()[1:49]
    found = read("\n".join([header, *rows]))
    assert found.site == Site(25.8, -(80 + 16 / 60), 2, name)
    assert found.index[0] == pd.Timestamp("1962-01-01 05:00Z")
    assert found.ghi.tolist() == [int(row[17:21]) for row in rows]


def test_pvgis_writes_a_missing_hour_as_a_night(read):
    rows = pd.DataFrame({"G(i)": at_noon(0, GHI), "H_sun": at_noon(0, 15 * (GHI > 0)), "Int": 0})
    rows.index = rows.index.strftime("%Y%m%d:%H30")
    found = read(
        "Latitude (decimal degrees): 48.2\nLongitude (decimal degrees): 16.4\nElevation (m): 9\n"
        "Radiation database: PVGIS-SARAH3\nSlope: 0 deg.\nAzimuth: 0 deg.\n"
        + rows.to_csv(index_label="time")
    )
    assert missing(found) == {"ghi": [NOON]}
    assert any("zeros for 1 daytime hour" in note for note in found.provenance.notes)


@pytest.mark.parametrize(
    ("database", "early", "days"),
    [("PVGIS-ERA5", 0, 0.4), (None, 0, 5), ("PVGIS-SARAH2", 30, 5), ("PVGIS-SARAH2", 30, 0.4)],
)
def test_a_pvgis_year_that_states_no_time_offset(read, database, early, days):
    truth = inputs.hours_from(VIENNA, pd.Timestamp(2015, 6, 1) - pd.Timedelta(minutes=early), 5)
    truth = truth.replace(truth.data[: int(24 * days)])
    rows = [{"time(UTC)": f"{t.ceil('h'):%Y%m%d:%H%M}", "G(h)": g} for t, g in truth.ghi.items()]
    about = {"location": {"latitude": 48.2, "longitude": 16.4}}
    about["meteo_data"] = {"radiation_db": database, "meteo_db": "ERA5"}
    outputs = {"months_selected": [], "tmy_hourly": rows}
    found = read(json.dumps({"inputs": about, "outputs": outputs, "meta": {"inputs": {}}}))
    assert_same(found, truth)


def test_surfrads_flag_1_is_bad_and_its_flag_2_is_kept(read):
    def row(minute, flag):
        others = f"{' 0 0' * 14} 25 {flag}{' 50 0' * 3} 950 0"
        return f" 2021 152 6 1 18 {minute} 0 20 800 {flag}{others}\n"

    found = read(" Here\n 40 -105 9 m version 1\n" + row(0, 0) + row(1, 1) + row(2, 2))
    assert (missing(found)["ghi"], missing(found)["temp_air"]) == ([1], [1])
    assert missing(found)["pressure"] == []


def test_the_flags_and_weather_of_jma(read):
    flags = [8, 5, 4, 2, 1]
    text = "年月日時" + ",気温(℃)" * 3 + ",風速(m/s)" * 2 + ",日射量(MJ/㎡)" * 3 + "\n"
    text += ",,品質情報,均質番号,,品質情報,,品質情報,均質番号\n"
    text += "".join(
        f"2021/6/1 {10 + at}:00:00,21,{flags[-1 - at]},1,3,8,1.8,{flag},1\n"
        for at, flag in enumerate(flags)
    )
    found = read(text.encode("cp932"), lat=36, lon=135)
    assert (missing(found)["ghi"], missing(found)["temp_air"]) == ([2, 3, 4], [0, 1, 2])
    assert (found.ghi.iloc[0], found.values("wind_speed")[0]) == pytest.approx((500, 3))


def test_the_flags_and_weather_of_kma(read):
    text = "지점,일시,기온(°C),기온 QC플래그,이슬점온도(°C),현지기압(hPa),현지기압 QC플래그,"
    text += "해면기압(hPa),습도(%),일사(MJ/m2),일사 QC플래그\n"
    text += "".join(
        f"1,2021-06-01 {10 + at}:00,21,,9,990,1,1013,45,1.8,{flag}\n"
        for at, flag in enumerate(["", 0, 1, 9])
    )
    found = read(text.encode("cp949"), lat=36, lon=128)
    assert (missing(found)["ghi"], found.has("pressure")) == ([2, 3], False)
    assert found.data.iloc[0][["temp_air", "temp_dew", "relative_humidity"]].tolist() == [21, 9, 45]


def test_a_calm_has_no_direction_at_knmi(read):
    rows = "".join(f"260,20210601,{10 + at},{dd},200\n" for at, dd in enumerate([360, 0, 990, 10]))
    found = read("# STN,YYYYMMDD,HH,DD,Q\n" + rows, lat=52, lon=5)
    assert missing(found)["wind_direction"] == [1, 2]


@pytest.mark.parametrize("longitude", [16, 120, -90])
@pytest.mark.parametrize("is_reset", [True, False])
def test_a_running_total_becomes_the_amount_in_each_interval(read, longitude, is_reset):
    truth = sky(Site(30, longitude), days=4, clouds=False)
    joules = 3600 * truth.ghi
    total = joules.groupby(joules.index.date).cumsum() if is_reset else joules.cumsum()
    text = table({"ssrd": total.shift(freq="1h")})
    found = read(text, lat=30, lon=longitude, tz="UTC", units="J/m2")
    assert found.index.equals(truth.index)
    np.testing.assert_allclose(found.ghi[1:], truth.ghi[1:], atol=1e-6)
    assert not found.provenance.warnings
    assert "J/m2 would fit" in read(text, lat=30, lon=longitude, tz="UTC").provenance.warnings[0]


@pytest.mark.parametrize("step", ["1h", "3h", "6h"])
@pytest.mark.parametrize("latitude", [0, 48, 63, -85])
def test_clear_days_are_not_taken_for_a_running_total(read, step, latitude):
    truth = sky(Site(latitude, 10), "2021-12-15", 6, step, clouds=False)
    assert_same(read(table({"ghi": truth.ghi}), **KNOWN | {"lat": latitude, "lon": 10}), truth)


def test_a_table_below_a_block_of_dated_metadata(read):
    history = "From,To,Height\n2001-01-01 00:00,2010-12-31 23:59,8\n"
    history += "2011-01-01 00:00,2020-12-31 23:59,9\n\n"
    assert_same(read(table({"GHI": GHI.rename_axis("time")}, history), **KNOWN), TRUTH)


def test_the_rows_above_a_repeated_header_are_kept(read):
    assert_same(read(table({"GHI": GHI[:5]}) + table({"GHI": GHI[5:]}), **KNOWN), TRUTH)


@pytest.mark.parametrize(
    ("heading", "column"),
    [("hour;GHI", None), ("% hour Igh", None), ("hy;G_Gh", None), ("a;b", "hour=1; ghi=2")],
)
def test_time_as_the_hour_of_the_year(read, heading, column):
    rows = "".join(f"{hour};{ghi}\n" for hour, ghi in enumerate(GHI, 1))
    assert_same(read(f"{heading}\n{rows}", **SITE, tz="UTC", label="end", column=column), TRUTH)


def test_the_hour_of_the_year_beside_a_date(read):
    rows = "".join(f"1;{n // 24 + 1};{n + 1};{ghi}\n" for n, ghi in enumerate(GHI))
    assert_same(read(f"month;day;hoy;GHI\n{rows}", **SITE, tz="UTC", label="end"), TRUTH)


@pytest.mark.parametrize("day", ["21123", "2021123"])
def test_dssats_site_and_dates(read, day):
    found = read(
        "*WEATHER DATA : Farm\n\n@ INSI LAT LONG ELEV TAV\n  FARM 31.0 -84.0 60 19.5\n"
        "@DATE SRAD TMAX\n" + "".join(f"{int(day) + n} 21.6 29.0\n" for n in range(5))
    )
    assert (found.site, found.ghi.iloc[0]) == (Site(31, -84, 60, "station"), pytest.approx(250))
    assert found.index[0] == pd.Timestamp("2021-05-03 06:00Z")


@pytest.mark.parametrize("names", ["G_Gh G_Bn G_Dh", "Igh Ibn Idh", "GlobHor BeamNor DiffHor"])
def test_other_names_of_the_components(read, names):
    found = read(table(TRUTH.data.set_axis(names.split(), axis=1)), **KNOWN)
    assert_same(found, TRUTH, ("ghi", "dni", "dhi"))


@pytest.mark.parametrize(
    ("heading", "role", "value"),
    [
        ("Ambient Temperature (C)", "temp_air", 50), ("Temp [°F]", "temp_air", 10),
        ("AirTemp_F", "temp_air", 10), ("Tamb", "temp_air", 50), ("Dew point (°F)", "temp_dew", 10),
        ("WindVel", "wind_speed", 50), ("WS_ms_Avg", "wind_speed", 50),
        ("Wind (mph)", "wind_speed", 22.352), ("Relative humidity (%)", "relative_humidity", 50),
        ("RH", "relative_humidity", 50), ("Wind direction (deg)", "wind_direction", 50),
        ("Air pressure (kPa)", "pressure", 50_000), ("Temperatura del aire (°C)", "temp_air", 50),
        ("Velocidade do vento (m/s)", "wind_speed", 50),
    ],
)  # fmt: skip
def test_the_usual_names_of_the_weather(read, heading, role, value):
    found = read(table({"ghi": GHI[:9], heading: 50}), **KNOWN)
    assert found.data.iloc[0, 1:].to_dict() == {role: pytest.approx(value)}


@pytest.mark.parametrize(
    "heading",
    ["Temperature", "Wind speed", "Wind (km/day)", "Module temperature (C)", "Temp max (C)",
     "Wind gust (m/s)", "Sea level pressure (hPa)", "Pressure (psi)"],
)  # fmt: skip
def test_weather_of_another_kind_or_an_unknown_unit_keeps_its_name(read, heading):
    assert list(read(table({"ghi": GHI[:9], heading: 50}), **KNOWN).data) == ["ghi", heading]


def test_a_humidity_that_is_a_fraction_becomes_per_cent(read):
    assert read(table({"ghi": GHI, "RH": 0.6}), **KNOWN).values("relative_humidity")[0] == 60


def test_per_cent_signs_in_cells_and_a_legend_in_another_case(read):
    text = table({"ghi": GHI[:9], "rh": "60%", "temp": 50}, "# TEMP - air [deg. F]\n")
    found = read(text, **KNOWN).data.iloc[0]
    assert (found["relative_humidity"], found["temp_air"]) == pytest.approx((60, 10))


def test_a_running_total_with_spaced_thousands_and_an_infinite_cell(read):
    joules = (3600 * GHI).round()
    cells = joules.groupby(joules.index.date).cumsum().map("{:,.0f}".format).str.replace(",", " ")
    cells.iloc[2] = "inf"
    found = read(table({"ssrd": cells.shift(freq="1h")}), **SITE, tz="UTC", units="J/m2")
    np.testing.assert_allclose(found.ghi[4:], GHI[4:], atol=1e-3)
    total = joules.cumsum().mask(np.arange(len(GHI)) == 2, np.inf).shift(freq="1h")
    found = read(table({"ssrd": total}), **SITE, tz="UTC", units="J/m2")
    np.testing.assert_allclose(found.ghi[4:], GHI[4:], atol=1e-3)


def test_months_below_more_remarks_than_rows(tmp_path):
    (tmp_path / "a").write_text(
        "Means of 2001 - 2020\nLatitude 41 Longitude 20\nMissing: -999\nT2M at 2 m (C)\n"
        f"PARAMETER,{','.join(calendar.month_abbr[1:])},ANN\nALLSKY_SFC_SW_DWN{',4.5' * 13}\n"
    )
    assert solarlib.read_monthly(tmp_path / "a").ghi == (4.5,) * 12


def test_lines_that_a_spreadsheet_quoted_whole(read, tmp_path):
    assert_same(
        read("".join(f'"{row}"\n' for row in table({"ghi": GHI}).splitlines()), **KNOWN), TRUTH
    )
    months = "".join(f'"{name}\t4.5"\n' for name in calendar.month_abbr[1:])
    (tmp_path / "a").write_text('"month\tGHI"\n' + months)
    means = solarlib.read_monthly(tmp_path / "a", site=VIENNA)
    assert (means.ghi, means.site) == ((4.5,) * 12, VIENNA)


def test_a_site_or_a_location_places_a_file(read):
    text, times = table({"ghi": GHI}), {"tz": "UTC", "label": "start"}
    assert read(text, site=VIENNA, **times).site == VIENNA
    location = pvlib.location.Location(48.2, 16.4, "Europe/Vienna", 200, "vienna")
    found = read(text, site=location, altitude=5, label="start")
    assert found.site == Site(48.2, 16.4, 5, "vienna")
    assert_same(found, TRUTH)  # the sun shows UTC, whatever the location's zone
    with pytest.raises(SolarlibError, match="give `lat` and `lon`"):
        read(text, **times)
    with pytest.raises(SolarlibError, match="Location"):
        read(text, site=(48.2, 16.4))


def test_a_decimal_comma_after_a_space_stays_a_number():
    assert comma_rows("1,5; 2,5; Graz,Austria;;\n") == [["1.5", "2.5", "Graz Austria"]]
