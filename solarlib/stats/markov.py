"""Markov chains on integer states: estimating them, simulating them, and drawing bridges."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints, Seed, divide, generator, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.checks import as_points

MOST_STATES = 2000


def transition_counts(states: Ints, size: int) -> Ints:
    """How often each state (row) is followed by each other; a negative state breaks the chain."""
    known = (states[:-1] >= 0) & (states[1:] >= 0)
    pairs = states[:-1][known] * size + states[1:][known]
    return np.bincount(pairs, minlength=size * size).reshape(size, size)


def transition_matrix(counts: Ints) -> Floats:
    """Scale each row to sum to 1. A state that was never left moves to the nearest that was."""
    totals = counts.sum(axis=1, keepdims=True)
    matrix, left = divide(counts, totals, 0.0), np.flatnonzero(totals)
    for state in np.flatnonzero(totals == 0):
        matrix[state, left[np.abs(left - state).argmin()] if len(left) else state] = 1
    return matrix


def draw(weights: Floats, rows: Ints, rng: np.random.Generator) -> Ints:
    """For each of `rows`, draw a column with probability proportional to that row of `weights`."""
    return _draw(_stacked(weights), rows, rng)


def _stacked(weights: Floats) -> Floats:
    """Each row's distribution function plus its row number, so one search serves all rows."""
    cumulative = weights.cumsum(axis=1)
    return divide(cumulative, cumulative[:, -1:], 1.0) + np.arange(len(weights))[:, None]


def _draw(stacked: Floats, rows: Ints, rng: np.random.Generator) -> Ints:
    shares = rng.random(rows.shape) * (1 - 1e-9)
    return np.searchsorted(stacked.ravel(), rows + shares, side="right") - rows * stacked.shape[1]


def walk(matrix: Floats, starts: Ints, steps: int, rng: np.random.Generator) -> Ints:
    """One path (row) from each start, which is its first column."""
    path, stacked = [starts], _stacked(matrix)
    for _ in range(steps):
        path.append(_draw(stacked, path[-1], rng))
    return np.column_stack(path)


def chances_of_arrival(matrix: Floats, steps: int) -> Floats:
    """The matrix to each power from 0 to `steps`."""
    powers = [np.eye(len(matrix))]
    for _ in range(steps):
        powers.append(powers[-1] @ matrix)
    return np.array(powers)


def bridges(
    matrix: Floats, powers: Floats, starts: Ints, end: int, rng: np.random.Generator
) -> Ints:
    """One path (row) from each start, drawn from the chain conditional on arriving at `end`.

    The paths have the same distribution as those that rejection sampling would keep. Each move is
    weighted by the probability of still arriving in time, which `chances_of_arrival` gives and
    which must be positive for every start.

    Examples
    --------
    >>> turn = np.roll(np.eye(3), 1, axis=1)
    >>> bridges(turn, chances_of_arrival(turn, 2), np.array([0]), 2, np.random.default_rng())
    array([[0, 1, 2]])
    """
    path = [starts]
    for power in powers[-2::-1]:
        path.append(draw(matrix * power[:, end], path[-1], rng))
    return np.column_stack(path)


@dataclass(frozen=True, eq=False)
class MarkovChain:
    """A first-order Markov chain on the states 0, 1, 2 and so on, as in Algorithm 2 of [1]_.

    Attributes
    ----------
    matrix : numpy.ndarray
        The transition matrix: the probability of moving from each state (row) to each state
        (column) in one step.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> from solarlib import stats
    >>> chain = stats.MarkovChain.fit([0, 0, 1, 2, 0, 1, 2, 0])
    >>> chain.matrix[0].round(2).tolist()
    [0.33, 0.67, 0.0]
    >>> chain.bridges(0, 2, steps=3).tolist()
    [[0, 0, 1, 2]]
    """

    matrix: Floats

    def __post_init__(self) -> None:
        matrix = as_points(self.matrix, "probabilities", least=1)
        square = len(matrix) == matrix.shape[1]
        if not square or (matrix < 0).any() or not np.allclose(matrix.sum(axis=1), 1):
            raise SolarlibError(
                "a transition matrix must be square, with probabilities that sum to 1 in each row"
            )
        matrix.flags.writeable = False
        object.__setattr__(self, "matrix", matrix)

    @classmethod
    def fit(cls, states: ArrayLike) -> Self:
        """Estimate the transition matrix by counting the transitions in a series.

        A state that the series never leaves moves to the nearest state that it does leave.

        Parameters
        ----------
        states : array-like of int
            The series of states, in which -1 marks a gap.

        Returns
        -------
        MarkovChain
        """
        series = np.asarray(states)
        if series.ndim != 1 or series.dtype.kind not in "iu" or np.sum(series >= 0) < 2:
            raise SolarlibError("the states must be a series of 2 or more whole numbers from 0 up")
        size = whole_number(int(series.max()) + 1, "the number of states", 1, MOST_STATES)
        return cls(transition_matrix(transition_counts(series.astype(np.int64), size)))

    def walks(self, start: int, steps: int, paths: int = 1, *, seed: Seed = None) -> Ints:
        """Simulate paths of the chain from a given state.

        Parameters
        ----------
        start : int
            The first state.
        steps : int
            The number of transitions in each path.
        paths : int, default 1
            The number of paths.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same paths.

        Returns
        -------
        numpy.ndarray
            The states, with shape (paths, steps + 1).
        """
        starts = self._starts(start, paths)
        return walk(self.matrix, starts, whole_number(steps, "steps"), generator(seed))

    def bridges(
        self, start: int, end: int, steps: int, paths: int = 1, *, seed: Seed = None
    ) -> Ints:
        """Simulate paths conditional on both their first and last states, without rejection.

        Parameters
        ----------
        start, end : int
            The first and the last state.
        steps : int
            The number of transitions in each path.
        paths : int, default 1
            The number of paths.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same paths.

        Returns
        -------
        numpy.ndarray
            The states, with shape (paths, steps + 1).
        """
        starts = self._starts(start, paths)
        whole_number(end, "the end", 0, len(self.matrix) - 1)
        powers = chances_of_arrival(self.matrix, whole_number(steps, "steps"))
        if not powers[-1, start, end] > 0:
            raise SolarlibError(f"the chain cannot go from {start} to {end} with steps={steps}")
        return bridges(self.matrix, powers, starts, end, generator(seed))

    def _starts(self, start: int, paths: int) -> Ints:
        state = whole_number(start, "the start", 0, len(self.matrix) - 1)
        return np.full(whole_number(paths, "paths"), state)
