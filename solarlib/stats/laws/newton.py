"""Newton's method with step halving, run on many small problems at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solarlib.arrays import Floats, Ints

MAX_STEPS = 100
TOLERANCE = 1e-10


class Evaluation(NamedTuple):
    """An objective function near a point, with a row for each problem."""

    value: Floats
    step: Floats
    """Newton's step from the point."""
    increase: Floats
    """The increase that the quadratic approximation predicts for that step."""


Objective = Callable[[Ints, Floats], Evaluation]
"""Takes the numbers of some problems, and a point (a row) for each of them."""


def maximise(objective: Objective, start: Floats) -> tuple[Floats, Floats]:
    """Return each problem's optimum and the value there, or NaN if it did not converge.

    A problem has converged once its step predicts an increase below `TOLERANCE`. That last step is
    taken without evaluating the objective again, which saves a pass over the data.
    """
    optimum, maximum = np.full(start.shape, np.nan), np.full(len(start), np.nan)
    point, step, value = start.copy(), np.zeros(start.shape), np.full(len(start), -np.inf)
    active = np.arange(len(start))
    for _ in range(MAX_STEPS):
        if not active.size:
            break
        trial = point[active] + step[active]
        found = Evaluation(*objective(active, trial))

        improved = found.value >= value[active] - TOLERANCE
        accepted, rejected = active[improved], active[~improved]
        point[accepted] = trial[improved]
        value[accepted] = found.value[improved]
        step[accepted] = found.step[improved]
        step[rejected] /= 2

        converged = improved & (np.abs(found.increase) < TOLERANCE)
        optimum[active[converged]] = (trial + found.step)[converged]
        maximum[active[converged]] = (found.value + found.increase)[converged]
        active = active[~converged]
    return optimum, maximum
