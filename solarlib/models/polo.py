"""Polo's generator, as Linguet, Pousset and Olivier describe it (their eq. 15).

Their text leaves two choices open, and each is an option here. The "average daily value" of the
clearness index, the `centre`, may be the mean of the hourly indices or the day's energy ratio. The
distribution may be fitted to the amplitudes as they are, or `scaled` by the largest of them.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import SunPath
from solarlib.errors import SolarlibError, check_choice
from solarlib.models.base import Origin
from solarlib.models.daily import DailyClearness
from solarlib.models.hourly import HourlyGenerator, measured_hours
from solarlib.quality import clean
from solarlib.stats.criteria import choose_law
from solarlib.stats.laws import POLO_LAWS, Law, in_support

CLASSES = ("C1", "C2", "C3")
CLOUDY_UP_TO, CLEAR_FROM = 0.42, 0.54
CENTRES = ("energy", "mean")
UNSCALED = (1.0, 1.0, 1.0)
MIN_DAYS_IN_CLASS = 10
CEILING = 0.88
"""Our upper limit on the hourly clearness index. It is the same as TAG's limit at noon."""


def sky_class(daily: Floats) -> Ints:
    """0 for a cloudy day (up to 0.42), 1 for a partly cloudy one, 2 for a clear one (from 0.54)."""
    return (daily > CLOUDY_UP_TO).astype(np.int64) + (daily >= CLEAR_FROM)


def centred(hours: pd.DataFrame, centre: str) -> pd.DataFrame:
    """The table of `measured_hours`, with its `daily` column defined by this centre."""
    check_choice("centre", centre, CENTRES)
    if centre == "energy":
        return hours
    # Where the sun stays too low for any hour to count, the energy ratio is used instead.
    means = hours.groupby("day")["clearness"].transform("mean")
    return hours.assign(daily=means.fillna(hours["daily"]))


def amplitudes(hours: pd.DataFrame) -> pd.Series:
    """The absolute difference between each hourly clearness index and the daily one."""
    return (hours["clearness"] - hours["daily"]).abs().rename("amplitude")


def by_class(hours: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The measured hours of each sky class that has ten days or more."""
    known = hours.dropna(subset="clearness")
    groups = known.groupby(sky_class(known["daily"].to_numpy()))
    return {CLASSES[k]: rows for k, rows in groups if rows["day"].nunique() >= MIN_DAYS_IN_CLASS}


def fit_ready(values: Floats, scaled: bool) -> tuple[Floats, float]:
    """The amplitudes that all nine distributions can hold, and the scale that divided them.

    Scaling makes the largest amplitude exactly 1. That is outside the open support of the beta
    distribution, so it is left out.
    """
    scale = float(values.max()) if scaled and values.any() else 1.0
    values = values / scale
    return values[in_support(values, POLO_LAWS)], scale


def _days(record: Record, centre: str) -> pd.DataFrame:
    """`daily_totals`, with the daily clearness index defined by this centre."""
    days = daily_totals(record)
    if centre == "energy":
        return days
    by_day = centred(measured_hours(record), centre).groupby("day")["daily"].first()
    clearness = by_day.set_axis(record.average("1h").sun.dates).reindex(days.index)
    return days.assign(clearness=clearness, exposure=clearness * days["extra"])


@dataclass(frozen=True, eq=False, repr=False)
class PoloModel(HourlyGenerator):
    """Polo's generator of hourly irradiance.

    Each hourly clearness index is the daily index plus or minus an independent random amplitude,
    whose distribution depends on the sky class: cloudy (daily index up to 0.42), partly cloudy, or
    clear (from 0.54). This is the hourly form that [2]_ gives to the method of [1]_.

    Use `fit` to make a model, and then `generate` or `follow`.

    Attributes
    ----------
    laws : tuple of Law
        The distribution of the amplitude on cloudy, partly cloudy and clear days.
    days : DailyClearness
        The distribution of the daily clearness index in each month, and its autocorrelation.
    centre : {"energy", "mean"}
        Whether the daily index is the day's energy ratio or the mean of its hourly indices.
    scales : tuple of float
        The factor that multiplies a draw from each distribution. It is 1 unless the fit was scaled.

    References
    ----------
    .. [1] J. Polo, L. F. Zarzalejo, R. Marchante and A. A. Navarro, "A simple approach to the
       synthetic generation of solar irradiance time series with high temporal resolution",
       Solar Energy 85, 1164-1170, 2011. https://doi.org/10.1016/j.solener.2011.03.011
    .. [2] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> PoloModel.fit(miami).follow(miami, seed=1).provenance.kind
    'synthetic'
    """

    NAME = "polo"
    laws: tuple[Law, ...]
    centre: str = field(default="energy", metadata={"optional": True})
    scales: tuple[float, ...] = field(default=UNSCALED, metadata={"optional": True})

    def __post_init__(self) -> None:
        check_choice("centre", self.centre, CENTRES)
        if len(self.laws) != len(CLASSES):
            raise SolarlibError("Polo's model needs a distribution for each of three sky classes")
        if len(self.scales) != len(CLASSES) or not all(0 < s < np.inf for s in self.scales):
            raise SolarlibError("Polo's model needs a positive scale for each of three sky classes")

    @classmethod
    def fit(
        cls,
        record: Record,
        *,
        law: str | None = None,
        criterion: str = "bic",
        centre: str = "energy",
        scaled: bool = False,
    ) -> Self:
        """Fit the amplitude in each sky class, after cleaning a record and averaging it to hours.

        Amplitudes of 0, or of 1 and more, are dropped for every distribution. A class with fewer
        than ten days is given the distribution of all days. `origin.notes` reports both cases.

        Parameters
        ----------
        record : Record
            Measurements at a step of an hour or less, with at least 14 complete days.
        law : str, optional
            "beta", "gamma", "exponential", "nakagami", "rayleigh", "rice", "weibull",
            "inverse_gaussian" or "lognormal". The default is the best in each class by `criterion`.
        criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}, default "bic"
            The information criterion that chooses the distribution.
        centre : {"energy", "mean"}, default "energy"
            The definition of the daily clearness index. "energy" is the day's energy divided by the
            extraterrestrial energy, and the model then keeps that energy on average. "mean" is the
            mean of the hourly indices, as the paper's words suggest. Hours with a low sun then
            count as much as noon, so the model generates too little energy (5 % at Graz). It can
            then `follow` only a record that has hourly data.
        scaled : bool, default False
            Whether to divide the amplitudes of each class by their maximum before fitting, as in
            section 2.2.2 of Linguet et al. This matters for the beta distribution, which has no
            scale parameter.

        Returns
        -------
        PoloModel
            The model, with its distributions fitted by maximum likelihood.

        Examples
        --------
        >>> import solarlib
        >>> [law.name for law in PoloModel.fit(solarlib.read("miami"), law="beta").laws]
        ['beta', 'beta', 'beta']
        """
        if law is not None and law not in POLO_LAWS:
            raise SolarlibError(f"for Polo, `law` is one of {', '.join(POLO_LAWS)}, not {law!r}")
        record = clean(record)
        hours = centred(measured_hours(record), centre)
        days, notes = DailyClearness.fit(_days(record, centre))
        classes, laws, scales = by_class(hours), [], []
        for name in CLASSES:
            if name not in classes:
                notes.append(
                    f"{name} has under {MIN_DAYS_IN_CLASS} days, so it is fitted to all days"
                )
            values = amplitudes(classes.get(name, hours)).dropna().to_numpy()
            kept, scale = fit_ready(values, scaled)
            if dropped := len(values) - len(kept):
                reason = "0, or the largest" if scaled else "0, or 1 and more"
                notes.append(f"{name}: amplitudes dropped for being {reason}: {dropped}")
            chosen, remarks = choose_law(kept, law or POLO_LAWS, criterion)
            laws.append(chosen)
            scales.append(scale)
            notes += [f"{name}: {remark}" for remark in remarks]
        return cls(Origin.of(record, *notes), days, tuple(laws), centre, tuple(scales))

    @staticmethod
    def random_terms(
        record: Record, *, centre: str = "energy", scaled: bool = False
    ) -> pd.DataFrame:
        """Extract the amplitude from measurements (eq. 15 of Linguet et al.).

        Parameters
        ----------
        record : Record
            Measurements at a step of an hour or less.
        centre : {"energy", "mean"}, default "energy"
            The definition of the daily clearness index, as in `fit`.
        scaled : bool, default False
            Whether to divide the amplitudes of each sky class by their maximum.

        Returns
        -------
        pandas.DataFrame
            A row for each hour of a complete day with the sun above 5 degrees. The columns are the
            hourly clearness index (`clearness`), `cos_zenith`, the daily index `k`, the `sky_class`
            ("C1", "C2" or "C3") and the amplitude (`term`).

        Examples
        --------
        >>> import solarlib
        >>> terms = PoloModel.random_terms(solarlib.read("miami"), centre="mean")
        >>> terms.groupby("sky_class")["term"].mean().round(2).to_dict()
        {'C1': 0.11, 'C2': 0.12, 'C3': 0.1}
        """
        hours = centred(measured_hours(record), centre).dropna(subset="clearness")
        names = np.array(CLASSES)[sky_class(hours["daily"].to_numpy())]
        term = amplitudes(hours)
        if scaled:
            term /= term.groupby(names).transform("max")
        table = hours.rename(columns={"height": "cos_zenith", "daily": "k"})
        return table[["clearness", "cos_zenith", "k"]].assign(sky_class=names, term=term)

    def _measured_days(self, record: Record) -> pd.Series:
        return _days(record, self.centre)["clearness"]

    def _clearness(
        self, sun: SunPath, given: Floats, rng: np.random.Generator, bounded: bool
    ) -> Floats:
        if bounded:
            given = np.minimum(given, CEILING)
        upward, share = rng.random(sun.count) < 0.5, rng.random(sun.count)
        room = np.where(upward, CEILING - given, given) if bounded else np.full(sun.count, np.inf)
        amplitude = np.zeros(sun.count)
        for number, (law, scale) in enumerate(zip(self.laws, self.scales, strict=True)):
            now = (sky_class(given) == number) & (sun.sunlit > 0)
            amplitude[now] = scale * law.quantile_within(share[now], np.zeros(1), room[now] / scale)
        return given + np.where(upward, amplitude, -amplitude)

    def _parameter_lines(self) -> list[str]:
        lines = []
        for name, law, scale in zip(CLASSES, self.laws, self.scales, strict=True):
            factor = "" if scale == 1 else f"{scale:.3g} × "
            lines.append(f"{name} amplitude {factor}{law}")
        if self.centre == "mean":
            lines.append("the daily clearness index is the mean of the hourly indices")
        return [*lines, str(self.days)]
