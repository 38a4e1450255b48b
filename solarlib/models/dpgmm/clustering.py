"""Clustering the days of a record with the Dirichlet process Gaussian mixture model."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, cached_array, divide, read_only
from solarlib.core.record import Record
from solarlib.core.timegrid import describe_step
from solarlib.cores import side_by_side
from solarlib.models.dpgmm.sky_days import SkyDays, check_step
from solarlib.quality import clean
from solarlib.stats import consensus, markov
from solarlib.stats.display import ShownAsTable
from solarlib.stats.dpgmm import Posterior
from solarlib.stats.histograms import BINS
from solarlib.stats.sky_types import SKY_TYPES, sample_days, sky_types, sunny_share, type_of_share

MIN_DAYS = 20
TYPES = len(SKY_TYPES)
MAIN_SHARE = 0.05
"""A main class holds at least this fraction of the days. The paper's smallest has about 10 %."""
NARROW_START_BELOW = 300
"""Time step, in seconds, below which the chains use the narrow start of `dpgmm.sampler`.

Finer data keep brief peaks of irradiance, which make a few days outliers. On the 1-minute data of
Graz, one chain in three is trapped after a random start, and none of 40 after a narrow start. On
10-minute means the random start does slightly better.
"""
DRAWS_OF_A_CHAIN = 100
"""The number of evenly spaced draws from which a single chain is summarised."""
NOT_CONVERGED = "the chains have not converged"
"""Saved models are searched for these words, so they must not change."""


@dataclass(frozen=True, eq=False, repr=False)
class Clustering(ShownAsTable):
    """The result of `cluster_days`. It prints as a table of its classes.

    Attributes
    ----------
    days : SkyDays
        Holds the `dates` of the complete days and their `histograms`, with one day in each row.
    posterior : solarlib.stats.Posterior
        The partitions of those days that the sampler drew.
    principal_components : int or None
        The number of principal components that were clustered, or None for whole histograms.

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
    principal_components: int | None = None

    @classmethod
    def of(cls, record: Record, bins: int = BINS, **options: Any) -> Self:
        """Cluster a record that has already been cleaned.

        Parameters
        ----------
        record : Record
            GHI at a time step of 20 minutes or less.
        bins : int, default 13
            The number of bins in each day's histogram.
        **options
            `principal_components`, and any argument of `solarlib.stats.sample_dpgmm`.

        Returns
        -------
        Clustering
        """
        days = SkyDays.of(record, bins).need(MIN_DAYS)
        options.setdefault("start", "narrow" if record.sun.step < NARROW_START_BELOW else "random")
        posterior = sample_days(days.histograms, **options)
        return cls(days, posterior, options.get("principal_components"))

    @property
    def step(self) -> str:
        """The time step of the record in words, such as "10 min"."""
        return describe_step(self.days.record.step)

    @cached_array
    def classes(self) -> Ints:
        """Each day's class in the partition that summarises the posterior; 0 is the largest."""
        return self.posterior.summary()

    @cached_property
    def classes_by_chain(self) -> tuple[Ints, ...]:
        """The classes according to each chain alone, which show what another seed would give."""
        spacing = math.ceil(self.posterior.labels.shape[1] / DRAWS_OF_A_CHAIN)
        found = side_by_side(consensus.summary_partition, self.posterior.labels[:, ::spacing])
        return tuple(map(read_only, found))

    @property
    def table(self) -> pd.DataFrame:
        """One row for each class.

        The columns are its number of `days`, its `share` of all days, its `mean_clearness` index,
        the fraction of its clearness indices above 0.5 (`sunny_share`), and its `sky_type`.
        """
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

    @cached_array
    def _types(self) -> Ints:
        return sky_types(self.days.histograms, self.posterior.draws)

    @property
    def types(self) -> pd.Series:
        """Each day's sky type (0 clear, 1 intermittent clear, 2 intermittent cloudy, 3 cloudy)."""
        return pd.Series(self._types, self.days.dates, copy=True)

    @property
    def weights(self) -> pd.Series:
        """The fraction of the days that have each sky type."""
        shares = np.bincount(self.types, minlength=TYPES) / len(self.types)
        return pd.Series(shares, pd.Index(SKY_TYPES, name="sky_type"))

    @property
    def transitions(self) -> pd.DataFrame:
        """The probability of tomorrow's sky type (column), given today's (row)."""
        counts = markov.transition_counts(self.days.on_calendar(self.types.to_numpy()), TYPES)
        rates = divide(counts, counts.sum(axis=1, keepdims=True))
        return pd.DataFrame(rates, pd.Index(SKY_TYPES, name="from"), SKY_TYPES)

    @property
    def warning(self) -> str:
        """What to try if the chains have not converged; an empty string if they have."""
        if self.posterior.converged:
            return ""
        # With whole histograms the chains stay in rival partitions, however long they run.
        remedy = (
            "raise `sweeps`" if self.principal_components else "set `principal_components` to 3"
        )
        return f"{NOT_CONVERGED}; {remedy}"

    def _shown(self) -> tuple[str, pd.DataFrame, list[str]]:
        name = self.days.record.site.name or "the record"
        title = f"Classes of the {len(self.classes)} complete days of {name}, at {self.step}"
        warning = f" ({self.warning})" if self.warning else ""
        return title + warning, self.table.round(2), []


def cluster_days(
    record: Record,
    *,
    bins: int = BINS,
    floor: float | None = None,
    principal_components: int | None = None,
    sweeps: int = 1000,
    chains: int = 4,
    seed: Seed = None,
    progress: bool = False,
) -> Clustering:
    """Clean a record, and cluster its days by their histograms of the clearness index.

    The method is the Dirichlet process Gaussian mixture model of [1]_, fitted by Gibbs sampling.
    The number of classes is estimated together with the classes themselves.

    Parameters
    ----------
    record : Record
        GHI at a time step of 20 minutes or less, with at least 20 complete days.
    bins : int, default 13
        The number of equal bins in each day's histogram, from a clearness index of 0 to 1.
    floor : float, optional
        The smallest standard deviation that a component may have in any direction, as a fraction
        of a day's values. A larger floor gives fewer classes. The default is 0.014, which is one
        10-minute value in a 12-hour day, or 0.03 with `principal_components`.
    principal_components : int, optional
        Cluster this many principal components of the cumulative histograms. By default the whole
        histograms are clustered, as in [1]_, but on a year or more of data those chains often do
        not converge. We recommend 3.
    sweeps : int, default 1000
        The length of each chain. The first half is discarded as burn-in.
    chains : int, default 4
        The number of independent chains.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same classes.
    progress : bool, default False
        Whether to show a progress bar on stderr.

    Returns
    -------
    Clustering
        The classes, the sky types, and the posterior draws from which they come.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
    >>> found = solarlib.cluster_days(summer, principal_components=3, sweeps=100, seed=1)
    >>> found.posterior.labels.shape[:2]
    (4, 50)
    """
    check_step(record)
    model = {"floor": floor, "principal_components": principal_components}
    return Clustering.of(
        clean(record), bins, **model, sweeps=sweeps, chains=chains, seed=seed, progress=progress
    )


def mean_clearness(histograms: Floats) -> Floats:
    """The mean clearness index of each histogram (row), from the centres of its bins."""
    bins = histograms.shape[1]
    return histograms @ ((np.arange(bins) + 0.5) / bins)


def class_means(histograms: Floats, classes: Ints) -> Floats:
    """The mean histogram of each class, with one class in each row."""
    return np.array([histograms[classes == k].mean(axis=0) for k in range(classes.max() + 1)])


def count_main(classes: Ints) -> int:
    """The number of classes that hold at least `MAIN_SHARE` of the days."""
    return int(np.sum(np.bincount(classes) >= MAIN_SHARE * len(classes)))


def main_classes(histograms: Floats, classes: Ints) -> Ints:
    """Each day's main class, numbered from the clearest to the cloudiest.

    A day in a smaller class joins the main class whose mean histogram is nearest to its own.
    """
    sizes, means = np.bincount(classes), class_means(histograms, classes)
    main = np.flatnonzero(sizes >= min(MAIN_SHARE * len(classes), sizes.max()))
    main = main[np.argsort(-mean_clearness(means[main]), kind="stable")]
    distances = np.linalg.norm(histograms[:, None] - means[main], axis=2)
    distances[classes[:, None] == main] = -1  # a day of a main class stays in it
    return distances.argmin(axis=1)
