"""The survey: the same statistics at many stations, and estimates pooled over them.

Each paper's package has a module `survey`, with its `HEADLINES` and a function `measure` that
computes their statistics on one record.
"""

import importlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.errors import UnsuitableRecordError
from solarlib.files import bundled

PACKAGES = ("dakar", "guiana", "chetumal", "bsrn_sites")
SEED = 1
INTERVAL = (0.025, 0.975)
REGION_DEGREES = 5
"""Stations in one cell of this many degrees share their weather, so they are resampled together."""
MIN_REGIONS = 3
POOLED_RESAMPLES = 2000

Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Headline:
    """One of a paper's main claims, answered by an estimate at every station.

    Attributes
    ----------
    question
        The claim as a question.
    claim
        What the paper says, and where.
    axis
        The statistic and its unit, as the label of an axis.
    series
        The label of each column of the survey that holds this statistic. Each gets a panel.
    paper
        The paper's value, for the columns that have one.
    reference
        A value to mark with a line, such as 0 for no difference.
    digits
        The number of decimals to show.
    share
        Whether the values are shares or indicators. These are pooled by their mean, and all
        other values by their median.
    answer
        What the stored stations show, in one sentence.
    """

    question: str
    claim: str
    axis: str
    series: Mapping[str, str]
    paper: Mapping[str, float] = field(default_factory=dict)
    reference: float | None = None
    digits: int = 2
    share: bool = False
    answer: str = ""

    def stations(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The rows of the stations that have a value for any of the series."""
        return rows[rows.reindex(columns=list(self.series)).notna().any(axis=1)]

    def pooled(self, rows: pd.DataFrame, column: str) -> "Pooled":
        """The estimate of one of the series over these stations."""
        return pooled(rows, column, np.mean if self.share else np.median)


class Pooled(NamedTuple):
    """An estimate over many stations, its 95 % interval, and how much evidence it rests on."""

    value: float
    low: float
    high: float
    stations: int
    regions: int

    def describe(self, digits: int = 2) -> str:
        """The value, followed by its interval in brackets if it has one."""
        if not self.stations:
            return "–"
        value, low, high = (f"{number:z.{digits}f}" for number in self[:3])
        return value if np.isnan(self.low) else f"{value} ({low} to {high})"


def interval(column: str, value: float, replicates: ArrayLike) -> Row:
    """A station's estimate, and the middle 95 % of its replicates as `_low` and `_high`."""
    draws = np.asarray(replicates, float).ravel()
    draws = draws[np.isfinite(draws)]
    low, high = np.quantile(draws, INTERVAL) if draws.size else (np.nan, np.nan)
    return {column: float(value), f"{column}_low": float(low), f"{column}_high": float(high)}


def pooled(rows: pd.DataFrame, column: str, statistic: Callable[..., Any] = np.median) -> Pooled:
    """Pool a column over the stations that have it, with an interval from a cluster bootstrap.

    The bootstrap resamples whole regions. With fewer than three regions there is no interval.
    """
    known = rows.dropna(subset=column) if column in rows else rows.iloc[:0]
    if known.empty:
        return Pooled(np.nan, np.nan, np.nan, 0, 0)
    cells = known.groupby([known["lat"] // REGION_DEGREES, known["lon"] // REGION_DEGREES])
    regions = [values.to_numpy(float) for _, values in cells[column]]
    low = high = np.nan
    if len(regions) >= MIN_REGIONS:
        shape = (POOLED_RESAMPLES, len(regions))
        draws = np.random.default_rng(SEED).integers(len(regions), size=shape)
        replicates = [statistic(np.concatenate([regions[at] for at in draw])) for draw in draws]
        low, high = np.quantile(replicates, INTERVAL)
    value = statistic(np.concatenate(regions))
    return Pooled(float(value), float(low), float(high), len(known), len(regions))


def _module(package: str) -> ModuleType:
    # These modules import this one, so they are loaded only when they are needed.
    return importlib.import_module(f"solarlib.papers.{package}.survey")


def headlines(package: str) -> tuple[Headline, ...]:
    """The headline claims of one paper."""
    return tuple(_module(package).HEADLINES)


def days_with_data(record: Record) -> int:
    """The number of solar days on which some irradiance was recorded in daylight."""
    measured = ~np.isnan(record.values()) & (record.sun.extra > 0)
    return int(np.count_nonzero(record.sun.per_day(measured)))


def describe(record: Record) -> Row:
    """Where a station is, which years it covers, and its climate over its complete days."""
    days = daily_totals(record).dropna()
    return {
        "lat": record.site.latitude,
        "lon": record.site.longitude,
        "altitude": record.site.altitude,
        "step_minutes": record.step.total_seconds() / 60,
        "years": " ".join(map(str, days.index.year.unique())),
        "complete_days": len(days),
        "daily_kwh_m2": float(days["exposure"].mean()) if len(days) else None,
        "clearness": float(days["exposure"].sum() / days["extra"].sum()) if len(days) else None,
        "kind": record.provenance.kind,
    }


def measure(record: Record, packages: Iterable[str] = PACKAGES, seed: int = SEED) -> Row:
    """The papers' statistics on a cleaned record. Those that it cannot give are left out."""
    row: Row = {}
    for package in packages:
        try:
            row |= _module(package).measure(record, seed)
        except UnsuitableRecordError:
            continue
    return row


def stored() -> pd.DataFrame:
    """The survey that the book reports, with one row for each station, indexed by its name."""
    folder = bundled("data") / "survey"
    paths = [folder / f"{name}.csv" for name in ("stations", *PACKAGES)]
    tables = [pd.read_csv(path, index_col="name") for path in paths if path.exists()]
    return pd.concat(tables, axis=1)
