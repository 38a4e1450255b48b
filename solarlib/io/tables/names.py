"""What a column's heading means, in the languages of the larger weather services."""

import re
import unicodedata
from functools import lru_cache

from solarlib.core import weather
from solarlib.io.units import find_units, without_units

WEATHER = weather.NAMES
"""pvlib's names, in pvlib's units: deg C, %, Pa, m/s and degrees."""

# Japanese, Korean, Chinese and Russian words. Each comes before any word that it contains.
_IN_ENGLISH = {
    "品質情報|均質番号|現象なし|플래그|质量": "flag",
    "最大|最高|최다|최대|최고": "max",
    "全天|水平面|总|суммарн": "global",
    "直達|直接|직달|прям": "direct",
    "散乱|散射|산란|рассеян": "diffuse",
    "日射|일사|辐射|辐照|輻射|радиац": "radiation",
    "日照時間|日照时间": "duration",
    "年月日|日時|日付|일시|날짜|日期|дата": "date",
    "時刻|時間|시각|시간|时间|время": "time",
    "露点温度|이슬점온도": "dew point",
    "気温|气温|기온": "air temperature",
    "風速|风速|풍속": "wind speed",
    "相対湿度|相对湿度|습도": "relative humidity",
    "現地気圧|현지기압": "pressure",
    "^[年년]$": "year",
    "^[月월]$": "month",
    "^[日일]$": "day",
    "^[時时시]$": "hour",
    "^[分분]$": "minute",
}
_TIME_PARTS = {
    "year": "year|yr|yyyy|yy|annee|an|ano|anio|jahr|jaar",
    "month": "month|mon|mo|mm|mois|mes|monat",
    "day": "day|dy|dd|jour|dia|tag",
    "day_of_year": "doy|day of year|dayofyear|julian day|julian|jday|jul",
    "hour": "hour|hr|hh|h|heure|hora|stunde|uur|time|zeit|uhrzeit",
    "hour_of_year": "hoy|hy|hour of (the )?year",
    # Some networks use only the time zone as the heading of the time of day.
    "hhmm": "hhmm|hrmn|utc|gmt|lst|mez|(ak|[ecmphjk])st",
    "minute": "minute|minutes|min|mn|mi|minuto|minute of (the )?day",
    "second": "second|seconds|sec|ss|seconde|segundo|sekunde",
}
_TIME_WORD = re.compile(r"time|date|datum|zeit|fecha|\bdata\b|hora|heure|temps\b|epoch|unix|period")
_QUALIFIER = r"( (utc|gmt|ut|local|lst|ending|end|beginning|start))*"

_DIRECT = r"\b(dir|dire[ck]?t(e|a|o|strahlung)?|beam)\b"
# The first rule that matches gives the component, and its position ranks rival columns.
_COMPONENTS = [
    ("ghi", r"^ghi$"),
    ("dni", r"^dni$"),
    ("dhi", r"^dhi$"),
    ("ghi", r"\bghi\b"),
    ("dni", r"\b(dni|bni|gb n|[gi]?bn|dnr|beam nor)\b"),
    ("dhi", r"\b(dhi|difh?|diff|gd h|[gi]?dh|dhr|swdif)\b|\bdiff?us"),
    ("dni", r"\b(dir|dire[ck]?t\w*|beam) .*normal|normal\w* .*(dire[ck]?t|beam)|directnormal"),
    ("bhi", r"\b(dir|dire[ck]?t\w*|beam)\b.* hor|\bhor\w* .*(dire[ck]?t|beam)|\b(bhi|ebh|fdir)\b"),
    ("bhi", r"\b[gi]?bh\b"),
    ("dni", _DIRECT),
    ("ghi", r"\bglob|\b(c?glo(rad)?|glbl|sw(d|down|gdn| dwn| in)|gh|g h|igh|rg|rsds|ssrd)\b"),
    ("ghi", r"radia|strahlung|rayonnement|eclairement|ensoleillement|\bpyrano|shortwave"),
    ("ghi", r"\b(slr ?k?w?|slrmj|s(ol|ola|olar)?rad|rad|irr|irrad|insolation|g|rs)\b"),
    ("ghi", r"\b(solar|solaire)\b"),
]
_NOT_THE_MEASUREMENT = re.compile(
    r"clear|clr|\bcs\b|\bclair|despejado|\b(max|min)(im\w+)?\b|\b(std|sd|dev|stdev|qc|qn|toa|uv\w?)\b"
    r"|flag|qual|source|uncert|tilt|inclin|geneigt|\b(poa|gti|lw\w?|net|par|up|kt|corr)\b|illum|extra"
    r"|long ?wave|refle|upwell|wind|\bvento?\b(?! cor)|viento|zenith|azimut|elevation|angle"
    r"|\btime\b|duration|dauer|terrestrial|plane of|\bgni\b|global normal|accumul|\b(hi|peak|deg)\b"
    r"|thermal|infrared|\btop\b|photosynth|temp|index|fraction|\bpot(ential)?\b|\w q$"
)
# The usual names of the weather variables, without their spaces.
_WEATHER_NAMES = {
    "temp_air": "(air|amb|ambient|outdoor|outside|drybulb|luft)?(t|tc|temp|temperatur[ea]?)"
    "(air|amb|ambi[ae]nte?|out|ext|delaire?|doar)?|ta|tdry|drybulb",
    "temp_dew": "dew(point|pt)?(temp|temperature)?|td|tdew|tempdew",
    "relative_humidity": "rh|(rel|relative)?hum(idity)?|humiditerelative|humedadrelativa",
    "pressure": "(air|atm|atmospheric|station|surface)?(pres|press|pressure)|ap|patm|luftdruck",
    "wind_speed": "wind(speed|spd|vel|velocity|geschwindigkeit)?|ws|wspd|ff"
    "|vitesse(du)?vent|velocidade?(del|do)?vi?ento",
    "wind_direction": "winddir(ection)?|wd|wdir|windrichtung",
}
_MEAN = "(avg|ave|average|mean)?"
_HEIGHT_AND_UNIT = r"((at)?\d+m)?((deg)?[cfk]|deg|ms|kmh|mph|hpa|mbar|pct)?"
IN_SI_UNITS = "ta|td|tair|tamb|t2m|ff|windvel|ws10m"
"""Names of temperature and wind speed from programs that always write deg C or K, and m/s."""

_UNNAMED = re.compile(r"(value|valeur|valor|wert|0|column \d+|)")


@lru_cache(maxsize=4096)
def words(heading: str) -> str:
    """A heading as plain lower-case words, without accents, punctuation or an irradiance unit."""
    text = without_units(heading)
    if not text.isascii():
        for foreign, english in _IN_ENGLISH.items():
            text = re.sub(foreign, f" {english} ", text)
    text = unicodedata.normalize("NFKD", text)
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[a-z0-9]+", text))


def time_part(heading: str) -> str | None:
    """The part of a time that a heading names, such as "year" or "hour"."""
    name = words(re.sub(r"[(\[].*", "", heading))
    parts = _TIME_PARTS.items()
    return next((p for p, forms in parts if re.fullmatch(f"({forms}){_QUALIFIER}", name)), None)


def names_time(heading: str) -> bool:
    """Whether the heading mentions a date or a time."""
    return bool(time_part(heading) or _TIME_WORD.search(words(heading)))


def component(heading: str) -> tuple[str, int] | None:
    """Which component the heading names, and a rank. A lower rank is a more certain match.

    The components are ghi, dni, dhi and bhi, which is beam horizontal irradiance.
    """
    whole = words(heading)
    # "1 min" gives the step, not a minimum.
    whole = re.sub(r"\b\d+ min\b", "", whole).strip()
    spaced = words(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", without_brackets(heading)))
    if _NOT_THE_MEASUREMENT.search(whole):
        return None
    for rank, (name, pattern) in enumerate(_COMPONENTS):
        if re.search(pattern, whole) or (rank > 2 and re.search(pattern, spaced)):
            return name, rank
    return None


def names_weather(heading: str, role: str) -> bool:
    """Whether a heading is pvlib's name for this quantity, or another usual name of it."""
    usual = _WEATHER_NAMES.get(role, role.replace("_", ""))
    bare = words(without_brackets(heading)).replace(" ", "")
    return bool(re.fullmatch(f"{_MEAN}({usual}){_HEIGHT_AND_UNIT}{_MEAN}", bare))


def leaves_the_plane_open(heading: str) -> bool:
    """Whether a heading says "direct" or "beam", and neither "normal" nor "horizontal"."""
    return component(heading) == ("dni", _COMPONENTS.index(("dni", _DIRECT)))


def could_be_ghi(heading: str) -> bool:
    """Whether a table's only column of numbers may be taken for GHI."""
    name = words(heading)
    ruled_out = _NOT_THE_MEASUREMENT.search(name) or any(re.search(p, name) for _, p in _COMPONENTS)
    return not ruled_out and bool(_UNNAMED.fullmatch(name) or find_units(heading))


def without_brackets(heading: str) -> str:
    """A heading without its bracketed remarks."""
    return re.sub(r"\s*[(\[\uff08].*?[)\]\uff09]", "", heading).strip()


def label_in(heading: str) -> str | None:
    """The interval label that a time column's heading states."""
    name = words(heading)
    if re.search(r"\b(end|ending|ende|fin|fim)\b", name):
        return "end"
    return "start" if re.search(r"\b(start|begin\w*|debut|inicio|anfang)\b", name) else None
