"""Imports point one way, as book/development.md draws them."""

import ast
import graphlib

from skies import ROOT

PACKAGE = ROOT / "solarlib"
# A part may import the rows above its own. Parts in one row do not know each other.
LAYERS = [
    {"errors", "version", "lazy", "old_paths"},
    {"arrays", "cores", "files"},
    {"core", "stats"},
    {"quality"},
    {"models", "io"},
    {"synthesis"},
    {"validation"},
    {"papers"},
    {"plots"},
    {"book"},
    {"batch"},
    {"cli"},
    {"__main__", "legacy"},
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported_by(module):
    """The modules of ours that this one imports, at any depth of its code."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {item.name for item in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            for item in node.names:
                submodule = f"{node.module}.{item.name}"
                found.add(submodule if submodule in MODULES else node.module)
    return {name for name in found if name.partition(".")[0] == "solarlib"}


def test_imports_point_one_way():
    layer = {part: number for number, parts in enumerate(LAYERS) for part in parts}
    for module in MODULES.keys() - {"solarlib"}:
        part = module.split(".")[1]
        for target in imported_by(module):
            assert target in MODULES.keys() - {"solarlib"}, f"{module}: import from today's module"
            other = target.split(".")[1]
            assert other == part or layer[other] < layer[part], f"{module} imports {target}"


def test_there_is_no_import_circle():
    order = graphlib.TopologicalSorter({module: imported_by(module) for module in MODULES})
    assert len(list(order.static_order())) == len(MODULES)


def test_few_modules_lie_loose():
    assert len(list(PACKAGE.glob("*.py"))) <= 10


def test_the_tests_mirror_the_package():
    for path in (ROOT / "tests").rglob("test_*.py"):
        folder = path.parent.relative_to(ROOT / "tests")
        assert (PACKAGE / folder).is_dir(), path
