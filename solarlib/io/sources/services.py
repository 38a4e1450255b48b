"""What to ask PVGIS, NASA POWER and SURFRAD for, and how to tell that a reply is complete.

pvlib's getters return tables and not the replies, so they cannot fill a cache, and two of them have
no timeout. We send the requests that they would send, and read each reply as a provider's file.
"""

import datetime as dt
import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import pandas as pd

from solarlib.core.site import Site
from solarlib.errors import SolarlibError

PVGIS_VERSION = "v5_3"
SURFRAD_STATIONS = ("bon", "dra", "fpk", "gwn", "psu", "sxf", "tbl")
SURFRAD_FIELDS = 48
FIRST_YEAR = 1980
"""No service has earlier data. Each has a later limit of its own, which its reply explains."""

POWER_PARAMETERS = (
    "ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DNI,ALLSKY_SFC_SW_DIFF,T2M,T2MDEW,RH2M,PS,WS10M,WD10M"
)


@dataclass(frozen=True)
class Request:
    """One reply to download.

    Attributes
    ----------
    file : str
        Its name in the service's cache folder.
    path, query
        What follows the service's base address.
    last_day : datetime.date
        The last day of its data.
    """

    file: str
    path: str
    query: Mapping[str, str | float] = field(default_factory=dict)
    last_day: dt.date = dt.date(FIRST_YEAR, 1, 1)


@dataclass(frozen=True)
class Service:
    """A provider of data on the web.

    Attributes
    ----------
    name, url, example : str
        Its name for messages, its base address, and a valid source.
    plan : callable
        Gives the requests for a source's place and years.
    as_file : callable
        Turns a reply into the text of a file that `read` knows. It raises if the reply is not
        complete data.
    note : str
        What we chose in the request, for the record's provenance.
    revised_for : int
        The number of days for which the service may still complete or revise its data.
    is_archive : bool
        Whether it serves one file a day, so that "404 Not Found" means a day without data.
    """

    name: str
    url: str
    example: str
    plan: Callable[[str, range], Iterator[Request]]
    as_file: Callable[[str], str]
    note: str = ""
    revised_for: int = 0
    is_archive: bool = False

    @property
    def key(self) -> str:
        return self.example.partition(":")[0]

    @property
    def variable(self) -> str:
        """The environment variable that replaces the base address."""
        return f"SOLARLIB_{self.key.upper()}_URL"


def parse(source: str) -> tuple[Service, list[Request]]:
    """The service that a source names, and the requests that together make its record."""
    key, _, rest = "".join(source.lower().replace("−", "-").split()).partition(":")
    service = SERVICES[key]
    parts = re.fullmatch(r"([^:]+)(?::(\d{4})(?:-(\d{4}))?)?", rest)
    if not parts or not (parts[2] or key == "pvgis"):
        raise SolarlibError(f"give a place and a year or range of years, as in {service.example}")
    years = range(int(parts[2]), int(parts[3] or parts[2]) + 1) if parts[2] else range(0)
    if parts[2] and not (years and years[0] >= FIRST_YEAR and years[-1] <= _today().year):
        raise SolarlibError(f"the years must be in order, from {FIRST_YEAR} to {_today().year}")
    return service, list(service.plan(parts[1], years))


def _today() -> dt.date:
    return dt.datetime.now(dt.UTC).date()


def _last_day(year: int) -> dt.date:
    return min(dt.date(year, 12, 31), _today())


def _coordinates(place: str) -> tuple[float, float]:
    """Latitude and longitude to about 10 m, so that every spelling finds the same cached file."""
    if not re.fullmatch(r"[-+]?\d*\.?\d+,[-+]?\d*\.?\d+", place):
        raise SolarlibError(
            "write the place as latitude,longitude in decimal degrees, such as 14.73,-17.44; "
            "south and west are negative"
        )
    latitude, longitude = map(float, place.split(","))
    Site(latitude, longitude)  # checks their ranges
    return round(latitude, 4), round(longitude, 4)


def _pvgis_requests(place: str, years: range) -> Iterator[Request]:
    lat, lon = _coordinates(place)
    # Mountains that hide a low sun would pass for clouds in statistics of the clearness index.
    query: dict[str, str | float] = {
        "lat": lat,
        "lon": lon,
        "usehorizon": 0,
        "outputformat": "json",
    }
    stem = f"{PVGIS_VERSION}_{lat}_{lon}"
    if not years:
        yield Request(f"{stem}_tmy.json", "tmy", query)
    for year in years:
        series = {"startyear": year, "endyear": year, "angle": 0, "aspect": 0, "components": 1}
        yield Request(f"{stem}_{year}.json", "seriescalc", query | series)


def _pvgis_file(reply: str) -> str:
    outputs = json.loads(reply)["outputs"]
    if not (outputs.get("hourly") or outputs.get("tmy_hourly")):
        raise ValueError("no hourly data")
    return reply


def _power_requests(place: str, years: range) -> Iterator[Request]:
    lat, lon = _coordinates(place)
    for year in years:
        query: dict[str, str | float] = {
            "latitude": lat, "longitude": lon, "start": f"{year}0101",
            "end": f"{_last_day(year):%Y%m%d}", "parameters": POWER_PARAMETERS, "community": "re",
            "format": "json", "time-standard": "utc",
        }  # fmt: skip
        yield Request(f"{lat}_{lon}_{year}.csv", "", query, _last_day(year))


def _power_file(reply: str) -> str:
    """POWER's JSON in the layout of its CSV. Only JSON shows when a reply has been cut short."""
    content = json.loads(reply)
    header, table = content["header"], pd.DataFrame(content["properties"]["parameter"])
    if not len(table["ALLSKY_SFC_SW_DWN"]):
        raise ValueError("no hourly data")
    longitude, latitude, altitude = content["geometry"]["coordinates"]
    version = header.get("api", {}).get("version", "")
    lines = [
        "-BEGIN HEADER-",
        f"NASA/POWER Hourly API {version}, accessed on {_today()}",
        f"Dates in {str(header.get('time_standard', 'UTC')).upper()}",
        f"Location: Latitude {latitude} Longitude {longitude}",
        f"Elevation = {altitude} meters",
        f"Missing value: {header.get('fill_value', -999)}",
        *(f"{name} ({about['units']})" for name, about in content["parameters"].items()),
        "-END HEADER-",
    ]
    times = pd.to_datetime(table.index, format="%Y%m%d%H")
    table.index = [times.year, times.month, times.day, times.hour]
    rows = table.to_csv(index_label=["YEAR", "MO", "DY", "HR"], lineterminator="\n")
    return "\n".join([*lines, rows])


def _surfrad_requests(station: str, years: range) -> Iterator[Request]:
    if station not in SURFRAD_STATIONS:
        raise SolarlibError(f"the SURFRAD stations are {', '.join(SURFRAD_STATIONS)}")
    for day in pd.date_range(dt.date(years[0], 1, 1), _last_day(years[-1])).date:
        path = f"{station}/{day.year}/{station}{day:%y%j}.dat"
        yield Request(path, path, last_day=day)


def _surfrad_file(reply: str) -> str:
    _name, place, *rows = reply.rstrip().splitlines()
    if " version " not in place or any(len(row.split()) != SURFRAD_FIELDS for row in rows):
        raise ValueError("not a complete daily file")
    # A header with no rows is a day without data.
    return reply.rstrip() + "\n" if rows else ""


# fmt: off
SERVICES = {service.key: service for service in (
    Service(
        "PVGIS", f"https://re.jrc.ec.europa.eu/api/{PVGIS_VERSION}/",
        "pvgis:14.73,-17.44:2016-2020", _pvgis_requests, _pvgis_file,
        f"API {PVGIS_VERSION}, on a horizontal surface, without shading by the terrain",
    ),
    Service(
        "NASA POWER", "https://power.larc.nasa.gov/api/temporal/hourly/point",
        "power:18.5,-88.3:2019", _power_requests, _power_file, "hourly means in UTC",
        revised_for=180,
    ),
    Service(
        "SURFRAD", "https://gml.noaa.gov/aftp/data/radiation/surfrad/", "surfrad:sxf:2015-2016",
        _surfrad_requests, _surfrad_file, "daily files", revised_for=30, is_archive=True,
    ),
)}
# fmt: on
