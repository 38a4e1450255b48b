"""A scorecard for any synthetic series against a measured one."""

import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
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
"""A clearness index above this needs light from the edges of clouds."""

_SHOWN: dict[str, Any] = {"float_format": "{:z.3f}".format, "na_rep": "-"}


@dataclass(frozen=True, eq=False, repr=False)
class Scorecard:
    """What `compare` found. It prints as its tables.

    Attributes
    ----------
    paired : bool
        Whether the two were compared on the same intervals. If not, only their statistics are.
    notes : tuple of str
        What was done to make them comparable.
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

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """Energy, clipping, ramps and autocorrelation of GHI on each side, and their `ratio`.

        `clipped` is the mean GHI above the measured 90th percentile, `enhanced` the share of
        clearness above 0.85, and `ramp_99` a percentile of the size of the change in one step.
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

    @cached_property
    def beam(self) -> pd.DataFrame:
        """DNI and a PV plant's yield on each side, and their `ratio`; empty unless both have DNI.

        `sunshine` is the share of time with DNI above 120 W/m2. The yields, and what is clipped
        from them, are those of `validation.pv_yield`, in kWh a day for each kW of DC rating.
        Like every score but the daily energy of GHI, they leave out a sun below 5 degrees.
        """
        if not self._has_beam:
            return self._side_by_side(lambda side: {})
        return self._side_by_side(lambda side: beam.beam_statistics(side.record, side.counted))

    @cached_property
    def quantifiers(self) -> pd.DataFrame:
        """The overlap `ovc` and divergence `kld` of six daily quantifiers, up to 10 minutes."""
        if self._measured.record.sun.step > variability.WINDOW:
            return pd.DataFrame(columns=["ovc", "kld"], dtype=float).rename_axis("quantifier")
        return variability.agreement(self._measured.quantifiers, self._synthetic.quantifiers)

    @cached_property
    def distances(self) -> pd.Series:
        """KSI and KS distances, and if paired, the errors of energy and the ranking of days.

        `day_rank` is Spearman's correlation of each day's mean change in clearness.
        """
        real, made = self._measured, self._synthetic
        found = {
            "clearness_ksi": distances.ksi(real.clearness, made.clearness),
            "clearness_ks": distances.ks_distance(real.clearness, made.clearness),
        }
        if len(real.ramps) and len(made.ramps):
            # Whole watts, so that the noise of a calm minute does not decide it.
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
        """Everything as plain values, with None for what could not be computed."""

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
    """The measured series of the first card, then each card's synthetic one."""
    synthetic = {name: card._synthetic for name, card in cards.items()}
    return {"measured": next(iter(cards.values()))._measured} | synthetic


def energy_errors(measured: pd.Series, synthetic: pd.Series) -> dict[str, float]:
    """The nRMSE and nMBE of daily and of monthly mean exposure, on the days that both have."""
    days = pd.concat([measured, synthetic], axis=1, join="inner")
    months = days.groupby(days.index.to_period("M")).mean()
    errors: dict[str, float] = {}
    for name, table in {"daily": days, "monthly": months}.items():
        miss = (table.iloc[:, 1] - table.iloc[:, 0]) / table.iloc[:, 0].mean()
        errors |= {f"{name}_nrmse": np.sqrt((miss**2).mean()), f"{name}_nmbe": miss.mean()}
    return errors


def compare(measured: Record, synthetic: Record) -> Scorecard:
    """Score a synthetic record against a measured one, whoever made it.

    The measurements are cleaned, and both are averaged to the finest step that they share, of a
    minute or more. If they share half the days of the shorter, only the intervals that both hold
    count. Otherwise each is described by its own days. A day counts if 95 % of its time with the
    sun above 5 degrees is there. If both have DNI, it is scored too, with a PV plant's yield;
    measured DNI that fails to close is then kept wherever its hour's means close.

    Parameters
    ----------
    measured, synthetic
        Records at any steps, of the same days or not.

    Returns
    -------
    Scorecard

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
