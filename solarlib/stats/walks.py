"""Two random walks for the residual of the normalised day: the paper's, and a calibrated one.

Equation numbers are those of Osorio de la Rosa and colleagues. A *level* is a value of the residual
R*, as opposed to its increment. A table of levels has one row for each day and one column for each
node (normalised time). Levels are fractions of the day's peak irradiance C.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from solarlib.arrays import Floats, Ints, Seed, freeze, generator, whole_number
from solarlib.errors import SolarlibError, check_choice
from solarlib.stats.maps import CELL_EDGES, GRID, SPACING
from solarlib.stats.parabolas import as_days
from solarlib.stats.samples import as_floats

LEAST_DENSITY = 0.001
"""The paper puts the bounds where the probability density falls to this value."""
BOUNDS = ("levels", "increments")
STARTS = ("mean", "zero")
NEGLIGIBLE_CHANCE = 1e-6
# The numbers of levels and of increments that represent the distributions in `BoundedWalk.mean`.
CARRIED_LEVELS, CARRIED_INCREMENTS = 100, 300

KINDS, BANDS, QUANTILES = 4, 12, 25
"""For the rank walk: the numbers of kinds of day, of bands of ranks, and of stored quantiles."""
PRIOR_STAYS, PRIOR_MOVES = 1.0, 0.01
"""Pseudocounts added to the measured transitions, so that none has zero probability."""
SINKHORN_SWEEPS = 200


def _whole_days(levels: ArrayLike, least: int) -> Floats:
    table = as_days(levels, "the levels")
    if np.isnan(table).any():
        raise SolarlibError("the levels have missing values; drop the days with a gap")
    if len(table) < least or table.shape[1] < 2:
        raise SolarlibError(f"the walk needs {least} days of 2 nodes or more, not {table.shape}")
    return table


def _scores(scores: ArrayLike) -> Floats:
    values = as_floats(scores)
    if values.ndim > 1 or not np.isfinite(values).all():
        raise SolarlibError("the scores must be finite numbers, one for each day")
    return values


class Walk:
    """The interface that `ParabolaModel` needs. A day with a high *score* tends to be sunny."""

    def draw(self, days: int, seed: Seed = None, *, scores: ArrayLike | None = None) -> Floats:
        """Simulate the levels of `days` days, with one day in each row."""
        raise NotImplementedError

    def mean(self, shift: ArrayLike = 0.0) -> Floats:
        """Compute the mean level at each node, when the scores have the mean `shift`."""
        raise NotImplementedError

    def sample(self, luck: Floats, rng: np.random.Generator) -> Floats:
        """Call `draw` with the daily scores `luck`."""
        return self.draw(len(luck), rng, scores=luck)

    def expected(self, luck: Floats) -> Floats:
        """Call `mean` with the shift `luck`."""
        return self.mean(luck)


@dataclass(frozen=True, eq=False, repr=False)
class BoundedWalk(Walk):
    """A random walk with independent increments from a probability map, kept within bounds.

    This is eq. 25 of [1]_. Nothing pulls the walk towards the measured mean level, so its own mean
    depends on the bounds.

    Attributes
    ----------
    density : numpy.ndarray
        Probability density of the increment at each node, as in `ProbabilityMap.density`.
    low, high : numpy.ndarray
        Bounds on the residual R* (the level) at each node. [fraction of the day's peak C]
    start : float
        The level at sunrise. [fraction of the day's peak C]

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> from solarlib.stats import probability_map
    >>> levels = np.random.default_rng(1).normal(0, 0.05, (100, 9)).cumsum(axis=1)
    >>> found = probability_map(np.linspace(-1, 1, 9), levels, steps=8)
    >>> walk = BoundedWalk.fit(found.density, levels, found.bandwidth, start="zero")
    >>> walk
    Bounded walk of 8 steps from 0.00; at noon it is held between -0.39 and 0.34
    >>> walk.draw(3, seed=1).shape
    (3, 9)
    """

    density: Floats
    low: Floats
    high: Floats
    start: float

    def __post_init__(self) -> None:
        freeze(self, density=(len(self.low), len(GRID)), low=(-1,), high=(len(self.low),))

    @classmethod
    def fit(
        cls,
        density: ArrayLike,
        levels: ArrayLike,
        width: float,
        *,
        bounds: str = "levels",
        start: str = "mean",
    ) -> Self:
        """Choose the bounds and the starting level of a walk on a probability map.

        Parameters
        ----------
        density : array_like
            The `density` of a `ProbabilityMap`.
        levels : array_like
            Measured residuals R*, with one row for each day and one column for each node.
            [fraction of the day's peak C]
        width : float
            The `bandwidth` of the same map.
        bounds : {"levels", "increments"}, default "levels"
            The paper puts the bounds where the density "of r*" falls to 0.001. Read literally,
            that is the density of the increments. The authors may have meant that of the levels.
        start : {"mean", "zero"}, default "mean"
            The paper does not state the level at sunrise. "mean" uses the measured mean, and
            "zero" starts on the parabola.

        Returns
        -------
        BoundedWalk
        """
        check_choice("bounds", bounds, BOUNDS)
        check_choice("start", start, STARTS)
        measured, slices = _whole_days(levels, least=2), as_floats(density)
        if slices.shape != (measured.shape[1], len(GRID)):
            raise SolarlibError(
                f"the levels have {measured.shape[1]} nodes, so the density must come from a "
                f"probability map of {measured.shape[1] - 1} steps"
            )
        low, high = _level_bounds(measured, width) if bounds == "levels" else _support(slices)
        first = float(measured[:, 0].mean()) if start == "mean" else 0.0
        return cls(slices.astype(np.float32), low, high, first)

    def step(self, node: int, level: ArrayLike, share: ArrayLike) -> Floats:
        """Take one step of the walk by inverse transform sampling.

        Only the increments that stay within the bounds are sampled. This gives the same
        distribution as drawing again until an increment is accepted.

        Parameters
        ----------
        node : int
            Index of the node at which the step ends.
        level : array_like
            The level at the previous node. [fraction of the day's peak C]
        share : array_like
            Uniform random numbers from 0 to 1.

        Returns
        -------
        numpy.ndarray
            The level at `node`. [fraction of the day's peak C]
        """
        level, low, high = as_floats(level), self.low[node], self.high[node]
        cumulative = np.r_[0, np.cumsum(self.density[node], dtype=float)]
        below = np.interp(low - level, CELL_EDGES, cumulative)
        allowed = np.interp(high - level, CELL_EDGES, cumulative) - below
        increment = np.interp(below + as_floats(share) * allowed, cumulative, CELL_EDGES)
        # If no measured increment leads inside the bounds, move to the nearer bound.
        return np.clip(level + np.where(allowed > NEGLIGIBLE_CHANCE, increment, 0), low, high)

    def draw(self, days: int, seed: Seed = None, *, scores: ArrayLike | None = None) -> Floats:
        """Simulate independent days.

        Parameters
        ----------
        days : int
            Number of days.
        seed : int or numpy.random.Generator, optional
            Seed or generator of the random numbers.
        scores : array_like, optional
            Ignored, because this walk treats all days alike. See `RankWalk.draw`.

        Returns
        -------
        numpy.ndarray
            Levels by day (row) and node (column). [fraction of the day's peak C]
        """
        rng, days = generator(seed), whole_number(days, "the number of days", 0)
        levels = np.full((len(self.low), days), self.start)
        for node in range(1, len(levels)):
            levels[node] = self.step(node, levels[node - 1], rng.random(days))
        return levels.T

    def mean(self, shift: ArrayLike = 0.0) -> Floats:
        """Compute the mean of the simulated levels at each node.

        This can differ from the mean of the measured levels, which the paper's eq. 24 uses.

        Parameters
        ----------
        shift : array_like, default 0.0
            Only its shape is used: the result is repeated for each element. See `RankWalk.mean`.

        Returns
        -------
        numpy.ndarray
            Mean levels, with the nodes along the last axis. [fraction of the day's peak C]
        """
        return np.tile(self._mean, (*np.shape(shift), 1))

    @cached_property
    def _mean(self) -> Floats:
        """Propagate the distribution of the level from node to node, as equally likely values."""
        shares = (np.arange(CARRIED_INCREMENTS) + 0.5) / CARRIED_INCREMENTS
        levels, means = np.array([self.start]), [self.start]
        for node in range(1, len(self.low)):
            reached = np.sort(self.step(node, levels[:, None], shares), axis=None)
            levels = reached.reshape(CARRIED_LEVELS, -1).mean(axis=1)
            means.append(levels.mean())
        return np.array(means)

    def __repr__(self) -> str:
        noon = len(self.low) // 2
        return (
            f"Bounded walk of {len(self.low) - 1} steps from {self.start:z.2f}; "
            f"at noon it is held between {self.low[noon]:z.2f} and {self.high[noon]:z.2f}"
        )


def _level_bounds(levels: Floats, width: float) -> tuple[Floats, Floats]:
    """Find where the kernel density of each node's levels falls to `LEAST_DENSITY`.

    That far into the tail, only the kernel of the most extreme level contributes.
    """
    width = max(width, SPACING)
    kernel_peak = stats.norm.pdf(0) / (len(levels) * width)
    reach = width * np.sqrt(2 * np.log(max(kernel_peak / LEAST_DENSITY, 1)))
    return levels.min(axis=0) - reach, levels.max(axis=0) + reach


def _support(density: Floats) -> tuple[Floats, Floats]:
    """Find the range of increments whose density exceeds `LEAST_DENSITY` at each node."""
    likely = density > LEAST_DENSITY
    return np.where(likely, GRID, np.inf).min(axis=1), np.where(likely, GRID, -np.inf).max(axis=1)


@dataclass(frozen=True, eq=False, repr=False)
class RankWalk(Walk):
    """A random walk that reproduces the measured distribution of the residual at every node.

    Days are divided into four kinds, by the quartile of their mean residual R* (the level). Within
    a kind, the rank of the level follows a Markov chain on twelve equal bands. The simulated level
    is the measured quantile at that rank. This is solarlib's alternative to `BoundedWalk`.

    Attributes
    ----------
    quantiles : numpy.ndarray
        25 evenly spaced quantiles of the level, by kind and node. [fraction of the day's peak C]
    moves : numpy.ndarray
        For each kind, the transition probabilities from one band (row) to another (column). The
        matrices are doubly stochastic, so the rank stays uniformly distributed.

    Examples
    --------
    >>> levels = np.random.default_rng(1).normal(-0.2, 0.1, (400, 9))
    >>> walk = RankWalk.fit(levels)
    >>> walk
    Rank walk of 8 steps; its four kinds of day average -0.24, -0.21, -0.19, -0.16
    >>> print(f"{walk.draw(1000, seed=1).mean():.2f}")
    -0.20
    """

    quantiles: Floats
    moves: Floats

    def __post_init__(self) -> None:
        freeze(self, quantiles=(KINDS, -1, QUANTILES), moves=(KINDS, BANDS, BANDS))

    @classmethod
    def fit(cls, levels: ArrayLike) -> Self:
        """Estimate the quantiles and the transition probabilities from measured days.

        Parameters
        ----------
        levels : array_like
            Measured residuals R*, with one row for each day and one column for each node.
            [fraction of the day's peak C]

        Returns
        -------
        RankWalk
        """
        measured = _whole_days(levels, least=KINDS)
        cloudy_to_clear = measured[np.argsort(measured.mean(axis=1), kind="stable")]
        kinds, shares = np.array_split(cloudy_to_clear, KINDS), np.linspace(0, 1, QUANTILES)
        quantiles = [np.quantile(days, shares, axis=0, method="hazen").T for days in kinds]
        return cls(np.array(quantiles), np.array([_moves_between_bands(days) for days in kinds]))

    def draw(self, days: int, seed: Seed = None, *, scores: ArrayLike | None = None) -> Floats:
        """Simulate days.

        Parameters
        ----------
        days : int
            Number of days.
        seed : int or numpy.random.Generator, optional
            Seed or generator of the random numbers.
        scores : array_like, optional
            One number for each day. The quartile of the standard normal distribution in which it
            falls sets the kind of day, from overcast to sunny. By default the scores are
            independent standard normal values.

        Returns
        -------
        numpy.ndarray
            Levels by day (row) and node (column). [fraction of the day's peak C]
        """
        rng, days = generator(seed), whole_number(days, "the number of days", 0)
        scores = rng.standard_normal(days) if scores is None else _scores(scores)
        if scores.shape != (days,):
            raise SolarlibError(f"there are {days} days and {scores.size} scores")
        kind = np.minimum(special.ndtr(scores) * KINDS, KINDS - 1).astype(int)
        cumulative = self.moves.cumsum(axis=-1)[..., :-1]
        band, place_in_band = rng.integers(BANDS, size=days), rng.random(days)
        levels = np.empty((self.quantiles.shape[1], days))
        for node in range(len(levels)):
            levels[node] = self._level(kind, node, (band + place_in_band) / BANDS)
            next_band = (rng.random((days, 1)) > cumulative[kind, band]).sum(axis=1)
            # A rank that stays in its band keeps its exact value, so a steady day stays smooth.
            place_in_band = np.where(next_band == band, place_in_band, rng.random(days))
            band = next_band
        return levels.T

    def _level(self, kind: Ints, node: int, rank: Floats) -> Floats:
        """Interpolate the level at a rank from 0 to 1 between the stored quantiles."""
        position = rank * (QUANTILES - 1)
        left = np.minimum(position.astype(int), QUANTILES - 2)
        below, above = self.quantiles[kind, node, left], self.quantiles[kind, node, left + 1]
        return below + (position - left) * (above - below)

    def mean(self, shift: ArrayLike = 0.0) -> Floats:
        """Compute the mean of the simulated levels at each node.

        Parameters
        ----------
        shift : array_like, default 0.0
            Mean of the daily scores. A positive value makes sunny days more frequent.

        Returns
        -------
        numpy.ndarray
            Mean levels, with one row for each `shift`. [fraction of the day's peak C]
        """
        quartiles = special.ndtri(np.linspace(0, 1, KINDS + 1))
        kind_probability = np.diff(special.ndtr(quartiles - _scores(shift)[..., None]))
        return kind_probability @ self._mean_of_kinds

    @property
    def _mean_of_kinds(self) -> Floats:
        return np.asarray(np.trapezoid(self.quantiles, dx=1 / (QUANTILES - 1)))

    def __repr__(self) -> str:
        means = ", ".join(f"{level:z.2f}" for level in self._mean_of_kinds.mean(axis=1))
        steps = self.quantiles.shape[1] - 1
        return f"Rank walk of {steps} steps; its four kinds of day average {means}"


def _moves_between_bands(levels: Floats) -> Floats:
    """Count the transitions between bands, and make them doubly stochastic (Sinkhorn scaling)."""
    band = (BANDS * (stats.rankdata(levels, "ordinal", axis=0) - 0.5) / len(levels)).astype(int)
    moves = PRIOR_STAYS * np.eye(BANDS) + PRIOR_MOVES
    np.add.at(moves, (band[:, :-1], band[:, 1:]), 1)
    for _ in range(SINKHORN_SWEEPS):
        moves /= moves.sum(axis=0)
        moves /= moves.sum(axis=1, keepdims=True)
    return moves
