"""Figures of a record: its daily pattern, its faults and its clock."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, divide
from solarlib.core.record import Record, require_record
from solarlib.core.sun import DAY, HOUR, SECONDS_PER_DEGREE
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.plots import style
from solarlib.quality import TESTS, QualityReport
from solarlib.quality.clock import ClockCheck
from solarlib.quality.shadows import LOWEST, SkyMap

FINEST_ROW = 300
"""The shortest row of a heat map, in seconds. Shorter rows would be thinner than a pixel."""


def _by_day_and_time(record: Record, values: Floats) -> Floats:
    """Average values on a grid of mean solar time (rows) and day (columns)."""
    sun = record.sun
    rows, days = int(DAY // max(sun.step, FINEST_ROW)), len(sun.dates)
    time_of_day = (sun.middle + SECONDS_PER_DEGREE * sun.longitude) % DAY
    cell = (time_of_day * rows // DAY).astype(int) * days + sun.day
    known = ~np.isnan(values)
    total = np.bincount(cell[known], values[known], rows * days)
    return divide(total, np.bincount(cell[known], minlength=rows * days)).reshape(rows, days)


def _show_days(axes: Axes, record: Record, picture: Floats) -> AxesImage:
    first = float(date2num(record.sun.dates[0]))
    extent = (first, first + len(record.sun.dates), 0, 24)
    image = axes.imshow(picture, origin="lower", aspect="auto", extent=extent, interpolation="none")
    axes.set(ylabel="mean solar time (h)", yticks=range(0, 25, 6))
    style.date_axis(axes)
    return image


@style.styled
def day_by_time(
    record: Record,
    values: ArrayLike | None = None,
    label: str | None = None,
    top: float | None = None,
) -> Figure:
    """Draw a heat map with the date on the x axis and the time of day on the y axis.

    Missing values are pale grey. Data finer than five minutes are averaged to that step.

    Parameters
    ----------
    record : Record
        It supplies the site and the times.
    values : array-like, optional
        One number for each interval of the record. By default, its GHI in W/m2.
    label : str, optional
        The label of the colour bar. By default, the name of `values`.
    top : float, optional
        The upper end of the colour scale, which starts at 0. By default, the 99.9th percentile of
        the positive values.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> day_by_time(miami, solarlib.clearness_index(miami), top=1)
    <figure>
    """
    require_record(record)
    if values is None:
        values, label = record.ghi, label or style.IRRADIANCE
    numbers = np.asarray(values, float)
    if numbers.shape != (len(record),):
        raise SolarlibError(
            f"`values` must have one number for each of the record's {len(record):,} intervals, "
            f"not {numbers.size:,}"
        )
    if top is None:
        positive = numbers[numbers > 0]
        top = float(np.quantile(positive, 0.999)) if len(positive) else 1.0
    figure, (axes,) = style.panels()
    image = _show_days(axes, record, _by_day_and_time(record, numbers))
    image.set(cmap=style.SUNLIGHT, clim=(0, top))
    name = str(getattr(values, "name", None) or "").replace("_", " ")
    figure.colorbar(image, label=label or name, pad=0.015)
    return figure


@style.styled
def flag_map(report: QualityReport) -> Figure:
    """Draw which GHI values failed each quality test, by date and time of day.

    Each test has its own colour, and missing values are black.

    Parameters
    ----------
    report : QualityReport
        The result of `solarlib.check_quality`.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> from solarlib import plots
    >>> plots.quality_map(solarlib.check_quality(solarlib.read("miami")))
    <figure>
    """
    record, flags = report.record, report.flags["ghi"]
    layers = {
        "passed, night": ("#D9DDE3", np.ones(len(record))),
        "passed, day": ("white", record.sun.sunlit),
    }
    for test, colour in zip(TESTS, style.PALETTE, strict=True):
        if test in flags and flags[test].any():
            layers[test.replace("_", " ")] = (colour, flags[test].to_numpy(float))
    missing = np.isnan(_by_day_and_time(record, record.values()))
    picture = np.zeros(missing.shape)
    for number, (_, where) in enumerate(layers.values()):
        picture[_by_day_and_time(record, where) > 0] = number
    picture[missing] = len(layers)
    colours = {kind: colour for kind, (colour, _) in layers.items()} | {"missing": "black"}

    figure, (axes,) = style.panels(height=3.4)
    image = _show_days(axes, record, picture)
    image.set(cmap=ListedColormap(list(colours.values())), clim=(-0.5, len(colours) - 0.5))
    keys = [Patch(fc=colour, ec="#888888", label=kind) for kind, colour in colours.items()]
    figure.legend(handles=keys, loc="outside upper center", ncols=5)
    return figure


@style.styled
def sky_map(sky: SkyMap) -> Figure:
    """Draw the 90th percentile of the clearness index by solar position, and outline shadows.

    Parameters
    ----------
    sky : SkyMap
        The result of `solarlib.map_sky`.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    UnsuitableRecordError
        If the map is empty, because the record was too short or too coarse.

    Examples
    --------
    >>> import solarlib
    >>> sky_map(solarlib.map_sky(solarlib.read("condat").between("2020-05", "2020-06")))
    <figure>
    """
    bright = sky.brightest
    seen = bright.dropna(how="all").dropna(how="all", axis=1)
    if seen.empty:
        raise UnsuitableRecordError(
            "the map is empty; it needs some weeks of data at a step of ten minutes or less"
        )
    figure, (axes,) = style.panels(height=3.5)
    azimuth, elevation = bright.columns, bright.index
    image = axes.pcolormesh(azimuth, elevation, bright, cmap=style.SUNLIGHT, clim=(0, 1))
    for name, patches, colour, dashes in (
        ("fixed shadow", sky.shadow, style.SKY, "-"),
        ("low obstacle", sky.horizon, style.SKY, "--"),
    ):
        if patches.any():
            axes.contour(azimuth, elevation, patches > 0, [0.2], colors=colour, linestyles=dashes)
            axes.plot([], [], dashes, color=colour, label=name)
    label = f"{LOWEST:.0f}°, the lower limit for fixed shadows"
    axes.axhline(LOWEST, color=style.INK, linewidth=0.8, linestyle=":", label=label)
    axes.set(xlabel="solar azimuth (degrees; 90 is east)", ylabel="solar elevation (degrees)")
    axes.set(xlim=(seen.columns.min() - 5, seen.columns.max() + 5), ylim=(0, seen.index.max() + 5))
    figure.colorbar(image, label="clearness index, 90th percentile", pad=0.015)
    return style.finish(figure, legend=axes)


@style.styled
def clock_offsets(checks: Mapping[str, ClockCheck]) -> Figure:
    """Draw each day's offset between the timestamps and the sun, for up to three records."""
    figure, (axes,) = style.panels(height=2.9)
    for (name, check), marker in zip(checks.items(), "ox+", strict=False):
        axes.plot(check.daily.index, check.daily, marker, markersize=3, label=name)
    axes.axhline(0, color=style.INK, linewidth=0.8)
    axes.set_ylabel("clock ahead of the sun (min)")
    style.date_axis(axes)
    if len(checks) > 1:
        style.legend_above(figure, axes)
    return figure


@style.styled
def one_day(record: Record, hourly: Record) -> Figure:
    """Draw one day of GHI, with the hourly means of GHI and extraterrestrial irradiance."""
    figure, (axes,) = style.panels()

    def hours(part: Record) -> Floats:
        midnight = record.sun.whole_days.start
        return (part.sun.start + part.sun.step * np.arange(len(part) + 1) - midnight) / HOUR

    if record.step < hourly.step:
        axes.stairs(
            record.values(), hours(record), fill=True, color=style.GREY, label="GHI, as measured"
        )
    axes.stairs(hourly.values(), hours(hourly), color=style.BLUE, lw=1.8, label="GHI, hourly mean")
    label = "extraterrestrial, hourly mean"
    axes.stairs(hourly.sun.extra, hours(hourly), color=style.ORANGE, lw=1.8, ls="--", label=label)
    axes.set(xlabel="mean solar time (h)", ylabel="irradiance (W/m²)", xlim=(0, 24))
    axes.set_xticks(range(0, 25, 3))
    return style.finish(figure, legend=axes)


@style.styled
def densities(samples: Mapping[str, pd.Series], quantity: str, top: float = 1.2) -> Figure:
    """Draw the histograms of several samples as lines, scaled as probability densities."""
    figure, (axes,) = style.panels()
    edges = np.linspace(0, top, 41)
    for (name, sample), dashes in zip(samples.items(), style.DASHES, strict=False):
        values = sample.dropna()
        density = np.histogram(values, edges)[0] / max(len(values), 1) / edges[1]
        axes.plot((edges[1:] + edges[:-1]) / 2, density, dashes, label=name)
    axes.set(xlabel=quantity, ylabel="probability density", xlim=(0, top), ylim=(0, None))
    return style.finish(figure, legend=axes)
