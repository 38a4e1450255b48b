"""Distances between the distributions of a measured and a synthetic sample.

Equation numbers are those of Linguet, Pousset and Olivier (2016). Ranges and bins depend on the
measured sample only. Different synthetic samples are therefore scored on the same scale, and
outliers cannot improve a score by widening that scale.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Ints, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_floats, as_sample

BINS = 50
# Divided by sqrt(N), this is the critical value of the Kolmogorov-Smirnov test at the 1 % level.
# The approximation is good from about N = 35.
CRITICAL = 1.63
# The count given to a bin that is empty in only one of two histograms.
EMPTY_BIN = 0.5


def ks_distance(measured: ArrayLike, synthetic: ArrayLike) -> float:
    """Compute the two-sample Kolmogorov-Smirnov (KS) statistic.

    This is the largest difference between the two empirical cumulative distribution functions,
    max abs(F1 - F2).

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.

    Returns
    -------
    float
        The distance, from 0 (identical distributions) to 1 (no overlap).

    Examples
    --------
    >>> ks_distance([0, 1, 2, 3], [2, 3, 4, 5])
    0.5
    """
    gap, width = _gaps(*_ordered(measured, synthetic))
    # Inside a run of tied values, the running difference is not a real value of |F1 - F2|.
    return float(gap[width > 0].max(initial=0))


def ksi(measured: ArrayLike, synthetic: ArrayLike) -> float:
    """Compute the Kolmogorov-Smirnov integral (KSI) of two samples.

    KSI [1]_ is the area between the two cumulative distribution functions. Linguet et al. (eq. 17)
    approximate it by a sum over 100 intervals. This function gives the exact integral, which is
    also called the 1-Wasserstein distance. It is the average distance that a value must move to
    turn one distribution into the other.

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.

    Returns
    -------
    float
        The distance, in the unit of the values.

    References
    ----------
    .. [1] B. Espinar et al., "Analysis of different comparison parameters applied to solar
       radiation data from satellite and German radiometric stations", Solar Energy 83, 118-125,
       2009. https://doi.org/10.1016/j.solener.2008.07.009

    Examples
    --------
    >>> ksi([0, 1, 2, 3], [2, 3, 4, 5])
    2.0
    """
    gap, width = _gaps(*_ordered(measured, synthetic))
    return float(gap @ width)


def ksi_percent(measured: ArrayLike, synthetic: ArrayLike) -> float:
    """Compute `ksi` as a percentage of the critical area.

    For N measured values, the critical area [1]_ is the measured range times 1.63 / sqrt(N), the
    critical value of the Kolmogorov-Smirnov test at the 1 % level. The same mismatch therefore
    gives a higher percentage in a longer record.

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.

    Returns
    -------
    float
        The percentage. Below 100, the mean difference between the cumulative distribution
        functions is smaller than the critical value.

    References
    ----------
    .. [1] B. Espinar et al., "Analysis of different comparison parameters applied to solar
       radiation data from satellite and German radiometric stations", Solar Energy 83, 118-125,
       2009. https://doi.org/10.1016/j.solener.2008.07.009

    Examples
    --------
    >>> round(ksi_percent(range(101), range(10, 111)))
    62
    """
    return _percent_above(0, measured, synthetic)


def over_percent(measured: ArrayLike, synthetic: ArrayLike) -> float:
    """Compute the OVER statistic as a percentage of the critical area.

    OVER [1]_ is like `ksi_percent`, but it counts only the part of the difference between the
    cumulative distribution functions that exceeds the critical value, 1.63 / sqrt(N).

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.

    Returns
    -------
    float
        The percentage. It is 0 if the difference never exceeds the critical value.

    References
    ----------
    .. [1] B. Espinar et al., "Analysis of different comparison parameters applied to solar
       radiation data from satellite and German radiometric stations", Solar Energy 83, 118-125,
       2009. https://doi.org/10.1016/j.solener.2008.07.009

    Examples
    --------
    >>> [round(over_percent(range(101), range(shift, shift + 101))) for shift in (10, 30)]
    [0, 70]
    """
    return _percent_above(1, measured, synthetic)


def symmetric_kl(measured: ArrayLike, synthetic: ArrayLike, bins: ArrayLike = BINS) -> float:
    """Compute the symmetric Kullback-Leibler divergence between the histograms of two samples.

    This is eq. 18 of [1]_, the sum of (p - q) log(p / q) / 2 over the bins, where p and q are the
    relative frequencies. It is the mean of the two directed divergences, or half of the Jeffreys
    divergence.

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.
    bins : int or array_like, default 50
        A number of equal bins over the measured range, or the edges of the bins. Two more bins
        collect the values below and above the edges, so that none is lost.

    Returns
    -------
    float
        The divergence in nats. It is 0 for identical histograms, and has no upper limit.

    Notes
    -----
    The paper does not say what to do with an empty bin, which would make the sum infinite. We
    ignore a bin that is empty in both samples. If it is empty in only one, we give it a count of
    one half in that sample. Other histograms are not changed.

    References
    ----------
    .. [1] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038

    Examples
    --------
    >>> round(symmetric_kl([0, 0, 1, 1], [0, 0, 0, 1], bins=2), 3)
    0.137
    """
    p, q = _filled_shares(measured, synthetic, bins)
    return float((p - q) @ np.log(p / q) / 2)


def directed_kl(measured: ArrayLike, synthetic: ArrayLike, bins: ArrayLike = BINS) -> float:
    """Compute the Kullback-Leibler divergence D(measured || synthetic) of two histograms.

    This is the sum of p log(p / q) over the bins, where p and q are the measured and the synthetic
    relative frequencies. Empty bins are treated as in `symmetric_kl`.

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.
    bins : int or array_like, default 50
        A number of equal bins over the measured range, or the edges of the bins. Two more bins
        collect the values below and above the edges, so that none is lost.

    Returns
    -------
    float
        The divergence in nats, which is 0 or more. Divide it by log 2 for bits.

    Examples
    --------
    >>> round(directed_kl([0, 0, 1, 1], [0, 0, 0, 1], bins=2), 3)
    0.144
    """
    p, q = _filled_shares(measured, synthetic, bins)
    return float(p @ np.log(p / q))


def overlap(measured: ArrayLike, synthetic: ArrayLike, bins: ArrayLike = BINS) -> float:
    """Compute the overlap coefficient of the histograms of two samples.

    This is the sum of min(p, q) over the bins, where p and q are the relative frequencies.

    Parameters
    ----------
    measured, synthetic : array_like
        The two samples. They may differ in size, and must have no missing values.
    bins : int or array_like, default 50
        A number of equal bins over the measured range, or the edges of the bins. Two more bins
        collect the values below and above the edges, so that none is lost.

    Returns
    -------
    float
        The overlap, from 0 (no bin in common) to 1 (identical histograms).

    Examples
    --------
    >>> overlap([0, 0, 1, 1], [0, 0, 0, 1], bins=2)
    0.75
    """
    first, second = _histograms(measured, synthetic, bins)
    sizes = first.sum(), second.sum()
    return float(np.minimum(first * sizes[1], second * sizes[0]).sum() / (sizes[0] * sizes[1]))


def _ordered(measured: ArrayLike, synthetic: ArrayLike) -> tuple[Floats, Floats]:
    pair = (
        np.sort(as_sample(measured, "the measured sample")),
        np.sort(as_sample(synthetic, "the synthetic sample")),
    )
    for which, sample in zip(("measured", "synthetic"), pair, strict=True):
        if not sample.size:
            raise SolarlibError(f"the {which} sample is empty")
        # Sorting sends NaN and the infinities to the ends.
        if not (math.isfinite(sample[0]) and math.isfinite(sample[-1])):
            raise SolarlibError(
                f"the {which} sample has missing or infinite values "
                f"({np.count_nonzero(~np.isfinite(sample))} of {sample.size}); drop them first"
            )
    return pair


def _gaps(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """|F1 - F2| between each pooled value and the next, and the width of that interval."""
    pooled = np.concatenate([first, second])
    # A stable sort only has to merge the two runs; whole numbers keep the running sum exact.
    order = pooled.argsort(kind="stable")
    steps = np.repeat([second.size, -first.size], [first.size, second.size])
    return np.abs(steps[order[:-1]].cumsum()) / (first.size * second.size), np.diff(pooled[order])


def _percent_above(critical_values: int, measured: ArrayLike, synthetic: ArrayLike) -> float:
    first, second = _ordered(measured, synthetic)
    gap, width = _gaps(first, second)
    critical = CRITICAL / math.sqrt(first.size)
    area = np.maximum(gap - critical_values * critical, 0) @ width
    return float(100 * area / (critical * _range(first)))


def _range(ordered: Floats) -> float:
    if ordered[0] == ordered[-1]:
        raise SolarlibError("the measured sample is constant, so it has no range to compare over")
    return float(ordered[-1] - ordered[0])


def _edges(ordered: Floats, bins: ArrayLike) -> Floats:
    if np.isscalar(bins):
        count = whole_number(bins, "the number of `bins`")
        return np.append(ordered[0] + _range(ordered) / count * np.arange(count), ordered[-1])
    edges = as_floats(bins, "the edges of the bins")
    if edges.ndim != 1 or edges.size < 2 or not np.all(edges[1:] > edges[:-1]):
        raise SolarlibError("the edges of the bins must be two or more increasing numbers")
    return edges


def _histograms(measured: ArrayLike, synthetic: ArrayLike, bins: ArrayLike) -> tuple[Ints, Ints]:
    first, second = _ordered(measured, synthetic)
    edges = _edges(first, bins)
    # As in numpy, the last bin includes its upper edge.
    edges = np.concatenate([[-np.inf], edges[:-1], [math.nextafter(edges[-1], math.inf), np.inf]])
    return np.diff(first.searchsorted(edges)), np.diff(second.searchsorted(edges))


def _filled_shares(
    measured: ArrayLike, synthetic: ArrayLike, bins: ArrayLike
) -> tuple[Floats, Floats]:
    first, second = _histograms(measured, synthetic, bins)
    seen = first + second > 0
    p, q = np.maximum(first[seen], EMPTY_BIN), np.maximum(second[seen], EMPTY_BIN)
    return p / p.sum(), q / q.sum()
