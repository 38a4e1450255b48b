"""Algorithm 2 of Frimane et al.: the minutes between two coarse values, from a Markov chain."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Mask, generators
from solarlib.cores import side_by_side
from solarlib.stats import markov

STATES = 100
TRIALS = 1000
SPREADS = ("states", "increments")
"""What a path's standard deviation is of. The authors' R package has had both."""
PERCENTILES = (0.10, 0.70, 0.95)


def to_states(clearness: Floats) -> Ints:
    """States of width 0.01 from 0 to 1, with anything brighter in the last; -1 for NaN."""
    states = np.floor(clearness * STATES + 1e-9).clip(0, STATES - 1)
    return np.where(np.isnan(clearness), -1, states).astype(np.int64)


def to_clearness(states: Floats | Ints) -> Floats:
    """The middle of each state."""
    return (states + 0.5) / STATES


def variable(clearness: Floats, day: Ints) -> Mask:
    """Whether the step from each value to the next is to be filled with a rough path.

    Each day has a standard deviation of the size of its increments. The day's and this increment
    must both pass the 70th percentile of those; on a day above the 95th, the 10th is enough.
    """
    size = np.abs(np.diff(clearness, append=np.nan))
    daily = pd.Series(size).groupby(day).std()
    low, high, top = daily.quantile(list(PERCENTILES))
    own = daily.to_numpy()[day - day[0]]
    return ((own > high) & (size > high)) | ((own > top) & (size > low))


def fill(
    matrix: Floats,
    starts: Ints,
    ends: Ints,
    rough: Mask,
    steps: int,
    rng: np.random.Generator,
    *,
    trials: int = TRIALS,
    spread: str = "states",
) -> tuple[Floats, Mask]:
    """The chosen path (row) from each start up to its end, and whether the chain gave one.

    Of `trials` free paths, a binomial number would arrive; only those are drawn. Where none would,
    one is drawn all the same. Where the chain cannot arrive at all, the path is a straight line.
    """
    from solarlib.models.dpgmm.path_search import cheapest_bridges

    paths = np.linspace(starts, ends, steps + 1, axis=1)
    powers = markov.chances_of_arrival(matrix, steps)
    chance = powers[-1, starts, ends].clip(0, 1)
    # Rounding keeps a processor's last bit from deciding a draw.
    arrivals = np.maximum(rng.binomial(trials, chance.round(9)), 1)
    surprise = -np.log10(np.maximum(matrix, np.finfo(float).tiny))

    def bridge_to(end: int, stream: np.random.Generator) -> None:
        rows = np.flatnonzero((ends == end) & (chance > 0))
        arrival = powers[-2::-1, :, end].copy()
        intervals = starts[rows], arrivals[rows], rough[rows]
        paths[rows] = cheapest_bridges(
            stream, matrix, surprise, arrival, *intervals, spread == "increments"
        )

    reached = np.unique(ends[chance > 0])
    side_by_side(bridge_to, reached, generators(rng, len(reached)))
    return paths[:, :-1], chance > 0
