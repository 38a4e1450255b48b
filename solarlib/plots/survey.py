"""A headline finding at every surveyed station."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solarlib.papers.survey import Headline
from solarlib.plots import style

MOST_NAMED = 16
"""Up to this many stations are shown by name, and a larger number against latitude."""
TITLE_LETTERS, LABEL_LETTERS = 96, 38


@style.styled
def across_stations(
    headline: Headline, rows: pd.DataFrame, here: Mapping[str, Any] | None = None
) -> Figure:
    """Draw each station's estimate and interval, the pooled estimate, and the paper's value.

    There is one panel for each of the headline's series. `here` holds one more station's values.
    """
    rows = headline.stations(rows)
    named = len(rows) <= MOST_NAMED
    rows = rows.sort_values("lat")
    position = np.arange(len(rows)) if named else rows["lat"].abs().to_numpy()
    count = len(headline.series)
    columns = 2 if count == 4 else min(count, 3)
    figure, panels = style.grid(count, columns, 2.5 if named else 2.1, sharex=True, sharey=True)
    for axes, (column, label) in zip(panels, headline.series.items(), strict=True):
        values = rows.reindex(columns=[column, f"{column}_low", f"{column}_high"]).astype(float)
        value, low, high = values.to_numpy().T
        axes.vlines(position, low, high, color=style.SKY, linewidth=0.9)
        axes.plot(position, value, "o", markersize=4 if named else 2.5, label="one station")
        _draw_lines(axes, headline, rows, column, (here or {}).get(column))
        axes.set_title(textwrap.fill(label, TITLE_LETTERS // columns))
        if named:
            places = rows.get("place", rows.index)
            axes.set_xticks(position, list(places), rotation=60, ha="right", rotation_mode="anchor")
    figure.supylabel(textwrap.fill(headline.axis, LABEL_LETTERS * -(-count // columns)))
    if not named:
        figure.supxlabel("latitude (degrees from the equator)")
    key = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(key.values(), key.keys(), loc="outside upper center", ncols=len(key))
    return figure


def _draw_lines(
    axes: Axes, headline: Headline, rows: pd.DataFrame, column: str, here: float | None
) -> None:
    if headline.reference is not None:
        axes.axhline(headline.reference, color=style.GREY, linewidth=1, zorder=0)
    pooled = headline.pooled(rows, column)
    axes.axhline(pooled.value, color=style.INK, linewidth=1.1, label="all stations")
    if np.isfinite(pooled.low):
        axes.axhspan(pooled.low, pooled.high, color=style.INK, alpha=0.13, linewidth=0)
    if column in headline.paper:
        axes.axhline(headline.paper[column], color=style.RED, linestyle="--", label="the paper")
    if here is not None and np.isfinite(here):
        axes.axhline(here, color=style.GREEN, linestyle="-.", label="this station")
