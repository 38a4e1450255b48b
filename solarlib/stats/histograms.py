"""Daily histograms of the clearness index (Frimane et al., 2019, section 3.1)."""

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints, divide, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.checks import as_points

BINS = 13
"""The number in the example of the authors' R package, which has 10-minute data."""


def daily_histograms(clearness: ArrayLike, day: ArrayLike, bins: int = BINS) -> Floats:
    """Compute each day's histogram of the clearness index, as in section 3.1 of [1]_.

    Parameters
    ----------
    clearness : array-like
        The clearness index. NaN is skipped, and a value below 0 or above 1 is counted in the first
        or the last bin.
    day : array-like of int
        The number of each value's day, counted from 0. For a record, this is `record.sun.day`.
    bins : int, default 13
        The number of equal bins from 0 to 1.

    Returns
    -------
    numpy.ndarray
        The fraction of each day's values (row) in each bin (column). A row sums to 1, or is NaN if
        its day has no values.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import numpy as np
    >>> from solarlib import stats
    >>> stats.daily_histograms([0.1, 0.7, 0.8, 1.1, np.nan], [0, 0, 0, 0, 1], bins=2).tolist()
    [[0.25, 0.75], [nan, nan]]
    """
    values, days = _paired(clearness, day)
    bins, known = whole_number(bins, "`bins`", 2), ~np.isnan(values)
    cells = days[known] * bins + _bin(values[known], bins)
    counts = np.bincount(cells, minlength=(days.max() + 1) * bins).reshape(-1, bins)
    return divide(counts, counts.sum(axis=1, keepdims=True))


def number_of_bins(clearness: ArrayLike, day: ArrayLike) -> int:
    """Choose a number of bins, at least 2, that shows a day's shape and leaves no bin empty.

    The paper states those two aims but gives no formula. We take the median over the days of the
    Freedman-Diaconis width, 2 IQR / n^(1/3). The resulting number is then lowered until no bin is
    empty over the whole record; single days always have empty bins. The parameters are those of
    `daily_histograms`.
    """
    values, days = _paired(clearness, day)
    known = np.flatnonzero(~np.isnan(values))
    if len(known) == 0:
        raise SolarlibError("there is no clearness value to choose bins for")
    known = known[np.argsort(days[known], kind="stable")]
    values = np.clip(values[known], 0, 1)
    groups = np.split(values, np.flatnonzero(np.diff(days[known])) + 1)
    width = np.median([2 * np.ptp(np.quantile(g, [0.25, 0.75])) / np.cbrt(len(g)) for g in groups])
    # Days of one repeated value have no width, and a day cannot fill more bins than it has values.
    most = int(np.ceil(1 / max(width, 1 / np.median([len(g) for g in groups]))))
    filled = (b for b in range(most, 2, -1) if np.bincount(_bin(values, b), minlength=b).all())
    return next(filled, 2)


def as_histograms(histograms: ArrayLike) -> Floats:
    """Scale rows of counts, densities or fractions so that each sums to 1."""
    table = as_points(histograms, "histograms", least=1)
    totals = table.sum(axis=1, keepdims=True)
    if table.shape[1] < 2 or (table < 0).any() or not totals.all():
        raise SolarlibError("each histogram needs 2 or more bins, none negative and not all empty")
    return table / totals


def coordinates(histograms: ArrayLike) -> Floats:
    """Express histograms in one dimension fewer, preserving the distances between them.

    The bins sum to 1, so their covariance matrix is singular. Dropping a bin would fix that, but
    the variance floor would then treat that bin differently from the others. Helmert's orthonormal
    contrasts remove the same dimension and treat all bins alike.
    """
    shares = as_histograms(histograms)
    k = np.arange(1, shares.shape[1])
    return (shares.cumsum(axis=1)[:, :-1] - k * shares[:, 1:]) / np.sqrt(k * (k + 1))


def principal_scores(histograms: ArrayLike, count: int) -> Floats:
    """Each day's scores on the first `count` principal components of the cumulative histograms.

    Accumulating makes two histograms close if their values lie in neighbouring bins, and it removes
    most of the exact zeros. The scores keep the histograms' unit, a fraction of the day's values.
    """
    cumulative = as_histograms(histograms).cumsum(axis=1)[:, :-1]
    whole_number(count, "`principal_components`", 1, cumulative.shape[1])
    centred = cumulative - cumulative.mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred)[1][:, ::-1][:, :count]
    # The sign of an eigenvector is arbitrary. Fixing it makes a seed give one result everywhere.
    axes *= np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(count)])
    return centred @ axes


def _bin(values: Floats, bins: int) -> Ints:
    return np.clip(values * bins, 0, bins - 1).astype(np.int64)


def _paired(clearness: ArrayLike, day: ArrayLike) -> tuple[Floats, Ints]:
    values, days = np.asarray(clearness, float), np.asarray(day)
    if values.ndim != 1 or values.shape != days.shape or len(values) == 0:
        raise SolarlibError(
            f"clearness and day must be series of one length, not {values.shape} and {days.shape}"
        )
    if days.dtype.kind not in "iu" or days.min() < 0:
        raise SolarlibError("days must be numbered by whole numbers from 0 up")
    return values, days.astype(np.int64)
