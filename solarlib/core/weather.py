"""Converting the weather columns of a record to another time step.

The columns have pvlib's units, and the names that pvlib gives to the fields of an EPW file. After
conversion to a shorter step, averaging gives back the original values.
"""

import re
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, divide
from solarlib.core.averaging import block_mean

COMPONENTS = ("ghi", "dni", "dhi")

SMOOTH = {
    "temp_air": (-np.inf, np.inf),  # deg C
    "temp_dew": (-np.inf, np.inf),  # deg C
    "relative_humidity": (0, 100),  # %
    "pressure": (0, np.inf),  # Pa
    "wind_speed": (0, np.inf),  # m/s
    "ghi_infrared": (0, np.inf),  # W/m2 from the sky
    "precipitable_water": (0, np.inf),  # cm
}
"""The quantities that change gradually, each with its lower and upper bound."""

AMOUNTS = ("liquid_precipitation_depth", "liquid_precipitation_quantity")
"""Totals over an interval: the rain in mm, and the number of hours over which it fell."""

CODES = ("present_weather_observation", "present_weather_codes", "ceiling_height", "visibility")
"""Observations that can hold codes, such as 77777 for no cloud ceiling, and cannot be averaged."""

LIGHT = {
    "global_hor_illum": "ghi",  # lux
    "direct_normal_illum": "dni",  # lux
    "diffuse_horizontal_illum": "dhi",  # lux
    "zenith_luminance": "dhi",  # cd/m2
}
"""Each photometric quantity, and the irradiance component to which it is proportional."""

EXTRATERRESTRIAL = ("ghi_extra", "dni_extra")
"""These depend on the step. They are dropped at a shorter one, and the writers recompute them."""

HELD = (
    "wind_direction", "total_sky_cover", "opaque_sky_cover", "aerosol_optical_depth", "snow_depth",
    "days_since_last_snowfall", "albedo",
)  # fmt: skip
"""The quantities that are held constant within an interval, as unknown columns also are.

Wind direction is in degrees, sky cover in tenths, and snow depth in cm.
"""

NAMES = (*SMOOTH, *HELD, *AMOUNTS, *CODES)
"""All the weather columns that do not depend on the record's irradiance."""

DECIMALS = 4
"""Interpolated values are rounded to this many decimals, far below any sensor's resolution."""

_RAIN_TOTAL = re.compile(r"(rain(fall)?|precip(itation)?|snowfall)([\W_]+(mm|cm|tot(al)?|sum))*\W*")


def is_amount(column: str) -> bool:
    """Test whether a column's name, such as "Rain_mm_Tot", marks a total over each interval."""
    return column in AMOUNTS or bool(_RAIN_TOTAL.fullmatch(column.lower()))


def at_coarser_step(column: str, blocks: Floats, min_coverage: float) -> Floats:
    """Reduce each row of `blocks` to its total, last code or mean, as the column requires.

    A row that is less complete than `min_coverage` gives NaN. In a total, a gap counts as 0.
    """
    if column == "wind_direction":
        # The circular mean of 350 and 10 degrees is north, not south.
        angle = np.radians(blocks)
        east, north = (block_mean(part(angle), min_coverage) for part in (np.sin, np.cos))
        return np.round(np.degrees(np.arctan2(east, north)), 6) % 360
    mean = block_mean(blocks, min_coverage)
    if column in CODES:
        from_end = np.argmax(~np.isnan(blocks[:, ::-1]), axis=1)
        return np.where(np.isnan(mean), np.nan, blocks[np.arange(len(blocks)), -1 - from_end])
    if is_amount(column):
        return np.where(np.isnan(mean), np.nan, np.nansum(blocks, axis=1))
    return mean


def at_finer_step(column: str, values: Floats, parts: int) -> Floats:
    """Expand each value to `parts` values. Photometric columns need `carry` instead."""
    if parts == 1:
        return values
    if column in SMOOTH:
        return smooth(values, parts, *SMOOTH[column])
    if column in LIGHT or column in EXTRATERRESTRIAL:
        return np.full(len(values) * parts, np.nan)
    return np.repeat(values / parts if is_amount(column) else values, parts)


def smooth(means: Floats, parts: int, low: float = -np.inf, high: float = np.inf) -> Floats:
    """Interpolate interval means with a continuous, mean-preserving curve of `parts` values each.

    In each interval the curve is a parabola that has the interval's mean. At each end it takes the
    average of the two neighbouring means. A parabola stays within a bound if neither end is more
    than three times as far from the bound as the mean is, so the ends are limited to that distance.
    An hour without wind then stays at 0 m/s, and an hour of fog stays at 100 % humidity.

    Examples
    --------
    >>> smooth(np.array([10.0, 14.0, 18.0]), 4)[4:8]
    array([12.5, 13.5, 14.5, 15.5])
    """
    least = means - 2 * np.maximum(high - means, 0)
    most = means + 2 * np.maximum(means - low, 0)
    joints = (means[:-1] + means[1:]) / 2
    joints = np.clip(joints, np.maximum(least[:-1], least[1:]), np.minimum(most[:-1], most[1:]))
    joints = np.pad(joints, 1, constant_values=np.nan)
    # Next to a gap or an end of the record there is no neighbour, and the mean is used.
    ends = np.column_stack([np.clip(end, least, most) for end in (joints[:-1], joints[1:])])
    rises = np.nan_to_num(ends - means[:, None])
    # The mean over each part of 1 - 4x + 3x^2, which is 1 at x = 0, and 0 at x = 1 and on average.
    x = np.linspace(0, 1, parts + 1)
    from_start = np.diff(x * (1 - x) ** 2) * parts
    curve = rises @ np.array([from_start, from_start[::-1]])
    curve += means[:, None]
    return curve.round(DECIMALS, out=curve).ravel()


def carry(coarse: pd.DataFrame, irradiance: Mapping[str, Floats]) -> dict[str, Floats]:
    """Convert the weather columns of `coarse` to the shorter step of the new `irradiance`.

    A photometric column keeps each interval's mean, and varies in proportion to its irradiance
    component. It is left out if that component is absent.
    """
    parts = len(irradiance["ghi"]) // len(coarse)
    given = {name: coarse[name].to_numpy() for name in coarse if name not in COMPONENTS}
    fine = {}
    for name, values in given.items():
        if name in LIGHT:
            if LIGHT[name] in irradiance:
                fine[name] = _following(values, irradiance[LIGHT[name]].reshape(-1, parts))
        elif name not in EXTRATERRESTRIAL:
            fine[name] = at_finer_step(name, values, parts)
    if "temp_air" in fine and "temp_dew" in fine:
        # Interpolating the difference keeps the dew point from exceeding the air temperature.
        depression = smooth(given["temp_air"] - given["temp_dew"], parts, low=0)
        dew = (fine["temp_air"] - depression).round(DECIMALS)
        fine["temp_dew"] = np.where(np.isnan(dew), fine["temp_dew"], dew)
    return fine


def _following(means: Floats, irradiance: Floats) -> Floats:
    level = irradiance.mean(axis=1, keepdims=True)
    shape = np.where(np.isnan(level), np.nan, divide(irradiance, level, 1.0))
    return (shape * means[:, None]).round(1).ravel()


def finer_step_notes(columns: Iterable[str]) -> list[str]:
    """Describe, for the provenance, what `carry` does to these columns."""
    treated: dict[str, list[str]] = {}
    for name in columns:
        if name in SMOOTH:
            how = "interpolated smoothly, keeping each interval's mean"
        elif is_amount(name):
            how = "each interval's total is shared evenly"
        elif name in LIGHT:
            how = "in proportion to the new irradiance, or else left out"
        elif name in EXTRATERRESTRIAL or name in COMPONENTS:
            continue
        else:
            how = "each input value is held over its interval"
        treated.setdefault(how, []).append(name)
    return [f"{', '.join(names)}: {how}" for how, names in treated.items()]
