"""Markov chains on whole-number states: counting them, running them, and bridging two states."""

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
    """Rows that sum to 1. A state that was never left goes to the nearest one that was."""
    totals = counts.sum(axis=1, keepdims=True)
    matrix, left = divide(counts, totals, 0.0), np.flatnonzero(totals)
    for state in np.flatnonzero(totals == 0):
        matrix[state, left[np.abs(left - state).argmin()] if len(left) else state] = 1
    return matrix


def draw(weights: Floats, rows: Ints, rng: np.random.Generator) -> Ints:
    """For each of `rows`, a column in proportion to that row of `weights`."""
    return _draw(_stacked(weights), rows, rng)


def _stacked(weights: Floats) -> Floats:
    """Each row's distribution function raised by its number, so that one search serves all rows."""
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
    """One path (row) from each start, drawn from the chain given that it arrives at `end`.

    This is the law of the paths that survive rejection. Each step is weighted by the chance,
    from `chances_of_arrival`, of still arriving in time; every start must have such a chance.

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
    """A Markov chain on the states 0, 1, 2 and so on, as in Algorithm 2 of Frimane et al.

    Attributes
    ----------
    matrix
        The chance of going from each state (row) to each state (column) in one step.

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
        matrix = as_points(self.matrix, "chances", least=1)
        square = len(matrix) == matrix.shape[1]
        if not square or (matrix < 0).any() or not np.allclose(matrix.sum(axis=1), 1):
            raise SolarlibError(
                "a transition matrix must be square, of chances that sum to 1 by row"
            )
        matrix.flags.writeable = False
        object.__setattr__(self, "matrix", matrix)

    @classmethod
    def fit(cls, states: ArrayLike) -> Self:
        """Count the transitions in a series of states, in which -1 marks a gap.

        A state that the series never leaves goes to the nearest one that it does leave.
        """
        series = np.asarray(states)
        if series.ndim != 1 or series.dtype.kind not in "iu" or np.sum(series >= 0) < 2:
            raise SolarlibError("the states must be a series of 2 or more whole numbers from 0 up")
        size = whole_number(int(series.max()) + 1, "the number of states", 1, MOST_STATES)
        return cls(transition_matrix(transition_counts(series.astype(np.int64), size)))

    def walks(self, start: int, steps: int, paths: int = 1, *, seed: Seed = None) -> Ints:
        """Free paths from `start`, one a row, each of `steps` + 1 states."""
        starts = self._starts(start, paths)
        return walk(self.matrix, starts, whole_number(steps, "steps"), generator(seed))

    def bridges(
        self, start: int, end: int, steps: int, paths: int = 1, *, seed: Seed = None
    ) -> Ints:
        """Paths like those of `walks`, given that they finish at `end`; none is rejected."""
        starts = self._starts(start, paths)
        whole_number(end, "the end", 0, len(self.matrix) - 1)
        powers = chances_of_arrival(self.matrix, whole_number(steps, "steps"))
        if not powers[-1, start, end] > 0:
            raise SolarlibError(f"the chain cannot go from {start} to {end} with steps={steps}")
        return bridges(self.matrix, powers, starts, end, generator(seed))

    def _starts(self, start: int, paths: int) -> Ints:
        state = whole_number(start, "the start", 0, len(self.matrix) - 1)
        return np.full(whole_number(paths, "paths"), state)
