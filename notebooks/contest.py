# %% [markdown]
# # Which generator, when? A comparison of methods
#
# An engineer who needs synthetic irradiance has several generators to choose from. Each paper tests its own generator on its
# own data with its own score, and each concludes that it works, so the papers cannot tell us which one to use. In this chapter
# we test all the methods of the book on the same days, with the same scores. Which method comes closest to the
# measurements, for each kind of data that you may have?
#
# **Aims.** Compute three scores by hand, see why no single score is enough, set up a fair comparison, and choose a method.
#
# **Assumes** the chapters on [TAG and Polo](generators.ipynb), [the parabola](simulation.ipynb),
# [Markov chains](downscaling.ipynb), [the downscaler](minutes.ipynb) and [years from monthly means](years.ipynb).
#
# *Reading time: about 15 minutes.*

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
max_days: int = 730  # how many of the latest days to use
seed: int = 1  # seed of all random draws
checks: bool = True  # this chapter has no checks on a paper

# %%
from solarlib.book import notebook as nb
from solarlib.quality import clean

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# The variable `raw` holds the result of `solarlib.read(station)`. We clean it. If the record is longer than `max_days` days, we
# keep only the latest ones.

# %%
import numpy as np
import pandas as pd
import solarlib
from solarlib import plots, validation
from solarlib.book import check_answer

record = validation.latest_days(solarlib.clean(raw), max_days)

# %% [markdown]
# ## What to score
#
# A generator is not a forecast. It cannot know at which minute a cloud passed, so the root mean square error (RMSE) between
# the two series is the wrong score. In fact, the RMSE is smallest for a smooth curve with no clouds at all (exercise 3). We ask
# instead whether the synthetic irradiance has the same *statistics* as the measured irradiance. Three questions cover much of
# what the designer of a photovoltaic (PV) plant needs.
#
# **Are the levels right?** Sort the [clearness index](../book/glossary.md#clearness-index) $k_t$ of each series. Then pair the smallest
# synthetic value with the smallest measured value, the second smallest with the second smallest, and so on. The mean absolute difference within
# these pairs equals the area between the two cumulative distribution functions. It is called the
# [Kolmogorov–Smirnov integral (KSI)](../book/glossary.md#ks-distance-ksi). If $k_{t,(i)}$ is the $i$-th smallest of $n$ values,
#
# $$\text{KSI} = \frac{1}{n} \sum_{i=1}^n \left| k_{t,(i)}^\text{synthetic} - k_{t,(i)}^\text{measured} \right| .$$
#
# **Are the changes right?** A [ramp](../book/glossary.md#ramp) is the absolute change in global horizontal irradiance (GHI) from one
# time step to the next. Large ramps are the ones that disturb a power grid, so we take their 99th percentile. The score is the
# synthetic percentile divided by the measured one.
#
# **Are the peaks right?** An inverter cannot pass more than its rated power, and the excess is lost. This is called inverter
# clipping. We set such a limit at the 90th percentile of the measured GHI. The score, called the *peak energy ratio*, is the synthetic energy above the limit divided by
# the measured energy above it.
#
# A perfect generator thus has a KSI of 0 and two ratios of 1. In the code, `extra` is the extraterrestrial horizontal irradiance
# $G_0$, so the clearness index is the GHI divided by `extra`.


# %%
def three_scores(measured, synthetic, extra):
    """KSI, and the ratios of large ramps and of clipped energy, over one day."""
    limit = np.percentile(measured, 90)

    def large_ramp(ghi):
        return np.percentile(np.abs(np.diff(ghi)), 99)

    def clipped(ghi):
        return np.maximum(ghi - limit, 0).mean()

    return {
        "ksi": np.abs(
            np.sort(synthetic / extra) - np.sort(measured / extra)
        ).mean(),
        "ramp_99": large_ramp(synthetic) / large_ramp(measured),
        "clipped": clipped(synthetic) / clipped(measured),
    }


# %% [markdown]
# ## Why one score is not enough
#
# A good way to learn what a score cannot detect is to try to cheat it. We take a day of broken cloud at Condat, in France, and make three
# synthetic versions of it.
#
# - The *shuffled* day has the measured values of the clearness index, in random order.
# - The *dimmed* day has the measured clearness index minus 0.1.
# - The *downscaled* day does not cheat. It is the downscaler's output, given only the hourly means.

# %%
date = "2020-06-20"
day = solarlib.clean(solarlib.read("condat").between(date, date))
sun = solarlib.solar_geometry(day)
high = sun.index[sun["elevation"] > 5]

clearness = (day.ghi / sun["ghi_extra"])[high]
shuffled = np.random.default_rng(1).permutation(clearness)
cheats = {"shuffled": shuffled, "dimmed": np.maximum(clearness - 0.1, 0)}

versions = {}
for name, index in cheats.items():
    ghi = (index * sun["ghi_extra"][high]).reindex(day.index, fill_value=0)
    versions[name] = day.replace(ghi.to_frame("ghi"))
versions["downscaled"] = solarlib.downscale(day.average("1h"), seed=1)

plots.days_compared({"measured": day} | versions, [date])

# %% [markdown]
# *Figure. A measured day at Condat and three synthetic versions. The shuffled day has the right levels in the wrong order. The dimmed day has the right ramps at the wrong level. The rounded dip before 9 h is a shadow on the sensor.*
#
# Now we score the three versions. The function [`solarlib.compare`](#solarlib.compare) computes the same scores, among many others,
# for solar elevations above 5 degrees. The assertion checks that it agrees with our function.

# %%
found = {}
for name, version in versions.items():
    found[name] = three_scores(
        day.ghi[high], version.ghi[high], sun["ghi_extra"][high]
    )

    card = solarlib.compare(day, version)
    ratios = card.statistics.loc[["ramp_99", "clipped"], "ratio"]
    library = [card.distances["clearness_ksi"], *ratios]
    assert np.allclose(list(found[name].values()), library)

pd.DataFrame(found).T.round(2)

# %% [markdown]
# The shuffled day has a perfect KSI of 0, because sorting undoes the shuffle. But its ramps are too large, and it has too little
# energy in the peaks, because the shuffle moves bright minutes away from noon. The dimmed day has almost the measured ramps, but its KSI is 0.1 and
# little of it reaches the clipping limit. Each cheat is perfect by one score and is exposed by another, so we must always look at several.
#
# The downscaled day is not perfect by any score, and its peak energy is far from the measured value. On a single day, the limit lies
# just below the highest peaks. A few minutes then decide the ratio, and another seed gives a very different one. Reliable scores need
# many days.
#
# ## A fair comparison
#
# We follow three rules.
#
# 1. **No model is scored on days that it was fitted to.** We fit each model on alternate years, or on alternate weeks if the
#    record is short, and score it on the remaining [test days](../book/glossary.md#held-out-days). There is one exception. The
#    downscaler and the analogue-day method each contain a few constants, which were fitted once, to Graz and [other stations](../book/stations.md).
#    The measured hours and minutes that they reuse never come from the test days.
# 2. **We compare only methods that have the same input.** A method that is given every hourly mean has an easier task than one that is given
#    nothing. There are four groups. The first three are given the test days' 10-minute means, hourly means or daily totals. The fourth is given
#    only *the climate*, which means whatever the model can learn from the training days. All methods are given GHI only.
# 3. **All methods are scored at the station's time step.** If a method produces hourly or 10-minute data, the downscaler adds the finer
#    detail, as it does in `solarlib generate --step 1min`.
#
# The table below lists the methods. A method is left out if the record's time step or length does not suit it.
#
# | Method | What it does |
# |---|---|
# | interpolation | It interpolates the clearness index linearly between the means. This is the baseline. |
# | DPGMM | It sorts days into classes with a Dirichlet process Gaussian mixture model, and runs [a Markov chain](downscaling.ipynb) for each class. |
# | downscaler | It [borrows measured minutes](minutes.ipynb) from Graz. If you run this chapter at another station, we add a *local* downscaler, which borrows them from that station's own training days. |
# | TAG, Polo | They add [a random term](generators.ipynb) to the expected clearness index of each hour. |
# | parabola | It adds [a random walk](simulation.ipynb) to a parabola, either as published or calibrated to the station. |
# | analogue days | It [borrows measured hours](years.ipynb) from Graz. In the climate group it is given only the twelve monthly means. |
#
# We add four more scores to our three.
#
# | Score | Definition | Best value |
# |---|---|---|
# | energy ratio | The synthetic energy divided by the measured energy. | 1 |
# | ramp KS distance | The largest difference between the two cumulative distribution functions of the ramps. It tests small ramps as well as large ones. | 0 |
# | overlap | The mean overlap of the synthetic and measured histograms of [six daily measures of variability](downscaling.ipynb). | 1 |
# | day rank correlation | The rank correlation of the daily variability. It is high if the variable days are the same days in both series. | 1 |
#
# The function [`validation.compare_generators`](#solarlib.validation.compare_generators) splits the record, fits the models and computes the scores.

# %% tags=["report"]
comparison = validation.compare_generators(record, seed=seed)
plots.generator_scores(comparison.scores)

# %% [markdown]
# *Figure. Three scores of each method on the test days, for the levels, the ramps and the peaks. The vertical line marks a perfect score, so a shorter horizontal line is better. Compare only methods that were given the same input.*

# %% tags=["report"]
nb.say(*comparison.notes)
nb.table(
    comparison.scores,
    "contest_scores",
    "All methods on the same test days. A ratio is synthetic divided by measured. "
    "The best value is 0 for the KSI and the KS distance, and 1 for the other scores.",
    {"ksi": 3},
    headings={
        "given": "input",
        "generator": "method",
        "energy": "energy ratio",
        "ksi": "KSI",
        "ramp_ks": "ramp KS distance",
        "ramp_99": "ramp ratio, 99th",
        "clipped": "peak energy ratio",
        "day_rank": "day rank correlation",
    },
)

# %% [markdown]
# The ramps of TAG, Polo, the parabola and the analogue days come partly or wholly from the downscaler, which added
# their minutes.
#
# Read the table with two cautions. First, it shows a single run of each method, so a small difference may be sampling error. Run the
# chapter with another `seed` to see how large that error is. Second, a method that is given only the climate cannot know whether the
# test days were sunnier than the training days. Its energy and peak energy are therefore partly a matter of sampling error too, and its day rank
# correlation reflects only the seasons.
#
# ## Summary
#
# No single score is enough. With only daily totals or the climate as input, different methods often win different scores.
# Start from the data with the shortest time step that you have,
# because they determine the energy and show which days were variable. However, even 10-minute means do not show the
# 1-minute ramps, and
# interpolation between them is far too smooth.

# %% tags=["summary"]
sentences = []
for given, group in comparison.scores.groupby("given", sort=False):
    group = group.droplevel("given")
    errors = {"KSI": group["ksi"], "ramp KS distance": group["ramp_ks"]}
    best = {}
    for score, error in errors.items():
        if error.notna().any():
            best.setdefault(error.idxmin(), []).append(
                f"{score} ({error.min():.3f})"
            )
    results = [f'"{name}" has the lowest {nb.listing(best[name])}' for name in best]
    if len(group) == 1:
        sentences.append(f'From {given}, only "{group.index[0]}" could be used.')
    else:
        sentences.append(f"From {given}, {', and '.join(results)}.")
nb.say(
    *sentences, "Where two methods are close, another seed may change their order."
)

# %% [markdown]
# The advice in the table below follows from what each method is designed to preserve. The results at
# [other stations](../book/stations.md) show how well it holds in other climates.
#
# | You have | You need | Use | Why |
# |---|---|---|---|
# | means over a few minutes to a few hours | 1-minute data | `downscale` | It keeps every mean, and its ramps are measured ones. |
# | such means, and some local 1-minute data | 1-minute data | `fit downscaler`, then `downscale --model` | It learns how fast the local clouds pass. |
# | hourly means | only the solar energy | the means as they are | Finer data add nothing, unless an inverter [clips](clipping.ipynb). |
# | daily totals | hourly or 1-minute data | `generate --daily` | It keeps every daily total, which TAG and Polo do not. |
# | twelve monthly means | hourly or 1-minute data | `generate --monthly` | It needs no other input. |
# | a year or more of hourly data | many more years | `fit tag`, then `generate --model` | It learns the local variance and persistence, and lets the monthly means vary. |
# | a year or more of 10-minute data | many more years | `fit parabola`, then `generate --model` | It learns the local shape of the day in each season. |
# | data with a time step of 20 minutes or less | classes of day | `fit dpgmm` | Clustering is what this model does best. |
#
# ## Further reading
#
# - Frimane and colleagues, in [the bibliography](../book/bibliography.md), chose the six daily measures of variability and scored
#   their generator with them.
# - The KSI is due to Espinar and colleagues, as cited by Linguet, Pousset and Olivier.
# - The command `solarlib compare` gives all the scores, with figures, for a file from any generator. See
#   [the commands](../book/commands.md).
#
# ## Exercises
#
# **1.** Compute the ramp KS distance. Take the ramps of each series, and find the largest difference between their cumulative distribution
# functions. You need to check only the values that occur. With `side="right"`, `np.searchsorted` counts the sorted ramps that are at or below a value.


# %% tags=["starter"]
def ramp_ks(measured, synthetic):
    """The KS distance between the ramps of two arrays of GHI."""
    # Your answer
    return ...


# %% tags=["solution"]
def ramp_ks(measured, synthetic):
    """The KS distance between the ramps of two arrays of GHI."""
    ramps = [np.sort(np.abs(np.diff(ghi))) for ghi in (measured, synthetic)]
    values = np.concatenate(ramps)
    first, second = (
        np.searchsorted(r, values, side="right") / len(r) for r in ramps
    )
    return np.abs(first - second).max()


# %% tags=["check"]
# The ramps are 0, 10, 20, 300 and 5, 100, 200, 400.
calm, wild = np.array([500, 500, 510, 490, 190]), np.array([500, 505, 605, 405, 5])
check_answer([ramp_ks(calm, wild), ramp_ks(calm, calm[::-1])], [0.5, 0])

# %% [markdown]
# **2.** Build a better cheat. Cut the clearness index into blocks of `length` minutes, and shuffle the blocks with
# `rng.permutation`, which shuffles the rows of a two-dimensional array. The KSI stays at 0. If the blocks are long, nearly all of the
# ramps are preserved too. Which statistic would expose this cheat?


# %% tags=["starter"]
def shuffle_blocks(clearness, length, rng):
    """Shuffle the blocks. The array's size is a multiple of `length`."""
    # Your answer
    return ...


# %% tags=["solution"]
def shuffle_blocks(clearness, length, rng):
    """Shuffle the blocks. The array's size is a multiple of `length`."""
    # The autocorrelation at lags longer than a block exposes it, as do hourly means.
    return rng.permutation(clearness.reshape(-1, length)).ravel()


# %% tags=["check"]
def describe(cheat):
    """Whether it has the same values, whole blocks, and a new order."""
    if cheat is ...:
        return ...
    same_values = np.array_equal(np.sort(cheat), np.arange(600))
    whole_blocks = (np.diff(cheat.reshape(-1, 30)) == 1).all()
    return [same_values, whole_blocks, (np.diff(cheat) < 0).any()]


cheat = shuffle_blocks(np.arange(600), 30, np.random.default_rng(0))
check_answer(describe(cheat), [True, True, True])

# %% [markdown]
# **3.** We claimed that the RMSE favours a generator with no clouds. To show this, let the measured and the synthetic values
# be independent draws from the same distribution, so that the generator is statistically perfect. Return its RMSE divided by the RMSE of a
# generator that always gives the measured mean.


# %% tags=["starter"]
def penalty_for_realism(measured, synthetic):
    """The RMSE of `synthetic`, divided by the RMSE of the measured mean."""
    # Your answer
    return ...


# %% tags=["solution"]
def penalty_for_realism(measured, synthetic):
    """The RMSE of `synthetic`, divided by the RMSE of the measured mean."""
    # The variances of independent values add, so the answer is the square root of 2.
    return np.sqrt(np.mean((synthetic - measured) ** 2)) / measured.std()


# %% tags=["check"]
draws = np.random.default_rng(0).beta(0.8, 0.5, (2, 100_000))
check_answer(penalty_for_realism(*draws), 1.414, within=0.01)
