import json

import numpy as np
import pytest
from scipy import stats

from solarlib.errors import SolarlibError
from solarlib.models import codec
from solarlib.stats.histograms import coordinates, daily_histograms
from solarlib.stats.sky_types import (
    FLOOR,
    SkyClassifier,
    sample_days,
    sky_types,
    sunny_share,
    type_of_share,
)

TRUTH = np.tile([2, 0, 3, 1], 40)


def days(seed):
    """Sun near 0.72 and cloud of a depth that depends on the type, in the four types' shares."""
    rng, kind = np.random.default_rng(seed), np.repeat(TRUTH, 72)
    sun = rng.random(len(kind)) < np.array([0.9, 0.52, 0.26, 0])[kind]
    values = rng.normal(np.where(sun, 0.72, np.array([0.4, 0.38, 0.25, 0.12])[kind]), 0.05)
    return daily_histograms(values, np.arange(len(kind)) // 72)


@pytest.mark.parametrize("seed", [0, 1])
def test_four_kinds_of_day_get_their_names(seed):
    found = sample_days(days(0), sweeps=200, chains=1, seed=seed)
    assert (sky_types(days(0), found.draws) == TRUTH).mean() > 0.97


def test_the_rule():
    assert sunny_share([[1, 2, 1], [0, 0, 5], [3, 1, 0]]).tolist() == [0.5, 1, 0.125]
    shares = [1, 21 / 32, 0.656, 7 / 16, 0.437, 7 / 64, 0.109, 0]
    assert type_of_share(shares).tolist() == [0, 0, 1, 1, 2, 2, 3, 3]


def test_a_day_is_typed_by_its_components_mean_over_the_draws():
    histograms = [[0, 1], [1, 0], [1, 0]]
    assert sky_types(histograms, [[0, 0, 1], [0, 1, 1]]).tolist() == [0, 2, 3]


def test_classifier_types_new_days_and_survives_json():
    fitted = SkyClassifier.fit(days(0), TRUTH)
    loaded = codec.decode(SkyClassifier, json.loads(json.dumps(codec.encode(fitted))))
    assert (loaded.log_likelihood(days(1)) == fitted.log_likelihood(days(1))).all()
    assert (loaded.classify(days(1)) == TRUTH).mean() > 0.97
    with pytest.raises(ValueError, match="read-only"):
        loaded.means[0] = 0


def test_likelihood_is_that_of_a_gaussian_in_the_samplers_coordinates():
    x = coordinates(days(0))
    laws = [
        stats.multivariate_normal(g.mean(axis=0), np.cov(g.T, ddof=0) + FLOOR**2 * np.eye(12))
        for g in (x[np.equal(TRUTH, k)] for k in range(4))
    ]
    found = SkyClassifier.fit(days(0), TRUTH).log_likelihood(days(0))
    assert np.ptp(found - np.column_stack([law.logpdf(x) for law in laws])) < 1e-8


def test_a_type_may_be_empty_or_have_one_day():
    classifier = SkyClassifier.fit([[0, 1], [0.9, 0.1], [1, 0]], [0, 3, 3])
    assert classifier.classify([[0.1, 0.9], [0.7, 0.3]]).tolist() == [0, 3]


def test_bad_input_is_named():
    two = [[0, 1], [1, 0]]
    calls = {
        "2 bins, not 3": lambda: SkyClassifier.fit(two, [0, 3]).classify([[1, 0, 0]]),
        "each 0, 1, 2 or 3": lambda: SkyClassifier.fit(two, [0, 4]),
        "`floor` above 0": lambda: SkyClassifier.fit(two, [0, 3], floor=0),
        "positive definite": lambda: SkyClassifier([0], [[0, 1]], np.zeros((1, 2, 2))),
        "3 labelled days": lambda: sky_types(two, [0, 0, 1]),
        "sunny": lambda: sunny_share(two, sunny=50),
    }
    for cause, call in calls.items():
        with pytest.raises(SolarlibError, match=cause):
            call()
