"""The ledger's grid, with a row for each claim and a column for each station."""

import textwrap
from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from solarlib.plots import style

ROW_INCHES, MARGIN_INCHES = 0.165, 1.9
LABEL_LETTERS, FONT_SIZE = 74, 7.5
Marks = Mapping[str, tuple[str, str]]


@style.styled
def verdict_map(verdicts: pd.DataFrame, from_paper: pd.Series, marks: Marks) -> Figure:
    """A coloured cell for each verdict, and one bar for a claim that needs no station.

    `verdicts` has a row for each (paper, claim) and a column for each station, `from_paper` is
    True in the rows that rest on the paper's own numbers, and `marks` gives each verdict's colour
    and sign.
    """
    papers = verdicts.groupby(level=0, sort=False)
    rows, columns = len(verdicts) + len(papers), verdicts.shape[1]
    figure, (axes,) = style.panels(height=MARGIN_INCHES + ROW_INCHES * rows)
    labels: list[str] = []
    headings = []
    for paper, claims in papers:
        headings.append(len(labels))
        labels.append(str(paper))
        for key, found in claims.iterrows():
            if from_paper[key]:
                _cell(axes, 0, len(labels), columns, *marks[found.iloc[0]])
            else:
                for column, verdict in enumerate(found):
                    if verdict in marks:
                        _cell(axes, column, len(labels), 1, *marks[verdict])
            labels.append(textwrap.shorten(key[1], LABEL_LETTERS, placeholder="…"))
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set_yticks(range(rows), labels, fontsize=FONT_SIZE)
    for row in headings:
        axes.get_yticklabels()[row].set_fontweight("bold")
    stations = [name.replace("_", " ").title() for name in verdicts.columns]
    axes.set_xticks(range(columns), stations, rotation=90, fontsize=FONT_SIZE + 1)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
    key = [Patch(color=colour, label=f"{sign} {name}") for name, (colour, sign) in marks.items()]
    figure.legend(handles=key, loc="outside upper center", ncols=3, fontsize=FONT_SIZE + 1)
    return figure


def _cell(axes: Axes, column: int, row: int, width: int, colour: str, sign: str) -> None:
    corner = (column - 0.5, row - 0.5)
    axes.add_patch(Rectangle(corner, width, 1, facecolor=colour, edgecolor="white"))
    middle = column + (width - 1) / 2
    axes.text(middle, row, sign, ha="center", va="center_baseline", size=FONT_SIZE, color="black")
