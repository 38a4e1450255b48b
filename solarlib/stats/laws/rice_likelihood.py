"""Maximum-likelihood estimates of the Rice distribution, one for each row of an array.

At any stationary point of the likelihood, s^2 + 2 sigma^2 equals the sample's mean square. That
leaves one unknown, the Rician factor K = s^2 / (2 sigma^2). K = 0 gives the Rayleigh distribution.
The likelihood can have one maximum at K = 0 and another at K > 0, for example when a narrow sample
has an outlier. A grid search in K therefore comes before Newton's method.

Bessel functions are slow, so both searches first run on a quadrature rule that approximates the
row. A maximum is refined on all the values only if it may be higher than the one at K = 0.

Throughout, z is a row scaled to a mean square of 1. The "log ratio" is the mean log density minus
that of the best Rayleigh distribution.
"""

import numpy as np
from scipy.special import i0e, i1e

from solarlib.arrays import Floats, Ints, Mask
from solarlib.stats.laws.likelihood import Estimate, rayleigh
from solarlib.stats.laws.newton import Evaluation, maximise

_BLOCKS = 32
_GRID_POINTS = 24
_SMALLEST_K = 0.01
# This margin is far larger than the quadrature's error in the log ratio.
_MARGIN = 0.01
# Beyond this argument, a difference of Bessel ratios is lost in rounding, so its limit is used.
_LARGE_ARGUMENT = 1e4


def rice(x: Floats) -> Estimate:
    """Estimate s and sigma. s is exactly 0 where a Rayleigh distribution fits best."""
    mode, rayleigh_log_density = rayleigh(x)
    z = x / (np.sqrt(2) * mode[:, None])
    nodes, weights = _quadrature(z)
    log_k, interior = _grid_search(nodes, weights)
    log_ratio = np.zeros(len(x))
    log_k[interior], log_ratio[interior] = _refine(nodes[interior], weights, log_k[interior])
    if nodes is not z:
        may_win = interior & (log_ratio > -_MARGIN)
        equal_weights = np.full(z.shape[1], 1 / z.shape[1])
        log_k[may_win], log_ratio[may_win] = _refine(z[may_win], equal_weights, log_k[may_win])
    k = np.where(log_ratio <= 0, 0, np.exp(log_k))
    s, sigma = mode * np.sqrt(2 * k / (1 + k)), mode / np.sqrt(1 + k)
    return s, sigma, rayleigh_log_density + np.maximum(log_ratio, 0)


def _quadrature(z: Floats) -> tuple[Floats, Floats]:
    """Replace each block of sorted values by two weighted nodes with its mean and variance."""
    size = z.shape[1]
    if size <= 2 * _BLOCKS:
        return z, np.full(size, 1 / size)
    # The blocks shrink towards the tails, where the values are far apart.
    edges = np.unique(np.rint(size * np.sin(np.linspace(0, np.pi / 2, _BLOCKS + 1)) ** 2))
    starts, counts = edges[:-1].astype(int), np.diff(edges)
    ordered = np.sort(z, axis=1)
    mean = np.add.reduceat(ordered, starts, axis=1) / counts
    square = np.add.reduceat(ordered * ordered, starts, axis=1) / counts
    spread = np.sqrt(np.maximum(square - mean**2, 0))
    # A skewed block can put a node below 0; the likelihood is even in z, so that does no harm.
    return np.abs(np.hstack([mean - spread, mean + spread])), np.tile(counts, 2) / (2 * size)


def _grid_search(z: Floats, weights: Floats) -> tuple[Floats, Mask]:
    """Find log K at the best local maximum on a grid, and whether any lies away from K = 0."""
    mean = z @ weights
    # No stationary point has s above the mean, which bounds K.
    largest_k = mean**2 / ((z - mean[:, None]) ** 2 @ weights)
    grid = np.geomspace(_SMALLEST_K, 1 + largest_k, _GRID_POINTS)
    log_ratio = _log_ratio(z, weights, grid, i0e(_bessel_argument(z, grid)))
    # Near 0 the log ratio is K^2 (2 - mean z^4) / 4: if it starts upwards, a maximum must follow.
    rises_from_zero = (z * z) ** 2 @ weights < 2
    rising = np.vstack([rises_from_zero, log_ratio[1:] > log_ratio[:-1]])
    falls_next = np.vstack([~rising[1:], np.ones(len(z), bool)])
    local_maximum = rising & falls_next
    best = np.where(local_maximum, log_ratio, -np.inf).argmax(axis=0)
    return np.log(grid[best, np.arange(len(z))]), np.any(local_maximum, axis=0)


def _refine(values: Floats, weights: Floats, start: Floats) -> tuple[Floats, Floats]:
    """Find the maximum nearest to `start` by Newton's method in log K, and its log ratio."""

    def log_ratio(rows: Ints, point: Floats) -> Evaluation:
        z, k = values[rows], np.exp(point[:, 0])
        t = _bessel_argument(z, k)
        bessel = i0e(t)
        ratio = i1e(t) / bessel

        # The likelihood equation is s = mean(x I1 / I0). This is the ratio of its two sides.
        implied = (z * ratio) @ weights * np.sqrt(1 + 1 / k)
        factor = k * (1 + 2 * k) / (1 + k)
        score = factor * (implied - 1)

        # The second derivative, by the product rule; ratio_slope is the mean of t^2 d(ratio)/dt.
        ratio_slope = np.where(t < _LARGE_ARGUMENT, t * (t - ratio - t * ratio**2), 0.5) @ weights
        curvature = score * (1 / (1 + k) + 2 * k / (1 + 2 * k))
        curvature += factor / (1 + k) * (ratio_slope * (0.5 + 0.25 / k) - implied / 2)

        # Where the function is convex, the absolute value keeps the step in the score's direction.
        step = score / np.abs(curvature)
        value = _log_ratio(z, weights, k, bessel)
        return Evaluation(value, np.clip(step, -1, 1)[:, None], score * step / 2)

    optimum, maximum = maximise(log_ratio, start[:, None])
    return optimum[:, 0], maximum


def _bessel_argument(z: Floats, k: Floats) -> Floats:
    """x s / sigma^2."""
    return 2 * np.sqrt(k * (1 + k))[..., None] * z


def _log_ratio(z: Floats, weights: Floats, k: Floats, bessel: Floats) -> Floats:
    """The log ratio at K, given the scaled Bessel function `i0e` of `_bessel_argument`."""
    mean, s = z @ weights, np.sqrt(k / (1 + k))
    mean_square_from_s = (z - mean[:, None]) ** 2 @ weights + (mean - s) ** 2
    return np.log1p(k) + 1 - (1 + k) * mean_square_from_s + np.log(bessel) @ weights
