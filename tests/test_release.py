"""What a release must state about itself, and the files that the last one stored."""

import ast
import json
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from skies import ROOT

import solarlib

STORED = ROOT / "tests" / "stored"


def numbers(version):
    return tuple(map(int, version.split(".")))


def normalised(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


@pytest.mark.parametrize("path", sorted(STORED.glob("interface_*.json")), ids=lambda p: p.stem)
def test_the_version_is_above_every_frozen_release(path):
    # The first release's file does not record its version, which was 0.1.0.
    released = json.loads(path.read_text()).get("version", "0.1.0")
    assert numbers(solarlib.__version__) > numbers(released)


def test_the_citation_names_this_version():
    assert f"\nversion: {solarlib.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {*map(normalised, project["dependencies"]), "distributed"}  # the extra `cluster`
    imported = set()
    for path in (ROOT / "solarlib").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {item.name.partition(".")[0] for item in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    outside = imported - sys.stdlib_module_names - {"solarlib"}
    assert {"pandas", "nbformat"} <= outside
    assert not {name for name in outside if not declared & {*map(normalised, providers[name])}}


@pytest.mark.parametrize("ending", [".csv", ".parquet"])
def test_a_record_of_a434ce1_opens_with_its_optional_fields(ending, miami):
    record = solarlib.read(STORED / f"record_a434ce1{ending}")
    assert record.provenance.utc_offset == -5
    assert record.provenance.epw_header[-1] == "DATA PERIODS,1,1,Data,Monday,1/1,12/31"
    assert record.data.shape == (48, 11)
    assert record.ghi.tolist() == miami.ghi[record.index].tolist()
