import numpy as np
import pytest

from solarlib.stats.resampling import circular_blocks


def test_blocks_are_consecutive_and_every_position_is_equally_likely():
    drawn = circular_blocks(10, 4, 5000, seed=1)
    assert drawn.shape == (5000, 10)
    assert (np.diff(drawn)[:, [0, 1, 2, 4, 5, 6, 8]] % 10 == 1).all()
    assert np.bincount(drawn.ravel()) / drawn.size == pytest.approx(0.1, abs=0.005)
