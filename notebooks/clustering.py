# %% [markdown]
# # Clustering days with a Dirichlet process
#
# A photovoltaic (PV) plant behaves very differently on a clear day, an overcast day and a day of broken
# cloud. A grid operator therefore wants to know which kinds of day a site has, and how often each occurs.
# Frimane, Soubdhan, Bright and Aggour answer this with a mixture model that chooses its own number of classes.
# They find three or four at each of four stations, in both 1-minute and 10-minute data. We build their
# sampler by hand, run it on a station, and see how reliable that number is.
#
# **Aims.** Describe a day by a histogram, write a Gibbs sampler for a mixture with an unknown number of
# components, and turn its draws into classes of days.
# **Assumes** [the clearness index](sun.ipynb) and [the chapter on Bayesian inference](bayes.ipynb).
#
# *Reading time: about 25 minutes.*

# %% tags=["parameters"]
station: str = "graz"  # a bundled name, a file, a list of files, or a source such as surfrad:sxf:2015-2016
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # time zone of timestamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
max_days: int = 730  # the number of latest days to use; the paper has two years
sweeps: int = 1000  # the length of each chain; the first half is discarded
chains: int = 4  # the number of chains
principal_components: int = 3  # for the simpler model
seed: int = 1  # for the sampler
checks: bool = True  # whether to check the paper's claims at this station

# %%
import solarlib
from solarlib.book import notebook as nb
from solarlib.models.dpgmm.clustering import count_main
from solarlib.models.dpgmm.sky_days import check_step
from solarlib.papers.bsrn_sites import clustering_claims as claims
from solarlib.papers.bsrn_sites import runs as further
from solarlib.papers.bsrn_sites import tables
from solarlib.papers.bsrn_sites.matching import Match
from solarlib.papers.bsrn_sites.survey import NUMBER
from solarlib.plots import clusters
from solarlib.stats import partitions
from solarlib.validation.holdout import latest_days

raw = nb.read_station(globals())
check_step(raw)
raw = latest_days(raw, max_days)
record = solarlib.clean(raw)
nb.introduce(record)

# %% [markdown]
# ## A day as a histogram
#
# A daily mean cannot tell a hazy day from a day of alternating sun and cloud, but a histogram can. We
# ignore the order of a day's values of the [clearness index](../book/glossary.md#clearness-index) $k_t$, and
# keep the fraction of them that falls in each of 13 equal bins from 0 to 1.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import solarlib
from scipy.special import gammaln
from solarlib import plots, stats
from solarlib.book import check_answer

july = solarlib.read("graz").between("2017-07", "2017-07")
clearness = solarlib.clearness_index(july)
histograms = stats.daily_histograms(clearness, july.sun.day)

_, (above, below) = plt.subplots(2, 3, figsize=(7.6, 3.6), sharey="row")
for curve, bars, day in zip(above, below, (16, 14, 13), strict=True):
    today = july.sun.day == day
    curve.plot(july.sun.solar_time[today], clearness[today], lw=0.7)
    curve.set(title=f"{july.sun.dates[day]:%d %B}", xlabel="solar time (h)")
    bars.stairs(histograms[day], np.linspace(0, 1, 14), fill=True)
    bars.set_xlabel("clearness index")
above[0].set_ylabel("clearness index")
below[0].set_ylabel("fraction of the day")
plt.show()

# %% [markdown]
# *Figure. Three days at Graz and their histograms. The clear day has its main peak at a high clearness index, the day of broken cloud has two peaks, and the mostly overcast day has one peak at a low index.*
#
# Each day is now a point with 13 coordinates, and similar days lie close together. *Clustering* means
# finding these groups of points.
#
# ## Gibbs sampling with an unknown number of components
#
# The paper uses a *Dirichlet process Gaussian mixture model* (DPGMM). Each component of the mixture is a normal
# distribution, and the prior on the grouping is the Chinese restaurant process of
# [the previous chapter](bayes.ipynb). We first write the sampler for points with only one coordinate.
#
# The sampler of that chapter drew each component's mean and precision. With a conjugate prior a formula can average
# over all their possible values, so that we need to draw only the labels. If a component already holds $n$ points,
# their sum and their sum of squares update the
# prior's $\xi$, $\rho$, $\nu$ and $W$ to $\xi'$, $\rho'$, $\nu'$ and $W'$, as before. The component's next
# point then follows Student's $t$ distribution, with $\nu'$ degrees of freedom, centre $\xi'$ and
# squared scale $W' (1 + 1 / \rho')$. This is called the *posterior predictive density*.


# %%
def predictive(x, n, total, squares, xi, rho, nu, w):
    """The predictive density at x, given a component's size and sums."""
    new_rho, new_nu = rho + n, nu + n
    centre = (rho * xi + total) / new_rho
    scatter = nu * w + squares + rho * xi**2 - new_rho * centre**2
    width = scatter * (1 + 1 / new_rho)
    peak = np.exp(gammaln((new_nu + 1) / 2) - gammaln(new_nu / 2))
    falling = (1 + (x - centre) ** 2 / width) ** (-(new_nu + 1) / 2)
    return peak * falling / np.sqrt(np.pi * width)


# %% [markdown]
# In the restaurant process, the order of arrival does not affect the probability of a grouping. We may
# therefore take any point $x$ out, and seat it again as if it were the last to arrive. By Bayes' rule, the
# probability of each choice is proportional to its prior times its likelihood (their eq. 8):
#
# $$n_j \, t_j(x) \quad \text{for component } j , \qquad \alpha \, t_0(x) \quad \text{for a new one.}$$
#
# Here $n_j$ is the number of other points in component $j$, and $t_j$ is its predictive density. The density
# $t_0$ is that of an empty component, and $\alpha$ is the concentration parameter. A component appears when a point
# chooses a new one, and it disappears when its last point leaves. We try this on the daily clearness
# indices of twelve invented days.


# %%
def gibbs(x, prior, alpha, sweeps, rng):
    """The label of each point in x (column) after each sweep (row)."""
    labels, draws = np.zeros(len(x), int), []
    for _ in range(sweeps):
        for i in range(len(x)):
            others = np.arange(len(x)) != i
            n, total, squares = (
                np.bincount(labels[others], x[others] ** power, len(x))
                for power in (0, 1, 2)
            )
            seats = n.copy()
            seats[n.argmin()] = alpha  # one empty component stands for a new one
            weights = seats * predictive(x[i], n, total, squares, **prior)
            labels[i] = rng.choice(len(x), p=weights / weights.sum())
        draws.append(labels.copy())
    return np.array(draws)


toy = np.array([12, 15, 17, 21, 24, 38, 47, 63, 67, 69, 70, 73]) / 100
prior = {"xi": 0.45, "rho": 0.05, "nu": 4, "w": 0.05**2}
draws = gibbs(toy, prior, 1, 1100, np.random.default_rng(0))[100:]
print(draws[::400])

# %% [markdown]
# Each row is one draw from the posterior. The labels are only names, and they change between draws, so their
# average would mean nothing. Instead we count how often each pair of days is in the same component. These
# frequencies form the *co-clustering matrix*, which we compare with that of
# [`stats.sample_dpgmm`](#solarlib.stats.sample_dpgmm).

# %%
together = (draws[:, :, None] == draws[:, None, :]).mean(axis=0)

fixed = stats.Hyperparameters(**prior, alpha=1)
library = stats.sample_dpgmm(toy, fixed=fixed, sweeps=2000, chains=1, seed=0)
assert np.allclose(together, library.coclustering(), atol=0.07)

_, (counts, pairs) = plt.subplots(1, 2, figsize=(7.6, 3))
counts.hist([len(set(row)) for row in draws], np.arange(0.5, 9), rwidth=0.8)
counts.set(xlabel="number of components", ylabel="number of draws")
image = pairs.imshow(together, cmap="Blues", vmin=0, vmax=1)
pairs.set_xticks(range(12), toy, rotation=90)
pairs.set_yticks(range(12), toy)
pairs.set_xlabel("daily clearness index")
plt.colorbar(image, label="probability of the same component")
plt.show()

# %% [markdown]
# *Figure. The posterior for the twelve invented days. The cloudy days and the clear days form two blocks. The two days between them make the number of components uncertain.*
#
# ## Clustering the days of a station
#
# In the full model each point is a whole histogram, so each component has a covariance matrix with a Wishart
# prior. The parameters of the priors, $\xi$, $\rho$, $\nu$, $W$ and $\alpha$, are called *hyperparameters*. They get priors of their own, and are also
# drawn in every sweep (their eqs. 4 and 5).
#
# The model needs one change before it can run. If a bin is empty on every day of a component, the variance of that
# bin can shrink to zero, and the likelihood grows without limit. We therefore give each component a minimum
# standard deviation, which we call the *floor*. Its default is 0.014, or 1/72, which is the share of one 10-minute
# value in a 12-hour day.
#
# [`solarlib.cluster_days`](#solarlib.cluster_days) runs several chains of this sampler, with split-merge moves.
# Like the paper, we cluster the record at its own time step and again as 10-minute means. A record that is
# already at 10 minutes is averaged to 20. We keep the 10-minute result as `main`.

# %%
record = solarlib.clean(raw)  # raw is solarlib.read(station), cut to max_days
series = [record]
for step in pd.to_timedelta(["10min", "20min"]):
    if len(series) == 1 and step > record.step and not step % record.step:
        series.append(record.average(step))
if not checks:  # two time steps are needed only to check the paper
    series = [record if record.step == pd.Timedelta("10min") else series[-1]]

options = {"sweeps": sweeps, "chains": chains, "seed": seed}
runs = [solarlib.cluster_days(one, **options) for one in series]
main = next((run for run in runs if run.step == "10 min"), runs[-1])
plots.dpgmm_posterior(main)

# %% [markdown]
# *Figure. Left: the number of components after each sweep, with one colour for each chain. Right: the co-clustering matrix of the station's days. Each dark block is a group of days that stay together.*

# %%
diagnostics = main.posterior.diagnostics().rename_axis("quantity")
nb.table(
    diagnostics,
    "clustering_diagnostics",
    f"Convergence at {main.step}. We require every R-hat to be below 1.05 and every effective sample size to be above 100, "
    f"so these chains have {'' if main.posterior.converged else 'not '}converged. "
    "The log density measures how probable the current grouping is.",
    {"ess": 0, "r_hat": 2, "": 1},
    headings={
        "sd": "standard deviation",
        "r_hat": "R-hat",
        "ess": "effective sample size",
    },
)

# %% [markdown]
# ### A simpler model that converges more easily
#
# At many stations these chains do not converge, and more sweeps do not help. The 13 fractions sum to 1, so only 12 are free. Each component thus has 90
# parameters (12 means and 78 covariances), and a chain can remain for a very long time in one of several competing groupings. The remedy is to
# describe a day with fewer numbers. *Principal component analysis* finds the few directions in which the days differ most
# (see exercise 2). These directions are called principal components, and are unrelated to the mixture's components. We apply the analysis to the cumulative histograms and keep three directions. This model is our
# addition, and its floor is 0.03.

# %%
reduced = solarlib.cluster_days(
    main.days.record, principal_components=principal_components, **options
)
print(f"Largest R-hat: {reduced.posterior.diagnostics()['r_hat'].max():.2f}")

# %% [markdown] tags=["report"]
# ## Classes and sky types
#
# The sampler draws many groupings of the days. We summarise them by one grouping, which keeps together the days that are usually together in the draws, and
# call its groups *classes*. A *main class* holds at least 5 % of the days. We count only these, because
# the prior always produces a few tiny groups.
#
# Each class is named after one of the paper's four *sky types*. The name depends on its *sunny fraction*, the
# part of its mean histogram above a clearness index of 0.5. On a cloudless day this is only about 7/8, because the index is low
# near sunrise and sunset. We chose 3/4, 1/2 and 1/8 of that cloudless value as the limits between the sky types. A
# class is *clear* if its sunny fraction is
# above 0.66, *intermittent clear* above 0.44, *intermittent cloudy* above 0.11, and otherwise *cloudy*. Two classes can have the same sky type.
#
# We also give each day a sky type. In each draw, the day takes the sunny fraction of its component, and we average
# these over the draws. This is more stable than any one grouping, so the
# shares of the sky types can differ a little from the sums of the classes in the table.

# %% tags=["report"]
nb.table(
    main.table,
    "clustering_classes",
    f"The classes of the {len(main.classes)} complete days, from the paper's model at {main.step}.",
    {"share": 3, "": 2},
    headings={
        "share": "fraction of days",
        "mean_clearness": "mean clearness index",
        "sunny_share": "sunny fraction",
        "sky_type": "sky type",
    },
)

# %% tags=["report"]
plots.sky_classes(*runs)

# %% [markdown]
# *Figure. The mean histogram of each main class, with error bars of one standard deviation (compare their Figs. 3 and 4). The bottom row shows the correlations between the bins for the classes just above it.*

# %% tags=["report"]
nb.figure(
    clusters.sequences(runs),
    "The sky type of each day (compare their Fig. 6). Incomplete days are white.",
)

# %%
rates = {run.step: run.transitions for run in runs}
for minutes in (1, 10):
    printed = tables.printed_transitions("SXF", minutes)
    rates[f"Sioux Falls, {minutes} min"] = printed
nb.table(
    pd.concat(rates, names=["data"]),
    "clustering_table3",
    "Transition rates: the probability of tomorrow's sky type (column), given today's (row). "
    "Sioux Falls is one of the paper's stations, and its rows are from their Table 3.",
    headings={"from": "today"},
)

# %% [markdown]
# ## Do the paper's claims hold?
#
# We ask three questions here. [The findings page](findings_clustering.ipynb) has the other stations and all the other checks.

# %% [markdown] tags=["report"]
# ### Does the site have three or four classes of day?

# %% tags=["report"]
days = len(main.classes)
models = {f"whole histograms at {run.step}": run for run in runs}
models[f"{principal_components} principal components at {main.step}"] = reduced
counted = pd.DataFrame(
    {
        name: {
            "floor": 0.03 if run is reduced else 0.014,
            "main classes": count_main(run.classes),
            "all classes": len(run.table),
            "largest R-hat": run.posterior.diagnostics()["r_hat"].max(),
        }
        for name, run in models.items()
    }
).T.rename_axis("model")
fewest, most = counted["main classes"].agg(["min", "max"]).astype(int)
as_in_paper = counted["main classes"].between(3, 4)
if days < claims.LEAST_DAYS:
    answer = f"This record is too short to tell, because counting classes needs {claims.LEAST_DAYS} complete days."
elif as_in_paper.all():
    answer = "Yes, in every run."
elif as_in_paper.any():
    answer = "In some runs but not in others, as the table shows."
else:
    answer = "Not with these settings."
nb.say(
    answer,
    f"We find {fewest if fewest == most else f'{fewest} to {most}'} main classes, where the paper finds three or four.",
    "The number also depends on the bins and on the floor, so always report these settings with it.",
)
nb.table(
    counted,
    "clustering_counts",
    "The number of classes in each run. An R-hat of 1.05 or more means that the chains disagree.",
    {"floor": 3, "largest R-hat": 2, "": 0},
)

# %% tags=["report"]
here = {}
if days >= claims.LEAST_DAYS and main.step == "10 min":
    here["classes_number_histograms"] = count_main(main.classes)
    if principal_components == 3:
        here["classes_number_components"] = count_main(reduced.classes)
nb.headline(NUMBER, here)

# %% [markdown] tags=["report"]
# ### Do days keep their class when the data are averaged?
#
# If coarse data sort the days as 1-minute data do, a satellite can replace a ground station for this purpose. To test that, we pair each
# main class at one time step with a class at the other, so that as many days as possible keep their class. A day in a class that has no
# partner counts as changed. For this comparison, each day of a small class joins the nearest main class, so the main
# classes are a little larger than before.

# %% tags=["report"]
if len(runs) == 2:
    match = Match.of(*runs)
    same, adjacent, other = 100 * match.agreement()
    nb.say(
        f"{'Most' if same > 50 else 'Only some'} of them do.",
        f"From {runs[0].step} to {runs[1].step}, {same:.0f} % of the days keep their class, {adjacent:.0f} % move to a class with an adjacent mean clearness index, and {other:.0f} % move further.",
        "In the paper, 62 to 84 % keep their class from 1 to 10 minutes.",
        ""
        if (runs[0].step, runs[1].step) == claims.PAPER_STEPS
        else "Our time steps are different, so this does not test that claim.",
    )
    nb.figure(
        clusters.matched_classes(*runs),
        "Left: the size of each class at both time steps, from the clearest to the cloudiest, followed by any classes without a partner. "
        "Right: how many days keep their class. Compare their Figs. 5 and 7.",
    )
else:
    nb.say("This was not tested, because only one time step was clustered.")

# %% [markdown]
# ### Do simpler methods agree on the number of classes?
#
# The paper uses a mixture because simpler methods disagree on this number. *k-means* assigns each day to the nearest of $k$ class means, and *k-medoids* assigns it to the nearest of $k$
# chosen days. *Hierarchical clustering* merges the nearest groups until $k$ are left. All three must be told $k$. It is usual to choose the
# $k$ that gives the most compact and best separated classes, as measured by
# [the Dunn or the silhouette score](../book/glossary.md#dunn-and-silhouette-scores). The distance between two histograms must be chosen too.
# It can be the root of the summed squared differences (Euclidean), their summed absolute values (Manhattan), the largest of them (maximum), or a distance that allows for the covariances of the bins (Mahalanobis).

# %%
if checks:
    candidates = partitions.Candidates.of(main.days.histograms, seed=seed)
    best = tables.best_numbers(candidates)
    low, high = best["classes"].agg(["min", "max"])
    nb.say(
        f"They {'agree' if low == high else 'do not agree'} at this station.",
        f"Over the 24 combinations of method, score and distance, the best number runs from {low} to {high}.",
        "In the paper it runs from 2 to 5.",
    )
    cells = best["classes"].astype(str) + " (" + best["printed"].astype(str) + ")"
    nb.table(
        cells.unstack(sort=False),
        "clustering_table1",
        "The best number of classes, from 2 to 8, under four distances. The numbers in brackets are for Sioux Falls, from their Table 1.",
    )

# %% [markdown]
# **Choices made after seeing data.** After looking at Graz, we chose the floor of 0.014, the factor 7/8 and the
# starting points of the chains. We chose three principal components after trials at several stations. A larger floor
# gives fewer classes, so the checks also try 0.03. The 7/8 affects
# only the names of the classes.

# %% tags=["checks"]
if checks:
    # A long record gets shorter chains, to limit the run time.
    short = max(8, round(sweeps / 6 * min(1, 365 / days)))
    settings = further.under_each_setting(main, short, seed)
    nb.table(
        further.settings_table(main, settings),
        "clustering_sensitivity",
        f"One setting changed at a time, with single chains of {short} sweeps at {main.step}. "
        "The columns give the mean number of components, the number of main classes, and the fraction of days that keep their sky type.",
        {"components": 1},
    )
    if len(runs) == 2:
        nb.table(
            match.transition_table((runs[0].step, runs[1].step)),
            "clustering_matched_rates",
            "The transition rates between the matched classes.",
        )
    nb.verdict(claims.METHODS_DISAGREE.judge(candidates, seed), record)
    nb.verdict(claims.DATA_ALONE.judge())
    tested = [run for run in runs if run.step in claims.PAPER_STEPS]
    readings = further.under_each_reading(tested, 3 * short, seed)
    for claim in (
        claims.THREE_OR_FOUR,
        claims.SAME_NUMBER,
        claims.SIMILAR_WEIGHTS,
        claims.SAME_CLASS,
        claims.NEXT_CLASS,
        claims.CLOSE_RATES,
    ):
        if len(tested) >= (1 if claim is claims.THREE_OR_FOUR else 2):
            nb.verdict(claim.judge(readings, seed), record)
        else:
            nb.verdict(claim.unchecked(claims.OTHER_STEPS), record)
    for claim in (claims.RATES_AS_DEFINED, claims.STATIONS, claims.DIAGRAM):
        nb.verdict(claim.judge())

# %% [markdown]
# ## Summary
#
# - A histogram of the clearness index describes both how clear and how variable a day is.
# - A Gibbs sampler can create and remove components, so their number is estimated with everything else.
# - The number of classes depends on the model's settings as well as on the climate.
# - Always check R-hat. If the chains disagree, cluster three principal components instead.

# %% tags=["summary"]
shares = nb.listing(f"{100 * w:.0f} % are {sky}" for sky, w in main.weights.items())
state = {
    run: f"{'' if run.posterior.converged else 'not '}converged (largest R-hat {run.posterior.diagnostics()['r_hat'].max():.2f})"
    for run in (main, reduced)
}
nb.say(
    f"Of the {days} complete days at this station, {shares}.",
    f"At a time step of {main.step}, the number of classes that hold at least 5 % of the days is {count_main(main.classes)} with the model of Frimane and colleagues, whose sampler has {state[main]}.",
    f"It is {count_main(reduced.classes)} with a simpler model on principal components, whose sampler has {state[reduced]}.",
    "The record is short, so these figures may describe a season and not the climate."
    if days < claims.LEAST_DAYS
    else "",
)

# %% [markdown]
# ## Further reading
#
# [The bibliography](../book/bibliography.md) lists the paper and two works that it builds on. It takes its
# Gibbs sampler from Neal (2000), and its priors from Görür and Rasmussen (2010).
# [The next chapter](downscaling.ipynb) uses the sky types to generate 1-minute data.
#
# ## Exercises
#
# **1.** Find the probability density of a new day, given one grouping of the twelve invented days. It is the sum of the
# components' predictive densities, each weighted by the probability of joining that component in the restaurant process. Remember to
# include a new component.


# %% tags=["starter"]
def new_day_density(value, x, labels, prior, alpha):
    """The density at one value, given the points x and their labels."""
    # Your answer
    return ...


# %% tags=["solution"]
def new_day_density(value, x, labels, prior, alpha):
    """The density at one value, given the points x and their labels."""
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
# **2.** How much do three principal components keep? Accumulate each histogram along its bins, and compute the covariance matrix of the
# results. Its eigenvalues are the variances along the principal components. Add up the `count` largest eigenvalues, and divide by the sum of
# all of them. The check uses the July days at Graz.


# %% tags=["starter"]
def variance_kept(histograms, count):
    """The fraction of the variance in the first `count` principal components."""
    # Your answer
    return ...


# %% tags=["solution"]
def variance_kept(histograms, count):
    """The fraction of the variance in the first `count` principal components."""
    covariance = np.cov(histograms.cumsum(axis=1), rowvar=False)
    variances = np.linalg.eigvalsh(covariance)  # in increasing order
    return variances[-count:].sum() / variances.sum()


# %% tags=["check"]
measured = histograms[~np.isnan(histograms).any(axis=1)]
answers = [variance_kept(measured, count) for count in (1, 3)]
check_answer(answers, [0.903, 0.978], within=0.002)
