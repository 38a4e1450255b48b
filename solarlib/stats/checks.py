"""Checks of the arguments that the clustering modules share."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError


def as_points(
    points: ArrayLike, name: str = "points", least: int = 2, *, numbers_too: bool = False
) -> Floats:
    """A finite 2-D array of at least `least` rows. With `numbers_too`, a series is one column."""
    try:
        table = np.array(points, float, order="C")
    except (TypeError, ValueError):
        raise SolarlibError(f"the {name} must be a table of numbers") from None
    if numbers_too and table.ndim == 1:
        table = table[:, None]
    if table.ndim != 2 or len(table) < least or table.shape[1] == 0:
        raise SolarlibError(
            f"the {name} must be a table of {least} or more rows, not of shape {table.shape}"
        )
    if not np.isfinite(table).all():
        raise SolarlibError(f"the {name} hold missing or infinite values; drop those rows")
    return table


def check_floor(floor: object) -> float:
    """Check that the floor is a finite standard deviation, and return it as a float."""
    if not isinstance(floor, Real) or not 0 <= float(floor) < np.inf:
        raise SolarlibError(f"`floor` must be a number of 0 or more, not {floor!r}")
    return float(floor)
