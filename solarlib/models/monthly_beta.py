"""Beta distributions for each month's hourly indices, after Bashahu and Ntirandekura."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, cached_array, freeze, generator, generators
from solarlib.core import indices
from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION
from solarlib.cores import side_by_side
from solarlib.errors import SolarlibError, UnsuitableRecordError, check_choice
from solarlib.quality import clean
from solarlib.stats import beta
from solarlib.stats.beta import Beta, BetaMixture, Distribution
from solarlib.stats.display import ShownAsTable
from solarlib.stats.goodness import MIN_DAYS, block_bootstrap_test

INDICES = {
    "clearness_index": indices.clearness_index,
    "diffuse_index": indices.diffuse_index,
    "diffuse_fraction": indices.diffuse_fraction,
}
MIN_HOURS = 60
FOLDS = 3


@dataclass(frozen=True, eq=False, repr=False)
class Month:
    """The hourly values of one month, the solar day of each value, and the fits to them."""

    values: Floats
    days: Ints

    def __post_init__(self) -> None:
        # The fits are cached, so the values must not change afterwards.
        freeze(self, values=(-1,), days=(-1,))

    @property
    def can_be_fitted(self) -> bool:
        """Whether the month has at least 10 days and 60 hours, which fall in more than one bin."""
        enough = len(self.values) >= MIN_HOURS and len(np.unique(self.days)) >= MIN_DAYS
        return enough and bool(np.count_nonzero(np.histogram(self.values, beta.EDGES)[0]) > 1)

    @cached_array
    def shares(self) -> Floats:
        """The observed frequency of each of the ten bins."""
        return beta.frequencies(self.values)

    @cached_property
    def moment_fit(self) -> Beta:
        """The paper's fit, from the moments of the ten bins."""
        return Beta.fit(self.values, method="binned")

    @property
    def largest_error(self) -> float:
        """The largest error of the paper's fit in the fraction of hours below a bin edge."""
        return float(np.abs(np.cumsum(self.moment_fit.frequencies() - self.shares)).max())

    @cached_property
    def likelihood_fit(self) -> Beta:
        """The maximum-likelihood fit to the raw values."""
        return Beta.fit(self.values)

    @cached_property
    def mixture(self) -> BetaMixture:
        """The maximum-likelihood fit of a mixture of two beta distributions."""
        return BetaMixture.fit(self.values)

    def p_value(self, law: Distribution, resamples: int, seed: Seed) -> float:
        """Apply the block bootstrap test to one of this month's maximum-likelihood fits."""
        return block_bootstrap_test(
            law, self.values, self.days, resamples=resamples, seed=seed
        ).p_value

    def mixture_gain(self) -> float:
        """Estimate how much the mixture raises the log-likelihood per hour, by cross-validation.

        Pairs of days are assigned in turn to three folds. Each fold is scored with one beta
        distribution and with a mixture, both fitted to the other two folds.
        """
        fold = np.unique(self.days, return_inverse=True)[1] // 2 % FOLDS
        gain = 0.0
        for held_out in range(FOLDS):
            seen, unseen = self.values[fold != held_out], self.values[fold == held_out]
            try:
                lead = BetaMixture.fit(seen).logpdf(unseen) - Beta.fit(seen).logpdf(unseen)
            except SolarlibError:
                return np.nan
            gain += lead.sum()
        return gain / len(self.values)

    def __repr__(self) -> str:
        return f"A month of {len(self.values):,} hours on {len(np.unique(self.days))} days"


@dataclass(frozen=True, eq=False, repr=False)
class MonthlyBeta(ShownAsTable):
    """Beta distributions fitted to an hourly index in each calendar month, as in [1]_.

    Create one with `MonthlyBeta.fit`.

    Attributes
    ----------
    index : str
        The name of the index that was fitted.
    months : dict of int to Month
        The months, numbered 1 to 12, that have at least 10 days and 60 hours in more than one bin.
        The same month of different years is pooled. Each has its hourly `values`, their `days`,
        the frequencies of the ten bins (`shares`), and three fits: `moment_fit` (the paper's),
        `likelihood_fit` and `mixture`.
    above_one : int
        The number of values that were dropped because they exceed 1, as in the paper.
    cleaning : str
        A description of what quality control removed before that.

    References
    ----------
    .. [1] M. Bashahu and J. Ntirandekura, "Statistical Analysis of Hourly Clearness Index and
       Diffuse Fraction Data Using Beta Probability Density Functions", University of Burundi.

    Examples
    --------
    >>> import solarlib
    >>> fit = MonthlyBeta.fit(solarlib.read("miami"))
    >>> print(fit.table().loc[1, ["mean", "p", "q"]].round(1).to_dict())
    {'mean': 0.5, 'p': 4.2, 'q': 4.1}
    """

    index: str
    months: dict[int, Month]
    above_one: int
    cleaning: str

    @classmethod
    def fit(
        cls, record: Record, index: str = "clearness_index", *, min_elevation: float = MIN_ELEVATION
    ) -> Self:
        """Clean a record, average it to hourly values, and fit each calendar month.

        Parameters
        ----------
        record : Record
            Measurements with a time step of one hour or less.
        index : str, default "clearness_index"
            "clearness_index" (G / G0), "diffuse_index" (D / G0, which the paper calls the diffuse
            fraction) or "diffuse_fraction" (D / G).
        min_elevation : float, default 5
            Hours with a lower solar elevation are left out. The paper uses 0. [degrees]

        Returns
        -------
        MonthlyBeta

        Raises
        ------
        UnsuitableRecordError
            If no month has enough data, or the record lacks the irradiance that `index` needs.
        """
        check_choice("index", index, INDICES)
        hourly = indices.with_diffuse(clean(record)).average("1h")
        values = INDICES[index](hourly, min_elevation=min_elevation).to_numpy()
        months = {}
        for number in range(1, 13):
            kept = (hourly.sun.month == number) & (values <= 1)
            month = Month(values[kept], hourly.sun.day[kept])
            if month.can_be_fitted:
                months[number] = month
        if not months:
            raise UnsuitableRecordError(
                f"too little data: a beta fit needs a month with {MIN_DAYS} days and {MIN_HOURS} "
                f"valid daylight hours, and the whole record has {np.sum(values <= 1)} such hours"
            )
        return cls(index, months, int(np.sum(values > 1)), hourly.provenance.cleaning)

    def _by_month(self, rows: Iterable[dict[str, float]]) -> pd.DataFrame:
        return pd.DataFrame(list(rows), pd.Index(list(self.months), name="month"))

    def table(self) -> pd.DataFrame:
        """Compute the columns of the paper's Tables 1 and 2 (eqs. 10-13 and 19-24).

        Returns
        -------
        pandas.DataFrame
            One row for each month. It has the number of hours `n`; the `mean`, `mean_deviation`,
            standard deviation `sigma` and coefficient of variation `cv_percent` of the ten bins;
            the shapes `p` and `q`; and the scores `mbe`, `rmse` and `t`.
        """

        def row(month: Month) -> dict[str, float]:
            return {
                "n": len(month.values),
                **beta.binned_moments(month.shares),
                **vars(month.moment_fit),
                **beta.paper_scores(month.moment_fit.frequencies(), month.shares),
            }

        return self._by_month(map(row, self.months.values()))

    def test(self, *, resamples: int = 199, seed: Seed = None) -> pd.DataFrame:
        """Test the fit of one beta distribution in each month, with `block_bootstrap_test`.

        The test allows for the fitted parameters and for the correlation between hours.

        Parameters
        ----------
        resamples : int, default 199
            The number of bootstrap resamples for each month.
        seed : int or numpy.random.Generator, optional
            The seed for the resampling.

        Returns
        -------
        pandas.DataFrame
            For each month, the maximum-likelihood shapes `p` and `q`, and the `p_value`.
        """
        rng = generator(seed)

        def row(month: Month) -> dict[str, float]:
            law = month.likelihood_fit
            return {**vars(law), "p_value": month.p_value(law, resamples, rng)}

        return self._by_month(map(row, self.months.values()))

    def test_mixtures(self, *, resamples: int = 199, seed: Seed = None) -> pd.DataFrame:
        """Apply the same test to a mixture of two beta distributions in each month.

        Parameters
        ----------
        resamples : int, default 199
            The number of bootstrap resamples for each month.
        seed : int or numpy.random.Generator, optional
            The seed for the resampling.

        Returns
        -------
        pandas.DataFrame
            For each month, the `weight` of the cloudier component, the number of peaks (`modes`),
            the `p_value`, and the `gain`. The gain is the mixture's log-likelihood per hour minus
            that of one beta distribution, on days that were held out of both fits.
        """

        def row(month: Month, stream: np.random.Generator) -> dict[str, float]:
            return {
                "weight": month.mixture.weight,
                "modes": month.mixture.modes,
                "p_value": month.p_value(month.mixture, resamples, stream),
                "gain": month.mixture_gain(),
            }

        streams = generators(seed, len(self.months))
        return self._by_month(side_by_side(row, self.months.values(), streams))

    def _shown(self) -> tuple[str, pd.DataFrame, list[str]]:
        title = f"Beta distributions of the hourly {self.index.replace('_', ' ')}, by month"
        digits = {"n": 0, "mean": 3, "sigma": 3, "p": 2, "q": 2, "rmse": 3}
        return title, self.table()[list(digits)].round(digits), []
