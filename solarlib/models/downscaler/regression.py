"""Ridge regression on random features, which predicts an interval's roughness."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solarlib.arrays import Floats
from solarlib.models.downscaler.features import Features
from solarlib.models.downscaler.tuning import DEFAULT, Tuning

INTERCEPT = 10.0
"""The value of the constant basis function. It is large so that it is hardly penalised."""

ROWS_AT_ONCE = 1024
"""Rows predicted in one block, few enough for their basis to stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class RandomFeatureRidge:
    """A ridge regression on rectified random projections of named features.

    Each basis function is max(0, direction . features + offset). The direction is random, and the
    offset puts the kink at a randomly chosen data point.
    """

    names: tuple[str, ...]
    directions: Floats
    offsets: Floats
    coefficients: Floats

    @classmethod
    def fit(cls, features: Features, target: Floats, tuning: Tuning = DEFAULT) -> Self:
        """Fit the regression to `target`, which has the same length as each feature."""
        names, size = tuple(features), tuning.random_features
        table = np.column_stack(list(features.values()))
        # The basis is part of the model and must not vary between runs, so its seed is fixed.
        rng = np.random.default_rng(0)
        directions = rng.standard_normal((len(names), size)) / (table.std(axis=0)[:, None] + 1e-6)
        kinks = table[rng.integers(len(table), size=size)]
        offsets = -(kinks * directions.T).sum(axis=1)
        directions[:, 0], offsets[0] = 0, INTERCEPT
        basis = _basis(table, directions, offsets)
        gram = basis.T @ basis + tuning.ridge_penalty * np.eye(size)
        return cls(names, directions, offsets, np.linalg.solve(gram, basis.T @ target))

    def predict(self, features: Features) -> Floats:
        """Evaluate the fitted function at these features."""
        table = np.column_stack([features[name] for name in self.names])
        fitted = np.empty(len(table))
        for first in range(0, len(table), ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            fitted[rows] = _basis(table[rows], self.directions, self.offsets) @ self.coefficients
        return fitted


def _basis(table: Floats, directions: Floats, offsets: Floats) -> Floats:
    basis = table @ directions
    basis += offsets
    return np.maximum(basis, 0, out=basis)
