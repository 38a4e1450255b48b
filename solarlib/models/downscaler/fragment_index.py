"""The library cut into fragments of equal length, with a nearest-neighbour search on them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from solarlib.arrays import Floats, Ints, divide
from solarlib.errors import UnsuitableRecordError
from solarlib.models.downscaler.clear_sky import clear_shape
from solarlib.models.downscaler.features import Features, Means
from solarlib.models.downscaler.library import Library
from solarlib.models.downscaler.regression import RandomFeatureRidge
from solarlib.models.downscaler.tuning import Tuning

DECIMALS = 4
"""Search keys are rounded, so that every processor finds the same neighbours."""

BIN_MINUTES = 30
"""Excess roughness is summed in bins of this many minutes before it is smoothed."""


@dataclass(frozen=True, eq=False)
class FragmentIndex:
    """All fragments of `step` minutes in a library, each both forwards and reversed in time.

    The roughness of a fragment is the logarithm of the mean absolute second difference of its
    1-minute clear-sky index. Each array has one value per fragment.

    Attributes
    ----------
    first, direction
        The fragment's first position in the library, and 1 if it runs forwards or -1 if backwards.
    edges
        The smooth curve of `Means.edges` at the fragment's two ends.
    roughness, expected_roughness
        The measured roughness, and the roughness that `regression` predicts from the features.
    excess_roughness
        Measured minus expected roughness, averaged over the surrounding few hours.
    stray
        The fragment's largest deviation from the straight line between its edges.
    usual_stray
        The median ratio of that deviation to the variability of the surrounding means.
    """

    library: Library
    step: int
    tuning: Tuning
    first: Ints
    direction: Ints
    edges: Floats
    roughness: Floats
    expected_roughness: Floats
    excess_roughness: Floats
    stray: Floats
    usual_stray: float
    regression: RandomFeatureRidge
    tree: KDTree

    @classmethod
    def of(cls, library: Library, step: int, tuning: Tuning) -> Self:
        """Cut a library into fragments, and build the k-d tree that searches them."""
        cut, features = _cut(library, step, tuning)
        first, edges, roughness = cut["first"].astype(np.int64), cut["edges"], cut["roughness"]
        if len(first) < tuning.neighbours:
            raise UnsuitableRecordError(
                f"the model has too few unbroken stretches of {step} minutes; fit it on more data"
            )
        regression = RandomFeatureRidge.fit(features, roughness, tuning)
        expected = regression.predict(features)
        forwards = _keys(features, cut["before"], cut["after"], expected, tuning)
        backwards = _keys(features, cut["after"], cut["before"], expected, tuning)
        stray = _stray(library.index, first, edges, step)
        return cls(
            library,
            step,
            tuning,
            first=np.r_[first, first + step - 1],
            direction=np.repeat([1, -1], len(first)),
            edges=np.r_[edges, np.fliplr(edges)],
            roughness=np.tile(roughness, 2),
            expected_roughness=np.tile(expected.round(DECIMALS), 2),
            excess_roughness=np.tile(_excess_roughness(first, roughness, expected, tuning), 2),
            stray=np.tile(stray, 2),
            usual_stray=float(np.median(stray / np.exp(features["near_variability"])).round(2)),
            regression=regression,
            tree=KDTree(np.r_[forwards, backwards], leafsize=32, balanced_tree=False),
        )

    def search(self, means: Means, rows: Ints) -> tuple[Ints, Floats]:
        """The nearest fragments to each interval in `rows`, and its expected roughness."""
        known = means.features()
        features = {name: known[name][rows] for name in self.regression.names}
        expected = self._expected_roughness(means, known)[rows]
        keys = _keys(features, means.before[rows], means.after[rows], expected, self.tuning)
        # Similar keys visit the same leaves of the tree, so sorting them speeds up the search.
        order = KDTree(keys, balanced_tree=False).indices
        _, nearest = self.tree.query(
            keys[order], self.tuning.neighbours, eps=self.tuning.search_slack
        )
        return nearest.reshape(len(rows), -1)[order.argsort()], expected

    def _expected_roughness(self, means: Means, features: Features) -> Floats:
        """The regression's prediction, raised in variable periods and lowered in calm ones."""
        lit = np.flatnonzero(~np.isnan(means.index))
        predicted = np.full(len(means.index), np.nan)
        predicted[lit] = self.regression.predict({k: v[lit] for k, v in features.items()})
        spell = means.moving_mean(predicted, means.far)
        pivot = np.quantile(self.expected_roughness, self.tuning.spell_pivot)
        contrast = self.tuning.spell_contrast * self.step / 60
        return predicted + np.maximum(contrast * (spell - pivot), -self.tuning.most_calming)

    def minutes(self, fragments: Ints, which: Ints | int) -> Floats:
        """The index at minutes `which` of these fragments. Minute -1 precedes the fragment."""
        return self.library.index[self.first[fragments] + self.direction[fragments] * which]

    def end_offsets(self, fragments: Ints) -> tuple[Floats, Floats]:
        """The deviations from the smooth curve of the preceding minute and the last minute."""
        lead = self.minutes(fragments, -1) - self.edges[fragments, 0]
        tail = self.minutes(fragments, self.step - 1) - self.edges[fragments, 1]
        return lead, tail


def _keys(
    features: Features, before: Floats, after: Floats, expected_roughness: Floats, tuning: Tuning
) -> Floats:
    """The coordinates of each interval in a space where similar intervals lie close together."""

    def signed_root(change: Floats) -> Floats:
        return np.sign(change) * np.sqrt(np.abs(change))

    coordinates = [
        tuning.index_weight * features["index"],
        tuning.change_weight * signed_root(before - features["index"]),
        tuning.change_weight * signed_root(after - features["index"]),
        tuning.roughness_weight * expected_roughness,
        tuning.sun_weight * np.sqrt(np.maximum(features["cos_zenith"], 0)),
    ]
    if "beam_index" in features:
        # The square root separates an overcast interval from one with a little sunshine.
        coordinates.append(tuning.beam_weight * np.sqrt(features["beam_index"]))
    return np.column_stack(coordinates).round(DECIMALS)


def _stray(index: Floats, first: Ints, edges: Floats, step: int) -> Floats:
    """Each fragment's largest deviation from the straight line between its edges."""
    start, rise = edges[:, 0].copy(), edges[:, 1] - edges[:, 0]
    stray = np.zeros(len(first))
    for minute in range(step):
        line = start + rise * (minute + 1) / step
        np.maximum(stray, np.abs(index[minute:][first] - line), out=stray)
    return stray


def _excess_roughness(first: Ints, roughness: Floats, expected: Floats, tuning: Tuning) -> Floats:
    """A kernel-weighted mean of the regression's residuals, weighted towards variable periods."""
    bins, width = first // BIN_MINUTES, tuning.daily_effect_minutes / BIN_MINUTES

    def nearby_sum(values: Floats) -> Floats:
        return ndimage.gaussian_filter1d(np.bincount(bins, values), width)[bins]

    weight = np.exp(expected / 2)
    return (nearby_sum(weight * (roughness - expected)) / nearby_sum(weight)).round(DECIMALS)


def _cut(library: Library, step: int, tuning: Tuning) -> tuple[Features, Features]:
    """Describe every fragment that is complete and has a measured minute on each side.

    The library is averaged to `step` minutes, like a user's data, starting from each of several
    offsets. The results are the fragments' positions and statistics, and their features.
    """
    index, missing = library.index, np.isnan(library.index)
    if library.beam is not None:
        missing |= np.isnan(library.beam)
    light = clear_shape(library.cos_zenith) + 1e-6
    by_minute = {
        "missing": missing,
        "light": light,
        "energy": np.nan_to_num(index) * light,
        "second_difference": np.nan_to_num(
            np.abs(np.diff(index, 2, prepend=np.nan, append=np.nan))
        ),
        "cos_zenith": library.cos_zenith,
    }
    if library.beam is not None:
        by_minute["beam"] = np.nan_to_num(library.beam) * light
    running_sums = {name: np.r_[0, np.cumsum(values)] for name, values in by_minute.items()}
    passes = int(np.clip(round(tuning.fragments * step / max(np.sum(~missing), 1)), 1, step))
    missing_or_outside = np.pad(missing, 1, constant_values=True)

    cuts, features = [], []
    for offset in np.arange(passes) * step // passes:
        sums = {name: np.diff(running[offset::step]) for name, running in running_sums.items()}
        whole = sums["missing"] == 0
        mean_index = np.where(whole, divide(sums["energy"], sums["light"]), np.nan)
        beam = None
        if library.beam is not None:
            beam = np.where(whole, divide(sums["beam"], sums["light"]), np.nan)
        means = Means(mean_index, sums["cos_zenith"] / step, step, tuning, beam)
        roughness = np.log(sums["second_difference"] / step + tuning.roughness_floor)
        roughness[~whole] = np.nan
        first = offset + step * np.arange(len(whole))
        usable = whole & ~missing_or_outside[first] & ~missing_or_outside[first + step + 1]
        cut = {
            "first": first,
            "before": means.before,
            "after": means.after,
            "edges": means.edges(),
            "roughness": roughness,
        }
        cuts.append({name: values[usable] for name, values in cut.items()})
        features.append({name: values[usable] for name, values in means.features().items()})
    return _concatenated(cuts), _concatenated(features)


def _concatenated(parts: list[Features]) -> Features:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
