"""Tables with no headings or repeated ones, other scripts, and rows that do not keep time."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from skies import assert_same, sky

from solarlib import Site, SolarlibError

SITE = {"lat": 48.2, "lon": 16.4}
KNOWN = {**SITE, "tz": "UTC", "label": "start"}
TENS = sky(start="2021-01-03", days=2, step="10min")
HOURS = sky(start="2021-01-03", days=5)


def rows(record, form, heading=None):
    lines = [
        form.format(t=t, g=g, minute=60 * t.hour + t.minute, hhmm=100 * t.hour + t.minute)
        for t, g in record.ghi.items()
    ]
    return "\n".join(lines if heading is None else [heading, *lines]) + "\n"


@pytest.mark.parametrize(
    ("record", "form"),
    [
        (TENS, "7;{t.year};{t.day_of_year};{minute};N/A;N/A;N/A;N/A;N/A;{g}"),
        (TENS, "101,{t.year},{t.day_of_year},{hhmm},3,{g}"),
        (TENS, "{t.year} {t.month} {t.day} {t.hour} {t.minute} 0 {g}"),
        (TENS, "{t:%Y %j %m %d %H %M} {g}"),
        (TENS, "12345 {t:%Y%m%d %H%M} 3 {g}"),
        (TENS, "{t:%Y-%m-%d},{t.hour},{t.minute},{g}"),
        (HOURS, "{t.year},{t.day_of_year},{t.hour},7,{g}"),
        (HOURS, "{t.year},{t.month},{t.day},{t.hour},{g}"),
    ],
)
def test_with_no_headings_the_time_is_found_and_ghi_is_given_by_position(read, record, form):
    text = rows(record, form)
    last = len(text.split("\n")[0].replace(";", " ").replace(",", " ").split())
    assert_same(read(text, **KNOWN, column={"ghi": last}), record)


@pytest.mark.parametrize(
    ("heading", "form", "column"),
    [
        ("Year,DOY,UTC,GHI", "{t.year},{t.day_of_year},{hhmm},{g}", None),
        ("year,day,min,GHI", "{t.year},{t.day_of_year},{minute},{g}", None),
        ("Year,Month,Date,Day,Time,GHI", "{t:%Y,%b,%d,%a,%H%M},{g}", None),
        ("YY MM DD hh mm GHI", "{t:%y %m %d %H %M} {g}", None),
        ("Date,Time,GHI", "{t:%m/%d/%Y,%I:%M} {t:%p},{g}", None),
        ("日時,日射量", "{t.year}年{t.month}月{t.day}日{t.hour}時{t.minute}分,{g}", None),
        ("a,b,c,d", "{minute},{t.day_of_year},{t.year},{g}", "year=c; doy=b; minute=a; ghi=d"),
        ("a,b,c,d", "{g},{hhmm},0,{t:%Y%m%d}", ["date=4", "hhmm=#2", "ghi=column 1"]),
        ("a,b,c,d", "{t:%F},00:00,{t:%R},{g}", {"date": "a", "time": "c", "ghi": "d"}),
    ],
)
def test_time_from_several_columns(read, heading, form, column):
    assert_same(read(rows(TENS, form, heading), **KNOWN, column=column), TENS)


def test_in_a_table_of_days_min_is_not_the_minute(read):
    text = "Year,Month,Day,Min,GHI\n" + "".join(f"2021,3,{d},{d % 7},100\n" for d in range(1, 20))
    found = read(text, **SITE)
    assert (found.step, found.values("Min")[1]) == (pd.Timedelta("1D"), 2)


@pytest.mark.parametrize("column", [None, "ghi=Solar Rad.", "ghi=4"])
@pytest.mark.parametrize("delimiter", ["\t", None])
def test_a_name_on_two_lines(read, column, delimiter):
    lines = [["", "", "Wind", "Solar", "Solar", "Hi Solar"]]
    lines += [["Date", "Time", "Dir", "Rad.", "Energy", "Rad."]]
    lines += [
        [
            f"{t:%d/%m/%y}",
            f"{t:%I:%M} {'ap'[t.hour // 12]}" if delimiter else f"{t:%R}",
            270,
            g,
            1,
            9,
        ]
        for t, g in TENS.ghi.items()
    ]
    text = "\n".join(
        delimiter.join(map(str, line)) if delimiter else "".join(f"{c:>10}" for c in line)
        for line in lines
    )
    found = read(text, **KNOWN, column=column)
    assert_same(found, TENS)
    assert not found.has("dni")


def test_a_repeated_name_is_answered_with_positions(read):
    text = rows(HOURS, "{t:%F %R},0,{g}", "time,G,G")
    for column in (None, "ghi=G"):
        with pytest.raises(SolarlibError, match=r"2 \('G'\), 3 \('G'\)"):
            read(text, **KNOWN, column=column)
    assert_same(read(text, **KNOWN, column="ghi=3"), HOURS)


@pytest.mark.parametrize(
    ("encoding", "heading"),
    [
        ("cp932", "日時,気温(℃),全天日射量(W/㎡)"),
        ("gbk", "时间,温度(℃),总辐射(W/m2)"),
        ("cp949", "일시,기온(°C),일사(W/m2)"),
        ("cp1251", "Дата,T,Суммарная радиация"),
    ],
)
def test_legacy_encodings_are_known_by_their_headings(read, encoding, heading):
    found = read(rows(HOURS, "{t:%F %R},5,{g}", heading).encode(encoding), **KNOWN)
    assert_same(found, HOURS)
    assert found.data.columns[1] in (heading.split(",")[1], "temp_air")


def test_an_encoding_can_be_given(read):
    data = rows(HOURS, "{t:%F %R},5,{g}", "time,湿度,ひかり(W/㎡)").encode("cp932")
    options = KNOWN | {"column": "ghi=ひかり"}
    assert_same(read(data, **options, encoding="Shift-JIS"), HOURS)
    for encoding, message in {
        None: "give `encoding`",
        "utf-8": "line 1",
        "rot13": "unknown",
    }.items():
        with pytest.raises(SolarlibError, match=message):
            read(data, **options, encoding=encoding)


def test_other_digits_in_a_workbook(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    cells = ["ghi", "\uff11\uff12\uff0e5", 7, "\u0663", 8]
    for hour, cell in enumerate(cells):
        book.active.append([f"2021-06-01 1{hour}:00" if hour else "time", cell])
    book.save(stream)
    found = read(stream.getvalue(), **KNOWN, encoding="gbk")
    np.testing.assert_array_equal(found.ghi, [12.5, 7, np.nan, 8])
    assert "is not a number" in found.provenance.warnings[0]


def test_cells_as_a_spreadsheet_formats_them(read):
    text = 'time,"GHI\n(kW/m2)",note,temp_air\n2021-06-01 10:00,0.5,"two\nlines",(3.5)\n'
    found = read(text + "2021-06-01 11:00,0.25,,4-\n2021-06-01 12:00,0.1,,1\n", **KNOWN)
    assert found.data.to_dict("list") == {"ghi": [500, 250, 100], "temp_air": [-3.5, -4, 1]}


def with_late_rows(record, late, extra=()):
    times = record.index + pd.to_timedelta([late.get(at, 0) for at in range(len(record))], "s")
    ghi = pd.concat(
        [record.ghi.set_axis(times), *(record.ghi[[t]].shift(freq="4min") for t in extra)]
    )
    return ghi.tz_localize(None).to_csv()


def test_rows_off_the_grid_are_placed_or_dropped_and_counted(read):
    found = read(with_late_rows(TENS, {70: 280, 75: -200}, TENS.index[[60]]), **KNOWN)
    assert_same(found, TENS)
    assert "2 moved to the nearest free interval, 1 dropped" in found.provenance.warnings[0]


def test_the_limits_for_rows_off_the_grid(read):
    assert not read(with_late_rows(HOURS, {9: 900}), **KNOWN).provenance.warnings
    assert_same(read(with_late_rows(HOURS, dict.fromkeys(range(6), 901)), **KNOWN), HOURS)
    with pytest.raises(SolarlibError, match="7 of 120 rows are off the 1 h grid"):
        read(with_late_rows(HOURS, dict.fromkeys(range(7), 901)), **KNOWN)
    assert_same(read(with_late_rows(TENS, dict.fromkeys(range(40), 200)), **KNOWN), TENS)


def test_the_hour_that_spring_skips_may_be_filled_in(read):
    truth = sky(start="2021-03-26", days=4, step="30min")
    local = truth.ghi.tz_convert("Europe/Vienna").tz_localize(None).asfreq("30min", fill_value=0)
    found = read(local.to_csv(), **KNOWN | {"tz": "Europe/Vienna"})
    assert_same(found, truth)
    assert found.provenance.warnings[0].startswith("dropped 2 rows, because 2021-03-28 02:00")


def test_a_day_whose_midnight_does_not_exist_is_kept(read):
    text = "date,ghi\n" + "".join(f"2018-11-0{day},{200 + day}\n" for day in range(1, 8))
    found = read(text, lat=-23.5, lon=-46.6, tz="America/Sao_Paulo")
    assert found.ghi.tolist() == list(range(201, 208))
    assert (found.index[0], found.site) == (
        pd.Timestamp("2018-11-01 03:00Z"),
        Site(-23.5, -46.6, 0, "station"),
    )


MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
REFUSALS = [
    ("year,month,ghi\n" + "".join(f"2020,{m},4.5\n" for m in range(1, 13)), "--monthly"),
    ("month,ghi\n" + "".join(f"{m},4.5\n" for m in MONTHS), "--monthly"),
    ("date,ghi,t\n" + "".join(f"2020-{m:02},4.5,3\n" for m in range(1, 13)), "--monthly"),
    (f"PARAMETER,YEAR,{','.join(MONTHS)}\nALLSKY_SFC_SW_DWN,2020{',4.5' * 12}\n", "--monthly"),
    ("time,ghi\n2020-01-01,1\n2020-01-08,1\n2020-01-15,2\n", "7 days apart, and .* one a day$"),
    (b"CDF\x01" + bytes(99), "netCDF.*xarray.open_dataset"),
    (b"\x89HDF\r\n" + bytes(99), "netCDF.*xarray.open_dataset"),
    ('{"hourly": {"time": []}}', "JSON.*CSV"),
    ("Latitude,Time Zone\n1,500\nYear,Month,Day,GHI\n2020,1,1,5\n2020,1,2,5\n", "damaged"),
    ("".join(f"2020,{day},5\n" for day in (20, 31, 33, 90, 70, 200)), "no column holds dates"),
    ("a,b,c\n1,5,3\n9,2,4\n7,7,7\n", 'column="year=NAME"'),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=range(len(REFUSALS)))
def test_a_refusal_points_to_a_way_through(read, content, message):
    with pytest.raises(SolarlibError, match=message):
        read(content, **KNOWN)
