"""One record, written in the many ways that people save tables, must read back the same."""

import datetime as dt
import gzip
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from skies import assert_same, sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.io.tables import names

SITE = {"lat": 48.2, "lon": 16.4}
KNOWN = {**SITE, "tz": "UTC", "label": "start"}
TRUTH = sky(days=14)
COMPONENTS = ("ghi", "dni", "dhi")

HEADINGS = [
    ("ghi", "dni", "dhi"),
    ("GHI", "DNI", "DHI"),
    ("Global Horizontal Irradiance", "Direct Normal Irradiance", "Diffuse Horizontal Irradiance"),
    ("Rayonnement global", "Rayonnement direct normal", "Rayonnement diffus"),
    ("Radiación global", "Radiación directa", "Radiación difusa"),
    ("RADIAÇÃO GLOBAL", "RADIAÇÃO DIRETA", "RADIAÇÃO DIFUSA"),
    ("Globalstrahlung", "Direktstrahlung", "Diffusstrahlung"),
]
UNITS = {"W/m²": 1, "kW/m2": 1e-3, "Wh m-2": 1, "kJ/m^2": 3.6, "MJ/m2": 0.0036, "J/cm²": 0.36}
CLOCKS = [
    {"time": "%Y-%m-%dT%H:%M:%S"},
    {"Timestamp": "%Y/%m/%d %H:%M"},
    {"Zeit": "%d.%m.%Y %H:%M"},
    {"MESS_DATUM": "%Y%m%d%H%M"},
    {"Fecha": "%d/%m/%Y", "Hora": "%H:%M"},
    {"DATE": "%m/%d/%Y", "TIME": "%H:%M:%S"},
    {"date": "%d-%b-%y", "heure": "%Hh%M"},
    {"Year": "%Y", "Month": "%m", "Day": "%d", "Hour": "%H"},
    {"Jahr": "%Y", "Monat": "%m", "Tag": "%d", "Stunde": "%H", "Minute": "%M"},
    {"year": "%Y", "DOY": "%j", "HHMM": "%H%M"},
]


def tidy(series, form="%Y-%m-%d %H:%M", heading="time,ghi"):
    return heading + "\n" + "".join(f"{time:{form}},{value}\n" for time, value in series.items())


@settings(max_examples=80)
@given(
    headings=st.sampled_from(HEADINGS),
    unit=st.sampled_from(list(UNITS)),
    unit_row=st.booleans(),
    clock=st.sampled_from(CLOCKS),
    delimiter=st.sampled_from([",", ";", "\t", "  "]),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "latin-1"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    missing=st.sampled_from(["-999", "-9999", "NAN", "---", ""]),
    zone=st.sampled_from(["UTC", "+01:00", "Europe/Vienna"]),
    label=st.sampled_from(["start", "end"]),
    mess=st.sets(
        st.sampled_from(["title", "footer", "blank", "shuffle", "repeat", "gzip", "ragged"])
    ),
    seed=st.integers(0, 9),
)
def test_any_spelling_gives_the_same_record(
    read, headings, unit, unit_row, clock, delimiter, decimal, encoding, newline, missing, zone,
    label, mess, seed,
):  # fmt: skip
    spaced = delimiter == "  "
    assume(not (delimiter == decimal == ",") and not (spaced and (missing == "" or unit_row)))
    table = TRUTH.data
    table.iloc[[30, 200]] = np.nan
    times = (table.index + pd.Timedelta(hours=int(label == "end"))).tz_convert(zone)
    cells = [times.strftime(form) for form in clock.values()]
    for values in (table[name] * UNITS[unit] for name in COMPONENTS):
        cells.append([missing if np.isnan(v) else f"{v:.7f}".replace(".", decimal) for v in values])
    rows = [delimiter.join(row) for row in zip(*cells, strict=True)]
    del rows[200]
    if "repeat" in mess and zone != "Europe/Vienna":
        rows += rows[50:60]
    if "shuffle" in mess:
        rows = list(np.random.default_rng(seed).permutation(rows))
    if "blank" in mess:
        rows[9:9] = ["", delimiter * (len(cells) - 1)]
    if "ragged" in mess:
        rows[20] += delimiter
    header = [[*clock, *(name if unit_row else f"{name} ({unit})" for name in headings)]]
    header += [[""] * len(clock) + [unit] * 3] * unit_row
    lines = ["Station Hohe Warte, exported 2024-01-05", ""] * ("title" in mess)
    lines += (
        [delimiter.join(row) for row in header] + rows + ["", "End of data"] * ("footer" in mess)
    )
    content = (newline.join(lines) + newline).encode(encoding)
    found = read(
        gzip.compress(content) if "gzip" in mess else content, **SITE, tz=zone, label=label
    )
    assert_same(found, TRUTH.replace(table), COMPONENTS, atol=1e-3)
    assert not found.provenance.warnings


@pytest.mark.parametrize("start", ["2021-03-25", "2021-10-28"])
@pytest.mark.parametrize("step", ["10min", "1h"])
@pytest.mark.parametrize("way", ["forward", "backward", "offsets", "closed in the old time"])
def test_local_time_across_both_changes(read, start, step, way):
    truth = sky(start=start, days=6, step=step)
    truth = truth.replace(truth.data[["ghi"]].add(np.arange(len(truth)) % 7 / 10, axis=0))
    local, options = (
        truth.ghi.tz_convert("Europe/Vienna"),
        {"tz": "Europe/Vienna", "label": "start"},
    )
    if way == "offsets":
        text, options = tidy(local, "%Y-%m-%dT%H:%M%z"), {"label": "start"}
    elif way == "closed in the old time":
        text = tidy(local.set_axis(local.index.tz_localize(None) + truth.step))
        options["label"] = "end"
    else:
        text = tidy(local[::-1] if way == "backward" else local)
    assert_same(read(text, **SITE, **options), truth)


def test_hour_24_means_end_labels(read):
    rows = (f"{t:%d/%m/%Y},{t.hour + 1:02}:00,{v}\n" for t, v in TRUTH.ghi.items())
    assert_same(read("date,time (UTC),ghi\n" + "".join(rows), **SITE), TRUTH)


@pytest.mark.parametrize(
    "form", ["%m/%d/%Y %I:%M %p", "%b %d, %Y %H:%M", "%Y%m%d:%H%M", "%d %B %Y %H:%M"]
)
def test_more_ways_to_write_a_time(read, form):
    assert_same(read(tidy(TRUTH.ghi, f'"{form}"'), **KNOWN), TRUTH)


def test_counted_times(read):
    seconds = TRUTH.index.as_unit("s").asi8
    for counts in (seconds, seconds * 1000, seconds / 86_400 + 25_569):
        assert_same(read(tidy(TRUTH.ghi.set_axis(counts), ""), **KNOWN), TRUTH)


@pytest.mark.parametrize(
    ("step", "lag"), [("1h", "0min"), ("1h", "30min"), ("1h", "1h"), ("10min", "10min")]
)
@pytest.mark.parametrize(
    ("site", "zone"), [(Site(48, 16), "+01:00"), (Site(20, 78), "+05:30"), (Site(-20, -68), "UTC")]
)
def test_the_sun_shows_zone_and_label_and_says_so(read, site, zone, step, lag):
    truth = sky(site, days=30, step=step)
    found = read(
        tidy(truth.ghi.shift(freq=lag).tz_convert(zone)), lat=site.latitude, lon=site.longitude
    )
    assert_same(found, truth)
    assert any("the timing of daylight shows" in note for note in found.provenance.notes)


@pytest.mark.parametrize(
    ("factor", "options", "warning"),
    [
        (1, {"tz": "+02:00"}, "min behind the sun"),
        (1, {"label": "end"}, "min behind the sun"),
        (1, {"lon": -16.4}, "flipped longitude"),
        (3.6, {}, "kJ/m2 would fit"),
        (1e-3, {}, "kW/m2"),
    ],
)
def test_a_wrong_statement_is_obeyed_and_warned_of(read, factor, options, warning):
    found = read(tidy(TRUTH.ghi * factor), **KNOWN | options)
    assert len(found.provenance.warnings) == 1
    assert warning in found.provenance.warnings[0]


def test_a_typical_year_is_joined(read, miami):
    local = miami.ghi.tz_convert("-05:00")
    years = np.array([1988, 1996, 1981, 2003] * 3)[local.index.month - 1]
    ends = [t.replace(year=y) + miami.step for t, y in zip(local.index, years, strict=True)]
    found = read(tidy(local.set_axis(ends)), lat=25.8, lon=-80.27, tz=-5, label="end")
    assert_same(found, miami)


def test_months_that_are_merely_far_apart_keep_their_years(read):
    both = pd.concat([sky(start=start, days=3).ghi for start in ("2019-03-01", "2021-04-01")])
    assert read(tidy(both), **KNOWN).index[-1].year == 2021


def test_daily_totals_are_solar_days(read):
    found = read(
        "date;Global (MJ/m2)\n13.01.2020;8,64\n14.01.2020;17,28\n15.01.2020;0\n", lat=10, lon=-75
    )
    assert found.ghi.tolist() == pytest.approx([100, 200, 0])
    assert found.index[0] == pd.Timestamp("2020-01-13 05:00Z")


@pytest.mark.parametrize(
    ("low", "high"),
    [("998", '"1,020"'), ("998.0", '"1,020.0"'), ("998", "1.020"), ('"998,0"', '"1.020,0"')],
)
def test_thousands_separators(read, low, high):
    text = f"time,ghi\n2021-06-01 10:00,{low}\n2021-06-01 10:01,{high}\n2021-06-01 10:02,{low}\n"
    assert read(text, **KNOWN).ghi.tolist() == [998, 1020, 998]


def test_xlsx_parquet_and_zip_whatever_they_are_called(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this export"])
    sheet = book.create_sheet()
    for row in (["Latitude: 48.2"], ["Longitude: 16.4 E"], [], ["Date", "Time (UTC)", "GHI"]):
        sheet.append(row)
    for time, value in TRUTH.ghi.items():
        sheet.append([time.date(), dt.time(time.hour), value])
    book.save(tmp_path / "a")
    TRUTH.data.tz_convert("Europe/Vienna").to_parquet(tmp_path / "b")
    with zipfile.ZipFile(tmp_path / "c", "w") as archive:
        archive.writestr("inner.txt", tidy(TRUTH.ghi))
    assert_same(solarlib.read(tmp_path / "a", label="start"), TRUTH)
    assert_same(solarlib.read(tmp_path / "b", **SITE, label="start"), TRUTH, COMPONENTS)
    assert_same(solarlib.read(tmp_path / "c", **KNOWN), TRUTH)


def test_several_files_make_one_record(tmp_path):
    (tmp_path / "late.csv").write_text(tidy(TRUTH.ghi[100:] * 3.6, heading="time,ghi kJ/m2"))
    solarlib.write(TRUTH.replace(TRUTH.data[:100]), tmp_path / "early.parquet")
    paths = [tmp_path / "late.csv", tmp_path / "early.parquet"]
    assert_same(solarlib.read(paths), TRUTH)
    solarlib.write(sky(Site(10, 10)), tmp_path / "far.csv")
    with pytest.raises(SolarlibError, match="different sites"):
        solarlib.read([paths[1], tmp_path / "far.csv"])


def test_stray_text_and_clashes_are_left_missing_with_a_warning(read):
    lines = tidy(TRUTH.ghi).split("\n")
    lines[12] = lines[12].split(",")[0] + ",FAULT"
    lines.append(lines[13].split(",")[0] + ",1.5")
    found = read("\n".join(lines), **KNOWN)
    assert np.flatnonzero(found.ghi.isna()).tolist() == [11, 12]
    assert "line 13: 'FAULT'" in found.provenance.warnings[0]
    assert "different values" in found.provenance.warnings[1]


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("I_glo_Avg", "ghi"), ("SlrW_Avg", "ghi"), ("Irradiancia", "ghi"), ("GlobalHoriz", "ghi"),
        ("GHI 1 min", "ghi"), ("Clearsky GHI", None), ("ghi_max", None), ("GHI_QC", None),
        ("Wind dir", None), ("Direct horizontal", "bhi"), ("Global tilted", None),
        ("Net radiation", None), ("diffuse_radiation", "dhi"), ("Difusa", "dhi"),
        ("Plane of Array Irradiance", None), ("Global Normal", None), ("Global (vent/cor)", "ghi"),
        ("Direction du vent", None), ("合計全天日射量(MJ/㎡)", "ghi"), ("일사(MJ/m2)", "ghi"),
        ("일사 QC플래그", None), ("散射辐射", "dhi"), ("Surface thermal radiation", None),
    ],
)  # fmt: skip
def test_headings(heading, meaning):
    assert (names.component(heading) or [None])[0] == meaning


ONE_DAY = tidy(sky(start="2021-04-03", days=1).ghi, "%d/%m/%Y %H:%M")
SUMMER = tidy(sky(start="2021-03-01", days=60).ghi.tz_convert("Europe/Vienna"))
REFUSALS = [
    (ONE_DAY, KNOWN, "day first or month first.*`date_format="),
    (ONE_DAY, KNOWN | {"date_format": "%Y-%m-%d"}, "does not fit `date_format`"),
    (tidy(TRUTH.ghi), {}, "`lat` and `lon`"),
    (tidy(TRUTH.ghi[8:12]), SITE, "`tz`.*`label`"),
    (SUMMER, SITE, "daylight saving"),
    (tidy(TRUTH.ghi), KNOWN | {"tz": "Mars"}, "unknown time zone"),
    (tidy(TRUTH.ghi), KNOWN | {"units": "lux"}, "unknown units"),
    (tidy(TRUTH.ghi), KNOWN | {"column": "ghi=G2"}, "no column is called 'G2'"),
    (tidy(TRUTH.ghi, heading="time,temperature"), KNOWN, 'column="ghi=NAME"'),
    (tidy(TRUTH.ghi, "%F %R,1", "time,GHI 1,GHI 2"), KNOWN, "could each be GHI"),
    (tidy(TRUTH.ghi) + "2021-04-31 00:00,5\n", KNOWN, "line 338: cannot read the time"),
    (tidy(TRUTH.ghi) + "2021-04-03 00:00,5,3\n", KNOWN, "line 338: .* 3 cells"),
    (tidy(pd.concat([TRUTH.ghi, TRUTH.ghi + 1])), KNOWN, "one station at a time"),
    (
        tidy(pd.concat([TRUTH.ghi, sky(start="2021-04-03", step="10min").ghi])),
        KNOWN,
        "step is 10 min, but 1 h",
    ),
    (
        'time,ghi\n2021-06-01 10:00,"1,234"\n2021-06-01 10:01,0\n',
        KNOWN,
        "decimal or a thousands separator",
    ),
    ("time,ghi\n1020-01-01 00:00,1\n2020-01-01 00:00,2\n", KNOWN, "1,000 years"),
    (
        "time,ghi\n1920-01-01 00:00,1\n1920-01-01 00:01,1\n2020-01-01 00:00,2\n",
        KNOWN,
        "limit is 30,000,000",
    ),
    ("time,ghi\n2000-01-01 00:00,1\n2000-01-01 00:01,1\n2020-01-01 00:00,2\n", KNOWN, "under 1 %"),
    ("time,ghi\n2020-01-01,1\n2020-02-01,1\n2020-03-01,2\n", KNOWN, "--monthly"),
    ("time,ghi\n", KNOWN, "no table"),
    ("", KNOWN, "empty"),
    (b"\x89PNG" + bytes(range(256)), KNOWN, "not text"),
    (b"PAR1 cut short", KNOWN, "damaged"),
    (gzip.compress(b"time,ghi\n" * 99)[:-9], KNOWN, "cannot be read"),
    (gzip.compress(bytes(2**20)) * 5000, KNOWN, "unpacks to more"),
]


@pytest.mark.parametrize(("content", "options", "message"), REFUSALS, ids=[r[2] for r in REFUSALS])
def test_what_cannot_be_read_names_the_cause(read, content, options, message):
    with pytest.raises(SolarlibError, match=message) as caught:
        read(content, **options)
    assert "\n" not in str(caught.value)


def test_date_format_decides_the_ambiguous_day(read):
    for form in ("%d/%m/%Y", "%d/%m/%Y %H:%M"):
        assert read(ONE_DAY, **KNOWN, date_format=form).index[0].month == 4


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.text('0123456789,;:-. \n"Tx/e', max_size=6)), max_size=4
    ),
    st.integers(0, 600),
)
def test_a_damaged_file_reads_or_is_refused_but_never_crashes(read, edits, length):
    text = tidy(TRUTH.ghi[:24])
    for at, junk in edits:
        text = text[:at] + junk + text[at + 2 :]
    try:
        found = read(text[:length], **KNOWN)
    except SolarlibError:
        return
    assert found.ghi.count() <= 24 + len(edits)
