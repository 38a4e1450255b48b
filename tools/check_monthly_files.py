"""Check that a year generated from each file of monthly means has the means that the file states.

    python tools/check_monthly_files.py FOLDER

FOLDER/monthly_answers.json lists each `file`, its reading `options` and its twelve `kwh_m2_day`.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

import solarlib
from solarlib.cli import main
from solarlib.validation import monthly_exposure

TOLERANCE = 0.01  # kWh/m2 a day

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for answer in json.loads((folder / "monthly_answers.json").read_bytes()):
        with tempfile.TemporaryDirectory() as scratch:
            year = str(Path(scratch, "year.parquet"))
            command = ["generate", "--monthly", str(folder / answer["file"]), *answer["options"]]
            if main([*command, "--year", "2030", "--step", "1h", "--seed", "1", "-o", year]):
                sys.exit(f"{answer['file']} was refused")
            means = monthly_exposure(solarlib.read(year))
        np.testing.assert_allclose(means, answer["kwh_m2_day"], rtol=0, atol=TOLERANCE)
        print(f"{answer['file']}: right")
