"""The statistic of each claim, with its bootstrap replicates, under each reading of the paper."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator, generators
from solarlib.cores import side_by_side
from solarlib.errors import UnsuitableRecordError
from solarlib.models import polo, tag
from solarlib.papers.claims import RESAMPLES, Estimate, Readings
from solarlib.papers.guiana.identification import (
    HOURS_READINGS,
    LITERAL,
    MIN_DAYS,
    READINGS,
    Contests,
    dependence,
    reversal,
)
from solarlib.papers.guiana.tables import TOP_FIVE
from solarlib.papers.guiana.validation import TRIALS, Experiments, Sunlight
from solarlib.stats.laws import IN_WORDS

TRIAL_RESAMPLES = 20
"""Each resample runs all the trials again, so there are fewer resamples than elsewhere."""
REPEATS = 4
"""The estimate is the mean of this many runs of the trials, whereas a replicate is one run."""

Result = TypeVar("Result")


def _estimate(values: Floats, detail: str = "") -> Estimate:
    """An estimate from the value on the measured days, followed by its replicates."""
    return Estimate(float(values[0]), values[1:], detail)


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
    """The error in the daily clearness index of the hours that a formula gives for K = 0.5."""
    # At the equator, at an equinox, in the ten hours from 7 to 17 that the paper uses.
    cos_zenith = np.cos(np.radians(15 * np.arange(-4.5, 5)))
    given = np.array(0.5)
    made, restored = (
        np.average(formula(given, cos_zenith), weights=cos_zenith)
        for formula in (hourly_mean, tag.hourly_mean)
    )
    detail = f"the daily index is {made:.2f}, and {restored:.2f} with the exponential restored"
    return Estimate(abs(made - given), detail=detail)


def phi_miss(gaps: pd.DataFrame) -> Estimate:
    """The median difference between a printed Phi and the value that its printed BIC implies."""
    miss = (gaps["printed_gap"] - gaps["required_gap"]).abs().median()
    below = (gaps["printed_gap"] < 0).sum()
    return Estimate(miss, detail=f"{below} of the {len(gaps)} values are lower than their BIC")


def printed_orders(gaps: pd.DataFrame) -> Estimate:
    """The number of printed tables that BIC and Phi put in different orders."""
    ranks = gaps.groupby("table")[["bic", "phi_beta_min"]].rank()
    moved = ranks.index[ranks["bic"] != ranks["phi_beta_min"]]
    tables = moved.to_frame(index=False).groupby("table")["law"]
    detail = ", ".join(
        f"{' and '.join(laws.map(IN_WORDS))} change places in Table {table}"
        for table, laws in tables
    )
    return Estimate(tables.ngroups, detail=detail)


def pair_sums(table: pd.DataFrame) -> Estimate:
    """The largest difference between 100 and the sum of a pair of percentages in Table 4."""
    sums = table.groupby("sky_class").sum().stack()
    off = ", ".join(f"C{sky} sums to {total:g}" for (sky, _), total in sums.items() if total != 100)
    return Estimate((sums - 100).abs().max(), detail=off)


# Identification


def _strongest(correlations: pd.DataFrame) -> Estimate:
    sizes = correlations.abs()
    return _estimate(sizes.max(axis=1).to_numpy(), sizes.iloc[0].idxmax())


def tag_dependence(hours: pd.DataFrame, seed: Seed = None) -> Readings:
    """The strongest of three rank correlations of TAG's random term."""
    rng = generator(seed)
    terms = {n: tag.innovations(r.select(hours), "monthly") for n, r in HOURS_READINGS.items()}
    return {name: _strongest(dependence(term, hours, seed=rng)) for name, term in terms.items()}


def polo_dependence(hours: pd.DataFrame, seed: Seed = None) -> Readings:
    """The same for Polo's amplitude, ranked within its sky class."""
    rng, found = generator(seed), {}
    for name, reading in READINGS.items():
        if reading.scaled:  # Scaling changes no rank, so the unscaled readings add nothing.
            centred = reading.for_polo(hours)
            sky = polo.sky_class(centred["daily"].to_numpy())
            ranks = polo.amplitudes(centred).groupby(sky).rank(pct=True)
            found[name] = _strongest(dependence(ranks, hours, seed=rng))
    return found


def tag_order(order: tuple[str, ...], found: Contests) -> Readings | Estimate:
    """The smallest lead in BIC that a distribution has over the next one in this order."""
    readings = {
        name: _estimate(
            np.diff(contest.bic(*order)).min(axis=1),
            f"the order is {', '.join(IN_WORDS[law] for law in contest.ranking())}",
        )
        for name, contest in _each_reading(found, "TAG").items()
        if name in HOURS_READINGS
    }
    return readings[LITERAL] if readings.keys() == {LITERAL} else readings


def class_lead(sky: str, laws: tuple[str, ...], found: Contests) -> Readings:
    """The lead in BIC of the best of these distributions over every other."""
    return {
        name: _estimate(contest.lead(*laws), f"{IN_WORDS[contest.ranking()[0]]} is the best")
        for name, contest in _each_reading(found, sky).items()
    }


def top_five_lead(found: Contests) -> Readings:
    """The smallest lead, in any class, of a distribution of Table 2 over the other four."""
    readings = {}
    for name, parts in found.items():
        classes = {sky: parts[sky] for sky in _classes(found)}
        leads = [c.best_rival(*TOP_FIVE) - c.bic(*TOP_FIVE).max(axis=1) for c in classes.values()]
        changed = [sky for sky, lead in zip(classes, leads, strict=True) if lead[0] < 0]
        detail = f"another distribution enters in {', '.join(changed)}" if changed else ""
        readings[name] = _estimate(np.min(leads, axis=0), detail)
    return readings


def unlike_orders(found: Contests) -> Readings:
    """The number of sky classes in which BIC and Phi order the best five differently.

    TAG's three candidates all have two parameters, so no penalty can change their order.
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
        _each_reading(period, "TAG")  # This refuses a period that is too short.
    readings = {}
    for name, parts in first.items():
        found = {t: reversal(c, second[name][t]) for t, c in parts.items() if t in second[name]}
        changed = {term: values for term, values in found.items() if values[0] > 0}
        detail = f"the winner changes in {', '.join(changed)}" if changed else "no winner changes"
        # A change is judged on the terms that show one; other near ties would only add noise.
        readings[name] = _estimate(np.max(list((changed or found).values()), axis=0), detail)
    return readings


# Validation


def _percents_won(
    experiments: Mapping[str, Sunlight],
    pair: tuple[str, str],
    against: str | None,
    *,
    trials: int = TRIALS,
    resamples: int = TRIAL_RESAMPLES,
    seed: Seed = None,
) -> dict[str, pd.DataFrame]:
    """By reading, the percentage of trials that `pair[0]` wins: on all days, then on resamples."""

    def percent_won(sunlight: Sunlight, rng: np.random.Generator) -> pd.DataFrame:
        all_days, *resampled = sunlight.row_samples(resamples, rng)

        def run(days: Ints) -> pd.Series:
            rates = sunlight.recognition(pair, days, against=against, trials=trials, seed=rng)
            return rates.iloc[0]

        estimate = pd.DataFrame([run(all_days) for _ in range(REPEATS)]).mean()
        return pd.DataFrame([estimate, *map(run, resampled)])

    won = side_by_side(percent_won, experiments.values(), generators(seed, len(experiments)))
    return dict(zip(experiments, won, strict=True))


def recognised(
    part: str, pair: tuple[str, str], distances: tuple[str, ...], found: Experiments, **options: Any
) -> Readings:
    """The percentage of trials that `pair[0]` wins, by whichever of `distances` gives it fewest."""
    experiments = _each_reading(found, part)
    if "kl" in distances and LITERAL in experiments:
        experiments["outliers counted"] = replace(experiments[LITERAL], outliers_counted=True)
    won = _percents_won(experiments, pair, None, **options)
    return {name: _estimate(w[list(distances)].min(axis=1).to_numpy()) for name, w in won.items()}


def told_apart(pair: tuple[str, str], found: Experiments, **options: Any) -> Readings:
    """How often KSI recognises `pair[0]` in class C2, when its hours replace the measured ones."""
    won = _percents_won(_each_reading(found, "C2"), pair, pair[0], **options)
    return {name: _estimate(w["ksi"].to_numpy()) for name, w in won.items()}


def from_measured(
    part: str,
    laws: tuple[str, ...],
    found: Experiments,
    *,
    resamples: int = RESAMPLES,
    seed: Seed = None,
) -> Readings:
    """The largest KSI between these distributions' hours and the measured ones.

    It is given as a percentage of the critical area.
    """
    rng, readings = generator(seed), {}
    for name, sunlight in _each_reading(found, part).items():
        samples = sunlight.row_samples(resamples, rng)
        ksi = np.array([max(sunlight.ksi(law, days) for law in laws) for days in samples])
        detail = f"which is {ksi[0]:.0f} W/m²" if name == LITERAL else ""
        readings[name] = _estimate(100 * ksi / sunlight.critical_area, detail)
    return readings
