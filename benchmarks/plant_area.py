"""Test the smoothing over a plant's area against grids of sensors.

    python -m benchmarks.plant_area FOLDER

FOLDER holds `sensors.csv`, with the columns grid, sensor, east_m and north_m, and a Parquet file
for each grid, with a column `time` and a column for each sensor.

The statistic is the standard deviation of the changes between 1-minute means. The measured ratio is
that statistic for the mean of all sensors, divided by its median for single sensors. The modelled
ratio is the median, over the sensors, of what smoothing does to the statistic of one sensor.
The last two columns give the same ratios for the 99th percentile of the absolute changes.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from solarlib.book.markup import table_markdown
from solarlib.stats.smoothing import CLOUD_SPEED, smooth_over_area

OTHER_SPEEDS = (5, 7, 15, 20)


def hectares(positions: pd.DataFrame) -> float:
    """The area of the square whose points are as widely spread as these sensors."""
    # Each coordinate of a uniform point in a square of side L has the variance L^2 / 12.
    return 6 * positions[["east_m", "north_m"]].var(ddof=0).sum() / 10_000


def ratios(minutes: pd.DataFrame, area: float) -> dict[str, float]:
    """The measured ratio, and the modelled ratio at each cloud speed."""
    single = minutes.diff().std()
    found = {"measured": minutes.mean(axis=1).diff().std() / single.median()}
    for speed in (CLOUD_SPEED, *OTHER_SPEEDS):
        # The sun's own movement is slow, so the signal can stand in for its clear-sky index.
        smoothed = minutes.apply(smooth_over_area, args=(area, speed))
        found[f"{speed:g} m/s"] = (smoothed.diff().std() / single).median()
    largest = minutes.diff().abs().quantile(0.99)
    smoothed = minutes.apply(smooth_over_area, args=(area,))
    found["p99 measured"] = minutes.mean(axis=1).diff().abs().quantile(0.99) / largest.median()
    found["p99 modelled"] = (smoothed.diff().abs().quantile(0.99) / largest).median()
    return found


def read_minutes(path: Path) -> pd.DataFrame:
    """A grid's 1-minute means. Each long gap is cut to an hour, which is beyond the filter."""
    table = pd.read_parquet(path).set_index("time")
    minutes = table.groupby(table.index.floor("1min")).mean()
    steps = (minutes.index.to_series().diff() / pd.Timedelta("1min")).fillna(0).clip(upper=60)
    rows = steps.cumsum().astype(int).to_numpy()
    return minutes.set_axis(rows).reindex(np.arange(rows[-1] + 1)).astype(float)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    folder, rows = parser.parse_args().folder, {}
    for name, sensors in pd.read_csv(folder / "sensors.csv").groupby("grid"):
        area = hectares(sensors)
        rows[name] = {"hectares": area} | ratios(read_minutes(folder / f"{name}.parquet"), area)
    table = pd.DataFrame.from_dict(rows, orient="index").sort_values("hectares")
    errors = table.filter(like="m/s").sub(table["measured"], axis=0).abs()
    table.loc["mean absolute error"] = errors.mean()
    print(table_markdown(table.rename_axis("grid"), {"hectares": 1, "": 3}))
    unseen = [errors.loc[name, errors.drop(name).mean().idxmin()] for name in errors.index]
    print(f"With each grid's speed chosen on the others, the error is {np.mean(unseen):.3f}.")


if __name__ == "__main__":
    main()
