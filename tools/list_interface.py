"""Print the interface of the installed solarlib as JSON, to be stored with a release.

    python tools/list_interface.py > tests/stored/interface_COMMIT.json

It lists the modules, the public names and those that the chapters use, the command's flags, and
the chapters' parameters.
"""

import argparse
import ast
import inspect
import json
import pkgutil
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from inspect import Parameter
from pathlib import Path

import solarlib
from solarlib.book.chapters import ORDER, Chapter
from solarlib.cli import build_parser
from solarlib.files import bundled

PUBLIC = ("solarlib", "solarlib.stats", "solarlib.validation", "solarlib.plots", "solarlib.book")


def used_by(notebook: Path) -> Iterator[str]:
    """The path of everything that a notebook imports from solarlib, or takes from such a name."""
    nodes = list(ast.walk(ast.parse(notebook.read_text("utf-8"))))
    imported = {"solarlib": "solarlib"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("solarlib"):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


def entries(path: str) -> Iterator[str]:
    """A name with its arguments, followed by those of its members if it is a class."""
    found = pkgutil.resolve_name(path)
    if inspect.ismodule(found):
        return
    is_error = inspect.isclass(found) and issubclass(found, Exception)
    if not callable(found) or is_error or inspect.isbuiltin(found):
        yield path
        return
    arguments = inspect.signature(found).parameters.values()
    names = [a.name for a in arguments if a.kind is Parameter.POSITIONAL_OR_KEYWORD]
    keywords = [a.name for a in arguments if a.kind is Parameter.KEYWORD_ONLY]
    yield f"{path}({', '.join(names + ['*'] * bool(keywords) + keywords)})"
    for name, member in inspect.getmembers(found) if inspect.isclass(found) else ():
        is_ours = getattr(member, "__module__", "").startswith("solarlib")
        if name[0] != "_" and (is_ours or isinstance(member, property | cached_property)):
            yield from entries(f"{path}.{name}")


def flags(parser: argparse.ArgumentParser) -> dict[str, str]:
    """The flags of a command and of each of its subcommands."""
    own = [f for a in parser._actions for f in a.option_strings if f not in ("-h", "--help")]
    found = {parser.prog: " ".join(own)}
    for action in parser._actions:
        for child in action.choices.values() if isinstance(action.choices, dict) else ():
            found |= flags(child) if isinstance(child, argparse.ArgumentParser) else {}
    return found


if __name__ == "__main__":
    paths = {f"{name}.{item}" for name in PUBLIC for item in pkgutil.resolve_name(name).__all__}
    paths |= {path for source in bundled("notebooks").glob("*.py") for path in used_by(source)}
    names = set()
    for path in paths:
        with suppress(AttributeError):  # A notebook reused an imported name for a variable.
            names.update(entries(path))
    interface = {
        "version": solarlib.__version__,
        "modules": sorted(m.name for m in pkgutil.walk_packages(solarlib.__path__, "solarlib.")),
        "names": sorted(names),
        "flags": flags(build_parser()),
        "parameters": {name: " ".join(Chapter(name).parameters) for name in ORDER},
    }
    print(json.dumps(interface, indent=1))
