"""The fields and header of an EPW file, as the data dictionary of EnergyPlus defines them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EpwField:
    """A field's missing-value code, its decimals, and the factor from its unit to pvlib's."""

    missing: float
    decimals: int = 2
    unit: float = 1.0


# In the order of a row, after the date, the time and the source flags.
FIELDS = {
    "temp_air": EpwField(99.9),
    "temp_dew": EpwField(99.9),
    "relative_humidity": EpwField(999),
    "pressure": EpwField(999_999),
    "ghi_extra": EpwField(9999),
    "dni_extra": EpwField(9999),
    "ghi_infrared": EpwField(9999),
    "ghi": EpwField(9999),
    "dni": EpwField(9999),
    "dhi": EpwField(9999),
    "global_hor_illum": EpwField(999_999, 0),
    "direct_normal_illum": EpwField(999_999, 0),
    "diffuse_horizontal_illum": EpwField(999_999, 0),
    "zenith_luminance": EpwField(9999, 0),
    "wind_direction": EpwField(999),
    "wind_speed": EpwField(999),
    "total_sky_cover": EpwField(99),
    "opaque_sky_cover": EpwField(99),
    "visibility": EpwField(9999),
    "ceiling_height": EpwField(99_999),
    "present_weather_observation": EpwField(9, 0),
    "present_weather_codes": EpwField(999_999_999, 0),
    "precipitable_water": EpwField(999, unit=0.1),
    "aerosol_optical_depth": EpwField(0.999, 4),
    "snow_depth": EpwField(999),
    "days_since_last_snowfall": EpwField(99),
    "albedo": EpwField(999, 3),
    # A light shower gives only a few thousandths of a millimetre in a minute.
    "liquid_precipitation_depth": EpwField(999, 6),
    "liquid_precipitation_quantity": EpwField(99, 6),
}

# How each of the eight header lines begins. Files spell the fifth with and without a last S.
BLOCKS = (
    "LOCATION", "DESIGN CONDITIONS", "TYPICAL/EXTREME PERIODS", "GROUND TEMPERATURES",
    "HOLIDAYS/DAYLIGHT SAVING", "COMMENTS 1", "COMMENTS 2", "DATA PERIODS",
)  # fmt: skip

MINUTE_ZERO = "MINUTE,0"
"""Marks the stored header of an hourly file whose rows give minute 0, and not the standard 60.

EnergyPlus ignores the minute, but SAM puts the sun there, so a faithful copy must say 0 too.
"""


def block_in(header: tuple[str, ...], name: str) -> list[str]:
    """The cells that follow the name in a header line, or an empty list if the line is absent."""
    return next((line.split(",")[1:] for line in header if line.upper().startswith(name)), [])
