"""From daily histograms of the clearness index to the four sky types of Frimane et al. (2019).

The mixture finds as many components as the data support, and the paper names them by inspection.
We name them by a rule. The *sunny share* of a histogram is the fraction of it above a clearness
index of 0.5, which separates the paper's cloudy mode (near 0.25) from its clear mode (near 0.7).
The clearness index is low at low solar elevations under any sky, so even a cloudless day has a
sunny share of only about 7/8. A component's sunny share divided by 7/8 therefore estimates its
relative sunshine duration, which we cut at the limits that weather reports use for cloud cover:

====================  ======================  ===============================
clear                 3/4 or more             few clouds, up to 2 eighths
intermittent clear    from 1/2 to under 3/4   scattered, up to 4 eighths
intermittent cloudy   from 1/8 to under 1/2   broken, up to 7 eighths
cloudy                under 1/8               overcast
====================  ======================  ===============================

The 7/8 and `FLOOR` were both chosen after seeing Graz, which has no clear class under the larger
`COUNTING_FLOOR` with unscaled limits. The tests compare the estimate with the sunshine duration
measured there, which is a calibration and not an independent check. Where the sun stays low all
day, as in a high-latitude winter, the rule overestimates the cloud cover.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from solarlib.arrays import Floats, Ints, divide
from solarlib.errors import SolarlibError
from solarlib.stats import dpgmm
from solarlib.stats.checks import as_points, check_floor
from solarlib.stats.consensus import as_draws
from solarlib.stats.histograms import as_histograms, coordinates, principal_scores

SKY_TYPES = ("clear", "intermittent clear", "intermittent cloudy", "cloudy")
SUNNY = 0.5
CLOUDLESS_SHARE = 7 / 8
LIMITS = tuple(CLOUDLESS_SHARE * sunshine for sunshine in (3 / 4, 1 / 2, 1 / 8))

FLOOR = 0.014
"""The resolution of a histogram: one of the 72 10-minute values in a 12-hour day."""
COUNTING_FLOOR = 0.03
"""A larger floor: the sampling error of a bin when such a day fills 13 bins evenly.

The histograms already scatter by that much, so this floor counts the error twice. It is the default
for principal components, whose scores add up the errors of several bins.
"""


def sample_days(
    histograms: ArrayLike,
    *,
    floor: float | None = None,
    principal_components: int | None = None,
    **options: Any,
) -> dpgmm.Posterior:
    """Run `dpgmm.sample` on daily histograms. `solarlib.cluster_days` explains the arguments."""
    if principal_components is None:
        points, default = coordinates(histograms), FLOOR
    else:
        points, default = principal_scores(histograms, principal_components), COUNTING_FLOOR
    return dpgmm.sample(points, floor=default if floor is None else floor, **options)


def sunny_share(histograms: ArrayLike, *, sunny: float = SUNNY) -> Floats:
    """The fraction of each histogram above `sunny`. A bin that contains it counts in proportion."""
    shares = as_histograms(histograms)
    if not 0 < sunny < 1:
        raise SolarlibError(f"the clearness that counts as sunny must be from 0 to 1, not {sunny}")
    bins = shares.shape[1]
    return (shares * np.clip(np.arange(1, bins + 1) - sunny * bins, 0, 1)).sum(axis=1)


def type_of_share(share: ArrayLike) -> Ints:
    """The position in `SKY_TYPES` of each sunny share."""
    # Rounded, because a ratio of counts can fall exactly on a limit.
    return np.digitize(np.round(np.asarray(share, float), 9), LIMITS).astype(np.int64)


def component_shares(histograms: ArrayLike, draws: ArrayLike, *, sunny: float = SUNNY) -> Floats:
    """The sunny share of each day's component in each partition, shape (draws, days)."""
    own, labels = sunny_share(histograms, sunny=sunny), as_draws(np.atleast_2d(draws))
    if labels.shape[1] != len(own):
        raise SolarlibError(f"there are {len(own)} histograms but {labels.shape[1]} labelled days")
    return np.array([divide(np.bincount(row, own), np.bincount(row))[row] for row in labels])


def sky_types(histograms: ArrayLike, draws: ArrayLike, *, sunny: float = SUNNY) -> Ints:
    """Each day's position in `SKY_TYPES`. A site need not have every type.

    Parameters
    ----------
    histograms
        Shape (days, bins), in equal bins from 0 to 1.
    draws
        `Posterior.draws`, or one partition. A day is typed by the sunny share of its component,
        averaged over the draws. A majority vote would be less stable, because a component that lies
        on a limit would change the type of all its days at once.
    sunny
        The clearness index above which the sun counts as shining.

    Examples
    --------
    >>> days = [[0, 1], [0.1, 0.9], [0.6, 0.4], [1, 0]]
    >>> [SKY_TYPES[k] for k in sky_types(days, [0, 0, 1, 1])]
    ['clear', 'clear', 'intermittent cloudy', 'intermittent cloudy']
    """
    return type_of_share(component_shares(histograms, draws, sunny=sunny).mean(axis=0))


@dataclass(frozen=True, eq=False)
class SkyClassifier:
    """Multivariate normal distributions that classify days into sky types by maximum likelihood.

    Attributes
    ----------
    types : numpy.ndarray
        The position in `SKY_TYPES` of each distribution, with shape (K,).
    means : numpy.ndarray
        The mean histograms, with shape (K, bins).
    covariances : numpy.ndarray
        Their covariance matrices, with shape (K, bins, bins). The square of the floor is added to
        the diagonal, which makes them invertible. The direction of the sum of the bins, in which no
        histogram varies, then has the same weight in every distribution.
    """

    types: Ints
    means: Floats
    covariances: Floats

    def __post_init__(self) -> None:
        means = as_points(self.means, "means", least=1)
        count, bins = means.shape
        try:
            covariances = np.array(self.covariances, float).reshape(count, bins, bins)
            linalg.cholesky(covariances, lower=True)
        except (TypeError, ValueError):
            raise SolarlibError(
                f"a classifier needs {count} positive definite covariances of {bins} bins"
            ) from None
        arrays = {"types": _as_types(self.types, count), "means": means, "covariances": covariances}
        for name, array in arrays.items():
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @classmethod
    def fit(cls, histograms: ArrayLike, types: ArrayLike, *, floor: float = FLOOR) -> Self:
        """Fit one Gaussian to the days of each type that has any."""
        shares = as_histograms(histograms)
        labels = _as_types(types, len(shares))
        if check_floor(floor) == 0:
            raise SolarlibError("histograms sum to 1, so a classifier needs a `floor` above 0")
        present = np.unique(labels)
        groups = [shares[labels == k] for k in present]
        ridge = floor**2 * np.eye(shares.shape[1])
        covariances = [np.cov(group, rowvar=False, ddof=0) + ridge for group in groups]
        return cls(present, np.array([g.mean(axis=0) for g in groups]), np.array(covariances))

    def log_likelihood(self, histograms: ArrayLike) -> Floats:
        """The log likelihood of each day (row) under each Gaussian, up to a common constant."""
        shares = as_histograms(histograms)
        if shares.shape[1] != self.means.shape[1]:
            raise SolarlibError(
                f"the classifier needs {self.means.shape[1]} bins, not {shares.shape[1]}"
            )
        columns = []
        for mean, covariance in zip(self.means, self.covariances, strict=True):
            lower = linalg.cholesky(covariance, lower=True)
            white = linalg.solve_triangular(lower, (shares - mean).T, lower=True)
            columns.append(-(white**2).sum(axis=0) / 2 - np.log(np.diag(lower)).sum())
        return np.column_stack(columns)

    def classify(self, histograms: ArrayLike) -> Ints:
        """Each day's position in `SKY_TYPES`. All types have the same prior probability."""
        return self.types[self.log_likelihood(histograms).argmax(axis=1)]


def _as_types(types: ArrayLike, count: int) -> Ints:
    labels = np.asarray(types)
    if labels.shape != (count,) or not np.isin(labels, range(len(SKY_TYPES))).all():
        raise SolarlibError(f"there must be {count} sky types, each 0, 1, 2 or 3")
    return labels.astype(np.int64)
