import threading

import pytest

from solarlib import cores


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
