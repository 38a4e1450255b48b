"""The mixture's exact posterior for a few points, by listing every partition.

It is written from the textbook formulas and shares no arithmetic with the sampler that it checks.
"""

import numpy as np
from scipy import special


def all_partitions(count):
    """Every partition of `count` points, one in each row, with classes in order of appearance."""
    rows = [[0]]
    for _ in range(count - 1):
        rows = [[*row, label] for row in rows for label in range(max(row) + 2)]
    return np.array(rows)


def log_marginal(data, prior, *, floor=0.0):
    """The log likelihood of points in one component, its mean and precision integrated out."""
    n, size = data.shape
    centred, offset = data - data.mean(axis=0), data.mean(axis=0) - prior.xi
    shrink = prior.rho / (prior.rho + n)
    before = prior.nu * prior.w
    after = before + centred.T @ centred + n * shrink * np.outer(offset, offset)
    after += n * floor**2 * np.eye(size)
    return float(
        size / 2 * (np.log(shrink) - n * np.log(np.pi))
        + prior.nu / 2 * np.linalg.slogdet(before)[1]
        - (prior.nu + n) / 2 * np.linalg.slogdet(after)[1]
        + special.multigammaln((prior.nu + n) / 2, size)
        - special.multigammaln(prior.nu / 2, size)
    )


def log_weights(data, prior, *, floor=0.0):
    """The unnormalised log posterior of each row of `all_partitions`.

    A class of n points has the weight alpha (n - 1)! (from eq. 7) times its marginal likelihood.
    """
    classes = [
        [tuple(np.flatnonzero(row == k).tolist()) for k in range(row.max() + 1)]
        for row in all_partitions(len(data))
    ]
    weights = {
        members: np.log(prior.alpha)
        + special.gammaln(len(members))
        + log_marginal(data[list(members)], prior, floor=floor)
        for members in set().union(*classes)
    }
    return np.array([sum(weights[members] for members in row) for row in classes])


def exact_posterior(data, prior, *, floor=0.0):
    """The probability of each row of `all_partitions`, for fixed hyperparameters."""
    return special.softmax(log_weights(data, prior, floor=floor))


def partition_frequencies(labels):
    """The share of the draws, of shape (draws, N), that equals each row of `all_partitions`."""
    place = {tuple(row): i for i, row in enumerate(all_partitions(labels.shape[1]).tolist())}
    shares = np.zeros(len(place))
    for row in labels.tolist():
        order = list(dict.fromkeys(row))
        shares[place[tuple(map(order.index, row))]] += 1
    return shares / len(labels)
