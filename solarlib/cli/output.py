"""Writing a command's result, with notes on what was done and warnings for simulators."""

import argparse
import re

from solarlib.arrays import Floats
from solarlib.cli.messages import tell
from solarlib.core.provenance import Provenance
from solarlib.core.record import Record, Site
from solarlib.core.supplied_weather import add_weather, checked_means
from solarlib.core.timegrid import Step, parse_step
from solarlib.errors import SolarlibError
from solarlib.files import refuse_to_overwrite
from solarlib.io.reader import paths_of, read
from solarlib.io.writers import local_year, weather_files, writer
from solarlib.io.writers.cautions import cautions_for

ANY_YEAR = 2020


def numbers(text: str) -> list[float] | None:
    """Parse numbers separated by commas, or return None if the text is something else.

    Twelve numbers may be separated by semicolons or spaces instead, and then have decimal commas.
    """
    cells = re.split(r"[;\s]+", text.strip())
    if len(cells) != 12:
        cells = text.split(",")
    try:
        return [float(cell.strip(", ").replace(",", ".")) for cell in cells]
    except ValueError:
        return None


def check_output(args: argparse.Namespace) -> None:
    """Check the output options, so that a mistake is reported before any work is done."""
    writer.writer_for(args.output)
    writer.refuse_zone(args.output_tz, args.output)
    if args.output_tz is not None:
        local_year.parse_offset(args.output_tz, ANY_YEAR)
    if args.fill_gaps is not None:
        parse_step(args.fill_gaps)
    if args.step is not None and weather_files.is_weather_file(args.output):
        weather_files.check_step(parse_step(args.step), args.output)
    if args.weather is not None:
        refuse_to_overwrite(paths_of(args.weather), args.output)
    _means("temp_air", args.temperature)
    _means("wind_speed", args.wind)


def write_and_tell(record: Record, args: argparse.Namespace, step: Step | None = None) -> None:
    """Write a record at `step`, with the requested weather, time zone and gap filling."""
    known = record.provenance
    record = add_weather(
        record,
        None if args.weather is None else _read_weather(args.weather, record.site),
        temperature=_means("temp_air", args.temperature),
        wind=_means("wind_speed", args.wind),
    )
    record = writer.as_written(
        record, args.output, step=step, tz=args.output_tz, fill_gaps=args.fill_gaps
    )
    writer.save(record, args.output)
    tell_news(record.provenance, known)
    for caution in cautions_for(record, args.output):
        tell(f"warning: {caution}")
    tell(f"wrote {args.output}")


def tell_news(history: Provenance, known: Provenance) -> None:
    """Print the notes and warnings in `history` that come after those in `known`."""
    for note in history.notes[len(known.notes) :]:
        tell(f"note: {note}")
    for warning in history.warnings[len(known.warnings) :]:
        tell(f"warning: {warning}")


def _means(name: str, text: str | None) -> Floats | None:
    return None if text is None else checked_means(name, numbers(text) or text)


def _read_weather(source: str, site: Site) -> Record:
    """Read the file of --weather. The reading options belong to the main input, so it gets none."""
    try:
        record = read(source)
    except SolarlibError:
        try:
            record = read(source, lat=site.latitude, lon=site.longitude, altitude=site.altitude)
        except SolarlibError as error:
            raise SolarlibError(
                f"--weather {error} (reading options do not apply to --weather, so pass that file "
                "through 'solarlib convert' first)"
            ) from None
    for warning in record.provenance.warnings:
        tell(f"warning: in {source}, {warning}")
    return record
