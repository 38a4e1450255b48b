import datetime as dt

import numpy as np
import pytest

from solarlib import Site
from solarlib.models.years import blank_days
from solarlib.validation import from_means, hourly_scores


def test_the_hourly_scores_by_hand():
    blank = blank_days(Site(0, 0), dt.date(2023, 4, 1), 12, 3600)
    clearness = np.array([0.6, 0.2, 0.2, 0.6, 0.5, 0.5, 0.7, 0.2, 0.5, 0.5, 0.7, 0.7])
    measured, brighter = (
        blank.replace(blank.data.assign(ghi=np.repeat(days, 24) * blank.sun.extra))
        for days in (clearness, clearness + 0.1)
    )
    scores = hourly_scores(measured, {"brighter": brighter})
    # The lower quartile is 0.425, so the cloudy spells last two days and one day.
    expected = [0, 1, 1, 1, clearness.std(ddof=1), 1.5]
    assert scores.loc["measured"].tolist() == pytest.approx(expected)
    assert scores.loc["brighter", "ksi"] == pytest.approx(0.1)


def test_the_published_tag_gives_its_standardised_index_a_variance_of_one(miami):
    law = from_means.published_tag(miami.between("1990-04", "1990-05")).law
    assert law.parameters["sigma"] ** 2 / (1 - 0.38**2) == pytest.approx(1, abs=0.01)
