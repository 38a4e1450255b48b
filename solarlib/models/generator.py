"""The shape that every generator of whole years shares."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.record import Record
from solarlib.core.timegrid import Step
from solarlib.models.base import Model
from solarlib.models.downscaler import at_step
from solarlib.models.years import blank_years, check_years


@dataclass(frozen=True, eq=False, repr=False)
class Generator(Model):
    """A model that can invent years of irradiance at the site it was fitted to."""

    STEP: ClassVar[int]

    def generate(
        self,
        year: int,
        *,
        years: int = 1,
        step: Step | None = None,
        plant_area: float = 0.0,
        seed: Seed = None,
        components: bool | None = None,
    ) -> Record:
        """Generate calendar years, which begin at the whole hour nearest to solar midnight.

        Parameters
        ----------
        year
            The first year. It sets the calendar and the sun, not the weather.
        years
            How many.
        step
            By default the model's own. A longer step is averaged to, and a shorter one is reached
            through the packaged downscaler.
        plant_area : float, default 0.0
            Ground area of a PV plant over which to smooth the result, as in `downscale`. [ha]
        seed
            The same seed gives the same weather.
        components
            Whether to add DNI and DHI. The beam is modelled for each hour and shared among its
            minutes, and a longer step is the mean of those.
        """
        rng = generator(seed)
        blank = blank_years(self.origin.site, check_years(year, years), self.STEP)
        ghi = self._fill(blank, rng)
        record = blank.replace(blank.data.assign(ghi=ghi), self._provenance("generated"))
        if step is None and not components and plant_area == 0:
            return record
        return at_step(
            record, step or record.step, plant_area=plant_area, seed=rng, components=components
        )

    def _fill(self, blank: Record, rng: np.random.Generator) -> Floats:
        """GHI for each interval of whole calendar years."""
        raise NotImplementedError
