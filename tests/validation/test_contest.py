import runpy

from skies import ROOT

import solarlib
from solarlib.validation import compare_generators, contest


def test_a_chapter_says_whether_the_packaged_model_has_seen_its_days(summer, miami):
    cases = {"are rebuilt": summer, "favourable": summer.average("10min"), "no data from": miami}
    for words, record in cases.items():
        packaged = contest.unseen_downscaler(record) is solarlib.Downscaler.packaged()
        assert words in contest.fairness(record, "alternate weeks")
        assert packaged == (record is not summer)


def test_more_information_wins_and_an_unsuited_generator_says_why(miami):
    result = compare_generators(miami.between("1990-04", "1990-07"), seed=1)
    ranks = result.scores["day_rank"]
    assert ranks["daily totals", "analogue days"] > ranks["the climate", "analogue days"] + 0.1
    assert abs(result.scores.loc[("daily totals", "analogue days"), "energy"] - 1) < 1e-3
    assert "DPGMM from the climate (" in result.notes[-1]
    assert "analogue days" in repr(result)


def test_a_score_misses_just_outside_its_target():
    script = runpy.run_path(str(ROOT / "tools" / "gather_stations.py"))
    misses = script["misses"]
    edge = {name: low for name, (low, _) in script["TARGETS"][60].items()}
    assert misses(edge | {"ramp_99": 1.14, "ramp_ks": 0.04}, 60) == []
    assert misses(edge | {"ramp_99": 1.16, "day_rank": 0.74}, 60) == ["ramp_99", "day_rank"]
