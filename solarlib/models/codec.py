"""Conversion of frozen dataclasses to plain JSON and back. Nothing in a file is ever executed."""

import base64
import dataclasses
import math
import types
import typing
import zlib
from typing import Any

import numpy as np

from solarlib.stats.laws import Law

LISTED = 500
"""Arrays up to this size are written as readable lists, and larger ones are compressed."""
MAX_ARRAY_BYTES = 2**30


def encode(value: Any) -> Any:
    """Convert `value` to lists, dictionaries, numbers and strings."""
    if isinstance(value, Law):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        fields = [field for field in dataclasses.fields(value) if not _left_out(field, value)]
        return {field.name: encode(getattr(value, field.name)) for field in fields}
    if isinstance(value, tuple):
        return [encode(item) for item in value]
    if isinstance(value, np.ndarray):
        kind = value.dtype.newbyteorder("<")
        described = {"dtype": kind.str, "shape": list(value.shape)}
        if value.size <= LISTED:
            return described | {"values": value.tolist()}
        packed = zlib.compress(value.astype(kind).tobytes())
        return described | {"zlib_base64": base64.b64encode(packed).decode()}
    return value.item() if isinstance(value, np.generic) else value


def _left_out(field: dataclasses.Field[Any], instance: Any) -> bool:
    """Whether a field with `metadata={"optional": True}` is at its default.

    Such a field is not written, so that an earlier release, which does not know it, reads the file.
    """
    if not field.metadata.get("optional"):
        return False
    factory = field.default_factory
    default = field.default if factory is dataclasses.MISSING else factory()
    return bool(encode(getattr(instance, field.name)) == encode(default))


def decode(kind: Any, data: Any) -> Any:
    """Reverse `encode`, using the type annotations of `kind` to rebuild each field."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind is Law:
        return Law.from_dict(data)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        return kind(**{name: decode(hints[name], item) for name, item in data.items()})
    if origin is types.UnionType:
        # The members of a union are dataclasses, which we identify by their field names.
        return decode(next(k for k in arguments if data.keys() == k.__annotations__.keys()), data)
    if origin is tuple:
        return tuple(decode(arguments[0], item) for item in data)
    if kind in (str, int, float):
        if not isinstance(data, int | float if kind is float else kind):
            raise TypeError(f"{data!r} is not of type {kind.__name__}")
        return kind(data)
    return _array(data)


def _array(data: dict[str, Any]) -> Any:
    kind = np.dtype(data["dtype"])
    size = math.prod(data["shape"]) * kind.itemsize
    if kind.kind not in "biuf" or not 0 <= size <= MAX_ARRAY_BYTES:
        raise ValueError("an array is too large or is not numeric")
    if "values" in data:
        array = np.array(data["values"], kind)
    else:
        unpacker = zlib.decompressobj()
        array = np.frombuffer(
            unpacker.decompress(base64.b64decode(data["zlib_base64"]), size + 1), kind
        )
        if not unpacker.eof:
            raise ValueError("a compressed array is truncated")
    if not np.isfinite(array).all():
        raise ValueError("an array holds a value that is not finite")
    return array.reshape(data["shape"])
