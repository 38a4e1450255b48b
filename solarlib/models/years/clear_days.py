"""Hourly clear-sky irradiance, and the probability that a day was cloudless given its total."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy import special

from solarlib.arrays import Floats, Ints, divide
from solarlib.core.record import Record
from solarlib.core.sun import HOUR, SunPath
from solarlib.models.downscaler.clear_sky import fit_clear_sky, prior_clear_sky
from solarlib.models.minutes import in_pieces

SAMPLES = 12
"""The number of clear-sky values that are averaged in each interval."""

LEVEL, EXTINCTION, MAX_AIR_MASS = 0.975, 0.02, 10.0
"""A correction to the downscaler's clear-sky model, which is too bright, most of all at low sun.

The downscaler fits such a correction to a record's hourly data, which daily totals do not provide.
These values are typical of Graz, Lyngby, Sioux Falls, Temixco and Alice Springs.
"""

SEASON_DAYS, CLEAR_QUANTILE = 31, 0.9
"""A clear day's index is this quantile of the daily clear-sky index, in a window of days."""

HAZIEST = 0.92
"""The lowest clear-sky index of a clear day. A window of darker days had no clear day."""

CLOUDLESS_LOG_ODDS = {
    "constant": -0.09,
    "shortfall": -29.57,
    "noon_cos_zenith": -4.04,
    "log_change": -0.57,
    "sunny_season": 14.95,
}
"""A logistic regression on `cloudless_features`, as tools/fit_cloudless.py fits it."""

CHANGES = (0.005, 0.1)
"""Day-to-day changes of the index carry no further information below and above these values."""

SUNNY_SEASON = 0.8
"""The weather counts as settled where the window's mean is above this share of a clear day."""


@dataclass(frozen=True, eq=False)
class ClearHours:
    """The mean clear-sky GHI in W/m2, in intervals of an hour or less."""

    sun: SunPath
    ghi: Floats

    @classmethod
    def under(cls, sun: SunPath, altitude: float = 0.0) -> Self:
        """Compute the clear sky in these intervals, at an altitude in metres."""
        pieces = []
        for rows in in_pieces(sun):
            prior = prior_clear_sky(_divided(sun, rows, SAMPLES), altitude)
            air_mass = 1 / np.maximum(prior.cos_zenith, 1 / MAX_AIR_MASS)
            pieces.append(prior.ghi * LEVEL * np.exp(-EXTINCTION * air_mass))
        return cls(sun, np.concatenate(pieces).reshape(-1, SAMPLES).mean(axis=1))

    @classmethod
    def fitted_to(cls, record: Record, parts: int) -> Self:
        """Fit the clear sky to a record's clear intervals, and divide each interval into `parts`.

        Means over a few hours reveal the shape of the clear-sky curve, which daily totals do not.
        """
        sun, means, pieces = record.sun, np.maximum(record.values(), 0), []
        for rows in in_pieces(sun):
            samples = _divided(sun, rows, parts * SAMPLES)
            pieces.append(fit_clear_sky(means[rows], None, samples, record.site.altitude).ghi)
        ghi = np.concatenate(pieces).reshape(-1, SAMPLES).mean(axis=1)
        return cls(_divided(sun, slice(0, sun.count), parts), ghi)

    @cached_property
    def energy(self) -> Floats:
        """The clear-sky energy of each day, in Wh/m2."""
        return self.sun.per_day(self.ghi) * self.sun.step / HOUR

    @cached_property
    def noon_cos_zenith(self) -> Floats:
        """The cosine of the zenith at each day's noon; 0 in polar night."""
        level, swing = self.sun.whole_days.level_and_swing()
        return np.maximum(level + swing, 0)

    @cached_property
    def from_noon(self) -> Ints:
        """Each interval's whole hours after solar noon, from -12 to 12."""
        return np.rint(self.sun.solar_time - 12).astype(np.int64)

    @cached_property
    def months(self) -> Ints:
        """A number, from 0, for the month of each day."""
        return pd.factorize(self.sun.dates.to_period("M"))[0].astype(np.int64)

    def daily_index(self, ghi: Floats) -> Floats:
        """Compute the clear-sky index of each day, from the intervals that are not missing."""
        return divide(self.sun.per_day(ghi), self.sun.per_day(self.ghi * ~np.isnan(ghi)))


def _divided(sun: SunPath, rows: slice, parts: int) -> SunPath:
    """The solar geometry of these intervals, after dividing each into `parts`."""
    start, count = sun.start + rows.start * sun.step, (rows.stop - rows.start) * parts
    return dataclasses.replace(sun, start=start, step=sun.step / parts, count=count)


def _season(index: Floats) -> "pd.api.typing.Rolling":
    return pd.Series(index).rolling(SEASON_DAYS, center=True, min_periods=1)


def clear_day_index(index: Floats) -> Floats:
    """Estimate the clear-sky index of a cloudless day, around each of these consecutive days.

    Local aerosols and the sensor's calibration make the clear-sky model wrong by several percent.
    That is as large as the difference between a cloudless day and one with a few clouds.
    """
    return np.fmax(_season(index).quantile(CLEAR_QUANTILE).to_numpy(), HAZIEST)


def cloudless_features(index: Floats, noon_cos_zenith: Floats) -> pd.DataFrame:
    """Compute the predictors of a cloudless day from the clear-sky index of consecutive days.

    ===============  =======================================================================
    shortfall        The share of a clear day's energy that is missing.
    noon_cos_zenith  A high sun causes cumulus, and a long day leaves more time for clouds.
    log_change       The difference from the more similar neighbour, as a logarithm.
    sunny_season     How far the mean of the surrounding days is above `SUNNY_SEASON`.
    ===============  =======================================================================
    """
    clear_day = clear_day_index(index)
    changes = np.abs(np.diff(index, prepend=np.nan, append=np.nan))
    least_change = np.fmin(np.fmin(changes[:-1], changes[1:]), CHANGES[1])
    columns = {
        "constant": 1.0,
        "shortfall": np.maximum(1 - index / clear_day, 0),
        "noon_cos_zenith": noon_cos_zenith,
        "log_change": np.log(least_change + CHANGES[0]),
        "sunny_season": np.maximum(_season(index).mean().to_numpy() / clear_day - SUNNY_SEASON, 0),
    }
    return pd.DataFrame(columns)


def cloudless_chance(index: Floats, noon_cos_zenith: Floats) -> Floats:
    """The probability that each day was cloudless; NaN where its index is."""
    log_odds = cloudless_features(index, noon_cos_zenith) @ pd.Series(CLOUDLESS_LOG_ODDS)
    return special.expit(log_odds.to_numpy())
