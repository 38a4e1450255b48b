"""The further runs of the sampler that the claims need: other readings, and other settings."""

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
    """The default runs of a record at its steps, and three chains for each other fair reading.

    Section 4.2 says that the number of bins changes with the step, and gives none. The paper has
    no floor, but cannot be run without one, so no verdict should rest on our choice of it.
    """
    by_rule: list[Options] = []
    wider: list[Options] = []
    for days in (run.days for run in runs):
        bins = number_of_bins(days.clearness, days.record.sun.day)
        by_rule.append({"record": days.record, "bins": bins, "sweeps": sweeps})
        # Under the wider floor a sweep is cheaper, and a small class takes longer to be found.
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
    """A clustering in the place of each set of options. All run side by side."""

    def run(options: Options, stream: np.random.Generator) -> Clustering:
        return Clustering.of(**options, **common, seed=stream)

    every = [options for plan in plans.values() for options in plan]
    finished = iter(side_by_side(run, every, generators(seed, len(every))))
    return {name: [next(finished) for _ in plan] for name, plan in plans.items()}


def settings_table(reference: Clustering, settings: Settings) -> pd.DataFrame:
    """Each run's mean components, its main classes, and the share of days that keep their type."""
    rows = []
    for setting, runs in settings.items():
        for start, run in zip(STARTS, runs, strict=True):
            components = run.posterior.traces["components"][:, run.posterior.burn :].mean()
            same = agreement(reference, run)["same"]
            rows.append((setting, start, components, count_main(run.classes), same))
    return pd.DataFrame(rows, columns=["setting", "start", "components", "classes", "same_type"])


def sensitivity(reference: Clustering, sweeps: int, seed: Seed) -> pd.DataFrame:
    """The `settings_table` of fresh runs."""
    return settings_table(reference, under_each_setting(reference, sweeps, seed))
