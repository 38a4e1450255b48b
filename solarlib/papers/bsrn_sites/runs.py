"""The extra runs of the sampler that the checks need, for other readings and other settings."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from solarlib.arrays import Seed, generators
from solarlib.cores import side_by_side
from solarlib.models.dpgmm.clustering import Clustering, count_main
from solarlib.papers.bsrn_sites.tables import agreement
from solarlib.stats.histograms import BINS, number_of_bins
from solarlib.stats.sky_types import COUNTING_FLOOR, FLOOR

STARTS = ("random", "one")  # as in Algorithm 1, and as in the authors' R package
OTHER_BINS = (7, 20)
FLOORS = (0.01, FLOOR, 0.02, COUNTING_FLOOR, 0.05, 0.1)

Options = Mapping[str, Any]
"""Arguments of `Clustering.of`."""
Settings = Mapping[str, Sequence[Clustering]]
"""For each changed setting, one chain from each of `STARTS`."""


def under_each_reading(
    runs: Sequence[Clustering], sweeps: int, seed: Seed
) -> dict[str, list[Clustering]]:
    """The default runs of a record at its time steps, and three chains for each other reading.

    Section 4.2 says that the number of bins changes with the time step, but gives no numbers. The
    paper has no variance floor, and our sampler needs one, so no verdict should rest on its value.
    """
    by_rule: list[Options] = []
    wider: list[Options] = []
    for days in (run.days for run in runs):
        bins = number_of_bins(days.clearness, days.record.sun.day)
        by_rule.append({"record": days.record, "bins": bins, "sweeps": sweeps})
        # With the larger floor a sweep is faster, but a small class takes longer to appear.
        wider.append({"record": days.record, "floor": COUNTING_FLOOR, "sweeps": 2 * sweeps})
    plans = {"bins chosen for each step": by_rule, f"a floor of {COUNTING_FLOOR}": wider}
    return {f"{BINS} bins": list(runs)} | _run_all(plans, seed, chains=3)


def under_each_setting(reference: Clustering, sweeps: int, seed: Seed) -> Settings:
    """Runs of the reference's record, with one setting changed at a time."""
    changes = [("bins", bins) for bins in OTHER_BINS] + [("floor", floor) for floor in FLOORS]
    plans: dict[str, list[Options]] = {
        f"{name} = {value}": [{name: value, "start": start} for start in STARTS]
        for name, value in changes
    }
    return _run_all(plans, seed, record=reference.days.record, sweeps=sweeps, chains=1)


def _run_all(
    plans: Mapping[str, Sequence[Options]], seed: Seed, **common: Any
) -> dict[str, list[Clustering]]:
    """Run one clustering for each set of options, in parallel."""

    def run(options: Options, stream: np.random.Generator) -> Clustering:
        return Clustering.of(**options, **common, seed=stream)

    every = [options for plan in plans.values() for options in plan]
    finished = iter(side_by_side(run, every, generators(seed, len(every))))
    return {name: [next(finished) for _ in plan] for name, plan in plans.items()}


def settings_table(reference: Clustering, settings: Settings) -> pd.DataFrame:
    """For each run: mean components, main classes, and the fraction of days of unchanged type."""
    rows = []
    for setting, runs in settings.items():
        for start, run in zip(STARTS, runs, strict=True):
            components = run.posterior.traces["components"][:, run.posterior.burn :].mean()
            same = agreement(reference, run)["same"]
            rows.append((setting, start, components, count_main(run.classes), same))
    return pd.DataFrame(rows, columns=["setting", "start", "components", "classes", "same_type"])
