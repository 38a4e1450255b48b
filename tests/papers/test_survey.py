import numpy as np
import pandas as pd
import pytest
from skies import ROOT

from solarlib.papers import error_rates, survey
from solarlib.papers.claims import NOT_CONFIRMED, REPLICATED, UNCHECKABLE, Claim, Estimate, Rule


def stations(regions, each, rng):
    """Stations that share one normal value with all the others in their region."""
    longitudes = np.repeat(np.arange(regions) * survey.REGION_DEGREES - 179.0, each)
    values = np.repeat(rng.normal(size=regions), each)
    return pd.DataFrame({"lat": 1.0, "lon": longitudes, "x": values})


def test_neighbours_that_share_their_weather_do_not_narrow_the_interval():
    rows = stations(64, 10, np.random.default_rng(0))
    found = survey.pooled(rows, "x", np.mean)
    assert (found.value, *found[3:]) == (pytest.approx(rows["x"].mean()), 640, 64)
    standard_error = rows["x"].std() / np.sqrt(64)
    assert found.high - found.low == pytest.approx(2 * 1.96 * standard_error, rel=0.08)


def test_two_regions_give_an_estimate_but_no_interval():
    rows = pd.DataFrame({"lat": [1, 2, 41, 42], "lon": 3, "x": [1, 2, 9, np.nan]})
    assert survey.pooled(rows, "x").describe(1) == "2.0"
    assert survey.pooled(rows, "absent").describe() == "–"


def test_a_stations_interval_is_the_middle_95_percent():
    row = survey.interval("x", 7, [*range(1001), np.nan])
    assert row == pytest.approx({"x": 7, "x_low": 25, "x_high": 975})


@pytest.mark.parametrize("package", survey.PACKAGES)
def test_each_paper_has_up_to_four_answered_headlines_with_stored_values(package):
    headlines, rows = survey.headlines(package), survey.stored()
    assert 1 <= len(headlines) <= 4
    for headline in headlines:
        assert headline.answer
        assert rows[list(headline.series)].notna().any().all()


def test_every_stored_station_can_be_traced():
    rows = pd.read_csv(ROOT / "data" / "survey" / "stations.csv")
    assert rows[["name", "years", "source", "lat", "lon"]].notna().all().all()
    assert rows["name"].tolist() == survey.stored().index.tolist()


SMALL = Claim("Table 0", "it is small", "its size", Rule(high=1), Estimate)
RATES = pd.DataFrame(
    {"days": [90, 300, 1000], "false_no": [0.25, 0.2, 0], "false_yes": [0, 0.2, 0.25]}
).assign(claim=SMALL.title)


@pytest.mark.parametrize(("size", "verdict"), [(0, REPLICATED), (2, NOT_CONFIRMED)])
@pytest.mark.parametrize(
    ("days", "kept"), [(30, False), (299, False), (300, True), (999, True), (4000, False)]
)
def test_an_unreliable_rule_gives_no_yes_or_no(monkeypatch, size, verdict, days, kept):
    monkeypatch.setattr(error_rates, "_stored", lambda: RATES)
    found = error_rates.if_reliable(SMALL.judge(size), days)
    assert found.verdict == (verdict if kept else UNCHECKABLE)
    assert found.ours.endswith(f"It is {size}.00")
