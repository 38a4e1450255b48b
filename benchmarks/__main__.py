"""Run the benchmarks: all of them, which rewrites the book's figures, or those named."""

import importlib
import platform
import sys
from pathlib import Path

import pandas as pd

from benchmarks.measure import yardstick
from solarlib.book.markup import table_markdown
from solarlib.cores import cores
from solarlib.files import write_text

ROOT = Path(__file__).parents[1]
START, END = "<!-- make bench -->\n\n", "\n<!-- end -->"
HEADLINE = {
    "tracker_yield": "error in a tracker's yield (%)",
    "ramp_99": "99th percentile ramp",
    "clipped": "energy in the peaks",
    "least_overlap": "least overlap of daily variability",
    "yardsticks": "time, over pvlib's solar position",
}
TITLES = {
    "accuracy": "Minutes from hourly means",
    "downscaler": "The downscaler",
    "dpgmm": "The Dirichlet process mixture",
    "parabola": "The normalised parabola",
    "laws": "The table of laws",
    "reading": "Reading",
    "command": "The command line",
    "chapters": "The chapters, at Graz",
}

if unknown := set(sys.argv[1:]) - set(TITLES):
    sys.exit(f"there is no benchmark {unknown.pop()}; there are {', '.join(TITLES)}")
parts = [
    f"Measured on {cores()} {platform.machine()} cores with Python {platform.python_version()}, "
    f"where a yardstick took {yardstick():.1f} s.\n"
]
print(parts[0])
tables = {}
for name in sys.argv[1:] or TITLES:
    table = tables[name] = pd.DataFrame(importlib.import_module(f"benchmarks.{name}").run())
    parts.append(f"## {TITLES[name]}\n\n{table_markdown(table, 2)}")
    print(parts[-1], flush=True)
if not sys.argv[1:]:
    write_text(ROOT / "book" / "results" / "benchmarks.md", "\n".join(parts))
    headline = tables["accuracy"].loc["Graz", list(HEADLINE)].rename(columns=HEADLINE)
    before, _, rest = (ROOT / "README.md").read_text("utf-8").partition(START)
    write_text(
        ROOT / "README.md", before + START + table_markdown(headline, 2) + rest[rest.index(END) :]
    )
