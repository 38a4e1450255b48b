"""Figures that explain how the downscaler works."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from solarlib.core.record import Record
from solarlib.core.sun import SunPath
from solarlib.models.downscaler import Downscaler
from solarlib.models.downscaler.clear_sky import prior_clear_sky
from solarlib.models.downscaler.components import IntervalBeam
from solarlib.models.downscaler.intervals import Intervals, clock_offset, set_back
from solarlib.models.downscaler.tuning import DEFAULT
from solarlib.models.minutes import minutes_per_interval, minutes_under
from solarlib.plots import style


def _as_seen(record: Record) -> tuple[Intervals, SunPath]:
    """A record's intervals as clear-sky indices, and the solar geometry of their minutes."""
    sun = set_back(minutes_under(record.sun), clock_offset(record, DEFAULT))
    beam = IntervalBeam.of(record)
    dni = beam.dni if beam.is_mostly_given() else None
    ghi = np.maximum(record.values(), 0)
    return Intervals.of(ghi, dni, sun, record.site.altitude, DEFAULT), sun


@style.styled
def clear_curve(record: Record, dates: Sequence[pd.Timestamp]) -> Figure:
    """Plot some days' means, the prior and the fitted clear sky, and the clear-sky index."""
    (intervals, shifted), sun = _as_seen(record), record.sun
    fitted, prior = intervals.clear.ghi.ravel(), prior_clear_sky(shifted, record.site.altitude).ghi
    fine = minutes_under(sun)
    figure, axes = style.panels(2, len(dates), 4.0, sharex=True, sharey="row")
    for top, bottom, date in zip(axes, axes[len(dates) :], dates, strict=False):
        rows = (sun.dates == date)[sun.day] & sun.above(2)
        minutes = (fine.dates == date)[fine.day] & (fitted > 0)
        hours, time = sun.solar_time[rows], fine.solar_time[minutes]
        top.plot(time, fitted[minutes], color=style.ORANGE, label="clear sky, fitted")
        top.plot(
            time, prior[minutes], "--", color=style.GREEN, lw=1, label="clear sky, before fitting"
        )
        top.step(
            hours, record.values()[rows], where="mid", color=style.INK, lw=1, label="interval means"
        )
        bottom.axhline(1, color=style.ORANGE)
        bottom.step(hours, intervals.means.index[rows], where="mid", color=style.INK, lw=1)
        top.set_title(f"{date:%d %b %Y}")
    axes[0].set_ylabel(style.IRRADIANCE)
    axes[0].xaxis.set_major_locator(MultipleLocator(4))
    axes[len(dates)].set(ylabel="clear-sky index", ylim=(0, 1.4))
    return style.finish(figure, "solar time (h)", legend=axes[0])


@style.styled
def look_alikes(model: Downscaler, record: Record, dates: Sequence[pd.Timestamp]) -> Figure:
    """Plot each day's noon interval with its neighbours, and eight candidate fragments."""
    step, sun, means = minutes_per_interval(record), record.sun, _as_seen(record)[0].means
    fragments = model._fragments(step, with_beam=means.beam is not None)
    figure, axes = style.panels(1, len(dates), 2.9, sharey=True)
    for panel, date in zip(axes, dates, strict=True):
        known = np.flatnonzero((sun.dates == date)[sun.day] & ~np.isnan(means.index))
        panel.set_title(f"{date:%d %b %Y}")
        if len(known):
            noon = known[[np.abs(sun.solar_time[known] - 12).argmin()]]
            candidates, _ = fragments.search(means, noon)
            curves = fragments.minutes(candidates[0, ::4, None], np.arange(step)).T
            lines = panel.plot(np.arange(step) + 0.5, curves, color=style.BLUE, lw=0.7, alpha=0.6)
            lines[0].set_label("measured fragments")
            levels = np.r_[means.before[noon], means.index[noon], means.after[noon]]
            edges = step * np.array([-0.4, 0, 1, 1.4])
            steps = panel.stairs(levels, edges, baseline=None, color=style.INK, lw=2, zorder=3)
            steps.set_label("interval means")
    axes[0].set(ylabel="clear-sky index", ylim=(0, None))
    return style.finish(figure, "minutes into the interval", legend=axes[0])
