"""Fit a parabola to each day of a record, and compute the residuals.

Equation numbers are those of Osorio de la Rosa and colleagues.
"""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Mask, cached_array, freeze, read_only, whole_number
from solarlib.core.record import Record
from solarlib.core.sun import DAY, HOUR, SunPath
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError, check_choice
from solarlib.models.years import blank_years
from solarlib.old_paths import moved_from
from solarlib.quality import clean
from solarlib.stats import maps
from solarlib.stats.parabolas import HALF_DAY, MIDDAY, fit_parabolas, trimmed_moving_average
from solarlib.stats.trends import Trend

STEP = 600
"""The paper's step, in seconds."""
SEASON_STARTS = (35, 125, 219, 310)
SEASON_DATES = ("4 Feb – 4 May", "5 May – 6 Aug", "7 Aug – 5 Nov", "6 Nov – 3 Feb")
CLOCKS = ("standard", "solar")
SHORTEST_DAY, LONGEST_DAY = 4 / 24, 0.999
"""A parabola is fitted only if the fraction of the day in daylight lies in this range."""
MAX_NOON_SHIFT, MAX_HALF_WIDTH = 0.5, 2.5
"""In units of six hours. A parabola beyond these limits follows clouds, and is discarded."""
MIN_PARABOLAS = 5
"""The fewest parabolas that a record needs, and that a month needs to count as covered."""
MIN_MONTHS, MIN_SHARE_OF_MONTHS = 3, 0.75
"""A trend needs this many months, and this fraction of the months outside polar day and night."""
HALF_A_MONTH = 15


def season_of(day_of_year: Ints) -> Ints:
    """Return the season of Table 1, numbered from 0 to 3. The last includes the new year."""
    return (np.searchsorted(SEASON_STARTS, day_of_year, side="right") - 1) % len(SEASON_STARTS)


def has_parabola(days: SunPath) -> Mask:
    """Test whether each day has a sunrise, a sunset and at least four hours of daylight."""
    return (days.sunlit >= SHORTEST_DAY) & (days.sunlit < LONGEST_DAY)


def steps_in_day(half_width: float) -> int:
    """Compute J, the number of 10-minute steps under a parabola of half-width B (eq. 9)."""
    return int(2 * HALF_DAY * half_width / (STEP / 60))


def solar_noon(days: SunPath) -> Floats:
    """Compute the time from the start of each day to solar noon, in units of six hours."""
    return MIDDAY + (12 - days.solar_time) * 60 / HALF_DAY


class _CopiedTable:
    """A dataclass field that hands out copies, because a DataFrame cannot be made read-only."""

    def __get__(self, instance: object, owner: type) -> pd.DataFrame:
        # On the class itself this raises AttributeError, which tells dataclass there is no default.
        return instance._table.copy()  # type: ignore[attr-defined]

    def __set__(self, instance: object, table: pd.DataFrame) -> None:
        vars(instance)["_table"] = table.copy()


@dataclass(frozen=True, eq=False, repr=False)
class DailyParabolas:
    """A record arranged by day and time of day, with a parabola fitted to each day.

    Each parabola is ``C (1 - ((m / 360 - A) / B)**2)``, fitted to the trimmed moving average of
    eleven days as in [1]_. The paper's seasons 1 to 4 are numbered 0 to 3 here. The arrays are
    read-only, and `parameters` returns a copy.

    Attributes
    ----------
    record : Record
        The cleaned measurements, at a time step of 10 minutes or more.
    dates : pandas.DatetimeIndex
        The date of each row.
    minutes : numpy.ndarray
        The middle of each column, m, in local standard time. [min]
    ghi, smooth : numpy.ndarray
        Measured global horizontal irradiance (GHI), and its trimmed moving average. [W/m2]
    parameters : pandas.DataFrame
        Each day's time of the peak `A` [6 h], half-width `B` [6 h] and peak irradiance `C` [W/m2].
        They are NaN in a long gap, and on a day with no sunrise, no sunset or less than four hours
        of daylight.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> import solarlib
    >>> days = DailyParabolas.fit(solarlib.read("miami"))
    >>> days.parameters.median().round(1).to_dict()["A"]
    2.1
    >>> days.ghi.shape
    (365, 24)
    """

    record: Record
    dates: pd.DatetimeIndex
    minutes: Floats
    ghi: Floats
    smooth: Floats
    parameters: _CopiedTable = _CopiedTable()

    def __post_init__(self) -> None:
        freeze(self, minutes=(-1,), ghi=(-1, -1), smooth=(-1, -1))

    @classmethod
    def fit(cls, record: Record) -> Self:
        """Clean a record, and fit a parabola to every day.

        Parameters
        ----------
        record : Record
            GHI at a time step of one hour or less. Steps below 10 minutes are averaged to 10.

        Returns
        -------
        DailyParabolas

        Raises
        ------
        UnsuitableRecordError
            If the step is too long, or fewer than five days can be fitted.
        """
        record = clean(record)
        if record.sun.step < STEP:
            record = record.average("10min")
        dates, minutes, ghi, sun = _lay_out(record)
        smooth = trimmed_moving_average(ghi)
        fitted = fit_parabolas(minutes, smooth, (sun.elevation > 0).reshape(ghi.shape))
        noon, half_width, _ = fitted.T
        plausible = (np.abs(noon - MIDDAY) < MAX_NOON_SHIFT) & (half_width < MAX_HALF_WIDTH)
        possible = has_parabola(dataclasses.replace(sun, step=DAY, count=len(dates)))
        kept = plausible & possible & ~np.isnan(ghi).all(axis=1)
        if kept.sum() < MIN_PARABOLAS:
            raise UnsuitableRecordError(
                "too little data: the moving average needs measurements on six of eleven "
                "consecutive days, each with a sunrise and a sunset"
            )
        fitted[~kept] = np.nan
        return cls(record, dates, minutes, ghi, smooth, pd.DataFrame(fitted, dates, list("ABC")))

    @property
    def season(self) -> Ints:
        """The season of each day, from 0 to 3."""
        return season_of(self.dates.day_of_year.to_numpy())

    def on_clock(self, clock: str = "standard") -> pd.DataFrame:
        """Return the parabolas' parameters, with the time of the peak on a chosen clock.

        Parameters
        ----------
        clock : {"standard", "solar"}, default "standard"
            Local standard time, or apparent solar time; the paper does not say which it uses. In
            solar time, solar noon is always at A = 2, so only clouds move the peak.

        Returns
        -------
        pandas.DataFrame
            `A` [6 h], `B` [6 h] and `C` [W/m2] of the days that have a parabola.
        """
        check_choice("clock", clock, CLOCKS)
        if clock == "standard":
            return self.parameters.dropna()
        site = self.record.site
        midnight = self.dates[0].timestamp() - site.zone_hours * HOUR
        noon = solar_noon(SunPath(site.latitude, site.longitude, midnight, DAY, len(self.dates)))
        return self.parameters.assign(A=self.parameters["A"] - noon + MIDDAY).dropna()

    def trends(self, *, sines: bool = False, clock: str = "standard") -> tuple[Trend, ...]:
        """Fit the seasonal trends of A, B and C (eq. 14).

        Parameters
        ----------
        sines : bool, default False
            If True, add sine terms to the paper's cosines. See `stats.Trend.fit`.
        clock : {"standard", "solar"}, default "standard"
            The clock on which A is measured. See `on_clock`.

        Returns
        -------
        tuple of stats.Trend
            The trends of A, B and C, in that order.

        Raises
        ------
        UnsuitableRecordError
            If the record does not cover most months of the year.
        """
        known = self.on_clock(clock)
        year = blank_years(self.record.site, range(2001, 2002), DAY).sun
        possible = (np.bincount(year.month, has_parabola(year)) >= HALF_A_MONTH).sum()
        needed = max(MIN_MONTHS, int(np.ceil(MIN_SHARE_OF_MONTHS * possible)))
        covered = (np.bincount(known.index.month) >= MIN_PARABOLAS).sum()
        if covered < needed:
            raise UnsuitableRecordError(
                f"too little data for a seasonal fit: it needs daily parabolas in {needed} "
                f"calendar months, and the record gives them in {covered}"
            )
        return tuple(Trend.fit(known.index.day_of_year, known[name], sines=sines) for name in "ABC")

    def about_trends(self, trends: tuple[Trend, ...]) -> Self:
        """Replace each day's own A, B and C by their seasonal trends.

        Parameters
        ----------
        trends : tuple of stats.Trend
            The trends of A, B and C, as `trends` returns them.

        Returns
        -------
        DailyParabolas
            The same measurements, whose residuals are now measured from the trends.
        """
        values = np.column_stack([trend(self.dates.day_of_year) for trend in trends])
        smooth = pd.DataFrame(values, self.dates, self.parameters.columns)
        return dataclasses.replace(self, parameters=smooth.where(self.parameters.notna()))

    @cached_property
    def normalised(self) -> tuple[Floats, Floats]:
        """The normalised time m* and normalised irradiance G* of every measurement (eq. 5)."""
        noon, half_width, peak = self.parameters.to_numpy().T[..., None]
        time = (self.minutes / HALF_DAY - noon) / half_width
        return read_only(time), read_only(self.ghi / peak - 1)

    @property
    def residuals(self) -> Floats:
        """The residual R* of every measurement, which is G* minus the master curve (eqs. 6-7)."""
        time, irradiance = self.normalised
        return irradiance + time**2

    @cached_array
    def nodes(self) -> Floats:
        """The J + 1 values of m* from -1 to 1, about ten minutes apart (eq. 9)."""
        if self.record.sun.step != STEP:
            raise UnsuitableRecordError(
                "the probability maps need a step of 10 min or less, "
                f"and the data have a step of {describe_step(self.record.step)}"
            )
        return np.linspace(-1, 1, steps_in_day(self.parameters["B"].mean()) + 1)

    @cached_property
    def increments(self) -> tuple[Ints, Ints, Floats]:
        """The season, nearest node and value of every measured change in one step, (2 / J) r*."""
        steps = len(self.nodes) - 1
        row, node, values = maps.increments_at_nodes(self.normalised[0], self.residuals, steps)
        return read_only(self.season[row]), read_only(node), read_only(values)

    @cached_property
    def levels(self) -> tuple[Ints, Floats]:
        """The season of each complete day, and its residual R* measured nearest to each node."""
        fitted = self.parameters["A"].notna().to_numpy()
        noon, half_width, _ = self.parameters.to_numpy()[fitted].T[..., None]
        minute_of_node = HALF_DAY * (noon + half_width * self.nodes)
        column = np.rint((minute_of_node - self.minutes[0]) / (STEP / 60)).astype(int)
        column = column.clip(0, len(self.minutes) - 1)
        levels = np.take_along_axis(self.residuals[fitted], column, axis=1)
        whole = ~np.isnan(levels).any(axis=1)
        return read_only(self.season[fitted][whole]), read_only(levels[whole])

    @cached_property
    def bandwidth(self) -> float:
        """The kernel bandwidth of eq. 13, computed from the whole record."""
        return maps.bandwidth(*self._increments_of(None))

    @cached_array
    def edges(self) -> Floats:
        """The bin edges of eq. 10, computed from the whole record."""
        return maps.freedman_diaconis_edges(*self._increments_of(None))

    def _increments_of(self, season: int | None) -> tuple[Ints, Floats]:
        seasons, node, values = self.increments
        if season is None:
            return node, values
        kept = seasons == whole_number(season, "`season`", 0, len(SEASON_STARTS) - 1)
        return node[kept], values[kept]

    def probability_map(self, season: int | None = None) -> maps.ProbabilityMap:
        """Estimate the probability map of the residual's 10-minute increments.

        Parameters
        ----------
        season : int, optional
            The season, from 0 to 3. By default all days are used.

        Returns
        -------
        stats.ProbabilityMap
            The maps of all seasons have the same bins and bandwidth.
        """
        node, values = self._increments_of(season)
        if not len(values):
            raise UnsuitableRecordError(f"the record has no day with a parabola in season {season}")
        return maps.ProbabilityMap(self.nodes, node, values, self.edges, self.bandwidth)

    def discrete_map(self, season: int | None) -> Floats:
        """Return `probability_map(season).discrete`, the histograms of the map."""
        return maps.discrete_map(*self._increments_of(season), len(self.nodes), self.edges)

    def density_map(self, season: int | None) -> Floats:
        """Return `probability_map(season).density`, the kernel densities of the map."""
        return maps.density_map(*self._increments_of(season), len(self.nodes), self.bandwidth)

    def summary(self) -> pd.DataFrame:
        """Summarise the parabolas of each of the paper's seasons.

        Returns
        -------
        pandas.DataFrame
            The number of days with a parabola, and their mean `A` [6 h], `B` [6 h] and `C` [W/m2].
        """
        known = self.parameters.dropna()
        seasons = known.groupby(season_of(known.index.day_of_year.to_numpy()))
        table = seasons.mean().round({"A": 3, "B": 3, "C": 0}).astype({"C": int})
        table.insert(0, "days", seasons.size())
        return table.rename(index=dict(enumerate(SEASON_DATES))).rename_axis("season")

    def __repr__(self) -> str:
        return f"Daily parabolas of {self.record}\n{self.summary().to_string()}"

    def _repr_html_(self) -> str:
        title = escape(f"Daily parabolas of {self.record}")
        table = self.summary().to_html(border=0)
        return f'<p class="tex2jax_ignore mathjax_ignore">{title}</p>{table}'


def _lay_out(record: Record) -> tuple[pd.DatetimeIndex, Floats, Floats, SunPath]:
    """Arrange GHI by day of standard time. Return the dates, minutes, GHI and the sun's path."""
    sun, step = record.sun, record.sun.step
    if step > HOUR or DAY % step:
        raise UnsuitableRecordError(
            f"a daily parabola needs a step of 1 h or less that divides the day, "
            f"not {describe_step(record.step)}"
        )
    first_day, first_middle = divmod(sun.start + step / 2 + record.site.zone_hours * HOUR, DAY)
    columns, before = int(DAY // step), int(first_middle // step)
    after = -(before + len(record)) % columns
    ghi = np.pad(record.values(), (before, after), constant_values=np.nan).reshape(-1, columns)
    minutes = (first_middle % step + step * np.arange(columns)) / 60
    dates = pd.date_range(pd.Timestamp(first_day * DAY, unit="s"), periods=len(ghi), name="day")
    padded = dataclasses.replace(sun, start=sun.start - before * step, count=ghi.size)
    return dates, minutes, ghi, padded


__getattr__ = moved_from(__name__)
