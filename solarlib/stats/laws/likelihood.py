"""Maximum-likelihood estimates of the candidate distributions, one for each row of an array.

Every solver expects rows that lie inside the support and are not constant. It returns the
parameters in the order of `solarlib.stats.laws`, followed by the mean log density at the optimum.
NaN marks a row that did not converge. The Rice distribution has its own module.
"""

import numpy as np
from scipy.special import betaln, digamma, gammaln, zeta

from solarlib.arrays import Floats, Ints
from solarlib.stats.beta_likelihood import beta_from_log_means
from solarlib.stats.laws.newton import Evaluation, maximise

Estimate = tuple[Floats, ...]

_LOG_2_PI_E = np.log(2 * np.pi) + 1
# This many Newton steps find the shape of a gamma distribution to machine precision.
_GAMMA_STEPS = 5


def gaussian(x: Floats) -> Estimate:
    """Estimate the mean and the standard deviation."""
    _, mu, sigma = _standardise(x)
    return mu, sigma, -np.log(sigma) - _LOG_2_PI_E / 2


def logistic(x: Floats) -> Estimate:
    """Apply Newton's method in (a, b) = (1 / s, mu / s), where the log-likelihood is concave."""
    standard, centre, spread = _standardise(x)

    def mean_log_density(rows: Ints, point: Floats) -> Evaluation:
        z, (a, b) = standard[rows], point.T
        t = a[:, None] * z - b[:, None]
        tanh = np.tanh(t / 2)
        # The density is a exp(-|t|) (1 + |tanh(t / 2)|)^2 / 4, which cannot overflow.
        value = np.log(a / 4) - np.abs(t).mean(axis=1) + 2 * np.log(1 + np.abs(tanh)).mean(axis=1)
        score_a, score_b = 1 / a - _mean_product(z, tanh), tanh.mean(axis=1)

        # The observed information (the negative Hessian) is [[aa, -ab], [-ab, bb]].
        weight = 1 - tanh * tanh
        aa = 1 / a**2 + _mean_product(weight * z, z) / 2
        ab = _mean_product(weight, z) / 2
        bb = weight.mean(axis=1) / 2
        determinant = aa * bb - ab**2
        step_a = (bb * score_a + ab * score_b) / determinant
        step_b = (aa * score_b + ab * score_a) / determinant

        # A step may at most halve a, which must stay positive.
        damping = np.maximum(1, -2 * step_a / a)
        step = np.column_stack([step_a, step_b]) / damping[:, None]
        return Evaluation(value, step, (step_a * score_a + step_b * score_b) / 2)

    # Start from the distribution with mean 0 and variance 1.
    optimum, maximum = maximise(mean_log_density, np.tile([np.pi / np.sqrt(3), 0], (len(x), 1)))
    a, b = optimum.T
    return centre + spread * b / a, spread / a, maximum - np.log(spread)


def extreme_value(x: Floats) -> Estimate:
    """Apply Newton's method to the profile likelihood of a = 1 / sigma. mu has a closed form."""
    shifted, centre, spread = _standardise(x)
    # Subtracting the largest value keeps the exponentials from overflowing.
    largest = shifted.max(axis=1)
    shifted -= largest[:, None]

    def mean_log_density(rows: Ints, point: Floats) -> Evaluation:
        z, a = shifted[rows], point[:, 0]
        weight = np.exp(point * z)
        mean_weight = weight.mean(axis=1)
        weighted_mean = _mean_product(weight, z) / mean_weight
        weighted_square = _mean_product(weight * z, z) / mean_weight
        value = np.log(a / mean_weight) - a * largest[rows] - 1
        score = 1 / a - largest[rows] - weighted_mean
        information = 1 / a**2 + weighted_square - weighted_mean**2
        step = score / information
        # A step may at most halve a, which must stay positive.
        return Evaluation(value, np.maximum(step, -a / 2)[:, None], score * step / 2)

    # Start from the distribution with variance 1.
    optimum, maximum = maximise(mean_log_density, np.full((len(x), 1), np.pi / np.sqrt(6)))
    a = optimum[:, 0]
    # At the best mu the mean log density is log(a) - a mu - 1, which gives mu without a new pass.
    return centre + spread * (np.log(a) - 1 - maximum) / a, spread / a, maximum - np.log(spread)


def beta(x: Floats) -> Estimate:
    """Estimate the two shapes from the sufficient statistics, the means of two logarithms."""
    mean_log, mean_log_complement = np.log(x).mean(axis=1), np.log1p(-x).mean(axis=1)
    p, q = beta_from_log_means(mean_log, mean_log_complement)
    return p, q, (p - 1) * mean_log + (q - 1) * mean_log_complement - betaln(p, q)


def gamma(x: Floats) -> Estimate:
    """Estimate the shape and the rate."""
    mean, mean_log = x.mean(axis=1), np.log(x).mean(axis=1)
    shape, log_density = _gamma_shape(np.log(mean) - mean_log)
    return shape, shape / mean, log_density - mean_log


def exponential(x: Floats) -> Estimate:
    """Estimate the mean."""
    mu = x.mean(axis=1)
    return mu, -np.log(mu) - 1


def nakagami(x: Floats) -> Estimate:
    """Use the fact that the square of a Nakagami variable is gamma, with shape m and mean omega."""
    omega, mean_log = _mean_product(x, x), np.log(x).mean(axis=1)
    m, log_density = _gamma_shape(np.log(omega) - 2 * mean_log)
    return m, omega, log_density + np.log(2) - mean_log


def rayleigh(x: Floats) -> Estimate:
    """Estimate the mode from the mean square."""
    square = _mean_product(x, x) / 2
    return np.sqrt(square), np.log(x).mean(axis=1) - np.log(square) - 1


def weibull(x: Floats) -> Estimate:
    """Use the fact that the logarithm of a Weibull variable has a Gumbel distribution of minima."""
    logs = np.log(x)
    mu, sigma, log_density = extreme_value(logs)
    return 1 / sigma, np.exp(mu), log_density - logs.mean(axis=1)


def inverse_gaussian(x: Floats) -> Estimate:
    """Estimate the mean and the shape."""
    mu = x.mean(axis=1)
    # The textbook's mean(1 / x) - 1 / mu, rearranged to avoid cancellation errors.
    deviation = x / mu[:, None] - 1
    shape = 1 / _mean_product(deviation, deviation / x)
    return mu, shape, (np.log(shape) - _LOG_2_PI_E - 3 * np.log(x).mean(axis=1)) / 2


def lognormal(x: Floats) -> Estimate:
    """Estimate the mean and the standard deviation of the logarithm."""
    mu, sigma, log_density = gaussian(np.log(x))
    return mu, sigma, log_density - mu


def _gamma_shape(gap: Floats) -> tuple[Floats, Floats]:
    """Solve log(a) - digamma(a) = gap, and return a with the mean log density of log(x)."""
    a = 0.5 / gap
    # Newton's method in 1 / a, in which the left side is nearly linear. zeta(2, a) is trigamma.
    for _ in range(_GAMMA_STEPS):
        residual = np.log(a) - digamma(a) - gap
        derivative = a * (a * zeta(2, a) - 1)
        a = 1 / (1 / a - residual / derivative)
    return a, a * (np.log(a) - 1 - gap) - gammaln(a)


def _standardise(x: Floats) -> tuple[Floats, Floats, Floats]:
    centre = x.mean(axis=1)
    z = x - centre[:, None]
    spread = np.sqrt(_mean_product(z, z))
    z *= 1 / spread[:, None]
    return z, centre, spread


def _mean_product(a: Floats, b: Floats) -> Floats:
    return np.einsum("ij,ij->i", a, b) / a.shape[1]
