"""`solarlib compare`."""

import argparse
import contextlib
import json
from typing import Any

from solarlib.cli import shared
from solarlib.cli.messages import printable, tell
from solarlib.cli.parsers.common import reading_options
from solarlib.core.record import Record
from solarlib.errors import SolarlibError
from solarlib.files import refuse_to_overwrite, write_text
from solarlib.io.reader import paths_of, read
from solarlib.validation import scorecard


def compare(args: argparse.Namespace) -> None:
    """Score a synthetic series against a measured one."""
    if args.output:
        refuse_to_overwrite(paths_of(args.synthetic), args.output)
        refuse_to_overwrite(paths_of(args.measured), args.output)
        if not args.output.lower().endswith((".html", ".htm")):
            raise SolarlibError(f"the report is HTML, so end {args.output} in .html")
    measured = shared.read_and_tell([args.measured], args)
    card = scorecard.compare(measured, shared.told(_read_synthetic(args, measured)))
    if args.output:
        from solarlib.book.scorecard_page import to_html

        write_text(args.output, to_html(card))
        tell(f"wrote {args.output}")
    print(json.dumps(card.to_dict(), indent=2) if args.json else printable(repr(card)))


def _read_synthetic(args: argparse.Namespace, measured: Record) -> Record:
    """Read the synthetic series.

    A file that is labelled as synthetic needs no options. Any other file is read with the reading
    options, and is assumed to be at the measured site unless they give another.
    """
    options, site = reading_options(args), measured.site
    with contextlib.suppress(SolarlibError):
        record = read(args.synthetic)
        if record.provenance.kind == "synthetic" or not options:
            return record
    place = {"lat": site.latitude, "lon": site.longitude, "altitude": site.altitude}
    with_place: dict[str, Any] = place | options
    return read(args.synthetic, **with_place)
