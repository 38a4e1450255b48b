import runpy

import numpy as np
import pandas as pd
import pytest
from skies import ROOT

from solarlib import Site
from solarlib.models.years import blank_years, days
from solarlib.models.years.clear_days import ClearHours
from solarlib.validation.storage import weather_scores


def clear_year(lat):
    return ClearHours.under(blank_years(Site(lat, 0), range(2023, 2024), 3600).sun)


def drawn(clear, index, years, model=days.FITTED):
    """Years of daily totals, in which each month has this clear-sky index."""
    rng = np.random.default_rng(1)
    return [model.draw(clear, index * clear.energy, rng) for _ in range(years)]


def mean_scores(lat, index):
    clear = clear_year(lat)
    years = [pd.Series(year, clear.sun.dates) for year in drawn(clear, index, 6)]
    return pd.DataFrame(map(weather_scores, years)).mean()


@pytest.mark.parametrize("hemisphere", [1, -1])
def test_days_vary_and_persist_as_measured_near_the_equator_and_in_the_subtropics(hemisphere):
    stations = pd.read_csv(ROOT / "data" / "batteries.csv")
    for lat, index, band in [(5, 0.77, (-8, 1)), (30, 0.73, (-33, -27))]:
        measured = stations[stations["lat"].between(*band)]
        made = mean_scores(hemisphere * lat, index)
        assert made["spread"] == pytest.approx(measured["spread_measured"].median(), rel=0.15)
        assert made["persistence"] == pytest.approx(
            measured["persistence_measured"].median(), abs=0.08
        )


def test_the_predictors_by_hand_and_beyond_the_range_of_the_stations():
    found = days.predictors(-20, np.array([0.85]), 0.7)
    np.testing.assert_allclose(found, [[0, 2 / 3, 1 / 3, 0, 0.1, -0.05]])
    polar = days.predictors(85, np.array([0.0, 2.0]), 0.2)
    np.testing.assert_allclose(polar, [[0, 0, 0, 1, -0.45, -0.2], [0, 0, 0, 1, 0.25, -0.2]])


@pytest.mark.parametrize(("lat", "index"), [(70, 0.25), (-78, 0.9), (23, 0.99), (0, 0.3)])
def test_days_stay_physical_in_climates_unlike_any_station(lat, index):
    clear = clear_year(lat)
    lit = clear.energy > 0
    daily = np.array(drawn(clear, index, 2))[:, lit] / clear.energy[lit]
    assert 0.02 < daily.min() < index < daily.max() < 1.1


def test_the_script_recovers_the_model_that_drew_the_days():
    script = runpy.run_path(str(ROOT / "tools" / "fit_days.py"))
    truth = days.DayModel((0.9, 0.9, 0.9, 0.9, 0, 0), (0.3, 1.0, 0.5, 0, 0, 0), (0.1, 0.5, 0.3, 0))
    tables = []
    for lat, level in zip(days.LATITUDES * 2, [0.6] * 4 + [0.7] * 4, strict=True):
        clear = clear_year(lat)
        for year in drawn(clear, level + 0.05 * np.cos(clear.months), 3, truth):
            tables.append(script["Year"](clear, pd.Series(year, clear.sun.dates)).months())
    found = script["fit"](pd.concat(tables))
    np.testing.assert_allclose(found.ceiling[:4], 0.9, atol=0.04)
    np.testing.assert_allclose(found.log_concentration[:4], truth.log_concentration[:4], atol=0.25)
    np.testing.assert_allclose(found.persistence, truth.persistence, atol=0.08)


def test_the_annual_index_moves_the_ceiling_and_haze_remains_when_days_are_alike():
    clear = clear_year(10)
    # With so low a concentration, the sunny days lie at the ceiling of 0.9 + (0.65 - 0.75).
    extreme = days.DayModel((0.9,) * 4 + (0, 1), (-2,) * 4 + (0, 0), (0,) * 4)
    index = drawn(clear, 0.65, 1, extreme)[0] / clear.energy
    assert np.median(index) == pytest.approx(0.8, abs=0.02)
    alike = days.DayModel(extreme.ceiling, (12,) * 4 + (0, 0), (0,) * 4)
    index = drawn(clear, 0.65, 1, alike)[0] / clear.energy
    assert index.std() / index.mean() == pytest.approx(0.02, rel=0.15)
