"""The battery that an off-grid photovoltaic (PV) system needs, as a test of generated days."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize

from solarlib.errors import SolarlibError
from solarlib.stats.samples import as_floats

ARRAY_TO_LOAD = 1.2
"""In `weather_scores`, the array yields this many times the load on each month's average day."""


def battery_size(production: ArrayLike, *, unmet: float = 0.01) -> float:
    """Find the smallest battery that supplies a constant daily load, apart from a given share.

    The energy is balanced once a day, and the battery starts full and has no losses. The result is
    therefore the storage that bad weather calls for. A real battery must also cover the night, its
    own losses, and the part of its capacity that may not be used.

    Parameters
    ----------
    production : array_like
        The energy from the PV array on consecutive days, divided by the daily load. Missing days
        (NaN) are skipped.
    unmet : float, default 0.01
        The share of the load's energy that may go unserved, above 0 and below 1. It is also known
        as the loss-of-load probability.

    Returns
    -------
    float
        The usable capacity, in days of load.

    Examples
    --------
    Two dark days lack 1.5 days of load, and 10 % of the five days' load may go unserved.

    >>> round(battery_size([1.5, 0.25, 0.25, 1.5, 1.5], unmet=0.1), 3)
    1.0
    """
    days = as_floats(production, "`production`")
    if days.ndim != 1 or np.isnan(days).all() or np.isinf(days).any() or (days < 0).any():
        raise SolarlibError("`production` must hold one number for each day, and none negative")
    if not 0 < unmet < 1:
        raise SolarlibError(f"`unmet` is a share between 0 and 1, such as 0.01, not {unmet}")
    surpluses = (days[~np.isnan(days)] - 1).tolist()

    def excess_of_unmet(size: float) -> float:
        charge, lacking = size, 0.0
        for surplus in surpluses:
            charge = min(charge + surplus, size)
            if charge < 0:
                lacking, charge = lacking - charge, 0.0
        return lacking / len(surpluses) - unmet

    if excess_of_unmet(0) <= 0:
        return 0.0
    return float(optimize.brentq(excess_of_unmet, 0, len(surpluses), xtol=1e-6))


def weather_scores(exposure: pd.Series) -> dict[str, float]:
    """Describe the bad weather in daily totals, which are indexed by consecutive dates.

    Each day is divided by the mean of its month, which removes the seasons. `spread` is the
    standard deviation of the result, `persistence` its lag-one autocorrelation, and `battery` the
    `battery_size` for an array of `ARRAY_TO_LOAD`.
    """
    relative = exposure / exposure.groupby(exposure.index.to_period("M")).transform("mean")
    return {
        "spread": relative.std(),
        "persistence": relative.autocorr(),
        "battery": battery_size(ARRAY_TO_LOAD * relative),
    }
