"""The compiled inner loop of Algorithm 2. Importing this module imports numba.

It draws the same bridges as `stats.markov.bridges`, a million or more for a year of data, and keeps
only the one with the lowest cost in each interval.
"""

import math

import numpy as np
from numba import njit
from numpy.typing import NDArray

from solarlib.arrays import Floats, Ints, Mask

GUIDES = 128
"""A search of a distribution function starts from the nearest of this many of its quantiles."""
TIE = 1e-9
"""Costs this close are equal, so that a processor's last bit does not choose the path."""


@njit(cache=True)
def path_cost(path: Ints, surprise: Floats, rough: bool, of_increments: bool) -> float:
    """The cost of a path: lowest for the most variable if `rough`, else for a calm and likely one.

    `surprise` is the negative base-10 logarithm of the transition matrix.
    """
    count, total, squares = (0, 0, 0) if of_increments else (1, path[0], path[0] ** 2)
    unlikeliness = 2.0
    for step in range(1, len(path)):
        value = abs(path[step] - path[step - 1]) if of_increments else path[step]
        count, total, squares = count + 1, total + value, squares + value * value
        unlikeliness += surprise[path[step - 1], path[step]]
    deviation = math.sqrt((count * squares - total * total) / (count * (count - 1)))
    return -deviation if rough else unlikeliness * (1 + deviation)


@njit(cache=True)
def _step_laws(matrix: Floats, arrival: Floats) -> tuple[Floats, NDArray[np.int16]]:
    """The next state's distribution function and its quantiles, by step and present state."""
    steps, size = arrival.shape
    cumulative, guides = np.empty((steps, size, size)), np.zeros((steps, size, GUIDES), np.int16)
    for step in range(steps):
        for state in range(size):
            row, total = cumulative[step, state], 0.0
            for following in range(size):
                total += matrix[state, following] * arrival[step, following]
                row[following] = total
            if total > 0:
                following = 0
                for guide in range(GUIDES):
                    while row[following] < total * guide / GUIDES:
                        following += 1
                    guides[step, state, guide] = following
    return cumulative, guides


@njit(cache=True, nogil=True)
def cheapest_bridges(
    rng: np.random.Generator,
    matrix: Floats,
    surprise: Floats,
    arrival: Floats,
    starts: Ints,
    bridges: Ints,
    rough: Mask,
    of_increments: bool,
) -> Ints:
    """For each start, draw its number of `bridges` to a common end, and keep the cheapest.

    `arrival[step, state]` is the probability of reaching the end if that step leads to that state.
    """
    cumulative, guides = _step_laws(matrix, arrival)
    best = np.empty((len(starts), len(arrival) + 1), np.int64)
    paths = np.empty((bridges.max(), len(arrival) + 1), np.int64)
    uniforms = np.empty((bridges.max(), len(arrival)))
    for interval in range(len(starts)):
        for bridge in range(bridges[interval]):
            paths[bridge, 0] = starts[interval]
            for step in range(len(arrival)):
                uniforms[bridge, step] = rng.random()
        # All the bridges take a step together: one by itself would wait on memory at every step.
        for step in range(len(arrival)):
            for bridge in range(bridges[interval]):
                state, uniform = paths[bridge, step], uniforms[bridge, step]
                following = guides[step, state, int(uniform * GUIDES)]
                share = uniform * cumulative[step, state, -1]
                while cumulative[step, state, following] <= share:
                    following += 1
                paths[bridge, step + 1] = following
        least = math.inf
        for bridge in range(bridges[interval]):
            cost = path_cost(paths[bridge], surprise, rough[interval], of_increments)
            if cost < least - TIE:
                least = cost
                for step in range(paths.shape[1]):
                    best[interval, step] = paths[bridge, step]
    return best
