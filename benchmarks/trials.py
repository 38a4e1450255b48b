"""Average measured 1-minute data, downscale the means again, and score the result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

import solarlib
from solarlib import Downscaler, Record
from solarlib.arrays import Floats
from solarlib.core.sun import MIN_ELEVATION
from solarlib.models.downscaler import Tuning
from solarlib.stats.distances import ks_distance
from solarlib.validation import pv_yield
from solarlib.validation.smooth_days import smooth_days

RAMP_FLOOR = 0.5
"""Added to a mean ramp before its logarithm is taken, in W/m2."""


@dataclass(frozen=True)
class Given:
    """The downscaler's input: means of `step` minutes, with a clock error in minutes."""

    step: int = 60
    with_beam: bool = False
    clock_error: int = 0


@dataclass(frozen=True, eq=False)
class Trial:
    """Measured data and its downscaled versions. Ratios are synthetic divided by measured."""

    measured: Record
    made: Sequence[Record]
    step: int

    @classmethod
    def run(
        cls,
        model: Downscaler,
        measured: Record,
        given: Given,
        tuning: Tuning,
        speed: float = 1.0,
        seeds: Sequence[int] = (1,),
    ) -> "Trial":
        """Downscale `measured`, which should come from `validation.complete_hours`."""
        table = measured.data if given.with_beam else measured.data[["ghi"]]
        measured = measured.replace(table.shift(given.clock_error) if given.clock_error else table)
        means = measured.average(f"{given.step}min", min_coverage=1)
        made = (model.downscale(means, speed=speed, seed=seed, tuning=tuning) for seed in seeds)
        aligned = [measured.replace(one.data.reindex(measured.index)) for one in made]
        known = measured.ghi.notna() & aligned[0].ghi.notna()
        measured, *aligned = (one.replace(one.data.where(known)) for one in (measured, *aligned))
        return cls(measured, aligned, given.step)

    @cached_property
    def _daylight(self) -> Floats:
        """1 where the sun is high enough to be scored, and NaN elsewhere."""
        return np.where(self.measured.sun.elevation > MIN_ELEVATION, 1.0, np.nan)

    def _ramps(self, record: Record, column: str = "ghi") -> Floats:
        return np.abs(np.diff(record.values(column) * self._daylight, prepend=np.nan))

    def _roughness(self, record: Record, groups: Floats) -> pd.Series:
        """The log of the mean ramp in each group of minutes."""
        return np.log(pd.Series(self._ramps(record)).groupby(groups).mean().dropna() + RAMP_FLOOR)

    def _mean(self, score: Callable[[Record], float]) -> float:
        return float(np.mean([score(one) for one in self.made]))

    def _ratio(self, statistic: Callable[[Record], float]) -> float:
        return self._mean(statistic) / statistic(self.measured)

    def _distance(self, sample: Callable[[Record], Floats]) -> float:
        def known(record: Record) -> Floats:
            values = sample(record)
            return values[~np.isnan(values)]

        return self._mean(lambda one: ks_distance(known(self.measured), known(one)))

    def _ramp_ratio(self, percentile: float, column: str = "ghi") -> float:
        return self._ratio(lambda one: np.nanpercentile(self._ramps(one, column), percentile))

    def ramp_90(self) -> float:
        """The ratio of the 90th percentiles of the one-minute change in GHI."""
        return self._ramp_ratio(90)

    def ramp_99(self) -> float:
        """The same at the 99th percentile."""
        return self._ramp_ratio(99)

    def ramp_999(self) -> float:
        """The same at the 99.9th percentile."""
        return self._ramp_ratio(99.9)

    def ramp_ks(self) -> float:
        """The Kolmogorov-Smirnov distance between the distributions of that change."""
        return self._distance(lambda one: self._ramps(one).round())

    def seam(self) -> float:
        """The ratio for the mean ramp at interval boundaries, divided by the mean of the others."""
        edge = self.measured.index.minute % self.step == 0
        return self._ratio(
            lambda one: np.nanmean(self._ramps(one)[edge]) / np.nanmean(self._ramps(one)[~edge])
        )

    def twilight_seam(self) -> float:
        """The mean jump in W/m2 at the boundaries where the sun is near the horizon."""
        sun = self.measured.sun
        edge = (self.measured.index.minute % self.step == 0) & (np.abs(sun.elevation - 2) < 3)
        return self._mean(lambda one: one.ghi.diff().abs()[edge].mean())

    def peaks(self) -> float:
        """The ratio of the energies above the measured 90th percentile."""
        level = np.nanpercentile(self.measured.values() * self._daylight, 90)
        return self._ratio(lambda one: np.nansum(np.maximum(one.values() - level, 0)))

    def darkest(self) -> float:
        """The smallest ratio of a minute's GHI to its interval's mean, with the sun above 30°."""
        high, starts = self.measured.sun.above(30), self.measured.index.floor(f"{self.step}min")
        return self._mean(
            lambda one: (one.ghi / one.ghi.groupby(starts).transform("mean"))[high].min()
        )

    def hour_match(self) -> float:
        """The correlation between the synthetic and the measured roughness of each hour."""
        hours = self.measured.sun.middle // 3600
        real = self._roughness(self.measured, hours)
        return self._mean(lambda one: self._roughness(one, hours).corr(real))

    def day_match(self) -> float:
        """The same for the days."""
        real = self._roughness(self.measured, self.measured.sun.day)
        return self._mean(lambda one: self._roughness(one, self.measured.sun.day).corr(real))

    def day_spread(self) -> float:
        """The ratio of the standard deviations of the days' roughness."""
        return self._ratio(lambda one: self._roughness(one, self.measured.sun.day).std())

    def seed_spread(self) -> float:
        """The spread of a day's roughness between seeds, divided by its error."""
        real, *made = (
            self._roughness(one, self.measured.sun.day) for one in (self.measured, *self.made)
        )
        between = np.mean([(a - b).std() for a, b in pairwise(made)] or np.nan)
        return float(between / np.mean([(one - real).std() for one in made]))

    def smooth_kept(self) -> float:
        """The fraction of the measured smooth days that are smooth in the synthetic data too."""
        real = smooth_days(self.measured)
        return self._mean(lambda one: smooth_days(one).reindex(real.index[real]).mean())

    def dni_ks(self) -> float:
        """The Kolmogorov-Smirnov distance between the distributions of DNI above 20 W/m2."""
        return self._distance(lambda one: np.maximum(one.values("dni") * self._daylight, 20))

    def dni_peak(self) -> float:
        """The ratio of the 99.9th percentiles of DNI."""
        return self._ratio(lambda one: np.nanpercentile(one.values("dni") * self._daylight, 99.9))

    def tracker_error(self) -> float:
        """The error in a tracking plant's yield, in percent."""
        return 100 * (self._ratio(tracker_yield) - 1)


def tracker_yield(record: Record) -> float:
    return float(pv_yield(record)["energy"]["tracker"])


def held_out_graz(tuning: Tuning) -> tuple[Downscaler, Record]:
    """A model fitted to alternate weeks at Graz, and the remaining weeks for testing."""
    training, testing, _ = solarlib.validation.split_days(solarlib.clean(solarlib.read("graz")))
    return Downscaler.fit(training, tuning=tuning), testing
