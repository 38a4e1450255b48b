# %% [markdown]
# # Explorers
#
# These three interactive figures let you try out ideas from the book. They use measurements from Graz, in
# Austria. They run in your browser, so you do not need to install anything.

# %% tags=["remove-input"]
import solarlib
from solarlib.book import explorers
from solarlib.book import notebook as nb
from solarlib.models.parabola.days import DailyParabolas
from solarlib.validation.holdout import example_days, split_days

graz = solarlib.clean(solarlib.read("graz"))

# %% [markdown]
# ## Fit a beta distribution
#
# The bars are the histogram of one month's hourly clearness index, and the curve is a beta distribution.
# Change its shape parameters $p$ and $q$ until the curve follows the bars. Then press the button to compare
# your choice with the method of moments. If the histogram has two peaks, can any curve reach both?
#
# Two numbers below the figure compare the fitted and observed frequencies of the ten bins: the root mean
# square error (RMSE) and the mean bias error (MBE). [The Dakar paper](beta.ipynb) bases its test of the fit on
# the MBE. Can you make the MBE differ from zero?

# %% tags=["remove-input"]
months = explorers.beta_months(solarlib.MonthlyBeta.fit(graz))
nb.raw(f"{len(months)} months", explorers.as_html("beta", months))

# %% [markdown]
# ## A slice through the probability map
#
# The upper figure is a [probability map](parabola.ipynb). It shows how likely each change in irradiance is
# during the next time step of about ten minutes, from sunrise (−1) to sunset (1). Brighter colours are more
# likely. A change is measured as a fraction of the day's expected peak, after the smooth daily curve has been
# subtracted.
#
# The lower figure is the probability density along the blue line, on a logarithmic scale. Move the line
# through the day. The peak stays near zero, but at what times are large changes most likely?

# %% tags=["remove-input"]
slices = explorers.map_slices(DailyParabolas.fit(graz))
nb.raw(f"{len(slices['seasons'][0])} slices", explorers.as_html("map", slices))

# %% [markdown]
# ## A day from coarser and coarser means
#
# The upper figure shows one day of measured 1-minute irradiance, and the stepped line shows its averages over
# a longer time step. [The downscaler](minutes.ipynb) received only those averages, and generated the 1-minute
# values in the lower figure. It was fitted to other days than these.
#
# Change the input step. From short averages, the downscaler can place each cloud at about the right time. From
# hourly averages it can only produce similar variability, and the individual clouds are different.

# %% tags=["remove-input"]
training, testing, _ = split_days(graz)
summer = testing.between("2017-04", "2017-09")
dates = example_days(summer, (0.1, 0.4, 0.6, 0.8, 1.0))
days = explorers.downscaled_days(
    solarlib.Downscaler.fit(training), summer, dates, 1
)
nb.raw(
    nb.listing(day["name"] for day in days["days"]),
    explorers.as_html("downscale", days),
)
