"""The CSV weather file of the System Advisor Model."""

from pathlib import Path

import pandas as pd

from solarlib.core.record import Record
from solarlib.io import epw_format
from solarlib.io.writers import header_text, local_year
from solarlib.io.writers.rows import date_cells, write_rows

OFFSET = "Seconds To Middle"
"""The header's key for the seconds from a timestamp, in whole minutes, to the interval's middle."""

# The NSRDB's headings, which SAM and pvlib both know.
COLUMNS = {
    "ghi": "GHI", "dni": "DNI", "dhi": "DHI", "temp_air": "Temperature", "temp_dew": "Dew Point",
    "relative_humidity": "Relative Humidity", "pressure": "Pressure", "wind_speed": "Wind Speed",
    "wind_direction": "Wind Direction", "albedo": "Surface Albedo", "snow_depth": "Snow Depth",
    "precipitable_water": "Precipitable Water", "aerosol_optical_depth": "AOD",
}  # fmt: skip
NEEDED = ("ghi", "dni", "dhi", "temp_air", "wind_speed")
"""The columns that are always written. Others are left out if empty, as SAM may derive them."""
DECIMALS = {name: epw_format.FIELDS[name].decimals for name in COLUMNS} | {"precipitable_water": 3}


def write(record: Record, path: Path) -> None:
    """SAM places the sun at the timestamp, so we write the interval's middle, in whole minutes."""
    site, zone = record.site, f"{local_year.offset_of(record):g}"
    names = [name for name in COLUMNS if name in NEEDED or record.has(name)]
    data = local_year.local_table(record).reindex(columns=names)
    data.index += record.step / 2
    place = epw_format.block_in(record.provenance.epw_header, "LOCATION") + [""] * 5
    about = {
        "Source": header_text.source_of(record),
        "Location ID": header_text.as_cell(place[4]),
        "City": header_text.as_cell(site.name),
        "State": header_text.as_cell(place[1]),
        "Country": header_text.as_cell(place[2]),
        "Latitude": site.latitude,
        "Longitude": site.longitude,
        "Time Zone": zone,
        "Local Time Zone": zone,
        "Elevation": round(site.altitude),
        OFFSET: data.index[0].second,
        "Description": header_text.history_of(record),
        "Credit": header_text.as_cell(record.provenance.credit),
    }
    headings = ["Year", "Month", "Day", "Hour", "Minute", *(COLUMNS[name] for name in names)]
    header = [",".join(map(str, cells)) for cells in (about, about.values(), headings)]

    def rows(part: pd.DataFrame) -> pd.DataFrame:
        if "pressure" in part:
            part = part.assign(pressure=part["pressure"] / 100)
        return date_cells(part.index).join(part.round(DECIMALS))

    write_rows(path, header, data, rows)
