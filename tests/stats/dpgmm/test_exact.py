"""The sampler against the exact posterior, and the exact posterior against quadrature."""

from dataclasses import replace

import numpy as np
import pytest
from exact_posterior import (
    all_partitions,
    exact_posterior,
    log_marginal,
    log_weights,
    partition_frequencies,
)
from scipy import integrate, special, stats

from solarlib.stats.dpgmm import Hyperparameters, sample
from solarlib.stats.dpgmm.chain import Chain
from solarlib.stats.dpgmm.parameters import WIDE_NU_STEP, draw_nu
from solarlib.stats.dpgmm.split_merge import split_or_merge

POINTS = np.array([[0.0, 0.1], [0.5, 0.1], [1.4, 1.0], [1.9, 0.4], [0.6, 1.3]])
PRIOR = Hyperparameters(xi=[0.3, 0.9], rho=0.4, nu=3.5, w=[[0.3, 0.1], [0.1, 0.2]], alpha=1.7)
FLOOR = 0.35


def assert_drawn_from(draws, exact):
    """Hotelling's test on batch means, which allows for autocorrelation; then a plain bound."""
    batches = np.array([partition_frequencies(part) for part in np.split(draws, 200)])
    error = (batches - exact)[:, exact > 0.005][:, 1:]
    count, size = error.shape
    t2 = count * error.mean(axis=0) @ np.linalg.solve(np.cov(error.T), error.mean(axis=0))
    assert stats.f.sf(t2 * (count - size) / (size * (count - 1)), size, count - size) > 1e-3
    assert np.abs(batches.mean(axis=0) - exact).sum() / 2 < 0.05


def test_partitions_are_counted_by_the_bell_numbers():
    assert [len(np.unique(all_partitions(n), axis=0)) for n in range(1, 7)] == [
        1,
        2,
        5,
        15,
        52,
        203,
    ]


@pytest.mark.parametrize("floor", [0, 0.5])
def test_marginal_is_the_integral_of_the_stated_model(floor):
    x, prior = np.array([0.2, 0.2, 1.1]), Hyperparameters([0.5], 0.7, 3, [[0.4]], 1)
    mean, precision = np.linspace(-12, 12, 601)[:, None], np.geomspace(1e-3, 60, 301)
    density = (
        stats.gamma.pdf(precision, prior.nu / 2, scale=2 / (prior.nu * 0.4))
        * stats.norm.pdf(mean, 0.5, (prior.rho * precision) ** -0.5)
        * stats.norm.pdf(x[:, None, None], mean, precision**-0.5).prod(axis=0)
        * np.exp(-(floor**2) * precision / 2) ** len(x)
    )
    total = integrate.simpson(integrate.trapezoid(density, mean[:, 0], axis=0), x=precision)
    assert log_marginal(x[:, None], prior, floor=floor) == pytest.approx(np.log(total), abs=1e-5)


def test_marginal_of_one_point_is_students_t():
    dof = PRIOR.nu - 1
    law = stats.multivariate_t(PRIOR.xi, PRIOR.nu * PRIOR.w * (1 + 1 / PRIOR.rho) / dof, dof)
    assert log_marginal(POINTS[:1], PRIOR) == pytest.approx(law.logpdf(POINTS[0]))


@pytest.mark.parametrize(
    ("floor", "collapsed", "split_merge"), [(0, True, 0), (FLOOR, True, 1), (FLOOR, False, 0)]
)
def test_sampler_draws_the_exact_posterior(floor, collapsed, split_merge):
    options = {"floor": floor, "collapsed": collapsed, "split_merge": split_merge}
    found = sample(POINTS, fixed=PRIOR, sweeps=8100, burn=100, chains=1, seed=0, **options)
    assert_drawn_from(found.draws, exact_posterior(POINTS, PRIOR, floor=floor))


def test_split_and_merge_alone_draw_the_exact_posterior():
    # Among Gibbs sweeps, which mend its errors, a wrong move would be hard to see.
    options = {"floor": FLOOR, "collapsed": True, "split_merge": 0, "rng": np.random.default_rng(0)}
    chain, draws = Chain(POINTS, np.zeros(5, int), PRIOR, None, **options), []
    for _ in range(10_000):
        chain.count = split_or_merge(*chain._partition(), 8)
        draws.append(chain.labels - 1)
    assert_drawn_from(np.array(draws), exact_posterior(POINTS, PRIOR, floor=FLOOR))


def test_the_wide_move_draws_the_exact_posterior_of_nu_and_the_partition():
    # By quadrature on log(nu - 1), where 1 / (nu - 1) has the prior Gamma(1/2, rate 1).
    logs = np.arange(-4, 22, 0.5) + 0.25
    joint = [log_weights(POINTS, replace(PRIOR, nu=1 + np.exp(x)), floor=FLOOR) for x in logs]
    joint = special.softmax(joint + (stats.gamma.logpdf(np.exp(-logs), 0.5) - logs)[:, None])

    options = {"floor": FLOOR, "collapsed": True, "split_merge": 0, "rng": np.random.default_rng(0)}
    chain, draws, nus = Chain(POINTS, np.zeros(5, int), PRIOR, None, **options), [], []
    for _ in range(10_000):
        chain.sweep()
        state = chain.rng, chain.moments, chain.count, chain.base, chain.xi, chain.rho
        chain.nu = draw_nu(*state, chain.nu, chain.w, chain.floor2, WIDE_NU_STEP)
        draws.append(chain.labels - 1)
        nus.append(chain.nu)
    assert_drawn_from(np.array(draws), joint.sum(axis=0))
    below = [np.mean(np.log(np.array(nus) - 1) < x + 0.25) for x in logs]
    assert below == pytest.approx(joint.sum(axis=1).cumsum(), abs=0.03)


def test_log_density_is_that_of_points_and_partition():
    found = sample(POINTS, fixed=PRIOR, floor=FLOOR, sweeps=20, burn=0, chains=1, seed=0)
    for labels, value in zip(found.draws, found.traces["log_density"][0], strict=True):
        seats = [np.sum(labels[:t] == labels[t]) or PRIOR.alpha for t in range(5)]
        parts = [log_marginal(POINTS[labels == k], PRIOR, floor=FLOOR) for k in set(labels)]
        assert value == pytest.approx(np.log(np.prod(seats) / special.poch(1.7, 5)) + sum(parts))
