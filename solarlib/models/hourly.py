"""What the TAG and Polo generators share: drawing hourly clearness indices for a given day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.indices import clearness_index, daily_totals
from solarlib.core.record import Record
from solarlib.core.sun import HOUR, SunPath
from solarlib.models.daily import DailyClearness
from solarlib.models.generator import Generator
from solarlib.models.years import blank_days
from solarlib.quality import clean

# A missing day is simulated with this clearness index, and its hours are then set to NaN.
_PLACEHOLDER = 0.5


def measured_hours(record: Record) -> pd.DataFrame:
    """A table of the record's hours, from which the random terms are extracted.

    Its columns are the hourly clearness index (`clearness`), the `daily` and `monthly` indices,
    the cosine of the zenith angle (`height`), the number of the `day` and the `solar_time`. The
    hourly index is NaN at night, with the sun below 5 degrees, in a gap, and on an incomplete day.
    """
    hourly = clean(record).average("1h")
    sun, days = hourly.sun, daily_totals(hourly)["clearness"]
    monthly = days.groupby([days.index.year, days.index.month]).transform("mean")
    table = {
        "clearness": clearness_index(hourly).where(days.notna().to_numpy()[sun.day]),
        "daily": days.to_numpy()[sun.day],
        "monthly": monthly.to_numpy()[sun.day],
        "height": sun.cos_zenith,
        "day": sun.day,
        "solar_time": sun.solar_time,
    }
    return pd.DataFrame(table, hourly.index)


def hourly_grid(record: Record) -> Record:
    """The record averaged to hours or, if its step is longer, empty hours over the same days."""
    if record.sun.step <= HOUR and HOUR % record.sun.step == 0:
        return record.average("1h")
    return blank_days(record.site, record.sun.dates[0], len(record.sun.dates), HOUR)


@dataclass(frozen=True, eq=False, repr=False)
class HourlyGenerator(Generator):
    """A generator of hourly irradiance from daily clearness indices, simulated or measured."""

    STEP = HOUR
    days: DailyClearness

    def follow(self, record: Record, *, seed: Seed = None, bounded: bool = True) -> Record:
        """Generate hourly irradiance from the measured daily clearness indices of a record.

        Parameters
        ----------
        record : Record
            The measurements, at a step of a day or less. They also give the site and the dates.
            An incomplete day is missing in the result too.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same result.
        bounded : bool, default True
            Whether to truncate the distribution of the random term, so that the hourly clearness
            index stays between 0 and an upper limit of at most 0.88. Linguet et al. mention no
            truncation. Without it, some values are negative.

        Returns
        -------
        Record
            Synthetic hourly GHI, in W/m2.

        Examples
        --------
        >>> import solarlib
        >>> miami = solarlib.read("miami")
        >>> len(solarlib.TagModel.fit(miami).follow(miami, seed=1))
        8760
        """
        record = clean(record)
        grid = hourly_grid(record)
        days = self._measured_days(record).reindex(grid.sun.dates)
        ghi = self.hours_under(grid.sun, days, generator(seed), bounded=bounded)
        provenance = self._provenance(f"generated under the days of {record}")
        return grid.replace(pd.DataFrame({"ghi": ghi}, grid.index), provenance)

    def hours_under(
        self, sun: SunPath, days: pd.Series, rng: np.random.Generator, *, bounded: bool = True
    ) -> Floats:
        """Generate hourly GHI for a path of the sun. `follow` does the same for a record.

        Parameters
        ----------
        sun : SunPath
            The solar geometry of consecutive hours, such as `record.sun`.
        days : pandas.Series
            The clearness index of each of `sun.dates`, with NaN for a missing day.
        rng : numpy.random.Generator
            The source of random numbers.
        bounded : bool, default True
            As in `follow`.

        Returns
        -------
        numpy.ndarray
            GHI in W/m2, with one value for each hour.
        """
        given = self._driver(days).where(days.notna()).to_numpy()[sun.day]
        known = ~np.isnan(given)
        clearness = self._clearness(sun, np.where(known, given, _PLACEHOLDER), rng, bounded)
        polar_night = (sun.whole_days.extra == 0)[sun.day]
        return np.where(known | polar_night, clearness * sun.extra, np.nan)

    def _fill(self, blank: Record, rng: np.random.Generator) -> Floats:
        dates = blank.sun.dates
        return self.hours_under(blank.sun, pd.Series(self.days.sample(dates, rng), dates), rng)

    def _measured_days(self, record: Record) -> pd.Series:
        """The clearness index of each day of a cleaned record, as this model defines it."""
        return daily_totals(record)["clearness"]

    def _driver(self, days: pd.Series) -> pd.Series:
        """The clearness index that the model takes as its input on each day."""
        return days

    def _clearness(
        self, sun: SunPath, given: Floats, rng: np.random.Generator, bounded: bool
    ) -> Floats:
        raise NotImplementedError
