# %% [markdown]
# # Clustering days with a Dirichlet process
#
# How many kinds of day are there? Frimane, Soubdhan, Bright and Aggour let the data decide, with a
# mixture that may have any number of components. At four stations they find three or four, the same
# whether the data come every minute or every ten. We build their sampler by hand for a dozen numbers,
# run the full one on a station, and see how firm that number is.
#
# **Aims.** Describe a day by a histogram; write a Gibbs sampler for an infinite mixture; tell whether it
# has converged; and turn its draws into classes.
# **Assumes** [the clearness index](sun.ipynb), Bayes' rule and the multivariate normal law.
# **Runs in** about 25 seconds, and 15 more the first time, while the sampler compiles.

# %% tags=["parameters"]
station: str = "graz"  # a bundled name, a file, or a list of files
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # zone of stamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
max_days: int = 730  # the latest days to use; the paper has two years
sweeps: int = 1000  # of each chain; half are discarded
chains: int = 4  # of the sampler
seed: int = 1  # for the sampler

# %%
from solarlib.book import notebook as nb
from solarlib.models.dpgmm.clustering import MAIN_SHARE, count_main
from solarlib.models.dpgmm.sky_days import check_step
from solarlib.papers.bsrn_sites import clustering_claims as claims
from solarlib.papers.bsrn_sites import runs as further
from solarlib.papers.bsrn_sites import tables
from solarlib.papers.bsrn_sites.matching import Match
from solarlib.plots import clusters
from solarlib.stats import convergence, partitions, sky_types
from solarlib.validation.holdout import latest_days

raw = nb.read_station(globals())
check_step(raw)
raw = latest_days(raw, max_days)
nb.introduce(raw)

# %% [markdown]
# `raw` is `solarlib.read(station)`, cut to its last `max_days` days.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import solarlib
from scipy.special import gammaln
from scipy.stats import wishart
from solarlib import plots, stats
from solarlib.book import check_answer

record = solarlib.clean(raw)

# %% [markdown]
# ## A day as a histogram
#
# Forget the order of a day's values of the [clearness index](../book/glossary.md#clearness-index), and
# keep the share of them in each of 13 equal bins from 0 to 1. That list of shares tells a clear day from
# an overcast one, and both from a day of broken cloud, which a daily mean would confuse with a hazy one.
# [`stats.daily_histograms`](#solarlib.stats.daily_histograms) makes it.

# %%
july = solarlib.read("graz").between("2017-07", "2017-07")
clearness = solarlib.clearness_index(july)
shares = stats.daily_histograms(clearness, july.sun.day)

_, (above, below) = plt.subplots(2, 3, figsize=(7.6, 3.8), sharey="row")
for curve, bars, day in zip(above, below, (16, 14, 13), strict=True):
    today = july.sun.day == day
    curve.plot(july.sun.solar_time[today], clearness[today], lw=0.7)
    curve.set(title=f"{july.sun.dates[day]:%d %B}", xlabel="solar time (h)")
    bars.stairs(shares[day], np.linspace(0, 1, 14), fill=True)
    bars.set_xlabel("clearness index")
above[0].set_ylabel("clearness index")
below[0].set_ylabel("share of the day")
plt.show()

# %% [markdown]
# *Figure. Three days at Graz and their histograms: one high peak, two peaks, and one low peak.*
#
# Each day is then a point with 13 coordinates, and a kind of day is a cloud of such points. We look for
# the clouds without saying how many there are.
#
# ## A prior on partitions
#
# A *mixture* draws each point from one of several normal laws, its *components*. A *partition* says
# which points share a component. The Dirichlet process gives every partition a prior chance, by a story
# called the *Chinese restaurant process*. The points enter one by one. With $N - 1$ already seated, the
# next joins a component that holds $n_j$ of them, or opens a new one, with chances (eq. 7)
#
# $$\frac{n_j}{N - 1 + \alpha} \quad \text{and} \quad \frac{\alpha}{N - 1 + \alpha} .$$
#
# The *concentration* $\alpha$ sets the appetite for new components. Large components attract most
# newcomers, so the usual result is a few large ones and a tail of tiny ones.


# %%
def restaurant(points, alpha, rng):
    """The sizes of the components, after so many points have been seated."""
    sizes = []
    for seated in range(points):
        chances = np.append(sizes, alpha) / (seated + alpha)
        chosen = rng.choice(len(chances), p=chances)
        if chosen == len(sizes):
            sizes.append(0)
        sizes[chosen] += 1
    return sorted(sizes, reverse=True)


rng = np.random.default_rng(0)
for alpha in (0.5, 1, 2):
    print(f"alpha {alpha}:", restaurant(365, alpha, rng))

# %% [markdown]
# The tail comes from the prior alone, before any data. Remember it when we count classes.
#
# ## A prior on components
#
# A component has a mean $\mu$ and a *precision* $\Lambda$, the inverse of its covariance. We do not know
# them, so they have a prior too (eq. 2):
#
# $$\begin{aligned}
# \Lambda &\sim \text{Wishart}\big(\nu, (\nu W)^{-1}\big) , \\
# \mu &\sim \text{Normal}\big(\xi, (\rho \Lambda)^{-1}\big) .
# \end{aligned}$$
#
# The *Wishart law* is a law of matrices. To draw from it, take $\nu$ vectors $z$ from a centred normal
# law with the covariance $(\nu W)^{-1}$, and add up their products $z z^T$. In one dimension that is a
# sum of squares, and so a gamma law. Its mean is $W^{-1}$, and the more terms, the closer it keeps to
# that. So $W$ is a typical covariance, and $\nu$ says how alike the components are in shape. In the same
# way $\xi$ is a typical mean, and a small $\rho$ lets the means lie far apart.

# %%
w = np.array([[1.0, 0.6], [0.6, 1.0]])
angle = np.linspace(0, 2 * np.pi, 100)
circle = np.array([np.cos(angle), np.sin(angle)])

_, axes = plt.subplots(1, 3, figsize=(7.6, 2.7), sharex=True, sharey=True)
for panel, nu in zip(axes, (4, 20, 100), strict=True):
    for precision in wishart(nu, np.linalg.inv(nu * w)).rvs(12, random_state=1):
        outline = np.linalg.cholesky(np.linalg.inv(precision)) @ circle
        panel.plot(*outline, color="C0", lw=0.7)
    panel.plot(*np.linalg.cholesky(w) @ circle, "k--")
    panel.set(title=f"{nu} degrees of freedom", aspect=1)
    panel.set(xlim=(-3, 3), ylim=(-3, 3), xlabel="first coordinate")
axes[0].set_ylabel("second coordinate")
plt.show()

# %% [markdown]
# *Figure. Twelve components from the Wishart prior for each ν, outlined at one standard deviation. The dashed outline is W.*
#
# This prior is *conjugate*: after seeing points, our belief has the same form with new numbers. It acts
# like $\rho$ imaginary points at $\xi$, and $\nu$ imaginary points with the variance $W$. In one
# dimension, $n$ real points with the sum $S_1$ and the sum of squares $S_2$ change it to
#
# $$\begin{aligned}
# \rho' &= \rho + n , \qquad \nu' = \nu + n , \\
# \xi' &= (\rho \xi + S_1) / \rho' , \\
# \nu' W' &= \nu W + S_2 + \rho \xi^2 - \rho' \xi'^2 .
# \end{aligned}$$
#
# Averaged over all that $\mu$ and $\Lambda$ might still be, the component's *next* point follows
# Student's $t$ law with $\nu'$ degrees of freedom, the centre $\xi'$ and the squared scale
# $W' (1 + 1 / \rho')$. This *predictive density* is all that the sampler needs. With $n = 0$ it is the
# density of a point in a new component.


# %%
def predictive(x, n, total, squares, xi, rho, nu, w):
    """The density at x of the next point of components with these sums."""
    new_rho, new_nu = rho + n, nu + n
    centre = (rho * xi + total) / new_rho
    scatter = nu * w + squares + rho * xi**2 - new_rho * centre**2
    width = scatter * (1 + 1 / new_rho)
    peak = np.exp(gammaln((new_nu + 1) / 2) - gammaln(new_nu / 2))
    falling = (1 + (x - centre) ** 2 / width) ** (-(new_nu + 1) / 2)
    return peak * falling / np.sqrt(np.pi * width)


# %% [markdown]
# ## Gibbs sampling by hand
#
# Bayes' rule gives each partition a posterior chance, but twelve points have over four million
# partitions already. *Gibbs sampling* visits them in proportion to their chance without listing them. It
# redraws one unknown at a time from its law given all the others. If the partition follows the posterior
# before such a step, it still does after it; and from any start, repeated steps lead there.
#
# The order of entry into the restaurant makes no difference to a partition's chance, so any point may be
# treated as the last to arrive. Take it out. Its odds for a component are the restaurant's, times the
# predictive density of its value $x$ (eq. 8):
#
# $$n_j \, t_j(x) \quad \text{for component } j , \qquad \alpha \, t_0(x) \quad \text{for a new one.}$$
#
# One pass through the points is a *sweep*. The first sweeps, the [burn-in](../book/glossary.md#burn-in),
# remember the start and are thrown away.


# %%
def gibbs(x, prior, alpha, sweeps, rng):
    """Partitions of the numbers x, one a sweep, starting with all together."""
    labels, draws = np.zeros(len(x), int), []
    for _ in range(sweeps):
        for i in range(len(x)):
            others = np.arange(len(x)) != i
            n, total, squares = (
                np.bincount(labels[others], x[others] ** power, len(x))
                for power in (0, 1, 2)
            )
            seats = n.copy()
            seats[n.argmin()] = alpha  # an empty component stands for a new one
            odds = seats * predictive(x[i], n, total, squares, **prior)
            labels[i] = rng.choice(len(x), p=odds / odds.sum())
        draws.append(labels.copy())
    return np.array(draws)


toy = np.array([12, 15, 17, 21, 24, 38, 47, 63, 67, 69, 70, 73]) / 100
prior = {"xi": 0.45, "rho": 0.05, "nu": 4, "w": 0.05**2}
draws = gibbs(toy, prior, alpha=1, sweeps=1100, rng=rng)[100:]
print(draws[::250])

# %% [markdown]
# The toy is the daily clearness of twelve made-up days, and each row above is one draw. The numbers are
# only names, and change from draw to draw, so averaging them means nothing. What can be averaged is
# whether two points are together. That gives the *co-clustering matrix*, on which we hold our sampler to
# the library's, [`stats.sample_dpgmm`](#solarlib.stats.sample_dpgmm).

# %%
together = (draws[:, :, None] == draws[:, None, :]).mean(axis=0)

fixed = stats.Hyperparameters(**prior, alpha=1)
library = stats.sample_dpgmm(toy, fixed=fixed, seed=0)
assert np.allclose(together, library.coclustering(), atol=0.07)

_, (counts, pairs) = plt.subplots(1, 2, figsize=(7.6, 3.2))
counts.hist([len(set(row)) for row in draws], np.arange(0.5, 9), rwidth=0.8)
counts.set(xlabel="components", ylabel="draws")
image = pairs.imshow(together, cmap="Blues", vmin=0, vmax=1)
pairs.set_xticks(range(12), toy, rotation=90)
pairs.set_yticks(range(12), toy)
plt.colorbar(image, label="chance of sharing a component")
plt.show()

# %% [markdown]
# *Figure. The posterior of the toy. The dull days and the bright ones form two blocks; the two days between them leave the number of components in doubt.*
#
# ## Splitting and merging
#
# One point at a time is a slow way to found a component. In many dimensions a lone point is far likelier
# under a component that is too wide than under the vague prior, so no point leaves first, though fifty
# would gain by leaving together. A *split–merge* move proposes the whole change at once:
#
# 1. Pick a component, and two of its points as the seeds of two halves.
# 2. Deal the other points to the halves in random order, each by the odds above. Call the chance of that
#    very deal $q$.
# 3. Accept the split with the chance $\min(1, R)$, where
#
# $$R = \frac{\text{posterior of the split}}{\text{posterior as it is}} \times \frac{m}{s \, q} .$$
#
# Here $s$ is the chance of having picked those seeds, and $m$ that of picking the merger that would undo
# the split. A merger is accepted with $\min(1, 1 / R)$. This is the *Metropolis–Hastings* rule: it
# corrects for how the proposal was made, so the posterior stays the same and only the speed changes.

# %%
clouds = np.random.default_rng(0).normal(size=(200, 12))
clouds[:100, :4] += 3
vague = stats.Hyperparameters(np.zeros(12), 0.01, 30, np.eye(12), alpha=1)

options = {"fixed": vague, "start": "one", "sweeps": 60, "chains": 1, "seed": 4}
for tries, name, dashes in ((0, "Gibbs alone", "--"), (1, "with split–merge", "-")):
    found = stats.sample_dpgmm(clouds, split_merge=tries, **options)
    plt.plot(found.traces["log_density"][0], dashes, label=name)
plt.gca().set(xlabel="sweep", ylabel="log density of the partition")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Two clouds in twelve dimensions, begun as one component. Gibbs steps alone stay there; one accepted split finds the far likelier partition. The log density is that of the partition's posterior chance, up to a constant.*
#
# ## The full model, and one repair
#
# The paper's model differs from the toy in two ways. Its points are histograms. And $\xi$, $\rho$, $\nu$,
# $W$ and $\alpha$, the *hyperparameters*, are not fixed: they have broad priors of their own, scaled by
# the data (eqs. 4 and 5), and each sweep redraws them too.
#
# **As printed, it degenerates.** Shares sum to 1, so their covariance is singular; we rotate the 13 shares
# into 12 free coordinates. Worse, a component whose days all have an empty bin can shrink its variance
# there to nothing, and gain likelihood without limit. So we add the square of a *floor* to every variance.
# A 12-hour day has 72 ten-minute values, and its histogram can show nothing finer than one of them. That
# share, 0.014, is our floor. We keep it at every step, so that the model stays the same.
#
# **We chose that floor after seeing Graz.** Our first choice was 0.03, about the error that counting so few
# values leaves in a bin's share, and it merged Graz's clear days with its partly cloudy ones. Both floors
# can be defended, and they can give different numbers of classes, so the verdicts below are taken under both.
#
# [`solarlib.cluster_days`](#solarlib.cluster_days) does all this. As in the paper, we run it at the
# record's own step and on means over 10 minutes, or over 20 if the record is at 10 already. Each run has
# several *chains*, which are independent repeats of the sampler.

# %%
series = [record]
for step in pd.to_timedelta(["10min", "20min"]):
    if len(series) == 1 and step > record.step and not step % record.step:
        series.append(record.average(step))

runs = [
    solarlib.cluster_days(one, sweeps=sweeps, chains=chains, seed=seed)
    for one in series
]
main = runs[-1]
plots.dpgmm_posterior(main)

# %% [markdown]
# *Figure. The sampler on the coarser series. Left, the number of components at each sweep: chains that agree overlap. Right, the co-clustering matrix: sharp blocks are sure classes.*

# %%
nb.figure(
    clusters.histograms(main.days),
    f"What it was given: the histograms of {len(main.classes)} complete days at {main.step}, one a column. Of the cells, {np.mean(main.days.histograms == 0):.0%} are exactly zero.",
)

# %% [markdown]
# ## Has it converged?
#
# Start each chain from a different random partition, and follow a few numbers in each. If the chains have
# forgotten their starts, a number varies as much within one chain as over all of them.
# [R-hat](../book/glossary.md#r-hat) is the square root of the ratio, all over within, and should be under
# 1.05. We take it on the ranks of half-chains, and again on distances from the median, to catch chains
# that differ only in spread. Successive draws are alike, so we also ask how many independent ones they
# are worth. That *effective sample size*, ESS, should be over 100.
#
# At steps under five minutes the library starts its chains with narrow components, because on Graz's
# minutes a third of them were otherwise trapped. Agreement between chains that start alike is weaker evidence.

# %%
nb.table(
    main.posterior.diagnostics().rename_axis("quantity"),
    "clustering_diagnostics",
    f"main.posterior.diagnostics(): the run at {main.step}, after the burn-in.",
    {"ess": 0, "r_hat": 2, "": 1},
)
sentences = []
for run in runs:
    checks = run.posterior.diagnostics()
    state = "have converged" if run.posterior.converged else "have not converged"
    sentences.append(
        f"At {run.step} the chains {state}: the largest R-hat is {checks['r_hat'].max():.2f} against a limit of {convergence.R_HAT_LIMIT}, and the least ESS is {checks['ess'].min():.0f}."
    )
if not all(run.posterior.converged for run in runs):
    sentences.append(
        "A posterior can have rival partitions, between which a chain seldom moves. The verdicts below are therefore taken on each chain as well as on all together, and each names the runs that have not converged. More sweeps may change them."
    )
nb.say(*sentences)

# %% [markdown]
# ## From draws to classes
#
# The posterior is a cloud of partitions, not one. To summarise it, the library joins the two days that are
# most often together, then the next two days or groups, and so on. It stops at the partition that best stands
# for all the draws, whose groups are our *classes*.
# We count only *main classes*, those with 5 % of the days or more, since the restaurant always
# leaves a tail of tiny ones. The paper's smallest class has about twice that share.
#
# The paper names its classes by eye. We name them by their *sunny share*, the part of the histogram above
# 0.5. A low sun is dim under any sky, so a cloudless day's share is only about 7/8. The sunny share over
# 7/8 estimates how much of the time the sun is out, and we cut that as a weather report cuts cloud cover.
#
# | Sun out | 3/4 or more | 1/2 to 3/4 | 1/8 to 1/2 | under 1/8 |
# |---|---|---|---|---|
# | Sky type | clear | intermittent clear | intermittent cloudy | cloudy |
#
# **The 7/8 was also chosen after seeing Graz**, which has no clear days with a floor of 0.03 and no such
# scaling. It fits the sunshine measured there, so Graz is no independent test of it.
# It moves only the names: this chapter's verdicts use the classes.
#
# A mixture spends components on whatever is not normal, so two classes can be of one *sky type*, such as
# the clear days of summer and those of winter.

# %%
print(main)

# %%
nb.say(
    f"Here a main class needs {np.ceil(MAIN_SHARE * len(main.classes)):.0f} days, so their number is {count_main(main.classes)}."
)

# %%
plots.sky_classes(*runs)

# %% [markdown]
# *Figure. The paper's Figs. 3 and 4: each main class's mean histogram and standard deviations. The last row has the correlations between the bins, in the classes just above it.*

# %%
nb.figure(
    clusters.sequences(runs),
    "Fig. 6: each day's sky type, from the sunny share of its component averaged over the draws. White days are incomplete.",
)

# %% [markdown]
# ## Methods that must be told the number
#
# We turn to the paper's claims, and first to its reason for all this machinery. *k-means* gives
# each day to the nearest of $k$ class means, and *medoids* to the nearest of $k$ chosen days; *hierarchical*
# clustering joins the nearest groups until $k$ are left. All return as many classes as they are asked for. The usual remedy is to try several
# numbers, and keep the one whose classes are tightest and furthest apart by
# [Dunn's score or the silhouette](../book/glossary.md#dunn-and-silhouette-scores). The paper objects that
# the answer depends on the method, the distance and the score. Its four distances between two histograms
# are the straight line (Euclidean), the same in units of the data's own scatter (Mahalanobis), the largest
# difference in a bin (maximum), and the sum of the differences (Manhattan).

# %%
candidates = partitions.Candidates.of(main.days.histograms, seed=seed)
best = tables.best_numbers(candidates).astype(str)
nb.table(
    (best["classes"] + " (" + best["printed"] + ")").unstack(sort=False),
    "clustering_table1",
    "Table 1: the best number of classes from 2 to 8, with the paper's for Sioux Falls in brackets.",
)
nb.verdict(claims.METHODS_DISAGREE.judge(candidates, seed), record)

# %% [markdown]
# ## What the number depends on
#
# A method with no number of classes to set still has settings. We change one at a time. For each we run
# one short chain from a random partition, as in the paper's Algorithm 1, and one from a single class, as
# the authors' R package does. A change counts only if both chains show it. Records of over a year get
# shorter chains here and in the next section, to keep the chapter quick.

# %%
short = max(8, round(sweeps / 6 * min(1, 365 / len(main.classes))))
settings = further.under_each_setting(main, short, seed)
varied = further.settings_table(main, settings)
nb.table(
    varied,
    "clustering_sensitivity",
    f"Chains of {short} sweeps at {main.step}: mean components, main classes, and the share of days that keep their sky type.",
    {"components": 1},
)
nb.verdict(claims.DATA_ALONE.judge(settings, seed), record)
by_bins = varied.loc[varied["setting"].str.startswith("bins"), "classes"]
nb.say(
    f"The floor is our addition, but the bins are the paper's own setting. With the bins alone changed, the fewest main classes are {by_bins.min()} and the most {by_bins.max()}."
)

# %% [markdown]
# ## The same at two steps?
#
# If coarse data sort the days as minutes do, then a satellite can stand in for a ground station. The paper
# leaves two things open, so each claim is tried under three readings:
#
# - **13 bins** at both steps, as above. That is the number in the authors' example.
# - **Bins chosen for each step.** The paper says that their number changes with the step, and wants them to
#   show a day's shape with none left empty. We take the median over the days of the Freedman–Diaconis
#   width, which for $n$ values is twice their interquartile range over $n^{1/3}$.
# - **A floor of 0.03**, our first choice, with 13 bins. The paper names no floor, and these verdicts should
#   not rest on the one that we picked for Graz.
#
# The brackets after a result hold the middle 80 % of its values over the chains and over resampled days.
# A reading whose chains have not converged says so. A verdict is inconclusive if some reading is too close
# to call and no two others plainly disagree.

# %%
readings = further.under_each_reading(runs, 3 * short, seed)
chosen = readings["bins chosen for each step"]
bins = nb.listing(f"{r.days.histograms.shape[1]} at {r.step}" for r in chosen)
nb.say(f"The bins chosen are {bins}.")
wider = readings[f"a floor of {sky_types.COUNTING_FLOOR}"]
sentences = []
for floor, run in ((sky_types.FLOOR, main), (sky_types.COUNTING_FLOOR, wider[-1])):
    sunny = sky_types.component_shares(run.days.histograms, run.posterior.draws)
    unscaled = np.sum(sunny.mean(axis=0) >= 3 / 4)
    sentences.append(
        f"With a floor of {floor} at {run.step}, the number of main classes is {count_main(run.classes)}, and that of clear days {np.sum(run.types == 0)} ({unscaled} without the 7/8)."
    )
nb.say(*sentences)
if len(record.sun.dates) < 730:
    nb.say(
        f"The paper has two years at each site, and warns that one may miss a class. Here there are {len(main.classes)} complete days."
    )
findings = {claims.THREE_OR_FOUR: claims.THREE_OR_FOUR.judge(readings, seed)}
for claim in (
    claims.SAME_NUMBER,
    claims.SIMILAR_WEIGHTS,
    claims.SAME_CLASS,
    claims.NEXT_CLASS,
    claims.CLOSE_RATES,
):
    if len(runs) == 2:
        findings[claim] = claim.judge(readings, seed)
    else:
        reason = "the record allows only one step of 20 minutes or less"
        findings[claim] = claim.unchecked(reason)
nb.verdict(findings[claims.THREE_OR_FOUR], record)
nb.verdict(findings[claims.SAME_NUMBER], record)

# %% [markdown]
# To compare days we must know which class at one step is which at the other. The sky types would be an
# easy answer and an empty test: their rule is the same at both steps, so they agree even with no sampler
# at all. We pair the sampler's own main classes instead, one to one, so that as many days as possible keep
# their class. A day of a tiny class joins the nearest main one, and a class with no partner counts as
# changed. Each limit is that of the paper's own least steady site.

# %%
if len(runs) == 2:
    nb.figure(
        clusters.matched_classes(*runs),
        f"Figs. 5 and 7, with 13 bins. The classes at {main.step} are numbered from bright to dull, and those without a partner come last.",
    )
nb.verdict(findings[claims.SIMILAR_WEIGHTS], record)
nb.verdict(findings[claims.SAME_CLASS], record)
nb.verdict(findings[claims.NEXT_CLASS], record)

# %% [markdown]
# The order of the days matters too. A *transition rate* is the chance of tomorrow's class, given today's.

# %%
if len(runs) == 2:
    nb.table(
        Match.of(*runs).transition_table((runs[0].step, main.step)),
        "clustering_matched_rates",
        "The transition rates of the matched classes, with 13 bins.",
    )
nb.verdict(findings[claims.CLOSE_RATES], record)
rates = {run.step: run.transitions for run in runs}
for minutes in (1, 10):
    rates[f"Sioux Falls, {minutes} min"] = tables.printed_transitions(
        "SXF", minutes
    )
nb.table(
    pd.concat(rates, names=["data"]),
    "clustering_table3",
    "Table 3: the rates between our sky types, for comparison with the two that the paper prints for Sioux Falls.",
)
nb.verdict(claims.RATES_AS_DEFINED.judge())

# %% [markdown]
# That last slip is only in the wording: the printed rates are conditional on today's class, as ours are.
# Two more items of the paper hold nothing to test.

# %%
nb.verdict(claims.STATIONS.judge())
nb.verdict(claims.DIAGRAM.judge())

# %% [markdown]
# ## Summary
#
# - The Chinese restaurant process is a prior on partitions with any number of components. A conjugate
#   prior gives each component a predictive density, and a Gibbs step multiplies the two.
# - Split–merge moves change the speed and not the answer. Several chains show whether it was enough.
# - The answer is a cloud of partitions. A number of classes is a summary of it, and is a property of the
#   data *and* the model: state the bins and the floor with it.
#
# So how many kinds of day are there?

# %%
counts = nb.listing(f"{count_main(run.classes)} at {run.step}" for run in runs)
low, high = varied["classes"].min(), varied["classes"].max()
others = f"from {low} to {high}" if high > low else f"{low} every time"
wide_counts = nb.listing(
    f"{count_main(run.classes)} at {run.step}" for run in wider
)
caution = ""
if not all(run.posterior.converged for steps in readings.values() for run in steps):
    caution = "It rests on runs of which some have not converged."
nb.say(
    f"With the floor that we chose after seeing Graz, the number of main classes here is {counts}. With a floor of {sky_types.COUNTING_FLOOR} it is {wide_counts}.",
    f"All the bins and floors tried give {others} at {main.step}.",
    f"The verdict on the paper's three or four is “{findings[claims.THREE_OR_FOUR].verdict}”.",
    caution,
)

# %% [markdown]
# ## Further reading
#
# [The bibliography](../book/bibliography.md) has the paper, and two works that it builds on. It takes its
# Gibbs sampler from Neal (2000), and its priors from Görür and Rasmussen (2010).
# [The next chapter](downscaling.ipynb) uses the sky types to make minutes.
#
# ## Exercises
#
# **1.** How many components does the prior expect? A point that finds $i$ others seated opens a new one
# with the chance $\alpha / (i + \alpha)$. Add those chances up. How much does the number grow from one
# year of days to ten?


# %% tags=["starter"]
def expected_components(points, alpha):
    """The mean number of components in the Chinese restaurant process."""
    # Your answer
    return ...


# %% tags=["solution"]
def expected_components(points, alpha):
    """The mean number of components in the Chinese restaurant process."""
    return np.sum(alpha / (np.arange(points) + alpha))


# %% tags=["check"]
answers = [expected_components(points, alpha=1) for points in (365, 3650)]
check_answer(answers, [6.478, 8.780], within=0.01)

# %% [markdown]
# **2.** Turn the draws into a density for a new day. For one partition of the toy, it is the sum of the
# components' predictive densities, each weighted by the restaurant's chance of joining it, a new
# component included. Write that with `predictive`. Its mean over `draws` is the mixture's estimate of the
# law of daily clearness; draw it if you like.


# %% tags=["starter"]
def new_day_density(value, x, labels, prior, alpha):
    """The density at one value, given the points x and their partition."""
    # Your answer
    return ...


# %% tags=["solution"]
def new_day_density(value, x, labels, prior, alpha):
    """The density at one value, given the points x and their partition."""
    density = alpha * predictive(value, 0, 0, 0, **prior)
    for component in set(labels):
        own = x[labels == component]
        sums = len(own), own.sum(), np.sum(own**2)
        density += len(own) * predictive(value, *sums, **prior)
    return density / (len(x) + alpha)


# %% tags=["check"]
halves = np.repeat([0, 1], 6)
answers = [new_day_density(v, toy, halves, prior, 1) for v in (0.2, 0.45, 0.7)]
check_answer(answers, [2.257, 0.370, 1.828], within=0.01)

# %% [markdown]
# **3.** Write a plain R-hat for an array with a chain in each row: the square root of the variance of all
# the draws over the mean of the chains' own variances. The check gives it four chains, of which one is ten
# times wider than the rest. It should miss that, and then catch it in the distances from the median.


# %% tags=["starter"]
def r_hat(traces):
    """How much more the draws vary over all the chains than within one."""
    # Your answer
    return ...


# %% tags=["solution"]
def r_hat(traces):
    """How much more the draws vary over all the chains than within one."""
    return np.sqrt(traces.var() / traces.var(axis=1).mean())


# %% tags=["check"]
traces = np.random.default_rng(0).normal(size=(4, 5000)) * [[1], [1], [1], [10]]
folded = np.abs(traces - np.median(traces))
check_answer([r_hat(traces), r_hat(folded)], [1.00, 1.42], within=0.02)
