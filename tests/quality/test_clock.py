import numpy as np
import pandas as pd
import pytest
from skies import VIENNA, sky

import solarlib
from solarlib import Record, Site, check_clock
from solarlib.quality.clock import ClockCheck, clock_warnings


def late(record, minutes):
    return record.replace(record.data.shift(freq=f"{minutes}min"))


def evening_cut(record, elevation=12):
    is_cut = (record.sun.solar_time > 12) & (record.sun.elevation < elevation)
    return record.replace(record.data.mask(pd.Series(is_cut, record.index), 0, axis=0))


@pytest.mark.parametrize("step", ["1min", "10min", "1h"])
def test_the_offset_is_recovered_in_any_unit(step):
    record = sky(Site(-30, 140), days=15, step=step)
    for minutes in (0, 41, -60, 330, -700):
        check = check_clock(late(record.replace(record.data / 1000), minutes))
        assert check.offset == pytest.approx(minutes, abs=3)
        assert bool(clock_warnings(check, 140)) == (minutes != 0)


@pytest.mark.parametrize("minutes", [0, 4, -10])
def test_clear_days_give_the_offset_to_a_minute(minutes):
    check = check_clock(late(sky(days=8, clouds=False), minutes))
    assert (check.offset, check.high_sun) == pytest.approx((minutes, minutes), abs=1)


def test_the_high_sun_overrules_an_evening_that_is_cut_off():
    check = check_clock(evening_cut(sky(days=8, step="5min", clouds=False)).average("30min"))
    assert check.outline < -12
    assert abs(check.offset) < 1.5
    assert check.uncertainty < 4


def test_with_no_clear_day_a_cut_evening_widens_the_uncertainty():
    record = sky(days=12, step="5min")
    whole, cut = (check_clock(r.average("30min")) for r in (record, evening_cut(record)))
    assert np.isnan(cut.high_sun)
    assert whole.uncertainty < 4
    assert 10 < -cut.offset < 2 * cut.uncertainty


def test_a_tilted_sensor_makes_the_evidence_mixed():
    record = sky(days=8, step="10min", clouds=False)
    towards_west = np.sin(np.radians(4)) * np.sin(np.radians(record.sun.azimuth - 180))
    gain = record.values("dni") * towards_west * np.cos(np.radians(record.sun.elevation))
    check = check_clock(
        record.replace(record.data.assign(ghi=record.ghi + gain * (record.ghi > 50)))
    )
    assert check.high_sun > 12
    assert check.uncertainty > 4


@pytest.mark.parametrize("name", ["graz", "condat", "miami", "greensboro", "sand_point"])
def test_bundled_clocks_agree_with_the_sun(name):
    check = check_clock(solarlib.read(name))
    assert abs(check.outline) < 5
    assert abs(check.offset) < 2 * check.uncertainty < 10
    assert not clock_warnings(check, 0)


def test_summer_time_and_flipped_coordinates_are_named(graz):
    hourly = graz.average("1h")
    wall = hourly.data.tz_convert("Europe/Vienna").tz_localize(None)
    as_winter = Record.from_pandas(wall[~wall.index.duplicated()].tz_localize("+01:00"), graz.site)
    jumps = check_clock(as_winter).jumps
    changes = pd.to_datetime(["2017-03-26", "2017-10-29"])
    assert (abs(pd.DatetimeIndex(jumps) - changes) <= pd.Timedelta(days=4)).all()
    for site, hint in ((Site(47, -15.44), "`lon=15.44`"), (Site(-47, 15.44), "hemisphere")):
        check = check_clock(Record(hourly.data, site, "1h"))
        assert hint in " ".join(clock_warnings(check, site.longitude))


def test_an_equinox_does_not_tell_the_hemisphere():
    for start, is_told in (("2021-03-20", False), ("2021-04-20", True)):
        southern = Record(sky(start=start, days=6).data, Site(-48.2, 16.4), "1h")
        assert check_clock(southern).wrong_hemisphere == is_told
        assert not check_clock(sky(start=start, days=6)).wrong_hemisphere


@pytest.mark.parametrize(
    ("offset", "uncertainty", "warns"),
    [(14.9, 2, False), (15.1, 2, True), (-15.1, 2, True), (29, 10, False), (31, 10, True)],
)
def test_the_limits_of_a_warning(offset, uncertainty, warns):
    check = ClockCheck(offset, uncertainty, pd.Series(), (), False)
    assert bool(clock_warnings(check, 100)) == warns


@pytest.mark.parametrize(
    ("site", "start", "step", "is_checked"),
    [
        (VIENNA, "2021-06-01", "3h", True),
        (VIENNA, "2021-06-01", "4h", False),
        (Site(80, 0), "2021-12-01", "1h", False),
        (Site(84, 0), "2021-06-01", "1h", True),
        (Site(84.5, 0), "2021-06-01", "1h", False),
        (Site(-90, 0), "2021-12-01", "1h", False),
    ],
)
def test_a_check_needs_a_sun_that_rises_and_sinks(site, start, step, is_checked):
    assert (check_clock(sky(site, start, days=4, step=step)) is not None) == is_checked
