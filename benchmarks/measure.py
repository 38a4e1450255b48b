"""Timing relative to a yardstick: a standard computation that is timed in the same run."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

YARDSTICK = """
import pandas, pvlib
times = pandas.date_range("2017", periods=525_600, freq="1min", tz="UTC")
pvlib.solarposition.get_solarposition(times, 47.0472, 15.4364)
"""
_PEAK = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"


class Row(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: str = ""


def plain(what: str, value: float) -> Row:
    return Row(what, f"{float(f'{value:.2g}'):g}")


def at_most(what: str, value: float, limit: float) -> Row:
    return plain(what, value)._replace(
        target=f"≤ {limit:g}", met="yes" if value <= limit else "**no**"
    )


def at_least(what: str, value: float, limit: float) -> Row:
    return plain(what, value)._replace(
        target=f"≥ {limit:g}", met="yes" if value >= limit else "**no**"
    )


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall time of several runs, each without solarlib's cached solar orbit."""
    from solarlib.core.sun import _orbit

    def once() -> float:
        _orbit.cache_clear()
        began = time.perf_counter()
        action()
        return time.perf_counter() - began

    return min(once() for _ in range(repeats))


@cache
def yardstick() -> float:
    """Seconds for pvlib's default solar position on a year of minutes."""
    return seconds(lambda: exec(YARDSTICK))


def yardsticks(action: Callable[[], object]) -> float:
    return seconds(action) / yardstick()


def process(*words: object, env: dict[str, str] | None = None) -> str:
    """Run a new Python process, and return what it prints."""
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, check=True, capture_output=True, text=True, env=env).stdout


def peak_gigabytes(code: str) -> float:
    """The peak resident memory of a new Python process that runs `code`. Linux only."""
    return int(process("-c", f"import solarlib\n{code}{_PEAK}")) * 1024 / 1e9
