# %% [markdown]
# # Inverter clipping and ramps in a PV plant
#
# An inverter converts the direct current (DC) of a photovoltaic (PV) array into alternating current (AC), up
# to a maximum power. Panels are cheap, so the array is usually rated above its inverter, and its highest
# peaks are lost. This loss is called [inverter clipping](../book/glossary.md#clipping). An hour of sun and
# cloud has a moderate mean but high peaks, so a simulation from hourly means predicts energy that the
# inverter will never deliver.
#
# How large is that error, and does downscaling to one minute remove it? And since a large plant is never
# shaded all at once, how well does a single sensor describe the changes in its power?
#
# **Aims.** Compute AC power from irradiance by hand, explain why averaging hides clipping, measure the
# resulting error in energy yield, and size a battery that limits the ramps of a large plant.
#
# **Assumes** [the sun's position](sun.ipynb) and [the downscaler](minutes.ipynb).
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
tilt: float = 25.0  # degrees; the fixed array faces the equator
ratio: float = 1.4  # of the DC rating to the AC rating
max_days: int = 730  # the latest days to use
seed: int = 1  # for the downscaler
plant_area: float = 50.0  # hectares covered by the plant whose ramps are studied
checks: bool = True  # has no effect, since this chapter checks no paper

# %%
from solarlib.book import notebook as nb
from solarlib.core.timegrid import describe_step
from solarlib.quality import clean
from solarlib.validation.contest import fairness

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# The variable `raw` holds the station's record, as `solarlib.read(station)` returns it. We keep at most its
# latest `max_days` days, and clean it later, when we select the hours for the test.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pvlib
import solarlib
from solarlib import plots, stats, validation
from solarlib.book import check_answer

record = validation.latest_days(raw, max_days)

# %% [markdown]
# ## From irradiance to power
#
# A weather file gives irradiance on a horizontal surface, but panels are tilted. To convert from one to the
# other we need [three components](../book/glossary.md#dhi-dni-ghi). The direct normal irradiance (DNI), or
# beam, comes from the sun's disc. The diffuse horizontal irradiance $D$ comes from the rest of the sky. The
# global horizontal irradiance (GHI) is their sum on the ground, $G = D + \text{DNI} \cos\theta$, where
# $\theta$ is the solar zenith angle. Three steps lead from these to power.
#
# **Step 1: transposition.** Consider a panel with tilt $\beta$ and azimuth $\gamma$, and the sun at azimuth
# $\gamma_s$. The angle of incidence $\theta_i$ of the beam on the panel is given by
#
# $$\cos\theta_i = \cos\theta \cos\beta + \sin\theta \sin\beta \cos(\gamma_s - \gamma).$$
#
# We set $\cos\theta_i$ to 0 when the sun is behind the panel. In the Hay-Davies model, a fraction
# $A = \text{DNI} / G_n$ of the diffuse irradiance comes from around the sun and behaves like the beam. Here
# $G_n$ is the extraterrestrial normal irradiance. The remainder comes evenly from the part of the sky that
# the panel sees, and the ground reflects a quarter of $G$. The irradiance in the plane of the array (POA) is
# the sum of these three terms:
#
# $$\begin{aligned} G_\text{POA} = {} & \left(\text{DNI} + A \frac{D}{\cos\theta}\right) \cos\theta_i \\
# & + (1 - A) \, D \, \frac{1 + \cos\beta}{2} \\
# & + 0.25 \, G \, \frac{1 - \cos\beta}{2} . \end{aligned}$$
#
# **Step 2: cell temperature.** In Faiman's model, the cells are warmer than the air by
# $G_\text{POA} / (25 + 6.84 \, v)$ degrees, where $v$ is the wind speed in m/s. We fix the air at 15 °C and
# the wind at 2 m/s, so that two series differ only in their irradiance.
#
# **Step 3: power.** In the PVWatts model, an array gives its rated DC power at 1000 W/m² and 25 °C, and loses
# 0.35 % for each degree above that. Wiring, soiling and the inverter lose another 12 %. At a cell temperature
# of $T$ °C, the power as a fraction of the array's DC rating is
#
# $$P = 0.88 \, \frac{G_\text{POA}}{1000} \, \big(1 - 0.0035 \, (T - 25)\big) .$$


# %%
def fixed_array(light, sun, tilt):
    """AC power / DC rating of an array that faces south, before clipping."""
    zenith, beta = np.radians(90 - sun["elevation"]), np.radians(tilt)
    from_south = np.radians(sun["azimuth"] - 180)
    cos_incidence = np.cos(zenith) * np.cos(beta)
    cos_incidence += np.sin(zenith) * np.sin(beta) * np.cos(from_south)

    near_sun = light["dni"] / sun["dni_extra"]
    like_beam = light["dni"] + near_sun * light["dhi"] / np.cos(zenith)
    sky = (1 - near_sun) * light["dhi"] * (1 + np.cos(beta)) / 2
    ground = 0.25 * light["ghi"] * (1 - np.cos(beta)) / 2
    on_panel = like_beam * np.maximum(cos_incidence, 0) + sky + ground

    cells = 15 + on_panel / (25 + 6.84 * 2)
    return 0.88 * on_panel / 1000 * (1 - 0.0035 * (cells - 25))


# %% [markdown]
# We try this function on a day of broken cloud at Graz, where GHI and DNI are measured.
# [`validation.complete_hours`](#solarlib.validation.complete_hours) computes the diffuse irradiance from
# them. [`validation.pv_power`](#solarlib.validation.pv_power) takes the same three steps with pvlib, so the
# results must agree.

# %%
graz = solarlib.read("graz").between("2017-07-16", "2017-07-16")
day = validation.complete_hours(graz)
sun = solarlib.solar_geometry(day).query("elevation > 5")

by_hand = fixed_array(day.data.loc[sun.index], sun, tilt=25)
by_library = validation.pv_power(day, tilt=25)["fixed"].loc[sun.index]
assert np.allclose(by_hand, by_library, atol=1e-4)

# %% [markdown]
# ## Why hourly means hide clipping
#
# The *DC/AC ratio* $r$ is the array's rating divided by the inverter's rating. The inverter delivers at most $1/r$ of
# the array's DC rating, so the power lost is $\max(0, P - 1/r)$. We plot the same day for $r = 1.4$, first at one
# minute and
# then as hourly means of the power.

# %%
limit = 1 / 1.4
hourly_means = by_hand.groupby(by_hand.index.floor("1h")).transform("mean")
views = {"1-minute values": by_hand, "Hourly means": hourly_means}

figure, panels = plt.subplots(1, 2, sharey=True)
for panel, (title, offered) in zip(panels, views.items(), strict=True):
    time, passed = sun["solar_time"], np.minimum(offered, limit)
    lost = 100 * (1 - passed.sum() / offered.sum())
    panel.fill_between(time, passed, color="lightgrey", lw=0, label="delivered")
    peaks = np.maximum(offered, limit)
    panel.fill_between(time, limit, peaks, color="C3", lw=0, label="clipped")
    panel.axhline(limit, color="black", lw=0.8, ls="--", label="inverter's limit")
    panel.set(title=f"{title}: {lost:.1f} % clipped", xlabel="solar time (h)")
panels[0].set(ylabel="power / DC rating", ylim=(0, None))
panels[1].legend(loc="upper center", ncols=2)
plt.show()

# %% [markdown]
# *Figure. The power of a fixed array on one day at Graz. Both plots contain the same energy before clipping.
# In the hourly means, the shadows cancel the peaks, so less energy lies above the inverter's limit.*
#
# Averaging can never increase the loss, because the loss is a *convex* function of $P$: its slope never decreases. For such
# a function, Jensen's inequality says that the function of a mean cannot exceed the mean of the function.
# Writing a bar for the mean over an hour,
#
# $$\max(0, \bar P - 1/r) \le \overline{\max(0, P - 1/r)} .$$
#
# The two sides are equal if the power stays on one side of the limit for the whole hour, as it usually does
# under a clear or an overcast sky. They differ most under broken cloud. Averaging the power can therefore
# hide clipping, but never exaggerate it.
#
# A weather file averages irradiance rather than power, which adds other errors. They are usually smaller, and
# can have either sign. For example, an hourly model keeps the sun in one position for the whole hour. It also
# misses that the cells are hottest, and so least efficient, exactly when the irradiance is highest.
#
# ## The error in yield at the station
#
# We now test this on many days. We average the measurements to hours, as in a weather file, and
# downscale those hours to one minute again. Then we simulate the same plants with each series. One plant is
# the fixed array. The other has single-axis *trackers*, which turn from east to west during the day and so
# depend more on the beam.
#
# A fair test needs three things.
#
# - **The reference has measured DNI.** If DNI were modelled in both series, both would contain the same error, and
#   the test could not detect it.
# - **All series cover the same hours.** We keep the hours that are complete after cleaning, and whose three
#   components are consistent with each other.
# - **The downscaler has not seen these days.** The packaged model was fitted at Graz. At that station,
#   [`validation.unseen_downscaler`](#solarlib.validation.unseen_downscaler) therefore refits it on half of
#   the days, and we test on the other half. At any other station we use the packaged model and all the days.

# %%
training, testing, rule = validation.split_days(record)
model = validation.unseen_downscaler(training)
unseen = record if model is solarlib.Downscaler.packaged() else testing

truth = validation.complete_hours(unseen)
hours = truth.average("1h")
synthetic = model.downscale(hours, seed=seed, components=True)
series = {"hourly": hours, "downscaled": synthetic}
if hours.has("dni"):
    ghi_alone = hours.replace(hours.data[["ghi"]])
    made = model.downscale(ghi_alone, seed=seed, components=True)
    series["downscaled from GHI"] = made

# %% [markdown]
# If the measurements have a step shorter than one hour, they are our reference. A 10-minute record hides some
# clipping itself, so we average the synthetic series to the same step before comparing them.

# %%
if truth.step < hours.step:
    step = max(truth.step, pd.Timedelta("1min"))
    series = {
        name: one.average(max(one.step, step)) for name, one in series.items()
    }
    series = {"measured": truth.average(step)} | series

# %%
nb.say(fairness(training, rule))

# %% tags=["report"]
has_truth, has_beam = "measured" in series, truth.has("dni")
if not has_truth:
    standing = (
        "This record is hourly, so there is no finer measurement to compare with. "
        "The results are the downscaler's estimate of what the hourly means hide."
    )
elif has_beam:
    standing = f"The reference is the measured GHI and DNI at a step of {describe_step(step)}."
else:
    standing = (
        "This station measures only GHI, so even the series called measured takes its DNI from "
        "the DIRINT separation model. The results test the peaks of GHI, but not the DNI."
    )
kept = 100 * truth.ghi.sum() / clean(unseen).ghi.sum()
nb.say(
    standing,
    f"We discard incomplete hours. The remaining hours contain {kept:.1f} % of the energy measured on the test days.",
    "The other hours are left out, so the results may not be typical of the station."
    if kept < 80
    else "",
)

# %% [markdown]
# The *yield* is the AC energy that the plant delivers. We add it up from the power of each series, and check
# the sum against [`validation.pv_yield`](#solarlib.validation.pv_yield), which does the same in one call.


# %%
def energy_balance(power, step, ratio):
    """The energy delivered and clipped, in kWh per kW, and the loss in percent."""
    duration = step / pd.Timedelta("1h")
    offered = power.sum() * duration
    clipped = (power - 1 / ratio).clip(lower=0).sum() * duration
    table = {"energy": offered - clipped, "clipped": clipped}
    return pd.DataFrame(table).assign(loss=100 * clipped / offered)


power = {name: validation.pv_power(one, tilt=tilt) for name, one in series.items()}
yields = pd.concat(
    {
        name: energy_balance(power[name], series[name].step, ratio)
        for name in series
    },
    names=["series", "mount"],
)
by_library = validation.pv_yield(hours, dc_ac_ratio=ratio, tilt=tilt)
assert np.allclose(yields.loc["hourly"], by_library)

first = next(iter(series))
yields["error"] = 100 * (yields["energy"] / yields.loc[first, "energy"] - 1)

# %% tags=["report"]
nb.table(
    yields.swaplevel().sort_index(level="mount", sort_remaining=False),
    "clipping_yields",
    f"Yield and clipping loss over the complete test hours, at a DC/AC ratio of {ratio:g}. "
    f"The fixed array is tilted by {tilt:g}°, and energies are per kW of DC rating. "
    "The downscaled series were generated from the hourly one, with its DNI unless they are marked from GHI. The test hours need not cover a whole year.",
    {"energy": 0, "clipped": 1, "loss": 1, "error": 1},
    headings={
        "energy": "yield (kWh)",
        "clipped": "clipped (kWh)",
        "loss": "clipping loss (%)",
        "error": f"yield compared with {first} (%)",
    },
)
for mount, name in {"fixed": "the fixed array", "tracker": "the trackers"}.items():
    error = yields.xs(mount, level="mount")["error"]
    if not has_truth:
        nb.say(
            f"For {name}, downscaling changes the yield by {error['downscaled']:+z.1f} %."
        )
        continue
    nb.say(
        f"For {name}, the error in yield is {error['hourly']:+z.1f} % with hourly data",
        f"and {error['downscaled']:+z.1f} % with downscaled data.",
        f"When only GHI is downscaled, the error is {error['downscaled from GHI']:+z.1f} %."
        if has_beam
        else "",
    )

# %% [markdown]
# When the input has only GHI, the DNI must be estimated by a [separation
# model](../book/glossary.md#separation-model), here DIRINT. At [some stations](../book/stations.md#a-trackers-yield), the error of that model is as large as the
# clipping loss that we are trying to recover. Give the downscaler DNI or diffuse irradiance whenever you have
# it.
#
# ### Clipping at other DC/AC ratios
#
# The designer chooses the DC/AC ratio, and so needs the loss at every ratio. The power before clipping does not
# depend on the ratio, so we can use it again.


# %% tags=["report"]
def loss_curve(power, ratios):
    """The percentage of the energy that is clipped at each DC/AC ratio."""
    lost = [np.maximum(power - 1 / r, 0).sum() / power.sum() for r in ratios]
    return 100 * pd.Series(lost, pd.Index(ratios, name="dc_ac_ratio"))


ratios = np.arange(10, 21) / 10
losses = pd.DataFrame(
    {name: loss_curve(p["fixed"], ratios) for name, p in power.items()}
)
plots.clipping_losses(losses)

# %% [markdown]
# *Figure. Left: the clipping loss of the fixed array against the DC/AC ratio. Right: each loss minus that of the
# reference series, which is the measured one if the station has sub-hourly data. A negative value means that clipping is underestimated.*

# %% tags=["report"]
nb.table(
    losses,
    "clipping_losses",
    "The clipping loss of the fixed array in each series, in percent of the energy.",
    {"dc_ac_ratio": 1},
    headings={"dc_ac_ratio": "DC/AC ratio"},
)

# %% [markdown]
# ## A plant is smoother than a sensor
#
# A pyranometer is a few centimetres wide, so a cloud's shadow covers it at once. A plant of 50 hectares (ha)
# is about 700 m wide, and a shadow moving at 10 m/s needs more than a minute to cross it. The plant's power
# therefore has smaller [ramps](../book/glossary.md#ramp), which are the changes from one minute to the next.
#
# The *wavelet variability model* (WVM) of Lave, Kleissl and Stein estimates this effect from a single sensor.
# It works on the [clear-sky index](../book/glossary.md#clear-sky-index) $k_c$, in three steps.
#
# 1. **Split the index by timescale.** Let $m_\tau$ be the moving average of $k_c$ over a time $\tau$. The
#    difference $m_\tau - m_{2\tau}$ contains the fluctuations that last about $\tau$. We use $\tau$ = 1, 2,
#    4, 8, 16 and 32 minutes.
# 2. **Find how similar they are across the plant.** At two points a distance $d$ apart, under clouds of speed
#    $v_c$, the model gives these fluctuations a correlation of $\rho_\tau = \exp\big(-2d / (v_c \tau)\big)$.
#    Slow fluctuations are almost the same everywhere, but fast ones are not.
# 3. **Reduce each timescale, and add them up again.** Averaging over many points multiplies the variance by
#    their mean correlation $\bar\rho_\tau$, so it multiplies the amplitude by the square root:
#
# $$k_\text{plant} = m_{64} + \sum_\tau \sqrt{\bar\rho_\tau} \, (m_\tau - m_{2\tau}) .$$
#
# For a very small plant every $\bar\rho_\tau$ is 1, and the sum gives back the sensor's own index.


# %%
def wavelet_model(index, hectares, cloud_speed=10):
    """The mean over a square plant of a 1-minute Series of the clear-sky index."""
    along = 100 * np.sqrt(hectares) * np.arange(20) / 20  # metres
    x, y = (axis.ravel() for axis in np.meshgrid(along, along))
    distance = np.hypot(x[:, None] - x, y[:, None] - y)

    total, shorter = 0, index
    for tau in (1, 2, 4, 8, 16, 32):
        # An even window cannot be centred exactly; pvlib places it like this.
        longer = index.rolling(2 * tau, center=True).mean().shift(-1)
        correlation = np.exp(-2 * distance / (cloud_speed * 60 * tau))
        total += np.sqrt(correlation.mean()) * (shorter - longer)
        shorter = longer
    return total + longer


place = pvlib.location.Location(47.047, 15.436, altitude=344)
clear = place.get_clearsky(sun.index, model="simplified_solis")["ghi"]
index = day.ghi[sun.index] / clear

plant_index = wavelet_model(index, 50)
by_library = stats.smooth_over_area(index, 50)
assert np.allclose(plant_index[32:-32], by_library[32:-32])

# %% [markdown]
# [`stats.smooth_over_area`](#solarlib.stats.smooth_over_area) agrees with our function. To smooth a whole
# record, we give `plant_area` to [`solarlib.downscale`](#solarlib.downscale). It smooths GHI and DNI
# together, and keeps the energy of each hour. It accepts measured 1-minute data as well as hourly means.
#
# ### A battery that limits the ramps
#
# Some grid operators limit how fast a plant's output may change, for example to 10 % of its AC rating per
# minute. A battery can enforce this limit. It discharges when a shadow arrives, and charges when the sun
# returns. The function below computes the power sent to the grid, and the battery supplies the difference
# between that and the PV power.


# %%
def limit_ramps(power, limit=0.1):
    """The power sent to the grid, which changes by at most `limit` per minute."""
    sent = power.tolist()
    for minute in range(1, len(sent)):
        change = sent[minute] - sent[minute - 1]
        if abs(change) > limit:
            sent[minute] = sent[minute - 1] + np.sign(change) * limit
    return pd.Series(sent, power.index)


def ac_power(minutes, hectares, tilt=25, ratio=1.4):
    """The fixed array's power after clipping, as a fraction of its AC rating."""
    smoothed = solarlib.downscale(minutes, plant_area=hectares)
    return (ratio * validation.pv_power(smoothed, tilt=tilt)["fixed"]).clip(upper=1)


figure, panels = plt.subplots(1, 2, sharey=True)
for panel, hectares in zip(panels, (0, 50), strict=True):
    pv = ac_power(day, hectares).loc["2017-07-16 11:00":"2017-07-16 11:59"]
    minute, sent = pv.index.minute, limit_ramps(pv)
    panel.plot(minute, pv, lw=1, label="PV power")
    panel.plot(minute, sent, "--", color="black", lw=1, label="sent to the grid")
    panel.fill_between(
        minute, pv, sent, color="C1", alpha=0.5, lw=0, label="battery"
    )
    panel.set(title=f"{hectares} ha" if hectares else "One sensor", xlabel="minute")
panels[0].set(ylabel="power / AC rating", ylim=(0, None))
panels[1].legend(loc="lower center", ncols=2)
plt.show()

# %% [markdown]
# *Figure. One hour at Graz with a ramp limit of 10 % per minute. The battery supplies or absorbs the shaded
# difference. Smoothing over 50 hectares reduces that difference.*
#
# The battery's power rating must cover the largest difference. One extreme minute would decide that maximum,
# so we report instead the power that is enough in 99.9 % of the daylight minutes. We also add up the energy
# that the battery discharges, since that determines its wear.


# %%
def ramp_statistics(pv):
    """Ramps and battery use, in percent, from power as a fraction of the AC rating."""
    daylight = pv > 0
    ramps, battery = pv.diff().abs()[daylight], (limit_ramps(pv) - pv)[daylight]
    return {
        "ramp_99": 100 * ramps.quantile(0.99),
        "over_limit": 100 * (ramps.dropna() > 0.1).mean(),
        "battery_power": 100 * battery.abs().quantile(0.999),
        "battery_energy": 100 * battery.clip(lower=0).sum() / pv.sum(),
    }


minutes = {"downscaled": synthetic}
if truth.step <= pd.Timedelta("1min"):
    minutes = {"measured": series["measured"]} | minutes
rows = {
    (name, float(hectares)): ramp_statistics(ac_power(one, hectares, tilt, ratio))
    for name, one in minutes.items()
    for hectares in (0, plant_area)
}
ramps = pd.DataFrame(rows).T.rename_axis(["series", "hectares"])

# %% tags=["report"]
nb.table(
    ramps,
    "clipping_ramps",
    "The fixed array's 1-minute ramps, and the battery that limits them to 10 % of the AC rating "
    "per minute. An area of 0 is a single sensor. For a larger area, the smoothing is modelled "
    "in every series, with a cloud speed of 10 m/s.",
    1,
    headings={
        "hectares": "area (ha)",
        "ramp_99": "99th percentile ramp (% of rating)",
        "over_limit": "daylight minutes over the limit (%)",
        "battery_power": "battery power (% of rating)",
        "battery_energy": "energy discharged (% of yield)",
    },
)

# %% [markdown]
# Compare the two areas within each series. Data from one sensor exaggerate both the power that the battery
# needs and its wear. In [our tests at two large plants](../book/downscale.md#smooth-over-a-plant), the WVM underestimated
# the smoothing, so a real plant may need an even smaller battery.
#
# The right value of `plant_area` depends on whether you study ramps or clipping. The grid sees the whole plant, so use the whole area for ramps.
# But each inverter clips only the power of its own panels, so use the area of one inverter's array for
# clipping. That is at most a few hectares.

# %% [markdown]
# ## Summary
#
# The clipping loss is a convex function of power, so hourly means underestimate it, especially under broken
# cloud. Downscaling restores the peaks while keeping each hour's GHI and DNI. The result describes a single
# sensor, and must be smoothed over the plant's area before it is used to study ramps.

# %% tags=["summary"]
loss = yields.xs("fixed", level="mount")["loss"]
error = yields.xs("tracker", level="mount")["error"]
source = next(iter(minutes))
sensor, plant = (ramps.loc[source, float(hectares)] for hectares in (0, plant_area))
if has_truth:
    about_clipping = (
        f"At a DC/AC ratio of {ratio:g}, the fixed array loses {loss['measured']:.1f} % of its energy to clipping.",
        f"Hourly data show a loss of {loss['hourly']:.1f} %, and downscaled data {loss['downscaled']:.1f} %.",
        f"For the trackers, the error in yield is {error['hourly']:+z.1f} % with hourly data",
        f"and {error['downscaled']:+z.1f} % with downscaled data.",
        "" if has_beam else "All these figures depend on modelled DNI.",
    )
else:
    about_clipping = (
        f"At a DC/AC ratio of {ratio:g}, the fixed array's clipping loss is {loss['hourly']:.1f} % with hourly data",
        f"and {loss['downscaled']:.1f} % with downscaled data.",
        "This station has no finer measurements with which to check either figure.",
    )
nb.say(
    *about_clipping,
    f"Smoothing the {source} 1-minute data over {plant_area:g} ha changes the battery power needed to limit ramps",
    f"from {sensor['battery_power']:.0f} % of the AC rating to {plant['battery_power']:.0f} %.",
)

# %% [markdown]
# These results have several limitations. Our cells change temperature instantly, whereas real ones take several
# minutes. The smoothing assumes a square plant and one cloud speed, and our battery example clips the whole
# plant's power as if it had a single inverter. Finally, the packaged downscaler reproduces the clouds of
# Graz, so part of the error remains at sites with brighter or faster clouds. [The results from other
# stations](../book/stations.md) show how much.
#
# ## Further reading
#
# - pvlib documents each model used here, with its source: `irradiance.haydavies`, `temperature.faiman`,
#   `pvsystem.pvwatts_dc`, `tracking.singleaxis`, `irradiance.dirint` and `scaling.wvm`.
# - Lave, Kleissl and Stein (2013), in [the bibliography](../book/bibliography.md), introduce the wavelet
#   variability model.
# - [Downscale a file](../book/downscale.md) shows how to generate 1-minute data for your own site.
# - The System Advisor Model (SAM) can correct an hourly simulation for clipping without 1-minute data. [The
#   guide to simulators](../book/simulators.md#do-you-need-1-minute-data-in-sam) compares its corrections with
#   downscaling.
#
# ## Exercises
#
# **1. How much clipping does a time step hide?** Write a function that averages `power` over blocks of
# `minutes` values, and returns the percentage of the energy that is then clipped. The check uses an hour in
# which ten minutes of sun alternate with ten minutes of cloud.


# %% tags=["starter"]
def loss_at_step(power, minutes, ratio):
    """The percentage clipped after averaging over blocks that divide the array evenly."""
    # Your answer
    return ...


# %% tags=["solution"]
def loss_at_step(power, minutes, ratio):
    """The percentage clipped after averaging over blocks that divide the array evenly."""
    means = power.reshape(-1, minutes).mean(axis=1)
    return 100 * np.maximum(means - 1 / ratio, 0).sum() / means.sum()


# %% tags=["check"]
toy_hour = np.tile(np.repeat([1.0, 0.4], 10), 3)
found = [loss_at_step(toy_hour, minutes, 4 / 3) for minutes in (1, 10, 15, 60)]
check_answer(found, [17.86, 17.86, 3.57, 0], within=0.01)

# %% [markdown]
# **2. Choose a DC/AC ratio.** A designer accepts a clipping loss of 2 %. Use `loss_curve` to find the largest
# ratio that meets this limit, searching from 1 to 3 in steps of 0.01. Then try your function on
# `power[name]["fixed"]` for each name in `series`. Which series would lead the designer to buy too small an
# inverter?


# %% tags=["starter"]
def largest_ratio(power, accepted):
    """The largest DC/AC ratio at which at most `accepted` percent is clipped."""
    # Your answer
    return ...


# %% tags=["solution"]
def largest_ratio(power, accepted):
    """The largest DC/AC ratio at which at most `accepted` percent is clipped."""
    curve = loss_curve(power, np.arange(100, 301) / 100)
    return curve.index[curve <= accepted].max()


# %% tags=["check"]
# Power spread evenly from 0 to 1 loses (1 - 1/r)^2 of its energy.
check_answer(largest_ratio(np.linspace(0, 1, 1001), 2), 1.16, within=0.001)

# %% [markdown]
# **3. A simpler model of a plant.** Treat the plant's power as a moving average of one sensor's power, over
# the time that a shadow takes to cross the plant. Return the percentage clipped for a plant that is `length`
# metres long and has a single inverter, under clouds that move at `speed` m/s. Round the crossing time to
# whole minutes, with a minimum of one. Keep only complete windows (`np.convolve` with `"valid"`).


# %% tags=["starter"]
def plant_loss(power, length, speed, ratio):
    """The percentage clipped after smoothing 1-minute power over a plant."""
    # Your answer
    return ...


# %% tags=["solution"]
def plant_loss(power, length, speed, ratio):
    """The percentage clipped after smoothing 1-minute power over a plant."""
    minutes = max(1, round(length / speed / 60))
    smoothed = np.convolve(power, np.ones(minutes) / minutes, "valid")
    return loss_curve(smoothed, [ratio]).iloc[0]


# %% tags=["check"]
flicker = np.tile([1.0, 1.0, 0.4, 0.4], 500)
found = [plant_loss(flicker, length, 5, 4 / 3) for length in (10, 600, 1200)]
check_answer(found, [17.86, 8.93, 0], within=0.02)
