from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from solarlib.errors import SolarlibError
from solarlib.legacy import clustering as legacy
from solarlib.stats import partitions
from solarlib.stats.partitions import distance_matrix

TRUTH = np.repeat([0, 1, 2], [25, 20, 15])
BLOBS = np.random.default_rng(0).normal(size=(60, 2)) + 30 * np.eye(3)[TRUTH, :2]
LINE = distance_matrix([[0], [1], [5], [7]])


def test_distances():
    pair = [[0, 0], [3, 4]]
    found = [distance_matrix(pair, name)[0, 1] for name in ("euclidean", "maximum", "manhattan")]
    assert found == [5, 4, 7]


def test_mahalanobis_of_histograms_is_that_with_a_bin_dropped():
    shares = np.random.default_rng(0).dirichlet(np.ones(5), 30)
    rest = shares[:, 1:]
    expected = cdist(rest, rest, "mahalanobis", VI=np.linalg.inv(np.cov(rest.T)))
    assert distance_matrix(shares, "mahalanobis") == pytest.approx(expected)


def test_scores_by_hand():
    assert partitions.dunn(LINE, np.array([0, 0, 1, 1])) == 2
    widths = [1 - 1 / 6, 1 - 1 / 5, 1 - 2 / 4.5, 1 - 2 / 6.5]
    assert partitions.silhouette(LINE, np.array([0, 0, 1, 1])) == pytest.approx(np.mean(widths))


def test_swaps_improve_the_greedy_start():
    # The first medoid is the middle point, which is not in the best pair.
    matrix = distance_matrix([[0], [1], [2], [3], [8], [10], [11.5], [20], [21]])
    best = min(combinations(range(9), 2), key=lambda pair: matrix[list(pair)].min(axis=0).sum())
    assert legacy.adjusted_rand(partitions.medoids(matrix, 2), matrix[list(best)].argmin(0)) == 1


def test_every_method_finds_plain_classes():
    matrix = distance_matrix(BLOBS)
    for labels in (
        partitions.k_means(BLOBS, 3, seed=0),
        partitions.medoids(matrix, 3),
        partitions.hierarchical(matrix, 3),
        legacy.variational(BLOBS, most=5, seed=0),
    ):
        assert labels.tolist() == TRUTH.tolist()
    table = legacy.class_scores(BLOBS, most=4, seed=0).idxmax(axis=1).unstack(sort=False)
    assert table.shape == (6, 4)
    assert (table == 3).all(axis=None)


def test_tied_heights_still_give_the_classes_asked_for():
    assert partitions.hierarchical(distance_matrix(np.eye(5)), 3).max() == 2


def test_bad_input_is_named():
    calls = {
        "linkage is one of": lambda: partitions.hierarchical(LINE, 2, linkage="ward"),
        "1 distinct": lambda: partitions.k_means(np.ones((5, 2)), 2),
        "one length": lambda: legacy.adjusted_rand([0, 1], [0]),
    }
    for cause, call in calls.items():
        with pytest.raises(SolarlibError, match=cause):
            call()


def test_the_silhouette_is_scikit_learns_even_with_a_lone_point():
    from sklearn.metrics import silhouette_score

    points = np.random.default_rng(0).random((40, 3))
    labels = np.r_[np.arange(39) % 3, 3]
    found = partitions.silhouette(partitions.distance_matrix(points), labels)
    assert found == pytest.approx(silhouette_score(points, labels), abs=1e-6)
