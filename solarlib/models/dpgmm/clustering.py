"""A record's days, sorted into classes by the Dirichlet process mixture."""

import math
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any, Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, divide
from solarlib.core.record import Record
from solarlib.core.timegrid import describe_step
from solarlib.cores import side_by_side
from solarlib.models.dpgmm.sky_days import SkyDays, check_step
from solarlib.quality import clean
from solarlib.stats import consensus, markov
from solarlib.stats.dpgmm import Posterior
from solarlib.stats.histograms import BINS
from solarlib.stats.sky_types import (
    FLOOR,
    SKY_TYPES,
    sample_days,
    sky_types,
    sunny_share,
    type_of_share,
)

MIN_DAYS = 20
TYPES = len(SKY_TYPES)
MAIN_SHARE = 0.05
"""The least share of the days in a main class. The paper's smallest class has about twice that."""
NARROW_START_BELOW = 300
"""Seconds. Finer data keep the brief peaks that make a few days outliers; see `dpgmm.sampler`.

On Graz's minutes one chain in three is trapped from the random start, and none of 40 from the
narrow one. On its ten-minute means the random start does a little better.
"""
DRAWS_OF_A_CHAIN = 100
"""How many draws, evenly spaced, summarise a single chain."""


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """What `cluster_days` found. It prints as the table of its classes.

    Attributes
    ----------
    days
        Has the `dates` of the complete days, and their `histograms`, one a row.
    posterior
        The sampler's draws of the partition of those days.

    Examples
    --------
    >>> import solarlib
    >>> summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
    >>> found = solarlib.cluster_days(summer, sweeps=100, seed=1)
    >>> list(found.table.columns), found.days.histograms.shape[1]
    (['days', 'share', 'mean_clearness', 'sunny_share', 'sky_type'], 13)
    """

    days: SkyDays
    posterior: Posterior

    @classmethod
    def of(cls, record: Record, bins: int = BINS, **options: Any) -> Self:
        """Sample a record that is clean already; `options` are those of `stats.sample_dpgmm`."""
        days = SkyDays.of(record, bins).need(MIN_DAYS)
        options.setdefault("start", "narrow" if record.sun.step < NARROW_START_BELOW else "random")
        return cls(days, sample_days(days.histograms, **options))

    @property
    def step(self) -> str:
        """The record's step, in words."""
        return describe_step(self.days.record.step)

    @cached_property
    def classes(self) -> Ints:
        """Each day's class in the one partition that stands for the posterior; 0 is the largest."""
        return self.posterior.summary()

    @cached_property
    def classes_by_chain(self) -> list[Ints]:
        """The same from each chain alone, which shows what another seed would give."""
        spacing = math.ceil(self.posterior.labels.shape[1] / DRAWS_OF_A_CHAIN)
        return side_by_side(consensus.summary_partition, self.posterior.labels[:, ::spacing])

    @property
    def table(self) -> pd.DataFrame:
        """The size of each class, its mean clearness, its share above 0.5, and its sky type."""
        sizes = np.bincount(self.classes)
        means = class_means(self.days.histograms, self.classes)
        columns = {
            "days": sizes,
            "share": sizes / sizes.sum(),
            "mean_clearness": mean_clearness(means),
            "sunny_share": sunny_share(means),
            "sky_type": np.array(SKY_TYPES)[type_of_share(sunny_share(means))],
        }
        return pd.DataFrame(columns).rename_axis("class")

    @cached_property
    def types(self) -> pd.Series:
        """Each day's sky type, from 0 to 3 for clear, intermittent clear or cloudy, and cloudy."""
        return pd.Series(sky_types(self.days.histograms, self.posterior.draws), self.days.dates)

    @property
    def weights(self) -> pd.Series:
        """The share of days of each sky type."""
        shares = np.bincount(self.types, minlength=TYPES) / len(self.types)
        return pd.Series(shares, pd.Index(SKY_TYPES, name="sky_type"))

    @property
    def transitions(self) -> pd.DataFrame:
        """Given one day's sky type (row), the chance of the next day's."""
        counts = markov.transition_counts(self.days.on_calendar(self.types.to_numpy()), TYPES)
        rates = divide(counts, counts.sum(axis=1, keepdims=True))
        return pd.DataFrame(rates, pd.Index(SKY_TYPES, name="from"), SKY_TYPES)

    def _title(self) -> str:
        name = self.days.record.site.name or "the record"
        return f"Classes of the {len(self.classes)} complete days of {name}, at {self.step}"

    def __repr__(self) -> str:
        return f"{self._title()}\n{self.table.round(2).to_string()}"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self._title())}</p>{self.table.round(2).to_html(border=0)}"


def cluster_days(
    record: Record,
    *,
    bins: int = BINS,
    floor: float = FLOOR,
    sweeps: int = 1000,
    chains: int = 4,
    seed: Seed = None,
    progress: bool = False,
) -> Clustering:
    """Clean a record, and cluster its days by their histograms of clearness (Frimane et al., 2019).

    Parameters
    ----------
    record
        At a step of 20 minutes or less, with 20 complete days or more.
    bins
        Of each day's histogram, from a clearness index of 0 to 1.
    floor
        The least standard deviation of a bin's share within a component. The default is the share
        of one 10-minute value in a day of 12 hours. A wider floor gives fewer classes.
    sweeps, chains
        The length of each chain, of which half is discarded, and how many to run.
    seed
        The same seed gives the same classes.
    progress
        Whether to show a progress bar on stderr.

    Returns
    -------
    Clustering
        The classes, the sky types, and the posterior that they come from.

    Examples
    --------
    >>> import solarlib
    >>> summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
    >>> solarlib.cluster_days(summer, sweeps=100, seed=1).posterior.labels.shape[:2]
    (4, 50)
    """
    check_step(record)
    return Clustering.of(
        clean(record), bins, floor=floor, sweeps=sweeps, chains=chains, seed=seed, progress=progress
    )


def mean_clearness(histograms: Floats) -> Floats:
    """The mean of each histogram (row), from the middles of its bins."""
    bins = histograms.shape[1]
    return histograms @ ((np.arange(bins) + 0.5) / bins)


def class_means(histograms: Floats, classes: Ints) -> Floats:
    """The mean histogram of each class, one a row."""
    return np.array([histograms[classes == k].mean(axis=0) for k in range(classes.max() + 1)])


def count_main(classes: Ints) -> int:
    """How many classes hold `MAIN_SHARE` of the days or more."""
    return int(np.sum(np.bincount(classes) >= MAIN_SHARE * len(classes)))


def main_classes(histograms: Floats, classes: Ints) -> Ints:
    """The main classes, numbered from bright to dull. Any other day joins the nearest of them."""
    sizes, means = np.bincount(classes), class_means(histograms, classes)
    main = np.flatnonzero(sizes >= min(MAIN_SHARE * len(classes), sizes.max()))
    main = main[np.argsort(-mean_clearness(means[main]), kind="stable")]
    distances = np.linalg.norm(histograms[:, None] - means[main], axis=2)
    distances[classes[:, None] == main] = -1  # a day of a main class stays in it
    return distances.argmin(axis=1)
