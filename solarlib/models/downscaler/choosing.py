"""Drawing one fragment at random from each interval's candidates."""

import numpy as np

from solarlib.arrays import Floats, Ints, Mask
from solarlib.models.downscaler.features import Means
from solarlib.models.downscaler.fragment_index import FragmentIndex
from solarlib.models.downscaler.tuning import Tuning


def leeway(means: Means, day: Ints, usual_stray: float) -> Floats:
    """The largest deviation of each interval's minutes from the smooth curve through the means.

    The limit is small where the means are steady, and almost zero on a cloudless day.
    """
    tuning = means.tuning
    on_a_cloudless_day = (means.misfit(day) / tuning.cloudless_misfit) ** 2
    # Shorter means identify suitable fragments better, so their limit can be wider.
    allowed = tuning.leeway * usual_stray * np.sqrt(60 / means.step)
    by_the_means = allowed * means.variability
    return np.minimum(by_the_means, on_a_cloudless_day) + tuning.index_noise


def daily_effects(
    expected_ramps: Floats, day: Ints, tuning: Tuning, rng: np.random.Generator
) -> Floats:
    """Draw one uniform random number for each day, and repeat it for each interval of the day.

    The sample is stratified among days with similar `expected_ramps`, so that the statistics of a
    year depend less on the seed.
    """
    strata = tuning.daily_effect_strata
    calmest_first = np.bincount(day, expected_ramps).round(3).argsort(kind="stable")
    days = len(calmest_first)
    stratum = rng.permuted(np.tile(np.arange(strata), (days // strata + 1, 1)), axis=1).ravel()
    return ((stratum[calmest_first.argsort()] + rng.random(days)) / strata)[day]


def daily_effect_odds(rank: Floats, effect: Floats, pull: float) -> Floats:
    """The relative probability of drawing a candidate, given the day's random `effect`.

    `rank` orders the candidates by excess roughness, from 0 to 1. The exponential kernel is
    reflected at 0 and 1, so that over many days every rank is equally likely.
    """
    images = (effect, -effect, 2 - effect)
    return np.sum([np.exp(-pull * np.abs(rank - image)) for image in images], axis=0)


def choose(
    fragments: FragmentIndex,
    candidates: Ints,
    leeway: Floats,
    daily_effect: Floats,
    starts: Mask,
    rng: np.random.Generator,
) -> Ints:
    """Draw one candidate in each row. `starts` marks the rows that have no previous interval.

    This uses the Gumbel-max trick: adding Gumbel noise to the log probabilities and taking the
    largest sum is equivalent to drawing from those probabilities.
    """
    tuning = fragments.tuning
    # Equivalent to rng.gumbel, which is slower because it takes logarithms one at a time.
    log_odds = -np.log(-np.log(1 - rng.random(candidates.shape)))
    # The probability of each rank is the same all day, so it is computed once for each day.
    effects, which = np.unique(daily_effect, return_inverse=True)
    ranks = (np.arange(tuning.neighbours) + 0.5) / tuning.neighbours
    by_rank = np.log(daily_effect_odds(ranks, effects[:, None], tuning.daily_effect_pull))

    lead, tail = fragments.end_offsets(np.arange(len(fragments.first)))
    chosen = np.zeros(len(candidates), np.int64)
    for place, rows in enumerate(_rows_by_place(starts)):
        these, score, each = candidates[rows], log_odds[rows], np.arange(len(rows))
        excess_stray = np.maximum(fragments.stray[these] / leeway[rows, None], 1)
        score -= tuning.stray_penalty * np.log(excess_stray)
        calmest_first = fragments.excess_roughness[these].argsort(axis=1, kind="stable")
        score[each[:, None], calmest_first] += by_rank[which[rows]]
        if place > 0:
            previous, leads = chosen[rows - 1, None], lead[these]
            typical_lead = np.abs(leads).mean(axis=1, keepdims=True)
            tolerance = tuning.seam_tolerance * typical_lead + tuning.least_seam_tolerance
            score -= np.abs(leads - tail[previous]) / tolerance
        chosen[rows] = these[each, score.argmax(axis=1)]
    return chosen


def _rows_by_place(starts: Mask) -> list[Ints]:
    """Group the first rows of all runs, then the second rows, so all days advance together."""
    rows = np.arange(len(starts))
    place = rows - np.maximum.accumulate(np.where(starts, rows, 0))
    return np.split(place.argsort(kind="stable"), np.bincount(place).cumsum()[:-1])
