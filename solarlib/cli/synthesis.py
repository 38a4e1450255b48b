"""`solarlib downscale` and `solarlib generate`."""

import argparse
import dataclasses
import os
import secrets
from typing import Any

import pandas as pd

from solarlib import synthesis
from solarlib.cli import output, shared
from solarlib.cli.messages import tell
from solarlib.cli.parsers.common import reading_options
from solarlib.core.gaps import fill_gaps
from solarlib.core.provenance import Provenance
from solarlib.core.record import Record, Site
from solarlib.core.sun import HOUR
from solarlib.core.timegrid import Step, parse_step
from solarlib.errors import SolarlibError
from solarlib.files import refuse_to_overwrite
from solarlib.io.monthly import MonthlyMeans, read_monthly
from solarlib.io.options import READING_OPTIONS
from solarlib.io.writers import local_year, weather_files
from solarlib.models.base import Model
from solarlib.models.generator import Generator
from solarlib.models.loading import load_model
from solarlib.stats.smoothing import check_area

_FILE_OPTIONS = ("units", "column", "encoding")
_SOURCE_OPTIONS = {
    "model": ("year", "years"),
    "monthly": ("year", "years", "speed", "lat", "lon", "altitude", *_FILE_OPTIONS),
    "daily": ("speed", *READING_OPTIONS),
}


def downscale(args: argparse.Namespace) -> None:
    """Generate 1-minute irradiance from means over minutes or hours."""
    model, seed = _prepare(args)
    step, record = parse_step(args.step), shared.read_and_tell(args.inputs, args)
    known = record.provenance
    if args.fill_gaps is not None and record.sun.step <= HOUR:
        # Gaps are filled first, so that the filled intervals get synthetic clouds too.
        record = fill_gaps(record, args.fill_gaps)
    made = synthesis.downscale(record, model=model, **_synthesis_options(args, seed))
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
    made_step, options = _step_to_make(step, args), _synthesis_options(args, seed)
    if source == "daily":
        record = shared.read_and_tell(args.daily, args)
        known = record.provenance
        made = synthesis.from_daily(_keeping_its_dates(record), step=made_step or "1min", **options)
    elif source == "monthly":
        means = _without_replaced_weather(_monthly_means(args), args)
        made = synthesis.from_monthly(
            means, year=args.year, years=years, step=made_step or "1min", **options
        )
    elif isinstance(model, Generator):
        made = model.generate(args.year, years=years, step=made_step, **options)
    else:
        raise SolarlibError(f"{args.model} cannot generate years; use it with 'solarlib downscale'")
    _finish(made, known, seed, args, step)


def _prepare(args: argparse.Namespace) -> tuple[Model | None, int]:
    """Check the options before any work is done, and return the model and the seed."""
    output.check_output(args)
    check_area(args.plant_area)
    refuse_to_overwrite(filter(None, [args.model]), args.output)
    model = None if args.model is None else load_model(args.model)
    return model, secrets.randbelow(10**6) if args.seed is None else args.seed


def _synthesis_options(args: argparse.Namespace, seed: int) -> dict[str, Any]:
    """The keywords that every way of making data takes, and the cloud speed if it was given."""
    # The simulators that read a weather file need DNI and DHI.
    components = True if args.components or weather_files.is_weather_file(args.output) else None
    speed = {} if args.speed is None else {"speed": args.speed}
    return {"plant_area": args.plant_area, "seed": seed, "components": components, **speed}


def _step_to_make(step: str | None, args: argparse.Namespace) -> str | None:
    """The step to generate: one minute if the output's time zone cuts across its intervals."""
    if step is None or args.output_tz is None:
        return step
    offset = pd.Timedelta(hours=local_year.parse_offset(args.output_tz, output.ANY_YEAR))
    return "1min" if offset % parse_step(step) else step


def _keeping_its_dates(record: Record) -> Record:
    """Give daily data without a time zone that of their longitude.

    Near the date line, any other zone would shift their dates by a day.
    """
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
            f"--monthly needs 12 numbers separated by commas or an existing file, not {path!r}"
        )
    refuse_to_overwrite([path], args.output)
    options = reading_options(args)
    options["column"] = dict(text.partition("=")[::2] for text in args.column or [])
    means = read_monthly(path, **options)
    tell(f"read monthly means at {means.site}")
    return means


def _without_replaced_weather(means: MonthlyMeans, args: argparse.Namespace) -> MonthlyMeans:
    """The monthly means, without the temperature or wind that an option supplies instead."""
    replaced = [name for name in ("temperature", "wind") if args.weather or vars(args)[name]]
    return dataclasses.replace(means, **dict.fromkeys(replaced))  # type: ignore[arg-type]


def _finish(
    made: Record, known: Provenance, seed: int, args: argparse.Namespace, step: Step | None
) -> None:
    """Print the notes that were added after the input was read, and write the result."""
    made = made.replace(provenance=made.provenance.noting(f"seed {seed}"))
    output.tell_news(made.provenance, known)
    output.write_and_tell(made, args, step)
