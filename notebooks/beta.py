# %% [markdown]
# # Beta distributions for the hourly clearness index
#
# The output of a solar plant is not proportional to the irradiance: an inverter clips the clearest
# hours, and a solar collector delivers nothing below a threshold. An engineer therefore needs the
# distribution of the hourly values, and not only their mean.
#
# Bashahu and Ntirandekura fitted a beta distribution to each month of hourly data from Dakar, Senegal,
# and concluded from a $t$ test that every fit was good. That would describe a month with just two
# numbers. Are two enough, and how can we tell? The Dakar measurements are not available, so we learn
# the method on other data, and then check the paper's printed tables.
#
# **Aims.** Fit a beta distribution by the method of moments, see why the paper's test cannot reject a
# fit, build a test that can, and try a distribution with two peaks.
# **Assumes** [the clearness index](sun.ipynb), and the mean and variance of a distribution.
#
# *Reading time: about 25 minutes.*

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
min_elevation: float = 5.0  # the lowest solar elevation to keep, in degrees
resamples: int = 199  # bootstrap resamples for each test
seed: int = 1  # for the bootstrap and the simulations
checks: bool = True  # whether to check the paper's claims

# %%
import pandas as pd
from solarlib.book import notebook as nb
from solarlib.files import bundled
from solarlib.papers import dakar, survey
from solarlib.papers.dakar import claims, on_station, tables
from solarlib.papers.dakar.survey import BY_CLIMATE, CLOUDY, DISTANCE, SUNNY
from solarlib.plots.beta import dakar_curves
from solarlib.quality import clean

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# ## The beta distribution
#
# The hourly clearness index $k_t = G / G_0$ is the measured irradiance divided by the extraterrestrial
# irradiance. It lies between 0 and 1, and its distribution can be skewed either way. The beta
# distribution has both properties, with two *shape parameters* $p$ and $q$ (their eq. 14):
#
# $$f(x) = \frac{x^{p-1} (1-x)^{q-1}}{B(p, q)} .$$
#
# A larger $p$ moves the distribution towards 1, and a larger $q$ moves it towards 0. The beta function
# $B(p, q)$ makes the area under the curve equal to 1. You can vary $p$ and $q$ in
# [the explorer](explorers.ipynb#fit-a-beta-distribution).

# %%
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from solarlib import plots, stats
from solarlib.book import check_answer

x = np.linspace(0.02, 0.98, 200)
shapes = {"-": (4, 2), "--": (2, 5), "-.": (12, 6), ":": (0.7, 0.7)}
for dashes, (p, q) in shapes.items():
    plt.plot(x, stats.Beta(p, q).pdf(x), dashes, label=f"p = {p}, q = {q}")
plt.gca().set(xlabel="x", ylabel="probability density")
plt.legend(loc="upper left", ncols=2)
plt.show()

# %% [markdown]
# *Figure. Four beta distributions. The ratio of p to q sets the mean, and a larger sum makes the
# distribution narrower. Two peaks are possible only at 0 and 1.*
#
# ## The method of moments, by hand
#
# The *method of moments* chooses the distribution that has the same mean $m$ and variance $\sigma^2$
# as the data. With $A = p + q$, a beta distribution has $m = p / A$ and
# $\sigma^2 = m (1 - m) / (A + 1)$. Solving for the parameters gives their eqs. 19–21:
#
# $$A = \frac{m (1 - m)}{\sigma^2} - 1 , \quad p = A m , \quad q = A (1 - m) .$$
#
# The paper drops values above 1, and sorts the others into ten bins with midpoints $x_i$ and relative
# frequencies $f_i$. It computes $m$ and $\sigma^2$ from those bins. We try this on August at Graz.

# %%
EDGES = np.arange(11) / 10


def moment_fit(values):
    """Return the paper's p and q, and the ten observed frequencies."""
    observed = np.histogram(values, EDGES)[0] / len(values)
    midpoints = (EDGES[:-1] + EDGES[1:]) / 2
    mean = np.sum(midpoints * observed)  # eq. 10
    variance = np.sum((midpoints - mean) ** 2 * observed)  # eq. 11
    A = mean * (1 - mean) / variance - 1  # eq. 21
    return A * mean, A * (1 - mean), observed


august = solarlib.read("graz").between("2017-08", "2017-08")
august = solarlib.clean(august).average("1h")
index = solarlib.clearness_index(august)
kt = index[index <= 1].to_numpy()
dates = solarlib.solar_geometry(august)["day"][index <= 1].to_numpy()

p, q, observed = moment_fit(kt)
fit = stats.Beta.fit(kt, method="binned")
assert np.allclose([p, q], [fit.p, fit.q])

fits = {
    "moment fit": fit,
    "far too cloudy": stats.Beta(2, 10),
    "far too clear": stats.Beta(10, 2),
}
plots.beta_fit(kt, fits, label="hourly clearness index")

# %% [markdown]
# *Figure. August at Graz, with its moment fit and two deliberately wrong distributions. Each bar is a
# frequency divided by the bin width, so the bars too have an area of 1.*
#
# The moment fit has the right mean and spread, but it misses the tall bar of clear hours. Is the beta
# distribution wrong, or could the bar be sampling error in a single month?
#
# ## A test that cannot reject
#
# The paper answers with three scores. Let $d_i$ be the fitted minus the observed frequency in each of
# the $n = 10$ bins. The mean of the $d_i$ is the *mean bias error* (MBE), and the square root of their
# mean square is the *root mean square error* (RMSE). The *test statistic* is their eq. 24:
#
# $$t = \sqrt{\frac{(n - 1) \, \mathrm{MBE}^2}{\mathrm{RMSE}^2 - \mathrm{MBE}^2}} .$$
#
# A fit is accepted if $t$ is below 3.250, the 99.5th percentile of Student's $t$ distribution with nine
# degrees of freedom. It is a good habit to try any test on something that is plainly wrong.

# %%
nb.table(
    dakar.paper_verdicts(fits, observed),
    "beta_t_test",
    "The paper's test, applied to the three distributions in the figure above.",
    {"p": 2, "q": 2, "": 3},
    headings={"law": "distribution", "mbe": "MBE", "rmse": "RMSE"},
)

# %% [markdown]
# All three are accepted with a perfect score. The observed frequencies sum to 1, and so do the fitted
# ones, which are areas under the curve. Their mean difference is therefore $(1 - 1) / 10 = 0$, and so
# is $t$. The test detects only a mean error that differs from zero, which is impossible when both sets of
# frequencies sum to 1. The paper's own MBE is 0.0000 in 20 of its 24 fits.
#
# ## A test that can reject
#
# The RMSE does notice the wrong distributions, but it needs a threshold. Our [null
# hypothesis](../book/glossary.md#null-hypothesis) is that
# the hours really follow a beta distribution. How large an RMSE would sampling error then give?
# Textbook tables cannot tell us, for two reasons. The distribution was fitted to the same data, which
# makes the RMSE smaller. And the hours of one day are correlated, which makes it larger.
#
# A *block bootstrap* allows for both. It builds artificial Augusts from the days of our one August:
#
# 1. Build a new month by drawing pairs of consecutive days, with replacement.
# 2. Fit the distribution again, and find the ten new differences $d_i^*$.
# 3. Subtract the original differences. A real misfit appears in both the new and the original differences, so
#   $d_i^* - d_i$ is sampling error.
# 4. Divide by $\sqrt{1 - 2/N}$. Resampled months vary a little less than real ones, because they all reuse the same
#   $N$ days.
#
# The *p-value* is the fraction of these months in which sampling error alone has an RMSE at least as
# large as ours. If it is 5 % or less, we reject the null hypothesis.


# %%
def differences(values):
    """Return the fitted minus the observed frequency of each bin."""
    p, q, observed = moment_fit(values)
    return np.diff(stats.Beta(p, q).cdf(EDGES)) - observed


def sampling_rmse(values, dates, months, rng):
    """Return the RMSE of sampling error in each of many resampled months."""
    days = [values[dates == date] for date in np.unique(dates)]
    original, found = differences(values), []
    for _ in range(months):
        firsts = rng.integers(len(days), size=(len(days) + 1) // 2)
        drawn = np.column_stack([firsts, firsts + 1]).ravel()[: len(days)]
        month = np.concatenate([days[day % len(days)] for day in drawn])
        found.append(np.sqrt(np.mean((differences(month) - original) ** 2)))
    return np.array(found) / np.sqrt(1 - 2 / len(days))


null = sampling_rmse(kt, dates, 999, np.random.default_rng(1))
test = stats.binned_fit_test(kt, dates, resamples=999, seed=1)
assert np.isclose(np.sqrt(np.mean(differences(kt) ** 2)), test.distance)
assert np.isclose(np.quantile(null, 0.95), test.critical, rtol=0.05)
print(f"RMSE {test.distance:.3f}, p-value {test.p_value:.3f}")

plt.hist(null, 40, color="0.75", label="sampling error alone")
plt.axvline(test.critical, color="0.2", linestyle=":", label="95th percentile")
plt.axvline(test.distance, label="August's moment fit")
plt.gca().set(xlabel="RMSE of the ten frequencies", ylabel="resampled months")
plt.legend(loc=(0.6, 0.65))
plt.show()

# %% [markdown]
# *Figure. The RMSE of August's fit is well above the 95th percentile of sampling error (the critical
# value), so we reject the beta distribution.*
#
# Ten bins hide whatever happens inside them.
# [`stats.block_bootstrap_test`](#solarlib.stats.block_bootstrap_test) uses the same bootstrap without
# bins. It compares the observed and the fitted cumulative distribution functions (CDFs) by their mean squared
# difference, which is the Cramér–von Mises statistic. It expects a *maximum-likelihood* fit, whose parameters make the data most
# probable.
#
# Before we trust a test, we try it on simulated months, with weather that persists from hour to hour.
# It should reject about 5 % of the months that really follow a beta distribution. How often it rejects months that do
# not follow a beta distribution is its *power*. Measuring a rate near 5 % precisely takes thousands of
# months, so the table is stored. `python tools/store_beta_test_power.py` repeats it.

# %%
power = pd.read_csv(bundled("data") / "beta_test_power.csv", index_col="test")
test_names = {
    "paper's t": "the paper's t test",
    "plain Kolmogorov-Smirnov": "textbook Kolmogorov–Smirnov test",
    "RMSE against chance": "bootstrap of the RMSE",
    "block bootstrap": "bootstrap of the CDF",
}
truths = {
    "truly beta": "beta months rejected (%)",
    "two peaks": "months with a mild second peak rejected (%)",
}
nb.table(
    power.loc[list(test_names), list(truths)].rename(index=test_names),
    "beta_test_power",
    f"How often each test rejects one beta distribution, in {power['months'].iloc[0]:,} simulated months of each kind.",
    1,
    headings=truths,
)
binned, unbinned = (
    "{:.1f} % of beta months (95 % interval {:.1f} to {:.1f})".format(
        *power.loc[name, ["truly beta", "truly beta low", "truly beta high"]]
    )
    for name in ("RMSE against chance", "block bootstrap")
)
nb.say(
    f"The bootstrap of the RMSE wrongly rejects {binned}.",
    f"The bootstrap of the CDF wrongly rejects {unbinned}.",
)

# %% [markdown]
# The bootstrap of the CDF is the most powerful, but it rejects a little more often than the intended
# 5 %. Treat its p-values just below 0.05 as weak evidence. The textbook Kolmogorov–Smirnov test uses the largest difference between
# the CDFs. It ignores both the fitting
# and the correlation, and those two errors happen to nearly cancel here. All the tests often miss a
# mild second peak, so a month that passes has not been shown to follow a beta distribution.
#
# ## The whole station
#
# [`MonthlyBeta`](#solarlib.MonthlyBeta) averages a record to hourly values and fits each calendar month.
# It gives their Fig. 1 and Table 1 for our station. As in every chapter, `raw` is
# `solarlib.read(station)`.

# %% tags=["report"]
record = solarlib.clean(raw)
clearness = solarlib.MonthlyBeta.fit(record, min_elevation=min_elevation)
plots.beta_by_month(clearness)

# %% [markdown]
# *Figure. The hourly clearness index in each calendar month, and the beta distribution with the same
# mean and variance. If the record covers a month in several years, they are pooled.*

# %% tags=["report"]
scores = clearness.table()
digits = {"cv_percent": 1, "p": 2, "q": 2, "": 3}
headings = {
    "n": "hours",
    "mean_deviation": "mean deviation",
    "sigma": "σ",
    "cv_percent": "σ / mean (%)",
    "mbe": "MBE",
    "rmse": "RMSE",
}
legend = (
    "σ is the standard deviation, and p and q are the shape parameters. The RMSE compares "
    "ten fitted and observed bin frequencies. The mean deviation, the mean bias error (MBE) "
    "and t are zero by construction."
)
nb.table(
    scores,
    "beta_clearness",
    f"Beta distributions of the hourly clearness index. {legend}",
    digits,
    headings=headings,
)
absent = [month for month in range(1, 13) if month not in clearness.months]
dropped = {0: "No hour was", 1: "One hour was"}.get(
    clearness.above_one, f"{clearness.above_one:,} hours were"
)
nb.say(
    f"{dropped} dropped for having a clearness index above 1.",
    f"There are too few data in {nb.months(absent)}." if absent else "",
)

# %% [markdown]
# Their Fig. 2 and Table 2 repeat this for $k_d = D / G_0$, where $D$ is the diffuse irradiance. The
# paper calls $k_d$ the diffuse fraction. Most authors keep that name for $D / G$, so we say *diffuse
# index*. The call is `solarlib.MonthlyBeta.fit(record, "diffuse_index")`.

# %% tags=["report"]
diffuse = nb.attempt(
    "the diffuse index",
    lambda: solarlib.MonthlyBeta.fit(
        record, "diffuse_index", min_elevation=min_elevation
    ),
)
if diffuse:
    nb.figure(
        plots.beta_by_month(diffuse),
        "The hourly diffuse index (diffuse divided by extraterrestrial irradiance), and "
        "the beta distribution with the same mean and variance.",
    )

# %% tags=["report", "hide-input", "remove-cell"]
if diffuse:
    nb.table(
        diffuse.table(),
        "beta_diffuse",
        "Beta distributions of the hourly diffuse index. The columns are those of the previous table.",
        digits,
        headings=headings,
    )

# %% [markdown]
# ## One beta distribution, or two?
#
# Hours tend to be either overcast or clear, and one beta distribution cannot have a peak for each. In a
# *mixture*, a fraction $w$ of the hours follows one beta distribution, and the rest follow another:
#
# $$f(x) = w \, f_{\mathrm{cloudy}}(x) + (1 - w) \, f_{\mathrm{clear}}(x) .$$
#
# We fit it with the *expectation–maximisation* (EM) algorithm. Starting from a guess, EM divides each
# hour between the two components according to how well each explains it. It then refits each component
# to its part, and repeats.
#
# Five parameters always fit the same data better than two. We therefore also score both models on days
# that were left out of the fit. The score is the *log-likelihood* per hour, the mean of $\log f(x)$.

# %% tags=["report"]
single = clearness.test(resamples=resamples, seed=seed)
double = clearness.test_mixtures(resamples=resamples, seed=seed)
plots.beta_by_month(clearness, beyond=True)

# %% [markdown]
# *Figure. Maximum-likelihood fits of one beta distribution and of a mixture of two. A narrow peak can
# be much higher than the bar that contains it.*

# %% tags=["report"]
nb.table(
    single.join(double.add_prefix("mixture_")),
    "beta_tests",
    "Bootstrap tests of the CDF, for one beta distribution (maximum-likelihood p and q) and for the mixture. "
    "A p-value of 0.05 or less rejects the fit. The gain is the mixture's log-likelihood per "
    "hour minus that of one beta, on days left out of the fit. Above zero, the mixture predicts better.",
    {"p_value": 3, "mixture_p_value": 3, "": 2},
    headings={
        "p_value": "p-value, one beta",
        "mixture_weight": "cloudy weight w",
        "mixture_modes": "peaks",
        "mixture_p_value": "p-value, mixture",
        "mixture_gain": "gain",
    },
)

# %% [markdown] tags=["report"]
# A test becomes stricter with more data. When many years are pooled, it rejects differences that are too
# small to matter, and the RMSE is then the better guide to whether a fit is good enough.

# %% [markdown]
# ## Dakar's tables, recomputed
#
# Each printed $p$ and $q$ should follow from the printed mean and $\sigma$, and each $t$ from the
# printed MBE and RMSE. Our tables omit those two columns. The means have only two decimals, so a difference of 1 %
# can be rounding.

# %%
for number, name in ((1, "clearness"), (2, "diffuse")):
    nb.table(
        dakar.recompute_table(number),
        f"beta_dakar_table{number}",
        f"Their Table {number}, for the {name} index at Dakar in 1982, with p, q and t recomputed.",
        {"mean": 2, "gap_percent": 1, "t": 3, "t_printed": 3, "": 4},
        headings=headings
        | {f"{column}_printed": f"printed {column}" for column in "pqt"}
        | {column: f"our {column}" for column in "pqt"}
        | {"gap_percent": "difference (%)"},
    )
nb.figure(
    dakar_curves(dakar.printed_laws(1), dakar.printed_laws(2)),
    "The fitted curves of their Figs. 1 and 2, from the printed p and q. The paper draws "
    "frequencies per bin, which are a tenth of these densities.",
)

# %% [markdown]
# The values agree, except for May's $t$ in their Table 1, and April's $p$ and $q$ in their Table 2.
# Neither changes a conclusion. Four printed values of $t$ are not zero, which shows only that the
# frequencies of those months did not sum to exactly 1.
#
# ## What holds at other stations?
#
# We applied the paper's method to each month of each year at about a hundred stations, most of them in
# Brazil. [The findings page](findings_beta.ipynb) has the full results, our other checks and the
# errata.
#
# **How far is one beta distribution from a month's data? About three times further than sampling error
# explains.** The paper's own RMSE is typical of what we find elsewhere.

# %% tags=["report"]
months = on_station.paper_months(record)
distances = on_station.monthly_distances(months, seed=seed)
here = distances.add_prefix("beta_").median().to_dict()
nb.headline(DISTANCE, here)
if months:
    nb.say(
        f"In this station's median month, the RMSE is {here['beta_rmse']:.3f}, and sampling error alone would give {here['beta_rmse_sampling']:.3f}.",
        "For this comparison, years are not pooled and every sunlit hour is kept, so the RMSE can differ from that in the tables above.",
    )

# %%
rows = survey.stored()
typical = rows.filter(like="beta_").median()
nb.say(
    f"At the median of {rows['beta_rmse'].count()} stations, the RMSE is {typical['beta_rmse']:.3f}, and sampling error alone would give {typical['beta_rmse_sampling']:.3f}.",
    f"The median RMSE in their Table 1 is {DISTANCE.paper['beta_rmse']:.3f}.",
)

# %% [markdown]
# **In which months does it fit best? In cloudy months.** A sunny month has a narrow peak of clear hours
# and a long tail of cloudy ones, and one beta distribution cannot follow both.

# %%
kinds = (
    f"cloudy (below {CLOUDY})",
    f"mixed ({CLOUDY} to {SUNNY})",
    f"sunny (above {SUNNY})",
)
nb.table(
    pd.DataFrame(
        {
            "the surveyed stations": [typical[name] for name in BY_CLIMATE.series],
            "Dakar (their Table 1)": [
                BY_CLIMATE.paper[name] for name in BY_CLIMATE.series
            ],
        },
        pd.Index(kinds, name="month, by its mean clearness index"),
    ),
    "beta_by_climate",
    "The median RMSE of one beta distribution in three kinds of month.",
    3,
)

# %% [markdown]
# **Do two beta distributions predict another year better? Yes, at nearly every station.**

# %%
gain = rows["beta_gain_mixture"].dropna()
nb.say(
    f"We fitted each month and scored the fit on the same month of another year. The mixture has a lower RMSE than the paper's fit at {(gain > 0).sum()} of {len(gain)} stations.",
    f"The median reduction is {gain.median():.0f} %. Simply reusing the month's histogram gives a reduction of {typical['beta_gain_histogram']:.0f} %.",
)

# %% tags=["checks"]
if checks:
    table1, table2 = dakar.printed_table(1), dakar.printed_table(2)
    for finding in (
        claims.CLEARNESS_SHAPES.judge(table1),
        claims.DIFFUSE_SHAPES.judge(table2),
        claims.T_VALUES.judge(table1, table2),
        claims.CLEARNESS_FIGURE.judge(),
        claims.DIFFUSE_FIGURE.judge(),
        claims.RAINY_SEASON.judge(table1),
        claims.ANNUAL_CLEARNESS.judge(table1),
        claims.ANNUAL_DIFFUSE.judge(table2),
        claims.DIFFUSE_IS_NARROWER.judge(table1, table2),
        claims.CLEARNESS_FITS_AT_DAKAR.judge(table1, seed=seed),
        claims.DIFFUSE_FITS_AT_DAKAR.judge(table2, seed=seed),
    ):
        nb.verdict(finding)
    nb.table(
        tables.count_beyond_chance([0.5, 1, 2, 4], seed=seed),
        "beta_dakar_chance",
        "The number of Dakar's months whose RMSE exceeds the 95th percentile of sampling "
        "error, by the assumed number of independent values in a day.",
        0,
    )

# %% tags=["checks"]
if checks:
    # These follow the paper's procedure, whatever `min_elevation` and `resamples` are.
    diffuse_months = on_station.paper_months(record, "dhi") if diffuse else []
    no_diffuse = "the record has too little diffuse irradiance, or none"
    for finding in (
        claims.T_TEST.judge(months, seed=seed),
        claims.CLEARNESS_FITS.judge(months, seed=seed),
        claims.DIFFUSE_FITS.judge(diffuse_months, seed=seed)
        if diffuse
        else claims.DIFFUSE_FITS.unchecked(no_diffuse),
        claims.SMALL_RMSE.judge(months, diffuse_months, seed=seed),
    ):
        nb.verdict(finding, record)

# %% [markdown]
# ## Summary
#
# - Two parameters give the mean and the spread of a month's hourly clearness index, but usually not its
#   shape. The fit is worst in sunny months, where a mixture or the histogram itself describes the data better.
# - The paper's $t$ test accepts every distribution. The RMSE can serve as a test statistic instead, if a block
#   bootstrap supplies its critical value.


# %% tags=["summary"]
def in_months(true):
    if true.all() or not true.any():
        return "in every month" if true.all() else "in no month"
    return f"in {true.sum()} of the {len(true)} months"


def with_month(values, month, digits):
    return f"{values[month]:.{digits}f} in {nb.months([month])}"


means, rejected = scores["mean"], single["p_value"] <= 0.05
worst_error = pd.Series(
    {
        number: 100 * month.largest_error
        for number, month in clearness.months.items()
    }
)
nb.say(
    f"At this station, the mean hourly clearness index ranges from {with_month(means, means.idxmin(), 2)} to {with_month(means, means.idxmax(), 2)}."
    if len(means) > 1
    else f"At this station, the mean hourly clearness index is {with_month(means, means.idxmin(), 2)}, the only month with enough data.",
    "The fitted beta distribution predicts the percentage of hours above each threshold (0.1, 0.2, and so on), and we take its largest error in each month.",
    f"The median of these errors is {worst_error.median():.0f} percentage points.",
    f"The largest is {with_month(worst_error, worst_error.idxmax(), 0)}."
    if len(means) > 1
    else "",
)
if len(means) > 1:
    tests = (
        f"At the 5 % significance level, a bootstrap test rejects one beta distribution {in_months(rejected)}.",
        f"It rejects a mixture of two {in_months(double['p_value'] <= 0.05)}.",
        f"On days left out of the fit, the mixture predicts better {in_months(double['gain'] > 0)}.",
    )
else:
    tests = (
        f"A bootstrap test gives a p-value of {single['p_value'].item():.3f} for one beta distribution, and {double['p_value'].item():.3f} for a mixture of two. A value of 0.05 or less rejects the fit.",
        f"On days left out of the fit, the mixture {'predicts' if double['gain'].item() > 0 else 'does not predict'} better.",
    )
nb.say(
    *tests,
    "Where the number of clear hours matters, use the mixture or the measured histogram."
    if min(rejected.mean(), (double["gain"] > 0).mean()) > 0.5
    else "",
)

# %% [markdown]
# ## Further reading
#
# - Bashahu and Ntirandekura's paper, in [the bibliography](../book/bibliography.md), is short and
#   easy to follow beside this chapter.
# - One of its sources for the method is F. Y. Ettoumi and colleagues, Statistical analysis of solar
#   measurements in Algeria using beta distributions, *Renewable Energy* 26, 47–67 (2002).
# - [The next chapter](criteria.ipynb) asks which of many distributions fits best.
#
# ## Exercises
#
# **1.** Moving each value to the middle of its bin adds about $0.1^2 / 12$ to the variance.
# Subtracting this amount is called Sheppard's correction. Write a moment fit that uses it. The check
# uses a narrow distribution with $p = 6$ and $q = 20$, for which `moment_fit` gives 5.3 and 17.6.


# %% tags=["starter"]
def corrected_fit(values):
    """Return p and q from the moments of ten bins, with Sheppard's correction."""
    # Your answer
    return ...


# %% tags=["solution"]
def corrected_fit(values):
    """Return p and q from the moments of ten bins, with Sheppard's correction."""
    uncorrected = stats.Beta.fit(values, method="binned")
    mean, variance = uncorrected.mean, uncorrected.sigma**2 - 0.1**2 / 12
    A = mean * (1 - mean) / variance - 1
    return A * mean, A * (1 - mean)


# %% tags=["check"]
narrow = np.random.default_rng(0).beta(6, 20, 200_000)
check_answer(corrected_fit(narrow), [6, 20], within=0.2)

# %% [markdown]
# **2.** Does the misfit matter? Suppose that a concentrating plant runs only when $k_t$ is above a
# threshold. Compute the predicted minus the observed fraction of such hours. Every fit has a method
# `cdf`, which gives the fraction at or below a value. The check compares one beta distribution with the
# mixture, for August at Graz.


# %% tags=["starter"]
def fraction_error(fit, values, threshold):
    """Return the predicted minus the observed fraction above the threshold."""
    # Your answer
    return ...


# %% tags=["solution"]
def fraction_error(fit, values, threshold):
    """Return the predicted minus the observed fraction above the threshold."""
    return (1 - fit.cdf(threshold)) - np.mean(values > threshold)


# %% tags=["check"]
models = [fit, stats.BetaMixture.fit(kt)]
errors = [fraction_error(model, kt, 0.65) for model in models]
check_answer(errors, [-0.072, -0.021], within=0.005)

# %% [markdown]
# **3.** How much does the correlation within a day matter? Call `stats.binned_fit_test` twice with
# `seed=1`: once on the data, and once with the values shuffled by `np.random.default_rng(1)`, which
# makes them independent. The *effective sample size* is the number of independent values that would give the
# same sampling error, and that error is inversely proportional to its square root. From the two `critical` values, find August's effective sample size as a fraction of
# its number of hours.


# %% tags=["starter"]
def effective_fraction(values, dates):
    """Return the effective sample size divided by the number of hours."""
    # Your answer
    return ...


# %% tags=["solution"]
def effective_fraction(values, dates):
    """Return the effective sample size divided by the number of hours."""
    shuffled = np.random.default_rng(1).permutation(values)
    correlated = stats.binned_fit_test(values, dates, seed=1).critical
    independent = stats.binned_fit_test(shuffled, dates, seed=1).critical
    # The result is below 1, but far more than one value for each day.
    return (independent / correlated) ** 2


# %% tags=["check"]
check_answer(effective_fraction(kt, dates), 0.64, within=0.2)
