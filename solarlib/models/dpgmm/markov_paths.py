"""Algorithm 2 of Frimane et al., which fills the minutes between two values from a Markov chain."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Mask, Seed, generator, generators, whole_number
from solarlib.core.record import Provenance, Record
from solarlib.cores import side_by_side
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.models import minutes
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.stats import markov

STATES = 100
TRIALS, MOST_TRIALS = 1000, 100_000
SPREADS = ("states", "increments")
"""What a path's standard deviation is taken of. The authors' R package has used both."""
PERCENTILES = (0.10, 0.70, 0.95)


def to_states(clearness: Floats) -> Ints:
    """Cut the clearness index into states of width 0.01. Above 1 gives the last, and NaN -1."""
    states = np.floor(clearness * STATES + 1e-9).clip(0, STATES - 1)
    return np.where(np.isnan(clearness), -1, states).astype(np.int64)


def to_clearness(states: Floats | Ints) -> Floats:
    """The clearness index at the centre of each state."""
    return (states + 0.5) / STATES


def ring_counts(states: Ints) -> Ints:
    """Count transitions with the days joined end to end, as in the paper, and closed into a ring.

    In a ring every state is left as often as it is entered, so the chain's stationary distribution
    is the measured one. Without the links across the nights, the chain would drift into the low
    clearness indices of the evening.
    """
    ring = states[states >= 0]
    return markov.transition_counts(np.r_[ring, ring[:1]], STATES)


def variable(clearness: Floats, day: Ints) -> Mask:
    """Whether the interval from each value to the next is variable, and so needs a rough path.

    The thresholds are percentiles, over all days, of the daily standard deviation of the absolute
    increments. An interval is variable if its increment and its day's standard deviation both
    exceed the 70th percentile. On a day above the 95th, the increment need only exceed the 10th.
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
    """The chosen path (row) from each start to its end, and whether the chain could supply it.

    Of `trials` free paths, a binomially distributed number would arrive at the end, and only those
    are drawn. At least one is always drawn. If the chain cannot arrive at all, the path is a
    straight line.
    """
    from solarlib.models.dpgmm.path_search import cheapest_bridges

    paths = np.linspace(starts, ends, steps + 1, axis=1)
    powers = markov.chances_of_arrival(matrix, steps)
    chance = powers[-1, starts, ends].clip(0, 1)
    # Rounding stops the last bit, which differs between processors, from deciding a draw.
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


def downscale(
    days: SkyDays,
    classes: Ints,
    provenance: Provenance,
    seed: Seed,
    trials: int = TRIALS,
    spread: str = "states",
) -> Record:
    """Run Algorithm 2 with one transition matrix for each class. `classes` labels every solar day.

    `DpgmmModel.downscale` describes the method and the other arguments.
    """
    whole_number(trials, "`trials`", 1, MOST_TRIALS)
    if spread not in SPREADS:
        raise SolarlibError(f"`spread` must be one of {', '.join(SPREADS)}, not {spread!r}")
    step, rng = minutes.minutes_per_interval(days.record), generator(seed)
    if step == 1:
        raise UnsuitableRecordError("the record already has a time step of one minute")
    sun, states = days.record.sun, to_states(days.clearness)
    of_value, rough = classes[sun.day], variable(days.clearness, sun.day)
    bridged = np.r_[(states[:-1] >= 0) & (states[1:] >= 0), False]
    clearness, straight = np.full((len(states), step), np.nan), 0
    for label in np.unique(of_value[bridged]):
        rows = np.flatnonzero(bridged & (of_value == label))
        matrix = markov.transition_matrix(ring_counts(states[of_value == label]))
        intervals = states[rows], states[rows + 1], rough[rows]
        paths, drawn = fill(matrix, *intervals, step, rng, trials=trials, spread=spread)
        clearness[rows], straight = to_clearness(paths), straight + int(np.sum(~drawn))

    fine = minutes.minutes_under(sun)
    level = minutes.at_level_clearness(days.record, fine).ravel()
    ghi = np.r_[np.full(step // 2, np.nan), clearness.ravel()][: fine.count] * fine.extra
    made = provenance.noting(
        f"{straight} of {bridged.sum()} intervals had no possible path, and were interpolated"
    )
    return minutes.minute_record(days.record, np.where(np.isnan(ghi), level, ghi), made)
