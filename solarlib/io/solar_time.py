"""Moving intervals of true solar time, which drift by half an hour in a year, to a regular grid."""

import dataclasses

import numpy as np

from solarlib.arrays import Floats
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.sun import DAY, HOUR

NOTE = (
    "the timestamps are in true solar time, so each interval's energy was shared among intervals "
    "of mean solar time up to 17 min away; this keeps the totals but smooths the data slightly"
)
_FINE_STEP = 300


def mean_solar_offset(longitude: float) -> int:
    """Seconds by which mean solar time leads UTC, to the minute."""
    return 60 * round(4 * longitude)


def onto_mean_solar_time(record: Record) -> Record:
    """Correct for the equation of time, in a record that was read as if in mean solar time.

    The clearness index is taken as constant within each interval. Its energy is therefore shared
    among the regular intervals that it overlaps, in proportion to their extraterrestrial
    irradiation. Columns other than irradiance are not changed.
    """
    sun = record.sun
    edges = sun.start + sun.step * np.arange(len(record) + 1)
    lead = sun.solar_time * HOUR - sun.middle - mean_solar_offset(sun.longitude)
    true_edges = edges - np.interp(edges, sun.middle, (lead + DAY / 2) % DAY - DAY / 2)

    count = int((edges[-1] - edges[0] + 2 * HOUR) // _FINE_STEP)
    fine = dataclasses.replace(sun, start=sun.start - HOUR, step=_FINE_STEP, count=count)
    # The night has a little weight too, so that a sensor's zero offset is shared evenly.
    offered = np.cumsum(fine.extra + 0.01)
    old, new = (np.interp(t, fine.middle + _FINE_STEP / 2, offered) for t in (true_edges, edges))

    def shared(amounts: Floats) -> Floats:
        return np.diff(np.interp(new, old, np.r_[0, np.cumsum(amounts)]))

    table = record.data
    for name in set(IRRADIANCE) & set(table):
        values = record.values(name)
        covered = shared(np.diff(old) * ~np.isnan(values)) / np.diff(new)
        is_night = (sun.extra == 0) & ~np.isnan(values)
        table[name] = np.where((covered > 0.99) | is_night, shared(np.nan_to_num(values)), np.nan)
    return record.replace(table)
