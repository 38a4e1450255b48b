"""Convergence diagnostics for Markov chain Monte Carlo: R-hat and the effective sample size."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError
from solarlib.stats.checks import as_points

R_HAT_LIMIT = 1.05
"""Chains count as agreeing if R-hat is below this."""
LEAST_EFFECTIVE_SIZE = 100
"""Chains count as long enough if their effective sample size is above this."""
LEAST_DRAWS = 4


def _halves(chains: ArrayLike) -> Floats:
    """Each chain cut in two, so that a drift shows as a disagreement."""
    draws = as_points(chains, "chains", least=1)
    half = draws.shape[1] // 2
    if draws.shape[1] < LEAST_DRAWS:
        raise SolarlibError(
            f"a diagnostic needs {LEAST_DRAWS} or more draws a chain, not {draws.shape[1]}"
        )
    return np.concatenate([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: Floats) -> Floats:
    """Blom's normal scores of the ranks, which make the diagnostics robust to heavy tails."""
    ranks = stats.rankdata(draws).reshape(draws.shape)
    return special.ndtri((ranks - 0.375) / (ranks.size + 0.25))


def _variances(halves: Floats) -> tuple[float, float]:
    """The variance within chains, and the pooled variance, which adds that between chains."""
    within = halves.var(axis=1, ddof=1).mean()
    return float(within), float(halves.var(axis=1).mean() + halves.mean(axis=1).var(ddof=1))


def _r_hat(halves: Floats) -> float:
    if not np.ptp(halves, axis=1).any():
        return np.inf if np.ptp(halves) else np.nan
    within, pooled = _variances(_normal_scores(halves))
    return float(np.sqrt(pooled / within))


def split_r_hat(chains: ArrayLike) -> float:
    """The rank-normalised, folded, split R-hat of draws of shape (chains, draws).

    This is the larger of two values. The R-hat of the draws detects chains that differ in location,
    and the R-hat of their distances from the median detects chains that differ in spread. It is
    near 1 if the halves of all chains agree, and NaN if the draws are constant.
    """
    halves = _halves(chains)
    return float(np.fmax(_r_hat(halves), _r_hat(np.abs(halves - np.median(halves)))))


def effective_size(chains: ArrayLike) -> float:
    """The bulk effective sample size of draws of shape (chains, draws); NaN if they are constant.

    Autocorrelations are summed in pairs while the pairs stay positive, and no pair may exceed the
    one before it (Geyer's initial monotone sequence).
    """
    halves = _normal_scores(_halves(chains))
    if not np.ptp(halves):
        return np.nan
    length = halves.shape[1]
    within, pooled = _variances(halves)
    spectrum = np.fft.rfft(halves - halves.mean(axis=1, keepdims=True), 2 * length)
    covariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, :length].mean(axis=0) / length
    correlation = 1 - (within - covariance) / pooled
    correlation[0] = 1
    pairs = correlation[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    time = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum() - 1
    return float(halves.size / max(time, 1 / np.log10(halves.size)))
