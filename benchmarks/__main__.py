"""Run the named benchmarks, or all of them, and rewrite their tables in the book and the README."""

import importlib
import platform
import re
import sys
from pathlib import Path

import pandas as pd

from benchmarks.measure import yardstick
from solarlib.book.markup import table_markdown
from solarlib.cores import cores
from solarlib.files import write_text

ROOT = Path(__file__).parents[1]
RESULTS, README = ROOT / "book" / "results" / "benchmarks.md", ROOT / "README.md"
START, END = "<!-- make bench -->\n\n", "\n<!-- end -->"
HEADLINE = {
    "tracker_yield": "error in a tracker's yield (%)",
    "ramp_99": "99th percentile ramp",
    "clipped": "energy in the peaks",
    "least_overlap": "least overlap of daily variability",
    "yardsticks": "time, relative to pvlib's solar position",
}
TITLES = {
    "accuracy": "Accuracy of downscaling from hourly means",
    "downscaler": "The downscaler",
    "dpgmm": "The Dirichlet process mixture",
    "parabola": "The normalised parabola",
    "laws": "Fitting distributions",
    "reading": "Reading",
    "command": "The command line",
    "chapters": "The chapters, at Graz",
}


def replace_section(name: str, text: str) -> None:
    """Replace one benchmark's table on the page of results, and keep the others."""
    stored = dict(re.findall(r"(?ms)^## (.*?)\n\n(.*?)\n?(?=^## |\Z)", RESULTS.read_text("utf-8")))
    stored[TITLES[name]] = text
    machine = (
        f"Last measured on {cores()} {platform.machine()} cores with Python "
        f"{platform.python_version()}, where a yardstick took {yardstick():.1f} s."
    )
    sections = [
        f"## {title}\n\n{stored[title].strip()}" for title in TITLES.values() if title in stored
    ]
    write_text(RESULTS, "\n\n".join([machine, *sections]) + "\n")


def replace_headline(accuracy: pd.DataFrame) -> None:
    """Replace the README's table with the scores at Graz."""
    headline = accuracy.loc["Graz", list(HEADLINE)].rename(columns=HEADLINE)
    before, _, rest = README.read_text("utf-8").partition(START)
    write_text(README, before + START + table_markdown(headline, 2) + rest[rest.index(END) :])


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(TITLES):
        sys.exit(f"there is no benchmark {unknown.pop()}; there are {', '.join(TITLES)}")
    for name in sys.argv[1:] or TITLES:
        table = pd.DataFrame(importlib.import_module(f"benchmarks.{name}").run())
        print(f"## {TITLES[name]}\n\n{table_markdown(table, 2)}", flush=True)
        replace_section(name, table_markdown(table, 2))
        if name == "accuracy":
            replace_headline(table)
