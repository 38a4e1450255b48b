from solarlib.papers import guiana
from solarlib.papers.claims import Claim, Estimate, Rule

SMALL = Claim("Fig. 0", "It is small", "the size", Rule(high=5), lambda found: found, digits=0)
YES, NO, CLOSE = Estimate(2, [1, 3]), Estimate(8, [7, 9], "large"), Estimate(5, [4, 6])


def test_the_table_has_every_reading_and_skips_a_finding_with_none():
    finding = SMALL.judge({"a": YES, "b": NO, "c": CLOSE})
    table = guiana.by_reading({"size": finding, "other": SMALL.unchecked("no data")})
    assert list(table) == ["size"]
    assert table["size"].to_dict() == {
        "a": "holds: 2 (80 % interval 1 to 3)",
        "b": "fails: 8 (80 % interval 7 to 9)",
        "c": "undecided: 5 (80 % interval 4 to 6)",
    }
