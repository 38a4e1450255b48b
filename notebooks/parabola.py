# %% [markdown]
# # The normalised parabola
#
# To size a battery or an inverter, an engineer needs to know how much solar energy arrives, and also how
# quickly the irradiance changes when clouds pass. Osorio de la Rosa and colleagues separate the two questions.
# They describe the overall shape of each day with a parabola, which needs only three numbers. They then
# describe the clouds with a *probability map*, which shows how much the irradiance may change in the next ten
# minutes, at each time of day.
#
# **Aims.** Split a day into a smooth curve and a residual, follow that curve through the year, and build and
# read a probability map.
# **Assumes** least squares, histograms, and solar time from [the first chapter](sun.ipynb).
#
# *Reading time: about 25 minutes.*
#
# The paper uses one year of 10-minute data from Chetumal, in Mexico. That record is not available, so we repeat
# the method at another station. We write $G$ for global horizontal irradiance (GHI), which the paper calls $E$.
# Equation numbers are the paper's.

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
seed: int = 1  # for the bootstrap intervals
checks: bool = True  # whether to run the checks on the paper

# %%
from solarlib.book import notebook as nb
from solarlib.papers import chetumal
from solarlib.papers.chetumal import survey
from solarlib.plots import parabola as figures

raw = nb.read_station(globals())
nb.introduce(raw)

# %% [markdown]
# The folded cell above read the station into `raw` with `solarlib.read(station)`. We now apply quality control.

# %%
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from solarlib import plots, stats
from solarlib.book import check_answer

record = solarlib.clean(raw)

# %% [markdown]
# ## One day's parabola, by hand
#
# Clouds make a single day too irregular to fit. However, they pass at different times on different days, and
# they mostly reduce the irradiance. So at each minute $m$ of the day, the paper takes the eleven nearest days,
# drops the four lowest values, and averages the other seven (eq. 2). This *trimmed moving average* $\bar{G}$
# lies between the mean irradiance and the clear-sky irradiance. We call it the *envelope*.
#
# A parabola is then fitted to the envelope between sunrise and sunset (eq. 3):
#
# $$\bar{G}(m) = C \left[ 1 - \left( \frac{m / 360 - A}{B} \right)^2 \right] .$$
#
# $A$ is the time of the peak and $B$ is half the width of the parabola. Both are in units of 360 minutes, so a
# twelve-hour day that peaks at 12:00 has $A = 2$ and $B = 1$. $C$ is the peak irradiance in W/m².
#
# With $x = m / 360$, the parabola is a polynomial $a x^2 + b x + c$, which ordinary least squares can fit.
# Completing the square then gives $A = -b / (2a)$, $C = c - b^2 / (4a)$ and $B = \sqrt{-C / a}$.


# %%
def parabola_of(minutes, eleven_days):
    """The envelope of eleven days (rows), and its A, B and C."""
    brightest = np.sort(eleven_days, axis=0)[4:]
    envelope = brightest.mean(axis=0)  # eq. 2

    daytime = envelope > 0
    a, b, c = np.polyfit(minutes[daytime] / 360, envelope[daytime], 2)
    noon = -b / (2 * a)
    peak = c - b**2 / (4 * a)
    half_width = np.sqrt(-peak / a)
    return envelope, (noon, half_width, peak)


# %% [markdown]
# The worked examples always use Graz, in Austria. [`DailyParabolas`](#solarlib.DailyParabolas) arranges a
# record as a table, with a row for each day and a column for each ten minutes of local standard time. We take
# the eleven rows around 22 July, and check our function against
# [`stats.trimmed_moving_average`](#solarlib.stats.trimmed_moving_average) and
# [`stats.fit_parabolas`](#solarlib.stats.fit_parabolas).

# %%
graz = solarlib.DailyParabolas.fit(solarlib.read("graz"))
row, minutes = graz.dates.get_loc("2017-07-22"), graz.minutes
eleven_days = graz.ghi[row - 5 : row + 6]
envelope, (A, B, C) = parabola_of(minutes, eleven_days)

assert np.allclose(envelope, stats.trimmed_moving_average(eleven_days)[5])
assert np.allclose([A, B, C], stats.fit_parabolas(minutes, envelope))
print(f"A = {A:.3f}, B = {B:.3f}, C = {C:.0f} W/m²")

# %% tags=["hide-input"]
hours, arrow = minutes / 60, {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
across = np.linspace(-1, 1, 81)
plt.figure(figsize=(7.6, 3.2))
plt.plot(hours, eleven_days.T, color="0.75", lw=0.6)
plt.plot([], color="0.75", lw=0.8, label="eleven days")
plt.plot(hours, envelope, "k--", label="envelope")
plt.plot(
    6 * (A + B * across), C * (1 - across**2), color="C3", lw=2, label="parabola"
)
for name, tail, head, place in [
    ("A × 6 h", (0, -60), (6 * A, -60), (3 * A, -135)),
    ("B × 6 h", (6 * A, -60), (6 * (A + B), -60), (6 * A + 3 * B, -135)),
    ("C", (6 * A, 0), (6 * A, C), (6 * A + 0.45, C / 2)),
]:
    plt.annotate("", head, tail, arrowprops=arrow | {"color": "C0", "lw": 1.5})
    plt.text(*place, name, color="C0", ha="center", weight="bold")
plt.axhline(0, color="k", lw=0.5)
plt.axis([0, 24, -170, 1100])
plt.xticks(range(0, 25, 3))
plt.xlabel("standard time (h)")
plt.ylabel("GHI (W/m²)")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Eleven July days at Graz, their envelope, and the fitted parabola with its three parameters.*
#
# The parabola is narrower than the day, because it cannot follow the gradual rise after sunrise or the gradual
# fall before sunset.
#
# ## The residual and its increments
#
# We now return to the *measured* day, and normalise it with the three parameters (eq. 5). The normalised time
# $m^*$ runs from $-1$ to $1$ across the parabola, and the normalised irradiance $G^*$ is 0 at its peak:
#
# $$m^* = \frac{m / 360 - A}{B} , \qquad G^* = \frac{G}{C} - 1 .$$
#
# On these axes, every parabola becomes the same *master curve*, $-(m^*)^2$. The *residual* is the measurement
# minus the master curve (eq. 7), as a fraction of the peak $C$:
#
# $$R^* = G^* + (m^*)^2 .$$
#
# Residuals ten minutes apart are strongly correlated, so a simulation cannot draw them independently. The paper
# therefore models how the residual changes in about ten minutes. It starts from the rate of change,
# $r^* = dR^* / dm^*$. It divides each day into $J$ equal steps, whose
# ends we call *nodes*. The average parabola is $720 \langle B \rangle$ minutes wide, where $\langle B \rangle$
# is the mean of $B$. Dividing by ten minutes and rounding down gives $J = \lfloor 72 \langle B \rangle \rfloor$
# (eq. 9). Each step is $2 / J$ long on the $m^*$ axis, so $R^*$ changes by $(2 / J) \, r^*$ in one step. We
# call this change an *increment*.

# %%
time = (minutes / 360 - A) / B
residual = eleven_days[5] / C - 1 + time**2
day = np.abs(time) <= 1

_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 2.3), sharex=True, sharey=True)
left.plot(time[day], residual[day], color="0.3")
right.vlines(time[day][1:], 0, np.diff(residual[day]), color="0.3")
left.set(title="The residual R*", xlabel="m*", ylabel="fraction of the peak C")
right.set(title="Its increments", xlabel="m*", xticks=[-1, 0, 1])
plt.show()

# %% [markdown]
# *Figure. The residual on 22 July at Graz. Clouds keep the residual below zero for long periods, while its
# increments stay centred on zero.*
#
# ## A slice of the map, by hand
#
# Choose one node, and collect its increment on every day of a season. This sample shows what can happen in ten
# minutes at that time of day. A *kernel density estimate* turns this sample into a smooth probability density.
# It centres a narrow Gaussian curve on each of the $n$ values $x_i$, and averages the curves (eqs. 11–12):
#
# $$f(x) = \frac{1}{n h \sqrt{2\pi}} \sum_{i=1}^{n} e^{-(x - x_i)^2 / 2h^2} .$$
#
# The width $h$ of each curve is called the *bandwidth*. For a sample with standard deviation $\sigma$,
# Silverman's rule gives $h = \sigma \, [4 / (3n)]^{1/5}$. The paper averages this over the nodes, and uses the
# same $h$ for all of them (eq. 13).
#
# A probability map consists of one such density, or *slice*, for each node.
# [`stats.probability_map`](#solarlib.stats.probability_map) computes it from tables of $m^*$ and $R^*$. We give
# it the summer days, and recompute two slices by hand.


# %%
def kernel_density(x, sample, h):
    """The density at each x, from a sample and a bandwidth."""
    kernels = np.exp(-0.5 * ((x[:, None] - sample) / h) ** 2)
    return kernels.mean(axis=1) / (h * np.sqrt(2 * np.pi))


summer = graz.season == 1  # their season 2, since the code counts from 0
times, _ = graz.normalised
found = stats.probability_map(times[summer], graz.residuals[summer])

plt.figure(figsize=(7.6, 2.4))
for node, line in [(4, "--"), (32, "-")]:
    sample = found.increments[found.node == node]  # one for each day
    density = kernel_density(found.grid, sample, found.bandwidth)
    assert np.allclose(density, found.density[node], atol=0.02)
    plt.plot(found.grid, density, line, label=f"m* = {found.nodes[node]:.2f}")
plt.xlim(-0.7, 0.7)
plt.xlabel("increment")
plt.ylabel("probability density")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Two slices of the summer map at Graz: soon after sunrise (dashed), and at noon (solid).*
#
# Both densities peak near zero, so the sky most often stays as it is. The noon slice has longer tails, because
# a cloud blocks more irradiance when the sun is high.
#
# ## The whole station
#
# [`DailyParabolas.fit`](#solarlib.DailyParabolas) fits every day of a record. Where data are missing, it computes the
# envelope only if at least six of the eleven days have a measurement.

# %%
days = solarlib.DailyParabolas.fit(record)

# %% [markdown] tags=["report"]
# Following Osorio de la Rosa and colleagues, we fit each day's parabola to the sunnier values of the eleven
# nearest days. Their four seasons (their Table 1) are centred on the equinoxes and solstices, so that the days
# in a season have similar lengths.

# %% tags=["report"]
nb.table(
    days.summary(),
    "parabola_seasons",
    "The number of fitted days in each season, and their mean parabola.",
    {"A": 3, "B": 3, "": 0},
    headings={
        "A": "time of peak A (× 6 h)",
        "B": "half-width B (× 6 h)",
        "C": "peak C (W/m²)",
    },
)
nb.figure(
    figures.overlaid_days(days, days.ghi),
    "The measured days of each season (compare their Fig. 1).",
)
nb.figure(
    figures.overlaid_days(days, days.smooth),
    "The same days after the trimmed moving average over eleven days (compare their Fig. 2).",
)

# %% [markdown]
# ### The three parameters through the year
#
# The paper gives each of $A$, $B$ and $C$ a seasonal *trend*, which is a short Fourier series in the day of the
# year $d$ (eq. 14). Below, $\tilde{Y}$ is the trend of any one of the three, and day 172 is the June solstice:
#
# $$\tilde{Y}(d) = y_0 + y_1 \cos\frac{2\pi (d - 172)}{365} + y_2 \cos\frac{4\pi (d - 172)}{365} .$$
#
# The same formula works in the southern hemisphere. June is winter there, so the fitted $y_1$ is negative for $B$ and $C$.
# The difference $x$ between a
# day's value and its trend is modelled by the Gumbel distribution for minima (eq. 16). Its long lower tail suits $C$,
# because clouds can only reduce $C$. With location $\mu$ and scale $\nu$, its density is
#
# $$f(x) = \frac{1}{\nu} \exp(z - e^z) , \qquad z = \frac{x - \mu}{\nu} .$$
#
# Cosines are symmetric about the solstice, but a rainy season need not be. The equation of time, which moves
# solar noon by up to 16 minutes, is not symmetric either. So [`stats.Trend`](#solarlib.stats.Trend) can also
# include sine terms, and we draw both fits.

# %% tags=["report"]
try:
    cosines, with_sines = days.trends(), days.trends(sines=True)
except solarlib.UnsuitableRecordError as reason:
    cosines = None
    print(f"Left out: the seasonal trends ({reason}).")

# %% tags=["report"]
if cosines:
    nb.figure(
        figures.trends(days, cosines, with_sines),
        "Above, the parabola's parameters and their seasonal trends. Below, the differences from the cosine trend, with a fitted Gumbel density (compare their Fig. 3).",
    )
    nb.table(
        chetumal.table2(cosines),
        "parabola_table2",
        "The trends' constant y0, annual cosine y1 and half-yearly cosine y2, here and at Chetumal (their Table 2). A and B are in units of 6 h, and C in W/m².",
        4,
        headings={f"printed_y{k}": f"y{k}, Chetumal" for k in range(3)},
    )
    nb.table(
        chetumal.table3(days, cosines),
        "parabola_table3",
        "The differences from the trends: the bins of their histograms and their Gumbel parameters, here and at Chetumal (their Table 3).",
        4,
        headings={
            "bin_width": "bin width",
            "mu": "location μ",
            "nu": "scale ν",
            "printed_bin_width": "bin width, Chetumal",
            "printed_mu": "μ, Chetumal",
            "printed_nu": "ν, Chetumal",
        },
    )

# %% [markdown]
# ### One curve for all days
#
# After normalisation, all the days of a season can be drawn on the same axes. The solid line below is the
# master curve. The points are densest near this curve, except in a very cloudy season such as the winter at Graz.
# Their mean, the dashed line, lies below the curve.

# %% tags=["report"]
plots.master_curve(days)

# %% [markdown]
# *Figure. The measurements around the master curve, after each day is scaled by its own parabola (compare their
# Fig. 4).*
#
# ### The probability maps
#
# The paper draws each map twice: as histograms, and as kernel densities. The width of a histogram's bins
# follows the Freedman–Diaconis rule (eq. 10), which is twice the interquartile range divided by the cube root
# of the sample size. For comparison, Chetumal had $J = 64$, 85 bins and a bandwidth of 0.0364. The maps need a
# time step of ten minutes or less.

# %% tags=["report"]
try:
    whole_year = days.probability_map()
except solarlib.UnsuitableRecordError as reason:
    whole_year = None
    print(f"Left out: the probability maps ({reason}).")

# %% tags=["report"]
if whole_year:
    nb.figure(
        plots.probability_maps(days, smooth=False),
        "Histograms of the increment at each time of day. An increment is the change, in one step, of the difference between the irradiance and its parabola, as a fraction of the parabola's peak. Every day has the same number of steps, so a step lasts about ten minutes on an average day, but longer in summer and shorter in winter (compare their Fig. 5).",
    )
    nb.figure(
        plots.probability_maps(days),
        f"The same maps as kernel densities, with J = {len(days.nodes) - 1} steps and a bandwidth of {days.bandwidth:.4f}. About 90 % of the increments lie between the white lines (compare their Fig. 6).",
    )

# %% [markdown]
# Read a map one vertical slice at a time, or
# [move through the slices interactively](explorers.ipynb#a-slice-through-the-probability-map). The bright line
# near zero comes from steady skies, and the dim area around it from the edges of clouds.
# [`plots.probability_maps(days)`](#solarlib.plots.probability_maps) draws these figures.
#
# ## Do the paper's claims hold?
#
# Here are three findings. [The findings page](findings_parabola.ipynb) has the evidence from about a hundred
# stations, and all our other checks.
#
# **Do the days gather around the master curve? Yes, but their mean lies below it.** The parabola is fitted to
# the sunnier values, and clouds remove more irradiance than they add. In the figure below, a residual of zero
# means that the irradiance is on the curve.

# %% tags=["report"]
here = nb.attempt(
    "this station's place in the survey",
    lambda: survey.shape(solarlib.DailyParabolas.fit(record.average("1h")), seed),
)
nb.headline(survey.SHAPE, here=here)

# %% [markdown]
# **Are two cosines enough for the trends? At most stations they are enough for $C$, but not for $A$ in standard
# time.** The time of the peak $A$ needs sine terms because of the equation of time. The peak $C$ needs them
# where the cloudy season is not symmetric about the solstices.

# %% tags=["report"]
if cosines:
    spread = [chetumal.scatter_of(days, fit).std() for fit in (cosines, with_sines)]
    gain = 100 * (1 - spread[1] / spread[0])
    nb.say(
        "At this station, adding sine terms reduces the standard deviation about the seasonal trend",
        f"by {gain['A']:.0f} % for the time of the peak A, {gain['B']:.0f} % for the half-width B and {gain['C']:.0f} % for the peak C.",
        "With one year of data, the sines also fit that year's weather, so a reduction of about 10 % can be sampling error.",
    )

# %% [markdown]
# **Does the irradiance change most around noon? Yes, as the paper says.** The increments are fractions of the
# day's peak, so the same cloud causes a larger increment when the sun is high.

# %% tags=["report"]
if whole_year:
    from_noon = np.abs(whole_year.nodes[whole_year.node])
    at_noon = whole_year.increments[from_noon < 0.25].std()
    at_ends = whole_year.increments[from_noon > 0.75].std()
    nb.say(
        f"At this station, the 10-minute increments have a standard deviation of {100 * at_noon:.1f} % of the peak in the middle quarter of the day,",
        f"and {100 * at_ends:.1f} % in the first and last eighths of the day.",
    )

# %% tags=["checks"]
if checks:
    nb.table(
        solarlib.paper_table("osorio_table1")[["from_day", "to_day"]],
        "parabola_table1",
        "The paper's Table 1: its seasons, by day of the year.",
    )
    for claim in chetumal.SEASONS, chetumal.RECORD_LENGTH, chetumal.LAW_MEANS:
        nb.verdict(claim.judge(chetumal.Printed()))
    for claim in chetumal.NOON_SCATTER, chetumal.STEPS, chetumal.BINS:
        nb.verdict(claim.judge(chetumal.Printed()))
    for claim in chetumal.MASTER_CURVE, chetumal.COSINES, chetumal.GUMBEL:
        nb.verdict(claim.judge(days, seed), record)
    for claim in chetumal.SMOOTHING, chetumal.WIDE_AT_NOON, chetumal.NO_CHANGE:
        if whole_year:
            nb.verdict(claim.judge(days, seed), record)
        else:
            nb.verdict(claim.unchecked("it needs a step of 10 min or less"), record)

# %% [markdown]
# ## Summary
#
# Three parameters describe the overall shape of a day without any solar geometry. $A$ follows solar noon, $B$
# follows the length of the day, and $C$ depends on the solar elevation at noon and on the usual cloudiness.
# After normalisation, the days of a season can be pooled, and a probability map shows how quickly the
# irradiance changes at each time of day.
#
# The master curve describes the sunnier days, so it lies above the mean day. This difference matters in
# [the next chapter](simulation.ipynb), which uses the maps to simulate new days.

# %% tags=["summary"]
usual = days.parameters.mean()
daytime_residuals = days.residuals[np.abs(days.normalised[0]) <= 1]
daytime_residuals = daytime_residuals[~np.isnan(daytime_residuals)]
mean_height = 2 / 3  # of a parabola, as a fraction of its peak
hour, minute = divmod(round(360 * usual["A"]), 60)
nb.say(
    "Each day's irradiance was described by a parabola, fitted to the sunnier values of the eleven nearest days.",
    f"The average parabola peaks at {usual['C']:.0f} W/m² at {hour}:{minute:02} local standard time, and is {12 * usual['B']:.1f} hours wide.",
    f"Of the daytime measurements, {100 * np.mean(np.abs(daytime_residuals) <= 0.1):.0f} % differ from their day's parabola by less than a tenth of its peak.",
    f"The measured energy is {100 + 100 * daytime_residuals.mean() / mean_height:.0f} % of the energy under the parabolas.",
)

# %% [markdown]
# ## Further reading
#
# - Osorio de la Rosa and colleagues, sections 2 and 3, in [the bibliography](../book/bibliography.md). They
#   take their bins from Freedman and Diaconis (1981), and their kernel density estimate from Silverman's
#   *Density Estimation for Statistics and Data Analysis* (1986).
# - [The first chapter](sun.ipynb) shows the more common approach. It computes the extraterrestrial irradiance from solar
#   geometry, and divides by it to get the [clearness index](../book/glossary.md#clearness-index).
#
# ## Exercises
#
# **1.** A parabola defines an idealised day. From $A$, $B$ and $C$, find the hours at which the irradiance is
# zero (sunrise and sunset), and the energy under the parabola in kWh/m². The check uses Chetumal's mean values.


# %% tags=["starter"]
def idealised_day(A, B, C):
    """The hours of sunrise and sunset, and the day's energy in kWh/m2."""
    # Your answer
    return ...


# %% tags=["solution"]
def idealised_day(A, B, C):
    # A parabola fills two thirds of the rectangle around it.
    energy = 2 / 3 * (12 * B) * C / 1000
    return 6 * (A - B), 6 * (A + B), energy


# %% tags=["check"]
check_answer(idealised_day(1.979, 0.899, 913.0), [6.48, 17.27, 6.57], within=0.01)

# %% [markdown]
# **2.** Fit eq. 14 yourself. Build a matrix whose columns are $1$ and the two cosines, and solve for the
# coefficients with `np.linalg.lstsq`. The check fits the half-width $B$ at Graz, and compares your coefficients
# with the library's.


# %% tags=["starter"]
def cosine_trend(day_of_year, values):
    """The coefficients y0, y1 and y2 of eq. 14."""
    # Your answer
    return ...


# %% tags=["solution"]
def cosine_trend(day_of_year, values):
    angle = 2 * np.pi * (day_of_year - 172) / 365
    columns = np.column_stack([np.cos(k * angle) for k in range(3)])
    return np.linalg.lstsq(columns, values)[0]


# %% tags=["check"]
widths = graz.parameters["B"].dropna()
day_of_year = widths.index.day_of_year.to_numpy()
check_answer(
    cosine_trend(day_of_year, widths.to_numpy()),
    stats.Trend.fit(day_of_year, widths).coefficients[:3],
)

# %% [markdown]
# **3.** The paper's model assumes that successive increments are independent. Test this assumption. From a
# table of residuals with one day in each row, find the correlation between each increment and the next one on
# the same day. Then do the same for their absolute values. The check uses summer days at Graz, from 08:00 to
# 16:00. What does the sign of each answer say about clouds?


# %% tags=["starter"]
def memory(residuals):
    """The correlation of successive increments, and of their absolute values."""
    # Your answer
    return ...


# %% tags=["solution"]
def memory(residuals):
    # The first is negative, because a drop is often followed by a rise.
    # The second is positive, because variable skies persist.
    changes = np.diff(residuals, axis=1)
    pairs = np.array([changes[:, :-1].ravel(), changes[:, 1:].ravel()])
    return np.corrcoef(pairs)[0, 1], np.corrcoef(np.abs(pairs))[0, 1]


# %% tags=["check"]
daytime = graz.residuals[summer, 48:96]
no_gap = ~np.isnan(daytime).any(axis=1)
check_answer(memory(daytime[no_gap]), [-0.17, 0.42], within=0.02)
