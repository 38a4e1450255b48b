"""Fit the model of days within a month, and test it by the size of an off-grid battery.

    python tools/fit_days.py STATIONS.csv ...

The fit uses Graz and every listed station that has a calendar year of data. It prints the constants
of `solarlib.models.years.days.FITTED`. Each station is then scored with a fit that leaves out the
station's whole region, and the scores are stored in data/batteries.csv.
"""

import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, special
from tqdm import tqdm

import solarlib
from solarlib.batch.stations import Station, read_list
from solarlib.files import write_text
from solarlib.io.options import READING_OPTIONS
from solarlib.models.years import blank_years, days
from solarlib.models.years.clear_days import ClearHours
from solarlib.validation import from_means
from solarlib.validation.storage import weather_scores

TABLE = Path(__file__).parents[1] / "data" / "batteries.csv"
MIN_DAYS_IN_MONTH = 15
CEILING_QUANTILE = 0.95
"""This quantile of a month's daily clear-sky index estimates its ceiling."""
REGION_DEGREES = 10
"""The stations in one cell of this many degrees are left out together."""
MEMBERS = 5
"""A generated score is the mean of this many runs."""


@dataclass
class Year:
    """One calendar year's clear sky, and its measured daily totals in Wh/m2."""

    clear: ClearHours
    energy: pd.Series

    def usual(self) -> np.ndarray:
        """The mean of each day's month."""
        return self.energy.groupby(self.clear.months).transform("mean").to_numpy()

    def months(self) -> pd.DataFrame:
        """The predictors of each month, in numbered columns, and the statistics of its days."""
        month, possible = self.clear.months, self.clear.energy
        index = np.bincount(month, self.usual()) / np.bincount(month, possible)
        annual = self.usual().sum() / possible.sum()
        daily = (self.energy / possible).groupby(month)
        scores = special.ndtri((daily.rank() - 0.5) / daily.transform("count"))
        products = scores * scores.groupby(month).shift()
        correlation = products.groupby(month).mean() / (scores**2).groupby(month).mean()
        return pd.DataFrame(days.predictors(self.clear.sun.latitude, index, annual)).assign(
            index=index,
            count=daily.count(),
            brightest=daily.quantile(CEILING_QUANTILE),
            variance=daily.var() / index**2,
            # The autocorrelation of n values is too low by about (1 + 3 phi) / n.
            persistence=(correlation + 1 / daily.count()) / (1 - 3 / daily.count()),
        )


def measured_years(hourly: solarlib.Record) -> list[Year]:
    """The calendar years that have enough complete days in every month."""
    energy, years = 1000 * solarlib.daily_totals(hourly)["exposure"], []
    for year in energy.index.year.unique():
        counts = energy[str(year)].dropna().index.month.value_counts()
        if (counts >= MIN_DAYS_IN_MONTH).sum() == 12:
            sun = blank_years(hourly.site, range(year, year + 1), 3600).sun
            clear = ClearHours.under(sun, hourly.site.altitude)
            years.append(Year(clear, energy.reindex(sun.dates)))
    return years


def fit(months: pd.DataFrame) -> days.DayModel:
    """Fit the three regressions to a table from `Year.months`."""
    knots = len(days.LATITUDES)
    design, variance = months[list(range(knots + 2))].to_numpy(), months["variance"].to_numpy()

    def ceiling_of(coefficients: np.ndarray) -> np.ndarray:
        return np.minimum(design @ coefficients, days.CLOUDLESS)

    start = np.r_[np.full(knots, 0.9), 0, 0]
    ceiling = optimize.least_squares(lambda b: ceiling_of(b) - months["brightest"], start).x

    # Persistence matters little to a battery in a month whose days are all alike.
    weights = variance**0.25
    persistence = np.linalg.lstsq(
        design[:, :knots] * weights[:, None], months["persistence"] * weights
    )[0]

    # `largest` is the variance of a day divided by its month's mean, at a concentration of 0.
    # Persistent days vary less about their own month's mean than about the long-term mean.
    mean = days.beta_mean(months["index"].to_numpy() / ceiling_of(ceiling))
    phi = design[:, :knots] @ persistence
    largest = mean * (1 - mean) / (mean + days.DARKEST / (1 - days.DARKEST)) ** 2
    largest *= 1 - 2 * phi / (1 - phi) / months["count"].to_numpy()

    def deviance(coefficients: np.ndarray) -> float:
        """The quasi-Poisson deviance, which fits the mean of the variance and not of its log."""
        expected = largest * special.expit(-design @ coefficients) + days.HAZE**2
        return float(np.sum(expected - variance * np.log(expected)))

    concentration = optimize.minimize(deviance, np.zeros(knots + 2)).x
    return days.DayModel(
        *(tuple(b.round(2).tolist()) for b in (ceiling, concentration, persistence))
    )


def scores(model: days.DayModel, hourly: solarlib.Record, years: list[Year]) -> dict[str, float]:
    """The scores of the measured days, and of days that are generated from their monthly means."""
    rng = np.random.default_rng(zlib.crc32(hourly.site.name.encode()))
    measured = pd.concat([year.energy for year in years]).asfreq("D")
    tag, fitted = from_means.published_tag(hourly), solarlib.TagModel.fit(hourly, law="gaussian")
    first, last = measured.index.year[[0, -1]].tolist()

    def draw(year: Year) -> pd.Series:
        return pd.Series(model.draw(year.clear, year.usual(), rng), year.energy.index)

    def totals(record: solarlib.Record) -> pd.Series:
        return solarlib.daily_totals(record)["exposure"]

    def mean_scores(generate: Callable[[], pd.Series]) -> dict[str, float]:
        runs = (generate().reindex(measured.index).where(measured.notna()) for _ in range(MEMBERS))
        return pd.DataFrame(map(weather_scores, runs)).mean().to_dict()

    found = {
        "measured": weather_scores(measured),
        "solarlib": mean_scores(lambda: pd.concat(map(draw, years))),
        "tag": mean_scores(lambda: totals(tag.follow(hourly, seed=rng))),
        "fitted_tag": mean_scores(
            lambda: totals(fitted.generate(first, years=last - first + 1, seed=rng))
        ),
    }
    row = {f"{score}_{name}": value for name in found for score, value in found[name].items()}
    if len(years) > 1:
        row["battery_first_year"] = weather_scores(years[0].energy)["battery"]
        row["battery_later_years"] = weather_scores(measured[len(years[0].energy) :])["battery"]
    return {"lat": hourly.site.latitude, "lon": hourly.site.longitude, "years": len(years)} | row


def main(*lists: str) -> None:
    stations = [one for path in lists for one in read_list(Path(path), READING_OPTIONS)[0]]
    records, years, regions = {}, {}, {}
    for station in tqdm([*stations, Station("graz", ("graz",), {})], mininterval=5):
        record = solarlib.clean(solarlib.read(station.files, **station.options))
        hourly = record.replace(record.data[["ghi"]]).average("1h")
        if found := measured_years(hourly):
            name, site = station.name, hourly.site
            records[name], years[name] = hourly, found
            regions[name] = site.latitude // REGION_DEGREES, site.longitude // REGION_DEGREES
    months = pd.concat({name: pd.concat(year.months() for year in years[name]) for name in years})
    print(f"{len(years)} stations in {len(set(regions.values()))} regions: {fit(months)}")

    without = {
        region: fit(months.drop([name for name in regions if regions[name] == region]))
        for region in set(regions.values())
    }
    rows = {
        name: scores(without[regions[name]], records[name], years[name])
        for name in tqdm(years, mininterval=5)
    }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")
    write_text(TABLE, table.round(3).to_csv(lineterminator="\n"))


if __name__ == "__main__":
    main(*sys.argv[1:])
