"""Figures for the chapters on information criteria and hourly generators."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError
from solarlib.models import tag
from solarlib.plots import style
from solarlib.stats.beta import Distribution
from solarlib.stats.laws import IN_WORDS, Law
from solarlib.stats.samples import as_sample

Fits = Distribution | Iterable[Distribution] | Mapping[str, Distribution]

BINS = 30
# The fraction of a sample in each tail that a histogram leaves off its axis.
TAIL = 0.002
MAX_POINTS = 3000
# Labels with more characters than this are stacked, so that the legend fits the page.
LONG_LABEL = 20

# Each family has the same colour and line style in every figure.
LOOKS = {
    "gaussian": (style.INK, "--"),
    "logistic": (style.SKY, "-"),
    "extreme_value": (style.RED, "-."),
    "beta": (style.BLUE, "-"),
    "nakagami": (style.ORANGE, "--"),
    "weibull": (style.GREEN, "-."),
    "gamma": (style.PURPLE, (0, (5, 1))),
    "exponential": (style.INK, ":"),
    "rayleigh": (style.RED, (0, (3, 1, 1, 1, 1, 1))),
    "rice": (style.SKY, (0, (1, 1))),
    "inverse_gaussian": ("#777777", (0, (8, 3))),
    "lognormal": ("#777777", "-"),
}


def by_name(laws: Fits) -> dict[str, Distribution]:
    """Give each of one or more distributions a name for the legend."""
    if not isinstance(laws, Mapping):
        listed = list(laws) if isinstance(laws, Iterable) else [laws]
        laws = {law.name if isinstance(law, Law) else str(law): law for law in listed}
        if len(laws) < len(listed):  # two of one family are told apart by their parameters
            laws = {str(law): law for law in listed}
    if not all(isinstance(law, Distribution) for law in laws.values()):
        raise SolarlibError("give fitted distributions, from Beta.fit, BetaMixture.fit or fit_law")
    return dict(laws)


def _spare_looks() -> Iterator[tuple[str, str]]:
    return zip(cycle(style.PALETTE), cycle(style.DASHES))


def _line(name: str, otherwise: tuple[str, str]) -> dict[str, Any]:
    colour, dashes = LOOKS.get(name, otherwise)
    return {"label": IN_WORDS.get(name, name), "color": colour, "linestyle": dashes}


def _known(values: ArrayLike, name: str) -> Floats:
    sample = as_sample(values, f"the sample {name!r}")
    sample = sample[np.isfinite(sample)]
    if not sample.size or not np.ptp(sample):
        raise SolarlibError(f"the sample {name!r} needs two different values to be drawn")
    return sample


@style.styled
def misprint(hours: pd.DataFrame) -> Figure:
    """Plot the clearness index of average days against solar elevation, and both forms of eq. 8."""
    figure, (axes,) = style.panels()
    middling = hours[hours["daily"].between(0.45, 0.55)].dropna().iloc[:MAX_POINTS]
    elevation = np.degrees(np.arcsin(middling["height"]))
    axes.plot(elevation, middling["clearness"], ".", color=style.GREY, ms=3, label="measured hours")
    angles = np.linspace(5, 90, 100)
    k, cos_zenith = np.array(0.5), np.sin(np.radians(angles))
    restored, printed = (tag.hourly_mean(k, cos_zenith, as_printed=form) for form in (False, True))
    axes.plot(angles, restored, color=style.BLUE, label="their eq. 8 with the exponential")
    axes.plot(angles, printed, "--", color=style.RED, label="their eq. 8 as printed")
    axes.set(xlabel="solar elevation (degrees)", ylabel="hourly clearness index", ylim=(-0.3, 0.9))
    return style.finish(figure, legend=axes)


@style.styled
def fitted_laws(
    cases: Mapping[str, tuple[ArrayLike, Fits]], quantity: str, *, log: bool = False
) -> Figure:
    """Plot the histograms of one or more samples, with fitted densities drawn over them.

    Parameters
    ----------
    cases : dict of str to tuple
        For each panel, its title and a pair ``(values, laws)``. `laws` is a `Law`, a `Beta` or a
        `BetaMixture`, or a list or dict of them. Missing values are skipped, and the outer 0.2 %
        of the values in each tail lie off the axis.
    quantity : str
        The label of the x axis, with its unit.
    log : bool, default False
        If True, draw the density on a logarithmic scale, which shows the tails.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> from solarlib import stats
    >>> x = [0.1, 0.2, 0.2, 0.3, 0.5, 0.9]
    >>> fitted_laws({"six values": (x, [stats.fit_law("gamma", x)])}, "amplitude")
    <figure>
    """
    if not isinstance(cases, Mapping) or not cases:
        raise SolarlibError("give one case or more, as {title: (values, laws)}")
    figure, axes = style.panels(1, len(cases), sharey=True)
    legend: dict[str, Any] = {}
    bars = []
    spare_looks = defaultdict[str, tuple[str, str]](_spare_looks().__next__)
    for panel, (title, (values, laws)) in zip(axes, cases.items(), strict=True):
        sample = _known(values, title)
        edges = np.histogram_bin_edges(sample, BINS, tuple(np.quantile(sample, [TAIL, 1 - TAIL])))
        density = np.histogram(sample, edges)[0] / len(sample) / np.diff(edges)
        legend["sample"] = panel.stairs(density, edges, fill=True, color=style.GREY)
        bars += list(density[density > 0])
        x = np.linspace(edges[0], edges[-1], 200)
        for name, law in by_name(laws).items():
            (line,) = panel.plot(x, law.pdf(x), **_line(name, spare_looks[name]))
            legend[str(line.get_label())] = line
        panel.set_title(title)
    # The bars set the scale, because a density may tend to infinity or to zero.
    if log:
        axes[0].set(yscale="log", ylim=(min(bars) / 5, 2 * max(bars)))
        style.log_axis(axes[0].yaxis)
    else:
        axes[0].set_ylim(0, 1.2 * max(bars))
    axes[0].set_ylabel("probability density")
    figure.supxlabel(quantity)
    columns = 1 if max(map(len, legend)) > LONG_LABEL else 6
    figure.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=columns)
    return figure


@style.styled
def recovery(rates: pd.DataFrame) -> Figure:
    """Plot how often each criterion selects the true distribution, against the sample size."""
    names = {"bic": "BIC", "phi_beta": "Φβ", "aic": "AIC", "hannan_quinn": "Hannan–Quinn"}
    figure, axes = style.panels(1, rates["law"].nunique(), 2.9, sharey=True)
    for panel, (law, rows) in zip(axes, rates.groupby("law", sort=False), strict=True):
        for (key, name), dashes in zip(names.items(), style.DASHES, strict=False):
            part = rows[rows["criterion"] == key]
            panel.plot(part["size"], 100 * part["recovered"], dashes, label=name)
        panel.set(title=f"true: {IN_WORDS[law]}", xscale="log", ylim=(0, 103))
        style.log_axis(panel.xaxis)
    axes[0].set_ylabel("correct choices (%)")
    return style.finish(figure, "sample size N", legend=axes[0])


def density_and_cumulative(
    measured: ArrayLike, rivals: Mapping[str, ArrayLike], quantity: str
) -> Figure:
    """Plot the density and the cumulative distribution of measured and synthetic samples.

    The layout is that of Fig. 1 in [1]_.

    Parameters
    ----------
    measured : array_like
        The measured sample, which is drawn in grey. Missing values are skipped.
    rivals : dict of str to array_like
        The synthetic samples by name. Each may hold one run, or several runs as rows. A sample
        that is named after one of `stats.LAWS` is drawn in that distribution's colour.
    quantity : str
        The label of the x axis, with its unit.

    Returns
    -------
    matplotlib.figure.Figure

    References
    ----------
    .. [1] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> density_and_cumulative([0, 200, 500, 800], {"model": [100, 300, 400, 900]}, "GHI (W/m²)")
    <figure>
    """
    if not isinstance(rivals, Mapping):
        raise SolarlibError("give the synthetic samples by name, as {name: values}")
    samples = [_known(measured, "measured")]
    samples += [_known(np.ravel(values), name) for name, values in rivals.items()]
    edges = np.histogram_bin_edges(np.concatenate(samples), BINS)
    first, *others = (np.r_[0, np.histogram(x, edges)[0].cumsum()] / len(x) for x in samples)
    return distributions(edges, first, dict(zip(rivals, others, strict=True)), quantity)


@style.styled
def distributions(
    edges: Floats, measured: Floats, rivals: Mapping[str, Floats], quantity: str
) -> Figure:
    """Draw `density_and_cumulative` from cumulative probabilities at the bin `edges`."""
    figure, (left, right) = style.panels(1, 2)
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    left.stairs(np.diff(measured) / widths, edges, fill=True, color=style.GREY, label="measured")
    right.plot(edges, measured, color=style.GREY, lw=5)
    for (name, below), look in zip(rivals.items(), _spare_looks(), strict=False):
        left.plot(middles, np.diff(below) / widths, **_line(name, look))
        right.plot(edges, below, **_line(name, look))
    left.set_ylabel("probability density")
    right.set_ylabel("cumulative probability")
    return style.finish(figure, quantity, legend=left, columns=6)
