"""The claims about measured days: the moving average, the trends, the master curve and the maps.

Each is judged on a `DailyParabolas` and a seed.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import stats

from solarlib.arrays import Floats, Ints, Mask, Seed, divide
from solarlib.core.record import require_step
from solarlib.errors import UnsuitableRecordError
from solarlib.models.parabola.days import CLOCKS, DailyParabolas
from solarlib.papers.claims import (
    AGREEMENT,
    RESAMPLES,
    Claim,
    Estimate,
    Readings,
    Rule,
    resampled_days,
)
from solarlib.stats import maps
from solarlib.stats.resampling import circular_blocks
from solarlib.stats.trends import COSINE_TERMS, harmonics

MIN_DAYS = 20
WEEK = 7
TREND_BLOCK = 3 * WEEK
"""Days per bootstrap block for A, B and C, each of which is computed from eleven days."""
SMALL = 0.1
"""Section 3.3 calls values within 0.1 of zero "small". The paper names no other scale."""
PRINTED_BANDWIDTH = 0.0364
NEAR_NOON, NEAR_ENDS = 0.25, 0.75
"""Values of |m*| that mark off the middle quarter of the day, and the outer quarter."""
MAP_RESAMPLES = 30


def _fitted_rows(days: DailyParabolas) -> Ints:
    rows = np.flatnonzero(days.parameters["A"].notna())
    if len(rows) < MIN_DAYS:
        raise UnsuitableRecordError(
            f"it needs {MIN_DAYS} days with a parabola, and the record has {len(rows)}"
        )
    return rows


def _by_days(
    statistic: Callable[[Ints], float], rows: Ints, seed: Seed, detail: str = ""
) -> Estimate:
    """Compute a statistic on these rows of a table of days, and on resamples of them."""
    again = [statistic(rows[drawn]) for drawn in resampled_days(len(rows), seed=seed)]
    return Estimate(statistic(rows), again, detail)


def _smoothing(days: DailyParabolas, seed: Seed = None) -> Estimate:
    rows, time = _fitted_rows(days), days.normalised[0]
    parabola = days.parameters[["C"]].to_numpy() * (1 - time**2)
    compared = (np.abs(time) <= 1) & ~np.isnan(days.ghi) & ~np.isnan(days.smooth)

    def daily_sums(curves: Floats) -> Floats:
        departure = np.where(compared, curves - parabola, np.nan)
        roughness = np.nansum(np.abs(np.diff(departure, 2)), axis=1)
        return np.column_stack([roughness, np.nansum(np.abs(departure), axis=1)])

    after, before = daily_sums(days.smooth), daily_sums(days.ghi)

    def shares_left(rows: Ints) -> Floats:
        return divide(after[rows].sum(axis=0), before[rows].sum(axis=0))

    detail = "{:.2f} of the roughness and {:.2f} of the distance".format(*shares_left(rows))
    return _by_days(lambda rows: shares_left(rows).max(), rows, seed, detail)


SMOOTHING = Claim(
    "Figs. 1 and 2, the trimmed average gives smooth bell-shaped days",
    "The trimmed moving average smooths out short fluctuations, and brings out the bell shape",
    "the larger of two fractions that remain after averaging: that of the roughness (the mean "
    "absolute second difference), and that of the distance from the parabola",
    # A mean of seven independent days leaves 1 / sqrt(7) = 0.38, and no smoothing leaves 1. The
    # limit is the geometric mean of the two.
    Rule(high=0.6),
    _smoothing,
)


def _scatter(day_of_year: Floats, values: Floats, *, sines: bool) -> Floats:
    """Subtract the least-squares seasonal trend from each column of `values`."""
    basis = harmonics(day_of_year) if sines else harmonics(day_of_year)[:, :COSINE_TERMS]
    return np.asarray(values - basis @ np.linalg.lstsq(basis, values)[0])


def _on_each_clock(
    days: DailyParabolas, of_each: Callable[[Floats, Floats], Floats], digits: int, seed: Seed
) -> Readings:
    """Estimate the largest of `of_each(day_of_year, values)` among A, B and C, on each clock."""
    # Hourly means distort the skewness of A and B, and the trend of B.
    require_step(days.record, 20 * 60, "this check needs a time step of 20 min or less")
    days.trends()  # refuses a record that misses much of the year

    def estimate(known: pd.DataFrame) -> Estimate:
        day, values = known.index.day_of_year.to_numpy(float), known.to_numpy()
        detail = ", ".join(
            f"{value:z.{digits}f} for {name}"
            for name, value in zip("ABC", of_each(day, values), strict=True)
        )
        drawn = circular_blocks(len(day), TREND_BLOCK, RESAMPLES, seed)
        again = [of_each(day[rows], values[rows]).max() for rows in drawn]
        return Estimate(of_each(day, values).max(), again, detail)

    return {f"{clock} time": estimate(days.on_clock(clock)) for clock in CLOCKS}


def _gain_from_sines(days: DailyParabolas, seed: Seed = None) -> Readings:
    def percent_removed(day: Floats, values: Floats) -> Floats:
        free, locked = (_scatter(day, values, sines=sines).std(axis=0) for sines in (True, False))
        return 100 * (1 - divide(free, locked))

    return _on_each_clock(days, percent_removed, 0, seed)


COSINES = Claim(
    "Table 2 and Fig. 3, two cosines describe the trends",
    "A, B and C are in phase with the June solstice, and a constant and two cosines are enough",
    "the largest reduction that sine terms give in the residual standard deviation of A, B or C, "
    "in %",
    # A year contains about 33 independent periods of eleven days. With so few, two unnecessary
    # terms can reduce the standard deviation by 10 % through sampling error alone.
    Rule(high=10),
    _gain_from_sines,
    digits=0,
)


def _skewness(days: DailyParabolas, seed: Seed = None) -> Readings:
    return _on_each_clock(days, lambda *known: stats.skew(_scatter(*known, sines=False)), 1, seed)


GUMBEL = Claim(
    "Table 3, the scatter has Gumbel's long lower tail",
    "The residuals of A, B and C agree with Gumbel distributions, and have a negative skewness",
    "the highest of the three skewnesses",
    # The Gumbel distribution for minima has a skewness of -1.14, but the text claims only the sign.
    Rule(high=0),
    _skewness,
    digits=1,
    heading="Table 3, the residuals from the trends are negatively skewed",
)


def _gathering(days: DailyParabolas, seed: Seed = None) -> Estimate:
    rows = _fitted_rows(days)
    residuals = np.where(np.abs(days.normalised[0]) <= 1, days.residuals, np.nan)
    # Count the points in bands of equal width parallel to the curve. Band 0 is centred on it.
    band, others = np.rint(residuals / (2 * SMALL)), [*range(-5, 0), *range(1, 6)]
    around = (band == 0).sum(axis=1)
    elsewhere = np.column_stack([(band == other).sum(axis=1) for other in others])

    def ratio(rows: Ints) -> float:
        return float(around[rows].sum() / max(elsewhere[rows].sum(axis=0).max(), 1))

    share = around.sum() / np.count_nonzero(~np.isnan(residuals))
    return _by_days(ratio, rows, seed, f"{share:.0%} of all points are within 0.1 of the curve")


MASTER_CURVE = Claim(
    "Fig. 4, the data gather around the master curve",
    "The curve seems to describe the average trend fairly, since the data are denser around it",
    "the number of points within 0.1 of the curve, divided by the largest number in any other "
    "band of that width",
    Rule(low=1),
    _gathering,
    digits=1,
)


def _increments(days: DailyParabolas) -> tuple[Ints, Ints, Floats]:
    return maps.increments_at_nodes(days.normalised[0], days.residuals, len(days.nodes) - 1)


def _noon_over_ends(days: DailyParabolas, seed: Seed = None) -> Estimate:
    rows, (row, node, increments) = _fitted_rows(days), _increments(days)
    from_noon = np.abs(days.nodes[node])

    def daily_moments(wanted: Mask) -> Floats:
        sums = [np.bincount(row, wanted * increments**power, len(days.dates)) for power in range(3)]
        return np.column_stack(sums)

    def spread(moments: Floats) -> float:
        count, total, squares = moments.sum(axis=0)
        return float(np.sqrt(squares / count - (total / count) ** 2)) if count else np.nan

    noon, ends = daily_moments(from_noon < NEAR_NOON), daily_moments(from_noon > NEAR_ENDS)
    return _by_days(lambda rows: spread(noon[rows]) / spread(ends[rows]), rows, seed)


WIDE_AT_NOON = Claim(
    "Figs. 5 and 6, the rates are narrow at dawn and dusk and wide at noon",
    "The likely range of r* is narrow near sunrise and nightfall, and wide around noon",
    "the standard deviation of r* in the middle quarter of the day, divided by that in the first "
    "and last eighths",
    # The paper judges the contrast by eye. We assume that this needs a ratio of at least 1.5.
    Rule(low=1.5),
    _noon_over_ends,
    digits=1,
)


def _peaks_at_zero(days: DailyParabolas, seed: Seed = None) -> Estimate:
    rows, (row, node, increments) = _fitted_rows(days), _increments(days)
    season = days.season[row]
    seasons = np.flatnonzero(np.bincount(days.season[rows]) >= MIN_DAYS)
    if not len(seasons):
        raise UnsuitableRecordError(f"it needs {MIN_DAYS} days with a parabola in one season")

    def peaks(rows: Ints) -> Floats:
        """Find the mode of each slice, by season and node; NaN for a season not drawn."""
        repeats = np.bincount(rows, minlength=len(days.dates))[row]
        found = np.full((len(seasons), len(days.nodes)), np.nan)
        for at, number in enumerate(seasons):
            taken = np.repeat(np.arange(len(row)), repeats * (season == number))
            if len(taken):
                drawn = node[taken], increments[taken]
                density = maps.density_map(*drawn, len(days.nodes), days.bandwidth)
                found[at] = maps.GRID[density.argmax(axis=1)]
        return found

    def percent_at_zero(distance: Floats) -> float:
        return float(100 * np.mean(distance <= SMALL))

    # Sampling error scatters the modes even if the claim is true, and resampling adds more scatter.
    # So the two replicates put every mode at the near end, and at the far end, of its own interval.
    distance = np.abs(peaks(rows))
    again = [peaks(rows[drawn]) for drawn in resampled_days(len(rows), MAP_RESAMPLES, seed)]
    margin = stats.norm.ppf(AGREEMENT) * np.nanstd(again, axis=0)
    ends = [percent_at_zero(distance + margin), percent_at_zero(distance - margin)]
    detail = (
        f"the farthest mode is {distance.max():.3f} from zero, and "
        f"{np.mean(distance <= PRINTED_BANDWIDTH):.0%} are within the paper's bandwidth"
    )
    return Estimate(percent_at_zero(distance), ends, detail)


NO_CHANGE = Claim(
    "Section 3.3, no change is the likeliest",
    "In any season and at any time of day, the most likely value of r* is near 0",
    "the percentage of seasons and times of day at which the mode is within 0.1 of zero, the "
    "range that the paper calls small",
    # Each mode is estimated from about 90 values, so we allow 5 % to miss through sampling error.
    Rule(low=95),
    _peaks_at_zero,
    digits=1,
    heading="Section 3.3, the most likely rate of change is near zero",
)
