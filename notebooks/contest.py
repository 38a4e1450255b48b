# %% [markdown]
# # Which generator, when?
#
# Each paper tests its generator on its own data, by its own score, and each finds that it works. That does not
# tell a user which to choose. Here all of them meet on the same days, under the same scores. Which comes
# closest to measured sunlight, for each kind of data that one may hold?
#
# **Aims.** Compute three scores by hand, see that each can be cheated alone, set up a fair comparison, and choose a
# generator.
# **Assumes** the chapters on [TAG and Polo](generators.ipynb), [the parabola](simulation.ipynb),
# [Markov chains](downscaling.ipynb), [the downscaler](minutes.ipynb) and [analogue days](years.ipynb).
# **Runs in** about 20 seconds.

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
seed: int = 1  # for everything that is generated

# %%
from solarlib.book import notebook as nb
from solarlib.quality import clean

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# `raw` is `solarlib.read(station)`. We clean it, and keep its latest `max_days` days if it is longer.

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
# A generator is not a forecast. It cannot know at which minute a cloud passed, so the error minute by minute is the
# wrong score: it is least for a smooth curve with no clouds at all. We ask instead whether synthetic sunlight has
# the *character* of the measured. Three questions cover much of what a plant's designer cares about.
#
# **Are the levels right?** Sort the [clearness index](../book/glossary.md#clearness-index) $k$ of each series, and pair the smallest
# with the smallest, and so on. The mean distance within the pairs is the area between the two distribution functions,
# called [KSI](../book/glossary.md#ks-distance-ksi). With $k_{(i)}$ the $i$-th smallest of $n$ values,
#
# $$\text{KSI} = \frac{1}{n} \sum_i \left| k_{(i)}^\text{synthetic} - k_{(i)}^\text{measured} \right| .$$
#
# **Are the changes right?** A [ramp](../book/glossary.md#ramp) is the size of the change in GHI from one step to the next. The
# large ones trouble a grid, so we take the 99th percentile, synthetic over measured.
#
# **Are the peaks right?** An inverter loses what stands above a limit. We set the limit at the 90th percentile of the
# measured GHI, and take the energy above it, synthetic over measured.
#
# So KSI is best at 0, and the two ratios at 1. In the code, `extra` is the irradiance at the top of the atmosphere, which
# turns GHI into clearness.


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
# ## Two cheats
#
# To learn what a score is blind to, try to cheat it. We take a day of broken cloud at Condat, and make three rivals
# for it. The first is a *shuffle* of the measured clearness. The second is a *dimmed* copy, lowered by a constant in
# clearness. The third is honest: the downscaler's minutes under the day's hourly means.

# %%
date = "2020-06-20"
day = solarlib.clean(solarlib.read("condat").between(date, date))
sun = solarlib.solar_geometry(day)
high = sun.index[sun["elevation"] > 5]

clearness = (day.ghi / sun["ghi_extra"])[high]
shuffled = np.random.default_rng(1).permutation(clearness)
cheats = {"shuffled": shuffled, "dimmed": np.maximum(clearness - 0.1, 0)}

rivals = {}
for name, index in cheats.items():
    ghi = (index * sun["ghi_extra"][high]).reindex(day.index, fill_value=0)
    rivals[name] = day.replace(ghi.to_frame("ghi"))
rivals["downscaled"] = solarlib.downscale(day.average("1h"), seed=1)

plots.days_compared({"measured": day} | rivals, [date])

# %% [markdown]
# *Figure. A measured day and three rivals. The shuffle has the right levels in the wrong order, and the dimmed copy the right changes at the wrong level. The rounded dip before 9 h is a shadow on Condat's sensor.*
#
# [`solarlib.compare`](#solarlib.compare) computes these scores among others, with the sun above 5 degrees. It agrees with ours.

# %%
found = {}
for name, rival in rivals.items():
    found[name] = three_scores(
        day.ghi[high], rival.ghi[high], sun["ghi_extra"][high]
    )

    card = solarlib.compare(day, rival)
    ratios = card.statistics.loc[["ramp_99", "clipped"], "ratio"]
    library = [card.distances["clearness_ksi"], *ratios]
    assert np.allclose(list(found[name].values()), library)

pd.DataFrame(found).T.round(2)

# %% [markdown]
# The shuffle has a perfect KSI of 0, because sorting undoes it, but its ramps are too large, and it clips too little because
# it moves bright minutes away from noon. The dimmed copy has
# the measured ramps, a KSI of 0.1 and too little to clip. Each cheat wins by one score and is caught by another. A
# generator that is judged by a single score has therefore not been judged.
#
# The honest rival is perfect by none of them, and far out in `clipped`. One day's limit lies just under its peaks, so that a few
# minutes decide the ratio, and another seed gives quite another. Scores need many days.
#
# ## A fair contest
#
# Three rules keep the comparison fair.
#
# 1. **No model has seen the days that it is scored on.** Each is fitted on alternate years, or alternate weeks if the
#    record is short, and scored on [the others](../book/glossary.md#held-out-days). The exception is a handful of constants in the
#    downscaler and the analogue days, which were set once, on Graz and [other stations](../book/stations.md).
# 2. **Like competes with like.** A method that is told each hour's mean has an easier task than one that is told nothing. So there are
#    four classes, by what is given of the test days: their 10-minute means, their hourly means, their daily totals, or only
#    *the climate*, which is whatever the model learnt from the training days. All are given GHI alone.
# 3. **All are scored at the station's step.** Coarser output gets its detail from the downscaler, as it does with
#    `generate --step 1min`. TAG, Polo, the parabola and the analogue days then differ only in what they hand to it.
#
# These are the entrants. One that the record's step or length does not suit stays out.
#
# | Entrant | What it does |
# |---|---|
# | interpolation | draws the clearness in straight lines from mean to mean; the baseline |
# | DPGMM | sorts days into types, and runs [a Markov chain](downscaling.ipynb) for each |
# | downscaler | [borrows minutes](minutes.ipynb) from Graz; the *local* one borrows them from the station's training days |
# | TAG, Polo | add [a random term](generators.ipynb) to each hour's expected value |
# | parabola | [walks about a parabola](simulation.ipynb), as published or calibrated to the station |
# | analogue days | [borrows hours](years.ipynb) from Graz; of the climate it is told only the twelve monthly means |
#
# To our three scores the contest adds four:
#
# | Score | Meaning | Best |
# |---|---|---|
# | energy | synthetic over measured | 1 |
# | ramp ks | the largest gap between the distribution functions of the ramps, small ones and all | 0 |
# | overlap | the mean overlap of the histograms of [six daily measures of variability](downscaling.ipynb) | 1 |
# | day rank | the rank correlation of daily variability: are the variable days the same days? | 1 |
#
# [`validation.compare_generators`](#solarlib.validation.compare_generators) does all of this.

# %%
contest = validation.compare_generators(record, seed=seed)
plots.generator_scores(contest.scores)

# %% [markdown]
# *Figure. Three of the scores, for each entrant. The vertical line marks a perfect score, so a short stalk is good. Compare entrants within a class.*

# %%
nb.say(*contest.notes)
nb.table(
    contest.scores, "contest_scores", "All entrants on the same days.", {"ksi": 3}
)

# %% [markdown]
# Read the table with two cautions. It is one draw of each generator, so a small lead may be luck: run it again with
# another `seed`. And an entrant that knows only the climate cannot know that the test days were brighter or duller than the
# training days, so its `energy` and `clipped` are partly luck, and its `day rank` reflects only the seasons.
#
# ## Summary
#
# No one score is enough, and no one generator wins at everything. Start from the finest data that you have, since they fix the energy
# and say which days were variable. But fine means do not supply the ramps: interpolation between them is far too smooth.
# Below are each class's leaders in levels (`ksi`), ramps (`ramp ks`) and peaks (`clipped`).
# Given only totals or the climate, another seed can bring other leaders.

# %%
for given, group in contest.scores.groupby("given", sort=False):
    group = group.droplevel("given")
    misses = {
        "levels": group["ksi"],
        "ramps": group["ramp_ks"],
        "peaks": (group["clipped"] - 1).abs(),
    }
    leads = {}
    for score, miss in misses.items():
        if miss.notna().any():
            leads.setdefault(miss.idxmin(), []).append(score)
    leaders = "; ".join(
        f"{name} in {nb.listing(won)}" for name, won in leads.items()
    )
    if len(group) == 1:
        nb.say(f"Given {given}, the only entrant here is {group.index[0]}.")
    else:
        nb.say(f"Closest here, given {given}: {leaders}.")

# %% [markdown]
# The advice below follows from what each method is built to keep. [Other stations](../book/stations.md) say how it
# travels.
#
# | You hold | You need | Use | Because |
# |---|---|---|---|
# | means of a few minutes to a few hours | minutes | `downscale` | it keeps each mean, and its ramps are measured ones |
# | those, and some local minutes | minutes | `fit downscaler`, then `downscale --model` | it learns the speed of the local clouds |
# | hourly means | only the energy of sunlight | the means as they are | nothing is gained by detail, unless something [clips](clipping.ipynb) |
# | daily totals | hours or minutes | `generate --daily` | it keeps each day; TAG and Polo do not |
# | twelve monthly means | hours or minutes | `generate --monthly` | it needs nothing else |
# | a year or more of hours | many more years | `fit tag`, then `generate --model` | it learns the local spread and persistence, and lets months vary |
# | a year or more of 10-minute data | many more years | `fit parabola`, then `generate --model` | it learns the local shape of the day, season by season |
# | data at 20 minutes or less | types of day | `fit dpgmm` | its clustering is its strength |
#
# ## Further reading
#
# - Frimane and colleagues, in [the bibliography](../book/bibliography.md), choose the six daily measures and score
#   their generator on them.
# - KSI comes to us from Espinar and colleagues, as Linguet, Pousset and Olivier cite them.
# - `solarlib compare` gives the whole scorecard, with its figures, for a file from any generator; see
#   [the commands](../book/commands.md).
#
# ## Exercises
#
# **1.** Write the score `ramp ks`. Take the ramps of each series, and find the largest gap between their distribution
# functions. It is enough to look at the values that occur; `np.searchsorted` on sorted ramps counts those at or below a value.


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
# **2.** Build a better cheat. Cut the clearness into blocks of `length` minutes and shuffle the blocks, with
# `rng.permutation`. Given an array of rows, it shuffles the rows. That keeps KSI at 0 and, if the blocks are long, nearly all of the
# ramps. What would catch it?


# %% tags=["starter"]
def shuffle_blocks(clearness, length, rng):
    """The array with its blocks in random order; they divide it evenly."""
    # Your answer
    return ...


# %% tags=["solution"]
def shuffle_blocks(clearness, length, rng):
    """The array with its blocks in random order; they divide it evenly."""
    # The autocorrelation at lags longer than a block catches it, and so do hourly means.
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
# **3.** We claimed that the error minute by minute favours a generator with no clouds. Show it. Let measured and synthetic values
# be independent draws from one law, so that the generator is perfect. Return its root mean square error over that of a generator that
# always gives the mean.


# %% tags=["starter"]
def penalty_for_realism(measured, synthetic):
    """The RMS error of `synthetic` over that of the measured mean."""
    # Your answer
    return ...


# %% tags=["solution"]
def penalty_for_realism(measured, synthetic):
    """The RMS error of `synthetic` over that of the measured mean."""
    # The variances of independent values add, so the answer is the root of 2.
    return np.sqrt(np.mean((synthetic - measured) ** 2)) / measured.std()


# %% tags=["check"]
draws = np.random.default_rng(0).beta(0.8, 0.5, (2, 100_000))
check_answer(penalty_for_realism(*draws), 1.414, within=0.01)
