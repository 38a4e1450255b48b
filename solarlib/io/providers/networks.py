"""The files of measuring networks and weather services."""

import re

from pvlib.iotools.midc import MIDC_VARIABLE_MAP

from solarlib.io.conventions import Conventions
from solarlib.io.providers import pvlib_readers
from solarlib.io.providers.declaration import SAME_NAMES, UTC, Field, Format, fields_of, found_in
from solarlib.io.providers.pvlib_readers import comma_rows
from solarlib.io.zones import SOLAR_TIME, fixed_zone


def _dwd_header(head: str) -> Conventions:
    # DWD kept Central European Time until the end of 1999.
    return Conventions(zone=fixed_zone(3600) if re.search(r";\s*19\d{10};", head) else UTC)


def _toa5_header(head: str) -> Conventions:
    return Conventions(name=comma_rows(head[:5000])[0][1])


def _midc_header(head: str) -> Conventions:
    # Elsewhere CST may be China's or Cuba's.
    return Conventions(zone=fixed_zone(-6 * 3600) if re.match(r".*\WCST\W", head) else None)


def _midc_widened(text: str) -> str:
    """Pad the header, because MIDC's raw rows may have more cells than there are headings."""
    header, first_row, rest = f"{text}\n\n".split("\n", 2)
    spare = len(comma_rows(first_row)[0]) - len(comma_rows(header)[0])
    return f"{header}{',' * spare}\n{first_row}\n{rest}"


def _midc_field(role: str, otherwise: str) -> Field:
    """The instrument that pvlib prefers at any site, or else the first of that kind."""
    preferred = {
        re.escape(heading)
        for site in MIDC_VARIABLE_MAP.values()
        for heading, name in site.items()
        if name.startswith(role)
    }
    return Field("|".join(sorted(preferred)), otherwise=otherwise)


_MIDC_MEAN = r"(?!.*(stdev|accum|tilt|uv|photo|illum|\d-(north|south|east|west)))"
_MIDC_WATTS = r".*\[W/m\^2\]"

_USCRN_START = r"\A\s*\d{5} +(19|20)\d{6} +"
_USCRN_PLACE = r"\S+ +-?\d+\.\d+ +-?\d+\.\d+ "
_USCRN_FIELDS = SAME_NAMES | fields_of(
    latitude="latitude", longitude="longitude", liquid_precipitation_depth="rain"
)
_USCRN_SITE = {2: "date", 3: "hhmm", 7: "longitude", 8: "latitude"}
_SONDA_VALUES = (
    "ghi dni dhi longwave par lux temp_air relative_humidity pressure rain "
    "wind_speed wind_direction"
)

# fmt: off
FORMATS = (
    Format(
        "BSRN station-to-archive", r"\A\s*\*[CU]0001", "measured",
        Conventions(zone=UTC, label="start", units="W/m2"), SAME_NAMES, parser=pvlib_readers.bsrn,
    ),
    Format(
        "PANGAEA", r"\A\W*/\* DATA DESCRIPTION", "measured", Conventions(zone=UTC, label="start"),
        fields_of(
            ghi=r"SWD \[.*", dni=r"DIR \[.*", dhi=r"DIF \[.*", temp_air=r"(T2|TTT) \[.*",
            relative_humidity=r"RH \[.*", pressure=r"PoPoPoPo \[.*",
        ),
        lambda head: Conventions(name=found_in(head, r"Event\(s\):\s*\w+ \((.*?)\)")),
    ),
    Format(
        "SURFRAD", r"\A.*\n\s*-?[\d.]+\s+-?[\d.]+\s+-?\d+ m version \d", "measured",
        Conventions(zone=UTC, label="end", units="W/m2"), SAME_NAMES, parser=pvlib_readers.surfrad,
        bad_flags={"_flag": (1,)},
        credit="NOAA Global Monitoring Laboratory, SURFRAD network (Augustine, DeLuisi and Long, "
        "2000, and Augustine et al., 2005)",
    ),
    Format(
        "SOLRAD", r"\A.*\n\s*-?[\d.]+\s+-?[\d.]+\s+-?\d+\s+-?\d+\s+version \d", "measured",
        Conventions(zone=UTC, label="end", units="W/m2"), SAME_NAMES, parser=pvlib_readers.solrad,
        bad_flags={"_flag": (1,)},
    ),
    Format(
        "SRML", r"\A9\d{4}\t(19|20)\d\d(\t\d{4}\t0)+\s*\n", "measured",
        Conventions(zone=fixed_zone(-8 * 3600), label="start", units="W/m2"),
        fields_of(
            ghi=r"ghi_\w", dni=r"dni_\w", dhi=r"dhi_\w", temp_air=r"temp_air_\w",
            temp_dew=r"temp_dew_\w", relative_humidity=r"relative_humidity_\w",
            wind_speed=r"wind_speed_\w", wind_direction=r"wind_direction_\w",
        ),
        parser=pvlib_readers.srml,
    ),
    Format(
        "MIDC", r"\A(.*\WYear\W+DOY|\W*DATE \(MM/DD/YYYY\))\W+(AK|[ECMPH])ST\W.*\[W/m\^2\]",
        "measured",
        fields={
            "ghi": _midc_field("ghi", f"Global(?! normal){_MIDC_MEAN}{_MIDC_WATTS}"),
            "dni": _midc_field("dni", f"Direct{_MIDC_MEAN}{_MIDC_WATTS}"),
            "dhi": _midc_field("dhi", f"Diffuse{_MIDC_MEAN}{_MIDC_WATTS}"),
            "temp_air": _midc_field("temp_air", r"(Air|Dry Bulb) Temp.*"),
            "relative_humidity": _midc_field("relative_humidity", r"Rel(ative)? Humidity.*"),
            "wind_speed": _midc_field("wind_speed", r"Avg Wind Speed.*"),
            "pressure": Field(r"Station Pressure.*"),
        },
        header=_midc_header, prepare=_midc_widened, keeps_others=True,
    ),
    Format(
        "USCRN", rf"{_USCRN_START}\d{{4}} +\d{{8}} +\d{{4}} +{_USCRN_PLACE} *\S+( +\S+){{14}}",
        "measured", Conventions(zone=UTC, label="end", units="W/m2"), _USCRN_FIELDS, time="date",
        bad_flags={"_flag": (1, 2, 3)},
        headings={
            23: _USCRN_SITE | {
                9: "temp_air", 10: "rain", 11: "ghi", 12: "ghi_flag", 16: "relative_humidity",
                22: "wind_speed",
            },
            38: _USCRN_SITE | {
                10: "temp_air", 13: "rain", 14: "ghi", 15: "ghi_flag", 27: "relative_humidity",
            },
        },
    ),
    Format(
        "USCRN daily", rf"{_USCRN_START}{_USCRN_PLACE}", "measured", Conventions(units="MJ/m2"),
        _USCRN_FIELDS,
        headings={
            28: {
                2: "date", 4: "longitude", 5: "latitude", 9: "temp_air", 10: "rain", 11: "ghi",
                18: "relative_humidity",
            },
        },
    ),
    Format(
        "SONDA",
        r"\A\s*\d{1,3}([;,])(19|20)\d\d\1\d{1,3}\1([\d: -]{19}\1)?\d{1,4}(\1[^;,\n]*){12}\n",
        "measured", Conventions(zone=UTC, units="W/m2"),
        SAME_NAMES | {name: Field(name, missing=3333) for name in ("ghi", "dni", "dhi")},
        headings={
            16: dict(enumerate(f"station year doy minute {_SONDA_VALUES}".split(), 1)),
            17: dict(enumerate(f"station year doy time minute {_SONDA_VALUES}".split(), 1)),
        },
    ),
    Format(
        "DWD 10-minute", r"(?i)STATIONS_ID\W+MESS_DATUM\W.*GS_10", "measured",
        Conventions(label="end", units="J/cm2"), fields_of(ghi="GS_10", dhi="DS_10"), _dwd_header,
    ),
    Format(
        "DWD hourly", r"(?i)STATIONS_ID\W+MESS_DATUM\W.*MESS_DATUM_WOZ", "measured",
        Conventions(zone=SOLAR_TIME, label="end", units="J/cm2"),
        fields_of(ghi="FG_LBERG|GLOBAL_KW_J", dhi="FD_LBERG|DIFFUS_HIMMEL_KW_J"),
        time="MESS_DATUM_WOZ",
    ),
    Format(
        "DWD daily", r"(?i)STATIONS_ID\W+MESS_DATUM\W.*FG_STRAHL", "measured",
        Conventions(units="J/cm2"), fields_of(ghi="FG_STRAHL", dhi="FD_STRAHL"),
    ),
    Format(
        "KNMI hourly", r"(?i)STN\W+YYYYMMDD\W+HH?\W", "measured",
        Conventions(zone=UTC, label="end", units="J/cm2"),
        fields_of(
            ghi="Q", temp_air=("T", 0.1), temp_dew=("TD", 0.1), relative_humidity="U",
            # The direction is 0 in a calm, and 990 in a variable wind.
            wind_speed=("FH", 0.1), wind_direction=Field("DD", codes=(0, 990)),
        ),
    ),
    Format(
        "KNMI daily", r"(?i)STN\W+YYYYMMDD\W(.*\W)?Q\b", "measured",
        Conventions(zone=UTC, units="J/cm2"),
        fields_of(ghi="Q", temp_air=("TG", 0.1), relative_humidity="UG", wind_speed=("FG", 0.1)),
    ),
    Format(
        "INMET", r"(?i)Hora \(?UTC.*RADIA[CÇ][AÃ]O", "measured",
        Conventions(zone=UTC, label="end", units="kJ/m2"),
        fields_of(
            ghi="RADIA[CÇ][AÃ]O.*", temp_air=r"TEMPERATURA DO AR.*|Temp\. Ins\..*",
            temp_dew="TEMPERATURA DO PONTO.*", relative_humidity="UMIDADE RELATIVA DO AR.*",
            pressure=("PRESSAO ATMOSFERICA AO NIVEL.*", 100), wind_speed="VENTO, VELOCIDADE.*",
            wind_direction="VENTO, DIRE.*", liquid_precipitation_depth="PRECIPITA.*|Chuva.*",
        ),
        lambda head: Conventions(name=found_in(head, r"ESTA\S+O:\W([^;,\t\n]+)")),
    ),
    Format(
        "JMA hourly", r"(?m)^\W*年月日時\W.*日射量", "measured",
        Conventions(zone=fixed_zone(9 * 3600), label="end"),
    ),
    Format(
        "KMA hourly", r"지점\W.*일시\W(.*[,;\t])?일사\(MJ", "measured",
        Conventions(zone=fixed_zone(9 * 3600), label="end"),
    ),
    Format(
        "DSSAT", r"(?m)^@ *INSI +LAT +LONG", conventions=Conventions(units="MJ/m2"),
        header=lambda head: Conventions(
            date_format="%Y%j" if re.search(r"(?m)^\d{7} ", head) else "%y%j"
        ),
    ),
    Format(
        "Campbell TOA5", r'\A\s*"?TOA5"?[,;\t]+\S', "measured", Conventions(label="end"),
        header=_toa5_header,
    ),
)
# fmt: on
