"""The package as a user installs it: from a wheel, far from the checkout."""

import os
import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from skies import ROOT, assert_same, sky

import solarlib
from solarlib import Site
from solarlib.book.chapters import ORDER, Chapter
from solarlib.papers import dakar
from solarlib.papers.claims import VERDICTS

NAME = "<img src=x onerror=alert(1)> $x$ {0} \"'\\"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    quiet = {"check": True, "capture_output": True}
    subprocess.run([sys.executable, "-m", "build", "-n", "-o", folder, ROOT], **quiet)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target"]
    subprocess.run([*pip, folder / "lib", *folder.glob("*.whl")], **quiet)

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(folder / "lib")}
        words = [sys.executable, *map(str, words)]
        return subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)

    assert str(folder) in run("-c", "import solarlib.files as f; print(f.bundled('data'))").stdout
    return run


def test_the_installed_command_reports_on_a_bundled_station(installed, tmp_path, page):
    done = installed(
        "-m", "solarlib", "run", "beta", "miami", "-p", "resamples", 19, "-o", tmp_path
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (0, "", 1), done.stderr
    expected = solarlib.MonthlyBeta.fit(solarlib.read("miami")).table()
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "beta_clearness.csv", index_col=0), expected
    )
    verdicts = pd.read_csv(tmp_path / "verdicts.csv")
    assert set(verdicts["claim"]) <= {claim.title for claim in dakar.CLAIMS}
    assert verdicts["verdict"].isin(VERDICTS).all()
    nbformat.validate(nbformat.read(tmp_path / "beta.ipynb", 4))
    assert "Station: graz" not in (tmp_path / "beta.ipynb").read_text("utf-8")

    page.goto((tmp_path / "beta.html").as_uri())
    text = page.inner_text("main")
    assert "partly modelled" in text
    assert not re.search(r"\$|\\frac|```|\]\(|:::", text)
    assert page.locator("h2").all_inner_texts()[:2] == ["The station and its data", "Summary"]
    assert not re.search("Exercise|Graz", text)
    assert page.evaluate("[...document.images].filter(i => i.naturalWidth > 500).length") >= 2


def test_the_installed_command_downscales_a_file(installed, tmp_path):
    hours, given, made = sky(days=3), tmp_path / "hours.csv", tmp_path / "minutes.csv"
    solarlib.write(hours, given)
    done = installed("-m", "solarlib", "downscale", given, "--seed", 1, "-o", made)
    assert done.returncode == 0, done.stderr
    assert solarlib.read(made).step == pd.Timedelta("1min")
    assert_same(solarlib.read(made).average("1h"), hours, atol=0.1)


def test_a_name_and_a_path_stay_text_in_the_whole_lesson(installed, tmp_path, page):
    path = tmp_path / "it's {a} $b.csv"
    solarlib.write(sky(Site(48, 16, 0, NAME), days=3), path)
    words = ("run", "sun", path, "--lesson", "-p", "checks", False, "-o", tmp_path / "{out}")
    assert installed("-m", "solarlib", *words).returncode == 0
    assert not (tmp_path / "{out}" / "verdicts.csv").exists()
    page.goto((tmp_path / "{out}" / "sun.html").as_uri())
    assert NAME in page.inner_text("main")
    assert NAME in page.title()
    assert "Exercises" in page.locator("h2").all_inner_texts()
    assert page.locator(".formula svg").count() >= 2


def test_a_students_folder_runs_and_holds_no_solution(installed, tmp_path):
    words = ("-m", "solarlib", "handout", "miami", "--seed", 7, "-o", tmp_path)
    assert installed(*words).returncode == 0
    notebooks = {path.name: nbformat.read(path, 4) for path in tmp_path.glob("*.ipynb")}
    for number, name in enumerate(ORDER, 1):
        ours, theirs = Chapter(name).notebook().cells, notebooks[f"{number:02}_{name}.ipynb"].cells
        for tag, kept in (("starter", True), ("solution", False), ("check", True)):
            tagged = {cell.source for cell in ours if tag in cell.metadata.get("tags", [])}
            assert {source in [cell.source for cell in theirs] for source in tagged} == {kept}
        assert not any(cell.get("outputs") for cell in theirs)

    # The years chapter also needs the packaged models to be in the wheel.
    done = installed(
        "-m", "papermill", "--cwd", tmp_path, tmp_path / "12_years.ipynb", tmp_path / "done.ipynb"
    )
    assert done.returncode == 0, done.stderr
    text = (tmp_path / "done.ipynb").read_text("utf-8")
    assert "Station: miami" in text
    assert "seed: int = 7" in text
    assert "Not answered yet." in text
    assert "Correct." not in text
    assert "is there already" in installed(*words).stderr


def test_too_little_data_is_one_line_and_writes_nothing(installed, tmp_path):
    solarlib.write(sky(days=3), tmp_path / "short.csv")
    done = installed(
        "-m", "solarlib", "run", "beta", tmp_path / "short.csv", "-o", tmp_path / "out"
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "too little data" in done.stderr
    assert not (tmp_path / "out").exists()


def test_plain_papermill_stops_at_a_misspelt_parameter(installed, tmp_path):
    notebook = ROOT / "notebooks" / "beta.ipynb"
    done = installed("-m", "papermill", notebook, tmp_path / "out.ipynb", "-p", "staton", "miami")
    assert done.returncode != 0
    assert "did you mean 'station'" in done.stderr
