"""The captions and tables that go with the survey's headline findings."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from solarlib.papers.survey import Headline

EQUATORIAL, TROPIC = 12, 23.4  # degrees of latitude
NEARLY_A_YEAR = 300  # days


def figure_caption(
    headline: Headline, rows: pd.DataFrame, here: Mapping[str, Any] | None = None
) -> str:
    """A caption that says what each mark in a headline's figure means."""
    has_intervals = any(f"{column}_low" in rows for column in headline.series)
    sentences = [
        headline.question,
        f"Each point is one of {len(headline.stations(rows))} stations"
        f"{', with its 95 % interval' if has_intervals else ''}.",
        f"The solid line is their {_pooled_by(headline)}, with a 95 % interval as a band.",
    ]
    if headline.paper:
        sentences.append("The dashed line is the paper's value.")
    if any(pd.notna((here or {}).get(column)) for column in headline.series):
        sentences.append("The dash-dotted line is the value at this station.")
    return " ".join(sentences)


def table_caption(headline: Headline) -> str:
    """The caption of `pooled_table`."""
    return (
        f"{headline.axis[:1].upper()}{headline.axis[1:]}. Each entry is the "
        f"{_pooled_by(headline)} over stations, with its 95 % interval in brackets."
    )


def _pooled_by(headline: Headline) -> str:
    return "mean" if headline.share else "median"


def pooled_table(headline: Headline, rows: pd.DataFrame) -> pd.DataFrame:
    """The pooled estimate of each series: at all stations, and by latitude if there are many."""
    rows = headline.stations(rows)
    latitude = rows["lat"].abs()
    bands = {
        f"within {EQUATORIAL}° of the equator": rows[latitude < EQUATORIAL],
        "rest of the tropics": rows[(latitude >= EQUATORIAL) & (latitude < TROPIC)],
        "outside the tropics": rows[latitude >= TROPIC],
    }
    least_in_a_band = 10
    if min(map(len, bands.values())) < least_in_a_band:
        bands = {}
    table = pd.DataFrame(
        {
            f"{name} ({len(part)})": [
                headline.pooled(part, column).describe(headline.digits)
                for column in headline.series
            ]
            for name, part in ({"all stations": rows} | bands).items()
        },
        pd.Index(headline.series.values(), name=" "),
    )
    if headline.paper:
        printed = [headline.paper.get(column) for column in headline.series]
        table["the paper"] = ["–" if v is None else f"{v:z.{headline.digits}f}" for v in printed]
    return table


def climate_among(climate: Mapping[str, Any], rows: pd.DataFrame) -> str:
    """Where a station's climate, from `survey.describe`, lies among those of the survey."""
    if climate.get("clearness") is None:
        return ""
    sentences = [
        f"Over its {climate['complete_days']:,} complete days, this station received "
        f"{climate['daily_kwh_m2']:.2f} kWh/m² a day, and its clearness index was "
        f"{climate['clearness']:.2f}.",
        f"Of the {len(rows)} stations in the book's survey, most of which are in Brazil, "
        f"{(rows['clearness'] < round(climate['clearness'], 6)).sum()} have a lower clearness "
        f"index. Theirs range from {rows['clearness'].min():.2f} to {rows['clearness'].max():.2f}.",
    ]
    if climate["complete_days"] < NEARLY_A_YEAR:
        sentences.append("This record is short, so it may describe a season and not the climate.")
    return " ".join(sentences)
