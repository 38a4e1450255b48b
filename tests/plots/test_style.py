import threading
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl

from solarlib.plots import style


def test_plotting_from_two_threads_leaves_the_settings_unchanged():
    first_began, second_began, first_ended = (threading.Event() for _ in range(3))

    @style.styled
    def draw(began, wait_for):
        began.set()
        wait_for.wait(0.2)
        return mpl.rcParams["axes.titlelocation"]

    # Unless they take turns, the second thread begins during the first and ends after it.
    with mpl.rc_context({"axes.titlelocation": "right"}), ThreadPoolExecutor(2) as threads:
        first = threads.submit(draw, first_began, second_began)
        first_began.wait()
        second = threads.submit(draw, second_began, first_ended)
        seen = [first.result()]
        first_ended.set()
        assert [*seen, second.result()] == ["left", "left"]
        assert mpl.rcParams["axes.titlelocation"] == "right"
