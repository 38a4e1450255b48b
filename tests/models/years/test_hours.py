import dataclasses
import datetime as dt

import numpy as np

from solarlib import Site
from solarlib.arrays import divide
from solarlib.models.downscaler.clear_sky import prior_clear_sky
from solarlib.models.years import blank_days
from solarlib.models.years.analogue_days import AnalogueDays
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


def test_about_half_of_the_borrowed_days_are_reversed():
    brightening = np.tile(np.linspace(2000, 8000, 25).astype(np.int16), (30, 1))
    library = dataclasses.replace(
        AnalogueDays.packaged(),
        profiles=brightening,
        level=np.full(30, 0.5),
        noon_cos_zenith=np.ones(30),
    )
    clear = ClearHours.under(blank_days(Site(0, 0), dt.date(2023, 1, 1), 100, 3600).sun)
    # No mean is known, so neither direction is a better match.
    unknown = np.full(2400, np.nan)
    shares = library.borrow(clear, unknown, np.arange(2400) // 24, np.random.default_rng(1))
    assert 35 < np.sum(shares[15::24] > shares[8::24]) < 65


def test_the_clear_sky_is_dimmed_more_when_the_sun_is_low():
    sun = blank_days(Site(0, 0), dt.date(2023, 3, 21), 1, 60).sun
    ratio = divide(ClearHours.under(sun).ghi, prior_clear_sky(sun, 0).ghi)
    at_air_masses_1_and_4 = [np.abs(sun.cos_zenith - cosine).argmin() for cosine in (1, 0.25)]
    np.testing.assert_allclose(ratio[at_air_masses_1_and_4], [0.956, 0.900], atol=0.002)
