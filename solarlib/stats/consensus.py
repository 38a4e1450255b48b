"""Summaries of many partitions of the same points, which do not depend on the classes' labels."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from solarlib.arrays import Ints
from solarlib.errors import SolarlibError

BATCH = 50
SCORED_DRAWS = 200
EVERY_CUT = 40


def as_draws(draws: ArrayLike) -> NDArray[np.integer]:
    """Partitions of shape (draws, N), with classes numbered from 0 to less than N."""
    labels = np.asarray(draws)
    if labels.ndim != 2 or labels.size == 0 or labels.dtype.kind not in "iu":
        raise SolarlibError("partitions must be a table of whole numbers, one row a draw")
    if labels.min() < 0 or labels.max() >= labels.shape[1]:
        raise SolarlibError(f"classes must be numbered from 0 to at most {labels.shape[1] - 1}")
    return labels


def by_size(labels: ArrayLike) -> Ints:
    """Renumber a partition from 0 with the largest class first. A tie goes to the earlier class."""
    _, first, index, sizes = np.unique(
        np.asarray(labels), return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((first, -sizes)))[index]


def coclustering(draws: ArrayLike) -> NDArray[np.float32]:
    """The fraction of draws in which two points share a class. Ten years of days take 53 MB."""
    labels = as_draws(draws)
    together = np.zeros((labels.shape[1],) * 2, np.float32)
    for start in range(0, len(labels), BATCH):
        rows = [row == np.arange(int(row.max()) + 1)[:, None] for row in labels[start:][:BATCH]]
        members = np.concatenate(rows, dtype=np.float32)
        # Sums of ones are exact in any order, so every BLAS gives the same bits.
        together += members.T @ members
    together /= len(labels)
    return together


def summary_partition(draws: ArrayLike) -> Ints:
    """One partition that represents the draws, numbered from 0 with the largest class first.

    The points are joined by average linkage on the co-clustering matrix. The tree is cut where the
    mean variation of information from the draws is smallest. Unlike a count of wrongly joined
    pairs, this loss does not reward giving each uncertain point a class of its own.

    Points that are still alone then form one class together, because a mixture gives all of them
    the same distribution, that of a new component. If no points cluster, there is thus one class.

    Examples
    --------
    >>> summary_partition([[0, 0, 1, 1, 1], [1, 1, 0, 0, 0], [0, 1, 1, 1, 1]]).tolist()
    [1, 1, 0, 0, 0]
    """
    labels = as_draws(draws)
    if labels.shape[1] == 1:
        return np.zeros(1, np.int64)
    tree = hierarchy.linkage(1 - squareform(coclustering(labels), checks=False), "average")
    scored = labels[:: -(-len(labels) // SCORED_DRAWS)].astype(np.int64)
    most = int(labels.max()) + 1
    cells = scored + most * np.arange(len(scored))[:, None]

    def loss(cut: Ints) -> float:
        # N times the variation of information, minus the draws' entropy, which is constant.
        sizes, joint = np.bincount(cut), np.unique(cells * len(cut) + cut, return_counts=True)[1]
        shared = special.xlogy(joint, joint).sum() / len(scored)
        return round(float(special.xlogy(sizes, sizes).sum() - 2 * shared), 6)

    counts = list(range(1, min(2 * most, EVERY_CUT) + 1))
    while counts[-1] < 2 * most:
        counts.append(counts[-1] * 5 // 4)
    best = min((by_size(hierarchy.fcluster(tree, k, "maxclust")) for k in counts), key=loss)
    return by_size(np.where(np.bincount(best)[best] == 1, -1, best))
