"""Figures that compare synthetic series with a measured one, which always comes first."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solarlib.arrays import Floats, divide
from solarlib.core.indices import clearness_index
from solarlib.core.record import Record, require_record
from solarlib.plots import style
from solarlib.validation.hours import autocorrelation
from solarlib.validation.pairing import Scored
from solarlib.validation.variability import QUANTIFIERS

LONGEST_LAG = 240  # minutes
BIN_WIDTH = 0.025  # of the clearness index

_TITLES = {
    "sdi": "SDI, std. dev. of changes",
    "mi": "MI, mean change",
    "st": "ST, unstable fraction",
    "icdf": "ICDF (W/m²)",
    "ssn": "SSN, sunshine changes",
    "fd": "FD, fractal dimension",
}


def _lines(series: Mapping[str, Any]) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Pair each series with its line style. The first series is black."""
    for number, (name, values) in enumerate(series.items()):
        colour = style.PALETTE[(number - 1) % len(style.PALETTE)] if number else style.INK
        dashes = style.DASHES[number % len(style.DASHES)]
        yield values, {"label": name, "color": colour, "ls": dashes}


def _draw_tail(axes: Axes, changes: Floats, line: dict[str, Any]) -> None:
    """Draw the percentage of ramps that exceed each size, down to 0.01 %."""
    probabilities = np.geomspace(1, 1e-4, 60)
    seen = probabilities[probabilities * len(changes) >= 1]
    if len(seen):
        axes.semilogy(np.quantile(changes, 1 - seen), 100 * seen, **line)
        style.log_axis(axes.yaxis)
    axes.set_ylabel("exceedance probability (%)")


@style.styled
def character(sides: Mapping[str, Scored]) -> Figure:
    """Plot the distributions of clearness index and ramps, the autocorrelation and clipping."""
    figure, (distribution, tail, memory, clipping) = style.panels(2, 2, 5.6)
    measured = next(iter(sides.values()))
    minutes = measured.record.sun.step / 60
    lags = np.unique(np.geomspace(1, max(LONGEST_LAG / minutes, 1), 12).round().astype(int))
    low, high = np.percentile(measured.ghi, [50, 99.9]).tolist()
    levels = np.linspace(low, high, 40)
    for side, line in _lines(sides):
        density, edges = np.histogram(side.clearness, np.linspace(0, 1.3, 53), density=True)
        distribution.stairs(density, edges, lw=1.5, **line)
        _draw_tail(tail, side.ramps, line)
        if len(side.ramps):
            memory.plot(lags * minutes, [autocorrelation(side.record, lag) for lag in lags], **line)
        above = np.array([side.above(level) for level in levels])
        clipping.plot(levels, 100 * divide(above, side.ghi.mean()), **line)
    distribution.set(xlabel="clearness index", ylabel="probability density")
    tail.set_xlabel(f"GHI ramp in {minutes:g} min (W/m²)")
    memory.set(xlabel="lag (min)", ylabel="autocorrelation of\nthe clearness index")
    clipping.set(xlabel="clipping level (W/m²)", ylabel="energy above the level (%)")
    return style.finish(figure, legend=distribution)


@style.styled
def beam(sides: Mapping[str, Scored]) -> Figure:
    """Plot the cumulative distribution of DNI, and the exceedance probability of its ramps."""
    figure, (distribution, tail) = style.panels(1, 2)
    shares = np.linspace(0, 1, 201)
    for side, line in _lines(sides):
        distribution.plot(np.quantile(side.dni, shares), 100 * shares, **line)
        _draw_tail(tail, side.dni_ramps, line)
    minutes = next(iter(sides.values())).record.sun.step / 60
    distribution.set(xlabel="DNI (W/m²)", ylabel="cumulative probability (%)")
    tail.set_xlabel(f"DNI ramp in {minutes:g} min (W/m²)")
    return style.finish(figure, legend=distribution)


@style.styled
def clearness_laws(records: Mapping[str, Record]) -> Figure:
    """Plot the distribution of the clearness index in several records.

    Parameters
    ----------
    records : mapping of str to Record
        The records, keyed by their labels. The first is shaded, as the reference. The distribution
        depends on the time step, so all should have the same step.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> made = solarlib.from_daily(miami, step="1h", seed=1)
    >>> clearness_laws({"typical year": miami, "generated": made}).axes[0].get_xlabel()
    'clearness index'
    """
    require_record(*records.values())
    figure, (axes,) = style.panels()
    samples = {name: clearness_index(record).dropna() for name, record in records.items()}
    top = max(1.0, *(sample.quantile(0.999) for sample in samples.values()))
    edges = np.arange(0, top + BIN_WIDTH, BIN_WIDTH)
    for number, (sample, line) in enumerate(_lines(samples)):
        density = np.histogram(sample, edges)[0] / max(len(sample), 1) / BIN_WIDTH
        if number == 0:
            axes.stairs(density, edges, fill=True, color=style.GREY, label=line["label"])
        else:
            axes.plot(edges[1:] - BIN_WIDTH / 2, density, **line)
    axes.set(xlabel="clearness index", ylabel="probability density", xlim=(0, top))
    return style.finish(figure, legend=axes)


@style.styled
def quantifier_laws(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Plot the cumulative distribution function of each daily quantifier."""
    figure, axes = style.panels(2, 3, 4.6, sharey=True)
    for panel, name in zip(axes, QUANTIFIERS, strict=True):
        for table, line in _lines(tables):
            panel.ecdf(table[name].dropna(), **line)
        panel.set_xlabel(_TITLES[name])
        panel.locator_params("x", nbins=4)
    return style.finish(figure, ylabel="cumulative fraction of days", legend=axes[0])


@style.styled
def clipping_losses(losses: pd.DataFrame) -> Figure:
    """Plot the inverter clipping loss against the DC/AC ratio for several series.

    A second panel shows each series' loss minus that of the first series.

    Parameters
    ----------
    losses : pandas.DataFrame
        The energy lost, indexed by the DC/AC ratio, with one column for each series. [%]

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> losses = pd.DataFrame({"measured": [0.5, 3.0], "hourly": [0.1, 1.9]}, index=[1.2, 1.4])
    >>> clipping_losses(losses).axes[1].lines[1].get_ydata().round(1).tolist()
    [-0.4, -1.1]
    """
    figure, (loss, error) = style.panels(1, 2, 3.3)
    for values, line in _lines(dict(losses.items())):
        loss.plot(values, **line)
        error.plot(values - losses.iloc[:, 0], **line)
    loss.set(title="Loss to clipping", xlabel="DC/AC ratio", ylabel="energy lost (%)")
    error.set(
        title=f"Difference from the {losses.columns[0]} loss",
        xlabel="DC/AC ratio",
        ylabel="percentage points",
    )
    return style.finish(figure, legend=loss)


@style.styled
def contest(table: pd.DataFrame) -> Figure:
    """Plot three scores of each generator, grouped by the input that it was given.

    A vertical line marks the perfect value of each score.

    Parameters
    ----------
    table : pandas.DataFrame
        The `scores` of the result of `validation.compare_generators`.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> methods = pd.MultiIndex.from_product([["hourly means"], ["interpolation", "downscaler"]])
    >>> scores = {"ksi": [0.04, 0.01], "ramp_ks": [0.36, 0.02], "clipped": [0.55, 0.99]}
    >>> len(contest(pd.DataFrame(scores, methods)).axes)
    3
    """
    scores = {
        "ksi": ("KSI of clearness index", 0),
        "ramp_ks": ("KS distance of ramps", 0),
        "clipped": ("clipped energy / measured", 1),
    }
    figure, axes = style.panels(1, 3, 1.2 + 0.24 * len(table), sharey=True)
    group, given = pd.factorize(table.index.get_level_values(0))
    rows = np.arange(len(table)) + 0.6 * group
    for panel, (name, (title, best)) in zip(axes, scores.items(), strict=True):
        for number, label in enumerate(given):
            own, colour = group == number, style.PALETTE[number]
            panel.hlines(rows[own], best, table[name][own], color=colour, lw=1)
            marker = "osD^"[number]
            panel.plot(
                table[name][own], rows[own], marker, color=colour, ms=5, label=f"given {label}"
            )
        panel.axvline(best, color=style.INK, lw=0.8)
        panel.set_xlabel(title)
    axes[0].set_yticks(rows, table.index.get_level_values(1))
    axes[0].invert_yaxis()
    return style.finish(figure, legend=axes[0])
