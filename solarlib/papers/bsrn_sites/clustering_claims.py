"""What the paper says of its classes: sections 1 to 4.

Most claims take `Runs`: for each reading, the clusterings of one record at a fine and a coarse
step. Each chain stands for another seed, and the days are resampled with their classes held.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from solarlib.arrays import Ints, Seed, generator
from solarlib.core.datasets import paper_table
from solarlib.cores import side_by_side
from solarlib.errors import UnsuitableRecordError
from solarlib.models.dpgmm.clustering import MAIN_SHARE, Clustering, count_main
from solarlib.papers.bsrn_sites.matching import Match
from solarlib.papers.bsrn_sites.runs import Settings
from solarlib.papers.claims import Claim, Estimate, Readings, Rule, resampled_days
from solarlib.stats.histograms import BINS
from solarlib.stats.partitions import Candidates

Runs = Mapping[str, Sequence[Clustering]]

LEAST_DAYS = round(BINS / MAIN_SHARE)
"""With fewer, the smallest main class has fewer days than bins, and cannot show its covariance.

Section 5.2 itself warns that a small sample can miss a class.
"""
RESAMPLES = 30
RESCORINGS = 10


def _need_days(count: int) -> None:
    if count < LEAST_DAYS:
        raise UnsuitableRecordError(
            f"{count} complete days are too few to count classes on; it takes {LEAST_DAYS}"
        )


def _with_convergence(detail: str, steps: Sequence[Clustering]) -> str:
    """The detail of a reading, and the steps at which its chains have not converged."""
    unconverged = " or ".join(run.step for run in steps if not run.posterior.converged)
    if not unconverged:
        return detail
    return f"{detail}, chains not converged at {unconverged}".removeprefix(", ")


def _range_of_best_numbers(candidates: Candidates, seed: Seed = None) -> Estimate:
    def best(days: Ints | None) -> Ints:
        return candidates.scores(days).round(9).fillna(-np.inf).idxmax(axis=1).to_numpy()

    _need_days(len(candidates))
    # A day drawn twice would lie at no distance from itself, and flatter the silhouette.
    samples = map(np.unique, resampled_days(len(candidates), RESCORINGS, seed))
    found, *again = side_by_side(best, [None, *samples])
    detail = f"from {found.min()} to {found.max()} classes"
    return Estimate(int(np.ptp(found)), np.ptp(again, axis=1), detail)


def _counted(statistic: Callable[[list[int]], int], runs: Runs, seed: Seed = None) -> Readings:
    """A statistic of the numbers of main classes at the steps."""
    rng, readings = generator(seed), {}
    for name, steps in runs.items():
        _need_days(min(len(run.classes) for run in steps))
        replicates = []
        for chain in zip(*(run.classes_by_chain for run in steps), strict=True):
            counts = [
                [count_main(classes[days]) for days in resampled_days(len(classes), RESAMPLES, rng)]
                for classes in chain
            ]
            replicates += [statistic(list(at_steps)) for at_steps in zip(*counts, strict=True)]
        found = [count_main(run.classes) for run in steps]
        detail = " and ".join(f"{n} at {run.step}" for n, run in zip(found, steps, strict=True))
        readings[name] = Estimate(statistic(found), replicates, _with_convergence(detail, steps))
    return readings


def _beyond_three_or_four(counts: list[int]) -> int:
    return max(0, 3 - min(counts), max(counts) - 4)


def _difference(counts: list[int]) -> int:
    return max(counts) - min(counts)


def _gap_between_settings(settings: Settings, seed: Seed = None) -> Estimate:
    def gap(counts: Ints) -> int:
        # Only what both chains of a setting show counts, so that no chain's luck tells against it.
        return max(0, counts.min(axis=1).max() - counts.max(axis=1).min())

    classes = np.array([[run.classes for run in runs] for runs in settings.values()])
    _need_days(classes.shape[2])
    found = np.apply_along_axis(count_main, 2, classes)
    replicates = [
        gap(np.apply_along_axis(count_main, 2, classes[:, :, days]))
        for days in resampled_days(classes.shape[2], RESAMPLES, seed)
    ]
    detail = f"from {found.min()} to {found.max()} classes, by short chains not shown to converge"
    return Estimate(gap(found), replicates, detail)


def _matched(statistic: Callable[[Match, Ints], float], runs: Runs, seed: Seed = None) -> Readings:
    """A statistic of the matched classes. A replicate is a chain's, plus a resample's deviation."""
    rng, readings = generator(seed), {}
    for name, (fine, coarse) in runs.items():
        match = Match.of(fine, coarse)
        _need_days(len(match.fine))
        if match.size == 1:
            readings[name] = Estimate(np.nan, detail="one class, so nothing to compare")
            continue
        every = np.arange(len(match.fine))
        chains = range(min(len(run.classes_by_chain) for run in (fine, coarse)))
        by_chain = [statistic(Match.of(fine, coarse, chain), every) for chain in chains]
        resampled = [statistic(match, days) for days in resampled_days(len(every), RESAMPLES, rng)]
        replicates = np.add.outer(by_chain, np.array(resampled) - np.median(resampled))
        detail = _with_convergence("", (fine, coarse))
        readings[name] = Estimate(statistic(match, every), replicates.clip(0, 1), detail)
    return readings


def _largest_gap_in_weight(match: Match, days: Ints) -> float:
    return float(np.ptp(match.weights(days), axis=0).max())


def _mean_gap_in_rate(match: Match, days: Ints) -> float:
    gaps = np.ptp(match.transitions(days), axis=0)
    both = np.flatnonzero(~np.isnan(gaps[:, 0]))
    return float(gaps[np.ix_(both, both)].mean()) if len(both) else np.nan


def _largest_matrix_sum(table: pd.DataFrame | None = None) -> Estimate:
    rates = paper_table("frimane_table3") if table is None else table
    sums = rates.groupby(["site", "step_minutes"])["rate"].sum()
    rows = rates.groupby(["site", "step_minutes", "from_class"])["rate"].sum()
    return Estimate(sums.max(), detail=f"each row sums to {rows.min():.2f} to {rows.max():.2f}")


METHODS_DISAGREE = Claim(
    "Table 1, parametric methods disagree on the number of classes",
    "the best number varies with the method, the distance and the score: from 2 to 5",
    "the largest of the 24 best numbers less the smallest",
    Rule(low=1),
    _range_of_best_numbers,
    digits=0,
)
# The floor is ours, but the model cannot be run without one, so it is among the assumptions.
DATA_ALONE = Claim(
    "Section 1.2, the classes come from the data alone",
    "conclusions are inferred only from the data, free from parametric assumptions",
    "the change in the number of main classes over the bins and the floor",
    Rule(0, 0),
    _gap_between_settings,
    digits=0,
)
STATIONS = Claim(
    "Table 2 and Fig. 1, the four stations",
    "their places and years",
    untestable="their records are not bundled; one longitude is misprinted",
)
DIAGRAM = Claim(
    "Fig. 2, the method", "a diagram", untestable="it is described here in words and formulas"
)
THREE_OR_FOUR = Claim(
    "Figs. 3 and 4, a site has three or four classes",
    "3, 3, 3 and 4 classes at four sites, at both steps",
    "how far the number of main classes lies from 3 or 4",
    Rule(0, 0),
    partial(_counted, _beyond_three_or_four),
    digits=0,
)
SAME_NUMBER = Claim(
    "Section 4.1, the number of classes does not depend on the step",
    "a site has the same number of classes at 1 and 10 minutes",
    "the difference in the number of main classes",
    Rule(0, 0),
    partial(_counted, _difference),
    digits=0,
)
# The weights are only drawn, but follow from Table 3 as the stationary laws of its matrices. The
# limits here and for Table 3 are those of the paper's least steady site, rounded up.
SIMILAR_WEIGHTS = Claim(
    "Fig. 5, the weights are similar at both steps",
    "a reasonable similarity; those that Table 3 implies differ by up to 0.17",
    "the largest difference in a class's share of the days",
    Rule(high=0.17),
    partial(_matched, _largest_gap_in_weight),
)
SAME_CLASS = Claim(
    "Figs. 6 and 7, most days keep their class at both steps",
    "from 62 to 84 % of the days are classified the same",
    "the share of days in the same class",
    Rule(low=0.62),
    partial(_matched, lambda match, days: match.agreement(days)[0]),
)
NEXT_CLASS = Claim(
    "Fig. 7, a day that changes class goes to the next one",
    "under 6 % of the days go to a class that is not adjacent",
    "the share of days further off than the next class in brightness",
    Rule(high=0.06),
    partial(_matched, lambda match, days: match.agreement(days)[2]),
)
CLOSE_RATES = Claim(
    "Table 3, the transition rates are close at both steps",
    "a site's two matrices are close; their rates differ by up to 0.08 on average",
    "the mean difference in rate among the classes found at both steps",
    Rule(high=0.08),
    partial(_matched, _mean_gap_in_rate),
)
# Sixteen rates, each rounded to two decimals, can be out by 0.08 in all.
RATES_AS_DEFINED = Claim(
    "Table 3, a rate is a count over the total number of transitions",
    "section 4.2 defines it so, which makes each matrix sum to 1",
    "the largest sum of a printed matrix",
    Rule(0.92, 1.08),
    _largest_matrix_sum,
    from_paper=True,
)
