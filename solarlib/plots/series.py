"""Plots of measured and synthetic irradiance against time."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from solarlib.arrays import Floats
from solarlib.core.record import Record, require_record
from solarlib.errors import SolarlibError
from solarlib.plots import style


def _daylight(record: Record, date: pd.Timestamp) -> tuple[Floats, Floats]:
    lit = (record.sun.dates == date)[record.sun.day] & (record.sun.sunlit > 0)
    return record.sun.solar_time[lit], record.values()[lit]


@style.styled
def days_compared(
    records: Mapping[str, Record], dates: Sequence[pd.Timestamp | str], means: Record | None = None
) -> Figure:
    """Plot the GHI of a few days, with a row for each record and a column for each day.

    Parameters
    ----------
    records : mapping of str to Record
        Each key labels a row. The first record is taken as the measured one, and is drawn in black.
    dates : sequence of str or pandas.Timestamp
        The solar days to show, such as those from `validation.example_days`.
    means : Record, optional
        A record with a longer time step, which is drawn as grey steps in every panel.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> hours = solarlib.read("miami").between("1990-07-01", "1990-07-02")
    >>> records = {"downscaled": solarlib.downscale(hours, seed=1)}
    >>> len(days_compared(records, ["1990-07-01", "1990-07-02"], means=hours).axes)
    2
    """
    require_record(*records.values())
    if len(records) == 0 or len(dates) == 0:
        raise SolarlibError("give at least one record and one date")
    height = 0.8 + 1.25 * len(records)
    figure, axes = style.panels(len(records), len(dates), height, sharex=True, sharey=True)
    panels = iter(axes)
    for row, (name, record) in enumerate(records.items()):
        colour = style.PALETTE[(row - 1) % len(style.PALETTE)] if row else style.INK
        width = 0.7 if record.step < pd.Timedelta("10min") else 1.3
        for column, date in enumerate(map(pd.Timestamp, dates)):
            panel = next(panels)
            if means is not None:
                panel.step(*_daylight(means, date), where="mid", color="#999999", lw=1)
            panel.plot(*_daylight(record, date), color=colour, lw=width)
            if row == 0:
                panel.set_title(f"{date:%d %b %Y}")
            if column == 0:
                panel.set_ylabel(name, fontsize=9)
    axes[0].set_ylim(0, None)
    axes[0].xaxis.set_major_locator(MultipleLocator(4))
    return style.finish(figure, "solar time (h)", style.IRRADIANCE)


@style.styled
def by_month(table: pd.DataFrame, quantity: str) -> Figure:
    """Plot monthly values, with the first column as bars and up to five others as markers.

    Parameters
    ----------
    table : pandas.DataFrame
        Indexed by the month, from 1 to 12. The column names appear in the legend.
    quantity : str
        The label of the vertical axis, with its unit.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import solarlib
    >>> from solarlib.validation import monthly_exposure
    >>> means = {name: monthly_exposure(solarlib.read(name)) for name in ("miami", "sand_point")}
    >>> len(by_month(pd.DataFrame(means), "GHI (kWh/m² a day)").axes[0].patches)
    12
    """
    if not table.index.isin(range(1, 13)).all():
        raise SolarlibError("`table` must be indexed by the month, from 1 to 12")
    figure, (axes,) = style.panels(height=3)
    names = [style.MONTHS[month] for month in table.index]
    axes.bar(names, table.iloc[:, 0], color=style.GREY, label=table.columns[0])
    for name, marker in zip(table.columns[1:], "osD^v", strict=False):
        axes.plot(names, table[name], marker, label=name, ms=5)
    axes.set_ylabel(quantity)
    return style.finish(figure, legend=axes)
