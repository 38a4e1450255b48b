import datetime as dt

import numpy as np

from solarlib import Site
from solarlib.models.years import blank_days
from solarlib.models.years.clear_days import ClearHours
from solarlib.models.years.hours import hours_under


class CloudyMornings:
    """A library with one day, which has a fifth of the clear sky before noon and 0.9 after."""

    def borrow(self, clear, wanted, spans, rng):
        return np.where(clear.sun.solar_time < 12, 0.2, 0.9)


def test_a_day_that_is_short_of_energy_gains_it_in_its_cloudy_hours():
    clear = ClearHours.under(blank_days(Site(0, 0), dt.date(2023, 4, 15), 1, 3600).sun)
    # The clear day is 0.92. The borrowed 0.55 of it must rise a third of the way to 1, to 0.7.
    ghi = hours_under(CloudyMornings(), clear, 0.92 * 0.7 * clear.energy / 24, None)
    shares = ghi[[9, 14]] / (0.92 * clear.ghi[[9, 14]])
    np.testing.assert_allclose(shares, [0.2 + 0.8 / 3, 0.9 + 0.1 / 3], atol=0.005)
