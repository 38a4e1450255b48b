"""The `solarlib` command: arguments and messages only."""

import argparse
import io
import os
import pkgutil
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from solarlib.cli import parsers
from solarlib.cli.messages import name_keywords_as, tell
from solarlib.errors import SolarlibError
from solarlib.version import __version__

NOT_FLAGS = {"action", "inputs", "kind", "measured", "synthetic", "stations", "chapter"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        tell(f"error: {message} (see {self.prog} --help)")
        sys.exit(2)


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command."""
    parser = _Parser(
        prog="solarlib", description="The statistics of solar irradiance.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"solarlib {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    parsers.register(commands)
    return parser


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """Let `kill` and a closed terminal run our `finally` blocks, which remove partial files."""

    def stop(number: int, _frame: object) -> NoReturn:
        sys.exit(128 + number)

    replaced = []
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, stop)
                replaced.append(number)
    try:
        yield
    finally:
        for number in replaced:
            signal.signal(number, signal.SIG_DFL)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    for at in reversed(range(len(words) - 1)):
        # argparse would take a value such as -06:00 or -5,-3 for an option.
        if re.fullmatch(r"--[\w-]+", words[at]) and re.match(r"-[\d.]", words[at + 1]):
            words[at : at + 2] = [f"{words[at]}={words[at + 1]}"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    args = build_parser().parse_args(words or ["--help"])
    name_keywords_as(f"--{name.replace('_', '-')}" for name in vars(args).keys() - NOT_FLAGS)
    try:
        with _unwinding_on_termination():
            return pkgutil.resolve_name(f"solarlib.cli.{args.action}")(args) or 0
    except SolarlibError as error:
        tell(f"error: {error}")
        return 1
    except KeyboardInterrupt:
        tell("interrupted")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
