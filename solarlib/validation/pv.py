"""A string of PV panels, modelled as an ideal single diode at its maximum power point."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from solarlib.arrays import Floats
from solarlib.core.datasets import paper_table
from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_floats

RATED_IRRADIANCE = 1000.0
"""Irradiance under standard test conditions, in W/m2."""
PAPER_PANELS = 8


@dataclass(frozen=True)
class PanelString:
    """Identical horizontal PV panels in series, at a cell temperature of 25 deg C.

    Each panel follows the ideal single-diode model [1]_, I = I_L - I_0 (exp(V / a) - 1), which has
    no series or shunt resistance. Its three constants are computed from the datasheet.

    Parameters
    ----------
    isc : float
        Short-circuit current of one panel. [A]
    voc : float
        Open-circuit voltage of one panel. [V]
    imp : float
        Current at the maximum power point. [A]
    vmp : float
        Voltage of one panel at the maximum power point. [V]
    panels : int
        Number of panels in series.

    References
    ----------
    .. [1] E. Saloux, A. Teyssedou and M. Sorin, "Explicit model of photovoltaic panels to determine
       voltages and currents at the maximum power point", Solar Energy 85, 2011.
       https://doi.org/10.1016/j.solener.2010.12.022

    Examples
    --------
    >>> string = PanelString(isc=8.71, voc=36.3, imp=8.17, vmp=30.6, panels=8)
    >>> charge, energy = string.charge_and_energy([500, 1000, 500], hours=1)
    >>> print(f"{charge:.1f} Ah, {energy:.1f} kWh")
    16.3 Ah, 3.9 kWh
    """

    isc: float
    voc: float
    imp: float
    vmp: float
    panels: int

    def __post_init__(self) -> None:
        if not (0 < self.imp < self.isc and 0 < self.vmp < self.voc and self.panels >= 1):
            raise SolarlibError("a string needs 0 < imp < isc, 0 < vmp < voc and a panel or more")

    @classmethod
    def of_the_paper(cls) -> Self:
        """Return the string of eight panels in Table 4 of Osorio de la Rosa and colleagues.

        Returns
        -------
        PanelString

        Examples
        --------
        >>> PanelString.of_the_paper()
        PanelString(isc=8.71, voc=36.3, imp=8.17, vmp=30.6, panels=8)
        """
        sheet = paper_table("osorio_table4")["value"]
        isc, voc, imp, vmp = sheet[["isc", "voc", "imp", "vmp"]].tolist()
        return cls(isc, voc, imp, vmp, PAPER_PANELS)

    @property
    def thermal_voltage(self) -> float:
        """The modified ideality factor of one panel, a = n N_s k T / q, in V."""
        return float((self.vmp - self.voc) / np.log(1 - self.imp / self.isc))

    @property
    def saturation_current(self) -> float:
        """The diode's saturation current I_0, in A."""
        return float(self.isc / np.expm1(self.voc / self.thermal_voltage))

    def current(self, irradiance: ArrayLike, voltage: ArrayLike) -> Floats:
        """Compute the current at a given irradiance and voltage.

        Parameters
        ----------
        irradiance : array_like
            Irradiance on the panels. [W/m2]
        voltage : array_like
            Voltage across the whole string. [V]

        Returns
        -------
        numpy.ndarray
            The current. [A]

        Examples
        --------
        >>> string = PanelString.of_the_paper()
        >>> string.current([500, 1000], 0).tolist()
        [4.355, 8.71]
        """
        diode = np.expm1(as_floats(voltage) / (self.panels * self.thermal_voltage))
        return self._photocurrent(irradiance) - self.saturation_current * diode

    def _photocurrent(self, irradiance: ArrayLike) -> Floats:
        return self.isc * as_floats(irradiance) / RATED_IRRADIANCE

    def maximum_power_point(self, irradiance: ArrayLike) -> tuple[Floats, Floats]:
        """Compute the current and the voltage at which the string gives the most power.

        Parameters
        ----------
        irradiance : array_like
            Irradiance on the panels. Negative values are treated as 0. [W/m2]

        Returns
        -------
        current : numpy.ndarray
            The current. [A]
        voltage : numpy.ndarray
            The voltage across the whole string. [V]

        Examples
        --------
        >>> string = PanelString.of_the_paper()
        >>> current, voltage = string.maximum_power_point(1000)
        >>> round(float(current * voltage))
        2000
        """
        irradiance = np.maximum(as_floats(irradiance), 0)
        ratio = 1 + self._photocurrent(irradiance) / self.saturation_current
        # The solution contains Lambert's W(e * ratio). Wright's omega gives it without overflow.
        voltage = self.panels * self.thermal_voltage * (special.wrightomega(1 + np.log(ratio)) - 1)
        return np.maximum(self.current(irradiance, voltage), 0), voltage

    def charge_and_energy(self, irradiance: ArrayLike, hours: float) -> tuple[Floats, Floats]:
        """Integrate the current and the power at the maximum power point over time.

        Parameters
        ----------
        irradiance : array_like
            Irradiance on the panels, with time along the last axis. [W/m2]
        hours : float
            The time step. [h]

        Returns
        -------
        charge : numpy.ndarray
            The charge delivered. [Ah]
        energy : numpy.ndarray
            The energy delivered. [kWh]

        Examples
        --------
        >>> string = PanelString.of_the_paper()
        >>> round(float(string.charge_and_energy([1000, 1000], hours=0.5)[1]), 1)
        2.0
        """
        current, voltage = self.maximum_power_point(irradiance)
        return current.sum(axis=-1) * hours, (current * voltage).sum(axis=-1) * hours / 1000
