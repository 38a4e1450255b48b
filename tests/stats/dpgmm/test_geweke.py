"""Geweke's test that the sampler keeps the joint distribution of all unknowns and the data.

A chain that alternates sweeps with fresh data must keep the distribution of direct draws from the
model. The priors of alpha and nu have no mean, and one long chain would cross them too slowly. So
many short chains each start from a direct draw, and their ends are compared with their starts.
The pairs are independent, which makes the standard errors exact.

The floor's factor is a probability, so direct draws honour it by rejection. Both sides also keep
to data within a box, as the priors' tails reach beyond floating point.
"""

import numpy as np
import pytest
from scipy import stats

from solarlib.stats.dpgmm import Hyperparameters
from solarlib.stats.dpgmm.chain import Chain

COVARIANCE = np.array([[1.5, 0.6, -0.3], [0.6, 0.8, 0.1], [-0.3, 0.1, 1.1]])
SIZE, POINTS, FLOOR, BOX = 3, 4, 0.15, 100
CHAINS, SWEEPS = 1000, 6


def wishart(rng, dof, scale):
    """A root of a Wishart draw."""
    triangle = np.tril(rng.normal(size=(SIZE, SIZE)), -1)
    triangle += np.diag(np.sqrt(rng.chisquare(dof - np.arange(SIZE))))
    return np.linalg.cholesky(scale) @ triangle


def noise(rng, roots):
    """Centred normal vectors with the precisions root root'."""
    return np.linalg.solve(roots.mT, rng.normal(size=(len(roots), SIZE, 1)))[..., 0]


def draw_directly(rng):
    while True:
        alpha, rho = 1 / rng.gamma(0.5, 2), rng.gamma(0.5, 2)
        nu = SIZE - 1 + 1 / rng.gamma(0.5, 2 / SIZE)
        xi = np.linalg.cholesky(COVARIANCE) @ rng.normal(size=SIZE)
        root = wishart(rng, SIZE, COVARIANCE / SIZE)
        w, labels = root @ root.T, [0]
        for t in range(1, POINTS):
            alone = rng.random() < alpha / (alpha + t)
            labels.append(max(labels) + 1 if alone else labels[rng.integers(t)])
        roots = np.array([wishart(rng, nu, np.linalg.inv(nu * w)) for _ in set(labels)])
        if rng.random() > np.exp(-(FLOOR**2) * (roots[labels] ** 2).sum() / 2):
            continue
        means = xi + noise(rng, roots) / np.sqrt(rho)
        points = means[labels] + noise(rng, roots[labels])
        if np.abs(points).max() < BOX:
            return points, np.array(labels), Hyperparameters(xi, rho, nu, w, alpha), means, roots


def statistics(points, labels, hyper, means, roots):
    mean, root = means[labels[0]], roots[labels[0]]
    return {
        "components": len(set(labels)),
        "together": labels[0] == labels[1],
        "alpha": hyper.alpha,
        "rho": hyper.rho,
        "nu": hyper.nu,
        "xi": hyper.xi[0],
        "xi spread": hyper.xi @ np.linalg.solve(COVARIANCE, hyper.xi),
        "xi product": hyper.xi[0] * hyper.xi[1],
        "w diagonal": hyper.w[2, 2],
        "w corner": hyper.w[1, 0],
        "w determinant": np.linalg.det(hyper.w),
        "precision": (root**2).sum(),
        "precision against w": np.trace(root.T @ hyper.w @ root),
        "its determinant": np.linalg.det(root.T @ hyper.w @ root),
        "mean against xi": hyper.rho * (((mean - hyper.xi) @ root) ** 2).sum(),
        "point against mean": (((points[0] - mean) @ root) ** 2).sum(),
        "point": points[0, 0],
    }


@pytest.fixture(scope="module")
def direct():
    rng = np.random.default_rng(0)
    return [draw_directly(rng) for _ in range(CHAINS)]


@pytest.mark.parametrize(("collapsed", "split_merge"), [(True, 2), (False, 0)])
def test_sweeps_keep_the_joint_distribution(direct, collapsed, split_merge):
    """Each sweep includes both the narrow and the wide move on nu."""
    rng = np.random.default_rng(1)
    options = {"floor": FLOOR, "collapsed": collapsed, "split_merge": split_merge, "rng": rng}
    ends = []
    for points, labels, hyper, *_ in direct:
        chain = Chain(points, labels, hyper, COVARIANCE, **options)
        for _ in range(SWEEPS):
            fresh = chain.means[chain.labels] + noise(rng, chain.roots[chain.labels])
            if np.abs(fresh).max() < BOX:
                chain.points[:, 1:] = fresh
                chain.tally()
            chain.sweep()
        ends.append(statistics(chain.points[:, 1:], chain.labels, chain, chain.means, chain.roots))
    starts = [statistics(*draw) for draw in direct]
    for name in starts[0]:
        values = np.array([[row[name] for row in rows] for rows in (starts, ends)], float)
        ranks = stats.rankdata(values).reshape(2, -1) / values.size - 0.5
        # A variable that was never drawn would keep its distribution too.
        assert np.corrcoef(ranks)[0, 1] < 0.97, name
        for power in (1, 2):
            change = ranks[1] ** power - ranks[0] ** power
            assert abs(change.sum()) <= 4 * np.sqrt((change**2).sum()), (name, power)
