import calendar
import json

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solarlib
from solarlib import SolarlibError

GHI = [3.5, 4.2, 5.2, 6.0, 6.1, 5.6, 5.8, 5.5, 4.9, 4.4, 3.7, 3.3]
WARMTH = [-1.5, 0.5, 4, 9, 14, 18, 20, 19, 15, 10, 4, 0]
NAMES, DAYS = calendar.month_abbr[1:], [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
UPPER = [name.upper() for name in NAMES]
MONTHS = list(zip(range(1, 13), NAMES, DAYS, GHI, WARMTH, strict=True))


def commas(values, factor=1):
    return ",".join(f"{value * factor:.6g}" for value in values)


def lines(row):
    """`row` filled in for each month, with GHI as a day's (g), a month's (t) and a mean (w)."""
    return "".join(
        row.format(n=n, name=name, g=g, t=round(g * days, 3), w=g / 0.024, c=c, f=1.8 * c + 32)
        + "\n"
        for n, name, days, g, c in MONTHS
    )


def power(unit, table):
    return (
        "-BEGIN HEADER-\nNASA/POWER Monthly and Annual\n"
        "Location: Latitude  25.8   Longitude -80.27 \n"
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 12.0 meters\n"
        "The value for missing source data: -999 \nParameter(s): \n"
        "ALLSKY_SFC_LW_DWN     Longwave Downward Irradiance (W/m^2) \n"
        f"ALLSKY_SFC_SW_DWN     Shortwave Downward Irradiance ({unit}) \n"
        f"T2M     Temperature at 2 Meters (C) \n-END HEADER-\n{table}"
    )


PVGIS_ROWS = [
    {"year": 2021, "month": n, "H(i_opt)_m": 200, "H(h)_m": g * days, "T2m": c}
    for n, _, days, g, c in MONTHS
]
PROVIDERS = {
    "POWER climatology": power(
        "kW-hr/m^2/day",
        f"PARAMETER,{','.join(UPPER)},ANN\nT2M_MAX,{commas(WARMTH, 2)},9\n"
        f"CLRSKY_SFC_SW_DWN,{commas(GHI, 1.3)},6\n"
        f"ALLSKY_SFC_SW_DWN,{commas(GHI)},4.9\nT2M,{commas(WARMTH)},9\n",
    ),
    "POWER years": power(
        "MJ/m^2/day",
        f"PARAMETER,YEAR,{','.join(UPPER)},ANN\n"
        f"ALLSKY_SFC_SW_DWN,2021,{commas(GHI, 3.6 * 0.9)},1\n"
        f"ALLSKY_SFC_SW_DWN,2022,{commas(GHI, 3.6 * 1.1)},1\n"
        f"ALLSKY_SFC_SW_DWN,2023,{commas([-999] * 13)}\nT2M,2021,{commas(WARMTH)},9\n",
    ),
    "POWER JSON": json.dumps({
        "geometry": {"coordinates": [-80.27, 25.8, 12]},
        "properties": {"parameter": {
            "ALLSKY_SFC_SW_DWN": {f"2021{n:02}": g / 0.024 for n, g in enumerate([*GHI, 9], 1)},
            "T2M": {f"2021{n:02}": c for n, c in enumerate([*WARMTH, 9], 1)},
        }},
        "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "W m-2"}, "T2M": {"units": "C"}},
    }),
    "PVGIS": "Latitude (decimal degrees):\t25.800\nLongitude (decimal degrees):\t-80.270\n"
    "Radiation database:\tPVGIS-ERA5\n\nyear\t\tmonth\t\tH(h)_m\t\tHb(n)_m\t\tT2m\n"
    + lines("2021\t\t{name}\t\t{t}\t\t99\t\t{c}")
    + "\nH(h)_m: Irradiation on horizontal plane (kWh/m2/mo)\n\nPVGIS (c) 2001-2024\n",
    "PVGIS JSON": json.dumps({
        "inputs": {"location": {"latitude": 25.8, "longitude": -80.27, "elevation": 12}},
        "outputs": {"monthly": PVGIS_ROWS},
    }),
    "named months": "# lat: 25.8\n# lon: -80.27\nmonth,GHI (kWh/m2/day),temperature (F)\n"
    + lines("{name},{g},{f}") + "Year,4.9,48\n",
    "site in columns": "date;lat;lon;Tmax;T;Radiation (W/m2)\n"
    + lines("2021-{n:02}-01;25.8;-80.27;40;{c};{w}").replace(".", ","),
}  # fmt: skip
PLAIN = {
    "bare": lines("{g}"),
    "decimal commas": lines("{g}").replace(".", ","),
    "numbered": lines("{n},{g}"),
    "spaces": "month  ghi (kWh/m2)\n" + lines("{n}  {g}"),
    "one row": commas(GHI),
    "across": f"{','.join(calendar.month_name[1:])}\n{commas(GHI)}\n",
    "totals": "month,year,GHI (kWh/m2)\n" + lines("{n},2021,{t}"),
    "from July": "mois,irradiation\n" + "".join(np.roll(lines("{n},{g}").splitlines(True), 6)),
    "French": "".join(
        f"{name};{g}\n"
        for name, g in zip(
            "janv. février mars avril mai juin juillet août sept. octobre nov. décembre".split(),  # noqa: SIM905
            GHI,
            strict=True,
        )
    ),
}


@pytest.fixture
def read(tmp_path):
    def from_text(text, **options):
        (tmp_path / "means.csv").write_text(text, "utf-8")
        return solarlib.read_monthly(tmp_path / "means.csv", **options)

    return from_text


@pytest.mark.parametrize("name", PROVIDERS)
def test_a_file_gives_its_means_its_site_and_its_temperature(read, name):
    means = read(PROVIDERS[name])
    np.testing.assert_allclose([means.ghi, means.temperature], [GHI, WARMTH], atol=1e-3)
    assert (means.site.latitude, means.site.longitude, means.wind) == (25.8, -80.27, None)
    assert means.site.altitude == 12 or "POWER" not in name


@pytest.mark.parametrize("name", PLAIN)
def test_a_plain_table_in_any_layout(read, name):
    means = read(PLAIN[name], lat=1, lon=2)
    np.testing.assert_allclose(means.ghi, GHI, atol=1e-3)
    assert means.temperature is None


def test_cams_gives_each_months_energy(read):
    ends = [f"2021-{n:02}-01T00:00:00.0" for n in range(1, 13)] + ["2022-01-01T00:00:00.0"]
    head = (
        "# Title: CAMS Radiation Service\n# Latitude (positive North, ISO 19115): 25.8\n"
        "# Longitude (positive East, ISO 19115): -80.27\n# Altitude (m): 12.00\n"
        "# Time reference: Universal time (UT)\n"
        "# Summarization (integration) period: 0 year 1 month 0 day 0 h 0 min 0 s\n"
        "# Observation period;TOA;GHI\n"
    )
    rows = (f"{ends[n - 1]}/{ends[n]};3e5;{1000 * g * days}\n" for n, _, days, g, _ in MONTHS)
    means = read(head + "".join(rows))
    np.testing.assert_allclose(means.ghi, GHI, atol=1e-3)
    assert means.site.altitude == 12


def test_a_workbook_with_wind_in_its_own_unit(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Month", "GHI", "Wind speed (km/h)"), *((m[1], m[3], 18) for m in MONTHS)]:
        book.active.append(row)
    book.save(tmp_path / "means.xlsx")
    means = solarlib.read_monthly(tmp_path / "means.xlsx", lat=1, lon=2)
    assert (list(means.ghi), means.wind) == (GHI, (5,) * 12)
    assert "wind, m/s" in repr(means)
    assert "<td>3.5</td>" in means._repr_html_()


def test_options_override_the_file(read):
    text = "# lat: 1, lon: 2\nmonth,a,b (W/m2)\n" + lines("2021-{n:02},{t},7")
    means = read(text, lat=5, units="kWh/m2/month", column={"ghi": "a", "temp_air": "b"})
    np.testing.assert_allclose(means.ghi, GHI)
    assert (means.site.latitude, means.site.longitude, means.temperature[0]) == (5, 2, 7)


def test_a_dark_months_total_is_not_taken_for_a_days(read):
    text = "month,GHI (kWh/m2/month)\n" + lines("{n},9.3")
    assert read(text, lat=1, lon=2).ghi[0] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("{g}")[4:], "11 rows"),
        (lines("{g}") * 2, "24 rows and no column of months"),
        (lines("2021-{n:02}-01,{g}") + lines("2021-{n:02}-02,{g}"), "from_daily"),
        (lines("{n},{w}"), "give `units`"),
        (lines("{n},{g},{c}"), 'column="ghi=NAME"'),
        (lines("{n},{g}").replace("5.2", "-999"), "no GHI for March"),
        (PROVIDERS["PVGIS"].replace("H(h)_m", "H(i)_m"), "on the horizontal"),
        ('{"outputs": {}}', "not a complete monthly file"),
    ],
)
def test_a_bad_file_gets_its_reason(read, text, message):
    with pytest.raises(SolarlibError, match=message):
        read(text, lat=1, lon=2)


def test_the_site_is_asked_for(read):
    with pytest.raises(SolarlibError, match="`lat` and `lon`"):
        read(PLAIN["bare"])


@given(st.sampled_from([*PROVIDERS.values(), *PLAIN.values()]), st.data())
def test_a_damaged_file_is_read_or_refused(read, text, data):
    start = data.draw(st.integers(0, len(text)))
    junk = data.draw(st.text(',;\t\n"{}-.09 aé', max_size=4))
    try:
        means = read(
            text[:start] + junk + text[start + data.draw(st.integers(0, 40)) :], lat=1, lon=2
        )
    except SolarlibError:
        return
    assert np.isfinite(means.ghi).sum() == 12
