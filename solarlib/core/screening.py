"""Replacing missing-value codes and converting units, for every table from a file or pandas."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Mask
from solarlib.core.weather import COMPONENTS

MISSING_CODES = (
    -99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -99999.9,
    -999999.0, -9900.0, -9990.0, -5555.0, -6999.0, -7999.0, -8888.0, -32767.0, -32768.0,
)  # fmt: skip
OVERRANGE_CODES = (
    99.9, 999.0, 999.9, 6999.0, 7999.0, 9999.0, 9999.9, 32767.0, 99999.0, 99999.9, 999999.0,
)  # fmt: skip
"""These are codes only if they exceed `HIGHEST`, since 9999 kJ/m2 is an ordinary daily total."""

HIGHEST = {
    **dict.fromkeys(COMPONENTS, 3000.0), "temp_air": 60.0, "temp_dew": 60.0, "wind_speed": 90.0,
    "relative_humidity": 110.0, "pressure": 115_000.0, "wind_direction": 360.0, "albedo": 1.5,
}  # fmt: skip
"""Upper limits on any real measurement, in pvlib's units: W/m2, deg C, m/s, %, Pa and degrees."""


@dataclass(frozen=True)
class Unit:
    """A column's unit. A value times `scale`, plus `shift`, is in pvlib's unit."""

    name: str = ""
    scale: float = 1.0
    shift: float = 0.0


KELVIN = Unit("K", 1.0, -273.15)
HECTOPASCAL, KILOPASCAL = Unit("hPa", 100.0), Unit("kPa", 1000.0)
INCH_OF_MERCURY = Unit("inHg", 3386.389)

_INFERRED_FROM_SIZE: dict[str, dict[Unit, tuple[float, float]]] = {
    "temp_air": {KELVIN: (180, 340)},
    "temp_dew": {KELVIN: (180, 340)},
    "relative_humidity": {Unit("a fraction of 1", 100.0): (0, 1.01)},
    "pressure": {HECTOPASCAL: (450, 1100), KILOPASCAL: (45, 110), INCH_OF_MERCURY: (15, 32)},
}
"""Units that need not be stated, each with the range in which a column's median then lies."""


def screen(
    table: pd.DataFrame, units: Mapping[str, Unit]
) -> tuple[pd.DataFrame, list[str], list[str]]:
    """Return the table in pvlib's units with NaN in place of codes, then notes and warnings.

    `units` holds the known units. Any other is inferred from the size of the numbers if possible.
    """
    columns, counts, notes, warnings = {}, {}, [], []
    for name in map(str, table):
        values = table[name].to_numpy()
        coded = _negative_codes(values, name, units.get(name))
        unit = units.get(name)
        if unit is None and (unit := _unit_by_size(values, coded, name)):
            notes.append(f"{name} has no stated unit, but its magnitude shows it is {unit.name}")
        converted = values
        if unit and (unit.scale, unit.shift) != (1, 0):
            converted = values * unit.scale + unit.shift
        too_high = converted > HIGHEST.get(name, np.inf)
        if too_high.any():
            coded |= too_high & np.isin(values, OVERRANGE_CODES)
            if name == "temp_air" and unit is None and (too_high & ~coded).mean() > 0.01:
                warnings.append("temp_air exceeds 60, but was read as deg C because it has no unit")
        if coded.any():
            counts[name] = f"{coded.sum():,} in {name[:30]} ({values[coded][0]:g})"
            converted = np.where(coded, np.nan, converted)
        columns[name] = converted
    if counts:
        notes.append(f"missing-value codes were removed: {listed(list(counts.values()))}")
    return pd.DataFrame(columns, table.index, copy=False), notes, warnings


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 row" or "1,200 rows", for a message."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: list[str], most: int = 6) -> str:
    """The first few items, for a message."""
    return ", ".join(items if len(items) <= most else [*items[:most], "..."])


def _negative_codes(values: Floats, name: str, unit: Unit | None) -> Mask:
    coded = values <= max(MISSING_CODES)
    if not coded.any():
        return coded
    coded[coded] = np.isin(values[coded], MISSING_CODES)
    if name in COMPONENTS:
        return coded
    # Elsewhere -99 may be a real longitude, heat flux, or temperature in tenths of a degree.
    is_in_tenths = name in ("temp_air", "temp_dew") and unit is not None and unit.scale == 0.1
    is_longitude = re.match(r"(?i)(lon|long|lng|longitude?)\b", name)
    for code in np.unique(values[coded & (values > -100)]):
        has_neighbours = (np.abs(values[~coded] - code) < 10).any()
        if is_in_tenths or is_longitude or has_neighbours:
            coded &= values != code
    return coded


def _unit_by_size(values: Floats, coded: Mask, name: str) -> Unit | None:
    if name not in _INFERRED_FROM_SIZE:
        return None
    readings = values[~coded & ~np.isnan(values) & ~np.isin(values, (9999.0, 9999.9))]
    median = np.median(readings) if len(readings) else np.nan
    return next(
        (u for u, (low, high) in _INFERRED_FROM_SIZE[name].items() if low < median < high), None
    )
