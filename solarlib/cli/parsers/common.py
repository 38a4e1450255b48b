"""The arguments that several commands share."""

import argparse
from typing import Any

from solarlib.io.options import READING_OPTIONS

Commands = Any
"""What `add_subparsers` returns; argparse gives it no public name."""

LABELS = ("start", "middle", "end")
OUTPUT_ENDINGS = (".csv", ".csv.gz", ".parquet", ".sam.csv", ".epw")


def add_command(commands: Commands, action: str, about: str) -> argparse.ArgumentParser:
    """Add a command. `action` is "module.function" in `solarlib.cli`; the function names it."""
    name = action.partition(".")[2]
    parser = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
    parser.set_defaults(action=action)
    return parser


def add_site(group: Any) -> None:
    """Add the options that place a site."""
    group.add_argument("--lat", type=float, help="degrees north; south is negative")
    group.add_argument("--lon", type=float, help="degrees east; west is negative")
    group.add_argument("--altitude", type=float, help="metres")


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that override what a file states."""
    group = parser.add_argument_group("reading options")
    add_site(group)
    group.add_argument(
        "--tz", help="zone of stamps without an offset: Europe/Vienna, UTC, +01:00, solar"
    )
    group.add_argument("--label", choices=LABELS, help="where a stamp lies in its interval")
    group.add_argument(
        "--units", help="W/m2, kW/m2; or per interval Wh/m2, kJ/m2, MJ/m2, J/cm2, Ly"
    )
    group.add_argument(
        "--column",
        action="append",
        metavar="ROLE=NAME",
        help="a heading or a position, such as ghi=I_glo or hhmm=3; may be repeated",
    )
    group.add_argument("--date-format", metavar="FORMAT", help="such as %%d/%%m/%%Y")
    group.add_argument("--encoding", help="of the text, such as shift_jis, gbk or cp949")


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The reading options that the user gave."""
    return {name: vars(args)[name] for name in READING_OPTIONS if vars(args)[name] is not None}


def add_inputs(parser: argparse.ArgumentParser, how_many: str = "+") -> None:
    """Add INPUT and the reading options."""
    about = "a bundled station, or files that together make one record"
    parser.add_argument("inputs", nargs=how_many, metavar="INPUT", help=about)
    add_reading_options(parser)
