"""Separation of GHI into DNI and DHI, for input records and for downscaled data."""

import dataclasses

import numpy as np

from solarlib.core import weather
from solarlib.core.record import Record, require_record, require_step
from solarlib.core.sun import HOUR
from solarlib.errors import UnsuitableRecordError
from solarlib.models import minutes as grid
from solarlib.models.downscaler.components import IntervalBeam, completed
from solarlib.models.downscaler.intervals import Intervals, clock_offset, set_back
from solarlib.models.downscaler.tuning import DEFAULT


def add_components(record: Record) -> Record:
    """Estimate direct normal (DNI) and diffuse horizontal irradiance (DHI) from GHI.

    DNI comes from the DIRINT separation model [1]_ in pvlib, and is capped at the BSRN limit for
    extremely rare values. DHI follows from the closure equation, GHI = DHI + DNI cos(zenith).
    DIRINT was fitted to hourly data, so a finer record is separated hour by hour. Each hour's DNI
    is then distributed among its intervals according to their GHI.

    Parameters
    ----------
    record : Record
        GHI at a time step of one hour or less.

    Returns
    -------
    Record
        The record with the columns `dni` and `dhi`. Any existing DNI and DHI are replaced, and the
        illuminance columns that correspond to them are dropped. [W/m2]

    References
    ----------
    .. [1] R. Perez, P. Ineichen, E. Maxwell, R. Seals and A. Zelenka, "Dynamic global-to-direct
       irradiance conversion models", ASHRAE Transactions, 354-369, 1992.

    Examples
    --------
    >>> import solarlib
    >>> list(add_components(solarlib.read("condat").between("2020-06", "2020-06")).data)
    ['ghi', 'dni', 'dhi']
    """
    require_step(record, HOUR, "DNI and DHI need a step of an hour or less")
    replaced = [name for name in ("dni", "dhi") if record.has(name)]
    replaced += [name for name, follows in weather.LIGHT.items() if follows in replaced]
    return completed(record.replace(record.data.drop(columns=replaced, errors="ignore")))


def share_components(means: Record, minutes: Record) -> Record:
    """Add DNI and DHI to `minutes`, which was downscaled from `means`, keeping the mean DNI.

    If `means` has neither DNI nor DHI, the DNI is estimated as in `add_components`.
    """
    require_record(means, minutes)
    if minutes.sun != grid.minutes_under(means.sun):
        raise UnsuitableRecordError(f"{minutes} is not the minutes of {means}")
    if means.sun.step > HOUR and not (means.has("dni") or means.has("dhi")):
        return add_components(minutes)
    beam, offset = IntervalBeam.of(means), clock_offset(means, DEFAULT)
    ghi = np.maximum(minutes.values(), 0).reshape(len(means), -1)
    dni, dhi = np.empty_like(ghi), np.empty_like(ghi)
    for rows in grid.in_pieces(means.sun):
        labelled = grid.minutes_under(means.sun, rows)
        given = beam.dni[rows] if beam.is_mostly_given() else None
        sun = set_back(labelled, offset)
        intervals = Intervals.of(ghi[rows].mean(axis=1), given, sun, means.site.altitude, DEFAULT)
        dni[rows], dhi[rows] = beam.shared(ghi[rows], intervals, labelled, rows)
    left_out = set(grid.carrying_notes(means)) - set(grid.carrying_notes(means, True))
    notes = tuple(note for note in minutes.provenance.notes if note not in left_out)
    made = beam.account(means, dni, dhi, dataclasses.replace(minutes.provenance, notes=notes))
    return minutes.replace(minutes.data.assign(dni=dni.ravel(), dhi=dhi.ravel()), made)
