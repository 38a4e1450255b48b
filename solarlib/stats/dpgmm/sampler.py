"""The Dirichlet process Gaussian mixture of Frimane et al. (2019), fitted by Gibbs sampling.

The model is the paper's eqs. 1-6, with the priors of Gorur and Rasmussen that it cites. The points
have D dimensions, the mean m and the covariance S. Gamma takes a shape and a rate::

    precision_k ~ Wishart(nu, (nu W)^-1)     mean_k ~ Normal(xi, (rho precision_k)^-1)
    xi ~ Normal(m, S)                        W ~ Wishart(D, S / D)
    rho ~ Gamma(1/2, 1/2)                    1 / (nu - D + 1) ~ Gamma(1/2, D/2)
    1 / alpha ~ Gamma(1/2, 1/2)

**The floor.** If points have equal coordinates, as histograms do in their empty bins, the
likelihood has no upper bound. We therefore multiply each point's likelihood by
exp(-floor^2 trace(precision) / 2), and add floor^2 to the diagonal of S. The exponent is the mean
loss of log likelihood if noise of standard deviation `floor` were added to each coordinate. The
factor adds n floor^2 to the diagonal of the scatter matrix of a component of n points, and so
floor^2 to its variances. It does not involve the data, so it only changes the prior: the model
stays conjugate and generative, and the sampler exact. With `floor=0` the model is the paper's.

**The start.** Under the broad prior, a random partition collapses to a few components within a few
sweeps. Outliers can be absorbed at that stage, and a chain may need thousands of sweeps to separate
them again. The "narrow" start keeps them apart, by fixing the prior at narrow components of one
shape for the first sweeps of the burn-in. Its own risk is that a needless component survives for a
long time. The start does not change the posterior.

**Two very tight groups.** If the points form two groups that are far narrower than the gap between
them, a chain may join them into one component. W then takes the shape of that component, and a
split is accepted only after hundreds of sweeps. Check that the histograms of a class look alike,
especially if all the days fall into one class.

**Data without clusters.** One normal distribution is explained about as well by one component as by
many tiny ones, and the prior of alpha allows both. The number of components then varies widely,
especially with no floor. Count the classes of `Posterior.summary`, not the components of a draw.
"""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from solarlib.arrays import Floats, Ints, Seed, generators, read_only, whole_number
from solarlib.cores import cores
from solarlib.errors import SolarlibError, check_choice
from solarlib.stats import consensus, convergence
from solarlib.stats.checks import as_points, check_floor
from solarlib.stats.display import ShownAsTable
from solarlib.stats.dpgmm.hyperparameters import Hyperparameters

STARTS = ("random", "one", "narrow")
RANDOM_CLASSES = 20
WARM_UP_SWEEPS, WARM_UP_NU, WARM_UP_VARIANCE = 20, 100, 0.25
"""The narrow start's maximum length, its nu minus D, and a component's fraction of the variance."""
TRACES = ("components", "alpha", "rho", "nu", "log_density")


@dataclass(frozen=True, eq=False, repr=False)
class Posterior(ShownAsTable):
    """The draws that `sample_dpgmm` made from the posterior. It prints as its diagnostics.

    Attributes
    ----------
    labels : numpy.ndarray
        Each point's component after the burn-in, with shape (chains, draws, N). The labels start at
        0, and are not comparable from one draw to the next.
    traces : dict of numpy.ndarray
        `components`, `alpha`, `rho`, `nu` and `log_density`, each with shape (chains, sweeps) and
        including the burn-in. The last is the log density of the points and the partition, given
        the hyperparameters.
    burn : int
        The number of sweeps of burn-in.

    Examples
    --------
    >>> from solarlib import stats
    >>> prior = stats.Hyperparameters(xi=0.5, rho=0.01, nu=6, w=0.03**2, alpha=1)
    >>> posterior = stats.sample_dpgmm([0.20, 0.22, 0.70, 0.71, 0.73], fixed=prior, seed=1)
    >>> posterior.summary().tolist(), posterior.converged
    ([1, 1, 0, 0, 0], True)
    >>> float(posterior.coclustering()[0, 4].round(1))
    0.0
    """

    labels: NDArray[np.signedinteger]
    traces: dict[str, Floats]
    burn: int

    @property
    def draws(self) -> NDArray[np.signedinteger]:
        """The partitions of all chains together, with shape (chains * draws, N)."""
        return self.labels.reshape(-1, self.labels.shape[-1])

    def diagnostics(self) -> pd.DataFrame:
        """Compute convergence diagnostics from the sweeps after the burn-in.

        Returns
        -------
        pandas.DataFrame
            For each trace, its `mean`, its standard deviation `sd`, the rank-normalised split
            `r_hat`, and the effective sample size `ess`. The last two are NaN for a constant trace.
        """
        kept = {name: trace[:, self.burn :] for name, trace in self.traces.items()}
        rows = [
            (x.mean(), x.std(), convergence.split_r_hat(x), convergence.effective_size(x))
            for x in kept.values()
        ]
        return pd.DataFrame(rows, list(kept), ["mean", "sd", "r_hat", "ess"])

    @property
    def converged(self) -> bool:
        """Whether all traces have an R-hat below 1.05 and an effective sample size above 100."""
        if self._too_short:
            return False
        checks = self.diagnostics()
        disagree = checks["r_hat"] >= convergence.R_HAT_LIMIT
        return not (disagree | (checks["ess"] <= convergence.LEAST_EFFECTIVE_SIZE)).any()

    @property
    def _too_short(self) -> bool:
        return any(x.shape[1] - self.burn < convergence.LEAST_DRAWS for x in self.traces.values())

    def coclustering(self) -> NDArray[np.float32]:
        """Compute the co-clustering matrix, also called the posterior similarity matrix.

        Returns
        -------
        numpy.ndarray
            The probability that two points are in the same component, with shape (N, N).
        """
        return consensus.coclustering(self.draws)

    def summary(self) -> Ints:
        """Find one partition that represents all the draws.

        The points are clustered hierarchically on the co-clustering matrix. The tree is cut where
        its mean variation of information from the draws is smallest. Any points that are then
        alone form one class together.

        Returns
        -------
        numpy.ndarray
            Each point's class, numbered from 0 with the largest class first.
        """
        return consensus.summary_partition(self.draws)

    def _shown(self) -> tuple[str, pd.DataFrame, list[str]]:
        chains, draws, points = self.labels.shape
        title = f"Posterior over partitions of {points} points, {chains} x {draws} draws"
        if self._too_short:
            return f"{title}: too few to diagnose", pd.DataFrame(), []
        state = (
            "converged" if self.converged else "not converged; try fewer dimensions or more sweeps"
        )
        checks = self.diagnostics().round({"mean": 2, "sd": 2, "r_hat": 2, "ess": 0})
        return f"{title}: {state}", checks, []


def sample(
    points: ArrayLike,
    *,
    floor: float = 0.0,
    sweeps: int = 1000,
    burn: int | None = None,
    thin: int = 1,
    chains: int = 4,
    start: str = "random",
    collapsed: bool = True,
    split_merge: int = 10,
    fixed: Hyperparameters | None = None,
    seed: Seed = None,
    progress: bool = False,
) -> Posterior:
    """Cluster points with a Dirichlet process Gaussian mixture model, by Gibbs sampling.

    The model and the sampler are eqs. 1-8 and Algorithm 1 of [1]_, which builds on [2]_. The number
    of components is sampled with the other unknowns. The priors are scaled by the mean and
    covariance of the points.

    Parameters
    ----------
    points : array-like
        Shape (N, D), or N numbers. To cluster the days of a record, use `solarlib.cluster_days`.
    floor : float, default 0
        A standard deviation, in the units of the points, whose square is added to every variance.
        It is needed if points have equal coordinates; the resolution of the data is a good value.
    sweeps : int, default 1000
        The length of each chain.
    burn : int, optional
        The number of sweeps to discard as burn-in. The default is half of them.
    thin : int, default 1
        Keep one partition in every `thin` sweeps.
    chains : int, default 4
        The number of independent chains. They run in parallel on the available cores.
    start : {"random", "one", "narrow"}, default "random"
        "random" assigns the points at random to 20 components, and "one" puts them all in one.
        "narrow" follows "random" with a few sweeps of narrow components, which can help chains that
        disagree.
    collapsed : bool, default True
        Whether to integrate the means and precisions out of eq. 8a. The posterior is the same
        either way. `collapsed=False, split_merge=0` gives Algorithm 1 as printed.
    split_merge : int, default 10
        The number of split-merge proposals in each sweep.
    fixed : Hyperparameters, optional
        Hold the hyperparameters at these values. By default they are sampled.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same draws. Adding chains does not change the earlier ones.
    progress : bool, default False
        Whether to show a progress bar on stderr.

    Returns
    -------
    Posterior
        The sampled partitions, with their summary and diagnostics.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052
    .. [2] R. M. Neal, "Markov chain sampling methods for Dirichlet process mixture models", Journal
       of Computational and Graphical Statistics 9, 249-265, 2000.
       https://doi.org/10.1080/10618600.2000.10474879

    Examples
    --------
    >>> import numpy as np
    >>> from solarlib import stats
    >>> points = np.random.default_rng(0).normal(size=(60, 2))
    >>> points[:20] += 12
    >>> np.bincount(stats.sample_dpgmm(points, sweeps=200, seed=1).summary()).tolist()
    [40, 20]
    """
    data, floor = as_points(points, numbers_too=True), check_floor(floor)
    sweeps, chains = whole_number(sweeps, "`sweeps`"), whole_number(chains, "`chains`")
    burn = whole_number(sweeps // 2 if burn is None else burn, "`burn`", 0)
    thin, split_merge = whole_number(thin, "`thin`"), whole_number(split_merge, "`split_merge`", 0)
    if burn >= sweeps:
        raise SolarlibError(f"a burn-in of {burn} discards all {sweeps} sweeps; lower `burn`")
    check_choice("start", start, STARTS)
    total, size = data.shape
    centre = data.mean(axis=0)
    data = data - centre
    warm_up = min(WARM_UP_SWEEPS, burn // 5) if start == "narrow" else 0
    if fixed is None:
        covariance = _covariance(data, floor)
        share, nu = (WARM_UP_VARIANCE, size + WARM_UP_NU) if warm_up else (1.0, size + 1)
        first = Hyperparameters(np.zeros(size), share, nu, share * covariance, 1.0)
    else:
        fixed.check_fits(data)
        covariance = None
        first = Hyperparameters(fixed.xi - centre, fixed.rho, fixed.nu, fixed.w, fixed.alpha)
    streams = generators(seed, chains)

    from tqdm import tqdm

    from solarlib.stats.dpgmm.chain import Chain

    kept = range(burn, sweeps, thin)
    labels = np.empty((chains, len(kept), total), np.int16 if total < 2**15 else np.int32)
    traces = np.empty((len(TRACES), chains, sweeps))
    classes = 1 if start == "one" else min(RANDOM_CLASSES, total)
    bar = tqdm(total=chains * sweeps, desc="sampling", unit="sweep", disable=not progress)
    stop = threading.Event()

    def run_chain(c: int) -> None:
        chain = Chain(
            data,
            streams[c].integers(0, classes, (total,)),
            first,
            covariance,
            floor=floor,
            collapsed=collapsed,
            split_merge=split_merge,
            rng=streams[c],
        )
        for s in range(sweeps):
            if stop.is_set():
                return
            chain.sweep(hold=s < warm_up)
            traces[:, c, s] = chain.count, chain.alpha, chain.rho, chain.nu, chain.log_density()
            if s in kept:
                labels[c, kept.index(s)] = chain.labels - 1
            bar.update()

    # Each chain has its own random stream, so the draws do not depend on the number of threads.
    with bar, ThreadPoolExecutor(cores()) as threads:
        try:
            list(threads.map(run_chain, range(chains)))
        finally:
            stop.set()  # an interrupt or an error need not wait for the other chains
    return Posterior(read_only(labels), dict(zip(TRACES, read_only(traces), strict=True)), burn)


def _covariance(centred: Floats, floor: float) -> Floats:
    """The covariance that scales the priors of eq. 4, summed without BLAS."""
    scatter = np.array([(centred * column[:, None]).sum(axis=0) for column in centred.T])
    covariance = scatter / (len(centred) - 1) + floor * floor * np.eye(len(scatter))
    scale = np.sqrt(np.diag(covariance))
    if not scale.all() or np.linalg.eigvalsh(covariance / np.outer(scale, scale))[0] < 1e-10:
        raise SolarlibError("the points do not vary in every direction; raise `floor`")
    return covariance
