"""Solar geometry, the clearness index and related ratios, by interval and by day."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, divide
from solarlib.core.averaging import MIN_COVERAGE
from solarlib.core.record import Record, require_record
from solarlib.core.sun import DAY, HOUR, MIN_ELEVATION
from solarlib.errors import SolarlibError

JOULES_PER_KWH = 1000 * HOUR


def solar_geometry(record: Record) -> pd.DataFrame:
    """Compute the solar position and the extraterrestrial irradiance for each interval.

    The Earth's orbit comes from the NREL solar position algorithm [1]_, as implemented in pvlib.
    The solar constant is 1366.1 W/m2. Angles are not corrected for atmospheric refraction.

    Parameters
    ----------
    record : Record
        Only its site and its times are used.

    Returns
    -------
    pandas.DataFrame
        It has the record's index, and these columns:

        - `elevation`, `azimuth`: the solar position at the middle of the interval, in degrees.
          The azimuth is measured clockwise from north.
        - `solar_time`: the true solar time at the middle of the interval, in hours.
        - `ghi_extra`: the mean extraterrestrial irradiance on a horizontal plane, in W/m2.
        - `dni_extra`: the extraterrestrial irradiance on a plane that faces the sun, in W/m2.
        - `sunlit`: the fraction of the interval during which the sun is up.
        - `day`: the date of the solar day.
        - `declination`: the solar declination, in degrees.
        - `cos_zenith`: the mean cosine of the zenith angle while the sun is up, or 0 at night.

    References
    ----------
    .. [1] I. Reda and A. Andreas, "Solar position algorithm for solar radiation applications",
       Solar Energy 76(5), 577-589, 2004. https://doi.org/10.1016/j.solener.2003.12.003

    Examples
    --------
    >>> import solarlib
    >>> sun = solar_geometry(solarlib.read("miami"))
    >>> print(f"{sun['sunlit'].mean():.2f}")
    0.50
    """
    require_record(record)
    sun = record.sun
    columns = {
        "elevation": sun.elevation,
        "azimuth": sun.azimuth,
        "solar_time": sun.solar_time,
        "ghi_extra": sun.extra,
        "dni_extra": sun.normal,
        "sunlit": sun.sunlit,
        "day": sun.dates[sun.day],
        "declination": sun.declination,
        "cos_zenith": sun.cos_zenith,
    }
    return pd.DataFrame(columns, record.index)


def _ratio(record: Record, column: str, bottom: Floats, limit: float, name: str) -> pd.Series:
    if not 0 <= limit < 90:
        raise SolarlibError(f"`min_elevation` must be from 0 to 90 degrees, not {limit}")
    ratio = divide(record.values(column), bottom)
    return pd.Series(np.where(record.sun.above(limit), ratio, np.nan), record.index, name=name)


def clearness_index(record: Record, *, min_elevation: float = MIN_ELEVATION) -> pd.Series:
    """Compute the clearness index, the ratio of GHI to extraterrestrial irradiance.

    The clearness index [1]_ is kt = G / G0, where G0 is the extraterrestrial irradiance on a
    horizontal plane. Both are averages over the same interval. The result is not clipped, so cloud
    enhancement can give values above 1.

    Parameters
    ----------
    record : Record
        The measurements.
    min_elevation : float, default 5
        The result is NaN where the solar elevation is below this many degrees. The elevation is
        that of the mean cosine of the zenith angle, over the part of the interval with the sun up.

    Returns
    -------
    pandas.Series
        The clearness index of each interval, which has no unit.

    References
    ----------
    .. [1] B. Y. H. Liu and R. C. Jordan, "The interrelationship and characteristic distribution of
       direct, diffuse and total solar radiation", Solar Energy 4(3), 1-19, 1960.
       https://doi.org/10.1016/0038-092X(60)90062-1

    Examples
    --------
    >>> import solarlib
    >>> print(f"{clearness_index(solarlib.read('miami')).median():.2f}")
    0.52
    """
    require_record(record)
    return _ratio(record, "ghi", record.sun.extra, min_elevation, "clearness_index")


def diffuse_index(record: Record, *, min_elevation: float = MIN_ELEVATION) -> pd.Series:
    """Compute the diffuse index, the ratio of DHI to extraterrestrial irradiance.

    The diffuse index is kd = D / G0. Bashahu and Ntirandekura [1]_ (their eq. 2) call it the
    diffuse fraction, a name that usually means D / G. For that ratio, see `diffuse_fraction`.

    Parameters
    ----------
    record : Record
        The measurements. If they have DNI but no DHI, D is computed as G - DNI cos(zenith).
    min_elevation : float, default 5
        The result is NaN where the solar elevation is below this many degrees. The elevation is
        that of the mean cosine of the zenith angle, over the part of the interval with the sun up.

    Returns
    -------
    pandas.Series
        The diffuse index of each interval, which has no unit.

    Raises
    ------
    UnsuitableRecordError
        If the record has neither DHI nor DNI.

    References
    ----------
    .. [1] M. Bashahu and J. Ntirandekura, "Statistical analysis of hourly clearness index and
       diffuse fraction data using beta probability density functions", University of Burundi.

    Examples
    --------
    >>> import solarlib
    >>> print(f"{diffuse_index(solarlib.read('miami')).median():.1f}")
    0.2
    """
    require_record(record)
    return _ratio(with_diffuse(record), "dhi", record.sun.extra, min_elevation, "diffuse_index")


def diffuse_fraction(record: Record, *, min_elevation: float = MIN_ELEVATION) -> pd.Series:
    """Compute the diffuse fraction, the ratio of DHI to GHI.

    The diffuse fraction [1]_ is D / G. It is small under a clear sky, and 1 when the sun is hidden.

    Parameters
    ----------
    record : Record
        The measurements. If they have DNI but no DHI, D is computed as G - DNI cos(zenith).
    min_elevation : float, default 5
        The result is NaN where the solar elevation is below this many degrees. The elevation is
        that of the mean cosine of the zenith angle, over the part of the interval with the sun up.

    Returns
    -------
    pandas.Series
        The diffuse fraction of each interval. It is NaN where GHI is not positive.

    Raises
    ------
    UnsuitableRecordError
        If the record has neither DHI nor DNI.

    References
    ----------
    .. [1] B. Y. H. Liu and R. C. Jordan, "The interrelationship and characteristic distribution of
       direct, diffuse and total solar radiation", Solar Energy 4(3), 1-19, 1960.
       https://doi.org/10.1016/0038-092X(60)90062-1

    Examples
    --------
    >>> import solarlib
    >>> print(f"{diffuse_fraction(solarlib.read('miami')).median():.1f}")
    0.5
    """
    require_record(record)
    return _ratio(with_diffuse(record), "dhi", record.values(), min_elevation, "diffuse_fraction")


def daily_totals(record: Record, *, min_coverage: float = MIN_COVERAGE) -> pd.DataFrame:
    """Compute the daily irradiation and the daily clearness index of each solar day.

    Parameters
    ----------
    record : Record
        The measurements. Negative GHI counts as zero.
    min_coverage : float, default 0.9
        The fraction of a day's extraterrestrial energy that the measured intervals must cover.
        The missing intervals are then filled in with the clearness index of the rest of the day.
        A day with less coverage gets NaN.

    Returns
    -------
    pandas.DataFrame
        It is indexed by the date of the solar day, and has these columns:

        - `exposure`: the daily irradiation on a horizontal plane, in kWh/m2.
        - `extra`: the daily extraterrestrial irradiation, in kWh/m2.
        - `clearness`: `exposure` divided by `extra`. It is NaN during polar night.
        - `coverage`: the fraction of `extra` that the measured intervals cover.

    Examples
    --------
    >>> import solarlib
    >>> round(float(daily_totals(solarlib.read("miami"))["exposure"].sum()))
    1793
    """
    require_record(record)
    sun, ghi = record.sun, record.values()
    to_kwh = sun.step / JOULES_PER_KWH
    offered = sun.per_day(sun.extra) * to_kwh
    for end in (0, -1):
        # The record may cover only part of its first and last days.
        if np.count_nonzero(sun.day == sun.day[end]) < DAY // sun.step:
            offered[end] = max(offered[end], sun.whole_days.extra[end] * (DAY / JOULES_PER_KWH))
    covered = sun.per_day(sun.extra * ~np.isnan(ghi)) * to_kwh
    coverage = divide(covered, offered, otherwise=1.0) * (sun.per_day(~np.isnan(ghi)) > 0)
    measured = sun.per_day(np.maximum(ghi, 0)) * to_kwh
    enough = (coverage >= min_coverage * (1 - 1e-12)) & (coverage > 0)
    exposure = np.where(enough, divide(measured, coverage), np.nan)
    columns = {
        "exposure": exposure,
        "extra": offered,
        "clearness": divide(exposure, offered),
        "coverage": coverage,
    }
    return pd.DataFrame(columns, sun.dates)


def with_diffuse(record: Record) -> Record:
    """Add DHI, computed as GHI - DNI cos(zenith), to a record that has only GHI and DNI."""
    if record.has("dhi") or not record.has("dni"):
        return record
    beam = record.values("dni") * record.sun.cos_zenith
    table = record.data.assign(dhi=np.maximum(record.values() - beam, 0))
    return record.replace(table, record.provenance.noting("DHI was computed from GHI and DNI"))
