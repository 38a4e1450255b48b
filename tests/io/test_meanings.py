"""What a file's numbers mean: its site, the plane of its beam, its units, codes and label."""

import numpy as np
import pandas as pd
import pytest
from skies import assert_same, sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.io.conventions import stated_in
from solarlib.io.units import find_units, parse_units, to_watts

SITE = {"lat": 48.2, "lon": 16.4}
KNOWN = {**SITE, "tz": "UTC", "label": "start"}
TRUTH = sky(days=6, clouds=False)
GHI, DNI, DHI = (TRUTH.data[name] for name in ("ghi", "dni", "dhi"))
BHI = GHI - DHI


def table(columns, above=""):
    return above + pd.DataFrame(columns).tz_localize(None).to_csv()


@pytest.mark.parametrize(
    ("text", "site"),
    [
        ("id,Lat,Lon,Elev (ft),Time zone\n7,40.5,-111.25,1000,-7", (40.5, -111.25, 304.8, -7)),
        ("latitude;longitude;utc_offset_seconds\n40,5;8,25;19800", (40.5, 8.25, None, 5.5)),
        ("# STN  LON(east)  LAT(north)  ALT(m)\n# 1  5.2  52.1  2.0", (52.1, 5.2, 2, None)),
        ("Lat (deg N):,39.5,\nLong (deg W):,105.5,\nElev (m):,18.5,", (39.5, -105.5, 18.5, None)),
        ('Location:,"Lat, Lon: 39.75, -105.5"', (39.75, -105.5, None, None)),
        ("Latitude: 33° 30' 36\" S  Longitude: 70°45' W", (-33.51, -70.75, None, None)),
        ("Elevation: 5000 ft\nTime zone: UTC+02:00", (None, None, 1524, 2)),
        ("elevation_ft = 100\nUTC offset (hours): -3.5", (None, None, 30.48, -3.5)),
        ("Longitude (positive east, west negative): 12.5", (None, 12.5, None, None)),
        ("#Time - time reference UTC+1, time step 15 min", (None, None, None, 1)),
        ("# Units: time in UTC, local_time in Europe/Paris", (None, None, None, 0)),
        ("Longitude: 4.5 O\nLatitude: 48 12 30\ntime zone: see utc_offset", (None,) * 4),
    ],
)  # fmt: skip
def test_facts_above_a_table(text, site):
    found = stated_in(text)
    hours = found.zone and found.zone.utcoffset(None).total_seconds() / 3600
    assert (found.latitude, found.longitude, found.altitude, hours) == pytest.approx(site)


def test_a_block_of_facts_is_not_the_header(read):
    above = "lat,lon,time zone\n48.2,16.4,0\n"
    found = read(table({"wind": GHI * 0 + 3, "x": GHI}, above), label="start", column="ghi=x")
    assert_same(found, TRUTH)
    assert (list(found.data), found.site.latitude) == (["ghi", "wind"], 48.2)


@pytest.mark.parametrize(
    "beside", [{"GHI": GHI, "DHI": DHI}, {"GHI": GHI}, {"DHI": DHI}], ids=" ".join
)
@pytest.mark.parametrize(
    ("heading", "beam"),
    [("Direct", DNI), ("Direct", BHI), ("Beam horizontal", BHI), ("Direct normal", DNI)],
    ids=["DNI by its values", "BHI by its values", "BHI by name", "DNI by name"],
)
def test_the_plane_of_the_beam_and_ghi_from_its_parts(read, beside, heading, beam):
    found = read(table({heading: beam, **beside}), **KNOWN)
    high = TRUTH.sun.above(15)
    np.testing.assert_allclose(found.values("dni")[high], DNI[high], rtol=0.06)
    np.testing.assert_allclose(found.ghi[high], GHI[high], rtol=0.04)
    assert found.ghi.sum() == pytest.approx(GHI.sum(), rel=0.005)
    assert not found.provenance.warnings


def test_a_named_plane_is_obeyed_and_a_doubtful_one_asked_for(read):
    text = table({"GHI": GHI, "DNI": BHI, "DHI": DHI})
    found = read(text, **KNOWN)
    np.testing.assert_allclose(found.values("dni"), BHI)
    assert 'column="bhi=NAME"' in found.provenance.warnings[0]
    assert not read(text, **KNOWN, column="bhi=DNI").provenance.warnings
    overcast = {"Direct": BHI / 100, "Diffuse": DHI}
    with pytest.raises(SolarlibError, match="could be DNI or beam horizontal"):
        read(table(overcast), **KNOWN)
    assert (
        "taken as DNI"
        in read(table(overcast | {"Global": DHI * 3}), **KNOWN).provenance.warnings[0]
    )


def test_a_horizontal_beam_at_sunrise_is_divided_by_a_sun_of_two_degrees(read):
    dawn = sky(days=1, step="1min", clouds=False)
    found = read(table({"ghi": dawn.ghi, "bhi": 7.0}), **KNOWN)
    lowest = (dawn.sun.elevation > 0.5) & (dawn.sun.elevation < 1.9)
    np.testing.assert_allclose(found.values("dni")[lowest], 200.6, atol=0.1)


def test_daily_dni_does_not_give_ghi_but_a_daily_horizontal_beam_does(read):
    with pytest.raises(SolarlibError, match="no GHI"):
        read(table(daily(DNI=DNI, DHI=DHI)), **KNOWN)
    found = read(table(daily(BHI=BHI, DHI=DHI)), **KNOWN)
    np.testing.assert_allclose(found.ghi, GHI.resample("1D").mean())


def daily(**columns):
    return {name: values.resample("1D").mean() for name, values in columns.items()}


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"GHI (W/m2)": GHI, "DNI (kW/m2)": DNI / 1000, "DHI": DHI}, {}),
        ({"GHI": GHI, "DNI (kW/m2)": DNI / 1000, "DHI": DHI}, {"units": "W/m2"}),
        ({"GHI": GHI, "DNI": DNI / 1000, "DHI": DHI / 1000}, {}),
        ({"GHI (kW/m2)": GHI / 1000, "DNI": DNI, "DHI": DHI / 1000}, {}),
    ],
)
def test_components_in_another_unit_than_ghi(read, columns, options):
    assert_same(read(table(columns), **KNOWN, **options), TRUTH, ("ghi", "dni", "dhi"), 1e-6)


def test_a_dead_beam_is_not_multiplied_by_a_thousand(read):
    found = read(table({"GHI": GHI, "DNI": GHI * 0 + 1.5, "DHI": DHI}), **KNOWN)
    assert found.values("dni").max() == 1.5
    assert "kW/m2" in found.provenance.warnings[0]


@pytest.mark.parametrize(
    ("role", "heading", "written", "meant"),
    [
        ("temp_air", "Air (°F)", 50, 10), ("temp_air", "T deg F", -40, -40),
        ("temp_air", "AirTemp_F", 104, 40), ("temp_dew", "Td [K]", 280, 6.85),
        ("temp_air", "t2m", 293.15, 20), ("temp_air", "T (ºC)", 21, 21), ("temp_air", "T", 21, 21),
        ("wind_speed", "Wind (km/h)", 36, 10), ("wind_speed", "WS_mph", 10, 4.4704),
        ("wind_speed", "Wind [knots]", 10, 5.1444), ("wind_speed", "ws (m s-1)", 7, 7),
        ("pressure", "P (hPa)", 999.9, 99_990), ("pressure", "P [mbar]", 850, 85_000),
        ("pressure", "P (kPa)", 101, 101_000), ("pressure", "P (inHg)", 29.92, 101_321),
        ("pressure", "P (mmHg)", 760, 101_325), ("pressure", "P", 940, 94_000),
        ("pressure", "P", 94, 94_000), ("pressure", "P", 99_999, 99_999),
        ("temp_air", "T", 999.9, np.nan), ("wind_direction", "WD", 999, np.nan),
    ],
)  # fmt: skip
def test_the_other_columns_come_out_in_pvlibs_units(read, role, heading, written, meant):
    found = read(table({"ghi": GHI[:9], heading: written}), **KNOWN, column={role: heading})
    assert found.values(role)[0] == pytest.approx(meant, rel=1e-4, nan_ok=True)


def test_pvlibs_name_before_a_unit_needs_no_option(read):
    found = read(table({"ghi": GHI[:9], "Wind speed (km/h)": 18, "Cell (°F)": 50}), **KNOWN)
    assert found.data.iloc[0, 1:].to_dict() == {"wind_speed": 5, "Cell (°F)": 50}


@pytest.mark.parametrize(
    ("text", "seconds", "watts"),
    [
        ("Sol Rad (Ly/day)", 86_400, 0.48426), ("langleys", 3600, 11.622), ("Ly/min", 600, 697.33),
        ("cal/cm²", 3600, 11.622), ("exposure (MJ/m*m)", 86_400, 11.574), ("MJ/㎡", 3600, 277.78),
        ("mW/cm2", 60, 10), ("kWh/m2/day", 3600, 41.667), ("J/cm2", 600, 16.667),
    ],
)  # fmt: skip
def test_units_of_irradiance(text, seconds, watts):
    assert to_watts(parse_units(text), seconds) == pytest.approx(watts, rel=1e-4)


def test_words_that_are_not_units():
    assert find_units("hourly daily July Lyon local calm") == []


def test_codes_are_counted_and_readings_that_look_like_them_are_kept(read):
    columns = pd.DataFrame({"ghi": GHI, "flux": np.linspace(-120, 80, len(GHI)), "soil": 8.0})
    columns.iloc[[10, 11, 12], 0] = 9999, -99, 2999
    columns.iloc[5, 1:] = -99
    found = read(table(columns), **KNOWN)
    assert found.data.isna().sum().to_dict() == {"ghi": 2, "flux": 0, "soil": 1}
    assert any("removed: 2 in ghi (9999), 1 in soil (-99)" in n for n in found.provenance.notes)
    days = read("date,ghi (kJ/m2)\n2021-03-13,9999\n2021-03-14,999\n2021-03-15,9999\n", **SITE)
    assert days.ghi.notna().all()
    # As kJ/m2 in an hour 9999 is 2,778 W/m2, which is no code; 32767 is 9,102.
    hours = read(table({"ghi (kJ/m2)": pd.Series([9999, 32767, 1], GHI.index[:3])}), **KNOWN)
    assert hours.ghi.isna().tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("clearness", "days", "advice"),
    [
        (0.46, 100, None), (0.44, 100, "no other unit would fit"), (0.31, 20, None),
        (0.29, 20, "no other unit would fit"), (0.99, 20, None), (1.01, 20, "no other unit"),
        (0.7 / 3.6, 20, "; Wh/m2 would fit"),
    ],
)  # fmt: skip
def test_the_unit_is_doubted_past_its_limits_and_never_offered_as_the_fix(
    read, clearness, days, advice
):
    times = pd.date_range("2021-03-01", periods=days, tz="UTC")
    possible = solarlib.Record.from_pandas(pd.Series(0.0, times), Site(5, 0)).sun.extra
    totals = pd.Series(clearness * possible * 86.4, times)
    warnings = read(table({"GHI (kJ/m2)": totals}), lat=5, lon=0).provenance.warnings
    assert [advice in text for text in warnings] == ([True] if advice else [])


def test_a_cut_evening_gives_the_right_label_or_a_question(read):
    def logged(record):
        is_cut = (record.sun.solar_time > 12) & (record.sun.elevation < 12)
        means = record.replace(record.data[["ghi"]].mul(~is_cut, axis=0)).average("30min")
        return means, table({"ghi": means.ghi.shift(freq="30min")})

    truth, text = logged(sky(days=6, step="5min", clouds=False))
    assert_same(read(text, **SITE, tz="UTC"), truth)
    with pytest.raises(SolarlibError, match=r"`label`.*mixed"):
        read(logged(sky(days=12, step="5min"))[1], **SITE, tz="UTC")


@pytest.mark.parametrize("lag", ["0min", "90min", "3h"])
def test_three_hourly_means_need_no_label(read, lag):
    truth = sky(days=15, step="3h")
    assert_same(read(table({"rsds": truth.ghi.shift(freq=lag)}), **SITE, tz="UTC"), truth)


def test_true_solar_time_comes_out_on_a_regular_grid(read):
    # In early November a sundial is 16.4 min ahead of mean time, which is UTC+1 at 15 degrees east.
    minutes = sky(Site(45, 15), "2021-11-01", days=4, step="1min", clouds=False).ghi
    sundial = minutes.shift(76, freq="min").resample("1h").mean()
    found = read(table({"ghi": sundial}), lat=45, lon=15, tz="solar", label="start")
    truth = minutes.resample("1h").mean()
    np.testing.assert_allclose(found.ghi[truth.index], truth, atol=7)
    assert found.ghi.sum() == pytest.approx(sundial.sum())
    assert np.abs(sundial.shift(-1, freq="h")[truth.index] - truth).max() > 30


def test_a_wrong_offset_in_the_stamps_is_not_sent_to_an_option_that_cannot_fix_it(read):
    text = GHI.shift(freq="2h").to_csv()
    assert "`tz` cannot move" in read(text, **SITE, label="start").provenance.warnings[0]


def test_files_are_one_station_within_a_twentieth_of_a_degree(tmp_path):
    def written(name, latitude, rows):
        path = tmp_path / name
        path.write_text(table({"ghi": GHI[rows]}, f"# latitude: {latitude}\n# longitude: 16.4\n"))
        return path

    first = written("first.csv", 48.2, slice(72))
    near, far = (written(f"{at}.csv", at, slice(72, None)) for at in (48.24, 48.26))
    assert_same(solarlib.read([first, near], tz="UTC", label="start"), TRUTH)
    with pytest.raises(SolarlibError, match="different sites"):
        solarlib.read([first, far], tz="UTC", label="start")
