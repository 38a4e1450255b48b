"""Simulated records on which the claims of Linguet, Pousset and Olivier are true, or just false.

Every record lies under the real sun of Rochambeau in French Guiana. Its daily clearness index
persists from day to day, and fills the three sky classes about equally.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from solarlib.arrays import Floats, persistent_normals
from solarlib.core.sun import DAY, HOUR, MIN_ELEVATION, SunPath
from solarlib.models import polo, tag
from solarlib.papers import guiana
from solarlib.papers.claims import INCONCLUSIVE, NOT_CONFIRMED, REPLICATED, Claim, Finding
from solarlib.papers.guiana import claims
from solarlib.papers.guiana.identification import HOURS_READINGS
from solarlib.papers.guiana.validation import POLO_READINGS, TAG_READINGS
from solarlib.stats.laws import Law, fit_law

SIZES = (300, 1000)
"""A shorter record seldom has 20 days of each sky class in each half, and gets no verdict."""
LATITUDE, LONGITUDE = 4.82, -52.37
PERSISTENCE = 0.3
CORRELATION = 0.2
"""Between two random terms of the same day: twice the limit of the rule on independence."""
LOGISTIC = Law("logistic", {"mu": 0, "s": 0.55})
# With these shapes, each distribution leads the exponential by about as much as in Table 2. Their
# means are near 0.11, as at real stations.
PAPER = (
    Law("nakagami", {"m": 0.47, "omega": 0.02}),
    Law("nakagami", {"m": 0.57, "omega": 0.02}),
    Law("weibull", {"k": 1.24, "lambda": 0.12}),
)
RIVALS = ("beta", "beta", "gamma")
"""The runners-up of Table 4."""
BEST_LAW_RIVALS = ("beta", "weibull", "gamma")
"""The best candidates of Table 2 that the paper does not choose."""
# In C1, Weibull's lead over the exponential lies between the two criteria's penalties. In C2,
# Rayleigh's distribution fits better than the exponential.
REORDERED = (
    Law("weibull", {"k": 1.03, "lambda": 0.11}),
    Law("nakagami", {"m": 0.75, "omega": 0.02}),
    PAPER[2],
)
U_SHAPED = (Law("beta", {"alpha": 0.4, "beta": 0.4}),) * 3
U_SHAPED_SCALE = 0.4
TILT = 0.45
"""The rise in the clearness index from sunrise to an overhead sun, which neither model is told."""

_LOGISTIC = "TAG with a logistic random term"
_GAUSSIAN = (_LOGISTIC, "TAG with the closest Gaussian random term")
_AMPLITUDES = "amplitudes that follow the paper's distributions, correlated within a day"
_POLO = "Polo's generator with the paper's distributions"
_TILTED = "the same, but the clearness index rises with the sun in a way that the model lacks"
_DEPENDENT = ("independent random terms", "a correlation of 0.2 between the terms of a day")
SCENARIOS = {
    claim.title: scenario
    for claim, scenario in {
        claims.ORDER_FOR_TAG: _GAUSSIAN,
        claims.LOGISTIC_OVER_GAUSSIAN: _GAUSSIAN,
        **dict.fromkeys(claims.TAG_RECOGNISED.values(), _GAUSSIAN),
        **{
            claim: (_AMPLITUDES, f"the closest {name} distribution")
            for claim, name in zip(
                claims.BEST_LAW.values(), ("beta", "Weibull", "gamma"), strict=True
            )
        },
        claims.SAME_FIVE: (_AMPLITUDES, "a shape for which Rayleigh displaces the exponential"),
        claims.RANK_ALIKE: (_AMPLITUDES, "two fits so close that BIC and Φ prefer different ones"),
        claims.TAG_INDEPENDENT: _DEPENDENT,
        claims.POLO_INDEPENDENT: _DEPENDENT,
        claims.INVARIANT: (_AMPLITUDES, "a second half that follows the second-best distributions"),
        **{
            claim: (_POLO, f"the same generator with the closest {name} distribution")
            for claim, name in zip(claims.POLO_RECOGNISED.values(), RIVALS, strict=True)
        },
        claims.HARD_TO_TELL: (
            _POLO,
            "U-shaped amplitudes, which only a scaled beta distribution fits",
        ),
        claims.CLOSE_CURVES: (_POLO, _TILTED),
        claims.COMPARABLE["Polo"]: (_POLO, _TILTED),
        claims.COMPARABLE["TAG"]: (_LOGISTIC, _TILTED),
    }.items()
}


@cache
def closest(name: str, law: Law) -> Law:
    """The member of a family that is nearest to `law`, by Kullback-Leibler divergence."""
    return fit_law(name, law.quantile((np.arange(20_000) + 0.5) / 20_000))


def sky(days: int, rng: np.random.Generator) -> pd.DataFrame:
    """A table like `hours_with_sun`, from a random date, that lacks only the hourly index."""
    start = (11_000 + rng.integers(365)) * DAY + 4 * HOUR  # Solar midnight is near 03:30 UTC.
    sun = SunPath(LATITUDE, LONGITUDE, start, HOUR, 24 * days)
    month = (12 * sun.dates.year + sun.dates.month).to_numpy()[sun.day]
    daily = (0.48 + 0.13 * persistent_normals((days + 1,), PERSISTENCE, rng)).clip(0.1, 0.75)
    table = {"day": sun.day, "month": month, "daily": daily[sun.day], "height": sun.cos_zenith}
    hours = pd.DataFrame(table | {"extra": sun.extra, "solar_time": sun.solar_time})
    hours["monthly"] = hours.groupby("month")["daily"].transform("mean")
    return hours[sun.above(MIN_ELEVATION)].reset_index(drop=True)


def uniforms(hours: pd.DataFrame, correlation: float, rng: np.random.Generator) -> Floats:
    """A uniform number for each hour, which shares a persistent effect with the rest of its day."""
    of_day = persistent_normals((hours["day"].max() + 1,), PERSISTENCE, rng)[hours["day"]]
    own = rng.standard_normal(len(hours))
    return special.ndtr(correlation**0.5 * of_day + (1 - correlation) ** 0.5 * own)


def tag_record(days: int, law: Law, correlation: float, rng: np.random.Generator) -> pd.DataFrame:
    """Eqs. 5 and 7, with the monthly clearness index as input."""
    hours = sky(days, rng)
    k, height = hours["monthly"].to_numpy(), hours["height"].to_numpy()
    y, phi = law.quantile(uniforms(hours, correlation, rng)), tag.correlation(k)
    for at in np.flatnonzero(hours["day"].diff() == 0):
        y[at] += phi[at] * y[at - 1]
    return hours.assign(clearness=tag.hourly_mean(k, height) + tag.hourly_spread(k, height) * y)


def _by_class(hours: pd.DataFrame, values: list[Floats]) -> Floats:
    return np.choose(polo.sky_class(hours["daily"].to_numpy()), values)


def amplitude_record(
    days: int, laws: tuple[Law, ...], correlation: float, rng: np.random.Generator
) -> pd.DataFrame:
    """Hours whose extracted amplitudes follow these distributions under every reading.

    Polo's generator does not give that, because the mean of its hours is not the index that it was
    given. Here the signs of a day's ten deviations are chosen so that they nearly cancel.
    """
    hours = sky(days, rng).query("7 <= solar_time < 17")
    # The equation of time gives a few days of the year an hour more or less.
    hours = hours[hours.groupby("day")["day"].transform("size") == 10]
    shares = uniforms(hours, correlation, rng)
    amplitudes = _by_class(hours, [law.quantile(shares) for law in laws]).reshape(-1, 10)
    patterns = np.array(list(itertools.product((-1, 1), repeat=10)))
    signs = patterns[np.abs(amplitudes @ patterns.T).argmin(axis=1)]
    return hours.assign(clearness=hours["daily"] + (signs * amplitudes).ravel())


def _with_energy_ratio(hours: pd.DataFrame, clearness: Floats) -> pd.DataFrame:
    sums = hours.assign(ghi=clearness * hours["extra"]).groupby("day")[["ghi", "extra"]]
    ghi, extra = sums.transform("sum").to_numpy().T
    return hours.assign(clearness=clearness, daily=ghi / extra)


def polo_record(
    days: int, laws: tuple[Law, ...], rng: np.random.Generator, scale: float = 1.0
) -> pd.DataFrame:
    """Eq. 15 within physical bounds. As at a station, the daily index comes from the hours."""
    hours = sky(days, rng)
    upward, shares = rng.random(len(hours)) < 0.5, rng.random(len(hours))
    room = np.where(upward, polo.CEILING - hours["daily"], hours["daily"]) / scale
    amplitude = scale * _by_class(hours, [law.quantile_within(shares, 0, room) for law in laws])
    return _with_energy_ratio(hours, hours["daily"] + np.where(upward, amplitude, -amplitude))


def tilted(hours: pd.DataFrame) -> pd.DataFrame:
    """The same hours, with a higher clearness index under a high sun."""
    rise = TILT * (hours["height"] - hours["height"].mean())
    return _with_energy_ratio(hours, hours["clearness"] + rise)


def halves(hours: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Alternate years of a long record and alternate weeks of a short one, as in `split_days`."""
    block = 365 if hours["day"].max() > 365 + 180 else 7
    first = hours["day"] // block % 2 == 0
    return hours[first], hours[~first]


def experiments(
    build: Callable[..., Any], hours: pd.DataFrame, readings: Mapping[str, Any]
) -> list:
    """For each reading, a function that runs its experiment the first time that it is called."""
    return [
        cache(lambda one={name: reading}: build(*halves(hours), readings=one))
        for name, reading in reversed(list(readings.items()))  # The first is the slowest to judge.
    ]


def judge_in_turn(claim: Claim, runs: list, rng: np.random.Generator) -> Finding:
    """Judge one reading at a time, and stop as soon as a yes or a no has become impossible."""
    verdicts = set()
    for run in runs:
        finding = claim.judge(run(), seed=rng)
        verdicts.add(finding.verdict)
        if verdicts not in ({REPLICATED}, {NOT_CONFIRMED}):
            return Finding(claim, INCONCLUSIVE, "the readings are not unanimous")
    return finding


def tag_trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """The claims about TAG."""
    hours = tag_record(days, LOGISTIC if holds else closest("gaussian", LOGISTIC), 0, rng)
    found = {
        name: guiana.tag_contest(reading.select(hours), "monthly", seed=rng)
        for name, reading in HOURS_READINGS.items()
    }
    yield claims.ORDER_FOR_TAG.judge(found)
    yield claims.LOGISTIC_OVER_GAUSSIAN.judge(found)
    terms = hours if holds else tag_record(days, LOGISTIC, CORRELATION, rng)
    yield claims.TAG_INDEPENDENT.judge(terms, seed=rng)

    def build(*periods: pd.DataFrame, readings: Mapping[str, Any]) -> Any:
        return guiana.tag_experiments(*periods, seed=rng, readings=readings)

    runs = experiments(build, hours, TAG_READINGS)
    for claim in claims.TAG_RECOGNISED.values():
        yield judge_in_turn(claim, runs, rng)
    if not holds:
        runs = experiments(build, tilted(tag_record(days, LOGISTIC, 0, rng)), TAG_READINGS)
    yield judge_in_turn(claims.COMPARABLE["TAG"], runs, rng)


def amplitude_trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """The claims about the distributions of Polo's amplitude."""

    def contests(days: int, laws: tuple[Law, ...]) -> Any:
        return guiana.contests(amplitude_record(days, laws, CORRELATION, rng), seed=rng)

    laws = PAPER if holds else tuple(map(closest, BEST_LAW_RIVALS, PAPER))
    found = contests(days, laws)
    for claim in claims.BEST_LAW.values():
        yield claim.judge(found)
    found = found if holds else contests(days, REORDERED)
    yield claims.SAME_FIVE.judge(found)
    yield claims.RANK_ALIKE.judge(found)
    yield claims.INVARIANT.judge(contests(days // 2, PAPER), contests(days // 2, laws))
    hours = amplitude_record(days, PAPER, 0 if holds else CORRELATION, rng)
    yield claims.POLO_INDEPENDENT.judge(hours, seed=rng)


def polo_trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """The claims about the hours that Polo's generator makes."""

    def run_on(hours: pd.DataFrame) -> list:
        return experiments(guiana.polo_experiments, hours, POLO_READINGS)

    runs = run_on(polo_record(days, PAPER if holds else tuple(map(closest, RIVALS, PAPER)), rng))
    for claim in claims.POLO_RECOGNISED.values():
        yield judge_in_turn(claim, runs, rng)
    if not holds:
        runs = run_on(polo_record(days, U_SHAPED, rng, U_SHAPED_SCALE))
    yield judge_in_turn(claims.HARD_TO_TELL, runs, rng)
    if not holds:
        runs = run_on(tilted(polo_record(days, PAPER, rng)))
    yield judge_in_turn(claims.CLOSE_CURVES, runs, rng)
    yield judge_in_turn(claims.COMPARABLE["Polo"], runs, rng)


def trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """Each claim's finding on simulated records of so many days."""
    for part in (tag_trials, amplitude_trials, polo_trials):
        yield from part(days, holds, rng)
