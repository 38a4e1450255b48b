import numpy as np
import pytest
from scipy import stats

from solarlib.errors import SolarlibError
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.path_search import path_cost
from solarlib.stats import markov

MATRIX = np.array([[0.6, 0.3, 0.1], [0.2, 0.5, 0.3], [0.0, 0.4, 0.6]])


def codes(paths):
    return np.bincount(
        paths.astype(int) @ 3 ** np.arange(paths.shape[1]), minlength=3 ** paths.shape[1]
    )


def same_distribution(one, other):
    table = np.array([codes(one), codes(other)])
    return stats.chi2_contingency(table[:, table.any(axis=0)]).pvalue > 0.001


def test_a_walk_gives_back_its_matrix_and_a_gap_breaks_the_count():
    path = markov.walk(MATRIX, np.array([0]), 20_000, np.random.default_rng(0))[0]
    found = markov.transition_matrix(markov.transition_counts(path, 3))
    np.testing.assert_allclose(found, MATRIX, atol=0.02)
    assert found[2, 0] == 0
    assert markov.transition_counts(np.array([0, 1, -1, 2]), 3).sum() == 1


def test_bridges_have_the_distribution_of_the_paths_that_survive_rejection():
    rng, starts = np.random.default_rng(0), np.zeros(40_000, int)
    free = markov.walk(MATRIX, starts, 4, rng)
    exact = markov.bridges(MATRIX, markov.chances_of_arrival(MATRIX, 4), starts, 2, rng)
    assert same_distribution(free[free[:, -1] == 2], exact)
    assert not same_distribution(free, exact)


@pytest.mark.parametrize("of", ["states", "increments"])
def test_the_choice_of_path_is_that_of_the_literal_algorithm(of):
    rng, count = np.random.default_rng(0), 3000
    starts, ends = np.zeros(count, int), np.full(count, 2)
    for rough in (False, True):
        literal = []
        for trial in markov.walk(MATRIX, np.zeros(count * 30, int), 4, rng).reshape(count, 30, 5):
            if len(kept := trial[trial[:, -1] == 2]):
                spread = (kept if of == "states" else abs(np.diff(kept))).std(axis=1, ddof=1)
                cost = (2 - np.log10(MATRIX[kept[:, :-1], kept[:, 1:]]).sum(axis=1)) * (1 + spread)
                literal.append(kept[(-spread if rough else cost).round(9).argmin(), :-1])
        ours, _ = markov_paths.fill(
            MATRIX, starts, ends, np.full(count, rough), 4, rng, trials=30, spread=of
        )
        assert same_distribution(np.array(literal), ours)


def test_an_end_that_cannot_be_reached_is_joined_by_a_line():
    one = np.ones(1, int)
    path, drawn = markov_paths.fill(
        np.eye(5), 0 * one, 4 * one, one > 0, 4, np.random.default_rng(0)
    )
    assert (path.tolist(), drawn.tolist()) == ([[0, 1, 2, 3]], [False])


def test_only_large_steps_on_unsteady_days_are_variable():
    sizes = np.r_[np.linspace(0.001, 0.01, 19), 0.3]
    days = 0.5 + sizes[:, None] * np.array([0, 1, 1, 1, 0, 0, np.nan])
    rough = markov_paths.variable(days.ravel(), np.repeat(np.arange(20), 7)).reshape(20, 7)
    assert not rough[:14].any()
    assert (rough[14:] == [True, False, False, True, False, False, False]).all()


def test_on_the_most_variable_days_a_small_step_is_variable_too():
    # The daily standard deviations are in proportion to the days' numbers, except on the last day.
    steps = np.arange(1, 41)[:, None] * 0.001 * np.array([2, 0, 0, 0])
    steps[-1] = [0.5, 0.015, 0.002, 0]
    days = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 1)), constant_values=(0, np.nan))
    rough = markov_paths.variable(days.ravel(), np.repeat(np.arange(40), 6)).reshape(40, 6)
    # The 10th and 70th percentiles are 0.0049 and 0.028.
    assert rough[-1, :4].tolist() == [True, True, False, False]


def test_the_constants_of_algorithm_2():
    assert (markov_paths.TRIALS, markov_paths.PERCENTILES) == (1000, (0.1, 0.7, 0.95))
    states = markov_paths.to_states(np.array([0, 0.0099, 0.01, 0.57, 1.3, np.nan]))
    assert states.tolist() == [0, 0, 1, 57, 99, -1]
    # Probabilities 0.3 and 0.3, and a standard deviation of 1: (2 + 1.04576) * (1 + 1).
    surprise = -np.log10(MATRIX + 1e-99)
    costs = [path_cost(np.arange(3), surprise, rough, False) for rough in (False, True)]
    assert costs == pytest.approx([6.09151, -1])


def test_the_public_chain_bridges_with_the_exact_probabilities():
    chain = markov.MarkovChain.fit(markov.MarkovChain(MATRIX.tolist()).walks(0, 5000, seed=0)[0])
    np.testing.assert_allclose(chain.matrix, MATRIX, atol=0.04)
    middles = markov.MarkovChain(MATRIX).bridges(0, 2, 2, 20_000, seed=0)[:, 1]
    assert np.bincount(middles) / 20_000 == pytest.approx(np.array([6, 9, 6]) / 21, abs=0.01)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: markov.MarkovChain([[0.5, 0.6], [1, 0]]), "sum to 1"),
        (lambda: markov.MarkovChain.fit([0.1, 0.5]), "whole numbers"),
        (lambda: markov.MarkovChain.fit([0, 10**9]), "number of states"),
        (lambda: markov.MarkovChain(MATRIX).walks(3, 1), "the start"),
        (lambda: markov.MarkovChain(MATRIX).bridges(2, 0, 1), "cannot go from 2 to 0"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(SolarlibError, match=cause):
        call()
