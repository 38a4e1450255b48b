"""The PV model of the first release's chapter on clipping. New code uses `validation.pv_yield`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pvlib import irradiance, pvsystem, temperature

from solarlib.arrays import Floats
from solarlib.core.record import Record
from solarlib.models.separation import add_components
from solarlib.validation.plant import POWER_PER_KELVIN

INVERTER = 0.96
"""The inverter's efficiency in `clipping_loss`."""


def dc_power(record: Record, tilt: float) -> Floats:
    """DC power divided by the rated power, for a fixed array that faces the equator.

    DNI is modelled from GHI even if it was measured. The wind speed is 1 m/s, and the air
    temperature is 20 deg C where the record has none.
    """
    split, sun = add_components(record), record.sun
    plane = irradiance.get_total_irradiance(
        surface_tilt=tilt,
        surface_azimuth=180 if record.site.latitude >= 0 else 0,
        solar_zenith=np.degrees(np.arccos(sun.cos_zenith)),
        solar_azimuth=sun.azimuth,
        **{name: split.values(name) for name in ("ghi", "dni", "dhi")},
        dni_extra=sun.normal,
        model="haydavies",
    )["poa_global"]
    air = np.nan_to_num(record.values("temp_air"), nan=20) if record.has("temp_air") else 20
    cells = temperature.faiman(plane, air)
    return np.asarray(pvsystem.pvwatts_dc(plane, cells, 1, POWER_PER_KELVIN))


def clipping_loss(power: Floats, ratios: Sequence[float]) -> pd.Series:
    """The percentage of AC energy that is lost from `dc_power`, for each DC/AC ratio."""
    offered = INVERTER * power[power > 0]
    lost = [100 * np.maximum(offered - 1 / ratio, 0).sum() / offered.sum() for ratio in ratios]
    return pd.Series(lost, pd.Index(ratios, name="dc_ac_ratio"))
