# %% [markdown]
# # Downscaling hourly data to one minute
#
# An engineer who sizes an inverter or a battery usually has hourly means of irradiance, but needs 1-minute
# data. An hourly mean of 600 W/m² may come from steady haze, or from alternating sun and shade, and only the
# second overloads an inverter. Can we generate 1-minute values that keep each hour's energy and vary as
# measured values do?
#
# None of the four papers does this. The method of Frimane and colleagues comes closest, but it starts from
# means of at most 20 minutes and does not keep their energy. In this chapter we write a simple
# [downscaler](../book/glossary.md#downscaling), find its faults, and see how solarlib corrects them.
#
# **Aims.** Separate the effect of clouds from the movement of the sun, resample measured data from similar
# hours, join the pieces without jumps, add the direct irradiance, and learn where the method fails.
#
# **Assumes** [the sun's geometry](sun.ipynb) and [the six measures of variability](downscaling.ipynb).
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
max_days: int = 730  # the latest days to use
seed: int = 1  # for the choice of fragments
checks: bool = True  # also score 10-minute input and other cloud speeds

# %%
from solarlib.book import notebook as nb
from solarlib.models.minutes import interpolated
from solarlib.plots import fragments as fragment_plots
from solarlib.plots.scores import character
from solarlib.quality import clean
from solarlib.validation import contest
from solarlib.validation.scorecard import sides_of

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# The variable `raw` holds the station's record, as `solarlib.read(station)` returns it. We clean it, [hold
# out](../book/glossary.md#held-out-days) half of its days for testing, and average those days to hours. The
# downscaler will see only these hourly means. `unseen_downscaler` returns a model that was not fitted to the
# test days, and `example_days` picks a cloudy, an average and a sunny day to plot.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pvlib
import solarlib
from solarlib import plots, validation
from solarlib.book import check_answer

record = validation.latest_days(solarlib.clean(raw), max_days)
if record.step < pd.Timedelta("1min"):
    record = record.average("1min")
training, testing, rule = validation.split_days(record)
model = validation.unseen_downscaler(training)
hours, dates = testing.average("1h"), validation.example_days(testing)

# %%
nb.say(f"We hold out {rule}.", contest.fairness(training, rule))

# %% [markdown]
# ## The clear-sky index
#
# To reuse measurements from one day on another, we must first remove the effect of the sun's position. The
# [clearness index](../book/glossary.md#clearness-index) does not do this completely, because even under a
# clear sky it decreases towards the horizon. We therefore divide the global horizontal irradiance (GHI) $G$
# by its value under a cloudless sky. The result is the [clear-sky
# index](../book/glossary.md#clear-sky-index):
#
# $$k_c = G / G_\text{clear}.$$
#
# It is near 1 in full sunshine and near 0.3 in the shade of a cloud. It exceeds 1 when a nearby cloud
# reflects extra light onto the sensor, which is called [cloud
# enhancement](../book/glossary.md#cloud-enhancement).
#
# A first estimate of the clear-sky irradiance, $G_\text{prior}$, comes from the simplified Solis model, using
# the site's altitude and pvlib's climatology of haze. We then adjust it to the record:
#
# $$\begin{aligned} G_\text{clear} &= G_\text{prior} \, e^{a + b x}, \\ x &= \frac{0.2}{0.2 + \cos\theta} - 0.3 . \end{aligned}$$
#
# Here $\theta$ is the solar zenith angle, so $x$ increases towards the horizon, like the air mass. We fit $a$
# and $b$ by least squares to the hours that look cloudless, which are those close to the curve and consistent
# with their neighbours. Each day has its own fit, in which the nearest weeks have the most weight.
#
# We regularise the fit by adding two invented clear hours that agree exactly with $G_\text{prior}$. A dry season has enough
# real clear hours to outweigh them. A wet season has few, so its fit stays near the physical model. A few partly
# cloudy hours that happen to look clear therefore cannot distort the fit.

# %% tags=["report"]
nb.figure(
    fragment_plots.clear_curve(hours, dates),
    "Top: hourly mean GHI on a cloudy, an average and a sunny day, with the clear-sky model before and after fitting. Bottom: the resulting clear-sky index.",
)

# %% [markdown]
# ## A simple downscaler
#
# Clouds are difficult to model, but we can copy their effect from measurements. We call sixty consecutive
# measured minutes of $k_c$ a *fragment*, and a collection of fragments a *library*. For each hour to be
# filled, we find the fragments with the most similar hourly means, draw one at random, and scale it to the
# hour's energy. This technique is known as *nearest-neighbour resampling*.
#
# The worked examples always use Graz. We arrange one summer's 1-minute data with one row per hour. June and
# July form the library, and we will fill one day in August.

# %%
graz = solarlib.clean(solarlib.read("graz"))
place = pvlib.location.Location(47.047, 15.436, altitude=344)
summer = graz.data.loc["2017-06":"2017-08", ["ghi", "dni"]]
middles = summer.index + pd.Timedelta("30s")
sun = place.get_solarposition(middles, method="ephemeris")
sky = place.get_clearsky(middles, model="simplified_solis", solar_position=sun)

measured = summer["ghi"].to_numpy().reshape(-1, 60)
clear = sky["ghi"].to_numpy().reshape(-1, 60)
starts = summer.index[::60]
usable = (clear.min(axis=1) > 50) & ~np.isnan(measured).any(axis=1)
library = usable & (starts.month < 8)
day = usable & (starts.strftime("%m-%d") == "08-21")
fragments = measured[library] / clear[library]

# %% [markdown]
# We describe an hour by three numbers: its mean clear-sky index, and the differences from the previous and
# the next hour. Small differences suggest a steady sky within the hour too. The most similar fragments are
# the nearest ones in these three coordinates. We multiply the index by 2 to give it more weight than either
# difference.


# %%
def describe(index):
    """A row for each hour: its index, and the changes to its two neighbours."""
    before, after = np.r_[index[0], index[:-1]], np.r_[index[1:], index[-1]]
    return np.column_stack([2 * index, before - index, after - index])


def simple_downscale(means, clear, fragments, rng, neighbours=8):
    """1-minute GHI with one row per hour, the same shape as `clear`."""
    wanted = describe(means / clear.mean(axis=1))
    offered = describe(fragments.mean(axis=1))
    minutes = np.empty(clear.shape)
    for hour, mean in enumerate(means):
        distance = np.linalg.norm(offered - wanted[hour], axis=1)
        nearest = np.argsort(distance, kind="stable")[:neighbours]
        shape = fragments[rng.choice(nearest)] * clear[hour]
        minutes[hour] = shape * mean / shape.mean()
    return minutes


means = measured[day].mean(axis=1)
simple = simple_downscale(means, clear[day], fragments, np.random.default_rng(1))

# %% [markdown]
# [`solarlib.downscale`](#solarlib.downscale) does the same job. The two methods draw different fragments, so
# we cannot compare them minute by minute. But they must agree on every hourly mean. They should also roughly
# agree on the mean size of the [ramps](../book/glossary.md#ramp), which are the changes from one minute to
# the next.

# %%
given = pd.Series(means, starts[day])
ours = solarlib.downscale(given, place, seed=1).to_numpy().reshape(-1, 60)
np.testing.assert_allclose(simple.mean(axis=1), ours.mean(axis=1))
assert 0.5 < np.abs(np.diff(simple)).mean() / np.abs(np.diff(ours)).mean() < 2

time = starts[day].hour[0] + np.arange(simple.size) / 60
rows = {"measured": measured[day], "by hand": simple, "solarlib": ours}
_, axes = plt.subplots(3, sharex=True, sharey=True, figsize=(7.6, 4.4))
colours = {"measured": "black", "by hand": "C1", "solarlib": "C0"}
for panel, (name, ghi) in zip(axes, rows.items(), strict=True):
    panel.plot(time, np.repeat(means, 60), color="grey", lw=1)
    panel.plot(time, ghi.ravel(), color=colours[name], lw=0.8)
    panel.set(title=name, ylabel="GHI (W/m²)")
plt.xlabel("hour (UTC)")
plt.show()

# %% [markdown]
# *Figure. One day at Graz as measured, and as generated from its hourly means by our simple function and by
# solarlib. The grey steps are the hourly means.*
#
# The simple version produces the right kind of weather, but it has three faults. Its three numbers are not
# enough to recognise a similar hour. It draws each hour independently, so the generated days differ from each
# other less than real days do. And it jumps at the start of each hour, where one fragment ends and the next
# begins. The next three sections correct these faults.
#
# ## Finding similar hours
#
# An hourly mean of $k_c = 1$ can come from a clear sky, or from shadows that alternate with cloud
# enhancement. Only the surrounding hours can tell us which. We measure the variability within an hour by its
# *roughness* $r$, the logarithm of the mean absolute second difference of its 1-minute values:
#
# $$r = \log \left( \overline{|k_{c,i-1} - 2 k_{c,i} + k_{c,i+1}|} + 0.002 \right).$$
#
# Here $i$ counts the minutes, and the bar is the mean over the hour. The constant 0.002 keeps $r$ finite in a
# perfectly smooth hour.
#
# The roughness of an input hour is unknown, so we predict it. The prediction $\hat r$ comes from a *ridge
# regression*, which is least squares with a penalty on large coefficients, fitted to the library. Its inputs
# are the level of the nearby hourly means, how much they vary, and the solar elevation. The search then
# matches $\hat r$ and the solar elevation as well as the three numbers above, and keeps the 32 nearest
# fragments as candidates. A fragment need not start on the hour, and we also use it reversed in time, so one year
# gives more than 100,000 of them.
#
# If the input includes the direct normal irradiance (DNI), we also match the *beam index*, which is DNI
# divided by its clear-sky value. It distinguishes two kinds of hour with $k_c = 0.7$. A uniform layer of thin
# cloud transmits little direct irradiance, whereas broken cloud transmits about half.

# %%
nb.figure(
    fragment_plots.look_alikes(model, hours, dates),
    "Eight of the 32 candidate fragments for the noon hour of each example day. The black steps are the mean clear-sky index of that hour and of its two neighbours.",
)

# %% [markdown]
# We also set an upper limit on the fluctuations within an hour, which grows with the variation among the nearby
# hourly means. A fragment above this limit is scaled down. If a
# day's hourly
# means follow a smooth curve, the limit is almost zero, so a cloudless day stays cloudless.
#
# ## Variation between days
#
# Some days are more variable from morning to evening than their hourly means suggest, because the wind is
# strong or the clouds are small. Independent draws for each hour would average this away. We therefore give
# each day one random number $u$ between 0 and 1, its *daily effect*.
#
# For each candidate we know $r - \hat r$, which says how much rougher than predicted it was when it was
# measured. We average this over about two hours before and after the fragment, to see whether its day was a rough
# one. We rank the candidates by that average, from $q = 0$ for
# the calmest to $q = 1$ for the roughest. The probability of drawing a candidate is proportional to a weight
# that is largest where $q$ is near $u$:
#
# $$\begin{aligned} w(q) = {} & e^{-4 |q - u|} \\ & + e^{-4 (q + u)} + e^{-4 (2 - q - u)} . \end{aligned}$$
#
# The last two terms are reflections of the first at $q = 0$ and $q = 1$. Without them, the calmest and the
# roughest candidates would be drawn too rarely.


# %%
def probability(rank, effect):
    """The probability of drawing each rank, on a day with this daily effect."""
    images = (effect, -effect, 2 - effect)
    weight = sum(np.exp(-4 * np.abs(rank - image)) for image in images)
    return weight / weight.sum()


rank = (np.arange(32) + 0.5) / 32
for effect, dashes in ((0.1, "-"), (0.5, "--"), (0.9, "-.")):
    plt.plot(rank, 100 * probability(rank, effect), dashes, label=f"u = {effect}")
all_days = np.mean([probability(rank, effect) for effect in rank], axis=0)
plt.plot(rank, 100 * all_days, ":", color="black", label="all days")
plt.xlabel("rank q of the candidate, from calmest to roughest")
plt.ylabel("probability of being drawn (%)")
plt.legend(ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1))
plt.show()

# %% [markdown]
# *Figure. The probability of drawing each of the 32 candidates, for three values of the daily effect u. Each
# day favours one part of the ranking, but over many days all candidates are equally likely.*
#
# ## Joining the fragments
#
# An artificial jump at the boundary between two hours is called a [seam](../book/glossary.md#seam). We could smooth
# the boundary, but real irradiance can jump in any minute. Instead, we reuse a
# measured change. In the original record, the later fragment's first value differed from the minute before it by
# some amount $\Delta$. We make the step at the boundary equal to $\Delta$. In the example below, $\Delta$ is 0.
#
# Besides $w(q)$, the random draw has a second weight, which favours fragments that start near the end of the previous
# one. The step still differs from $\Delta$ by a small *mismatch* $g$. We move the two ends towards each other, so $g$
# has opposite signs for the two fragments. Each fragment $f$ removes a fraction $s$ of the mismatch, and the two
# fractions add up to 1:
#
# $$k_c(t) = f(t) + s \, g \, t + c \, t (1 - t).$$
#
# Here $t$ runs from 0 at the far end of the fragment to 1 at the boundary. The second term is a straight line
# that *tilts* the fragment. Tilting changes the mean, so the third term adds a parabola, or *arch*, which is
# zero at both ends. We choose $c$ to restore the mean. The rougher of the two fragments takes the larger
# fraction $s$, because a tilt is less noticeable in it.


# %%
def bend(fragment, shift):
    """Move the fragment's end by `shift`, keeping its start and its mean."""
    t = (np.arange(60) + 0.5) / 60
    tilt, arch = shift * t, t * (1 - t)
    return fragment + tilt - arch * tilt.mean() / arch.mean()


minute = np.arange(60)
earlier = 0.55 + 0.04 * np.sin(minute / 2)
later = 0.85 + 0.04 * np.sin(minute / 3)
gap = later[0] - earlier[-1]
joined = np.r_[bend(earlier, gap / 2), bend(later[::-1], -gap / 2)[::-1]]
assert np.isclose(joined[:60].mean(), earlier.mean())

plt.plot(np.r_[earlier, later], "--", color="grey", label="before joining")
plt.plot(joined, label="after joining")
plt.axvline(59.5, color="black", lw=0.5)
plt.xlabel("minute")
plt.ylabel("clear-sky index")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Two artificial fragments, before and after joining. Each removes half of the mismatch, and both
# keep their short-term variation and their mean.*
#
# In solarlib, both ends of each fragment are adjusted in this way. If a value then exceeds the limit for
# *extremely rare* values from [the chapter on quality control](quality.ipynb), the excess is moved to the other minutes of the hour.
#
# ## Direct and diffuse irradiance
#
# To simulate a tilted or tracking panel, we need the DNI and the diffuse irradiance $D$ separately. In every
# minute they must satisfy the *closure equation* $G = D + \text{DNI} \cos\theta$, and each hour should keep
# the mean DNI of the input.
#
# A cloud that passes in front of the sun blocks the direct irradiance, but hardly changes the diffuse. We
# therefore assume a constant diffuse level $d$ within the hour, and attribute the rest of $G$ to the DNI:
#
# $$\text{DNI} = \operatorname{clip}\left( \frac{G - d}{\cos\theta},\ 0,\ \text{DNI}_\text{clear} \right).$$
#
# The function clip keeps the DNI between zero and its clear-sky value, so any cloud enhancement counts as
# diffuse. In a shadow so deep that $G$ is below $d$, all of $G$ is diffuse. The hour's mean DNI decreases as $d$ increases, so we can use bisection to find the $d$ that gives
# the required mean.


# %%
def share_beam(ghi, cos_zenith, mean_dni, clear_dni):
    """1-minute DNI with one row per hour, keeping each hour's `mean_dni`."""
    low, high = np.zeros(len(ghi)), ghi.max(axis=1)
    for _ in range(40):
        diffuse = (low + high) / 2
        dni = np.clip((ghi - diffuse[:, None]) / cos_zenith, 0, clear_dni)
        too_much = dni.mean(axis=1) > mean_dni
        low = np.where(too_much, diffuse, low)
        high = np.where(too_much, high, diffuse)
    return dni


mean_dni = summer["dni"].to_numpy().reshape(-1, 60)[day].mean(axis=1)
cos_zenith = np.cos(np.radians(sun["zenith"].to_numpy())).reshape(-1, 60)[day]
# On this day the air was clearer than the model assumes.
clear_dni = 1.1 * sky["dni"].to_numpy().reshape(-1, 60)[day]

given = pd.DataFrame({"ghi": means, "dni": mean_dni}, starts[day])
three = solarlib.downscale(given, place, seed=1)
ghi, dni = (three[name].to_numpy().reshape(-1, 60) for name in ("ghi", "dni"))
by_hand = share_beam(ghi, cos_zenith, mean_dni, clear_dni)
np.testing.assert_allclose(by_hand.mean(axis=1), dni.mean(axis=1), atol=1)
assert np.corrcoef(by_hand.ravel(), dni.ravel())[0, 1] > 0.95

# %%
noon = (time >= 9) & (time < 13)
_, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7.6, 4.2))
top.plot(time[noon], three["ghi"][noon], lw=1, label="global")
top.fill_between(time[noon], three["dhi"][noon], color="silver", label="diffuse")
bottom.plot(time[noon], three["dni"][noon], lw=1, label="solarlib")
bottom.plot(time[noon], by_hand.ravel()[noon], "--", lw=1, label="by hand")
top.set(ylabel="GHI and DHI (W/m²)", ylim=(0, None))
bottom.set(xlabel="hour (UTC)", ylabel="DNI (W/m²)")
for panel in (top, bottom):
    panel.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97))
plt.show()

# %% [markdown]
# *Figure. Four hours of generated 1-minute data. Top: GHI and its diffuse part (DHI), which changes slowly except in deep shadows.
# Bottom: the DNI, which carries almost all of the fluctuations.*
#
# solarlib also lets the diffuse level change smoothly from hour to hour, and it fits the clear-sky DNI to the
# record. If the input has only GHI, it first estimates each hour's DNI with DIRINT, a [separation
# model](../book/glossary.md#separation-model) that splits GHI into its direct and diffuse parts.
#
# ## Results at the station
#
# We now downscale the station's own test days. If the record has DNI or diffuse irradiance, the result has
# all three components.

# %% tags=["report"]
made = solarlib.downscale(hours, model=model, seed=seed)
plots.days_compared({"measured": testing, "downscaled": made}, dates, hours)

# %% [markdown]
# *Figure. GHI on three example days, as measured and as downscaled to one minute. The grey steps are the
# hourly means that the downscaler was given.*

# %%
miss = made.values().reshape(-1, 60).mean(axis=1) - hours.values().clip(0)
worst = max(np.nanmax(np.abs(miss)), 0.001)
energy_is_kept = (
    f"Every downscaled hour keeps its mean GHI to within {worst:.3f} W/m²."
)
nb.say(energy_is_kept)

# %% [markdown]
# The generated clouds do not pass at the same minutes as the real ones, because hourly means do not contain
# that information. We can only ask that the *statistics* be right. [`solarlib.compare`](#solarlib.compare)
# computes them. As a baseline, we also score linear interpolation of the clearness index between the hourly
# means.
#
# We compute these scores if the station has 1-minute measurements.
#
# | Score | What it measures | Best value |
# |---|---|---|
# | least overlap | the area shared by the two distributions of a daily measure of variability, for the worst of six measures | 1 |
# | KS distance of ramps | the largest difference between the two cumulative distributions of ramps (Kolmogorov-Smirnov) | 0 |
# | ramp ratios | a percentile of the generated ramps, divided by the measured percentile | 1 |
# | seam ratio | the size of the jumps between input intervals, compared with the measured data (see exercise 1) | 1 |
# | rank correlation of days | whether the most variable days are the same in both series | 1 |
# | peak energy ratio | the energy above the measured 90th percentile of GHI, generated divided by measured | 1 |

# %% tags=["report"]
headings = {
    "from_minutes": "input step (min)",
    "ramp_ks": "KS distance of ramps",
    "ramp_90": "ramp ratio, 90th",
    "ramp_99": "ramp ratio, 99th",
    "ramp_99.9": "ramp ratio, 99.9th",
    "seam": "seam ratio",
    "day_rank": "rank correlation of days",
    "clipped": "peak energy ratio",
    "overlap": "mean overlap",
}
has_minutes = record.sun.step == 60
ghi_alone = testing.replace(testing.data[["ghi"]])
if has_minutes:
    models = {"downscaler": model}
    if not contest.is_graz(record):
        local = nb.attempt(
            "a local model", lambda: solarlib.Downscaler.fit(training)
        )
        if local:
            models["local downscaler"] = local
    scored = {}
    for step in (10, 60) if checks else (60,):
        coarse = ghi_alone.average(f"{step}min")
        rivals = {
            name: one.downscale(coarse, seed=seed) for name, one in models.items()
        }
        for name, one in (rivals | {"interpolation": interpolated(coarse)}).items():
            scored[step, name] = contest.downscaling_scores(ghi_alone, one, step)
    table = pd.DataFrame.from_dict(scored, orient="index")
    nb.table(
        table.rename_axis(["from_minutes", "method"]),
        "minutes_scores",
        "Scores on the test days, when only GHI is downscaled. The best value is 0 for the "
        "Kolmogorov-Smirnov (KS) distance, and 1 for every other score. Each ratio is the generated "
        "value divided by the measured one."
        + " The local downscaler was fitted to the station's other days."
        * (len(models) > 1),
        headings=headings,
    )
else:
    nb.say(
        "This record has no 1-minute measurements, so these scores cannot be computed."
    )

# %% tags=["report"]
if record.sun.step < 3600:
    cards = {
        "downscaler": solarlib.compare(ghi_alone, made),
        "interpolation": solarlib.compare(ghi_alone, interpolated(hours)),
    }
    nb.figure(
        character(sides_of(cards)),
        f"Four statistics of GHI at a step of {record.sun.step / 60:g} min, as measured and as generated from hourly means. "
        "Top: the distribution of the clearness index, and the probability that a ramp exceeds a given size. "
        "Bottom: the autocorrelation, and the energy above a given irradiance.",
    )

# %% [markdown]
# Because of sampling error, even a perfect generator would have an overlap below 1, especially on a short
# record. [The results from other stations](../book/stations.md) give the scores for whole years.
#
# ## Limitations
#
# **Cloud speed.** Hourly means show how much light the clouds block, but hardly how fast they move. The
# *packaged* model, which comes with solarlib, was fitted at Graz, where winds are light, so at a windy site its ramps are too few and too
# small. The argument `speed` is the cloud speed relative to Graz, so a value of 2 compresses two measured minutes
# into one. The edges of the shadows become sharper as the speed rises to 2. At higher speeds they become softer
# again, because
# whole clouds then pass within one minute. A
# model fitted to local 1-minute data is better still.

# %% tags=["report"]
if has_minutes and checks:
    coarse = ghi_alone.average("1h")
    by_speed = {
        speed: contest.headline_scores(
            solarlib.compare(
                ghi_alone,
                rivals["downscaler"]
                if speed == 1
                else model.downscale(coarse, speed=speed, seed=seed),
            )
        )
        for speed in (0.5, 1.0, 2.0, 3.0)
    }
    table = pd.DataFrame.from_dict(by_speed, orient="index").rename_axis("speed")
    nb.table(
        table[["ramp_ks", "ramp_99", "clipped", "overlap"]],
        "minutes_speed",
        "Scores from hourly GHI at four relative cloud speeds. The overlap is the mean over the six measures of variability.",
        headings=headings,
    )
    nb.say(
        f"Of these speeds, {table['ramp_ks'].idxmin():g} gives the smallest KS distance between the generated and the measured ramps."
    )
elif not has_minutes:
    nb.say(
        "The best cloud speed cannot be estimated without 1-minute measurements."
    )

# %% [markdown]
# **Smooth input.** Satellite and reanalysis data are averages over several kilometres, and typical meteorological years are
# partly modelled. Their hourly means vary less than a pyranometer's, so the generated 1-minute values vary
# too little as well.
#
# **A single point.** By default the result represents one sensor. A large plant averages over its area and has
# smaller ramps. [The chapter on clipping](clipping.ipynb) shows how to allow for this with `plant_area`.
#
# ## Summary
#
# We can generate 1-minute data that keep each hour's energy exactly and have realistic variability. The
# method converts irradiance to the clear-sky index, draws a measured fragment from a similar hour, joins it
# to its neighbours, and attributes the fluctuations to the DNI. What the hourly means cannot show, above all
# the cloud speed, must come from the library or from the user. [An
# interactive figure](explorers.ipynb#a-day-from-coarser-and-coarser-means) shows how much information is lost as the
# input step grows.

# %% tags=["summary"]
if has_minutes:
    downscaled, baseline = scored[60, "downscaler"], scored[60, "interpolation"]
    nb.say(
        energy_is_kept,
        f"The 99th percentile of the generated 1-minute ramps is {downscaled['ramp_99']:.2f} times the measured value,",
        f"and the energy in the peaks is {downscaled['clipped']:.2f} times the measured value.",
        f"With linear interpolation, these ratios are {baseline['ramp_99']:.2f} and {baseline['clipped']:.2f}.",
    )
else:
    ramp = made.ghi.diff().abs()[made.ghi > 0].quantile(0.99)
    nb.say(
        energy_is_kept,
        f"In 1 % of the daylight minutes, the generated GHI changes by more than {ramp:.0f} W/m².",
        "This station has no 1-minute measurements with which to check that figure.",
    )

# %% [markdown]
# ## Further reading
#
# - Grantham and colleagues (2017), in [the bibliography](../book/bibliography.md), also resample stored
#   measurements, to generate 5-minute values.
# - pvlib's reference describes the clear-sky model (`clearsky.simplified_solis`) and the separation model
#   (`irradiance.dirint`).
# - [Downscale a file](../book/downscale.md) gives the commands, and the best cloud speed at each station that
#   we tested.
# - [Tuning the downscaler](../book/tuning.md) measures how much each part of the method contributes.
#
# ## Exercises
#
# **1. Measure a seam.** Write `seam(minutes)` for an array with one row per hour. It returns the mean
# absolute change across the boundaries between rows, divided by the mean absolute change within rows. Then
# try it on `measured[day]`, `simple` and `ours`. One day has only about twelve boundaries, so even the
# measured value may be far from 1.


# %% tags=["starter"]
def seam(minutes):
    """The mean ramp across the boundaries of rows, divided by that within rows."""
    # Your answer
    return ...


# %% tags=["solution"]
def seam(minutes):
    """The mean ramp across the boundaries of rows, divided by that within rows."""
    across = np.abs(minutes[1:, 0] - minutes[:-1, -1])
    return across.mean() / np.abs(np.diff(minutes, axis=1)).mean()


# %% tags=["check"]
check_answer(seam(np.array([[1.0, 2, 3], [9, 8, 7], [3, 4, 5]])), 5)

# %% [markdown]
# **2. Keep the mean under a ceiling.** `simple_downscale` can scale a fragment to values that are physically
# impossible. Write `under_ceiling(ghi, ceiling)` for one hour. It reduces every value above the ceiling to
# the ceiling. To keep the mean, it then adds the removed energy to the other minutes, in proportion to their
# distance below the ceiling.


# %% tags=["starter"]
def under_ceiling(ghi, ceiling):
    """`ghi` with the same mean, and no value above `ceiling`."""
    # Your answer
    return ...


# %% tags=["solution"]
def under_ceiling(ghi, ceiling):
    """`ghi` with the same mean, and no value above `ceiling`."""
    held = np.minimum(ghi, ceiling)
    room = ceiling - held
    return held + room * (ghi - held).sum() / room.sum()


# %% tags=["check"]
check_answer(
    under_ceiling(np.array([1200.0, 900, 700, 400]), 1000), [1000, 920, 760, 520]
)

# %% [markdown]
# **3. Faster clouds.** Write `twice_as_fast(fragments)`, which joins each pair of rows into one row and keeps
# every second minute, starting with the first. If the number of rows is odd, drop the last one. Then run
# `simple_downscale` with the faster library. Does the mean ramp double? The result for one day is noisy, so
# average it over twenty seeds.


# %% tags=["starter"]
def twice_as_fast(fragments):
    """Half as many fragments of the same length, played at twice the speed."""
    # Your answer
    return ...


# %% tags=["solution"]
def twice_as_fast(fragments):
    """Half as many fragments of the same length, played at twice the speed."""
    # The mean ramp less than doubles, because a shadow's depth limits its ramp.
    pairs = len(fragments) // 2
    return fragments[: 2 * pairs].reshape(pairs, -1)[:, ::2]


# %% tags=["check"]
check_answer(
    twice_as_fast(np.arange(20.0).reshape(5, 4)), [[0, 2, 4, 6], [8, 10, 12, 14]]
)
