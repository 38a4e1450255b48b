"""The statistic of each claim, with its replicates and for each reading of the paper."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator, generators
from solarlib.cores import side_by_side
from solarlib.errors import UnsuitableRecordError
from solarlib.models import polo, tag
from solarlib.papers.claims import RESAMPLES, Estimate, Readings, resampled_days
from solarlib.papers.guiana.identification import (
    LITERAL,
    MIN_DAYS,
    Contests,
    dependence,
    reversal,
)
from solarlib.papers.guiana.tables import TOP_FIVE
from solarlib.papers.guiana.validation import Experiments, Sunlight
from solarlib.stats.laws import IN_WORDS
from solarlib.stats.recognition import TRIALS

TRIAL_RESAMPLES = 20
"""Each resample runs all the trials again, so there are fewer than elsewhere."""
MIN_MONTHS = 6
REPEATS = 4
"""The estimate itself is the mean of this many runs of the trials, and a replicate is one run."""

Result = TypeVar("Result")


def _estimate(values: Floats, detail: str = "") -> Estimate:
    """From the value on the days as they are, followed by its replicates."""
    return Estimate(float(values[0]), values[1:], detail)


def _words(*laws: str) -> str:
    return ", ".join(IN_WORDS[law] for law in laws)


def _each_reading(found: Mapping[str, Mapping[str, Result]], part: str) -> dict[str, Result]:
    if not all(part in parts for parts in found.values()):
        days = f"days of class {part}" if part in polo.CLASSES else "complete days"
        raise UnsuitableRecordError(f"too few {days}: a fit or a test needs {MIN_DAYS}")
    return {name: parts[part] for name, parts in found.items()}


def _classes(found: Contests) -> list[str]:
    """The sky classes that have enough days under every reading."""
    classes = [sky for sky in polo.CLASSES if all(sky in parts for parts in found.values())]
    if not classes:
        raise UnsuitableRecordError(f"no sky class has {MIN_DAYS} days")
    return classes


# The paper's own numbers


def daily_miss(hourly_mean: Callable[[Floats, Floats], Floats]) -> Estimate:
    """How far a formula's hours add up from the K = 0.5 that they were given."""
    # At the equator, at an equinox, in the ten hours from 7 to 17 that the paper uses.
    cos_zenith = np.cos(np.radians(15 * np.arange(-4.5, 5)))
    given = np.array(0.5)
    made, restored = (
        np.average(formula(given, cos_zenith), weights=cos_zenith)
        for formula in (hourly_mean, tag.hourly_mean)
    )
    detail = f"the day comes to {made:.2f}, and to {restored:.2f} with the exponential restored"
    return Estimate(abs(made - given), detail=detail)


def phi_miss(gaps: pd.DataFrame) -> Estimate:
    """The median distance of a printed Phi from its BIC plus the difference of the penalties."""
    miss = (gaps["printed_gap"] - gaps["required_gap"]).abs().median()
    below = (gaps["printed_gap"] < 0).sum()
    return Estimate(miss, detail=f"{below} of the {len(gaps)} lie below their BIC")


def printed_orders(gaps: pd.DataFrame) -> Estimate:
    """The number of printed tables that BIC and Phi put in different orders."""
    ranks = gaps.groupby("table")[["bic", "phi_beta_min"]].rank()
    moved = ranks.index[ranks["bic"] != ranks["phi_beta_min"]]
    tables = moved.to_frame(index=False).groupby("table")["law"]
    detail = ", ".join(
        f"{' and '.join(laws.map(IN_WORDS))} change places in {table}" for table, laws in tables
    )
    return Estimate(tables.ngroups, detail=detail)


def pair_sums(table: pd.DataFrame) -> Estimate:
    """The largest distance from 100 of the sum of a pair in Table 4."""
    sums = table.groupby("sky_class").sum().stack()
    off = ", ".join(f"C{sky} sums to {total:g}" for (sky, _), total in sums.items() if total != 100)
    return Estimate((sums - 100).abs().max(), detail=off)


# Identification


def _strongest(correlations: pd.DataFrame) -> Estimate:
    sizes = correlations.abs()
    return _estimate(sizes.max(axis=1).to_numpy(), sizes.iloc[0].idxmax())


def tag_dependence(hours: pd.DataFrame, seed: Seed = None) -> Estimate:
    """The strongest of three rank correlations of TAG's term."""
    return _strongest(dependence(tag.innovations(hours, "monthly"), hours, seed=seed))


def polo_dependence(hours: pd.DataFrame, seed: Seed = None) -> Readings:
    """The same for Polo's amplitude, ranked within its class. Scaling leaves ranks alone."""
    rng, found = generator(seed), {}
    for name, centre in {LITERAL: "mean", "energy ratio": "energy"}.items():
        centred = polo.centred(hours, centre)
        sky = polo.sky_class(centred["daily"].to_numpy())
        ranks = polo.amplitudes(centred).groupby(sky).rank(pct=True)
        found[name] = _strongest(dependence(ranks, hours, seed=rng))
    return found


def tag_order(order: tuple[str, ...], found: Contests) -> Estimate:
    """The least lead in BIC of a law over the next in this order."""
    contest = _each_reading(found, "TAG")[LITERAL]
    leads = np.diff(contest.bic(*order)).min(axis=1)
    return _estimate(leads, f"the order is {_words(*contest.ranking())}")


def class_lead(sky: str, laws: tuple[str, ...], found: Contests) -> Readings:
    """The lead in BIC of the best of these laws over every other."""
    return {
        name: _estimate(
            contest.best_rival(*laws) - contest.bic(*laws).min(axis=1),
            f"{_words(contest.ranking()[0])} wins",
        )
        for name, contest in _each_reading(found, sky).items()
    }


def top_five_lead(found: Contests) -> Readings:
    """The least lead, in any class, of one of Table 2's laws over the other four."""
    readings = {}
    for name, parts in found.items():
        classes = {sky: parts[sky] for sky in _classes(found)}
        leads = [c.best_rival(*TOP_FIVE) - c.bic(*TOP_FIVE).max(axis=1) for c in classes.values()]
        changed = [sky for sky, lead in zip(classes, leads, strict=True) if lead[0] < 0]
        detail = f"another law enters in {', '.join(changed)}" if changed else ""
        readings[name] = _estimate(np.min(leads, axis=0), detail)
    return readings


def unlike_orders(found: Contests) -> Readings:
    """The number of sky classes whose five best laws BIC and Phi put in different orders.

    TAG's three laws have as many parameters, so no penalty can change their order.
    """
    readings = {}
    for name, parts in found.items():
        differ = []
        for sky in _classes(found):
            by_bic, by_phi = (parts[sky].scores(c).argsort(axis=1) for c in ("bic", "phi_beta"))
            differ.append((by_bic != by_phi)[:, : len(TOP_FIVE)].any(axis=1))
        where = [sky for sky, unlike in zip(_classes(found), differ, strict=True) if unlike[0]]
        detail = f"in {' and '.join(where)}" if where else ""
        readings[name] = _estimate(np.sum(differ, axis=0), detail)
    return readings


def clearest_reversal(first: Contests, second: Contests) -> Readings:
    """The largest `reversal` among the random terms that both periods have."""
    for period in (first, second):
        _each_reading(period, "TAG")  # It refuses a period that is too short.
    readings = {}
    for name, parts in first.items():
        pairs = {term: (c, second[name][term]) for term, c in parts.items() if term in second[name]}
        changed = [term for term, (a, b) in pairs.items() if a.ranking()[0] != b.ranking()[0]]
        detail = f"the winner changes in {', '.join(changed)}" if changed else "no winner changes"
        readings[name] = _estimate(np.max([reversal(*p) for p in pairs.values()], axis=0), detail)
    return readings


# Validation


def _row_samples(sunlight: Sunlight, resamples: int, rng: np.random.Generator) -> list[Ints]:
    count = len(sunlight.measured)
    if not sunlight.by_month:
        return [np.arange(count), *resampled_days(count, resamples, rng)]
    if count < MIN_MONTHS:
        raise UnsuitableRecordError(
            f"a test of TAG needs days from {MIN_MONTHS} months, not {count}"
        )
    return [np.arange(count), *rng.integers(count, size=(resamples, count))]


def _percents_won(
    experiments: Mapping[str, Sunlight],
    pair: tuple[str, str],
    against: str | None,
    trials: int,
    resamples: int,
    seed: Seed,
) -> dict[str, pd.DataFrame]:
    """By reading, the first law's percentage by each distance: on all days, then on resamples."""

    def percent_won(sunlight: Sunlight, rng: np.random.Generator) -> pd.DataFrame:
        all_days, *resampled = _row_samples(sunlight, resamples, rng)

        def run(days: Ints) -> pd.Series:
            rates = sunlight.recognition(pair, days, against=against, trials=trials, seed=rng)
            return rates.iloc[0]

        estimate = pd.DataFrame([run(all_days) for _ in range(REPEATS)]).mean()
        return pd.DataFrame([estimate, *map(run, resampled)])

    won = side_by_side(percent_won, experiments.values(), generators(seed, len(experiments)))
    return dict(zip(experiments, won, strict=True))


def recognised(
    part: str,
    pair: tuple[str, str],
    distances: tuple[str, ...],
    found: Experiments,
    *,
    trials: int = TRIALS,
    resamples: int = TRIAL_RESAMPLES,
    seed: Seed = None,
) -> Readings:
    """The percentage of trials that the first law of a pair wins, by its worst of `distances`."""
    experiments = _each_reading(found, part)
    if "kl" in distances:
        experiments["outliers counted"] = replace(experiments[LITERAL], outliers_counted=True)
    won = _percents_won(experiments, pair, None, trials, resamples, seed)
    return {name: _estimate(w[list(distances)].min(axis=1).to_numpy()) for name, w in won.items()}


def told_apart(
    pair: tuple[str, str],
    found: Experiments,
    *,
    trials: int = TRIALS,
    resamples: int = TRIAL_RESAMPLES,
    seed: Seed = None,
) -> Readings:
    """How often KSI recognises the first law in C2, when its hours stand in for the measured."""
    won = _percents_won(_each_reading(found, "C2"), pair, pair[0], trials, resamples, seed)
    return {name: _estimate(w["ksi"].to_numpy()) for name, w in won.items()}


def from_measured(
    part: str,
    laws: tuple[str, ...],
    found: Experiments,
    *,
    resamples: int = RESAMPLES,
    seed: Seed = None,
) -> Readings:
    """The largest KSI of these laws from the measured hours, in percent of the critical area."""
    rng, readings = generator(seed), {}
    for name, sunlight in _each_reading(found, part).items():
        samples = _row_samples(sunlight, resamples, rng)
        ksi = np.array([max(sunlight.ksi(law, days) for law in laws) for days in samples])
        detail = f"or {ksi[0]:.0f} W/m²" if name == LITERAL else ""
        readings[name] = _estimate(100 * ksi / sunlight.critical_area, detail)
    return readings
