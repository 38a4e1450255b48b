"""Every chapter has the shape that book/development.md describes."""

import ast
import importlib
import re

import papermill
import pytest
from skies import ROOT

from solarlib.book.chapters import ORDER, Chapter
from solarlib.book.exercises import CORRECT
from solarlib.io.options import READING_OPTIONS

PUBLIC = ("solarlib", "solarlib.stats", "solarlib.validation", "solarlib.plots", "solarlib.book")
LONGEST_CELL = 32


@pytest.fixture(params=ORDER)
def chapter(request):
    return Chapter(request.param)


def tags(cell):
    return set(cell.metadata.get("tags", []))


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def in_view(cells):
    return [cell for cell in code(cells) if not tags(cell) & {"hide-input", "hide-cell"}]


def before_exercises(cells):
    return cells[: next(at for at, cell in enumerate(cells) if "## Exercises" in cell.source)]


def names(cells, context):
    """The variables that these cells set (ast.Store) or use (ast.Load)."""
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    found = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, context)}
    if context is ast.Store:
        found |= {n.name for n in nodes if isinstance(n, ast.FunctionDef)}
        found |= {n.asname or n.name for n in nodes if isinstance(n, ast.alias)}
        found |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    return found


def test_papermill_sees_each_parameter_with_a_type(chapter):
    seen = papermill.inspect_notebook(str(ROOT / "notebooks" / f"{chapter.name}.ipynb"))
    assert list(seen) == list(chapter.parameters)
    assert {"station", *READING_OPTIONS} <= seen.keys()
    assert all(item["inferred_type_name"] != "None" and item["help"] for item in seen.values())


def test_it_opens_with_its_aims_and_closes_with_a_summary(chapter):
    cells = chapter.notebook().cells
    assert "**Aims" in cells[0].source
    assert re.search(r"Reading time: about \d+ minutes", cells[0].source)
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert re.findall(r"(?m)^## (.*)", prose)[-3:] == ["Summary", "Further reading", "Exercises"]


def test_it_has_one_summary_for_the_report_and_its_checks_can_be_skipped(chapter):
    cells = code(chapter.notebook().cells)
    assert sum("summary" in tags(cell) for cell in cells) == 1
    assert chapter.parameters["checks"].default is True
    checks = [cell for cell in cells if "checks" in tags(cell)]
    assert all("if checks" in cell.source for cell in checks)
    assert not [cell for cell in cells if "nb.verdict(" in cell.source and cell not in checks]


def test_the_method_is_written_out_and_held_to_the_library(chapter):
    shown = [ast.parse(cell.source) for cell in in_view(before_exercises(chapter.notebook().cells))]
    nodes = [node for tree in shown for node in ast.walk(tree)]
    lengths = [n.end_lineno - n.lineno + 1 for n in nodes if isinstance(n, ast.FunctionDef)]
    assert 10 <= max(lengths) <= 25
    assert any("assert" in ast.unparse(tree) for tree in shown)


def test_a_cell_in_view_is_short_and_uses_public_names(chapter):
    cells = chapter.notebook().cells
    public = {name: set(importlib.import_module(name).__all__) for name in PUBLIC}
    public["solarlib"] |= {name.rpartition(".")[2] for name in PUBLIC}
    for cell in in_view(cells) + [cell for cell in cells if "solution" in tags(cell)]:
        assert cell.source.count("\n") < LONGEST_CELL, cell.source
        for node in ast.walk(ast.parse(cell.source)):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("solarlib"):
                assert {item.name for item in node.names} <= public.get(node.module, set())
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                assert node.value.id != "nb", cell.source
                offered = public.get(node.value.id) or public.get(f"solarlib.{node.value.id}")
                assert offered is None or node.attr in offered, ast.unparse(node)


def test_a_cell_in_view_needs_nothing_from_a_folded_one(chapter):
    cells = code(chapter.notebook().cells)
    known = {"raw", *chapter.parameters, *names(in_view(cells), ast.Store)}
    folded = names([cell for cell in cells if "hide-input" in tags(cell)], ast.Store) - known
    solutions = [cell for cell in cells if "solution" in tags(cell)]
    assert not names(in_view(cells), ast.Load) & (folded | names(solutions, ast.Store) - known)
    assert not names(solutions, ast.Load) & folded - names(solutions, ast.Store)


def test_each_exercise_has_a_starter_a_folded_solution_and_a_check(chapter):
    cells = chapter.notebook().cells
    exercises = code(cells[len(before_exercises(cells)) :])
    assert len(exercises) >= 6
    for starter, solution, check in zip(*[iter(exercises)] * 3, strict=True):
        assert "starter" in tags(starter)
        assert {"solution", "hide-cell"} <= tags(solution)
        assert "check" in tags(check)
        assert CORRECT in "".join(output.get("text", "") for output in check.outputs)
