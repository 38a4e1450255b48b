"""The paper's claims about its synthetic 1-minute data, from section 5.

Most claims are judged on `Downscalings`. Each day's paths are drawn independently, so resampling
the days includes the randomness of the paths as well as that of the weather.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, divide, generator
from solarlib.core.datasets import paper_table
from solarlib.errors import UnsuitableRecordError
from solarlib.papers.claims import Claim, Estimate, Readings, Rule, resampled_days
from solarlib.validation import variability
from solarlib.validation.pairing import Scored
from solarlib.validation.scorecard import Scorecard, sides_of
from solarlib.validation.variability import ESTIMATORS, QUANTIFIERS

RESAMPLES, SPLITS = 30, 15
OVC, KLD = 0, 1
OVERLAP_RULE, DIVERGENCE_RULE = Rule(low=0.75), Rule(high=0.10)
# The paper does not quantify resemblance, so this limit is ours. Ramps decide how a day looks.
RAMP_RULE = Rule(0.75, 1.25)
LEAST_DAYS = 60
"""A single month shows the weather of one season only, and gives only one monthly error."""
NORMALISERS: dict[str, Callable[[Floats], Floats]] = {"mean": np.mean, "range": np.ptp}
"""What the errors of Table 6 may have been divided by. The paper does not say."""
RAMP_EDGES = np.r_[0, np.geomspace(0.1, 2000, 400)]

Cards = Mapping[str, Scorecard]


def _sides(card: Scorecard) -> tuple[Scored, Scored]:
    measured, synthetic = sides_of({"synthetic": card}).values()
    return measured, synthetic


def _scores(measured: Floats, synthetic: Floats, estimator: str) -> Floats:
    """The overlap and the divergence (columns) of each quantifier (rows)."""
    pairs = zip(measured.T, synthetic.T, strict=True)
    return np.array([variability.overlap_and_divergence(*pair, estimator) for pair in pairs])


def resampled_scores(card: Scorecard, estimator: str, seed: int, resamples: int = 200) -> Floats:
    """The scores on all days and then on each resample, with shape (1 + resamples, 6, 2).

    Scorecards of the same days get the same resamples from one seed, so they can be subtracted.
    """
    real, made = (side.quantifiers.to_numpy() for side in _sides(card))
    samples = np.arange(len(real)), *resampled_days(len(real), resamples, seed)
    return np.array([_scores(real[days], made[days], estimator) for days in samples])


def _worst(scores: Floats, score: int) -> Floats:
    """The least overlap, or the greatest divergence, among the quantifiers."""
    return scores[..., OVC].min(axis=-1) if score == OVC else scores[..., KLD].max(axis=-1)


def centred(values: Floats, detail: str = "") -> Estimate:
    """The first value, with the others centred on it, as repeated days bias a score."""
    value, resampled = values[0], values[1:]
    return Estimate(value, value + resampled - np.median(resampled), detail)


@dataclass(frozen=True, eq=False)
class Downscalings:
    """Scorecards of one record by reading, with its own classes and with another site's."""

    own: Cards
    borrowed: Cards
    seed: Seed = None

    @cached_property
    def _measured(self) -> Floats:
        return _sides(next(iter(self.own.values())))[0].quantifiers.to_numpy()

    @cached_property
    def halves(self) -> dict[str, Floats]:
        """By estimator, the scores of two halves of the measured days, for some random splits."""
        rng = generator(self.seed)
        splits = [np.array_split(rng.permutation(self._measured), 2) for _ in range(SPLITS)]
        return {e: np.array([_scores(a, b, e) for a, b in splits]) for e in ESTIMATORS}

    @cached_property
    def scores(self) -> dict[tuple[str, str, str], Floats]:
        """The `resampled_scores` by classes, reading and estimator."""
        seed = int(generator(self.seed).integers(2**32))
        return {
            (classes, reading, e): resampled_scores(card, e, seed, RESAMPLES)
            for classes, cards in (("own", self.own), ("borrowed", self.borrowed))
            for reading, card in cards.items()
            for e in ESTIMATORS
        }

    def table(self, score: int) -> pd.DataFrame:
        """Each quantifier's `OVC` or `KLD` with the site's own classes, beside the halves'."""
        rows: dict[tuple[str, str], Floats] = {}
        for e in ESTIMATORS:
            rows |= {(e, name): self.scores["own", name, e][0, :, score] for name in self.own}
            rows[e, "two measured halves"] = np.median(self.halves[e][..., score], axis=0)
        index = pd.MultiIndex.from_tuples(rows, names=["estimator", "series"])
        return pd.DataFrame(list(rows.values()), index, list(QUANTIFIERS))

    def fair_estimators(self, score: int) -> list[str]:
        """The estimators by which two halves of the measured days meet the paper's limit."""
        rule, verb = (OVERLAP_RULE, "overlap") if score == OVC else (DIVERGENCE_RULE, "diverge")
        reached = {e: np.median(_worst(self.halves[e], score)) for e in ESTIMATORS}
        if fair := [e for e in ESTIMATORS if rule.passes(reached[e])]:
            _need_days(len(self._measured))
            return fair
        best = max(reached.values()) if score == OVC else min(reached.values())
        raise UnsuitableRecordError(
            f"too few days to tell: two halves of the {len(self._measured)} measured days "
            f"{verb} by {best:.2f}, where the paper has {rule}"
        )


def _worst_quantifier(classes: str, score: int, found: Downscalings) -> Readings:
    return {
        f"{reading} and the {e} estimator": centred(
            _worst(found.scores[classes, reading, e], score)
        )
        for e in found.fair_estimators(score)
        for reading in found.own
    }


def _loss_by_borrowing(found: Downscalings) -> Readings:
    readings = {}
    for e in found.fair_estimators(OVC):
        for reading in found.own:
            loss = found.scores["own", reading, e] - found.scores["borrowed", reading, e]
            readings[f"{reading} and the {e} estimator"] = centred(loss[..., OVC].mean(axis=1))
    return readings


def _need_days(count: int) -> int:
    if count < LEAST_DAYS:
        raise UnsuitableRecordError(
            f"{count} days are too few for this test, which needs {LEAST_DAYS}"
        )
    return count


def _ramp_percentile(side: Scored) -> tuple[Callable[[Ints], float], int]:
    """The 90th percentile of the ramps as a function of the days taken, and the number of days."""
    ramps = variability.ramps(side.record, side.counted)
    by_day = variability.by_day(ramps, side.record.sun, side.counted)
    counts = np.array([np.histogram(day[~np.isnan(day)], RAMP_EDGES)[0] for day in by_day])

    def percentile(days: Ints) -> float:
        below = counts[days].sum(axis=0).cumsum()
        return float(np.interp(0.9 * below[-1], below, RAMP_EDGES[1:]))

    return percentile, _need_days(len(counts))


def _ramp_ratio(card: Scorecard, seed: Seed = None) -> Estimate:
    rng = generator(seed)
    (real, real_days), (made, made_days) = map(_ramp_percentile, _sides(card))
    ours = list(resampled_days(real_days, seed=rng))
    theirs = ours if card.paired else resampled_days(made_days, seed=rng)
    replicates = [made(b) / real(a) for a, b in zip(ours, theirs, strict=True)]
    return Estimate(made(np.arange(made_days)) / real(np.arange(real_days)), replicates)


def _ramp_ratios(found: Downscalings) -> Readings:
    return {name: _ramp_ratio(card, found.seed) for name, card in found.own.items()}


def _unguided_ramp_ratios(cards: Scorecard | Cards, seed: Seed = None) -> Readings:
    cards = {"": cards} if isinstance(cards, Scorecard) else cards
    return {name: _ramp_ratio(card, seed) for name, card in cards.items()}


def exposures(card: Scorecard) -> pd.DataFrame:
    """The `measured` and the `synthetic` daily irradiation, on the days that both have."""
    columns = [side.exposure for side in _sides(card)]
    return pd.concat(columns, axis=1, keys=["measured", "synthetic"]).dropna()


def normalised_errors(daily: pd.DataFrame, normaliser: str) -> dict[str, float]:
    """Table 6 from a table of `exposures`, divided by the measurements' mean or range."""
    errors: dict[str, float] = {}
    monthly = daily.groupby(daily.index.to_period("M")).mean()
    for period, table in (("daily", daily), ("monthly", monthly)):
        measured, synthetic = table.to_numpy().T
        error = divide(synthetic - measured, NORMALISERS[normaliser](measured))
        errors |= {f"{period}_nrmse": np.sqrt(np.mean(error**2)), f"{period}_nmbe": error.mean()}
    return errors


def _largest_energy_error(found: Downscalings) -> Readings:
    readings = {}
    for name, by in product(found.own, NORMALISERS):
        tables = [exposures(cards[name]) for cards in (found.own, found.borrowed)]
        count = _need_days(min(map(len, tables)))
        value, *replicates = (
            max(
                abs(e) for table in tables for e in normalised_errors(table.iloc[days], by).values()
            )
            for days in (np.arange(count), *resampled_days(count, RESAMPLES, found.seed))
        )
        readings[f"{name} and errors divided by the {by}"] = Estimate(value, replicates)
    return readings


def _printed_scores_out_of_bounds(table: pd.DataFrame | None = None) -> Estimate:
    if table is None:
        table = pd.concat([paper_table("frimane_table4"), paper_table("frimane_table5")])
    ovc, kld = table["ovc"], table["kld"]
    outside = OVERLAP_RULE.misses(ovc).sum() + DIVERGENCE_RULE.misses(kld).sum()
    return Estimate(
        outside,
        detail=f"the worst overlap is {ovc.min():.2f} and the worst divergence {kld.max():.2f}",
    )


LOOKS_MEASURED = Claim(
    "Fig. 10, generated days look like measured ones",
    "Two example days are shown. Section 5.2 says that such data have the statistics of real data",
    "the ratio of the synthetic to the measured 90th percentile of the 1-minute ramps",
    RAMP_RULE,
    _ramp_ratios,
)
MORE_DAYS = Claim(
    "Appendix B, more generated days",
    "Further example days are plotted",
    untestable="we do not have the paper's records",
)
OVERLAPS = Claim(
    "Table 4 and Fig. 8, every overlap is 0.75 or more",
    "The overlap coefficients of the six variability measures run from 0.75 to 0.95",
    "the smallest of the six overlap coefficients",
    OVERLAP_RULE,
    partial(_worst_quantifier, "own", OVC),
)
DIVERGENCES = Claim(
    "Table 4, every divergence is 0.10 or less",
    "The Kullback-Leibler divergences of the six variability measures run from 0.01 to 0.10",
    "the largest of the six divergences, in bits",
    DIVERGENCE_RULE,
    partial(_worst_quantifier, "own", KLD),
)
BORROWED_OVERLAPS = Claim(
    "Table 5 and Fig. 9, borrowed classes give overlaps of 0.75 or more",
    "With the classes of another site in a similar climate, the overlaps run from 0.80 to 0.94",
    "the smallest of the six overlap coefficients",
    OVERLAP_RULE,
    partial(_worst_quantifier, "borrowed", OVC),
    heading="Table 5 and Fig. 9, another site's classes give overlaps of 0.75 or more",
)
# From Table 4 to Table 5, no site's mean overlap falls by more than 0.03. Random classes usually
# meet that limit too, so the error rates of this rule withhold its verdict.
BORROWING_IS_HARMLESS = Claim(
    "Section 5.1, borrowed classes do about as well as local ones",
    "The agreement stays good; from Table 4 to Table 5, a mean overlap falls by at most 0.03",
    "the fall in the mean overlap coefficient",
    Rule(high=0.03),
    _loss_by_borrowing,
    heading="Section 5.1, another site's classes do about as well as local ones",
)
ABSTRACT_BOUNDS = Claim(
    "Tables 4 and 5 bear out the abstract",
    "In all cases the overlap is 75 % or more and the divergence is 10 % or less",
    "the number of printed scores outside those bounds",
    Rule(0, 0),
    _printed_scores_out_of_bounds,
    from_paper=True,
    digits=0,
    heading="Tables 4 and 5 agree with the abstract",
)
# The limit admits any value that would be printed as 0.04.
ENERGY = Claim(
    "Table 6, daily and monthly means are within 4 %",
    "The nRMSE and the size of the nMBE are at most 0.04, with local or another site's classes",
    "the largest of those errors",
    Rule(high=0.045),
    _largest_energy_error,
    digits=3,
)
MONTHS_AVERAGE_DAYS = Claim(
    "Table 6, the monthly and the daily errors are of the same series",
    "Table 6 gives normalised errors of the daily and of the monthly means",
    untestable="the paper does not say what the errors are divided by; if it is the range, "
    "a monthly error can exceed the daily one, as some printed ones do",
    heading="Table 6, the monthly and the daily errors are consistent",
)
UNGUIDED = Claim(
    "Section 5.2, the method also works with no input to guide it",
    "The method can make purely synthetic series; no procedure or test is given",
    "the ratio of the synthetic to the measured 90th percentile of the 1-minute ramps",
    RAMP_RULE,
    _unguided_ramp_ratios,
)
