import zoneinfo

import numpy as np
import pandas as pd
import pytest

from solarlib import Provenance, Record, Site, SolarlibError
from solarlib.core import local_time
from solarlib.io.zones import parse_zone

PLACES = {
    "Pacific/Tongatapu": (-21.1, -175.2), "Pacific/Apia": (-13.8, -171.8),
    "Pacific/Pago_Pago": (-14.3, -170.7), "Pacific/Niue": (-19.0, -169.9),
    "Pacific/Chatham": (-43.9, -176.6), "Pacific/Wallis": (-13.3, -176.2),
    "Pacific/Fakaofo": (-9.4, -171.2), "Pacific/Kanton": (-2.8, -171.7),
    "Pacific/Kiritimati": (1.9, -157.3), "Pacific/Honolulu": (21.3, -157.9),
    "Pacific/Midway": (28.2, -177.4), "Pacific/Rarotonga": (-21.2, -159.8),
    "Pacific/Tahiti": (-17.5, -149.6), "Pacific/Fiji": (-18.1, 178.4),
    "America/Adak": (52.8, 173.2), "America/Nome": (64.5, -165.4), "Asia/Anadyr": (64.4, -173.2),
    "America/Sao_Paulo": (-23.5, -46.6), "Asia/Shanghai": (39.5, 76.0),
}  # fmt: skip


@pytest.mark.parametrize("name", PLACES)
def test_the_nearest_zone_has_the_date_of_the_civil_one(name):
    site, civil = Site(*PLACES[name]), local_time.standard_offset(zoneinfo.ZoneInfo(name), 2023)
    assert abs(local_time.nearest_offset(site) - civil) <= 3
    assert local_time.from_solar_time(local_time.nearest_offset(site), site) <= 0.5
    assert local_time.is_local(civil, site)


@pytest.mark.parametrize(
    ("offset", "longitude", "local"),
    [(0, -25, True), (0, -26, False), (8, 72, True), (8, 71, False), (15, -135, False)],
)
def test_how_far_a_local_zone_may_be_from_the_sun(offset, longitude, local):
    assert local_time.is_local(offset, Site(40, longitude)) == local


@pytest.mark.parametrize(
    ("place", "zone", "month", "hours"),
    [
        ((-33.9, 151.2), "Australia/Sydney", 1, 10), ((-34.9, 138.6), "Australia/Adelaide", 1, 9.5),
        ((40.4, -3.7), "Europe/Madrid", 1, 1), ((40.4, -3.7), "Europe/Madrid", 7, 1),
        ((28.6, 77.2), "Asia/Kolkata", 7, 5.5), ((53.3, -6.3), "Europe/Dublin", 7, 0),
    ],
)  # fmt: skip
def test_summer_time_is_taken_off_a_zone_and_off_stamps(place, zone, month, hours):
    first = pd.Timestamp(2023, month, 10, tz=zone)
    site, seconds = Site(*place), int(first.timestamp()) + 3600 * np.arange(48)
    assert local_time.stated_offset(site, seconds, parse_zone(zone)) == hours
    offsets = np.full(48, first.utcoffset().total_seconds())
    assert local_time.stated_offset(site, seconds, None, offsets) == hours


@pytest.mark.parametrize("zone", ["UTC", "+09:00"])
def test_utc_and_a_far_zone_state_nothing(zone):
    assert local_time.stated_offset(Site(48, 2), np.arange(9), parse_zone(zone)) is None


def test_a_zone_that_cannot_be_is_refused():
    with pytest.raises(SolarlibError, match="east of UTC"):
        Provenance(utc_offset=14.5)


def test_a_tropical_offset_is_not_taken_for_daylight_saving_time():
    ghi = pd.Series(0.0, pd.date_range("2021-01-10", periods=48, freq="1h", tz="+13:00"))
    assert Record.from_pandas(ghi, Site(-21.1, -175.2)).provenance.utc_offset == 13
