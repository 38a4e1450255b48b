"""The paper's validation (section 3.2): histograms of hourly GHI on held-out days.

Rival laws make such similar sunlight that the noise of a small synthetic pool can decide between
them. Polo's histograms are therefore computed from its law, with no random numbers. TAG's come from
a pool of thirty times a trial's size, in which all laws share their random numbers.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, generator
from solarlib.core.record import Record
from solarlib.cores import side_by_side
from solarlib.models import polo, tag
from solarlib.models.hourly import measured_hours
from solarlib.papers.guiana.identification import LITERAL, MIN_DAYS, READINGS, Contest, Reading
from solarlib.papers.guiana.tables import PACKET, TABLES, TOP_FIVE
from solarlib.quality import clean
from solarlib.stats.criteria import choose_law
from solarlib.stats.distances import CRITICAL
from solarlib.stats.laws import POLO_LAWS, TAG_LAWS, Law, fit_law
from solarlib.stats.recognition import DISTANCES, INTERVALS, TRIALS, percent_closest, quick_trials

TAG_POOL = 30 * PACKET
CHOSEN, ALL_DAYS = "chosen by BIC", "all days"
TAG_READINGS = {LITERAL: Reading(), "bounded": Reading(bounded=True)}
POLO_READINGS = READINGS | {
    f"{name}, bounded".removeprefix(f"{LITERAL}, "): reading._replace(bounded=True)
    for name, reading in READINGS.items()
}

# Where an amplitude's distribution function is tabulated: densely near 0, where it is steep.
_AMPLITUDES = np.linspace(0, 1.5, 3001) ** 2
_EVERY_ROW = slice(None)


@dataclass(frozen=True, eq=False)
class Sunlight:
    """Histograms of hourly GHI, measured and under each law, with a row for each day or month.

    `edges` cut the measured range into 100 intervals. Two outer bins hold what lies beyond it.
    Eq. 18 sums over the classes of the measured histogram, so the divergence skips those two bins
    unless `outliers_counted`. The rows are months, `by_month`, if each month's clearness drives
    the model: a resample of days would not have the clearness that the model was given.
    """

    edges: Floats
    measured: Floats
    synthetic: dict[str, Floats]
    outliers_counted: bool = False
    by_month: bool = False

    def shares(self, law: str | None, rows: Ints | slice = _EVERY_ROW) -> Floats:
        """The histogram of these rows under a law, or as measured if that is None."""
        counts = (self.measured if law is None else self.synthetic[law])[rows].sum(axis=0)
        return counts / counts.sum()

    def ksi(self, law: str, rows: Ints | slice = _EVERY_ROW, against: str | None = None) -> float:
        """Eq. 17 over the measured range, in W/m2, from the measured hours or another law's."""
        gap = np.abs(np.cumsum(self.shares(law, rows) - self.shares(against, rows)))[:-1]
        return float(np.trapezoid(gap, self.edges))

    @property
    def critical_area(self) -> float:
        """The KSI of a gap that is everywhere the KS test's threshold for 10,000 values."""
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
        """The percentage of trials that each law wins, by each distance."""
        kl_bins = slice(None) if self.outliers_counted else slice(1, -1)
        shares = np.array([self.shares(law, rows) for law in (against, *laws)])
        counts = quick_trials(shares, trials, seed)
        rates = percent_closest(counts[0], counts[1:], kl_bins)
        return pd.DataFrame(rates, pd.Index(laws, name="law"), DISTANCES)


Experiments = dict[str, dict[str, Sunlight]]
"""By reading, then by sky class or `ALL_DAYS`. Whatever has too few days is absent."""


def hours_with_sun(record: Record) -> pd.DataFrame:
    """`measured_hours`, with extraterrestrial irradiance (`extra`), `solar_time` and `month`."""
    record = clean(record)
    sun = record.average("1h").sun
    month = (12 * sun.dates.year + sun.dates.month).to_numpy()[sun.day]
    return measured_hours(record).assign(extra=sun.extra, solar_time=sun.solar_time, month=month)


def _enough(*periods: pd.DataFrame) -> bool:
    return all(hours["day"][hours["clearness"].notna()].nunique() >= MIN_DAYS for hours in periods)


def _counts(ghi: Floats, period: pd.Series, edges: Floats) -> Floats:
    """Periods by bins, from the GHI of some hours in one run or in several (rows)."""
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
) -> Experiments:
    """Fit TAG's three laws on some `hours_with_sun`, and run them under the `level` of others."""
    found: Experiments = {name: {} for name in TAG_READINGS}
    if not _enough(training, testing):
        return found
    terms, hours = tag.innovations(training, level).dropna(), testing.dropna(subset="clearness")
    laws, chosen = [fit_law(name, terms) for name in TAG_LAWS], choose_law(terms, TAG_LAWS)[0]
    period = "month" if level == "monthly" else "day"
    edges, measured = _measured(hours, period)

    runs, shared_seed = math.ceil(pool / len(hours)), int(generator(seed).integers(2**32))
    k, cos_zenith, time = (np.tile(hours[key], runs) for key in (level, "height", "solar_time"))
    day = (hours["day"].to_numpy() + (hours["day"].max() + 1) * np.arange(runs)[:, None]).ravel()
    for name, reading in TAG_READINGS.items():
        made: dict[str, Floats] = {}
        for law in laws:
            rng = generator(shared_seed)
            clearness = tag.simulate(law, k, cos_zenith, time, day, rng, reading.bounded)
            ghi = clearness.reshape(runs, -1) * hours["extra"].to_numpy()
            made[law.name] = _counts(ghi, hours[period], edges) / runs
        made[CHOSEN] = made[chosen.name]
        found[name][ALL_DAYS] = Sunlight(edges, measured, made, by_month=period == "month")
    return found


def _polo_counts(
    law: Law, scale: float, hours: pd.DataFrame, edges: Floats, bounded: bool
) -> pd.DataFrame:
    """The expected counts, days by bins, of eq. 15 under these hours' days and suns."""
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
    # Half the hours lie on each side of the day's clearness.
    below = 0.5 + 0.5 * np.sign(offset) * nearer
    shares = np.diff(below, prepend=0, append=1).clip(0)
    return pd.DataFrame(shares).groupby(hours["day"].to_numpy()).sum()


def polo_experiments(training: pd.DataFrame, testing: pd.DataFrame) -> Experiments:
    """Fit Polo's laws on some `hours_with_sun`, and apply them to the days of others.

    Each sky class has Table 2's five laws. `ALL_DAYS` has each class under its best of all nine.
    """
    if not _enough(training, testing):
        return {name: {} for name in POLO_READINGS}
    found = side_by_side(partial(_polo_experiment, training, testing), POLO_READINGS.values())
    return dict(zip(POLO_READINGS, found, strict=True))


def _polo_experiment(
    training: pd.DataFrame, testing: pd.DataFrame, reading: Reading
) -> dict[str, Sunlight]:
    training, testing = (
        polo.centred(hours, reading.centre).dropna(subset="clearness")
        for hours in (training, testing)
    )
    classes, (all_edges, all_measured) = polo.by_class(training), _measured(testing)
    found, under_best = {}, []
    for number, hours in testing.groupby(polo.sky_class(testing["daily"].to_numpy())):
        sky = polo.CLASSES[number]
        amplitudes = polo.amplitudes(classes.get(sky, training)).to_numpy()
        values, scale = polo.fit_ready(amplitudes, reading.scaled)
        best = choose_law(values, POLO_LAWS)[0]
        under_best.append(_polo_counts(best, scale, hours, all_edges, reading.bounded))
        if sky in classes and _enough(classes[sky], hours):
            edges, measured = _measured(hours)
            made = {
                law: _polo_counts(fit_law(law, values), scale, hours, edges, reading.bounded)
                for law in TOP_FIVE
            }
            found[sky] = Sunlight(edges, measured, {k: v.to_numpy() for k, v in made.items()})
    chosen = pd.concat(under_best).sort_index().to_numpy()
    return found | {ALL_DAYS: Sunlight(all_edges, all_measured, {CHOSEN: chosen})}


def best_and_closest(
    contests: dict[str, Contest], experiments: dict[str, Sunlight]
) -> pd.DataFrame:
    """For each term, the law that BIC chooses beside the one whose hours come closest, with KSI.

    The choice is among the laws that the experiment has run.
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
