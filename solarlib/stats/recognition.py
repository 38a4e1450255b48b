"""The recognition experiment of Linguet, Pousset and Olivier (2016, section 3.2)."""

import numpy as np

from solarlib.arrays import Floats, Seed, generator, whole_number
from solarlib.old_paths import moved_from
from solarlib.stats.distances import EMPTY_BIN

INTERVALS, TRIALS, SIZE = 100, 500, 10_000
DISTANCES = ("ksi", "kl", "ks")
MAX_TRIALS = 100_000


def quick_trials(shares: Floats, trials: int, seed: Seed) -> Floats:
    """Draw 10,000 values from each histogram in each trial, and count them in its bins.

    `shares` holds the relative frequencies of one histogram in each row. The axes of the result
    are histograms, trials and bins.

    Poisson counts are twice as fast to draw as multinomial ones, and given their sum they have the
    same distribution. That sum is within about 1 % of 10,000, and the counts are scaled to it.
    """
    trials = whole_number(trials, "the number of trials", 1, MAX_TRIALS)
    shape = len(shares), trials, shares.shape[1]
    # A mean of 0 uses no random number, so rounding error must not decide which bins are empty.
    counts = generator(seed).poisson(np.round(SIZE * shares[:, None], 6), shape)
    return counts * (SIZE / counts.sum(axis=-1, keepdims=True))


def percent_closest(measured: Floats, rivals: Floats, kl_bins: slice = slice(None)) -> Floats:
    """The percentage of trials that each rival (rows) wins, by each of `DISTANCES` (columns).

    `measured` holds counts in equal bins, with a row for each trial, and `rivals` holds one such
    table for each rival. The Kullback-Leibler divergence is summed over `kl_bins` only. Rivals
    that tie share the trial.
    """
    gap = np.abs((rivals - measured).cumsum(axis=-1))
    p, q = (np.maximum(counts[..., kl_bins], EMPTY_BIN) for counts in (measured, rivals))
    divergence = np.einsum("...i,...i", p - q, np.log(p / q))
    distances = np.stack([gap.sum(axis=-1), divergence, gap.max(axis=-1)], axis=-1)
    closest = distances == distances.min(axis=0)
    return 100 * (closest / closest.sum(axis=0)).mean(axis=1)


__getattr__ = moved_from(__name__)
