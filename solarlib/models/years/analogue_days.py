"""The hours of a day, borrowed from an analogue: a measured day with similar energy and sun."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from solarlib.arrays import Floats, Ints, divide, freeze
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.models.base import Model, Origin
from solarlib.models.downscaler import UNIT
from solarlib.models.years.clear_days import ClearHours, clear_day_index
from solarlib.quality import clean

STATIONS = ("graz",)
"""The stations of the packaged model.

Condat's shadow would be mistaken for weather. The typical years are partly modelled, and lack the
two peaks, for sun and for cloud, that the distribution of measured hourly data has.
"""

NOON = 12
"""The column of solar noon in a profile, which has this many hours on either side."""

LOWEST_COS_ZENITH, MIN_HOURS, MAX_INDEX = 0.1, 4, 1.1
"""A profile needs `MIN_HOURS` with the sun above this limit. Its clear-sky index is capped."""

ALIKE = (0.1, 0.3)
"""The differences in level and in the cosine of the noon zenith that count as equally large."""

CANDIDATES, FINALISTS = 24, 6
"""Among the most similar days, we draw one of the few that come closest to the known means."""

RELEASED_CONSTANTS = np.array([0.3791, 0.7136]), 1.0196, np.array([-0.0185, 1.7634]), 0.37
"""The first four fields of `AnalogueDays`, as release 0.1.0 had them."""


@dataclass(frozen=True, eq=False, repr=False)
class AnalogueDays(Model):
    """A library of measured days, from which a generated day borrows its hours.

    Attributes
    ----------
    ceiling, clear_day, concentration, persistence
        The constants with which release 0.1.0 drew the days of a month. They are part of the file
        format, and that release's chapter prints them. The days now come from `days.DayModel`.
    profiles : numpy.ndarray
        A row for each measured day, from 12 hours before noon to 12 hours after. The values are
        the GHI in ten-thousandths of a clear day's. They are mirrored beyond sunrise and sunset.
    level, noon_cos_zenith : numpy.ndarray
        The mean of each profile, and the cosine of the solar zenith angle at its noon.
    """

    NAME = "analogue_days"
    ceiling: Floats
    clear_day: float
    concentration: Floats
    persistence: float
    profiles: NDArray[np.int16]
    level: Floats
    noon_cos_zenith: Floats

    def __post_init__(self) -> None:
        days = len(self.level)
        freeze(self, ceiling=(2,), concentration=(2,), level=(days,))
        freeze(self, profiles=(days, 2 * NOON + 1), noon_cos_zenith=(days,))

    @classmethod
    def fit(cls, records: Sequence[Record]) -> Self:
        """Collect the complete days of these measured records."""
        days = [day for record in records for day in _profiles(clean(record).average("1h"))]
        profiles, level, noon_cos_zenith = map(np.array, zip(*days, strict=True))
        origin = Origin(
            records[0].site,
            ", ".join(record.site.name for record in records),
            "; ".join(dict.fromkeys(record.provenance.credit for record in records)),
        )
        return cls(
            origin,
            *RELEASED_CONSTANTS,
            profiles=np.rint(UNIT * profiles).astype(np.int16),
            level=level.round(4),
            noon_cos_zenith=noon_cos_zenith.round(4),
        )

    @classmethod
    @cache
    def packaged(cls) -> Self:
        """Load the model that comes with solarlib."""
        return cls._packaged()

    def borrow(
        self, clear: ClearHours, wanted: Floats, spans: Ints, rng: np.random.Generator
    ) -> Floats:
        """For each day of `clear`, choose a measured day whose hours come close to `wanted`.

        Both `wanted` and the result give each interval's GHI as a share of a clear day's. `spans`
        gives each interval the number of its span. Only the mean of `wanted` over a span is used.
        """
        day = clear.sun.day
        level = np.nan_to_num(clear.daily_index(wanted * clear.ghi))
        library = KDTree(np.column_stack([self.level, self.noon_cos_zenith]) / ALIKE)
        # Without rounding, another processor's arithmetic could select different days.
        keys = (np.column_stack([level, clear.noon_cos_zenith]) / ALIKE).round(4)
        candidates = library.query(keys, CANDIDATES)[1]
        # Whether mornings or afternoons are cloudier depends on the site, so a day may be reversed.
        directions = rng.choice([1, -1], candidates.shape)

        def hours_of(profile: Ints, direction: Ints) -> Floats:
            return self.profiles[profile[day], NOON + direction[day] * clear.from_noon] / UNIT

        # A span that crosses midnight counts in both of its days.
        part = np.cumsum(np.diff(spans, prepend=-1) + np.diff(day, prepend=-1) > 0) - 1
        light = np.where(np.isnan(wanted), 0, clear.ghi)
        light_of_part = np.bincount(part, light)
        misses = np.empty(candidates.shape)
        for place in range(CANDIDATES):
            error = hours_of(candidates[:, place], directions[:, place]) - np.nan_to_num(wanted)
            error_of_part = divide(np.bincount(part, light * error), light_of_part, 0.0)
            misses[:, place] = clear.sun.per_day(light * error_of_part[part] ** 2)

        days = np.arange(len(level))
        closest_first = misses.round(6).argsort(axis=1, kind="stable")
        drawn = closest_first[days, rng.integers(FINALISTS, size=len(days))]
        return hours_of(candidates[days, drawn], directions[days, drawn])

    def _parameter_lines(self) -> list[str]:
        return [f"{len(self.level):,} measured days"]


def _profiles(hourly: Record) -> list[tuple[Floats, float, float]]:
    """List each complete day's profile, its level and the cosine of its noon zenith."""
    sun, clear = hourly.sun, ClearHours.under(hourly.sun, hourly.site.altitude)
    energy = 1000 * daily_totals(hourly)["exposure"].to_numpy()
    clear_day = clear_day_index(divide(energy, clear.energy))
    share = divide(hourly.values(), clear.ghi * clear_day[sun.day]).clip(0, MAX_INDEX)
    days = []
    for day, noon_cos_zenith in enumerate(clear.noon_cos_zenith):
        hours = np.flatnonzero((sun.day == day) & (sun.cos_zenith > LOWEST_COS_ZENITH))
        if len(hours) >= MIN_HOURS and not np.isnan(share[hours]).any():
            before = NOON + clear.from_noon[hours[0]]
            after = 2 * NOON + 1 - before - len(hours)
            profile = np.pad(share[hours], (before, after), "reflect")
            level = np.average(share[hours], weights=clear.ghi[hours])
            days.append((profile, level, noon_cos_zenith))
    return days
