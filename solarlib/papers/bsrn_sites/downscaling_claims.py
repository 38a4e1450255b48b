"""What the paper says of its synthetic minutes: section 5.

Most claims take `Downscalings`. Each day's paths are drawn apart from the others', so resampling
the days takes in the chance of the paths as well as that of the weather.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator
from solarlib.core.datasets import paper_table
from solarlib.errors import UnsuitableRecordError
from solarlib.papers.claims import Claim, Estimate, Readings, Rule, resampled_days
from solarlib.validation import variability
from solarlib.validation.pairing import Scored
from solarlib.validation.scorecard import Scorecard, energy_errors, sides_of
from solarlib.validation.variability import ESTIMATORS, QUANTIFIERS

RESAMPLES, SPLITS = 30, 15
OVC, KLD = 0, 1
OVERLAP_RULE, DIVERGENCE_RULE = Rule(low=0.75), Rule(high=0.10)
# The paper gives no number for a likeness, so this limit is ours. Ramps decide how a day looks.
RAMP_RULE = Rule(0.75, 1.25)
LEAST_DAYS = 60
"""A single month shows one season's weather, and has no monthly error to speak of."""
RAMP_EDGES = np.r_[0, np.geomspace(0.1, 2000, 400)]

Cards = Mapping[str, Scorecard]


def _sides(card: Scorecard) -> tuple[Scored, Scored]:
    measured, synthetic = sides_of({"synthetic": card}).values()
    return measured, synthetic


def _scores(measured: Floats, synthetic: Floats, estimator: str) -> Floats:
    """The overlap and the divergence (columns) of each quantifier (rows)."""
    pairs = zip(measured.T, synthetic.T, strict=True)
    return np.array([variability.overlap_and_divergence(*pair, estimator) for pair in pairs])


def _worst(scores: Floats, score: int) -> Floats:
    """The least overlap, or the greatest divergence, among the quantifiers."""
    return scores[..., OVC].min(axis=-1) if score == OVC else scores[..., KLD].max(axis=-1)


def _centred(values: Floats, detail: str = "") -> Estimate:
    """From the value, then its resamples. Those repeat days, which alone worsens a score."""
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
    def _samples(self) -> list[Ints]:
        """All the days, then the resamples."""
        count = len(self._measured)
        return [np.arange(count), *resampled_days(count, RESAMPLES, self.seed)]

    @cached_property
    def halves(self) -> dict[str, Floats]:
        """By estimator, the scores of two halves of the measured days, for some random splits."""
        rng = generator(self.seed)
        splits = [np.array_split(rng.permutation(self._measured), 2) for _ in range(SPLITS)]
        return {e: np.array([_scores(a, b, e) for a, b in splits]) for e in ESTIMATORS}

    @cached_property
    def scores(self) -> dict[tuple[str, str, str], Floats]:
        """By classes, reading and estimator, the scores of all the days and of each resample."""
        found = {}
        for classes, cards in (("own", self.own), ("borrowed", self.borrowed)):
            for reading, card in cards.items():
                real, made = (side.quantifiers.to_numpy() for side in _sides(card))
                for e in ESTIMATORS:
                    samples = [_scores(real[days], made[days], e) for days in self._samples]
                    found[classes, reading, e] = np.array(samples)
        return found

    def table(self, score: int) -> pd.DataFrame:
        """Each quantifier's `OVC` or `KLD` with the site's own classes, beside the halves'."""
        rows: dict[tuple[str, str], Floats] = {}
        for e in ESTIMATORS:
            rows |= {(e, name): self.scores["own", name, e][0, :, score] for name in self.own}
            rows[e, "two measured halves"] = np.median(self.halves[e][..., score], axis=0)
        index = pd.MultiIndex.from_tuples(rows, names=["estimator", "series"])
        return pd.DataFrame(list(rows.values()), index, list(QUANTIFIERS))

    def fair_estimators(self, score: int) -> list[str]:
        """Those by which two halves of the measured days meet the paper's limit themselves."""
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
        f"{reading}, {e}": _centred(_worst(found.scores[classes, reading, e], score))
        for e in found.fair_estimators(score)
        for reading in found.own
    }


def _loss_by_borrowing(found: Downscalings) -> Readings:
    readings = {}
    for e in found.fair_estimators(OVC):
        for reading in found.own:
            loss = found.scores["own", reading, e] - found.scores["borrowed", reading, e]
            readings[f"{reading}, {e}"] = _centred(loss[..., OVC].mean(axis=1))
    return readings


def _need_days(count: int) -> int:
    if count < LEAST_DAYS:
        raise UnsuitableRecordError(f"{count} days are too few to tell; it takes {LEAST_DAYS}")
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


def _largest_energy_error(found: Downscalings) -> Readings:
    def largest(exposures: list[pd.DataFrame], days: Ints) -> float:
        # A repeated date would be joined to each of its copies, so each gets a second of its own.
        taken = [table.iloc[days] for table in exposures]
        taken = [t.set_axis(t.index + pd.to_timedelta(range(len(t)), "s")) for t in taken]
        return max(abs(e) for t in taken for e in energy_errors(t[0], t[1]).values())

    readings = {}
    for name in found.own:
        exposures = [
            pd.concat([side.exposure for side in _sides(card)], axis=1, keys=[0, 1]).dropna()
            for card in (found.own[name], found.borrowed[name])
        ]
        count = _need_days(min(map(len, exposures)))
        replicates = [largest(exposures, d) for d in resampled_days(count, RESAMPLES, found.seed)]
        readings[name] = Estimate(largest(exposures, np.arange(count)), replicates)
    return readings


def _printed_scores_out_of_bounds(table: pd.DataFrame | None = None) -> Estimate:
    if table is None:
        table = pd.concat([paper_table("frimane_table4"), paper_table("frimane_table5")])
    ovc, kld = table["ovc"], table["kld"]
    outside = OVERLAP_RULE.misses(ovc).sum() + DIVERGENCE_RULE.misses(kld).sum()
    return Estimate(outside, detail=f"the worst are {ovc.min():.2f} and {kld.max():.2f}")


def _printed_monthly_excess(table: pd.DataFrame | None = None) -> Estimate:
    table = paper_table("frimane_table6") if table is None else table
    excess = pd.concat(
        table[f"monthly_{error}"].abs() - table[f"daily_{error}"].abs()
        for error in ("nrmse", "nmbe")
    ).round(2)
    return Estimate(excess.max(), detail=f"at {excess.idxmax()}")


LOOKS_MEASURED = Claim(
    "Fig. 10, generated days look like measured ones",
    "two example days; section 5.2 says that the minutes have the statistics of real data",
    "the 90th percentile ramp, synthetic over measured",
    RAMP_RULE,
    _ramp_ratios,
)
MORE_DAYS = Claim(
    "Appendix B, more generated days",
    "pictures of the paper's own days",
    untestable="those records are not bundled, so other days are drawn",
)
OVERLAPS = Claim(
    "Table 4 and Fig. 8, every overlap is 0.75 or more",
    "from 0.75 to 0.95",
    "the least of the six overlaps",
    OVERLAP_RULE,
    partial(_worst_quantifier, "own", OVC),
)
DIVERGENCES = Claim(
    "Table 4, every divergence is 0.10 or less",
    "from 0.01 to 0.10",
    "the greatest of the six divergences, in bits",
    DIVERGENCE_RULE,
    partial(_worst_quantifier, "own", KLD),
)
BORROWED_OVERLAPS = Claim(
    "Table 5 and Fig. 9, borrowed classes give overlaps of 0.75 or more",
    "from 0.80 to 0.94, with the classes of a similar climate",
    "the least of the six overlaps",
    OVERLAP_RULE,
    partial(_worst_quantifier, "borrowed", OVC),
)
# From Table 4 to Table 5, no site's mean overlap falls by more than 0.03.
BORROWING_IS_HARMLESS = Claim(
    "Section 5.1, borrowed classes do about as well as local ones",
    "a good agreement; Tables 4 and 5 imply that a site's mean overlap falls by 0.03 at most",
    "the fall in the mean overlap",
    Rule(high=0.03),
    _loss_by_borrowing,
)
ABSTRACT_BOUNDS = Claim(
    "Tables 4 and 5 bear out the abstract",
    "in all cases the overlap is 75 % or more and the divergence 10 % or less",
    "the number of printed scores outside those bounds",
    Rule(0, 0),
    _printed_scores_out_of_bounds,
    from_paper=True,
    digits=0,
)
# Whatever would be printed as 0.04.
ENERGY = Claim(
    "Table 6, daily and monthly means are within 4 %",
    "nRMSE up to 0.04 and nMBE within 0.04, with own and with borrowed classes",
    "the largest of those errors",
    Rule(high=0.045),
    _largest_energy_error,
    digits=3,
)
# Averaging days into months keeps the bias and cannot raise the RMSE. Rounding allows 0.01.
MONTHS_AVERAGE_DAYS = Claim(
    "Table 6, the monthly and the daily errors are of the same series",
    "errors between the observed and the generated daily and monthly means",
    "the most by which a monthly error exceeds the daily one",
    Rule(high=0.01),
    _printed_monthly_excess,
    from_paper=True,
)
UNGUIDED = Claim(
    "Section 5.2, the method also works with no input to guide it",
    "it can be used for purely synthetic series; no test is given",
    "the 90th percentile ramp, synthetic over measured",
    RAMP_RULE,
    _ramp_ratio,
)
