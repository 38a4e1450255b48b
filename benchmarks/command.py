"""The start-up time of the command line."""

import subprocess
import sys

from benchmarks.measure import Row, at_most, seconds


def _process_seconds(*words: str) -> float:
    return seconds(lambda: subprocess.run([sys.executable, *words], capture_output=True), 5)


def run() -> list[Row]:
    pvlib = _process_seconds("-c", "import pvlib")
    return [
        at_most(
            f"`solarlib {words}`, in units of a process that imports pvlib",
            _process_seconds("-m", "solarlib", *words.split()) / pvlib,
            0.25,
        )
        for words in ("--help", "downscale graz --label never")
    ]
