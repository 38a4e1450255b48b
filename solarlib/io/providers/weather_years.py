"""The weather files of simulators: EPW, TMY2, TMY3 and the CSV of NSRDB and SAM."""

import dataclasses
import io
import re

import numpy as np
import pandas as pd
from pvlib import iotools

from solarlib.core import local_time
from solarlib.core.provenance import Provenance
from solarlib.core.record import Site
from solarlib.core.typical_year import TYPICAL_YEAR
from solarlib.io import epw_format
from solarlib.io.conventions import Conventions
from solarlib.io.providers.declaration import SAME_NAMES, Field, Format, Parsed, fields_of
from solarlib.io.providers.pvlib_readers import as_commas, comma_rows, site_in, through_a_file
from solarlib.io.writers.header_text import SYNTHETIC, credit_in
from solarlib.io.writers.sam import OFFSET
from solarlib.io.zones import fixed_zone

# The spellings that SAM accepts, in any case.
SAM_FACTS = {
    "latitude": ("lat", "latitude"),
    "longitude": ("lon", "long", "longitude", "lng"),
    "altitude": ("el", "elev", "elevation", "site elevation", "altitude"),
    "zone": ("tz", "timezone", "time zone", "local time zone"),
}
SAM_TIMES = {"yr": "year", "mo": "month", "hr": "hour", "min": "minute"}
SAM_FIELDS = fields_of(
    ghi="ghi|gh|global( horizontal( irradiance)?)?",
    dni=r"dni|dn|beam|direct (\(beam\) )?normal( irradiance)?",
    dhi="dhi|df|diffuse( horizontal( irradiance)?)?",
    temp_air="tdry|tamb|temp_air|(air )?temperature|(dry bulb|ambient)( temp(erature)?)?",
    temp_dew="tdew|temp_dew|dew point( temperature)?",
    relative_humidity="rh|rhum|(relative[ _])?humidity",
    pressure=("pres|(air )?pressure", 100),
    wind_speed="wspd|ws|windvel|wind[ _]?speed",
    wind_direction="wdir|wd|wind[ _]direction",
    albedo="alb|(surface )?albedo",
    snow_depth="snow( cover| depth)?",
    aerosol_optical_depth="aod|aerosol( optical depth)?",
    precipitable_water="precipitable[ _]water",
)

PVGIS_OFFSET = r"Irradiance Time Offset \(h\):\s*(-?[\d.]+)"
EPW_PVLIB_NAMES = {"pressure": "atmospheric_pressure", "ghi_extra": "etr", "dni_extra": "etrn"}

EPW_COMMAS = 34
EPW_DIMMEST_CODE = 999_900
"""Lux. The code for a missing illuminance is 999999, but any value from this one up counts."""

# The station's number, its name, its state if any, its time zone, and its coordinates and altitude.
TMY2_HEADER = (
    r"\A ?\d{5,6}(.{0,30}?)(?: [A-Z]{2})? +([-+]?\d+(?:\.\d+)?) +([NS]) *(\d+ +\d+) +([EW])"
    r" *(\d+ +\d+ +-?\d+)"
)
TMY3_MISSING = [-9900, -9990]
"""NREL's code, and Meteonorm's."""
TMY3_LEAST_EFFICACY = 10
"""Luminous efficacy, lm/W. Daylight has about 110, so a row below this is in hundreds of lux."""


def _with_history(
    history: Provenance, head: str, site: Conventions, offset: float | None
) -> Provenance:
    """Add the site's time zone, and solarlib's mark of synthetic data, if the header has them."""
    if SYNTHETIC in head:
        history = dataclasses.replace(history, kind="synthetic", credit=credit_in(head))
    if offset is None or site.latitude is None or site.longitude is None:
        return history
    if abs(site.latitude) > 90 or abs(site.longitude) > 180:
        return history
    local = local_time.is_local(offset, Site(site.latitude, site.longitude))
    return dataclasses.replace(history, utc_offset=offset if local else None)


def _number(text: str | None) -> float | None:
    try:
        number = float(text or "")
    except ValueError:
        return None
    return number if np.isfinite(number) else None


def _plain_commas(rows: str) -> str:
    """Undo a spreadsheet's changes to the rows. That is slow, so only if the first rows need it."""
    return as_commas(rows) if re.search(r'[;\t"]', rows[:3000]) else rows


def _sam_facts(head: str) -> dict[str, str]:
    keys, values = comma_rows("\n".join(head.lstrip().split("\n", 2)[:2]))
    return {key.lower(): value for key, value in zip(keys, values, strict=False)}


def _sam_fact(facts: dict[str, str], name: str) -> float | None:
    """The number under the first of a key's spellings that has one. The NSRDB leaves some empty."""
    numbers = (_number(facts.get(spelling)) for spelling in SAM_FACTS[name])
    return next((number for number in numbers if number is not None), None)


def _sam_header(head: str) -> Conventions:
    facts = _sam_facts(head)
    hours = _sam_fact(facts, "zone")
    return Conventions(
        latitude=_sam_fact(facts, "latitude"),
        longitude=_sam_fact(facts, "longitude"),
        altitude=_sam_fact(facts, "altitude"),
        name=facts.get("city", "").strip("- ") or None,
        zone=None if hours is None else fixed_zone(3600 * hours),
        shift=_number(facts.get(OFFSET.lower())),
        units="W/m2",
    )


def _sam_history(head: str, history: Provenance) -> Provenance:
    facts = _sam_facts(head)
    # The NSRDB gives UTC on request, and then still names the local zone.
    local = _number(facts.get("local time zone"))
    offset = _sam_fact(facts, "zone") if local is None else local
    return _with_history(history, "\n".join(head.split("\n", 2)[:2]), _sam_header(head), offset)


def nsrdb(text: str) -> Parsed:
    """Read as SAM does, since pvlib's reader needs the NSRDB's keys and a whole-hour time zone."""
    facts = _sam_facts(text[:100_000])
    body = _plain_commas(text.lstrip().split("\n", 2)[2])
    has_units = facts.get("hasunits", facts.get("units", "")).lower() in ("yes", "1")
    frame = pd.read_csv(
        io.StringIO(body),
        skiprows=[1] if has_units else None,
        skipinitialspace=True,
        index_col=False,
    )
    frame = frame.rename(columns=str.strip).dropna(how="all")
    frame = frame.loc[:, ~frame.columns.str.startswith("Unnamed:")]
    times = {name: SAM_TIMES.get(name.lower(), name.lower()) for name in frame}
    frame = frame.rename(
        columns={k: v for k, v in times.items() if v in (*SAM_TIMES.values(), "day")}
    )
    if "year" not in frame:
        frame["year"] = int(_number(facts.get("year")) or TYPICAL_YEAR)
    hours = pd.to_numeric(frame["hour"], errors="coerce")
    if (hours.min(), hours.max()) == (1, 24):
        frame["hour"] = hours - 1
    # With a minute, or a fraction of an hour, the timestamp is the instant of the value.
    instants = "minute" in frame or (hours % 1 > 0).any()
    return frame, Conventions(label="middle" if instants else "start")


def _epw_history(head: str, history: Provenance) -> Provenance:
    count = len(epw_format.BLOCKS)
    text = "\n".join(head.lstrip().split("\n", count + 2)[: count + 2])
    lines = (text if text.startswith("LOCATION,") else as_commas(text)).split("\n")
    lines, rows = lines[:count], lines[count : count + 2]
    # PVGIS's offset has been applied, and must not be again when these lines are written out.
    header = tuple(re.sub(PVGIS_OFFSET, "", line).rstrip(", ") for line in lines)
    minutes = [_number(row.split(",")[4]) for row in rows if row.count(",") > 4]
    if minutes == [0, 0] and not re.search(PVGIS_OFFSET, text):
        header += (epw_format.MINUTE_ZERO,)
    place = [*map(_number, epw_format.block_in(header, "LOCATION")[5:8]), None, None, None]
    history = dataclasses.replace(history, epw_header=header)
    return _with_history(history, "\n".join(header), Conventions(place[0], place[1]), place[2])


def epw(text: str) -> Parsed:
    rows = re.search(r"DATA PERIODS.*\n", text)
    start = rows.end() if rows else 0
    lines = (line.rstrip(",") for line in _plain_commas(text[start:]).split("\n"))
    # Older files stop before the last three fields.
    whole = (line + "," * (EPW_COMMAS - line.count(",")) for line in lines if line.strip())
    plain = as_commas(text[:start]) + "\n".join(whole)
    frame, meta = iotools.read_epw(io.StringIO(plain))
    stated = site_in(meta, meta["city"], meta["TZ"])
    # Hour 1 ends at 01:00. In a finer file the minute ends the interval, unless it counts from 0.
    hours = frame.groupby(["year", "month", "day", "hour"], sort=False)["minute"]
    per_hour = round(hours.nunique().median())
    minutes = frame["minute"] + (60 / per_hour if frame["minute"].max() < 60 else 0)
    frame["hour"] = frame["hour"] - 1 + (minutes / 60 if per_hour > 1 else 1)
    if offset := re.search(PVGIS_OFFSET, text[:5000]):
        # PVGIS writes samples taken at this offset from the hour in UTC, whatever zone it names.
        stated = (
            Conventions(zone=fixed_zone(0), label="middle", shift=3600 * float(offset[1])) | stated
        )
    return frame.drop(columns="minute"), stated


def tmy2(text: str) -> Parsed:
    # pvlib splits the header at spaces, so it gets one with no name, which may hold spaces.
    header, rest = text.split("\n", 1)
    name, hours, *place = re.findall(TMY2_HEADER, header)[0]
    plain = f"0 - - 0 {' '.join(place)}\n{rest.rstrip()}\n"
    frame, meta = through_a_file(iotools.read_tmy2, plain)
    # Of the ten digits, the first says whether the weather was observed.
    frame["Observed"], frame["Codes"] = np.divmod(frame.pop("PresentWeather"), 10**9)
    return frame, site_in(meta, name, float(hours))


def tmy3(text: str) -> Parsed:
    frame, meta = iotools.read_tmy3(io.StringIO(as_commas(text)))
    frame = frame.replace(TMY3_MISSING, np.nan)
    # These two are 0, not the code for missing, where their source is unknown.
    for name, source in (("albedo", "Alb source"), ("AOD (unitless)", "AOD source")):
        if name in frame and source in frame:
            frame[name] = frame[name].mask((frame[source] == "?") | (frame[name] == 0))
    # Whatever the headings say, some rows have the units of TMY2: 100 lux and 10 cd/m2.
    light = frame.filter(regex=r"\((lx|cd/m\^2)\)$")
    if "GH illum (lx)" in light and light.dtypes.map(pd.api.types.is_numeric_dtype).all():
        ghi = pd.to_numeric(frame["ghi"], errors="coerce")
        efficacy = (light["GH illum (lx)"] / ghi.where(ghi > 0)).ffill().bfill()
        for name in light:
            factor = 100 if name.endswith("(lx)") else 10
            frame[name] = light[name].mask(efficacy < TMY3_LEAST_EFFICACY, light[name] * factor)
    return frame, site_in(meta, meta["Name"], meta["TZ"])


EPW_FIELDS = {
    name: Field(
        EPW_PVLIB_NAMES.get(name, name),
        field.unit,
        EPW_DIMMEST_CODE if name.endswith("illum") else field.missing,
    )
    for name, field in epw_format.FIELDS.items()
}

# fmt: off
TMY2_FIELDS = fields_of(
    ghi="GHI", dni="DNI", dhi="DHI", temp_air=("DryBulb", 0.1), temp_dew=("DewPoint", 0.1),
    relative_humidity="RHum", pressure=("Pressure", 100), wind_speed=("Wspd", 0.1),
    wind_direction="Wdir", global_hor_illum=Field("GHillum", 100, 9999),
    direct_normal_illum=Field("DNillum", 100, 9999),
    diffuse_horizontal_illum=Field("DHillum", 100, 9999),
    zenith_luminance=Field("Zenithlum", 10, 9999), total_sky_cover=Field("TotCld", missing=99),
    opaque_sky_cover=Field("OpqCld", missing=99), visibility=Field("Hvis", 0.1, 9999),
    ceiling_height=Field("CeilHgt", missing=99_999),
    present_weather_observation=Field("Observed", missing=9),
    present_weather_codes=Field("Codes", missing=999_999_999),
    precipitable_water=Field("Pwat", 0.1, 999), aerosol_optical_depth=Field("AOD", 0.001, 999),
    snow_depth=Field("SnowDepth", missing=999),
    days_since_last_snowfall=Field("LastSnowfall", missing=99),
)
TMY3_FIELDS = SAME_NAMES | fields_of(
    # SolarAnywhere's heading has a bracket too many, so pvlib leaves it.
    dni=r"dni|DNI \(.*", temp_air=r"temp_air|Dry.?bulb \(C\)",
    global_hor_illum=r"GH illum \(lx\)", direct_normal_illum=r"DN illum \(lx\)",
    diffuse_horizontal_illum=r"DH illum \(lx\)", zenith_luminance=r"Zenith lum \(.*",
    total_sky_cover=r"TotCld \(.*", opaque_sky_cover=r"OpqCld \(.*",
    visibility=(r"Hvis \(m\)", 0.001), ceiling_height=r"CeilHgt \(m\)",
    precipitable_water="precipitable_water", aerosol_optical_depth=r"AOD \(.*", albedo="albedo",
    liquid_precipitation_depth=r"Lprecip depth.*",
    liquid_precipitation_quantity=Field(r"Lprecip quantity.*", missing=99),
)

FORMATS = (
    Format(
        "NSRDB or SAM CSV",
        r"(?i)\A\s*(?=.*\blat(itude)?\b)(?=.*\b(time ?zone|tz)\b).*\n.*\n.*\b(month|mo)\b",
        "modelled", fields=SAM_FIELDS, header=_sam_header, parser=nsrdb, also_a_table=True,
        history=_sam_history,
    ),
    Format(
        "EPW", r'\A\s*"?LOCATION"?[,;\t](.*\n)+?\W*DATA PERIODS', "modelled",
        Conventions(label="end", units="W/m2"), EPW_FIELDS, parser=epw, typical=True,
        history=_epw_history,
    ),
    Format(
        "TMY2", TMY2_HEADER, "partly modelled",
        Conventions(label="end", units="Wh/m2"), TMY2_FIELDS, parser=tmy2, typical=True,
    ),
    Format(
        "TMY3", r"\A\W*\d+\W.*\s+\W?Date \(MM/DD/YYYY\)\W+Time \(HH:MM\)\W+ETR", "partly modelled",
        Conventions(label="end", units="Wh/m2", date_format="%m/%d/%Y"), TMY3_FIELDS,
        parser=tmy3, typical=True,
    ),
)
# fmt: on
