import subprocess
import sys

import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from solarlib.errors import SolarlibError
from solarlib.stats.dpgmm import Hyperparameters, Posterior, sample

TRUTH = np.repeat([0, 1, 2], [70, 50, 30])
NOISE = np.random.default_rng(0).normal(size=(150, 4))
MIXTURE = NOISE * np.array([1, 0.5, 1.5])[TRUTH, None] + 9 * np.eye(4)[TRUTH]
SHORT = {"sweeps": 30, "chains": 2}


@pytest.mark.parametrize("start", ["one", "random", "narrow"])
def test_finds_a_known_mixture(start):
    found = sample(MIXTURE, start=start, sweeps=300, chains=2, seed=0)
    assert found.summary().tolist() == TRUTH.tolist()
    assert np.median(found.traces["components"][:, found.burn :]) == 3
    assert found.diagnostics().loc["log_density", "r_hat"] < 1.1


def test_the_narrow_start_is_over_within_the_burn_in():
    found = sample(MIXTURE, start="narrow", seed=0, **SHORT)
    assert (found.traces["nu"][:, :3] == 104).all()
    assert (found.traces["nu"][:, found.burn :] != 104).all()


def test_separates_components_that_differ_only_in_spread():
    truth = np.arange(150) % 2
    found = sample(NOISE * np.where(truth, 10, 1)[:, None], sweeps=200, chains=1, seed=0)
    assert adjusted_rand_score(found.summary(), truth) > 0.9


@pytest.mark.parametrize(("size", "floor"), [(2, 0), (12, 0.3)])
def test_finds_one_class_where_there_is_no_structure(size, floor):
    rng = np.random.default_rng(1)
    points = rng.normal(size=(200, size)) @ rng.normal(size=(size, size))
    assert not sample(points, floor=floor, sweeps=300, chains=2, seed=0).summary().any()


def test_with_a_floor_one_component_is_also_the_commonest_draw():
    found = sample(NOISE, floor=0.3, sweeps=600, chains=1, seed=0)
    assert np.bincount(found.draws.max(axis=1)).argmax() == 0


def test_nu_mixes_when_few_points_in_many_dimensions_leave_it_unidentified():
    points = np.random.default_rng(0).normal(size=(30, 12))
    found = sample(points, floor=0.3, sweeps=400, chains=2, seed=0)
    assert found.diagnostics().loc["nu", "ess"] > 40


def test_seed_decides_the_draws():
    first = sample(NOISE, seed=3, **SHORT).traces["nu"]
    rng = np.random.default_rng(3)
    assert (sample(NOISE, seed=rng, **SHORT).traces["nu"] == first).all()
    assert (sample(NOISE, seed=rng, **SHORT).traces["nu"] != first).any()
    assert (sample(NOISE, seed=3, sweeps=30, chains=1).traces["nu"] == first[0]).all()
    assert (first[0] != first[1]).any()


def test_a_last_bit_does_not_change_the_partitions():
    one, other = (sample(x, sweeps=200, chains=1, seed=0) for x in (NOISE, np.nextafter(NOISE, 9)))
    assert (one.labels == other.labels).all()


def test_thinning_keeps_every_nth_draw():
    every, some = (sample(NOISE, burn=4, thin=thin, seed=0, **SHORT) for thin in (1, 7))
    assert np.array_equal(some.labels, every.labels[:, ::7])


def test_plain_numbers_are_points_of_one_dimension():
    found = [sample(x, seed=0, **SHORT).labels for x in (NOISE[:, 0].tolist(), NOISE[:, :1])]
    assert np.array_equal(*found)


def test_a_posterior_prints_whether_it_converged():
    assert ": not converged" in repr(sample(MIXTURE, seed=0, **SHORT))
    assert "too few" in repr(sample(MIXTURE, sweeps=2, seed=0))
    assert "<th>r_hat</th>" in sample(MIXTURE, seed=0, **SHORT)._repr_html_()


@pytest.mark.parametrize(
    ("shift", "draws", "converged"), [(0.6, 5000, False), (0.1, 5000, True), (0, 20, False)]
)
def test_convergence_needs_both_agreement_and_length(shift, draws, converged):
    trace = np.random.default_rng(0).normal(size=(2, draws)) + np.array([[0], [shift]])
    traces = {"components": np.ones_like(trace), "nu": trace}
    assert Posterior(np.zeros((2, draws, 3), int), traces, 0).converged == converged


def test_tied_points_need_the_floor():
    tied = np.repeat(NOISE[:6, :2], 20, axis=0)
    with pytest.raises(SolarlibError, match="raise `floor`"):
        sample(tied, seed=0)
    assert sample(tied, floor=0.01, seed=0, **SHORT).summary().max() == 5


def test_progress_goes_to_stderr_and_only_on_request(capsys):
    sample(NOISE, **SHORT)
    assert capsys.readouterr() == ("", "")
    sample(NOISE, progress=True, **SHORT)
    out, err = capsys.readouterr()
    assert not out
    assert "60/60" in err


def test_heavy_imports_wait_for_first_use():
    code = (
        "import sys, solarlib.stats.sky_types, solarlib.stats.partitions;"
        "sys.exit(bool({'numba', 'sklearn'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("points", "options", "cause"),
    [
        ([[[1, 2, 3]]], {}, "table"),
        ([[1, 2]], {}, "2 or more rows"),
        ([["a"], ["b"]], {}, "numbers"),
        ([[1], [np.nan]], {}, "missing"),
        ([[0.2, 0.8], [0.5, 0.5], [1, 0]], {}, "raise `floor`"),
        (NOISE, {"floor": -1}, "floor"),
        (NOISE, {"sweeps": 1.5}, "sweeps"),
        (NOISE, {"burn": 1000}, "burn-in"),
        (NOISE, {"chains": 0}, "chains"),
        (NOISE, {"start": "two"}, "start"),
        (NOISE, {"seed": -1}, "seed"),
        (NOISE, {"fixed": Hyperparameters([0], 1, 1, [[1]], 1)}, "dimensions"),
    ],
)
def test_bad_input_is_named(points, options, cause):
    with pytest.raises(SolarlibError, match=cause):
        sample(points, **options)


@pytest.mark.parametrize(
    "change", [{"rho": 0}, {"nu": 1}, {"alpha": np.nan}, {"w": np.ones((2, 2))}, {"xi": [0]}]
)
def test_bad_hyperparameters_are_named(change):
    good = {"xi": [0, 0], "rho": 1, "nu": 2, "w": np.eye(2), "alpha": 1}
    with pytest.raises(SolarlibError, match=f"^{next(iter(change))} "):
        Hyperparameters(**good | change)
