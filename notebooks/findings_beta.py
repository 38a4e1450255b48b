# %% [markdown]
# # Findings: beta distributions
#
# [Bashahu and Ntirandekura](../book/bibliography.md) fit a beta distribution to each month of hourly
# data from Dakar, Senegal, in 1982. They do this for the *clearness index* and the *diffuse index*,
# which are the global and the diffuse irradiance divided by the extraterrestrial irradiance. They
# conclude that all 24 fits are good, and should be useful for planning solar energy systems at that station,
# although they note that the record is short. (They call the diffuse index the diffuse fraction.)
# [The chapter](beta.ipynb) explains the method.
#
# We repeated the method at other stations. **For the clearness index, the paper's errors are typical of what we find elsewhere.**
# One beta distribution is an approximation: its error can be detected in most months, and is smallest in cloudy ones. A mixture of two usually predicts another year better.
# One of the paper's three tests, the $t$ test, accepts every distribution, so the evidence for its fits is their root mean square error and its figures.
#
# We measure a fit as the paper does. We sort a month's hours into ten bins, and take the root mean
# square error (RMSE) between the fitted and the observed relative frequencies. An average bin has a frequency of 0.1.
# A station's value is the median over its months, and each month of each year is a separate sample.

# %% tags=["remove-input"]
import matplotlib.pyplot as plt
import numpy as np
from solarlib.book import notebook as nb
from solarlib.core.sun_textbook import hourly_irradiation
from solarlib.papers import dakar, survey
from solarlib.papers.dakar import tables
from solarlib.papers.dakar.on_paper import VALUES_PER_DAY
from solarlib.papers.dakar.survey import (
    BY_CLIMATE,
    CLOUDY,
    DIFFUSE,
    DISTANCE,
    HIGH_SUN,
    NEXT_YEAR,
    SUNNY,
)
from solarlib.stats.beta import moment_fit_shares

nb.use_style()
rows = survey.stored()
values = rows.filter(like="beta_").rename(columns=lambda name: name[5:])
typical = values.median()
table1, table2 = dakar.printed_table(1), dakar.printed_table(2)


def span(name, digits):
    return f"{values[name].min():.{digits}f} to {values[name].max():.{digits}f}"


# %% [markdown]
# ## How far is one beta distribution from a month's hourly clearness index?
#
# **Its RMSE is about as large as the paper reports, and about three times what sampling error would give.** The paper calls all
# twelve fits good (section 5), and does not claim that they are exact. Even an exact distribution would differ from one
# month's histogram. We measure that *sampling error* with a bootstrap that resamples pairs of whole days.

# %% tags=["remove-input"]
nb.headline(DISTANCE)
nb.say(
    f"At the median station, the bootstrap rejects the fit in {100 * typical['rejected']:.0f} % of the months, at the 5 % significance level.",
    f"A designer may want the percentage of hours above a threshold. In a typical month, the largest error in that percentage is {100 * typical['largest_error']:.0f} percentage points.",
    f"Measurement errors near sunrise and sunset do not explain the misfit: without solar elevations below {HIGH_SUN:.0f}°, the RMSE is {typical['high_sun_rmse']:.3f} and the sampling error is {typical['high_sun_rmse_sampling']:.3f}.",
)

# %% [markdown]
# Whether such an error is acceptable depends on the application. The fit keeps the mean and the variance of the histogram.
#
# ## In which months does it fit best?
#
# **It fits cloudy months best. Its median RMSE is more than twice as large in sunny months as in cloudy ones.** The
# paper gives August and September, in the rainy season,
# as examples of its best fits (section 4.1.2). It draws no general rule from them, and July, which is also rainy, has its largest RMSE.

# %% tags=["remove-input"]
nb.headline(BY_CLIMATE)
both = values.dropna(subset=["rmse_cloudy", "rmse_sunny"])
nb.say(
    f"We call a month cloudy if its mean hourly clearness index is below {CLOUDY}, and sunny if it is above {SUNNY}.",
    f"The cloudy months have the lower RMSE at {(both['rmse_cloudy'] < both['rmse_sunny']).sum()} of the {len(both)} stations that have at least three months of each kind.",
    f"The paper's value for cloudy months rests on {nb.months(table1.index[table1['mean'] < CLOUDY])} alone.",
)

# %% [markdown]
# ## What do two beta distributions gain on a year that the fit did not see?
#
# **They remove about a fifth of the error.** The paper proposes its fits as input for planning (section 5), which means using them for other years.
# We fit each month and score the fit on the same month of the record's next year. The fit to the last year is tested on the first year.
# The figure compares the paper's fit with two alternatives that the paper does not consider: a mixture of two beta distributions, and the histogram itself.
# A value above zero means that the alternative predicts better.

# %% tags=["remove-input"]
nb.headline(NEXT_YEAR)
gain = values["gain_mixture"].dropna()
nb.say(
    f"On another year, the paper's fit has an RMSE of {typical['next_year_rmse']:.3f} at the median station.",
    f"The mixture is better at {(gain > 0).sum()} of {len(gain)} stations, and at {(values['gain_mixture_low'] > 0).sum()} of them the station's whole interval is above zero.",
    f"When both models are fitted by maximum likelihood and scored by log-likelihood, the mixture is better at {(values['gain_log_likelihood'] > 0).sum()} stations.",
)

# %% [markdown]
# The histogram does a little better than the mixture, although this score favours it by using the same ten bins. The paper's fit has the advantage of
# needing only two numbers, where the mixture needs five and the histogram nine.
#
# ## How far is one beta distribution from a month's hourly diffuse index?
#
# **At our few stations it is closer than the paper reports for Dakar.** The paper calls these twelve fits good as well (section 4.2.2).

# %% tags=["remove-input"]
nb.headline(DIFFUSE)
diffuse = values.dropna(subset="diffuse_rmse")
nb.say(
    f"The RMSE is {span('diffuse_rmse', 3)} at these {len(diffuse)} stations, and it is lower than that of the clearness index at {(diffuse['diffuse_rmse'] < diffuse['rmse']).sum()} of the {len(diffuse)}.",
    f"The bootstrap rejects the fit in {100 * diffuse['diffuse_rejected'].min():.0f} to {100 * diffuse['diffuse_rejected'].max():.0f} % of the months, depending on the station.",
)

# %% [markdown]
# This evidence is weak. At Graz the diffuse irradiance is computed from the global and the direct irradiance, and the diffuse measurements at Temixco are doubtful.
#
# ## Dakar's own fits, compared with sampling error
#
# **Many of the printed RMSE values are larger than sampling error, but how many depends on an assumption.** All the fits meet the paper's own criteria, and this test of ours is stricter.
# Without Dakar's measurements we cannot resample its days. We instead draw months from each printed distribution, and fit them as the paper does.
# The hours of a day are correlated, so twelve of them hold less information than twelve independent values. We must
# therefore assume an *effective number* of
# independent values in a day. We try 6, which is typical of our stations for the clearness index and the highest that
# we found for the diffuse index. We also try 2.5, which is lower than at any station and so favours the paper. The
# table adds the extreme case of 1, which we do not use for verdicts.

# %% tags=["remove-input"]
_, panels = plt.subplots(1, 2, figsize=(7.6, 3.1), sharey=True)
rng = np.random.default_rng(1)
for number, axes in enumerate(panels, 1):
    printed, fits = dakar.printed_table(number), dakar.printed_laws(number)
    axes.plot(printed.index, printed["rmse"], "o", label="printed RMSE")
    for per_day, dashes in zip(VALUES_PER_DAY, ("--", ":"), strict=True):
        sizes = tables.monthly_sizes(per_day)
        limit = tables.critical_rmse(fits.values(), sizes, seed=rng)
        name = f"limit for {per_day:g} values a day"
        axes.plot(printed.index, limit, dashes, color="0.2", label=name)
    axes.set_xticks(printed.index, list("JFMAMJJASOND"))
    axes.set_title(
        f"their Table {number}: {('clearness', 'diffuse')[number - 1]} index"
    )
panels[0].set(ylabel="RMSE of the ten bin frequencies", ylim=(0, None))
panels[0].legend(loc="upper left", borderaxespad=0, labelspacing=0.1)
plt.show()

# %% [markdown]
# *Figure. The RMSE that the paper prints for each month. A point above a line exceeds the 95th percentile of sampling error under that assumption.*

# %% tags=["remove-input"]
nb.table(
    tables.count_beyond_chance([1, *VALUES_PER_DAY], seed=1),
    "beta_dakar_months",
    "The number of Dakar's twelve months whose RMSE exceeds the 95th percentile of sampling error. If the fits were exact, the count would seldom be more than two months. This table, the figure and the checks below come from separate simulations, so a month near the limit can fall on either side.",
    0,
    headings={
        "values a day": "independent values in a day",
        "Table 1": "clearness index",
        "Table 2": "diffuse index",
    },
)
nb.say(
    f"At our stations, the effective number is {span('values_per_day', 1)} for the clearness index, and {span('diffuse_values_per_day', 1)} for the diffuse index.",
    "One value a day is therefore unrealistic, and our checks leave it out, although we cannot measure Dakar's own number.",
)

# %% [markdown]
# ## What these data cannot show
#
# - None of the stations is Dakar, and most are in Brazil. Bauchi, in Nigeria, is the only one in West Africa. A result that differs here does not contradict the paper's result at its own site.
# - The Brazilian sensors are operational ones, not research instruments. The selection of stations dropped soiled and drifting sensors, and probably some of the cloudiest sites with them.
# - The paper does not say how it turns a fitted curve into ten frequencies. We use the area under the curve in each
#   bin. These areas sum to 1, so the mean bias error is zero, as it is in 20 of the paper's 24 fits. Another method
#   could change the RMSE.
# - A station's interval comes from resampling its months as if they were independent. The interval of the median comes from a bootstrap that resamples whole regions of 5° by 5°, because nearby stations share their weather.
#
# **What we knew when we chose the statistics.** We chose them before analysing the 92 Brazilian stations. We had already seen the paper's tables, and the fits and tests at Graz and twelve
# other stations, so we expected the misfit and the mixture's advantage. The limits for cloudy and sunny months were
# chosen with their Table 1 in view. We rejected an effective number of 1 only when we had measured larger numbers at
# those stations. That decision matters, because with an effective number of 1 none of the clearness fits would exceed
# sampling error.
#
# ## All other checks
#
# Each line below is one claim, and its table and figure numbers are the paper's. A claim about the paper's own
# numbers has one verdict. A claim about the weather was tested at Graz and at up to [twelve more
# stations](../book/stations.md#twelve-more-stations), and its line shows how many stations gave each verdict. A
# *reading* is one interpretation of an ambiguous passage.
#
# A verdict comes from a statistic and a limit, which we call a *rule*. Where the paper gives no number, the limit is ours. Open a line to see the rule, the evidence, and how often the rule is wrong
# on simulated records. [The ledger](ledger.ipynb#how-a-verdict-is-reached) explains the verdicts.
#
# Four lines apply *our stricter test*, which asks whether a fit is exact to within sampling error. The paper does not claim that, so a failure there does not contradict it.

# %% tags=["remove-input"]
nb.checks("dakar")

# %% [markdown]
# ## Errata
#
# These notes refer to the copy in [the bibliography](../book/bibliography.md). A journal's final version may differ.
# We could find these errors only because the authors printed enough to check.
#
# ### Affects the evidence for a conclusion
#
# **The $t$ test cannot reject a fit** (section 3.3). If two sets of frequencies each sum to 1, their mean bias error (MBE) is zero, and so is $t$.
# [The chapter](beta.ipynb#a-test-that-cannot-reject) shows the test accepting plainly wrong distributions. This does not show that the fits are poor, but it leaves the RMSE and the figures as the evidence for them.
# A printed MBE that is not zero means that one set of frequencies did not sum to 1.

# %% tags=["remove-input"]
may, june = table1.loc[5], table1.loc[6]
zeros = sum((table["mbe"] == 0).sum() for table in (table1, table2))
nb.say(
    f"The printed MBE is 0.0000 in {zeros} of the 24 fits.",
    f"June's MBE in their Table 1 is {june['mbe']}, so that month's two sums differ by {-10 * june['mbe']:.2f}.",
)

# %% [markdown]
# ### Could affect some of the printed results
#
# **The longitude of Dakar-Hann** is printed as 27.43° W, with a standard meridian of 30° W. Dakar lies near 17.4° W and keeps UTC. The paper's correction of 0.1713 h follows from the printed longitude.
# An error in solar time would distort both indices, most of all in the early and late hours. We cannot tell which clock the records kept, so we cannot tell whether there was such an error.

# %% tags=["remove-input"]
correction = 4 * (30 - 27.43)
nb.say(
    f"The paper adds {correction:.0f} minutes to convert clock time to mean solar time. That would be wrong by {correction + 4 * (17.43 - 15):.0f} minutes for a clock on UTC−1, by {4 * (30 - 17.43) - correction:.0f} minutes for a clock on UTC−2, and by {correction + 4 * 17.43:.0f} minutes for a clock on UTC.",
)

# %% [markdown]
# **February's RMSE in their Table 2** is smaller than we would expect even from an exact fit. It may be a misprint for 0.030. The text uses the same value when it calls that month's fit almost perfect.

# %% tags=["remove-input"]
february, trials = table2.loc[2], 2000
hours = int(february["n"])
exact = dakar.printed_laws(2)[2].frequencies()
drawn = np.random.default_rng(1).multinomial(hours, exact, trials) / hours
as_fitted, as_known = (
    np.sqrt(np.mean((fitted - drawn) ** 2, axis=1))
    for fitted in (moment_fit_shares(drawn), exact)
)
nb.say(
    f"The printed RMSE is {february['rmse']:.4f}. We drew {trials:,} months of {hours} independent hours from February's own distribution, and fitted each as the paper does.",
    f"Their median RMSE is {np.median(as_fitted):.3f}, and the lowest is {as_fitted.min():.4f}.",
    f"Even if the RMSE is measured from the true distribution instead of the fit, it is as low as the printed value in only {(as_known <= february['rmse']).sum()} of these months.",
)

# %% [markdown]
# ### Misprints with no effect on the conclusions
#
# **May's $t$ in their Table 1** repeats June's. So does May's RMSE, so that cell may have been copied too.

# %% tags=["remove-input"]
implied_t = dakar.CRITICAL_T / 24
implied_rmse = abs(may["mbe"]) * np.sqrt(1 + 9 / implied_t**2)
nb.say(
    f"Both months have t = {june['t']} and an RMSE of {june['rmse']:.4f}, but May's own MBE and RMSE give t = {dakar.recompute_table(1).loc[5, 't']:.3f}.",
    f"The text gives a ratio of 24 between the critical value and t. That suggests t = {implied_t:.3f}, which would need an RMSE of {implied_rmse:.3f}.",
)

# %% [markdown]
# **April's $p$ and $q$ in their Table 2** do not follow from the printed standard deviation $\sigma$. The printed coefficient of variation agrees with that $\sigma$, so the error seems to be in $p$ and $q$.

# %% tags=["remove-input"]
april = dakar.recompute_table(2).loc[4]
nb.say(
    f"The printed σ of {april['sigma']} gives p = {april['p']:.2f} and q = {april['q']:.2f}.",
    f"The paper prints p = {april['p_printed']:.2f} and q = {april['q_printed']:.2f}, which imply σ = {dakar.printed_laws(2)[4].sigma:.4f}.",
)

# %% [markdown]
# **Section 4.1.2 summarises the values of $t$ differently from their Table 1.** The text has seven months near zero, three in which the critical value is 64 to 235 times $t$, and two in which it is 6 to 24 times $t$. Every $t$ is below the critical value either way.

# %% tags=["remove-input"]
ratios = dakar.CRITICAL_T / table1["t"][table1["t"] > 0]
listed = (f"{ratio:.0f} in {nb.months([month])}" for month, ratio in ratios.items())
nb.say(
    f"The table has {12 - len(ratios)} months at zero, and ratios of {nb.listing(listed)}."
)

# %% [markdown]
# **The mean deviation** (eq. 13) is zero by the definition of the mean. Rounding the mean to two decimals explains printed values of up to 0.005.

# %% tags=["remove-input"]
deviation = table1["mean_deviation"]
larger = deviation[deviation.abs() > 0.005]
nb.say(
    f"Their Table 1 has larger values in {nb.months(larger.index)}, namely {nb.listing(larger)}."
)

# %% [markdown]
# **The unit of eq. 3** is given as W m⁻² h⁻¹. With its factor of 3600 s the result is in J/m², and without it in Wh/m². The indices are ratios, so they are not affected.

# %% tags=["remove-input"]
noon = float(hourly_irradiation(np.array(12.0), np.array(80.0), 14.72))
nb.say(
    f"For the hour around noon on 21 March at Dakar, the equation gives {noon / 1e6:.2f} million J/m², which is a mean irradiance of {noon / 3600:,.0f} W/m².",
)
