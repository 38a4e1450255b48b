"""The paper's procedure applied to another station, and the statistics of its claims."""

from collections.abc import Iterable, Sequence, Sized

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, divide, generator
from solarlib.core.indices import with_diffuse
from solarlib.core.record import Record
from solarlib.core.sun_textbook import hourly_extraterrestrial
from solarlib.errors import UnsuitableRecordError
from solarlib.models.monthly_beta import Month
from solarlib.papers.claims import BLOCK_DAYS, Estimate, Readings, resampled_days
from solarlib.papers.dakar.t_test import ABSURD_LAWS, CRITICAL_T
from solarlib.papers.dakar.tables import critical_rmse
from solarlib.quality import clean
from solarlib.stats import beta
from solarlib.stats.goodness import LEVEL, binned_fit_test, daily_counts

LEAST_MONTHS = 6
"""A claim about every month of a year is not judged on less than half a year of data."""
MOST_MONTHS = 36
"""To save time, the bootstrap tests use only the first three years."""
REPLICATES = 20


def textbook_extra(hourly: Record, *, exact_orbit: bool = False) -> Floats:
    """Compute the extraterrestrial irradiance G0 of each hour by eqs. 3-9, in W/m2."""
    place = hourly.site.latitude, hourly.site.longitude
    return hourly_extraterrestrial(hourly.index, *place, exact_orbit=exact_orbit)


def paper_months(record: Record, component: str = "ghi") -> list[Month]:
    """Clean a record, and list its `dated_months` in order of time."""
    return list(dated_months(clean(record), component).values())


def dated_months(
    record: Record, component: str = "ghi", *, min_elevation: float = 0
) -> dict[tuple[int, int], Month]:
    """Prepare the samples of section 2.2 from a cleaned record, by (year, month).

    The index is "ghi" or "dhi" divided by the G0 of eqs. 3-9, and values above 1 are dropped. As in
    the paper, every sunlit hour is kept, unless `min_elevation` (degrees) is raised. Years are not
    pooled, so a long record does not face a stricter test than Dakar's single year.
    """
    hourly = with_diffuse(record).average("1h")
    index, sun = divide(hourly.values(component), textbook_extra(hourly)), hourly.sun
    kept = (index <= 1) & (sun.above(min_elevation) | (min_elevation == 0))
    days = sun.day[kept]
    groups = pd.Series(index[kept], days).groupby([sun.dates.year[days], sun.dates.month[days]])
    months = {key: Month(hours.to_numpy(), hours.index.to_numpy()) for key, hours in groups}
    return {key: month for key, month in months.items() if month.can_be_fitted}


def textbook_error(hourly: Record, *, seed: Seed = None) -> Readings:
    """Compute the mean absolute error of eqs. 3-9, as a percentage of the mean G0.

    The paper takes the Earth's orbit from tables that we do not have. One reading replaces them
    with Spencer's series. The other uses the exact orbit, which leaves only the error of the
    equations themselves.
    """
    exact = hourly.sun.per_day(hourly.sun.extra)
    if not exact.any():
        raise UnsuitableRecordError("the sun never rises in this record")
    draws = np.array([np.arange(len(exact)), *resampled_days(len(exact), seed=seed)])
    readings = {}
    for name, exact_orbit in (("Spencer's orbit", False), ("the exact orbit", True)):
        error = np.abs(textbook_extra(hourly, exact_orbit=exact_orbit) - hourly.sun.extra)
        percent = 100 * divide(hourly.sun.per_day(error)[draws].sum(1), exact[draws].sum(1))
        readings[name] = Estimate(percent[0], percent[1:])
    return readings


def wrong_laws_rejected(
    months: Sequence[Month], wrong: Floats | None = None, *, seed: Seed = None
) -> Estimate:
    """Compute the percentage of trials in which the t test rejects ten wrong frequencies.

    Each row of `wrong` is tried on each month. By default, the rows come from `ABSURD_LAWS`.
    """
    require_months(months, 1)
    if wrong is None:
        wrong = np.array([law.frequencies() for law in ABSURD_LAWS.values()])
    gaps = _with_resamples(months, seed)[:, :, None, :] - wrong
    # Eq. 24, in which RMSE^2 - MBE^2 is the variance of the differences.
    t = np.sqrt((gaps.shape[-1] - 1) * gaps.mean(axis=-1) ** 2 / gaps.var(axis=-1))
    percent = 100 * np.mean(t >= CRITICAL_T, axis=(1, 2))
    return Estimate(percent[0], percent[1:], f"the largest t is {t[0].max():.3f}")


def months_rejected(months: Sequence[Month], *, seed: Seed = None) -> Estimate:
    """Compute the percentage of months in which `binned_fit_test` rejects the paper's fit at 5 %.

    The replicates cannot be bootstrap resamples, because a resampled month does not follow a beta
    distribution even if the original did. Each replicate therefore uses another seed, and leaves
    out a few consecutive days.
    """
    require_months(months, LEAST_MONTHS)
    rng, months = generator(seed), months[:MOST_MONTHS]

    def rejected(month: Month, resamples: int) -> bool:
        test = binned_fit_test(month.values, month.days, resamples=resamples, seed=rng)
        return test.p_value <= LEVEL

    count = sum(rejected(month, 999) for month in months)
    replicates = [
        100 * np.mean([rejected(_without_a_run(month, rng), 199) for month in months])
        for _ in range(REPLICATES)
    ]
    detail = "each month of each year is tested separately"
    return Estimate(100 * count / len(months), replicates, detail)


def monthly_distances(months: Iterable[Month], *, seed: Seed = None) -> pd.DataFrame:
    """Measure the paper's fit in each month.

    The columns are the `mean` index, the fit's `rmse`, the RMSE of sampling error alone
    (`rmse_sampling`), whether the fit is `rejected` at the 5 % level, its `Month.largest_error`,
    and the effective number of independent `values_per_day`.
    """
    rng, rows = generator(seed), []
    for month in months:
        test = binned_fit_test(month.values, month.days, resamples=199, seed=rng)
        days = len(np.unique(month.days))
        (one_a_day,) = critical_rmse([month.moment_fit], [days], trials=500, seed=rng)
        rows.append(
            {
                "mean": month.moment_fit.mean,
                "rmse": test.distance,
                "rmse_sampling": test.typical,
                "rejected": float(test.p_value <= LEVEL),
                "largest_error": month.largest_error,
                # Sampling error falls as the square root of the number of independent values.
                "values_per_day": (one_a_day / test.critical) ** 2,
            }
        )
    return pd.DataFrame(rows)


def values_per_day(months: Iterable[Month], *, seed: Seed = None) -> Floats:
    """Estimate the effective number of independent values in a day, for each month."""
    return monthly_distances(months, seed=seed)["values_per_day"].to_numpy()


def mean_over_rmse(
    clearness: Sequence[Month], diffuse: Sequence[Month] = (), *, seed: Seed = None
) -> Estimate:
    """Compute the smallest ratio of a month's mean index to the RMSE of the paper's fit.

    The minimum of many months is lower than that of a few, so only the first twelve are used.
    """
    require_months(clearness, LEAST_MONTHS)
    observed = _with_resamples([*clearness[:12], *diffuse[:12]], seed)
    rmse = np.sqrt(np.mean((beta.moment_fit_shares(observed) - observed) ** 2, axis=-1))
    least = divide(observed @ beta.MIDPOINTS, rmse).min(axis=1)
    return Estimate(
        least[0], least[1:], "for both indices" if diffuse else "for the clearness index"
    )


def _with_resamples(months: Sequence[Month], seed: Seed) -> Floats:
    """Bin frequencies by (resample, month, bin). The first resample is the month itself."""
    rng, totals = generator(seed), []
    for month in months:
        counts = daily_counts(month.values, month.days)
        choices = [np.arange(len(counts)), *resampled_days(len(counts), seed=rng)]
        totals.append(counts[np.array(choices)].sum(axis=1))
    stacked = np.stack(totals, axis=1)
    return stacked / stacked.sum(axis=-1, keepdims=True)


def _without_a_run(month: Month, rng: np.random.Generator) -> Month:
    """Remove a few consecutive days from a month, provided that the rest can still be fitted."""
    days = np.unique(month.days)
    kept = np.isin(month.days, np.roll(days, rng.integers(len(days)))[BLOCK_DAYS:])
    shorter = Month(month.values[kept], month.days[kept])
    return shorter if shorter.can_be_fitted else month


def require_months(months: Sized, least: int) -> None:
    """Refuse a record with fewer than `least` months that can be fitted."""
    if len(months) < least:
        raise UnsuitableRecordError(
            f"this needs {least} months with enough valid hours, and the record has {len(months)}"
        )
