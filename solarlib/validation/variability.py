"""Ramps, and the six daily quantifiers of variability that Frimane et al. (2019) use.

The paper defines four of the quantifiers only loosely. `quantifiers` states our definitions.
"""

import numpy as np
import pandas as pd
from pvlib import irradiance
from scipy import ndimage

from solarlib.arrays import Floats, Mask, divide, without_nan
from solarlib.core.record import Record, require_record
from solarlib.core.sun import MIN_ELEVATION, SunPath
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.stats import distances

QUANTIFIERS = ("sdi", "mi", "st", "icdf", "ssn", "fd")
WINDOW = 600
"""Length in seconds of the windows in which the absolute changes in GHI are summed."""
UNSTABLE = 500.0
"""A window is unstable if its changes sum to more than this, in W/m2."""
SUNSHINE = 120.0
"""The DNI threshold for sunshine, in W/m2."""
LEAST_COVERAGE, LEAST_SECONDS = 0.95, 7200
COVER_WIDTHS = 2 ** np.arange(6)
BINS = 20
ESTIMATORS = ("histogram", "kernel")
KERNEL_POINTS = 128


def scored_intervals(measured: Record) -> Mask:
    """Mark solar elevations above 5 degrees, on days with two such hours, 95 % measured."""
    sun = measured.sun
    high = sun.elevation > MIN_ELEVATION
    offered, seen = sun.per_day(high), sun.per_day(high & ~np.isnan(measured.values()))
    scored = (
        high & ((seen >= LEAST_COVERAGE * offered) & (offered * sun.step >= LEAST_SECONDS))[sun.day]
    )
    if not scored.any():
        raise UnsuitableRecordError("too little data: no day has 95 % of its daylight measured")
    return scored


def by_day(values: Floats, sun: SunPath, scored: Mask) -> Floats:
    """The scored values, with one row for each day, padded with NaN."""
    counts = sun.per_day(scored)
    filled = np.arange(counts.max()) < counts[counts > 0, None]
    table = np.full(filled.shape, np.nan)
    table[filled] = values[scored]
    return table


def _mean(rows: Floats) -> Floats:
    return divide(np.nansum(rows, axis=1), np.sum(~np.isnan(rows), axis=1))


def _window_sums(ghi: Floats, extra: Floats, width: int) -> Floats:
    """The sum of the absolute changes in each complete window of `width` steps of each day."""
    windows = (ghi.shape[1] - 1) // width
    changes = np.abs(np.diff(ghi))[:, : windows * width]
    sums = np.nansum(changes.reshape(len(ghi), windows, width), axis=-1)
    past_sunset = np.isnan(extra[:, width::width])
    return np.where(past_sunset, np.nan, sums)


def _sunshine(ghi: Floats, elevation: Floats, dates: pd.DatetimeIndex) -> Floats:
    """1 where the sun shines, else 0. DNI is always modelled, so any two series are comparable."""
    dni = irradiance.erbs(ghi, 90 - elevation, dates.day_of_year.to_numpy()[:, None])["dni"]
    return np.where(np.isnan(ghi), np.nan, dni > SUNSHINE)


def _fractal_dimension(ghi: Floats) -> Floats:
    """Estimate it from how the area of rectangles covering the curve grows with their width."""
    # The small term keeps the logarithm finite on a day of constant GHI.
    areas = [w * np.nansum(np.abs(np.diff(ghi[:, ::w])), axis=1) + 1e-9 for w in COVER_WIDTHS]
    return 2 - np.polyfit(np.log(COVER_WIDTHS), np.log(areas), 1)[0]


def quantifiers(record: Record, scored: Mask | None = None) -> pd.DataFrame:
    """Compute six measures of each day's variability, from section 5.1 of Frimane et al. [1]_.

    ====  ==================================================================================
    sdi   Standard deviation of the absolute changes in the clearness index (their eq. 9).
    mi    Mean of the same absolute changes.
    st    Fraction of 10-minute windows whose absolute changes in GHI sum to over 500 W/m2.
    icdf  Mean of those sums, the integral of their complementary distribution. [W/m2]
    ssn   Fraction of steps in which DNI, from the Erbs model, crosses 120 W/m2.
    fd    Fractal dimension, from covering the curve with rectangles 1 to 32 steps wide.
    ====  ==================================================================================

    Parameters
    ----------
    record : Record
        The measures are designed for 1-minute data, but are computed at the record's time step.
    scored : array_like of bool, optional
        Which intervals to use. By default, those with a solar elevation above 5 degrees, on days
        that have at least two such hours with 95 % of the values present.

    Returns
    -------
    pandas.DataFrame
        One row for each scored solar day, and one column for each measure.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions: Application to the generation of high temporal
       resolution synthetic solar irradiance data", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> from solarlib import validation
    >>> july = solarlib.read("graz").between("2017-07", "2017-07")
    >>> daily = validation.quantifiers(july)
    >>> list(daily.columns), bool(daily["fd"].between(1, 2).all())
    (['sdi', 'mi', 'st', 'icdf', 'ssn', 'fd'], True)
    """
    require_record(record)
    sun = record.sun
    scored = scored_intervals(record) if scored is None else np.asarray(scored, bool)
    if scored.shape != (len(record),) or not scored.any():
        raise SolarlibError(f"`scored` needs {len(record)} flags, one per interval, not all false")
    ghi, extra, elevation = (
        by_day(values, sun, scored) for values in (record.values(), sun.extra, sun.elevation)
    )
    dates = sun.dates[sun.per_day(scored) > 0]
    change = np.abs(np.diff(divide(ghi, extra)))
    mi, count = _mean(change), np.sum(~np.isnan(change), axis=1)
    sums = _window_sums(ghi, extra, max(1, round(WINDOW / sun.step)))
    columns = {
        "sdi": np.sqrt(divide(np.nansum((change - mi[:, None]) ** 2, axis=1), count - 1)),
        "mi": mi,
        "st": _mean(np.where(np.isnan(sums), np.nan, sums > UNSTABLE)),
        "icdf": _mean(sums),
        "ssn": _mean(np.abs(np.diff(_sunshine(ghi, elevation, dates)))),
        "fd": _fractal_dimension(ghi),
    }
    return pd.DataFrame(columns, dates)


def _bandwidth(pooled: Floats) -> float:
    """Silverman's bandwidth for a sample half the size of `pooled`.

    Both samples use it. Separate bandwidths would make samples of one distribution look different.
    """
    # This is SciPy's form of the rule. The form with quartiles gives 0 if most values are 0.
    return float(pooled.std() * (3 / 4 * len(pooled) / 2) ** -0.2)


def _kernel_shares(sample: Floats, edges: Floats, bandwidth: float) -> Floats:
    """The probability in each bin of a Gaussian kernel density estimate, reflected at the ends."""
    counts = np.histogram(sample, edges)[0].astype(float)
    smooth = ndimage.gaussian_filter1d(counts, max(bandwidth / (edges[1] - edges[0]), 1.0))
    # Adding half an observation, spread over the whole range, keeps the divergence finite.
    return (smooth + 0.5 / len(smooth)) / (len(sample) + 0.5)


def overlap_and_divergence(
    measured: Floats, synthetic: Floats, estimator: str = "histogram"
) -> tuple[float, float]:
    """The overlap coefficient and the divergence of two samples; see `agreement`."""
    pair = without_nan(measured), without_nan(synthetic)
    pooled = np.concatenate(pair)
    if estimator == "histogram":
        edges = np.histogram_bin_edges(pooled, BINS)
        return distances.overlap(*pair, edges), distances.directed_kl(*pair, edges) / np.log(2)
    edges, bandwidth = np.histogram_bin_edges(pooled, KERNEL_POINTS), _bandwidth(pooled)
    f, g = (_kernel_shares(sample, edges, bandwidth) for sample in pair)
    return float(np.minimum(f, g).sum()), float(f @ np.log2(f / g))


def agreement(
    measured: pd.DataFrame, synthetic: pd.DataFrame, *, estimator: str = "histogram"
) -> pd.DataFrame:
    """Compare the distributions of the daily quantifiers in two tables from `quantifiers`.

    Parameters
    ----------
    measured, synthetic : pandas.DataFrame
        Tables from `quantifiers`. They need not cover the same days.
    estimator : {"histogram", "kernel"}, default "histogram"
        How each distribution is estimated over the range of both samples: by a histogram of 20
        bins, or by a Gaussian kernel with Silverman's bandwidth. Frimane et al. [1]_ do not say
        which they use.

    Returns
    -------
    pandas.DataFrame
        For each quantifier, the overlap coefficient `ovc` (1 is best) and the Kullback-Leibler
        divergence `kld` in bits (0 is best). Because of sampling error, even two samples of the
        same distribution do not reach these values, especially if they are small.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions: Application to the generation of high temporal
       resolution synthetic solar irradiance data", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> from solarlib import validation
    >>> daily = validation.quantifiers(solarlib.read("graz").between("2017-07", "2017-07"))
    >>> validation.quantifier_agreement(daily, daily).loc["mi"].to_dict()
    {'ovc': 1.0, 'kld': 0.0}
    """
    if estimator not in ESTIMATORS:
        raise SolarlibError(
            f"`estimator` must be one of {', '.join(ESTIMATORS)}, not {estimator!r}"
        )
    for table in (measured, synthetic):
        if not isinstance(table, pd.DataFrame) or not set(QUANTIFIERS) <= set(table.columns):
            raise SolarlibError("give two tables of daily quantifiers, from validation.quantifiers")
        if not table[list(QUANTIFIERS)].notna().any().all():
            raise UnsuitableRecordError("too little data: a quantifier is known on no day")
    rows = [
        overlap_and_divergence(measured[name].to_numpy(), synthetic[name].to_numpy(), estimator)
        for name in QUANTIFIERS
    ]
    return pd.DataFrame(rows, pd.Index(QUANTIFIERS, name="quantifier"), ["ovc", "kld"])


def ramps(record: Record, scored: Mask) -> Floats:
    """The absolute change in GHI since the previous interval of the day; NaN outside `scored`."""
    values = np.where(scored, record.values(), np.nan)
    return np.r_[np.nan, np.where(np.diff(record.sun.day) == 0, np.abs(np.diff(values)), np.nan)]
