"""The tables, figures and methods that only the first release's clustering chapter used."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from solarlib.arrays import Ints, Seed, whole_number
from solarlib.core.datasets import paper_table
from solarlib.errors import SolarlibError
from solarlib.models.dpgmm.clustering import Clustering
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.papers.bsrn_sites.runs import settings_table, under_each_setting
from solarlib.papers.bsrn_sites.tables import agreement, best_numbers
from solarlib.plots import style
from solarlib.plots.clusters import bin_correlations
from solarlib.stats.checks import as_points, check_floor
from solarlib.stats.consensus import by_size
from solarlib.stats.partitions import Candidates, random_state
from solarlib.stats.sky_types import SKY_TYPES


def sensitivity(reference: Clustering, sweeps: int, seed: Seed) -> pd.DataFrame:
    """The `settings_table` of fresh runs."""
    return settings_table(reference, under_each_setting(reference, sweeps, seed))


def table1(days: SkyDays, seed: Seed) -> pd.DataFrame:
    """`best_numbers` for these days."""
    return best_numbers(Candidates.of(days.histograms, seed=seed))


def largest_printed_gap() -> float:
    """The most that a rate in Table 3 differs between one and ten minutes."""
    rates = paper_table("frimane_table3").groupby(["site", "from_class", "to_class"])["rate"]
    return float((rates.max() - rates.min()).max())


def adjusted_rand(one: ArrayLike, other: ArrayLike) -> float:
    """The agreement of two partitions: 1 if they are the same, near 0 by chance."""
    from sklearn.metrics import adjusted_rand_score

    if np.ndim(one) != 1 or np.shape(one) != np.shape(other):
        raise SolarlibError("two partitions must be series of one length")
    return float(adjusted_rand_score(one, other))


def class_scores(
    points: ArrayLike, *, most: int = 8, linkage: str = "average", seed: Seed = None
) -> pd.DataFrame:
    """Both scores of each method under each distance, for 2 to `most` classes.

    Returns
    -------
    pandas.DataFrame
        Rows by `score`, `method` and `distance`; a column for each number of classes.
        `.idxmax(axis=1).unstack(sort=False)` is the paper's Table 1.
    """
    return Candidates.of(points, most=most, linkage=linkage, seed=seed).scores()


def variational(
    points: ArrayLike, *, floor: float = 0.0, most: int = 20, seed: Seed = None
) -> Ints:
    """scikit-learn's variational Dirichlet process mixture, cut off at `most` components.

    Its hyperparameters are fixed, with alpha = 1, and it finds one local optimum. `floor` enters
    the scatter as it does in `dpgmm.sample`.
    """
    from sklearn.mixture import BayesianGaussianMixture

    data, variance = as_points(points), check_floor(floor) ** 2
    model = BayesianGaussianMixture(
        n_components=min(whole_number(most, "most", 1), len(np.unique(data, axis=0))),
        weight_concentration_prior=1.0,
        covariance_prior=np.cov(data, rowvar=False) + variance * np.eye(data.shape[1]),
        reg_covar=variance,
        max_iter=1000,
        random_state=random_state(seed),
    )
    try:
        return by_size(model.fit_predict(data))
    except ValueError:
        raise SolarlibError("a component's covariance became singular; raise `floor`") from None


@style.styled
def type_portraits(runs: Sequence[Clustering]) -> Figure:
    """Each sky type's mean histogram at each step, over its correlations at the last."""
    present = sorted({sky for run in runs for sky in run.types})
    figure, axes = style.panels(2, len(present), 4.4, sharex=True, sharey="row")
    for top, bottom, sky in zip(axes, axes[len(present) :], present, strict=False):
        for run, colour, dashes in zip(runs, style.PALETTE, style.DASHES, strict=False):
            own = run.days.histograms[run.types == sky]
            mean, edges = own.sum(axis=0) / max(len(own), 1), np.linspace(0, 1, own.shape[1] + 1)
            top.stairs(mean, edges, color=colour, ls=dashes, lw=1.4, label=run.step)
        image = bin_correlations(bottom, own)
        top.set_title(SKY_TYPES[sky])
    axes[0].set(ylabel="share of the day", ylim=(0, None))
    axes[len(present)].set_ylabel("clearness index")
    figure.colorbar(image, ax=axes[len(present) :], label="correlation")
    return style.finish(figure, "clearness index", legend=axes[0])


@style.styled
def weights_and_agreement(fine: Clustering, coarse: Clustering) -> Figure:
    """The share of each sky type at two steps, and how many days keep their type."""
    figure, (weights, same) = style.panels(1, 2, 2.8, width_ratios=[1.8, 1], sharey=True)
    for shift, run in ((-0.2, fine), (0.2, coarse)):
        weights.bar(np.arange(4) + shift, 100 * run.weights, 0.4, label=run.step)
    weights.set_xticks(range(4), [name.replace(" ", "\n") for name in SKY_TYPES])
    weights.set_ylabel("share of days (%)")
    weights.legend()
    same.bar(
        ["same\ntype", "next\ntype", "further\noff"], 100 * agreement(fine, coarse), color="#777777"
    )
    return figure
