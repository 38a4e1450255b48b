# %% [markdown]
# # Years from twelve numbers
#
# Often, all that we know about a site is its twelve monthly means of irradiance, taken from a solar atlas. They are
# enough to estimate the annual yield of a photovoltaic (PV) system. They are not enough to size its battery, which depends
# on how dark the cloudy days are and how many of them come in a row. In this chapter we generate a year from twelve means in
# three steps: days, hours and minutes. We then size a battery on the generated years, and compare it with the battery that
# the measured years need.
#
# **Aims.** Draw correlated days that have a given mean, add hours to them, size an off-grid battery, and know when monthly
# means are not enough.
#
# **Assumes** the chapters on [the beta distribution](beta.ipynb), [the TAG generator](generators.ipynb) and
# [the downscaler](minutes.ipynb).
#
# *Reading time: about 20 minutes.*

# %% tags=["parameters"]
station: str = "condat"  # a bundled name, a file, a list of files, or a source such as pvgis:14.7,-17.4
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # time zone of timestamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
members: int = 5  # number of generated series whose scores are averaged
seed: int = 1  # seed of all random draws
checks: bool = True  # this chapter has no checks on a paper

# %%
import pandas as pd
from solarlib.book import notebook as nb
from solarlib.files import bundled
from solarlib.models.daily import monthly_clearness
from solarlib.models.years.days import FITTED, LATITUDES
from solarlib.plots import style
from solarlib.plots.records import day_by_time
from solarlib.quality import clean
from solarlib.validation import from_means
from solarlib.validation.smooth_days import smooth_day_scores

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# The variable `raw` holds the result of `solarlib.read(station)`. We clean it, average it to hours, and compute its
# twelve means with [`validation.monthly_exposure`](#solarlib.validation.monthly_exposure). The generator will see
# nothing else. The book's example is Condat, because our model of days was not fitted to it. Its raw file includes a
# period with a faulty sensor, which cleaning removes.

# %%
import matplotlib.pyplot as plt
import numpy as np
import scipy.stats
import solarlib
from solarlib import plots, stats, validation
from solarlib.book import check_answer

record = solarlib.clean(raw)
hourly = record.average("1h")
means = validation.monthly_exposure(hourly)

# %% tags=["report"]
_, gaps = monthly_clearness(solarlib.daily_totals(hourly))
network = pd.read_csv(bundled("data") / "batteries.csv", index_col="name")
distance = np.hypot(
    network["lat"] - record.site.latitude, network["lon"] - record.site.longitude
)
nb.say(
    "From January to December, the mean daily global horizontal irradiation is",
    f"{nb.listing(f'{mean:.2f}' for mean in means)} kWh/m².",
    *(f"There are {note}." for note in gaps),
    "This station is one of those that the generator was fitted to, so its results are not an independent test."
    if distance.min() < 0.01
    else "",
)

# %% [markdown]
# ## From a month to its days
#
# A clear-sky model gives the energy of a cloudless day, from the solar position, the altitude and a world map of atmospheric
# turbidity. A day's energy divided by this value is its [clear-sky index](../book/glossary.md#clear-sky-index) $k_c$. We call
# the highest index that a month allows its *ceiling*. We rescale the index to a variable $x$, which is 1 at the ceiling and 0
# at 4 % of the ceiling, because even the darkest day receives some light. The thirty values of $x$ in a month must meet three requirements.
#
# **They vary as much as real days do.** A beta distribution suits a variable between 0 and 1. Its mean $m$ follows from the
# monthly mean. Its *concentration* $c$ sets the variance, $m(1-m)/(c+1)$, so a larger $c$ makes the days more alike. The two
# shape parameters are $p = c \, m$ and $q = c \, (1 - m)$.
#
# **The weather persists.** A cloudy day is often followed by another. We give each day $d$ a standard normal value $z_d$,
# called its *normal score*, from a first-order autoregression:
#
# $$z_d = \varphi \, z_{d-1} + \sqrt{1 - \varphi^2} \, \varepsilon_d .$$
#
# The $\varepsilon_d$ are independent standard normal values. The *persistence* $\varphi$ is the correlation between the scores of
# consecutive days, and the square root keeps the variance of $z_d$ at 1.
#
# **The month has exactly its mean.** The standard normal distribution function $\Phi$ turns a score into a probability. The
# inverse of the beta distribution function $F$ turns that probability into a value of $x$. The mean of thirty such values
# differs a little from $m$, so we add the same shift $s$ to all the scores:
#
# $$x_d = F^{-1}\big(\Phi(z_d + s)\big) .$$
#
# The mean rises with $s$, so we can find the right shift by bisection. Multiplying the days by a factor would be
# simpler, but it could make a day brighter than the ceiling (exercise 2).


# %%
def normal_scores(count, persistence, rng):
    """Standard normal values, each correlated with the one before."""
    scores = rng.standard_normal(count)
    for day in range(1, count):
        fresh = np.sqrt(1 - persistence**2) * scores[day]
        scores[day] = persistence * scores[day - 1] + fresh
    return scores


def month_of_days(scores, mean, concentration):
    """Days from a beta distribution, shifted to have exactly its mean."""
    beta = scipy.stats.beta(concentration * mean, concentration * (1 - mean))
    low, high = -6.0, 6.0
    for _ in range(40):
        shift = (low + high) / 2
        days = beta.ppf(scipy.stats.norm.cdf(scores + shift))
        if days.mean() < mean:
            low = shift
        else:
            high = shift
    return days


# %% [markdown]
# We apply one sequence of scores to three monthly means. The assertion checks that the library's
# [`stats.beta_days`](#solarlib.stats.beta_days) gives the same days.

# %%
scores = normal_scores(30, persistence=0.4, rng=np.random.default_rng(2))
climates = {"Cloudy winter": 0.45, "Fair summer": 0.75, "Desert": 0.93}

figure, panels = plt.subplots(1, 3, sharey=True, figsize=(7.6, 2.4))
for panel, (name, mean) in zip(panels, climates.items(), strict=True):
    days = month_of_days(scores, mean, concentration=3)
    assert np.allclose(days, stats.beta_days(scores, mean, concentration=3))

    panel.bar(np.arange(1, 31), days)
    panel.axhline(mean, color="black", lw=1, ls="--")
    panel.set(title=f"{name}, mean {mean}", xlabel="day of the month")
panels[0].set_ylabel("rescaled index x")
plt.show()

# %% [markdown]
# *Figure. The same thirty scores with three monthly means (dashed lines). As the mean rises, more days reach the ceiling, but none exceeds it.*
#
# Twelve means do not tell us the ceiling, the concentration or the persistence. We therefore predict them by a regression that
# was fitted to 100 stations. Of these, 94 belong to INMET, the national weather service of Brazil. All three parameters depend on
# the latitude. The ceiling and the concentration also depend on the mean clear-sky index of the month and of the year.

# %%
knots = len(LATITUDES)
constants = pd.DataFrame(
    {
        "ceiling": FITTED.parameters(np.eye(knots, knots + 2))[0],
        "concentration": np.exp(FITTED.log_concentration[:knots]),
        "persistence": FITTED.persistence,
    },
    pd.Index(LATITUDES, name="degrees from the equator"),
)
nb.table(
    constants,
    "years_constants",
    "The parameters for a month and a year whose clear-sky index is 0.75. Other latitudes are interpolated, and the first "
    "and the last row also apply nearer to the equator and to the poles.",
)

# %% [markdown]
# In the tropics, clouds form and clear within a day, so the daily totals are alike and the concentration is high. Further from
# the equator, weather fronts bring whole days of overcast sky and whole days of sun, so the concentration is low. To
# get the right monthly mean, solarlib weights each day's index by that day's clear-sky energy. It also adds 2 % of
# random variation for haze.
#
# ## From a day to its hours
#
# A day with 70 % of the clear-sky energy is seldom at 70 % all day. More often, it has some sunny hours and some cloudy ones. Each
# generated day therefore borrows its hours from an [analogue day](../book/glossary.md#analogue-day). This is a day measured at Graz,
# with a similar clear-sky index and a similar solar elevation at noon. We draw one of the six closest days, and reverse it in time
# with probability one half. If it has too little energy, we first raise its cloudy hours. Then we scale the whole day to the right total.
#
# Graz has few days without any cloud, so a desert built from its days would have clouds on most afternoons. We must therefore
# declare some days cloudless, and let them follow the clear-sky curve. A daily total cannot prove that a day was cloudless, because
# a few clouds remove little energy. A logistic regression estimates the probability instead, from four predictors.
#
# | Predictor | A day is more likely to be cloudless if |
# |---|---|
# | shortfall | its index is close to the 90th percentile of the 31 days around it |
# | solar elevation at noon | the sun is low, because a high sun causes cumulus clouds |
# | change from a neighbouring day | its index is almost the same as that of the day before or the day after |
# | sunniness of the season | the 31 days around it are sunny on average |
#
# We make a day cloudless if this probability is above 0.4. That threshold gives about the measured number of cloudless days at the
# eight stations to which the regression was fitted.
#
# Finally, the downscaler adds the minutes. The function [`solarlib.from_daily`](#solarlib.from_daily) performs only these last two steps,
# so we can try them on measured daily totals.

# %% tags=["report"]
last_year = validation.latest_days(hourly, 365)
dates = validation.example_days(last_year)
minutes = solarlib.from_daily(last_year, seed=seed)

rows = {
    "measured": record,
    "borrowed hours": minutes.average("1h"),
    "with minutes": minutes,
}
plots.days_compared(rows, dates)

# %% [markdown]
# *Figure. A cloudy, a partly cloudy and a clear day, as measured and as generated from the daily total alone. The energy is the same, but the clouds come at other times.*
#
# The function [`solarlib.from_monthly`](#solarlib.from_monthly) performs all three steps. The number of the year sets the calendar and the
# solar position, and the seed sets the weather. The assertion checks that every month keeps its mean.

# %%
year = solarlib.from_monthly(means, record.site, 2030, seed=seed)
exposure = solarlib.daily_totals(year)["exposure"]
assert np.allclose(exposure.groupby(exposure.index.month).mean(), means, atol=0.01)

# %% tags=["report"]
nb.figure(
    day_by_time(year, year.ghi, "GHI (W/m²)", 1100),
    "A year of 1-minute global horizontal irradiance (GHI), generated from the twelve monthly means. Dark stripes are "
    "overcast days, and speckles are broken cloud.",
)

# %% [markdown]
# ## Sizing a battery
#
# Consider an off-grid PV system with a constant daily load. On a sunny day, the surplus charges the battery until it is full. On a
# cloudy day, the battery covers the deficit until it is empty, and the rest of the load is not met. We look for the smallest battery
# that leaves only 1 % of the load unmet. This share is often called the
# [loss-of-load probability](../book/glossary.md#loss-of-load-probability). We measure all energies in *days of load*, so a battery
# of size 2 can supply the load for two days without any sun.


# %%
def unmet_share(production, size):
    """The share of the load that is not met. The battery starts full."""
    charge, unmet = size, 0.0
    for energy in production:
        charge = min(charge + energy - 1, size)
        if charge < 0:
            unmet, charge = unmet - charge, 0.0
    return unmet / len(production)


# %% [markdown]
# We want to test the weather, and not the seasons, which the monthly means already give. So we divide each day by the mean of its
# month, and let the array produce 1.2 times the load on an average day of every month.
# [`validation.battery_size`](#solarlib.validation.battery_size) solves for the size, and the assertion checks it against our function.
# We also shuffle the days, to see how much persistence matters.

# %%
relative = exposure / exposure.groupby(exposure.index.month).transform("mean")
production = 1.2 * relative.dropna().to_numpy()
size = validation.battery_size(production, unmet=0.01)
assert size == 0 or np.isclose(unmet_share(production, size), 0.01)

shuffled = np.random.default_rng(seed).permutation(production)
sizes = np.linspace(0, 2 * size + 0.5, 60)
for name, days in {"generated": production, "shuffled": shuffled}.items():
    plt.plot(sizes, [100 * unmet_share(days, one) for one in sizes], label=name)
plt.axhline(1, color="black", lw=1, ls="--")
plt.gca().set(xlabel="battery size (days of load)", ylabel="unmet load (%)")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. The unmet load against the battery size, for the generated year and for the same days in random order. The required size is where a curve crosses the dashed line. Shuffling breaks up the cloudy spells, so it usually gives a smaller battery.*
#
# This battery covers bad weather only. A real one must also cover the night, the seasons and its own losses.
#
# ## How close are the generated years?
#
# For each measured year, we generate one with the same monthly means. We then compare solarlib with two
# baselines. Both are the classical TAG
# generator of hourly data, with its Gaussian random term.
#
# - The *Gaussian TAG* is given the same monthly means, and uses the monthly clearness index for every day, as Linguet and colleagues
#   do. It is at a disadvantage, because the original method first draws the clearness index of each day.
# - The *fitted Gaussian TAG* does draw its days, and lets the monthly means vary. It has an advantage, because we fit it to the
#   station's hourly data, which a user with twelve numbers does not have.

# %% tags=["report"]
table = from_means.scores_from_means(hourly, members, seed)
nb.table(
    table[["battery", "spread", "persistence", "ksi"]],
    "years_battery",
    f"The measured days, and the mean of {members} generated series with the same gaps. The battery leaves 1 % of the load "
    "unmet if the array produces 1.2 times the load in every month. We divide each day's energy by its monthly mean. The variability is the "
    "standard deviation of this ratio, and the autocorrelation is its correlation between consecutive days. The Kolmogorov–Smirnov integral "
    "(KSI) is the distance from the measured distribution of the hourly clearness index, and is best at 0.",
    {"ksi": 3},
    headings={
        "battery": "battery (days of load)",
        "spread": "daily variability",
        "persistence": "daily autocorrelation",
        "ksi": "hourly KSI",
    },
)

# %% [markdown]
# One station is a weak test, because a few cloudy spells decide its battery. We therefore repeated the test at all 100 stations.
# We divided the map into regions of 10° by 10°, and tested each region with a regression that was fitted to the other regions only.
# This is *cross-validation*. Whole regions must be left out, because neighbouring stations share their weather.

# %% tags=["report"]
battery = table["battery"]
drawing, (axes,) = style.panels(height=3.6)
axes.axline((1, 1), (2, 2), color=style.GREY, lw=1)
for method, name, marker, colour in [
    ("battery_solarlib", "solarlib", "o", style.BLUE),
    ("battery_fitted_tag", "fitted Gaussian TAG", "+", style.ORANGE),
    ("battery_tag", "Gaussian TAG", "x", style.GREEN),
]:
    points = network["battery_measured"], network[method]
    axes.plot(*points, marker, ms=4, color=colour, label=name)
here = battery["measured"], battery[from_means.OURS]
axes.plot(*here, "*", ms=14, color=style.RED, label="solarlib at this station")
axes.set(
    xlabel="battery for the measured years (days of load)",
    ylabel="battery for the generated years",
)
style.legend_above(drawing, axes)
nb.figure(
    drawing,
    f"The battery for generated and for measured years at {len(network)} stations. Below the grey line, the generated "
    "years give a battery that is too small.",
)

# %%
ratios = network.filter(regex="battery_(solarlib|tag|fitted_tag)").div(
    network["battery_measured"], axis=0
)
zones = pd.cut(
    network["lat"].abs(),
    [0, 10, 23.5, 35, 90],
    labels=[
        "equatorial (0–10°)",
        "tropical (10–23.5°)",
        "subtropical (23.5–35°)",
        "mid-latitude (above 35°)",
    ],
)
columns = {
    "measured battery (days)": network["battery_measured"],
    "solarlib ratio": ratios["battery_solarlib"],
    "solarlib error (%)": 100 * (ratios["battery_solarlib"] - 1).abs(),
    "Gaussian TAG ratio": ratios["battery_tag"],
    "fitted TAG ratio": ratios["battery_fitted_tag"],
}
groups = dict(list(pd.DataFrame(columns).groupby(zones, observed=True)))
groups["all"] = pd.DataFrame(columns)
by_climate = pd.DataFrame(
    [{"stations": len(group), **group.median()} for group in groups.values()],
    pd.Index(groups, name="climate"),
)
nb.table(
    by_climate,
    "years_battery_by_climate",
    "Medians over the stations of each climate zone. A ratio is the battery for the generated years divided by the "
    "battery for the measured years. The error is the distance of a station's ratio from 1. Ratios of 0.8 and 1.2, for example, have a median of 1, but each has an error of 20 %.",
    {"stations": 0, "solarlib error (%)": 0},
)
overall, ours = by_climate.loc["all"], ratios["battery_solarlib"]
one_year = (network["battery_first_year"] / network["battery_later_years"]).dropna()
nb.say(
    f"The battery from monthly means has a median error of {overall['solarlib error (%)']:.0f} %.",
    f"At eight stations in ten it is between {ours.quantile(0.1):.2f} and {ours.quantile(0.9):.2f} times the size needed.",
    f"In the worst cases it is {ours.min():.2f} and {ours.max():.2f} times that size.",
    f"The Gaussian TAG calls for no battery at all at {(network['battery_tag'] == 0).sum()} stations, because its days hardly vary.",
)
nb.say(
    "The battery from the measurements is uncertain too, because the records are short.",
    f"At the {len(one_year)} stations with several years, a battery sized on the first measured year typically differs by",
    f"{100 * (one_year - 1).abs().median():.0f} % from one sized on the later years.",
)

# %% [markdown]
# So we cannot say how much of the error is the generator's. Some of it must be, because two sites with the same
# latitude and the same monthly means can have different weather. One may
# have a storm every afternoon, while the other alternates between clear weeks and overcast weeks. Only a few stations lie outside
# Brazil, and none is polar, so the errors there are poorly known.
#
# *A note on what we chose after seeing the data.* We compared about twenty sets of predictors, on these same stations and with
# regions left out. We chose a simple set that did well in Brazil and elsewhere, so the errors above may be slightly optimistic.
#
# ## What daily totals add
#
# If we have measured daily totals, the cloudy spells are the real ones, and so is the battery. Only the hours are then generated.
# Daily totals also show how bright the site's clear days are, which helps to place the sunny hours at the right clearness index.

# %% tags=["report"]
from_days = solarlib.from_daily(hourly, step="1h", seed=seed)
series = {
    "measured": hourly,
    "from monthly means": year.average("1h"),
    "from daily totals": from_days,
}
plots.clearness_laws(series)

# %% [markdown]
# *Figure. The distribution of the hourly clearness index. The peak on the right consists of the hours of full sun. From monthly means, its position depends on the map of turbidity, so it is misplaced if the local air or the sensor differs from that map.*

# %% tags=["report"]
hour_columns = {
    "ksi": "hourly KSI",
    "lag_1": "autocorrelation at 1 h",
    "lag_2": "at 2 h",
    "lag_3": "at 3 h",
    "daily_sd": "standard deviation of daily K",
    "dull_run": "mean cloudy spell (days)",
}
nb.table(
    table[list(hour_columns)],
    "years_scores",
    "Statistics of the clearness index, for years generated from monthly means. K is the daily clearness index. A cloudy "
    "spell is a run of days on which K is below its measured lower quartile. Long spells need no large battery if their days are only slightly darker than the month's mean.",
    {"ksi": 3},
    headings=hour_columns,
)
nb.table(
    validation.hourly_scores(hourly, {"from daily totals": from_days}),
    "years_from_days",
    "The same statistics, for hours generated from the measured daily totals.",
    {"ksi": 3},
    headings=hour_columns,
)

# %% [markdown]
# Finally, we check whether cloudless days stay cloudless. We call a day *smooth* if consecutive 5-minute means never differ by more than
# 50 W/m² while the solar elevation is above 5 degrees. Cloudless days are smooth, and so are evenly overcast ones. A shadow on the
# sensor makes even a cloudless day fail this test. The sensor at Condat, for example, is shaded on summer mornings, so its measured share of smooth days
# is too low and the comparison says little there. [The user guide](../book/generate.md#cloudless-days) gives the results at two unshaded stations.

# %% tags=["report"]
smooth = nb.attempt(
    "the count of smooth days",
    lambda: smooth_day_scores(
        record, {"from daily totals": minutes, "from monthly means": year}
    ),
)
if smooth is not None:
    nb.table(
        smooth,
        "years_smooth_days",
        "Smooth days, on which no 5-minute change exceeds 50 W/m², in the last year of the record. Monthly means do not say "
        "which dates were smooth, so they reproduce a date only by coincidence.",
        0,
        headings={
            "smooth": "smooth days (%)",
            "kept": "measured smooth days that are reproduced (%)",
        },
    )

# %% [markdown]
# ## Summary
#
# Twelve means, a clear-sky model and a few fitted constants give a year that keeps the energy of every month. It has cloudy spells,
# realistic hours, and cloudless days where the climate allows them.

# %% tags=["summary"]
complete = solarlib.daily_totals(hourly)["exposure"].count()
nb.say(
    "To get through the bad weather that was measured here, an off-grid photovoltaic system needs a battery of",
    f"{battery['measured']:.2f} days of load. Years generated from the monthly means alone give {battery[from_means.OURS]:.2f} days.",
    "Both figures allow 1 % of the load to go unmet, with an array that produces 1.2 times the load in every month.",
    "With less than a year of complete days, the measured figure is very uncertain."
    if complete < 330
    else "",
    f"The generated daily totals have {100 * table.loc[from_means.OURS, 'spread'] / table.loc['measured', 'spread']:.0f} %",
    "of the measured standard deviation within a month.",
    f"At {len(network)} stations, the battery from monthly means has a median error of {overall['solarlib error (%)']:.0f} %,",
    "so a final design should use several years of daily totals.",
)

# %% [markdown]
# Every generated year has the same monthly means, so generated years do **not show the difference between good and bad years**. Do not
# use them to estimate the [P90](../book/glossary.md#p90) yield, which is the yield exceeded in nine years out of ten. Monthly means also cannot reveal morning fog, afternoon storms or the shadow
# of a hill.
#
# ## Further reading
#
# - The TAG generator of Aguiar and Collares-Pereira, in [the bibliography](../book/bibliography.md), is the classical way to generate
#   hours from a day. We know it through Linguet, Pousset and Olivier.
# - Grantham and colleagues, as cited by Frimane and colleagues, also generate data from stored measured sequences.
# - [Generate years](../book/generate.md) gives the commands, and [the next chapter](contest.ipynb) compares this generator with those of
#   the papers.
#
# ## Exercises
#
# **1.** An off-grid system must last through its worst week. Write a function that returns the lowest mean of any
# `length` consecutive days. Then apply it to the generated `exposure`, and compare the result with the mean of the darkest month.


# %% tags=["starter"]
def darkest_spell(days, length):
    """The lowest mean of `length` consecutive values."""
    # Your answer
    return ...


# %% tags=["solution"]
def darkest_spell(days, length):
    """The lowest mean of `length` consecutive values."""
    return np.convolve(days, np.ones(length) / length, "valid").min()


# %% tags=["check"]
toy_days = np.array([4.0, 0.5, 5.0, 2.0, 1.0, 1.5, 6.0])
check_answer([darkest_spell(toy_days, length) for length in (1, 3)], [0.5, 1.5])

# %% [markdown]
# **2.** Why do we shift the scores instead of scaling the days? Draw the days with no shift, multiply them by the factor
# that gives the right mean, and return the largest value. A value above 1 is a day that is brighter than the ceiling.


# %% tags=["starter"]
def brightest_after_scaling(scores, mean, concentration):
    """The largest day of a month that is scaled, not shifted, to its mean."""
    # Your answer
    return ...


# %% tags=["solution"]
def brightest_after_scaling(scores, mean, concentration):
    """The largest day of a month that is scaled, not shifted, to its mean."""
    beta = scipy.stats.beta(concentration * mean, concentration * (1 - mean))
    days = beta.ppf(scipy.stats.norm.cdf(scores))
    return days.max() * mean / days.mean()


# %% tags=["check"]
# With p = q = 1 the distribution is uniform, so the days are 0.1, 0.2 and 0.9.
low_scores = scipy.stats.norm.ppf([0.1, 0.2, 0.9])
check_answer(brightest_after_scaling(low_scores, 0.5, 2), 1.125)

# %% [markdown]
# **3.** Borrow the hours of a day. Each row of `library` is the hourly clear-sky index of a measured day, and `clear` is
# the clear-sky GHI in the same hours. Find the row whose energy is closest to `energy` (Wh/m²). Scale it to that energy
# exactly, and return its GHI.


# %% tags=["starter"]
def borrow_hours(library, clear, energy):
    """Hourly GHI with this total, in the shape of the library's nearest day."""
    # Your answer
    return ...


# %% tags=["solution"]
def borrow_hours(library, clear, energy):
    """Hourly GHI with this total, in the shape of the library's nearest day."""
    candidates = library * clear
    nearest = candidates[np.abs(candidates.sum(axis=1) - energy).argmin()]
    return nearest * energy / nearest.sum()


# %% tags=["check"]
library = np.array(
    [[1.0, 1.0, 1.0], [1.0, 0.2, 1.0], [0.2, 1.0, 1.0], [0.3, 0.2, 0.3]]
)
clear = np.array([300.0, 800.0, 300.0])
check_answer(borrow_hours(library, clear, 836), [330, 176, 330])
