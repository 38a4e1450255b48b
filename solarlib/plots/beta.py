"""Histograms in ten bins, with fitted distributions drawn over them."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError
from solarlib.models.monthly_beta import MonthlyBeta
from solarlib.plots import style
from solarlib.plots.laws import Fits, by_name
from solarlib.stats.beta import EDGES, MIDPOINTS, Beta, Distribution, frequencies

Laws = Mapping[str, Distribution]
Line = tuple[str, str]

X = np.linspace(0.004, 0.996, 249)
ONE_BETA, TWO_BETAS, DIFFUSE = (style.BLUE, "-"), (style.RED, "--"), (style.ORANGE, "-.")
LINES = (ONE_BETA, (style.GREEN, ":"), (style.PURPLE, "-."), (style.INK, "--"))
"""Line styles for any distributions. The mixture's and the diffuse index's are kept apart."""


@style.styled
def beta_fit(values: ArrayLike, laws: Fits | None = None, *, label: str = "value") -> Figure:
    """Plot the histogram of a sample in ten bins, with one or more fitted densities.

    Parameters
    ----------
    values : array_like
        Numbers from 0 to 1. None may be missing.
    laws : Beta, BetaMixture or Law, or a list or dict of them, optional
        The distributions to draw. The keys of a dict are used in the legend. By default, the plot
        shows the moment fit of Bashahu and Ntirandekura.
    label : str, default "value"
        The label of the x axis.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import numpy as np
    >>> from solarlib import stats
    >>> values = np.random.default_rng(0).beta(3, 2, 300)
    >>> beta_fit(values, {"true": stats.Beta(3, 2), "fitted": stats.Beta.fit(values)})
    <figure>
    """
    if laws is None:
        laws = {"moment fit": Beta.fit(values, method="binned")}
    figure, axes = style.panels()
    _draw(axes[0], frequencies(values), by_name(laws))
    axes[0].set_xticks(EDGES, [f"{edge:g}" for edge in EDGES])
    return _finish(figure, axes, label)


@style.styled
def monthly_fits(fit: MonthlyBeta, *, beyond: bool = False) -> Figure:
    """Plot each month's histogram and beta fit, as in Bashahu and Ntirandekura's Figs. 1 and 2.

    Parameters
    ----------
    fit : MonthlyBeta
        The result of `MonthlyBeta.fit`.
    beyond : bool, default False
        If True, draw the maximum-likelihood fits of one beta distribution and of a mixture of two,
        in place of the paper's moment fit.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> from solarlib import plots
    >>> spring = solarlib.read("miami").between("1990-03", "1990-05")
    >>> plots.beta_by_month(solarlib.MonthlyBeta.fit(spring))
    <figure>
    """
    if not isinstance(fit, MonthlyBeta):
        raise SolarlibError(f"`fit` must come from MonthlyBeta.fit, not be a {type(fit).__name__}")
    row_height = 1.35 if len(fit.months) > 4 else 2.2
    figure, axes = style.grid(len(fit.months), 4, row_height, sharex=True, sharey=True)
    single = DIFFUSE if fit.index == "diffuse_index" else ONE_BETA
    for panel, (number, month) in zip(axes, fit.months.items(), strict=True):
        laws: Laws = {"moment fit": month.moment_fit}
        if beyond:
            laws = {"one beta": month.likelihood_fit, "two betas": month.mixture}
        _draw(panel, month.shares, laws, [single, TWO_BETAS])
        panel.set_title(style.MONTHS[number])
    return _finish(figure, axes, f"hourly {fit.index.replace('_', ' ')}")


@style.styled
def dakar_curves(clearness: dict[int, Beta], diffuse: dict[int, Beta]) -> Figure:
    """Plot the fitted curves of the paper's Figs. 1 and 2, with a panel for each month."""
    figure, axes = style.grid(12, 4, 1.35, sharex=True, sharey=True)
    for panel, month in zip(axes, clearness, strict=True):
        laws = {
            "clearness index (their Fig. 1)": clearness[month],
            "diffuse index (their Fig. 2)": diffuse[month],
        }
        _draw(panel, None, laws, [ONE_BETA, DIFFUSE])
        panel.set_title(style.MONTHS[month])
    return _finish(figure, axes, "hourly index")


@style.styled
def rival_laws(cases: Mapping[str, tuple[Floats, Laws]]) -> Figure:
    """Plot a histogram of the hourly clearness index and its fits, in a panel for each case."""
    figure, axes = style.panels(1, len(cases), sharey=True)
    for panel, (title, (shares, laws)) in zip(axes, cases.items(), strict=True):
        _draw(panel, shares, laws)
        panel.set_title(title)
    return _finish(figure, axes, "hourly clearness index")


def _draw(axes: Axes, shares: Floats | None, laws: Laws, lines: Sequence[Line] = LINES) -> None:
    if shares is not None:
        axes.bar(MIDPOINTS, len(shares) * shares, 0.094, color=style.GREY, label="observed")
    for (name, law), (colour, dashes) in zip(laws.items(), itertools.cycle(lines)):
        axes.plot(X, law.pdf(X), dashes, color=colour, label=name)
    axes.set_xlim(0, 1)
    axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])


def _finish(figure: Figure, axes: list[Axes], quantity: str) -> Figure:
    # Every peak is shown in full. Only a density that is infinite at 0 or 1 runs off the panel.
    inside = (X > 0.02) & (X < 0.98)
    peaks = [np.asarray(line.get_ydata())[inside].max() for panel in axes for line in panel.lines]
    bars = [panel.containers[0].datavalues.max() for panel in axes if panel.containers]  # type: ignore[attr-defined]
    axes[0].set_ylim(0, 1.06 * max(peaks + bars))
    return style.finish(figure, quantity, "probability density", legend=axes[0])
