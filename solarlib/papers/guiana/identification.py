"""The paper's choice of distributions (section 3.1), under each reading and on resampled days."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from solarlib.arrays import Floats, Ints, Seed, generator
from solarlib.errors import UnsuitableRecordError
from solarlib.models import polo, tag
from solarlib.papers.claims import BLOCK_DAYS, RESAMPLES
from solarlib.papers.guiana.tables import PACKET, TABLES
from solarlib.stats.criteria import scores
from solarlib.stats.laws import POLO_LAWS, TAG_LAWS, fit_packets, in_support
from solarlib.stats.resampling import circular_blocks

MIN_DAYS = 20
"""Resampling fewer days says too little about the sampling error, so no verdict is given."""
FIRST_HOUR, LAST_HOUR = 7, 17
"""The paper's data cover these hours (section 2.3). We apply them in solar time, so that they
mean the same in every time zone."""


class Reading(NamedTuple):
    """One interpretation of the paper.

    The first three fields are options of `PoloModel.fit` and `follow`, and their defaults follow
    the paper's words. `paper_hours` keeps only the hours from 7 to 17; otherwise every hour with
    the sun above 5 degrees is used.
    """

    centre: str = "mean"
    scaled: bool = True
    bounded: bool = False
    paper_hours: bool = False

    def select(self, hours: pd.DataFrame) -> pd.DataFrame:
        """A table of `measured_hours`, with no clearness index in the hours that are not used."""
        if not self.paper_hours:
            return hours
        used = hours["solar_time"].between(FIRST_HOUR, LAST_HOUR)
        return hours.assign(clearness=hours["clearness"].where(used))

    def for_polo(self, hours: pd.DataFrame) -> pd.DataFrame:
        """The selected hours, with each day's clearness index as Polo's model takes it."""
        return polo.centred(self.select(hours), self.centre)


LITERAL, PAPER_HOURS = "literal", "literal, hours 7 to 17"
ALL_DAYLIGHT = {
    LITERAL: Reading(),
    "energy ratio": Reading(centre="energy"),
    "unscaled": Reading(scaled=False),
    "energy ratio, unscaled": Reading(centre="energy", scaled=False),
}
READINGS = ALL_DAYLIGHT | {
    f"{name}, hours 7 to 17": reading._replace(paper_hours=True)
    for name, reading in ALL_DAYLIGHT.items()
}
HOURS_READINGS = {name: READINGS[name] for name in (LITERAL, PAPER_HOURS)}
"""The only readings that differ for TAG, which has neither a centre nor a scaling."""


@dataclass(frozen=True, eq=False)
class Contest:
    """Candidate distributions fitted to one random term.

    `log_density` holds the mean log density of each distribution (columns). Its first row is for
    the measured days, and each other row for one resample of them. Every array of results below
    has the same rows.
    """

    laws: tuple[str, ...]
    log_density: Floats

    def scores(self, criterion: str = "bic") -> Floats:
        """The criterion for 10,000 values, which is nearly its mean over the paper's packets."""
        found = scores(criterion, PACKET * self.log_density, self.laws, PACKET)
        return np.where(np.isnan(found), np.inf, found)

    def ranking(self) -> list[str]:
        """The distributions from the lowest BIC to the highest, on the measured days."""
        return [self.laws[at] for at in self.scores()[0].argsort()]

    def bic(self, *laws: str) -> Floats:
        """The BIC of these distributions, with a column for each."""
        return self.scores()[:, [self.laws.index(law) for law in laws]]

    def best_rival(self, *laws: str) -> Floats:
        """The lowest BIC among all the other distributions."""
        return self.bic(*(law for law in self.laws if law not in laws)).min(axis=1)

    def lead(self, *laws: str, over: str | None = None) -> Floats:
        """The BIC of `over`, or of the best rival, minus the lowest BIC among `laws`."""
        rival = self.best_rival(*laws) if over is None else self.bic(over)[:, 0]
        return rival - self.bic(*laws).min(axis=1)


Contests = dict[str, dict[str, Contest]]
"""By reading, then by random term ("TAG", "C1", "C2", "C3"). A term with too few days is absent."""


def day_samples(count: int, resamples: int, seed: Seed) -> Ints:
    """The positions of all `count` days in the first row, and of one resample in each other row."""
    return np.vstack([np.arange(count), circular_blocks(count, BLOCK_DAYS, resamples, seed)])


def resampled_rows(day: pd.Series, resamples: int, seed: Seed) -> list[Ints]:
    """The positions of all rows, and then those of each resample of whole days."""
    rows = list(day.groupby(day).indices.values())
    if len(rows) < MIN_DAYS:
        raise UnsuitableRecordError(f"a verdict needs {MIN_DAYS} complete days, not {len(rows)}")
    draws = day_samples(len(rows), resamples, seed)
    return [np.concatenate([rows[at] for at in drawn]) for drawn in draws]


def _contest(
    values: pd.Series, day: pd.Series, laws: tuple[str, ...], resamples: int, seed: Seed
) -> Contest | None:
    """Fit each distribution once, and resample the days' log-likelihoods; None if days are few.

    Refitting to every resample would take much longer and give nearly the same spread, because
    the likelihood is flat at its maximum. The scale of scaled amplitudes is held fixed too.
    """
    usable = in_support(values, laws)
    x, (row, days) = values.to_numpy()[usable], pd.factorize(day[usable])
    if len(days) < MIN_DAYS:
        return None
    fits = [fit_packets(name, x[None]) for name in laws]
    logs = [np.full(len(x), np.nan) if fit.failure[0] else fit.law(0).logpdf(x) for fit in fits]
    by_day = np.column_stack([np.bincount(row, each) for each in logs])
    draws = day_samples(len(days), resamples, seed)
    return Contest(laws, by_day[draws].sum(axis=1) / np.bincount(row)[draws].sum(axis=1)[:, None])


def tag_contest(
    hours: pd.DataFrame, level: str, resamples: int = RESAMPLES, seed: Seed = None
) -> dict[str, Contest]:
    """{"TAG": its comparison} under the "monthly" or "daily" index; empty with too few days."""
    found = _contest(tag.innovations(hours, level), hours["day"], TAG_LAWS, resamples, seed)
    return {"TAG": found} if found else {}


def contests(hours: pd.DataFrame, resamples: int = RESAMPLES, seed: Seed = None) -> Contests:
    """Fit the candidates to each random term of `measured_hours`, under each of `READINGS`."""
    rng = generator(seed)
    tags = {
        reading.paper_hours: tag_contest(reading.select(hours), "monthly", resamples, rng)
        for reading in HOURS_READINGS.values()
    }
    found: Contests = {}
    for name, reading in READINGS.items():
        found[name] = dict(tags[reading.paper_hours])
        for sky, rows in polo.by_class(reading.for_polo(hours)).items():
            values = polo.amplitudes(rows)
            values /= polo.fit_ready(values.to_numpy(), reading.scaled)[1]
            if contest := _contest(values, rows["day"], POLO_LAWS, resamples, rng):
                found[name][sky] = contest
    return found


def winners(found: Contests) -> pd.DataFrame:
    """The distribution of lowest BIC, with a row for each reading and a column for each term."""
    rows = {name: {t: c.ranking()[0] for t, c in terms.items()} for name, terms in found.items()}
    table = pd.DataFrame.from_dict(rows, orient="index")
    return table.reindex(index=list(found), columns=list(TABLES)).rename_axis("reading")


def reversal(first: Contest, second: Contest) -> Floats:
    """How clearly two periods choose different distributions, in BIC; negative if they agree.

    If the winners differ, this is the smaller of the two leads that each has over the other in its
    own period. If they are the same, it is minus that winner's smaller lead over its best rival.
    A near tie therefore gives a value near zero, which is evidence neither of change nor against.
    """
    one, other = first.ranking()[0], second.ranking()[0]
    if one == other:
        return -np.minimum(first.lead(one), second.lead(one))
    return np.minimum(first.lead(one, over=other), second.lead(other, over=one))


def dependence(
    terms: pd.Series, hours: pd.DataFrame, resamples: int = RESAMPLES, seed: Seed = None
) -> pd.DataFrame:
    """Three rank correlations that are 0 for an independent and identically distributed term.

    The rows are as in `Contest`. A term's spread is the distance of its rank from the middle rank.
    """
    rank, sun = terms.rank(pct=True), hours["height"].where(terms.notna()).rank(pct=True)
    before = rank.shift().where(hours["day"].diff() == 0)
    known = rank.notna() & before.notna()
    pairs = {
        "between consecutive hours": np.array([rank[known], before[known]]),
        "between the term and solar elevation": np.array([rank[known], sun[known]]),
        "between its spread and solar elevation": np.array([abs(rank[known] - 0.5), sun[known]]),
    }
    draws = resampled_rows(hours["day"][known], resamples, seed)
    return pd.DataFrame(
        {name: [np.corrcoef(pair[:, at])[0, 1] for at in draws] for name, pair in pairs.items()}
    )


def independence(terms: pd.Series, hours: pd.DataFrame) -> dict[str, float]:
    """Two tests of the null hypothesis that a term is independent and identically distributed.

    Spearman's test compares consecutive hours of a day. The Fligner-Killeen test compares the
    spread in the lowest third of solar elevations with that in the highest third.
    """
    before = terms.shift().where(hours["day"].diff() == 0)
    pairs = terms.notna() & before.notna()
    link = stats.spearmanr(terms[pairs], before[pairs])
    height, known = hours["height"][terms.notna()], terms.dropna()
    low, high = known[height <= height.quantile(1 / 3)], known[height >= height.quantile(2 / 3)]
    return {
        "lag_1": link.statistic,
        "lag_1_p": link.pvalue,
        "low_over_high_sun_sd": low.std() / high.std(),
        "spread_p": stats.fligner(low, high).pvalue,
    }
