"""One Markov chain over the mixture: its state, and the order of the moves in a sweep.

Importing this module imports numba. Equation numbers are those of Frimane et al. (2019).
"""

import math

import numpy as np

from solarlib.arrays import Floats, Ints
from solarlib.errors import SolarlibError
from solarlib.stats.dpgmm import algebra, kernel, parameters
from solarlib.stats.dpgmm.hyperparameters import Hyperparameters
from solarlib.stats.dpgmm.split_merge import split_or_merge


class Chain:
    """The state of a chain. `dpgmm.sample` checks the arguments and describes the model.

    Parameters
    ----------
    points
        Shape (N, D), with the mu_h of eq. 4a subtracted.
    labels
        The starting partition, numbered from 0.
    start
        The starting hyperparameters.
    covariance
        The inverse of the Lambda_h of eq. 4; None holds the hyperparameters fixed.
    """

    def __init__(
        self,
        points: Floats,
        labels: Ints,
        start: Hyperparameters,
        covariance: Floats | None,
        *,
        floor: float,
        collapsed: bool,
        split_merge: int,
        rng: np.random.Generator,
    ) -> None:
        total, size = points.shape
        self.rng, self.collapsed, self.split_merge = rng, collapsed, int(split_merge)
        self.floor2 = float(floor) * float(floor)
        self.points = np.ones((total, size + 1))
        self.points[:, 1:] = points
        self.labels = labels.astype(np.int64) + 1
        self.xi, self.w = start.xi.copy(), start.w.copy()
        self.rho, self.nu, self.alpha = start.rho, start.nu, start.alpha
        self.precision = None if covariance is None else algebra.invert(covariance.copy())
        # There is room for one component per point. Memory that is never touched costs nothing.
        self.moments = np.zeros((total + 2, size + 1, size + 1))
        self.factors = np.zeros((total + 2, 2, size + 1, size + 1))
        self.means, self.roots = np.zeros((total + 2, size)), np.zeros((total + 2, size, size))
        self.base = np.zeros((size + 1, size + 1))
        self.tally()
        algebra.fill_base(self.xi, self.rho, self.nu, self.w, self.base)
        self._draw_components()

    def tally(self) -> None:
        """Number the components from 1 without gaps, and sum their moments afresh."""
        self.count = kernel.tally(self.points, self.labels, self.moments)

    def sweep(self, hold: bool = False) -> None:
        """One pass of Algorithm 1: labels, alpha, nu, means and precisions, then xi, W and rho.

        With `hold`, the hyperparameters keep their values.
        """
        if self.collapsed:
            sound = kernel.assign_collapsed(*self._partition(), self.factors)
        else:
            sound = kernel.assign_explicit(*self._partition(), self.means, self.roots)
        self._require(sound)
        self.tally()
        if self.split_merge:
            self.count = split_or_merge(*self._partition(), self.split_merge)
        if hold or self.precision is None:
            self._draw_components()
        else:
            self._draw_all()

    def log_density(self) -> float:
        """The log density of the points and the partition, given the hyperparameters."""
        sizes = self.moments[1 : self.count + 1, 0, 0].tolist()
        total = parameters.log_likelihood(self.moments, self.count, self.base, self.nu, self.floor2)
        total += parameters.log_seating(self.alpha, self.count, len(self.labels))
        self._require(math.isfinite(total))
        return total + math.fsum(map(math.lgamma, sizes))

    def _partition(self) -> tuple[object, ...]:
        state = self.rng, self.points, self.labels, self.moments, self.count
        return *state, self.base, self.nu, self.alpha, self.floor2

    def _draw_components(self) -> None:
        posterior = self.moments, self.count, self.base, self.nu, self.floor2
        parameters.draw_components(self.rng, *posterior, self.means, self.roots)

    def _draw_all(self) -> None:
        partition = self.moments, self.count, len(self.labels)
        prior = self.base, self.precision, self.xi, self.rho, self.nu, self.w, self.alpha
        self.rho, self.nu, self.alpha = parameters.draw_all(
            self.rng, *partition, *prior, self.floor2, self.means, self.roots
        )

    @staticmethod
    def _require(sound: bool) -> None:
        if not sound:
            raise SolarlibError("a component's covariance became singular; raise `floor`")
