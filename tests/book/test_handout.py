"""The students' folder, and its sources for nbgrader."""

import ast
import csv
import json
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from skies import ROOT

from solarlib import SolarlibError
from solarlib.book.chapters import ORDER, Chapter
from solarlib.book.handout import install_cell, repository, write_handout

ADDRESS = "https://git.example/class/solarlib"


def handout(factory, address=ADDRESS, **options):
    folder = factory.mktemp("handout")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOLARLIB_REPOSITORY", address)
        write_handout(folder, **options)
    return folder


@pytest.fixture(scope="module")
def students(tmp_path_factory):
    return handout(tmp_path_factory)


@pytest.fixture(scope="module")
def sources(tmp_path_factory, miami):
    return handout(tmp_path_factory, record=miami, nbgrader=True)


def cells_of(folder, name):
    (path,) = folder.glob(f"??_{name}.ipynb")
    return nbformat.read(path, 4).cells


def tagged(cells, tag):
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (f"git+{ADDRESS}/", ADDRESS),
        ("https://me:p@ss@git.example/class/solarlib?token=secret", ADDRESS),
        ("https://secret@git.example:8443/solarlib.git", "https://git.example:8443/solarlib.git"),
        ("git@git.example:class/solarlib", "ssh://git@git.example/class/solarlib"),
        ("ssh://me:secret@git.example/solarlib", "ssh://git.example/solarlib"),
    ],
)
def test_the_address_has_no_credentials(monkeypatch, given, expected):
    monkeypatch.setenv("SOLARLIB_REPOSITORY", given)
    assert repository() == expected


def test_a_name_that_is_not_an_address_is_refused(monkeypatch):
    monkeypatch.setenv("SOLARLIB_REPOSITORY", "solarlib")
    with pytest.raises(SolarlibError, match="must be an address"):
        repository()


@pytest.mark.parametrize(
    ("origin", "expected"),
    [
        ({"url": ADDRESS.replace("//", "//me:secret@"), "vcs_info": {"vcs": "git"}}, ADDRESS),
        ({"url": "file:///home/me/solarlib", "dir_info": {"editable": True}}, None),
        (None, None),
    ],
)
def test_the_address_comes_from_an_installation_from_git(monkeypatch, tmp_path, origin, expected):
    installed = tmp_path / "solarlib_compendium-1.0.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text("Name: solarlib-compendium\nVersion: 1.0\n")
    if origin:
        (installed / "direct_url.json").write_text(json.dumps(origin))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delenv("SOLARLIB_REPOSITORY", raising=False)
    assert repository() == expected


@pytest.fixture
def run_cell(tmp_path):
    """Run a cell in a Python that has no packages, and whose pip only records its arguments."""

    pip = "import sys; open('asked', 'w').write(sys.argv[-1]); print('no git', file=sys.stderr)"
    (tmp_path / "pip.py").write_text(f"{pip}; sys.exit(int(open('status').read()))")

    def run(cell, pip_status=0):
        (tmp_path / "status").write_text(str(pip_status))
        command = [sys.executable, "-S", "-E", "-c", cell.source]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_the_first_cell_installs_our_package_only_if_it_is_missing(run_cell, students, tmp_path):
    cell, asked = cells_of(students, "sun")[0], tmp_path / "asked"
    assert run_cell(cell).returncode == 0
    assert asked.read_text() == f"solarlib-compendium @ git+{ADDRESS}"
    assert "no git" in run_cell(cell, pip_status=1).stderr
    asked.unlink()
    (tmp_path / "solarlib" / "book").mkdir(parents=True)
    assert run_cell(cell).returncode == 0
    assert not asked.exists()


def test_without_an_address_the_first_cell_says_how_to_install(run_cell, tmp_path):
    assert "%pip install git+ADDRESS" in run_cell(install_cell(None)).stderr.splitlines()[-1]
    assert not (tmp_path / "asked").exists()


def test_every_link_leads_to_a_file_and_a_heading_in_the_folder(students):
    texts = {path.name: path.read_text("utf-8") for path in students.glob("*.md")}
    for path in students.glob("*.ipynb"):
        cells = nbformat.read(path, 4).cells
        texts[path.name] = "\n".join(c.source for c in cells if c.cell_type == "markdown")
    reached = set()
    for name, text in texts.items():
        for page, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
            headings = re.findall(r"(?m)^#+ (.*)", texts[page or name].lower())
            anchors = {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}
            assert anchor in {"", *anchors}, (name, page)
            reached.add(page)
    assert {"glossary.md", "bibliography.md", "01_sun.ipynb"} <= reached


def test_pages_are_linked_on_github_so_that_the_links_work_on_colab(tmp_path_factory):
    project = "https://github.com/class/solarlib"
    folder = handout(tmp_path_factory, f"{project}.git")
    text = "\n".join(cell.source for name in ORDER for cell in cells_of(folder, name))
    pages = set(re.findall(rf"\]\({project}/blob/HEAD/([^)#]*)", text))
    assert "book/glossary.md" in pages
    assert [page for page in pages if not (ROOT / page).is_file()] == []
    assert "](01_sun.ipynb" in text


@pytest.mark.parametrize("name", ORDER)
def test_a_students_notebook_has_no_solutions_and_no_checks_on_the_paper(students, name):
    stored, cells = Chapter(name).notebook().cells, cells_of(students, name)
    left_out = tagged(stored, "solution") + tagged(stored, "checks")
    assert [cell.id for cell in cells] == ["install", *(c.id for c in stored if c not in left_out)]


def test_a_teachers_own_glossary_is_not_overwritten(tmp_path):
    (tmp_path / "glossary.md").write_text("mine")
    with pytest.raises(SolarlibError, match="is there already"):
        write_handout(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("name", ORDER)
def test_each_exercise_has_a_marked_solution_and_points(sources, name):
    stored, cells = Chapter(name).notebook().cells, cells_of(sources, name)
    answers, checks = tagged(cells, "starter"), tagged(cells, "check")
    originals = (tagged(stored, tag) for tag in ("starter", "solution"))
    for answer, check, starter, solution in zip(answers, checks, *originals, strict=True):
        assert ast.dump(ast.parse(answer.source).body[-1]) == ast.dump(
            ast.parse(solution.source).body[-1]
        )
        released = re.sub(r"(?s)### BEGIN SOLUTION.*### END SOLUTION", "", answer.source)
        assert released.strip()
        assert starter.source.startswith(released.strip())
        assert answer.metadata.nbgrader.solution
        assert check.metadata.nbgrader.points > 0
        assert "grade_answer as check_answer" in check.source


@pytest.mark.nbgrader
def test_in_nbgrader_the_solutions_earn_full_marks_and_the_starters_none(sources, tmp_path):
    def nbgrader(*words):
        command = [sys.executable, "-m", "nbgrader", *words]
        env = os.environ | {"JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    # Each notebook takes seconds to run, so we set only the first.
    later = shutil.ignore_patterns(*(f"??_{name}.ipynb" for name in ORDER[1:]))
    shutil.copytree(sources, tmp_path / "source" / "solar", ignore=later)
    (tmp_path / "nbgrader_config.py").write_text("c.Execute.timeout = 300\n")
    nbgrader("generate_assignment", "solar")
    for student, origin in (("solved", "source"), ("untouched", "release")):
        shutil.copytree(tmp_path / origin / "solar", tmp_path / "submitted" / student / "solar")
    nbgrader("autograde", "solar")
    nbgrader("export")
    with (tmp_path / "grades.csv").open() as grades:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(grades)}
    exercises = len(tagged(Chapter("sun").notebook().cells, "check"))
    assert scores == {"solved": exercises, "untouched": 0}
