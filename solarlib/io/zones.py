"""Parsing time zones, and converting local time to UTC across daylight-saving changes."""

import datetime as dt
import re
import zoneinfo

import numpy as np
import pandas as pd

from solarlib.arrays import Ints, Mask
from solarlib.core.timegrid import unix_seconds
from solarlib.errors import SolarlibError
from solarlib.io.tables.dates import utc_offset
from solarlib.old_paths import moved_from

FRACTIONAL_ZONES = (-9.5, -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5, 12.75)
"""The standard times that differ from UTC by a fractional number of hours.

Eucla's +8:45 is left out: the sun could not tell it from +9:00 at stations in Japan and Korea.
"""


class _TrueSolarTime(dt.tzinfo):
    """True solar time. Its offset depends on the site, so `solar_time` applies it later."""

    def utcoffset(self, when: dt.datetime | None) -> dt.timedelta:
        return dt.timedelta(0)

    def dst(self, when: dt.datetime | None) -> None:
        return None

    def tzname(self, when: dt.datetime | None) -> str:
        return str(self)

    def __str__(self) -> str:
        return "true solar time"


SOLAR_TIME = _TrueSolarTime()


def fixed_zone(seconds: float) -> dt.tzinfo:
    """The zone that is always this far east of UTC."""
    return dt.timezone(dt.timedelta(seconds=seconds))


def parse_zone(name: str | float | dt.tzinfo) -> dt.tzinfo:
    """A zone from a name such as "Europe/Vienna", or an offset such as "+01:00" or "UTC-6"."""
    if isinstance(name, dt.tzinfo):
        return name
    if str(name).strip().lower() == "solar":
        return SOLAR_TIME
    if (offset := utc_offset(str(name))) is not None:
        return fixed_zone(offset)
    known = {key.lower(): key for key in zoneinfo.available_timezones()}
    if key := known.get(str(name).strip().lower()):
        return zoneinfo.ZoneInfo(key)
    raise SolarlibError(
        f"unknown time zone {name!r}; use a name such as Europe/Vienna or an offset such as +01:00"
    )


def zone_in(text: str) -> dt.tzinfo | None:
    """The zone that a heading such as "Time (UTC+1)" or "Time (Europe/Paris)" states."""
    named = re.search(
        r"(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc)/[\w/+-]+", text
    )
    if named:
        return parse_zone(named[0]) if named[0] in zoneinfo.available_timezones() else None
    fixed = (
        r"(?<![a-z])(?:(?:utc|gmt)(?![ _]offset)(?: ?[+-] ?\d{1,2}(?::?\d\d|\.\d+)?)?"
        r"|mez|(?:[emphjk]|ak|ae|nz)st)(?![a-z])"
    )
    match = re.search(fixed, text, re.IGNORECASE)
    offset = utc_offset(match[0]) if match else None
    return None if offset is None else fixed_zone(offset)


def existing_in_utc(wall: Ints, zone: dt.tzinfo, step: int) -> tuple[Ints, Mask]:
    """Convert local times to Unix times, and return a mask of those that exist in `zone`.

    One hour occurs twice in autumn. Of two rows with the same time, the first is summer time.
    """
    if (offset := zone.utcoffset(None)) is not None:
        return wall - int(offset.total_seconds()), np.ones(len(wall), bool)
    if wall[0] > wall[-1]:
        seconds, exists = existing_in_utc(wall[::-1], zone, step)
        return seconds[::-1], exists[::-1]
    # A logger may close an interval in the old time: 02:00 in spring, and 03:00 twice in autumn.
    attempts = [_localise(wall - back, zone) + pd.Timedelta(seconds=back) for back in (0, step)]
    times = max(attempts, key=lambda found: (found.notna().sum(), found.nunique()))
    return unix_seconds(times.dropna()), np.asarray(times.notna())


def _localise(wall: Ints, zone: dt.tzinfo) -> pd.DatetimeIndex:
    times = pd.DatetimeIndex(wall.astype("datetime64[s]"))
    summer = ~times.duplicated()
    unsure = np.flatnonzero(times.tz_localize(zone, ambiguous="NaT", nonexistent="NaT").isna())
    # With a row missing, a time that occurs once may still be after the clock went back.
    for _, rows in pd.Series(unsure).groupby(wall[unsure] // (7 * 86_400)):
        went_back = np.flatnonzero(np.diff(wall[rows]) < 0)
        if len(went_back) == 1 and np.ptp(rows) == len(rows) - 1:
            summer[rows] = np.arange(len(rows)) <= went_back[0]
    return times.tz_localize(zone, ambiguous=summer, nonexistent="NaT")


__getattr__ = moved_from(__name__)
