"""The style of the book's figures. It leaves matplotlib's global settings as it found them."""

import calendar
import functools
import io
import threading
from collections.abc import Callable
from typing import Any, ParamSpec

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# Okabe and Ito's colours, which stay distinct under the common forms of colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, INK, GREY = "#CC79A7", "#56B4E9", "#222222", "#BDBDBD"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, "#777777")
DASHES = ("-", "--", "-.", ":") * 2
SUNLIGHT = mpl.colormaps["inferno"].with_extremes(bad="#DDE3EA")
IRRADIANCE = "GHI (W/m²)"
MONTHS = list(calendar.month_abbr)
WIDTH, DPI = 7.6, 150

SETTINGS: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "figure.constrained_layout.use": True,
    "figure.dpi": DPI,
    "figure.facecolor": "white",
    "figure.figsize": (WIDTH, 3.0),
    "figure.labelsize": 10,
    "font.size": 10,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.6,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    # A dollar sign in a station's name must not start a formula.
    "text.parse_math": False,
}

P = ParamSpec("P")

# `rc_context` saves and restores global settings. If two threads overlapped, the second would save
# our style and restore it for good, so they take turns.
_DRAWING = threading.RLock()


class _ShownFigure(Figure):
    """A figure that Jupyter can display, although it is not registered with pyplot."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return png(self), {"width": round(100 * WIDTH)}

    def __repr__(self) -> str:
        return "<figure>"


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Decorate a function so that it draws its figure in the book's style."""

    @functools.wraps(draw)
    def in_style(*args: P.args, **kwargs: P.kwargs) -> Figure:
        with _DRAWING, mpl.rc_context(SETTINGS):
            return draw(*args, **kwargs)

    return in_style


def panels(
    rows: int = 1, columns: int = 1, height: float = 3.2, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """Make a figure as wide as the page, and list its axes row by row."""
    figure = _ShownFigure(figsize=(WIDTH, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def grid(count: int, columns: int, row_height: float, **shared: Any) -> tuple[Figure, list[Axes]]:
    """Make a figure with `count` panels, in rows of `columns`."""
    columns = min(columns, count)
    rows = -(-count // columns)
    figure, axes = panels(rows, columns, 0.9 + row_height * rows, **shared)
    for at, spare in enumerate(axes[count:], count):
        spare.remove()
        axes[at - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def legend_above(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """Put one legend above the whole figure, with the labels in `axes`."""
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def finish(
    figure: Figure,
    xlabel: str | None = None,
    ylabel: str | None = None,
    *,
    legend: Axes | None = None,
    columns: int = 4,
) -> Figure:
    """Label the axes that all panels share, add the legend of one panel, and return the figure."""
    if xlabel is not None:
        figure.supxlabel(xlabel)
    if ylabel is not None:
        figure.supylabel(ylabel)
    if legend is not None:
        legend_above(figure, legend, columns)
    return figure


def date_axis(axes: Axes) -> None:
    """Use short date labels on the x axis."""
    locator = AutoDateLocator(maxticks=13)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))


def log_axis(axis: mpl.axis.Axis) -> None:
    """Label a logarithmic axis with ordinary numbers instead of powers of ten."""
    axis.set_major_formatter(lambda value, _: f"{value:g}")
    axis.set_minor_formatter("")


def png(figure: Figure) -> bytes:
    """Render a figure as a PNG image."""
    picture = io.BytesIO()
    with _DRAWING, mpl.rc_context(SETTINGS):
        figure.savefig(picture, format="png", dpi=DPI, metadata={"Software": None})
    return picture.getvalue()
