"""Programs and notebooks written against a released main keep working.

Each `interface_COMMIT.json` in `stored` lists a release's modules; its public names and those that
its chapters import or call, with their arguments; its flags; and its chapters' parameters.
"""

import argparse
import importlib
import inspect
import json
import pkgutil
import subprocess
import sys

import nbformat
import pytest
from skies import ROOT

from solarlib.book.chapters import Chapter, execute
from solarlib.cli import build_parser

STORED = ROOT / "tests" / "stored"


@pytest.fixture(params=sorted(STORED.glob("interface_*.json")), ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


def test_every_released_module_imports(released):
    assert all(importlib.import_module(name) for name in released["modules"])


def test_every_released_name_takes_its_released_arguments(released):
    for entry in released["names"]:
        path, called, arguments = entry.rstrip(")").partition("(")
        found = pkgutil.resolve_name(path)
        if called:
            positional, _, keywords = (
                p.replace(",", " ").split() for p in arguments.partition("*")
            )
            signature = inspect.signature(found)
            assert list(signature.parameters)[: len(positional)] == positional, entry
            signature.bind_partial(*positional, **dict.fromkeys(keywords))
            required = {
                name
                for name, now in signature.parameters.items()
                if now.default is now.empty
                and now.kind not in (now.VAR_KEYWORD, now.VAR_POSITIONAL)
            }
            assert required <= {*positional, *keywords}, entry


def test_a_released_module_is_an_attribute_after_a_bare_import():
    program = (
        "import solarlib; solarlib.record.Record, solarlib.io.writer, solarlib.stats.beta.Beta"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_every_released_flag_is_taken(released):
    for command, flags in released["flags"].items():
        parser = build_parser()
        for word in command.split()[1:]:
            choices = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
            parser = next(choices).choices[word]
        assert set(flags.split()) <= parser._option_string_actions.keys(), command


def test_every_released_parameter_is_taken(released):
    for chapter, names in released["parameters"].items():
        assert set(names.split()) <= Chapter(chapter).parameters.keys(), chapter


@pytest.mark.parametrize("path", sorted(STORED.glob("handout_*.ipynb")), ids=lambda path: path.stem)
def test_a_handed_out_chapter_runs(path):
    done = execute(nbformat.read(path, 4), {"resamples": 19})
    outputs = [output for cell in done.cells for output in cell.get("outputs", [])]
    shown = "\n".join(output.data["text/plain"] for output in outputs if "data" in output)
    assert "Station: graz" in shown
    assert "Verdict: recomputed from the paper's numbers" in shown
