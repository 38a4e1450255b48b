"""`read_monthly`: twelve monthly means from a provider's file or a plain table."""

import calendar
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from solarlib.core.site import Located, Site
from solarlib.core.sun import DAY
from solarlib.errors import SolarlibError
from solarlib.files import PathLike
from solarlib.io import units as irradiance_units
from solarlib.io.conventions import Conventions, given_site, site_in_columns
from solarlib.io.monthly_tables import FOR_FINER_DATA, MonthlyTable, monthly_table
from solarlib.io.tables import names, source
from solarlib.io.tables.encodings import parse_encoding

PROVIDERS_GHI = {"ALLSKY_SFC_SW_DWN": None, "H(h)_m": "kWh/m2 a month"}
"""NASA POWER's heading, whose unit its header gives, and PVGIS's."""

# Patterns for a heading's words, with the most certain first.
WEATHER_HEADINGS = {
    "temp_air": (
        r"^t2m\b(?! (max|min|range))",
        r"^(air |mean |ambient )*(t|ta|tair|tamb|temp\w*)\b",
    ),
    "wind_speed": (r"^ws10m\b(?! (max|min|range))", r"^(wind\w*|ws\w*|vent\w*|viento)\b"),
}
NOT_THE_MEAN = r"\b(max\w*|min\w*|range|dew|dir\w*|gust)\b"
MISSING_BELOW = -99  # NASA POWER's code is -999
MOST_IN_A_DAY = 13.5
"""kWh/m2. No day receives more even above the atmosphere, so more must be a monthly total."""
MEAN_DAYS = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MAX_BYTES = 1_000_000


@dataclass(frozen=True, repr=False)
class MonthlyMeans:
    """The twelve monthly means that `read_monthly` found, January first.

    Attributes
    ----------
    ghi : tuple of float
        Mean daily global horizontal irradiation, in kWh/m2.
    site : Site
        The place that the means describe.
    temperature : tuple of float or None
        Mean air temperature in deg C, or None if the file has none.
    wind : tuple of float or None
        Mean wind speed in m/s, or None if the file has none.
    notes : tuple of str
        What was read, and what was assumed.

    Examples
    --------
    >>> MonthlyMeans((5.0,) * 12, Site(5, -52)).ghi[0]
    5.0
    """

    ghi: tuple[float, ...]
    site: Site
    temperature: tuple[float, ...] | None = None
    wind: tuple[float, ...] | None = None
    notes: tuple[str, ...] = ()

    def _table(self) -> pd.DataFrame:
        rows = {"GHI, kWh/m2 a day": self.ghi, "deg C": self.temperature, "wind, m/s": self.wind}
        found = {name: values for name, values in rows.items() if values is not None}
        return pd.DataFrame(found, calendar.month_abbr[1:]).T.round(2)

    def __repr__(self) -> str:
        return f"monthly means at {self.site}\n{self._table().to_string()}"

    def _repr_html_(self) -> str:
        return str(self._table().rename_axis(columns=str(self.site)).to_html())


def read_monthly(
    path: PathLike,
    *,
    site: Located | None = None,
    lat: float | None = None,
    lon: float | None = None,
    altitude: float | None = None,
    units: str | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> MonthlyMeans:
    """Read monthly means of global irradiation, with any air temperature and wind speed.

    If the file holds several years, each month is averaged over them.

    Parameters
    ----------
    path : str or path
        A monthly file or a climatology from NASA POWER or PVGIS (CSV or JSON) or from CAMS. It may
        also be a plain table or workbook, with a row or a column for each month.
    site : Site or pvlib.location.Location, optional
        The place that the means describe. It overrides the file's.
    lat, lon : float, optional
        Latitude and longitude in degrees, positive north and east. They override `site`.
    altitude : float, optional
        Height above sea level, in m. It is 0 if neither `site` nor the file gives it.
    units : str, optional
        The unit of GHI, overriding the file's: "W/m2", or an energy such as "kWh/m2/day" or
        "MJ/m2/month". An energy with no period is daily, unless it is too large for a day.
    column : dict, optional
        Which heading has which role, as in `{"ghi": "Rs"}`. The roles are ghi, temp_air and
        wind_speed.
    encoding : str, optional
        The encoding of a text file, such as "shift_jis".

    Returns
    -------
    MonthlyMeans
        The means and their site, which `from_monthly` accepts.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> rows = "".join(f"{month},18\\n" for month in range(1, 13))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "means.csv")
    ...     _ = path.write_text("month,GHI (MJ/m2/day)\\n" + rows)
    ...     read_monthly(path, lat=5, lon=-52).ghi[:3]
    (5.0, 5.0, 5.0)
    """
    file, chosen = Path(os.path.expanduser(path)), dict(column or {})  # noqa: PTH111
    if unknown := chosen.keys() - {"ghi", *WEATHER_HEADINGS}:
        raise SolarlibError(f"monthly means have ghi, temp_air and wind_speed, not {min(unknown)}")
    try:
        content = source.load(file, None if encoding is None else parse_encoding(encoding))
        if isinstance(content, bytes) or len(content.data) > MAX_BYTES:
            raise SolarlibError(f"it is not a table of months; {FOR_FINER_DATA}")
        table = monthly_table(content.data.decode())
        place = _site(table, given_site(site, lat, lon, altitude), file)
        notes: list[str] = []
        ghi = _ghi(table, chosen.get("ghi"), units, notes)
        temperature, wind = (_weather(table, r, chosen.get(r), notes) for r in WEATHER_HEADINGS)
    except SolarlibError as error:
        raise SolarlibError(f"{file}: {error}") from None
    years = sorted(set(table.values.index.get_level_values(0)) - {0})
    if len(table.values) > 12:
        notes.append(f"each month was averaged over the years {years[0]} to {years[-1]}")
    return MonthlyMeans(ghi, place, temperature, wind, tuple(notes))


def _site(table: MonthlyTable, given: Conventions, file: Path) -> Site:
    known = given | table.stated | site_in_columns(table.values)
    if known.latitude is None or known.longitude is None:
        raise SolarlibError("it does not state the site's coordinates; give `lat` and `lon`")
    name = known.name or file.name.split(".")[0]
    return Site(known.latitude, known.longitude, known.altitude or 0, name)


def _named(table: MonthlyTable, name: str) -> str:
    for heading in table.values:
        if name.casefold() in (heading.casefold(), names.without_brackets(heading).casefold()):
            return str(heading)
    raise SolarlibError(f"no column or row is called {name!r}; it has {', '.join(table.values)}")


def _ghi_heading(table: MonthlyTable) -> str:
    headings = [str(heading) for heading in table.values]
    if known := [heading for heading in headings if heading in PROVIDERS_GHI]:
        return known[0]
    meanings = {heading: names.component(heading) for heading in headings}
    ranks = {h: meaning[1] for h, meaning in meanings.items() if meaning and meaning[0] == "ghi"}
    best = [heading for heading, rank in ranks.items() if rank == min(ranks.values())]
    best = best or [heading for heading in headings if names.could_be_ghi(heading)]
    if len(best) != 1:
        raise SolarlibError(
            f"cannot tell which of {', '.join(map(repr, headings[:12]))} is GHI on the horizontal; "
            'name it with `column="ghi=NAME"`'
        )
    return best[0]


def _ghi(
    table: MonthlyTable, chosen: str | None, units: str | None, notes: list[str]
) -> tuple[float, ...]:
    heading = _ghi_heading(table) if chosen is None else _named(table, chosen)
    values = table.values[heading].where(table.values[heading] > MISSING_BELOW)
    if units is None:
        # The heading, then the remark that explains it, then any remark, may give the unit.
        explained = (
            re.findall(rf"(?m)^\W*{re.escape(heading)}\W.*", table.remarks) if heading else []
        )
        texts = [PROVIDERS_GHI.get(heading) or heading, *explained, table.remarks]
        units = next((text for text in texts if len(irradiance_units.find_units(text)) == 1), None)
    if units is None:
        units = "kWh/m2 a day"
        if values.max() > MOST_IN_A_DAY:
            raise SolarlibError(
                f"it gives no unit, and {values.max():g} is too much for kWh/m2 a day; "
                "give `units`, such as MJ/m2/day, kWh/m2/month or W/m2"
            )
        notes.append("no unit is stated, so kWh/m2 a day was assumed (`units`)")

    unit = irradiance_units.parse_units(units)
    daily = values * irradiance_units.to_watts(unit, DAY) * 24 / 1000
    if unit in irradiance_units.JOULES:
        of_a_day = re.search(r"(?i)(\ba |per |/|_)day\b", units)
        of_a_month = re.search(r"(?i)(\ba |per |[/_.])(mo|month|mois|m[eê]s|monat)\b", units)
        if of_a_month or (not of_a_day and daily.max() > MOST_IN_A_DAY):
            daily /= [
                calendar.monthrange(y, m)[1] if y else MEAN_DAYS[m - 1] for y, m in daily.index
            ]
            unit += " a month"
        else:
            unit += " a day"
    notes.insert(0, f"monthly ghi was read from {heading or 'the only values'!r} in {unit}")
    means = _twelve(daily)
    if means.isna().any():
        raise SolarlibError(f"it has no GHI for {calendar.month_name[means.isna().idxmax()]}")
    return tuple(means.round(4))


def _twelve(values: pd.Series) -> pd.Series:
    return values.groupby(level=1).mean().reindex(range(1, 13))


def _weather(
    table: MonthlyTable, role: str, chosen: str | None, notes: list[str]
) -> tuple[float, ...] | None:
    fitting = (
        heading
        for pattern in WEATHER_HEADINGS[role]
        for heading in table.values
        if re.search(pattern, words := names.words(heading)) and not re.search(NOT_THE_MEAN, words)
    )
    heading = next(fitting, None) if chosen is None else _named(table, chosen)
    if heading is None:
        return None
    means = _twelve(table.values[heading].where(table.values[heading] > MISSING_BELOW))
    if means.isna().any():
        notes.append(f"{heading!r} lacks a month and was not used")
        return None
    if unit := irradiance_units.weather_unit(role, heading):
        means = means * unit.scale + unit.shift
    notes.append(f"monthly {role} was read from {heading!r}")
    return tuple(means.round(4))
