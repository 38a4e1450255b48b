"""The claims that can be checked from the paper's own numbers. Each is judged on a `Printed`."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from solarlib.core.datasets import paper_table
from solarlib.core.sun import DAY
from solarlib.models.parabola.days import solar_noon, steps_in_day
from solarlib.models.parabola.model import CHETUMAL
from solarlib.models.parabola.parts import printed_trends
from solarlib.models.years import blank_years
from solarlib.papers.claims import MISPRINT, Claim, Estimate, Readings, Rule
from solarlib.validation.pv import RATED_IRRADIANCE, PanelString

EQUINOXES_AND_SOLSTICES = (79, 172, 265, 355)
GUMBEL_SD = np.pi / np.sqrt(6)
"""The standard deviation of a Gumbel distribution, divided by its scale parameter."""


@dataclass(frozen=True, eq=False)
class Printed:
    """The paper's tables, and the numbers in its text."""

    table1: pd.DataFrame = field(default_factory=partial(paper_table, "osorio_table1"))
    table2: pd.DataFrame = field(default_factory=partial(paper_table, "osorio_table2"))
    table3: pd.DataFrame = field(default_factory=partial(paper_table, "osorio_table3"))
    table4: pd.DataFrame = field(default_factory=partial(paper_table, "osorio_table4"))
    first_day: str = "2017-02-01"
    last_day: str = "2017-08-31"
    days_analysed: int = 365
    steps: int = 64
    bins: int = 85
    bin_width: float = 0.0244


def _season_offset(printed: Printed) -> Estimate:
    first, last = printed.table1["from_day"], printed.table1["to_day"]
    middles = (first + (last - first) % 365 / 2) % 365
    return Estimate(np.abs(middles.to_numpy() - EQUINOXES_AND_SOLSTICES).max())


SEASONS = Claim(
    "Table 1, the four seasons",
    "Each season is centred on an equinox or a solstice",
    "the largest number of days between the middle of a season and its equinox or solstice",
    # Those dates move by a day from year to year, and the middle is only known to half a day.
    Rule(high=2),
    _season_offset,
    from_paper=True,
    digits=1,
)


def _share_collected(printed: Printed) -> Estimate:
    collected = len(pd.date_range(printed.first_day, printed.last_day))
    detail = f"{collected} days against {printed.days_analysed}"
    return Estimate(collected / printed.days_analysed, detail=detail)


RECORD_LENGTH = Claim(
    "Section 2, the length of the record",
    "The data were collected from February to August 2017, and 365 days were analysed",
    "the number of days of collection divided by the number of days analysed",
    Rule(low=1),
    _share_collected,
    from_paper=True,
    fault=MISPRINT,
)


def _steps_off(printed: Printed) -> Estimate:
    steps = steps_in_day(printed.table2.loc["B", "y0"])
    return Estimate(steps - printed.steps, detail=f"eq. 9 gives J = {steps}")


STEPS = Claim(
    "Section 2.3, the number of steps in a day",
    "With a mean B of 0.8990, eq. 9 gives J + 1 = 65 times of day",
    "the difference between the J from eq. 9 and the printed J",
    Rule(0, 0),
    _steps_off,
    from_paper=True,
    digits=0,
)


def _span_of_bins(printed: Printed) -> Readings:
    span = printed.bins * printed.bin_width
    return {
        "r* as the derivative of eq. 8": Estimate(span / printed.steps),
        "r* as the change in one step": Estimate(span / 2),
    }


BINS = Claim(
    "Section 2.3, the bins of the maps",
    "The rates r* lie between −J/2 and J/2, and are counted in 85 bins of width 0.0244",
    "the total width of the bins divided by the width of that range",
    # The rates need not reach the ends of the range, and the outer bins may extend a little beyond.
    Rule(0.5, 1.1),
    _span_of_bins,
    from_paper=True,
)


LAW_MEANS = Claim(
    "Table 3, the means of the Gumbel laws",
    "The residuals from the seasonal trends follow Gumbel distributions, whose mean is μ − γν",
    from_paper=True,
    untestable=(
        "the residuals are not published, and a curve fitted to their histogram need not have "
        "their mean of zero"
    ),
    heading="Table 3, the means of the Gumbel distributions",
)


def _noon_unexplained(printed: Printed) -> Readings:
    trend = printed_trends(printed.table2, printed.table3)[0](np.arange(1, 366))
    noon = solar_noon(blank_years(CHETUMAL, range(2017, 2018), DAY).sun)
    scatter = GUMBEL_SD * printed.table3.loc["A", "nu"]
    return {
        "minutes of standard time": Estimate((noon - trend).std() / scatter),
        # In solar time, noon falls at the same minute every day.
        "minutes of solar time": Estimate(trend.std() / scatter),
    }


NOON_SCATTER = Claim(
    "Table 3, the scatter of noon",
    "A is the time of noon, and its residuals from the trend have a Gumbel scale of 0.0064",
    "the standard deviation of true solar noon about that trend, divided by the printed one",
    # Clouds can be expected to add to the scatter that the equation of time causes.
    Rule(high=1),
    _noon_unexplained,
    from_paper=True,
    digits=1,
)


def _watts_off(printed: Printed) -> Estimate:
    sheet = printed.table4["value"]
    panel = PanelString(sheet["isc"], sheet["voc"], sheet["imp"], sheet["vmp"], panels=1)
    current, voltage = panel.maximum_power_point(RATED_IRRADIANCE)
    watts = float(current * voltage)
    detail = f"a = {panel.thermal_voltage:.2f} V gives {watts:.1f} W"
    return Estimate(watts - sheet["stc_power"], detail=detail)


RATING = Claim(
    "Table 4, the panel's rating",
    "A panel with these currents and voltages gives 250 W",
    "the maximum power of an ideal diode through those points, minus the rating, in W",
    # The rating is printed to the watt.
    Rule(-1, 1),
    _watts_off,
    from_paper=True,
    digits=1,
)
