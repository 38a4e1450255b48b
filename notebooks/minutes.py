# %% [markdown]
# # Minutes that keep the energy
#
# An engineer who sizes an inverter or a battery usually holds hourly means, and needs minutes. An hour of
# 600 W/m² may have been a steady haze, or sun and shade by turns, and only the second overloads an inverter.
# Can we invent minutes that keep each hour's energy, and behave as measured ones do? None of the four papers
# bridges that gap: the last starts from 20 minutes at most, and does not keep the energy. Here we build a bare
# [downscaler](../book/glossary.md#downscaling) in a dozen lines, see what is wrong with it, and mend it step by step into solarlib's.
#
# **Aims.** Separate the sun from the clouds, borrow minutes from look-alike hours, join them without a seam,
# share the beam among them, and learn where that fails.
# **Assumes** [the sun's geometry](sun.ipynb) and [the six measures of variability](downscaling.ipynb).
# **Runs in** about 15 seconds.

# %% tags=["parameters"]
station: str = "graz"  # a bundled name, a file, or a list of files
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # zone of stamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
max_days: int = 730  # the latest days to use
seed: int = 1  # for the choice of fragments

# %%
from solarlib.book import notebook as nb
from solarlib.models.minutes import interpolated
from solarlib.plots import fragments as fragment_plots
from solarlib.plots.scores import character
from solarlib.validation import contest
from solarlib.validation.scorecard import sides_of

raw = nb.read_station(globals())
nb.introduce(raw)

# %% [markdown]
# `raw` is `solarlib.read(station)`. We clean it, [hold out](../book/glossary.md#held-out-days) half of its days,
# and average those to hours. The hours are all that the downscaler will be shown. `unseen_downscaler` gives
# a model that has not met the held-out days, and `example_days` picks a dull, a middling and a bright one to draw.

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
# ## Take out the sun
#
# A piece of one day can be used on another only if the sun is first divided out. The
# [clearness index](../book/glossary.md#clearness-index) does not quite do that, since even a clear sky's falls towards the horizon. So we
# divide the global irradiance $G$ by what a cloudless sky would give, and get the
# [clear-sky index](../book/glossary.md#clear-sky-index):
#
# $$k = G / G_\text{clear}.$$
#
# It is near 1 with the sun out, near 0.3 in the shade, and above 1 when the edge of a cloud adds its light to the
# sun's. A first guess at the clear sky, $G_\text{prior}$, comes from physics: the simplified Solis model, given the
# site's altitude and the haze that pvlib's maps hold for the place and the season. The record then corrects it:
#
# $$\begin{aligned} G_\text{clear} &= G_\text{prior} \, e^{a + b x}, \\ x &= \frac{0.2}{0.2 + \cos z} - 0.3 . \end{aligned}$$
#
# Here $z$ is the sun's zenith angle, so $x$ grows as the sun sinks. The level $a$ and the slope $b$ are a straight line
# fitted to the hours that look clear, which are those close to the curve and in line with their neighbours. Each day has
# its own line, in which the nearest weeks weigh most. The first guess, $a = b = 0$, counts as two clear hours. So the many clear
# hours of a dry season overrule it, but not the few of a wet one, which may be broken hours that pass for clear.
# If [the clock](quality.ipynb) is off, the curve moves with it.

# %%
nb.figure(
    fragment_plots.clear_curve(hours, dates),
    "Hourly means on a dull, a middling and a bright day, the clear sky before and after the fit, and the clear-sky index.",
)

# %% [markdown]
# ## A bare downscaler
#
# Clouds are hard to model and easy to borrow. Call sixty measured minutes of $k$ a *fragment*. For each hour to be
# filled, we find the fragments whose means look most like it, draw one, and scale it to the hour's energy.
#
# The lessons use Graz, whatever the station. We lay out a summer's minutes with one row for each hour, under
# pvlib's clear sky. June and July make the library, and a day in August is to be filled.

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
# An hour is described by three numbers: its mean index, and the changes to the hours before and after it. A calm
# neighbourhood suggests a calm hour. Look-alikes are the nearest fragments in that space. We double the index, so that it
# weighs more in the distance than either change.


# %%
def describe(index):
    """A row for each hour: its index, and the changes to its two neighbours."""
    before, after = np.r_[index[0], index[:-1]], np.r_[index[1:], index[-1]]
    return np.column_stack([2 * index, before - index, after - index])


def bare_downscale(means, clear, fragments, rng, neighbours=8):
    """GHI by hour (row) and minute, from its means and the clear sky in that shape."""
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
bare = bare_downscale(means, clear[day], fragments, np.random.default_rng(1))

# %% [markdown]
# [`solarlib.downscale`](#solarlib.downscale) does the same job. The two draw different fragments, so we cannot compare them minute by
# minute. They must agree on every hour's mean, and roughly on the size of the mean [ramp](../book/glossary.md#ramp), which is the change
# from one minute to the next.

# %%
given = pd.Series(means, starts[day])
ours = solarlib.downscale(given, place, seed=1).to_numpy().reshape(-1, 60)
np.testing.assert_allclose(bare.mean(axis=1), ours.mean(axis=1))
assert 0.5 < np.abs(np.diff(bare)).mean() / np.abs(np.diff(ours)).mean() < 2

time = starts[day].hour[0] + np.arange(bare.size) / 60
rows = {"measured": measured[day], "by hand": bare, "solarlib": ours}
_, axes = plt.subplots(3, sharex=True, sharey=True, figsize=(7.6, 4.4))
colours = {"measured": "black", "by hand": "C1", "solarlib": "C0"}
for panel, (name, ghi) in zip(axes, rows.items(), strict=True):
    panel.plot(time, np.repeat(means, 60), color="grey", lw=1)
    panel.plot(time, ghi.ravel(), color=colours[name], lw=0.8)
    panel.set(title=name, ylabel="GHI (W/m²)")
plt.xlabel("hour (UTC)")
plt.show()

# %% [markdown]
# *Figure. A day at Graz as measured, and twice made again from its hourly means, which are the grey steps.*
#
# The bare version has the right kind of weather, and three faults. It judges a look-alike by too little. It draws each hour
# afresh, so that days come out more alike than they are. And it jumps on the hour, where one fragment ends and
# the next begins. We take them in turn.
#
# ## Better look-alikes
#
# A mean of $k = 1$ can be a clear sky, or sun and cloud edges by turns, and only the surroundings tell which. So we
# predict an hour's *roughness*, the logarithm of the mean size of its minutes' second differences:
#
# $$r = \log \left( \overline{|k_{i-1} - 2 k_i + k_{i+1}|} + 0.002 \right).$$
#
# The 0.002 keeps $r$ finite in a perfectly smooth hour. A ridge regression (least squares with a penalty on large
# coefficients), trained on the library, gives the expected roughness $\hat r$ from what the means show: how far
# they are out of line within two hours and within four, how bright they are, and how high the sun stands. The search
# then matches $\hat r$ and the sun's height as well as the three numbers above, and keeps 32 candidates. The library is
# cut at many offsets and also run backwards, so a year gives over a hundred thousand fragments.
#
# Where the input has DNI, the *beam index*, DNI over the clear sky's, joins the regression and the search. Two hours of
# $k = 0.7$ differ in it: a veil of thin cloud lets little of the beam through, and broken cloud about half.

# %%
nb.figure(
    fragment_plots.look_alikes(model, hours, dates),
    "The noon hour of the station's three days between its neighbours, and eight of its 32 candidates.",
)

# %% [markdown]
# No fragment may stray from the means much further than the library's do under equally steady means. On a day
# whose means are a smooth curve in the sun's height it may hardly stray at all, which keeps a cloudless day cloudless.
#
# ## The daily effect
#
# Some days are rougher than their means suggest from morning to night, because the wind is strong or the clouds are small.
# Independent draws would average that away. So each day gets one random number $u$ between 0 and 1, its *daily effect*.
# The candidates are ranked, from $q = 0$ to $q = 1$, by how far the hours around them were rougher than expected when they
# were measured, $r - \hat r$. A candidate's odds are highest where its rank is near $u$:
#
# $$\begin{aligned} w(q) = {} & e^{-4 |q - u|} \\ & + e^{-4 (q + u)} + e^{-4 (2 - q - u)} . \end{aligned}$$
#
# The last two terms are the first one's mirror images in $q = 0$ and $q = 1$. Without them, the calmest and the roughest
# candidates would be drawn too seldom.


# %%
def odds(rank, effect):
    """The share of the draws that goes to each rank, on a day with this effect."""
    images = (effect, -effect, 2 - effect)
    weight = sum(np.exp(-4 * np.abs(rank - image)) for image in images)
    return weight / weight.sum()


rank = (np.arange(32) + 0.5) / 32
for effect, dashes in ((0.1, "-"), (0.5, "--"), (0.9, "-.")):
    plt.plot(rank, 100 * odds(rank, effect), dashes, label=f"u = {effect}")
all_days = np.mean([odds(rank, effect) for effect in rank], axis=0)
plt.plot(rank, 100 * all_days, ":", color="black", label="all days")
plt.xlabel("rank q of the candidate, from calmest to roughest")
plt.ylabel("chance of being drawn (%)")
plt.legend(ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1))
plt.show()

# %% [markdown]
# *Figure. A day keeps to its own end of the candidates, yet over many days each candidate is as likely as any other.*
#
# ## Joining fragments
#
# A jump on the hour is called a [seam](../book/glossary.md#seam). Smoothing it away would be as wrong, since real minutes jump too. The aim is
# that the change across the boundary be a measured change: the one with which the later fragment began when it was
# recorded. The draw already favours a fragment that was recorded after a minute like the last one made. A gap $g$
# remains, and each fragment $f$ is bent to close its share $s$ of it:
#
# $$k(t) = f(t) + s \, g \, t + c \, t (1 - t).$$
#
# Here $t$ runs from 0 at the fragment's far end to 1 at the boundary. The second term *tilts* it. That changes its mean, so the
# third adds an *arch*, which is 0 at both ends, with $c$ chosen to restore the mean. The rougher of the two fragments takes
# the larger share, since a tilt shows less in it.


# %%
def bend(fragment, shift):
    """The fragment with its end moved by `shift`, and its start and mean as they were."""
    t = (np.arange(60) + 0.5) / 60
    tilt, arch = shift * t, t * (1 - t)
    return fragment + tilt - arch * tilt.mean() / arch.mean()


minute = np.arange(60)
earlier = 0.55 + 0.04 * np.sin(minute / 2)
later = 0.85 + 0.04 * np.sin(minute / 3)
gap = later[0] - earlier[-1]
joined = np.r_[bend(earlier, gap / 2), bend(later[::-1], -gap / 2)[::-1]]
assert np.isclose(joined[:60].mean(), earlier.mean())

plt.plot(np.r_[earlier, later], "--", color="grey", label="as drawn")
plt.plot(joined, label="tilted and arched")
plt.axvline(59.5, color="black", lw=0.5)
plt.xlabel("minute")
plt.ylabel("clear-sky index")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. Two toy fragments each close half of the gap between them. Both keep their detail and their mean.*
#
# In solarlib both ends of a fragment are tilted, and are also moved onto a smooth curve through the means, so that the
# arches stay small. Last, anything above [the BSRN limit for rare values](quality.ipynb) is passed to the hour's other minutes.
#
# ## Sharing the beam
#
# A tilted or tracking panel needs the direct normal irradiance $B$ and the diffuse $D$ apart. In every minute they must
# *close*, $G = D + B \cos z$, and each hour should keep the $B$ that it was given. A cloud that crosses the sun takes
# the beam and leaves the diffuse much as it was. So take $D$ to have one level $d$ through the hour, and give the beam the rest:
#
# $$B = \operatorname{clip}\left( \frac{G - d}{\cos z},\ 0,\ B_\text{clear} \right).$$
#
# In deep shade the beam goes out. At a bright cloud edge it stops at the clear sky's, and the
# [enhancement](../book/glossary.md#cloud-enhancement) is diffuse. The hour's mean of $B$ falls as $d$ rises, so halving an interval finds the
# $d$ that keeps it.


# %%
def share_beam(ghi, cos_zenith, mean_dni, clear_dni):
    """DNI by hour (row) and minute, that keeps each hour's `mean_dni`."""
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
clear_dni = 1.1 * sky["dni"].to_numpy().reshape(-1, 60)[day]  # a clean day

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
# *Figure. Four hours of made minutes. The beam takes the swings of the global irradiance, and the diffuse changes slowly.*
#
# solarlib differs in letting the diffuse level drift smoothly from hour to hour, and in fitting $B_\text{clear}$ to the record
# as it fits $G_\text{clear}$. Given GHI alone, it first estimates each hour's beam with the DIRINT model, and then shares that.
#
# ## The whole station
#
# Now for the held-out days of the station itself. A record that has DNI or DHI comes back with all three components.

# %%
made = solarlib.downscale(hours, model=model, seed=seed)
plots.days_compared({"measured": testing, "from hours": made}, dates, hours)

# %% [markdown]
# *Figure. The station's three days again. The grey steps are the hourly means of GHI that the downscaler was given.*

# %%
miss = made.values().reshape(-1, 60).mean(axis=1) - hours.values().clip(0)
worst = max(np.nanmax(np.abs(miss)), 0.001)
nb.say(f"Every hour keeps its mean to within {worst:.3f} W/m².")

# %% [markdown]
# The clouds are not at the measured minutes, and cannot be. The series is right in character, which is what a
# statistic such as a clipping loss needs. It is no record of what happened.
#
# [`solarlib.compare`](#solarlib.compare) scores that character. In the table, `ramp ks` is the largest gap between the two
# distributions of ramps. The ramp percentiles, and the energy `clipped` above the measured 90th percentile, are synthetic over
# measured. `seam` compares the ramps across the boundaries with those inside, relative to the measurements. `day rank` asks
# whether the broken days are the right ones. For each of [the six measures](downscaling.ipynb), the overlap is the area that the measured
# and the synthetic distributions share, and `least overlap` is the smallest of the six. The best value is 0 for `ramp ks`, and 1 for all the others. The baseline
# draws the clearness index in straight lines from mean to mean.

# %%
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
    for step in (10, 60):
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
        "Held-out days, from means of GHI alone. Least overlap is the worst of the six measures.",
    )
else:
    nb.say("This record has no minutes, so that table is left out.")

# %%
if record.sun.step < 3600:
    cards = {
        "downscaler": solarlib.compare(ghi_alone, made),
        "interpolation": solarlib.compare(ghi_alone, interpolated(hours)),
    }
    nb.figure(
        character(sides_of(cards)),
        f"Made from hourly means, and compared with the measurements as {record.sun.step / 60:g}-minute means.",
    )

# %% [markdown]
# An overlap falls short of 1 by chance alone, and the more so the fewer the days. [Other stations](../book/stations.md) give the scores on
# whole years, and [the chapter on clipping](clipping.ipynb) scores the beam by a PV plant's yield.
#
# ## Where it is weak
#
# **The speed of the clouds.** Means say how deep the shadows are, but hardly how fast they pass. The packaged model therefore
# brings Graz's sheltered, slow skies everywhere, and at a windy site its ramps are too few and too small. The argument `speed`
# plays the library faster. Up to a speed of 2 it also sharpens the edges of the shadows, which then pass within a minute. Beyond that
# it softens them again, since a minute's mean begins to hold whole clouds. A model fitted to local minutes is better still.

# %%
if has_minutes:
    coarse = ghi_alone.average("1h")
    by_speed = {
        speed: contest.headline_scores(
            solarlib.compare(
                ghi_alone, model.downscale(coarse, speed=speed, seed=seed)
            )
        )
        for speed in (0.5, 1.0, 2.0, 3.0)
    }
    table = pd.DataFrame.from_dict(by_speed, orient="index").rename_axis("speed")
    nb.table(
        table[["ramp_ks", "ramp_99", "clipped", "overlap"]],
        "minutes_speed",
        "From hourly means of GHI, at four speeds. Overlap is the mean over the six measures.",
    )
    nb.say(
        f"Of these, the distribution of the ramps is closest to the measured one at a speed of {table['ramp_ks'].idxmin():g}."
    )
else:
    nb.say("Without measured minutes, no speed can be chosen.")

# %% [markdown]
# **Smooth input.** Satellite and reanalysis data average over kilometres, and typical years are partly modelled. Their means are
# steadier than a pyranometer's, so they get calmer minutes than the ground has.
#
# **One point.** The minutes are those of a sensor. A large plant averages over its area and sees gentler ramps.
#
# ## Summary
#
# Minutes can be invented that keep each hour's energy exactly, and behave much as measured ones do. Divide by a clear sky, borrow
# measured minutes from a look-alike hour, bend them to meet their neighbours, and give their swings to the beam. What the means
# cannot tell, above all how fast the clouds pass, comes from the library's climate or from you. [The explorer](explorers.ipynb#a-day-from-coarser-and-coarser-means)
# shows how much is lost as the means grow coarser.

# %%
if has_minutes:
    ratios = [
        scored[60, name]["ramp_99"] for name in ("downscaler", "interpolation")
    ]
    nb.say(
        f"Here, from hourly means, the 99th percentile of the ramps is {ratios[0]:.2f} of the measured one.",
        f"With interpolation it is {ratios[1]:.2f}.",
    )

# %% [markdown]
# ## Further reading
#
# - Grantham and colleagues (2017), in [the bibliography](../book/bibliography.md), also draw on stored sequences, for five-minute values.
# - pvlib's reference describes the clear sky (`clearsky.simplified_solis`) and the separation model (`irradiance.dirint`).
# - [Downscale a file](../book/downscale.md) gives the commands, a speed for each station that we tried, and what each part of the method is worth.
#
# ## Exercises
#
# **1. Measure a seam.** Write `seam(minutes)`, for an array with a row for each hour. It is the mean size of the changes across
# the boundaries between rows, over that of the changes within rows. Then try it on `measured[day]`, `bare` and `ours`.
# A day has only a dozen boundaries, so even the measured minutes may be far from 1.


# %% tags=["starter"]
def seam(minutes):
    """The mean ramp across the boundaries between rows, over that within rows."""
    # Your answer
    return ...


# %% tags=["solution"]
def seam(minutes):
    """The mean ramp across the boundaries between rows, over that within rows."""
    across = np.abs(minutes[1:, 0] - minutes[:-1, -1])
    return across.mean() / np.abs(np.diff(minutes, axis=1)).mean()


# %% tags=["check"]
check_answer(seam(np.array([[1.0, 2, 3], [9, 8, 7], [3, 4, 5]])), 5)

# %% [markdown]
# **2. Keep the mean under a ceiling.** `bare_downscale` scales a fragment with no thought for what the sun allows. Write
# `under_ceiling(ghi, ceiling)`, for one hour. It cuts each minute down to the ceiling, and shares what was cut among the others
# in proportion to their room under it, so that the mean is kept.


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
# **3. Faster clouds.** Write `twice_as_fast(fragments)`, which joins each pair of rows into one and keeps every other minute,
# beginning with the first. Drop a last row that has no partner. Then give `bare_downscale` the faster library. Does the mean ramp double?
# One day's draw is noisy, so average over twenty seeds.


# %% tags=["starter"]
def twice_as_fast(fragments):
    """Half as many fragments of the same length, played at twice the speed."""
    # Your answer
    return ...


# %% tags=["solution"]
def twice_as_fast(fragments):
    """Half as many fragments of the same length, played at twice the speed."""
    # The mean ramp grows by less than two: a ramp cannot be deeper than its shadow.
    pairs = len(fragments) // 2
    return fragments[: 2 * pairs].reshape(pairs, -1)[:, ::2]


# %% tags=["check"]
check_answer(
    twice_as_fast(np.arange(20.0).reshape(5, 4)), [[0, 2, 4, 6], [8, 10, 12, 14]]
)
