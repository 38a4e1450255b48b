import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skies import VIENNA, sky

import solarlib
from solarlib import Provenance, Site, SolarlibError, check_quality, clean
from solarlib.quality.shadows import map_sky

NOON = slice("2021-03-22 09:00", "2021-03-22 12:59")


def spoilt(column, when, value, step="1min"):
    record = sky(days=5, step=step)
    table = record.data
    table.loc[when, column] = value
    return record.replace(table)


@pytest.mark.parametrize("step", ["1min", "10min", "1h", "24h"])
@pytest.mark.parametrize(
    ("site", "start"),
    [(VIENNA, "2021-03-20"), (Site(-89.9, 0), "2021-12-15"), (Site(75, 0), "2021-12-01")],
)
def test_a_sound_record_raises_no_flag(site, start, step):
    assert check_quality(sky(site, start, days=6, step=step)).summary.empty


@pytest.mark.parametrize(
    ("column", "when", "value", "test", "count"),
    [
        ("ghi", NOON, 400.0, "stuck", 240),
        ("ghi", NOON, 0.0, "dead", 240),
        ("ghi", "2021-03-22 11:00", 2000.0, "physical", 1),
        ("ghi", "2021-03-22 11:00", -20.0, "physical", 1),
        ("ghi", "2021-03-22 23:00", 60.0, "night_light", 1),
        ("dni", NOON, 0.0, "closure", 240),
    ],
)
def test_each_fault_is_flagged_and_dropped(column, when, value, test, count):
    record = spoilt(column, when, value)
    assert check_quality(record).summary.loc[(column, test), "values"] == count
    cleaned = clean(record)
    assert (cleaned.values(column) != record.values(column)).sum() == count
    assert cleaned.ghi.isna().sum() == (count if column == "ghi" and test != "night_light" else 0)


def test_cloud_enhancement_survives_at_one_minute_but_not_for_an_hour():
    assert clean(spoilt("ghi", "2021-03-22 11:00", 1150.0)).ghi.max() == 1150
    assert clean(spoilt("ghi", "2021-03-22 11:00", 1150.0, "1h")).ghi.max() < 1000


def test_night_offset_is_reported_and_zeroed_without_a_loss():
    record = sky(days=3, step="1min")
    report = check_quality(record.replace(record.data[["ghi"]] - 7))
    assert report.night_offset == -7
    assert report.cleaned.ghi.min() == 0
    assert report.cleaned.ghi.notna().all()


def test_blank_nights_become_zero_but_a_missing_day_stays_missing():
    record = sky(days=3)
    table = record.data.mask(record.data == 0)
    table.loc["2021-03-21"] = np.nan
    report = check_quality(record.replace(table))
    assert report.cleaned.ghi["2021-03-20 00:00"] == 0
    assert report.cleaned.ghi["2021-03-21 00:00":"2021-03-21 22:00"].isna().all()
    assert report.complete_days.tolist() == [True, False, True]


def test_condats_faults_are_found_and_graz_has_no_shadow(graz):
    report = check_quality(solarlib.read("condat"))
    assert report.spells("stuck")["first"].tolist() == [pd.Timestamp("2020-10-05")]
    autumn = report.cleaned.between("2020-10-06", "2020-11-26")
    assert autumn.ghi[autumn.sun.sunlit > 0].isna().all()
    assert map_sky(report.cleaned).shadows["azimuth_to"].between(110, 140).any()
    assert map_sky(graz).shadows.empty


def assert_unchanged(again, cleaned):
    pd.testing.assert_frame_equal(again.data, cleaned.data)
    assert again.provenance == cleaned.provenance


def edited(record, when, value):
    table = record.data
    table.loc[when, "ghi"] = value
    return record.replace(table)


def test_the_account_counts_the_daylight_values_that_went():
    record = spoilt("ghi", NOON, 400.0)
    lit = int((record.sun.sunlit > 0).sum())
    assert clean(record).provenance.cleaning == (
        f"Cleaning dropped these daylight values: 240 of {lit:,} GHI ({240 / lit:.1%}), "
        f"0 of {lit:,} DNI (0.0%), 0 of {lit:,} DHI (0.0%)."
    )


def test_cleaning_twice_changes_nothing_and_keeps_the_account(tmp_path):
    cleaned = clean(spoilt("ghi", NOON, 400.0))
    assert clean(cleaned) is cleaned
    assert_unchanged(check_quality(cleaned).cleaned, cleaned)
    solarlib.write(cleaned, tmp_path / "cleaned.csv")
    reread = solarlib.read(tmp_path / "cleaned.csv")
    assert reread.provenance.cleaning == cleaned.provenance.cleaning
    assert_unchanged(clean(reread), reread)


@pytest.mark.parametrize("when", ["2021-03-21 11:00", "2021-03-21 23:00"], ids=["day", "night"])
def test_an_edit_of_a_cleaned_record_is_tested_and_accounted_for(when):
    cleaned = clean(spoilt("ghi", NOON, 400.0))
    again = clean(edited(cleaned, when, 5000))
    assert again.ghi.max() == cleaned.ghi.max()
    assert again.provenance.cleaning == (
        f"{cleaned.provenance.cleaning} A later cleaning dropped 1 of 6,960 GHI, by day or night."
    )
    assert_unchanged(clean(again.replace(again.data)), again)


def test_an_edit_of_a_cleaned_file_is_tested(tmp_path):
    path = tmp_path / "cleaned.csv"
    solarlib.write(clean(sky(days=5)), path)
    path.write_text(re.sub(r"(2021-03-22T11:00:00\+00:00),[\d.]+", r"\1,5000", path.read_text()))
    assert solarlib.read(path).ghi.max() == 5000
    again = clean(solarlib.read(path))
    assert again.ghi.max() < 1000
    assert "dropped 1 of 120 GHI" in again.provenance.cleaning


def test_a_provenance_alone_vouches_for_nothing():
    forged = spoilt("ghi", "2021-03-22 11:00", 5000).replace(provenance=Provenance(cleaning="Ok."))
    assert clean(forged).ghi.max() < 1000


def test_a_cut_or_averaged_record_keeps_its_account_and_is_tested_at_its_own_step():
    cleaned = clean(spoilt("ghi", NOON, 400.0))
    for made in (cleaned.between("2021-03-22", "2021-03-23"), cleaned.average("10min")):
        assert_unchanged(clean(made), made)
    # Cloud enhancement is believed for minutes, and not for a whole hour.
    hour = slice("2021-03-21 11:00", "2021-03-21 11:59")
    bright = clean(edited(cleaned, hour, 1150 + np.arange(60) / 10)).average("1h")
    assert bright.ghi.max() > 1150
    assert clean(bright).ghi.max() < 1000


def test_a_spike_does_not_hide_a_stuck_spell():
    record = spoilt("ghi", slice("2021-03-22 08:00", "2021-03-22 09:59"), 400.0)
    summary = check_quality(edited(record, "2021-03-22 09:00", 3000)).summary["values"]
    assert summary["ghi"].to_dict() == {"stuck": 119, "physical": 1}


TEN_MINUTES = sky(days=3, step="10min")
faults = st.tuples(
    st.integers(0, 2),
    st.integers(0, len(TEN_MINUTES)),
    st.sampled_from([1, 2, 5, 8, 40]),
    st.sampled_from([np.nan, -40, -3, 0, 2, 40, 400, 5000]),
)


@given(st.lists(faults, min_size=10, max_size=60))
def test_whatever_the_faults_a_cleaned_record_passes_every_test(faults):
    table = TEN_MINUTES.data
    for column, start, length, value in faults:
        table.iloc[start : start + length, column] = value
    cleaned = clean(TEN_MINUTES.replace(table))
    assert_unchanged(clean(cleaned.replace(cleaned.data)), cleaned)


def test_a_report_prints_its_summary_and_names_what_it_lacks():
    report = check_quality(spoilt("ghi", NOON, 400.0))
    assert re.search(r"ghi +stuck +240 ", repr(report))
    assert "<td>240</td>" in report._repr_html_()
    assert repr(check_quality(TEN_MINUTES)).startswith("No value failed a quality test in")
    with pytest.raises(SolarlibError, match="choose from stuck, dead"):
        report.spells("closure")
    with pytest.raises(SolarlibError, match="choose from ghi, dni, dhi"):
        report.dropped("temp_air")
    with pytest.raises(SolarlibError, match="needs a Record"):
        check_quality(TEN_MINUTES.ghi)
