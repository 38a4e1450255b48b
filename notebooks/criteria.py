# %% [markdown]
# # Choosing a distribution by information criteria
#
# An engineer who has only monthly or daily irradiance often needs hourly values, for example to size a
# photovoltaic (PV) system. A *generator* makes synthetic hours from a formula plus a random term. That
# term is usually taken to be Gaussian, because this is convenient.
#
# Linguet, Pousset and Olivier instead use measurements from French Guiana to choose the distribution of the random
# term, in two generators called TAG and Polo's model. How can data choose a distribution? And
# do the data of other stations choose the same ones?
#
# **Aims.** Compute the Bayesian information criterion (BIC) from a likelihood, extract a generator's
# random term from measurements, rank twelve distributions on it, and judge how certain the ranking is.
# **Assumes** [the clearness index](sun.ipynb) and the idea of a probability density.
#
# *Reading time: about 25 minutes.*

# %% tags=["parameters"]
station: str = "graz"  # a bundled name, a file, a list of files, or a source such as pvgis:14.7,-17.4
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # time zone of timestamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
packets: int = 100  # how many packets to draw
packet_size: int = 10000  # values in each packet, as in the paper
seed: int = 1  # for the packets, the resampled days and the simulation
checks: bool = True  # whether to run the checks on the paper

# %%
import pandas as pd
from solarlib import clean
from solarlib.book import notebook as nb
from solarlib.models import polo, tag
from solarlib.models.hourly import measured_hours
from solarlib.papers import guiana
from solarlib.papers.guiana import claims, survey
from solarlib.papers.guiana.identification import PAPER_HOURS
from solarlib.papers.survey import stored
from solarlib.plots import laws as law_plots
from solarlib.stats.laws import IN_WORDS
from solarlib.stats.recovery import recovery_rates

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# The paper's records are not available, so we repeat its method on the station above. `raw` is the
# result of `solarlib.read(station)`. We clean it, average it to hours, and keep at most six years.

# %%
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from solarlib import plots, stats, validation
from solarlib.book import check_answer

record = solarlib.clean(raw)
hourly = validation.latest_days(record.average("1h"), 6 * 365)

# %%
hours = measured_hours(hourly)
if hours["clearness"].count() < 100:
    raise solarlib.UnsuitableRecordError(
        "too little data: this chapter needs 100 daylight hours on complete days"
    )
nb.say(f"The chapter uses {hours['clearness'].count():,} daylight hours.")

# %% [markdown]
# ## Likelihood and a penalty for parameters
#
# Take $N$ independent values $x_1, \dots, x_N$ and a distribution with density $f$. The *likelihood*
# $L = f(x_1) \cdots f(x_N)$ measures how well the distribution explains them. A *maximum-likelihood
# fit* chooses the parameters that make $L$ largest, or equivalently that make $-2 \log L$ smallest.
#
# The likelihood alone cannot choose between distributions. To see why, consider the Weibull
# distribution, which has a shape $k$ and a scale $\lambda$:
#
# $$f(x) = \frac{k}{\lambda} \left( \frac{x}{\lambda} \right)^{k - 1} e^{-(x / \lambda)^k} .$$
#
# With $k = 1$ it is the exponential distribution, and with $k = 2$ it is the Rayleigh distribution. It
# can therefore never fit worse than they do, even when one of them is the true distribution. An
# *information criterion* (IC) corrects for this. It adds a penalty $C(N)$ for each of the $d$ free
# parameters, and the distribution with the lowest total is chosen (the paper's eq. 1):
#
# $$\mathrm{IC} = -2 \log L + d \, C(N) .$$
#
# For [BIC](../book/glossary.md#bic) the penalty is $\log N$. Let us compute it by hand. For a given
# shape, the best scale is $\lambda = (\overline{x^k})^{1/k}$, where the bar means an average. So we
# need to search only for $k$.


# %%
def minus_2_log_l(x, k):
    scale = np.mean(x**k) ** (1 / k)
    z = x / scale
    return -2 * np.sum(np.log(k / scale) + (k - 1) * np.log(z) - z**k)


def bic_of_three(x):
    """BIC of the Weibull distribution and of its two special cases."""
    penalty = np.log(len(x))
    shapes = np.arange(0.5, 3, 0.001)
    lowest = min(minus_2_log_l(x, k) for k in shapes)
    return {
        "exponential": minus_2_log_l(x, 1) + penalty,  # only the scale is free
        "rayleigh": minus_2_log_l(x, 2) + penalty,
        "weibull": lowest + 2 * penalty,  # the scale and the shape are free
    }


# %% [markdown]
# We try it on 40 values that are really drawn from an exponential distribution.

# %%
toy = np.random.default_rng(2).exponential(0.1, 40)
by_hand = bic_of_three(toy)

shapes = np.linspace(0.6, 2.1, 100)
curve = np.array([minus_2_log_l(toy, k) for k in shapes])
plt.plot(shapes, curve, color="grey")
for name, k in {"exponential": 1, "weibull": shapes[curve.argmin()]}.items():
    plt.vlines(k, minus_2_log_l(toy, k), by_hand[name], color="k", linestyle=":")
    plt.plot(k, by_hand[name], "ko")
    plt.text(k, by_hand[name] + 1, name.capitalize(), ha="center")
plt.ylim(curve.min() - 2, curve.min() + 14)
plt.xlabel("Weibull shape k")
plt.ylabel("−2 log L (line) and BIC (dots)")
plt.show()

# %% [markdown]
# *Figure. The fit to 40 exponential values, for each shape. The Weibull distribution reaches the lowest
# point of the curve, but its penalty (dotted) is twice that of the exponential distribution. The
# Rayleigh distribution, at k = 2, lies far above the top of the figure.*
#
# Letting $k$ vary improves the fit by less than the extra penalty, so BIC chooses the true distribution.
# [`stats.compare_laws`](#solarlib.stats.compare_laws) does the same for any of the paper's twelve
# distributions. (The library, like the paper, calls a distribution a [law](#solarlib.stats.Law).)

# %%
comparison = stats.compare_laws(toy, list(by_hand), packets=None)
for name, bic in by_hand.items():
    assert abs(comparison.summary().loc[name, "bic"] - bic) < 0.001
comparison

# %% [markdown]
# Only differences in BIC have a meaning, and the column `behind` gives the difference from the best
# distribution. Other criteria differ from BIC only in their penalty.
#
# | Criterion | Penalty $C(N)$ | For $N = 10{,}000$ |
# |---|---|---|
# | Akaike (AIC) | $2$ | 2 |
# | Hannan–Quinn | $2 \log\log N$ | 4.4 |
# | BIC | $\log N$ | 9.2 |
# | $\Phi_\beta$, with $\beta = \log\log N / \log N$ | $N^\beta \log\log N$ | 20.4 |
#
# The paper uses the last two. What does a larger penalty achieve? To find out, we draw samples from
# known distributions, and count how often each criterion chooses the true one.

# %%
rng = np.random.default_rng(seed)
recovery = recovery_rates(seed=rng)
nb.figure(
    law_plots.recovery(recovery),
    "How often each criterion chooses the true distribution among the paper's "
    "candidates. Each point is based on 200 simulated samples.",
)

# %% [markdown]
# In the first two panels, the true distribution is a special case of one with more parameters. AIC then stays
# well below 100 %, however large the sample is. A penalty that grows with $N$ removes these mistakes,
# and such a criterion is called *consistent*. In the other panels, the closest rivals have as many
# parameters as the true distribution, so only more data can help.
#
# ## The random term of TAG
#
# [TAG](../book/glossary.md#tag) is the time-dependent autoregressive Gaussian model of Aguiar and
# Collares-Pereira. It generates the hourly [clearness index](../book/glossary.md#clearness-index)
# $k_t$ from one input, $K$. In the original model, $K$ is the daily clearness index. In this paper, it
# is the monthly mean of that index.
#
# Three fixed formulas use $K$ and the solar elevation $h$. The first gives the **mean** $k_m$ of the
# hourly index. It equals $\lambda$ at sunrise, and rises as the air mass $1 / \sin h$ falls
# (eqs. 8–11):
#
# $$\begin{aligned}
# k_m &= \lambda + \varepsilon \exp(-\kappa / \sin h) \\
# \lambda &= -0.19 + 1.12 K + 0.24 e^{-8K} \\
# \varepsilon &= 0.32 - 1.6 (K - 0.5)^2 \\
# \kappa &= 0.19 + 2.27 K^2 - 2.51 K^3
# \end{aligned}$$
#
# The second gives the **standard deviation** $\sigma$ about that mean (eqs. 12–14). The third gives
# the **correlation** $\varphi$ between consecutive hours (eq. 6):
#
# $$\begin{aligned}
# \sigma &= 0.14 \exp(-20 (K - 0.35)^2 + B (1 - \sin h)) \\
# B &= 3 (K - 0.45)^2 + 16 K^5 \\
# \varphi &= 0.38 + 0.06 \cos(7.4 K - 2.5)
# \end{aligned}$$

# %%
K = np.linspace(0.1, 0.75, 100)
titles = ["mean", "standard deviation", "correlation"]
figure, axes = plt.subplots(1, 3)
for elevation, dashes in {15: ":", 30: "--", 90: "-"}.items():
    found = solarlib.TagModel.coefficients(K, np.sin(np.radians(elevation)))
    for panel, name, title in zip(axes, found, titles, strict=True):
        panel.plot(K, found[name], "k" + dashes, label=f"h = {elevation}°")
        panel.set(
            title=title, xlabel="K", ylim=(0, 0.2 if name == "spread" else 0.9)
        )
axes[0].legend()
plt.show()

# %% [markdown]
# *Figure. TAG's three formulas for the hourly clearness index. The mean is higher when the sun is high.
# The standard deviation is largest under broken cloud, and when the sun is low on a clear day. The
# correlation stays near 0.4.*
#
# The paper prints eq. 8 without its exponential. We use the corrected form, and the
# [errata](findings_criteria.ipynb#errata) show the difference that this makes.
#
# TAG standardises the clearness index of hour $j$, which gives $y_j$. The part of $y_j$ that the
# previous hour does not explain is the *random term* $r_j$ (eqs. 7 and 5):
#
# $$y_j = (k_{t,j} - k_m) / \sigma , \qquad r_j = y_j - \varphi \, y_{j-1} .$$
#
# The paper tries three distributions for $r$. The Gaussian and the logistic are both symmetric, but the
# logistic has heavier tails. The extreme-value distribution (the Gumbel distribution of minima) is
# skewed, with one long tail towards dark hours.
#
# The paper computes each criterion on 100 samples of 10,000 values, which it calls *packets*, and takes the mean. Our record
# is smaller, so we draw the packets with replacement, from all hours with the sun above 5°.

# %% tags=["report"]
in_packets = {"packets": packets, "size": packet_size, "seed": seed}
tag_cases, tag_laws = {}, {}
for level in ("monthly", "daily"):
    r = solarlib.TagModel.random_terms(hourly, level=level)["term"]
    tag_laws[level] = stats.compare_laws(r, stats.TAG_LAWS, **in_packets)
    tag_cases[f"K is the {level} index"] = r, tag_laws[level].laws.values()
plots.fitted_laws(tag_cases, "random term r", log=True)

# %% [markdown]
# *Figure. The random term of the TAG generator at this station, with three fitted distributions. The
# generator's input K is the monthly or the daily clearness index. The logarithmic scale shows the
# tails, where the distributions differ most.*

# %% tags=["report"]
table1 = guiana.beside_printed(tag_laws["monthly"], "TAG")
nb.table(
    table1,
    "criteria_table1",
    "Information criteria for TAG's random term with the monthly index, beside those of "
    "Linguet and colleagues (their Table 1). Lower is better. Ours are means over "
    f"{packets} packets of {packet_size:,} values, from all daylight hours.",
    0,
    headings={
        "law": "distribution",
        "bic": "BIC",
        "bic_sd": "its standard deviation",
        "phi": "Φβ",
        "wins_percent": "packets won (%)",
        "failed": "packets with no fit",
        "printed_bic": "paper's BIC",
        "printed_phi": "paper's Φβ",
    },
)

# %% [markdown]
# ## The random term of Polo's model
#
# Polo's model is simpler. Each hourly index is the daily index $K$, plus or minus a random *amplitude*
# $A_j$ (eq. 15):
#
# $$k_{t,j} = K \pm A_j .$$
#
# The days are sorted into three *sky classes*: cloudy (C1, $K \le 0.42$), partly cloudy (C2) and clear
# (C3, $K \ge 0.54$). In each class, nine distributions of positive values are fitted to
# $A_j = |k_{t,j} - K|$. We have met three of them: the Weibull, exponential and Rayleigh distributions.
# The gamma density is proportional to $x^{a-1} e^{-bx}$. The square root of a gamma variable has the
# Nakagami distribution, whose tail is shorter. The beta distribution ends at 1. The lognormal, inverse
# Gaussian and Rice distributions complete the list.
#
# The paper's text can be understood in more than one way. We call each interpretation a *reading*.
#
# | The paper says | Literal reading | Other reading |
# |---|---|---|
# | $K$ is the "average daily value" of the index | $K$ is the mean of the hourly indices (`centre="mean"`) | $K$ is the *energy ratio*: the day's energy divided by the extraterrestrial energy |
# | Each generated amplitude is multiplied by the largest measured one | To undo that factor, the distribution is fitted to $A / \max A$ (`scaled=True`) | It is fitted to the *unscaled* $A$ |
#
# We start with the literal reading of both passages.

# %% tags=["report"]
terms = solarlib.PoloModel.random_terms(hourly, centre="mean", scaled=True)
skies = {"C1": "cloudy", "C2": "partly cloudy", "C3": "clear"}
polo_cases, polo_laws = {}, {}
for sky, amplitude in terms.groupby("sky_class")["term"]:
    if len(amplitude) >= 30:
        result = stats.compare_laws(amplitude, stats.POLO_LAWS, **in_packets)
        best_three = [result.laws[name] for name in result.ranking()[:3]]
        polo_laws[sky], polo_cases[skies[sky]] = result, (amplitude, best_three)
plots.fitted_laws(polo_cases, "amplitude divided by the largest in its class")

# %% [markdown]
# *Figure. The amplitude of Polo's generator at this station, which is the absolute difference between
# the hourly and the daily clearness index. Each panel shows one sky class, with the three distributions
# of lowest BIC.*

# %% tags=["report"]
tables2 = {
    sky: guiana.beside_printed(found, sky) for sky, found in polo_laws.items()
}
behind = {
    f"{skies[sky]}, {whose}": table[heading] - table[heading].min()
    for sky, table in tables2.items()
    for whose, heading in {"here": "bic", "paper": "printed_bic"}.items()
}
nb.table(
    pd.DataFrame(behind)
    .reindex(stats.POLO_LAWS)
    .rename(IN_WORDS)
    .rename_axis("distribution"),
    "criteria_table2",
    "BIC of Polo's amplitude minus the lowest BIC in the same column, so that 0 marks the "
    "best distribution. Linguet and colleagues print only their best five (their Table 2). "
    f"Ours are means over packets of {packet_size:,} values, from all daylight hours.",
    0,
)

# %% [markdown]
# ## Do the paper's results hold?
#
# Packets make a result look more certain than it is. Drawing 10,000 values from a smaller sample adds
# no information, and hours of the same day are correlated. To measure the real uncertainty, we resample
# runs of three whole days, which is called a *block bootstrap*.
#
# Below, the *lead* of a distribution is its rival's BIC minus its own, for 10,000 values. A positive
# lead means a better fit. Unless we say otherwise, we use the paper's hours, from 7:00 to 17:00.
#
# **Is the logistic distribution better than the Gaussian for TAG? Yes, at most stations.** The figure
# below shows its lead at this station and at the others that we surveyed, most of them in Brazil.

# %% tags=["report"]
contests = guiana.contests(hours, seed=rng)
here = survey.leads(hours, contests, rng)
nb.headline(survey.LOGISTIC, here=here)

# %% [markdown]
# The paper also finds the extreme-value distribution the worst of the three. With the monthly index, we
# usually find it the best: in the lower left panel, the logistic's lead over it is negative. Every hour of an
# overcast day is far below the monthly mean, so its random terms are very negative. This probably favours a skewed
# distribution. With the daily index, the logistic
# distribution is the best at every surveyed station.
#
# **Are the paper's distributions the best for Polo's model? On partly cloudy days they are. On cloudy
# and clear days it depends on the reading.** The paper chooses Nakagami for cloudy days, beta or
# Nakagami for partly cloudy days, and Weibull for clear days. Besides the definition of $K$ and the scaling, a
# reading must choose which hours to use.
# The table below shows this station's choices under each reading, first with all daylight hours and then with the paper's hours.

# %% tags=["report"]
winners = guiana.winners(contests).map(IN_WORDS.get)
nb.table(
    winners,
    "criteria_winners",
    "The distribution of lowest BIC at this station, for TAG with the monthly index and for "
    "Polo's three sky classes. Each row is one reading, which is a way to define the "
    "amplitude and to select the hours. A class with fewer than 20 days has no entry.",
    headings=skies,
)

# %%
surveyed = stored()


def wins(law, sky, reading):
    best = surveyed[survey.winner_column(sky, reading)].dropna()
    return f"{(best == law).sum()} of {len(best)}"


nb.say(
    f"In our survey, Nakagami is the best on cloudy days at {wins('nakagami', 'C1', PAPER_HOURS)}",
    "stations if the amplitudes are scaled, and at",
    f"{wins('nakagami', 'C1', 'unscaled, hours 7 to 17')} if they are not.",
    f"Weibull is the best on clear days at {wins('weibull', 'C3', PAPER_HOURS)} stations with",
    f"the paper's hours, and at {wins('weibull', 'C3', 'literal')} with all daylight hours.",
)

# %% [markdown]
# Nakagami's main rival on cloudy days is the beta distribution, and Weibull's on clear days is the gamma distribution.
# Each pair has very similar shapes, so a small change in the definition of the amplitude can reverse their
# order. Both pairs are close in the paper too, where their BIC differs by 41 and by 70. For 10,000 values, these
# differences are small.
#
# **Was $\Phi_\beta$ computed as the paper defines it? No. In their Table 2, its penalty seems to have
# been left out.** For 10,000 values, the penalty of $\Phi_\beta$ is larger than that of BIC. So
# $\Phi_\beta$ must exceed BIC, by 11.2 for each parameter. If it had no penalty, it would instead be
# lower than BIC, by 9.2 for each parameter.

# %%
gaps = guiana.printed_gaps()
second = gaps.drop("1")
unpenalised = (second["printed_gap"] - second["gap_without_penalty"]).abs() <= 1
nb.say(
    f"Of the {len(second)} values of Φ in their Table 2, {(second['printed_gap'] < 0).sum()} are",
    f"lower than their BIC, and {unpenalised.sum()} equal the value with no penalty, within rounding.",
)

# %% [markdown]
# We have not seen the authors' code, so we cannot tell how this happened. It does not affect their
# choices, which are the same with the correct penalty. The [findings page](findings_criteria.ipynb) has
# the results at all stations, our other checks and the errata.

# %% tags=["checks"]
if checks:
    largest = recovery[recovery["size"] == recovery["size"].max()]
    nb.table(
        100 * largest.pivot(index="law", columns="criterion", values="recovered"),
        "criteria_recovery",
        "The percentage of simulated samples in which each criterion chooses the true "
        f"distribution, for N = {largest['size'].max():,}.",
        0,
    )
    for sky, table in tables2.items():
        number, result = guiana.TABLES[sky], polo_laws[sky]
        nb.table(
            table,
            f"criteria_table{number}",
            f"Their Table {number}, on {skies[sky]} days under the literal reading. We used "
            f"{result.used:,} amplitudes and dropped {result.dropped} that were 0 or 1.",
            0,
        )
    unscaled = solarlib.PoloModel.random_terms(hourly, centre="mean")
    means = {
        "printed": {
            sky: guiana.printed_mean_amplitude(sky) for sky in polo.CLASSES
        },
        "scaled_here": terms.groupby("sky_class")["term"].mean(),
        "unscaled_here": unscaled.groupby("sky_class")["term"].mean(),
    }
    nb.table(
        pd.DataFrame(means).rename_axis("class"),
        "criteria_mean_amplitudes",
        "The mean amplitude that their Table 2 implies, and the mean at this station.",
    )
    nb.table(
        gaps,
        "criteria_printed_gaps",
        "Φ minus BIC in the paper's tables: as printed, as eq. 1 requires, and as it would "
        "be if Φ had no penalty.",
        1,
    )
    series = {f"TAG, {level}": tag.innovations(hours, level) for level in tag_laws}
    series["Polo"] = polo.amplitudes(hours)
    tests = pd.DataFrame(
        {n: guiana.independence(r, hours) for n, r in series.items()}
    )
    nb.table(
        tests.T.rename_axis("term"),
        "criteria_independence",
        "The rank correlation of consecutive random terms, and the ratio of their standard "
        "deviations at low and at high solar elevation, each with its p-value.",
        3,
    )

# %% tags=["checks"]
if checks:
    nb.verdict(
        claims.EQUATION_8.judge(lambda k, h: tag.hourly_mean(k, h, as_printed=True))
    )
    nb.verdict(claims.CLASS_LIMITS.judge())
    nb.verdict(claims.ORDER_FOR_TAG.judge(contests), record)
    nb.verdict(claims.LOGISTIC_OVER_GAUSSIAN.judge(contests), record)
    best_law = [claim.judge(contests) for claim in claims.BEST_LAW.values()]
    headings = ("C1, Nakagami", "C2, beta or Nakagami", "C3, Weibull")
    if len(leads := guiana.by_reading(dict(zip(headings, best_law, strict=True)))):
        nb.table(
            leads,
            "criteria_leads",
            "The lead in BIC of the paper's distribution over its best rival, by reading.",
        )
    for finding in best_law:
        nb.verdict(finding, record)
    nb.verdict(claims.SAME_FIVE.judge(contests), record)
    nb.verdict(claims.RANK_ALIKE.judge(contests), record)
    nb.verdict(claims.PRINTED_ALIKE.judge(gaps))
    nb.verdict(claims.PHI_VALUES.judge(gaps))
    nb.verdict(claims.TAG_INDEPENDENT.judge(hours, seed=rng), record)
    nb.verdict(claims.POLO_INDEPENDENT.judge(hours, seed=rng), record)
    *periods, rule = validation.split_days(hourly)
    if rule == "alternate years":
        halves = [
            guiana.contests(measured_hours(half), seed=rng) for half in periods
        ]
        nb.verdict(claims.INVARIANT.judge(*halves), record)
    else:
        reason = "This check needs two years that are each at least half complete"
        nb.verdict(claims.INVARIANT.unchecked(reason), record)

# %% [markdown]
# ## Summary
#
# An information criterion chooses a distribution by adding a penalty for each parameter to $-2 \log L$.
# With thousands of values, the penalty is small compared with most differences in fit, so the choice of
# criterion seldom matters. The definition of the random term matters more, and so does the number of
# independent days in the record.

# %% tags=["summary"]
sentences = []
if "criteria_monthly_gaussian" in here:
    value, low, high = (
        here[f"criteria_monthly_gaussian{end}"] for end in ("", "_low", "_high")
    )
    best = contests[PAPER_HOURS]["TAG"].ranking()[0]
    sentences += [
        "At this station, the best distribution for the random term of the TAG generator, with",
        f"the monthly clearness index as its input, is the {IN_WORDS[best]} distribution.",
        f"The Gaussian's BIC minus the logistic's is {value:z,.0f} for 10,000 values",
        f"(95 % interval {low:z,.0f} to {high:z,.0f}), where a positive value favours the logistic.",
    ]
choices = winners.loc[PAPER_HOURS, list(skies)].dropna()
if len(choices):
    named = nb.listing(
        f"{law} on {skies[sky]} days" for sky, law in choices.items()
    )
    sentences.append(
        f"For the amplitude of Polo's generator, the best distribution is {named}."
    )
opening = (
    "A generator of synthetic hourly irradiance adds a random term to a formula. We chose that "
    "term's distribution by the Bayesian information criterion (BIC), for two generators."
)
if sentences:
    nb.say(
        opening,
        *sentences,
        "These results use the hours from 7:00 to 17:00, so they can differ from those for all daylight hours.",
    )
else:
    nb.say(
        opening,
        "With the monthly clearness index as input, the best distribution for the random term of",
        f"the TAG generator is the {IN_WORDS[tag_laws['monthly'].ranking()[0]]} distribution.",
        "The record has fewer than 20 complete days, so this choice is very uncertain.",
    )

# %% [markdown]
# The chosen distribution is only the best of the candidates, and only for the random term.
# [The next chapter](generators.ipynb) asks whether it also gives better synthetic irradiance.
#
# ## Further reading
#
# Section 2.1 of Linguet, Pousset and Olivier is a short guide to the criteria. Their appendix lists the
# twelve densities, and should be read with the [errata](findings_criteria.ipynb#errata). The two
# generators are due to Aguiar and Collares-Pereira, and to Polo and colleagues. All are in
# [the bibliography](../book/bibliography.md).
#
# ## Exercises
#
# **1.** Add a fourth distribution to the comparison by hand. The lognormal density is
#
# $$f(x) = \frac{1}{x \sigma \sqrt{2 \pi}} \exp\left( -\frac{(\log x - \mu)^2}{2 \sigma^2} \right) .$$
#
# The maximum-likelihood estimates of $\mu$ and $\sigma$ are the mean and the standard deviation
# (`np.std`) of $\log x$. Write a function for its BIC. Is it better than the exponential on `toy`?


# %% tags=["starter"]
def lognormal_bic(x):
    """BIC of the lognormal distribution fitted to the array x."""
    # Your answer
    return ...


# %% tags=["solution"]
def lognormal_bic(x):
    logs = np.log(x)
    z = (logs - logs.mean()) / logs.std()
    log_density = -np.log(x * logs.std() * np.sqrt(2 * np.pi)) - z**2 / 2
    return -2 * log_density.sum() + 2 * np.log(len(x))


# %% tags=["check"]
library = stats.compare_laws(toy, ["lognormal"], packets=None)
check_answer(lognormal_bic(toy), library.summary().loc["lognormal", "bic"])

# %% [markdown]
# **2.** How certain is a lead? The difference in log-likelihood between densities $f$ and $g$ is a sum
# of $N$ terms, $d_i = \log f(x_i) - \log g(x_i)$. If the values are independent, the standard error of
# this sum is $\sqrt{N}$ times the standard deviation (`np.std`) of the $d_i$. Compute the sum divided
# by its standard error, which is Vuong's test statistic. Use
# [`stats.fit_law(name, x)`](#solarlib.stats.fit_law) and the `logpdf` method of its result. The check
# also repeats `toy` 250 times, much as a packet of 10,000 values would. Has the evidence really grown?


# %% tags=["starter"]
def lead_in_errors(x, first, second):
    """The log-likelihood of `first` minus that of `second`, in standard errors."""
    # Your answer
    return ...


# %% tags=["solution"]
def lead_in_errors(x, first, second):
    d = stats.fit_law(first, x).logpdf(x) - stats.fit_law(second, x).logpdf(x)
    # Making n copies multiplies this by sqrt(n), although they add no information.
    return d.sum() / (np.sqrt(len(x)) * d.std())


# %% tags=["check"]
leads = [lead_in_errors(x, "gamma", "weibull") for x in (toy, np.tile(toy, 250))]
check_answer(leads, [0.67, 10.66], within=0.01)

# %% [markdown]
# **3.** The paper uses the smallest admissible exponent in $\Phi_\beta$. For $N = 10{,}000$, $\beta$ may
# lie anywhere from 0.24 to 0.76. Write a function that takes the BIC of a distribution with one
# parameter and the BIC of one with two. It should return the $\beta$ above which $\Phi_\beta$ prefers
# the first. The check uses the exponential and Nakagami distributions of their Table 2a. Could another
# admissible $\beta$ have changed the paper's choice?


# %% tags=["starter"]
def turning_beta(bic_of_one, bic_of_two, size):
    """The exponent at which Phi-beta is equal for both, with `size` values."""
    # Your answer
    return ...


# %% tags=["solution"]
def turning_beta(bic_of_one, bic_of_two, size):
    gain_in_fit = bic_of_one - bic_of_two + np.log(size)
    return np.log(gain_in_fit / np.log(np.log(size))) / np.log(size)


# %% tags=["check"]
check_answer(turning_beta(-14_130, -14_938, 10_000), 0.6415, within=0.0005)
