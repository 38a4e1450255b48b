"""A paper's claim, the rule by which we judge it, and the verdict that follows.

A claim is judged in three steps.

1. Its `measure` computes an `Estimate` of one statistic for each fair reading of the paper. The
   estimate comes with replicates, which are the same statistic computed on resampled days or
   with other seeds.
2. A reading *holds* if the estimate and 90 % of its replicates satisfy the rule. It *fails* if
   the estimate and 90 % of its replicates do not. Any other reading is undecided.
3. If all readings hold, or all fail, the verdict is a yes or a no. If one holds and another
   fails, the verdict depends on the reading. Otherwise it is inconclusive.

`error_rates` then withholds the verdict if the rule is unreliable on a record of that length.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints, Seed
from solarlib.errors import UnsuitableRecordError
from solarlib.stats.resampling import circular_blocks

RECOMPUTED = "recomputed from the paper's numbers"
CONTRADICTED = "contradicted by the paper's numbers"
REPLICATED = "replicated on other data"
NOT_CONFIRMED = "not confirmed"
DEPENDS = "depends on the reading"
INCONCLUSIVE = "inconclusive"
UNCHECKABLE = "cannot be checked"
VERDICTS = (RECOMPUTED, REPLICATED, DEPENDS, INCONCLUSIVE, NOT_CONFIRMED, CONTRADICTED, UNCHECKABLE)

MISPRINT = "misprint"
METHOD = "flaw in the method"

AGREEMENT = 0.9
"""The share of replicates that must agree with the estimate for a yes or a no."""
RESAMPLES = 100
BLOCK_DAYS = 3
"""Days are resampled in runs of this length, because weather lasts longer than a day."""


@dataclass(frozen=True)
class Rule:
    """The values of a statistic at which a claim holds, both ends included."""

    low: float = -math.inf
    high: float = math.inf

    def passes(self, values: ArrayLike) -> Any:
        """Whether each value satisfies the rule. NaN does not."""
        return (np.asarray(values) >= self.low) & (np.asarray(values) <= self.high)

    def misses(self, values: ArrayLike) -> Any:
        """Whether each value breaks the rule. NaN does not do that either."""
        return (np.asarray(values) < self.low) | (np.asarray(values) > self.high)

    def __str__(self) -> str:
        if self.low == self.high:
            return f"exactly {self.low:g}"
        if self.low == -math.inf:
            return f"at most {self.high:g}"
        if self.high == math.inf:
            return f"at least {self.low:g}"
        return f"from {self.low:g} to {self.high:g}"


@dataclass(frozen=True, eq=False)
class Estimate:
    """A statistic, with replicates that show its sampling error.

    Attributes
    ----------
    value
        The statistic on all the evidence.
    replicates
        The same statistic on resampled days or with other seeds. It is empty if nothing is
        random, as in arithmetic on a printed table. A NaN supports neither answer.
    detail
        A few words on what was found, such as the name of the best distribution.
    """

    value: float
    replicates: ArrayLike = ()
    detail: str = ""

    @property
    def _replicates(self) -> Floats:
        return np.asarray(self.replicates, float).ravel()

    def holds(self, rule: Rule) -> bool | None:
        """Whether the rule is satisfied, or None if the replicates leave that undecided."""
        for answer, sides_with in ((True, rule.passes), (False, rule.misses)):
            support = sides_with(self._replicates).mean() if self._replicates.size else 1.0
            if sides_with(self.value) and support >= AGREEMENT:
                return answer
        return None

    def describe(self, digits: int) -> str:
        """The value, the middle 80 % of the replicates, and the detail."""
        text = "undefined" if np.isnan(self.value) else f"{self.value:z.{digits}f}"
        known = self._replicates[~np.isnan(self._replicates)]
        remarks = [self.detail] if self.detail else []
        if known.size:
            low, high = np.quantile(known, [1 - AGREEMENT, AGREEMENT], method="nearest")
            remarks.insert(0, f"80 % interval {low:z.{digits}f} to {high:z.{digits}f}")
        return f"{text} ({'; '.join(remarks)})" if remarks else text


Readings = Mapping[str, Estimate]
"""An estimate for each fair reading of an ambiguous passage, by the reading's name."""


@dataclass(frozen=True)
class Claim:
    """One thing that a paper says, and how it is put to the test.

    Attributes
    ----------
    title
        Where the paper says it, and its subject. It identifies the claim in `verdicts.csv`, so
        it never changes.
    says
        What the paper says there, no more and no less.
    statistic
        What `measure` computes, with its unit, in words that can follow "We computed".
    rule
        The values at which the claim holds.
    measure
        Computes an `Estimate`, or `Readings`, from the evidence. It raises
        `UnsuitableRecordError` if the record is too short to tell.
    from_paper
        Whether the evidence is the paper's own numbers, and not a station's.
    digits
        Decimals to show.
    untestable
        For a claim with no `measure`, the reason.
    our_test
        Whether the paper's numbers are given a test of our own. A failure is then not an error
        of the paper's, and the claim is only "not confirmed".
    heading
        The title as the book shows it, if that differs.
    fault
        `MISPRINT` or `METHOD`, if a failure shows one of these and not a difference of climate.
    """

    title: str
    says: str
    statistic: str = ""
    rule: Rule = Rule()
    measure: Callable[..., Estimate | Readings] | None = field(default=None, repr=False)
    from_paper: bool = False
    digits: int = 2
    untestable: str = ""
    our_test: bool = False
    heading: str = ""
    fault: str = ""

    def __post_init__(self) -> None:
        testable = self.measure is not None and self.statistic != "" and self.rule != Rule()
        if testable == bool(self.untestable):
            raise TypeError(f"{self.title}: give a statistic, rule and measure, or else a reason")

    def judge(self, *evidence: Any, **options: Any) -> "Finding":
        """Measure the statistic on this evidence, and apply the rule."""
        if self.measure is None:
            return self.unchecked(self.untestable)
        try:
            found = self.measure(*evidence, **options)
        except UnsuitableRecordError as reason:
            return Finding(self, INCONCLUSIVE, str(reason))
        readings = {"": found} if isinstance(found, Estimate) else dict(found)
        ours = f"We computed {self.statistic}. The claim holds if this is {self.rule}"
        for name, estimate in readings.items():
            subject = f"Under the reading “{name}”, it" if name else "It"
            ours += f". {subject} is {estimate.describe(self.digits)}"
        return Finding(self, self._verdict(readings), ours, readings)

    def unchecked(self, reason: str) -> "Finding":
        """The finding where the evidence is lacking altogether, such as a column of the record."""
        return Finding(self, UNCHECKABLE, reason)

    def _verdict(self, readings: Readings) -> str:
        answers = {estimate.holds(self.rule) for estimate in readings.values()}
        if answers == {True}:
            return RECOMPUTED if self.from_paper else REPLICATED
        if answers == {False}:
            return CONTRADICTED if self.from_paper and not self.our_test else NOT_CONFIRMED
        return DEPENDS if {True, False} <= answers else INCONCLUSIVE


@dataclass(frozen=True, eq=False)
class Finding:
    """A claim's verdict on some evidence, with what we found in words and in numbers."""

    claim: Claim
    verdict: str
    ours: str
    readings: Readings = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"{self.claim.title}: {self.verdict}; {self.ours}"


def resampled_days(count: int, resamples: int = RESAMPLES, seed: Seed = None) -> Iterator[Ints]:
    """Positions among `count` consecutive days, drawn by a circular block bootstrap."""
    return iter(circular_blocks(count, BLOCK_DAYS, resamples, seed))
