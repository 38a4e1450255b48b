# %% [markdown]
# # Bayesian inference, step by step
#
# An engineer who sizes a battery wants to know how often a day is cloudy, and also how sure that
# figure is. Bayesian inference gives both, because its answer is a probability distribution and not
# a single number. This chapter builds the tools that [the next one](clustering.ipynb) needs to sort
# days into classes. It uses just one number for each day, the daily clearness index $K$.
#
# **Aims.** Update a prior with data, fit a mixture by Gibbs sampling, check that the sampler has
# converged, and put a prior on the number of classes.
# **Assumes** [the clearness index](sun.ipynb), the normal distribution and
# [the beta distribution](beta.ipynb).
#
# *Reading time: about 20 minutes.*

# %% tags=["parameters"]
station: str = "graz"  # a bundled name, one or more files, or a source
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # time zone of timestamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
sweeps: int = 2000  # of each chain; the first half is discarded
seed: int = 1  # for the sampler
checks: bool = True  # this chapter has no checks on a paper

# %%
import pandas as pd
import solarlib
from scipy.special import gammaln, multigammaln
from scipy.stats import wishart
from solarlib.arrays import whole_number
from solarlib.book import notebook as nb
from solarlib.stats import convergence

whole_number(sweeps, "`sweeps`", 100)
raw = nb.read_station(globals())
record = solarlib.clean(raw)
nb.introduce(record)
complete = solarlib.daily_totals(record)["clearness"].count()
if complete < 14:
    raise solarlib.UnsuitableRecordError(
        f"this chapter needs 14 complete days, and the record has {complete}"
    )

# %% [markdown]
# ## Prior, likelihood and posterior
#
# Call a day *cloudy* if $K$ is below 0.4, and let $w$ be the unknown probability of a cloudy day.
# Bayes' rule combines what we believed before with what the data say:
#
# $$\underbrace{f(w \mid \text{data})}_{\text{posterior}} \propto
# \underbrace{f(w)}_{\text{prior}} \times \underbrace{f(\text{data} \mid w)}_{\text{likelihood}} .$$
#
# Our *prior* is flat: every $w$ from 0 to 1 is equally plausible. The *likelihood* is the probability
# of the data for a given $w$. If $c$ of $N$ independent days are cloudy, it is $w^c (1 - w)^{N - c}$.
# We multiply the two on a grid, and scale the product to an area of 1. The result is the *posterior*.
#
# Here the posterior also has a closed form: it is the beta distribution ([`stats.Beta`](#solarlib.stats.Beta)) with
# $p = 1 + c$ and
# $q = 1 + N - c$. The flat prior is itself a beta distribution, with $p = q = 1$. A prior is called
# *conjugate* when the posterior is the same type of distribution, as it is here. Updating it then only takes counting.

# %% tags=["report"]
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from scipy.stats import norm
from solarlib import stats
from solarlib.book import check_answer

K = solarlib.daily_totals(solarlib.clean(raw))["clearness"].dropna().to_numpy()
rng = np.random.default_rng(seed)

grid = np.arange(0.0005, 1, 0.001)
plt.plot(grid, np.ones_like(grid), ":", color="0.4", label="prior")
for days, dashes in ((rng.choice(K, 10, replace=False), "--"), (K, "-")):
    cloudy, other = np.sum(days < 0.4), np.sum(days >= 0.4)
    # Logarithms keep a product of many small probabilities from underflowing.
    log_likelihood = cloudy * np.log(grid) + other * np.log(1 - grid)
    posterior = np.exp(log_likelihood - log_likelihood.max())
    posterior /= 0.001 * posterior.sum()
    exact = stats.Beta(1 + cloudy, 1 + other).pdf(grid)
    assert np.allclose(posterior / posterior.max(), exact / exact.max())
    plt.plot(grid, posterior, dashes, label=f"posterior after {len(days):,} days")
plt.gca().set(xlabel="probability w of a cloudy day", ylabel="probability density")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. The probability that a day's clearness index is below 0.4: the prior, the posterior after
# ten randomly chosen days, and the posterior after the whole record.*
#
# More data make the posterior narrower. The range that holds 95 % of its area is called a 95 %
# *credible interval*. All of this assumes that the model is right. Real weather persists from one day
# to the next and changes with the season, so the intervals in this chapter are somewhat too narrow.
#
# ## A mixture of normal distributions
#
# The limit of 0.4 was arbitrary. A *mixture* lets the data find the groups. It supposes that each day
# $i$ has a hidden *label* $z_i$, which is $j$ with probability $w_j$. The day's $K$ then comes from
# *component* $j$, a normal distribution with mean $\mu_j$ and *precision* $\Lambda_j$. The precision
# is one divided by the variance. The density of $K$ is
#
# $$f(K) = \sum_j w_j \, \text{Normal}(K \mid \mu_j, \Lambda_j^{-1}) .$$
#
# Every unknown needs a prior. The weights get a flat one, as above. The conjugate prior for a
# component is the *normal-gamma distribution*. In it, the precision has a gamma distribution, which describes
# positive values. That distribution has two parameters, the shape and the rate, and its mean is their ratio:
#
# $$\begin{aligned}
# \Lambda &\sim \text{Gamma}(\text{shape } \nu / 2, \text{ rate } \nu W / 2) , \\
# \mu &\sim \text{Normal}\big(\xi, (\rho \Lambda)^{-1}\big) .
# \end{aligned}$$
#
# Think of it as imaginary data: $\rho$ days with the mean $\xi$, and $\nu$ days with the variance $W$.
# When $n$ real values $x$ arrive, they are added to the imaginary ones:
#
# $$\begin{aligned}
# \rho' &= \rho + n , \qquad \nu' = \nu + n , \\
# \xi' &= (\rho \xi + \textstyle\sum x) / \rho' , \\
# \nu' W' &= \nu W + \textstyle\sum x^2 + \rho \xi^2 - \rho' \xi'^2 .
# \end{aligned}$$


# %%
def draw_component(x, rng, xi=0.5, rho=0.1, nu=2, W=0.1**2):
    """Draw a mean and a standard deviation from their posterior, given x."""
    new_rho, new_nu = rho + len(x), nu + len(x)
    new_xi = (rho * xi + x.sum()) / new_rho
    scatter = nu * W + np.sum(x**2) + rho * xi**2 - new_rho * new_xi**2
    precision = rng.gamma(new_nu / 2, 2 / scatter)  # NumPy takes 1 / rate
    mean = rng.normal(new_xi, 1 / np.sqrt(new_rho * precision))
    return mean, 1 / np.sqrt(precision)


# With many values the prior hardly matters, and we recover the true parameters.
many = rng.normal(0.7, 0.05, 100_000)
assert np.allclose(draw_component(many, rng), [0.7, 0.05], atol=0.002)

# %% [markdown]
# ## Gibbs sampling by hand
#
# A mixture of two has five parameters: one weight, two means and two precisions. Their posterior has
# no convenient closed form, and a grid in five dimensions would be far too large.
# Instead we draw random samples from it. Two smaller problems are easy:
#
# 1. If we knew the parameters, Bayes' rule would give the probability of each day's label.
# 2. If we knew the labels, each component would have its own days, and the conjugate updates above
#    would give its parameters.
#
# *Gibbs sampling* alternates between the two. It draws each unknown from its distribution given all
# the others, and one pass through them all is a *sweep*. The sequence of sweeps is a *chain*, and after
# enough sweeps its values are draws from the posterior. This is one kind of Markov chain Monte Carlo
# (MCMC). The early sweeps still depend on the starting point, so we discard them as [burn-in](../book/glossary.md#burn-in).


# %%
def gibbs(x, means, sweeps, rng):
    """Sample a mixture of two. Each row is (weight, two means, two sigmas)."""
    weight, sigmas, chain = 0.5, np.array([0.1, 0.1]), []
    for _ in range(sweeps):
        # Step 1: draw each day's label, given the parameters.
        density = np.exp(-0.5 * ((x[:, None] - means) / sigmas) ** 2) / sigmas
        joint = density * [weight, 1 - weight]
        first = rng.random(len(x)) * joint.sum(axis=1) < joint[:, 0]
        # Step 2: draw the parameters, given the labels.
        weight = rng.beta(1 + first.sum(), 1 + (~first).sum())
        drawn = [draw_component(x[days], rng) for days in (first, ~first)]
        means, sigmas = np.transpose(drawn)
        # The two components can swap names, so we record the cloudier one first.
        order = np.argsort(means)
        chain.append(
            [[weight, 1 - weight][order[0]], *means[order], *sigmas[order]]
        )
    return np.array(chain)


# A test on simulated days, whose parameters we know.
known = np.r_[rng.normal(0.25, 0.08, 600), rng.normal(0.65, 0.05, 1400)]
found = gibbs(known, [0.4, 0.5], 200, rng)[100:].mean(axis=0)
assert np.allclose(found, [0.3, 0.25, 0.65, 0.08, 0.05], atol=0.02)

# %% [markdown]
# The sampler recovers the parameters of the simulated days, so we turn to the station. We run four
# chains from different starting means, and draw the mixture at some of the sweeps after the burn-in.

# %% tags=["report"]
starts = [0.1, 0.2], [0.2, 0.7], [0.5, 0.5], [0.7, 0.8]
chains = np.array([gibbs(K, means, sweeps, rng) for means in starts])
kept = chains[:, sweeps // 2 :]
draws = kept.reshape(-1, 5)

plt.hist(K, np.linspace(0, 1, 26), density=True, color="0.8", label="observed")
for weight, mean_1, mean_2, sigma_1, sigma_2 in rng.choice(draws, 30):
    density = weight * norm.pdf(grid, mean_1, sigma_1)
    density += (1 - weight) * norm.pdf(grid, mean_2, sigma_2)
    (curve,) = plt.plot(grid, density, color="C0", lw=0.6, alpha=0.5)
curve.set_label("posterior draws")
plt.gca().set(xlabel="daily clearness index K", ylabel="probability density")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. The station's daily clearness index, and 30 mixtures of two normal distributions drawn from
# the posterior. The spread between the curves shows the uncertainty of the fit.*
#
# ## Several chains and R-hat
#
# How do we know that the chains ran for long enough? One chain can look steady while it is stuck in a
# small part of the posterior. Chains that start far apart and end up overlapping are better evidence.

# %%
_, (early, late) = plt.subplots(1, 2, sharey=True)
for chain in chains:
    early.plot(np.arange(1, 51), chain[:50, 0], lw=1)
    late.plot(np.arange(sweeps // 2, sweeps) + 1, chain[sweeps // 2 :, 0], lw=0.5)
early.set(title="the first 50 sweeps", xlabel="sweep")
early.set_ylabel("weight of the cloudier component")
late.set(title="after the burn-in", xlabel="sweep")
plt.show()

# %% [markdown]
# *Figure. A trace plot, with one colour for each chain. Chains that have converged forget their
# starting points and cover the same range.*
#
# The statistic $\hat R$ (*R-hat*) turns this comparison into a number. Let $V_\text{within}$ be the
# variance of a parameter within one chain, averaged over the chains. Let $V_\text{between}$ be the
# variance of the chains' means. Then, for long chains,
#
# $$\hat R = \sqrt{\frac{V_\text{within} + V_\text{between}}{V_\text{within}}} .$$
#
# If the chains agree, $V_\text{between}$ is small and $\hat R$ is close to 1. In this book we ask for
# less than 1.05. The version in solarlib is stricter than the formula. It splits each chain in half to
# detect a drift, and it compares the chains' spreads as well as their means (see exercise 2). It also replaces each value by its
# rank, or position in the sorted list, so that outliers matter less.
#
# Successive sweeps are correlated, so they hold less information than independent draws. The
# *effective sample size* is the number of independent draws that would be as precise. We ask for
# more than 100.

# %% tags=["report"]
names = ["weight of the cloudier component"] + [
    f"{what} of the {which} component"
    for what in ("mean", "standard deviation")
    for which in ("cloudier", "clearer")
]
traces = np.moveaxis(kept, 2, 0)
estimates = pd.DataFrame(
    {
        "mean": draws.mean(axis=0),
        "low": np.quantile(draws, 0.025, axis=0),
        "high": np.quantile(draws, 0.975, axis=0),
        "r_hat": [convergence.split_r_hat(trace) for trace in traces],
        "ess": [convergence.effective_size(trace) for trace in traces],
    },
    pd.Index(names, name="parameter"),
)
nb.table(
    estimates,
    "bayes_mixture",
    "The mixture fitted to the daily clearness index, with 95 % credible intervals. "
    "The sampler has converged if every R-hat is below 1.05 and every effective "
    "sample size is above 100.",
    {"ess": 0, "": 2},
    headings={
        "mean": "posterior mean",
        "low": "from",
        "high": "to",
        "r_hat": "R-hat",
        "ess": "effective sample size",
    },
)

# %% [markdown]
# ## The Chinese restaurant process
#
# We chose two components, but why not three, or ten? The number can be an unknown like any other. For
# that we need a prior on *partitions*, the ways of dividing the days into groups.
#
# The *Chinese restaurant process* is such a prior. Imagine that the days enter a restaurant one at a
# time, and that each table is a component. When $N - 1$ days are seated, the next one joins a table
# that has $n_j$ days, or starts a new table, with the probabilities
#
# $$\frac{n_j}{N - 1 + \alpha} \quad \text{and} \quad \frac{\alpha}{N - 1 + \alpha} .$$
#
# The larger the *concentration* $\alpha$, the more often a new table is started. A mixture with this
# prior is called a *Dirichlet process mixture*.


# %%
def restaurant(days, alpha, rng):
    """Seat the days one at a time, and return the sizes of the tables."""
    sizes = []
    for seated in range(days):
        probabilities = np.append(sizes, alpha) / (seated + alpha)
        table = rng.choice(len(probabilities), p=probabilities)
        if table == len(sizes):
            sizes.append(0)
        sizes[table] += 1
    return sorted(sizes, reverse=True)


for alpha in (0.5, 1, 2):
    print(f"alpha = {alpha}:", restaurant(365, alpha, np.random.default_rng(0)))

# %% [markdown]
# Each line divides a year of days into components. Large tables attract most of the newcomers, so there
# are usually a few large components and several tiny ones. No data were used here: the tiny components
# come from the prior alone. Remember this when the next chapter counts classes of days.
#
# ## Two tools for many dimensions
#
# The next chapter describes each day by a whole histogram, which needs two more tools.
#
# **The Wishart prior.** When a day is a vector, a component has a covariance matrix in place of a
# variance, and its precision $\Lambda$ is the inverse of that matrix. The *Wishart distribution* is the
# gamma distribution extended to such matrices. It is conjugate too, and its parameters keep their
# meaning: $W$ is a typical covariance matrix, and a large $\nu$ keeps all the components close to it.

# %% tags=["hide-input"]
W = np.array([[1.0, 0.6], [0.6, 1.0]])
angle = np.linspace(0, 2 * np.pi, 100)
circle = np.array([np.cos(angle), np.sin(angle)])
_, panels = plt.subplots(1, 3, figsize=(7.6, 2.7), sharex=True, sharey=True)
for panel, nu in zip(panels, (4, 20, 100), strict=True):
    for precision in wishart(nu, np.linalg.inv(nu * W)).rvs(12, random_state=1):
        outline = np.linalg.cholesky(np.linalg.inv(precision)) @ circle
        panel.plot(*outline, color="C0", lw=0.7)
    panel.plot(*np.linalg.cholesky(W) @ circle, "k--")
    panel.set(title=f"ν = {nu}", aspect=1)
    panel.set(xlim=(-3, 3), ylim=(-3, 3), xlabel="first coordinate")
panels[0].set_ylabel("second coordinate")
plt.show()

# %% [markdown]
# *Figure. Twelve components drawn from the Wishart prior in two dimensions, for three values of ν. Each
# ellipse is one standard deviation from the mean, and the dashed one is W.*
#
# **Split-merge moves.** A Gibbs step moves one day at a time. In many dimensions, a single day almost
# never starts a new component, even if fifty days would fit better by leaving together. A *split-merge
# move* proposes to split a whole component in two, or to merge two into one. The more probable the new partition is,
# the higher is the probability that we accept it. This *Metropolis-Hastings rule* ensures that the chain still
# samples the same posterior.
# The move therefore
# makes the chains converge sooner, without changing what they converge to.


# %% tags=["hide-input"]
def log_score(points, rho=0.01, nu=30):
    """One component's term in the log posterior of a partition (alpha 1, xi 0, W = I)."""
    n, size = points.shape
    if n == 0:
        return 0.0
    total = points.sum(axis=0)
    scatter = nu * np.eye(size) + points.T @ points
    scatter -= np.outer(total, total) / (rho + n)
    return (
        gammaln(n)  # from the Chinese restaurant process
        + size / 2 * (np.log(rho / (rho + n)) + nu * np.log(nu) - n * np.log(np.pi))
        - (nu + n) / 2 * np.linalg.slogdet(scatter)[1]
        + multigammaln((nu + n) / 2, size)
        - multigammaln(nu / 2, size)
    )


clouds = np.random.default_rng(0).normal(size=(200, 12))
clouds[:100, :4] += 3
path = np.array([log_score(clouds[:n]) + log_score(clouds[n:]) for n in range(101)])
assert path[1] < path[0] < path[-1]
plt.axhline(0, color="0.7", lw=1)
plt.plot(path - path[0])
plt.xlabel("points moved to a new component")
plt.ylabel("change in the log posterior")
plt.show()

# %% [markdown]
# *Figure. We simulate two groups of points in twelve dimensions, with 100 points in each, and put them all in one component. We then move
# one group to a new component, one point at a time. The full split is far more probable than the start, but Gibbs steps
# would have to pass through much less probable partitions. A split move jumps over them.*
#
# ## Summary
#
# - The posterior is proportional to the prior times the likelihood. With a conjugate prior, it follows
#   from counts and sums of the data.
# - Gibbs sampling fits a mixture by drawing the labels and the parameters in turn.
# - Run several chains, and trust the result only if R-hat shows that they agree.
# - The Chinese restaurant process lets the number of components be unknown.

# %% tags=["summary"]
weight, cloudier, clearer = estimates["mean"].iloc[:3]
low, high = estimates[["low", "high"]].iloc[0]
worst, fewest = estimates["r_hat"].max(), estimates["ess"].min()
converged = (
    worst < convergence.R_HAT_LIMIT and fewest > convergence.LEAST_EFFECTIVE_SIZE
)
nb.say(
    f"Of the {len(K):,} complete days at this station, {100 * np.mean(K < 0.4):.0f} % have a daily clearness index below 0.4.",
    f"A mixture of two normal distributions finds a cloudier component with a mean index of {cloudier:.2f}, and a clearer one with {clearer:.2f}.",
    f"The cloudier component holds {100 * weight:.0f} % of the days (95 % credible interval: {100 * low:.0f} to {100 * high:.0f} %, if the days were independent).",
    "This can differ from the share of days below 0.4, because the two components overlap.",
    f"The sampler has {'' if converged else 'not '}converged: the largest R-hat is {worst:.2f}, and the smallest effective sample size is {fewest:.0f}.",
    "" if converged else "Treat these numbers with caution, and try more sweeps.",
)

# %% [markdown]
# ## Further reading
#
# - A. Vehtari and colleagues (2021) define the R-hat that solarlib uses: Rank-normalization, folding,
#   and localization, *Bayesian Analysis* 16, 667–718,
#   [doi:10.1214/20-BA1221](https://doi.org/10.1214/20-BA1221).
# - Neal (2000), in [the bibliography](../book/bibliography.md), describes Gibbs samplers for Dirichlet
#   process mixtures. [The next chapter](clustering.ipynb) builds one.
#
# ## Exercises
#
# **1.** How many components does the prior expect? A day that finds $i$ others seated starts a new
# table with probability $\alpha / (i + \alpha)$. Add up these probabilities. The check compares your
# formula with the mean of 300 simulated restaurants. How much does the number grow from one year of
# days to ten?


# %% tags=["starter"]
def expected_components(days, alpha):
    """The mean number of tables in the Chinese restaurant process."""
    # Your answer
    return ...


# %% tags=["solution"]
def expected_components(days, alpha):
    """The mean number of tables in the Chinese restaurant process."""
    # With alpha = 1, this grows only from 6.5 for one year to 8.8 for ten.
    return np.sum(alpha / (np.arange(days) + alpha))


# %% tags=["check"]
dice = np.random.default_rng(0)
simulated = np.mean([len(restaurant(30, 2, dice)) for _ in range(300)])
answers = [expected_components(30, 2), expected_components(3650, 1)]
check_answer(answers, [simulated, 8.78], within=0.3)

# %% [markdown]
# **2.** Write the formula for $\hat R$, for an array with one chain in each row. The check gives it four
# chains with the same mean, one of which is ten times wider than the others. The formula misses this
# fault. The check then applies it to the distances from the median, where the fault shows.


# %% tags=["starter"]
def r_hat(traces):
    """Compare the variance between the chains with the variance within them."""
    # Your answer
    return ...


# %% tags=["solution"]
def r_hat(traces):
    """Compare the variance between the chains with the variance within them."""
    within = traces.var(axis=1, ddof=1).mean()
    between = traces.mean(axis=1).var(ddof=1)
    return np.sqrt((within + between) / within)


# %% tags=["check"]
uneven = np.random.default_rng(0).normal(size=(4, 5000)) * [[1], [1], [1], [10]]
distances = np.abs(uneven - np.median(uneven))
check_answer([r_hat(uneven), r_hat(distances)], [1.00, 1.48], within=0.08)
