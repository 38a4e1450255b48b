# %% [markdown]
# # Findings: the normalised parabola
#
# [Osorio de la Rosa and colleagues](../book/bibliography.md) study a year of 10-minute irradiance from Chetumal,
# Mexico. They average the brighter values of the days around each day, and fit a parabola to that curve.
# The parabola has three parameters: the time of its peak $A$, its half-width
# $B$ and its peak irradiance $C$. Each follows a seasonal trend. The *residual* $R^*$ is the measurement minus
# the parabola, divided by $C$. To simulate new days, the authors add a bounded random walk of $R^*$ to the
# parabola. The chapters on [the parabola](parabola.ipynb) and on [simulation](simulation.ipynb) explain the
# method.
#
# We repeated the method at other stations. **Two main parts of its description hold at most of them.** The days
# gather around the parabola, and two cosines usually describe the trend of $C$. Only a few stations can
# test the simulation. There, the paper's formula for the mean energy gives nearly the measured energy. **The
# simulated days match the measurements only in some respects.** Their large 10-minute changes have about the measured
# size, but their energy depends on
# bounds that the paper does not fully specify. Simulated days are also almost never smooth. The paper makes no claim
# about this.

# %% tags=["remove-input"]
import numpy as np
import pandas as pd
from solarlib.book import notebook as nb
from solarlib.book.findings import EQUATORIAL
from solarlib.papers import chetumal, error_rates, survey
from solarlib.papers.chetumal.survey import EXPOSURE, SHAPE, TRENDS, WALK

rows = survey.stored()
values = rows.filter(like="parabola_").rename(columns=lambda name: name[9:])


def median(name, digits, unit="", stations=rows):
    found = survey.pooled(stations, f"parabola_{name}")
    value, low, high = (f"{number:z.{digits}f}" for number in found[:3])
    return f"{value}{unit} (95 % interval {low} to {high})"


def span(numbers, form):
    return f"{numbers.min():{form}} to {numbers.max():{form}}"


def count(condition, name):
    return f"{condition.sum()} of {values[name].count()}"


# %% [markdown]
# ## Do normalised days gather around one parabola?
#
# **Yes. The most common residual is close to zero, but the mean residual is negative.** The paper says that its
# master curve "seems to fairly describe the average trend", because the data are denser around it (section 2.2
# and their Fig. 4). The *master curve* is the parabola after time and irradiance have been scaled by $A$, $B$
# and $C$; on it, the residual is zero. We estimate the most common daytime residual (the mode, to the nearest
# 0.005) and the mean residual, using hourly means at every station.

# %% tags=["remove-input"]
nb.headline(SHAPE)
nb.say(
    f"The most common residual is within 0.05 of zero at {count(values['mode'].abs() <= 0.05, 'mode')} stations.",
    f"The mean residual is negative at {count(values['mean'] < 0, 'mean')}, with a median of {median('mean', 2)}.",
    f"A parabola averages two thirds of its peak, so at the median station the measured energy is about {-150 * values['mean'].median():.0f} % less than the energy under the parabolas.",
)

# %% [markdown]
# A negative mean is to be expected, because the paper fits its parabola to the brighter days
# only. Their eq. 23 allows for this, by adding the mean residual to the expected energy.
#
# ## Are two cosines enough for the seasonal trends?
#
# **At most stations they are enough for the peak irradiance. For the time of the peak, they are enough in solar time
# but not in standard time.** Near the equator, the peak irradiance often needs sine terms too. The paper finds that a constant and
# two cosines, in phase with the summer solstice, "are enough" at Chetumal (section 3.2). We add the two
# matching sine terms, fit both versions to all years but one, and predict that year. We repeat this for each
# year, so only stations with about two years or more take part. The figure shows the percentage by which the
# sines reduce the root-mean-square error. A value near or below zero means that the sines add little.
# We say that they clearly help only if a station's whole interval is above zero.

# %% tags=["remove-input"]
nb.headline(TRENDS)
equatorial = rows["lat"].abs() < EQUATORIAL
clear_gain = values["gain_C_low"] > 0
nb.say(
    f"For the peak C, the median reduction is {median('gain_C', 1, ' %')}.",
    f"The sines clearly help (the station's whole interval is above zero) at {count(clear_gain, 'gain_C')} stations, and {(clear_gain & equatorial).sum()} of these lie within {EQUATORIAL}° of the equator.",
    f"At the median station, the sines change the trend of C by {values['missed_C'].median():.1f} % of its mean (root mean square).",
    f"For the time of the peak A, the median reduction is {median('gain_A', 0, ' %')} in standard time, and only {median('gain_A_solar', 1, ' %')} in solar time.",
)

# %% [markdown]
# The difference between the two clocks is the equation of time, which moves noon by up to 16 minutes and is not
# symmetric about the solstice. The paper counts minutes from midnight, and does not say on which clock. Its
# $A$ varies little about its trend, so its times may already have been corrected for the equation of time (see the errata).
#
# Most of our stations are in the southern hemisphere. Eq. 14 needs no change there, because measuring time from
# the December solstice only reverses the sign of the annual cosine's coefficient $y_1$. The table below
# reverses that sign, to compare stations near 18.5° S with Chetumal at 18.5° N.

# %% tags=["remove-input"]
printed = chetumal.Printed()
south = values[(rows["lat"] + 18.5).abs() < 2]
terms = {
    "B0": "half-width B, constant (× 6 h)",
    "B1": "half-width B, annual cosine (× 6 h)",
    "C0": "peak C, constant (W/m²)",
    "C1": "peak C, annual cosine (W/m²)",
}
table = {}
for term, name in terms.items():
    form, sign = ".3f" if term[0] == "B" else ".0f", -1 if term[1] == "1" else 1
    table[name] = {
        "Chetumal (their Table 2)": f"{printed.table2.loc[term[0], f'y{term[1]}']:{form}}",
        "Temixco, 18.8° N": f"{values.loc['temixco', f'{term}_10min']:{form}}",
        f"{len(south)} stations within 2° of 18.5° S": span(
            sign * south[term], form
        ),
    }
nb.table(
    pd.DataFrame(table).T.rename_axis("coefficient"),
    "parabola_latitude",
    "Coefficients of the seasonal trends near Chetumal's latitude. The southern stations are hourly, and Temixco has 10-minute data.",
)
nb.say(
    "The paper also finds that the residuals from these trends are negatively skewed.",
    f"For C this holds at {count(values['skew_C'] < 0, 'skew_C')} stations, with a median skewness of {median('skew_C', 1)}.",
    "The paper's Gumbel distribution has a skewness of −1.14.",
)

# %% [markdown]
# ### What hourly averaging changes
#
# The paper uses 10-minute data. At the stations that have them, we computed each statistic at both time steps.

# %% tags=["remove-input"]
statistics = {
    "mode": ("most common residual", "+z.3f"),
    "mean": ("mean residual", "+z.3f"),
    "C0": ("peak C, constant (W/m²)", "+z.0f"),
    "gain_A": (
        "error removed by sines, A in standard time (percentage points)",
        "+z.1f",
    ),
    "gain_B": ("error removed by sines, B (percentage points)", "+z.1f"),
    "gain_C": ("error removed by sines, C (percentage points)", "+z.1f"),
    "skew_A": ("skewness of A in solar time", "+z.1f"),
    "skew_B": ("skewness of B", "+z.1f"),
    "skew_C": ("skewness of C", "+z.1f"),
}
table = {}
for name, (label, form) in statistics.items():
    change = (values[name] - values[f"{name}_10min"]).dropna()
    table[label] = {
        "stations": str(len(change)),
        "median": f"{change.median():{form}}",
        "range": span(change, form),
    }
nb.table(
    pd.DataFrame(table).T.rename_axis("statistic"),
    "parabola_averaging",
    "The value from hourly means minus the value from 10-minute means.",
)

# %% [markdown]
# The differences are mostly small for the residual and for $C$, although only two stations test the trend of $C$. They are large for the
# skewness of $A$ and $B$, and at one station for the trend of $B$. We therefore draw no conclusion from hourly data about the trend of $B$, or about the skewness of $A$ and $B$.
# For the same reason, the checks of the cosines and of skewness under “All other checks” give no yes or no at hourly
# stations.
#
# ## Do simulated days resemble measured days?
#
# **They have realistic large ramps, but smooth days are almost absent.** The paper reports "a qualitative resemblance"
# (section 5 and their Fig. 7), and makes no claim about ramps or smooth days. We put numbers on it by
# simulating three years at each station that has most of a year of 10-minute data. A *ramp* is the absolute
# change of irradiance in ten minutes. The *exposure* is the energy received in a day, and its standard
# deviation is computed after subtracting each month's mean. The figure divides each simulated statistic by the
# measured one, so 1 is perfect agreement. Here the bounds of the walk come from the measured residuals.

# %% tags=["remove-input"]
nb.headline(WALK)
nb.say(
    f"The simulated 90th percentile of the ramps is {span(values['ramps_levels'], '.2f')} times the measured one, and the standard deviation of daily exposure is {span(values['spread_levels'], '.2f')} times the measured one.",
    f"With the other reading of the bounds, which is explained below, these ratios are {span(values['ramps_increments'], '.2f')} and {span(values['spread_increments'], '.2f')}.",
    f"Smooth days make up {span(100 * values['smooth_measured'], '.0f')} % of the measured days,",
    f"but {100 * values[['smooth_levels', 'smooth_increments']].mean(axis=None):.1f} % of the simulated days (the mean over stations and readings).",
)

# %% [markdown]
# We call a day *smooth* if the mean absolute second difference of its irradiance, $|G_{t+1} - 2 G_t + G_{t-1}|$, is less than 2 % of its
# mean irradiance. This usually means a cloudless day. Such days need a long run of small steps, which is very
# unlikely when the steps are independent. The steps are also drawn from a smoothed histogram, and smoothing makes
# them larger.
#
# ## Does the model reproduce the measured energy?
#
# **Yes for the paper's formula for the mean. The energy of simulated days depends on how we interpret the bounds of
# the walk.**
# The two can differ, because the formula does not use the walk.
# The paper reports a "good description of the average behaviors" (section 5 and their Fig. 8). Its expected
# curve takes the mean residual "directly" from the distribution of $R^*$ (eq. 24), for which we use the
# measured residuals. Its simulated days come from the walk, whose bounds can be taken from the density of the
# residuals themselves (the *levels*) or from that of their *increments*. As in their Figs. 7 and 8, we compare the model
# with the record that it was fitted to. Their Fig. 9 uses separate measurements from a photovoltaic array.

# %% tags=["remove-input"]
nb.headline(EXPOSURE)
nb.say(
    f"At these {values['energy_direct'].count()} stations, the error of the expected energy is {span(values['energy_direct'], '+z.1f')} %.",
    f"The error of the walk is {span(values['energy_levels'], '+z.0f')} % with bounds from the levels, and {span(values['energy_increments'], '+z.0f')} % with bounds from the increments.",
    f"At Temixco, the station nearest to Chetumal, these two errors are {values.loc['temixco', 'energy_levels']:+z.0f} % and {values.loc['temixco', 'energy_increments']:+z.0f} %.",
)

# %% [markdown]
# The small error of the formula shows that eqs. 23 and 24 are consistent with the data that they summarise. It does not test
# a prediction. The errors of the walk do not show that the authors' own simulations were biased, because we have neither
# their code nor their data.
#
# ## What these data cannot show
#
# - None of the stations is Chetumal, and most are in Brazil. A result that differs here does not contradict the
#   paper's result at its own site.
# - Only a few stations can test the walk, and Temixco is the only tropical one. A median of so few stations
#   says little about other climates.
# - We have no measured photovoltaic charge, so we cannot repeat the paper's last validation (their Fig. 9).
# - A station's interval comes from resampling blocks of days without refitting the model, so it leaves out the
#   uncertainty of the fit. The interval of the median comes from a bootstrap that resamples whole regions of 5° by 5°, because nearby stations share their weather.
#
# **What we knew when we chose the statistics.** We chose them before analysing the 92 Brazilian stations.
# We had already seen related results at Graz and twelve other stations, including the errors in energy, the ramps and the lack of smooth days.
# The findings on simulated days and on energy are therefore not independent confirmations. We added the last section
# of this page after seeing the results.
# One check below counts an increment as near zero if it lies within ±0.1. We chose that limit after seeing results with a narrower one.
# The paper itself calls that range small, and the choice favours the paper.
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
# The check of skewness requires a negative value for all of $A$, $B$ and $C$, and the check of the cosines requires a
# reduction below 10 % for all three. They are therefore stricter than the findings above, and few stations can pass
# them.

# %% tags=["remove-input"]
weak = [
    f"“{claim.heading or claim.title}”"
    for claim in chetumal.CLAIMS
    if len(rates := error_rates.of(claim))
    and (rates["false_no"] + rates["undecided_if_true"] > 0.5).all()
]
nb.say(
    f"For {len(weak)} of the claims, our rule usually fails to confirm the claim even when it is true, at every record length that we simulated.",
    f"These are {nb.listing(weak)}.",
    "An inconclusive result from these rules is no evidence against the paper.",
)
nb.checks("chetumal")

# %% [markdown]
# ## Errata
#
# These notes refer to our copy, dated 30 June 2021. A published version may differ.
#
# ### An ambiguity that could affect a conclusion
#
# **The bounds of the walk are ambiguous, and its start is not given.** The text after eq. 25 limits $R^*$ by
# the condition $f_h[r^*] > 0.001$, which is a density of the rate $r^*$. The bounds can come from the
# increments, as written, or from the levels. As shown above, this choice changes the simulated energy. On this
# page the walk starts at the season's mean residual at sunrise; the checks also try a start at zero, which
# changes the energy much less.
#
# ### Details that affect a reproduction, but not the conclusions
#
# **The unit of the probability maps.** The maps are histograms of the rate $r^*$ at each of the $J$ steps of a day.
# Eqs. 8 and 25 define $r^*$ as a derivative, and the paper limits it to $\pm J / 2$. Its printed bins
# cover a much smaller range, which almost exactly matches that of the change in one step, $(2 / J) \, r^*$. We
# therefore read the bins in that unit, and also the bandwidth of 0.0364 and the "small" range from $-0.1$ to $0.1$.

# %% tags=["remove-input"]
nb.say(
    f"With J = {printed.steps}, the derivative runs from −{printed.steps // 2} to {printed.steps // 2}, and the change in one step from −1 to 1.",
    f"The {printed.bins} printed bins of {printed.bin_width} have a total width of {printed.bins * printed.bin_width:.2f}.",
)

# %% [markdown]
# **The clock is not stated.** The mean of $A$ agrees with standard time at UTC−6. On that clock, however, the
# equation of time would leave more scatter about eq. 14 than their Table 3 shows. One possible explanation is
# that the times were corrected for the equation of time, but not for longitude.

# %% tags=["remove-input"]
noon_sd = printed.table3.loc["A", "nu"] * np.pi / np.sqrt(6)
ratio = (
    chetumal.NOON_SCATTER.judge(printed).readings["minutes of standard time"].value
)
nb.say(
    f"At 88.27° W, mean solar noon in UTC−6 corresponds to A = {(720 - 4 * (90 - 88.27)) / 360:.3f}, and the paper prints {printed.table2.loc['A', 'y0']}.",
    f"Their Table 3 implies a standard deviation of {noon_sd:.3f} for A, whereas the equation of time alone would give {ratio * noon_sd:.3f}.",
)

# %% [markdown]
# **The bandwidth.** Eq. 13 takes the mean of the bandwidths $h_j$, but the text says their maximum. We follow
# the equation.
#
# **The panel model.** Their Table 4 has no temperature coefficients, and the diode's resistances are not given,
# so the simulated charge of their Fig. 9 cannot be rebuilt exactly. An ideal diode at 25 °C does reproduce the
# panel's rated power.
#
# ### Misprints with no effect on the results
#
# - Section 2 says that the data were collected from February to August 2017. The analysis covers 365 days, and
#   their Table 1 runs to February 2018, so the end date is probably a misprint.
# - The ceiling function in eq. 10b would make the bin width a whole number, but the printed width is 0.0244.
# - Section 3.1 gives 5:30 as minute 300, which should be 330. It also gives the latest sunset as 6:30 AM, which
#   should be PM.
# - The text before eq. 21 says that the normalised irradiance $E^*$ is zero outside the daylight hours. It should say
#   the irradiance $E$, since $E^*$ is then $-1$.
# - Eq. 25 is called trapezoidal, but it uses the rate at only one end of the step. We follow the equation.
#
# ### A number that need not be a misprint
#
# If the trend was fitted by least squares, its residuals have a mean of zero. The Gumbel distribution of $C$ in their Table 3
# does not. The paper does not say how that distribution was fitted. A curve that is fitted to a histogram follows the peak,
# and can miss the mean. To see by how much, we fitted such a curve to the most complete year of each station.

# %% tags=["remove-input"]
location, scale = printed.table3.loc["C", ["mu", "nu"]]
mean = location - np.euler_gamma * scale
nb.say(
    f"The printed distribution has a mean of {mean:.1f} W/m², which is {mean / scale:.2f} times its scale parameter.",
    f"For our fitted curves this ratio ranges from {span(values['gumbel_C'], '+.2f')}. It lies beyond ±{mean / scale:.2f} at only {count(values['gumbel_C'].abs() >= mean / scale, 'gumbel_C')} stations.",
    f"The printed mean of {mean:.1f} W/m² raises the paper's simulated energy by {100 * mean / printed.table2.loc['C', 'y0']:.1f} %.",
)

# %% [markdown]
# The printed value is therefore uncommon, but it can arise from the fit alone.
