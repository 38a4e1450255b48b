"""The headline statistics of Osorio de la Rosa and colleagues' paper, at one station.

The paper uses 10-minute data, but most stations are hourly. So the parabola and its trends are
computed from hourly means at every station. Where the data allow, they are computed again from
10-minute means, in columns that end in `_10min`; the pairs show what hourly averaging changes.
The walk and the energy need most of a year at 10 minutes or less.
"""

from contextlib import suppress

import numpy as np
from scipy import ndimage, optimize, stats

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.record import Record
from solarlib.errors import UnsuitableRecordError
from solarlib.models.parabola import DailyParabolas, ParabolaModel
from solarlib.papers.chetumal.generator_claims import DIRECT, exposures_by_reading, ramp_quantiles
from solarlib.papers.chetumal.record_claims import SMALL, TREND_BLOCK
from solarlib.papers.chetumal.tables import daily_anomalies, rice_bins, scatter_of, smooth_share
from solarlib.papers.survey import Headline, interval
from solarlib.stats import maps
from solarlib.stats.resampling import circular_blocks
from solarlib.stats.trends import COSINE_TERMS, Trend, harmonics
from solarlib.stats.walks import BOUNDS

RESAMPLES, MIN_BLOCKS = 200, 8
MODE_BANDWIDTH = 0.05
"""The kernel bandwidth with which the most common residual is found, as a fraction of the peak."""
SIMULATED_YEARS = 3

SHAPE = Headline(
    "Do normalised days gather around one parabola?",
    "The master curve seems to describe the average trend fairly, since the data are denser "
    "around it (section 2.2 and their Fig. 4).",
    "residual R* (fraction of the peak)",
    series={"parabola_mode": "most common residual", "parabola_mean": "mean residual"},
    reference=0,
    digits=3,
    answer="Yes, the most common irradiance lies close to the parabola, but the mean is lower.",
)
TRENDS = Headline(
    "Are two cosines enough for the seasonal trends?",
    "A constant and two cosines, in phase with the summer solstice, are enough for the trends of "
    "A, B and C (section 3.2).",
    "error removed by sine terms (%)",
    series={
        "parabola_gain_A": "time of peak A, in standard time",
        "parabola_gain_A_solar": "time of peak A, in solar time",
        "parabola_gain_B": "half-width B",
        "parabola_gain_C": "peak irradiance C",
    },
    answer="At most stations they are enough for the peak irradiance. For the time of the peak, "
    "they are enough in solar time but not in standard time.",
    reference=0,
    digits=1,
)
WALK = Headline(
    "Do simulated days resemble measured days?",
    "Simulated and measured days have a qualitative resemblance (section 5 and their Fig. 7).",
    "simulated / measured",
    series={
        "parabola_ramps_levels": "90th percentile of 10-minute ramps",
        "parabola_spread_levels": "standard deviation of daily exposure",
    },
    reference=1,
    answer="Their large ramps have about the measured size, but smooth days are almost absent.",
)
EXPOSURE = Headline(
    "Does the model reproduce the measured energy?",
    "The model describes the average behaviour well, and can estimate solar production (the "
    "abstract, section 5 and their Fig. 8).",
    "error in energy (%)",
    series={
        "parabola_energy_direct": "expected (eq. 24)",
        "parabola_energy_levels": "walk, bounds from levels",
        "parabola_energy_increments": "walk, bounds from increments",
    },
    answer="Yes for the paper's formula for the mean. The energy of simulated days depends on "
    "how we interpret the bounds of their random walk.",
    reference=0,
    digits=1,
)
HEADLINES = (SHAPE, TRENDS, WALK, EXPOSURE)


def _resampled_means(daily: Floats, seed: Seed) -> Floats:
    """Average a table of days over its rows: first all days, then each block bootstrap resample."""
    count = len(daily)
    drawn = circular_blocks(count, min(TREND_BLOCK, count // MIN_BLOCKS + 1), RESAMPLES, seed)
    repeats = np.array([np.ones(count), *(np.bincount(rows, minlength=count) for rows in drawn)])
    return np.asarray(repeats @ daily / count)


def _estimate(name: str, values: Floats) -> dict[str, float]:
    return interval(f"parabola_{name}", values[0], values[1:])


def shape(days: DailyParabolas, seed: Seed, suffix: str = "") -> dict[str, float]:
    """Estimate the mode and the mean of the daytime residuals R*, and the fraction near zero."""
    row, column = np.nonzero((np.abs(days.normalised[0]) <= 1) & ~np.isnan(days.ghi))
    residual, day = days.residuals[row, column], np.unique(row, return_inverse=True)[1]
    cells = np.arange(day.max() + 2), maps.CELL_EDGES
    counts = _resampled_means(np.histogram2d(day, residual, cells)[0], seed)
    density = ndimage.gaussian_filter1d(counts, MODE_BANDWIDTH / maps.SPACING, mode="constant")
    sums = [np.bincount(day, values) for values in (None, residual, np.abs(residual) <= SMALL)]
    size, total, near = _resampled_means(np.column_stack(sums), seed).T
    return (
        _estimate(f"mode{suffix}", maps.GRID[density.argmax(axis=1)])
        | _estimate(f"mean{suffix}", total / size)
        | {f"parabola_near{suffix}": near[0] / size[0]}
    )


def _trends(days: DailyParabolas, suffix: str) -> dict[str, float]:
    """Compute the terms of eq. 14, the residuals' skewness, and the part of C that sines add."""
    trends, year = days.trends(clock="solar"), np.arange(1, 366)
    skewness, row = scatter_of(days, trends, "solar").skew(), {}
    for name, trend in zip("ABC", trends, strict=True):
        row[f"skew_{name}"] = skewness[name]
        if name != "A":
            row[f"{name}0"], row[f"{name}1"] = trend.coefficients[:2]
    missed = days.trends(sines=True)[2](year) - trends[2](year)
    row["missed_C"] = 100 * np.sqrt(np.mean(missed**2)) / row["C0"]
    return {f"parabola_{name}{suffix}": float(value) for name, value in row.items()}


def gumbel_offset(residuals: Floats) -> float:
    """Fit a Gumbel density to the histogram of residuals, and divide its mean by its scale.

    Their Table 3 may have been fitted in this way. Such a curve follows the peak of the histogram,
    so its mean need not be the residuals' mean of zero.
    """
    bins = int(np.ceil(rice_bins(len(residuals))))
    heights, edges = np.histogram(residuals / residuals.std(), bins, density=True)
    middles = (edges[1:] + edges[:-1]) / 2
    location, scale = optimize.least_squares(
        lambda guess: stats.gumbel_l.pdf(middles, *guess) - heights,
        (0.5, 0.8),
        bounds=((-np.inf, 0.01), np.inf),
    ).x
    return float(location / scale - np.euler_gamma)


def _fullest_year(days: DailyParabolas) -> dict[str, float]:
    """Compute `gumbel_offset` for C in the most complete year, since the paper has one year."""
    peak = days.parameters["C"].dropna()
    peak = peak[peak.index.year == np.bincount(peak.index.year).argmax()]
    day = peak.index.day_of_year
    return {"parabola_gumbel_C": gumbel_offset(peak.to_numpy() - Trend.fit(day, peak)(day))}


def _gain_from_sines(days: DailyParabolas, seed: Seed, suffix: str) -> dict[str, float]:
    """Compute how much sine terms reduce the RMS error of each year, when fitted to the others."""
    known = days.on_clock().assign(A_solar=days.on_clock("solar")["A"])
    basis, values, errors = harmonics(known.index.day_of_year), known.to_numpy(), []
    for year in known.index.year.unique():
        train = known.index.year != year
        if known.index.month[train].nunique() == 12:
            errors.append(
                np.hstack([
                    values[~train] - terms[~train] @ np.linalg.lstsq(terms[train], values[train])[0]
                    for terms in (basis[:, :COSINE_TERMS], basis)
                ])
            )  # fmt: skip
    # A few days left over beside one full year would not test a seasonal trend.
    if sum(map(len, errors)) < len(known) / 2:
        return {}
    cosines, with_sines = np.hsplit(_resampled_means(np.vstack(errors) ** 2, seed), 2)
    row: dict[str, float] = {}
    for name, gain in zip(known, 100 * (1 - np.sqrt(with_sines / cosines)).T, strict=True):
        row |= _estimate(f"gain_{name}{suffix}", gain)
    return row


def energy(days: DailyParabolas, models: dict[str, ParabolaModel], seed: Seed) -> dict[str, float]:
    """Estimate the percentage error in energy of eq. 24, and of the walk of each named model."""
    row: dict[str, float] = {}
    for name, table in exposures_by_reading(days, models).items():
        measured, expected = _resampled_means(table.to_numpy(), seed).T
        column = "energy_direct" if name == DIRECT else f"energy_{name}"
        row |= _estimate(column, 100 * (expected / measured - 1))
    return row


def _spread(record: Record, seed: Seed) -> Floats:
    return np.sqrt(_resampled_means(daily_anomalies(record).dropna().to_numpy() ** 2, seed))


def _generator(days: DailyParabolas, rng: np.random.Generator) -> dict[str, float]:
    """Compare the published model with the record that it was fitted to, as the paper does."""
    record = days.record
    models = {name: ParabolaModel.fit(record, variant="published", bounds=name) for name in BOUNDS}
    ramps, spread = ramp_quantiles(record, rng)[:, 0], _spread(record, rng)
    row = {"parabola_smooth_measured": smooth_share(record)}
    for name, model in models.items():
        made = model.generate(2001, years=SIMULATED_YEARS, seed=rng)
        row |= _estimate(f"ramps_{name}", ramp_quantiles(made, rng)[:, 0] / ramps)
        row |= _estimate(f"spread_{name}", _spread(made, rng) / spread)
        row[f"parabola_smooth_{name}"] = smooth_share(made)
    return row | energy(days, models, rng)


def measure(record: Record, seed: Seed) -> dict[str, float | str]:
    """Compute the survey's columns for one cleaned record, leaving out what it cannot give."""
    rng, row = generator(seed), dict[str, float | str]()
    steps = {"": DailyParabolas.fit(record.average("1h"))}
    with suppress(UnsuitableRecordError):
        steps["_10min"] = DailyParabolas.fit(record.average("10min"))
    for suffix, days in steps.items():
        row |= shape(days, rng, suffix)
        with suppress(UnsuitableRecordError):
            row |= _trends(days, suffix) | _gain_from_sines(days, rng, suffix)
            row |= _generator(days, rng) if suffix else _fullest_year(days)
    return row
