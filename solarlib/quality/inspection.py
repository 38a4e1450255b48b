"""The description of a record that `solarlib inspect` prints."""

import dataclasses
from typing import Any

import numpy as np

from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.core.timegrid import describe_step
from solarlib.quality.checks import TESTS, QualityReport, check_quality
from solarlib.quality.clock import check_clock
from solarlib.quality.shadows import map_sky


def inspect(record: Record) -> dict[str, Any]:
    """Collect what was read, what was assumed and what looks wrong, in a form ready for JSON."""
    report, clock, origin = check_quality(record), check_clock(record), record.provenance
    exposure, complete = daily_totals(report.cleaned)["exposure"].mean(), report.complete_days
    return {
        "site": dataclasses.asdict(record.site),
        "kind": origin.kind,
        "credit": origin.credit,
        "start": record.index[0].isoformat(),
        "end": (record.index[-1] + record.step).isoformat(),
        "step_minutes": record.sun.step / 60,
        "intervals": len(record),
        "missing": {name: int(count) for name, count in record.data.isna().sum().items()},
        "days": len(complete),
        "complete_days": int(complete.sum()),
        "mean_daily_kwh_m2": _rounded(exposure, 3),
        "clock_offset_minutes": _rounded(clock.offset, 1) if clock else None,
        "clock_uncertainty_minutes": _rounded(clock.uncertainty, 1) if clock else None,
        "night_offset_w_m2": _rounded(report.night_offset, 1),
        "quality": report.summary.round(2).reset_index().to_dict("records"),
        "cleaning": report.cleaned.provenance.cleaning,
        "notes": list(origin.notes),
        "warnings": [*origin.warnings, *faults(report)],
    }


def _rounded(value: float, digits: int) -> float | None:
    return round(float(value), digits) if np.isfinite(value) else None


def faults(report: QualityReport) -> list[str]:
    """Describe the faults in GHI that the operator of a station should know about."""
    found = []
    for test in ("stuck", "dead", "bad_day"):
        spells = report.spells(test)
        if len(spells):
            longest = spells.loc[spells["days"].idxmax()]
            found.append(
                f"{test.replace('_', ' ')} ({TESTS[test]}) on {spells['days'].sum()} of the days; "
                f"the longest period is {longest['first']:%Y-%m-%d} to {longest['last']:%Y-%m-%d}"
            )
    if abs(report.night_offset) > 4:
        found.append(f"GHI has a night offset of {report.night_offset:+.1f} W/m2")
    for left, right, top in map_sky(report.cleaned).shadows.itertuples(index=False):
        found.append(
            f"a fixed shadow lies between azimuths {left:.0f} and {right:.0f}, up to {top:.0f} "
            "degrees of elevation; cleaning keeps those values"
        )
    return found


def as_text(record: Record, facts: dict[str, Any]) -> str:
    """Format the result of `inspect` for a terminal."""
    missing = ", ".join(
        f"{name} {count / facts['intervals']:.1%}" for name, count in facts["missing"].items()
    )
    offset, error = facts["clock_offset_minutes"], facts["clock_uncertainty_minutes"]
    clock = "not checked: the record is too short, too coarse or too near a pole"
    if offset is not None:
        clock = f"{offset:+.0f} min from the sun, with a standard error of {error:.0f} min"
    exposure = facts["mean_daily_kwh_m2"]
    tests = [
        f"{row['component']} {row['test']}: {row['values']:,} {row['action']} "
        f"({TESTS[row['test']]})"
        for row in facts["quality"]
    ]
    sections = {
        "Record": [str(record), facts["credit"]],
        "Intervals": [
            f"{facts['intervals']:,} of {describe_step(record.step)} from {facts['start']}"
        ],
        "Missing": [missing],
        "Days": [
            f"{facts['complete_days']:,} of {facts['days']:,} complete"
            + (f", with {exposure:.2f} kWh/m2 a day on average" if exposure is not None else "")
        ],
        "Clock": [clock],
        "Notes": facts["notes"],
        "Quality": [*tests, facts["cleaning"]],
        "Warnings": facts["warnings"] or ["none"],
    }
    return "\n".join(
        f"{title if at == 0 else '':<11}{line}"
        for title, lines in sections.items()
        for at, line in enumerate(filter(None, lines))
    )
