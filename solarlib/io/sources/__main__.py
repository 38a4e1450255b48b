"""`python -m solarlib.io.sources`: check that each service still answers as we expect."""

import sys
import tempfile
from pathlib import Path

import requests

from solarlib.errors import SolarlibError
from solarlib.io.reader import read
from solarlib.io.sources import web
from solarlib.io.sources.services import SERVICES, parse

EXAMPLES = ("pvgis:14.73,-17.44", *(service.example for service in SERVICES.values()))


def check(source: str) -> bool:
    """Download and read the first file of a source, without the cache, and print the outcome."""
    try:
        service, planned = parse(source)
        with requests.Session() as session, tempfile.TemporaryDirectory() as folder:
            path = Path(folder, service.key)
            path.write_text(web.get(session, service, planned[0]) or "", "utf-8")
            record = read(path)
    except SolarlibError as error:
        print(f"{source}: FAILED: {error}")
        return False
    # A wrong unit or time convention would draw a warning from the comparison with the sun.
    warnings = record.provenance.warnings
    print(f"{source}: {'DOUBTFUL' if warnings else 'ok'}: {record}", *warnings, sep="\n  ")
    return not warnings


if __name__ == "__main__":
    outcomes = [check(source) for source in EXAMPLES]
    sys.exit(0 if all(outcomes) else 1)
