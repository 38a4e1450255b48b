"""The normalised-parabola generator of Osorio de la Rosa and colleagues, in two variants.

Equation numbers are those of their paper.
"""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.arrays import (
    Floats,
    Ints,
    Seed,
    divide,
    freeze,
    generator,
    persistent_normals,
    read_only,
    whole_number,
)
from solarlib.core.datasets import paper_table
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record, Site
from solarlib.core.sun import DAY, SunPath
from solarlib.errors import SolarlibError, check_choice
from solarlib.models.base import Origin
from solarlib.models.daily import monthly_clearness, persistence_of
from solarlib.models.generator import Generator
from solarlib.models.parabola.curves import SLOTS, Days, down_to_horizon, within_parabola
from solarlib.models.parabola.days import STEP, DailyParabolas, has_parabola, season_of
from solarlib.models.parabola.parts import fit_walks, printed_trends
from solarlib.models.years import blank_days, blank_years
from solarlib.quality import RARE_LIMITS, upper_limit
from solarlib.stats.samples import as_sample
from solarlib.stats.trends import Trend
from solarlib.stats.walks import BoundedWalk, RankWalk

VARIANTS = ("calibrated", "published")
CHETUMAL = Site(18.5236, -88.2686, 0, "Chetumal")
MONTH_STARTS = read_only(np.cumsum([1, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30]))
TRIAL_SHIFTS = np.linspace(-1.2, 1.2, 5)
"""Calibration interpolates between these shifts of the score. `scale` corrects what remains."""
POLAR_RATIOS, POLAR_CLEARNESS = (0.1, 1.9), 0.85
"""For a day with no parabola: limits on its clearness index relative to the month, and absolute."""
DAYS_AT_ONCE = 1500
"""Long simulations are converted to irradiance in blocks of this many days, to limit memory."""


@dataclass(frozen=True, eq=False, repr=False)
class ParabolaModel(Generator):
    """A generator of 10-minute irradiance: a seasonal parabola plus a random walk.

    The "published" variant follows [1]_. Nothing constrains its simulated energy to equal the
    measured energy. The "calibrated" variant is solarlib's. It adds sine terms to the trends, gives
    the residual its measured distribution at every time of day, correlates consecutive days, stays
    within physical limits, and matches each month's mean clearness index.

    A day with no sunrise, no sunset or less than four hours of daylight has no parabola. Such a day
    is left out of the fit. It is generated as the extraterrestrial irradiance multiplied by a
    clearness index near that of its month.

    Attributes
    ----------
    variant : str
        "calibrated" or "published".
    trends : tuple of stats.Trend
        Seasonal trends of the parabola's time of peak A, half-width B and peak irradiance C.
    walks : tuple of stats.BoundedWalk or stats.RankWalk
        One walk for each of the paper's four seasons.
    clearness : numpy.ndarray
        Measured clearness index of each month. [unitless]
    luck : numpy.ndarray
        The name under which `score_shift` is passed to the constructor and stored in files.
    scale : numpy.ndarray
        A factor on C for each month. It removes the difference from `clearness` that remains after
        `score_shift` is applied. [unitless]
    persistence : float
        Correlation between the scores of consecutive days. [unitless]

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> import solarlib
    >>> model = ParabolaModel.fit(solarlib.read("graz"))
    >>> model.generate(2030, seed=1)
    graz (47.05 N, 15.44 E, 344 m), 2030-01-01 to 2030-12-31 at 10 min, synthetic
    """

    NAME, STEP = "parabola", STEP
    variant: str
    trends: tuple[Trend, ...]
    walks: tuple[BoundedWalk | RankWalk, ...]
    clearness: Floats
    luck: Floats
    scale: Floats
    persistence: float

    def __post_init__(self) -> None:
        freeze(self, clearness=(12,), luck=(12,), scale=(12,))
        if self.variant not in VARIANTS or (len(self.trends), len(self.walks)) != (3, 4):
            raise SolarlibError("a parabola model needs its variant, three trends and four walks")

    @property
    def score_shift(self) -> Floats:
        """For each month, the mean of the daily score that selects an overcast or a sunny day."""
        return self.luck

    @classmethod
    def fit(
        cls,
        record: Record,
        *,
        variant: str = "calibrated",
        bounds: str | None = None,
        start: str | None = None,
    ) -> Self:
        """Clean a record, average it to 10 minutes, and fit the model to it.

        Parameters
        ----------
        record : Record
            GHI for most of a year or longer, at a time step that divides 10 minutes.
        variant : {"calibrated", "published"}, default "calibrated"
            solarlib's variant, or the paper's.
        bounds : {"levels", "increments"}, optional
            Published variant only. The density from which the walk's bounds are taken. The default
            is "levels"; "increments" is the paper's literal wording. See `stats.BoundedWalk.fit`.
        start : {"mean", "zero"}, optional
            Published variant only. The residual at sunrise. The default is the season's "mean".

        Returns
        -------
        ParabolaModel

        Raises
        ------
        UnsuitableRecordError
            If the record is too short, or its time step is too long.
        """
        check_choice("variant", variant, VARIANTS)
        options = {"bounds": bounds, "start": start}
        reading = {name: value for name, value in options.items() if value is not None}
        calibrated = variant == "calibrated"
        if calibrated and reading:
            raise SolarlibError(
                "`bounds` and `start` are for the published variant; set `variant` to published"
            )
        days = DailyParabolas.fit(record)
        trends, totals = days.trends(sines=calibrated), daily_totals(days.record)
        if calibrated:
            days = days.about_trends(trends)
        walks, walk_notes = fit_walks(days, calibrated, reading)
        clearness, notes = monthly_clearness(totals)
        persistence = persistence_of(totals["clearness"]) if calibrated else 0.0
        origin = Origin.of(days.record, *notes, *walk_notes)
        model = cls(
            origin, variant, trends, walks, clearness, np.zeros(12), np.ones(12), persistence
        )
        return model._calibrated() if calibrated else model

    @classmethod
    def chetumal(
        cls, stand_in: Record, *, bounds: str | None = None, start: str | None = None
    ) -> Self:
        """Build the paper's model of Chetumal from its Tables 2 and 3.

        The paper shows its probability maps only as pictures, so another station's maps are used.
        The result therefore describes Chetumal's seasonal trends, but not its clouds.

        Parameters
        ----------
        stand_in : Record
            The station that supplies the maps. It must meet the conditions of `fit`.
        bounds : {"levels", "increments"}, optional
            As in `fit`.
        start : {"mean", "zero"}, optional
            As in `fit`.

        Returns
        -------
        ParabolaModel
        """
        other = cls.fit(stand_in, variant="published", bounds=bounds, start=start)
        note = f"the paper's maps are only pictures, so those of {other.origin.record} are used"
        origin = Origin(
            CHETUMAL, "Chetumal in 2017, as printed", other.origin.credit, notes=(note,)
        )
        trends = printed_trends(paper_table("osorio_table2"), paper_table("osorio_table3"))
        return dataclasses.replace(other, origin=origin, trends=trends)

    def _calibrated(self) -> Self:
        """Match each month's clearness index, first by the frequency of sunny days, then by scale.

        Scaling alone would make the clear days of a sunny month brighter than any real sky.
        """
        year = blank_years(self.origin.site, range(2001, 2002), STEP)
        month = year.sun.month - 1

        def monthly_energy(shift: Floats) -> Floats:
            days = dataclasses.replace(self, luck=shift).expected_days(np.arange(1, 366))
            return np.bincount(month, self.irradiance(days, year)).astype(float)

        wanted = self.clearness * np.bincount(month, year.sun.extra)
        tried = np.array([monthly_energy(np.full(12, trial)) for trial in TRIAL_SHIFTS])
        shift = np.array([np.interp(wanted[at], tried[:, at], TRIAL_SHIFTS) for at in range(12)])
        scale = divide(wanted, monthly_energy(shift), 1.0)
        return dataclasses.replace(self, luck=shift, scale=scale)

    def simulate_days(self, day_of_year: ArrayLike, seed: Seed = None) -> Days:
        """Simulate the parabola and the residuals of a sequence of days.

        Parameters
        ----------
        day_of_year : array_like
            Days of the year, from 1 to 366. They are treated as consecutive.
        seed : int or numpy.random.Generator, optional
            Seed or generator of the random numbers.

        Returns
        -------
        Days
            A named tuple with each day's `noon` (A) and `half_width` (B) [6 h], its `peak` (C)
            [W/m2], and its residual R* at each node, `levels`. Its property `exposure` is eq. 22
            [kWh/m2].
        """
        rng, (day, month, season) = generator(seed), _calendar(day_of_year)
        scores = self.score_shift[month] + persistent_normals(day.shape, self.persistence, rng)
        levels = np.empty((len(day), self._node_count))
        for number, walk in enumerate(self.walks):
            these = season == number
            levels[these] = walk.draw(these.sum(), rng, scores=scores[these])
        if self.variant == "published":
            noon, half_width, peak = (trend.sample(day, rng) for trend in self.trends)
        else:
            # The calibrated residual is measured from the trends, so it includes their scatter.
            noon, half_width, peak = (trend(day) for trend in self.trends)
        return Days(noon, half_width, peak * self.scale[month], levels)

    def expected_days(self, day_of_year: ArrayLike) -> Days:
        """Compute the mean of `simulate_days`, without drawing random numbers.

        The `exposure` of the result is eq. 23, with the mean residual of the simulated walk. The
        paper's eq. 24 can also be read as the mean of the measured residuals. For the published
        variant, the two differ.

        Parameters
        ----------
        day_of_year : array_like
            Days of the year, from 1 to 366.

        Returns
        -------
        Days
            As from `simulate_days`, with every random term replaced by its mean.
        """
        day, month, season = _calendar(day_of_year)
        levels = np.empty((len(day), self._node_count))
        for number in np.unique(season):
            these = season == number
            levels[these] = self.walks[number].mean(self.score_shift[month[these]])
        if self.variant == "published":
            noon, half_width, peak = (trend.expected(day) for trend in self.trends)
        else:
            noon, half_width, peak = (trend(day) for trend in self.trends)
        return Days(noon, half_width, peak * self.scale[month], levels)

    @property
    def _node_count(self) -> int:
        walk = self.walks[0]
        return len(walk.low) if isinstance(walk, BoundedWalk) else walk.quantiles.shape[1]

    def irradiance(self, days: Days, blank: Record) -> Floats:
        """Convert simulated days to 10-minute GHI (eq. 20).

        Parameters
        ----------
        days : Days
            From `simulate_days` or `expected_days`.
        blank : Record
            A 10-minute record of the same whole days in local standard time. Only its site and
            timestamps are used.

        Returns
        -------
        numpy.ndarray
            GHI for each interval of `blank`. [W/m2]
        """
        sun = blank.sun
        if self.variant == "published":
            return self._with_polar_days(within_parabola(days), days, sun)
        ghi = down_to_horizon(days, sun.extra.reshape(-1, SLOTS))
        ghi = self._with_polar_days(ghi, days, sun)
        return np.minimum(ghi, upper_limit(sun, RARE_LIMITS["ghi"]))

    def _with_polar_days(self, ghi: Floats, days: Days, sun: SunPath) -> Floats:
        """Flatten `ghi`, and give each day without a parabola a constant clearness index."""
        whole = dataclasses.replace(sun, step=DAY, count=len(ghi))
        polar = ~has_parabola(whole)
        if polar.any():
            usual = self.expected_days(whole.dates.day_of_year[polar]).exposure
            ratio = divide(days.exposure[polar], usual, 1.0).clip(*POLAR_RATIOS)
            clearness = np.minimum(ratio * self.clearness[whole.month[polar] - 1], POLAR_CLEARNESS)
            ghi[polar] = clearness[:, None] * sun.extra.reshape(ghi.shape)[polar]
        return ghi.ravel()

    def simulate(
        self, first: pd.Timestamp | str, days: int, runs: int, seed: Seed = None
    ) -> Floats:
        """Simulate the same period many times.

        Parameters
        ----------
        first : pandas.Timestamp or str
            The first date, such as "2030-06-01".
        days : int
            Number of days in the period.
        runs : int
            Number of simulations.
        seed : int or numpy.random.Generator, optional
            Seed or generator of the random numbers.

        Returns
        -------
        numpy.ndarray
            GHI with shape (runs, days, 144), at 10-minute steps of local standard time. [W/m2]
        """
        days, runs = whole_number(days, "`days`"), whole_number(runs, "`runs`")
        try:
            dates = pd.date_range(first, periods=days)
        except (TypeError, ValueError):
            raise SolarlibError(f"{first!r} is not a date; write one like 2030-06-01") from None
        blank = blank_days(self.origin.site, dates[0], days, STEP)
        drawn = self.simulate_days(np.tile(dates.day_of_year, runs), seed)
        ghi = [self.irradiance(drawn.part(run * days, days), blank) for run in range(runs)]
        return np.reshape(ghi, (runs, days, SLOTS))

    def _fill(self, blank: Record, rng: np.random.Generator) -> Floats:
        dates = (blank.index[::SLOTS] + pd.Timedelta(hours=blank.site.zone_hours)).tz_localize(None)
        drawn = self.simulate_days(dates.day_of_year, rng)
        ghi = np.empty((len(dates), SLOTS))
        for first in range(0, len(dates), DAYS_AT_ONCE):
            part = drawn.part(first, DAYS_AT_ONCE)
            grid = blank_days(blank.site, dates[first], len(part.peak), STEP)
            ghi[first : first + DAYS_AT_ONCE] = self.irradiance(part, grid).reshape(-1, SLOTS)
        return ghi.ravel()

    def _parameter_lines(self) -> list[str]:
        lines = [f"variant {self.variant}"]
        for name, trend, decimals in zip("ABC", self.trends, (4, 4, 1), strict=True):
            terms = " ".join(f"{value:z.{decimals}f}" for value in trend.coefficients)
            line = f"{name}: constant, cosines and sines {terms}"
            if self.variant == "published":
                line += f"; scatter {trend.scatter}"
            lines.append(line)
        return lines


def _calendar(day_of_year: ArrayLike) -> tuple[Floats, Ints, Ints]:
    """Check the days of the year, and return them with their months and seasons, both from 0."""
    day = as_sample(np.atleast_1d(day_of_year))
    if not ((day >= 1) & (day <= 366)).all():
        raise SolarlibError("the days of the year must be from 1 to 366")
    return day, np.searchsorted(MONTH_STARTS, day, side="right") - 1, season_of(day.astype(int))
