"""The compiled updates of everything but the labels. Importing this module imports numba.

Equation numbers are those of Frimane et al. (2019); `kernel` explains the arguments.
"""

import math

import numpy as np
from numpy.random import Generator

from solarlib.arrays import Floats
from solarlib.stats.dpgmm import algebra
from solarlib.stats.dpgmm.algebra import compiled, inner

METROPOLIS_STEPS = 3
# Widths of the proposals for log alpha and log nu, before they are narrowed by the amount of data.
ALPHA_STEP, NU_STEP = 2.5, 4.0
WIDE_NU_STEP = 2.0
"""Width of a second proposal for log nu, which is not narrowed.

A short record says little about nu. Its posterior then has the prior's long upper tail, which the
narrow steps would take thousands of sweeps to cross.
"""


@compiled
def log_likelihood(moments: Floats, count: int, base: Floats, nu: float, floor2: float) -> float:
    """The log density of the points given the partition and the base distribution."""
    work = np.empty((len(base), len(base)))
    total = -count * algebra.log_evidence(base, moments[0], nu, floor2, work)
    for k in range(1, count + 1):
        total += algebra.log_evidence(base, moments[k], nu, floor2, work)
    return total


@compiled
def draw_components(
    rng: Generator,
    moments: Floats,
    count: int,
    base: Floats,
    nu: float,
    floor2: float,
    means: Floats,
    roots: Floats,
) -> None:
    """Draw each component's mean and precision from the conjugate update of eq. 2."""
    lower = np.empty((len(base), len(base)))
    for k in range(1, count + 1):
        n = moments[k, 0, 0]
        algebra.factorise(base, moments[k], n * floor2, lower)
        algebra.draw_component(rng, lower, nu + n, means[k], roots[k])


@compiled
def log_seating(alpha: float, count: int, total: int) -> float:
    """The part of the log prior (eq. 7) of `count` components that depends on alpha."""
    return count * math.log(alpha) + math.lgamma(alpha) - math.lgamma(alpha + total)


@inner
def _log_prior(value: float, rate: float) -> float:
    """The log density of log(value), if 1 / value is Gamma(1/2, rate), up to a constant."""
    return -math.log(value) / 2 - rate / value


@inner
def _draw_alpha(rng: Generator, alpha: float, count: int, total: int) -> float:
    """Metropolis steps on the logarithm of alpha, under the prior of eq. 5."""
    current = log_seating(alpha, count, total) + _log_prior(alpha, 0.5)
    for _ in range(METROPOLIS_STEPS):
        proposal = alpha * math.exp(ALPHA_STEP / math.sqrt(count) * rng.standard_normal())
        proposed = log_seating(proposal, count, total) + _log_prior(proposal, 0.5)
        if math.log(1 - rng.random()) < proposed - current:
            alpha, current = proposal, proposed
    return alpha


@compiled
def draw_nu(
    rng: Generator,
    moments: Floats,
    count: int,
    base: Floats,
    xi: Floats,
    rho: float,
    nu: float,
    w: Floats,
    floor2: float,
    step: float,
) -> float:
    """Metropolis steps on log(nu - D + 1) under eq. 4c, with the components integrated out.

    `step` is the standard deviation of a proposal.
    """
    size, least = len(xi), len(xi) - 1
    current = log_likelihood(moments, count, base, nu, floor2) + _log_prior(nu - least, size / 2)
    for _ in range(METROPOLIS_STEPS):
        excess = (nu - least) * math.exp(step * rng.standard_normal())
        algebra.fill_base(xi, rho, least + excess, w, base)
        proposed = log_likelihood(moments, count, base, least + excess, floor2)
        proposed += _log_prior(excess, size / 2)
        if math.log(1 - rng.random()) < proposed - current:
            nu, current = least + excess, proposed
    algebra.fill_base(xi, rho, nu, w, base)
    return nu


@inner
def draw_base(
    rng: Generator,
    means: Floats,
    roots: Floats,
    count: int,
    precision: Floats,
    xi: Floats,
    rho: float,
    nu: float,
    w: Floats,
) -> float:
    """Draw xi and W in place, and return a new rho: the conjugate updates of eqs. 4a, 4d and 4b.

    `precision` is the paper's Lambda_h. Its mu_h is 0, because the points have been centred.
    """
    size = len(xi)
    summed, lower, root = np.empty((size, size)), np.empty((size, size)), np.empty((size, size))
    weighted = np.empty(size)
    algebra.clear(summed)
    for i in range(size):
        weighted[i] = 0.0
    for k in range(1, count + 1):
        algebra.gram(roots[k], lower)
        for i in range(size):
            for j in range(size):
                summed[i, j] += lower[i, j]
                weighted[i] += rho * lower[i, j] * means[k, j]

    # xi is normal, with this precision and with precision @ mean = weighted.
    for i in range(size):
        for j in range(i + 1):
            lower[i, j] = precision[i, j] + rho * summed[i, j]
    algebra.cholesky(lower)
    algebra.solve_lower(lower, weighted, xi)
    for i in range(size - 1, -1, -1):
        value = xi[i] + rng.standard_normal()
        for j in range(i + 1, size):
            value -= lower[j, i] * xi[j]
        xi[i] = value / lower[i, i]

    # W is Wishart, with the inverse of this scale.
    for i in range(size):
        for j in range(i + 1):
            lower[i, j] = size * precision[i, j] + nu * summed[i, j]
    algebra.cholesky(lower)
    algebra.draw_wishart(rng, lower, size + count * nu, root)
    algebra.gram(root, w)

    spread = 0.0
    for k in range(1, count + 1):
        spread += algebra.distance(roots[k], means[k], xi)
    return rng.standard_gamma((1 + count * size) / 2) * 2 / (1 + spread)


@compiled
def draw_all(
    rng: Generator,
    moments: Floats,
    count: int,
    total: int,
    base: Floats,
    precision: Floats,
    xi: Floats,
    rho: float,
    nu: float,
    w: Floats,
    alpha: float,
    floor2: float,
    means: Floats,
    roots: Floats,
) -> tuple[float, float, float]:
    """Redraw all that depends on a partition of `total` points; return rho, nu and alpha."""
    alpha = _draw_alpha(rng, alpha, count, total)
    for step in (NU_STEP / (len(xi) * math.sqrt(count)), WIDE_NU_STEP):
        nu = draw_nu(rng, moments, count, base, xi, rho, nu, w, floor2, step)
    # The moves so far integrate the means and precisions out, so they are redrawn before any use.
    draw_components(rng, moments, count, base, nu, floor2, means, roots)
    rho = draw_base(rng, means, roots, count, precision, xi, rho, nu, w)
    algebra.fill_base(xi, rho, nu, w, base)
    return rho, nu, alpha
