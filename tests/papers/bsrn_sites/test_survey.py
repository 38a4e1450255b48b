"""The survey's statistics on invented skies whose classes are known."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fclusterdata

from solarlib import Record, Site, UnsuitableRecordError
from solarlib.core.record import Provenance
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.papers.bsrn_sites import survey

DAYS = 84
ODD_WEEK = np.arange(DAYS) // 7 % 2 == 1


@pytest.fixture(autouse=True)
def obvious_classes(monkeypatch):
    """Replace the sampler, which has its own tests, by single linkage of nearby histograms."""

    def sample(histograms, **_):
        classes = fclusterdata(histograms, 0.4, "distance") - 1
        return SimpleNamespace(summary=lambda: classes)

    monkeypatch.setattr(survey, "sample_days", sample)


def sky_days(levels, noise=0.02):
    """Days of 10-minute data, each with its own mean and standard deviation of clearness index."""
    times = pd.date_range("2021-01-01", periods=DAYS * 144, freq="10min", tz="UTC")
    blank = Record(pd.DataFrame({"ghi": 0.0}, times), Site(5, 0), "10min")
    scatter = np.random.default_rng(0).normal(size=(144, DAYS)) * noise
    ghi = (levels + scatter).T.ravel().clip(0.05, 0.85) * blank.sun.extra
    return SkyDays.of(blank.replace(pd.DataFrame({"ghi": ghi}, times)))


def test_hourly_stations_are_skipped(miami):
    with pytest.raises(UnsuitableRecordError, match="divides 10 minutes"):
        survey.measure(miami, 0)


def test_days_are_labelled_by_what_the_other_weeks_show():
    # The middle kind of day occurs in odd weeks only, so the even weeks cannot teach it.
    levels = np.array([0.19, 0.73, 0.58])[np.arange(DAYS) % np.where(ODD_WEEK, 3, 2)]
    found = survey.held_out_classes(sky_days(levels), 0)
    labels = {name: every[every >= 0] for name, every in found.items()}
    for name, label in labels.items():
        assert not set(label[ODD_WEEK]) & set(label[~ODD_WEEK]), name
    mixture = pd.Series(labels["mixture"])
    assert (mixture.groupby([ODD_WEEK, levels]).nunique() == 1).all()
    assert mixture.groupby(ODD_WEEK).nunique().tolist() == [2, 2]
    assert sorted(labels["random"]) == sorted(mixture)
    assert 0.3 < np.mean(labels["random"] == mixture) < 0.8
    assert (len(set(labels["one"])), len(set(labels["quartiles"])) > 4) == (2, True)


def test_the_gain_is_positive_where_the_classes_decide_the_variability():
    broken = np.arange(DAYS) % 2
    days = sky_days(np.full(DAYS, 0.5), np.where(broken, 0.2, 0.02))
    truth = markov_paths.downscale(days, days.on_calendar(broken), Provenance(), 1)
    row = survey._gains(truth, days, 0)
    assert row["classes_held_out_overlap"] > 0.9
    assert min(row["classes_gain_one_low"], row["classes_gain_random_low"]) > 0


def test_growth_is_the_number_of_classes_added_by_a_doubling(monkeypatch):
    def two_more_for_each_doubling(days, **_):
        classes = 1 + 2 * int(np.log2(len(days) / 100))
        return SimpleNamespace(summary=lambda: np.arange(len(days)) % classes)

    monkeypatch.setattr(survey, "sample_days", two_more_for_each_doubling)
    row = survey._growth("histograms", np.ones((800, 2)), 0)
    assert row["classes_growth_histograms"] == pytest.approx(2)
    assert row["classes_sample_days"] == "100 200 400 800"
