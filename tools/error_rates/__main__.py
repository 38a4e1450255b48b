"""Measure how often each rule gives the wrong answer, and store the rates in data/error_rates.

    python -m tools.error_rates [--trials N] [--workers N] [PACKAGE ...]

Each paper has a module here. Its `trials(days, holds, rng)` simulates a record of that many days,
on which the claims are true or their nearest rivals are, and yields each claim's finding. Its
`SCENARIOS` says in words what was simulated for each claim, and `SIZES` may list the lengths.
"""

import argparse
import importlib
import itertools
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from solarlib.files import write_text
from solarlib.papers.claims import NOT_CONFIRMED, REPLICATED
from solarlib.papers.survey import PACKAGES

FOLDER = Path(__file__).parents[2] / "data" / "error_rates"
SIZES, TRIALS = (90, 300, 1000), 20


def one_trial(case: tuple[str, int, bool, int]) -> list[tuple[str, int, bool, str]]:
    """The verdict on each claim in one simulation, which has a random stream of its own."""
    package, days, holds, number = case
    rng = np.random.default_rng([days, holds, number])
    findings = importlib.import_module(f"tools.error_rates.{package}").trials(days, holds, rng)
    return [(finding.claim.title, days, holds, finding.verdict) for finding in findings]


def error_rates(package: str, trials: int, workers: int) -> pd.DataFrame:
    """A row for each of a paper's rules and each length of record."""
    module = importlib.import_module(f"tools.error_rates.{package}")
    sizes = getattr(module, "SIZES", SIZES)
    cases = list(itertools.product([package], sizes, (True, False), range(trials)))
    with ProcessPoolExecutor(workers) as pool:
        running = tqdm(pool.map(one_trial, cases), package, len(cases), mininterval=5)
        found = pd.DataFrame(itertools.chain(*running), columns=["claim", "days", "true", "said"])
    rows = []
    for (claim, days), part in found.groupby(["claim", "days"], sort=False):
        if_true, if_false = part["said"][part["true"]], part["said"][~part["true"]]
        rows.append(
            {
                "claim": claim,
                "days": days,
                "trials": min(len(if_true), len(if_false)),
                "false_no": (if_true == NOT_CONFIRMED).mean(),
                "false_yes": (if_false == REPLICATED).mean(),
                "undecided_if_true": (~if_true.isin([REPLICATED, NOT_CONFIRMED])).mean(),
                "undecided_if_false": (~if_false.isin([REPLICATED, NOT_CONFIRMED])).mean(),
                "if_true": module.SCENARIOS[claim][0],
                "if_false": module.SCENARIOS[claim][1],
            }
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="*", default=PACKAGES)
    parser.add_argument("--trials", type=int, default=TRIALS)
    parser.add_argument("--workers", type=int, default=1)
    args = parser.parse_args()
    for name in args.packages:
        table = error_rates(name, args.trials, args.workers)
        text = table.to_csv(index=False, float_format="%.3f", lineterminator="\n")
        write_text(FOLDER / f"{name}.csv", text)
