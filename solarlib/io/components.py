"""Converting a file's beam irradiance to DNI, and computing GHI from its components.

Some providers measure "direct radiation" facing the sun, and others on a horizontal surface. The
closure equation GHI = DNI cos(zenith) + DHI shows which. It also reveals a column in kW/m2 beside
others in W/m2.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from solarlib.arrays import Floats, Mask
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.sun import HOUR, SunPath
from solarlib.core.units import coarser
from solarlib.errors import SolarlibError

NORMAL, HORIZONTAL = "normal", "horizontal"

CLOSURE = 0.1
"""The largest sum of absolute closure errors that we accept, as a fraction of the sum of GHI."""

LOWEST_SUN = np.sin(np.radians(2.0))
"""The lower limit on cos(zenith) when beam horizontal irradiance is divided by it."""

COARSEST_STEP = 3 * HOUR
"""Over longer intervals the mean of DNI cos(zenith) is far from the product of their means."""


@dataclass(frozen=True)
class Beam:
    """The heading of the column read as `dni`, and the plane that it states, or None."""

    heading: str = "dni"
    plane: str | None = NORMAL


@dataclass(frozen=True)
class _Hours:
    """Roughly hourly means of the components. An absent component is NaN throughout."""

    ghi: Floats
    beam: Floats
    dhi: Floats
    sun: SunPath

    @classmethod
    def of(cls, record: Record) -> "_Hours":
        means, sun = coarser(record.values(), record.sun, HOUR)
        absent = np.full(len(means), np.nan)
        beam, dhi = (
            coarser(record.values(name), record.sun, HOUR)[0] if name in record.data else absent
            for name in ("dni", "dhi")
        )
        return cls(means, beam, dhi, sun)

    @property
    def is_day(self) -> Mask:
        return self.sun.cos_zenith > 0.1

    def misfit(self, plane: str, beam_scale: float = 1.0, dhi_scale: float = 1.0) -> float:
        """The closure error as a fraction of GHI, or infinity if it cannot be computed."""
        beam = self.beam * beam_scale * (self.sun.cos_zenith if plane == NORMAL else 1)
        error = np.abs(self.ghi - beam - self.dhi * dhi_scale)
        used = self.is_day & ~np.isnan(error)
        total = self.ghi[used].sum()
        return float(error[used].sum() / total) if total > 0 else np.inf


def lacks_ghi(record: Record) -> bool:
    """Whether GHI has to be computed from the beam and diffuse components."""
    return not record.has("ghi") and record.has("dni") and record.has("dhi")


def with_stand_in_ghi(record: Record, beam: Beam) -> Record:
    """The record with a rough GHI for the clock check, made without the position of the sun."""
    if not lacks_ghi(record):
        return record
    ghi = record.values("dhi")
    if beam.plane == HORIZONTAL:
        ghi = ghi + record.values("dni")
    return record.replace(record.data.assign(ghi=ghi))


def complete(
    record: Record, beam: Beam, unitless: Collection[str], notes: list[str], warnings: list[str]
) -> Record:
    """Convert the beam to DNI, and add GHI if it is absent. `unitless` columns state no unit."""
    if not (record.has("dni") or record.has("dhi")):
        return record
    hours = _Hours.of(record)
    for name, scale in _rescaling(hours, unitless, warnings).items():
        record = record.replace(record.data.assign(**{name: record.values(name) * scale}))
        notes.append(f"{name} was multiplied by {scale:g}, which makes the components add up")
        hours = _Hours.of(record)
    if not record.has("dni"):
        return record
    plane = _plane(beam, hours, lacks_ghi(record), notes, warnings)
    direct = record.values("dni")
    if lacks_ghi(record):
        if plane == NORMAL and record.sun.step > COARSEST_STEP:
            raise SolarlibError("it has no GHI, and a step of over 3 h is too long to compute it")
        on_horizontal = direct * record.sun.cos_zenith if plane == NORMAL else direct
        record = record.replace(record.data.assign(ghi=on_horizontal + record.values("dhi")))
        notes.append("GHI was computed as the sum of beam and diffuse horizontal irradiance")
    if plane == HORIZONTAL:
        if record.sun.step > COARSEST_STEP:
            notes.append(f"{beam.heading!r} is kept as bhi, as this step is too long to give DNI")
            return record.replace(record.data.rename(columns={"dni": "bhi"}))
        sun = record.sun
        dni = np.minimum(direct / np.maximum(sun.cos_zenith, LOWEST_SUN), sun.normal * sun.sunlit)
        record = record.replace(record.data.assign(dni=np.maximum(dni, 0)))
        notes.append(f"DNI was computed by dividing {beam.heading!r} by cos(zenith)")
    return record


def _rescaling(hours: _Hours, unitless: Collection[str], warnings: list[str]) -> dict[str, float]:
    """Factors of 1000 for the beam and diffuse components, if the closure equation needs them."""
    peaks = [np.fmax.reduce(values) for values in (hours.ghi, hours.beam, hours.dhi)]
    scales = {}
    for name, peak in zip(IRRADIANCE[1:], peaks[1:], strict=True):
        if name in unitless and peak > 0 and peaks[0] > 0 and not 1 / 200 < peak / peaks[0] < 200:
            scales[name] = 1000.0 if peak < peaks[0] else 0.001
    if not scales:
        return {}
    factors = scales.get("dni", 1.0), scales.get("dhi", 1.0)
    rescaled = min(hours.misfit(plane, *factors) for plane in (NORMAL, HORIZONTAL))
    if rescaled < min(CLOSURE, hours.misfit(NORMAL)):
        return scales
    if not hours.misfit(NORMAL) < CLOSURE:
        warnings += [
            f"{name} is hundreds of times {'smaller' if scale > 1 else 'larger'} than GHI; "
            "if it has another unit, such as kW/m2, write that in its heading"
            for name, scale in scales.items()
        ]
    return {}


def _plane(
    beam: Beam, hours: _Hours, is_needed: bool, notes: list[str], warnings: list[str]
) -> str:
    """Find the plane of the beam irradiance from its heading, or else from its values."""
    by_closure = _plane_by_closure(hours)
    if beam.plane:
        if by_closure not in (None, beam.plane):
            role, meaning = ("dni", "DNI") if by_closure == NORMAL else ("bhi", "a horizontal beam")
            warnings.append(
                f"the components add up only if {beam.heading!r} is {meaning}; "
                f'if it is, give `column="{role}=NAME"`'
            )
        return beam.plane
    if shown := by_closure or _plane_by_low_sun(hours):
        if shown == NORMAL:
            notes.append(f"the values show that {beam.heading!r} is DNI")
        return shown
    doubt = f"{beam.heading!r} could be DNI or beam horizontal irradiance"
    fix = 'say which with `column="dni=NAME"` or `column="bhi=NAME"`'
    if is_needed:
        raise SolarlibError(f"{doubt}; {fix}")
    warnings.append(f"{doubt}, and was taken as DNI; {fix}")
    return NORMAL


def _plane_by_closure(hours: _Hours) -> str | None:
    (best, plane), (other, _) = sorted((hours.misfit(p), p) for p in (NORMAL, HORIZONTAL))
    return plane if best < CLOSURE and other > 3 * best + 0.01 else None


def _plane_by_low_sun(hours: _Hours) -> str | None:
    """Under a low, clear sun DNI is far above GHI, whereas a horizontal beam never exceeds GHI."""
    ceiling = np.where(np.isnan(hours.ghi), hours.sun.extra, hours.ghi)
    is_sunny = hours.is_day & (hours.beam > 0.4 * hours.sun.extra)
    if (is_sunny & (hours.beam > 1.1 * ceiling + 20)).sum() > 0.03 * is_sunny.sum():
        return NORMAL
    return HORIZONTAL if (is_sunny & (hours.sun.cos_zenith < 0.5)).sum() >= 3 else None
