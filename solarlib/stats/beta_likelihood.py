"""Maximum-likelihood fits of a beta distribution or a mixture of two, for many samples at once."""

import numpy as np
from scipy.special import betaln, digamma, expit, zeta

from solarlib.arrays import Floats

MAX_NEWTON_STEPS = 100
SOLVED, NEARLY_SOLVED = 1e-8, 1e-4
"""Newton's method stops at the first relative step size, and accepts a last step of the second."""
MAX_CONCENTRATION = 1000.0
"""Upper limit on p + q in a mixture. Without it, a component could collapse onto one value."""
WEIGHT_TOLERANCE = 1e-5
"""Expectation-maximisation stops once no mixture's weight changes by more than this."""


def beta_from_log_means(mean_log_x: Floats, mean_log_1mx: Floats) -> tuple[Floats, Floats]:
    """Estimate (p, q) from the means of log(x) and log(1 - x). NaN means that no fit exists."""
    left, right = np.exp(mean_log_x), np.exp(mean_log_1mx)
    # The two geometric means sum to 1 only if every value is the same.
    slack = np.where(1 - left - right > 1e-12, 1 - left - right, np.nan)
    p, q = 0.5 + left / (2 * slack), 0.5 + right / (2 * slack)
    for _ in range(MAX_NEWTON_STEPS):
        p, q, move = newton_step(p, q, mean_log_x, mean_log_1mx)
        if not np.any(move > SOLVED):
            break
    converged = move <= NEARLY_SOLVED
    return np.where(converged, p, np.nan), np.where(converged, q, np.nan)


def newton_step(
    p: Floats, q: Floats, mean_log_x: Floats, mean_log_1mx: Floats
) -> tuple[Floats, Floats, Floats]:
    """Take one Newton step, and return the new (p, q) with the relative size of the full step.

    The log-likelihood is concave, so the only safeguard needed is to keep p and q positive.
    """
    # The gradient and Hessian of minus the log-likelihood; zeta(2, x) is the trigamma function.
    both, cross = digamma(p + q), zeta(2, p + q)
    gradient_p, gradient_q = digamma(p) - both - mean_log_x, digamma(q) - both - mean_log_1mx
    hessian_p, hessian_q = zeta(2, p) - cross, zeta(2, q) - cross
    determinant = hessian_p * hessian_q - cross**2
    step_p = (hessian_q * gradient_p + cross * gradient_q) / determinant
    step_q = (hessian_p * gradient_q + cross * gradient_p) / determinant
    move = np.maximum(np.abs(step_p) / p, np.abs(step_q) / q)
    damping = 0.5 / np.maximum(move, 0.5)
    return p - damping * step_p, q - damping * step_q, move


def fit_mixtures(
    logs: Floats, weights: Floats, membership: Floats, rounds: int
) -> tuple[Floats, Floats, Floats, Floats]:
    """Fit a mixture of two by expectation-maximisation, once for each row of `weights`.

    Parameters
    ----------
    logs : numpy.ndarray
        Two rows: log(x) and log(1 - x) of each value.
    weights : numpy.ndarray
        How much each value counts in each fit.
    membership : numpy.ndarray
        The initial probability that each value belongs to the first component.
    rounds : int
        The largest number of iterations.

    Returns
    -------
    weight, p, q, mean_log_likelihood : numpy.ndarray
        One value for each fit. `weight` is that of the first component, and `p` and `q` have a row
        for each component.
    """
    # A component's weighted log density is linear in these three rows.
    terms = np.vstack([logs, np.ones(logs.shape[1])])
    weights = weights / weights.sum(axis=1, keepdims=True)
    totals, previous = weights @ terms.T, np.zeros(len(weights))
    for done in range(rounds):
        # Maximisation: each component is fitted to its share of every value.
        first = (weights * membership.clip(1e-9, 1 - 1e-9)) @ terms.T
        sums = np.stack([first, totals - first])
        share = sums[..., 2]
        mean_log_x, mean_log_1mx = _capped(sums[..., 0] / share, sums[..., 1] / share)
        if done == 0:
            p, q = beta_from_log_means(mean_log_x, mean_log_1mx)
        else:
            # The optimum moves little from round to round, so one step keeps up with it.
            p, q, _ = newton_step(p, q, mean_log_x, mean_log_1mx)
        # Expectation: Bayes' rule gives the probability that a value belongs to each component.
        factors = np.stack([p - 1, q - 1, np.log(share) - betaln(p, q)], axis=-1)
        membership = expit((factors[0] - factors[1]) @ terms)
        if np.abs(share[0] - previous).max() < WEIGHT_TOLERANCE:
            break
        previous = share[0]
    return share[0], p, q, (weights * np.logaddexp(*(factors @ terms))).sum(axis=1)


def _capped(mean_log_x: Floats, mean_log_1mx: Floats) -> tuple[Floats, Floats]:
    """Lower the two log means where necessary, to keep p + q near or below its limit.

    p + q is close to 1 / (2 slack), where the slack is 1 minus the sum of the two geometric means.
    """
    geometric_means = np.exp(mean_log_x) + np.exp(mean_log_1mx)
    shift = np.minimum(np.log((1 - 0.5 / MAX_CONCENTRATION) / geometric_means), 0)
    return mean_log_x + shift, mean_log_1mx + shift
