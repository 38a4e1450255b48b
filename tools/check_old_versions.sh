#!/usr/bin/env bash
# Installs the wheel beside the oldest packages that we support, and tests it there.
#     tools/check_old_versions.sh ENVIRONMENT
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"${PYTHON:-python3}" -m venv "$1"
python=$(cd "$1" && pwd)/bin/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH

# As on Colab, the old packages are there first, and nothing constrains pip when it adds ours.
"$python" -m pip install --quiet -r "$root/constraints-old.txt"
"$python" -m pip wheel --quiet --no-deps --wheel-dir "$scratch" "$root"
"$python" -m pip uninstall --quiet --yes solarlib-compendium
"$python" -m pip install --quiet "$scratch"/*.whl
"$python" - "$root/constraints-old.txt" <<'END'
import sys
from importlib.metadata import version

pins = [line.strip().split("==") for line in open(sys.argv[1]) if "==" in line]
changed = [f"{name} {version(name)}" for name, pinned in pins if version(name) != pinned]
sys.exit(f"installing solarlib changed {', '.join(changed)}" if changed else 0)
END

cd "$scratch"
"$python" -m solarlib convert miami -o hours.csv
"$python" -m solarlib downscale hours.csv --seed 1 -o minutes.parquet
"$python" -m solarlib run beta hours.csv -p resamples 19 -o report
test -s report/beta.html

cd "$root"
"$python" -m pip install --quiet -c constraints-old.txt "dask[distributed]" hypothesis pytest pytest-xdist
"$python" -m pytest -n auto --maxprocesses 4 -q -m "not simulators and not nbgrader" \
    --ignore tests/book tests
