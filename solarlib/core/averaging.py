"""Averages over blocks of intervals, and the rules for missing values."""

import numpy as np

from solarlib.arrays import Floats, divide

MIN_COVERAGE = 0.9
"""The fraction of an interval's extraterrestrial energy that the measured values must cover."""


def block_irradiance(values: Floats, possible: Floats, min_coverage: float) -> Floats:
    """Average each row of `values`, given the extraterrestrial irradiance `possible`.

    A missing value is filled in with the ratio of measured to extraterrestrial irradiance in the
    rest of its row. It therefore counts as zero at night, and counts more at noon than at dawn.
    """
    present = ~np.isnan(values)
    offered, covered = possible.sum(axis=1), (possible * present).sum(axis=1)
    by_day = np.nansum(values * (possible > 0), axis=1)
    total = np.nansum(values, axis=1) + divide(by_day, covered, 0.0) * (offered - covered)
    enough = present.any(axis=1) & (covered >= min_coverage * offered * (1 - 1e-12))
    return np.where(enough, total / values.shape[1], np.nan)


def block_mean(values: Floats, min_coverage: float) -> Floats:
    """Average each row that is complete enough."""
    count = (~np.isnan(values)).sum(axis=1)
    mean = divide(np.nansum(values, axis=1), count)
    return np.where(count >= min_coverage * values.shape[1], mean, np.nan)
