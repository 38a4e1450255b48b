"""Helpers for all downscalers: the 1-minute time grid, and keeping each interval's mean."""

import dataclasses
from collections.abc import Iterator

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, divide
from solarlib.core import timegrid, weather
from solarlib.core.indices import clearness_index
from solarlib.core.record import IRRADIANCE, Provenance, Record, require_step
from solarlib.core.sun import DAY, HOUR, SunPath
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError

MINUTE = 60
DAYS_AT_ONCE = 400

UNDER_THE_LIMIT = 0.99
"""Values stay below this fraction of a limit, so that rounding in a file cannot exceed it."""


def minutes_per_interval(record: Record) -> int:
    """The record's time step in minutes. It must be a whole number, up to one hour."""
    advice = "'solarlib generate --daily' starts from daily totals"
    require_step(record, HOUR, "downscaling needs a step of an hour or less", advice)
    seconds, step = record.sun.step, describe_step(record.step)
    if seconds % MINUTE:
        raise UnsuitableRecordError(
            f"downscaling needs a step of whole minutes, not {step}; "
            "average it with 'solarlib convert --step'"
        )
    timegrid.check_size(len(record) * int(seconds // MINUTE), MINUTE)
    return int(seconds // MINUTE)


def minutes_under(sun: SunPath, rows: slice = slice(None)) -> SunPath:
    """The solar geometry of each minute of the intervals in `rows`."""
    first, stop, _ = rows.indices(sun.count)
    count = (stop - first) * int(sun.step // MINUTE)
    return dataclasses.replace(sun, start=sun.start + first * sun.step, step=MINUTE, count=count)


def in_pieces(sun: SunPath) -> Iterator[slice]:
    """Split the intervals at solar midnight into pieces of about a year, to limit memory use."""
    pieces = int(np.ceil(sun.count * sun.step / DAY / DAYS_AT_ONCE))
    cuts = np.searchsorted(sun.day, np.linspace(0, len(sun.dates), pieces + 1).round())
    return map(slice, cuts[:-1], cuts[1:])


def keep_means(shape: Floats, means: Floats, ceiling: Floats) -> Floats:
    """Scale each row of `shape` to its mean, moving any excess over `ceiling` to other minutes.

    Energy that does not fit under the ceiling at all, such as a sensor's offset at night, is spread
    evenly over the row.
    """
    values = shape * divide(means, shape.mean(axis=1), 0.0)[:, None]
    over = np.flatnonzero((values > ceiling).any(axis=1))
    held = np.minimum(values[over], ceiling[over])
    room = ceiling[over] - held
    share = divide(means[over] - held.mean(axis=1), room.mean(axis=1), 0.0).clip(0, 1)
    values[over] = held + share[:, None] * room
    left = means - values.mean(axis=1)
    return values + np.where(left < 1e-9, 0, left)[:, None]


def at_level_clearness(record: Record, minutes: SunPath) -> Floats:
    """1-minute GHI with a constant clearness index in each interval, given `minutes_under` it."""
    extra = minutes.extra.reshape(len(record), -1)
    return keep_means(extra, np.maximum(record.values(), 0), extra)


def interpolated(record: Record) -> Record:
    """The baseline method: linear interpolation of the clearness index between the intervals."""
    step, fine = minutes_per_interval(record), minutes_under(record.sun)
    line = np.interp(fine.middle, record.sun.middle, clearness_index(record)) * fine.extra
    ghi = np.where(np.isnan(line), at_level_clearness(record, fine).ravel(), line)
    return minute_record(record, ghi, Provenance(notes=(f"interpolated from {step} min",)))


def carrying_notes(record: Record, with_components: bool = False) -> list[str]:
    """Notes on what happens to the other columns when a record's GHI is downscaled."""
    beam = " and ".join(name for name in IRRADIANCE[1:] if record.has(name))
    notes = weather.finer_step_notes([name for name in record.columns if name not in IRRADIANCE])
    if beam and not with_components:
        notes.append(f"the input's {beam} would not match the new GHI: left out")
    return notes


def minute_record(
    record: Record, ghi: Floats, provenance: Provenance, **components: Floats
) -> Record:
    """Build a 1-minute record from new irradiance and the weather and provenance of `record`."""
    irradiance = {"ghi": ghi, **components}
    columns = irradiance | weather.carry(record.data, irradiance)
    index = timegrid.regular_index(record.sun.start, MINUTE, len(ghi))
    notes = carrying_notes(record, with_components=bool(components))
    history = provenance.noting(*notes).after(record.provenance)
    return Record(pd.DataFrame(columns, index, copy=False), record.site, "1min", history)
