"""Daily values that follow a beta distribution and have an exact mean."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_floats

FURTHEST_SCORE = 8.0
"""A normal score this far out gives a probability of 0 or 1, to machine precision."""


def beta_days(
    scores: ArrayLike, mean: float, concentration: float, *, weights: ArrayLike | None = None
) -> Floats:
    r"""Transform normal scores into values of a beta distribution that have exactly its mean.

    This is inverse transform sampling with a shift. A score :math:`z` becomes
    :math:`F^{-1}(\Phi(z + s))`, where :math:`\Phi` and :math:`F` are the cumulative distribution
    functions of the standard normal and the beta distribution. The shift :math:`s` is the same for
    all days, and is solved for so that the values have the given mean. Unlike multiplying the
    values by a factor, this keeps every value between 0 and 1.

    Parameters
    ----------
    scores : array_like
        One score for each day, such as a correlated sequence of standard normal values.
    mean : float
        The mean of the distribution and of the result, between 0 and 1.
    concentration : float
        The sum p + q of the two shape parameters. A larger value gives a smaller variance.
    weights : array_like, optional
        The weight of each day in the mean, such as its clear-sky energy. The default is equal.

    Returns
    -------
    numpy.ndarray
        A value from 0 to 1 for each day. A higher score gives a higher value.

    Examples
    --------
    >>> days = beta_days([-1.0, 0.3, 0.5, 1.4], mean=0.7, concentration=3)
    >>> days.round(2).tolist(), round(float(days.mean()), 6)
    ([0.34, 0.73, 0.79, 0.94], 0.7)
    """
    normal = as_floats(scores, "`scores`")
    weight = np.ones(normal.shape) if weights is None else as_floats(weights, "`weights`")
    if normal.ndim != 1 or len(normal) == 0 or not np.isfinite(normal).all():
        raise SolarlibError("`scores` must be a sequence of finite numbers, one for each day")
    if weight.shape != normal.shape or not ((weight >= 0).all() and 0 < weight.sum() < np.inf):
        raise SolarlibError("`weights` must be one for each day, none negative and not all 0")
    if not (0 < mean < 1 and 0 < concentration < np.inf):
        raise SolarlibError(
            "`mean` must lie between 0 and 1 and `concentration` above 0, "
            f"not {mean} and {concentration}"
        )
    p, q = concentration * mean, concentration * (1 - mean)

    def days(shift: float) -> Floats:
        shifted = np.clip(normal + shift, -FURTHEST_SCORE, FURTHEST_SCORE)
        return special.betaincinv(p, q, special.ndtr(shifted))

    def excess(shift: float) -> float:
        return float(weight @ days(shift) / weight.sum() - mean)

    reach = FURTHEST_SCORE + np.abs(normal).max()
    return days(optimize.brentq(excess, -reach, reach, xtol=1e-9))
