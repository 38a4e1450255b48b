"""The paper's validation (section 3.2): histograms of hourly GHI on held-out days.

Rival distributions give such similar irradiance that the sampling error of a small synthetic
sample could decide between them. Polo's histograms are therefore computed from the distribution
function, with no random numbers. TAG's come from a sample thirty times as large as a trial, in
which all distributions use the same random numbers.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator, whole_number
from solarlib.core.record import Record
from solarlib.cores import side_by_side
from solarlib.errors import UnsuitableRecordError
from solarlib.models import polo, tag
from solarlib.models.hourly import measured_hours
from solarlib.papers.guiana.identification import (
    ALL_DAYLIGHT,
    HOURS_READINGS,
    LITERAL,
    MIN_DAYS,
    Contest,
    Reading,
    day_samples,
)
from solarlib.papers.guiana.tables import PACKET, TABLES, TOP_FIVE
from solarlib.quality import clean
from solarlib.stats.criteria import choose_law
from solarlib.stats.distances import CRITICAL, EMPTY_BIN
from solarlib.stats.laws import POLO_LAWS, TAG_LAWS, Law, fit_law

INTERVALS, TRIALS, MAX_TRIALS = 100, 500, 100_000
DISTANCES = ("ksi", "kl", "ks")
TAG_POOL = 30 * PACKET
MIN_MONTHS = 6
CHOSEN, ALL_DAYS = "chosen by BIC", "all days"
TAG_READINGS = HOURS_READINGS | {"bounded": Reading(bounded=True)}
_BOUNDED = {
    f"{name}, bounded".removeprefix(f"{LITERAL}, "): reading._replace(bounded=True)
    for name, reading in ALL_DAYLIGHT.items()
}
POLO_READINGS = HOURS_READINGS | ALL_DAYLIGHT | _BOUNDED

# An amplitude's distribution function is tabulated at these points, which are dense near 0, where
# the function is steep.
_AMPLITUDES = np.linspace(0, 1.5, 3001) ** 2
_EVERY_ROW = slice(None)


def quick_trials(shares: Floats, trials: int, seed: Seed) -> Floats:
    """Draw 10,000 values from each histogram in each trial, and count them in its bins.

    `shares` holds the relative frequencies of one histogram in each row. The axes of the result
    are histograms, trials and bins.

    Poisson counts are twice as fast to draw as multinomial ones, and given their sum they have the
    same distribution. That sum is within about 1 % of 10,000, and the counts are scaled to it.
    """
    trials = whole_number(trials, "the number of trials", 1, MAX_TRIALS)
    shape = len(shares), trials, shares.shape[1]
    # A mean of 0 uses no random number, so rounding error must not decide which bins are empty.
    counts = generator(seed).poisson(np.round(PACKET * shares[:, None], 6), shape)
    return counts * (PACKET / counts.sum(axis=-1, keepdims=True))


def percent_closest(measured: Floats, rivals: Floats, kl_bins: slice = slice(None)) -> Floats:
    """The percentage of trials that each rival (rows) wins, by each of `DISTANCES` (columns).

    `measured` holds counts in equal bins, with a row for each trial, and `rivals` holds one such
    table for each rival. The Kullback-Leibler divergence is summed over `kl_bins` only. Rivals
    that tie share the trial.
    """
    gap = np.abs((rivals - measured).cumsum(axis=-1))
    p, q = (np.maximum(counts[..., kl_bins], EMPTY_BIN) for counts in (measured, rivals))
    divergence = np.einsum("...i,...i", p - q, np.log(p / q))
    distances = np.stack([gap.sum(axis=-1), divergence, gap.max(axis=-1)], axis=-1)
    closest = distances == distances.min(axis=0)
    return 100 * (closest / closest.sum(axis=0)).mean(axis=1)


@dataclass(frozen=True, eq=False)
class Sunlight:
    """Histograms of hourly GHI, measured and synthetic, with a row for each day or month.

    `edges` divide the measured range into 100 intervals, and two outer bins hold the values beyond
    it. Eq. 18 sums over the bins of the measured histogram, so the Kullback-Leibler divergence
    skips the outer bins unless `outliers_counted` is set.

    The rows are months (`by_month`) if the model is driven by the monthly clearness index, because
    a resample of days would not have the index that the model was given.
    """

    edges: Floats
    measured: Floats
    synthetic: Mapping[str, Floats]
    outliers_counted: bool = False
    by_month: bool = False

    def row_samples(self, resamples: int, seed: Seed) -> Ints:
        """The positions of all rows, followed by those of each bootstrap resample."""
        count = len(self.measured)
        if not self.by_month:
            return day_samples(count, resamples, seed)
        if count < MIN_MONTHS:
            raise UnsuitableRecordError(
                f"a test of TAG needs days from {MIN_MONTHS} months, not {count}"
            )
        draws = generator(seed).integers(count, size=(resamples, count))
        return np.vstack([np.arange(count), draws])

    def shares(self, law: str | None, rows: Ints | slice = _EVERY_ROW) -> Floats:
        """The relative frequencies in these rows under a distribution, or as measured for None."""
        counts = (self.measured if law is None else self.synthetic[law])[rows].sum(axis=0)
        return counts / counts.sum()

    def ksi(self, law: str, rows: Ints | slice = _EVERY_ROW) -> float:
        """Eq. 17: the distance from the measured hours over their range, in W/m2."""
        gap = np.abs(np.cumsum(self.shares(law, rows) - self.shares(None, rows)))[:-1]
        return float(np.trapezoid(gap, self.edges))

    @property
    def critical_area(self) -> float:
        """The measured range times the critical value of the KS test for 10,000 values, in W/m2."""
        return float(np.ptp(self.edges)) * CRITICAL / math.sqrt(PACKET)

    def recognition(
        self,
        laws: tuple[str, ...],
        rows: Ints | slice = _EVERY_ROW,
        *,
        against: str | None = None,
        trials: int = TRIALS,
        seed: Seed = None,
    ) -> pd.DataFrame:
        """The percentage of trials that each distribution wins, by each distance.

        The synthetic hours of the distribution `against`, if given, replace the measured ones.
        """
        kl_bins = slice(None) if self.outliers_counted else slice(1, -1)
        shares = np.array([self.shares(law, rows) for law in (against, *laws)])
        counts = quick_trials(shares, trials, seed)
        rates = percent_closest(counts[0], counts[1:], kl_bins)
        return pd.DataFrame(rates, pd.Index(laws, name="law"), DISTANCES)


Experiments = dict[str, dict[str, Sunlight]]
"""By reading, then by sky class or `ALL_DAYS`. A part with too few days is absent."""


def hours_with_sun(record: Record) -> pd.DataFrame:
    """`measured_hours`, with the extraterrestrial irradiance (`extra`) and a `month` number."""
    record = clean(record)
    sun = record.average("1h").sun
    month = (12 * sun.dates.year + sun.dates.month).to_numpy()[sun.day]
    return measured_hours(record).assign(extra=sun.extra, month=month)


def _enough(*periods: pd.DataFrame) -> bool:
    return all(hours["day"][hours["clearness"].notna()].nunique() >= MIN_DAYS for hours in periods)


def _counts(ghi: Floats, period: pd.Series, edges: Floats) -> Floats:
    """A histogram for each period, from the GHI of the same hours in one or more runs (rows)."""
    row, bins = pd.factorize(period)[0], len(edges) + 1
    cell = row * bins + np.searchsorted(edges, ghi, side="right")
    return np.bincount(cell.ravel(), minlength=(row.max() + 1) * bins).reshape(-1, bins) * 1.0


def _measured(hours: pd.DataFrame, period: str = "day") -> tuple[Floats, Floats]:
    ghi = (hours["clearness"] * hours["extra"]).to_numpy()
    edges = np.linspace(ghi.min(), np.nextafter(ghi.max(), np.inf), INTERVALS + 1)
    return edges, _counts(ghi, hours[period], edges)


def tag_experiments(
    training: pd.DataFrame,
    testing: pd.DataFrame,
    seed: Seed = None,
    pool: int = TAG_POOL,
    level: str = "monthly",
    readings: Mapping[str, Reading] = TAG_READINGS,
) -> Experiments:
    """Fit TAG's three distributions to one table of `hours_with_sun`, and run them on another.

    Each distribution generates about `pool` hours, driven by the clearness index of that `level`.
    """
    shared_seed = int(generator(seed).integers(2**32))

    def experiment(reading: Reading) -> dict[str, Sunlight]:
        fitted, hours = reading.select(training), reading.select(testing).dropna(subset="clearness")
        if not _enough(fitted, hours):
            return {}
        terms = tag.innovations(fitted, level).dropna()
        period = "month" if level == "monthly" else "day"
        edges, measured = _measured(hours, period)

        runs, made = math.ceil(pool / len(hours)), {}
        k, cos_zenith, time = (np.tile(hours[key], runs) for key in (level, "height", "solar_time"))
        day = (
            hours["day"].to_numpy() + (hours["day"].max() + 1) * np.arange(runs)[:, None]
        ).ravel()
        for name in TAG_LAWS:
            law, rng = fit_law(name, terms), generator(shared_seed)
            clearness = tag.simulate(law, k, cos_zenith, time, day, rng, reading.bounded)
            ghi = clearness.reshape(runs, -1) * hours["extra"].to_numpy()
            made[name] = _counts(ghi, hours[period], edges) / runs
        made[CHOSEN] = made[choose_law(terms, TAG_LAWS)[0].name]
        return {ALL_DAYS: Sunlight(edges, measured, made, by_month=period == "month")}

    return dict(zip(readings, side_by_side(experiment, readings.values()), strict=True))


def _polo_counts(
    law: Law, scale: float, hours: pd.DataFrame, edges: Floats, bounded: bool
) -> pd.DataFrame:
    """The expected histogram of each day under eq. 15, given its clearness index and its sun."""
    table = law.cdf(_AMPLITUDES / scale)
    k = hours[["daily"]].to_numpy()
    if bounded:
        k = np.minimum(k, polo.CEILING)
    offset = edges / hours[["extra"]].to_numpy() - k
    nearer = np.interp(np.abs(offset), _AMPLITUDES, table)
    if bounded:
        up, down = (np.interp(room, _AMPLITUDES, table) for room in (polo.CEILING - k, k))
        kept = np.maximum(np.where(offset > 0, up, down), np.finfo(float).tiny)
        nearer = np.minimum(nearer, kept) / kept
    # Half of the hours lie on each side of the daily clearness index.
    below = 0.5 + 0.5 * np.sign(offset) * nearer
    shares = np.diff(below, prepend=0, append=1).clip(0)
    return pd.DataFrame(shares).groupby(hours["day"].to_numpy()).sum()


def polo_experiments(
    training: pd.DataFrame, testing: pd.DataFrame, readings: Mapping[str, Reading] = POLO_READINGS
) -> Experiments:
    """Fit Polo's distributions to one table of `hours_with_sun`, and apply them to another.

    Each sky class is run with the five distributions of Table 2. `ALL_DAYS` is run with the best
    of all nine in each class (`CHOSEN`), and with the beta distribution of Polo's own model.
    """
    found = side_by_side(partial(_polo_experiment, training, testing), readings.values())
    return dict(zip(readings, found, strict=True))


def _polo_experiment(
    training: pd.DataFrame, testing: pd.DataFrame, reading: Reading
) -> dict[str, Sunlight]:
    training, testing = (
        reading.for_polo(hours).dropna(subset="clearness") for hours in (training, testing)
    )
    if not _enough(training, testing):
        return {}
    classes, (all_edges, all_measured) = polo.by_class(training), _measured(testing)
    found = {}
    all_days: dict[str, list[pd.DataFrame]] = {CHOSEN: [], "beta": []}
    for number, hours in testing.groupby(polo.sky_class(testing["daily"].to_numpy())):
        sky = polo.CLASSES[number]
        amplitudes = polo.amplitudes(classes.get(sky, training)).to_numpy()
        values, scale = polo.fit_ready(amplitudes, reading.scaled)
        counts = partial(_polo_counts, scale=scale, hours=hours, bounded=reading.bounded)
        all_days[CHOSEN].append(counts(choose_law(values, POLO_LAWS)[0], edges=all_edges))
        all_days["beta"].append(counts(fit_law("beta", values), edges=all_edges))
        if sky in classes and _enough(classes[sky], hours):
            edges, measured = _measured(hours)
            made = {law: counts(fit_law(law, values), edges=edges).to_numpy() for law in TOP_FIVE}
            found[sky] = Sunlight(edges, measured, made)
    made = {law: pd.concat(parts).sort_index().to_numpy() for law, parts in all_days.items()}
    return found | {ALL_DAYS: Sunlight(all_edges, all_measured, made)}


def best_and_closest(
    contests: dict[str, Contest], experiments: dict[str, Sunlight]
) -> pd.DataFrame:
    """For each term, the distribution that BIC chooses and the one whose hours have the lowest KSI.

    Only the distributions that the experiment has run are considered.
    """
    rows = {}
    for term in (term for term in TABLES if term in contests and term in experiments):
        sunlight = experiments[term]
        ksi = {
            law: sunlight.ksi(law) for law in contests[term].ranking() if law in sunlight.synthetic
        }
        best, closest = next(iter(ksi)), min(ksi, key=ksi.__getitem__)
        rows[term] = best, ksi[best], closest, ksi[closest], max(ksi.values())
    columns = ["best_by_bic", "its_ksi", "closest", "least_ksi", "largest_ksi"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("term")
