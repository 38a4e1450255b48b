"""The default downscaler: measured fragments of clear-sky index, spliced under given means."""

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
from solarlib.models.downscaler.splicing import splice
from solarlib.models.downscaler.tuning import DEFAULT, Tuning
from solarlib.models.downscaler.twilight import meet_daylight
from solarlib.quality import PHYSICAL_LIMITS, RARE_LIMITS, clean, upper_limit
from solarlib.quality.shadows import map_sky

UNIT, GAP = 10_000, -1
"""The library is stored in ten-thousandths, with `GAP` between its unbroken stretches."""

MIN_HOURS = 100
MIN_BEAM_COVERAGE = 0.8
"""A library keeps its beam if it is known in this share of its minutes."""


@dataclass(frozen=True, eq=False, repr=False)
class Downscaler(Model):
    """Minutes from means of up to an hour, by splicing measured fragments.

    Each interval takes a fragment that was measured under a like sun, at a like level, between
    like neighbours. Every interval keeps its mean.

    Attributes
    ----------
    index, sine
        The library: the clear-sky index and the sine of the sun's elevation, minute by minute, in
        ten-thousandths. An index of -1 parts the unbroken stretches.
    beam
        The same minutes' DNI over the clear sky's, likewise; empty if it was not measured.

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
        """Clean a record of minutes, and keep its clear-sky index outside any fixed shadow.

        Parameters
        ----------
        record
            At a step of a minute or less. It needs 100 hours of daylight; a year is better. Its
            DNI or DHI, if it has either, helps to downscale records that have a beam too.
        tuning
            The method's adjustable numbers, for experiments.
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
        """The model that comes with solarlib, fitted to Graz."""
        return cls._packaged()

    def downscale(
        self,
        record: Record,
        *,
        speed: float = 1.0,
        seed: Seed = None,
        components: bool | None = None,
        tuning: Tuning = DEFAULT,
    ) -> Record:
        """Make minutes under each interval of a record. Nothing is cleaned; gaps stay gaps.

        Parameters
        ----------
        record
            At a whole number of minutes, up to an hour. A negative mean counts as 0. Weather
            columns are carried through, and minutes are returned as they are.
        speed
            How many times faster than the model's own this site's clouds pass, from 0.5 to 4.
        seed
            The same seed gives the same minutes.
        components
            Whether to make DNI and DHI as well as GHI; by default, if the record has either. Each
            interval keeps its GHI and, as far as that has room for it, its DNI. A record of GHI
            alone gets its DNI as in `add_components`.
        tuning
            The method's adjustable numbers, for experiments.

        Returns
        -------
        Record
            At one minute, in W/m2. Its provenance says how much DNI and DHI had to be moved.
        """
        step, rng = grid.minutes_per_interval(record), generator(seed)
        _check_speed(speed)
        has_beam = record.has("dni") or record.has("dhi")
        if step == 1:
            return _minutes_already(record, bool(components), tuning)
        if not record.has("ghi"):
            raise UnsuitableRecordError("there is no GHI value to downscale")
        components = has_beam if components is None else components
        beam = IntervalBeam.of(record, tuning) if components or has_beam else None
        given = beam.dni if beam and beam.is_mostly_given() else None
        fragments = self._fragments(step, speed, tuning, with_beam=given is not None)
        means, offset = np.maximum(record.values(), 0), clock_offset(record, tuning)

        names = IRRADIANCE[: 3 if components else 1]
        columns = {name: np.full((len(record), step), np.nan) for name in names}
        for rows in grid.in_pieces(record.sun):
            if np.isnan(means[rows]).all():
                continue  # such as a year that was held out
            stamped = grid.minutes_under(record.sun, rows)
            sun, dni = set_back(stamped, offset), None if given is None else given[rows]
            intervals = Intervals.of(means[rows], dni, sun, record.site.altitude, tuning)
            ghi = columns["ghi"][rows] = _global(fragments, intervals, means[rows], stamped, rng)
            if beam and components:
                columns["dni"][rows], columns["dhi"][rows] = beam.shared(
                    ghi, intervals, stamped, rows
                )

        made = self._account(record, speed, offset)
        if beam and components:
            made = beam.account(record, columns["dni"], columns["dhi"], made)
        flat = {name: values.ravel() for name, values in columns.items()}
        return grid.minute_record(record, flat.pop("ghi"), made, **flat)

    def _fragments(
        self, step: int, speed: float = 1.0, tuning: Tuning = DEFAULT, with_beam: bool = False
    ) -> FragmentIndex:
        beam = _restored(self.beam) if with_beam and self.beam.size and tuning.beam_weight else None
        library = Library(_restored(self.index), self.sine / UNIT, beam)
        return FragmentIndex.of(library.at_speed(speed, tuning), step, tuning)

    def _account(self, record: Record, speed: float, offset: float) -> Provenance:
        """What was done to the record's GHI, and what looked wrong with it."""
        faster = "" if speed == 1 else f", with clouds {speed:g} times as fast,"
        made = self._provenance(f"downscaled{faster}")
        if offset:
            side = "ahead of" if offset > 0 else "behind"
            made = made.noting(
                f"the clear sky follows a clock {abs(offset):.0f} min {side} the sun; "
                "the stamps are unchanged"
            )
        if negative := np.sum(record.values() < 0):
            made = made.noting(f"negative means taken as 0: {negative}")
        if impossible := np.sum(record.values() > upper_limit(record.sun, PHYSICAL_LIMITS["ghi"])):
            warning = (
                f"means brighter than the sun allows, kept as they are: {impossible}; "
                "check the site, zone and unit with 'solarlib inspect'"
            )
            made = dataclasses.replace(made, warnings=(warning,))
        return made

    def _parameter_lines(self) -> list[str]:
        beam = ", with their beam" if self.beam.size else ""
        return [f"a library of {np.sum(self.index != GAP) // 60:,} hours of measured minutes{beam}"]


def _check_speed(speed: float) -> None:
    if not SPEEDS[0] <= speed <= SPEEDS[1]:
        raise SolarlibError(f"the speed must be from {SPEEDS[0]} to {SPEEDS[1]}, not {speed}")


def at_step(
    record: Record,
    step: Step,
    *,
    speed: float = 1.0,
    seed: Seed = None,
    components: bool | None = None,
) -> Record:
    """The record averaged to `step`, by way of the packaged downscaler's minutes if need be."""
    wanted = parse_step(step)
    _check_speed(speed)
    if wanted % pd.Timedelta(minutes=1):
        raise SolarlibError(f"the step must be whole minutes, not {describe_step(wanted)}")
    if wanted % record.step or components:
        model = Downscaler.packaged()
        record = model.downscale(record, speed=speed, seed=seed, components=components)
    return record.average(wanted)


def _stored(pieces: list[Floats]) -> NDArray[np.int16]:
    values = np.concatenate([np.zeros(0), *pieces])
    return np.where(np.isnan(values), GAP, np.rint(UNIT * values)).astype(np.int16)


def _restored(stored: NDArray[np.int16]) -> Floats:
    return np.where(stored == GAP, np.nan, stored / UNIT)


def _measured_dni(record: Record) -> Floats | None:
    """The DNI of a record of minutes, or what its DHI leaves; None if too little is known."""
    dni, daylight = given_dni(record), (record.values() > 0) & record.sun.above(MIN_ELEVATION)
    enough = np.sum(daylight & ~np.isnan(dni)) > MIN_BEAM_COVERAGE * np.sum(daylight)
    return dni if enough else None


def _minutes_already(record: Record, components: bool, tuning: Tuning) -> Record:
    """A record of minutes as it is, with any missing component that is asked for."""
    if components and not (record.has("dni") and record.has("dhi")):
        return completed(record, tuning)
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
    """GHI by interval (row) and minute."""
    clear = intervals.clear.ghi
    shape: Floats = clear * splice(fragments, intervals.means, clear, intervals.day, rng)
    shape = meet_daylight(shape, clear, means, ~np.isnan(intervals.means.index), fragments.tuning)
    rare = grid.UNDER_THE_LIMIT * upper_limit(minutes, RARE_LIMITS["ghi"]).reshape(clear.shape)
    return grid.keep_means(shape, means, np.minimum(rare, fragments.tuning.max_index * clear))
