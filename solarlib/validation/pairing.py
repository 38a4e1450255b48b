"""Bringing a measured and a synthetic record to the same time step and the same gaps."""

import math
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Mask, cached_array, without_nan
from solarlib.core.indices import clearness_index, daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import DAY, HOUR
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError
from solarlib.validation import beam, variability
from solarlib.validation.clipping import clean_with_hourly_closure
from solarlib.validation.hours import autocorrelation

SAME_PLACE = 0.5  # degrees


@dataclass(frozen=True, eq=False)
class Scored:
    """A record, a mask of the intervals that are scored, and cached statistics of those."""

    record: Record
    counted: Mask

    @cached_array
    def ghi(self) -> Floats:
        return without_nan(self.record.values()[self.counted])

    @cached_array
    def clearness(self) -> Floats:
        return np.asarray(clearness_index(self.record)[self.counted].dropna())

    @cached_array
    def ramps(self) -> Floats:
        return without_nan(variability.ramps(self.record, self.counted))

    @cached_property
    def autocorrelations(self) -> dict[int, float]:
        """The autocorrelation of the clearness index at three lags, keyed by the lag in steps."""
        step = self.record.sun.step
        lags = (1, 2, 3) if step >= HOUR else (1, 5, round(HOUR / step))
        return {lag: autocorrelation(self.record, lag) for lag in lags}

    @cached_property
    def quantifiers(self) -> pd.DataFrame:
        return variability.quantifiers(self.record, self.counted)

    @cached_property
    def exposure(self) -> pd.Series:
        """The irradiation of each scored day, in kWh/m2."""
        days = self.record.sun.per_day(self.counted) > 0
        return daily_totals(self.record)["exposure"][days].dropna()

    @cached_property
    def has_beam(self) -> bool:
        return self.record.has("dni") and len(self.dni) > 0

    @cached_array
    def dni(self) -> Floats:
        return beam.beam_sample(self.record, self.counted)

    @cached_array
    def dni_ramps(self) -> Floats:
        return beam.beam_ramps(self.record, self.counted)

    def above(self, level: float) -> float:
        """The mean amount by which GHI exceeds `level`, in W/m2."""
        return float(np.maximum(self.ghi - level, 0).mean())

    def seam(self, origin: pd.Timestamp, minutes: int) -> float:
        """The mean ramp at the boundaries of coarser intervals, divided by that inside them."""
        changes = variability.ramps(self.record, self.counted)
        boundary = (self.record.index - origin) % pd.Timedelta(minutes=minutes) == pd.Timedelta(0)
        return float(np.nanmean(changes[boundary]) / np.nanmean(changes[~boundary]))


# One measured record is usually compared with many synthetic ones, so its results are cached for as
# long as the record exists. A cached value must not refer to its key, or neither would be freed.
_CLEANED: WeakKeyDictionary[Record, Record] = WeakKeyDictionary()
_LAST_SIDE: WeakKeyDictionary[Record, Scored] = WeakKeyDictionary()


def pair_up(measured: Record, synthetic: Record) -> tuple[Scored, Scored, bool, tuple[str, ...]]:
    """Prepare two records for `compare`. Also return whether they are paired, and notes."""
    seconds = math.lcm(60, int(measured.sun.step), int(synthetic.sun.step))
    if seconds > DAY:
        raise UnsuitableRecordError("the two steps have no common multiple within a day")
    if measured not in _CLEANED:
        _CLEANED[measured] = clean_with_hourly_closure(measured).replace()
    step, cleaned = pd.Timedelta(seconds=seconds), _CLEANED[measured]
    notes = [f"Measured: {measured}", f"Synthetic: {synthetic}", cleaned.provenance.cleaning]
    sites = [(record.site.latitude, record.site.longitude) for record in (measured, synthetic)]
    if not np.allclose(sites[0], sites[1], atol=SAME_PLACE):
        notes.append("The two sites lie over half a degree apart.")
    real, made = cleaned.average(step), synthetic.average(step)
    if cleaned.step == step:
        made = _onto(synthetic, real) or made
    elif synthetic.step == step:
        real = _onto(cleaned, made) or real

    if real.has("dni") != made.has("dni"):
        side = "measured" if real.has("dni") else "synthetic"
        notes.append(f"Only the {side} series has DNI, so it is not scored.")

    pair = _with_the_same_gaps(real, made)
    try:
        counted = variability.scored_intervals(pair[0])
    except UnsuitableRecordError:
        counted = np.zeros(len(real), bool)
    if all(2 * counted.sum() < variability.scored_intervals(r).sum() for r in (real, made)):
        notes.append("They share too few days on one grid, so only their statistics are compared.")
        own = [Scored(record, variability.scored_intervals(record)) for record in (real, made)]
        return own[0], own[1], False, tuple(notes)
    truth = _LAST_SIDE.get(measured)
    if truth is None or not truth.record.data.equals(pair[0].data):
        truth = _LAST_SIDE[measured] = Scored(pair[0], counted)
    notes.append(f"Compared at {describe_step(step)} on the same {len(truth.exposure)} days.")
    return truth, Scored(pair[1], counted), True, tuple(notes)


def _with_the_same_gaps(real: Record, made: Record) -> list[Record]:
    """Both records on the time grid of `real`, with a gap wherever either has one."""
    columns = ["ghi", "dni"] if real.has("dni") and made.has("dni") else ["ghi"]
    tables = real.data[columns], _on_the_grid_of(real, made.data[columns])
    both = tables[0].notna() & tables[1].notna()
    return [real.replace(table.where(both)) for table in tables]


def _on_the_grid_of(record: Record, table: pd.DataFrame) -> pd.DataFrame:
    """Reindex a table to a record with the same step. Positions are faster than timestamps."""
    shift, remainder = divmod(record.index[0] - table.index[0], record.step)
    rows = range(shift, shift + len(record))
    shared = table.iloc[: 0 if remainder else None].reset_index(drop=True)
    return shared.reindex(rows).set_axis(record.index)


def _onto(fine: Record, coarse: Record) -> Record | None:
    """Average `fine` over the intervals of `coarse`, if those are not aligned with the clock."""
    offset = coarse.index[0] - fine.average(coarse.step).index[0]
    if not offset % coarse.step or offset % fine.step:
        return None
    parts = pd.date_range(
        coarse.index[0], periods=len(coarse) * (coarse.step // fine.step), freq=fine.step
    )
    table = fine.data.filter(["ghi", "dni"]).reindex(parts)
    means = table.to_numpy().reshape(len(coarse), -1, table.shape[1]).mean(axis=1)
    averaged = Record(pd.DataFrame(means, coarse.index, table.columns), fine.site, coarse.step)
    return averaged if averaged.has("ghi") else None
