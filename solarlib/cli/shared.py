"""What the commands have in common: reading, writing, and saying what was done."""

import argparse

from solarlib.cli.messages import tell
from solarlib.cli.output import tell_news
from solarlib.cli.parsers.common import reading_options
from solarlib.core.record import Provenance, Record
from solarlib.files import refuse_to_overwrite
from solarlib.io.reader import paths_of, read


def read_and_tell(inputs: list[str], args: argparse.Namespace) -> Record:
    """Check that the output is not an input, read the inputs, and report what was assumed."""
    if getattr(args, "output", None):
        refuse_to_overwrite(paths_of(inputs), args.output)
    record = read(inputs, **reading_options(args))
    return told(record)


def told(record: Record) -> Record:
    """Report what a record is, what was assumed and what looks wrong, and return it."""
    tell(f"read {record}")
    tell_news(record.provenance, Provenance())
    return record
