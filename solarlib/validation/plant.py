"""A reference PV plant, with a fixed array or single-axis trackers, built from pvlib's models.

The air temperature and the wind speed are constant, so the yields of two records differ only
because of their irradiance.
"""

import numpy as np
import pandas as pd
from pvlib import irradiance, pvsystem, temperature, tracking

from solarlib.arrays import Floats, divide
from solarlib.core.record import Record, require_step
from solarlib.core.sun import HOUR
from solarlib.errors import SolarlibError
from solarlib.models.separation import add_components

MOUNTS = ("fixed", "tracker")
DC_AC_RATIO = 1.4

AIR_TEMPERATURE, WIND_SPEED = 15.0, 2.0  # deg C, m/s
POWER_PER_KELVIN = -0.0035
EFFICIENCY = 0.88
"""Ratio of AC to DC power before clipping. It covers inverter, wiring, mismatch and soiling."""

MAX_ROTATION, GROUND_COVER_RATIO = 55.0, 0.3
"""The trackers turn about a north-south axis, and backtrack to avoid shading each other."""

MAX_ZENITH = 88.0
"""Upper limit on the zenith angle, in degrees, because transposition divides by its cosine."""


def pv_power(record: Record, *, tilt: float = 25.0) -> pd.DataFrame:
    """Compute the power of a fixed array and of a tracking array, before inverter clipping.

    Irradiance is transposed to the plane of the array by the Hay-Davies model [1]_. The cell
    temperature comes from Faiman's model [2]_, with air at 15 deg C and wind at 2 m/s. The power
    comes from the PVWatts model [3]_, with 12 % losses.

    Parameters
    ----------
    record : Record
        Irradiance at a time step of one hour or less. If it has only one of DNI and DHI, the other
        follows from the closure equation. If it has neither, both come from `add_components`.
    tilt : float, default 25.0
        Tilt of the fixed array, which faces the equator. [degrees]

    Returns
    -------
    pandas.DataFrame
        The columns `fixed` and `tracker` hold AC power divided by the array's DC rating. They are
        NaN where a component is missing in daylight. [kW/kW]

    References
    ----------
    .. [1] J. E. Hay and J. A. Davies, "Calculations of the solar radiation incident on an inclined
       surface", Proc. First Canadian Solar Radiation Data Workshop, 59, 1980.
    .. [2] D. Faiman, "Assessing the outdoor operating temperature of photovoltaic modules",
       Progress in Photovoltaics 16(4), 307-315, 2008. https://doi.org/10.1002/pip.813
    .. [3] A. P. Dobos, "PVWatts Version 5 Manual", NREL/TP-6A20-62641, 2014.
       https://doi.org/10.2172/1158421

    Examples
    --------
    >>> import solarlib
    >>> pv_power(solarlib.read("miami")).max().round(1).to_dict()
    {'fixed': 0.9, 'tracker': 0.9}
    """
    advice = "downscale the record first"
    require_step(record, HOUR, "a plant's power needs a step of an hour or less", advice)
    if not 0 <= tilt <= 90:
        raise SolarlibError(f"`tilt` must be from 0 to 90 degrees, not {tilt}")
    sun = record.sun
    lit = sun.sunlit > 0
    zenith = np.minimum(np.degrees(np.arccos(sun.cos_zenith[lit])), MAX_ZENITH)
    azimuth = sun.azimuth[lit]
    ghi, dni, dhi = (values[lit] for values in _components(record))

    turned = tracking.singleaxis(zenith, azimuth, max_angle=MAX_ROTATION, gcr=GROUND_COVER_RATIO)
    planes = {
        "fixed": (tilt, 180 if record.site.latitude >= 0 else 0),
        "tracker": (turned["surface_tilt"], turned["surface_azimuth"]),
    }
    power = {}
    for mount, plane in planes.items():
        on_plane = irradiance.get_total_irradiance(
            *plane, zenith, azimuth, dni, ghi, dhi, sun.normal[lit], model="haydavies"
        )["poa_global"]
        cells = temperature.faiman(on_plane, AIR_TEMPERATURE, WIND_SPEED)
        power[mount] = np.where(np.isnan(record.values()), np.nan, 0.0)
        power[mount][lit] = EFFICIENCY * pvsystem.pvwatts_dc(on_plane, cells, 1, POWER_PER_KELVIN)
    return pd.DataFrame(power, record.index)


def pv_yield(
    record: Record, *, dc_ac_ratio: float = DC_AC_RATIO, tilt: float = 25.0
) -> pd.DataFrame:
    """Compute the energy yield and the inverter clipping loss of a fixed and a tracking plant.

    The plants are those of `pv_power`. Gaps contribute no energy, so compare only records that have
    the same gaps.

    Parameters
    ----------
    record : Record
        Irradiance at a time step of one hour or less. If it has only one of DNI and DHI, the other
        follows from the closure equation. If it has neither, both come from `add_components`.
    dc_ac_ratio : float, default 1.4
        The array's DC rating divided by the inverter's AC rating.
    tilt : float, default 25.0
        Tilt of the fixed array, which faces the equator. [degrees]

    Returns
    -------
    pandas.DataFrame
        The rows are `fixed` and `tracker`. The columns `energy` and `clipped` hold the energy
        delivered and the energy lost to clipping over the whole record, in kWh per kW of DC rating.
        The column `loss` is `clipped` as a percentage of their sum.

    Examples
    --------
    >>> import solarlib
    >>> pv_yield(solarlib.read("miami"))["energy"].round(-2).to_dict()
    {'fixed': 1600.0, 'tracker': 1800.0}
    """
    if not 0 < dc_ac_ratio < np.inf:
        raise SolarlibError(f"`dc_ac_ratio` must be above 0, not {dc_ac_ratio}")
    power, hours = pv_power(record, tilt=tilt), record.sun.step / HOUR
    offered = power.sum() * hours
    energy = power.clip(upper=1 / dc_ac_ratio).sum() * hours
    clipped = offered - energy
    table = {"energy": energy, "clipped": clipped, "loss": 100 * clipped / offered}
    return pd.DataFrame(table).rename_axis("mount")


def beam_from_diffuse(record: Record) -> Floats:
    """DNI computed as (GHI - DHI) / cos(zenith); 0 where the sun is too low for the division."""
    cos_zenith = record.sun.cos_zenith
    usable = np.where(cos_zenith > np.cos(np.radians(MAX_ZENITH)), cos_zenith, 0)
    dni = divide(record.values() - record.values("dhi"), usable, otherwise=0.0)
    return np.clip(dni, 0, record.sun.normal)


def _components(record: Record) -> tuple[Floats, Floats, Floats]:
    """GHI, DNI and DHI, none of them negative."""
    if not (record.has("dni") or record.has("dhi")):
        record = add_components(record)
    ghi = record.values()
    dni = record.values("dni") if record.has("dni") else beam_from_diffuse(record)
    dhi = record.values("dhi") if record.has("dhi") else ghi - dni * record.sun.cos_zenith
    return np.maximum(ghi, 0), np.maximum(dni, 0), np.maximum(dhi, 0)
