"""Build the packaged models from the bundled stations.

python data/build_models.py
"""

from pathlib import Path

import solarlib
from solarlib.models.years.analogue_days import STATIONS, AnalogueDays


def build() -> list[solarlib.Model]:
    return [
        solarlib.Downscaler.fit(solarlib.read("graz")),
        AnalogueDays.fit([solarlib.read(name) for name in STATIONS]),
    ]


if __name__ == "__main__":
    for model in build():
        model.save(Path(__file__).parent / "models" / f"{model.NAME}.json")
        print(model)
