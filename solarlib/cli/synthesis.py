"""`solarlib downscale` and `solarlib generate`."""

import argparse
import dataclasses
import os
import secrets

import pandas as pd

from solarlib import synthesis
from solarlib.cli import output, shared
from solarlib.cli.messages import tell
from solarlib.cli.parsers.common import reading_options
from solarlib.core.gaps import fill_gaps
from solarlib.core.provenance import Provenance
from solarlib.core.record import Record, Site
from solarlib.core.sun import HOUR
from solarlib.core.supplied_weather import add_weather
from solarlib.core.timegrid import Step, parse_step
from solarlib.errors import SolarlibError
from solarlib.files import refuse_to_overwrite
from solarlib.io.monthly import MonthlyMeans, read_monthly
from solarlib.io.options import READING_OPTIONS
from solarlib.io.writers import local_year, weather_files
from solarlib.models.base import Model
from solarlib.models.generator import Generator
from solarlib.models.loading import load_model

_FILE_OPTIONS = ("units", "column", "encoding")
_SOURCE_OPTIONS = {
    "model": ("year", "years"),
    "monthly": ("year", "years", "speed", "lat", "lon", "altitude", *_FILE_OPTIONS),
    "daily": ("speed", *READING_OPTIONS),
}


def downscale(args: argparse.Namespace) -> None:
    """Make 1-minute irradiance from means of minutes or hours."""
    model, seed = _prepare(args)
    step, record = parse_step(args.step), shared.read_and_tell(args.inputs, args)
    known = record.provenance
    if args.fill_gaps is not None and record.sun.step <= HOUR:
        # Filled before the clouds are made, a gap gets its share of them.
        record = fill_gaps(record, args.fill_gaps)
    made = synthesis.downscale(
        record, model=model, speed=_speed(args), seed=seed, components=_needs_components(args)
    )
    _finish(made, known, seed, args, step)


def generate(args: argparse.Namespace) -> None:
    """Generate years from a fitted model or twelve monthly means, or fill in daily totals."""
    source = next(name for name in _SOURCE_OPTIONS if vars(args)[name] is not None)
    for name in dict.fromkeys(sum(_SOURCE_OPTIONS.values(), ())):
        if vars(args)[name] is not None and name not in _SOURCE_OPTIONS[source]:
            raise SolarlibError(f"--{name.replace('_', '-')} has no use with --{source}; drop it")
    if source != "daily" and args.year is None:
        raise SolarlibError(f"--{source} needs --year")
    model, seed = _prepare(args)
    step = args.step or ("1h" if weather_files.is_epw(args.output) else None)
    years, known = 1 if args.years is None else args.years, Provenance()
    made_step, components = _step_to_make(step, args), _needs_components(args)
    if source == "daily":
        record = shared.read_and_tell(args.daily, args)
        known = record.provenance
        made = synthesis.from_daily(
            _keeping_its_dates(record),
            step=made_step or "1min",
            speed=_speed(args),
            seed=seed,
            components=components,
        )
    elif source == "monthly":
        means = _monthly_means(args)
        made = synthesis.from_monthly(
            means.ghi,
            means.site,
            args.year,
            years=years,
            step=made_step or "1min",
            speed=_speed(args),
            seed=seed,
            components=components,
        )
        made = _with_the_files_weather(made, means, args)
    elif isinstance(model, Generator):
        made = model.generate(
            args.year, years=years, step=made_step, seed=seed, components=components
        )
    else:
        raise SolarlibError(f"{args.model} cannot generate years; use it with 'solarlib downscale'")
    _finish(made, known, seed, args, step)


def _prepare(args: argparse.Namespace) -> tuple[Model | None, int]:
    """The model and the seed, once sure that the output can be written."""
    output.check_output(args)
    refuse_to_overwrite(filter(None, [args.model]), args.output)
    model = None if args.model is None else load_model(args.model)
    return model, secrets.randbelow(10**6) if args.seed is None else args.seed


def _speed(args: argparse.Namespace) -> float:
    return 1.0 if args.speed is None else float(args.speed)


def _needs_components(args: argparse.Namespace) -> bool | None:
    """Simulators cannot do without DNI and DHI. None leaves the choice to what the input has."""
    return True if args.components or weather_files.is_weather_file(args.output) else None


def _step_to_make(step: str | None, args: argparse.Namespace) -> str | None:
    """Minutes, if the hours of the output's zone are not those that a generator makes."""
    if step is None or args.output_tz is None:
        return step
    offset = pd.Timedelta(hours=local_year.parse_offset(args.output_tz, output.ANY_YEAR))
    return "1min" if offset % parse_step(step) else step


def _keeping_its_dates(record: Record) -> Record:
    """Days with no zone are dated by longitude; beside the date line no other zone keeps that."""
    history, site = record.provenance, record.site
    if history.utc_offset is not None or local_year.offset_of(record) == site.zone_hours:
        return record
    return record.replace(provenance=dataclasses.replace(history, utc_offset=site.zone_hours))


def _monthly_means(args: argparse.Namespace) -> MonthlyMeans:
    if (numbers := output.numbers(args.monthly)) is not None:
        if args.lat is None or args.lon is None:
            raise SolarlibError("--monthly needs --lat and --lon")
        for name in _FILE_OPTIONS:
            if vars(args)[name] is not None:
                raise SolarlibError(f"--{name} has no use with --monthly, unless it names a file")
        return MonthlyMeans(tuple(numbers), Site(args.lat, args.lon, args.altitude or 0))
    path = os.path.expanduser(args.monthly)  # noqa: PTH111 (pathlib raises for an unknown user)
    if not os.path.exists(path):  # noqa: PTH110 (pathlib raises for an overlong name)
        raise SolarlibError(
            f"--monthly needs 12 numbers parted by commas, or a file that exists, not {path!r}"
        )
    refuse_to_overwrite([path], args.output)
    options = reading_options(args)
    options["column"] = dict(text.partition("=")[::2] for text in args.column or [])
    means = read_monthly(path, **options)
    tell(f"read monthly means at {means.site}")
    return means


def _with_the_files_weather(made: Record, means: MonthlyMeans, args: argparse.Namespace) -> Record:
    """A monthly file's temperature and wind serve where the options give none."""
    made = made.replace(provenance=made.provenance.after(Provenance(notes=means.notes)))
    if args.weather is not None:
        return made
    return add_weather(
        made,
        temperature=means.temperature if args.temperature is None else None,
        wind=means.wind if args.wind is None else None,
    )


def _finish(
    made: Record, known: Provenance, seed: int, args: argparse.Namespace, step: Step | None
) -> None:
    """Say what happened after the input was read, and write the result."""
    made = made.replace(provenance=made.provenance.noting(f"seed {seed}"))
    output.tell_news(made.provenance, known)
    output.write_and_tell(made, args, step)
