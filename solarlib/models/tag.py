"""Aguiar and Collares-Pereira's TAG generator. Equation numbers are those of Linguet et al."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import MIN_ELEVATION, SunPath
from solarlib.errors import SolarlibError, UnsuitableRecordError, check_choice
from solarlib.models.base import Origin
from solarlib.models.daily import DailyClearness
from solarlib.models.hourly import HourlyGenerator, measured_hours
from solarlib.quality import clean
from solarlib.stats.criteria import choose_law
from solarlib.stats.laws import TAG_LAWS, Law
from solarlib.stats.samples import as_floats

LEVELS = ("daily", "monthly")
MIN_TERMS = 50
CLEAREST = 0.8
"""Eqs. 12-14 use this index for any clearer day, where they would give almost no spread at noon."""
HIGHEST_INDEX = 0.9
"""No formula is evaluated above this clearness index, which no real day reaches."""
START_LAGS = 6
"""The number of past terms that are summed to start a day. One more would weigh under 1 %."""


def correlation(k: Floats) -> Floats:
    """Eq. 6: the correlation between consecutive hours, for a daily or monthly index `k`."""
    return 0.38 + 0.06 * np.cos(7.4 * k - 2.5)


def hourly_mean(k: Floats, height: Floats, *, as_printed: bool = False) -> Floats:
    """Eqs. 8-11: the expected hourly clearness index. `height` is the sine of the solar elevation.

    `as_printed` leaves out the exponential, as the misprinted eq. 8 does.
    """
    floor = -0.19 + 1.12 * k + 0.24 * np.exp(-8 * k)
    rise = 0.32 - 1.6 * (k - 0.5) ** 2
    exponent = -(0.19 + 2.27 * k**2 - 2.51 * k**3) / height
    return floor + rise * (exponent if as_printed else np.exp(exponent))


def hourly_spread(k: Floats, height: Floats) -> Floats:
    """Eqs. 12-14: the standard deviation of the hourly clearness index."""
    k = np.minimum(k, CLEAREST)
    growth = 3 * (k - 0.45) ** 2 + 16 * k**5
    return 0.14 * np.exp(-20 * (k - 0.35) ** 2 + growth * (1 - height))


def ceiling(solar_time: Floats) -> Floats:
    """Aguiar and Collares-Pereira's upper limit on the hourly clearness index."""
    return 0.88 * np.cos(np.pi * (solar_time - 12) / 30)


def _coefficients(k: Floats, cos_zenith: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean, standard deviation and correlation, with the inputs limited to a valid range."""
    k = k.clip(0, HIGHEST_INDEX)
    cos_zenith = np.maximum(cos_zenith, np.sin(np.radians(MIN_ELEVATION)))
    return hourly_mean(k, cos_zenith), hourly_spread(k, cos_zenith), correlation(k)


def innovations(hours: pd.DataFrame, level: str) -> pd.Series:
    """Eqs. 5 and 7: the random term of each hour that directly follows another on the same day."""
    check_choice("level", level, LEVELS)
    mean, spread, phi = _coefficients(hours[level].to_numpy(), hours["height"].to_numpy())
    y = (hours["clearness"] - mean) / spread
    return (y - phi * y.shift()).where(hours["day"].diff() == 0).rename("innovation")


def simulate(
    law: Law,
    k: Floats,
    cos_zenith: Floats,
    solar_time: Floats,
    day: Ints,
    rng: np.random.Generator,
    bounded: bool,
) -> Floats:
    """Eqs. 5 and 7: generate the clearness index of consecutive hours; `day` must not decrease."""
    mean, spread, phi = _coefficients(k, cos_zenith)
    low, high = -mean / spread, (ceiling(solar_time) - mean) / spread
    share, y = rng.random(len(day)), np.zeros(len(day))
    lit = np.flatnonzero(cos_zenith > 0)
    since_sunrise = np.arange(len(lit)) - np.searchsorted(day[lit], day[lit])
    # All days advance together, an hour at a time.
    for hour in range(since_sunrise.max(initial=-1) + 1):
        now = lit[since_sunrise == hour]
        before = y[now - 1] if hour else _stationary_draws(law, phi[now], rng)
        carried = phi[now] * before
        if bounded:
            term = law.quantile_within(share[now], low[now] - carried, high[now] - carried)
        else:
            term = law.quantile(share[now])
        y[now] = carried + term
    clearness = mean + spread * y
    return np.maximum(clearness, 0) if bounded else clearness


def _stationary_draws(law: Law, phi: Floats, rng: np.random.Generator) -> Floats:
    """A starting value for each day, as if the autoregression had run all night."""
    terms = law.quantile(rng.random((START_LAGS, len(phi))))
    return (phi ** np.arange(START_LAGS)[:, None] * terms).sum(axis=0)


@dataclass(frozen=True, eq=False, repr=False)
class TagModel(HourlyGenerator):
    """The time-dependent autoregressive Gaussian (TAG) generator of hourly irradiance.

    The hourly clearness index has a mean and a standard deviation that depend on the solar
    elevation and on the daily clearness index. Its standardised deviation y follows a first-order
    autoregression, y[j] = phi y[j - 1] + r[j] [1]_. The random term r is Gaussian in the original
    model. As in [2]_, it may also follow a logistic or an extreme-value distribution.

    Use `fit` to make a model, and then `generate` or `follow`.

    Attributes
    ----------
    law : Law
        The distribution of the random term.
    level : {"daily", "monthly"}
        Which clearness index is the model's input.
    days : DailyClearness
        The distribution of the daily clearness index in each month, and its autocorrelation.

    References
    ----------
    .. [1] R. Aguiar and M. Collares-Pereira, "TAG: A time-dependent, autoregressive, Gaussian model
       for generating synthetic hourly radiation", Solar Energy 49, 167-174, 1992.
       https://doi.org/10.1016/0038-092X(92)90068-L
    .. [2] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> import solarlib
    >>> model = TagModel.fit(solarlib.read("miami"), law="logistic")
    >>> len(model.generate(2024, seed=1))
    8784
    """

    NAME = "tag"
    law: Law
    level: str

    def __post_init__(self) -> None:
        check_choice("level", self.level, LEVELS)

    @classmethod
    def fit(
        cls, record: Record, *, law: str | None = None, level: str = "daily", criterion: str = "bic"
    ) -> Self:
        """Fit the random term to a record, after cleaning it and averaging it to hours.

        Parameters
        ----------
        record : Record
            Measurements at a step of an hour or less, with at least 14 complete days.
        law : {"gaussian", "logistic", "extreme_value"}, optional
            The distribution of the random term. The default is the best one by `criterion`.
        level : {"daily", "monthly"}, default "daily"
            The model's input: the daily clearness index, as in the original, or its monthly mean,
            as in Linguet et al.
        criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}, default "bic"
            The information criterion that chooses the distribution.

        Returns
        -------
        TagModel
            The model, with its distribution fitted by maximum likelihood.

        Examples
        --------
        >>> import solarlib
        >>> TagModel.fit(solarlib.read("miami"), level="monthly").law.name
        'extreme_value'
        """
        if law is not None and law not in TAG_LAWS:
            raise SolarlibError(f"for TAG, `law` is one of {', '.join(TAG_LAWS)}, not {law!r}")
        record = clean(record)
        terms = innovations(measured_hours(record), level).dropna()
        days, notes = DailyClearness.fit(daily_totals(record))
        if len(terms) < MIN_TERMS:
            raise UnsuitableRecordError(
                f"too little data: TAG needs {MIN_TERMS} pairs of daylight hours, not {len(terms)}"
            )
        chosen, remarks = choose_law(terms, law or TAG_LAWS, criterion)
        return cls(Origin.of(record, *notes, *remarks), days, chosen, level)

    @staticmethod
    def coefficients(k: ArrayLike, cos_zenith: ArrayLike) -> pd.DataFrame:
        """Evaluate TAG's fixed formulas (eqs. 6 and 8-14 of Linguet et al., with eq. 8 corrected).

        Parameters
        ----------
        k : array_like
            The daily or monthly clearness index. Values above 0.8 are treated as 0.8 for the
            standard deviation, and values above 0.9 as 0.9 for the mean and the correlation.
        cos_zenith : array_like
            The cosine of the solar zenith angle. Elevations below 5 degrees are treated as 5.

        Returns
        -------
        pandas.DataFrame
            A row for each pair of arguments, with the `mean` and the standard deviation (`spread`)
            of the hourly clearness index, and its `correlation` with the previous hour.

        Examples
        --------
        >>> TagModel.coefficients(0.5, [0.5, 1]).round(2)
           mean  spread  correlation
        0  0.51    0.12          0.4
        1  0.58    0.09          0.4
        """
        pair = np.atleast_1d(as_floats(k), as_floats(cos_zenith))
        if any(part.ndim > 1 for part in pair) or len({part.size for part in pair} - {1}) > 1:
            raise SolarlibError("`k` and `cos_zenith` must be numbers, or lists of the same length")
        if any((np.abs(part) > 1).any() for part in pair):
            raise SolarlibError(
                "`k` and `cos_zenith` are at most 1; do not give percentages or angles"
            )
        mean, spread, phi = _coefficients(*np.broadcast_arrays(*pair))
        return pd.DataFrame({"mean": mean, "spread": spread, "correlation": phi})

    @staticmethod
    def random_terms(record: Record, *, level: str = "daily") -> pd.DataFrame:
        """Extract the random term from measurements (eqs. 5 and 7 of Linguet et al.).

        Parameters
        ----------
        record : Record
            Measurements at a step of an hour or less.
        level : {"daily", "monthly"}, default "daily"
            Which clearness index is the model's input, as in `fit`.

        Returns
        -------
        pandas.DataFrame
            A row for each hour of a complete day with the sun above 5 degrees. The columns are the
            hourly clearness index (`clearness`), `cos_zenith`, the input index `k` and the random
            `term`, which is NaN if the previous hour is not known.

        Examples
        --------
        >>> import solarlib
        >>> terms = TagModel.random_terms(solarlib.read("miami"), level="monthly")
        >>> print(f"{terms['term'].std():.1f}")
        1.4
        """
        hours = measured_hours(record)
        table = hours.assign(term=innovations(hours, level)).dropna(subset="clearness")
        table = table.rename(columns={"height": "cos_zenith", level: "k"})
        return table[["clearness", "cos_zenith", "k", "term"]]

    def _driver(self, days: pd.Series) -> pd.Series:
        if self.level == "daily":
            return days
        return days.groupby([days.index.year, days.index.month]).transform("mean")

    def _clearness(
        self, sun: SunPath, given: Floats, rng: np.random.Generator, bounded: bool
    ) -> Floats:
        return simulate(self.law, given, sun.cos_zenith, sun.solar_time, sun.day, rng, bounded)

    def _parameter_lines(self) -> list[str]:
        return [
            f"random term {self.law}, with the {self.level} clearness index as input",
            str(self.days),
        ]
