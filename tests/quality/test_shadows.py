"""Obstacles planted in a sky of constant clearness, on both sides of each limit."""

import numpy as np
import pandas as pd
import pytest

from solarlib import Record, Site
from solarlib.quality.shadows import map_sky


def blank(step="5min", start="2021-01-01", stop="2022-01-01"):
    times = pd.date_range(start, stop, freq=step, tz="UTC", inclusive="left")
    return Record(pd.DataFrame({"ghi": 0.0}, times), Site(45, 0), step)


BLANK = blank()
SUN = BLANK.sun
MAST = (np.abs(SUN.azimuth - 225) < 5) & (SUN.elevation < 40)


def mapped(behind, passing=0.2, record=BLANK):
    ghi = 0.7 * record.sun.extra * np.where(behind, passing, 1)
    return map_sky(record.replace(record.data.assign(ghi=ghi)))


def test_a_mast_is_found_where_it_stands():
    sky = mapped(MAST)
    np.testing.assert_allclose(sky.shadows, [[220, 230, 40]])
    assert "from azimuth 220 to 230, up to elevation 40" in repr(sky)
    assert sky.shades(BLANK)[MAST & (SUN.elevation > 16)].mean() > 0.98
    assert not sky.shades(BLANK)[np.abs(SUN.azimuth - 225) > 7].any()


@pytest.mark.parametrize(("passing", "found"), [(0.61, 0), (0.59, 1)])
def test_a_shadow_passes_under_60_percent(passing, found):
    assert len(mapped(MAST, passing).shadows) == found


@pytest.mark.parametrize(("top", "found"), [(14, 0), (16, 1)])
def test_a_horizon_under_14_degrees_is_an_obstacle_and_no_shadow(top, found):
    sky = mapped((np.abs(SUN.azimuth - 250) < 10) & (SUN.elevation < top))
    assert (len(sky.shadows), len(sky.low_obstacles)) == (found, 1 - found)
    assert sky.shades(BLANK).any() == found


@pytest.mark.parametrize(("span", "found"), [(8, 0), (11, 1)])
def test_a_shadow_lasts_through_8_degrees_of_declination(span, found):
    # The cells at either end are partly open, and so do not count as dark.
    assert len(mapped(MAST & (np.abs(SUN.declination + 5) < span / 2)).shadows) == found


def test_weather_that_darkens_whole_tracks_is_no_shadow():
    assert mapped(np.abs(SUN.declination) < 7).shadows.empty


@pytest.mark.parametrize(("width", "found"), [(0.6, True), (0.9, False)])
def test_a_quarter_of_an_elevation_must_be_open(width, found):
    # Only one band of elevations is blocked, so that every track stays mostly open.
    band = (SUN.elevation >= 30) & (SUN.elevation < 32)
    open_sky = mapped(False).brightest.loc[31.0].dropna().index
    edge = open_sky[int(width * len(open_sky))]
    assert mapped(band & (SUN.azimuth < edge)).shadow.any() == found


def test_a_cell_shows_what_its_best_tenth_reaches():
    june = blank("1min", "2021-06-06", "2021-07-06")
    clearness = np.random.default_rng(0).uniform(0, 1, len(june))
    brightest = mapped(True, clearness / 0.7, june).brightest
    assert np.nanmedian(brightest) == pytest.approx(0.9, abs=0.01)


@pytest.mark.parametrize(("last", "empty"), [("2021-06-15", True), ("2021-06-16", False)])
def test_a_cell_needs_six_days(last, empty):
    sky = mapped(False, record=BLANK.between("2021-06-11", last))
    assert sky.brightest.isna().all(axis=None) == empty


@pytest.mark.parametrize(("step", "empty"), [("10min", False), ("12min", True)])
def test_the_map_needs_ten_minutes_or_less(step, empty):
    assert mapped(False, record=blank(step)).brightest.isna().all(axis=None) == empty
