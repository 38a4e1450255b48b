"""Metropolis-Hastings moves that split a component or merge two. This module imports numba.

A split picks a component, and two of its points as the seeds of the two halves. The other points
are allocated in random order, each according to how well it fits the halves so far (sequential
allocation). A merge picks two components and a seed in each, and the same allocation gives the
probability of the split that would reverse it.

Components are picked with equal probability, whatever their size. The small ones are those that
appear and disappear, and a pair of points drawn from the whole set would seldom fall in them.
`kernel` explains the arguments.
"""

import math

import numpy as np
from numpy.random import Generator

from solarlib.arrays import Floats, Ints
from solarlib.stats.dpgmm import algebra, kernel
from solarlib.stats.dpgmm.algebra import compiled, inner

REFIT_GROWTH = 1.25
"""Any proposal is valid, so a half is refitted only when it has grown by this factor."""


@inner
def _log_split_ratio(
    base: Floats, one: Floats, other: Floats, merged_count: int, nu: float, floor2: float
) -> float:
    """The log acceptance ratio of a split, for alpha = 1 and without the allocation's term."""
    union, work = np.empty((len(base), len(base))), np.empty((len(base), len(base)))
    algebra.clear(union)
    odds = -algebra.log_evidence(base, union, nu, floor2, work)
    for part in (one, other):
        odds += algebra.log_evidence(base, part, nu, floor2, work) + math.lgamma(part[0, 0])
        for i in range(len(base)):
            for j in range(i + 1):
                union[i, j] += part[i, j]
    n = union[0, 0]
    odds -= algebra.log_evidence(base, union, nu, floor2, work) + math.lgamma(n)
    ways_to_split = merged_count * n * (n - 1)
    ways_to_merge = (merged_count + 1) * merged_count * one[0, 0] * other[0, 0]
    return odds + math.log(ways_to_split / ways_to_merge)


@inner
def _line_up(rng: Generator, labels: Ints, one: int, other: int, members: Ints) -> int:
    """Put the two components' points in random order, led by a seed of each; count them."""
    found = 0
    for t in range(len(labels)):
        if labels[t] == one or labels[t] == other:
            place = int(rng.random() * (found + 1))
            members[found] = members[place]
            members[place] = t
            found += 1
    for place, component in ((0, one), (1, other)):
        # Draw afresh, because taking the first match would bias the order of the others.
        seed = place + int(rng.random() * (found - place))
        while labels[members[seed]] != component:
            seed = place + int(rng.random() * (found - place))
        members[place], members[seed] = members[seed], members[place]
    return found


@inner
def _deal(
    rng: Generator,
    points: Floats,
    members: Ints,
    sides: Ints,
    draw_sides: bool,
    base: Floats,
    nu: float,
    floor2: float,
    halves: Floats,
    least: float,
) -> float:
    """Allocate the members to two `halves`, and return the log probability of that allocation.

    The `sides` are drawn if `draw_sides`, and otherwise taken as given. The loop stops early once
    the log probability is below `least`.
    """
    size = len(base)
    factors, work = np.empty((2, size, size)), np.empty(size)
    offsets, powers, refit_at, scores = np.empty(2), np.empty(2), np.empty(2), np.empty(2)
    for side in range(2):
        algebra.clear(halves[side])
        sides[side], refit_at[side] = side, 1
    log_chance = 0.0
    for m in range(len(members)):
        point = points[members[m]]
        if m >= 2:
            for side in range(2):
                leverage = algebra.solve_lower(factors[side], point, work)
                scores[side] = offsets[side] - powers[side] * math.log(1 + leverage)
            odds = math.exp(scores[0] - scores[1]) * halves[0, 0, 0] / halves[1, 0, 0]
            second = 1 / (1 + odds)
            if draw_sides:
                sides[m] = rng.random() < second
            log_chance += math.log(second if sides[m] else 1 - second)
            if log_chance < least:
                break
        side = sides[m]
        algebra.add_point(halves[side], point, 1.0)
        n = halves[side, 0, 0]
        if n >= refit_at[side]:
            log_det = algebra.factorise(base, halves[side], (n + 1) * floor2, factors[side])
            offsets[side] = algebra.log_step(size - 1, base[0, 0] + n, nu + n, log_det, log_det)
            powers[side], refit_at[side] = (nu + n + 1) / 2, REFIT_GROWTH * n
    return log_chance


@compiled
def split_or_merge(
    rng: Generator,
    points: Floats,
    labels: Ints,
    moments: Floats,
    count: int,
    base: Floats,
    nu: float,
    alpha: float,
    floor2: float,
    attempts: int,
) -> int:
    """Make `attempts` proposals on a tallied partition; return its new number of components."""
    line, sides = np.empty(len(labels), np.int64), np.empty(len(labels), np.int64)
    halves = np.empty((2, len(base), len(base)))
    for _ in range(attempts):
        splitting, one = rng.random() < 0.5, 1 + int(rng.random() * count)
        log_uniform = math.log(1 - rng.random())
        if splitting:
            if moments[one, 0, 0] < 2:
                continue
            other, target, least = one, count + 1, -math.inf
        else:
            if count < 2:
                continue
            other, target = 1 + (one + int(rng.random() * (count - 1))) % count, one
            ratio = _log_split_ratio(base, moments[one], moments[other], count - 1, nu, floor2)
            least = log_uniform + ratio + math.log(alpha)
            if not least < 0:
                continue  # no allocation is probable enough for the merge to be accepted
        members = line[: _line_up(rng, labels, one, other, line)]
        for m in range(len(members)):
            sides[m] = labels[members[m]] != one
        log_deal = _deal(rng, points, members, sides, splitting, base, nu, floor2, halves, least)
        if splitting:
            ratio = _log_split_ratio(base, halves[0], halves[1], count, nu, floor2)
            accepted = log_uniform < ratio + math.log(alpha) - log_deal
        else:
            accepted = log_deal > least
        if accepted:
            for m in range(len(members)):
                if sides[m]:
                    labels[members[m]] = target
            count = kernel.tally(points, labels, moments)
    return count
