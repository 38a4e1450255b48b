"""Checks on the samples that a caller hands to the statistics."""

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError


def as_floats(values: ArrayLike, what: str = "the values") -> Floats:
    """Convert `values` to an array of floats of any shape. Masked values become NaN."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(np.float64), np.nan)
        # NumPy would turn times into numbers, and drop an imaginary part.
        if np.asarray(values).dtype.kind not in "mMc":
            return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        pass
    raise SolarlibError(
        f"{what} must be numbers, as a list, an array or a Series; "
        f"this {type(values).__name__} cannot be read as such"
    )


def as_sample(values: ArrayLike, what: str = "the sample") -> Floats:
    """Convert `values` to a one-dimensional array of floats. An error calls them `what`."""
    sample = as_floats(values, what)
    if sample.ndim != 1:
        fix = "give a list of values" if sample.ndim == 0 else "pick a column, or flatten it"
        raise SolarlibError(f"{what} must be one-dimensional, not of shape {sample.shape}; {fix}")
    return sample
