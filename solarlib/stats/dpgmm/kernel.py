"""The compiled Gibbs updates of the points' labels. Importing this module imports numba.

Equation numbers are those of Frimane et al. (2019); `algebra` explains `points`, `moments`
and `base`. Components live in slots 1, 2, ...; slot 0 stays empty and stands for a new one.
`floor2` is the square of the floor. numba's cache does not notice an edit to `algebra`:
touch this file, `split_merge` and `parameters` after one.
"""

import math

import numpy as np
from numpy.random import Generator

from solarlib.arrays import Floats, Ints
from solarlib.stats.dpgmm import algebra
from solarlib.stats.dpgmm.algebra import compiled, inner

OUTSIDE, INSIDE = 0, 1


@compiled
def tally(points: Floats, labels: Ints, moments: Floats) -> int:
    """Renumber the components from 1 and sum their moments afresh; return how many there are."""
    slot = np.empty(len(moments), np.int64)
    for k in range(len(slot)):
        slot[k] = 0
    count = 0
    for t in range(len(labels)):
        if slot[labels[t]] == 0:
            count += 1
            slot[labels[t]] = count
            algebra.clear(moments[count])
        labels[t] = slot[labels[t]]
        algebra.add_point(moments[labels[t]], points[t], 1.0)
    return count


@inner
def _free_slot(moments: Floats, count: int) -> int:
    """Clear and return the first empty slot. Those beyond `count` may hold stale values."""
    slot = 1
    while slot <= count and moments[slot, 0, 0] > 0:
        slot += 1
    algebra.clear(moments[slot])
    return slot


@inner
def _log_det(base: Floats, moments: Floats, floor2: float, work: Floats) -> float:
    """The log determinant of a component's posterior as it stands."""
    return algebra.factorise(base, moments, moments[0, 0] * floor2, work)


@inner
def _prepare(
    base: Floats,
    moments: Floats,
    log_det: float,
    nu: float,
    floor2: float,
    factors: Floats,
    log_dets: Floats,
    offsets: Floats,
) -> None:
    """Prepare a component, given its `_log_det`, for scoring points `OUTSIDE` and `INSIDE` it.

    The floor grows with the count, so the two cases need a Cholesky factor each. The offset is the
    part of a log score that is the same for every point.
    """
    n, size, rho = moments[0, 0], len(base) - 1, base[0, 0]
    log_dets[OUTSIDE] = algebra.factorise(base, moments, (n + 1) * floor2, factors[OUTSIDE])
    offsets[OUTSIDE] = algebra.log_step(size, rho + n, nu + n, log_det, log_dets[OUTSIDE])
    if n > 0:
        offsets[OUTSIDE] += math.log(n)
    if n > 1:
        log_dets[INSIDE] = algebra.factorise(base, moments, (n - 1) * floor2, factors[INSIDE])
        offsets[INSIDE] = algebra.log_step(size, rho + n - 1, nu + n - 1, log_dets[INSIDE], log_det)
        offsets[INSIDE] += math.log(n - 1)


@inner
def _stack(factors: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """The `OUTSIDE` factors stacked for `algebra.solve_stacked`, and room for its results."""
    size, slots = factors.shape[-1], count + 1
    stack = np.empty((size, size * slots))
    for k in range(slots):
        algebra.stack_inverse(factors[k, OUTSIDE], k, stack)
    return stack, np.empty(size * slots), np.empty(slots)


@compiled
def assign_collapsed(
    rng: Generator,
    points: Floats,
    labels: Ints,
    moments: Floats,
    count: int,
    base: Floats,
    nu: float,
    alpha: float,
    floor2: float,
    factors: Floats,
) -> bool:
    """Redraw every label by eq. 8, with the mean and precision integrated out of 8a as of 8b.

    Returns False if a covariance is singular.
    """
    slots, work = len(moments), np.empty(len(base))
    log_dets, offsets = np.empty((slots, 2)), np.empty((slots, 2))
    scores, log_dets_after = np.empty(slots), np.empty(slots)
    for k in range(count + 1):
        log_det = _log_det(base, moments[k], floor2, factors[k, OUTSIDE])
        _prepare(base, moments[k], log_det, nu, floor2, factors[k], log_dets[k], offsets[k])
    offsets[0, OUTSIDE] += math.log(alpha)
    stack, solved, leverages = _stack(factors, count)
    for t in range(len(labels)):
        point, old = points[t], labels[t]
        algebra.solve_stacked(stack, point, solved, leverages)
        if moments[old, 0, 0] > 1:
            leverages[old] = algebra.solve_lower(factors[old, INSIDE], point, work)
        for k in range(count + 1):
            side = INSIDE if k == old else OUTSIDE
            n = moments[k, 0, 0]
            if k > 0 and n == (1 if side == INSIDE else 0):
                scores[k] = -math.inf  # it holds no other point
                continue
            # The matrix determinant lemma takes the point out, or adds it.
            if side == INSIDE:
                change = math.log(1 - leverages[k])
                scores[k] = offsets[k, side] + (nu + n - 1) / 2 * change
            else:
                change = math.log(1 + leverages[k])
                scores[k] = offsets[k, side] - (nu + n + 1) / 2 * change
            log_dets_after[k] = log_dets[k, side] + change
        new = algebra.pick(rng.random(), scores, count + 1)
        if new < 0:
            return False
        if new == old or (new == 0 and moments[old, 0, 0] == 1):
            continue
        if new == 0:
            new = _free_slot(moments, count)
            count, log_dets_after[new] = max(count, new), log_dets_after[0]
        labels[t] = new
        for k, weight in ((old, -1.0), (new, 1.0)):
            algebra.add_point(moments[k], point, weight)
            if moments[k, 0, 0] > 0:
                log_det = log_dets_after[k]
                _prepare(base, moments[k], log_det, nu, floor2, factors[k], log_dets[k], offsets[k])
        if count == len(leverages):  # one more than the stack has slots for
            stack, solved, leverages = _stack(factors, count)
        else:
            for k in (old, new):
                algebra.stack_inverse(factors[k, OUTSIDE], k, stack)
    return True


@inner
def _log_peak(root: Floats, floor2: float) -> float:
    """The log likelihood of a point at a component's mean, the floor's factor included."""
    total = 0.0
    for j in range(len(root)):
        total += math.log(root[j, j]) - 0.5 * math.log(2 * math.pi)
        for i in range(j + 1):
            total -= 0.5 * floor2 * root[i, j] * root[i, j]
    return total


@compiled
def assign_explicit(
    rng: Generator,
    points: Floats,
    labels: Ints,
    moments: Floats,
    count: int,
    base: Floats,
    nu: float,
    alpha: float,
    floor2: float,
    means: Floats,
    roots: Floats,
) -> bool:
    """Redraw every label by eq. 8 as printed, given each component's mean and precision."""
    size = len(base)
    peaks, scores, work = np.empty(len(moments)), np.empty(len(moments)), np.empty(size)
    empty, lower = np.empty((size, size)), np.empty((size, size))
    before = algebra.factorise(base, moments[0], 0.0, empty)
    after = algebra.factorise(base, moments[0], floor2, empty)
    peaks[0] = math.log(alpha) + algebra.log_step(size - 1, base[0, 0], nu, before, after)
    for k in range(1, count + 1):
        peaks[k] = _log_peak(roots[k], floor2)
    for t in range(len(labels)):
        point = points[t]
        moments[labels[t], 0, 0] -= 1  # only the counts matter here
        scores[0] = peaks[0] - (nu + 1) / 2 * math.log(1 + algebra.solve_lower(empty, point, work))
        for k in range(1, count + 1):
            scores[k] = -math.inf
            if moments[k, 0, 0] > 0:
                away = algebra.distance(roots[k], means[k], point[1:])
                scores[k] = math.log(moments[k, 0, 0]) + peaks[k] - away / 2
        new = algebra.pick(rng.random(), scores, count + 1)
        if new < 0:
            return False
        if new == 0:
            new = _free_slot(moments, count)
            count = max(count, new)
            algebra.add_point(moments[new], point, 1.0)
            algebra.factorise(base, moments[new], floor2, lower)
            algebra.draw_component(rng, lower, nu + 1, means[new], roots[new])
            peaks[new] = _log_peak(roots[new], floor2)
        else:
            moments[new, 0, 0] += 1
        labels[t] = new
    return True
