"""Simulated records for the rules on the normalised parabola, under the sun at Chetumal.

Clouds come from a Gaussian field that is correlated within each day and from day to day. Each
scenario transforms that field in its own way. The generator's rules are tried with the walk's
bounds taken from the levels, because no realistic sky suits both kinds of bounds at once.

Two rules have a reading whose answer hardly depends on the sky: A always needs sine terms in
standard time, and eq. 24 always fits its own record. With that reading included, one of the two
errors could never occur, so each of these rules is tried on its other reading alone.
"""

import dataclasses
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special, stats

from solarlib import DailyParabolas, ParabolaModel, Record, UnsuitableRecordError
from solarlib.arrays import Floats, persistent_normals
from solarlib.models.parabola import CHETUMAL, MINUTES, SLOTS
from solarlib.models.years import blank_days
from solarlib.papers import chetumal
from solarlib.papers.claims import Claim, Finding

SIZES = (25, 90, 300, 1000)
CLEAR_SKY = 0.75
"""The clearness index under a clear sky."""
DAY_TO_DAY, STEP_TO_STEP = 0.4, 0.85

SCENARIOS = {
    chetumal.SMOOTHING.title: (
        "clouds pass at different times on different days",
        "clouds tend to return at the same times each day",
    ),
    chetumal.MASTER_CURVE.title: (
        "the sun is out 60 % of the time",
        "the sun is out 25 % of the time, so most values lie below the curve",
    ),
    chetumal.WIDE_AT_NOON.title: (
        "clouds remove a fraction of the irradiance",
        "the fluctuations in W/m² have the same size all day",
    ),
    chetumal.NO_CHANGE.title: (
        "sunshine and cloud each last for a while",
        "the sky clears by 15 % of the clear-sky irradiance in most steps, then clouds over",
    ),
    chetumal.COSINES.title: (
        "the cloudy season is centred on the June solstice (judged in solar time only)",
        "the cloudy season is centred on the September equinox",
    ),
    chetumal.GUMBEL.title: (
        "A (in solar time), B and C have slowly varying, negatively skewed residuals",
        "their slow variations are Gaussian",
    ),
    chetumal.RESEMBLANCE.title: (
        "the cloud cover changes gradually, like a bounded walk",
        "short, deep shadows interrupt a clear sky",
    ),
    chetumal.THROUGH_THE_YEAR.title: (
        "the cloud cover is the same in every month",
        "April has 25 % less irradiance than the trend allows",
    ),
    chetumal.ENERGY.title: (
        "the mean residual is near the middle of the bounds (judged on the walk only)",
        "the residuals are skewed, so the walk has about 10 % too little energy",
    ),
}


class Sky:
    """The sun over a run of days that begins on a random date, and a cloud field for them."""

    def __init__(self, days: int, rng: np.random.Generator) -> None:
        # A record of 300 days or more covers enough months for a trend, wherever it begins.
        self.dates = pd.date_range("2017", periods=365 + days)[rng.integers(365) :][:days]
        self.blank, self.rng = blank_days(CHETUMAL, self.dates[0], days, 600), rng
        self.clear = CLEAR_SKY * self.blank.sun.extra.reshape(days, SLOTS)
        daily = persistent_normals((days,), DAY_TO_DAY, rng)[:, None]
        self.field = 0.6 * daily + 0.8 * persistent_normals((days, SLOTS), STEP_TO_STEP, rng)

    def record(self, ghi: Floats) -> Record:
        """A record of this irradiance, with 1 % sensor noise."""
        noisy = ghi.clip(0) * self.rng.normal(1, 0.01, ghi.shape)
        return self.blank.replace(self.blank.data.assign(ghi=noisy.ravel()))

    def days(self, ghi: Floats, step: str = "10min") -> DailyParabolas:
        """The parabolas of this irradiance."""
        return DailyParabolas.fit(self.record(ghi).average(step))

    def broken(self, sunny: Floats | float, field: Floats | None = None) -> Floats:
        """GHI when the sun is out for this fraction of the time, and clouds let 35 % through."""
        field = self.field if field is None else field
        return self.clear * (0.35 + 0.65 * special.expit(5 * (field + special.ndtri(sunny))))

    def gradual(self, power: float = 1.4) -> Floats:
        """GHI with a clear-sky index from 0.3 to 1. A higher `power` skews it towards 1.

        With the default, the fitted walk has about the same mean as the record.
        """
        return self.clear * (1 - 0.7 * special.ndtr(self.field) ** power)


def _only(reading: str, claim: Claim) -> Claim:
    return dataclasses.replace(claim, measure=lambda *evidence: claim.measure(*evidence)[reading])


def _description(sky: Sky, holds: bool) -> Iterator[Finding]:
    claims = chetumal.SMOOTHING, chetumal.MASTER_CURVE, chetumal.WIDE_AT_NOON, chetumal.NO_CHANGE
    if holds:
        records = [sky.days(sky.broken(0.6))] * len(claims)
    else:
        count, rng = len(sky.dates), sky.rng
        returning = persistent_normals((SLOTS, count), 0.97, rng).T
        steps_since_cloud = (np.arange(SLOTS) + rng.integers(5, size=(count, 1))) % 5
        rivals = (
            sky.broken(0.6, returning),
            sky.broken(0.25),
            (0.8 * sky.clear + 50 * sky.field) * (sky.clear > 0),
            sky.clear * (0.35 + 0.15 * steps_since_cloud + 0.02 * sky.field),
        )
        records = [sky.days(ghi) for ghi in rivals]
    for claim, days in zip(claims, records, strict=True):
        yield claim.judge(days, sky.rng)


def _trends(sky: Sky, holds: bool) -> Iterator[Finding]:
    angle = 2 * np.pi * (sky.dates.day_of_year.to_numpy() - (172 if holds else 265)) / 365
    seasonal = sky.broken(0.6 - 0.2 * np.cos(angle)[:, None])
    yield _only("solar time", chetumal.COSINES).judge(sky.days(seasonal, "1h"), sky.rng)

    # Shift, stretch and scale each day. The changes must be slow to survive the moving average.
    slow = persistent_normals((3, len(sky.dates)), 0.93, sky.rng)
    if holds:
        slow = (
            stats.gumbel_l.ppf(special.ndtr(slow)) - stats.gumbel_l.mean()
        ) / stats.gumbel_l.std()
    warped = [
        (1 + 0.08 * scale)
        * np.interp(720 + (MINUTES - 720 - 15 * shift) / (0.9 + 0.03 * stretch), MINUTES, ghi)
        for ghi, (shift, stretch, scale) in zip(
            sky.clear * (0.85 + 0.05 * sky.field), slow.T, strict=True
        )
    ]
    yield chetumal.GUMBEL.judge(sky.days(np.array(warped), "1h"), sky.rng)


def _fitted(sky: Sky, ghi: Floats) -> tuple[DailyParabolas, dict[str, ParabolaModel]]:
    days = sky.days(ghi)
    try:
        return days, {"the walk": ParabolaModel.fit(days.record, variant="published")}
    except UnsuitableRecordError:
        return days, {}


def _generator(sky: Sky, holds: bool) -> Iterator[Finding]:
    if holds:
        shadows = wet_april = skewed = _fitted(sky, sky.gradual())
    else:
        april = sky.dates.month.to_numpy()[:, None] == 4
        in_shadow = sky.rng.random(sky.field.shape) < 0.2 * special.ndtr(sky.field)
        shadows = _fitted(sky, sky.clear * np.where(in_shadow, 0.2, 1))
        wet_april = _fitted(sky, sky.gradual() * np.where(april, 0.75, 1))
        skewed = _fitted(sky, sky.gradual(power=3.5))
    days, models = shadows
    made = {name: model.generate(2001, years=2, seed=sky.rng) for name, model in models.items()}
    yield chetumal.RESEMBLANCE.judge(days, made, sky.rng)
    yield chetumal.THROUGH_THE_YEAR.judge(*wet_april, sky.rng)
    yield _only("the walk", chetumal.ENERGY).judge(*skewed, sky.rng)


def trials(days: int, holds: bool, rng: np.random.Generator) -> Iterator[Finding]:
    """Judge every claim once, on records for which the claims or their rivals are true."""
    sky = Sky(days, rng)
    for part in (_description, _trends, _generator):
        yield from part(sky, holds)
