"""Simulated 1-minute records for the rules on the paper of Frimane et al., under Sioux Falls' sun.

Each day belongs to one of a few kinds, which tend to persist. Its kind sets how often the sun is
out and how much light the clouds let through, and both also vary from day to day.

The real sampler and the real Algorithm 2 are run, but with shorter chains than in the chapters.
Algorithm 2 is run under its default reading only. A verdict needs all readings to agree, so more
readings could only lower those error rates.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd
from scipy import special

from solarlib import Record, Site, compare
from solarlib.arrays import Floats, Ints, persistent_normals
from solarlib.core.record import Provenance
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.clustering import Clustering
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.models.minutes import interpolated
from solarlib.models.years import blank_days
from solarlib.papers.bsrn_sites import clustering_claims as of_classes
from solarlib.papers.bsrn_sites import downscaling_claims as of_minutes
from solarlib.papers.bsrn_sites.runs import under_each_reading
from solarlib.papers.claims import Finding
from solarlib.stats.partitions import Candidates
from solarlib.stats.sky_types import SkyClassifier

SEASON, YEAR, TWO_YEARS = SIZES = (90, 300, 700)
SIOUX_FALLS = Site(43.73, -96.62, 473)
SWEEPS = 60
KINDS = np.array([(3.0, 0.5), (0.6, 0.45), (-0.7, 0.35), (-3.0, 0.2), (-3.0, 0.6)])
"""The normal quantile of the sunny fraction, and the clouds' transmittance, for each kind of day.

The kinds are clear, intermittent clear, intermittent cloudy, overcast, and thin uniform cloud.
"""
CLEAR, INTERMITTENT_CLOUDY, OVERCAST, THIN_CLOUD = 0, 2, 3, 4
PERSISTENCE, MINUTE_TO_MINUTE = 0.4, 0.95
CHANGED_DAYS, CALMER, DIMMER = 0.4, 0.6, 0.94
"""The rivals' fraction of redrawn days, and their factors on the fluctuations and on the energy."""

COUNTED = of_classes.THREE_OR_FOUR, of_classes.SAME_NUMBER
MATCHED = (
    of_classes.SIMILAR_WEIGHTS,
    of_classes.SAME_CLASS,
    of_classes.NEXT_CLASS,
    of_classes.CLOSE_RATES,
)
SCORED = (
    of_minutes.LOOKS_MEASURED,
    of_minutes.OVERLAPS,
    of_minutes.DIVERGENCES,
    of_minutes.BORROWED_OVERLAPS,
)
_FOUR_KINDS = "there are four kinds of day, the same at both time steps"
_FIVE_KINDS = "there are five kinds of day at 1 minute and four at 10 minutes"
_AS_MEASURED = "Algorithm 2 itself made the 1-minute data that stand for the measurements"
SCENARIOS = {
    of_classes.METHODS_DISAGREE.title: (
        "there are four kinds of day, which overlap",
        "every day is either clear or overcast",
    ),
    **{claim.title: (_FOUR_KINDS, _FIVE_KINDS) for claim in COUNTED},
    **{
        claim.title: (_FOUR_KINDS, f"{_FIVE_KINDS}, where 40 % of the days get a random kind")
        for claim in MATCHED
    },
    **{
        claim.title: (_AS_MEASURED, "the measured fluctuations are 40 % smaller than its own")
        for claim in SCORED
    },
    of_minutes.ENERGY.title: (_AS_MEASURED, "the measured energy is 6 % less than its own"),
    of_minutes.BORROWING_IS_HARMLESS.title: (
        "the classes come from another site with the same kinds of day",
        "the classes are assigned at random, so they say nothing about this site",
    ),
    of_minutes.UNGUIDED.title: (
        "the synthetic days are other days of the same climate",
        "the measured fluctuations are 40 % smaller than the synthetic ones",
    ),
}


@cache
def _blank(days: int, year: int) -> Record:
    return blank_days(SIOUX_FALLS, pd.Timestamp(year, 2, 1), days, 60)


def _with_ghi(record: Record, ghi: Floats) -> Record:
    return record.replace(record.data.assign(ghi=ghi))


def _kinds(days: int, count: int, rng: np.random.Generator) -> Ints:
    """A sequence of `count` equally common kinds, in which a day often repeats the one before."""
    is_new = np.r_[True, rng.random(days - 1) > PERSISTENCE]
    return rng.integers(count, size=days)[is_new.cumsum() - 1]


def _sky(kinds: Ints, rng: np.random.Generator, year: int = 2015) -> Record:
    """1-minute GHI for this sequence of kinds."""
    blank = _blank(len(kinds), year)
    sun, noise = blank.sun, rng.normal(size=(3, len(kinds)))
    day = np.arange(len(blank)) // 1440
    sunny = (KINDS[kinds, 0] + 0.3 * noise[0])[day]
    cloud = (KINDS[kinds, 1] * np.exp(0.15 * noise[1]))[day]
    air_mass = 1 / np.maximum(sun.cos_zenith, 0.05)
    clear = (0.83 + 0.02 * noise[2])[day] * np.exp(-0.06 * air_mass) * sun.extra
    field = persistent_normals((len(kinds), 1440), MINUTE_TO_MINUTE, rng).ravel()
    shade = cloud * np.exp(0.15 * field)
    return _with_ghi(blank, clear * (shade + (1 - shade) * special.expit(6 * (field + sunny))))


def _classes(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    kinds = _kinds(days, 4 if holds else 5, rng)
    fine = coarse = _sky(kinds, rng)
    if not holds:
        merged = np.where(kinds == THIN_CLOUD, INTERMITTENT_CLOUDY, kinds)
        changed = rng.random(days) < CHANGED_DAYS
        coarse = _sky(np.where(changed, rng.integers(4, size=days), merged), rng)
    series = fine, coarse.average("10min")
    runs = [Clustering.of(record, sweeps=2 * SWEEPS, chains=2, seed=rng) for record in series]
    readings = under_each_reading(runs, SWEEPS, rng)
    for claim in (*COUNTED, *MATCHED):
        yield claim.judge(readings, rng)


def _methods(days: int, holds: bool, rng: np.random.Generator) -> Finding:
    kinds = _kinds(days, 4, rng) if holds else np.where(_kinds(days, 2, rng), CLEAR, OVERCAST)
    histograms = SkyDays.of(_sky(kinds, rng).average("10min")).histograms
    return of_classes.METHODS_DISAGREE.judge(Candidates.of(histograms, seed=rng), rng)


def _calmer(record: Record) -> Record:
    """The record with smaller fluctuations about its interpolated hourly means."""
    smooth = interpolated(record.average("1h")).values()
    return _with_ghi(record, smooth + CALMER * (record.values() - smooth))


def _downscaling(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    sky, elsewhere = (_sky(_kinds(days, 4, rng), rng, year) for year in (2015, 2017))
    here, there = (
        Clustering.of(record.average("10min"), sweeps=SWEEPS, chains=1, seed=rng)
        for record in (sky, elsewhere)
    )
    lender = SkyClassifier.fit(there.days.histograms, there.types)
    lent = lender.classify(here.days.histograms)

    def downscaled(types: Ints) -> Record:
        return markov_paths.downscale(here.days, here.days.on_calendar(types), Provenance(), rng)

    def evidence(truth: Record, own: Record, borrowed: Record) -> of_minutes.Downscalings:
        return of_minutes.Downscalings(
            {"": compare(truth, own)}, {"": compare(truth, borrowed)}, rng
        )

    types = here.types.to_numpy()
    truth, own, borrowed = downscaled(types), downscaled(types), downscaled(lent)
    found = evidence(truth if holds else _calmer(truth), own, borrowed)
    for claim in SCORED:
        yield claim.judge(found)
    if not holds:
        found = evidence(_with_ghi(truth, DIMMER * truth.values()), own, borrowed)
        borrowed = downscaled(rng.permutation(lent))
    yield of_minutes.ENERGY.judge(found)
    yield of_minutes.BORROWING_IS_HARMLESS.judge(evidence(sky, own, borrowed))
    yield of_minutes.UNGUIDED.judge(compare(sky if holds else _calmer(sky), elsewhere), rng)


def trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """Judge the claims once, on records for which they or their rivals are true.

    The claims on classes need most of a year. They are also tried on two years, because the number
    of classes grows with the record.
    """
    if days >= YEAR:
        yield from _classes(days, holds, rng)
    if days == YEAR:
        yield _methods(days, holds, rng)
    if days <= YEAR:
        yield from _downscaling(days, holds, rng)
