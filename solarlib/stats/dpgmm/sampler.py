"""The Dirichlet process Gaussian mixture of Frimane et al. (2019), sampled by Gibbs' method.

The model is the paper's eqs. 1-6, with the priors of Gorur and Rasmussen that it cites. In D
dimensions, with Gamma(shape, rate), and m and S the mean and covariance of the points::

    precision_k ~ Wishart(nu, (nu W)^-1)     mean_k ~ Normal(xi, (rho precision_k)^-1)
    xi ~ Normal(m, S)                        W ~ Wishart(D, S / D)
    rho ~ Gamma(1/2, 1/2)                    1 / (nu - D + 1) ~ Gamma(1/2, D/2)
    1 / alpha ~ Gamma(1/2, 1/2)

**The floor.** Where points tie, as histograms do in their empty bins, that likelihood has no
upper bound. Here each point's likelihood is multiplied by exp(-floor^2 trace(precision) / 2), and
floor^2 is added to the diagonal of S. The factor is what the log likelihood would lose, on
average, if noise of standard deviation `floor` were added to each coordinate. It adds n floor^2 to
the diagonal of the scatter of a component of n points, and so floor^2 to its variances. As the
factor does not involve the data, it is only a change of prior: the model stays conjugate and
generative, and the sampler exact. With `floor=0` it is the paper's.

**The start.** Under the broad prior a random partition collapses within a few sweeps. Outlying
points can be swallowed then, and a chain may need thousands of sweeps to free them. The "narrow"
start holds the prior to narrow components of one shape for the first sweeps of the burn-in, which
keeps such points apart. Its own risk is a spare component that lingers. The posterior is the same.

**Data without structure.** One Gaussian is explained about as well by one component as by a crowd
of tiny ones, and the prior of alpha allows both. The number of components then wanders widely,
above all with no floor. Count the classes of `Posterior.summary`, not the components of a draw.
"""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from solarlib.arrays import Floats, Ints, Seed, generators, whole_number
from solarlib.cores import cores
from solarlib.errors import SolarlibError
from solarlib.stats import consensus, convergence
from solarlib.stats.checks import as_points, check_floor
from solarlib.stats.dpgmm.hyperparameters import Hyperparameters

STARTS = ("random", "one", "narrow")
RANDOM_CLASSES = 20
WARM_UP_SWEEPS, WARM_UP_NU, WARM_UP_VARIANCE = 20, 100, 0.25
"""Of the narrow start: its most sweeps, its nu less D, and a component's share of the variance."""
TRACES = ("components", "alpha", "rho", "nu", "log_density")


@dataclass(frozen=True, eq=False, repr=False)
class Posterior:
    """What `sample_dpgmm` drew. It prints as its diagnostics.

    Attributes
    ----------
    labels
        Each point's component after the burn-in, shape (chains, draws, N). The numbers start at 0
        and mean nothing from one draw to the next.
    traces
        `components`, `alpha`, `rho`, `nu` and `log_density` (of the points and the partition,
        given the hyperparameters), each of shape (chains, sweeps), burn-in included.
    burn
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
        """The partitions of all chains together, shape (chains * draws, N)."""
        return self.labels.reshape(-1, self.labels.shape[-1])

    def diagnostics(self) -> pd.DataFrame:
        """The `mean`, `sd`, `r_hat` and `ess` of each trace after the burn-in.

        R-hat is split, rank-normalised and folded; `ess` is the effective number of draws.
        Both are NaN for a trace that never varies.
        """
        kept = {name: trace[:, self.burn :] for name, trace in self.traces.items()}
        rows = [
            (x.mean(), x.std(), convergence.split_r_hat(x), convergence.effective_size(x))
            for x in kept.values()
        ]
        return pd.DataFrame(rows, list(kept), ["mean", "sd", "r_hat", "ess"])

    @property
    def converged(self) -> bool:
        """Whether every trace that varies has an R-hat under 1.05 and over 100 effective draws."""
        checks = self.diagnostics()
        disagree = checks["r_hat"] >= convergence.R_HAT_LIMIT
        return not (disagree | (checks["ess"] <= convergence.LEAST_EFFECTIVE_SIZE)).any()

    def coclustering(self) -> NDArray[np.float32]:
        """The probability that two points share a component, shape (N, N)."""
        return consensus.coclustering(self.draws)

    def summary(self) -> Ints:
        """One partition that stands for all the draws, numbered from 0, largest class first.

        Points that are often together are joined into a tree, which is cut where its mean
        variation of information from the draws is least. Points left alone make one class.
        """
        return consensus.summary_partition(self.draws)

    def _report(self) -> tuple[str, pd.DataFrame]:
        chains, draws, points = self.labels.shape
        title = f"Posterior over partitions of {points} points, {chains} x {draws} draws"
        if self.traces["components"].shape[1] - self.burn < convergence.LEAST_DRAWS:
            return f"{title}: too few to diagnose", pd.DataFrame()
        state = "converged" if self.converged else "not converged; try more sweeps"
        checks = self.diagnostics().round({"mean": 2, "sd": 2, "r_hat": 2, "ess": 0})
        return f"{title}: {state}", checks

    def __repr__(self) -> str:
        title, checks = self._report()
        return title if checks.empty else f"{title}\n{checks.to_string(na_rep='-')}"

    def _repr_html_(self) -> str:
        title, checks = self._report()
        return f"<p>{title}</p>{checks.to_html(border=0, na_rep='-')}"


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
    """Cluster points with a Dirichlet process Gaussian mixture (eqs. 1-8, Algorithm 1).

    The number of components is not set, but drawn with all else by Gibbs sampling. The priors
    take their scale from the points' own mean and covariance.

    Parameters
    ----------
    points
        Shape (N, D), or N numbers. For the days of a record, see `solarlib.cluster_days`.
    floor
        A standard deviation, in the points' units, whose square is added to every variance.
        Points that tie need one: give about the resolution of the data.
    sweeps, burn, thin
        The length of each chain; how much of it to discard, by default half; and the spacing of
        the partitions that are kept.
    chains
        How many chains to run. They run side by side, as far as there are cores.
    start
        "random" deals the points among 20 classes; "one" puts them all together. "narrow" is
        "random" followed by a few sweeps with narrow components; try it if the chains disagree.
    collapsed
        Integrate the means and precisions out of eq. 8a. The posterior is the same either way;
        `collapsed=False, split_merge=0` is Algorithm 1 as printed.
    split_merge
        Attempts per sweep to split a component or merge two.
    fixed
        Hold the hyperparameters at these values instead of sampling them.
    seed
        An integer or a generator. Adding chains leaves the earlier ones as they were.
    progress
        Show a progress bar on stderr.

    Returns
    -------
    Posterior
        The partitions drawn, with their summary and diagnostics.

    References
    ----------
    A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based recognition
    of solar irradiance conditions", 2019, hal-02062839.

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
    sweeps, chains = whole_number(sweeps, "sweeps", 1), whole_number(chains, "chains", 1)
    burn = whole_number(sweeps // 2 if burn is None else burn, "burn", 0)
    thin, split_merge = whole_number(thin, "thin", 1), whole_number(split_merge, "split_merge", 0)
    if burn >= sweeps:
        raise SolarlibError(f"a burn-in of {burn} leaves nothing of {sweeps} sweeps")
    if start not in STARTS:
        raise SolarlibError(f"the start is one of {', '.join(STARTS)}, not {start!r}")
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
    return Posterior(labels, dict(zip(TRACES, traces, strict=True)), burn)


def _covariance(centred: Floats, floor: float) -> Floats:
    """The covariance that scales the priors of eq. 4, summed without BLAS."""
    scatter = np.array([(centred * column[:, None]).sum(axis=0) for column in centred.T])
    covariance = scatter / (len(centred) - 1) + floor * floor * np.eye(len(scatter))
    scale = np.sqrt(np.diag(covariance))
    if not scale.all() or np.linalg.eigvalsh(covariance / np.outer(scale, scale))[0] < 1e-10:
        raise SolarlibError("the points do not vary in every direction; raise the floor")
    return covariance
