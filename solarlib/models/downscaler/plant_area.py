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
"""The additive correction of an interval's mean leaves at least this share of each minute."""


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
    given = {name: record.values(name) for name in names}
    if "dhi" in given:
        given["dni"] = given_dni(record)
    columns = {name: np.empty(len(record)) for name in names}
    for rows in grid.in_pieces(record.sun):
        smoother = _Smoother(hectares, CLOUD_SPEED * speed, step, (start + rows.start) % step)
        piece = {name: np.maximum(values[rows], 0) for name, values in given.items()}
        made = smoother.irradiance(
            piece, grid.minutes_under(record.sun, rows), record.site.altitude
        )
        for name in names:
            columns[name][rows] = np.where(np.isnan(record.values(name)[rows]), np.nan, made[name])

    history = record.provenance.noting(
        f"smoothed over a plant area of {hectares:g} ha by the wavelet variability model, "
        f"with a cloud speed of {CLOUD_SPEED * speed:g} m/s"
    )
    if history.kind in ("measured", "unstated"):
        history = dataclasses.replace(history, kind="partly modelled")
    return record.replace(record.data.assign(**columns), history)


@dataclasses.dataclass(frozen=True)
class _Smoother:
    """Smooths runs of minutes that begin `before` minutes into an interval of `step` minutes."""

    hectares: float
    cloud_speed: float
    step: int
    before: int

    def irradiance(
        self, given: dict[str, Floats], sun: SunPath, altitude: float
    ) -> dict[str, Floats]:
        """Smooth each column, so that the three components satisfy the closure equation."""
        clear, cos_zenith = prior_clear_sky(sun, altitude), sun.cos_zenith
        limit = {
            name: grid.UNDER_THE_LIMIT * upper_limit(sun, RARE_LIMITS[name])
            for name in ("ghi", "dni")
        }
        made = {
            name: self.column(given[name], clear.dni if follows == "dni" else clear.ghi, np.inf)
            for name, follows in weather.LIGHT.items()
            if name in given
        }
        ghi = self.column(given["ghi"], clear.ghi, np.fmax(limit["ghi"], given["ghi"]))
        if "dni" not in given:
            return made | {"ghi": ghi}

        # The beam on the horizontal cannot exceed GHI, which measured minutes sometimes claim.
        old_dni = np.where(
            given["dni"] * cos_zenith > given["ghi"], divide(given["ghi"], cos_zenith), given["dni"]
        )
        ceiling = np.fmin(np.fmax(limit["dni"], old_dni), divide(ghi, cos_zenith))
        dni = self.column(old_dni, clear.dni, ceiling)
        # An interval whose smoothed GHI has no room for its DNI is left as it was.
        no_room = self._flat(self._rows(dni * cos_zenith > ghi + 1e-6).any(axis=1), len(ghi))
        ghi, dni = np.where(no_room, given["ghi"], ghi), np.where(no_room, old_dni, dni)
        return made | {"ghi": ghi, "dni": dni, "dhi": np.maximum(ghi - dni * cos_zenith, 0)}

    def column(self, values: Floats, clear: Floats, ceiling: Floats | float) -> Floats:
        """Smooth `values` as an index of `clear`, and restore each interval's mean."""
        lit = (clear > DEFAULT.dim) & ~np.isnan(values)
        index = smooth_over_area(divide(values, clear * lit), self.hectares, self.cloud_speed)
        old, new, light, most = (
            self._rows(np.where(lit, part, 0)) for part in (values, index * clear, clear, ceiling)
        )
        # Smoothing moves some energy across the boundaries. Scaling each interval alone would put
        # it back with a jump at each boundary, so most of it is put back by a continuous curve.
        shortfall = divide((old - new).sum(axis=1), light.sum(axis=1))
        curve = np.nan_to_num(weather.smooth(shortfall, self.step)).reshape(new.shape)
        new = grid.keep_means(
            np.maximum(new + curve * light, LEAST_KEPT * new), old.mean(axis=1), most
        )
        return np.where(lit, new.ravel()[self.before :][: len(values)], values)

    def _rows(self, values: Floats) -> Floats:
        after = -(self.before + len(values)) % self.step
        return np.pad(values, (self.before, after)).reshape(-1, self.step)

    def _flat(self, by_interval: Floats, count: int) -> Floats:
        return np.repeat(by_interval, self.step)[self.before :][:count]
