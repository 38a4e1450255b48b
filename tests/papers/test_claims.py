import dataclasses

import numpy as np
import pytest

from solarlib import UnsuitableRecordError
from solarlib.papers import claims
from solarlib.papers.claims import Claim, Estimate, Rule, resampled_days

SMALL = Claim("Table 0", "it is small", "its size", Rule(high=1), lambda found: found)
YES, NO = Estimate(0.5, [0.5] * 9 + [2]), Estimate(2, [2] * 9 + [0.5])
CLOSE = Estimate(0.5, [0.5] * 8 + [2] * 2)


@pytest.mark.parametrize(
    ("found", "verdict"),
    [
        (YES, claims.REPLICATED),
        (Estimate(1), claims.REPLICATED),
        (NO, claims.NOT_CONFIRMED),
        (CLOSE, claims.INCONCLUSIVE),
        (Estimate(2, [0.5] * 10), claims.INCONCLUSIVE),
        (Estimate(np.nan), claims.INCONCLUSIVE),
        (Estimate(2, [2] * 8 + [np.nan] * 2), claims.INCONCLUSIVE),
        ({"a": YES, "b": YES}, claims.REPLICATED),
        ({"a": YES, "b": NO}, claims.DEPENDS),
        ({"a": YES, "b": NO, "c": CLOSE}, claims.DEPENDS),
        ({"a": NO, "b": CLOSE}, claims.INCONCLUSIVE),
    ],
)
def test_the_verdict_follows_from_the_rule_the_replicates_and_the_readings(found, verdict):
    assert SMALL.judge(found).verdict == verdict


def test_arithmetic_has_verdicts_of_its_own():
    total = Claim("Table 0", "sums to 1", "the sum", Rule(1, 1), Estimate, from_paper=True)
    assert total.judge(1).verdict == claims.RECOMPUTED
    assert total.judge(1.05).verdict == claims.CONTRADICTED
    assert dataclasses.replace(total, our_test=True).judge(1.05).verdict == claims.NOT_CONFIRMED
    assert total.judge(1.05).ours == (
        "We computed the sum. The claim holds if this is exactly 1. It is 1.05"
    )


def test_a_short_record_is_inconclusive_and_says_why():
    def measure():
        raise UnsuitableRecordError("only 3 days")

    finding = Claim("Fig. 0", "", "size", Rule(high=1), measure).judge()
    assert (finding.verdict, finding.ours) == (claims.INCONCLUSIVE, "only 3 days")


def test_a_rule_that_cannot_fail_is_refused():
    with pytest.raises(TypeError, match="rule"):
        Claim("Fig. 0", "anything", "size", Rule(), Estimate)


def test_resampled_days_give_the_standard_error_of_a_mean():
    days = np.random.default_rng(0).normal(size=400)
    means = [days[chosen].mean() for chosen in resampled_days(400, 500, seed=1)]
    assert np.std(means) == pytest.approx(1 / 20, rel=0.15)
