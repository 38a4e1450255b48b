"""Filling short gaps in a record, when the user asks for it."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Mask, divide
from solarlib.core import weather
from solarlib.core.record import Record, require_record, require_step
from solarlib.core.sun import HOUR
from solarlib.core.timegrid import Step, describe_step, parse_step

LOW_SUN = 0.05
"""The cosine of the zenith angle (3 degrees of elevation) below which ratios are too noisy."""


def fill_gaps(record: Record, longest: Step = "3h") -> Record:
    """Fill short gaps by interpolation, and note this in the record's provenance.

    Missing irradiance at night becomes 0. In daytime, the clearness index and the diffuse fraction
    are interpolated linearly, and the components are made to satisfy GHI = DHI + DNI cos(zenith).
    Temperature, humidity, pressure and wind speed are also interpolated linearly. Wind direction,
    sky cover, snow depth and albedo keep their last value. Rain and unknown columns are not filled.

    Parameters
    ----------
    record : Record
        Data with a step of one hour or less.
    longest : str or datetime.timedelta, default "3h"
        The longest gap to fill. For irradiance, only the daytime part of a gap counts.

    Returns
    -------
    Record
        Its last note counts the values that were filled in, if there were any.

    Examples
    --------
    >>> import solarlib
    >>> day = solarlib.read("miami").between("1990-03-01", "1990-03-01")
    >>> holed = day.replace(day.data.assign(ghi=day.ghi.mask(day.index.hour == 17)))
    >>> fill_gaps(holed, "1h").provenance.notes[-1]
    'gaps of up to 1 h filled; intervals: ghi 1; the first in daylight at 1990-03-01 17:00 UTC'
    """
    require_record(record)
    limit, sun, data = parse_step(longest), record.sun, record.data
    require_step(record, HOUR, "gaps are filled at a step of an hour or less")
    most = limit // record.step
    filled = _irradiance(record, most)
    for name in data:
        if name in weather.SMOOTH or name in weather.HELD:
            filled[name] = _across(record.values(name), most, hold=name in weather.HELD)
    new = pd.DataFrame(filled, data.index).notna() & data[list(filled)].isna()
    if not new.any(axis=None):
        return record
    counts = ", ".join(f"{name} {count:,}" for name, count in new.sum().items() if count)
    note = f"gaps of up to {describe_step(limit)} filled; intervals: {counts}"
    if (by_day := new.any(axis=1) & (sun.sunlit > 0)).any():
        note += f"; the first in daylight at {by_day.idxmax():%Y-%m-%d %H:%M} UTC"
    return record.replace(data.assign(**filled), record.provenance.noting(note))


def _short_gaps(missing: Mask, most: int, counted: Mask | None = None) -> Mask:
    """Mark the gaps that contain no more than `most` of the `counted` intervals."""
    run = np.cumsum(~missing)
    lengths = np.bincount(run, missing if counted is None else missing & counted)
    return missing & (lengths[run] <= most)


def _line_through(values: Floats, known: Mask) -> Floats:
    if not known.any():
        return np.full(len(values), np.nan)
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def _across(values: Floats, most: int, hold: bool) -> Floats:
    missing = np.isnan(values)
    guess = (
        pd.Series(values).ffill().bfill().to_numpy() if hold else _line_through(values, ~missing)
    )
    return np.where(_short_gaps(missing, most), guess, values)


def _irradiance(record: Record, most: int) -> dict[str, Floats]:
    sun = record.sun
    day, high = sun.sunlit > 0, sun.cos_zenith > LOW_SUN

    def fill(name: str, guess: Floats) -> Floats:
        values = record.values(name)
        missing = np.isnan(values)
        by_day = np.where(_short_gaps(missing, most, day), np.maximum(guess, 0), values)
        return np.where(missing & ~day, 0, by_day)

    def in_proportion(values: Floats, to: Floats) -> Floats:
        ratio = divide(values, to)
        return _line_through(ratio, high & np.isfinite(ratio)) * to

    dni, dhi = record.data.reindex(columns=["dni", "dhi"]).to_numpy().T
    beam = dni * sun.cos_zenith
    ghi = fill("ghi", _first_known(beam + dhi, in_proportion(record.values(), sun.extra)))
    measured_diffuse = _first_known(dhi, ghi - beam)
    diffuse = np.minimum(_first_known(measured_diffuse, in_proportion(measured_diffuse, ghi)), ghi)
    normal = (ghi - diffuse) / np.maximum(sun.cos_zenith, LOW_SUN)
    guesses = {"dni": np.minimum(normal, sun.normal * sun.sunlit), "dhi": diffuse}
    return {"ghi": ghi} | {name: fill(name, guesses[name]) for name in guesses if record.has(name)}


def _first_known(values: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(values), otherwise, values)
