"""Type aliases for arrays, and the array operations that several modules share."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from solarlib.errors import SolarlibError

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Seed = int | np.random.Generator | None
Array = TypeVar("Array", bound=NDArray[Any])


def generator(seed: Seed) -> np.random.Generator:
    """Return a random generator for `seed`. With None, the operating system supplies a seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise SolarlibError(f"the seed must be a whole number from 0 up, not {seed!r}") from None


def generators(seed: Seed, count: int) -> list[np.random.Generator]:
    """Return `count` independent random generators, one for each job.

    The first generators are the same whatever `count` is.
    """
    # `Generator.spawn` is not used, because it ignores how far the generator has advanced.
    return [generator(int(key)) for key in generator(seed).integers(2**63, size=count)]


def whole_number(value: object, what: str, low: int = 1, high: float = np.inf) -> int:
    """Check that `value` is an integer from `low` to `high`. The error calls it `what`."""
    if isinstance(value, int | np.integer) and not isinstance(value, bool) and low <= value <= high:
        return int(value)
    span = f"from {low} up" if high == np.inf else f"from {low} to {high}"
    raise SolarlibError(f"{what} must be a whole number {span}, not {value!r}")


def persistent_normals(shape: tuple[int, ...], correlation: float, seed: Seed) -> Floats:
    """Draw AR(1) series of unit variance, with this lag-one correlation along the last axis."""
    values = generator(seed).standard_normal(shape)
    for at in range(1, shape[-1]):
        fresh = np.sqrt(1 - correlation**2) * values[..., at]
        values[..., at] = correlation * values[..., at - 1] + fresh
    return values


def runs(mask: Mask) -> tuple[Ints, Ints]:
    """Find the start and the stop (exclusive) of each run of consecutive True values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def mask_of_runs(starts: Ints, stops: Ints, size: int) -> Mask:
    """Make a mask that is True inside the given runs. This is the inverse of `runs`."""
    change = np.bincount(starts, minlength=size + 1) - np.bincount(stops, minlength=size + 1)
    return np.cumsum(change[:-1]) > 0


def divide(top: NDArray[Any], bottom: NDArray[Any], otherwise: float = np.nan) -> Floats:
    """Divide `top` by `bottom` where `bottom` is positive, and give `otherwise` elsewhere."""
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.divide(top, bottom, out=result, where=bottom > 0)


def without_nan(values: Floats) -> Floats:
    """The values that are not missing, in their order."""
    return values[~np.isnan(values)]


def read_only(array: Array) -> Array:
    """Return a view of `array` that cannot be written to, for an array that others also use."""
    view = array.view()
    view.flags.writeable = False
    return view


def cached_array(method: Callable[[Any], Array]) -> cached_property[Array]:
    """Like `cached_property`, but the array is read-only, so one caller cannot spoil the next."""
    return cached_property(wraps(method)(lambda instance: read_only(method(instance))))


def freeze(instance: Any, **shapes: tuple[int, ...]) -> None:
    """Replace a dataclass's array fields by read-only copies, after checking their shapes.

    In a shape, -1 stands for any length.
    """
    for name, shape in shapes.items():
        array = np.array(getattr(instance, name))
        if array.ndim != len(shape) or any(
            n not in (-1, m) for n, m in zip(shape, array.shape, strict=True)
        ):
            raise SolarlibError(f"{name} has shape {array.shape} where {shape} is needed")
        array.flags.writeable = False
        object.__setattr__(instance, name, array)
