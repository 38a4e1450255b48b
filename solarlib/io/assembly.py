"""Making a record from the rows of files: convert units, move to UTC, and check against the sun."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from solarlib.arrays import Ints
from solarlib.core import local_time, timegrid
from solarlib.core.record import Provenance, Record
from solarlib.core.screening import Unit, counted, screen
from solarlib.core.site import Site
from solarlib.core.sun import DAY, HOUR
from solarlib.core.units import JOULES, from_running_total, to_watts, unit_warning
from solarlib.errors import SolarlibError
from solarlib.io import components, solar_time
from solarlib.io.conventions import Conventions
from solarlib.io.extract import Rows
from solarlib.io.infer import Inference, infer_shift
from solarlib.io.zones import SOLAR_TIME, existing_in_utc, fixed_zone
from solarlib.quality.clock import ClockCheck, check_clock, clock_warnings

_FIX_THE_OFFSET = "`tz` cannot move timestamps that carry a UTC offset, so correct it in the file"
_ADVICE_WITH_OFFSETS = {
    "advice": f"check the interval label (`label`) and the time zone; {_FIX_THE_OFFSET}",
    "jump_advice": _FIX_THE_OFFSET,
}


@dataclass
class _Log:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, notes: Iterable[str], warnings: Iterable[str]) -> None:
        self.notes += notes
        self.warnings += warnings


def assemble(files: list[Rows], site: Site, checked: bool) -> Record:
    """Join these files as one record. If they are `checked` already, skip the checks."""
    step, log = _step(files), _Log()
    groups: dict[object, list[Rows]] = {}
    for file in files:
        log.add(file.provenance.notes, file.provenance.warnings)
        _standardise(file, step, log)
        alike = file.conventions.zone, file.conventions.label, file.beam.plane, "ghi" in file.units
        groups.setdefault(alike, []).append(file)

    parts = [_place(group, site, step, checked, log) for group in groups.values()]
    record = parts[0]
    if len(parts) > 1:
        joined = pd.concat([part.data.dropna(how="all") for part in parts])
        record = _on_the_grid(joined, timegrid.unix_seconds(joined.index), site, step, log)

    origins = [file.provenance for file in files]
    kinds = {origin.kind for origin in origins}
    if len(kinds) > 1:
        kinds = {"synthetic" if "synthetic" in kinds else "unstated"}
    utc_offset = local_time.stated_offset(site, files[0].wall, files[0].site_zone, files[0].offsets)
    provenance = Provenance(
        kind=kinds.pop(),
        credit="; ".join(dict.fromkeys(origin.credit for origin in origins if origin.credit)),
        notes=tuple(dict.fromkeys(log.notes)),
        warnings=tuple(dict.fromkeys(log.warnings)),
        cleaning=origins[0].cleaning if checked and len(files) == 1 else "",
        utc_offset=origins[0].utc_offset if utc_offset is None else utc_offset,
        epw_header=origins[0].epw_header,
    )
    return record.replace(provenance=provenance)


def _step(files: list[Rows]) -> int:
    telling = [file for file in files if file.conventions.step or len(file.wall) > 2]
    steps = {int(file.conventions.step or timegrid.infer_step(file.wall)) for file in telling}
    if len(steps) > 1:
        raise SolarlibError(
            f"the files have steps of {min(steps)} s and {max(steps)} s; "
            "convert each to the same time step first"
        )
    step = steps.pop() if steps else timegrid.infer_step(np.concatenate([f.wall for f in files]))
    return int(timegrid.parse_step(dt.timedelta(seconds=step)).total_seconds())


def _standardise(file: Rows, step: int, log: _Log) -> None:
    """Convert a file's values to pvlib's units, and its missing-value codes to NaN."""
    if None in file.units.values():
        log.notes.append("no unit is stated, so W/m2 was assumed (`units`)")
    scales = {name: to_watts(unit or "W/m2", step) for name, unit in file.units.items()}
    if file.own:
        scaled = {name: file.values[name] * scale for name, scale in scales.items() if scale != 1}
        file.values = file.values.assign(**scaled)
        return
    units = file.other_units | {name: Unit(scale=scale) for name, scale in scales.items()}
    table, notes, warnings = screen(file.values, units)
    log.add(notes, warnings)
    for name, unit in file.units.items():
        if unit is None or unit in JOULES:
            amounts = from_running_total(table[name].to_numpy(), file.wall, step)
            if amounts is not None:
                table[name] = amounts
                file.conventions |= Conventions(label="end")
                log.notes.append(f"{name} is an accumulated total, so its differences were used")
    converted = [
        f"{name} from {unit.name}"
        for name, unit in file.other_units.items()
        if unit.name and (unit.scale, unit.shift) != (1, 0)
    ]
    if converted:
        log.notes.append(f"converted {', '.join(converted)} to pvlib's units")
    empty = [name for name in table if name in file.optional and table[name].isna().all()]
    file.values = table.drop(columns=empty)


def _place(files: list[Rows], site: Site, step: int, checked: bool, log: _Log) -> Record:
    """Put files with the same time zone and label on the UTC grid, and check their clock."""
    first = files[0]
    zone, label = first.conventions.zone, first.conventions.label
    wall = np.concatenate([file.wall for file in files])
    values = first.values if len(files) == 1 else pd.concat([file.values for file in files])
    if step == DAY and not first.own:
        wall, zone, label = _as_days(wall, zone, label, site, log)
    values, stamps = _in_utc(values, wall, zone, site, step, log)
    record = _on_the_grid(values, stamps, site, step, log)
    if checked:
        return record

    if zone is not None and label is not None and not first.own:
        clock = f"are in {zone}" if first.offsets is None else "carry their UTC offset"
        log.notes.append(f"the timestamps {clock} and mark the {label} of each interval")
    if zone is SOLAR_TIME:
        if label is None:
            raise SolarlibError("for timestamps in true solar time, give `label`")
        record = solar_time.onto_mean_solar_time(_earlier(record, timegrid.LABELS[label] * step))
        label = "start"
        log.notes.append(solar_time.NOTE)
    if zone is not None and label is not None:
        record = _earlier(record, timegrid.LABELS[label] * step)
        check = check_clock(components.with_stand_in_ghi(record, first.beam))
    else:
        check = check_clock(components.with_stand_in_ghi(record, first.beam))
        try:
            inferred = infer_shift(check, step / 60, site.longitude, zone is not None, label)
        except SolarlibError:
            if first.usual_label is None:
                raise
            note = f"each timestamp was taken as the {first.usual_label} of its interval (`label`)"
            inferred = Inference(timegrid.LABELS[first.usual_label] * step / 60, (note,))
        log.add(inferred.notes, inferred.warnings)
        record = _earlier(record, 60 * inferred.minutes)
        check = check and check.after_moving(inferred.minutes)

    record = components.complete(record, first.beam, first.unitless, log.notes, log.warnings)
    log.warnings += _doubts(record, check, first)
    return record


def _as_days(
    wall: Ints, zone: dt.tzinfo | None, label: str | None, site: Site, log: _Log
) -> tuple[Ints, dt.tzinfo, str]:
    """Treat each date as 24 hours of the zone's standard time, or else as the site's solar day."""
    if zone is SOLAR_TIME:
        zone = None
    if label is None:
        wall, label = (wall if zone else wall // DAY * DAY), "start"
    if zone is None:
        zone = fixed_zone(HOUR * site.zone_hours)
        log.notes.append("each date was taken as the site's solar day")
    elif zone.utcoffset(None) is None:
        year = int(np.clip(1970 + wall[-1] // (365.25 * DAY), timegrid.FIRST_YEAR, 2200))
        log.notes.append(f"each date was taken as 24 hours of the standard time of {zone}")
        zone = fixed_zone(HOUR * local_time.standard_offset(zone, year))
    return wall, zone, label


def _in_utc(
    values: pd.DataFrame, wall: Ints, zone: dt.tzinfo | None, site: Site, step: int, log: _Log
) -> tuple[pd.DataFrame, Ints]:
    if zone is None:
        return values, wall
    if zone is SOLAR_TIME:
        return values, wall - solar_time.mean_solar_offset(site.longitude)
    stamps, exists = existing_in_utc(wall, zone, step)
    if exists.all():
        return values, stamps
    problem = (
        f"{timegrid.show_time(wall[~exists][0])} does not exist in {zone}, where the clocks went "
        "forward; if the logger keeps standard time, give `tz` as an offset such as +01:00"
    )
    if not exists.any():
        raise SolarlibError(problem)
    log.warnings.append(f"dropped {counted((~exists).sum(), 'row')}, because {problem}")
    return values[exists], stamps


def _on_the_grid(values: pd.DataFrame, stamps: Ints, site: Site, step: int, log: _Log) -> Record:
    table, notes, warnings = timegrid.regularise(values, stamps, step)
    log.add(notes, warnings)
    return Record(table, site, dt.timedelta(seconds=step))


def _earlier(record: Record, seconds: float) -> Record:
    if seconds == 0:
        return record
    return record.replace(record.data.shift(freq=pd.Timedelta(seconds=-round(seconds))))


def _doubts(record: Record, check: ClockCheck | None, file: Rows) -> list[str]:
    """Warnings about the clock and the unit, from a comparison with the position of the sun."""
    if not record.has("ghi"):
        return ["the GHI column holds no value"]
    advice = {} if file.offsets is None else _ADVICE_WITH_OFFSETS
    found = [] if check is None else clock_warnings(check, record.site.longitude, **advice)
    timely = _earlier(record, 60 * check.offset) if check and found else record
    unit = next(iter(file.units.values())) or "W/m2"
    return [*found, *filter(None, [unit_warning(timely, unit, record.sun.step)])]
