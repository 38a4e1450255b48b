"""The arguments that several commands share."""

import argparse
from typing import Any

from solarlib.io.options import READING_OPTIONS

Commands = Any
"""What `add_subparsers` returns; argparse gives it no public name."""

LABELS = ("start", "middle", "end")
OUTPUT_ENDINGS = (".csv", ".csv.gz", ".parquet", ".sam.csv", ".epw")
LONGEST_GAP = "3h"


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
    about = "time zone of timestamps without an offset: Europe/Vienna, UTC, +01:00 or solar"
    group.add_argument("--tz", help=about)
    group.add_argument("--label", choices=LABELS, help="where a timestamp lies in its interval")
    about = "W/m2 or kW/m2; or for totals over each interval, Wh/m2, kJ/m2, MJ/m2, J/cm2 or Ly"
    group.add_argument("--units", help=about)
    about = "a heading or a position, such as ghi=I_glo or hhmm=3; may be repeated"
    group.add_argument("--column", action="append", metavar="ROLE=NAME", help=about)
    group.add_argument("--date-format", metavar="FORMAT", help="such as %%d/%%m/%%Y")
    group.add_argument("--encoding", help="text encoding, such as shift_jis, gbk or cp949")


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The reading options that the user gave."""
    return {name: vars(args)[name] for name in READING_OPTIONS if vars(args)[name] is not None}


def add_inputs(parser: argparse.ArgumentParser, how_many: str = "+") -> None:
    """Add INPUT and the reading options."""
    about = "a bundled station, a source such as pvgis:14.73,-17.44, or the files of one record"
    parser.add_argument("inputs", nargs=how_many, metavar="INPUT", help=about)
    add_reading_options(parser)


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add OUT, and the options that prepare a file for a simulation program."""
    group = parser.add_argument_group("output options")
    about = f"a file that ends in one of {', '.join(OUTPUT_ENDINGS)}"
    group.add_argument("-o", "--output", required=True, metavar="OUT", help=about)
    about = "standard time of a .sam.csv or .epw file, such as +05:30"
    group.add_argument("--output-tz", metavar="ZONE", help=about)
    about = f"fill missing nights, and gaps of up to this length (default: {LONGEST_GAP})"
    group.add_argument("--fill-gaps", nargs="?", const=LONGEST_GAP, metavar="LONGEST", help=about)
    group.add_argument("--temperature", metavar="T", help="deg C: one value, or 12 monthly means")
    group.add_argument("--wind", metavar="V", help="m/s: one value, or 12 monthly means")
    group.add_argument("--weather", metavar="INPUT", help="take the other columns from this record")


def add_synthesis_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that `downscale` and `generate` share."""
    parser.add_argument("--speed", type=float, help="relative cloud speed, 0.5 to 4 (default: 1)")
    about = "smooth the irradiance over a PV plant of this area (default: 0, a single sensor)"
    parser.add_argument("--plant-area", type=float, default=0.0, metavar="HECTARES", help=about)
    parser.add_argument("--seed", type=int, help="random seed (default: a new one for each run)")
    about = "model DNI and DHI if the input has neither"
    parser.add_argument("--components", action="store_true", help=about)
    add_output(parser)


def add_parameters(parser: argparse.ArgumentParser) -> None:
    """Add the options for running a chapter."""
    parser.add_argument("--lesson", action="store_true", help="put the whole chapter in the report")
    parser.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set one of the chapter's parameters; may be repeated",
    )
