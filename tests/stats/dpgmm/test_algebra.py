import numpy as np
import pytest
from scipy.spatial.distance import mahalanobis

from solarlib.stats.dpgmm import algebra


@pytest.mark.parametrize(("size", "slots"), [(1, 1), (2, 7), (13, 1), (24, 10)])
def test_stacked_factors_give_mahalanobis_distances(size, slots):
    rng = np.random.default_rng(size)
    covariances = [z @ z.T for z in rng.normal(size=(slots, size, size + 3))]
    point, lengths = rng.normal(size=size), np.empty(slots)
    stack = np.full((size, size * slots), np.nan)
    for slot, covariance in enumerate(covariances):
        algebra.stack_inverse.py_func(np.linalg.cholesky(covariance), slot, stack)
    algebra.solve_stacked.py_func(stack, point, np.empty(size * slots), lengths)
    expected = [mahalanobis(point, 0 * point, np.linalg.inv(c)) ** 2 for c in covariances]
    np.testing.assert_allclose(lengths, expected)
