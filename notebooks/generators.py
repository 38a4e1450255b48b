# %% [markdown]
# # Generating hours with TAG and Polo
#
# An engineer who simulates a photovoltaic (PV) system needs synthetic irradiance that resembles the
# real thing. The [previous chapter](criteria.ipynb) chose distributions that fit the random terms of two
# generators. Does a distribution that fits better also give better irradiance?
#
# Linguet, Pousset and Olivier put their distributions back into the generators, and compared the
# synthetic hours with years of measurements that they had set aside. We repeat that test.
#
# **Aims.** Generate a day with TAG by hand, compare two distributions by three distances, repeat the
# paper's validation, and see what a comparison of distributions cannot show.
# **Assumes** [the chapter on information criteria](criteria.ipynb).
#
# *Reading time: about 20 minutes.*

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
trials: int = 500  # how many trials the recognition experiment has
seed: int = 1  # for everything that is generated
checks: bool = True  # whether to run the checks on the paper

# %%
import pandas as pd
from solarlib import clean
from solarlib.book import notebook as nb
from solarlib.papers import guiana
from solarlib.papers.guiana import claims, survey
from solarlib.papers.guiana.identification import LITERAL, READINGS
from solarlib.papers.survey import stored
from solarlib.plots import laws as law_plots
from solarlib.stats.laws import IN_WORDS
from solarlib.validation.hours import annual_energy

raw = nb.read_station(globals())
nb.introduce(clean(raw))

# %% [markdown]
# `raw` is the result of `solarlib.read(station)`. We keep at most six years of it. A model must be
# tested on data that it has not seen, so we fit to one half of the days and test on the other half,
# the [held-out days](../book/glossary.md#held-out-days).

# %%
import matplotlib.pyplot as plt
import numpy as np
import solarlib
from solarlib import plots, stats, validation
from solarlib.book import check_answer

record = solarlib.clean(raw)
hourly = validation.latest_days(record.average("1h"), 6 * 365)
training, testing, rule = validation.split_days(hourly)
print(f"The two halves are {rule}.")

# %% [markdown]
# ## One day of TAG by hand
#
# The previous chapter went from measured hours to the random term $r_j$. A generator goes the other way,
# in three steps (eqs. 5, 7 and 16):
#
# $$\begin{aligned}
# y_j &= \varphi \, y_{j-1} + r_j \\
# k_{t,j} &= k_m + \sigma \, y_j \\
# G_j &= k_{t,j} \, G_{0,j}
# \end{aligned}$$
#
# The first step keeps a fraction $\varphi$ of the previous hour's deviation and adds a new random term.
# This is called a first-order *autoregression*. The second step restores the mean $k_m$ and the standard
# deviation $\sigma$ of the clearness index. The third multiplies by the extraterrestrial irradiance
# $G_0$, which gives the global horizontal irradiance (GHI), $G$. The formulas for $\varphi$, $k_m$ and
# $\sigma$ are those of the previous chapter.


# %%
def tag_day(K, sin_h, first, terms):
    """Hourly clearness indices, from the first and a term for each later hour."""
    floor = -0.19 + 1.12 * K + 0.24 * np.exp(-8 * K)  # lambda
    rise = 0.32 - 1.6 * (K - 0.5) ** 2  # epsilon
    depth = 0.19 + 2.27 * K**2 - 2.51 * K**3  # kappa
    mean = floor + rise * np.exp(-depth / sin_h)

    growth = 3 * (K - 0.45) ** 2 + 16 * K**5  # B
    sigma = 0.14 * np.exp(-20 * (K - 0.35) ** 2 + growth * (1 - sin_h))
    phi = 0.38 + 0.06 * np.cos(7.4 * K - 2.5)

    y = [(first - mean[0]) / sigma[0]]
    for r in terms:
        y.append(phi * y[-1] + r)
    return mean + sigma * np.array(y)


# %% [markdown]
# To check this function, we take a day at Miami and give it the random terms that solarlib extracts from
# that day. It must return the same day. Note that $\sin h$ is the cosine of the zenith angle.

# %%
miami = solarlib.read("miami")
day = solarlib.TagModel.random_terms(miami).loc["1990-03-13"]
K, sin_h = day["k"].iloc[0], day["cos_zenith"].to_numpy()
first = day["clearness"].iloc[0]

assert np.allclose(tag_day(K, sin_h, first, day["term"].iloc[1:]), day["clearness"])

# %% [markdown]
# New random terms give new days. The original TAG model draws them from a Gaussian distribution with
# variance $1 - \varphi^2 \approx 0.85$, so that $y$ has a variance of 1.

# %%
sun = solarlib.solar_geometry(miami).loc[day.index]
time, extra = sun["solar_time"], sun["ghi_extra"].to_numpy()
draws = np.random.default_rng(0).normal(0, 0.85**0.5, (4, len(day) - 1))
made = np.array([tag_day(K, sin_h, first, terms) * extra for terms in draws])
calm = tag_day(K, sin_h, first, np.zeros(len(day) - 1)) * extra

plt.plot(time, made.T, color="C0", lw=0.8, label=["random terms", *[None] * 3])
plt.plot(time, calm, "C1--", label="all terms zero")
plt.plot(time, day["clearness"] * extra, "ko-", label="Miami")
plt.xlabel("solar time (h)")
plt.ylabel("GHI (W/m²)")
plt.legend()
plt.show()

# %% [markdown]
# *Figure. A day at Miami, and four days that TAG generates from its daily clearness index. They vary
# around the smooth curve that TAG gives when every random term is zero.*
#
# ## The library's generators
#
# Polo's generator needs no loop, because each hourly index is the daily index plus or minus a new
# amplitude. In both generators, a large random term can make the irradiance negative. By default,
# solarlib therefore *truncates* the distribution, so that $k_t$ stays between 0 and an upper limit of at
# most 0.88. The paper mentions no truncation, and `bounded=False` turns it off.
#
# [`TagModel.fit`](#solarlib.TagModel) and [`PoloModel.fit`](#solarlib.PoloModel) choose their
# distributions by BIC. The method `follow` then generates hours from the daily clearness indices of a
# record. By default, both models take the day's energy ratio as that index.

# %% tags=["report"]
tag_model = solarlib.TagModel.fit(training)
polo_model = solarlib.PoloModel.fit(training)
followed = {
    "TAG": tag_model.follow(testing, seed=seed),
    "Polo": polo_model.follow(testing, seed=seed),
}
plots.days_compared(
    {"measured": testing} | followed, validation.example_days(testing)
)

# %% [markdown]
# *Figure. A cloudy, an average and a clear day at this station, none of which was used for fitting. The
# TAG and Polo generators were given only the daily clearness index of each day.*
#
# The boxes below show the fitted distributions. They also show the clearness index of each month, from January to December,
# and the *persistence*, which is the correlation between consecutive days. We will need those to generate whole years.

# %% tags=["report"]
nb.model(tag_model)
nb.model(polo_model)

# %% [markdown]
# ## Three distances between distributions
#
# A synthetic hour is not a forecast of the measured hour, so we compare their distributions instead. The
# *cumulative distribution function* $F(x)$ is the fraction of hours with an irradiance below $x$. The
# density $f$ is its slope.

# %% tags=["report"]
daylight = solarlib.clearness_index(followed["TAG"]).notna() & testing.ghi.notna()
measured = testing.ghi[daylight]
synthetic = {name: made.ghi[daylight] for name, made in followed.items()}
plots.density_and_cumulative(measured, synthetic, "hourly GHI (W/m²)")

# %% [markdown]
# *Figure. The density and the cumulative distribution function of hourly irradiance in daylight, on the
# days that were not used for fitting. The lines show one run of each generator.*
#
# Subscript 1 stands for the measured hours, and 2 for the synthetic ones. Three statistics summarise the difference:
#
# $$\begin{aligned}
# \mathrm{KS} &= \max |F_1 - F_2| \\
# \mathrm{KSI} &= \int |F_1 - F_2| \, dx \\
# \mathrm{KL} &= \frac{1}{2} \int (f_1 - f_2) \log\frac{f_1}{f_2} \, dx
# \end{aligned}$$
#
# The [Kolmogorov–Smirnov distance](#solarlib.stats.ks_distance) (KS) is the largest vertical gap in the
# right panel. The [Kolmogorov–Smirnov integral](#solarlib.stats.ksi) (KSI, eq. 17) is the area between
# those curves. It is the average amount, in W/m², by which the hours must change to turn one
# distribution into the other. The symmetric [Kullback–Leibler divergence](#solarlib.stats.symmetric_kl)
# (KL, eq. 18) uses the ratio of the densities, so it is most sensitive where one of them is near zero.

# %%
for name, ghi in synthetic.items():
    print(
        f"{name}: KS {stats.ks_distance(measured, ghi):.3f},",
        f"KSI {stats.ksi(measured, ghi):.0f} W/m²,",
        f"KL {stats.symmetric_kl(measured, ghi):.2f}",
    )

# %% [markdown]
# How small is a small KSI? The null hypothesis of the Kolmogorov–Smirnov test is that the distributions
# are the same. With $N$ values, the test rejects it at the 1 % level if KS exceeds $1.63 / \sqrt{N}$.
# This critical value times the range of the data is called the *critical area*, and KSI is often given
# [as a percentage](#solarlib.stats.ksi_percent) of it. We use $N = 10{,}000$, the paper's sample size.
# The critical area is then about 18 W/m² for hours that range from 0 to 1,100 W/m².
#
# ## The recognition experiment
#
# The paper runs each generator with the two best distributions for its random term, and compares the resulting irradiance with the measurements.
# One *trial* draws 10,000 measured hours,
# and 10,000 synthetic hours with each distribution. The distribution whose hours are closer to the
# measured ones is *recognised*. The result is the percentage of 500 trials that each one wins, so 50 %
# means that they are equally good.
#
# For this experiment we use the paper's pairs of distributions, and its versions of the generators. TAG is given the
# monthly clearness
# index, Polo's model has the literal reading of the previous chapter, and nothing is truncated. We compare
# all hours with the sun above 5°.

# %% tags=["report"]
rng = np.random.default_rng(seed)
periods = [guiana.hours_with_sun(half) for half in (training, testing)]
literal = {LITERAL: READINGS[LITERAL]}
runs = guiana.polo_experiments(*periods, readings=literal)[LITERAL]
tag_hours = guiana.tag_experiments(*periods, seed=rng, readings=literal)[LITERAL]
if tag_hours:
    runs["TAG"] = tag_hours["all days"]

table4 = solarlib.paper_table("linguet_table4")
printed = {"TAG": solarlib.paper_table("linguet_table3")}
printed |= {
    f"C{n}": rows.drop(columns="sky_class")
    for n, rows in table4.groupby("sky_class")
}
chance = {"trials": trials, "seed": rng}
rates = {
    part: runs[part]
    .recognition(tuple(rows.index), **chance)
    .join(rows.add_prefix("printed_"))
    for part, rows in printed.items()
    if part in runs
}
names = {
    "TAG": "TAG",
    "C1": "Polo, cloudy",
    "C2": "Polo, partly cloudy",
    "C3": "Polo, clear",
}
if rates:
    shown = pd.concat(rates, names=["generator"]).drop(columns="ks")
    nb.table(
        shown.rename(names | IN_WORDS),
        "generators_recognition",
        f"The percentage of {trials} trials in which each distribution of a pair gives the "
        "hours closest to the measured ones, by two distances. The paper is that of Linguet "
        "and colleagues (their Tables 3 and 4).",
        0,
        headings={
            "law": "distribution",
            "ksi": "by KSI",
            "kl": "by KL",
            "printed_ksi_percent": "paper, by KSI",
            "printed_kl_percent": "paper, by KL",
        },
    )
else:
    nb.say(
        "The recognition experiment is left out, because each half needs 20 complete days."
    )

# %% [markdown]
# With 500 trials, each percentage has a standard error of about 2 points. A different set of measured
# days would change it by much more. Our winners can therefore differ from the paper's, and a large majority can come from a small
# difference in distance. In two pairs the paper's percentages do not sum to 100, so they contain misprints.
#
# The figure below, like their Fig. 1, shows how small the differences are for Polo's model. Most of
# the variation in hourly irradiance comes from the solar elevation and the daily clearness index, and
# these are the same for every distribution.

# %% tags=["report"]
if sunlight := runs.get("C2"):
    below = {law: sunlight.shares(law).cumsum()[::5] for law in guiana.TOP_FIVE}
    nb.figure(
        law_plots.distributions(
            sunlight.edges[::5],
            sunlight.shares(None).cumsum()[::5],
            below,
            "hourly GHI (W/m²)",
        ),
        "Hourly irradiance on the partly cloudy days that were not used for fitting, as "
        "measured and from Polo's generator with five distributions. This repeats Fig. 1 of "
        "Linguet and colleagues.",
    )
else:
    nb.say(
        "The figure of partly cloudy days is left out, because each half needs 20 of them."
    )

# %% [markdown]
# ## Do the paper's results hold?
#
# **Does the distribution that BIC chooses give better synthetic hours? At most stations it does not.** We
# run each generator twice: with BIC's choice, and with its customary distribution, which is the Gaussian
# for TAG and the beta distribution for Polo's model. The figure below shows how much BIC's choice reduces
# KSI, so a positive value is an improvement. It uses the paper's hours, from 7:00 to 17:00. Most of the
# surveyed stations are in Brazil, where we fit to every second year and test on the others.

# %% tags=["report"]
here = survey.held_out(*periods, rng)
nb.headline(survey.BETTER_HOURS, here=here)

# %% [markdown]
# How can a better fit give worse hours? BIC judges the random term, and is very sensitive to its rare
# values. KSI judges the irradiance, where the common values matter most. Also, no distribution can correct
# a generator's formula. Polo's model, for example, gives dawn the same mean clearness index as noon.
#
# **What brings the synthetic hours closer to the measured ones? For TAG, a more detailed input.** The table below
# shows that giving TAG the daily clearness index, instead of the monthly one, roughly halves its median
# KSI, although a single station may gain little. That is a much larger effect than the choice of distribution has.

# %%
surveyed = stored()
inputs = {
    "monthly": "TAG with the monthly index",
    "daily": "TAG with the daily index",
}
models = inputs | {"polo": "Polo's model"}
percents = {key: surveyed[f"criteria_ksi_percent_{key}"].dropna() for key in models}
closeness = {
    "median KSI (W/m²)": [
        surveyed[f"criteria_ksi_{key}"].median() for key in models
    ],
    "stations within the critical area": [
        f"{(found <= 100).sum()} of {len(found)}" for found in percents.values()
    ],
    "KSI at this station (W/m²)": [
        here.get(f"criteria_ksi_{key}", np.nan) for key in models
    ],
}
nb.table(
    pd.DataFrame(closeness, pd.Index(models.values(), name="generator")),
    "generators_closeness",
    "The distance between synthetic and held-out hours at the surveyed stations and here, "
    "for the paper's versions of the generators, with no truncation and the hours from 7:00 to 17:00. "
    "These values therefore differ from those of solarlib's default models, which are given earlier.",
    0,
)

# %% [markdown]
# The [findings page](findings_criteria.ipynb) has the results at all stations, our other checks and the
# errata.
#
# ## Generating whole years
#
# To generate a new year, for which no daily values are given, a model must also simulate the daily clearness indices.
# Ours draws them from a beta distribution for each month. It also correlates consecutive days, so that
# cloudy days come in runs. The command `solarlib fit tag` saves this model to a file.
#
# The distances above would not change if we shuffled all the hours of a year. But the order matters, for
# example to a battery. [`validation.hourly_scores`](#solarlib.validation.hourly_scores) therefore also
# measures the *autocorrelation*, which is the correlation between values a given time apart.

# %%
years = {
    "TAG": solarlib.TagModel.fit(hourly).generate(2001, years=5, seed=seed),
    "Polo": solarlib.PoloModel.fit(hourly).generate(2001, years=5, seed=seed),
}
scores = validation.hourly_scores(hourly, years)

# %% tags=["report"]
energy = [annual_energy(series) for series in (hourly, *years.values())]
nb.table(
    scores.assign(kwh_m2_a_year=energy),
    "generators_years",
    "Five generated years, and the record that the generators were fitted to. KSI and the "
    "autocorrelations are those of the hourly clearness index. A cloudy spell is a run of "
    "days whose clearness index is below the measured lower quartile.",
    {"ksi": 3, "kwh_m2_a_year": 0},
    headings={
        "ksi": "KSI of the clearness index",
        "lag_1": "autocorrelation at 1 h",
        "lag_2": "at 2 h",
        "lag_3": "at 3 h",
        "daily_sd": "standard deviation of the daily index",
        "dull_run": "mean cloudy spell (days)",
        "kwh_m2_a_year": "annual energy (kWh/m²)",
    },
)

# %% [markdown]
# Polo's hours are independent within a day. Their autocorrelation comes only from the daily index that
# they share, so it does not decrease with the time lag. Neither generator keeps a day's energy exactly.

# %% tags=["checks"]
if checks:
    tags = {
        law: solarlib.TagModel.fit(training, law=law, level="monthly")
        for law in stats.TAG_LAWS
    }
    held_out, pools = guiana.validation_pools(tags, testing, rng)
    nb.table(
        guiana.distance_table(held_out["ghi"], pools),
        "generators_distances",
        "Distances between many runs of TAG, truncated and with the monthly index, and the "
        f"{len(held_out):,} held-out hours. That number is the N of the percentages.",
        {"kl": 3, "ks": 3, "": 1},
    )
    if "TAG" in rates:
        about = "Their Table 3: the percentage of trials won, for TAG under the literal reading."
        nb.table(rates["TAG"], "generators_table3", about, 0)
    if classes := {part: rows for part, rows in rates.items() if part != "TAG"}:
        about = "Their Table 4: the percentage of trials won, for Polo under the literal reading."
        nb.table(pd.concat(classes, names=["class"]), "generators_table4", about, 1)
    better = guiana.best_and_closest(guiana.contests(periods[0], 0)[LITERAL], runs)
    if len(better):
        nb.table(
            better.replace(IN_WORDS),
            "generators_best_and_closest",
            "Among the distributions of their Tables 1 and 2, the one of lowest BIC and the one "
            "whose hours are closest to the held-out ones, with their KSI in W/m².",
            1,
        )

# %% tags=["checks"]
if checks:
    tag_runs = guiana.tag_experiments(*periods, seed=rng)
    polo_runs = guiana.polo_experiments(*periods)
    for claim in claims.TAG_RECOGNISED.values():
        nb.verdict(claim.judge(tag_runs, **chance), record)
    headings = {"C1": "C1, Nakagami", "C2": "C2, Nakagami", "C3": "C3, Weibull"}
    recognised = {
        headings[sky]: claim.judge(polo_runs, **chance)
        for sky, claim in claims.POLO_RECOGNISED.items()
    }
    curves = {
        "told apart": claims.HARD_TO_TELL.judge(polo_runs, **chance),
        "from the measured": claims.CLOSE_CURVES.judge(polo_runs, seed=rng),
    }
    comparable = {
        "TAG": claims.COMPARABLE["TAG"].judge(tag_runs, seed=rng),
        "Polo": claims.COMPARABLE["Polo"].judge(polo_runs, seed=rng),
    }
    groups = {
        "table4": (
            recognised,
            "The percentage of trials that the paper's distribution wins",
        ),
        "figure1": (
            curves,
            "The percentage of trials that tell beta from Nakagami, and their larger KSI as a "
            "percentage of the critical area",
        ),
        "comparable": (comparable, "KSI as a percentage of the critical area"),
    }
    for name, (findings, about) in groups.items():
        if len(readings := guiana.by_reading(findings)):
            nb.table(
                readings,
                f"generators_{name}_readings",
                f"{about}, under each reading.",
            )
        for finding in findings.values():
            nb.verdict(finding, record)
    nb.verdict(claims.PAIR_SUMS.judge(table4))

# %% [markdown]
# ## Summary
#
# A distribution that fits the random term better does not reliably give better irradiance. The solar
# elevation, the generator's formula and its input shape the hours far more than that distribution does. A
# generator should therefore be judged on held-out irradiance, and on the order of its hours as well as on
# their distribution.

# %% tags=["summary"]
tag_ksi, polo_ksi = (stats.ksi(measured, ghi) for ghi in synthetic.values())
tag_bias, polo_bias = (100 * (made / energy[0] - 1) for made in energy[1:])
sentences = [
    f"We fitted solarlib's default versions of two generators of hourly irradiance to half of this station's days ({rule}),",
    "and ran them on the daily clearness indices of the other half. The distance between the",
    f"synthetic and the measured distributions (KSI) is {tag_ksi:.0f} W/m² for TAG and",
    f"{polo_ksi:.0f} W/m² for Polo's model. Over five fully synthetic years, the energy differs from",
    f"the record's by {tag_bias:+z.1f} % for TAG and {polo_bias:+z.1f} % for Polo's model.",
]
if "criteria_gain_monthly" in here:
    gain = here["criteria_gain_monthly"]
    sentences += [
        "When TAG is given only the monthly index, replacing its Gaussian random term by the",
        f"distribution that BIC chooses {'reduces' if gain > 0 else 'increases'} its KSI by {abs(gain):.1f} W/m².",
        "A lower KSI is better.",
    ]
nb.say(*sentences)

# %% [markdown]
# ## Further reading
#
# Sections 3.2 and 5 of Linguet, Pousset and Olivier describe the validation. KSI and the critical area
# are due to Espinar and colleagues. Both papers are in [the bibliography](../book/bibliography.md).
# [The chapter on years](years.ipynb) builds hours from measured days instead of a formula, and compares
# them with TAG's.
#
# ## Exercises
#
# **1.** Write one day of Polo's generator, and make it keep the day's energy. Start from $k_t = K \pm A$,
# replace any negative value by 0, and multiply by the extraterrestrial irradiance. Then scale the whole
# day so that its energy is exactly $K$ times the extraterrestrial energy.


# %% tags=["starter"]
def polo_day(K, amplitudes, signs, extra):
    """Hourly GHI. The last three arguments are arrays with a value for each hour."""
    # Your answer
    return ...


# %% tags=["solution"]
def polo_day(K, amplitudes, signs, extra):
    ghi = np.maximum(K + signs * amplitudes, 0) * extra
    return ghi * K * extra.sum() / ghi.sum()


# %% tags=["check"]
amplitudes, signs = np.array([0.5, 0.2, 0.1, 0.1]), np.array([-1, 1, -1, 1])
answer = polo_day(0.4, amplitudes, signs, np.array([200, 800, 800, 200]))
check_answer(answer, [0, 468.3, 234.1, 97.6], within=0.1)

# %% [markdown]
# **2.** KSI is the area between two cumulative distribution functions, and an area can be summed in
# horizontal strips as well as in vertical ones. Use this to compute the KSI of two samples of the same
# size in one line, without a histogram. Hint: which value of the second sample lies at the same height
# as the smallest value of the first?


# %% tags=["starter"]
def ksi_by_hand(one, other):
    """KSI between two arrays of the same length."""
    # Your answer
    return ...


# %% tags=["solution"]
def ksi_by_hand(one, other):
    return np.abs(np.sort(one) - np.sort(other)).mean()


# %% tags=["check"]
one, other = np.random.default_rng(0).gamma(3, 100, (2, 500))
check_answer(ksi_by_hand(one, other), stats.ksi(one, other))

# %% [markdown]
# **3.** Build the recognition experiment. In each of 400 trials, draw `size` values with replacement
# from each of three samples. Count the trials in which `first` is closer to `measured` than `second`
# is, by `stats.ksi`. In the check, `first` is exactly right and `second` is 10 W/m² too high. Can the
# percentage of trials won be read as the probability that a distribution is the right one?


# %% tags=["starter"]
def share_won(measured, first, second, size):
    """The percentage of 400 trials in which `first` is the closer to `measured`."""
    # Your answer
    return ...


# %% tags=["solution"]
def share_won(measured, first, second, size):
    rng, wins = np.random.default_rng(0), 0
    for _ in range(400):
        drawn, a, b = (rng.choice(x, size) for x in (measured, first, second))
        wins += stats.ksi(drawn, a) < stats.ksi(drawn, b)
    # The result depends on the size of a trial as much as on the distributions.
    return 100 * wins / 400


# %% tags=["check"]
right = np.linspace(0, 1000, 1001)
shares = [share_won(right, right, right + 10, size) for size in (30, 5000)]
check_answer(shares, [50, 83], within=9)
