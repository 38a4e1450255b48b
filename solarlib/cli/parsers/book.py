"""The arguments of `solarlib run`, `solarlib chapters` and `solarlib handout`."""

import argparse

from solarlib.cli.parsers import common


def register(commands: common.Commands) -> None:
    """Add these commands to the parser."""
    parser = common.add_command(
        commands,
        "book.run",
        "Rerun a chapter on a station: a notebook, an HTML report, and tables as CSV.",
    )
    parser.add_argument("chapter", metavar="CHAPTER", help="see 'solarlib chapters'")
    common.add_inputs(parser, "*")
    add_parameters(parser)
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write")

    common.add_command(commands, "book.chapters", "List the chapters and their parameters.")

    parser = common.add_command(
        commands,
        "book.handout",
        "Write a student's folder: the chapters' notebooks, with the solutions taken out.",
    )
    common.add_inputs(parser, "*")
    parser.add_argument("--seed", type=int, help="for every chapter that takes one")
    parser.add_argument(
        "--nbgrader", action="store_true", help="write nbgrader's source notebooks, with solutions"
    )
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write")


def add_parameters(parser: argparse.ArgumentParser) -> None:
    """Add -p NAME VALUE and --lesson."""
    parser.add_argument(
        "--lesson", action="store_true", help="put the whole chapter in the HTML file"
    )
    parser.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set one of the chapter's parameters; may be repeated",
    )
