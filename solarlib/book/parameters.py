"""A chapter's parameters: reading their declarations, and checking what a user passes."""

import ast
import difflib
from collections.abc import Mapping
from dataclasses import dataclass

from solarlib.errors import SolarlibError


@dataclass(frozen=True)
class Parameter:
    """A default value, and the comment beside it."""

    default: object
    help: str


def declared(source: str) -> dict[str, Parameter]:
    """The `name: type = value  # help` lines of a cell."""
    lines, found = source.split("\n"), {}
    for node in ast.parse(source).body:
        if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
            continue
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        if isinstance(target, ast.Name):
            comment = lines[node.lineno - 1].partition("  # ")[2]
            try:
                found[target.id] = Parameter(ast.literal_eval(node.value), comment)
            except ValueError:
                found[target.id] = Parameter(None, comment)
    return found


def checked(given: Mapping[str, object], known: Mapping[str, Parameter]) -> dict[str, object]:
    """The given values, each converted to the type of its default if that is a number or a flag."""
    values = {}
    for name, value in given.items():
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1, cutoff=0.5)
            hint = f"did you mean {near[0]!r}? " if near else ""
            raise SolarlibError(
                f"unknown parameter {name!r}; {hint}this chapter takes {', '.join(known)}"
            )
        kind = type(known[name].default)
        if kind is bool:
            if str(value).lower() not in ("true", "false"):
                raise SolarlibError(f"parameter {name} must be True or False, not {value!r}")
            value = str(value).lower() == "true"
        elif kind in (int, float):
            try:
                value = kind(str(value))
            except ValueError:
                wanted = "a whole number" if kind is int else "a number"
                raise SolarlibError(f"parameter {name} must be {wanted}, not {value!r}") from None
        values[name] = value
    return values
