"""Beta laws for each calendar month's hourly indices, after Bashahu and Ntirandekura."""

import html
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator, generators
from solarlib.core import indices
from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION
from solarlib.cores import side_by_side
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.quality import clean
from solarlib.stats import beta
from solarlib.stats.beta import Beta, BetaMixture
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
    """One calendar month's hourly values, the solar day of each, and the laws fitted to them."""

    values: Floats
    days: Ints

    @property
    def can_be_fitted(self) -> bool:
        """Whether there are 10 days and 60 hours, in more than one bin."""
        enough = len(self.values) >= MIN_HOURS and len(np.unique(self.days)) >= MIN_DAYS
        return enough and bool(np.count_nonzero(np.histogram(self.values, beta.EDGES)[0]) > 1)

    @cached_property
    def shares(self) -> Floats:
        """The observed frequency of each of the ten bins."""
        return beta.frequencies(self.values)

    @cached_property
    def moment_fit(self) -> Beta:
        """The paper's fit, from the moments of the ten bins."""
        return Beta.fit(self.values, method="binned")

    @cached_property
    def likelihood_fit(self) -> Beta:
        """The maximum-likelihood fit to the raw values."""
        return Beta.fit(self.values)

    @cached_property
    def mixture(self) -> BetaMixture:
        """The two-beta mixture."""
        return BetaMixture.fit(self.values)

    def p_value(self, law: Beta | BetaMixture, resamples: int, seed: Seed) -> float:
        """The block bootstrap test of one of this month's likelihood fits."""
        return block_bootstrap_test(
            law, self.values, self.days, resamples=resamples, seed=seed
        ).p_value

    def mixture_gain(self) -> float:
        """The mixture's lead in log-likelihood per hour, on days that neither fit saw.

        Pairs of days are dealt into three folds, and each fold is scored by fits to the others.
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
class MonthlyBeta:
    """The distribution of an hourly index in each calendar month, with beta laws fitted to it.

    Attributes
    ----------
    index
        Which index was fitted.
    months
        The months, 1 to 12, that have 10 days and 60 hours in more than one bin. Years are pooled.
        Each has its hourly `values`, their `days`, the ten bins' `shares`, and three fits:
        `moment_fit` (the paper's), `likelihood_fit` and `mixture`.
    above_one
        How many values were dropped for exceeding 1, as the paper does.
    cleaning
        What quality control dropped before that.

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
        """Clean a record, average it to hours, and fit each month.

        Parameters
        ----------
        record
            Measurements at a step of an hour or less.
        index
            "clearness_index", "diffuse_index" (the paper's D / G0) or "diffuse_fraction" (D / G).
        min_elevation
            Degrees; hours with a lower sun are left out. The paper uses 0.
        """
        if index not in INDICES:
            raise SolarlibError(f"the index must be one of {', '.join(INDICES)}, not {index!r}")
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
                f"sound daylight hours, and this record has {np.sum(values <= 1)} such hours in all"
            )
        return cls(index, months, int(np.sum(values > 1)), hourly.provenance.cleaning)

    def _by_month(self, rows: list[dict[str, float]]) -> pd.DataFrame:
        return pd.DataFrame(rows, pd.Index(list(self.months), name="month"))

    def table(self) -> pd.DataFrame:
        """The columns of the paper's Tables 1 and 2 (eqs. 10-13 and 19-24) for each month."""
        return self._by_month(
            [
                {
                    "n": len(month.values),
                    **beta.binned_moments(month.shares),
                    **vars(month.moment_fit),
                    **beta.paper_scores(month.moment_fit.frequencies(), month.shares),
                }
                for month in self.months.values()
            ]
        )

    def test(self, *, resamples: int = 199, seed: Seed = None) -> pd.DataFrame:
        """Each month's maximum-likelihood `p` and `q`, and the `p_value` of a test that can fail.

        The test is a bootstrap over pairs of whole days that repeats the fit, so it allows for
        fitted parameters and for the dependence between hours.
        """
        rng = generator(seed)
        return self._by_month(
            [
                {**vars(m.likelihood_fit), "p_value": m.p_value(m.likelihood_fit, resamples, rng)}
                for m in self.months.values()
            ]
        )

    def test_mixtures(self, *, resamples: int = 199, seed: Seed = None) -> pd.DataFrame:
        """The same test for a mixture of two betas in each month.

        Returns
        -------
        pandas.DataFrame
            The duller component's `weight`, the density's number of `modes`, the `p_value`, and
            the `gain` in log-likelihood per hour over one beta, on held-out days.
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

    def _overview(self) -> tuple[str, pd.DataFrame]:
        title = f"Beta laws of the hourly {self.index.replace('_', ' ')}, by moments of ten bins"
        digits = {"n": 0, "mean": 3, "sigma": 3, "p": 2, "q": 2, "rmse": 3}
        return title, self.table()[list(digits)].round(digits)

    def __repr__(self) -> str:
        title, table = self._overview()
        return f"{title}\n{table.to_string()}"

    def _repr_html_(self) -> str:
        title, table = self._overview()
        return f"<p>{html.escape(title)}</p>{table.to_html(border=0)}"
