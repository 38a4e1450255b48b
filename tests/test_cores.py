import threading

import numpy as np
import pytest

import solarlib
from solarlib import cores
from solarlib.papers import guiana
from solarlib.papers.bsrn_sites import runs
from solarlib.papers.guiana import measures


def test_jobs_run_at_once_and_come_back_in_order(monkeypatch):
    monkeypatch.setattr(cores, "cores", lambda: 2)
    second_is_done = threading.Event()

    def job(number, power):
        if number == 3:
            second_is_done.set()
        assert second_is_done.wait(timeout=60)
        return number**power

    assert cores.side_by_side(job, [2, 3], [5, 2]) == [32, 9]


def test_an_error_in_a_job_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        cores.side_by_side(divmod, [1, 1], [1, 0])


def bridged_minutes():
    means = solarlib.read("graz").between("2017-06", "2017-07").average("10min")
    return solarlib.DpgmmModel.fit(means, sweeps=20, seed=1).downscale(means, seed=1).values()


def mixture_tests():
    fit = solarlib.MonthlyBeta.fit(solarlib.read("miami").between("1990-01", "1990-04"))
    return fit.test_mixtures(resamples=19, seed=1)


def side_runs():
    means = solarlib.read("graz").between("2017-06", "2017-07").average("10min")
    settings = runs.under_each_setting(solarlib.cluster_days(means, sweeps=8, seed=1), 8, seed=1)
    return [run.posterior.labels for pair in settings.values() for run in pair]


def recognition():
    halves = solarlib.validation.split_days(solarlib.read("miami"))[:2]
    experiments = guiana.polo_experiments(*map(guiana.hours_with_sun, halves))
    found = measures.told_apart(("beta", "nakagami"), experiments, trials=20, resamples=3, seed=1)
    return [estimate.replicates for estimate in found.values()]


@pytest.mark.parametrize("result", [bridged_minutes, mixture_tests, side_runs, recognition])
def test_a_seed_gives_the_same_on_any_number_of_cores(monkeypatch, result):
    monkeypatch.setattr(cores, "cores", lambda: 1)
    alone = result()
    monkeypatch.setattr(cores, "cores", lambda: 7)
    np.testing.assert_array_equal(result(), alone)
