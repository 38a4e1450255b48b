"""A scorecard that compares any synthetic series with a measured one."""

import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from solarlib.core.record import Record, require_record
from solarlib.stats import distances
from solarlib.validation import beam, variability
from solarlib.validation.hours import correlation
from solarlib.validation.pairing import Scored, pair_up

PERCENTILES = (50, 90, 99, 99.9)
CLIPPING_PERCENTILE = 90
ENHANCED = 0.85
"""A clearness index above this value indicates cloud enhancement."""

_SHOWN: dict[str, Any] = {"float_format": "{:z.3f}".format, "na_rep": "-"}


def _table(compute: Callable[["Scorecard"], Any]) -> property:
    """A table that is computed once. Callers get copies, so that editing one changes no other."""

    @wraps(compute)
    def copied(card: "Scorecard") -> Any:
        if compute.__name__ not in vars(card):
            vars(card)[compute.__name__] = compute(card)
        return vars(card)[compute.__name__].copy()

    return property(copied)


@dataclass(frozen=True, eq=False, repr=False)
class Scorecard:
    """The result of `compare`. Printing it shows all its tables.

    Attributes
    ----------
    paired : bool
        True if the two records were compared on the same intervals. Otherwise each is described by
        its own days, and only their statistics are compared.
    notes : tuple of str
        What was done to make the records comparable.

    Examples
    --------
    >>> import solarlib
    >>> week = solarlib.read("miami").between("1990-07-01", "1990-07-07")
    >>> card = compare(week, week)
    >>> card.paired, float(card.statistics.loc["ramp_99", "ratio"])
    (True, 1.0)
    """

    _measured: Scored
    _synthetic: Scored
    paired: bool
    notes: tuple[str, ...]

    @property
    def _sides(self) -> dict[str, Scored]:
        return {"measured": self._measured, "synthetic": self._synthetic}

    @property
    def _has_beam(self) -> bool:
        return self._measured.has_beam and self._synthetic.has_beam

    def _side_by_side(self, describe: Callable[[Scored], dict[str, float]]) -> pd.DataFrame:
        table = pd.DataFrame({name: describe(side) for name, side in self._sides.items()})
        table["ratio"] = table["synthetic"] / table["measured"].replace(0, np.nan)
        return table.rename_axis("statistic")

    @_table
    def statistics(self) -> pd.DataFrame:
        """A DataFrame of GHI statistics, with the columns `measured`, `synthetic` and `ratio`.

        - `daily_kwh_m2` is the mean daily irradiation.
        - `clipped` is the mean amount by which GHI exceeds the measured 90th percentile, in W/m2.
        - `enhanced` is the fraction of the time with a clearness index above 0.85.
        - `ramp_50` to `ramp_99.9` are percentiles of the absolute change in one step, in W/m2.
        - `lag_1` and the like are autocorrelations of the clearness index, by lag in steps.
        """
        level = float(np.percentile(self._measured.ghi, CLIPPING_PERCENTILE))

        def describe(side: Scored) -> dict[str, float]:
            found = {
                "daily_kwh_m2": side.exposure.mean(),
                "clipped": side.above(level),
                "enhanced": np.mean(side.clearness > ENHANCED),
            }
            if len(side.ramps):
                found |= {f"ramp_{p:g}": np.percentile(side.ramps, p) for p in PERCENTILES}
                found |= {f"lag_{lag}": value for lag, value in side.autocorrelations.items()}
            return found

        return self._side_by_side(describe)

    @_table
    def beam(self) -> pd.DataFrame:
        """A DataFrame of DNI statistics and PV yields; empty unless both records have DNI.

        The columns are those of `statistics`. `sunshine` is the fraction of the time with DNI above
        120 W/m2. The yields and clipping losses are those of `validation.pv_yield`, in kWh per day
        for each kW of DC rating. Like every score except the daily irradiation, they leave out
        solar elevations below 5 degrees.
        """
        if not self._has_beam:
            return self._side_by_side(lambda side: {})
        return self._side_by_side(lambda side: beam.beam_statistics(side.record, side.counted))

    @_table
    def quantifiers(self) -> pd.DataFrame:
        """A DataFrame from `validation.quantifier_agreement`; empty for steps over 10 minutes.

        It gives the overlap coefficient `ovc` and the Kullback-Leibler divergence `kld` for each of
        six daily measures of variability.
        """
        if self._measured.record.sun.step > variability.WINDOW:
            return pd.DataFrame(columns=["ovc", "kld"], dtype=float).rename_axis("quantifier")
        return variability.agreement(self._measured.quantifiers, self._synthetic.quantifiers)

    @_table
    def distances(self) -> pd.Series:
        """A Series of distances between the measured and the synthetic distributions.

        Names ending in `ks` are Kolmogorov-Smirnov distances, and `ksi` is the Kolmogorov-Smirnov
        integral. For paired records it also holds the normalised errors of daily and monthly
        irradiation (nRMSE and nMBE), and `day_rank`. That is Spearman's rank correlation between
        the days' mean absolute changes in the clearness index.
        """
        real, made = self._measured, self._synthetic
        found = {
            "clearness_ksi": distances.ksi(real.clearness, made.clearness),
            "clearness_ks": distances.ks_distance(real.clearness, made.clearness),
        }
        if len(real.ramps) and len(made.ramps):
            # Rounded to 1 W/m2, so that sensor noise in calm minutes does not decide the distance.
            found["ramp_ks"] = distances.ks_distance(real.ramps.round(), made.ramps.round())
        if self._has_beam:
            found["dni_ks"] = distances.ks_distance(real.dni, made.dni)
        if self.paired:
            if len(real.ramps):
                ranks = (side.quantifiers["mi"].rank().to_numpy() for side in (real, made))
                found["day_rank"] = correlation(*ranks)
            found |= energy_errors(real.exposure, made.exposure)
        return pd.Series(found, name="value").rename_axis("distance")

    def to_dict(self) -> dict[str, Any]:
        """Convert the scorecard to plain values that can be written as JSON.

        Returns
        -------
        dict
            All tables and notes, with None for any value that could not be computed.
        """

        def plain(table: pd.DataFrame | pd.Series) -> Any:
            return table.astype(object).where(table.notna(), None)

        return {
            "step_seconds": int(self._measured.record.sun.step),
            "paired": self.paired,
            "days": {name: len(side.exposure) for name, side in self._sides.items()},
            "notes": list(self.notes),
            "statistics": plain(self.statistics).to_dict("index"),
            "beam": plain(self.beam).to_dict("index"),
            "distances": plain(self.distances).to_dict(),
            "quantifiers": plain(self.quantifiers).to_dict("index"),
        }

    def _tables(self) -> list[pd.DataFrame]:
        tables = (self.statistics, self.beam, self.distances.to_frame(), self.quantifiers)
        return [table for table in tables if len(table)]

    def __repr__(self) -> str:
        tables = [table.to_string(**_SHOWN) for table in self._tables()]
        return "\n\n".join(["\n".join(self.notes), *tables])

    def _repr_html_(self) -> str:
        notes = "<br>".join(html.escape(note) for note in self.notes)
        return f"<p>{notes}</p>" + "".join(table.to_html(**_SHOWN) for table in self._tables())


def sides_of(cards: Mapping[str, Scorecard]) -> dict[str, Scored]:
    """The measured series of the first scorecard, then the synthetic series of each."""
    synthetic = {name: card._synthetic for name, card in cards.items()}
    return {"measured": next(iter(cards.values()))._measured} | synthetic


def energy_errors(measured: pd.Series, synthetic: pd.Series) -> dict[str, float]:
    """The nRMSE and nMBE of daily and monthly mean irradiation, on the days that both have."""
    days = pd.concat([measured, synthetic], axis=1, join="inner")
    months = days.groupby(days.index.to_period("M")).mean()
    errors: dict[str, float] = {}
    for name, table in {"daily": days, "monthly": months}.items():
        miss = (table.iloc[:, 1] - table.iloc[:, 0]) / table.iloc[:, 0].mean()
        errors |= {f"{name}_nrmse": np.sqrt((miss**2).mean()), f"{name}_nmbe": miss.mean()}
    return errors


def compare(measured: Record, synthetic: Record) -> Scorecard:
    """Score a synthetic record, from any generator, against a measured record.

    The measurements are cleaned, and both records are averaged to the finest common time step of at
    least one minute. If they share at least half the days of the shorter record, only the intervals
    present in both are scored. Otherwise each record is described by its own days. A day is scored
    if it has data for 95 % of the time with a solar elevation above 5 degrees.

    If both records have DNI, the DNI and the yield of a PV plant are scored too. The closure test
    is applied to hourly means, as in `validation.complete_hours`.

    Parameters
    ----------
    measured : Record
        The reference.
    synthetic : Record
        The series to score. It may have another time step and cover other days.

    Returns
    -------
    Scorecard
        Tables of statistics for both records, and distances between them.

    Examples
    --------
    >>> import solarlib
    >>> july = solarlib.read("graz").between("2017-07", "2017-07")
    >>> card = compare(july, solarlib.downscale(july.average("10min"), seed=1))
    >>> print(f"{card.statistics.loc['daily_kwh_m2', 'ratio']:.3f}")
    1.000
    """
    require_record(measured, synthetic)
    return Scorecard(*pair_up(measured, synthetic))
