"""Hourly data from longer means, such as daily totals or a climate model's 3-hour means.

A *span* is the period that one given mean covers.
"""

import numpy as np

from solarlib.arrays import Floats, Ints, Mask, divide
from solarlib.models.minutes import keep_means
from solarlib.models.years.analogue_days import MAX_INDEX, AnalogueDays
from solarlib.models.years.clear_days import ClearHours, clear_day_index, cloudless_chance

LIKELY_CLOUDLESS = 0.4
"""A day is made cloudless above this probability, which gives about the measured number."""

WELL_LIT = 0.5
"""A span's clear-sky index is reliable if its clear-sky GHI exceeds this share of the day's."""

MIN_RELIABLE_SPANS = 3
"""A day with this many reliable spans is judged by them, and not by its total."""

EVEN, NEARLY_CLEAR = 0.02, 0.92
"""Such a day is cloudless if its spans vary by less than `EVEN` and exceed `NEARLY_CLEAR`."""

SMOOTHING_PASSES = 4

POLAR_GLOW = 2.0
"""GHI above this multiple of the clear sky is taken as twilight or a sensor's night offset."""

FAINTEST = 1e-3
"""Added to every borrowed index, so that an hour with no irradiance can still be scaled."""


def hours_under(
    model: AnalogueDays, clear: ClearHours, means: Floats, rng: np.random.Generator
) -> Floats:
    """Generate the GHI in each interval of `clear`, keeping the `means` of equally long spans.

    The means are in W/m2. A mean that is NaN gives a gap.
    """
    day, light = clear.sun.day, clear.ghi
    spans = np.repeat(np.arange(len(means)), len(light) // len(means))

    def by_span(values: Floats) -> Floats:
        return values.reshape(len(means), -1)

    def span_mean(values: Floats) -> Floats:
        return by_span(values).mean(axis=1)

    # Irradiance that the sun cannot explain is spread evenly over its span, at the end.
    sunlit = np.minimum(means, POLAR_GLOW * span_mean(light))
    index = divide(sunlit, span_mean(light))[spans]
    daily_index = clear.daily_index(index * light)
    clear_day = clear_day_index(daily_index)[day]
    wanted = index / clear_day

    shares = model.borrow(clear, wanted, spans, rng)
    # A span that is short of energy gains it in its cloudy hours, not in its clear ones.
    room = np.maximum(1 - shares, 0)
    shortfall = span_mean(light * (np.nan_to_num(wanted) - shares))
    lift = divide(shortfall, span_mean(light * room), 0.0).clip(0, 1)
    shares = shares + lift[spans] * room + FAINTEST

    well_lit = span_mean(light)[spans] > WELL_LIT * clear.energy[day] / 24
    trusted = np.where(well_lit, wanted, np.nan)
    cloudless = _cloudless(clear, trusted, daily_index, spans)[day]
    several_a_day = len(means) > len(daily_index)
    shares = np.where(
        cloudless, _smooth_curve(trusted, clear, spans) if several_a_day else 1, shares
    )

    ceiling = MAX_INDEX * np.fmax(index, clear_day) * light
    ghi = keep_means(by_span(light * shares), sunlit, by_span(ceiling))
    return (ghi + (means - sunlit)[:, None]).ravel()


def _cloudless(clear: ClearHours, index: Floats, daily_index: Floats, spans: Ints) -> Mask:
    """Choose the cloudless days, from their spans if enough are reliable, or else their totals."""
    sun = clear.sun
    first_of_span = np.diff(spans, prepend=-1) > 0
    enough = sun.per_day(first_of_span & ~np.isnan(index)) >= MIN_RELIABLE_SPANS

    level = clear.daily_index(index * clear.ghi)
    even = clear.daily_index((index - level[sun.day]) ** 2 * clear.ghi) < EVEN**2
    likely = cloudless_chance(daily_index, clear.noon_cos_zenith) > LIKELY_CLOUDLESS
    return even & np.where(enough, level > NEARLY_CLEAR, likely)


def _smooth_curve(index: Floats, clear: ClearHours, spans: Ints) -> Floats:
    """Find a continuous curve whose mean over each span is close to that span's `index`."""
    position, light = np.arange(len(index)), np.bincount(spans, clear.ghi)
    wanted = divide(np.bincount(spans, clear.ghi * index), light)
    lit = wanted > 0
    curve = np.ones(len(index))
    if lit.any():
        centres = np.bincount(spans, clear.ghi * position)[lit] / light[lit]
        for _ in range(SMOOTHING_PASSES):
            reached = np.bincount(spans, clear.ghi * curve)[lit] / light[lit]
            curve = curve * np.interp(position, centres, wanted[lit] / reached)
    return curve
