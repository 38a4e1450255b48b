"""Probability maps: the distribution of the residual's increment at each time of day.

Equation numbers are those of Osorio de la Rosa and colleagues. A *node* is one of their J + 1
normalised times. An *increment* is the change of the residual in one step, (2 / J) r*. We work with
increments because the paper's bin width and bandwidth are printed in that unit.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import ndimage

from solarlib.arrays import Floats, Ints, cached_array, divide, freeze, read_only, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.parabolas import as_days
from solarlib.stats.samples import as_floats

SPACING = 0.005
GRID = read_only(np.arange(-240, 241) * SPACING)
"""The points at which densities are evaluated: -1 to 1 as in the paper, plus a margin."""
CELL_EDGES = read_only(np.r_[GRID - SPACING / 2, GRID[-1] + SPACING / 2])
"""A density is taken as constant in the cell around each point of `GRID`."""
MAX_BINS = 2000
KERNEL_REACH = 6
"""The kernel is truncated at this many bandwidths from its centre."""


def increments_at_nodes(time: Floats, residuals: Floats, steps: int) -> tuple[Ints, Ints, Floats]:
    """Return the row, the nearest node and the value of each increment.

    As in the paper, we keep the increments between sunrise and sunset whose size is less than 1.
    """
    spacing = 2 / steps
    increments = spacing * np.diff(residuals) / np.diff(time)
    arrival = time[:, 1:]
    kept = (np.abs(arrival) <= 1 + spacing / 2) & (np.abs(increments) < 1)
    node = np.rint((arrival[kept] + 1) / spacing).astype(np.int64)
    return kept.nonzero()[0], node.clip(0, steps), increments[kept]


def freedman_diaconis_edges(node: Ints, increments: Floats) -> Floats:
    """Choose common bins for all nodes, from the mean Freedman-Diaconis bin count (eq. 10)."""
    samples = pd.Series(increments).groupby(node)
    width = 2 * (samples.quantile(0.75) - samples.quantile(0.25)) / samples.size() ** (1 / 3)
    counts = np.ceil((samples.max() - samples.min()) / width)[width > 0]
    bins = min(round(counts.mean()), MAX_BINS) if len(counts) else 1
    return np.histogram_bin_edges(increments, bins)


def bandwidth(node: Ints, increments: Floats) -> float:
    """Average the normal reference bandwidth over the nodes with two values or more (eq. 13)."""
    samples = pd.Series(increments).groupby(node)
    return float(((4 / (3 * samples.size())) ** (1 / 5) * samples.std()).mean())


def discrete_map(node: Ints, increments: Floats, nodes: int, edges: Floats) -> Floats:
    """Compute a histogram of relative frequencies for each node, with one node in each row."""
    counts = np.histogram2d(node, increments, (np.arange(nodes + 1) - 0.5, edges))[0]
    return divide(counts, counts.sum(axis=1, keepdims=True), 0.0)


def density_map(node: Ints, increments: Floats, nodes: int, width: float) -> Floats:
    """Estimate the Gaussian kernel density of each node's increments on `GRID` (eqs. 11-12).

    For speed, the values are first assigned to the grid by linear binning, and then smoothed. A
    node with no values is given the density of all nodes together.
    """
    position = (increments - GRID[0]) / SPACING
    left = np.floor(position).astype(int)
    weights = np.zeros((nodes, len(GRID)))
    np.add.at(weights, (node, left), 1 - (position - left))
    np.add.at(weights, (node, left + 1), position - left)
    weights[weights.sum(axis=1) == 0] = weights.sum(axis=0)
    cells = max(width / SPACING, 1e-3)  # scipy cannot smooth over a width of zero
    smooth = ndimage.gaussian_filter1d(weights, cells, mode="constant", truncate=KERNEL_REACH)
    return smooth / (SPACING * smooth.sum(axis=1, keepdims=True))


@dataclass(frozen=True, eq=False, repr=False)
class ProbabilityMap:
    """The distribution of the residual's next increment, at each time from sunrise to sunset.

    This is the probability map of [1]_. Use `probability_map` to estimate one.

    Attributes
    ----------
    nodes : numpy.ndarray
        The J + 1 normalised times m*, from -1 to 1. [unitless]
    node : numpy.ndarray
        Index of the node nearest to each measured increment.
    increments : numpy.ndarray
        Measured changes of the residual in one step, (2 / J) r*. [fraction of the day's peak C]
    edges : numpy.ndarray
        Bin edges of the histograms (eq. 10), in the unit of `increments`.
    bandwidth : float
        Standard deviation h of the Gaussian kernel (eq. 13), in the unit of `increments`.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.

    Examples
    --------
    >>> steps = np.random.default_rng(1).normal(0, 0.05, (2000, 9))
    >>> found = probability_map(np.linspace(-1, 1, 9), steps.cumsum(axis=1), steps=8)
    >>> found.density.shape == (len(found.nodes), len(found.grid))
    True
    >>> print(f"{found.quantile(0.84)[4]:.2f}")  # one standard deviation, at noon
    0.05
    """

    nodes: Floats
    node: Ints
    increments: Floats
    edges: Floats
    bandwidth: float

    def __post_init__(self) -> None:
        freeze(self, nodes=(-1,), node=(-1,), increments=(-1,), edges=(-1,))

    @property
    def grid(self) -> Floats:
        """The values of the increment at which `density` is evaluated."""
        return GRID.copy()

    @cached_array
    def discrete(self) -> Floats:
        """Relative frequencies by node (row) and bin of `edges` (column), as in their Fig. 5."""
        return discrete_map(self.node, self.increments, len(self.nodes), self.edges)

    @cached_array
    def density(self) -> Floats:
        """Kernel densities by node (row) and point of `grid` (column), as in their Fig. 6."""
        return density_map(self.node, self.increments, len(self.nodes), self.bandwidth)

    def quantile(self, share: float) -> Floats:
        """Compute a quantile of the increment at each node, from the kernel density.

        Parameters
        ----------
        share : float
            Cumulative probability, between 0 and 1.

        Returns
        -------
        numpy.ndarray
            One quantile for each node. [fraction of the day's peak C]
        """
        if not 0 < share < 1:
            raise SolarlibError(f"`share` must lie between 0 and 1, not {share!r}")
        below = np.pad(self.density.cumsum(axis=1) * SPACING, ((0, 0), (1, 0)))
        return np.array([np.interp(share, row, CELL_EDGES) for row in below])

    def summary(self) -> pd.DataFrame:
        """Tabulate the 5th, 50th and 95th percentiles of the increment at five times of day.

        Returns
        -------
        pandas.DataFrame
            One row for each normalised time m*. [fraction of the day's peak C]
        """
        shown = np.unique(np.rint(np.linspace(0, len(self.nodes) - 1, 5)).astype(int))
        columns = {f"{percent} %": self.quantile(percent / 100)[shown] for percent in (5, 50, 95)}
        return pd.DataFrame(columns, pd.Index(self.nodes[shown].round(2), name="m*"))

    def _title(self) -> str:
        return (
            f"Probability map of {len(self.increments):,} increments: J = {len(self.nodes) - 1}, "
            f"{len(self.edges) - 1} bins, bandwidth {self.bandwidth:.4f}"
        )

    def __repr__(self) -> str:
        rows = self.summary().to_string(float_format="{:z.3f}".format).split("\n")
        return "\n".join([self._title(), *(row.rstrip() for row in rows)])

    def _repr_html_(self) -> str:
        table = self.summary().to_html(float_format="{:z.3f}".format, border=0)
        return f"<p>{self._title()}</p>{table}"


def probability_map(time: ArrayLike, residuals: ArrayLike, *, steps: int = 64) -> ProbabilityMap:
    """Estimate the distribution of the residual's increments at each time of day.

    The histograms use the Freedman-Diaconis rule, and the Gaussian kernel density estimates use
    the normal reference bandwidth [2]_. See eqs. 9-13 of [1]_.

    Parameters
    ----------
    time : array_like
        Normalised time m* of each value, which is -1 at sunrise and 1 at sunset. Give one row for
        each day, or a single row for all days. Values outside the day are ignored. [unitless]
    residuals : array_like
        The residual R*, with one day in each row. Missing values are NaN. [fraction of the day's
        peak C]
    steps : int, default 64
        Number of steps J in a day. One step should be close to the time step of the data. The
        default is the paper's value for 10-minute data.

    Returns
    -------
    ProbabilityMap
        A histogram and a kernel density of the increments at each of the J + 1 nodes.

    References
    ----------
    .. [1] E. Osorio de la Rosa, G. Becerra Nuñez, A. O. Palafox Roca and R. Ledesma-Alonso,
       "An empiric-stochastic approach, based on normalization parameters, to simulate solar
       irradiance", manuscript dated 30 June 2021.
    .. [2] B. W. Silverman, *Density Estimation for Statistics and Data Analysis*, Chapman &
       Hall/CRC, 1986.

    Examples
    --------
    >>> changes = np.random.default_rng(1).normal(0, 0.05, (2000, 5))
    >>> probability_map([-1, -0.5, 0, 0.5, 1], changes.cumsum(axis=1), steps=4)
    Probability map of 8,000 increments: J = 4, 33 bins, bandwidth 0.0116
            5 %   50 %  95 %
    m*
    -1.0 -0.085  0.000 0.084
    -0.5 -0.083  0.000 0.083
     0.0 -0.085 -0.001 0.083
     0.5 -0.086 -0.001 0.086
     1.0 -0.085  0.003 0.082
    """
    table, steps = as_days(residuals, "the residuals"), whole_number(steps, "`steps`")
    times = as_floats(time)
    if times.shape not in (table.shape, table.shape[1:]):
        raise SolarlibError(f"`time` has shape {times.shape}, but `residuals` has {table.shape}")
    if np.isinf(times).any() or (np.diff(times) <= 0).any():
        raise SolarlibError("the times must be finite, and increase along each day")
    _, node, increments = increments_at_nodes(np.broadcast_to(times, table.shape), table, steps)
    if len(np.unique(node)) == len(node):
        raise SolarlibError(
            "a map needs two days or more, with times from -1 to 1 and residuals in units of the "
            "day's peak"
        )
    edges, width = freedman_diaconis_edges(node, increments), bandwidth(node, increments)
    return ProbabilityMap(np.linspace(-1, 1, steps + 1), node, increments, edges, width)
