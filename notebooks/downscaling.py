# %% [markdown]
# # Downscaling with Markov chains
#
# Satellites give irradiance every ten minutes or so, but a study of a photovoltaic (PV) plant's ramps needs a value every
# minute. *Downscaling* invents the missing detail. Frimane and colleagues do this with one Markov chain for each kind of day, and
# they report that the result is about as variable as measured data. We build their method by hand. Then we average a
# station's measurements, downscale the averages, and compare the result with the original.
#
# **Aims.** Estimate a transition matrix, draw a random path that must end at a given state, and score the variability of
# synthetic data.
# **Assumes** [the clustering of days](clustering.ipynb) and matrix multiplication.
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
other: str = "condat"  # a second site, which must need no reading options
max_days: int = 730  # the number of latest days to use; the paper has two years
seed: int = 1  # for the sampler and the paths
checks: bool = True  # whether to check the paper's claims at this station

# %%
import solarlib
from solarlib.book import notebook as nb
from solarlib.core.record import Provenance
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.models.minutes import interpolated
from solarlib.papers.bsrn_sites import downscaling_claims as claims
from solarlib.papers.bsrn_sites import tables
from solarlib.papers.bsrn_sites.survey import OVERLAP
from solarlib.plots import scores, series
from solarlib.validation.holdout import example_days, latest_days

raw = latest_days(nb.read_station(globals()), max_days)
tables.truth_and_means(raw)  # stops with the reason if the time step is unsuitable
record = solarlib.clean(raw)
nb.introduce(record)

# %% [markdown]
# ## The transition matrix
#
# We divide the [clearness index](../book/glossary.md#clearness-index) $k_t$ into *states* of equal width. A *Markov
# chain* assumes that the next state depends only on the present one. The chain is then fully described by its
# *transition matrix* $P$, whose entry $P_{ij}$ is the probability of moving from state $i$ to state $j$ in one
# step. To estimate it, we count the pairs of successive states and divide each row by its sum.
#
# We do this for one summer of 10-minute means at Graz. As in the paper, we drop the nights and join the days
# end to end. The authors' states are 0.01 wide, but here we use 0.05 so that they are easier to see.


# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import solarlib
from solarlib import stats, validation
from solarlib.book import check_answer


def transition_matrix(states):
    """The probability of each next state (column), given the present one (row)."""
    size = states.max() + 1
    counts = np.zeros((size, size))
    for t in range(len(states) - 1):
        counts[states[t], states[t + 1]] += 1
    return counts / counts.sum(axis=1, keepdims=True)


summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
clearness = solarlib.clearness_index(summer).dropna().to_numpy()
states = np.clip(20 * clearness, 0, 19).astype(int)
matrix = transition_matrix(states)

chain = stats.MarkovChain.fit(states)
assert np.allclose(matrix, chain.matrix)

# %%
_, axes = plt.subplots(1, 2, figsize=(7.6, 3.2), sharey=True)
for panel, steps in zip(axes, (1, 10), strict=True):
    power = np.linalg.matrix_power(matrix, steps)
    image = panel.imshow(power, "Blues", origin="lower", vmin=0, vmax=0.4)
    panel.set(title=f"after {10 * steps} minutes", xlabel="later state")
    panel.set(xticks=range(0, 20, 5), yticks=range(0, 20, 5))
axes[0].set_ylabel("present state")
plt.colorbar(image, ax=axes, label="probability", extend="max", shrink=0.8)
plt.show()

# %% [markdown]
# *Figure. The transition probabilities after one step and after ten. After one step the sky is usually close to its present state. After ten, the present state matters much less.*
#
# To go from $i$ to $j$ in two steps, the chain passes through some state $k$, so the probability is $\sum_k P_{ik} P_{kj}$.
# This is a matrix product. In general, the probabilities after $n$ steps are the entries of $P^n$.
#
# ## A path with a given end
#
# To fill the minutes between two 10-minute values, we need a path that starts at the first value and reaches the second after ten
# steps. Such a path is called a *bridge*. The paper draws unconstrained paths and rejects those that end elsewhere, which is
# most of them. Bayes' rule gives the same distribution without rejecting any. With $m$ steps left to reach the end state $e$, we weight
# each move from $i$ to $j$ by the probability of still arriving on time:
#
# $$\Pr(i \to j \mid \text{arrives}) = \frac{P_{ij} \, (P^{m-1})_{je}}{(P^{m})_{ie}} .$$


# %%
def bridge(matrix, start, end, steps, rng):
    """A random path of the chain from start, given that it finishes at end."""
    # arrive[m][j] is the probability of being at the end, m steps after state j.
    arrive = [np.eye(len(matrix))[end]]
    for _ in range(steps - 1):
        arrive.append(matrix @ arrive[-1])
    path = [start]
    for probability in reversed(arrive):
        weights = matrix[path[-1]] * probability
        path.append(rng.choice(len(matrix), p=weights / weights.sum()))
    return np.array(path)


rng = np.random.default_rng(0)
paths = np.array([bridge(matrix, 5, 14, 10, rng) for _ in range(1000)])

free = chain.walks(5, steps=10, paths=50_000, seed=0)
arrived = free[free[:, -1] == 14]
library = chain.bridges(5, 14, steps=10, paths=5000, seed=0)
assert np.allclose(paths.mean(axis=0), arrived.mean(axis=0), atol=0.5)
assert np.allclose(paths.mean(axis=0), library.mean(axis=0), atol=0.5)
print(f"{len(arrived) / len(free):.0%} of the unconstrained paths arrive.")

# %% [markdown]
# The assertions compare our bridges with the unconstrained paths that happened to arrive, and with the bridges of
# [`stats.MarkovChain`](#solarlib.stats.MarkovChain).
#
# ## Choosing among the paths
#
# The matrix was estimated from 10-minute steps, but the paper's downscaling method, its Algorithm 2, applies it every
# minute. A typical bridge is therefore
# too variable for a calm sky. The algorithm compensates by trying many unconstrained paths, typically 1,000. From those that reach the end state, which are bridges, it keeps an extreme one.
# Let $s$ be the standard
# deviation of a path's states.
#
# - In a *variable* interval, it keeps the path with the largest $s$.
# - In any other interval, it keeps a smooth and probable path. This is the one with the smallest cost $(2 - \sum \log_{10} p)(1 + s)$,
#   where $p$ is the probability of each of its moves.

# %%
tried = paths[:40]
spread = tried.std(axis=1, ddof=1)
moves = matrix[tried[:, :-1], tried[:, 1:]]
cost = (2 - np.log10(moves).sum(axis=1)) * (1 + spread)

levels = (tried + 0.5) / 20
plt.plot(levels.T, color="0.8", lw=0.6)
plt.plot(levels[cost.argmin()], "o-", label="kept in a calm interval")
plt.plot(levels[spread.argmax()], "s--", label="kept in a variable interval")
plt.gca().set(xlabel="minute", ylabel="clearness index", ylim=(0, 1.2))
plt.legend(loc="upper left", ncols=2)
plt.show()

# %% [markdown]
# *Figure. Forty bridges between the same two values, and the two that Algorithm 2 would keep.*
#
# Which intervals count as variable? In this chapter, an *increment* is the absolute change of $k_t$ from one value to the next.
#
# 1. Compute $S$, the standard deviation of the increments, for each day.
# 2. The 70 % of the days with the lowest $S$ have no variable intervals, whatever the climate.
# 3. On the other days, an interval is variable if its increment exceeds the 70th percentile of $S$.
# 4. On the 5 % of the days with the highest $S$, the increment need only exceed the 10th percentile of $S$.
#
# ## Downscaling a whole station
#
# [`DpgmmModel`](#solarlib.DpgmmModel) clusters the days, estimates a transition matrix for each sky type,
# and fills every interval in this way. We give it only the 10-minute means, or 20-minute means if the record is already at 10 minutes.
# [`solarlib.compare`](#solarlib.compare) then scores its output against the measurements that it has not seen.
# To save time, the clustering uses only two short runs of the Gibbs sampler, which may not have converged. We will see below how much the classes matter.


# %%
def truth_and_means(record):
    """The record to score against, and the coarse means to downscale."""
    truth = record.average(max(record.step, pd.Timedelta("1min")))
    ten = pd.Timedelta("10min")
    fits = truth.step < ten and not ten % truth.step
    return truth, truth.average(ten if fits else 2 * ten)


record = solarlib.clean(raw)  # raw is solarlib.read(station), cut to max_days
record, means = truth_and_means(record)
model = solarlib.DpgmmModel.fit(means, sweeps=200, chains=2, seed=seed)
minutes = model.downscale(means, seed=seed)
card = solarlib.compare(record, minutes)

# %% tags=["report"]
has_minutes = record.sun.step == 60
step = f"{record.sun.step / 60:g}-minute"
line = interpolated(means)
shown = {"measured": record, "Algorithm 2": minutes, "interpolation": line}
nb.figure(
    series.days_compared(shown, example_days(record)),
    "A cloudy, an average and a sunny day (compare their Fig. 10). "
    f"Algorithm 2 and linear interpolation were both given only the {means.sun.step / 60:g}-minute means.",
)

# %% [markdown] tags=["report"]
# ## Six measures of variability
#
# No method can know when each cloud passed, but it can reproduce how variable the days are. The paper computes six measures for every day.
# For the last four it refers to other publications, so our definitions may differ from its own.
#
# | Measure | Definition |
# |---|---|
# | SDI | standard deviation of the increments (the absolute changes of the clearness index) |
# | MI | mean of the increments |
# | ST | stability index: the fraction of the 10-minute windows in which the absolute changes of GHI add up to over 500 W/m² |
# | ICDF | integrated complementary cumulative distribution function, which equals the mean of those 10-minute sums |
# | SSN | sunshine stability number: the fraction of the time steps in which the sun appears or disappears (estimated DNI crosses 120 W/m²) |
# | FD | fractal dimension, from 1 for a smooth curve to 2 for one that fills the page |
#
# Each measure has one histogram $f$ over the measured days, and another $g$ over the synthetic days. If the two are identical, their
# [overlap coefficient](../book/glossary.md#overlap) (OVC) is 1 and their [Kullback-Leibler divergence](../book/glossary.md#kl-divergence) (KLD) is 0:
#
# $$\begin{aligned}
# \mathrm{OVC} &= \sum \min(f, g) , \\
# \mathrm{KLD} &= \sum f \log_2 (f / g) .
# \end{aligned}$$

# %% [markdown]
# Because of sampling error, even two sets of real days do not score perfectly. To see what a good score is, we compare the station's even days with its odd days.

# %%
daily = validation.quantifiers(record)
halves = validation.quantifier_agreement(daily[::2], daily[1::2])
print(halves.T.round(2))

# %% [markdown]
# ## Do the paper's claims hold?
#
# We ask three questions here. [The findings page](findings_clustering.ipynb) has the other stations and all the other checks.

# %% [markdown] tags=["report"]
# ### Is the synthetic variability close to the measured variability?
#
# The paper does not say how many paths it tries in each interval. The authors' R package tries 1,000, and we also try 10,000.

# %% tags=["report"]
own = {"1,000 paths": card}
if checks:
    more = model.downscale(means, seed=seed, trials=10_000)
    own["10,000 paths"] = solarlib.compare(record, more)
cards = {"Algorithm 2": card, "interpolation": solarlib.compare(record, line)}
compared = own | {"interpolation": cards["interpolation"]}
smallest = {name: one.quantifiers["ovc"].min() for name, one in compared.items()}
ramp = {n: one.statistics.loc["ramp_90", "ratio"] for n, one in compared.items()}
reached = [claims.OVERLAP_RULE.passes(smallest[name]) for name in own]
if not has_minutes:
    answer = f"This record has {step} data, so it cannot test the paper's claim about 1-minute data."
elif len(daily) < claims.LEAST_DAYS:
    answer = f"With only {len(daily)} days, this record is too short to tell."
elif all(reached):
    answer = "Yes, it reaches the paper's lowest score."
elif any(reached):
    answer = "It depends on the number of paths."
else:
    answer = "With histograms, it is less close than in the paper."
overlaps = nb.listing(f"{smallest[name]:.2f} with {name}" for name in own)
nb.say(
    answer,
    f"The smallest of the six overlaps is {overlaps}, where the paper reports at least 0.75.",
    f"For comparison, it is {smallest['interpolation']:.2f} for interpolation, and {halves['ovc'].min():.2f} between the even and the odd measured days.",
)
nb.figure(
    scores.quantifier_laws(tables.daily_quantifiers(compared)),
    "The cumulative distribution of each measure over the days (compare their Fig. 8). "
    "A flat stretch at 0.7 comes from the rule that only 30 % of the days can have variable intervals.",
)
MEASURES = {name: name.upper() for name in daily}
nb.table(
    tables.quantifier_table(cards, 4),
    "downscaling_table4",
    "The overlap (ovc) and the divergence (kld) with 1,000 paths. The rows marked printed give the range over the four sites of their Table 4.",
    headings=MEASURES,
)

# %% [markdown] tags=["report"]
# The paper does not say how it estimates the distributions either. Histograms of a few hundred days are noisy, which lowers the overlap. A *kernel estimate*
# is a smoothed histogram, and gives a higher one. The next figure shows both for every station with 1-minute data. It comes from separate runs, so a station's point can differ from its value above.

# %% tags=["report"]
here = {}
if has_minutes and len(daily) >= claims.LEAST_DAYS:
    here["classes_overlap_histogram_1000"] = smallest["1,000 paths"]
    here["classes_overlap_histogram_10000"] = smallest.get("10,000 paths")
nb.headline(OVERLAP, here)

# %% [markdown] tags=["report"]
# ### Do the classes matter?
#
# The paper also tests classes that were learned at another site. Each local day then gets the sky type that fits its
# histogram best. Only
# these labels are borrowed, and the transition matrices still come from the site's own means. By default, we borrow
# the classes of Condat, in France.
# We add a stricter comparison, in which all days form one class.

# %% tags=["report"]
labelled = {"its own classes": card}
if checks:
    second = solarlib.read("graz" if other == station == "condat" else other)
    second = solarlib.clean(latest_days(second, max_days))
    second, second_means = truth_and_means(second)
    lender = solarlib.DpgmmModel.fit(second_means, sweeps=200, chains=2, seed=seed)
    borrowed = solarlib.compare(record, lender.downscale(means, seed=seed))
    labelled[f"the classes of {second.site.name.title()}"] = borrowed
days = SkyDays.of(means)
alike = np.zeros(len(days.complete), int)
one_class = markov_paths.downscale(days, alike, Provenance(), seed)
labelled["a single class"] = solarlib.compare(record, one_class)
mean = {name: one.quantifiers["ovc"].mean() for name, one in labelled.items()}
gain = mean["its own classes"] - mean["a single class"]
overlaps = nb.listing(f"{value:.2f} with {name}" for name, value in mean.items())
nb.say(
    "They matter little here."
    if abs(gain) <= claims.BORROWING_IS_HARMLESS.rule.high
    else f"They make the result {'better' if gain > 0 else 'worse'} here.",
    f"At this station, the mean of the six overlaps, from histograms, is {overlaps}.",
    "A good score with borrowed classes is informative only if a single class scores clearly worse.",
)

# %%
if checks:
    nb.figure(
        scores.quantifier_laws(tables.daily_quantifiers(labelled)),
        "The same distributions with the station's own classes, with borrowed classes and with one class (compare their Fig. 9).",
    )

# %% [markdown] tags=["report"]
# ### Does the downscaling preserve the energy?
#
# A bridge passes through the given values, but nothing fixes its mean. The paper reports the normalised root-mean-square error (nRMSE)
# and mean bias error (nMBE) of the daily and monthly means, without saying what they are divided by.

# %% tags=["report"]
exposures = claims.exposures(card)
errors = {by: claims.normalised_errors(exposures, by) for by in claims.NORMALISERS}
scatter, bias = (100 * errors["mean"][f"daily_{e}"] for e in ("nrmse", "nmbe"))
nb.say(
    f"Not exactly. The daily energy has a root-mean-square error of {scatter:.1f} % of the mean, and a bias of {bias:+.1f} %.",
    f"Divided by the range of the daily values, the error is {100 * errors['range']['daily_nrmse']:.1f} %. The paper reports 2 %.",
)
nb.table(
    tables.energy_table(cards | ({"borrowed classes": borrowed} if checks else {})),
    "downscaling_table6",
    "Errors of the daily and monthly means. Ours are divided by the measured mean. The rows marked printed give the lowest and highest value in the paper's Table 6, whose divisor is not stated and may be the range.",
    3,
    headings={
        f"{period}_{error.lower()}": f"{period} {error}"
        for period in ("daily", "monthly")
        for error in ("nRMSE", "nMBE")
    },
)

# %% [markdown]
# **Our choices.** The number of states and the form of the cost come from the authors' R package. We place each given value at the middle of its interval. If none of the
# paths tried reaches the end state, we draw one bridge. If the transition matrix makes that state unreachable, we interpolate linearly. The sky types use two settings that we chose after looking at Graz,
# as [the previous chapter](clustering.ipynb) explains.

# %% tags=["checks"]
if checks:
    readings = {
        "10,000 paths": {"trials": 10_000},
        "the spread of the increments": {"spread": "increments"},
    }

    def scored(fitted, name):
        made = fitted.downscale(means, seed=seed, **readings[name])
        return solarlib.compare(record, made)

    def judge_minutes(claim, *given):
        lacking = claim.unchecked("the record has no 1-minute data")
        nb.verdict(claim.judge(*given) if has_minutes else lacking, record)

    own |= {name: scored(model, name) for name in readings if name not in own}
    lent = {name: scored(lender, name) for name in readings}
    evidence = claims.Downscalings(own, {"1,000 paths": borrowed} | lent, seed)
    nb.table(
        evidence.table(claims.OVC),
        "downscaling_overlaps",
        "The overlaps under each reading of Algorithm 2, from histograms and from kernel density estimates.",
    )
    ratios = {
        name: one.statistics["ratio"]
        for name, one in zip(
            [*cards, "10,000 paths", "spread of increments"],
            [*cards.values(), *(own[name] for name in readings)],
            strict=True,
        )
    }
    nb.table(
        pd.DataFrame(ratios).filter(regex="ramp|clipped", axis=0),
        "downscaling_ramps",
        "The ratio of synthetic to measured values, for the energy above the 90th percentile of GHI and for percentiles of the ramps.",
    )
    abroad = solarlib.compare(second, model.downscale(second_means, seed=seed))
    swapped = {"borrowed classes": borrowed, "lent to the second site": abroad}
    nb.table(
        tables.quantifier_table(swapped, 5),
        "downscaling_table5",
        "The scores when the two sites exchange their classes, and the range in their Table 5.",
    )
    for claim in (
        claims.OVERLAPS,
        claims.DIVERGENCES,
        claims.LOOKS_MEASURED,
        claims.BORROWED_OVERLAPS,
        claims.BORROWING_IS_HARMLESS,
    ):
        judge_minutes(claim, evidence)
    nb.verdict(claims.ENERGY.judge(evidence), record)
    unguided = {}
    if has_minutes:
        by_minute = solarlib.DpgmmModel.fit(record, sweeps=100, chains=1, seed=seed)
        for name, fitted in (("10-minute", model), ("1-minute", by_minute)):
            made = fitted.generate(1901, seed=seed)
            reading = f"a chain estimated from {name} data"
            unguided[reading] = solarlib.compare(record, made)
    judge_minutes(claims.UNGUIDED, unguided, seed)
    for claim in (
        claims.ABSTRACT_BOUNDS,
        claims.MONTHS_AVERAGE_DAYS,
        claims.MORE_DAYS,
    ):
        nb.verdict(claim.judge())

# %% [markdown]
# ## Summary
#
# - A transition matrix is estimated by counting pairs of states. Its powers give the probabilities several steps ahead.
# - Those powers let us draw a bridge directly, without rejecting any paths.
# - Algorithm 2 applies a 10-minute chain every minute, and compensates by keeping an extreme path. Its variability therefore depends on the number of paths tried.
# - Judge a score against two baselines: what real data achieve, and what a simpler method achieves.

# %% tags=["summary"]
nb.say(
    f"We averaged this station's {step} GHI to {means.sun.step / 60:g} minutes, downscaled it with the method of Frimane and colleagues, and compared the result with the measurements on {len(exposures)} days.",
    f"A ramp is the absolute change of GHI in one time step. The 90th percentile of the synthetic ramps is {ramp['1,000 paths']:.2f} times the measured one.",
    f"Linear interpolation gives {ramp['interpolation']:.2f} times.",
    f"The root-mean-square error of the daily energy is {scatter:.1f} %.",
    "For practical work we recommend solarlib.downscale, which preserves the energy of every interval.",
)

# %% [markdown]
# ## Further reading
#
# [The bibliography](../book/bibliography.md) lists the paper, and Blaga and Paulescu (2018), from whom it takes five of its measures.
# Grantham and colleagues (2017) fill the intervals with stored measurements in place of a Markov chain, and so does
# [the next chapter](minutes.ipynb).
#
# ## Exercises
#
# **1.** In the long run, a chain spends a fixed fraction of its time in each state. These fractions are its *stationary distribution*, and every row
# of a high power of $P$ is close to it. Compute it. The check compares it with the frequencies of the states in the summer at Graz.


# %% tags=["starter"]
def stationary(matrix):
    """The fraction of its time that the chain spends in each state."""
    # Your answer
    return ...


# %% tags=["solution"]
def stationary(matrix):
    """The fraction of its time that the chain spends in each state."""
    return np.linalg.matrix_power(matrix, 1000)[0]


# %% tags=["check"]
check_answer(stationary(matrix), np.bincount(states) / len(states), within=0.002)

# %% [markdown]
# **2.** Slow the chain down to suit 1-minute steps. Let it stay in its state with probability 0.9, and otherwise move according to
# $P$. Ten steps then contain one move of $P$ on average. Build this matrix for any factor. The check expects the mean
# size of a step to be one tenth of that in the 10-minute data.


# %% tags=["starter"]
def slowed(matrix, factor):
    """The matrix of a chain that moves by `matrix` once in `factor` steps."""
    # Your answer
    return ...


# %% tags=["solution"]
def slowed(matrix, factor):
    """The matrix of a chain that moves by `matrix` once in `factor` steps."""
    return matrix / factor + np.eye(len(matrix)) * (1 - 1 / factor)


# %% tags=["check"]
answer = slowed(matrix, 10)
if answer is not ...:
    walks = stats.MarkovChain(answer).walks(10, steps=5000, paths=100, seed=0)
    answer = np.abs(np.diff(walks)).mean()
check_answer(answer, np.abs(np.diff(states)).mean() / 10, within=0.005)

# %% [markdown]
# **3.** Compute the overlap coefficient of two samples, from their histograms on 20 equal bins that span both. The check
# compares it with solarlib's result for the daily MI of two months at Graz. Then try two samples of 30 values, and two
# of 300, from the same normal distribution. How many days are needed to reach an overlap of 0.75?


# %% tags=["starter"]
def overlap(one, another):
    """The overlap coefficient of the histograms of two samples."""
    # Your answer
    return ...


# %% tags=["solution"]
def overlap(one, another):
    """The overlap coefficient of the histograms of two samples."""
    edges = np.histogram_bin_edges(np.concatenate([one, another]), 20)
    f, g = (np.histogram(x, edges)[0] / len(x) for x in (one, another))
    return np.minimum(f, g).sum()


# %% tags=["check"]
graz = solarlib.read("graz")
july, august = (
    validation.quantifiers(graz.between(month, month))
    for month in ("2017-07", "2017-08")
)
expected = validation.quantifier_agreement(july, august).loc["mi", "ovc"]
check_answer(overlap(july["mi"], august["mi"]), expected)
