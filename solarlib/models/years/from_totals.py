"""Hourly records that keep given monthly means, daily totals or means over several hours."""

import calendar
from collections.abc import Sequence

import numpy as np
import pandas as pd

from solarlib.arrays import Floats
from solarlib.core import timegrid, weather
from solarlib.core.indices import daily_totals
from solarlib.core.record import IRRADIANCE, Provenance, Record, Site
from solarlib.core.sun import DAY, HOUR, SunPath
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.models.minutes import MINUTE
from solarlib.models.years.analogue_days import AnalogueDays
from solarlib.models.years.clear_days import ClearHours
from solarlib.models.years.days import FITTED
from solarlib.models.years.grid import blank_days, blank_years
from solarlib.models.years.hours import POLAR_GLOW, hours_under

CLEAREST_MONTH, TWILIGHT = 0.88, 0.06
"""The largest monthly mean: this clearness index, plus an allowance in kWh/m2 a day."""

DULLEST_YEAR, DULLEST_MONTH = 0.2, 0.1
"""A lower annual or monthly clearness index is more likely an input error than a climate."""

POLAR_MONTH = 1.0
"""Below this extraterrestrial energy in kWh/m2 a day, a monthly mean may be rounded to 0."""

DAYS_NOTE = "days drawn with constants fitted to stations of INMET (Brazil) and others"


def monthly(
    model: AnalogueDays, means: Sequence[float], site: Site, years: range, rng: np.random.Generator
) -> Record:
    """Generate calendar years of hourly GHI in which every month has its mean (kWh/m2 a day)."""
    blank = blank_years(site, years, HOUR)
    extra = _monthly_extra(blank.sun)
    values = _checked(means, extra)
    clear = ClearHours.under(blank.sun, site.altitude)
    usual = 1000 * values[blank.sun.dates.month - 1]
    # Energy that the sun cannot explain, such as polar twilight, is shared equally among the days.
    most = POLAR_GLOW * pd.Series(clear.energy).groupby(clear.months).transform("mean").to_numpy()
    energy = FITTED.draw(clear, np.minimum(usual, most), rng) + np.maximum(usual - most, 0)
    ghi = hours_under(model, clear, energy[: len(blank) // 24] / 24, rng)

    note = f"monthly means in kWh/m2 a day: {', '.join(f'{value:g}' for value in values)}"
    given = Provenance(notes=(note, DAYS_NOTE), warnings=_doubts(values, extra))
    made = model._provenance("hours generated").after(given)
    return blank.replace(blank.data.assign(ghi=ghi), made)


def _monthly_extra(sun: SunPath) -> Floats:
    """The mean kWh/m2 a day that reaches the top of the atmosphere in each calendar month."""
    return 24 / 1000 * pd.Series(sun.extra).groupby(sun.month).mean().to_numpy()


def _checked(means: Sequence[float], extra: Floats) -> Floats:
    try:
        values = np.array(means, float)
    except (TypeError, ValueError):
        raise SolarlibError(f"the monthly means must be numbers, not {means!r}") from None
    if values.shape != (12,):
        raise SolarlibError(f"there must be 12 monthly means, January first, not {values.size}")
    limits = CLEAREST_MONTH * extra + TWILIGHT
    for month, (value, limit) in enumerate(zip(values, limits, strict=True), 1):
        if not 0 <= value <= limit:
            raise SolarlibError(
                f"{calendar.month_name[month]} must be from 0 to {limit:.2f} kWh/m2 a day at this "
                f"latitude, not {value:g}; check the unit and the sign of the latitude"
            )
    return values


def _doubts(means: Floats, extra: Floats) -> tuple[str, ...]:
    """Warn of means that are possible but implausibly low, and name the likely cause."""
    clearness = means.sum() / extra.sum()
    if clearness == 0:
        return ("all twelve monthly means are 0, so the year is dark; give kWh/m2 a day",)
    if clearness < DULLEST_YEAR:
        if (
            24 * clearness > DULLEST_YEAR
            and (24 * means <= CLEAREST_MONTH * extra + TWILIGHT).all()
        ):
            advice = "if they are mean kW/m2, multiply them by 24"
        elif means.max() <= CLEAREST_MONTH:
            advice = (
                "if they are clearness indices, multiply each by its month's extraterrestrial GHI"
            )
        else:
            advice = "check their unit"
        return (
            f"the monthly means are implausibly low, at {100 * clearness:.0f} % of the "
            f"extraterrestrial irradiance; they are read as kWh/m2 a day, so {advice}",
        )
    dull = np.flatnonzero((means < DULLEST_MONTH * extra) & (extra > POLAR_MONTH)).tolist()
    if dull:
        months = ", ".join(f"{calendar.month_name[at + 1]} ({means[at]:g})" for at in dull)
        return (
            f"implausibly low, at under {100 * DULLEST_MONTH:.0f} % of the extraterrestrial "
            f"irradiance: {months}; check for a typing error or a missing value",
        )
    return ()


def daily(model: AnalogueDays, record: Record, rng: np.random.Generator) -> Record:
    """Generate hourly GHI that keeps the energy of each of the record's solar days."""
    days = daily_totals(record)
    if days["exposure"].isna().all():
        raise UnsuitableRecordError("too little data: the record has no complete day")
    days = days.loc[days["exposure"].first_valid_index() : days["exposure"].last_valid_index()]
    if (impossible := days["exposure"] > days["extra"] + 2 * TWILIGHT).any():
        raise SolarlibError(
            f"{impossible.idxmax():%Y-%m-%d} has more energy than reaches the top of the "
            "atmosphere; check the site and the unit, or drop it with 'solarlib convert --clean'"
        )
    blank = blank_days(record.site, days.index[0], len(days), HOUR)
    clear = ClearHours.under(blank.sun, record.site.altitude)
    ghi = hours_under(model, clear, 1000 / 24 * days["exposure"].to_numpy(), rng)

    others, notes = _weather_by_hour(record, blank, ghi)
    if beam := " and ".join(name for name in IRRADIANCE[1:] if record.has(name)):
        notes.append(f"the input's {beam} would not match the new hours: left out")
    if record.ghi.min() < 0:
        notes.append("negative values taken as 0")
    made = model._provenance("hours generated").after(record.provenance.noting(*notes))
    return blank.replace(blank.data.assign(ghi=ghi).join(others), made)


def _weather_by_hour(record: Record, blank: Record, ghi: Floats) -> tuple[pd.DataFrame, list[str]]:
    """Resample the record's weather columns to the hours of `blank`, with notes on the method."""
    if record.sun.step == DAY:
        by_day = record.data.set_axis(record.sun.dates).reindex(blank.sun.dates[: len(blank) // 24])
        table = pd.DataFrame(weather.carry(by_day, {"ghi": ghi}), blank.index)
        return table, weather.finer_step_notes(record.data)

    # Measured illuminance would not match the new hours.
    table = record.data.drop(columns=[*IRRADIANCE, *weather.LIGHT], errors="ignore")
    step = record.step
    notes: list[str] = []
    if table.empty:
        return pd.DataFrame(index=blank.index), notes
    if not blank.step % step:
        table, step = record.average("1h").data[table.columns], blank.step
    elif not step % blank.step:
        notes = weather.finer_step_notes(table)
        count = len(record) * (step // blank.step)
        index = timegrid.regular_index(record.sun.start, HOUR, count)
        table = pd.DataFrame(weather.carry(table, {"ghi": np.zeros(count)}), index)
        step = blank.step
    reach = step - pd.Timedelta(seconds=1)
    held = table.reindex(blank.index + blank.step / 2, method="ffill", tolerance=reach)
    return held.set_axis(blank.index), notes


def spans_hours(record: Record) -> bool:
    """Whether the step is whole minutes, over an hour and under a day."""
    return HOUR < record.sun.step < DAY and record.sun.step % MINUTE == 0


def several_hours(model: AnalogueDays, record: Record, rng: np.random.Generator) -> Record:
    """Divide each interval into equal parts of at most an hour, and keep its mean GHI."""
    if not record.has("ghi"):
        raise UnsuitableRecordError("there is no GHI value to downscale")
    minutes = int(record.sun.step // MINUTE)
    timegrid.check_size(len(record) * minutes, MINUTE)
    step = max(length for length in range(1, 61) if minutes % length == 0)
    parts = minutes // step
    index = timegrid.regular_index(record.sun.start, step * MINUTE, len(record) * parts)
    blank = Record(pd.DataFrame({"ghi": np.nan}, index), record.site, f"{step}min")

    clear = ClearHours.fitted_to(record, parts)
    ghi = hours_under(model, clear, np.maximum(record.values(), 0), rng)
    made = model._provenance(f"brought from {timegrid.describe_step(record.step)} to {step} min")
    if negative := np.sum(record.values() < 0):
        made = made.noting(f"negative means taken as 0: {negative}")
    return blank.replace(blank.data.assign(ghi=ghi), made)
