"""`solarlib run`, `solarlib chapters` and `solarlib handout`."""

import argparse
import sys

from solarlib.book.chapters import ORDER, Chapter, run_chapter
from solarlib.cli.messages import tell
from solarlib.cli.parsers.common import reading_options
from solarlib.errors import SolarlibError
from solarlib.io.options import READING_OPTIONS


def run(args: argparse.Namespace) -> None:
    """Rerun a chapter on a station: a notebook, an HTML report, and tables as CSV."""
    given = reading_options(args)
    if args.inputs:
        given["station"] = args.inputs if len(args.inputs) > 1 else args.inputs[0]
    if twice := sorted(given.keys() & dict(args.parameter).keys()):
        raise SolarlibError(f"{twice[0]} is given twice, once with -p; keep one")
    values = given | dict(args.parameter)
    progress = sys.stderr.isatty()
    done = run_chapter(args.chapter, args.output, values, progress=progress, lesson=args.lesson)
    for warning in done.warnings:
        tell(f"warning: {warning}")
    tell(f"wrote {done.report}, {done.notebook.name} and {len(done.tables)} CSV tables")


def chapters(_: argparse.Namespace) -> None:
    """List the chapters and their parameters."""
    for chapter in map(Chapter, ORDER):
        print(f"{chapter.name}: {chapter.title}")
        for name, parameter in chapter.parameters.items():
            if name not in READING_OPTIONS:
                print(f"    {f'{name} = {parameter.default!r}':<28} {parameter.help}")
    print(f"Each also takes the reading options as parameters: {', '.join(READING_OPTIONS)}")


def handout(args: argparse.Namespace) -> None:
    """Write a student's folder: the chapters' notebooks, with the solutions taken out."""
    # Not at the top: `run` starts its kernel before it imports pandas and pvlib.
    from solarlib.book.handout import write_handout
    from solarlib.cli import shared

    if reading_options(args) and not args.inputs:
        raise SolarlibError("the reading options need an INPUT")
    record = shared.read_and_tell(args.inputs, args) if args.inputs else None
    written = write_handout(args.output, record, args.seed, nbgrader=args.nbgrader)
    then = "release them with nbgrader" if args.nbgrader else "open them with 'jupyter lab'"
    tell(f"wrote {written} notebooks to {args.output}; {then}")
