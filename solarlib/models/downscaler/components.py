"""The mean DNI of each input interval, either measured or estimated from GHI."""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from pvlib import atmosphere, irradiance

from solarlib.arrays import Floats, Mask, divide
from solarlib.core import averaging, timegrid
from solarlib.core.provenance import Provenance
from solarlib.core.record import Record
from solarlib.core.sun import HOUR, SunPath
from solarlib.models.downscaler.beam import share_beam
from solarlib.models.downscaler.intervals import Intervals
from solarlib.models.downscaler.tuning import DEFAULT, Tuning
from solarlib.models.minutes import in_pieces
from solarlib.quality import RARE_LIMITS, upper_limit

MOST_SEPARATED = 0.95
"""The largest fraction of GHI that the separation model may attribute to the beam."""

WORTH_A_NOTE, WORTH_A_WARNING = 0.0005, 0.05
"""If closure changes DNI or DHI by these fractions of GHI, a note or a warning is added."""


@dataclass(frozen=True, eq=False)
class IntervalBeam:
    """The mean DNI that each interval must keep, and where that value came from.

    Attributes
    ----------
    dni
        Mean DNI of each interval. [W/m2]
    from_diffuse
        True where DNI was computed as (GHI - DHI) / cos(zenith). Such a value is a mean weighted by
        cos(zenith).
    separated
        True where the record has only GHI, so DNI comes from the separation model.
    """

    dni: Floats
    from_diffuse: Mask
    separated: Mask

    @classmethod
    def of(cls, record: Record, tuning: Tuning = DEFAULT) -> Self:
        """Use the record's DNI if it has one, else compute DNI from DHI, else call `separate`."""
        ghi, sun = np.maximum(record.values(), 0), record.sun
        dni = given_dni(record)
        from_diffuse = np.isnan(_column(record, "dni")) & ~np.isnan(dni)
        separated = np.isnan(dni) & (ghi > 0) & (sun.sunlit > 0)
        if separated.any():
            dni = np.where(separated, separate(record, tuning), dni)
        return cls(np.where(np.isnan(ghi), np.nan, np.nan_to_num(dni)), from_diffuse, separated)

    def is_mostly_given(self) -> bool:
        """Whether most intervals with sunshine have DNI or DHI in the record."""
        sunny = self.dni > 0
        return bool(np.sum(sunny & ~self.separated) > np.sum(sunny & self.separated))

    def shared(
        self, ghi: Floats, intervals: Intervals, minutes: SunPath, rows: slice
    ) -> tuple[Floats, Floats]:
        """The 1-minute DNI and DHI of the intervals in `rows`, given their 1-minute `ghi`."""
        dni = share_beam(ghi, self.dni[rows], intervals, minutes, self.from_diffuse[rows])
        return dni, ghi - dni * minutes.cos_zenith.reshape(ghi.shape)

    def account(self, record: Record, dni: Floats, dhi: Floats, made: Provenance) -> Provenance:
        """Add to `made` where DNI and DHI came from, and how much closure changed them."""
        if not (record.has("dni") or record.has("dhi")):
            return made.noting("DNI and DHI are modelled from hourly GHI by pvlib's DIRINT")
        if count := np.sum(self.separated):
            made = made.noting(f"intervals without DNI or DHI, modelled by pvlib's DIRINT: {count}")
        moved, shares = {}, []
        for name, new in (("dni", dni.mean(axis=1)), ("dhi", dhi.mean(axis=1))):
            given = np.where(np.isnan(new), np.nan, np.maximum(_column(record, name), 0))
            if np.nansum(given) > 0:
                moved[name] = np.nansum(np.abs(new - given))
                shares.append(f"{100 * moved[name] / np.nansum(given):.1f} % of the {name.upper()}")
        largest = max(moved.values(), default=0) / max(float(np.nansum(record.values())), 1.0)
        if largest < WORTH_A_NOTE:
            return made
        text = f"to make the components add up to GHI, {' and '.join(shares)} was changed"
        if largest < WORTH_A_WARNING:
            return made.noting(text)
        warning = f"{text}; check the columns, the site and the clock with 'solarlib inspect'"
        return dataclasses.replace(made, warnings=(*made.warnings, warning))


def _column(record: Record, name: str) -> Floats:
    return record.values(name) if record.has(name) else np.full(len(record), np.nan)


def given_dni(record: Record) -> Floats:
    """The record's DNI, or DNI computed from its GHI and DHI; NaN where it has neither."""
    dni, dhi = (np.maximum(_column(record, name), 0) for name in ("dni", "dhi"))
    if (only_dhi := np.isnan(dni) & ~np.isnan(dhi)).any():
        horizontal = np.maximum(record.values() - dhi, 0)
        dni[only_dhi] = divide(horizontal, record.sun.extra / record.sun.normal, 0.0)[only_dhi]
    return dni


def completed(record: Record, tuning: Tuning = DEFAULT) -> Record:
    """The record at its own time step, with DNI and DHI that satisfy the closure equation."""
    beam, ghi, sun = IntervalBeam.of(record, tuning), record.values(), record.sun
    room = divide(np.maximum(ghi, 0), sun.cos_zenith, np.inf)
    dni = np.minimum(beam.dni, np.minimum(room, upper_limit(sun, RARE_LIMITS["dni"])))
    dhi = ghi - dni * sun.cos_zenith
    made = beam.account(record, dni[:, None], dhi[:, None], record.provenance)
    return record.replace(record.data.assign(dni=dni, dhi=dhi), made)


def separate(record: Record, tuning: Tuning = DEFAULT) -> Floats:
    """Estimate DNI from GHI alone, for intervals of one hour or less.

    The DIRINT model was fitted to hourly data, and it overestimates DNI from shorter means. We
    therefore apply it to hourly means, and distribute each hour's DNI among the shorter intervals.
    """
    sun, ghi = record.sun, np.maximum(record.values(), 0)
    parts = max(int(HOUR // sun.step), 1)
    if parts == 1:
        return _dirint(ghi, sun, record.site.altitude)
    before = int(sun.start // sun.step) % parts
    count = -(-(before + sun.count) // parts)
    hours = SunPath(
        sun.latitude, sun.longitude, sun.start - before * sun.step, parts * sun.step, count
    )
    padded = np.pad(ghi, (before, count * parts - before - sun.count), constant_values=np.nan)
    by_hour, dni = padded.reshape(count, parts), np.empty((count, parts))
    for rows in in_pieces(hours):
        start, size = hours.start + rows.start * hours.step, rows.stop - rows.start
        coarse = dataclasses.replace(hours, start=start, count=size)
        fine = dataclasses.replace(sun, start=start, count=size * parts)
        extra = fine.extra.reshape(size, parts)
        means = averaging.block_irradiance(by_hour[rows], extra, min_coverage=0)
        in_gaps = extra * divide(means, extra.mean(axis=1), 0.0)[:, None]
        whole = np.where(np.isnan(by_hour[rows]), in_gaps, by_hour[rows])
        intervals = Intervals.of(means, None, fine, record.site.altitude, tuning)
        hourly = _dirint(means, coarse, record.site.altitude)
        dni[rows] = share_beam(whole, hourly, intervals, fine, np.zeros(size, bool))
    return np.where(np.isnan(ghi), np.nan, dni.ravel()[before : before + sun.count])


def _dirint(ghi: Floats, sun: SunPath, altitude: float) -> Floats:
    """DNI from pvlib's DIRINT, capped by `MOST_SEPARATED` and the BSRN limit for rare values."""
    times = timegrid.regular_index(sun.start, sun.step, sun.count)
    zenith = pd.Series(np.degrees(np.arccos(sun.cos_zenith)), times)
    inputs = (pd.Series(ghi, times), zenith, times, atmosphere.alt2pres(altitude))
    dni = irradiance.dirint(*inputs)
    if (dni.isna() & (ghi > 0) & (sun.sunlit == 1)).any():
        # DIRINT's stability index needs a neighbouring interval, so isolated ones go without it.
        dni = dni.fillna(irradiance.dirint(*inputs, use_delta_kt_prime=False))
    room = divide(MOST_SEPARATED * ghi, sun.cos_zenith, 0.0)
    most = np.minimum(upper_limit(sun, RARE_LIMITS["dni"]), room)
    return np.clip(np.nan_to_num(dni.to_numpy()), 0, most)
