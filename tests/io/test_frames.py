"""A pandas Series or table gets what a file gets."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from skies import VIENNA, assert_same, sky

import solarlib
from solarlib import Record, SolarlibError
from solarlib.io.frames import read_pandas

TRUTH = sky(days=5)


@pytest.mark.parametrize("factor", [1, 0.001])
def test_a_table_and_its_file_give_the_same_record_notes_and_warnings(read, factor):
    table = (TRUTH.data * factor).assign(pressure=990.0, remark="none")
    table.iloc[[10, 11], 0] = -99_999, 9999
    from_file = read(table.to_csv(), lat=48.2, lon=16.4, label="start")
    found = Record.from_pandas(table, VIENNA)
    pd.testing.assert_frame_equal(found.data, from_file.data)
    assert (found.ghi.isna().sum(), found.values("pressure")[0]) == (2, 99_000)
    assert set(found.provenance.notes[1:]) < set(from_file.provenance.notes)
    for record in (found, from_file):
        assert ["kW/m2" in text for text in record.provenance.warnings] == (
            [] if factor == 1 else [True]
        )


def test_a_typical_year_from_pvlib_goes_straight_in():
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    found, truth = (
        Record.from_pandas(*pvlib.iotools.read_tmy3(path), label="end"),
        solarlib.read(path),
    )
    assert_same(found, truth, ("ghi", "dni", "temp_air", "pressure"))
    assert (found.site.altitude, found.provenance.utc_offset) == (273, -5)


def test_sorted_months_of_different_years_keep_their_years():
    times = pd.DatetimeIndex([f"{2000 + m}-{m}-1" for m in range(1, 13)], tz="UTC")
    record = Record.from_pandas(pd.Series(100.0, times), VIENNA, step="1d")
    assert record.index[-1].year == 2012


@pytest.mark.parametrize("data", [np.ones(24), [1.0, 2.0], None])
def test_what_has_no_times_gets_a_message(data):
    with pytest.raises(SolarlibError, match=r"pandas\.Series\(values, times\)"):
        Record.from_pandas(data, VIENNA)


def test_a_late_index_is_warned_of_in_pandas_words():
    (warning,) = read_pandas(TRUTH.ghi.shift(freq="2h"), VIENNA, label="start").provenance.warnings
    assert "index's time zone" in warning
    assert "--tz" not in warning


def pvgis_year(offset=None, database="PVGIS-SARAH3", centre=0.0):
    """pvlib's reading of a typical year whose values apply `centre` hours after their times."""
    times = pd.date_range("2021-06-01", periods=24 * 10, freq="1h", tz="UTC")
    zenith = pvlib.solarposition.ephemeris(times + pd.Timedelta(hours=centre), 45, 8)["zenith"]
    ghi = pvlib.clearsky.haurwitz(zenith)["ghi"]
    rows = [{"time(UTC)": f"{t:%Y%m%d:%H%M}", "G(h)": g} for t, g in zip(times, ghi, strict=True)]
    place = {"latitude": 45.0, "longitude": 8.0, "elevation": 250.0}
    place |= {} if offset is None else {"irradiance_time_offset": offset}
    reply = {
        "inputs": {"location": place, "meteo_data": {"radiation_db": database}},
        "outputs": {"months_selected": [{"month": 6, "year": 2021}], "tmy_hourly": rows},
        "meta": {"inputs": {"location": {"description": "Selected location"}}},
    }
    return pvlib.iotools.read_pvgis_tmy(io.StringIO(json.dumps(reply)), "json")


@pytest.mark.parametrize(
    ("offset", "database", "centre"),
    [(0.1761, "PVGIS-SARAH3", 0.1761), (None, "PVGIS-ERA5", 0.5), (None, "PVGIS-SARAH", 0)],
)
def test_a_pvgis_year_agrees_with_the_sun(offset, database, centre):
    record = Record.from_pandas(*pvgis_year(offset, database, centre))
    assert abs(solarlib.check_clock(record).offset) < 2
    assert (record.site.altitude, record.provenance.kind) == (250, "modelled")


def test_the_pvgis_offset_is_found_in_each_form_of_metadata_and_applied_once():
    data, meta = pvgis_year(0.25)
    from_csv = {"inputs": {"latitude": 45, "longitude": 8, "irradiance time offset": 0.25}}
    start = pd.Timestamp("2021-05-31 23:45Z")
    for location in (meta, meta["inputs"], meta["inputs"]["location"], from_csv):
        assert Record.from_pandas(data, location, label="middle").index[0] == start
    assert Record.from_pandas(data.shift(freq="-15min"), meta).index[0] == start
    assert Record.from_pandas(data.resample("1D").mean(), meta).index[0] == data.index[0]
