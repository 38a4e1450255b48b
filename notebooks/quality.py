# %% [markdown]
# # Quality control
#
# Measured data contain faults, and a statistic cannot tell a fault from weather. In a histogram, a sensor with
# a broken wire looks like a very dark day, and an energy estimate from those data will be too low. How can we
# find the faulty values, and how much does it matter if we miss them? The book's example is one year from a
# sensor at a solar thermal plant in Condat, France, exactly as it was logged.
#
# **Aims.** Read a heat map of irradiance, program the standard limit tests, see which faults they miss, check
# a clock against the sun, find a shadow, and measure how faults change a fitted distribution.
# **Assumes** [the clearness index](sun.ipynb).
#
# *Reading time: about 20 minutes.*

# %% tags=["parameters"]
station: str = "condat"  # a bundled name, one or more files, or a source
lat: float = None  # degrees north
lon: float = None  # degrees east
altitude: float = None  # metres
tz: str = None  # time zone of timestamps that carry no offset
label: str = None  # start, middle or end
units: str = None  # such as W/m2 or kJ/m2
column: str = None  # a role and its heading, as for the option --column
date_format: str = None  # such as %d/%m/%Y
encoding: str = None  # such as shift_jis
checks: bool = True  # no effect, since this chapter checks no paper

# %%
from solarlib.book import notebook as nb
from solarlib.plots import records
from solarlib.plots.beta import rival_laws
from solarlib.quality import TESTS, clean
from solarlib.quality.clock import clock_warnings

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# ## Plot the data first
#
# A heat map of the whole record shows more kinds of fault than any single test. Below, `raw` is the result of
# `solarlib.read(station)`, with nothing removed.

# %% tags=["report"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import solarlib
from solarlib import plots, stats
from solarlib.book import check_answer

plots.day_by_time(raw)

# %% [markdown] tags=["report"]
# *Figure. Global horizontal irradiance (GHI) before cleaning, with one column for each day. Missing values
# are pale grey.*
#
# Weather makes irregular vertical stripes inside a smooth outline. Other patterns point to a fault:
#
# - A bar of one colour that continues through the night means that the data logger was **stuck** at one value.
# - Black in the daytime means a **dead** sensor, which gave no signal.
# - A dark line at nearly the same time on every sunny day is a **shadow**.
# - A sudden shift of the outline, up or down, means that the **clock** was changed.

# %% [markdown]
# The rest of this chapter shows how a program can find each of these faults.
#
# ## The limit tests, by hand
#
# The simplest test asks whether any sky could produce a value. The usual limits are those of the Baseline
# Surface Radiation Network (BSRN). Let $G$ be the GHI in W/m², $G_n$ the extraterrestrial irradiance on a
# surface that faces the sun, and $\theta$ the zenith angle. A value is *physically possible* if
#
# $$-4 \le G \le 1.5 \, G_n (\cos\theta)^{1.2} + 100 .$$
#
# A possible value is called *extremely rare* if it is outside the narrower range
#
# $$-2 \le G \le 1.2 \, G_n (\cos\theta)^{1.2} + 50 .$$
#
# Both upper limits can exceed the extraterrestrial irradiance. This allows for
# [cloud enhancement](../book/glossary.md#cloud-enhancement): when the sun shines through a gap between bright
# clouds, the sensor receives the full beam and also the light that the clouds reflect.
#
# The lower limits are negative because a *pyranometer*, the instrument that measures GHI, responds to heat.
# It loses heat to the cold sky, and so reads slightly too low. Many pyranometers have such a *thermal offset*
# of more than 4 W/m² every night. When the solar elevation is below 5°, we therefore relax the lower limit to
# −30 W/m², and do not test for rare values.


# %%
def bsrn_limits(ghi, dni_extra, cos_zenith):
    """The two BSRN upper limits on GHI, and the values that fail each test."""
    shape = dni_extra * cos_zenith**1.2
    limits = pd.DataFrame(index=ghi.index)
    limits["possible"] = 1.5 * shape + 100
    limits["usual"] = 1.2 * shape + 50

    sun_up = cos_zenith > np.sin(np.radians(5))
    lower_limit = np.where(sun_up, -4, -30)
    impossible = (ghi < lower_limit) | (ghi > limits["possible"])
    unusual = (ghi < -2) | (ghi > limits["usual"])
    limits["physical"] = impossible
    limits["rare"] = unusual & sun_up & ~impossible
    return limits


# %% [markdown]
# A good way to learn what a test detects is to give it known faults. We take a day without faults from Graz,
# a station that comes with solarlib, and add five.

# %%
graz = solarlib.read("graz")
ghi = graz.between("2017-07-14", "2017-07-14").ghi
ghi["2017-07-14 06:00":"2017-07-14 07:59"] = 420  # stuck for two hours
ghi["2017-07-14 09:00"] = 1900  # a spike
ghi["2017-07-14 11:00"] = 1600  # a smaller spike
ghi["2017-07-14 12:30"] = -60  # a loose wire
ghi["2017-07-14 14:00":"2017-07-14 14:59"] = 0  # dead for an hour
faulty = solarlib.Record.from_pandas(ghi, graz.site)

sun = solarlib.solar_geometry(faulty)
limits = bsrn_limits(ghi, sun["dni_extra"], sun["cos_zenith"])

# %% tags=["hide-input"]
hour = (ghi.index - pd.Timestamp("2017-07-14", tz="UTC")) / pd.Timedelta("1h")
_, axes = plt.subplots(figsize=(7.6, 3.6))
axes.plot(hour, limits["possible"], color="C3", label="physically possible limit")
axes.plot(hour, limits["usual"], "--", color="C5", label="extremely rare limit")
axes.plot(hour, ghi, color="0.35", linewidth=0.8, label="GHI")
for test, mark, colour in (("physical", "X", "C3"), ("rare", "o", "C5")):
    caught = limits[test].to_numpy()
    axes.plot(hour[caught], ghi[caught], mark, color=colour, markersize=8)
axes.text(7, 300, "stuck", ha="center")
axes.text(14.5, -130, "dead", ha="center")
axes.set(xlabel="hour (UTC)", ylabel="GHI (W/m²)", xlim=(2, 20), ylim=(-180, None))
axes.legend(loc="upper right")
plt.show()

# %% [markdown]
# *Figure. A day with five added faults, and the two upper limits. Crosses mark the impossible values, and the
# dot marks an extremely rare one. The stuck period and the dead period pass both tests.*
#
# [`check_quality`](#solarlib.check_quality) applies the same limits, so it *flags* (marks) the same minutes.
# It also finds the other two faults.

# %%
found = solarlib.check_quality(faulty)
for test in ("physical", "rare"):
    assert (found.flags["ghi", test] == limits[test]).all()
found.summary.round(2)

# %% [markdown]
# ## Faults that pass the limits
#
# A limit test looks at one value at a time. A GHI of 420 W/m², or of 0, is suspicious only if it lasts too
# long. We therefore also need tests that compare each value with its neighbours in time.
#
# Some stations also measure the direct normal irradiance (DNI) and the diffuse horizontal irradiance (DHI, or
# $D$). The *closure test* checks that the three instruments agree:
#
# $$G = D + \text{DNI} \cos\theta .$$
#
# The table lists all of solarlib's tests, and what [`clean`](#solarlib.clean) does with a value that fails.
#
# | Test | A value fails if | `clean` removes |
# |---|---|---|
# | stuck | it is above 30 W/m² and stays the same for at least 90 minutes, or four time steps if that is longer | the value |
# | dead | the daily clearness index is below 0.015, or the value is at most 1 W/m² for 15 minutes with the sun above 15° | the value |
# | night_light | it is above 30 W/m² with the sun more than 6° below the horizon | the value |
# | physical | it is outside the physically possible limits | the value |
# | bad_day | more than 10 % of that day's daytime values are impossibly high | the day |
# | rare | it is outside the extremely rare limits | the value, but only if the time step is over 10 minutes |
# | closure | the two sides of the equation differ by more than 8 %, or DHI exceeds GHI by more than 5 %. With the sun below 15°, these limits are 15 % and 10 %. | DNI and DHI |
#
# We keep rare values at short time steps because cloud enhancement is real, and a model of 1-minute data
# should reproduce it. When closure fails, we keep GHI. The other two instruments depend on a tracker that
# follows the sun, and a tracker fails far more often than a fixed pyranometer.
#
# Now we test the whole station.

# %% tags=["report"]
report = solarlib.check_quality(raw)
plots.quality_map(report)

# %% [markdown]
# *Figure. The GHI values that failed a test, with one colour for each test. White (day) and grey (night) values
# passed. Black values were already missing.*

# %% tags=["report"]
if len(report.summary):
    failures = report.summary
    meanings = [TESTS[test] for _, test in failures.index]
    nb.table(
        failures.assign(meaning=meanings),
        "quality_tests",
        "The values that failed each test. A value that fails several tests is counted only in the highest of their rows. "
        "The count includes night values, but the percentage does not.",
        headings={"percent_of_daylight": "% of daytime values"},
    )
else:
    nb.say("No value failed a test.")
periods = pd.concat(
    {test: report.spells(test) for test in ("stuck", "dead")}, names=["test", None]
).droplevel(1)
if len(periods):
    periods = periods.sort_values("days", ascending=False, kind="stable")
    nb.table(
        periods.head(6),
        "quality_spells",
        "The longest runs of days on which the sensor was stuck or dead for some of the time.",
        headings={"first": "first day", "last": "last day"},
    )

# %% [markdown]
# Cleaning replaces each removed value with NaN, the marker for a missing value. It sets night values and
# small negative values to zero, and it never fills in a daytime value. A count of what was removed is saved
# with the record, and is printed with every model that you fit to it.

# %%
record = solarlib.clean(raw)
print(record.provenance.cleaning)

# %% [markdown]
# A test tells us that something is wrong, but not why. Here is an example from Graz.

# %%
week = graz.between("2017-01-03", "2017-01-07")
peaks = week.data[["ghi", "dni"]].groupby(week.sun.dates[week.sun.day]).max()
nb.table(
    peaks,
    "quality_graz_week",
    "The highest values on five days at Graz.",
    0,
    headings={"ghi": "GHI (W/m²)", "dni": "DNI (W/m²)"},
)
failed = solarlib.check_quality(week).summary.loc["ghi"].index
nb.say(
    f"Some GHI values on these days fail the tests {nb.listing(map(repr, failed))}.",
    "Under a low winter sun, DNI should reach higher values than GHI, as it does on the last",
    "day. Before that, the two channels of the logger appear to have been swapped.",
)

# %% [markdown]
# ## Checking the clock against the sun
#
# [The previous chapter](sun.ipynb) showed how a clock error distorts the clearness index. None of the tests
# above is designed to detect one. However, irradiance is on average symmetric about solar noon, and we can
# calculate when solar noon is. [`check_clock`](#solarlib.check_clock) uses this in two ways.
#
# 1. It shifts each day's GHI in time until it best matches the extraterrestrial irradiance. It compares
#    logarithms, so that dawn and dusk count most and a cloud at noon counts little. A hill that hides the
#    sunrise can bias this estimate.
# 2. On clear days, it finds the centre of the GHI curve, using only the hours with a high sun. Hills do not affect
#    this estimate, but a tilted sensor does.
#
# The result, called the *clock offset*, is a mean of the two estimates that gives more weight to the more
# precise one. Single days scatter widely, but a few months of data give the offset to within a few minutes.

# %%
clock = solarlib.check_clock(raw)

# %% tags=["report"]
if clock:
    nb.figure(
        records.clock_offsets({"station": clock}),
        "The clock offset of each day at the station, estimated from dawn and dusk. With a "
        "correct clock, the points scatter around zero.",
    )
    problems = "; ".join(clock_warnings(clock, raw.site.longitude))
    about_clock = (
        f"The clock offset is {clock.offset:+z.0f} min, with a standard error of "
        f"{clock.uncertainty:.0f} min. "
    ) + (
        f"This check warns that {problems}."
        if problems
        else "This check finds no sign of a wrong time zone or of daylight saving time."
    )
else:
    about_clock = "The record is too short or too coarse for a check of its clock."

# %% [markdown]
# To see what a fault looks like, we add one hour to the timestamps in the middle half of the record. The clock is then
# ahead of the sun, as in a logger that changes to daylight saving time.

# %%
position = np.linspace(0, 1, len(raw))
summer = pd.Series((position > 0.25) & (position < 0.75), raw.index)
an_hour_late = raw.data.shift(round(pd.Timedelta("1h") / raw.step))
shifted = raw.replace(raw.data.mask(summer, an_hour_late, axis=0))
shifted_clock = solarlib.check_clock(shifted)

# %%
if shifted_clock:
    nb.figure(
        records.clock_offsets({"shifted": shifted_clock}),
        "The daily clock offsets after one hour was added to the timestamps in the middle half of the record.",
    )
    jumps = nb.listing(f"{day:%Y-%m-%d}" for day in shifted_clock.jumps)
    nb.say(
        f"The check detects that the clock jumps near {jumps}."
        if shifted_clock.jumps
        else "The check does not detect the jumps. It needs a longer record."
    )

# %% [markdown]
# ## Finding a shadow
#
# A sensor in the shadow of a mast measures much the same as one under a cloud, so it passes every test so
# far. The difference is that the mast never moves. [`map_sky`](#solarlib.map_sky) groups the measurements by
# the position of the sun: its elevation and its *azimuth*, or compass direction. For each position it computes
# the 90th percentile of the clearness index, which represents the clearest weather seen with the sun there.
# Where the view is open, this value is high. Behind an obstacle it stays low, and so the map shows the
# obstacle's outline.

# %%
sky = solarlib.map_sky(record)

# %% tags=["report"]
if sky.brightest.count().sum() < 100:
    about_sky = (
        "Shadows could not be mapped, because that needs several weeks of data with a time "
        "step of 10 minutes or less."
    )
    nb.say(about_sky)
else:
    nb.figure(
        plots.sky_map(sky),
        "The sky as the sensor sees it. Each day, the sun follows one arch from east to west. "
        "Pale grey marks positions that the sun crossed on too few days, or never.",
    )
    obstacles = [
        f"A {kind} affects the {'morning' if left < 180 else 'afternoon'} sun between "
        f"azimuths {left:.0f}° and {right:.0f}°, up to an elevation of {top:.0f}°."
        for kind, extents in (
            ("fixed shadow", sky.shadows),
            ("low obstacle", sky.low_obstacles),
        )
        for left, right, top in extents.itertuples(index=False)
    ]
    about_sky = " ".join(obstacles) or "No fixed shadow or low obstacle was found."

# %% [markdown]
# A part of such a map can be dark for four reasons.
#
# - A **fixed shadow** crosses many arches, because it lasts longer than any weather. solarlib calls a
#   position dark if its 90th percentile is below 60 % of the value for an open view at that elevation. It outlines a dark
#   area as a shadow if the area lies above 14° of elevation, and the sun passes through it for three weeks or more.
# - A **low obstacle**, such as a tree or a roof, gives a dark area that lies mostly below 14°. It
#   has a dashed outline. We do not treat it as a fault, because most sites have one and it blocks little energy.
# - **Cloudy weather** darkens a single arch. The sun follows each arch on only a few days of the year, and
#   all of them may have been cloudy.
# - The large **air mass** near the horizon darkens the whole lower edge.
#
# `clean` does not remove shaded values, although `solarlib inspect` reports them. They are correct
# measurements at that spot, and removing the same hour from every day would bias the record in another way.
#
# ## How faults change a fitted distribution
#
# How much do these faults matter? [The next chapter](beta.ipynb) describes the hourly clearness index with a
# *beta distribution*, which has two shape parameters, $p$ and $q$. We fit it to each of three versions of the record:
# before cleaning, after cleaning, and after also removing the shaded hours.

# %%
shaded = pd.Series(sky.shades(record), record.index)
versions = {
    "as logged": raw,
    "cleaned": record,
    "cleaned, no shadow": record.replace(record.data.mask(shaded, axis=0)),
}
samples = {}
for name, version in versions.items():
    kt = solarlib.clearness_index(version.average("1h"))
    samples[name] = kt[kt <= 1].clip(lower=0)

# %% tags=["hide-input"]
if min(map(len, samples.values())) < 20:
    raise solarlib.UnsuitableRecordError(
        "too little data: a fit needs 20 daytime hours that pass the tests"
    )

# %%
betas = {name: stats.Beta.fit(kt) for name, kt in samples.items()}

# %% tags=["report"]
cases = {
    name: (stats.bin_frequencies(kt), {"fitted beta distribution": betas[name]})
    for name, kt in samples.items()
}
nb.figure(
    rival_laws(cases),
    "The hourly clearness index before cleaning, after cleaning, and without any shaded hours.",
)
rows = {
    name: {"hours": len(kt), "mean": kt.mean(), "p": beta.p, "q": beta.q}
    for (name, kt), beta in zip(samples.items(), betas.values(), strict=True)
}
fits = pd.DataFrame.from_dict(rows, orient="index").rename_axis("data")
nb.table(
    fits,
    "quality_fits",
    "The mean hourly clearness index, and the shape parameters p and q of the fitted beta "
    "distribution. If p is below 1, the fitted density is infinite at zero.",
    3,
)

# %% [markdown]
# ## Summary
#
# For our station, the results are as follows.

# %% tags=["summary"]
complete = report.complete_days
measured = (raw.sun.sunlit > 0) & raw.ghi.notna()
removed = 100 * report.dropped()[measured].mean()
nb.say(
    f"Cleaning removes {removed:.1f} % of the daytime GHI values. After that, {complete.sum():,}",
    f"of the {len(complete):,} days are complete, which means that their values cover at least",
    "90 % of the day's extraterrestrial irradiation.",
    *(
        f"The sensor was {test} during part or all of {length} days in a row, from "
        f"{first:%Y-%m-%d} to {last:%Y-%m-%d}."
        for test, first, last, length in periods.head(1).itertuples()
        if length > 1
    ),
    f"The median GHI at night is {report.night_offset:+z.1f} W/m²."
    if pd.notna(report.night_offset)
    else "",
)
nb.say(about_clock, about_sky)
as_logged, cleaned, unshaded = fits["mean"]
nb.say(
    f"The mean hourly clearness index is {as_logged:.3f} before cleaning and {cleaned:.3f}",
    "after it.",
    f"Without the shaded hours it is {unshaded:.3f}." if shaded.any() else "",
)

# %% [markdown]
# - Plot the heat map first. It can show faults for which nobody has written a test.
# - The BSRN limits detect impossible values. A stuck or dead sensor gives possible values, so we detect it
#   by how long they last. We detect a clock error or a shadow from the position of the sun.
# - Faults do not average out. A dead sensor adds many hours with a clearness index of zero, which lowers the
#   mean and can change the whole shape of a fitted distribution.
# - Every later chapter begins with `solarlib.clean`, and says how much it removed.
#
# ## Further reading
#
# - [pvanalytics](https://github.com/pvlib/pvanalytics) has limit tests and closure tests of this kind. It
#   follows Long and Shi (2008), which is in [the bibliography](../book/bibliography.md).
# - The [bsrn package](https://bsrn.readthedocs.io/en/latest/sphinx/api/qc.html) adds tests on ratios such as
#   the clearness index, and one for a tracker that has stopped.
# - [Your own station](../book/own_station.md) shows how to run this chapter's tests on a file with one command.
#
# ## Exercises
#
# **1.** Write the test for a stuck logger. Flag each value above 30 W/m² that belongs to a run of at least
# `length` equal values. One way to number the runs is `(ghi != ghi.shift()).cumsum()`. The check compares
# your flags with solarlib's, on the day to which we added faults.


# %% tags=["starter"]
def stuck(ghi, length):
    """For a Series of GHI, return True where the logger was stuck."""
    # Your answer
    return ...


# %% tags=["solution"]
def stuck(ghi, length):
    """For a Series of GHI, return True where the logger was stuck."""
    run = (ghi != ghi.shift()).cumsum()
    # Without the limit of 30 W/m2, every night would be flagged.
    return (ghi.groupby(run).transform("size") >= length) & (ghi > 30)


# %% tags=["check"]
check_answer(stuck(faulty.ghi, 90), found.flags["ghi", "stuck"])

# %% [markdown]
# **2.** Write the closure test. Divide GHI by $D + \text{DNI} \cos\theta$. A measurement fails if this ratio
# differs from 1 by more than 0.08, or by more than 0.15 when the solar elevation is below 15°. Let it pass if
# neither GHI nor the sum exceeds 50 W/m², because small errors then change the ratio greatly.


# %% tags=["starter"]
def fails_closure(ghi, dni, dhi, cos_zenith):
    """For arrays of measurements, return True where the three disagree."""
    # Your answer
    return ...


# %% tags=["solution"]
def fails_closure(ghi, dni, dhi, cos_zenith):
    """For arrays of measurements, return True where the three disagree."""
    total = dhi + dni * cos_zenith
    allowed = np.where(cos_zenith > np.sin(np.radians(15)), 0.08, 0.15)
    return (np.abs(ghi / total - 1) > allowed) & (np.maximum(ghi, total) > 50)


# %% tags=["check"]
readings = np.array(
    [  # GHI, DNI, DHI, cos(zenith)
        [760, 800, 100, 0.8],  # no fault
        [740, 0, 100, 0.8],  # the tracker has stopped
        [660, 800, 100, 0.8],  # a dirty pyranometer, with the sun high
        [125, 500, 40, 0.2],  # the same dirt, with the sun low
        [30, 0, 20, 0.1],  # too dark to test
    ]
)
check_answer(fails_closure(*readings.T), [False, True, True, False, False])

# %% [markdown]
# **3.** Write a simple clock check. Average the solar times of a record, weighting each by its GHI.
# On a symmetric day the result is 12:00, so return the number of minutes by which it is later. The solar times,
# in hours, are in `solarlib.solar_geometry(record)["solar_time"]`. The check makes a month at Graz 40 minutes
# late, and tests whether your estimate changes by the same amount. In what kind of climate would this method
# give a wrong answer?


# %% tags=["starter"]
def minutes_late(record):
    """The GHI-weighted mean of solar time, in minutes after noon."""
    # Your answer
    return ...


# %% tags=["solution"]
def minutes_late(record):
    """The GHI-weighted mean of solar time, in minutes after noon."""
    # Regular morning fog or afternoon storms also shift this mean. Dawn and dusk
    # hardly depend on the weather, which is why check_clock uses them.
    time = solarlib.solar_geometry(record)["solar_time"]
    weights = record.ghi.fillna(0).clip(lower=0)
    return 60 * (np.average(time, weights=weights) - 12)


# %% tags=["check"]
july = graz.between("2017-07", "2017-07")
late = july.replace(july.data.shift(freq="40min"))
before, after = minutes_late(july), minutes_late(late)
check_answer(... if before is ... else after - before, 40, within=1)
