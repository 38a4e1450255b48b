import json
import weakref

import numpy as np
import pandas as pd
import pytest
from skies import sky

import solarlib
from solarlib import Record, Site
from solarlib.validation import pv_power, pv_yield
from solarlib.validation.pairing import Scored
from solarlib.validation.scorecard import energy_errors


def with_ghi(record, ghi):
    return record.replace(pd.DataFrame({"ghi": ghi}, record.index))


def test_a_scaled_copy_has_the_ratios_of_its_scale(summer):
    card = solarlib.compare(summer, with_ghi(summer, 0.9 * summer.values()))
    ratios = card.statistics["ratio"]
    np.testing.assert_allclose(ratios.filter(regex="ramp|daily"), 0.9)
    np.testing.assert_allclose(ratios.filter(like="lag"), 1)
    assert card.distances[["daily_nmbe", "day_rank"]].tolist() == pytest.approx([-0.1, 1])
    assert (solarlib.compare(summer, summer).quantifiers["ovc"].round(9) == 1).all()


def test_other_years_steps_and_grids_are_made_comparable(summer):
    later = Record(summer.data.shift(freq="1461D"), summer.site, summer.step)
    card = solarlib.compare(summer, later)
    assert not card.paired
    assert card.statistics.loc["ramp_99", "ratio"] == pytest.approx(1, abs=0.01)

    assert not solarlib.compare(
        summer, Record(summer.data.shift(freq="38D"), summer.site, "1min")
    ).paired

    offset = Record(summer.data.resample("5min", offset="4min").mean(), summer.site, "5min")
    for other in (offset, summer.average("1h"), summer.average("1d")):
        for card in (solarlib.compare(summer, other), solarlib.compare(other, summer)):
            assert card.paired
            assert card.distances["clearness_ksi"] < 1e-3
            json.dumps(card.to_dict(), allow_nan=False)


def test_clipped_enhanced_and_ramps_by_hand():
    record = sky(Site(0, 0), days=1, step="1min")
    clearness = np.where(np.arange(1440) % 4 == 0, 0.86, 0.84)
    made = with_ghi(record, clearness * record.sun.extra)
    found = solarlib.compare(record, made).statistics["synthetic"]
    high = record.sun.elevation > 5
    ghi, limit = made.values()[high], np.percentile(record.values()[high], 90)
    assert found["enhanced"] == pytest.approx(0.25, abs=0.01)
    assert found["clipped"] == pytest.approx(np.maximum(ghi - limit, 0).mean())
    assert found["ramp_90"] == pytest.approx(np.percentile(np.abs(np.diff(ghi)), 90))


def test_a_weaker_beam_under_the_same_ghi_is_seen_only_in_the_scores_of_dni():
    record = sky(days=4, step="5min")
    weaker = record.replace(record.data[["ghi"]].assign(dni=0.8 * record.data["dni"]))
    card = solarlib.compare(record, weaker)
    np.testing.assert_allclose(card.statistics["ratio"].dropna(), 1)
    ratio = card.beam["ratio"]
    assert ratio[["daily_dni_kwh_m2", "dni_ramp_99"]].tolist() == pytest.approx([0.8, 0.8])
    assert ratio["yield_tracker"] < ratio["yield_fixed"] < 0.99
    assert card.distances["dni_ks"] > 0.2

    measured, high = card.beam["measured"], record.sun.elevation > 5
    assert measured["daily_dni_kwh_m2"] == pytest.approx(record.values("dni")[high].sum() / 48_000)
    assert measured["sunshine"] == pytest.approx(np.mean(record.values("dni")[high] > 120))
    whole_day = pv_yield(record).loc["fixed", "energy"] / 4
    assert measured["yield_fixed"] == pytest.approx(whole_day, rel=0.02)


def test_the_scorecard_clips_at_a_dc_ac_ratio_of_1_4():
    record = sky(Site(0, 0), days=2, step="5min", clouds=False)
    found = solarlib.compare(record, record).beam["measured"]
    for mount, power in pv_power(record).items():
        clipped_a_day = (power - 1 / 1.4).clip(lower=0).sum() / 12 / 2
        assert found[f"clipping_{mount}"] == pytest.approx(clipped_a_day, rel=1e-3)
        assert clipped_a_day > 0.1


def test_a_gap_in_one_sides_dni_is_left_out_of_both():
    record = sky(days=4, step="5min")
    gappy = record.replace(record.data.assign(dni=record.data["dni"].mask(record.index.day == 21)))
    np.testing.assert_allclose(solarlib.compare(record, gappy).beam["ratio"].dropna(), 1)
    daily = solarlib.compare(record, record.average("3h")).beam
    assert daily["ratio"].to_dict() == pytest.approx({"daily_dni_kwh_m2": 1})


def test_the_command_scores_dni_in_each_form_only_if_both_sides_have_it(command, tmp_path):
    record = sky(Site(48, 16, name="<b>"), days=3, step="10min")
    solarlib.write(record, tmp_path / "all.csv")
    solarlib.write(record.replace(record.data[["ghi"]]), tmp_path / "ghi.csv")
    page = tmp_path / "report.html"
    status, text, _ = command("compare", tmp_path / "all.csv", tmp_path / "all.csv", "-o", page)
    assert status == 0
    assert "yield_tracker" in text
    assert "yield_tracker" in page.read_text("utf-8")
    both = json.loads(command("compare", tmp_path / "all.csv", tmp_path / "all.csv", "--json")[1])
    assert both["beam"]["daily_dni_kwh_m2"]["ratio"] == 1
    one = json.loads(command("compare", tmp_path / "all.csv", tmp_path / "ghi.csv", "--json")[1])
    assert one["beam"] == {}
    assert "Only the measured series has DNI, so it is not scored." in one["notes"]
    assert "<b>" not in solarlib.compare(record, record)._repr_html_()


def test_grids_that_cut_across_each_other_are_not_paired(summer):
    means = summer.average("5min")
    for minutes, paired in ((2, False), (5, True), (-5, True)):
        moved = Record(means.data.shift(freq=f"{minutes}min"), means.site, means.step)
        assert solarlib.compare(means, moved).paired == paired


def test_a_score_does_not_depend_on_what_was_scored_before(summer):
    dimmed = with_ghi(summer, 0.9 * summer.values())
    with_gap = with_ghi(summer, np.where(summer.sun.day % 3 == 0, np.nan, summer.values()))
    for synthetic in (dimmed, with_gap, dimmed.average("10min"), summer, dimmed):
        never_scored = summer.replace(summer.data)
        expected = solarlib.compare(never_scored, synthetic).to_dict()
        assert solarlib.compare(summer, synthetic).to_dict() == expected


def test_scoring_does_not_keep_a_record_alive(summer):
    measured = solarlib.clean(with_ghi(summer, summer.values()))
    solarlib.compare(measured, summer)
    alive = weakref.ref(measured)
    del measured
    assert alive() is None


def test_editing_a_table_does_not_change_the_scorecard():
    record = sky(days=2)
    card = solarlib.compare(record, record)
    table = card.statistics
    table.loc["daily_kwh_m2", "ratio"] = 7
    assert card.to_dict()["statistics"]["daily_kwh_m2"]["ratio"] == 1


def test_sensor_noise_does_not_decide_a_distance():
    blank = sky(Site(0, 0), days=1, step="1min")
    # Ramps of 1 W/m2 are small, but they keep the sensor from looking stuck.
    flicker = np.arange(1440) % 2
    steady, noisy = (
        blank.replace(pd.DataFrame({"ghi": 50 + ramp * flicker, "dni": dni * flicker}, blank.index))
        for ramp, dni in ((1.0, 1.0), (1.4, 15.0))
    )
    assert solarlib.compare(steady, noisy).distances[["ramp_ks", "dni_ks"]].tolist() == [0, 0]


def test_the_seam_is_the_ramp_at_a_boundary_divided_by_the_others():
    blank = sky(Site(0, 0), days=1, step="1min")
    stairs = with_ghi(blank, np.where(blank.index.minute == 0, 5.0, 1.0).cumsum())
    assert Scored(stairs, blank.sun.above(5)).seam(blank.index[0], 60) == 5


def test_the_errors_of_daily_and_monthly_energy_by_hand():
    dates = pd.to_datetime(["2021-01-01", "2021-01-02", "2021-02-01", "2021-02-02"])
    found = energy_errors(pd.Series(2.0, dates), pd.Series([3.0, 1, 2, 4], dates))
    daily, monthly = np.sqrt((1 + 1 + 0 + 4) / 4) / 2, np.sqrt((0 + 1) / 2) / 2
    assert found == pytest.approx(
        {"daily_nrmse": daily, "daily_nmbe": 0.25, "monthly_nrmse": monthly, "monthly_nmbe": 0.25}
    )
