"""The survey's statistics, on records whose answers are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from solarlib import DailyParabolas, Site, UnsuitableRecordError
from solarlib.models.years import blank_days
from solarlib.papers import chetumal
from solarlib.papers.chetumal import survey, tables


def record_of(clearness, step=3600, latitude=-20):
    """A record from 2021 with this clearness index: one row for each day."""
    blank = blank_days(Site(latitude, 0), pd.Timestamp("2021-01-01"), len(clearness), step)
    extra = blank.sun.extra.reshape(len(clearness), -1)
    noise = np.random.default_rng(0).normal(1, 0.002, extra.shape)
    return blank.replace(blank.data.assign(ghi=(clearness * extra * noise).ravel()))


def test_overcast_days_lower_the_mean_residual_and_not_the_mode():
    # One day in four is half as bright. The trimmed average drops those days, and a parabola
    # averages 2/3 of its peak.
    clearness = np.where(np.arange(80) % 4, 0.7, 0.35)[:, None]
    row = survey.measure(record_of(clearness), 1)
    assert row["parabola_mode"] == pytest.approx(0, abs=0.02)
    assert row["parabola_mean"] == pytest.approx(-0.25 * 0.5 * 2 / 3, abs=0.005)
    assert row["parabola_mean_low"] < row["parabola_mean"] < row["parabola_mean_high"]
    assert 0.75 < row["parabola_near"] < 0.8
    assert not {"parabola_gain_C", "parabola_mode_10min", "parabola_energy_direct"} & set(row)


@pytest.mark.parametrize(("wettest_day", "needs_sines"), [(172, False), (263, True)])
def test_sines_help_only_if_the_wet_season_is_off_the_solstice(wettest_day, needs_sines):
    day = np.arange(1, 731)[:, None]
    weather = np.random.default_rng(1).normal(0, 0.06, day.shape)
    wet = 0.1 * np.cos(2 * np.pi * (day - wettest_day) / 365)
    record = record_of(0.55 - wet + weather)
    row = survey.measure(record, 1)
    assert row["parabola_gain_C"] > 50 if needs_sines else row["parabola_gain_C"] < 5
    assert row["parabola_gain_A"] > 80  # the equation of time
    # In the south, the days are shortest in June.
    assert row["parabola_B1"] == pytest.approx(-0.1, abs=0.02)
    # The RMS of the annual sine in the daily maxima, relative to their mean. The trimmed average
    # raises the clearness index from 0.55 to about 0.58.
    peak = record.values().reshape(730, -1).max(axis=1, keepdims=True)
    sine = np.sqrt(2) * abs(np.mean(peak * np.sin(2 * np.pi * (day - 172) / 365)))
    expected = 100 * sine / (peak.mean() * 0.58 / 0.55)
    assert row["parabola_missed_C"] == pytest.approx(expected, abs=1)


def test_sines_gain_nothing_from_a_year_that_the_others_do_not_share():
    day = np.arange(1, 731)[:, None]
    wet = 0.1 * np.sin(2 * np.pi * (day - 172) / 365) * np.where(day <= 365, 1, -1)
    assert survey.measure(record_of(0.55 + wet), 1)["parabola_gain_C"] < -50


def test_a_gumbel_curve_keeps_the_mean_of_a_gumbel_sample_and_not_of_one_with_a_wet_spell():
    sample = stats.gumbel_l.ppf((np.arange(365) + 0.5) / 365, scale=26)
    assert survey.gumbel_offset(sample - sample.mean()) == pytest.approx(0, abs=0.03)
    # These 20 days lower the mean by 20 * 150 / 365, or 0.32 of the scale. The curve follows less
    # than half of that shift.
    sample[9::18] -= 150
    assert 0.16 < survey.gumbel_offset(sample - sample.mean()) < 0.32


def test_graz_has_every_headline_that_one_year_can_give(graz):
    row = survey.measure(graz, 1)
    for headline in (survey.SHAPE, survey.WALK, survey.EXPOSURE):
        assert all(row[f"{name}_low"] < row[f"{name}_high"] for name in headline.series)
    assert not set(survey.TRENDS.series) & set(row)
    # The literal walk is centred on the envelope, which is sunnier than the mean day.
    assert abs(row["parabola_energy_direct"]) < 2 < 15 < row["parabola_energy_increments"]
    assert row["parabola_ramps_levels"] < row["parabola_ramps_increments"] < 1.2


def test_daily_data_are_refused(miami):
    with pytest.raises(UnsuitableRecordError):
        survey.measure(miami.average("1d"), 1)


def test_a_smooth_day_has_no_broken_cloud():
    clearness = np.full((8, 144), 0.7)
    clearness[::4, ::2] = 0.6
    assert tables.smooth_share(record_of(clearness, 600)) == 0.75


def test_the_character_of_a_record():
    daily = np.tile([0.4, 0.6], 183)[:365, None]
    dim, bright = (record_of(factor * daily, latitude=0) for factor in (1, 1.2))
    table = chetumal.character({"dim": dim, "bright": bright})
    assert table["bias_percent"].tolist() == pytest.approx([0, 20])
    # On the equator, about 10 kWh/m2 a day reach the top of the atmosphere.
    assert table.loc["dim", "daily_sd_kwh_m2"] == pytest.approx(1, abs=0.03)
    assert table.loc["dim", "day_to_day"] < -0.95


def test_table_3_has_the_papers_bins_for_a_year(miami):
    days = DailyParabolas.fit(miami)
    trends = days.trends()
    table, scatter = chetumal.table3(days, trends), chetumal.scatter_of(days, trends)
    assert table["bins"].tolist() == [15] * 3
    np.testing.assert_allclose(table["bin_width"], np.ptp(scatter, axis=0) / 14.293, rtol=1e-3)
    np.testing.assert_allclose(scatter.mean(), 0, atol=1e-9)
