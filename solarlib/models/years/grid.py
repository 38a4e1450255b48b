"""Empty records of whole days and years, which the generators fill."""

import datetime as dt

import numpy as np
import pandas as pd

from solarlib.arrays import whole_number
from solarlib.core import timegrid
from solarlib.core.record import Record, Site
from solarlib.core.sun import DAY, HOUR


def check_years(year: int, years: int) -> range:
    """Return the requested years as a range, after checking that a record can hold them."""
    first = whole_number(year, "the year", timegrid.FIRST_YEAR + 1, timegrid.LAST_YEAR - 1)
    most = min(timegrid.MAX_YEARS, timegrid.LAST_YEAR - first)
    return range(first, first + whole_number(years, "the number of years", 1, most))


def blank_days(site: Site, first: dt.date, days: int, step: int) -> Record:
    """An empty record of whole days in the site's nearest whole-hour zone; `step` is in seconds."""
    midnight = (first.toordinal() - dt.date(1970, 1, 1).toordinal()) * DAY - site.zone_hours * HOUR
    index = timegrid.regular_index(midnight, step, days * DAY // step)
    return Record(pd.DataFrame({"ghi": np.nan}, index), site, dt.timedelta(seconds=step))


def blank_years(site: Site, years: range, step: int) -> Record:
    """An empty record of these calendar years."""
    first = dt.date(years.start, 1, 1)
    return blank_days(site, first, (dt.date(years.stop, 1, 1) - first).days, step)
