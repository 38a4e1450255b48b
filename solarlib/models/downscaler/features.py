"""Features of a series of interval means that predict the variability within each interval."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from solarlib.arrays import Floats, Ints, divide
from solarlib.models.downscaler.clear_sky import slant
from solarlib.models.downscaler.tuning import DEFAULT, Tuning

Features = dict[str, Floats]
"""Arrays of equal length, by name."""


def beside(values: Floats, shift: int) -> Floats:
    """The value `shift` positions later, or the position's own value where that one is missing."""
    padded = np.pad(values, abs(shift), constant_values=np.nan)
    other = padded[abs(shift) + shift :][: len(values)]
    return np.where(np.isnan(other), values, other)


@dataclass(frozen=True, eq=False)
class Means:
    """The mean clear-sky index and cos(zenith) of consecutive intervals of `step` minutes.

    The index is NaN in gaps and at night. `beam` is the beam index, which is DNI divided by
    clear-sky DNI, or None if DNI is unknown.
    """

    index: Floats
    cos_zenith: Floats
    step: int
    tuning: Tuning = DEFAULT
    beam: Floats | None = None

    @cached_property
    def before(self) -> Floats:
        """The index of the previous interval."""
        return beside(self.index, -1)

    @cached_property
    def after(self) -> Floats:
        """The index of the next interval."""
        return beside(self.index, 1)

    @cached_property
    def second_difference(self) -> Floats:
        """The absolute second difference of the index, reduced at low solar elevation."""
        trust = self._weights / (self._weights + self.tuning.low_sun)
        return np.abs(self.before + self.after - 2 * self.index) * trust

    @cached_property
    def variability(self) -> Floats:
        """The mean absolute second difference over the near window."""
        return self.moving_mean(self.second_difference, self.near)

    @cached_property
    def _weights(self) -> Floats:
        return np.maximum(self.cos_zenith, self.tuning.least_cos_zenith)

    @property
    def near(self) -> int:
        """The half-width of the near window, in intervals."""
        return max(2, round(self.tuning.near_minutes / self.step))

    @property
    def far(self) -> int:
        """The half-width of the far window, in intervals."""
        return round(self.tuning.far_minutes / self.step)

    def moving_mean(self, values: Floats, reach: int) -> Floats:
        """The mean of the known values within `reach` intervals, weighted by cos(zenith)."""
        weights, width = np.where(np.isnan(values), 0, self._weights), 2 * reach + 1
        total = ndimage.uniform_filter1d(np.nan_to_num(values) * weights, width, mode="constant")
        weight = ndimage.uniform_filter1d(weights, width, mode="constant")
        return total / np.maximum(weight, 1e-6)

    def misfit(self, day: Ints) -> Floats:
        """How far each interval's day is from being a smooth function of solar elevation.

        This is the residual standard error of a weighted quadratic regression on `slant`. It is
        near 0 on a cloudless day, even if the clear-sky model has the wrong shape. It is infinite
        for a day with too few intervals.
        """
        known = ~np.isnan(self.index)
        weight, index = np.where(known, self._weights**2, 0), np.nan_to_num(self.index)
        basis = np.vander(slant(self._weights), 3)
        terms = basis.shape[1]
        _, firsts, day_number = np.unique(day, return_index=True, return_inverse=True)

        def daily_sum(values: Floats) -> Floats:
            return np.add.reduceat(np.einsum("i,i...->i...", weight, values), firsts)

        gram = daily_sum(basis[:, :, None] * basis[:, None, :]) + 1e-9 * np.eye(terms)
        coefficients = np.linalg.solve(gram, daily_sum(basis * index[:, None])[..., None])[..., 0]
        residual = index - (basis * coefficients[day_number]).sum(axis=1)
        count = np.bincount(day_number, known)
        free_share = np.where(count >= 2 * terms, 1 - terms / np.maximum(count, 1), 0)
        free_weight = free_share * daily_sum(np.ones(len(day)))
        return np.sqrt(divide(daily_sum(residual**2), free_weight, np.inf))[day_number]

    def edges(self) -> Floats:
        """The value of a smooth curve at the start and the end of each interval.

        The curve is the cubic through four consecutive means. Its value is limited to the range of
        the middle two, which prevents overshoot.
        """

        def towards(near: Floats, far: Floats, behind: Floats) -> Floats:
            low, high = np.minimum(self.index, near), np.maximum(self.index, near)
            cubic = (7 * (self.index + near) - far - behind) / 12
            overshoot = self.tuning.edge_overshoot * low
            return np.clip(cubic, low - overshoot, high + overshoot)

        start = towards(self.before, beside(self.before, -1), self.after)
        end = towards(self.after, beside(self.after, 1), self.before)
        return np.column_stack([start, end])

    def features(self) -> Features:
        """Indicators of broken cloud around each interval, unchanged if time is reversed."""
        changes = np.abs([self.before - self.index, self.after - self.index])

        def log(size: Floats) -> Floats:
            return np.log(size + self.tuning.index_noise)

        near_peak = ndimage.maximum_filter1d(np.nan_to_num(self.index), 2 * self.near + 1)
        features = {
            "smaller_change": log(changes.min(axis=0)),
            "mean_change": log(changes.mean(axis=0)),
            "second_difference": log(self.second_difference),
            "adjacent_variability": log(self.moving_mean(self.second_difference, 1)),
            "near_variability": log(self.variability),
            "far_variability": log(self.moving_mean(self.second_difference, self.far)),
            "index": self.index,
            "adjacent_index": (self.before + self.after) / 2,
            "far_index": self.moving_mean(self.index, self.far),
            "near_peak": near_peak,
            "cos_zenith": self.cos_zenith,
        }
        if self.beam is None:
            return features
        # For the same clear-sky index, broken cloud transmits more of the beam than thin cloud.
        beam_second_difference = np.abs(
            beside(self.beam, -1) + beside(self.beam, 1) - 2 * self.beam
        )
        return features | {
            "beam_index": self.beam,
            "beam_surplus": self.beam - self.index,
            "beam_second_difference": log(beam_second_difference),
        }
