"""The files of services that model irradiance from satellites or reanalyses."""

import dataclasses
import re

from solarlib.core import local_time
from solarlib.core.provenance import Provenance
from solarlib.errors import SolarlibError
from solarlib.io.conventions import Conventions
from solarlib.io.providers import pvlib_readers
from solarlib.io.providers.declaration import SAME_NAMES, UTC, Field, Format, fields_of, found_in
from solarlib.io.providers.pvlib_readers import comma_rows
from solarlib.io.units import find_units
from solarlib.io.zones import SOLAR_TIME, fixed_zone, zone_in


def _number(head: str, pattern: str) -> float | None:
    text = found_in(head, pattern)
    return None if text is None else float(text.replace(",", "."))


def _pvgis_header(head: str) -> Conventions:
    hours = _number(head, r'(?i)irradiance[ _]time[ _]offset(?: \(h\)|"):\s*(-?\d+[.,]?\d*)')
    if hours is not None or re.search(r"\bH_sun\b|G[bd]?\(i\)", head):
        return Conventions(label="middle", shift=3600 * (hours or 0))
    # An older typical year states no offset. Its values from ERA5 are means of the following hour.
    is_era5 = re.search(r"(?i)radiation[ _](db|database)\W+(PVGIS-)?ERA5", head)
    return Conventions(label="start" if is_era5 else None)


def _power_header(head: str) -> Conventions:
    longitude = _number(head, r"(?i)longitude\s+(-?[\d.]+)") or 0
    hourly = re.search(r"\bHR\b", head)
    in_utc = re.search(r"Dates.*\bUTC\b", head)
    about = found_in(head, r"(?m)^\W*ALLSKY_SFC_SW_DWN\s+(.*)") or ""
    # Its hourly files for agriculture leave the square metre out.
    units = find_units(about.replace("MJ/hr", "MJ/m2/hr"))
    return Conventions(
        altitude=_number(head, r"= (-?[\d.]+) meters"),
        zone=UTC if in_utc else fixed_zone(3600 * round(longitude / 15)) if hourly else None,
        units=units[0] if units else None,
    )


def _power_history(head: str, history: Provenance) -> Provenance:
    """POWER asks to be credited with the version and the date, which our downloads record."""
    access = found_in(head, r"NASA/POWER (Hourly API .*accessed on [\d-]+)")
    return dataclasses.replace(history, credit="; ".join(filter(None, [history.credit, access])))


def _solaranywhere_header(head: str) -> Conventions:
    name, _, hours, latitude, longitude, altitude = comma_rows(head[:5000])[0][1:7]
    label = found_in(head, r"Averaging Method: (\w+) of Period") or ""
    return Conventions(
        float(latitude),
        float(longitude),
        float(altitude),
        name=" ".join(name.split()),
        zone=fixed_zone(3600 * float(hours)),
        label={"End": "end", "Middle": "middle", "Beginning": "start"}.get(label),
    )


def _open_meteo_table(text: str) -> str:
    """The site's block and the first of the tables, each with its own step, that has irradiance."""
    site, *tables = re.split(r'(?m)^(?="?(?:location_id\W+)?time"?[,;\t])', text)
    if len(re.findall(r"(?m)^\d+[,;\t]-?\d", site)) > 1 and "location_id" in site:
        raise SolarlibError("it holds several sites; ask Open-Meteo for one at a time")
    sunlit = [table for table in tables if re.match(r".*(shortwave|diffuse)_radiation", table)]
    # The table of the current weather has one row.
    series = [table for table in sunlit if table.strip().count("\n") > 1] or tables
    return site + series[0] if len(tables) > 1 else text


def _open_meteo_header(head: str) -> Conventions:
    """A mean is labelled with the end of its interval, but a daily total with its date."""
    return Conventions(label="start" if "shortwave_radiation_sum" in head else "end")


def _open_meteo_history(head: str, history: Provenance) -> Provenance:
    """The timestamps keep one offset throughout, which may be that of summer time."""
    zone = zone_in(found_in(head, r"(?i)abbreviation.*\n(.*)") or "")
    year = found_in(head, r"(?m)^(\d{4})-\d\d-") or "2020"
    offset = local_time.standard_offset(zone, int(year)) if zone else 0
    return dataclasses.replace(history, utc_offset=offset or None)


def _open_meteo_field(name: str) -> Field:
    """Match the mean, perhaps followed by a model's name, or else the instantaneous value."""
    return Field(rf"{name}(?!.*(instant|clear|max|min\b)).*", otherwise=f"{name}_instant.*")


def _try_header(head: str) -> Conventions:
    """The 2010 edition gives degrees and minutes, but later ones give only a Lambert grid."""
    place = re.search(r"Lage: *(\d+)\D+(\d+)'N\D+(\d+)\D+(\d+)'O\D+(\d+) Meter", head)
    if not place:
        return Conventions()
    north, north_minutes, east, east_minutes, metres = map(int, place.groups())
    name = found_in(head, r"Station: (.*?)\s+WMO")
    site = Conventions(north + north_minutes / 60, east + east_minutes / 60, metres, name)
    # The heading says CET and hours 1 to 24. At the 15 stations the sun shows otherwise: measured
    # radiation (IK is 1) keeps true solar time, and computed radiation is centred on its hour.
    sources = [cells[15] for line in head.split("\n") if len(cells := line.split()) == 19]
    is_measured = sources.count("1") > 0.9 * len(sources)
    return site | (Conventions(zone=SOLAR_TIME) if is_measured else Conventions(label="middle"))


# fmt: off
FORMATS = (
    Format(
        "CAMS", r"(?m)^\W*# Title: CAMS", "modelled", Conventions(label="start", units="W/m2"),
        SAME_NAMES, parser=pvlib_readers.cams,
    ),
    Format(
        "PVGIS", r'\A\W*Latitude \(decimal degrees\)|\A\s*\{\s*"inputs":', "modelled",
        Conventions(zone=UTC, units="W/m2"),
        fields_of(
            ghi=r"G\(h\)", dni=r"Gb\(n\)", bhi=r"Gb\(h\)", dhi=r"Gd\(h\)", temp_air="T2m",
            relative_humidity="RH", pressure="SP", wind_speed="WS10m", wind_direction="WD10m",
            ghi_infrared=r"IR\(h\)",
        ),
        _pvgis_header, pvlib_readers.pvgis, also_a_table=True, usual_label="middle",
        credit="PVGIS (c) European Union, Joint Research Centre",
    ),
    Format(
        "NASA POWER", r"-BEGIN HEADER-\W+NASA/POWER", "modelled", Conventions(label="start"),
        fields_of(
            ghi="ALLSKY_SFC_SW_DWN", dni="ALLSKY_SFC_SW_DNI", dhi="ALLSKY_SFC_SW_DIFF",
            temp_air="T2M", temp_dew="T2MDEW", relative_humidity="RH2M", pressure=("PS", 1000),
            wind_speed="WS10M", wind_direction="WD10M",
        ),
        _power_header, history=_power_history,
        credit="NASA Langley Research Center (LaRC) Prediction of Worldwide Energy Resource "
        "(POWER) Project, funded through the NASA Earth Science/Applied Science Program",
    ),
    Format(
        "SolarAnywhere", r"\A.+\n\W*ObservationTime\(LST\)", "modelled",
        Conventions(units="W/m2", date_format="%m/%d/%Y"),
        fields_of(
            ghi=r"Global Horizontal Irradiance.*", dni=r"Direct Normal Irradiance.*",
            dhi=r"Diffuse Horizontal Irradiance.*", temp_air=r"AmbientTemperature \(.*",
            wind_speed=r"WindSpeed \(.*", relative_humidity="Relative Humidity.*", albedo="Albedo",
        ),
        _solaranywhere_header, time=r"ObservationTime\(LST\)", keeps_others=True,
    ),
    Format("Solargis", r"(?m)^\W*File type: Solargis", "modelled"),
    Format(
        "Open-Meteo",
        r"(?i)utc.offset.seconds\W+timezone\W+timezone.abbreviation", "modelled",
        fields={
            "ghi": _open_meteo_field("shortwave_radiation"),
            "dni": _open_meteo_field("direct_normal_irradiance"),
            "bhi": _open_meteo_field("direct_radiation"),
            "dhi": _open_meteo_field("diffuse_radiation"),
        } | fields_of(
            temp_air=r"temperature_2m(_mean)? \(.*", temp_dew=r"dew_?point_2m(_mean)? \(.*",
            relative_humidity=r"relative_?humidity_2m(_mean)? \(.*",
            pressure=r"surface_pressure(_mean)? \(.*", wind_speed=r"wind_?speed_10m(_mean)? \(.*",
            wind_direction=r"wind_?direction_10m \(.*",
        ),
        header=_open_meteo_header, history=_open_meteo_history, prepare=_open_meteo_table,
        keeps_others=True,
    ),
    Format(
        "DWD test reference year", r"(?m)^\s*(RG\s+IS|RW\s+HW)\s+MM\s+DD\s+HH\s", "partly modelled",
        Conventions(zone=fixed_zone(3600), label="end", units="W/m2"),
        fields_of(
            bhi="B", dhi="D", temp_air="t", pressure=("p", 100), relative_humidity="RF",
            wind_speed="WG", wind_direction="WR", ghi_infrared="A",
        ),
        _try_header, history=lambda _, history: dataclasses.replace(history, utc_offset=1),
    ),
)
# fmt: on
