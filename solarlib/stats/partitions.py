"""Clustering methods that need the number of classes in advance (Frimane et al., 2019, Table 1).

Partitions are numbered from 0, with the largest class first.
"""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

from solarlib.arrays import Floats, Ints, Seed, divide, generator, whole_number
from solarlib.cores import side_by_side
from solarlib.errors import SolarlibError
from solarlib.old_paths import moved_from
from solarlib.stats.checks import as_points
from solarlib.stats.consensus import by_size

DISTANCES = ("euclidean", "mahalanobis", "maximum", "manhattan")
LINKAGES = ("average", "complete", "single")
METHODS = ("k-means", "medoids", "hierarchical")


def distance_matrix(points: ArrayLike, distance: str = "euclidean") -> Floats:
    """Distances between all rows, shape (N, N), by one of `DISTANCES`.

    The Mahalanobis distance ignores directions with no variance, so it suits histograms.
    """
    data = _whiten(as_points(points)) if distance == "mahalanobis" else as_points(points)
    metric = {"maximum": "chebyshev", "manhattan": "cityblock"}.get(distance, "euclidean")
    # Histograms give many equal distances; rounding keeps the last bit from breaking the ties.
    return squareform(pdist(data, metric).astype(np.float32).astype(float))


def k_means(points: ArrayLike, classes: int, *, seed: Seed = None) -> Ints:
    """The best of ten runs of scikit-learn's k-means."""
    from sklearn.cluster import KMeans

    data = as_points(points)
    model = KMeans(_check_classes(classes, data), n_init=10, random_state=random_state(seed))
    return by_size(model.fit_predict(data))


def medoids(matrix: Floats, classes: int) -> Ints:
    """Partitioning around medoids: a greedy start, then the best swap for as long as one helps."""
    chosen: list[int] = []

    def costs(others: list[int]) -> Floats:
        """The total distance with each point in turn as one more medoid."""
        return np.minimum(matrix, matrix[others].min(axis=0, initial=np.inf)).sum(axis=1)

    for _ in range(_check_classes(classes, matrix)):
        chosen.append(int(costs(chosen).argmin()))
    while True:
        swaps = np.array([costs(chosen[:k] + chosen[k + 1 :]) for k in range(classes)])
        leaving, entering = divmod(int(swaps.argmin()), len(matrix))
        if swaps[leaving, entering] >= swaps[0, chosen[0]]:
            return by_size(matrix[chosen].argmin(axis=0))
        chosen[leaving] = entering


def hierarchical(matrix: Floats, classes: int, *, linkage: str = "average") -> Ints:
    """Agglomerative clustering by one of `LINKAGES`. The paper does not say which it used."""
    if linkage not in LINKAGES:
        raise SolarlibError(f"the linkage is one of {', '.join(LINKAGES)}, not {linkage!r}")
    tree = hierarchy.linkage(squareform(matrix, checks=False), linkage)
    # Cut by the order of the mergers, not their height, which may tie.
    tree[:, 2] = np.arange(len(tree))
    return by_size(hierarchy.fcluster(tree, _check_classes(classes, matrix), "maxclust"))


def dunn(matrix: Floats, classes: Ints) -> float:
    """The smallest distance between classes, divided by the largest distance within a class."""
    together = classes[:, None] == classes
    widest = (matrix * together).max()
    return float(np.where(together, np.inf, matrix).min() / widest) if widest else np.inf


def silhouette(matrix: Floats, classes: Ints) -> float:
    """The mean silhouette width, from -1 to 1.

    It equals scikit-learn's but is ten times faster, which matters as one check needs a thousand.
    """
    own = classes[:, None] == np.unique(classes)
    sizes, totals = own.sum(axis=0), matrix @ own
    companions = own @ sizes - 1
    within = divide(totals[own], companions, 0.0)
    nearest = np.where(own, np.inf, totals / sizes).min(axis=1)
    widths = divide(nearest - within, np.maximum(nearest, within), 0.0)
    return float(np.where(companions > 0, widths, 0).mean())


@dataclass(frozen=True, eq=False)
class Candidates:
    """The partition of each method under each distance, into 2 classes, 3 and so on.

    A mean minimises only squared Euclidean distance. So k-means runs on whitened points for
    Mahalanobis' distance, and the maximum and Manhattan distances change only its score.
    """

    matrices: dict[str, Floats]
    partitions: dict[tuple[str, str], list[Ints]]

    @classmethod
    def of(
        cls, points: ArrayLike, *, most: int = 8, linkage: str = "average", seed: Seed = None
    ) -> Self:
        """Run every method on the points, for up to `most` classes."""
        data, state = as_points(points), random_state(seed)
        counts = range(2, whole_number(most, "most", 2) + 1)
        plain = [k_means(data, k, seed=state) for k in counts]
        white = [k_means(_whiten(data), k, seed=state) for k in counts]
        matrices = {distance: distance_matrix(data, distance) for distance in DISTANCES}
        found = {}
        for name, matrix in matrices.items():
            found["k-means", name] = white if name == "mahalanobis" else plain
            found["medoids", name] = side_by_side(partial(medoids, matrix), counts)
            found["hierarchical", name] = [hierarchical(matrix, k, linkage=linkage) for k in counts]
        return cls(matrices, found)

    def __len__(self) -> int:
        return len(self.matrices["euclidean"])

    def scores(self, rows: Ints | None = None) -> pd.DataFrame:
        """Both scores of every partition, on these rows only; NaN where they form one class."""
        rows = np.arange(len(self)) if rows is None else rows
        matrices = {name: matrix[np.ix_(rows, rows)] for name, matrix in self.matrices.items()}
        scorers = {"dunn": dunn, "silhouette": silhouette}
        index = pd.MultiIndex.from_product(
            [list(scorers), METHODS, DISTANCES], names=["score", "method", "distance"]
        )
        table = [
            [
                scorers[score](matrices[distance], labels[rows]) if np.ptp(labels[rows]) else np.nan
                for labels in self.partitions[method, distance]
            ]
            for score, method, distance in index
        ]
        return pd.DataFrame(table, index, pd.RangeIndex(2, len(table[0]) + 2, name="classes"))


def random_state(seed: Seed) -> int:
    """An integer seed for scikit-learn, which does not accept a NumPy generator."""
    return int(generator(seed).integers(2**32))


def _whiten(data: Floats) -> Floats:
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(data, rowvar=False)))
    kept = variances > 1e-10 * variances[-1]
    # Summed by einsum, unlike BLAS, equal rows stay exactly equal.
    return np.einsum("ni,ij->nj", data, axes[:, kept] / np.sqrt(variances[kept]))


def _check_classes(classes: int, rows: Floats) -> int:
    distinct = len({row.tobytes() for row in rows})
    if whole_number(classes, "the number of classes", 1) > distinct:
        raise SolarlibError(f"{distinct} distinct points cannot make {classes} classes")
    return int(classes)


__getattr__ = moved_from(__name__)
