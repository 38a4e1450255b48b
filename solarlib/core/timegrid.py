"""Putting irregular timestamps on a regular time grid."""

import re
from datetime import timedelta

import numpy as np
import pandas as pd

from solarlib.arrays import Ints, Mask, runs
from solarlib.core.sun import DAY
from solarlib.errors import SolarlibError

MAX_INTERVALS = 30_000_000
MAX_YEARS = 300
FIRST_YEAR, LAST_YEAR = 1800, 2500
LABELS = {"start": 0.0, "middle": 0.5, "end": 1.0}
"""The position of a timestamp in its interval. An instantaneous sample counts as "middle"."""

MONTHLY = (
    "it holds monthly values, and a record needs at least one a day; "
    "make years from them with 'solarlib generate --monthly FILE'"
)
MOST_STRAYS = 0.05
"""The fraction of rows that may be over a quarter of a step off the grid. Three rows always may."""
JITTERY_STEP = 900
"""Up to this step, in seconds, any number of rows may be moved to an empty interval."""

Step = str | timedelta


def parse_step(step: Step) -> pd.Timedelta:
    """Convert a step such as "10min" or "1h". It must be whole seconds, and at most one day."""
    if isinstance(step, str) and re.fullmatch(r"[\d. ]*(M[SE]?|(?i:mo|months?))", step.strip()):
        raise SolarlibError(
            f"a step of {step!r} would be in months, and the longest is 1d; "
            "write minutes as 1min or 10min"
        )
    try:
        if isinstance(step, str):
            if not re.search(r"[A-Za-z:]", step):
                raise ValueError
            spelt = re.sub(r"^(?=[a-z])", "1", step.strip().lower())
            parsed = pd.Timedelta(re.sub(r"d$", "D", spelt))
        else:
            parsed = pd.Timedelta(seconds=step.total_seconds())
        seconds = parsed.total_seconds()
    except (ValueError, AttributeError):
        raise SolarlibError(f"{step!r} is not a step; write it as 1min, 10min, 1h or 1d") from None
    if not 1 <= seconds <= DAY or seconds % 1:
        raise SolarlibError(f"a step must be whole seconds from 1 s to 1 day, not {step}")
    return parsed.as_unit("us")  # Nanoseconds, the default of pandas 2, end in the year 2262.


def describe_step(step: timedelta) -> str:
    """Write a step for a message, such as "10 min" or "1 h"."""
    seconds = round(step.total_seconds())
    for size, unit in ((DAY, "d"), (3600, "h"), (60, "min")):
        if seconds % size == 0:
            return f"{seconds // size} {unit}"
    return f"{seconds} s"


def label_position(label: str) -> float:
    """Return the fraction of an interval that has passed at a timestamp with this label."""
    if label not in LABELS:
        raise SolarlibError(f"`label` must be start, middle or end, not {label!r}")
    return LABELS[label]


def unix_seconds(times: pd.DatetimeIndex) -> Ints:
    """Round times to whole seconds since 1970, whatever the resolution of the index."""
    if times.hasnans:
        raise SolarlibError("some timestamps are missing (NaT); drop those rows")
    ticks = np.timedelta64(1, "s") // np.timedelta64(1, times.unit)
    return (times.asi8 + ticks // 2) // ticks


def show_time(seconds: int) -> str:
    """Write a Unix time for a message."""
    return str(np.datetime64(int(seconds), "s")).replace("T", " ").removesuffix(":00")


def regular_index(start: float, step: float, count: int) -> pd.DatetimeIndex:
    """Make an index of `count` UTC times, `step` seconds apart, from the Unix time `start`."""
    check_size(count, step)
    first = pd.Timestamp(np.datetime64(round(start * 1e6), "us"), tz="UTC")
    frequency = pd.Timedelta(seconds=step)
    return pd.date_range(first, periods=count, freq=frequency, name="time", unit="us")


def as_regular_index(times: pd.DatetimeIndex, step: pd.Timedelta) -> pd.DatetimeIndex:
    """Check that the times are `step` apart, and return them as a new `regular_index`."""
    start, seconds = times[0].as_unit("us").timestamp(), step.total_seconds()
    if (np.diff(times.asi8.view(f"datetime64[{times.unit}]")) != step.to_timedelta64()).any():
        raise SolarlibError(
            f"the index is not regular at {describe_step(step)}; "
            "Record.from_pandas sorts rows and fills gaps"
        )
    return regular_index(start, seconds, len(times))


def check_size(count: int, step: float) -> None:
    """Refuse a grid that is too long or too fine, before any memory is allocated for it."""
    years = count * step / DAY / 365.25
    if years > MAX_YEARS + 0.1:
        raise SolarlibError(
            f"the times span {years:,.0f} years and the limit is {MAX_YEARS}; check the dates"
        )
    if count > MAX_INTERVALS:
        raise SolarlibError(
            f"that makes {count:,} intervals and the limit is {MAX_INTERVALS:,}; "
            "use a shorter period or a longer step"
        )


def infer_step(seconds: Ints) -> int:
    """Find the usual spacing of timestamps, in seconds, allowing for gaps and a little jitter."""
    gaps = np.diff(seconds)
    if len(gaps) and 0 < gaps[0] <= DAY and (gaps == gaps[0]).all():
        return int(gaps[0])
    stamps = seconds if (gaps > 0).all() else np.unique(seconds)
    if len(stamps) < 2:
        raise SolarlibError("there is only one timestamp, so the time step is unknown")
    check_size(1, float(stamps[-1] - stamps[0]))
    gaps = np.diff(stamps)
    sizes, counts = np.unique(gaps, return_counts=True)
    step = int(sizes[counts.argmax()])
    if step > 45 and step % 60 and counts.max() < 0.9 * len(gaps):
        step = 60 * round(step / 60)
    if 28 * DAY <= step <= 31 * DAY:
        raise SolarlibError(MONTHLY)
    if step > DAY:
        raise SolarlibError(
            f"the rows are {step / DAY:.3g} days apart, and a record needs at least one a day"
        )
    for other in sizes[(counts >= 24) & (np.abs(sizes - step) > step / 4)]:
        starts, stops = runs(gaps == other)
        longest = (stops - starts).argmax()
        if (length := stops[longest] - starts[longest]) >= 24 and length * other >= 6 * 3600:
            usual, changed = (describe_step(timedelta(seconds=int(s))) for s in (step, other))
            raise SolarlibError(
                f"the step is {usual}, but {changed} from {show_time(stamps[starts[longest]])}; "
                "split the file there, and convert each part to the same `step`"
            )
    return step


def regularise(
    table: pd.DataFrame, seconds: Ints, step: int
) -> tuple[pd.DataFrame, list[str], list[str]]:
    """Put rows that begin at the Unix times `seconds` on a regular UTC grid.

    Returns the table, notes on what was changed, and warnings about any data that were lost.
    """
    if (np.diff(seconds) == step).all():
        _check_span(seconds, len(seconds), step)
        return table.set_axis(regular_index(seconds[0], step, len(seconds))), [], []
    phase = _usual_phase(seconds, step)
    slot = (seconds - phase + step // 2) // step
    error = np.abs(seconds - phase - slot * step)
    notes: list[str] = []
    warnings: list[str] = []
    if (is_stray := error > step / 4).any():
        kept = _strays_placed(seconds, slot, is_stray, step, warnings)
        table, seconds, slot, error = table[kept], seconds[kept], slot[kept], error[kept]
    first, count = int(slot.min()), int(slot.max() - slot.min()) + 1
    _check_span(seconds, count, step)
    index = regular_index(first * step + phase, step, count)
    slot -= first
    if error.any():
        notes.append(
            f"timestamps rounded to the grid, by {error.max()} s at most: {(error > 0).sum():,}"
        )
    forward = np.diff(slot)
    if len(slot) == count and (forward == 1).all():
        return table.set_axis(index), notes, warnings
    if (forward < 0).any():
        notes.append("rows sorted by time")
    rows = np.bincount(slot, minlength=count)
    if (rows == 0).any():
        notes.append(f"intervals without a row, left missing: {np.count_nonzero(rows == 0):,}")
    if rows.max() == 1:
        return table.set_axis(slot).reindex(range(count)).set_axis(index), notes, warnings

    grouped = table.groupby(slot)
    low, high = grouped.min(), grouped.max()
    clash = high > low
    notes.append(f"repeated rows merged: {len(slot) - len(low):,}")
    if clash.any(axis=None):
        warnings.append(_clash_warning(clash, index))
    return low.mask(clash).reindex(range(count)).set_axis(index), notes, warnings


def _usual_phase(seconds: Ints, step: int) -> int:
    """Find by how many seconds most timestamps follow a multiple of the step."""
    phases, counts = np.unique(seconds[:: len(seconds) // 50_000 + 1] % step, return_counts=True)
    phase = int(phases[counts.argmax()])
    if step % 60 == 0 and counts.max() < 0.9 * counts.sum():
        return 60 * round(phase / 60)
    return phase


def _strays_placed(
    seconds: Ints, slot: Ints, is_stray: Mask, step: int, warnings: list[str]
) -> Mask:
    """Choose the rows to keep. A row far off the grid is kept only if its interval is empty."""
    is_free = ~np.isin(slot, slot[~is_stray]) & ~pd.Series(slot).duplicated().to_numpy()
    dropped = is_stray & ~is_free
    grid = f"the {describe_step(timedelta(seconds=step))} grid"
    where = show_time(seconds[is_stray][0])
    harmed = dropped if step <= JITTERY_STEP else is_stray
    if harmed.sum() > max(3, MOST_STRAYS * len(seconds)) or dropped.all():
        raise SolarlibError(
            f"{is_stray.sum():,} of {len(seconds):,} rows are off {grid} of the others, from "
            f"{where}; split the file where its clock changes, or average it to one step first"
        )
    warnings.append(
        f"rows off {grid}, from {where}: {(is_stray & is_free).sum():,} moved to the nearest "
        f"free interval, {dropped.sum():,} dropped"
    )
    return ~dropped


def _check_span(seconds: Ints, count: int, step: int) -> None:
    first, last = show_time(seconds.min()), show_time(seconds.max())
    check_size(count, step)
    if not f"{FIRST_YEAR}" <= first <= last < f"{LAST_YEAR + 1}":
        raise SolarlibError(
            f"the times run from {first} to {last}, outside the years {FIRST_YEAR} to {LAST_YEAR}"
        )
    if count > 2_000_000 and len(seconds) < count / 100:
        raise SolarlibError(
            f"{len(seconds):,} rows fill under 1 % of the time from {first} to {last}; "
            "check the first and last dates"
        )


def _clash_warning(clash: pd.DataFrame, index: pd.DatetimeIndex) -> str:
    slots = clash.index[clash.any(axis=1)]
    what = "some times appear more than once with different values"
    where = f"{len(slots):,} in all, from {index[slots[0]]:%Y-%m-%d %H:%M} UTC"
    if clash["ghi"].mean() > 0.05 and clash["ghi"].sum() > 2:
        raise SolarlibError(
            f"{what} ({where}); give one station at a time, "
            "and set `tz` if the clock follows daylight saving time"
        )
    return f"{what} ({where}); those values are left missing"
