# %% [markdown]
# # Findings: classes of days
#
# [Frimane and colleagues](../book/bibliography.md) sort days into classes by their histograms of the clearness index. They use a Dirichlet process
# Gaussian mixture, which estimates the number of classes from the data. They then *downscale* 10-minute irradiance to one minute, with a Markov
# chain for each class. The chapters on [clustering](clustering.ipynb) and [downscaling](downscaling.ipynb) explain both methods.
#
# The paper scores its synthetic variability in two ways. By the first score, the overlap, we come about as close as
# the paper, but usually only with one combination of two settings that it does not state. By the second, a
# divergence, we do worse, although the paper may define it differently.
# Classes that are fitted to a year or less added little to the overlap, in the one combination for which we tested them.
#
# Our modified sampler finds four to six classes, where the paper finds three or four, and it finds more in longer records.
# It often counts too many in simulated two-year records as well, so our higher count is not evidence against the paper.
#
# These findings rest on few stations. Only ten of ours have sub-hourly data. Six of those records are long enough to count classes, and four can test the downscaling.

# %% tags=["remove-input"]
import numpy as np
import pandas as pd
from solarlib import paper_table
from solarlib.book import notebook as nb
from solarlib.papers import error_rates, survey
from solarlib.papers.bsrn_sites import clustering_claims, downscaling_claims
from solarlib.papers.bsrn_sites.survey import GAIN, GROWTH, NUMBER, OVERLAP
from solarlib.plots import style

rows = survey.stored()
values = rows.filter(like="classes_").dropna(how="all")
values = values.rename(columns=lambda name: name.removeprefix("classes_"))
values.index = rows.loc[values.index, "place"].rename("station")
MODELS = {"histograms": "whole histograms", "components": "principal components"}


def span(names, form=".2f"):
    numbers = values[names].to_numpy(float)
    return f"{np.nanmin(numbers):{form}} to {np.nanmax(numbers):{form}}"


def false_yes(claim):
    return f"{100 * error_rates.of(claim).loc[300, 'false_yes']:.0f} %"


# %% [markdown]
# ## Is the synthetic 1-minute variability close to the measured?
#
# **It depends on two settings that the paper does not state. With 10,000 random paths and smoothed histograms we
# reach or nearly reach the paper's score, and with the other three combinations we usually miss it.**
# The paper computes six measures of variability for every day. It compares the synthetic and the measured distribution of each by their
# *overlap*, the area that they share, and reports at least 0.75 in every case (their Table 4). It plots cumulative distributions, but does not say how it computes
# an overlap from them. We compute it from the measured and the synthetic probability density. We estimate each
# density either by a histogram or by a *kernel estimate*, which is a smoothed histogram.
#
# The paper also does not say how many random paths it tries in each interval. We try 1,000, as the authors' R package does, and 10,000.

# %% tags=["remove-input"]
nb.headline(OVERLAP)
by_histogram, by_kernel = (
    [f"overlap_{estimator}_{paths}" for paths in (1000, 10000)]
    for estimator in ("histogram", "kernel")
)
reached = values[by_histogram + by_kernel].dropna().max(axis=1) >= 0.75
nb.say(
    f"The smallest of the six overlaps is {span(by_histogram)} with histograms, and {span(by_kernel)} with kernel density estimates.",
    f"At least one of the four choices reaches 0.75 at {reached.sum()} of the {len(reached)} stations ({nb.listing(reached.index[reached])}).",
)

# %% [markdown]
# Our lower overlaps do not show that the paper's values are wrong. Histograms underestimate the overlap of small
# samples, and only one of these records has two years, as the paper's do.
# Moreover, the paper refers to other publications for the full definitions of four measures. Our versions follow its summary, and may differ.
#
# ## Do the classes improve the downscaling?
#
# **Only slightly, when they are fitted to a year or less. A single class, or quartiles of the daily clearness index, do nearly as well.**
# The paper argues that treating all days alike can bias the result (section 1.1), but it does not test this.
# We downscale each record with the mixture's classes, and with three simpler labels: one class for all days, the same classes shuffled at random, and the quartiles of the daily clearness
# index. The classes and quartiles are fitted on alternate weeks and applied to the other weeks. The gain is the difference in the mean of the six overlaps, with 1,000 paths and kernel estimates.

# %% tags=["remove-input"]
nb.headline(GAIN)
nb.say(
    f"With the mixture's classes, the mean overlap is {span('held_out_overlap')}.",
    f"Its gain is {span('gain_one', '+z.3f')} compared with one class, {span('gain_random', '+z.3f')} compared with random classes, and {span('gain_quartiles', '+z.3f')} compared with quartiles.",
)

# %% [markdown]
# We fit to half of each record, and so to one year at most. The paper recommends two years. At Lyngby, our longest
# 1-minute record, the classes give a small but clear gain
# compared with one class, and none compared with quartiles. At Tõravere the first two gains are exactly zero, because the mixture finds only one class in half of this short record.
#
# Each path must join two given 10-minute values, and a separate rule decides which intervals are variable. This may leave little for the classes to do.
# It may also weaken the paper's test of classes borrowed from another site (their Table 5), because in our runs
# uninformative classes scored nearly as well.
#
# ## Does a site have three or four classes of day?
#
# **We find four to six with our version of the paper's model.** Sioux Falls is the only one of the paper's sites
# where our record is long enough. Our estimate there is four, as in the paper, although separate runs of the
# clustering give four to six.
# The paper finds three classes at three sites and four at the other (section 4.1), and the figure marks their mean. It expects more classes in more variable climates (section 3),
# so a different count at another site does not contradict it.
#
# We cluster up to two years of 10-minute data, and count the *main classes*, which hold at least 5 % of the days.
# Besides the paper's model of whole histograms, we use a simpler model of our own, which clusters three principal components.

# %% tags=["remove-input"]
nb.headline(NUMBER)
counted = values.dropna(subset="number_histograms")
sentences = []
for model, name in MODELS.items():
    as_printed = counted[f"number_{model}"].between(3, 4).sum()
    sentences.append(
        f"With {name} we find {span(f'number_{model}', '.0f')} main classes, and three or four at {as_printed} of the {len(counted)} stations."
    )
nb.say(*sentences)

# %% [markdown]
# The count also depends on our own choices. Our sampler needs a minimum variance that the paper does not mention, and a larger minimum gives fewer classes.
# It also has split-merge moves, which find new classes more readily than the paper's sampler. With whole histograms its chains often disagree, as the table shows.

# %% tags=["remove-input"]
convergence = values[["days", "r_hat_histograms", "r_hat_components"]]
nb.table(
    convergence.sort_values("days"),
    "clustering_convergence",
    "The largest R-hat of four chains of 1,000 sweeps, on 10-minute data. A value near 1 means that the chains agree. With a year of data or more, principal components keep it below 1.1, although not always below the stricter limit of 1.05 that the chapters use.",
    {"days": 0, "": 2},
    headings={"days": "complete days"}
    | {f"r_hat_{model}": f"R-hat, {name}" for model, name in MODELS.items()},
)

# %% tags=["remove-input"]
too_many = error_rates.of(clustering_claims.THREE_OR_FOUR).loc[700, "false_no"]
nb.say(
    "Our count can also be too high when we know the answer.",
    f"We simulated two-year records with exactly four kinds of day, and in {100 * too_many:.0f} % of them our check wrongly rejected the claim of three or four classes.",
)

# %% [markdown]
# ## Does the number of classes settle as the record grows?
#
# **Not in our records of one to two years. On average, each doubling of the record adds about one main class.** This
# agrees with the paper's warning about short records.
# Our only longer record, Temixco, grows to seven or eight classes, but one station cannot tell us whether or when the
# count settles.
#
# The paper recommends two years or more, because a short record may miss a class (sections 5.1 and 5.2). It also notes that the model may grow with the data (section 6).
# We halve each record repeatedly, and cluster three random samples of days at each size, with one chain each.

# %% tags=["remove-input"]
nb.headline(GROWTH)
figure, panels = style.panels(1, 2, 3.2, sharey=True)
counts = {}
for axes, (model, name) in zip(panels, MODELS.items(), strict=True):
    for station, row in counted.iterrows():
        sizes = np.array(row["sample_days"].split(), int)
        means = np.array(row[f"counts_{model}"].split(), float)
        counts[station, model] = pd.Series(means, sizes)
        longest = station == "Temixco"
        colour, label = (style.BLUE, station) if longest else (style.GREY, "others")
        axes.plot(sizes, means, "o-", color=colour, label=label, zorder=2 + longest)
    axes.set(title=name, xscale="log", xlabel="days in the sample")
    axes.set_xticks([100, 365, 1000, 4000], ["100", "365", "1,000", "4,000"])
panels[0].set(ylabel="mean number of main classes", ylim=(0, None))
lines = {line.get_label(): line for line in panels[0].lines}
panels[0].legend(lines.values(), lines.keys())
nb.figure(
    figure,
    "The number of main classes against the size of the sample, with one line for each station.",
)
whole, reduced = (counts["Temixco", model] for model in MODELS)
nb.say(
    f"At Temixco, whole histograms give a mean of {whole.iloc[0]:.1f} main classes in {whole.index[0]} days, {whole.iloc[-2]:.1f} in {whole.index[-2]:,} days and {whole.iloc[-1]:.1f} in {whole.index[-1]:,} days.",
    f"Principal components give {reduced.iloc[0]:.1f}, {reduced.iloc[-2]:.1f} and {reduced.iloc[-1]:.1f}.",
)

# %% [markdown]
# Growth is to be expected if a kind of day is not normally distributed, because a larger sample justifies more components to describe its shape.
# A class of the mixture is then not necessarily a distinct kind of weather.
#
# ## What these data cannot show
#
# - The method needs data at 20 minutes or less, so none of our hourly stations can be used. A median of so few stations says little about other climates.
# - We have records from three of the paper's four sites, but not its full records. Those from Tõravere and Alice Springs are too short for counting classes, and Sioux Falls has 5-minute data from another year.
# - Only Temixco has more than two years. Its sensor's readings rose by about 5 % in 2017, which may add classes.
# - A station's interval comes from resampled days and, for the counts, from separate chains. It does not cover our choice of settings. With only four stations, the interval of the median is simply their range.
#
# **What we knew when we chose the statistics.** We chose these four statistics before running the survey, but we had already seen overlaps and numbers of classes at the same stations,
# and the small effect of random classes at Graz. We chose the minimum variance after looking at Graz, and the three principal components after trials at several stations.
# The findings are therefore not independent confirmations.
#
# ## All other checks
#
# Each line below is one claim, and its table and figure numbers are the paper's. A claim about the paper's own
# numbers has one verdict. A claim about the weather was tested at Graz and at up to [twelve more
# stations](../book/stations.md#twelve-more-stations), and its line shows how many stations gave each verdict. A
# *reading* is one interpretation of an ambiguous passage.
#
# A verdict comes from a statistic and a limit, which we call a *rule*. Where the paper gives no number, the limit is ours. Open a line to see the rule, the evidence, and how often the rule is wrong
# on simulated records. [The ledger](ledger.ipynb#how-a-verdict-is-reached) explains the verdicts.
#
# These checks are separate runs, so their numbers can differ a little from those above. In the names of the readings,
# the *floor* is the minimum standard deviation of a class. Under *the spread of the increments*, Algorithm 2 judges a
# path by the standard deviation of its increments, and not of its values. The paper describes a divergence that lies
# between 0 and 1, which may not be the
# one that we compute.

# %% tags=["remove-input"]
nb.checks("bsrn_sites")
nb.say(
    "Two of our rules are too easy to pass, so they give no verdict.",
    f"When we replaced another site's classes by random labels, our rule should have found harm, but it found none in {false_yes(downscaling_claims.BORROWING_IS_HARMLESS)} of the simulated records.",
    f"The simpler methods of their Table 1 disagree in {false_yes(clustering_claims.METHODS_DISAGREE)} of the simulated records that have only clear and overcast days.",
    "That supports the paper's distrust of those methods, but it means that their disagreement says nothing about a station.",
)

# %% [markdown]
# ## Errata
#
# These notes refer to the preprint of 10 March 2019. The published version may differ.
#
# ### Could affect a conclusion
#
# **The precision matrix in eq. 4 does not exist as defined.** The bins of a histogram have a fixed sum, so their
# covariance matrix has no inverse. The paper does not say how it handles this.
# It does choose its bins so as to avoid empty ones (section 3.1). Our daily histograms have empty bins, which let a component's variance shrink to zero.
# We remove one dimension and set a minimum variance, and our number of classes depends on that minimum.
#
# **The number of bins and the number of paths are not stated.** Section 3.1 gives a criterion for the bins but no
# value, and section 4.2 says that their number changes with the time step.
# The authors' R package uses 13 bins in its 10-minute example, and 1,000 paths. Both settings change the results. Where we use 13 bins at both time steps, we depart from the paper.
#
# ### Details that a reproduction needs
#
# **The normaliser of Table 6 is not stated.** Some of its monthly errors exceed the daily ones. That is possible if
# the errors are divided by the range of the measured values, because monthly means have a smaller range than daily
# means. This reading also gives daily errors close to the printed ones. We therefore do not regard the table as
# inconsistent.

# %% tags=["remove-input"]
printed = paper_table("frimane_table6")
nb.say(
    f"Our daily nRMSE is {span('daily_nrmse_by_range', '.3f')} when divided by the range, and {span('daily_nrmse_by_mean', '.3f')} when divided by the mean.",
    f"The largest printed value is {printed['daily_nrmse'].max()}.",
)

# %% [markdown]
# **The divergence is not fully defined.** Section 5.1 says that the Kullback-Leibler divergence lies between 0 and 1. The usual one has no upper bound.
#
# **Generation without an input is not described.** Section 5.2 says that the method can also make purely synthetic series. The checks above try a chain estimated from 10-minute data, and one estimated from 1-minute data.
# Both procedures are our own, so a failure of either does not test the authors' method.
#
# **The priors differ from their source.** Eq. 4c has $\nu - D - 1$ where Görür and Rasmussen have $\nu - D + 1$, with $D$ the number of bins. Eq. A.3 parametrises
# the gamma distribution differently from that source, and has $\beta^{-\alpha}$ in its denominator in place of $\beta^\alpha$. We follow the source.
#
# ### Misprints with no effect on the results
#
# - Section 4.2 defines a transition rate as a count divided by the total number of transitions. In Table 3 each row sums to 1, so the rates are conditional on the first day's class.
# - Section 5.1 quotes bounds of ±0.02 on the bias, and ±0.04 for similar climates. In Table 6, the monthly bias also reaches −0.04 with local classes.
# - Table 2 places Alice Springs at 133.89° W, but it lies at 133.89° E. "SFX" in Table 6 and section 5.1 should be SXF.
