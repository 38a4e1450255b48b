"""The one type that carries irradiance through the library."""

import copy
import dataclasses
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats
from solarlib.core import averaging, from_pandas, timegrid, weather
from solarlib.core.provenance import Provenance
from solarlib.core.screening import screen
from solarlib.core.site import Located, Site
from solarlib.core.sun import HOUR, SunPath
from solarlib.core.timegrid import Step, describe_step, parse_step
from solarlib.core.units import unit_warning
from solarlib.errors import SolarlibError, UnsuitableRecordError

IRRADIANCE = ("ghi", "dni", "dhi")


class Record:
    """An immutable series of irradiance at one site, on a regular grid.

    Most records come from `read` or `Record.from_pandas`, which accept untidy input.

    Parameters
    ----------
    data
        Columns `ghi` and, if measured, `dni` and `dhi` in W/m2, then any other numbers. The index
        is regular, has a time zone and labels the start of each interval. NaN is missing.
    site
        Where the data belong.
    step
        The length of an interval, such as "10min".
    provenance
        Where the data came from.
    """

    def __init__(
        self, data: pd.DataFrame, site: Site, step: Step, provenance: Provenance | None = None
    ) -> None:
        self._site, self._step = Site.of(site), parse_step(step)
        self._provenance = provenance or Provenance()
        index = timegrid.as_regular_index(from_pandas.aware_index(data), self._step)
        self._data = from_pandas.numeric(data).set_axis(index)

    @classmethod
    def from_pandas(
        cls,
        data: pd.Series | pd.DataFrame,
        location: Located,
        *,
        label: str = "start",
        step: Step | None = None,
    ) -> Self:
        """Make a record from a Series of GHI, or a table with pvlib's column names.

        The values are treated as a file's are: codes such as -9999 become missing, a pressure in
        hPa becomes Pa, and the months of a typical year are joined. Columns of text are left out,
        so the table from a pvlib reader can go straight in. What was done is in the result's
        `provenance.notes`, and a unit that looks wrong in `provenance.warnings`.

        Parameters
        ----------
        data
            Irradiance in W/m2. The index needs a time zone; it may be unsorted and have gaps.
        location
            A `pvlib.location.Location`, a `Site`, or the metadata from a pvlib reader.
        label
            Where a stamp lies in its interval: "start", "middle" (also for instantaneous
            samples) or "end".
        step
            The length of an interval; by default the usual spacing of the stamps.

        Examples
        --------
        >>> import pandas as pd
        >>> from pvlib.location import Location
        >>> times = pd.date_range("2024-06-01 11:00", periods=3, freq="1h", tz="Europe/Vienna")
        >>> ghi = pd.Series([700, 810, 790], times)
        >>> Record.from_pandas(ghi, Location(47.05, 15.44), label="end").index[0]
        Timestamp('2024-06-01 08:00:00+0000', tz='UTC')
        """
        site = Site.of(location)
        table, notes = from_pandas.numbers_in(data)
        stamps, utc_offset, joined = from_pandas.stamps_in(from_pandas.aware_index(table), site)
        seconds = timegrid.infer_step(stamps) if step is None else parse_step(step).total_seconds()
        starts = stamps - round(timegrid.label_position(label) * seconds)
        table, codes, doubts = screen(table, {})
        table, placing, losses = timegrid.regularise(table, starts, int(seconds))
        record = cls(table, site, pd.Timedelta(seconds=seconds))
        if wrong_unit := unit_warning(record, "W/m2", seconds, mend="convert it to W/m2"):
            doubts.append(wrong_unit)
        record._provenance = Provenance(
            notes=(*notes, *joined, *codes, *placing),
            warnings=(*doubts, *losses),
            utc_offset=utc_offset,
        )
        return record

    @property
    def data(self) -> pd.DataFrame:
        """The table, indexed by the UTC start of each interval. It is a copy."""
        return self._data.copy(deep=False)

    @property
    def ghi(self) -> pd.Series:
        """Global horizontal irradiance, W/m2."""
        return self._data["ghi"]

    @property
    def index(self) -> pd.DatetimeIndex:
        """The UTC start of each interval."""
        return pd.DatetimeIndex(self._data.index)

    @property
    def site(self) -> Site:
        """Where the data belong."""
        return self._site

    @property
    def step(self) -> pd.Timedelta:
        """The length of an interval."""
        return self._step

    @property
    def provenance(self) -> Provenance:
        """Where the data came from and what has been done to them."""
        return self._provenance

    @cached_property
    def sun(self) -> SunPath:
        """Solar geometry as arrays; `solar_geometry` gives it as a table."""
        start, step = self.index[0].timestamp(), self.step.total_seconds()
        return SunPath(self.site.latitude, self.site.longitude, start, step, len(self))

    def values(self, column: str = "ghi") -> Floats:
        """One column as a read-only array."""
        if column not in self._data:
            raise UnsuitableRecordError(f"{self.site.name or 'the record'} has no {column} column")
        return self._data[column].to_numpy()

    def has(self, column: str) -> bool:
        """Whether this column is there and holds any value."""
        return column in self._data and bool(self._data[column].notna().any())

    def replace(
        self, data: pd.DataFrame | None = None, provenance: Provenance | None = None
    ) -> "Record":
        """A record of the same site and step with other data or another provenance."""
        if data is None:
            same = copy.copy(self)
            same._provenance = provenance or self.provenance
            return same
        new = Record(data, self.site, self.step, provenance or self.provenance)
        if "sun" in vars(self) and (len(new), new.index[0]) == (len(self), self.index[0]):
            vars(new)["sun"] = self.sun
        return new

    def between(self, first: str, last: str) -> "Record":
        """The solar days from `first` to `last`, both included: dates, months or years.

        Examples
        --------
        >>> import solarlib
        >>> len(solarlib.read("miami").between("1990-03", "1990-03")) / 24
        31.0
        """
        try:
            start, end = pd.Period(str(first)).start_time, pd.Period(str(last)).end_time
        except ValueError:
            raise SolarlibError(f"{first!r} to {last!r} is not a range of dates") from None
        wanted = ((self.sun.dates >= start) & (self.sun.dates <= end))[self.sun.day]
        if not wanted.any():
            raise UnsuitableRecordError(f"{self} has no day from {first} to {last}")
        return self.replace(self._data[wanted])

    def average(
        self,
        step: Step,
        *,
        min_coverage: float = averaging.MIN_COVERAGE,
        utc_offset: float | None = None,
    ) -> "Record":
        """Average to a coarser step, a whole multiple of this one.

        A new interval gets a value if its measured parts hold at least `min_coverage` of its
        extraterrestrial energy; the gaps are then filled at the clearness of those parts. Blank
        nights therefore do no harm, but an interval with no value at all stays missing. DNI is
        weighted by sunlit time, and other columns by time alone.

        The new grid follows the clock as closely as the old one allows. Days begin at the whole
        hour nearest to solar midnight, or at midnight in the zone `utc_offset` hours east of UTC.

        Examples
        --------
        >>> import solarlib
        >>> daily = solarlib.read("miami").average("1d")
        >>> len(daily), daily.index[0].hour
        (365, 5)
        """
        coarse = parse_step(step)
        if not 0 <= min_coverage <= 1:
            raise SolarlibError(f"min_coverage must be from 0 to 1, not {min_coverage}")
        if coarse == self.step:
            return self
        if coarse < self.step:
            raise UnsuitableRecordError(
                f"this needs a step of {describe_step(coarse)} or less, "
                f"and the data have a step of {describe_step(self.step)}"
            )
        if coarse % self.step:
            raise UnsuitableRecordError(
                f"{describe_step(self.step)} data cannot be averaged to {describe_step(coarse)}, "
                "which is not a whole multiple of that step"
            )
        fine, parts = self.step.total_seconds(), coarse // self.step
        zone_hours = self.site.zone_hours if utc_offset is None else utc_offset
        before = int(np.floor((self.sun.start + zone_hours * HOUR) / fine + 0.5)) % parts
        count = -(-(before + len(self)) // parts)
        start = self.sun.start - before * fine
        # The sun over the record itself is known already, and costly for years of minutes.
        stop, after = self.sun.start + len(self) * fine, count * parts - before - len(self)
        paths = (
            dataclasses.replace(self.sun, start=start, count=before),
            self.sun,
            dataclasses.replace(self.sun, start=stop, count=after),
        )

        def mean(column: str) -> Floats:
            blocks = np.full((count, parts), np.nan)
            blocks.reshape(-1)[before : before + len(self)] = self.values(column)
            if column in IRRADIANCE:
                offered = [p.sunlit if column == "dni" else p.extra for p in paths if p.count]
                possible = np.concatenate(offered).reshape(count, parts)
                return averaging.block_irradiance(blocks, possible, min_coverage)
            return weather.at_coarser_step(column, blocks, min_coverage)

        index = timegrid.regular_index(start, fine * parts, count)
        table = pd.DataFrame({column: mean(column) for column in self._data}, index)
        note = f"averaged from {describe_step(self.step)} to {describe_step(coarse)}"
        return Record(table, self.site, coarse, self.provenance.noting(note))

    def __len__(self) -> int:
        return len(self._data)

    def __repr__(self) -> str:
        # An hour of night at either end should not add a date.
        trim = min(len(self) // 4, int(3 * HOUR // self.sun.step))
        first, last = self.sun.dates[self.sun.day[[trim, -1 - trim]]]
        kind = "" if self.provenance.kind == "unstated" else f", {self.provenance.kind}"
        return (
            f"{self.site}, {first:%Y-%m-%d} to {last:%Y-%m-%d} at {describe_step(self.step)}{kind}"
        )


def require_record(*records: object) -> None:
    """Refuse, with the mend, what is not a record; it is usually a Series."""
    for record in records:
        if not isinstance(record, Record):
            raise SolarlibError(
                f"this needs a Record, not a {type(record).__name__}; "
                "make one with Record.from_pandas(data, location) or read(path)"
            )
