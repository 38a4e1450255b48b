"""Converting a user's pandas Series or DataFrame into the parts of a record."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints
from solarlib.core import local_time, timegrid
from solarlib.core.screening import listed
from solarlib.core.site import Site, flat_metadata
from solarlib.core.sun import HOUR
from solarlib.core.typical_year import join_typical_year
from solarlib.core.weather import COMPONENTS
from solarlib.errors import SolarlibError


def aware_index(data: pd.DataFrame) -> pd.DatetimeIndex:
    """Return the table's index, after checking that it holds times with a time zone."""
    if not isinstance(data.index, pd.DatetimeIndex):
        raise SolarlibError("the data need a DatetimeIndex")
    if data.index.tz is None:
        raise SolarlibError("the index has no time zone; set it with the tz_localize method")
    if len(data) == 0:
        raise SolarlibError("the data have no rows")
    return data.index


def float_columns(data: pd.DataFrame) -> dict[str, Floats]:
    """Copy each column into a new array of floats. Irradiance comes first, and infinity is NaN."""
    given = {str(name): cells for name, cells in data.items()}
    if "ghi" not in given:
        raise SolarlibError(f"the data need a ghi column; they have {', '.join(given)}")
    if len(given) < data.shape[1] or "time" in given:
        raise SolarlibError("column names must differ from each other and from 'time'")
    columns = {}
    for name in dict.fromkeys([*(name for name in COMPONENTS if name in given), *given]):
        try:
            cells = given[name] if given[name].dtype == float else given[name].astype(float)
        except (TypeError, ValueError):
            raise SolarlibError(f"column {name!r} does not hold numbers; drop it") from None
        columns[name] = values = cells.to_numpy(copy=True)
        values[np.isinf(values)] = np.nan
    return columns


def numbers_in(data: object) -> tuple[pd.DataFrame, list[str]]:
    """Return the numeric columns of a table or of a Series of GHI, and a note on the others."""
    if isinstance(data, pd.Series):
        data = data.to_frame("ghi")
    if not isinstance(data, pd.DataFrame):
        raise SolarlibError(
            f"the data must be a pandas Series or DataFrame, not {type(data).__name__}; "
            "give values their times with pandas.Series(values, times)"
        )
    spelt = {name: str(name).lower() for name in data if str(name).lower() in COMPONENTS}
    table = data.rename(columns={old: new for old, new in spelt.items() if new not in data})
    left_out = [
        name for name, cells in table.items() if name not in COMPONENTS and not _is_numbers(cells)
    ]
    notes = []
    if left_out:
        notes.append(f"non-numeric columns were left out: {listed([*map(repr, left_out)])}")
    return pd.DataFrame(float_columns(table.drop(columns=left_out)), data.index, copy=False), notes


def _is_numbers(cells: pd.Series) -> bool:
    try:
        return cells.name != "time" and cells.astype(float) is not None
    except (TypeError, ValueError):
        return False


def stamps_in(times: pd.DatetimeIndex, site: Site) -> tuple[Ints, float | None, list[str]]:
    """Return the Unix times, the site's standard UTC offset if the index shows it, and notes.

    If the months come from different years, as in a typical year, they are moved into one year.
    """
    seconds, zone = timegrid.unix_seconds(times), times.tz
    if (fixed := zone.utcoffset(None)) is None:
        stated = local_time.stated_offset(site, seconds, zone)
        offset = HOUR * local_time.standard_offset(zone, times[0].year)
    else:
        offset = fixed.total_seconds()
        stated = local_time.stated_offset(site, seconds, None, np.array([int(offset)]))
    wall, note = join_typical_year(seconds + offset, False, only_if_unsorted=True)
    return (wall - offset).astype(np.int64), stated, [note] if note else []


def pvgis_offset(location: object, stamps: Ints) -> float | None:
    """Find how many hours after its timestamp each PVGIS value applies; None for other data.

    `location` may be the metadata of one of pvlib's PVGIS functions, or a nested part of them.
    """
    facts = flat_metadata(location) if isinstance(location, Mapping) else {}
    stated = facts.get("irradiance_time_offset")
    if stated is None and "months_selected" not in facts:
        # The timestamps of an hourly series include the offset already.
        return 0.0 if "inputs" in facts else None
    if (stamps % HOUR).any():
        return None  # The user has moved the timestamps, and must not be corrected twice.
    if stated is None:
        # ERA5 gives the mean of the hour that begins at the timestamp.
        return 0.5 if "ERA5" in str(facts.get("radiation_db")) else 0.0
    return float(stated)
