# %% [markdown]
# # Simulating years from the maps
#
# A designer often has one year of measurements, but wants to test a photovoltaic (PV) system on many possible
# years. Osorio de la Rosa and colleagues generate such years with a random walk, whose steps come from the
# probability maps of [the previous chapter](parabola.ipynb). They report good qualitative agreement with their
# measurements. We build their generator, and ask whether its days have the right variability and the right
# energy.
#
# **Aims.** Draw from any distribution by inverse transform sampling, see how bounds bias a random walk, build a
# walk that has no such bias, and convert irradiance to electric charge with a diode model.
# **Assumes** [the normalised parabola](parabola.ipynb).
#
# *Reading time: about 30 minutes.*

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
years: int = 10  # number of years to generate from each model
runs: int = 100  # number of simulations of each day in the box plots
seed: int = 1  # for all random numbers
checks: bool = True  # whether to run the checks on the paper

# %%
import pandas as pd
from solarlib.book import notebook as nb
from solarlib.papers import chetumal
from solarlib.papers.chetumal import survey
from solarlib.papers.chetumal.tables import smooth_share
from solarlib.plots import parabola as figures
from solarlib.plots import series
from solarlib.plots import walks as walk_figures
from solarlib.validation.hours import monthly_exposure

raw = nb.read_station(globals())
nb.introduce(raw)

# %% [markdown]
# The folded cell above read the station into `raw`. The worked examples always use the summer at Graz. We need
# its probability map, and its measured residuals $R^*$ at each node (time of day). Recall that $R^*$ is the
# irradiance minus the day's parabola, as a fraction of the parabola's peak $C$. We call these residuals
# *levels*, to distinguish them from their increments.

# %%
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from solarlib import stats, validation
from solarlib.book import check_answer

record = solarlib.clean(raw)

graz = solarlib.DailyParabolas.fit(solarlib.read("graz"))
summer = graz.probability_map(season=1)  # the code counts seasons from 0
season_of_day, all_levels = graz.levels
levels = all_levels[season_of_day == 1]  # a day in each row, a node in each column

# %% [markdown]
# ## A step of the walk, by hand
#
# The paper builds a day's residual from sunrise to sunset, in $J$ steps of about ten minutes. At each node $j$
# it adds a random increment, which is the rate of change $r^*$ times the length of the step (their eq. 25):
#
# $$R^*_j = R^*_{j-1} + \frac{2}{J} \, r^*_j .$$
#
# The increment is drawn from that node's slice of the map by *inverse transform sampling*. First, integrate the
# density to get the cumulative distribution function $F$, which rises from 0 to 1. Then draw a uniform random
# number $u$, and find the increment at which $F = u$. Where the density is high, $F$ is steep, so those
# increments are drawn often.
#
# A random walk without limits spreads further at every step, and would soon reach impossible values. So the
# paper sets a lower and an upper *bound* on the level at each node. (We set any negative irradiance that remains to zero.)
# We could draw again until a step stays
# inside the bounds. It is equivalent, and quicker, to draw $u$ only from the allowed part of $F$.


# %%
def step(level, u, grid, density, low, high):
    """The next level, given a uniform number u and one slice of the map."""
    # The density is tabulated on a grid of increments; F is known between them.
    half = (grid[1] - grid[0]) / 2
    edges = np.append(grid - half, grid[-1] + half)
    F = np.append(0, np.cumsum(density)) / density.sum()

    # Only the increments from low - level to high - level are allowed.
    first, last = np.interp([low - level, high - level], edges, F)
    increment = np.interp(first + u * (last - first), F, edges)
    return np.clip(level + increment, low, high)


# %% [markdown]
# [`stats.BoundedWalk`](#solarlib.stats.BoundedWalk) stores the map and the bounds. We take one step at noon,
# from a level above the parabola, and check our result against the library's.

# %%
walk = stats.BoundedWalk.fit(summer.density, levels, summer.bandwidth)
noon, level, u = len(summer.nodes) // 2, 0.3, 0.15
low, high = walk.low[noon], walk.high[noon]
after = step(level, u, summer.grid, summer.density[noon], low, high)

assert np.isclose(after, walk.step(noon, level, u), atol=1e-4)
print(f"From {level} to {after:.2f}, between bounds of {low:.2f} and {high:.2f}.")

# %% tags=["hide-input"]
F = np.cumsum(summer.density[noon]) / summer.density[noon].sum()
change = after - level
drawn = np.interp(change, summer.grid, F)
plt.figure(figsize=(7.6, 2.5))
plt.axvspan(high - level, 1, color="C0", alpha=0.15, lw=0, label="beyond the bound")
plt.plot(summer.grid, F, color="k", label="cumulative distribution F")
for tail, head in [
    ((-0.8, drawn), (change, drawn)),
    ((change, drawn), (change, 0)),
]:
    pen = {"arrowstyle": "->", "color": "C3", "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
    plt.annotate("", head, tail, arrowprops=pen)
plt.text(-0.78, drawn + 0.03, "the uniform number", color="C3")
plt.text(change + 0.02, 0.03, "the increment", color="C3")
plt.axis([-0.8, 0.8, 0, 1.02])
plt.xlabel("increment")
plt.ylabel("cumulative probability")
plt.legend(loc="upper left")
plt.show()

# %% [markdown]
# *Figure. Inverse transform sampling: go across to the curve, and then down to the increment. The uniform
# number is scaled so that the increment never falls in the shaded area.*
#
# A simulated day takes one such step at each node. To convert it to irradiance, we reverse the normalisation
# (eq. 20):
#
# $$G = C \left[ 1 - (m^*)^2 + R^* \right] .$$
#
# The paper draws $A$, $B$ and $C$ from their seasonal trends and Gumbel distributions. Here we use the values
# of 22 July.

# %%
rng = np.random.default_rng(3)
path = [walk.start]
for node in range(1, len(summer.nodes)):
    slice_ = summer.grid, summer.density[node], walk.low[node], walk.high[node]
    path.append(step(path[-1], rng.random(), *slice_))
assert np.allclose(path, walk.draw(1, seed=3)[0], atol=1e-3)

A, B, C = graz.parameters.loc["2017-07-22"]
hours, parabola = 6 * (A + B * summer.nodes), C * (1 - summer.nodes**2)
plt.figure(figsize=(7.6, 2.4))
plt.plot(hours, parabola, "k--", label="parabola")
plt.plot(hours, np.maximum(parabola + C * np.array(path), 0), "C3", label="walk")
plt.xlabel("standard time (h)")
plt.ylabel("GHI (W/m²)")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. A summer day at Graz, simulated by hand. Nothing brings the walk back to zero at sunset.*
#
# Integrating the irradiance gives the day's *radiant exposure* $H$, which is its energy in kWh/m² (eq. 22). The
# normalised time $m^*$ runs from $-1$ to $1$, one unit of it lasts $6B$ hours, and the area under $1 - (m^*)^2$
# is $4/3$, so
#
# $$H = \frac{6 B C}{1000} \left( \frac{4}{3} + \int_{-1}^{1} R^* \, dm^* \right) .$$
#
# The paper assumes that $B$, $C$ and $R^*$ are independent, so inserting their means gives the *expected*
# exposure (eq. 23). It takes the mean of $R^*$ "directly" from the distribution of $R^*$ (eq. 24), which we
# read as the mean of the measured levels. The simulated days agree with this expected exposure only if the walk
# has the same mean level as the measurements.
#
# ## The bounds decide the mean level
#
# A walk that keeps meeting its bounds forgets where it began, and its mean moves towards the middle of the
# allowed range. The position of the bounds therefore decides the simulated energy. The paper bounds the level
# $R^*$ by the condition $f_h[r^*] > 0.001$, where $f_h$ is a kernel density. In other words, very improbable
# values are forbidden. But the condition is about the rate (small $r^*$), whereas the bounds apply to the level
# (capital $R^*$). There are two ways to read it.
#
# - `bounds="increments"` reads it literally. At each node, we find the smallest and the largest increment whose
#   density exceeds 0.001, and use these two numbers as the bounds on the level. Increments are nearly symmetric,
#   so the walk is centred near the parabola, which is sunnier than the mean day.
# - `bounds="levels"` uses the density of the measured levels instead. The walk is then centred between the lowest
#   and the highest measured level, even if most days lie near one of the two. This is solarlib's default.
#
# The paper does not say where the walk starts. By default we start at the season's mean level at sunrise.

# %%
literal = stats.BoundedWalk.fit(
    summer.density, levels, summer.bandwidth, bounds="increments"
)
print(f"Mean measured level: {levels.mean():+.2f}")
print(f"Mean simulated level, bounds from levels: {walk.mean().mean():+.2f}")
print(f"Mean simulated level, bounds from increments: {literal.mean().mean():+.2f}")

# %%
nb.figure(
    walk_figures.walks_compared(
        levels,
        {
            "Bounds from levels": walk,
            "Bounds from increments": literal,
            "Calibrated walk": stats.RankWalk.fit(levels),
        },
        seed=1,
    ),
    "Measured and simulated levels in summer at Graz. The first two panels show the paper's walk, and the third shows the calibrated walk of the next section.",
)

# %% [markdown]
# ## A walk that keeps the measured distribution
#
# We call the paper's model the *published* variant. Our own *calibrated* variant needs no bounds. Instead of
# the level itself, it simulates the *rank* $u$ of the level, which is 0 for the lowest measured level at that
# node and 1 for the highest. The level is then read from the measurements:
#
# $$R^*_j = Q_{k,j}(u_j) .$$
#
# $Q_{k,j}$ is the quantile function (the inverse of $F$) of the levels measured at node $j$ on days of *kind*
# $k$. There are four kinds, from the cloudiest quarter of the days to the sunniest, so that a whole day can
# be mostly overcast or mostly sunny.
#
# We divide the ranks into twelve equal bands, and let the band follow a *Markov chain*, in which the next band
# depends only on the present one. At each step the rank
# moves from band $a$ to band $b$ with a probability $P_{ab}$, which is estimated by counting the measured
# transitions. The counts are scaled until
#
# $$\sum_b P_{ab} = 1 \quad \text{and} \quad \sum_a P_{ab} = 1 .$$
#
# The first condition makes them probabilities. The second ensures that, if all bands are equally likely at
# sunrise, they remain equally likely at every node. A rank that enters a new band is drawn uniformly within it.
# Computing $Q(u)$ from a uniform $u$ is inverse transform sampling, so the level has the
# measured distribution all day. This is [`stats.RankWalk`](#solarlib.stats.RankWalk).

# %%
ranked = stats.RankWalk.fit(levels)
P = ranked.moves[0]  # for the cloudiest kind of day
assert np.allclose([P.sum(axis=0), P.sum(axis=1)], 1, atol=1e-3)
assert abs(ranked.draw(5000, seed=1).mean() - levels.mean()) < 0.01

# %%
nb.figure(
    walk_figures.rank_walk(ranked, seed=2),
    "One walk of the rank, and the residual that it gives on two kinds of day. The grey lines are the edges of the twelve bands.",
)

# %% [markdown]
# Cloudy days come in runs, and some months are sunnier than others. To choose the kind for day $d$, we give it a
# *score* $\bar{s} + z_d$, where $\bar{s}$ is a constant for the month and $z_d$ is random.
# The quartiles of the standard normal
# distribution ($-0.67$, 0 and $0.67$) divide the scores into the four kinds. The term $z_d$ is a first-order
# autoregression,
#
# $$z_d = \varphi \, z_{d-1} + \sqrt{1 - \varphi^2} \, \varepsilon_d ,$$
#
# where the $\varepsilon_d$ are independent standard normal values. The measured day-to-day correlation
# $\varphi$ makes cloudy days follow each other. The shift $\bar{s}$ makes sunny days more or less frequent. For each
# month, we adjust this shift and scale the peak $C$ until the month has its measured
# [clearness index](../book/glossary.md#clearness-index). The calibrated variant also adds sine terms to the
# trends, and extends each day to the true sunrise and sunset.
#
# ## The whole station
#
# [`ParabolaModel`](#solarlib.ParabolaModel) fits the seasonal trends, and a walk for each season. It needs most
# of a year of data, at a time step of ten minutes or less. We fit both variants, and generate ten years from
# each by default.

# %% tags=["report"]
days, models = solarlib.DailyParabolas.fit(record), {}
try:
    for variant in ("published", "calibrated"):
        models[variant] = solarlib.ParabolaModel.fit(days.record, variant=variant)
except solarlib.UnsuitableRecordError as reason:
    left_out = str(reason)
    print(f"Left out: this station's own models ({reason}).")

generated = {
    name: model.generate(2001, years=years, seed=seed)
    for name, model in models.items()
}

# %% tags=["report"]
rng = np.random.default_rng(seed)
if models:
    nb.figure(
        figures.simulated_days(days, models, rng),
        "Four days from the model of Osorio de la Rosa and colleagues (published) and from solarlib's variant (calibrated). A simulated day should have realistic variability, but is not meant to match the measured day (compare their Fig. 7).",
    )
    exposure = solarlib.daily_totals(record)["exposure"].dropna()
    nb.figure(
        figures.year_of_exposure(exposure.iloc[-365:], models, rng, days),
        "A year of daily exposure, which is the energy received in a day (compare their Fig. 8). The model mean is the average over many simulated years, and the expected curve is the paper's formula, which uses the measured mean level. The curves jump because each season has its own walk, and the calibrated variant is also adjusted for each month.",
    )

# %% [markdown]
# The table below compares the generated years with the record. A *ramp* is the absolute change of GHI in ten
# minutes. The calibrated variant is *fitted* to the monthly means, so its small bias only shows that the fit
# works. The published variant can have a small bias too, if its errors in different seasons cancel; the figure of monthly means shows this.
# A fair test needs years that the fit has not seen. If the record has two years or more,
# [`validation.split_days`](#solarlib.validation.split_days) holds out every second year, and a second table shows
# that test. Graz has only one year, so it has no such table.

# %% tags=["report"]
digits = {"bias_percent": 1, "daily_sd_kwh_m2": 2, "day_to_day": 2, "": 0}
headings = {
    "kwh_m2_a_year": "annual energy (kWh/m²)",
    "bias_percent": "bias (%)",
    "daily_sd_kwh_m2": "daily SD (kWh/m²)",
    "day_to_day": "day-to-day correlation",
    "ramp_50": "median ramp (W/m²)",
    "ramp_90": "90th-percentile ramp (W/m²)",
    "ramp_99": "99th-percentile ramp (W/m²)",
}
if models:
    everything = {"measured": days.record} | generated
    character = chetumal.character(everything)
    nb.table(
        character,
        "simulation_character",
        "Generated years and the record that they were fitted to. The standard deviation (SD) and correlation are those of daily exposure minus its monthly mean. Ramps are absolute 10-minute changes.",
        digits,
        headings=headings,
    )
    months = pd.DataFrame(
        {name: monthly_exposure(one) for name, one in everything.items()}
    )
    nb.figure(
        series.by_month(months, "mean daily exposure (kWh/m²)"),
        "Measured and generated monthly means. Errors of opposite sign can cancel over a year.",
    )
    training, testing, rule = validation.split_days(days.record)
    if rule == "alternate years":
        unseen = {"held-out years": testing}
        for variant in models:
            model = solarlib.ParabolaModel.fit(training, variant=variant)
            unseen[variant] = model.generate(2001, years=years, seed=seed)
        nb.table(
            chetumal.character(unseen),
            "simulation_held_out",
            "Models fitted to every second year, compared with the years that were held out.",
            digits,
            headings=headings,
        )

# %% [markdown]
# ## From irradiance to charge
#
# The paper's last test uses a string of eight PV panels in series. Their Table 4 gives one panel's
# short-circuit current $I_{sc}$, its open-circuit voltage and its maximum power point. These determine the
# constants $I_0$ and $a$ of the ideal single-diode model, in which the current at a voltage $V$ is
#
# $$I = I_{sc} \frac{G}{1000} - I_0 \left( e^{V / a} - 1 \right) .$$
#
# The table gives no temperature coefficients, so we keep the cells at 25 °C.
# [`validation.PanelString`](#solarlib.validation.PanelString) assumes horizontal panels that operate at their
# maximum power point. The *charge* is the current integrated over the day, in ampere-hours (Ah).

# %%
panels = validation.PanelString(isc=8.71, voc=36.3, imp=8.17, vmp=30.6, panels=8)
ghi = graz.ghi[graz.dates.get_loc("2017-07-22")]
charge, energy = panels.charge_and_energy(ghi, hours=1 / 6)
print(f"On 22 July at Graz: {charge:.0f} Ah and {energy:.1f} kWh.")

# %%
nb.figure(
    figures.current_voltage(panels),
    "Current–voltage curves of the string of eight panels.",
)

# %% [markdown]
# The paper simulates each day of a month a hundred times, and draws the charges as box plots. The authors'
# measured charge lies inside the box on most days. We have no measured charge, so our reference is the same
# diode model driven by the measured irradiance. Our comparison therefore tests only the generator. Each of our
# boxes contains the central half of the simulations, so a perfect generator would have the reference inside the
# box on about half of the days.

# %% tags=["report"]
if models:
    reference = chetumal.measured_charge(days)
    month = chetumal.fullest_month(reference)
    boxes = {
        name: chetumal.simulated_charge(model, month, runs, rng)
        for name, model in models.items()
    }
    nb.figure(
        figures.charge_boxes(reference, month, boxes),
        f"Daily charge of eight 250 W panels in the most complete month. Each box contains the central half of {runs} simulations, and the dots are modelled from the measured irradiance (compare their Fig. 9).",
    )
    shares = (
        f"{100 * chetumal.share_inside_boxes(reference, month, box):.0f} % of the days for the {name} variant"
        for name, box in boxes.items()
    )
    counted = (reference.index.to_period("M") == month).sum()
    nb.say(
        f"The charge from the measured irradiance lies inside the box on {nb.listing(shares)}.",
        f"With {counted} days, these percentages have a standard error of at least {50 / np.sqrt(counted):.0f} percentage points.",
    )

# %% [markdown]
# ## Do the paper's claims hold?
#
# Here are two findings. [The findings page](findings_parabola.ipynb) has the evidence from every station that
# has a year of 10-minute data, and all our other checks.
#
# **Does the model reproduce the measured energy? The paper's formula for the mean energy does, but the energy of
# simulated days depends on the bounds.** That formula (eqs. 23 and 24) uses the measured mean level and not the walk, so it is nearly
# correct by construction. The walk can be too dark or too bright, depending on the station and on how we read its
# bounds. In the figure below, zero means that the model has the measured energy. It compares only the days that
# have a parabola, so its errors can differ a little from those in the table above.

# %% tags=["report"]
if models:
    by_bounds = {
        "levels": models["published"],
        "increments": solarlib.ParabolaModel.fit(
            days.record, variant="published", bounds="increments"
        ),
    }
    nb.headline(survey.EXPOSURE, here=survey.energy(days, by_bounds, seed))

# %% [markdown]
# **Do simulated days resemble measured days? They have realistic large ramps, but they are almost never smooth.** The
# walk draws its increments from the measured ones, so the ramps have about the right size. But it
# draws them independently, whereas a real sky can stay clear all day. Our calibrated walk does not solve this
# problem. We call a day *smooth* if the mean absolute second difference of its GHI, $|G_{t+1} - 2 G_t + G_{t-1}|$, is less than
# 2 % of its mean GHI. This usually means a cloudless day.

# %% tags=["report"]
if models:
    ramp = character["ramp_90"]
    smooth = {name: 100 * smooth_share(one) for name, one in everything.items()}
    nb.say(
        f"At this station, the 90th percentile of the ramps is {ramp['measured']:.0f} W/m² in the measurements and {ramp['published']:.0f} W/m² in the published model.",
        f"Days with a smooth irradiance curve make up {smooth['measured']:.0f} % of the measured days, {smooth['published']:.0f} % of the published model's days and {smooth['calibrated']:.0f} % of the calibrated model's.",
    )

# %% tags=["checks"]
if checks:
    walks, outputs = {}, {}
    if models:
        for bounds, model in by_bounds.items():
            walks[f"{bounds}, from mean"] = model
            walks[f"{bounds}, from zero"] = solarlib.ParabolaModel.fit(
                days.record, variant="published", bounds=bounds, start="zero"
            )
        for name, model in walks.items():
            outputs[name] = model.generate(2001, years=years, seed=seed)
        by_reading = chetumal.character({"measured": days.record} | outputs)
        nb.table(
            by_reading.iloc[1:].rename_axis("reading"),
            "simulation_readings",
            "Years from the published variant, for each choice of its bounds and its start.",
            digits,
            headings=headings,
        )
        nb.table(months, "simulation_months", "Mean daily exposure in kWh/m².")
    for claim, evidence in (
        (chetumal.RESEMBLANCE, outputs),
        (chetumal.THROUGH_THE_YEAR, walks),
        (chetumal.ENERGY, walks),
    ):
        named = {
            f"bounds from the {name.replace('from', 'start at')}": one
            for name, one in evidence.items()
        }
        if days.record.step > pd.Timedelta("10min"):
            nb.verdict(claim.unchecked("it needs a step of 10 min or less"), record)
        else:
            nb.verdict(claim.judge(days, named, seed), record)
    nb.verdict(chetumal.RATING.judge(chetumal.Printed()))
    nb.verdict(chetumal.CHARGE.judge())

# %% [markdown]
# ## Summary
#
# A random walk through the probability maps gives ramps of about the measured size. It may not give the
# measured energy, because its mean level is set by the bounds, and the bounds depend only on extreme values. A
# walk of the rank avoids this bias, because it keeps the measured distribution at every time of day.

# %% tags=["summary"]
if models:
    bias = character["bias_percent"]
    monthly_error = 100 * (months.div(months["measured"], axis=0) - 1).abs().max()
    nb.say(
        f"This station receives {character.loc['measured', 'kwh_m2_a_year']:,.0f} kWh/m² a year.",
        f"We generated {years} years of 10-minute irradiance with the published model of Osorio de la Rosa and colleagues, and with solarlib's calibrated variant.",
        f"Their annual energy differs from the measured energy by {bias['published']:+z.1f} % for the published model and {bias['calibrated']:+z.1f} % for the calibrated model.",
        f"Errors in different months can cancel over a year. The largest error in one month is {monthly_error['published']:.0f} % for the published model and {monthly_error['calibrated']:.0f} % for the calibrated model.",
        f"The 90th percentile of the 10-minute ramps (changes of irradiance) is {ramp['measured']:.0f} W/m² in the measurements, {ramp['published']:.0f} W/m² in the published model and {ramp['calibrated']:.0f} W/m² in the calibrated model.",
        "Both models were fitted to the record that they are compared with.",
    )
else:
    nb.say(f"The generator could not be fitted to this station ({left_out}).")

# %% [markdown]
# ## Further reading
#
# - Osorio de la Rosa and colleagues, sections 4 and 5, in [the bibliography](../book/bibliography.md). For the
#   diode model they cite Saloux, Teyssedou and Sorin (2011).
# - [The TAG model](generators.ipynb) limits its random term in another way, with an autoregression that pulls
#   it back towards a mean. [A later chapter](contest.ipynb) compares all the generators.
#
# ## Exercises
#
# **1.** Implement eq. 22. Given $B$, $C$ and the levels at nodes evenly spaced from $-1$ to $1$, return the
# day's exposure in kWh/m². Use `np.trapezoid` for the integral. The check simulates a day with
# `ParabolaModel.chetumal`, which has the trends of the paper's Tables 2 and 3. The paper shows its maps only as
# pictures, so we use those of Graz.


# %% tags=["starter"]
def exposure_of(B, C, levels):
    """One day's energy in kWh/m2."""
    # Your answer
    return ...


# %% tags=["solution"]
def exposure_of(B, C, levels):
    area = np.trapezoid(levels, np.linspace(-1, 1, len(levels)))
    return 6 * B * C * (4 / 3 + area) / 1000


# %% tags=["check"]
hybrid = solarlib.ParabolaModel.chetumal(stand_in=graz.record)
one = hybrid.simulate_days([172], seed=1)
check_answer(
    exposure_of(one.half_width[0], one.peak[0], one.levels[0]), one.exposure[0]
)

# %% [markdown]
# **2.** Show that the bounds decide the mean. Start 5,000 walks at 0, and give each 300 normal increments of
# standard deviation 0.1. Draw an increment again whenever it would leave the bounds. Return the mean of the
# final levels. Before you run it, predict the answer for bounds of $-1$ and $0.2$.


# %% tags=["starter"]
def final_mean(low, high):
    """The mean level of many bounded walks, after 300 steps."""
    # Your answer
    return ...


# %% tags=["solution"]
def final_mean(low, high):
    rng, level = np.random.default_rng(0), np.zeros(5000)
    for _ in range(300):
        proposed = level + rng.normal(0, 0.1, len(level))
        while (outside := (proposed < low) | (proposed > high)).any():
            proposed[outside] = level[outside] + rng.normal(0, 0.1, outside.sum())
        level = proposed
    return level.mean()


# %% tags=["check"]
check_answer(final_mean(-1, 0.2), -0.4, within=0.02)

# %% [markdown]
# **3.** Build the matrix $P$ of the calibrated walk. Given a nested list of counts of transitions between
# bands, convert it to an array of floats. Divide each column by its sum and then each row by its sum, and
# repeat 200 times. This is called Sinkhorn scaling. Then verify that `np.full(3, 1 / 3) @ P` is still uniform.


# %% tags=["starter"]
def balanced(counts):
    """The counts, scaled so that every row and every column sums to 1."""
    # Your answer
    return ...


# %% tags=["solution"]
def balanced(counts):
    P = np.array(counts, float)
    for _ in range(200):
        P /= P.sum(axis=0)
        P /= P.sum(axis=1, keepdims=True)
    return P


# %% tags=["check"]
check_answer(
    balanced([[8, 2, 3], [2, 32, 6], [3, 6, 72]]),
    [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]],
    within=0.005,
)
