"""What a simulation program will refuse or assume in a weather file, and how to fix it.

The tests marked `simulators` show each claim in SAM and EnergyPlus themselves.
"""

from collections.abc import Iterator

import pandas as pd

from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.screening import counted
from solarlib.core.sun import HOUR
from solarlib.core.timegrid import Step
from solarlib.files import PathLike
from solarlib.io import epw_format
from solarlib.io.writers import local_year, sam, weather_files
from solarlib.io.writers.epw import says_minute_zero
from solarlib.io.writers.local_year import Zone
from solarlib.io.writers.writer import as_written

SEVERE_ZONE_HOURS = 3
"""EnergyPlus logs a severe error for a zone this far from the longitude's own."""


def simulator_cautions(
    record: Record,
    path: PathLike,
    *,
    step: Step | None = None,
    tz: Zone | None = None,
    fill_gaps: Step | None = None,
) -> list[str]:
    """List what SAM or EnergyPlus would refuse or assume in the file that `write` would make.

    Nothing is written. The commands print these messages as warnings.

    Parameters
    ----------
    record : Record
        The data to be written.
    path : str or path
        The name of the file. Only `.sam.csv` and `.epw` files can have cautions.
    step, tz, fill_gaps : optional
        The same as for `write`.

    Returns
    -------
    list of str
        One message for each problem, with its fix. The list is empty if there are none.

    Examples
    --------
    >>> import solarlib
    >>> simulator_cautions(solarlib.read("miami"), "miami.sam.csv")
    []
    >>> simulator_cautions(solarlib.read("miami").between("1990-01", "1990-01"), "miami.sam.csv")
    ['SAM runs one whole year, of 365 days or 366, and this has 31']
    """
    return cautions_for(as_written(record, path, step=step, tz=tz, fill_gaps=fill_gaps), path)


def cautions_for(record: Record, path: PathLike) -> list[str]:
    """The cautions for a record that `as_written` has already prepared."""
    if not weather_files.is_weather_file(path):
        return []
    table, epw = local_year.local_table(record), weather_files.is_epw(path)
    return [
        *_unknown_columns(record),
        *_absent_columns(record, epw),
        *_gaps(record, table, epw),
        *_calendar(record, table, epw),
        *(_for_energyplus(record) if epw else ()),
    ]


def _unknown_columns(record: Record) -> Iterator[str]:
    if others := [name for name in record.data if name not in epw_format.FIELDS]:
        yield (
            f"this format has no place for {', '.join(others)}; "
            'if one of them is weather, read it with an option such as `column="temp_air=NAME"`'
        )


def _absent_columns(record: Record, epw: bool) -> Iterator[str]:
    if absent := [name for name in IRRADIANCE[1:] if not record.has(name)]:
        yield (
            f"the file marks {' and '.join(absent)} as missing, but both simulators need them; "
            "downscale estimates DNI and DHI, at any `step`"
        )
    options = {"temp_air": "`temperature`", "wind_speed": "`wind`"}
    if absent := [name for name in options if not record.has(name)]:
        outcome = "SAM cannot compute a valid yield"
        if epw:
            outcome += " and EnergyPlus assumes a constant"
        yield (
            f"the file marks {' and '.join(absent)} as missing, so {outcome}; "
            f"give {' and '.join(options[name] for name in absent)}, or `weather` "
            "(in Python, use add_weather)"
        )


def _gaps(record: Record, table: pd.DataFrame, epw: bool) -> Iterator[str]:
    missing = table[[name for name in sam.NEEDED if record.has(name)]].isna()
    lacking = missing.any(axis=1)
    if not lacking.any():
        return
    sunlit = pd.Series(record.sun.sunlit > 0, local_year.local_starts(record))
    by_day = lacking & sunlit[table.index]
    first = (by_day if by_day.any() else lacking).idxmax()
    if epw:
        outcome = "EnergyPlus takes missing irradiance as 0 and repeats the last weather"
    else:
        outcome = "SAM's detailed model stops at a gap, and PVWatts loses its energy or gives NaN"
    yield (
        f"{' or '.join(missing.columns[missing.any()])} is missing in "
        f"{counted(lacking.sum(), 'interval')} ({by_day.sum():,} in daylight), for example at "
        f"{first:%Y-%m-%d %H:%M}; {outcome}; "
        '`fill_gaps="3h"` fills nights, and gaps of up to that length'
    )


def _calendar(record: Record, table: pd.DataFrame, epw: bool) -> Iterator[str]:
    first, last = table.index[[0, -1]] + record.step / 2
    whole = first.is_year_start and last.is_year_end and first.hour == 0 and last.hour == 23
    if not epw and not (whole and first.year == last.year):
        days = len(table) * record.step / pd.Timedelta(days=1)
        yield f"SAM runs one whole year, of 365 days or 366, and this has {days:.4g}"
    elif not epw and ((table.index.month == 2) & (table.index.day == 29)).any():
        yield "SAM skips 29 February, so its annual yield is that of the other 365 days"
    elif epw and not whole:
        yield (
            f"EnergyPlus needs a RunPeriod within {first:%Y-%m-%d} to {last:%Y-%m-%d}, "
            "and SAM a whole year"
        )


def _for_energyplus(record: Record) -> Iterator[str]:
    if (per_hour := HOUR // int(record.sun.step)) > 1:
        yield (
            f"EnergyPlus needs 'Timestep, {per_hour};' for this file, and SAM's detailed model "
            "refuses an EPW finer than hourly; give SAM a .sam.csv"
        )
    if says_minute_zero(record):
        yield (
            "the rows give minute 0, as the input's do, so SAM would place the sun half an hour "
            "early in either file; give SAM a .sam.csv"
        )
    assumed = {
        "humidity": record.has("relative_humidity"),
        "cloud cover": record.has("ghi_infrared") or record.has("opaque_sky_cover"),
    }
    if lacking := [name for name, known in assumed.items() if not known]:
        yield (
            f"EnergyPlus will assume a constant {' and '.join(lacking)}, which changes a "
            "building's loads; `weather` takes what is lacking from an EPW or TMY file"
        )
    zone = local_year.offset_of(record)
    if SEVERE_ZONE_HOURS <= abs(zone - record.site.zone_hours) < 24:
        yield (
            f"EnergyPlus logs a severe error for {local_year.show_zone(zone)} at this longitude; "
            "choose an output time zone that is nearer to solar time"
        )
