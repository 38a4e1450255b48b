"""Run the notebooks of every frozen release, from git history, on today's library.

python tools/run_released_notebooks.py [COMMIT ...]
"""

import subprocess
import sys
from pathlib import Path

import nbformat

from solarlib.book.chapters import execute

ROOT = Path(__file__).parents[1]


def git(*words: str) -> str:
    return subprocess.check_output(["git", *words], cwd=ROOT, encoding="utf-8")


if __name__ == "__main__":
    frozen = [path.stem.partition("_")[2] for path in ROOT.glob("tests/stored/interface_*.json")]
    failures = 0
    for commit in sys.argv[1:] or frozen:
        for path in git("ls-tree", "--name-only", commit, "notebooks/").split():
            if path.endswith(".ipynb"):
                try:
                    execute(nbformat.reads(git("show", f"{commit}:{path}"), 4), {})
                    print(f"{commit} {path}: runs", flush=True)
                except Exception as error:
                    failures += 1
                    print(f"{commit} {path}: FAILS\n{error}", flush=True)
    sys.exit(failures)
