"""Synthetic series against a measured one. The first of each mapping is the measured."""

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
BIN_WIDTH = 0.025  # of clearness

_TITLES = {
    "sdi": "SDI, spread of changes",
    "mi": "MI, mean change",
    "st": "ST, unstable share",
    "icdf": "ICDF (W/m²)",
    "ssn": "SSN, sun on or off",
    "fd": "FD, fractal dimension",
}


def _lines(series: Mapping[str, Any]) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Each series with the style of its line; the first is black."""
    for number, (name, values) in enumerate(series.items()):
        colour = style.PALETTE[(number - 1) % len(style.PALETTE)] if number else style.INK
        dashes = style.DASHES[number % len(style.DASHES)]
        yield values, {"label": name, "color": colour, "ls": dashes}


def _draw_tail(axes: Axes, changes: Floats, line: dict[str, Any]) -> None:
    """The percentage of changes that exceed each size, down to one in ten thousand."""
    chances = np.geomspace(1, 1e-4, 60)
    seen = chances[chances * len(changes) >= 1]
    if len(seen):
        axes.semilogy(np.quantile(changes, 1 - seen), 100 * seen, **line)
        style.log_axis(axes.yaxis)
    axes.set_ylabel("changes that are larger (%)")


@style.styled
def character(sides: Mapping[str, Scored]) -> Figure:
    """The law of clearness, the tail of the ramps, the autocorrelation and the clipping curve."""
    figure, (law, tail, memory, clipping) = style.panels(2, 2, 5.6)
    measured = next(iter(sides.values()))
    minutes = measured.record.sun.step / 60
    lags = np.unique(np.geomspace(1, max(LONGEST_LAG / minutes, 1), 12).round().astype(int))
    low, high = np.percentile(measured.ghi, [50, 99.9]).tolist()
    levels = np.linspace(low, high, 40)
    for side, line in _lines(sides):
        density, edges = np.histogram(side.clearness, np.linspace(0, 1.3, 53), density=True)
        law.stairs(density, edges, lw=1.5, **line)
        _draw_tail(tail, side.ramps, line)
        if len(side.ramps):
            memory.plot(lags * minutes, [autocorrelation(side.record, lag) for lag in lags], **line)
        above = np.array([side.above(level) for level in levels])
        clipping.plot(levels, 100 * divide(above, side.ghi.mean()), **line)
    law.set(xlabel="clearness index", ylabel="density")
    tail.set_xlabel(f"change in {minutes:g} min (W/m²)")
    memory.set(xlabel="lag (min)", ylabel="autocorrelation of clearness")
    clipping.set(xlabel="clipping level (W/m²)", ylabel="energy above it (%)")
    style.legend_above(figure, law)
    return figure


@style.styled
def beam(sides: Mapping[str, Scored]) -> Figure:
    """The distribution function of DNI, and the tail of its ramps."""
    figure, (law, tail) = style.panels(1, 2)
    shares = np.linspace(0, 1, 201)
    for side, line in _lines(sides):
        law.plot(np.quantile(side.dni, shares), 100 * shares, **line)
        _draw_tail(tail, side.dni_ramps, line)
    minutes = next(iter(sides.values())).record.sun.step / 60
    law.set(xlabel="DNI (W/m²)", ylabel="time below (%)")
    tail.set_xlabel(f"change of DNI in {minutes:g} min (W/m²)")
    style.legend_above(figure, law)
    return figure


@style.styled
def clearness_laws(records: Mapping[str, Record]) -> Figure:
    """The distribution of each record's clearness index, with the first shaded as the measured.

    Parameters
    ----------
    records
        By the name that labels them. The distribution depends on the step, so give them one.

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
    style.legend_above(figure, axes)
    return figure


@style.styled
def quantifier_laws(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """The distribution function of each daily quantifier."""
    figure, axes = style.panels(2, 3, 4.6, sharey=True)
    for panel, name in zip(axes, QUANTIFIERS, strict=True):
        for table, line in _lines(tables):
            panel.ecdf(table[name].dropna(), **line)
        panel.set_xlabel(_TITLES[name])
        panel.locator_params("x", nbins=4)
    figure.supylabel("share of days below")
    style.legend_above(figure, axes[0])
    return figure


@style.styled
def clipping_losses(losses: pd.DataFrame) -> Figure:
    """The clipping loss against the DC/AC ratio, and each series' difference from the first.

    Parameters
    ----------
    losses
        Percentages of energy, indexed by the DC/AC ratio, with a column for each series.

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
    loss.set(title="Loss to clipping", xlabel="DC/AC ratio", ylabel="% of the energy")
    error.set(
        title=f"Difference from the {losses.columns[0]} loss",
        xlabel="DC/AC ratio",
        ylabel="% of the energy",
    )
    style.legend_above(figure, loss)
    return figure


@style.styled
def contest(table: pd.DataFrame) -> Figure:
    """Three scores of each generator, grouped by what it was given. A line marks a perfect score.

    Parameters
    ----------
    table
        The `scores` from `validation.compare_generators`.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> entrants = pd.MultiIndex.from_product([["hourly means"], ["interpolation", "downscaler"]])
    >>> scores = {"ksi": [0.04, 0.01], "ramp_ks": [0.36, 0.02], "clipped": [0.55, 0.99]}
    >>> len(contest(pd.DataFrame(scores, entrants)).axes)
    3
    """
    scores = {
        "ksi": ("KSI of clearness", 0),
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
    style.legend_above(figure, axes[0])
    return figure
