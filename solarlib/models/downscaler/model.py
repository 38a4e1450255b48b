"""The default downscaler, which fills each interval with a fragment of measured 1-minute data."""

import dataclasses
from dataclasses import dataclass, field
from functools import cache
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarlib.arrays import Floats, Seed, freeze, generator
from solarlib.core.provenance import Provenance
from solarlib.core.record import IRRADIANCE, Record
from solarlib.core.sun import MIN_ELEVATION, SunPath
from solarlib.core.timegrid import Step, describe_step, parse_step
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.models import minutes as grid
from solarlib.models.base import Model, Origin
from solarlib.models.downscaler.components import IntervalBeam, completed, given_dni
from solarlib.models.downscaler.fragment_index import FragmentIndex
from solarlib.models.downscaler.intervals import Intervals, clock_offset, set_back
from solarlib.models.downscaler.library import SPEEDS, Library
from solarlib.models.downscaler.plant_area import over_plant
from solarlib.models.downscaler.splicing import splice
from solarlib.models.downscaler.tuning import DEFAULT, Tuning
from solarlib.models.downscaler.twilight import meet_daylight
from solarlib.quality import PHYSICAL_LIMITS, RARE_LIMITS, clean, upper_limit
from solarlib.quality.shadows import map_sky
from solarlib.stats.smoothing import check_area

UNIT, GAP = 10_000, -1
"""The library is stored as integers in units of 1/10,000. `GAP` marks a night or a gap."""

MIN_HOURS = 100
"""The fewest hours of measured daylight from which a model can be fitted."""
MIN_BEAM_COVERAGE = 0.8
"""The library includes DNI only if DNI is known in this fraction of the daylight minutes."""


@dataclass(frozen=True, eq=False, repr=False)
class Downscaler(Model):
    """A model that generates 1-minute irradiance from means of up to one hour.

    The model is a library of measured 1-minute values of the clear-sky index. For each input
    interval it draws a fragment of the library that had a similar mean, similar neighbouring means
    and a similar solar elevation. This is nearest-neighbour resampling, also called the method of
    fragments. The fragments are adjusted so that they join continuously and keep each interval's
    mean.

    Get a model from `Downscaler.packaged`, `Downscaler.fit` or `load_model`.

    Attributes
    ----------
    index : numpy.ndarray of int16
        Clear-sky index of each minute in the library, times 10,000. The value -1 marks a night or a
        gap.
    sine : numpy.ndarray of int16
        Sine of the solar elevation in the same minutes, times 10,000.
    beam : numpy.ndarray of int16
        DNI divided by clear-sky DNI in the same minutes, times 10,000. It is empty if DNI was not
        measured.

    References
    ----------
    .. [1] A. Grantham, P. Pudney, L. Ward, M. Belusko and J. Boland, "Generating synthetic
       five-minute solar irradiance values from hourly observations", Solar Energy 147, 209-221,
       2017. A related method, which also draws on stored measurements.
    .. [2] P. Ineichen, "A broadband simplified version of the Solis clear sky model", Solar Energy
       82, 758-762, 2008.

    Examples
    --------
    >>> import solarlib
    >>> model = Downscaler.fit(solarlib.read("graz").between("2017-06", "2017-07"))
    >>> model.downscale(solarlib.read("miami").between("1990-07", "1990-07"), seed=1)
    miami (25.80 N, 80.27 W, 2 m), 1990-07-01 to 1990-07-31 at 1 min, synthetic
    """

    NAME = "downscaler"
    index: NDArray[np.int16]
    sine: NDArray[np.int16]
    beam: NDArray[np.int16] = field(
        default_factory=lambda: np.zeros(0, np.int16), metadata={"optional": True}
    )

    def __post_init__(self) -> None:
        freeze(self, index=(-1,), sine=(len(self.index),))
        freeze(self, beam=(len(self.index) if np.size(self.beam) else 0,))
        if np.sum(self.index != GAP) < 60 * MIN_HOURS:
            raise UnsuitableRecordError(
                f"too little data: the downscaler needs {MIN_HOURS} hours of measured daylight, "
                f"and there are {np.sum(self.index != GAP) // 60}"
            )

    @classmethod
    def fit(cls, record: Record, *, tuning: Tuning = DEFAULT) -> Self:
        """Build a model from measured 1-minute irradiance.

        The record is cleaned first. Minutes in a fixed shadow, such as that of a mast, are left
        out.

        Parameters
        ----------
        record : Record
            Measurements at a time step of one minute or less. At least 100 hours of daylight are
            needed, and a year is better. If the record has DNI or DHI, the model uses it to choose
            better fragments for inputs that have DNI or DHI too.
        tuning : Tuning, optional
            The adjustable parameters of the method, for experiments.

        Returns
        -------
        Downscaler

        Examples
        --------
        >>> import solarlib
        >>> Downscaler.fit(solarlib.read("graz").between("2017-07", "2017-07")).origin.site.name
        'graz'
        """
        record = clean(record).average("1min")
        sky = map_sky(record)
        ghi = np.where(sky.shades(record), np.nan, record.values())
        dni, offset = _measured_dni(record), clock_offset(record, tuning)
        pieces = [
            Library.of(
                ghi[rows],
                None if dni is None else dni[rows],
                set_back(grid.minutes_under(record.sun, rows), offset),
                record.site.altitude,
                tuning,
            )
            for rows in grid.in_pieces(record.sun)
        ]
        notes = [] if sky.shadows.empty else ["minutes in a fixed shadow are left out"]
        return cls(
            Origin.of(record, *notes),
            index=_stored([piece.index for piece in pieces]),
            sine=_stored([piece.cos_zenith for piece in pieces]),
            beam=_stored([piece.beam for piece in pieces if piece.beam is not None]),
        )

    @classmethod
    @cache
    def packaged(cls) -> Self:
        """Return the model that comes with solarlib, which was fitted to a year at Graz.

        Returns
        -------
        Downscaler
            Every call returns the same read-only object.

        Examples
        --------
        >>> Downscaler.packaged().origin.site.name
        'graz'
        """
        return cls._packaged()

    def downscale(
        self,
        record: Record,
        *,
        speed: float = 1.0,
        plant_area: float = 0.0,
        seed: Seed = None,
        components: bool | None = None,
        tuning: Tuning = DEFAULT,
    ) -> Record:
        """Generate 1-minute irradiance that keeps the mean of each interval of a record.

        The record is not cleaned, and its gaps remain gaps.

        Parameters
        ----------
        record : Record
            Means at a time step of whole minutes, up to one hour. A negative mean is treated as 0.
            Weather columns are copied to the result. A record at one minute is only smoothed over
            `plant_area`, keeping the mean of each hour.
        speed : float, default 1.0
            Speed of the clouds at this site, as a multiple of their speed in the model's own
            measurements, from 0.5 to 4.
        plant_area : float, default 0.0
            Ground area of a PV plant, up to 10,000. The 1-minute values are smoothed to represent
            the mean over this area, with a cloud speed of 10 m/s times `speed`; see
            `stats.smooth_over_area`. The default, 0, represents a single sensor. [ha]
        seed : int or numpy.random.Generator, optional
            Seed of the random numbers. The same seed gives the same result.
        components : bool, optional
            Whether to return DNI and DHI as well as GHI. By default they are returned if the record
            contains either. Each interval then keeps its mean DNI too, unless that would need more
            than its GHI. If the record contains only GHI, the DNI is estimated as in
            `add_components`.
        tuning : Tuning, optional
            The adjustable parameters of the method, for experiments.

        Returns
        -------
        Record
            Irradiance at one minute. Its provenance says how much DNI and DHI had to change to
            satisfy GHI = DHI + DNI cos(zenith). [W/m2]

        Examples
        --------
        >>> import solarlib
        >>> day = solarlib.read("miami").between("1990-07-04", "1990-07-04")
        >>> len(Downscaler.packaged().downscale(day, seed=1))
        1440
        """
        step, rng = grid.minutes_per_interval(record), generator(seed)
        _check_speed(speed)
        check_area(plant_area)
        has_beam = record.has("dni") or record.has("dhi")
        if not record.has("ghi") and (step > 1 or plant_area):
            raise UnsuitableRecordError("there is no GHI value to downscale")
        if step == 1:
            if components and not (record.has("dni") and record.has("dhi")):
                record = completed(record, tuning)
            elif not plant_area:
                return _unchanged(record)
            return over_plant(record, plant_area, speed, step)
        components = has_beam if components is None else components
        beam = IntervalBeam.of(record, tuning) if components or has_beam else None
        given = beam.dni if beam and beam.is_mostly_given() else None
        fragments = self._fragments(step, speed, tuning, with_beam=given is not None)
        means, offset = np.maximum(record.values(), 0), clock_offset(record, tuning)

        names = IRRADIANCE[: 3 if components else 1]
        columns = {name: np.full((len(record), step), np.nan) for name in names}
        for rows in grid.in_pieces(record.sun):
            if np.isnan(means[rows]).all():
                continue  # for example, a year that was held out for testing
            labelled = grid.minutes_under(record.sun, rows)
            sun, dni = set_back(labelled, offset), None if given is None else given[rows]
            intervals = Intervals.of(means[rows], dni, sun, record.site.altitude, tuning)
            ghi = columns["ghi"][rows] = _global(fragments, intervals, means[rows], labelled, rng)
            if beam and components:
                columns["dni"][rows], columns["dhi"][rows] = beam.shared(
                    ghi, intervals, labelled, rows
                )

        made = self._account(record, speed, offset)
        if beam and components:
            made = beam.account(record, columns["dni"], columns["dhi"], made)
        flat = {name: values.ravel() for name, values in columns.items()}
        minutes = grid.minute_record(record, flat.pop("ghi"), made, **flat)
        return over_plant(minutes, plant_area, speed, step)

    def _fragments(
        self, step: int, speed: float = 1.0, tuning: Tuning = DEFAULT, with_beam: bool = False
    ) -> FragmentIndex:
        beam = _restored(self.beam) if with_beam and self.beam.size and tuning.beam_weight else None
        library = Library(_restored(self.index), self.sine / UNIT, beam)
        return FragmentIndex.of(library.at_speed(speed, tuning), step, tuning)

    def _account(self, record: Record, speed: float, offset: float) -> Provenance:
        """The result's provenance: what was done to GHI, and what looked wrong in the input."""
        faster = "" if speed == 1 else f", with clouds {speed:g} times as fast,"
        made = self._provenance(f"downscaled{faster}")
        if offset:
            side = "ahead of" if offset > 0 else "behind"
            made = made.noting(
                f"the clear sky follows a clock {abs(offset):.0f} min {side} the sun; "
                "the timestamps are unchanged"
            )
        if negative := np.sum(record.values() < 0):
            made = made.noting(f"negative means taken as 0: {negative}")
        if impossible := np.sum(record.values() > upper_limit(record.sun, PHYSICAL_LIMITS["ghi"])):
            warning = (
                f"means above the physically possible limit, left unchanged: {impossible}; "
                "check the site, time zone and unit with 'solarlib inspect'"
            )
            made = dataclasses.replace(made, warnings=(warning,))
        return made

    def _parameter_lines(self) -> list[str]:
        beam = ", including DNI" if self.beam.size else ""
        return [f"a library of {np.sum(self.index != GAP) // 60:,} hours of 1-minute data{beam}"]


def _check_speed(speed: float) -> None:
    if not SPEEDS[0] <= speed <= SPEEDS[1]:
        raise SolarlibError(f"`speed` must be from {SPEEDS[0]} to {SPEEDS[1]}, not {speed}")


def at_step(
    record: Record,
    step: Step,
    *,
    speed: float = 1.0,
    plant_area: float = 0.0,
    seed: Seed = None,
    components: bool | None = None,
) -> Record:
    """Average a record to `step`, first downscaling it with the packaged model if necessary."""
    wanted = parse_step(step)
    _check_speed(speed)
    check_area(plant_area)
    if wanted % pd.Timedelta(minutes=1):
        raise SolarlibError(f"the step must be whole minutes, not {describe_step(wanted)}")
    if wanted % record.step or components or plant_area:
        model = Downscaler.packaged()
        record = model.downscale(
            record, speed=speed, plant_area=plant_area, seed=seed, components=components
        )
    return record.average(wanted)


def _stored(pieces: list[Floats]) -> NDArray[np.int16]:
    values = np.concatenate([np.zeros(0), *pieces])
    return np.where(np.isnan(values), GAP, np.rint(UNIT * values)).astype(np.int16)


def _restored(stored: NDArray[np.int16]) -> Floats:
    return np.where(stored == GAP, np.nan, stored / UNIT)


def _measured_dni(record: Record) -> Floats | None:
    """The measured DNI, or DNI computed from GHI and DHI; None if too much of it is missing."""
    dni, daylight = given_dni(record), (record.values() > 0) & record.sun.above(MIN_ELEVATION)
    enough = np.sum(daylight & ~np.isnan(dni)) > MIN_BEAM_COVERAGE * np.sum(daylight)
    return dni if enough else None


def _unchanged(record: Record) -> Record:
    """The same 1-minute record, with a warning that there was nothing to do."""
    warning = "the record was at one minute already, and is unchanged"
    warnings = (*record.provenance.warnings, warning)
    return record.replace(provenance=dataclasses.replace(record.provenance, warnings=warnings))


def _global(
    fragments: FragmentIndex,
    intervals: Intervals,
    means: Floats,
    minutes: SunPath,
    rng: np.random.Generator,
) -> Floats:
    """The synthetic GHI, with a row for each interval and a column for each minute."""
    clear = intervals.clear.ghi
    shape: Floats = clear * splice(fragments, intervals.means, clear, intervals.day, rng)
    shape = meet_daylight(shape, clear, means, ~np.isnan(intervals.means.index), fragments.tuning)
    rare = grid.UNDER_THE_LIMIT * upper_limit(minutes, RARE_LIMITS["ghi"]).reshape(clear.shape)
    return grid.keep_means(shape, means, np.minimum(rare, fragments.tuning.max_index * clear))
