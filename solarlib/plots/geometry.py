"""A diagram of the angles that define the position of the sun."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle
from numpy.typing import ArrayLike

from solarlib.arrays import Floats
from solarlib.plots import style

LATITUDE, DECLINATION = 55.0, 23.44
"""In degrees. At a northern site in June, every angle is wide enough to label."""


@style.styled
def sun_angles() -> Figure:
    """Draw latitude, declination and zenith angle from the side, and the hour angle from above."""
    figure, (side, above) = style.panels(1, 2, height=3.7, width_ratios=[1.3, 1])
    _from_the_side(side)
    _from_above(above)
    return figure


def _from_the_side(axes: Axes) -> None:
    _earth(axes, "From the side, at noon in June", towards_sun=DECLINATION, right=2.45)
    centre, site = np.zeros(2), _towards(LATITUDE)
    _line(axes, (-1, 0), (1.3, 0), "equator")
    _line(axes, (0, -1.1), (0, 1.25), "north", side="center")
    _line(axes, centre, 1.85 * site, "zenith")
    _line(axes, site - 0.45 * _towards(LATITUDE + 90), site + 0.45 * _towards(LATITUDE + 90), "")
    _ray(axes, centre, DECLINATION, 2.05, "to the sun")
    _ray(axes, site, DECLINATION, 1.15, "to the sun")
    _angle(axes, centre, 0, LATITUDE, 0.33, "φ", style.BLUE, at=40)
    _angle(axes, centre, 0, DECLINATION, 0.7, "δ", style.RED)
    _angle(axes, site, DECLINATION, LATITUDE, 0.5, "θ", style.GREEN)
    _angle(axes, site, LATITUDE - 90, DECLINATION, 0.3, "h", style.PURPLE)
    axes.plot(*site, "o", color=style.INK)


def _from_above(axes: Axes) -> None:
    _earth(axes, "From above, at 15:00 in March", towards_sun=0, right=1.6)
    radius = np.cos(np.radians(LATITUDE))
    centre, site = np.zeros(2), radius * _towards(45)
    axes.add_patch(Circle((0, 0), radius, fill=False, color=style.INK, lw=0.6, ls=":"))
    _line(axes, centre, 1.2 * _towards(45), "the site's\nmeridian")
    _ray(axes, centre, 0, 1.5, "")
    axes.text(1.08, -0.08, "to the\nsun", va="top", fontsize=9)
    _angle(axes, centre, 0, 45, 0.28, "ω", style.INK)
    axes.plot(*site, "o", color=style.INK)
    turning = {"arrowstyle": "->", "connectionstyle": "arc3,rad=0.2", "color": style.INK}
    axes.annotate("", tuple(1.13 * _towards(135)), tuple(1.13 * _towards(90)), arrowprops=turning)
    axes.text(-0.55, 1.22, "15° an hour", ha="center", fontsize=9)


def _towards(degrees: ArrayLike) -> Floats:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _earth(axes: Axes, title: str, towards_sun: float, right: float) -> None:
    """Draw the Earth as a disc that is light on the side of the sun and grey on the other."""
    for facing, colour in ((towards_sun, "#FFF6DC"), (towards_sun + 180, "#D9DDE3")):
        axes.fill(*_towards(facing + np.linspace(-90, 90, 61)), color=colour, lw=0)
    axes.add_patch(Circle((0, 0), 1, fill=False, color=style.INK, lw=0.8))
    axes.set(title=title, aspect="equal", xlim=(-1.15, right), ylim=(-1.15, 1.7))
    axes.set_axis_off()


def _line(axes: Axes, start: ArrayLike, end: ArrayLike, name: str, side: str = "left") -> None:
    x, y = np.column_stack([start, end])
    axes.plot(x, y, color=style.INK, lw=0.8)
    axes.text(x[1], y[1], f" {name} ", fontsize=9, ha=side, va="bottom")


def _ray(axes: Axes, start: Floats, direction: float, length: float, name: str) -> None:
    x, y = start + length * _towards(direction)
    arrow = {"arrowstyle": "-|>", "color": style.ORANGE, "lw": 1.6, "shrinkA": 0}
    axes.annotate("", (x, y), tuple(start), arrowprops=arrow)
    axes.text(x, y, name, fontsize=9, va="center")


def _angle(
    axes: Axes,
    corner: Floats,
    first: float,
    last: float,
    radius: float,
    symbol: str,
    colour: str,
    at: float | None = None,
) -> None:
    """Draw an arc between two directions, with its symbol midway or in the direction `at`."""
    size = 2 * radius
    axes.add_patch(Arc(tuple(corner), size, size, theta1=first, theta2=last, color=colour, lw=1.8))
    x, y = corner + (radius + 0.13) * _towards((first + last) / 2 if at is None else at)
    axes.text(x, y, symbol, color=colour, fontsize=12, ha="center", va="center", style="italic")
