"""A site's local standard time, which is the time that weather files for simulators use.

Offsets are in hours east of UTC.
"""

import datetime as dt

import numpy as np
import pandas as pd

from solarlib.arrays import Ints
from solarlib.core.provenance import EASTMOST_ZONE, WESTMOST_ZONE
from solarlib.core.site import Site
from solarlib.core.sun import HOUR

LOCAL_WITHIN = 3.25
"""The most, in hours, that a civil time zone differs from solar time. Western China has 3.1."""

UTC_LOCAL_WITHIN = 1.7
"""The same limit for places whose civil time is UTC. Western Iceland has 1.6."""

TROPIC = 23.5
"""The latitude of the tropics, in degrees."""

# The southern, northern and eastern limits, in degrees, of lands east of 180 that use Asia's date.
WEST_OF_THE_DATE_LINE = {
    "Chatham, Kermadec, Tonga, eastern Fiji": (-50.0, -15.0, -172.5),
    "Samoa, Wallis and Futuna": (-15.0, -10.0, -171.25),
    "Tokelau, the Phoenix Islands": (-10.0, -1.0, -170.5),
    "Chukotka": (64.0, 72.0, -169.0),
}
# The southern, northern, western and eastern limits of Kiribati's Line Islands, which also do.
LINE_ISLANDS = ((1.0, 5.0, -161.0, -157.0), (-12.0, -3.0, -156.5, -150.0))
# The southern, northern and western limits of the Aleutians west of 180, which use America's date.
WESTERN_ALEUTIANS = (51.0, 53.5, 172.0)


def nearest_offset(site: Site) -> int:
    """Find the whole-hour offset nearest to solar time, on the site's side of the date line.

    Examples
    --------
    >>> nearest_offset(Site(-23.5, -46.6)), nearest_offset(Site(-21.1, -175.2))
    (-3, 12)
    """
    lat, lon = site.latitude, site.longitude
    boxes = [(south, north, -180.0, east) for south, north, east in WEST_OF_THE_DATE_LINE.values()]
    if any(s <= lat < n and w <= lon <= e for s, n, w, e in (*boxes, *LINE_ISLANDS)):
        return site.zone_hours + 24
    south, north, west = WESTERN_ALEUTIANS
    if south <= lat < north and lon >= west:
        return WESTMOST_ZONE
    return site.zone_hours


def from_solar_time(offset: float, site: Site) -> float:
    """Find by how many hours a time zone differs from mean solar time, ignoring the date."""
    return abs((offset - site.longitude / 15 + 12) % 24 - 12)


def is_local(offset: float, site: Site) -> bool:
    """Test whether an offset could be that of the site's civil time zone."""
    limit = UTC_LOCAL_WITHIN if offset == 0 else LOCAL_WITHIN
    return WESTMOST_ZONE <= offset <= EASTMOST_ZONE and from_solar_time(offset, site) <= limit


def standard_offset(zone: dt.tzinfo, year: int) -> float:
    """Find a zone's offset without daylight saving time: the smaller of January's and July's."""
    offsets = (
        dt.datetime(year, month, 15, tzinfo=dt.UTC).astimezone(zone).utcoffset() for month in (1, 7)
    )
    return min(offset.total_seconds() for offset in offsets if offset is not None) / HOUR


def stated_offset(
    site: Site, seconds: Ints, zone: dt.tzinfo | None, offsets: Ints | None = None
) -> float | None:
    """Find the site's standard offset from a source's timestamps; None if they are not local.

    Parameters
    ----------
    site : Site
        The location of the station.
    seconds : numpy.ndarray
        The timestamps, in seconds since 1970 on any clock.
    zone : datetime.tzinfo or None
        The time zone that the user or the file names. UTC says nothing about the site's own zone.
    offsets : numpy.ndarray, optional
        The offset written in each timestamp, in seconds.
    """
    if offsets is not None and np.any(offsets):
        hours = _without_summer_time(site, seconds, np.asarray(offsets) / HOUR)
    elif zone is None or zone.utcoffset(None) == dt.timedelta(0):
        return None
    else:
        hours = standard_offset(zone, pd.Timestamp(np.datetime64(int(seconds[-1]), "s")).year)
    return hours if is_local(hours, site) else None


def _without_summer_time(site: Site, seconds: Ints, hours: np.ndarray) -> float:
    """Remove daylight saving time, which may cover all of a record that has no winter month."""
    least = float(hours.min())
    days = np.arange(np.min(seconds), np.max(seconds) + 1, 24 * HOUR)
    months = pd.DatetimeIndex(days.astype("datetime64[s]")).month
    winter = (12, 1, 2) if site.latitude > 0 else (6, 7, 8)
    # Hardly any country in the tropics uses daylight saving time.
    if hours.max() > least or months.isin(winter).any() or abs(site.latitude) < TROPIC:
        return least
    return min(least, least - 1, key=lambda offset: from_solar_time(offset, site))
