"""The circular block bootstrap, which resamples a series and keeps its short-range dependence."""

import math

import numpy as np

from solarlib.arrays import Ints, Seed, generator, whole_number


def circular_blocks(count: int, block: int, resamples: int, seed: Seed = None) -> Ints:
    """Draw resamples of the positions 0 to `count` - 1, one resample in each row.

    Each resample joins runs of `block` consecutive positions. A run that passes the end of the
    series continues at its start, so that every position is equally likely to be drawn.
    """
    blocks = math.ceil(count / whole_number(block, "`block`"))
    shape = (whole_number(resamples, "`resamples`", 0), blocks, 1)
    starts = generator(seed).integers(count, size=shape)
    return ((starts + np.arange(block)) % count).reshape(resamples, blocks * block)[:, :count]
