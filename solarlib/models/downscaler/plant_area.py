"""Smoothing a record of 1-minute irradiance over the area of a PV plant."""

import dataclasses

import numpy as np

from solarlib.arrays import Floats, divide
from solarlib.core import weather
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.sun import SunPath
from solarlib.models import minutes as grid
from solarlib.models.downscaler.clear_sky import prior_clear_sky
from solarlib.models.downscaler.components import given_dni
from solarlib.models.downscaler.tuning import DEFAULT
from solarlib.quality import RARE_LIMITS, upper_limit
from solarlib.stats.smoothing import CLOUD_SPEED, smooth_over_area

LEAST_KEPT = 0.5
"""The additive correction of an interval's mean leaves at least this fraction of each minute."""


def over_plant(record: Record, hectares: float, speed: float, step: int) -> Record:
    """Smooth 1-minute irradiance over a plant, keeping the energy of longer intervals.

    `step` is the length in minutes of the intervals that the record was downscaled from. Each of
    them keeps its mean GHI and DNI. If `step` is 1, each clock hour (UTC) does so instead. DHI is
    then computed from the closure equation. `speed` multiplies the default cloud speed.
    """
    if hectares == 0:
        return record
    start, step = (int(record.sun.start // grid.MINUTE), 60) if step == 1 else (0, step)
    names = [name for name in (*IRRADIANCE, *weather.LIGHT) if record.has(name)]
    given = {name: record.values(name) for name in names} | {"dni": given_dni(record)}
    columns = {name: np.empty(len(record)) for name in names}
    for rows in grid.in_pieces(record.sun):
        # Each piece is padded to whole intervals, and reshaped to have one row for each.
        before, count = (start + rows.start) % step, rows.stop - rows.start
        padding = (before, -(before + count) % step)
        piece = {
            name: np.pad(values[rows].clip(0), padding, constant_values=np.nan).reshape(-1, step)
            for name, values in given.items()
        }
        first = record.sun.start + (rows.start - before) * grid.MINUTE
        sun = dataclasses.replace(record.sun, start=first, count=count + sum(padding))
        sun = record.sun if sun == record.sun else sun  # The record has cached its geometry.
        made = _smoothed(piece, sun, record.site.altitude, hectares, CLOUD_SPEED * speed)
        for name in names:
            gaps = np.isnan(record.values(name)[rows])
            columns[name][rows] = np.where(gaps, np.nan, made[name].ravel()[before:][:count])

    history = record.provenance.noting(
        f"smoothed over a plant area of {hectares:g} ha by the wavelet variability model, "
        f"with a cloud speed of {CLOUD_SPEED * speed:g} m/s"
    )
    if history.kind in ("measured", "unstated"):
        history = dataclasses.replace(history, kind="partly modelled")
    return record.replace(record.data.assign(**columns), history)


def _smoothed(
    given: dict[str, Floats], sun: SunPath, altitude: float, hectares: float, cloud_speed: float
) -> dict[str, Floats]:
    """Smooth each column, so that the three components satisfy the closure equation."""
    old_ghi, shape = given["ghi"], given["ghi"].shape
    sky = prior_clear_sky(sun, altitude).by_interval(len(old_ghi))
    cos_zenith = sun.cos_zenith.reshape(shape)

    def smooth(old: Floats, clear: Floats, ceiling: Floats) -> Floats:
        lit = (clear > DEFAULT.dim) & ~np.isnan(old)
        index = smooth_over_area(divide(old, clear * lit).ravel(), hectares, cloud_speed)
        parts = (old, index.reshape(shape) * clear, clear, ceiling)
        return np.where(lit, _with_means_of(*(np.where(lit, part, 0) for part in parts)), old)

    def limit(name: str, old: Floats) -> Floats:
        rare = grid.UNDER_THE_LIMIT * upper_limit(sun, RARE_LIMITS[name])
        return np.fmax(rare.reshape(shape), old)

    ghi, dni = smooth(old_ghi, sky.ghi, limit("ghi", old_ghi)), given["dni"]
    if not np.isnan(dni).all():
        # The beam on the horizontal cannot exceed GHI, although it sometimes does in measurements.
        old_dni = dni - np.fmax(dni - divide(old_ghi, cos_zenith), 0)
        dni = smooth(old_dni, sky.dni, np.fmin(limit("dni", old_dni), divide(ghi, cos_zenith)))
        # An interval whose smoothed GHI is too small for its mean DNI is left as it was.
        no_room = (dni * cos_zenith > ghi + 1e-6).any(axis=1, keepdims=True)
        ghi, dni = np.where(no_room, old_ghi, ghi), np.where(no_room, old_dni, dni)
    made = {"ghi": ghi, "dni": dni, "dhi": np.maximum(ghi - dni * cos_zenith, 0)}
    for name in given.keys() & weather.LIGHT:
        # Illuminance keeps its mean, and takes the shape of its component wherever both are known.
        old, new = given[name], made[weather.LIGHT[name]]
        known = ~np.isnan(old + new)
        sums = (values.sum(axis=1, keepdims=True, where=known) for values in (old, new))
        scaled = new * divide(*sums)
        made[name] = np.where(np.isnan(scaled), old, scaled)
    return made


def _with_means_of(old: Floats, new: Floats, clear: Floats, ceiling: Floats) -> Floats:
    """Adjust each row of `new` to have the same mean as in `old`.

    Smoothing moves some energy across the boundaries between rows. Scaling each row separately
    would restore it with a jump at each boundary, so a continuous curve restores most of it first.
    """
    shortfall = divide((old - new).sum(axis=1), clear.sum(axis=1))
    curve = np.nan_to_num(weather.smooth(shortfall, new.shape[1])).reshape(new.shape)
    corrected = np.maximum(new + curve * clear, LEAST_KEPT * new)
    return grid.keep_means(corrected, old.mean(axis=1), ceiling)
