"""The base class of the models that generate whole years."""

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
    """A model that generates years of irradiance at the site that it was fitted to."""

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
        """Generate synthetic irradiance for whole calendar years.

        Parameters
        ----------
        year : int
            The first year. It sets the calendar and the solar position, but not the weather.
        years : int, default 1
            The number of years.
        step : str or timedelta, optional
            The time step of the result, such as "1min". The default is the model's own step. A
            longer step is obtained by averaging, and a shorter one with the packaged downscaler.
        plant_area : float, default 0.0
            The ground area in hectares of a PV plant to smooth the result over, as in `downscale`.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same weather. By default, each call gives new weather.
        components : bool, optional
            Whether to add DNI and DHI, which are left out by default. The DNI is modelled for each
            hour and then distributed among its minutes.

        Returns
        -------
        Record
            Irradiance in W/m2. Each year begins at the whole hour nearest to solar midnight.

        Examples
        --------
        >>> import solarlib
        >>> model = solarlib.TagModel.fit(solarlib.read("miami"), law="gaussian")
        >>> len(model.generate(2030, years=2, seed=1))
        17520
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
        """Generate the GHI of each interval of `blank`, which covers whole calendar years."""
        raise NotImplementedError
