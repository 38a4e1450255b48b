"""The project's own files agree with each other."""

import argparse
import doctest
import os
import pkgutil
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib

import nbformat
import pytest
import yaml
from skies import ROOT

import solarlib
from solarlib.book import ledger
from solarlib.cli import build_parser
from solarlib.io.providers.formats import FORMATS
from solarlib.papers import bsrn_sites, chetumal, dakar, error_rates, guiana

from_source = runpy.run_path(str(ROOT / "tools" / "store_notebooks.py"))["from_source"]
PACKAGES = (solarlib, solarlib.stats, solarlib.validation, solarlib.plots, solarlib.book)
PUBLIC = [f"{package.__name__}.{name}" for package in PACKAGES for name in package.__all__]
UNLISTED = ("-h", "--help", "--version")
SOURCES = sorted(set((ROOT / "notebooks").glob("*.py")) - {ROOT / "notebooks" / "conftest.py"})


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_each_notebook_is_its_source_executed(source):
    stored = nbformat.read(source.with_suffix(".ipynb"), 4)

    def essence(notebook):
        return [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]

    assert essence(stored) == essence(from_source(source)), "run 'make notebooks'"
    # nbval passes a cell that was never executed, whatever it prints.
    assert all(cell.execution_count for cell in stored.cells if cell.cell_type == "code")
    prose = "\n".join(cell.source for cell in stored.cells if cell.cell_type == "markdown")
    assert not re.search(r"```\{|:::|\{\w+\}`", prose), "JupyterLab cannot show MyST"


def test_nbval_notices_a_changed_constant(tmp_path):
    for folder in ("solarlib", "data", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    module = tmp_path / "solarlib" / "core" / "sun.py"
    module.write_text(module.read_text().replace("MIN_ELEVATION = 5.0", "MIN_ELEVATION = 6.0"))
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-x",
            "--nbval",
            "--nbval-current-env",
            "notebooks/sun.ipynb",
        ],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "Cell outputs differ" in done.stdout


def test_conda_and_pip_ask_for_the_same_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    pypi_names = {"python-build": "build", "python-tzdata": "tzdata"}
    pypi_names["dask>=2025.1"] = "dask[distributed]>=2025.1"
    listed = {pypi_names.get(spec, spec) for spec in [*conda, *pip["pip"]]}
    wanted = {*project["dependencies"], *extras["book"], *extras["test"], *extras["cluster"]}
    assert listed == wanted | {f"python{project['requires-python']}", "pip", "-e ."}


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *(ROOT / "book").rglob("*.md")], ids=lambda p: p.name
)
def test_examples_in_the_guide_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert not doctest.testfile(str(path), module_relative=False, encoding="utf-8").failed


@pytest.mark.parametrize(
    "name", ["commands", "downscale", "generate", "simulators", "batch", "teachers"]
)
def test_commands_in_the_guide_run(name, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "book" / f"{name}.md").read_text("utf-8")
    for listing in re.findall(r"(?s)```text\n(.*?)```", page):
        (tmp_path / "stations.csv").write_text(listing)
    scripts = "".join(re.findall(r"(?s)```sh\n(.*?)```", page))
    lines = re.findall(r"(?m)^solarlib (.*)$", scripts)
    assert lines
    for words in map(shlex.split, lines):
        status, _, err = command(*words)
        assert status == 0, err
        assert "-o" not in words or (tmp_path / words[-1]).exists()


def test_the_reference_names_every_command_and_option():
    def words(parser):
        for action in parser._actions:
            yield from (f"`{flag}`" for flag in action.option_strings if flag not in UNLISTED)
            if isinstance(action, argparse._SubParsersAction):
                for name, child in action.choices.items():
                    yield from (name, *words(child))

    pages = "".join((ROOT / "book" / f"{n}.md").read_text("utf-8") for n in ("commands", "formats"))
    assert not {word for word in words(build_parser()) if word not in pages}


def test_the_reference_holds_each_public_name_and_no_other():
    pages = "".join(path.read_text("utf-8") for path in (ROOT / "book" / "reference").glob("*.md"))
    documented = re.findall(r":: (solarlib[\w.]+)", pages)
    assert sorted(documented) == sorted(set(PUBLIC) - {"solarlib.__version__"})


@pytest.mark.parametrize("path", [path for path in PUBLIC if path.count(".") == 2])
def test_each_public_method_has_an_example(path):
    member = pkgutil.resolve_name(path)
    if callable(member):
        assert ">>>" in member.__doc__


def test_the_readmes_figures_are_the_benchmarks():
    readme, results = (
        [line.strip("| ").split(" | ") for line in path.read_text("utf-8").splitlines()]
        for path in (ROOT / "README.md", ROOT / "book" / "results" / "benchmarks.md")
    )
    graz = [row for row in results if row[0] == "Graz"]
    names = next(row for row in results if row[0] == "station")
    shown = ("method", "tracker yield", "ramp 99", "clipped", "least overlap", "yardsticks")
    assert len(graz) == 5
    assert all([row[names.index(name)] for name in shown] in readme for row in graz)


def test_the_ledger_covers_every_table_and_figure():
    entries = ledger.entries()
    assert ledger.uncovered(entries) == []
    without = entries[entries["paper"] != "Bashahu and Ntirandekura"]
    assert len(ledger.uncovered(without)) == 4


def test_the_ledger_holds_each_claim_once_at_graz_and_knows_it_elsewhere():
    claims = [*dakar.CLAIMS, *guiana.CLAIMS, *chetumal.CLAIMS, *bsrn_sites.CLAIMS]
    assert sorted(ledger.entries()["claim"]) == sorted({claim.title for claim in claims})
    at_stations = {claim.title for claim in claims if claim.measure and not claim.from_paper}
    assert set(ledger.elsewhere().index) == at_stations, "run 'make stations'"


def test_every_rule_that_judges_a_station_has_error_rates():
    rules = [claim for claim in ledger.claims().values() if claim.measure and not claim.from_paper]
    assert not [claim.title for claim in rules if error_rates.of(claim).empty]


def test_the_guide_lists_every_format():
    guide = (ROOT / "book" / "formats.md").read_text(encoding="utf-8")
    assert all(f"| {form.name}" in guide for form in FORMATS)


def test_the_bundled_measurements_are_compact():
    assert sum(path.stat().st_size for path in (ROOT / "data").glob("*.parquet")) < 6e6
