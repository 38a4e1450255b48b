# %% [markdown]
# # The sun and the clearness index
#
# A sensor measures 300 W/m². Is that a clear morning or an overcast noon? An engineer who compares two
# sites, or models the weather for a photovoltaic (PV) system, has to tell these apart. The irradiance at the
# ground depends on the position of the sun, which we can calculate, and on the atmosphere, which we must
# describe with statistics. This chapter separates the two.
#
# **Aims.** Locate the sun with three angles, compute the irradiance above the atmosphere, convert
# measurements to a clearness index, and see how the time step and a clock error affect its distribution.
# **Assumes** trigonometry, simple integrals, and a little NumPy and pandas.
#
# *Reading time: about 20 minutes.*
#
# The visible code is what you would type yourself. Code that only sets up or displays a result is folded.
# Shaded boxes hold statements that are computed from the data, so they change when you
# [run the chapter on your own station](../book/own_station.md).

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
checks: bool = True  # whether to run the checks on the paper

# %%
import calendar

from solarlib.book import notebook as nb
from solarlib.core.timegrid import describe_step
from solarlib.papers.dakar import claims, on_station
from solarlib.plots import geometry, records
from solarlib.quality import clean

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# ## The measurements
#
# *Irradiance* is the power of solar radiation per square metre, in W/m². Its sum over time is an energy,
# called *irradiation*, in kWh/m². The irradiance on level ground from the whole sky is the global horizontal
# irradiance ([GHI](../book/glossary.md#dhi-dni-ghi)), which we write as $G$.
#
# solarlib keeps measurements in a [`Record`](#solarlib.Record), which is a table together with its site and
# its time step. Every record is in W/m², and its timestamps give the start of each interval in Coordinated
# Universal Time (UTC). Below, `raw` is the result of `solarlib.read(station)`, and `clean` removes faulty
# values from it. [The next chapter](quality.ipynb) explains how.

# %% tags=["report"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import solarlib
from solarlib import plots
from solarlib.book import check_answer

record = solarlib.clean(raw)
plots.day_by_time(record)

# %% [markdown]
# *Figure. GHI at the station, with one column for each day. The smooth outline follows sunrise and sunset,
# and dark vertical stripes are cloudy days. Missing values are pale grey.*
#
# ## The position of the sun
#
# We want the *zenith angle* $\theta$, which is the angle between the sun and the vertical. The *solar
# elevation* above the horizon is $h = 90° - \theta$. Both follow from three other angles.
#
# - The **latitude** $\phi$ depends on the site.
# - The **declination** $\delta$ depends on the season. It is the latitude at which the sun is overhead at
#   noon. Because the Earth's axis is tilted, it varies from −23.45° in December to +23.45° in June.
# - The **hour angle** $\omega$ depends on the time of day. It is the angle through which the Earth has turned
#   since solar noon, at 15° an hour, and it is negative in the morning.

# %%
nb.figure(
    geometry.sun_angles(),
    "The latitude φ, declination δ, hour angle ω, zenith angle θ and solar elevation h. The dot "
    "is the site, and the short line that touches the Earth there is its horizon.",
)

# %% [markdown]
# The left panel shows that $\theta = \phi - \delta$ at noon. At any time, $\cos\theta$ is the dot product of
# two unit vectors, one pointing straight up and one pointing at the sun:
#
# $$\begin{aligned} \cos\theta = \sin h &= \sin\phi \sin\delta \\
# &+ \cos\phi \cos\delta \cos\omega . \end{aligned}$$
#
# At sunrise and sunset, $\cos\theta = 0$. The *sunset hour angle* $\omega_s$ therefore satisfies
#
# $$\cos\omega_s = -\tan\phi \tan\delta ,$$
#
# and the sun rises at $-\omega_s$. If the right-hand side is below −1, the sun never sets on that day (polar
# day). If it is above 1, the sun never rises (polar night).
#
# On day $n$ of the year, Cooper's formula gives the declination to about one degree:
#
# $$\delta \approx 23.45° \, \sin\left(2\pi \, \frac{n - 81}{365}\right) .$$
#
# For the hour angle we need *true solar time*, which is 12:00 when the sun is highest. We get it from UTC in
# two steps. First we add four minutes for each degree of longitude to the east, which gives *mean solar
# time*. Then we add the *equation of time* $E_t$, a seasonal correction of up to 16 minutes that is caused by
# the tilt of the Earth's axis and by its elliptical orbit. With all times in hours,
#
# $$t_\text{solar} = t_\text{UTC} + \text{longitude} / 15° + E_t ,$$
#
# and $\omega = 15° \, (t_\text{solar} - 12)$.
#
# The next cell defines approximations for $\delta$ and $E_t$. We compare them with the precise values from
# [`solar_geometry`](#solarlib.solar_geometry), at Dakar in Senegal. That function needs only a site and some
# times, so we give it a record full of zeros.


# %%
def declination(day):
    """The declination in degrees, on this day of the year."""
    return 23.45 * np.sin(2 * np.pi * (day - 81) / 365)


def equation_of_time(day):
    """The equation of time in minutes, on this day of the year."""
    b = 2 * np.pi * (day - 81) / 365
    return 9.87 * np.sin(2 * b) - 7.53 * np.cos(b) - 1.5 * np.sin(b)


hours = pd.date_range("2023-01-01", "2023-12-31 23:00", freq="1h", tz="UTC")
dakar = solarlib.Site(latitude=14.72, longitude=-17.43)
empty = solarlib.Record.from_pandas(pd.Series(0.0, hours), dakar)
precise = solarlib.solar_geometry(empty)

# %% tags=["hide-input"]
midday = precise[precise.index.hour == 12]
n = midday.index.day_of_year.to_numpy()
lead = 60 * (midday["solar_time"] - 12.5 - dakar.longitude / 15)
_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 2.7))
for axes, theirs, ours, name in (
    (left, midday["declination"], declination(n), "declination (degrees)"),
    (right, lead, equation_of_time(n), "equation of time (min)"),
):
    axes.plot(n, theirs, color="0.75", linewidth=5, label="precise")
    axes.plot(n, ours, label="approximate")
    axes.set(xlabel="day of the year", ylabel=name)
left.legend(loc="lower center")
plt.show()

# %% [markdown]
# *Figure. The declination and the equation of time through a year. The approximations are close to the
# precise values.*
#
# ## Extraterrestrial irradiance, by hand
#
# Above the atmosphere, at the Earth's mean distance from the sun, a surface that faces the sun receives the
# *solar constant* $G_{sc}$. We use pvlib's default value of 1366.1 W/m². (Recent satellite measurements give
# 1361 W/m², which is 0.4 % less.) The Earth is nearest to the sun in January, so on day $n$ this surface
# receives
#
# $$G_n = G_{sc} \left(1 + 0.033 \cos\frac{2\pi n}{365}\right) .$$
#
# The subscript of $G_n$ stands for "normal to the beam". On a horizontal surface the same beam is spread over
# a larger area. The *extraterrestrial horizontal irradiance* is therefore
#
# $$G_0 = G_n \cos\theta$$
#
# while the sun is up, and zero at night.
#
# A station reports averages over time intervals, so we must average $G_0$ over the same intervals. Let an
# interval have the width $\Delta\omega$ in hour angle, and let the sun be up from $\omega_1$ to $\omega_2$
# within it. With these angles in radians, integrating $\cos\theta$ gives the average
#
# $$\begin{aligned} G_0 = \frac{G_n}{\Delta\omega} [ \, & (\omega_2 - \omega_1) \sin\phi \sin\delta \\
# & + (\sin\omega_2 - \sin\omega_1) \cos\phi \cos\delta \, ] . \end{aligned}$$
#
# To find $\omega_1$ and $\omega_2$, we limit both ends of the interval to the range from $-\omega_s$ to
# $\omega_s$. For an interval at night this makes $\omega_1 = \omega_2$, and so $G_0 = 0$. The same formula
# thus works at any time of day and at any latitude.


# %%
def extraterrestrial(latitude, day, edges):
    """Mean G0 in W/m2 between consecutive edges, given in hours of solar time."""
    normal = 1366.1 * (1 + 0.033 * np.cos(2 * np.pi * day / 365))
    phi, delta = np.radians(latitude), np.radians(declination(day))
    omega = np.radians(15 * (np.asarray(edges) - 12))

    sunset = np.arccos(np.clip(-np.tan(phi) * np.tan(delta), -1, 1))
    sun_up = np.clip(omega, -sunset, sunset)

    first_term = np.diff(sun_up) * np.sin(phi) * np.sin(delta)
    second_term = np.diff(np.sin(sun_up)) * np.cos(phi) * np.cos(delta)
    return normal * (first_term + second_term) / np.diff(omega)


# %% [markdown]
# We try this on the 24 hours of 21 June (day 172) at Dakar, and check that it is within 3 W/m² of solarlib.
# The library uses the same integral, but it takes the Earth's orbit from the precise solar position algorithm
# of Reda and Andreas.

# %%
day, utc = 172, np.arange(25)
solar = utc + dakar.longitude / 15 + equation_of_time(day) / 60
by_hand = extraterrestrial(dakar.latitude, day, solar)
library = precise.loc["2023-06-21", "ghi_extra"]
assert np.allclose(by_hand, library, atol=3)

plt.stairs(by_hand, utc, color="C1", linewidth=2, label="by hand")
plt.plot(utc[:-1] + 0.5, library, "k.", label="solarlib")
plt.xlabel("hour (UTC)")
plt.ylabel("extraterrestrial irradiance (W/m²)")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Hourly extraterrestrial irradiance at Dakar on 21 June. The peak comes after 13:00 UTC, because
# Dakar lies 17° west of Greenwich.*
#
# At sites much further east or west, the UTC date changes while the sun is up. In this book, a *day*
# therefore means the [solar day](../book/glossary.md#solar-day), from one midnight in mean solar time to the
# next.
#
# ## The clearness index
#
# The [clearness index](../book/glossary.md#clearness-index) is the measured irradiance divided by the
# extraterrestrial irradiance:
#
# $$k_t = G / G_0 .$$
#
# In any season it is about 0.75 under a clear sky, and about 0.2 under thick cloud. Near sunrise and sunset
# both $G$ and $G_0$ are small, and their ratio is unreliable. solarlib therefore leaves $k_t$ undefined when
# the solar elevation is below 5°. The clearness index of a whole day or month, written $K$, is its measured
# irradiation divided by its extraterrestrial irradiation.

# %%
hourly = record.average("1h")
days = solarlib.daily_totals(record).dropna()
clearness = solarlib.clearness_index(record)

# %% tags=["report"]
if days.empty:
    raise solarlib.UnsuitableRecordError(
        "too little data: this chapter needs one complete day"
    )
distance = (days["exposure"] - days["exposure"].quantile(0.7)).abs()
date = f"{distance.idxmin():%Y-%m-%d}"
nb.figure(
    records.one_day(record.between(date, date), hourly.between(date, date)),
    f"One day at the station, {date}. The clearness index of an hour is the height of "
    "the solid line divided by the height of the dashed line.",
)

# %% tags=["report"]
plots.day_by_time(record, clearness, top=1)

# %% [markdown]
# *Figure. The clearness index at the station, with one column for each day. It depends much less on the
# season and on the time of day than GHI does. Night and missing values are pale grey.*
#
# Some dependence on the time of day remains. When the sun is low, its light takes a longer path through the
# atmosphere, and more of it is absorbed or scattered. The length of this path, relative to that for a sun
# overhead, is the [air mass](../book/glossary.md#air-mass). It is approximately $1 / \cos\theta$, so it is 2
# at a solar elevation of 30°. Even on a cloudless day, $k_t$ is therefore lower in the morning and evening
# than at noon, and [a model that generates hourly values](generators.ipynb) must allow for this.
#
# Part of $G$ comes straight from the sun. Its strength on a surface that faces the sun is the *direct normal
# irradiance* (DNI). The rest has been scattered by the air and by clouds, and is the *diffuse horizontal
# irradiance* (DHI), written $D$. A station needs to measure only one of them besides GHI, because
# $G = D + \text{DNI} \cos\theta$. The diffuse irradiance gives two more ratios.
#
# | Name | Definition | Typical values |
# |---|---|---|
# | diffuse index | $k_d = D / G_0$ | small under clear skies, and also under very dark ones |
# | diffuse fraction | $f_d = D / G$ | about 0.15 under a clear sky, and 1 when the sun is hidden |

# %%
ratios = [solarlib.clearness_index(hourly)]
if hourly.has("dhi") or hourly.has("dni"):
    ratios += [solarlib.diffuse_index(hourly), solarlib.diffuse_fraction(hourly)]
summary = pd.concat(ratios, axis=1).describe(percentiles=[0.1, 0.5, 0.9]).T

# %% tags=["report"]
nb.table(
    summary[["count", "mean", "10%", "50%", "90%"]].rename_axis("hourly ratio"),
    "sun_ratios",
    "Hourly ratios at the station, for hours with a solar elevation above 5°.",
    {"count": 0},
    headings={
        "count": "hours",
        "10%": "10th percentile",
        "50%": "median",
        "90%": "90th percentile",
    },
)

# %% tags=["report"]
by_month = days.groupby(days.index.month.rename("month"))
months = by_month[["exposure", "extra"]].mean()
months["clearness"] = months["exposure"] / months["extra"]
months.insert(0, "days", by_month.size())
nb.table(
    months.rename(index=lambda month: calendar.month_abbr[month]),
    "sun_months",
    "Mean daily irradiation in kWh/m², and the monthly clearness index. Only complete days "
    "are used.",
    headings={
        "exposure": "at the ground",
        "extra": "extraterrestrial",
        "clearness": "clearness index",
    },
)

# %% tags=["summary"]
sentences = [
    f"Over the station's complete days ({len(days):,} in all), the mean daily irradiation is",
    f"{days['exposure'].mean():.2f} kWh/m². The overall clearness index is",
    f"{days['exposure'].sum() / days['extra'].sum():.2f}.",
]
# A few days do not represent their month.
full = months[months["days"] >= 15]
if len(full) > 1:
    for column, quantity, unit in (
        ("exposure", "mean daily irradiation", " kWh/m²"),
        ("clearness", "monthly clearness index", ""),
    ):
        low, high = (
            f"{full.loc[month, column]:.2f}{unit} in {nb.months([month])}"
            for month in (full[column].idxmin(), full[column].idxmax())
        )
        sentences.append(f"The {quantity} ranges from {low} to {high}.")
if len(full) < 12:
    sentences.append(
        "Some months have fewer than 15 complete days, so these are not annual values."
    )
nb.say(*sentences)

# %% [markdown]
# ## The time step changes the distribution
#
# During one minute, the sun is usually either visible or hidden. The 1-minute clearness index therefore tends
# to have two peaks in its distribution. Light reflected from the edges of clouds can even raise it above 1.
# Longer averages mix the two states, so their distribution is narrower. Whenever you report a distribution of
# the clearness index, give its time step too.
#
# Averaging needs a rule for missing values. [`Record.average`](#solarlib.Record.average) ignores missing
# values at night. The data must cover at least 90 % of the interval's extraterrestrial irradiation, and the gaps are
# given the same clearness index as the data. Otherwise the average is missing too.

# %% tags=["report"]
by_step = {"1 h": solarlib.clearness_index(hourly), "1 day": days["clearness"]}
if record.step < hourly.step:
    by_step[describe_step(record.step)] = clearness
nb.figure(
    records.densities(
        {f"averages over {step}": kt for step, kt in by_step.items()},
        "clearness index",
    ),
    "The distribution of the clearness index at the station, for different time steps.",
)
steps = dict.fromkeys([describe_step(record.step), *by_step])
spreads = [
    f"{by_step[step].std():.3f} at a step of {step}"
    for step in steps
    if by_step[step].count() > 1
]
if spreads:
    nb.say(
        f"The standard deviation of the clearness index is {nb.listing(spreads)}."
    )

# %% [markdown]
# ## A clock error changes it too
#
# Suppose that every timestamp is one hour late. This happens when a file labels each hour by its end, and we
# take the label for its start. Morning values are then divided by a $G_0$ that is too large, and evening
# values by one that is too small. The daily irradiation does not change and each value of GHI looks normal,
# but the distribution of $k_t$ becomes wider.

# %%
late = hourly.replace(hourly.data.shift(freq="1h"))
by_clock = {
    "original timestamps": solarlib.clearness_index(hourly),
    "timestamps one hour late": solarlib.clearness_index(late),
}

# %%
nb.figure(
    records.densities(by_clock, "hourly clearness index"),
    "The same hourly data, with and without a clock error of one hour.",
)
before, after = (
    100 * (kt > 1).sum() / max(kt.count(), 1) for kt in by_clock.values()
)
nb.say(
    f"With the original timestamps, {before:.1f} % of the hours have a clearness index above 1.",
    f"With the clock error, {after:.1f} % do. An hourly value above 1 is almost impossible.",
    "If there are many, the clock is probably wrong.",
)

# %% [markdown]
# ## The textbook formula for one hour
#
# The first of our four papers, by Bashahu and Ntirandekura, studies the hourly clearness index at Dakar,
# and has [its own chapter](beta.ipynb). Their eqs. 3–9 compute $G_0$ with a common textbook formula, for an
# hour that is centred on the hour angle $\omega_i$:
#
# $$\begin{aligned} G_0 = G_n [ \, & \sin\phi \sin\delta \\
# & + \frac{24}{\pi} \sin\frac{\pi}{24} \cos\phi \cos\delta \cos\omega_i \, ] . \end{aligned}$$
#
# This is our integral, without the limits at sunrise and sunset. In an hour that contains either, it counts
# the time with the sun below the horizon as negative irradiance. The paper also seems to omit an hour if the sun is
# below the horizon at the middle of that hour. How large is the error?
#
# The paper takes $\delta$, $E_t$ and the Earth's distance from printed tables, which we do not have. We use
# the approximate formulas of Spencer (1971) instead. Like the tables, they depend only on the day of the year.


# %%
def textbook_errors(hourly):
    sun = solarlib.solar_geometry(hourly)
    kind = np.where(sun["sunlit"] > 0.999, "sun up throughout", "sunrise or sunset")
    error = on_station.textbook_extra(hourly) - sun["ghi_extra"]
    errors = pd.DataFrame(
        {"exact": sun["ghi_extra"], "error": error, "hours": kind}
    )
    by_kind = errors[sun["sunlit"] > 0].groupby("hours")
    table = by_kind.agg(
        count=("exact", "size"),
        exact_mean=("exact", "mean"),
        mean_error=("error", "mean"),
    )
    table["error_percent"] = 100 * table["mean_error"] / table["exact_mean"]
    return table


whole, partial = textbook_errors(empty).loc[
    ["sun up throughout", "sunrise or sunset"], "error_percent"
]
nb.say(
    "The formula is accurate, except at sunrise and sunset. Over a year at Dakar, its mean",
    f"error is {whole:+.1f} % in the hours when the sun is up throughout, and {partial:+.0f} %",
    "in the hours of sunrise and sunset. The table gives the same comparison at our station.",
)
nb.table(
    textbook_errors(hourly),
    "sun_textbook",
    "The textbook formula minus the exact hourly extraterrestrial irradiance, at the station.",
    1,
    headings={
        "hours": "kind of hour",
        "count": "hours",
        "exact_mean": "exact mean (W/m²)",
        "mean_error": "mean error (W/m²)",
        "error_percent": "mean error (%)",
    },
)

# %% tags=["checks"]
if checks:
    nb.verdict(claims.EXTRATERRESTRIAL.judge(empty, seed=1))

# %% [markdown]
# The hours of sunrise and sunset hold little energy, but a histogram of $k_t$ counts them like any others. If
# $G_0$ is too low, $k_t$ is too high, which may be one reason why the paper had to remove values above 1. A
# clock error may be another. The paper computes solar time from a longitude of 27.43° W, whereas Dakar lies
# near 17.4° W, and we cannot tell which clock its records used. [The findings page](findings_beta.ipynb)
# lists all our checks of this paper.
#
# ## Summary
#
# - The latitude, the declination and the hour angle give the zenith angle, and from it the extraterrestrial
#   irradiance $G_0$. Average $G_0$ over the same interval as the measurement, and count only the time when
#   the sun is up.
# - The clearness index $k_t = G / G_0$ depends mainly on the weather. A measurement of 300 W/m² means a clear
#   morning if $G_0$ is 430 W/m² ($k_t = 0.70$), and an overcast noon if it is 1,200 W/m² ($k_t = 0.25$).
# - The distribution of $k_t$ depends on the time step, and is distorted by a clock error. Before you compare
#   two stations, use the same step at both and check their clocks.
#
# ## Further reading
#
# - M. Iqbal, *An Introduction to Solar Radiation* (Academic Press, 1983), pages 3–27 and 59–69, is the Dakar
#   paper's source for solar geometry.
# - [pvlib](https://pvlib-python.readthedocs.io) has our two approximations as `declination_cooper69` and
#   `equation_of_time_pvcdrom`, and gives their sources.
# - Reda and Andreas (2004), in [the bibliography](../book/bibliography.md), describe the precise algorithm.
#
# ## Exercises
#
# **1.** Write a function that computes the length of the day, in hours, from the sunset hour angle
# $\omega_s$. It should return 24 during polar day and 0 during polar night.


# %% tags=["starter"]
def day_length(latitude, day):
    """The number of hours from sunrise to sunset."""
    # Your answer
    return ...


# %% tags=["solution"]
def day_length(latitude, day):
    """The number of hours from sunrise to sunset."""
    phi, delta = np.radians(latitude), np.radians(declination(day))
    sunset = np.arccos(np.clip(-np.tan(phi) * np.tan(delta), -1, 1))
    return 2 * np.degrees(sunset) / 15


# %% tags=["check"]
lengths = [day_length(latitude, 172) for latitude in (0, 47, 70, -70)]
check_answer(lengths, [12, 15.7, 24, 0], within=0.05)

# %% [markdown]
# **2.** On 21 June, which receives more extraterrestrial irradiation in 24 hours, the equator or the North
# Pole? Guess first. Then use `extraterrestrial` to write a function for the daily irradiation in kWh/m².


# %% tags=["starter"]
def daily_energy(latitude, day):
    """The daily extraterrestrial irradiation on level ground, in kWh/m2."""
    # Your answer
    return ...


# %% tags=["solution"]
def daily_energy(latitude, day):
    """The daily extraterrestrial irradiation on level ground, in kWh/m2."""
    # One interval can span the whole day. The pole receives more, because the
    # sun there is low but never sets.
    return extraterrestrial(latitude, day, [0, 24])[0] * 24 / 1000


# %% tags=["check"]
check_answer(
    [daily_energy(0, 172), daily_energy(90, 172)], [9.26, 12.62], within=0.02
)

# %% [markdown]
# **3.** The daily clearness index $K$ is not the mean of the hourly clearness indices. Write a function that
# computes $K$ from the hourly values of $k_t$ and $G_0$. The check uses a day at Dakar that is foggy until
# 10:00 and clear afterwards. The mean of its hourly indices is 0.60. Why is $K$ higher?


# %% tags=["starter"]
def daily_clearness(kt, g0):
    """The daily clearness index, from arrays of hourly kt and G0."""
    # Your answer
    return ...


# %% tags=["solution"]
def daily_clearness(kt, g0):
    """The daily clearness index, from arrays of hourly kt and G0."""
    # Each hour is weighted by its G0, and the fog came while G0 was small.
    return np.sum(kt * g0) / np.sum(g0)


# %% tags=["check"]
g0 = extraterrestrial(dakar.latitude, 172, np.arange(6, 19))
kt = np.array([0.3] * 4 + [0.75] * 8)
check_answer(daily_clearness(kt, g0), 0.631, within=0.002)
