"""`solarlib inspect` and `solarlib convert`."""

import argparse
import json

from solarlib.cli import output, shared
from solarlib.cli.messages import printable, tell
from solarlib.cli.parsers.common import reading_options
from solarlib.core.timegrid import parse_step
from solarlib.io.reader import read
from solarlib.quality import clean, inspection


def inspect(args: argparse.Namespace) -> None:
    """Print what was read, what was assumed and what looks wrong."""
    record = read(args.inputs, **reading_options(args))
    facts = inspection.inspect(record)
    if args.json:
        print(json.dumps(facts, indent=2, allow_nan=False))
    else:
        print(printable(inspection.as_text(record, facts)))


def convert(args: argparse.Namespace) -> None:
    """Read the inputs as one record, and write it in the format that the output's name asks for."""
    output.check_output(args)
    step = None if args.step is None else parse_step(args.step)
    record = shared.read_and_tell(args.inputs, args)
    if args.clean:
        record = clean(record)
        tell(record.provenance.cleaning)
    output.write_and_tell(record, args, step)
