"""Each rule on made-up records and tables whose truth is known, through the real method."""

import dataclasses
import itertools
from functools import cache

import numpy as np
import pandas as pd
import pytest
from controls import assert_control, both_controls

from solarlib import DailyParabolas, ParabolaModel, Site
from solarlib.models.parabola.days import solar_noon
from solarlib.models.years import blank_days
from solarlib.papers import chetumal, claims
from solarlib.papers.chetumal import Printed
from solarlib.papers.chetumal.generator_claims import DIRECT
from solarlib.stats.walks import BOUNDS, STARTS

PAPER = Printed()
CLOCK = (np.arange(144) + 0.5) / 36


def record_of(days=365, noon=2.0, half_width=0.9, peak=800.0, light=1.0, added=0.0):
    """Parabolas on the equator, times `light` and plus `added` times their peak."""
    noon, half_width, peak = (np.reshape(value, (-1, 1)) for value in (noon, half_width, peak))
    time = (CLOCK - noon) / half_width
    ghi = np.maximum(peak * (light * (1 - time**2) + added), 0) * (np.abs(time) < 1)
    blank = blank_days(Site(0, 0), pd.Timestamp("2021-01-01"), days, 600)
    # A trace of noise keeps quality control from taking a smooth day for a stuck sensor.
    ghi = ghi + np.random.default_rng(0).uniform(8, 9, (days, 144))
    return blank.replace(blank.data.assign(ghi=ghi.ravel() * (blank.sun.extra > 0)))


def judged(claim, **weather):
    return claim.judge(DailyParabolas.fit(record_of(**weather)), 1)


def shadows(chance, days=60, depth=0.6, seed=1):
    """The light left by clouds that last ten minutes and come with this chance."""
    return 1 - depth * (np.random.default_rng(seed).random((days, 144)) < chance)


def noise(size, days=60):
    return np.random.default_rng(2).normal(0, size, (days, 144))


def with_trends(claim, wave=np.cos, skew=-1):
    """Three years in which A, B and C follow a wave, and each leaves it for 20 days in 80."""
    day = np.arange(1095)
    season = wave(2 * np.pi * (day - 171) / 365)
    spells = [skew * (day // 20 % 4 == turn) for turn in range(3)]
    sun = blank_days(Site(0, 0), pd.Timestamp("2021-01-01"), len(day), 86400).sun
    between_the_clocks = 2 + 0.4 * (solar_noon(sun) - 2)
    return judged(
        claim,
        days=len(day),
        noon=between_the_clocks + 0.14 * spells[0],
        half_width=0.87 + 0.02 * season + 0.12 * spells[1],
        peak=600 + 100 * season + 80 * spells[2],
    )


@cache
def fitted(weather):
    """A year of one kind of weather, and its published model under each reading."""
    day = np.arange(365)[:, None]
    hum = noise(0.01, 365)
    record = {
        # Small independent steps, as the model assumes.
        "gentle": lambda: record_of(added=0.03 * np.sin(0.01 * noise(50, 365).cumsum(axis=1))),
        # Every drop is undone at once, which a walk with no memory cannot imitate.
        "passing shadows": lambda: record_of(light=shadows(0.09, 365, depth=0.9), added=hum),
        "half as bright": lambda: record_of(light=0.5, added=hum),
        "wet April": lambda: record_of(light=np.where(day // 30 == 3, 0.5, 1), added=hum),
    }[weather]()
    models = {
        f"{bounds}, {start}": ParabolaModel.fit(
            record, variant="published", bounds=bounds, start=start
        )
        for bounds, start in itertools.product(BOUNDS, STARTS)
        # One start is enough where neither reading of it matters.
        if start == "mean" or weather == "gentle"
    }
    return DailyParabolas.fit(record), models


def resemblance(weather):
    days, models = fitted(weather)
    made = {name: model.generate(2001, seed=1) for name, model in models.items()}
    return chetumal.RESEMBLANCE.judge(days, made, 1)


def printed(claim, table=None, cell=None, value=None, **numbers):
    """The paper's numbers, with some of them or one cell of a table changed."""
    if table:
        numbers[table] = getattr(PAPER, table).copy()
        numbers[table].loc[cell] = value
    return lambda: claim.judge(dataclasses.replace(PAPER, **numbers))


def span_of_bins(steps, bins):
    # With two steps in a day, a derivative and a change in one step are the same thing.
    return printed(chetumal.BINS, steps=steps, bins=bins, bin_width=0.02)


FENCE = np.where(np.arange(144) % 3 == 0, 0.4, 1)
SAWTOOTH = 0.2 * (np.arange(144) % 4)
# A parabola from sunrise to sunset is fitted exactly, and leaves no drift in the residual.
WHOLE_DAY = {"half_width": 1.0, "peak": 500}
CONTROLS = {
    chetumal.SEASONS: (
        printed(chetumal.SEASONS),
        printed(chetumal.SEASONS, "table1", (2, "from_day"), 135),
    ),
    chetumal.RECORD_LENGTH: (
        printed(chetumal.RECORD_LENGTH, last_day="2018-01-31"),
        printed(chetumal.RECORD_LENGTH, last_day="2018-01-30"),
    ),
    chetumal.STEPS: (printed(chetumal.STEPS), printed(chetumal.STEPS, "table2", ("B", "y0"), 0.91)),
    chetumal.BINS: (span_of_bins(2, 100), span_of_bins(64, 20)),
    chetumal.NOON_SCATTER: (
        printed(chetumal.NOON_SCATTER, "table3", ("A", "nu"), 0.03),
        printed(chetumal.NOON_SCATTER, "table2", ("A", "y1"), 0.1),
    ),
    chetumal.RATING: (
        printed(chetumal.RATING),
        printed(chetumal.RATING, "table4", ("vmp", "value"), 30.06),
    ),
    chetumal.SMOOTHING: (
        lambda: judged(chetumal.SMOOTHING, days=60, light=shadows(0.3)),
        # A fence's shadows fall at the same minutes every day, and survive the average.
        lambda: judged(chetumal.SMOOTHING, days=60, light=FENCE),
    ),
    chetumal.COSINES: (
        lambda: with_trends(chetumal.COSINES),
        lambda: with_trends(chetumal.COSINES, wave=np.sin),
    ),
    chetumal.GUMBEL: (
        lambda: with_trends(chetumal.GUMBEL),
        lambda: with_trends(chetumal.GUMBEL, skew=1),
    ),
    chetumal.MASTER_CURVE: (
        # Deep shadows pull the mean far below the curve, and leave most points on it.
        lambda: judged(chetumal.MASTER_CURVE, days=60, light=shadows(0.3, depth=0.8)),
        # Where clear days are few, the curve runs between them and the overcast ones.
        lambda: judged(
            chetumal.MASTER_CURVE, days=60, light=np.where(np.arange(60) % 4, 0.2, 1)[:, None]
        ),
    ),
    chetumal.WIDE_AT_NOON: (
        lambda: judged(chetumal.WIDE_AT_NOON, days=60, light=shadows(0.3)),
        lambda: judged(chetumal.WIDE_AT_NOON, days=60, added=noise(0.02)),
    ),
    chetumal.NO_CHANGE: (
        lambda: judged(chetumal.NO_CHANGE, days=125, **WHOLE_DAY, light=shadows(0.1, 125)),
        # The irradiance rises in three steps out of four.
        lambda: judged(chetumal.NO_CHANGE, days=125, **WHOLE_DAY, added=SAWTOOTH),
    ),
    chetumal.RESEMBLANCE: (lambda: resemblance("gentle"), lambda: resemblance("passing shadows")),
    chetumal.THROUGH_THE_YEAR: (
        lambda: chetumal.THROUGH_THE_YEAR.judge(*fitted("gentle"), 1),
        lambda: chetumal.THROUGH_THE_YEAR.judge(*fitted("wet April"), 1),
    ),
    chetumal.ENERGY: (
        lambda: chetumal.ENERGY.judge(*fitted("gentle"), 1),
        # Eq. 24 is nearly exact on its own record, so only the wrong model fails every reading.
        lambda: chetumal.ENERGY.judge(fitted("gentle")[0], fitted("half as bright")[1], 1),
    ),
}


@both_controls(chetumal.CLAIMS, CONTROLS)
def test_controls(control, expected):
    assert_control(control, expected)


def test_a_true_model_is_not_blamed_for_the_weather_of_single_months():
    truth = ParabolaModel.fit(record_of(added=noise(0.01, 365), light=0.55), variant="published")
    worst = []
    for seed in range(5):
        light = np.random.default_rng(seed).uniform(0.1, 1, (365, 1))
        days = DailyParabolas.fit(record_of(light=light))
        finding = chetumal.THROUGH_THE_YEAR.judge(days, {"true": truth}, seed)
        assert finding.readings["true"].holds(chetumal.THROUGH_THE_YEAR.rule) is None
        worst.append(finding.readings["true"].value)
    assert np.median(worst) > chetumal.THROUGH_THE_YEAR.rule.high


def test_eq_24_read_directly_keeps_the_energy_that_the_walk_loses():
    days, models = fitted("passing shadows")
    finding = chetumal.ENERGY.judge(days, models, 1)
    assert finding.verdict == claims.DEPENDS
    assert abs(finding.readings[DIRECT].value) < 1.5
    assert finding.readings["levels, mean"].value < -20


def test_eq_24_uses_the_residuals_of_each_days_own_season():
    # From season 2 on, one day in four is half as bright. A parabola averages 2/3 of its peak.
    day = np.arange(1, 219)[:, None]
    light = np.where((day >= 125) & (day % 4 == 0), 0.5, 1)
    days = DailyParabolas.fit(record_of(len(day), light=light, **WHOLE_DAY))
    model = fitted("gentle")[1]["levels, mean"]
    levels = chetumal.expected_directly(days, model, np.array([80, 172])).levels
    assert levels.mean(axis=1) == pytest.approx([0, -0.25 * 0.5 * 2 / 3], abs=0.01)


def test_a_smooth_average_must_also_be_bell_shaped():
    # The average removes the noise, but keeps the cloud that returns every afternoon.
    light = 1 - 0.6 * np.exp(-(((CLOCK - 2.3) / 0.2) ** 2))
    finding = judged(chetumal.SMOOTHING, days=30, light=light, added=noise(0.03, 30), **WHOLE_DAY)
    assert finding.verdict == claims.NOT_CONFIRMED


def test_table_3s_means_are_no_evidence_of_a_misprint():
    assert chetumal.LAW_MEANS.judge(PAPER).verdict == claims.UNCHECKABLE


def test_a_short_record_is_inconclusive():
    days = DailyParabolas.fit(record_of(days=15, light=shadows(0.3, 15)))
    for claim in (chetumal.SMOOTHING, chetumal.COSINES, chetumal.MASTER_CURVE, chetumal.NO_CHANGE):
        assert claim.judge(days, 1).verdict == claims.INCONCLUSIVE
    assert chetumal.ENERGY.judge(days, {}, 1).verdict == claims.INCONCLUSIVE


def test_noise_in_the_peaks_is_not_held_against_the_paper():
    # The increments are normal about zero, so the claim is true, but their slices are broad.
    finding = judged(chetumal.NO_CHANGE, days=30, **WHOLE_DAY, light=1 + noise(0.15, 30))
    assert finding.readings[""].value < chetumal.NO_CHANGE.rule.low
    assert finding.verdict == claims.INCONCLUSIVE
