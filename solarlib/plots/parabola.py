"""Figures of the two chapters on the normalised parabola."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from scipy.ndimage import gaussian_filter1d

from solarlib.arrays import Floats, Seed, generator
from solarlib.errors import SolarlibError
from solarlib.models.parabola import MINUTES, MONTH_STARTS, ParabolaModel
from solarlib.models.parabola.days import SEASON_DATES, SEASON_STARTS, DailyParabolas
from solarlib.models.years import blank_days
from solarlib.papers.chetumal.generator_claims import expected_directly
from solarlib.papers.chetumal.tables import rice_bins, scatter_of
from solarlib.plots import style
from solarlib.stats import maps
from solarlib.stats.trends import Trend
from solarlib.validation.pv import PanelString

TIME = "normalised time m* (0 is noon)"
MOST_DAYS = 150
DOTS = "#777777"
"""Measurements are always grey. Small dots need this darker grey to be visible."""


def _require_days(days: object) -> None:
    if not isinstance(days, DailyParabolas):
        raise SolarlibError("this figure needs solarlib.DailyParabolas.fit(record)")


def _seasons(days: DailyParabolas, height: float, columns: int) -> tuple[Figure, dict[int, Axes]]:
    present = np.unique(days.season[days.parameters["A"].notna()])
    figure, axes = style.grid(len(present), columns, height, sharex=True, sharey=True)
    for panel, season in zip(axes, present, strict=True):
        title = f"Season {season + 1}: {SEASON_DATES[season]}"
        panel.set_title(title, fontsize=8 if columns > 2 else 10)
    return figure, dict(zip(present.tolist(), axes, strict=True))


def _thinned(rows: Floats) -> Floats:
    return rows[:: len(rows) // MOST_DAYS + 1]


@style.styled
def overlaid_days(days: DailyParabolas, curves: Floats) -> Figure:
    """Overlay the days of each season, as in their Figs. 1 and 2."""
    figure, axes = _seasons(days, 1.2, 4)
    for season, panel in axes.items():
        rows = _thinned(curves[days.season == season])
        lines = [np.column_stack([days.minutes / 60, row]) for row in rows]
        panel.add_collection(LineCollection(lines, colors=DOTS, linewidths=0.5, alpha=0.35))
        panel.set(xlim=(0, 24), xticks=range(0, 24, 6), ylim=(0, 1.05 * np.nanmax(days.ghi)))
    return style.finish(figure, "local standard time (h)", style.IRRADIANCE)


@style.styled
def trends(days: DailyParabolas, cosines: tuple[Trend, ...], free: tuple[Trend, ...]) -> Figure:
    """Plot A, B and C through the year, and their residuals from eq. 14, as in their Fig. 3."""
    figure, axes = style.panels(2, 3, 4.2)
    known, year, scatter = days.parameters.dropna(), np.arange(1, 366), scatter_of(days, cosines)
    titles = ("A: time of peak (× 6 h)", "B: half-width (× 6 h)", "C: peak (W/m²)")
    for at, name in enumerate("ABC"):
        top, bottom = axes[at], axes[at + 3]
        top.plot(
            known.index.day_of_year, known[name], ".", color=style.GREY, ms=2.5, label="one day"
        )
        top.plot(year, cosines[at](year), color=style.RED, label="cosines (eq. 14)")
        top.plot(year, free[at](year), "--", color=style.BLUE, label="cosines and sines")
        top.set(title=titles[at], xlabel="day of the year")
        bins = int(np.ceil(rice_bins(len(known))))
        bottom.hist(scatter[name], bins, density=True, color=style.GREY)
        x = np.linspace(scatter[name].min(), scatter[name].max(), 100)
        bottom.plot(x, cosines[at].scatter.pdf(x), color=style.RED)
        bottom.set_xlabel(f"{name} minus its cosine trend")
    axes[3].set_ylabel("probability density")
    return style.finish(figure, legend=axes[0])


@style.styled
def master_curve(days: DailyParabolas) -> Figure:
    """Plot each season's normalised measurements, their mean, and the master curve.

    This corresponds to Fig. 4 of [1]_. Both axes are unitless.

    Parameters
    ----------
    days : DailyParabolas
        The fitted days of a record.

    Returns
    -------
    matplotlib.figure.Figure
        One panel for each season that the record covers.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> import solarlib
    >>> len(master_curve(solarlib.DailyParabolas.fit(solarlib.read("miami"))).axes)
    4
    """
    _require_days(days)
    figure, axes = _seasons(days, 1.6, 2)
    edges, x = np.linspace(-1, 1, 13), np.linspace(-1, 1, 81)
    middles = (edges[1:] + edges[:-1]) / 2
    for season, panel in axes.items():
        time, value = (rows[days.season == season] for rows in days.normalised)
        residuals = pd.Series((value + time**2).ravel())
        mean = residuals.groupby(pd.cut(time.ravel(), edges), observed=False).mean()
        dots = _thinned(time).ravel(), _thinned(value).ravel()
        panel.plot(*dots, ".", color=DOTS, ms=1.5, alpha=0.4, mew=0.4)
        panel.plot(x, -(x**2), color=style.RED, label="master curve")
        panel.plot(middles, mean - middles**2, "--", color=style.INK, label="measured mean")
        panel.set(xlim=(-1.4, 1.4), ylim=(-1.05, 0.7))
    return style.finish(figure, TIME, "normalised irradiance G*", legend=panel)


@style.styled
def probability_maps(days: DailyParabolas, *, smooth: bool = True) -> Figure:
    """Plot each season's probability map of the residual's 10-minute increments.

    Parameters
    ----------
    days : DailyParabolas
        The fitted days of a record with a time step of 10 minutes or less.
    smooth : bool, default True
        If True, draw kernel densities as in Fig. 6 of [1]_, with white lines at the 5th and 95th
        percentiles. If False, draw histograms as in its Fig. 5.

    Returns
    -------
    matplotlib.figure.Figure
        One panel for each season that the record covers.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> import solarlib
    >>> june = solarlib.DailyParabolas.fit(solarlib.read("graz").between("2017-06", "2017-06"))
    >>> probability_maps(june).axes[0].get_title("left")
    'Season 2: 5 May – 6 Aug'
    """
    _require_days(days)
    figure, axes = _seasons(days, 1.6, 2)
    colours, scale = style.SUNLIGHT.with_extremes(bad="black"), LogNorm(0.03, 30)
    edges = maps.CELL_EDGES if smooth else days.edges
    for season, panel in axes.items():
        found = days.probability_map(season)
        image = panel.imshow(
            (found.density if smooth else found.discrete / np.diff(edges)).T,
            colours,
            scale,
            aspect="auto",
            interpolation="bilinear" if smooth else "nearest",
            origin="lower",
            extent=(-1, 1, edges[0], edges[-1]),
        )
        if smooth:
            for share in (0.05, 0.95):
                line = gaussian_filter1d(found.quantile(share), 2.5, mode="nearest")
                panel.plot(found.nodes, line, color="white", lw=0.8)
        panel.set(ylim=(-0.55, 0.55), facecolor="black", xticks=[-1, -0.5, 0, 0.5, 1])
    bar = figure.colorbar(
        image, ax=list(axes.values()), label="probability density", pad=0.02, aspect=35
    )
    style.log_axis(bar.ax.yaxis)
    return style.finish(figure, TIME, "increment: the change of R* in one step")


@style.styled
def simulated_days(days: DailyParabolas, models: Mapping[str, ParabolaModel], seed: Seed) -> Figure:
    """Plot measured and simulated GHI near days 90, 180, 270 and 360, as in their Fig. 7."""
    figure, axes = style.panels(len(models), 4, 1 + 1.4 * len(models), sharex=True, sharey=True)
    gaps = np.isnan(days.ghi).sum(axis=1)
    whole = np.flatnonzero(gaps == gaps.min())
    rng, panels = generator(seed), iter(axes)
    for name, model in models.items():
        for wanted in (90, 180, 270, 360):
            row = whole[np.abs(days.dates.day_of_year[whole] - wanted).argmin()]
            date, panel = days.dates[row], next(panels)
            blank = blank_days(model.origin.site, date, 1, model.STEP)
            expected = model.irradiance(model.expected_days(np.array([date.day_of_year])), blank)
            panel.fill_between(days.minutes / 60, days.ghi[row], color=style.GREY, label="measured")
            panel.plot(MINUTES / 60, expected, "--", color=style.INK, lw=1.2, label="model mean")
            drawn = model.simulate(date, 1, 1, rng).ravel()
            panel.plot(MINUTES / 60, drawn, color=style.RED, lw=1, label="simulated")
            panel.set(title=f"{date:%d %b}, {name}", xlim=(3, 21), xticks=[6, 12, 18])
    return style.finish(figure, "local standard time (h)", style.IRRADIANCE, legend=axes[0])


@style.styled
def year_of_exposure(
    measured: pd.Series | None,
    models: Mapping[str, ParabolaModel],
    seed: Seed,
    days: DailyParabolas | None = None,
) -> Figure:
    """Plot a year of measured and simulated daily exposure, as in their Fig. 8.

    Given the fitted `days`, the published variant also shows eq. 24 read directly.
    """
    figure, axes = style.panels(1, len(models), sharey=True)
    year, rng = np.arange(1, 366), generator(seed)
    for panel, (name, model) in zip(axes, models.items(), strict=True):
        if measured is not None:
            panel.plot(
                measured.index.day_of_year, measured, ".", color=DOTS, ms=3, label="measured"
            )
        simulated = model.simulate_days(year, rng).exposure
        panel.plot(year, simulated, "+", color=style.RED, ms=3, mew=0.6, label="simulated")
        panel.plot(year, model.expected_days(year).exposure, color=style.INK, label="model mean")
        if days is not None and model.variant == "published":
            direct = expected_directly(days, model, year).exposure
            panel.plot(year, direct, "--", color=style.BLUE, label="expected (eq. 24)")
        # The expected curve jumps wherever the model changes its parameters.
        if model.variant == "calibrated":
            for day in MONTH_STARTS[1:]:
                panel.axvline(day - 0.5, color=style.GREY, lw=0.5, zorder=0)
        for at, day in enumerate(SEASON_STARTS):
            label = None if at else "start of a season"
            panel.axvline(day - 0.5, color=style.BLUE, ls=":", lw=1, zorder=0, label=label)
        panel.set(title=name, xlabel="day of the year")
    axes[0].set(ylabel="daily exposure (kWh/m²)", ylim=(0, None))
    return style.finish(figure, legend=axes[0], columns=5)


@style.styled
def current_voltage(panels: PanelString) -> Figure:
    """Plot the string's current-voltage curves and maximum power points at four irradiances."""
    figure, (axes,) = style.panels(height=2.5)
    volts = np.linspace(0, panels.voc * panels.panels, 200)
    levels = np.array([250, 500, 750, 1000.0])
    for level in levels:
        axes.plot(volts, panels.current(level, volts), color=style.BLUE)
        axes.annotate(f"{level:.0f} W/m²", (5, panels.current(level, volts)[0] + 0.15), fontsize=9)
    axes.plot(
        *panels.maximum_power_point(levels)[::-1], "o", color=style.RED, label="maximum power"
    )
    axes.plot(
        panels.vmp * panels.panels, panels.imp, "+", color=style.INK, ms=14, label="datasheet"
    )
    axes.set(xlabel="voltage of the string (V)", ylabel="current (A)", ylim=(0, 10), xlim=(0, None))
    return style.finish(figure, legend=axes)


@style.styled
def charge_boxes(measured: pd.Series, month: pd.Period, simulated: Mapping[str, Floats]) -> Figure:
    """Compare simulated daily charge with that from measured irradiance, as in their Fig. 9."""
    figure, axes = style.panels(
        len(simulated), 1, 0.8 + 1.5 * len(simulated), sharex=True, sharey=True
    )
    measured = measured[measured.index.to_period("M") == month]
    for panel, (name, charge) in zip(axes, simulated.items(), strict=True):
        panel.boxplot(
            charge,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"fc": "#F5D7BF", "ec": style.RED},
            medianprops={"color": style.RED},
            whiskerprops={"color": style.RED},
            showcaps=False,
            flierprops={"marker": "+", "ms": 3, "mec": style.RED},
        )
        label = "from measured irradiance"
        panel.plot(
            measured.index.day, measured, "o", color=style.INK, ms=4.5, zorder=3, label=label
        )
        panel.set_title(name)
    return style.finish(
        figure, f"day of {month.start_time:%B %Y}", "daily charge (Ah)", legend=axes[0]
    )
