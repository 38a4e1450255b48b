"""Array type names, and the few array operations that several modules share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solarlib.errors import SolarlibError

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Seed = int | np.random.Generator | None


def generator(seed: Seed) -> np.random.Generator:
    """A random generator for `seed`; None draws a fresh one from the operating system."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise SolarlibError(f"the seed must be a whole number from 0 up, not {seed!r}") from None


def generators(seed: Seed, count: int) -> list[np.random.Generator]:
    """Independent generators for so many jobs. Asking for more leaves the first as they were."""
    # Not `spawn`, which ignores how far a generator has advanced.
    return [generator(int(key)) for key in generator(seed).integers(2**63, size=count)]


def whole_number(value: object, what: str, low: int = 1, high: float = np.inf) -> int:
    """`value`, checked to be an integer from `low` to `high`; `what` names it in the error."""
    if isinstance(value, int | np.integer) and not isinstance(value, bool) and low <= value <= high:
        return int(value)
    span = f"from {low} up" if high == np.inf else f"from {low} to {high}"
    raise SolarlibError(f"{what} must be a whole number {span}, not {value!r}")


def persistent_normals(shape: tuple[int, ...], correlation: float, seed: Seed) -> Floats:
    """Standard normal values with this lag-one correlation along the last axis."""
    values = generator(seed).standard_normal(shape)
    for at in range(1, shape[-1]):
        fresh = np.sqrt(1 - correlation**2) * values[..., at]
        values[..., at] = correlation * values[..., at - 1] + fresh
    return values


def runs(mask: Mask) -> tuple[Ints, Ints]:
    """The start and the stop (exclusive) of each unbroken run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def mask_of_runs(starts: Ints, stops: Ints, size: int) -> Mask:
    """True inside the given runs: the inverse of `runs`."""
    change = np.bincount(starts, minlength=size + 1) - np.bincount(stops, minlength=size + 1)
    return np.cumsum(change[:-1]) > 0


def divide(top: NDArray[Any], bottom: NDArray[Any], otherwise: float = np.nan) -> Floats:
    """`top / bottom` where `bottom` is positive, and `otherwise` elsewhere."""
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.divide(top, bottom, out=result, where=bottom > 0)


def freeze(instance: Any, **shapes: tuple[int, ...]) -> None:
    """Make these array fields read-only, after checking their shapes; -1 is any length."""
    for name, shape in shapes.items():
        array = np.array(getattr(instance, name))
        if array.ndim != len(shape) or any(
            n not in (-1, m) for n, m in zip(shape, array.shape, strict=True)
        ):
            raise SolarlibError(f"{name} has shape {array.shape} where {shape} is needed")
        array.flags.writeable = False
        object.__setattr__(instance, name, array)
