# %% [markdown]
# # Findings: information criteria
#
# [Linguet, Pousset and Olivier](../book/bibliography.md) study two generators of synthetic hourly
# irradiance. Each adds a random term to a formula for the clearness index, which is the irradiance divided
# by the extraterrestrial irradiance. *TAG* is an autoregression, whose random term is customarily Gaussian.
# *Polo's model* adds or subtracts a random *amplitude*, which customarily has a beta distribution. The
# authors choose these distributions by the Bayesian information criterion (BIC) and a second criterion, $\Phi_\beta$.
# Their data come from two stations in French Guiana, and their conclusions concern only the tropics. The chapters on [criteria](criteria.ipynb) and [generators](generators.ipynb) explain
# the method.
#
# We repeated it at other stations, most of them in Brazil. **The paper's finding that TAG's random term is not
# Gaussian holds widely.** Its choice, the logistic distribution, is the best when TAG is given the daily clearness
# index, but seldom with the paper's monthly index. For Polo's model, the paper's two leading distributions also win
# here on partly cloudy days. Its choices for cloudy and clear days win at many stations or at few, depending on how
# we apply the method.
#
# **At most of our stations, however, a better fit did not bring the distribution of synthetic irradiance closer to
# the measured one,** by the first of the paper's two distances. The exception is TAG near the equator, when it is
# given the daily clearness index. By the second distance, our results are mostly inconclusive or depend on how we
# read the paper. None of our stations is in French Guiana.
#
# Unless we say otherwise, we use the paper's hours, from 7:00 to 17:00, which we take in solar time.

# %% tags=["remove-input"]
import numpy as np
import pandas as pd
from scipy import integrate, special
from solarlib import PoloModel, paper_table, read
from solarlib.book import notebook as nb
from solarlib.book.findings import EQUATORIAL
from solarlib.models import tag
from solarlib.papers import guiana, survey
from solarlib.papers.guiana.claims import CHOICES
from solarlib.papers.guiana.identification import LITERAL, PAPER_HOURS, READINGS
from solarlib.papers.guiana.survey import (
    BETTER_HOURS,
    CLASSES,
    COMPARABLE,
    LOGISTIC,
    winner_column,
)

rows = survey.stored()
values = rows.filter(like="criteria_").rename(
    columns=lambda name: name.removeprefix("criteria_")
)


def median(name, digits, unit="", stations=rows):
    found = survey.pooled(stations, f"criteria_{name}")
    value, low, high = (f"{number:z,.{digits}f}" for number in found[:3])
    return f"{value}{unit} (95 % interval {low} to {high})"


def count(condition, name):
    return f"{condition.sum()} of {values[name].count()}"


def wins(laws, sky, reading, stations=rows):
    best = stations[winner_column(sky, reading)].dropna()
    return f"{best.isin(laws).sum()} of {len(best)}"


# %% [markdown]
# ## Does the logistic distribution fit TAG's random term better than the Gaussian?
#
# **Yes, at most stations. But with the paper's monthly input, the extreme-value distribution usually fits
# better still.** The paper ranks the logistic distribution first, the Gaussian second and the extreme-value
# distribution last (their Table 1). It gives TAG the monthly clearness index as its input. The original TAG
# takes the daily index, so we try both. The *lead* of a distribution is its rival's BIC minus its own, for
# 10,000 values. A positive lead means a better fit.

# %% tags=["remove-input"]
nb.headline(LOGISTIC)
skewed_best = (values["monthly_extreme_value"] < 0) & (
    values["monthly_extreme_value"] < values["monthly_gaussian"]
)
in_order = (values["daily_gaussian"] > 0) & (
    values["daily_extreme_value"] > values["daily_gaussian"]
)
logistic_best = values[["daily_gaussian", "daily_extreme_value"]].min(axis=1) > 0
nb.say(
    "With the monthly index, the logistic distribution beats the Gaussian at",
    f"{count(values['monthly_gaussian'] > 0, 'monthly_gaussian')} stations, but the extreme-value",
    f"distribution is the best of the three at {skewed_best.sum()}.",
    "With the daily index, the logistic distribution is the best at",
    f"{count(logistic_best, 'daily_gaussian')} stations, and all three are in the paper's order at",
    f"{in_order.sum()}. At Macapá, the station nearest to French Guiana, the logistic's lead with the",
    f"monthly index is {values.loc['macapa', 'monthly_gaussian']:z,.0f} over the Gaussian and",
    f"{values.loc['macapa', 'monthly_extreme_value']:z,.0f} over the extreme-value distribution.",
)

# %% [markdown]
# With the monthly index, an overcast day appears as a run of very negative terms, which probably favours the skewed
# extreme-value distribution. Its advantage is smaller near the equator, so climate may explain part of the
# difference from the paper. The paper's lead over the Gaussian is also larger than any of ours.
#
# ## Are the paper's distributions the best for Polo's amplitude?
#
# **Yes for partly cloudy days. For cloudy days, it depends on whether the amplitudes are scaled. For clear days, the
# paper's choice wins at a minority of stations if we keep its hours.**
# Among nine candidates, the paper chooses the Nakagami distribution for cloudy days and the Weibull
# distribution for clear days. For partly cloudy days, BIC does not decide between beta and Nakagami (their
# Table 2), and the paper's validation then favours Nakagami. The figure shows the lead of these choices over the best other candidate, under the first
# reading in the table of readings below.

# %% tags=["remove-input"]
nb.headline(CLASSES)

# %% [markdown]
# We tried eight readings, which combine three choices. The daily clearness index may be the *mean* of the
# hourly indices, as the paper's words suggest, or the usual *energy ratio* of the day. The amplitudes may
# be *scaled* by their maximum (section 2.2.2), or fitted as they are (section 3.1). And we may keep the
# paper's hours, or all hours with the sun above 5°.

# %% tags=["remove-input"]
table = {
    (
        "7:00 to 17:00" if reading.paper_hours else "all daylight",
        "mean" if reading.centre == "mean" else "energy ratio",
        "scaled" if reading.scaled else "unscaled",
    ): {
        label: wins(laws, sky, name)
        for label, (sky, laws) in zip(
            CLASSES.series.values(), CHOICES.items(), strict=True
        )
    }
    for name, reading in sorted(
        READINGS.items(), key=lambda item: not item[1].paper_hours
    )
}
nb.table(
    pd.DataFrame(table).T.rename_axis(["hours", "daily index", "amplitudes"]),
    "criteria_readings",
    "The number of stations at which the paper's choice has the lowest BIC, under each reading. A station is left out of a class in which it has too few days.",
)
nb.say(
    "Under the first reading, the beta distribution is the best on cloudy days at",
    f"{wins(['beta'], 'C1', PAPER_HOURS)} stations, and the gamma distribution is the best on clear",
    f"days at {wins(['gamma'], 'C3', PAPER_HOURS)}. These are also the paper's runners-up, and its own",
    f"leads over them are small: {CLASSES.paper['criteria_c1']} on cloudy days and",
    f"{CLASSES.paper['criteria_c3']} on clear days.",
)

# %% [markdown]
# ## Does BIC's choice give better synthetic hours?
#
# **Usually not. It tends to help only near the equator, when TAG is given the daily index.** With the paper's monthly input,
# TAG's hours become slightly worse. Polo's hardly change, partly because BIC often chooses the customary beta distribution itself.
#
# The paper finds that synthetic hours confirm its choices (section 5). We fit each
# generator to alternate years, and run it on the other years.
#
# We compare the distributions of synthetic and measured irradiance by the
# Kolmogorov–Smirnov integral (KSI), which is the area between their cumulative distribution functions. The
# figure shows KSI with the customary distribution minus KSI with BIC's choice, so a positive value is an
# improvement.

# %% tags=["remove-input"]
nb.headline(BETTER_HOURS)
equatorial = rows[rows["lat"].abs() < EQUATORIAL]
nb.say(
    "With the monthly index, BIC's choice improves TAG's hours at",
    f"{count(values['gain_monthly'] > 0, 'gain_monthly')} stations. That choice is usually the",
    "extreme-value distribution, so we also tried the paper's logistic distribution, which improves",
    f"them at {(values['logistic_gain_monthly'] > 0).sum()}. With the daily index, BIC's choice",
    f"improves them at {(values['gain_daily'] > 0).sum()} stations, including",
    f"{(equatorial['criteria_gain_daily'] > 0).sum()} of the {equatorial['criteria_gain_daily'].count()}",
    f"within {EQUATORIAL}° of the equator, the band in which French Guiana lies.",
)

# %% [markdown]
# This is not quite the paper's test. The paper counts the trials in which each candidate gives the closest hours, by KSI and by the
# Kullback–Leibler divergence (KL). It prints these counts for the best two (their Tables 3 and 4), and does not
# report the distances. The paper says that it tested five candidates. However, each printed pair sums to about 100 %,
# and an earlier French version compares only two, so we compare only those two. Our repetitions of that
# test are among the checks below.
#
# ## How close are the synthetic hours to the measured ones?
#
# **Their distributions differ by a few tens of W/m², and TAG comes closest when it is given the daily index.**
# The paper calls them "comparable in their statistical content", and gives no limit. As a scale we chose the
# *critical area*, which is about 18 W/m² and is defined in [the
# chapter](generators.ipynb#three-distances-between-distributions). For 10,000 independent values, a larger KSI is too
# large to be sampling error. Real hours are correlated, so a KSI a little above the critical area may still be
# sampling error. Even a much larger one may be comparable in the authors' sense.

# %% tags=["remove-input"]
nb.headline(COMPARABLE)
nb.say(
    f"The median KSI is {median('ksi_monthly', 0, ' W/m²')} for TAG with the monthly index,",
    f"{median('ksi_daily', 0, ' W/m²')} for TAG with the daily index, and",
    f"{median('ksi_polo', 0, ' W/m²')} for Polo's model.",
    "The input therefore matters more to TAG than the distribution of its random term does.",
)

# %% [markdown]
# ## What these data cannot show
#
# - None of the stations is in French Guiana, and only four lie within 6° of the equator. A result that
#   differs here does not contradict the paper's result at its own sites.
# - The paper pools eleven station-years for its fits, and we usually have two to five at a station.
# - The paper notes that real irradiance lies between zero and the extraterrestrial value, but does not say that it limited its synthetic values.
#   We apply no limits in the two comparisons of synthetic hours above, so some of those hours are negative. Both
#   comparisons also use only the first reading of Polo's model. If the authors did otherwise, their distances would
#   differ. The checks below try limits and other readings.
# - A station's interval comes from resampling blocks of three days, or whole months for TAG's synthetic
#   hours with the monthly index. It leaves out the uncertainty of the fitted parameters. The interval of the median comes from a bootstrap that resamples whole regions of 5° by 5°, because nearby stations share their weather.
#
# **What we knew when we chose the statistics.** We had run all four comparisons in some form at Graz and
# twelve other stations. We had also seen the three results below, for the 92 stations of the Brazilian network.
# Our two findings on the best distributions are therefore not independent confirmations. We wrote the answers in bold after
# seeing the results.

# %% tags=["remove-input"]
network = rows[rows["group"] == "network"]
ahead = network["criteria_monthly_daylight_gaussian"].dropna() > 0
nb.say(
    "These results use all daylight hours. For TAG with the monthly index, the logistic",
    f"distribution beats the Gaussian at {ahead.sum()} of {len(ahead)} network stations.",
    "For Polo's scaled amplitudes, beta or Nakagami is the best on partly cloudy days at",
    f"{wins(CHOICES['C2'], 'C2', LITERAL, network)}, and Weibull is the best on clear days at",
    f"{wins(CHOICES['C3'], 'C3', LITERAL, network)}.",
)

# %% [markdown]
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
# The classes C1, C2 and C3 are the cloudy, partly cloudy and clear days. The opened lines name several readings.
# “Literal” means scaled amplitudes about the mean of the hourly indices.
# A reading uses all daylight hours, unless it names the paper's hours, 7 to 17. “Bounded” means that the synthetic clearness index is kept in its physical range.
# “Outliers counted” means that KL also uses the synthetic values that lie beyond the measured range.
# The checks of independence use three rank correlations: between consecutive hours, between the random term and the solar
# elevation, and between its spread and the solar elevation.
#
# A claim *depends on the reading* if one reading clearly supports it and another clearly rejects it. Otherwise it is *inconclusive* if
# any reading is too uncertain, even if the others support it. Several of these rules seldom confirm a claim even in simulated
# records where it is true, and the rule on invariance in time never did. Their verdicts are weak evidence either way.
# Resampling can also shift a statistic, so an estimate occasionally lies outside its interval.

# %% tags=["remove-input"]
nb.checks("guiana")

# %% [markdown]
# ## Errata
#
# These notes refer to the copy in the open archive HAL, meteo-01304572. The journal's final version may differ.
#
# ### Could affect a conclusion
#
# **TAG's input.** Section 2.2.1 says that TAG's only input is the monthly clearness index, but the original
# model takes the daily index. As shown above, this choice usually changes which distribution fits best.
# The daily index supports the paper, because it makes the logistic distribution the best at all our stations.
#
# **Polo's amplitude is not fully defined.** The text allows two definitions of the daily index, and does not
# say whether the fitted amplitudes were scaled. As shown above, this can change the winner on cloudy and on
# clear days. Their Table 2 gives a clue, because the BIC of an exponential distribution determines the mean
# of the data.

# %% tags=["remove-input"]
graz = read("graz")
means = [pd.Series([guiana.printed_mean_amplitude(sky) for sky in CHOICES])]
for scaling in (True, False):
    terms = PoloModel.random_terms(graz, centre="mean", scaled=scaling)
    means.append(terms.groupby("sky_class")["term"].mean())
printed, scaled, unscaled = (f"{m.min():.2f} to {m.max():.2f}" for m in means)
nb.say(
    f"The printed values imply mean amplitudes of {printed} in the three classes.",
    f"At Graz, the means are {scaled} if the amplitudes are scaled, and {unscaled} if they are not.",
    "This suggests that the authors scaled them, as our first reading does, although the climate of Graz is very different.",
)

# %% [markdown]
# **The packets must overlap.** Section 3.1 divides each random term into 100 packets of 10,000 values. That needs a
# million values, which is far more than the record holds. This hardly changes the mean criteria, but the packets are
# not independent
# evidence. The same applies to the 500 trials of their Tables 3 and 4. Polo's small leads, of 41 and 70, may therefore be within
# the sampling error of the record. TAG's lead is far larger.

# %% tags=["remove-input"]
available = 11 * 365 * 11
nb.say(
    f"Eleven station-years of eleven hours a day hold about {round(available, -3):,} values,",
    f"so each value would be used about {100 * guiana.PACKET / available:.0f} times for TAG,",
    "and three times as often in Polo's classes.",
)

# %% [markdown]
# ### Affect a reproduction, but not the conclusions
#
# **The penalty of $\Phi_\beta$ seems to have been left out.** $\Phi_\beta$ is the paper's second criterion.
# By eq. 1 its penalty is larger than that of BIC, so it must exceed BIC. Nearly all printed values are lower.
# With the correct penalty, the distributions in each table keep the order that BIC gives them.

# %% tags=["remove-input"]
gaps = guiana.printed_gaps()
second = gaps.drop("1")
unpenalised = (second["printed_gap"] - second["gap_without_penalty"]).abs() <= 1
nb.say(
    f"Φ should exceed BIC by {gaps['required_gap'].min():.1f} for each parameter, but",
    f"{(gaps['printed_gap'] < 0).sum()} of the {len(gaps)} printed values are lower than their BIC.",
    f"In their Table 2, {unpenalised.sum()} of {len(second)} equal the value with no penalty, within",
    f"rounding. In their Table 1, Φ is {-gaps.loc['1', 'printed_gap'].median():.0f} lower than BIC,",
    "which we cannot explain.",
)

# %% [markdown]
# **Eq. 8 lacks an exponential.** Also, in eqs. 8 and 12, $h_j$ must be the solar elevation and not the hour angle.
# Eq. 8 should read
# $k_m = \lambda + \varepsilon \exp(-\kappa / \sin h_j)$. We assume that the authors computed this form.

# %% tags=["remove-input"]
printed, corrected = (
    tag.hourly_mean(0.5, 0.5, as_printed=form) for form in (True, False)
)
nb.say(
    "For a monthly index of 0.5 and an elevation of 30°, the printed form gives a mean hourly index of",
    f"{printed:.2f}, and the corrected form gives {corrected:.2f}.",
)

# %% [markdown]
# **Their Tables 3 and 4 may report the Kolmogorov–Smirnov (KS) distance, and not KSI.** An earlier French
# version of the paper prints the same percentages for the KS distance. Two different distances are unlikely
# to agree so exactly, but we cannot tell which one was used.

# %% tags=["remove-input"]
by_ksi = [paper_table(f"linguet_table{n}")["ksi_percent"] for n in (3, 4)]
by_ks = [paper_table(f"linguet_french_table{n}")["ks_percent"] for n in (4, 3)]
same = np.concatenate(by_ksi) == np.concatenate(by_ks)
nb.say(
    f"Of the {same.size} percentages, {same.sum()} are the same in both versions."
)

# %% [markdown]
# **Two densities in the appendix are misprinted.** The logistic density has opposite signs in its two
# exponents, and the Rice density has an extra power $m$ on its Bessel function. Neither then integrates to 1.

# %% tags=["remove-input"]
logistic = integrate.quad(lambda x: np.exp(-x) / (1 + np.exp(x)) ** 2, -10, 10)[0]
rice = [
    integrate.quad(
        lambda x, m=m: special.i0(x) ** m * x * np.exp(-(x**2 + 1) / 2), 0, 30
    )[0]
    for m in (2, 1)
]
nb.say(
    f"From −10 to 10, the printed standard logistic density integrates to {logistic:,.0f}.",
    f"With s = σ = 1, the Rice density integrates to {rice[0]:.2f} for m = 2, and to {rice[1]:.2f}",
    "without the power.",
)

# %% [markdown]
# **Two quantities are named loosely.** Eq. 1 calls $L$ the log-likelihood, but the criteria and the tables
# need $-2$ times the log-likelihood. Eq. 18 is called the Kullback–Leibler divergence. It is the symmetric
# form, which is the mean of the two directed divergences.
#
# ### Misprints with no effect on the conclusions
#
# **Two values of $\Phi_\beta$ break the pattern of their Table 2.** One of them would make Nakagami almost as good
# as Weibull on clear days. The paper's text says that Nakagami is much worse, so we conclude that this $\Phi_\beta$ is misprinted, and not the BIC.

# %% tags=["remove-input"]
french = paper_table("linguet_french_table1").query("sky_class == 1")
nb.say(
    f"In their Table 2a, the gamma distribution's Φ is {gaps.loc[('2a', 'gamma'), 'phi_beta_min']},",
    f"where the French version has {french.loc['gamma', 'phi_beta_min']}.",
    f"In their Table 2c, Nakagami's Φ is {-second.loc[('2c', 'nakagami'), 'printed_gap']} lower than",
    f"its BIC, where the usual difference is {-second['printed_gap'].median():.0f}.",
)

# %% [markdown]
# **Two pairs of percentages in their Table 4 do not sum to 100.** They would if 68.2 were 62.8, with its
# digits swapped, and if 59.8 were 58.8. The winners stay the same.

# %% tags=["remove-input"]
sums = paper_table("linguet_table4").groupby("sky_class").sum()
nb.say(
    f"The pair for KSI on partly cloudy days sums to {sums.loc[2, 'ksi_percent']:.1f} %, and the pair",
    f"for the Kullback–Leibler divergence on clear days sums to {sums.loc[3, 'kl_percent']:.1f} %.",
)

# %% [markdown]
# **A cross-reference is out of date.** Sections 2.2.2 and 3.1 refer to Polo's formula as eq. 12, which is its
# number in the French version. In this version it is eq. 15.
