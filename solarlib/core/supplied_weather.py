"""Adding weather to a record, from monthly means or from another record."""

import calendar
import dataclasses
import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints
from solarlib.core import averaging, local_time, weather
from solarlib.core.record import Record, Site, require_record
from solarlib.core.sun import DAY, HOUR
from solarlib.errors import SolarlibError, UnsuitableRecordError

Monthly = ArrayLike

# The ranges of the EPW data dictionary.
LIMITS = {"temp_air": (-70, 70, "deg C"), "wind_speed": (0, 40, "m/s")}
FAR_AWAY, FAR_ABOVE = 100, 300
"""The distance (km) and altitude difference (m) above which borrowed weather gets a warning."""
KILOMETRES_A_DEGREE = 111.2
POINTS_A_MONTH = 3000


def add_weather(
    record: Record,
    source: Record | None = None,
    *,
    temperature: Monthly | None = None,
    wind: Monthly | None = None,
) -> Record:
    """Add the weather data that a simulation needs to a record of irradiance.

    The added columns replace any that the record has, and `temperature` and `wind` replace those of
    `source`. The added weather is independent of the record's clouds.

    Parameters
    ----------
    record : Record
        The irradiance.
    source : Record, optional
        A record with any step, whose weather columns are copied. A day that it does not cover
        takes the same date from another of its years, so a typical year can serve for any year.
    temperature : float or array-like, optional
        The air temperature in degrees Celsius, as one value or as twelve monthly means from
        January. Monthly means become a smooth curve that keeps each mean and has no daily cycle.
    wind : float or array-like, optional
        The wind speed in m/s, in the same form as `temperature`.

    Returns
    -------
    Record
        Its notes say what was added. It has a warning if `source` is over 100 km away, or differs
        in altitude by over 300 m.

    Examples
    --------
    >>> import solarlib
    >>> miami = solarlib.read("miami")
    >>> made = solarlib.from_monthly([4.0] * 12, miami.site, 2030, step="1h", seed=1)
    >>> made = add_weather(made, miami, wind=3)
    >>> made.data[["temp_air", "wind_speed"]].mean().round(1).tolist()
    [24.3, 3.0]
    """
    require_record(record)
    if source is not None:
        require_record(source)
        record = _from_record(record, source)
    for name, given in (("temp_air", temperature), ("wind_speed", wind)):
        if given is not None:
            means = checked_means(name, given)
            shown = ", ".join(f"{mean:.4g}" for mean in means)
            how = "the constant" if len(means) == 1 else "monthly means with no daily cycle:"
            note = f"{name} supplied as {how} {shown} {LIMITS[name][2]}"
            table = record.data.assign(**{name: _through_the_year(record, name, means)})
            record = record.replace(table, record.provenance.noting(note))
    if temperature is not None and record.has("temp_dew"):
        table = record.data
        table["temp_dew"] = np.minimum(table["temp_dew"], table["temp_air"])
        record = record.replace(table)
    return record


def checked_means(name: str, given: Monthly) -> Floats:
    """Check one value or twelve of `temp_air` or `wind_speed`, and return them as an array."""
    low, high, unit = LIMITS[name]
    what = "`temperature`" if name == "temp_air" else "`wind`"
    try:
        means = np.atleast_1d(np.asarray(given, float))
    except (TypeError, ValueError):
        raise SolarlibError(f"{what} must be one number or twelve, not {given!r}") from None
    if means.shape not in ((1,), (12,)):
        raise SolarlibError(f"{what} must be one number or twelve, not {means.size}")
    if (wrong := means[~((low <= means) & (means <= high))]).size:
        raise SolarlibError(f"{what} must be from {low} to {high} {unit}, not {wrong[0]:g}")
    return means


def _through_the_year(record: Record, name: str, means: Floats) -> Floats:
    if len(means) == 1:
        return np.full(len(record), means[0])
    # The means wrap around, so that the curve is continuous from one year to the next.
    curve = weather.smooth(np.pad(means, 1, "wrap"), POINTS_A_MONTH, *weather.SMOOTH[name])
    times = (record.sun.middle + record.site.zone_hours * HOUR).astype("datetime64[s]")
    months = times.astype("datetime64[M]")
    first, stop = months.astype(times.dtype), (months + np.timedelta64(1, "M")).astype(times.dtype)
    position = 1 + months.astype(int) % 12 + (times - first) / (stop - first)
    return curve[(position * POINTS_A_MONTH).astype(int)]


def _from_record(record: Record, source: Record) -> Record:
    names = [name for name in source.columns if name in weather.NAMES and source.has(name)]
    if not names:
        raise UnsuitableRecordError(
            f"{source} has no weather column; read or convert it with `column='temp_air=NAME'`"
        )
    # Both records are divided into pieces of equal length, of at least a minute if possible.
    step, source_step = int(record.sun.step), int(source.sun.step)
    apart = 60 * round((record.sun.start - source.sun.start) / 60)
    piece = math.gcd(source_step, max(step, 60), apart)
    parts = max(step // piece, 1)
    middles = record.sun.start + (np.arange(len(record) * parts) + 0.5) * step / parts
    # Match the local time of day, in case the source lies at another longitude.
    middles += HOUR * round((record.site.longitude - source.site.longitude) / 15)
    rows = _matching_rows(middles, source, piece, names)
    if (rows < 0).all():
        raise UnsuitableRecordError(f"{source} has no weather for any date of {record}")

    columns = {}
    for name in names:
        pieces = weather.at_finer_step(name, source.values(name), source_step // piece)
        blocks = np.where(rows < 0, np.nan, pieces[rows]).reshape(-1, parts)
        columns[name] = weather.at_coarser_step(name, blocks, averaging.MIN_COVERAGE)
        if weather.is_amount(name):
            columns[name] *= step / (parts * piece)

    # Keep the parts of the source's EPW header that describe its climate, and no others.
    blocks_of_climate = ("DESIGN CONDITIONS", "TYPICAL/EXTREME PERIODS", "GROUND TEMPERATURES")
    zone = source.provenance.utc_offset
    theirs = dataclasses.replace(
        source.provenance,
        notes=(),
        warnings=(),
        utc_offset=zone if zone is not None and local_time.is_local(zone, record.site) else None,
        epw_header=tuple(
            h for h in source.provenance.epw_header if h.startswith(blocks_of_climate)
        ),
    )
    history = record.provenance.after(theirs).noting(f"{', '.join(names)} supplied from {source}")
    warnings = (*history.warnings, *_distance_warnings(record.site, source.site))
    return record.replace(
        record.data.assign(**columns), dataclasses.replace(history, warnings=warnings)
    )


def _matching_rows(times: Floats, source: Record, piece: int, names: list[str]) -> Ints:
    """Find the piece of `source` at each time, or on that date in another year; -1 if none."""
    present = source.data[names].notna().any(axis=1).to_numpy()
    parts = int(source.sun.step) // piece
    day_numbers, day = np.unique(times // DAY, return_inverse=True)
    dates = pd.DatetimeIndex(day_numbers.astype("datetime64[D]"))
    years = np.arange(source.index[0].year, source.index[-1].year + 1)
    rows = np.full(len(times), -1)

    def try_moving(days: Ints) -> None:
        wanted = np.flatnonzero(rows < 0)
        found = ((times[wanted] + DAY * days[day[wanted]] - source.sun.start) // piece).astype(int)
        inside = (found >= 0) & (found < len(source) * parts)
        inside[inside] = present[found[inside] // parts]
        rows[wanted[inside]] = found[inside]

    try_moving(np.zeros(len(dates), int))
    for year in sorted(years, key=lambda year: abs(year - dates[len(dates) // 2].year)):
        leap_day = (dates.month == 2) & (dates.day == 29) & (not calendar.isleap(year))
        months = np.datetime64(f"{year}-01") + (dates.month.to_numpy() - 1).astype("timedelta64[M]")
        same = months.astype("datetime64[D]").astype(int) + dates.day.to_numpy() - 1 - leap_day
        try_moving(same - day_numbers.astype(int))
    return rows


def _distance_warnings(here: Site, there: Site) -> list[str]:
    east = (here.longitude - there.longitude + 180) % 360 - 180
    east *= math.cos(math.radians((here.latitude + there.latitude) / 2))
    distance = KILOMETRES_A_DEGREE * math.hypot(here.latitude - there.latitude, east)
    if distance > FAR_AWAY:
        return [f"the weather comes from about {distance:,.0f} km away"]
    # An altitude of 0 usually means that none was given.
    if here.altitude and there.altitude and abs(here.altitude - there.altitude) > FAR_ABOVE:
        return [
            f"the weather's altitude is {there.altitude:.0f} m, the site's {here.altitude:.0f} m"
        ]
    return []
