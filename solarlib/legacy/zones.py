"""The conversion to UTC that refused a time which does not exist in its zone."""

import datetime as dt

from solarlib.arrays import Ints
from solarlib.core.timegrid import show_time
from solarlib.errors import SolarlibError
from solarlib.io.zones import existing_in_utc


def to_utc(wall: Ints, zone: dt.tzinfo, step: int) -> Ints:
    """Unix times for clock readings in `zone`, all of which must exist there."""
    seconds, exists = existing_in_utc(wall, zone, step)
    if not exists.all():
        raise SolarlibError(f"{show_time(wall[~exists][0])} does not exist in {zone}")
    return seconds
