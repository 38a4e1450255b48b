"""Compiled Normal-Wishart algebra for the sampler. Importing this module imports numba.

A point x is held as y = (1, x), so one matrix, the sum of y y', holds the count, the sum and the
scatter of a component: its *moments*. The base distribution is a matrix of the same form. Their
sum has the Cholesky factor [[sqrt(r), 0], [sqrt(r) m, C]], where r, m and C C' are the
posterior's rho, xi and nu W. Only lower triangles are kept.

The loops are written out, without BLAS or fastmath, so that every CPU adds in the same order.
A matrix that is not positive definite gives NaN, which the callers look for.
"""

import math

import numpy as np
from numba import njit

from solarlib.arrays import Floats

compiled = njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
# For functions that Python never calls: without a wrapper they compile faster.
inner = njit(cache=True, error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True)


@inner
def cholesky(matrix: Floats) -> float:
    """Overwrite the lower triangle with its Cholesky factor; return the log determinant."""
    log_det, product = 0.0, 1.0
    for j in range(len(matrix)):
        pivot = matrix[j, j]
        for k in range(j):
            pivot -= matrix[j, k] * matrix[j, k]
        matrix[j, j] = math.sqrt(pivot)
        scale = 1 / matrix[j, j]
        for i in range(j + 1, len(matrix)):
            row = np.uint64(i)  # unsigned, to spare the test for a negative index
            value = matrix[row, j]
            for k in range(j):
                value -= matrix[row, k] * matrix[j, k]
            matrix[row, j] = value * scale
        product *= pivot
        if not 1e-100 < product < 1e100:
            log_det, product = log_det + math.log(product), 1.0
    return log_det + math.log(product)


@inner
def solve_lower(lower: Floats, vector: Floats, out: Floats) -> float:
    """Solve `lower @ out = vector`; return the squared length of `out`."""
    total = 0.0
    for i in range(len(vector)):
        value = vector[i]
        for j in range(i):
            value -= lower[i, j] * out[j]
        value *= 1 / lower[i, i]  # unlike a division, this need not wait for `value`
        out[i] = value
        total += value * value
    return total


@inner
def stack_inverse(lower: Floats, slot: int, stack: Floats) -> None:
    """Put the inverse of a Cholesky factor in one slot of a stack, for `solve_stacked`.

    Row j of the stack holds column j of every inverse: element i of each, then element i + 1.
    """
    slots = stack.shape[1] // len(lower)
    for i in range(len(lower)):
        scale = 1 / lower[i, i]
        for j in range(i):
            value = 0.0
            for k in range(j, i):
                value -= lower[i, np.uint64(k)] * stack[j, np.uint64(k * slots + slot)]
            stack[j, i * slots + slot] = value * scale
        stack[i, i * slots + slot] = scale


@inner
def solve_stacked(stack: Floats, vector: Floats, work: Floats, lengths: Floats) -> None:
    """Write what `solve_lower` would return for each factor in a stack; `work` is as long as a row.

    A processor does these few long loops three times faster than many short ones.
    """
    slots = len(lengths)
    for m in range(len(work)):
        work[m] = stack[0, m] * vector[0]
    for j in range(1, len(vector)):
        value = vector[j]
        for m in range(np.uint64(j * slots), np.uint64(len(work))):
            work[m] += stack[j, m] * value
    for slot in range(slots):
        total = 0.0
        for i in range(len(vector)):
            value = work[np.uint64(i * slots + slot)]
            total += value * value
        lengths[slot] = total


@compiled
def invert(matrix: Floats) -> Floats:
    """The inverse of a positive definite matrix, which is overwritten."""
    size = len(matrix)
    root, inverse = np.empty((size, size)), np.empty((size, size))
    cholesky(matrix)
    clear(inverse)
    for i in range(size):
        inverse[i, i] = 1.0
        solve_lower(matrix, inverse[i], root[i])
    gram(root, inverse)
    return inverse


@inner
def add_point(moments: Floats, point: Floats, weight: float) -> None:
    """Add a point to a component (weight 1), or take it out (weight -1)."""
    for i in range(len(point)):
        value = weight * point[i]
        for j in range(i + 1):
            moments[i, j] += value * point[j]


@inner
def clear(matrix: Floats) -> None:
    """Set to zero."""
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            matrix[i, j] = 0.0


@compiled
def fill_base(xi: Floats, rho: float, nu: float, w: Floats, base: Floats) -> None:
    """Write the base distribution (eq. 3) in the form of moments."""
    base[0, 0] = rho
    for i in range(len(xi)):
        base[i + 1, 0] = rho * xi[i]
        for j in range(i + 1):
            base[i + 1, j + 1] = nu * w[i, j] + rho * xi[i] * xi[j]


@inner
def factorise(base: Floats, moments: Floats, ridge: float, out: Floats) -> float:
    """Factorise a posterior, with `ridge` added to its scatter; return the log determinant."""
    for i in range(len(base)):
        for j in range(i + 1):
            out[i, j] = base[i, j] + moments[i, j]
        if i:
            out[i, i] += ridge
    return cholesky(out)


@inner
def log_evidence(base: Floats, moments: Floats, nu: float, floor2: float, work: Floats) -> float:
    """The log integral of a component's likelihood over the unnormalised base distribution.

    Subtracting its value for an empty component gives the log marginal likelihood.
    """
    count, size = moments[0, 0], len(base) - 1
    log_rho = math.log(base[0, 0] + count)
    log_det = factorise(base, moments, count * floor2, work) - log_rho
    total = -0.5 * (size * (count * math.log(math.pi) + log_rho) + (nu + count) * log_det)
    for i in range(size):
        total += math.lgamma((nu + count - i) / 2)
    return total


@inner
def log_step(size: int, rho: float, nu: float, before: float, after: float) -> float:
    """The change of `log_evidence` as a point joins a component with this posterior rho and nu.

    `before` and `after` are the log determinants from `factorise`.
    """
    return (
        math.lgamma((nu + 1) / 2)
        - math.lgamma((nu + 1 - size) / 2)
        + 0.5 * (nu * before - (nu + 1) * after - size * math.log(math.pi))
        + 0.5 * ((nu + 1 - size) * math.log(rho + 1) - (nu - size) * math.log(rho))
    )


@inner
def draw_wishart(rng: np.random.Generator, lower: Floats, dof: float, root: Floats) -> None:
    """Draw an upper triangular `root` such that root root' is Wishart(dof, (C C')^-1).

    C is the last rows and columns of `lower`. This is Bartlett's decomposition.
    """
    size = len(root)
    skip = len(lower) - size
    for j in range(size):
        for i in range(j, -1, -1):
            if i == j:
                value = math.sqrt(2 * rng.standard_gamma((dof - size + 1 + j) / 2))
            else:
                value = rng.standard_normal()
            for k in range(i + 1, j + 1):
                value -= lower[skip + k, skip + i] * root[k, j]
            root[i, j] = value / lower[skip + i, skip + i]


@inner
def draw_component(
    rng: np.random.Generator, lower: Floats, dof: float, mean: Floats, root: Floats
) -> None:
    """Draw a mean and a precision, root root', from the posterior that `factorise` gave."""
    draw_wishart(rng, lower, dof, root)
    for i in range(len(mean)):
        value = rng.standard_normal()
        for j in range(i):
            value -= root[j, i] * mean[j]
        mean[i] = value / root[i, i]
    for i in range(len(mean)):
        mean[i] = (mean[i] + lower[i + 1, 0]) / lower[0, 0]


@inner
def distance(root: Floats, mean: Floats, point: Floats) -> float:
    """The squared Mahalanobis distance under the precision root root'."""
    total = 0.0
    for j in range(len(mean)):
        value = 0.0
        for i in range(j + 1):
            value += root[i, j] * (point[i] - mean[i])
        total += value * value
    return total


@inner
def gram(root: Floats, out: Floats) -> None:
    """Write root root' in full, for an upper triangular `root`."""
    for i in range(len(root)):
        for j in range(i + 1):
            value = 0.0
            for k in range(i, len(root)):
                value += root[i, k] * root[j, k]
            out[i, j] = out[j, i] = value


@inner
def pick(uniform: float, scores: Floats, count: int) -> int:
    """Choose among the first `count` log weights, which are overwritten; -1 if any is NaN."""
    top, total = -math.inf, 0.0
    for k in range(count):
        if scores[k] > top:
            top = scores[k]
    for k in range(count):
        if not scores[k] - top < -40:  # a smaller term is lost in rounding
            total += math.exp(scores[k] - top)
        scores[k] = total
    for k in range(count):
        if uniform * total < scores[k]:
            return k
    return -1
