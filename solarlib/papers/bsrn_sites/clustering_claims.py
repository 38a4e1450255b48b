"""The paper's claims about its classes, from sections 1 to 4.

Most claims are judged on `Runs`: for each reading, the clusterings of one record at a fine and a
coarse time step. Each chain stands in for another seed, and the days are resampled with their
classes held fixed.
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
from solarlib.papers.claims import MISPRINT, Claim, Estimate, Readings, Rule, resampled_days
from solarlib.stats.histograms import BINS
from solarlib.stats.partitions import Candidates

Runs = Mapping[str, Sequence[Clustering]]

LEAST_DAYS = round(BINS / MAIN_SHARE)
"""With fewer days, a main class can have fewer days than bins, too few to estimate its covariance.

Section 5.2 of the paper also warns that a small sample can miss a class.
"""
RESAMPLES = 30
RESCORINGS = 10
PAPER_STEPS = ("1 min", "10 min")
OTHER_STEPS = "the paper uses 1-minute and 10-minute data, and other time steps do not test it"


def _need_days(count: int) -> None:
    if count < LEAST_DAYS:
        raise UnsuitableRecordError(
            f"{count} complete days are too few to count classes, which needs {LEAST_DAYS}"
        )


def _at_paper_steps(runs: Runs, needed: int) -> Runs:
    """The runs at 1 and 10 minutes. Each reading must have at least `needed` of the two."""
    kept = {name: [r for r in steps if r.step in PAPER_STEPS] for name, steps in runs.items()}
    if min(map(len, kept.values())) < needed:
        raise UnsuitableRecordError(OTHER_STEPS)
    return kept


def _with_convergence(detail: str, steps: Sequence[Clustering]) -> str:
    """The detail of a reading, plus the time steps at which its chains have not converged."""
    unconverged = " or ".join(run.step for run in steps if not run.posterior.converged)
    if not unconverged:
        return detail
    return f"{detail}; the chains have not converged at {unconverged}".removeprefix("; ")


def _range_of_best_numbers(candidates: Candidates, seed: Seed = None) -> Estimate:
    def best(days: Ints | None) -> Ints:
        return candidates.scores(days).round(9).fillna(-np.inf).idxmax(axis=1).to_numpy()

    _need_days(len(candidates))
    # A day drawn twice would be at zero distance from itself, which would raise the silhouette.
    samples = map(np.unique, resampled_days(len(candidates), RESCORINGS, seed))
    found, *again = side_by_side(best, [None, *samples])
    detail = f"the best numbers run from {found.min()} to {found.max()}"
    return Estimate(int(np.ptp(found)), np.ptp(again, axis=1), detail)


def _counted(
    statistic: Callable[[list[int]], int], needed: int, runs: Runs, seed: Seed = None
) -> Readings:
    """A statistic of the numbers of main classes, which needs `needed` time steps."""
    rng, readings = generator(seed), {}
    for name, steps in _at_paper_steps(runs, needed).items():
        _need_days(min(len(run.classes) for run in steps))
        replicates = []
        for chain in zip(*(run.classes_by_chain for run in steps), strict=True):
            counts = [
                [count_main(classes[days]) for days in resampled_days(len(classes), RESAMPLES, rng)]
                for classes in chain
            ]
            replicates += [statistic(list(at_steps)) for at_steps in zip(*counts, strict=True)]
        found = [count_main(run.classes) for run in steps]
        detail = " and ".join(
            f"{n} classes at {run.step}" for n, run in zip(found, steps, strict=True)
        )
        readings[name] = Estimate(statistic(found), replicates, _with_convergence(detail, steps))
    return readings


def _beyond_three_or_four(counts: list[int]) -> int:
    return max(0, 3 - min(counts), max(counts) - 4)


def _difference(counts: list[int]) -> int:
    return max(counts) - min(counts)


def _matched(statistic: Callable[[Match, Ints], float], runs: Runs, seed: Seed = None) -> Readings:
    """A statistic of the matched classes, with replicates over chains and resampled days."""
    rng, readings = generator(seed), {}
    for name, (fine, coarse) in _at_paper_steps(runs, 2).items():
        match = Match.of(fine, coarse)
        _need_days(len(match.fine))
        if match.size == 1:
            readings[name] = Estimate(np.nan, detail="there is only one class to compare")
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
    "The best number of classes varies from 2 to 5 with the method, the distance and the score",
    "the range of the 24 best numbers of classes",
    Rule(low=1),
    _range_of_best_numbers,
    digits=0,
)
DATA_ALONE = Claim(
    "Section 1.2, the classes come from the data alone",
    "Conclusions are inferred only from the data, free from parametric assumptions",
    untestable="in our version, the number of classes also depends on a minimum variance that we "
    "added, which is not a setting of the paper",
)
STATIONS = Claim(
    "Table 2 and Fig. 1, the four stations",
    "The paper lists the location and the years of each station",
    untestable="we do not have those records",
)
DIAGRAM = Claim(
    "Fig. 2, the method",
    "A diagram summarises the method",
    untestable="the diagram states no result",
)
THREE_OR_FOUR = Claim(
    "Figs. 3 and 4, a site has three or four classes",
    "Three sites have three classes and one has four. The paper expects more in variable climates",
    "the distance of the number of main classes from 3 or 4",
    Rule(0, 0),
    partial(_counted, _beyond_three_or_four, 1),
    digits=0,
    heading="Figs. 3 and 4, our question: do other sites have three or four classes?",
)
SAME_NUMBER = Claim(
    "Section 4.1, the number of classes does not depend on the step",
    "Each site has the same number of classes in 1-minute and in 10-minute data",
    "the difference between the two numbers of main classes",
    Rule(0, 0),
    partial(_counted, _difference, 2),
    digits=0,
    heading="Section 4.1, the number of classes is the same at 1 and 10 minutes",
)
# The paper only plots the weights, but they are the stationary distributions of Table 3's matrices.
# The limits here and for Table 3 are the paper's own largest differences, rounded up.
SIMILAR_WEIGHTS = Claim(
    "Fig. 5, the weights are similar at both steps",
    "The class weights are reasonably similar; those implied by Table 3 differ by up to 0.17",
    "the largest difference in a class's fraction of the days",
    Rule(high=0.17),
    partial(_matched, _largest_gap_in_weight),
    heading="Fig. 5, the class weights are similar at 1 and 10 minutes",
)
SAME_CLASS = Claim(
    "Figs. 6 and 7, most days keep their class at both steps",
    "From 62 to 84 % of the days get the same class at both time steps",
    "the fraction of days with the same class",
    Rule(low=0.62),
    partial(_matched, lambda match, days: match.agreement(days)[0]),
    heading="Figs. 6 and 7, most days get the same class at 1 and 10 minutes",
)
NEXT_CLASS = Claim(
    "Fig. 7, a day that changes class goes to the next one",
    "Fewer than 6 % of the days move to a class that is not adjacent",
    "the fraction of days that move beyond the class with the next mean clearness index",
    Rule(high=0.06),
    partial(_matched, lambda match, days: match.agreement(days)[2]),
    heading="Fig. 7, a day that changes class moves to an adjacent one",
)
CLOSE_RATES = Claim(
    "Table 3, the transition rates are close at both steps",
    "A site's two transition matrices are close; the printed rates differ by up to 0.08 on average",
    "the mean difference in transition rate among the classes found at both time steps",
    Rule(high=0.08),
    partial(_matched, _mean_gap_in_rate),
    heading="Table 3, the transition rates are close at 1 and 10 minutes",
)
# Sixteen rates, each rounded to two decimals, can be wrong by 0.08 in total.
RATES_AS_DEFINED = Claim(
    "Table 3, a rate is a count over the total number of transitions",
    "Section 4.2 divides each count by the total number of transitions, so a matrix sums to 1",
    "the largest sum of a printed matrix",
    Rule(0.92, 1.08),
    _largest_matrix_sum,
    from_paper=True,
    heading="Table 3, each rate is a count divided by the total number of transitions",
    fault=MISPRINT,
)
