"""Distributing each interval's DNI among its minutes, once their GHI is known."""

import dataclasses

import numpy as np

from solarlib.arrays import Floats, Ints, Mask, divide
from solarlib.core.sun import SunPath
from solarlib.models.downscaler.features import Means, beside
from solarlib.models.downscaler.intervals import Intervals
from solarlib.models.downscaler.splicing import arches, line
from solarlib.models.minutes import UNDER_THE_LIMIT
from solarlib.quality import RARE_LIMITS, upper_limit

WIDEST_SHIFT = 4.0
"""The bisection searches this far on each side of the first guess, in units of beam index."""
BISECTIONS = 10
"""These narrow the beam index to within 0.01, and linear interpolation then finishes."""


def share_beam(
    ghi: Floats, dni: Floats, intervals: Intervals, sun: SunPath, on_horizontal: Mask
) -> Floats:
    """Compute 1-minute DNI from 1-minute `ghi` and each interval's mean `dni`.

    DNI follows the deviations of GHI from a smooth curve, but stays between zero and its clear-sky
    value. A cloud's shadow therefore removes beam irradiance, and cloud enhancement adds diffuse
    irradiance. Each interval keeps its mean DNI unless that would need more than its GHI. Where
    `on_horizontal` is true, the mean that is kept is weighted by cos(zenith).
    """
    tuning = intervals.means.tuning
    beam_index = divide(dni, intervals.clear.dni.mean(axis=1)).clip(max=tuning.max_beam_index)
    rows = np.flatnonzero((beam_index > 0) & (ghi.sum(axis=1) > 0))
    clear_dni, cos_zenith = intervals.clear.dni[rows], sun.cos_zenith.reshape(ghi.shape)[rows]
    weights = np.where(on_horizontal[rows, None], cos_zenith, 1.0)
    weights = divide(weights, weights.sum(axis=1, keepdims=True), 0.0)

    smooth = _smooth(dataclasses.replace(intervals.means, index=beam_index), rows, clear_dni)
    guess = clear_dni * (smooth + _response(ghi[rows], intervals, rows))

    room = divide((1 - tuning.least_diffuse_share) * ghi[rows], cos_zenith, np.inf)
    rare = UNDER_THE_LIMIT * upper_limit(sun, RARE_LIMITS["dni"]).reshape(ghi.shape)[rows]
    possible = np.where(clear_dni > 0, np.minimum(room, rare), 0)
    brightest = np.max([beside(beam_index, shift) for shift in (-1, 0, 1)], axis=0)[rows, None]
    sun_out = np.maximum(tuning.beam_cap, tuning.beam_margin * np.maximum(brightest, smooth))
    ceiling = np.minimum(sun_out * clear_dni, possible)

    shared = _shifted_to_mean(guess, clear_dni, ceiling, weights, dni[rows])
    result = np.where(np.isnan(ghi), np.nan, 0.0)
    # If the mean DNI needs more than the fitted clear sky allows, the air was cleaner than fitted.
    result[rows] = _topped_up(shared, possible, weights, dni[rows])
    return result


def _response(ghi: Floats, intervals: Intervals, rows: Ints) -> Floats:
    """The change in beam index that explains each minute's deviation from the smooth GHI."""
    clear, tuning = intervals.clear, intervals.means.tuning
    clear_ghi = clear.ghi[rows]
    departure = divide(ghi, clear_ghi, 0.0) - _smooth(intervals.means, rows, clear_ghi)
    beam_share = divide(clear.dni[rows] * clear.cos_zenith[rows], clear_ghi, 0.0)
    slope = tuning.beam_response / np.maximum(beam_share, tuning.least_beam_share)
    return slope * np.nan_to_num(departure)


def _smooth(means: Means, rows: Ints, clear: Floats) -> Floats:
    """A smooth curve through these intervals that keeps the energy of each."""
    straight = line(means.edges()[rows], clear.shape[1])
    return straight + arches(straight, means.index[rows], clear)


def _shifted_to_mean(
    guess: Floats, unit: Floats, ceiling: Floats, weights: Floats, target: Floats
) -> Floats:
    """Add to `guess` the multiple of `unit` that gives each row its mean after clipping."""
    low, high = np.full(len(guess), -WIDEST_SHIFT), np.full(len(guess), WIDEST_SHIFT)

    def shifted(by: Floats) -> Floats:
        return np.minimum(np.maximum(guess + by[:, None] * unit, 0), ceiling)

    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        too_much = np.einsum("ij,ij->i", shifted(middle), weights) > target
        low, high = np.where(too_much, low, middle), np.where(too_much, middle, high)
    return _topped_up(shifted(low), shifted(high), weights, target)


def _topped_up(values: Floats, ceiling: Floats, weights: Floats, target: Floats) -> Floats:
    """Move each row towards `ceiling` until it has the `target` mean or reaches the ceiling."""
    lacking = target - (values * weights).sum(axis=1)
    share = divide(lacking, ((ceiling - values) * weights).sum(axis=1), 0.0).clip(0, 1)
    return values + share[:, None] * (ceiling - values)
