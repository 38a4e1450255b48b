"""The days of a record as histograms of the clearness index, ready to be clustered."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Mask, read_only
from solarlib.core.indices import clearness_index, daily_totals
from solarlib.core.record import Record, require_step
from solarlib.errors import UnsuitableRecordError
from solarlib.stats.histograms import BINS, daily_histograms

COARSEST_STEP = 1200
LEAST_HOURS = 2


def check_step(record: Record) -> None:
    """Refuse a time step at which a day has too few values for a histogram."""
    advice = "for hourly data use 'solarlib downscale' without a dpgmm model"
    require_step(record, COARSEST_STEP, "daily histograms need a step of 20 min or less", advice)


@dataclass(frozen=True, eq=False)
class SkyDays:
    """The histogram of each solar day, which is NaN for a day with no clearness index.

    Only the `complete` days are clustered. They have a daily total, and at least two hours with a
    solar elevation above 5 degrees.
    """

    record: Record
    clearness: Floats
    all_histograms: Floats
    complete: Mask

    @classmethod
    def of(cls, record: Record, bins: int = BINS) -> Self:
        check_step(record)
        sun, clearness = record.sun, clearness_index(record).to_numpy()
        long = sun.per_day(~np.isnan(clearness)) * sun.step >= LEAST_HOURS * 3600
        complete = long & daily_totals(record)["exposure"].notna().to_numpy()
        histograms = daily_histograms(clearness, sun.day, bins)
        return cls(record, read_only(clearness), read_only(histograms), read_only(complete))

    @property
    def histograms(self) -> Floats:
        """The histograms of the complete days."""
        return self.all_histograms[self.complete]

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The dates of the complete days."""
        return self.record.sun.dates[self.complete]

    def need(self, days: int) -> Self:
        """Return these days, or raise an error if fewer than `days` are complete."""
        if self.complete.sum() < days:
            raise UnsuitableRecordError(
                f"too little data: clustering needs {days} complete days, "
                f"and the record has {self.complete.sum()}"
            )
        return self

    def on_calendar(self, labels: Ints) -> Ints:
        """Spread the labels of the complete days over all days, with -1 for the incomplete."""
        every = np.full(len(self.complete), -1)
        every[self.complete] = labels
        return every
