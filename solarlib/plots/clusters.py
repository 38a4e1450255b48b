"""Figures of the clustering of days."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from solarlib.arrays import Floats, divide
from solarlib.errors import SolarlibError
from solarlib.models.dpgmm.clustering import MAIN_SHARE, Clustering
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.old_paths import moved_from
from solarlib.papers.bsrn_sites.matching import Match
from solarlib.plots import style
from solarlib.stats.dpgmm import Posterior
from solarlib.stats.sky_types import SKY_TYPES

TYPE_COLOURS = ("#F0E442", style.ORANGE, "#5B8DB8", "#2B3A55")
"""From light to dark, like the skies, so that they can be told apart without colour."""


@style.styled
def histograms(days: SkyDays) -> Figure:
    """Draw each day's histogram as a column, from the cloudiest day to the clearest."""
    shares = days.histograms
    figure, (axes,) = style.panels(height=2.8)
    order = (shares @ np.arange(shares.shape[1])).argsort()
    image = axes.imshow(
        shares[order].T, origin="lower", aspect="auto", interpolation="nearest", cmap="Blues",
        extent=(0, len(shares), 0, 1), vmax=0.6,
    )  # fmt: skip
    axes.set(xlabel="days, from the cloudiest to the clearest", ylabel="clearness index")
    figure.colorbar(image, label="fraction of the day", extend="max")
    return figure


@style.styled
def posterior(found: Clustering | Posterior) -> Figure:
    """Draw the trace of the number of components in each chain, and the co-clustering matrix.

    Parameters
    ----------
    found : Clustering or solarlib.stats.Posterior
        The result of `solarlib.cluster_days` or `solarlib.stats.sample_dpgmm`.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> from solarlib import plots, stats
    >>> plots.dpgmm_posterior(stats.sample_dpgmm([0.2, 0.3, 0.7, 0.8], floor=0.02, seed=1))
    <figure>
    """
    drawn, points = (
        (found.posterior, "days") if isinstance(found, Clustering) else (found, "points")
    )
    if not isinstance(drawn, Posterior):
        raise SolarlibError("give the result of stats.sample_dpgmm or of solarlib.cluster_days")
    figure, (trace, matrix) = style.panels(1, 2, 3.3, width_ratios=[1.2, 1])
    chains = drawn.traces["components"]
    # Each trace is shifted up slightly, so that the last does not hide the others.
    for chain, lift in zip(chains, np.arange(len(chains)) / len(chains) / 2, strict=True):
        trace.plot(chain + lift, lw=0.6)
    trace.axvspan(0, drawn.burn, color=style.GREY, alpha=0.25, lw=0)
    trace.set(xlabel="sweep (burn-in shaded)", ylabel="components in each chain", ylim=(0, None))
    trace.yaxis.set_major_locator(MaxNLocator(integer=True))
    together = drawn.coclustering()
    order = hierarchy.leaves_list(
        hierarchy.linkage(squareform(1 - together, checks=False), "average")
    )
    image = matrix.imshow(together[np.ix_(order, order)], cmap="Blues", vmin=0, vmax=1)
    matrix.set(xlabel=f"{points}, sorted by similarity", xticks=[], yticks=[])
    figure.colorbar(image, label="probability of the same component", shrink=0.85)
    return figure


def _mean_histogram(axes: Axes, histograms: Floats, colour: str) -> None:
    bins = histograms.shape[1]
    middles, mean, spread = (np.arange(bins) + 0.5) / bins, histograms.mean(0), histograms.std(0)
    axes.bar(middles, mean, 0.9 / bins, yerr=spread, color=colour, error_kw={"lw": 0.6})


def bin_correlations(axes: Axes, histograms: Floats) -> AxesImage:
    """Draw the correlations between the bins. A constant bin is left blank."""
    covariance = np.cov(histograms, rowvar=False) if len(histograms) > 2 else np.zeros((2, 2))
    scale = np.sqrt(np.diag(covariance))
    return axes.imshow(
        divide(covariance, np.outer(scale, scale)), origin="lower", extent=(0, 1, 0, 1),
        cmap="RdBu_r", vmin=-1, vmax=1, aspect="auto",
    )  # fmt: skip


@style.styled
def class_portraits(*runs: Clustering) -> Figure:
    """Draw each main class's mean histogram and standard deviations, as in Figs. 3 and 4 of [1]_.

    A main class holds at least 5 % of the days. The classes are ordered from the clearest to the
    cloudiest, and coloured by sky type. The last row shows the correlations between the bins for
    the classes just above it.

    Parameters
    ----------
    *runs : Clustering
        Results of `solarlib.cluster_days`, such as one record at two time steps. Each gets a row.

    Returns
    -------
    matplotlib.figure.Figure

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> from solarlib import plots
    >>> summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
    >>> plots.sky_classes(solarlib.cluster_days(summer, sweeps=100, seed=1))
    <figure>
    """
    if not runs or not all(isinstance(run, Clustering) for run in runs):
        raise SolarlibError("give one or more results of solarlib.cluster_days")
    tables = [run.table for run in runs]
    tables = [t[t["share"] >= min(MAIN_SHARE, t["share"].max())] for t in tables]
    columns = max(map(len, tables))
    figure, axes = style.panels(len(runs) + 1, columns, 2.4 + 1.4 * len(runs), sharey="row")
    *rows, last_row = np.reshape(np.array(axes), (-1, columns))
    for row, run, table in zip(rows, runs, tables, strict=True):
        table = table.sort_values("mean_clearness", ascending=False)
        members = [run.days.histograms[run.classes == k] for k in table.index]
        for panel, own, sky in zip(row, members, table["sky_type"], strict=False):
            _mean_histogram(panel, own, TYPE_COLOURS[SKY_TYPES.index(sky)])
            panel.set_title(f"{len(own)} days", fontsize=9)
        row[0].set(ylabel=f"fraction of the day\nat {run.step}", ylim=(0, None))
    images = [bin_correlations(panel, own) for panel, own in zip(last_row, members, strict=False)]
    for panel in axes:
        panel.set_xlim(0, 1)
        panel.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        panel.set_visible(panel.has_data())
    last_row[0].set_ylabel("clearness index")
    figure.colorbar(images[0], ax=list(last_row), label="correlation")
    figure.supxlabel("clearness index")
    _type_legend(figure)
    return figure


def _type_legend(figure: Figure) -> None:
    patches = [Patch(color=c, label=name) for c, name in zip(TYPE_COLOURS, SKY_TYPES, strict=True)]
    figure.legend(handles=patches, loc="outside upper center", ncols=4)


@style.styled
def sequences(runs: Sequence[Clustering]) -> Figure:
    """Draw each day's sky type at each time step, as in the paper's Fig. 6."""
    figure, (axes,) = style.panels(height=1.2 + 0.5 * len(runs))
    for row, run in enumerate(runs):
        every = np.ma.masked_less(run.days.on_calendar(run.types.to_numpy()), 0)
        dates = run.days.record.sun.dates.to_numpy()
        edges = np.r_[dates, dates[-1] + np.timedelta64(1, "D")]
        colours = ListedColormap(TYPE_COLOURS)
        axes.pcolormesh(edges, [row - 0.45, row + 0.45], every[None], cmap=colours, vmin=0, vmax=3)
    axes.set_yticks(range(len(runs)), [run.step for run in runs])
    style.date_axis(axes)
    _type_legend(figure)
    return figure


@style.styled
def matched_classes(fine: Clustering, coarse: Clustering) -> Figure:
    """Draw the paper's Figs. 5 and 7: the matched classes' weights, and the days' agreement."""
    match = Match.of(fine, coarse)
    figure, (weights, same) = style.panels(1, 2, 2.8, width_ratios=[1.8, 1], sharey=True)
    numbers = np.arange(1, match.size + 1)
    bars = zip((fine, coarse), match.weights(), (-0.2, 0.2), (style.INK, style.SKY), strict=True)
    for run, shares, shift, colour in bars:
        weights.bar(numbers + shift, 100 * shares, 0.4, color=colour, label=run.step)
    weights.set(xticks=numbers, xlabel="matched class", ylabel="days (%)")
    weights.legend()
    outcomes = ["same\nclass", "adjacent\nclass", "other\nclass"]
    same.bar(outcomes, 100 * match.agreement(), color=style.GREY)
    return figure


__getattr__ = moved_from(__name__)
