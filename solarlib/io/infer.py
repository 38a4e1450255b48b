"""Inferring an unstated time zone or interval label from the sun."""

from dataclasses import dataclass

from solarlib.core.timegrid import LABELS
from solarlib.errors import SolarlibError
from solarlib.io.zones import FRACTIONAL_ZONES, fixed_zone
from solarlib.quality.clock import COARSEST_STEP, ClockCheck, within_half_a_day

FINE_STEP = 15
"""Minutes. Up to this step a wrong label does little harm, so an unclear one is only a warning."""

CLEAR_EVIDENCE = 3.0
"""The log likelihood ratio, about 20 to 1, by which the best choice must beat the next."""

LEAST_TOLERANCE = 12.0
"""Minutes. A choice fits if it is within this, or three standard errors, of the sun's timing."""

_ZONE, _LABEL = "time zone (`tz`)", "interval label (`label`: start, middle or end)"
_NEWFOUNDLAND_SUMMER = -2.5


@dataclass(frozen=True)
class Inference:
    """The minutes to subtract from timestamps to get interval starts in UTC, and the reason."""

    minutes: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def infer_shift(
    check: ClockCheck | None, step: float, longitude: float, zone_known: bool, label: str | None
) -> Inference:
    """Choose the zone and label that fit the sun, or refuse if the evidence is not clear.

    `check` was made with the timestamps as interval starts, and `step` is in minutes.
    """
    missing = [what for what, known in ((_ZONE, zone_known), (_LABEL, label)) if not known]
    unstated = f"the file does not state its {' or its '.join(missing)}"
    is_fine = step <= FINE_STEP
    if check is None or check.jumps:
        if zone_known and is_fine:
            return _assume_start(0, step)
        raise SolarlibError(f"{unstated}, which cannot be inferred because {_why_not(check, step)}")

    # At a fine step the labels differ too little to be chosen together with the zone.
    labels = [label] if label else ["middle"] if is_fine else list(LABELS)
    readings: dict[float, tuple[float, str]] = {}
    for zone in [0.0] if zone_known else _likely_zones(longitude):
        for name in labels:
            readings.setdefault(60 * zone + LABELS[name] * step, (zone, name))
    best, *others = sorted(readings, key=lambda minutes: _misfit(check, minutes))
    zone, name = readings[best]
    is_label_open = is_fine and not label
    tolerance = max(LEAST_TOLERANCE, 3 * check.uncertainty) + (step / 2 if is_label_open else 0)
    if _misfit(check, best) > tolerance:
        if zone_known and is_fine:
            return _assume_start(0, step)
        doubted = "the zone and the sign of the longitude" if zone_known else "the longitude's sign"
        raise SolarlibError(
            f"{unstated}, and no usual choice fits the sun, which the timestamps lead by "
            f"{check.offset:+.0f} min; give what is missing, and check {doubted}"
        )
    if others and _evidence(check, best, others[0]) < CLEAR_EVIDENCE:
        raise SolarlibError(
            f"{unstated}, and the evidence is mixed, as the timestamps lead the sun by "
            f"{check.offset:+.0f} +/- {check.uncertainty:.0f} min; give what is missing"
        )

    found = [] if zone_known else [f"the timestamps are in {fixed_zone(3600 * zone)}"]
    shown = _fine_label(check, 60 * zone, step) if is_label_open else name
    if shown is None:
        result = _assume_start(60 * zone, step)
    else:
        result = Inference(60 * zone + LABELS[shown] * step)
        if not label:
            found.append(f"each timestamp marks the {shown} of its interval")
    if not found:
        return result
    fit = f"they then match the sun within {_misfit(check, result.minutes):.0f} min"
    note = f"the timing of daylight shows that {' and '.join(found)} ({fit})"
    return Inference(result.minutes, (note, *result.notes), result.warnings)


def _fine_label(check: ClockCheck, zone_minutes: float, step: float) -> str | None:
    """Choose the middle if it fits clearly better than both ends, or else the better end."""
    start, middle, end = (zone_minutes + position * step for position in LABELS.values())
    if min(_evidence(check, middle, rival) for rival in (start, end)) >= CLEAR_EVIDENCE:
        return "middle"
    for_start = _evidence(check, start, end)
    if abs(for_start) < CLEAR_EVIDENCE:
        return None
    return "start" if for_start > 0 else "end"


def _why_not(check: ClockCheck | None, step: float) -> str:
    if check is not None:
        return (
            f"the clock jumps near {check.jumps[0]:%Y-%m-%d}, as daylight saving time "
            "does, which needs a named zone such as Europe/Vienna"
        )
    if 60 * step > COARSEST_STEP:
        return "the step is too long"
    return "no day shows both the rise and the fall of irradiance"


def _misfit(check: ClockCheck, minutes: float) -> float:
    return abs(within_half_a_day(check.offset - minutes))


def _evidence(check: ClockCheck, minutes: float, rival: float) -> float:
    """The log likelihood ratio of one shift to another."""
    return (_misfit(check, rival) ** 2 - _misfit(check, minutes) ** 2) / (2 * check.uncertainty**2)


def _likely_zones(longitude: float) -> list[float]:
    """UTC and the civil zones near a longitude, the likeliest first."""
    solar = longitude / 15
    near = [float(hours) for hours in range(-12, 15) if -1.6 <= hours - solar <= 3.2]
    fractional = (*FRACTIONAL_ZONES, _NEWFOUNDLAND_SUMMER)
    near += [hours for hours in fractional if -1 <= hours - solar <= 1.8]
    return [0.0, *sorted(near, key=lambda hours: (hours % 1 != 0, abs(hours - solar)))]


def _assume_start(minutes: float, step: float) -> Inference:
    text = (
        "the interval label is not stated and cannot be inferred, so "
        "each timestamp was taken as the start of its interval (`label`)"
    )
    return Inference(minutes, (text,)) if step <= 2 else Inference(minutes, warnings=(text,))
