"""Joining one measured fragment per interval into a series without jumps at the boundaries."""

import numpy as np

from solarlib.arrays import Floats, Ints, Mask, divide
from solarlib.models.downscaler import choosing
from solarlib.models.downscaler.features import Means
from solarlib.models.downscaler.fragment_index import FragmentIndex
from solarlib.models.downscaler.tuning import Tuning


def splice(
    fragments: FragmentIndex, means: Means, clear: Floats, day: Ints, rng: np.random.Generator
) -> Floats:
    """Generate the clear-sky index of each minute of each interval; 1 where its mean is unknown.

    `clear` is the clear-sky irradiance, with a row for each interval and a column for each minute.
    `day` gives the solar day of each interval.
    """
    tuning, index = fragments.tuning, np.ones(clear.shape)
    known = np.flatnonzero(~np.isnan(means.index))
    if len(known) == 0:
        return index
    follows = np.diff(known, prepend=-2) == 1
    starts = ~follows | (np.diff(day[known], prepend=-1) != 0)

    candidates, expected_roughness = fragments.search(means, known)
    leeway = choosing.leeway(means, day, fragments.usual_stray)[known]
    expected_ramps = np.exp(expected_roughness) * clear[known].mean(axis=1)
    daily_effect = choosing.daily_effects(expected_ramps, day[known], tuning, rng)
    chosen = choosing.choose(fragments, candidates, leeway, daily_effect, starts, rng)

    gain = np.exp(expected_roughness - fragments.expected_roughness[chosen])
    gain = gain.clip(tuning.least_gain, tuning.most_gain)
    gain = np.minimum(gain, leeway / (fragments.stray[chosen] + 1e-9))
    scaled = _with_detail_scaled(fragments, chosen, gain)
    tilted = scaled + _tilts(fragments, chosen, gain, means.edges()[known], follows)
    arched = tilted + arches(tilted, means.index[known], clear[known])
    index[known] = np.maximum(arched, _floor(scaled, means.index[known], tuning))
    return index


def line(ends: Floats, step: int) -> Floats:
    """For each pair of `ends`, a straight line from the minute before an interval to its last."""
    return ends[:, :1] + np.diff(ends) * np.arange(1, step + 1) / step


def _arch(step: int) -> Floats:
    """A parabola over an interval's minutes that is zero at both ends."""
    position = (np.arange(step) + 0.5) / step
    return position * (1 - position)


def _with_detail_scaled(fragments: FragmentIndex, chosen: Ints, gain: Floats) -> Floats:
    """The chosen fragments, with their deviations from a smooth curve multiplied by `gain`."""
    measured = fragments.minutes(chosen[:, None], np.arange(fragments.step))
    straight, arch = line(fragments.edges[chosen], fragments.step), _arch(fragments.step)
    smooth = straight + (measured - straight).mean(axis=1, keepdims=True) / arch.mean() * arch
    return smooth + gain[:, None] * (measured - smooth)


def _tilts(
    fragments: FragmentIndex, chosen: Ints, gain: Floats, edges: Floats, follows: Mask
) -> Floats:
    """The straight lines that move each fragment onto `edges` and make it meet its neighbours.

    After tilting, the change across a boundary equals the measured change with which the later
    fragment began. The ramps at boundaries then have the same distribution as all other ramps.
    """
    lead, tail = fragments.end_offsets(chosen)
    gap = fragments.tuning.seam_closure * np.where(
        follows[1:], (gain * tail)[:-1] - (gain * lead)[1:], 0
    )
    # The more variable of two fragments closes more of the gap, because a tilt shows less in it.
    roughness = np.exp(fragments.roughness[chosen])
    later_share = roughness[1:] / (roughness[1:] + roughness[:-1])
    at_start, at_end = np.r_[0, gap * later_share], np.r_[-gap * (1 - later_share), 0]
    shifts = edges - fragments.edges[chosen] + np.column_stack([at_start, at_end])
    return line(shifts, fragments.step)


def arches(index: Floats, mean_index: Floats, clear: Floats) -> Floats:
    """The parabola that restores the energy of each row of `index` without moving its ends."""
    arch = _arch(index.shape[1])
    shortfall = ((mean_index[:, None] - index) * clear).sum(axis=1, keepdims=True)
    return divide(shortfall, (clear * arch).sum(axis=1, keepdims=True), 0.0) * arch


def _floor(fragment: Floats, mean_index: Floats, tuning: Tuning) -> Floats:
    """The lower limit on each minute's index after the line and the parabola are added."""
    level = mean_index[:, None]
    sunk = tuning.deepest_sinking * np.minimum(fragment, level)
    return np.maximum(sunk, tuning.darkest_share * level)
