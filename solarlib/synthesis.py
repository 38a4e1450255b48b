"""Synthetic 1-minute irradiance from interval means, daily totals or twelve monthly means."""

import warnings
from collections.abc import Sequence
from typing import overload

import numpy as np
import pandas as pd

from solarlib.arrays import Seed, generator
from solarlib.core import timegrid
from solarlib.core.provenance import Provenance
from solarlib.core.record import Located, Record, Site, require_record
from solarlib.core.supplied_weather import add_weather
from solarlib.core.timegrid import Step
from solarlib.errors import SolarlibError
from solarlib.io.frames import read_pandas
from solarlib.io.monthly import MonthlyMeans
from solarlib.models.base import Model
from solarlib.models.downscaler import Downscaler, at_step
from solarlib.models.downscaler.plant_area import over_plant
from solarlib.models.dpgmm import DpgmmModel
from solarlib.models.minutes import MINUTE, minute_record, minutes_per_interval
from solarlib.models.separation import share_components
from solarlib.models.years import check_years, from_totals
from solarlib.models.years.analogue_days import AnalogueDays
from solarlib.stats.smoothing import check_area


@overload
def downscale(
    data: Record,
    *,
    model: Model | None = ...,
    speed: float = ...,
    plant_area: float = ...,
    seed: Seed = ...,
    components: bool | None = ...,
) -> Record: ...
@overload
def downscale(
    data: pd.Series | pd.DataFrame,
    location: Located,
    *,
    label: str = ...,
    model: Model | None = ...,
    speed: float = ...,
    plant_area: float = ...,
    seed: Seed = ...,
    components: bool | None = ...,
) -> pd.Series | pd.DataFrame: ...
def downscale(
    data: pd.Series | pd.DataFrame | Record,
    location: Located | None = None,
    *,
    label: str = "start",
    model: Model | None = None,
    speed: float = 1.0,
    plant_area: float = 0.0,
    seed: Seed = None,
    components: bool | None = None,
) -> pd.Series | pd.DataFrame | Record:
    """Generate 1-minute irradiance that keeps the mean of every input interval.

    The default model fills each interval with measured 1-minute data from similar conditions; see
    `Downscaler`. The result has realistic variability, but it is not a record of what happened.

    Parameters
    ----------
    data : pandas.Series, pandas.DataFrame or Record
        A Series of global horizontal irradiance (GHI), or a table with pvlib's column names. The
        index must have a time zone. The time step may be any whole number of minutes below one day.
        Gaps remain gaps. Data at one minute are only smoothed over `plant_area`, keeping the mean
        of each hour. [W/m2]
    location : pvlib.location.Location or Site, optional
        Required for a Series or a DataFrame. A Record has its own location.
    label : {"start", "middle", "end"}, default "start"
        Position of each timestamp within its interval.
    model : Downscaler or DpgmmModel, optional
        By default, the packaged downscaler, which was fitted at Graz.
    speed : float, default 1.0
        Speed of the clouds at this site, as a multiple of their speed in the model's own
        measurements, from 0.5 to 4.
    plant_area : float, default 0.0
        Ground area of a PV plant, up to 10,000. The 1-minute values are smoothed to represent the
        mean over this area, with a cloud speed of 10 m/s times `speed`; see
        `stats.smooth_over_area`. The default, 0, represents a single sensor. [ha]
    seed : int or numpy.random.Generator, optional
        Seed of the random numbers. The same seed gives the same result.
    components : bool, optional
        Whether to return direct normal (DNI) and diffuse horizontal irradiance (DHI) as well. By
        default they are returned if the data contain either. Each interval then keeps its mean DNI
        too, unless that would need more than its GHI. If the data contain only GHI, the DNI is
        estimated as in `add_components`.

    Returns
    -------
    pandas.Series, pandas.DataFrame or Record
        The same type as `data`, with the same time zone and labelling. A Series with
        ``components=True`` gives a DataFrame. [W/m2]

    Warns
    -----
    UserWarning
        If a Series or a DataFrame seems to have a wrong time zone, label, longitude or unit. For a
        Record, these warnings are stored in the result's provenance.

    Examples
    --------
    >>> import pandas as pd
    >>> from pvlib.location import Location
    >>> hours = pd.date_range("2024-06-01 10:00", periods=3, freq="1h", tz="Europe/Vienna")
    >>> ghi = downscale(pd.Series([520, 810, 430], hours), Location(47.05, 15.44), seed=1)
    >>> len(ghi), ghi.resample("1h").mean().round(6).tolist()
    (180, [520.0, 810.0, 430.0])

    A plant of 50 hectares receives the same energy, with smaller ramps.

    >>> plant = downscale(ghi, Location(47.05, 15.44), plant_area=50)
    >>> round(float(plant.sum() / ghi.sum()), 6), bool(plant.diff().std() < ghi.diff().std())
    (1.0, True)
    """
    if isinstance(data, Record):
        if location is not None or label != "start":
            raise SolarlibError(
                "a Record has its own location and label; leave out `location` and `label`"
            )
        return _downscale_record(data, model, speed, plant_area, generator(seed), components)
    if not isinstance(data, pd.Series | pd.DataFrame):
        raise SolarlibError(
            f"downscale needs a Series, a DataFrame or a Record, not {type(data).__name__}; "
            "give values their times with pandas.Series(values, times), or read a file with read"
        )
    if location is None:
        raise SolarlibError("a Series or a DataFrame needs its location, such as Site(47.1, 15.4)")
    record = read_pandas(data, location, label=label)
    made = _downscale_record(record, model, speed, plant_area, generator(seed), components)
    # A Series has no provenance in which to store the warnings, so they are raised.
    for warning in made.provenance.warnings:
        warnings.warn(warning, stacklevel=2)
    times = made.index + pd.Timedelta(minutes=timegrid.label_position(label)).as_unit("us")
    table = made.data.set_axis(times.tz_convert(data.index.tz).rename(data.index.name))
    if isinstance(data, pd.Series) and not components:
        return table["ghi"].rename(data.name)
    return table


def _downscale_record(
    record: Record,
    model: Model | None,
    speed: float,
    plant_area: float,
    rng: np.random.Generator,
    components: bool | None,
) -> Record:
    if not isinstance(model, Model | None):
        raise SolarlibError(f"the model must be fitted, or opened with load_model, not {model!r}")
    check_area(plant_area)
    model = model or Downscaler.packaged()
    if components is None and record.sun.step > MINUTE:
        components = record.has("dni") or record.has("dhi")
    if isinstance(model, Downscaler):
        if from_totals.spans_hours(record):
            return _by_way_of_hours(record, model, speed, plant_area, rng, bool(components))
        return model.downscale(
            record, speed=speed, plant_area=plant_area, seed=rng, components=components
        )
    if not isinstance(model, DpgmmModel):
        raise SolarlibError(f"a {model.NAME} model cannot downscale; fit a downscaler or a dpgmm")
    if speed != 1:
        raise SolarlibError("a dpgmm model cannot change the cloud speed; leave out `speed`")
    minutes = model.downscale(record, seed=rng)
    minutes = share_components(record, minutes) if components else minutes
    return over_plant(minutes, plant_area, speed, minutes_per_interval(record))


def _by_way_of_hours(
    record: Record,
    model: Downscaler,
    speed: float,
    plant_area: float,
    rng: np.random.Generator,
    components: bool,
) -> Record:
    """Downscale means of several hours, first to hours by analogue days and then to minutes."""
    has_beam = record.has("dni") or record.has("dhi")
    hours = from_totals.several_hours(AnalogueDays.packaged(), record, rng)
    made = model.downscale(
        hours, speed=speed, plant_area=plant_area, seed=rng, components=components and not has_beam
    )
    light = {name: made.values(name) for name in made.columns}
    minutes = minute_record(record, light.pop("ghi"), made.provenance, **light)
    return share_components(record, minutes) if components and has_beam else minutes


def from_monthly(
    means: Sequence[float] | MonthlyMeans,
    location: Located | None = None,
    year: int | None = None,
    *,
    years: int = 1,
    step: Step = "1min",
    speed: float = 1.0,
    plant_area: float = 0.0,
    seed: Seed = None,
    components: bool | None = None,
) -> Record:
    """Generate years of irradiance from twelve monthly means.

    Every month of every generated year has exactly the given mean.

    Parameters
    ----------
    means : sequence of float or MonthlyMeans
        Mean daily GHI from January to December, or the result of `read_monthly`, whose temperature
        and wind speed are then added to the result. Impossible means raise an error. Implausibly
        low means add a warning to the result's provenance. [kWh/m2 per day]
    location : pvlib.location.Location or Site, optional
        Required with twelve numbers. With a `MonthlyMeans`, it replaces the file's location.
    year : int
        The first calendar year. Months begin at midnight in the whole-hour time zone that is
        nearest to solar time.
    years : int, default 1
        Number of years.
    step : str or pandas.Timedelta, default "1min"
        Time step of the result, a whole number of minutes.
    speed : float, default 1.0
        Speed of the clouds at this site, as a multiple of their speed in the model's own
        measurements, from 0.5 to 4.
    plant_area : float, default 0.0
        Ground area of a PV plant, up to 10,000. The 1-minute values are smoothed to represent the
        mean over this area, with a cloud speed of 10 m/s times `speed`; see
        `stats.smooth_over_area`. The default, 0, represents a single sensor. [ha]
    seed : int or numpy.random.Generator, optional
        Seed of the random numbers. The same seed gives the same hourly means at every `step`.
    components : bool, optional
        Whether to add DNI and DHI; by default they are left out. They are computed for each minute
        as in `add_components`, and then averaged to `step`.

    Returns
    -------
    Record
        The synthetic irradiance. [W/m2]

    Notes
    -----
    The days of each month follow a beta distribution whose variance and persistence were fitted to
    about 100 stations. A battery sized on such years can still be wrong by a quarter or more, so
    use `from_daily` where measured daily totals exist.

    Examples
    --------
    >>> import solarlib
    >>> means = [5.9, 6.1, 5.7, 4.8, 4.1, 3.9, 4.1, 4.7, 5.3, 5.8, 5.8, 6.0]
    >>> made = from_monthly(means, solarlib.Site(-13.0, -38.5), 2030, step="1h", seed=1)
    >>> round(float(solarlib.daily_totals(made).loc["2030-06", "exposure"].mean()), 3)
    3.9
    """
    if year is None:
        raise SolarlibError("give the first `year` by name, as in from_monthly(means, year=2030)")
    if not isinstance(means, MonthlyMeans):
        if location is None:
            raise SolarlibError("twelve numbers need a `location`, such as Site(47.1, 15.4)")
        means = MonthlyMeans(means, Site.of(location))  # type: ignore[arg-type]
    rng, calendar_years = generator(seed), check_years(year, years)
    if timegrid.parse_step(step) % pd.Timedelta(hours=1) or components or plant_area:
        timegrid.check_size(len(calendar_years) * 365 * 24 * 60, MINUTE)
    site = means.site if location is None else Site.of(location)
    hours = from_totals.monthly(AnalogueDays.packaged(), means.ghi, site, calendar_years, rng)
    made = at_step(hours, step, speed=speed, plant_area=plant_area, seed=rng, components=components)
    made = made.replace(provenance=made.provenance.after(Provenance(notes=means.notes)))
    return add_weather(made, temperature=means.temperature, wind=means.wind)


def from_daily(
    record: Record,
    *,
    step: Step = "1min",
    speed: float = 1.0,
    plant_area: float = 0.0,
    seed: Seed = None,
    components: bool | None = None,
) -> Record:
    """Generate hourly or 1-minute irradiance that keeps the energy of each solar day.

    Parameters
    ----------
    record : Record
        Daily values, or finer values of which only the daily totals are used. Missing days remain
        missing. Weather columns are copied to the result. DNI and DHI are not copied, because they
        would not match the new GHI.
    step : str or pandas.Timedelta, default "1min"
        Time step of the result, a whole number of minutes.
    speed : float, default 1.0
        Speed of the clouds at this site, as a multiple of their speed in the model's own
        measurements, from 0.5 to 4.
    plant_area : float, default 0.0
        Ground area of a PV plant, up to 10,000. The 1-minute values are smoothed to represent the
        mean over this area, with a cloud speed of 10 m/s times `speed`; see
        `stats.smooth_over_area`. The default, 0, represents a single sensor. [ha]
    seed : int or numpy.random.Generator, optional
        Seed of the random numbers. The same seed gives the same result.
    components : bool, optional
        Whether to add modelled DNI and DHI; by default they are left out.

    Returns
    -------
    Record
        The synthetic irradiance. A day whose total matches a cloudless day for that site and season
        comes out cloudless. [W/m2]

    Examples
    --------
    >>> import solarlib
    >>> from_daily(solarlib.read("miami").average("1d"), step="1h", seed=1)
    miami (25.80 N, 80.27 W, 2 m), 1990-01-01 to 1990-12-31 at 1 h, synthetic
    """
    require_record(record)
    rng = generator(seed)
    hours = from_totals.daily(AnalogueDays.packaged(), record, rng)
    return at_step(hours, step, speed=speed, plant_area=plant_area, seed=rng, components=components)
