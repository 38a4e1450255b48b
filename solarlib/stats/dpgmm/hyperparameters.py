"""The mixture's base distribution and concentration."""

from dataclasses import dataclass

import numpy as np

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError


@dataclass(frozen=True, eq=False)
class Hyperparameters:
    """Fixed hyperparameters for `sample_dpgmm`: a normal-Wishart prior and the concentration.

    The symbols are those of eqs. 2 and 3 in [1]_. In one dimension, `xi` and `w` may be numbers.

    Attributes
    ----------
    xi : array-like
        The expected mean of a component, with shape (D,).
    rho : float
        The precision of that mean, as a multiple of the component's own precision.
    nu : float
        The degrees of freedom, above D - 1. A larger value makes the covariances more alike.
    w : array-like
        The inverse of a component's expected precision matrix, with shape (D, D).
    alpha : float
        The concentration parameter of the Dirichlet process.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> from solarlib import stats
    >>> stats.Hyperparameters(xi=0.5, rho=0.1, nu=4, w=0.01, alpha=1)
    Hyperparameters(xi=array([0.5]), rho=0.1, nu=4.0, w=array([[0.01]]), alpha=1.0)
    """

    xi: Floats
    rho: float
    nu: float
    w: Floats
    alpha: float

    def __post_init__(self) -> None:
        xi, w = np.array(self.xi, float, ndmin=1), np.array(self.w, float, ndmin=2, order="C")
        if xi.ndim != 1 or w.shape != (len(xi), len(xi)):
            raise SolarlibError(f"xi and w need shapes (D,) and (D, D), not {xi.shape}, {w.shape}")
        if not (np.isfinite(xi).all() and np.isfinite(w).all()):
            raise SolarlibError("xi and w must be finite")
        if not np.allclose(w, w.T) or np.linalg.eigvalsh(w)[0] <= 0:
            raise SolarlibError("w must be symmetric and positive definite")
        for name, least in (("rho", 0), ("nu", len(xi) - 1), ("alpha", 0)):
            value = getattr(self, name)
            if not least < value < np.inf:
                raise SolarlibError(f"{name} must be above {least}, not {value}")
            object.__setattr__(self, name, float(value))
        object.__setattr__(self, "xi", xi)
        object.__setattr__(self, "w", w)

    def check_fits(self, points: Floats) -> None:
        """Raise a `SolarlibError` unless `points`, of shape (N, D), have the dimension of `xi`."""
        if points.shape[1] != len(self.xi):
            raise SolarlibError(
                f"the points have {points.shape[1]} dimensions, the hyperparameters {len(self.xi)}"
            )
