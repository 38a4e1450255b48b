import numpy as np
import pytest

from solarlib import SolarlibError, plots, stats


def test_the_bars_are_a_density_and_every_peak_is_in_view():
    laws = {str(p): stats.Beta(p, 1.5) for p in (2, 5, 9, 14, 20)}
    (axes,) = plots.beta_fit([0.05, 0.72, 0.75, 0.78], laws).axes
    heights = [bar.get_height() for bar in axes.patches]
    np.testing.assert_allclose(heights, [2.5, 0, 0, 0, 0, 0, 0, 7.5, 0, 0])
    assert [line.get_label() for line in axes.lines] == list(laws)
    assert max(line.get_ydata().max() for line in axes.lines) < axes.get_ylim()[1]


def test_what_is_no_law_or_no_fit_is_refused():
    with pytest.raises(SolarlibError, match="give fitted distributions"):
        plots.beta_fit([0.2, 0.6], (2, 3))
    with pytest.raises(SolarlibError, match=r"MonthlyBeta\.fit"):
        plots.beta_by_month([0.2, 0.6])
