"""The record: the type in which irradiance data pass through the library."""

import copy
import dataclasses
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, read_only
from solarlib.core import averaging, from_pandas, timegrid, weather
from solarlib.core.provenance import Provenance
from solarlib.core.screening import screen
from solarlib.core.site import Located, Site
from solarlib.core.sun import HOUR, SunPath
from solarlib.core.timegrid import Step, describe_step, parse_step
from solarlib.core.units import unit_warning
from solarlib.errors import SolarlibError, UnsuitableRecordError

IRRADIANCE = weather.COMPONENTS


class Record:
    """An immutable time series of irradiance at one site, with a regular time step.

    Most records come from `read` or `Record.from_pandas`, which accept irregular input. A record
    keeps its own copy of the data. Whatever it returns is either a new copy or read-only, so
    editing a table never changes a record. Use `replace` to make a record from an edited table.

    Parameters
    ----------
    data : pandas.DataFrame
        A column `ghi` and, if they were measured, `dni` and `dhi`, all in W/m2. Other numeric
        columns are kept. The index must be regular, have a time zone, and give the start of each
        interval. NaN marks a missing value.
    site : Site
        The location of the station.
    step : str or datetime.timedelta
        The length of an interval, such as "10min". It can be from one second to one day.
    provenance : Provenance, optional
        Where the data came from.

    Examples
    --------
    >>> times = pd.date_range("2024-06-01 10:00", periods=3, freq="1h", tz="UTC")
    >>> table = pd.DataFrame({"ghi": [700, 810, 790]}, times)
    >>> Record(table, Site(47.05, 15.44, name="Graz"), "1h")
    Graz (47.05 N, 15.44 E, 0 m), 2024-06-01 to 2024-06-01 at 1 h
    """

    def __init__(
        self, data: pd.DataFrame, site: Site, step: Step, provenance: Provenance | None = None
    ) -> None:
        self._site, self._step = Site.of(site), parse_step(step)
        self._provenance = provenance or Provenance()
        self._index = timegrid.as_regular_index(from_pandas.aware_index(data), self._step)
        self._columns = from_pandas.float_columns(data)
        start, seconds = self._index[0].timestamp(), self._step.total_seconds()
        self._sun = SunPath(self.site.latitude, self.site.longitude, start, seconds, len(data))

    @classmethod
    def from_pandas(
        cls,
        data: pd.Series | pd.DataFrame,
        location: Located,
        *,
        label: str = "start",
        step: Step | None = None,
    ) -> Self:
        """Make a record from a Series of GHI, or from a DataFrame with pvlib's column names.

        The values are treated like those of a file. Missing-value codes such as -9999 become NaN,
        a pressure in hPa is converted to Pa, and the months of a typical year are moved into one
        year. Columns of text are left out, so the result of a pvlib reader can be passed as it is.

        Parameters
        ----------
        data : pandas.Series or pandas.DataFrame
            Irradiance in W/m2. The index needs a time zone. It may be unsorted and have gaps.
        location : pvlib.location.Location, Site or dict
            The location of the station, or the metadata that a pvlib reader returned.
        label : {"start", "middle", "end"}, default "start"
            Where each timestamp lies in its interval. Use "middle" for instantaneous samples.
            If `location` is the metadata of hourly PVGIS data, the time offset stated there is
            applied and `label` is not used. pvlib does not return the offset of an EPW file from
            PVGIS, so use `read` for those.
        step : str or datetime.timedelta, optional
            The length of an interval. By default it is the most common spacing of the timestamps.

        Returns
        -------
        Record
            Its `provenance.notes` list what was changed. Its `provenance.warnings` say if the
            unit looks wrong.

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
        position = timegrid.label_position(label)
        offset = from_pandas.pvgis_offset(location, stamps) if seconds == HOUR else None
        if offset is not None:
            position = timegrid.LABELS["middle"] - offset
            notes.append(f"each PVGIS value is centred {60 * offset:.1f} min after its timestamp")
        starts = stamps - round(position * seconds)
        table, codes, doubts = screen(table, {})
        table, placing, losses = timegrid.regularise(table, starts, int(seconds))
        record = cls(table, site, pd.Timedelta(seconds=seconds))
        if wrong_unit := unit_warning(record, "W/m2", seconds, "convert it to W/m2"):
            doubts.append(wrong_unit)
        record._provenance = Provenance(
            kind="unstated" if offset is None else "modelled",
            notes=(*notes, *joined, *codes, *placing),
            warnings=(*doubts, *losses),
            utc_offset=utc_offset,
        )
        return record

    @property
    def data(self) -> pd.DataFrame:
        """pandas.DataFrame: A copy of the data, indexed by the UTC start of each interval."""
        return pd.DataFrame(self._columns, self.index, copy=True)

    @property
    def columns(self) -> tuple[str, ...]:
        """tuple of str: The names of the columns of `data`."""
        return tuple(self._columns)

    @property
    def ghi(self) -> pd.Series:
        """pandas.Series: A copy of the global horizontal irradiance, in W/m2."""
        return pd.Series(self._columns["ghi"], self.index, name="ghi", copy=True)

    @property
    def index(self) -> pd.DatetimeIndex:
        """pandas.DatetimeIndex: The start of each interval, in UTC."""
        return self._index.copy(deep=True)

    @property
    def site(self) -> Site:
        """Site: The location of the station."""
        return self._site

    @property
    def step(self) -> pd.Timedelta:
        """pandas.Timedelta: The length of an interval."""
        return self._step

    @property
    def provenance(self) -> Provenance:
        """Provenance: Where the data came from, and what has been done to them."""
        return self._provenance

    @property
    def sun(self) -> SunPath:
        """SunPath: The solar geometry as read-only arrays. `solar_geometry` gives a table."""
        return self._sun

    def values(self, column: str = "ghi") -> Floats:
        """Get one column as a read-only array, without copying it.

        Parameters
        ----------
        column : str, default "ghi"
            The name of the column.

        Returns
        -------
        numpy.ndarray
            One float for each interval.

        Raises
        ------
        UnsuitableRecordError
            If the record has no such column.

        Examples
        --------
        >>> import solarlib
        >>> solarlib.read("miami").values("dni").shape
        (8760,)
        """
        if column not in self._columns:
            raise UnsuitableRecordError(f"{self.site.name or 'the record'} has no {column} column")
        return read_only(self._columns[column])

    def has(self, column: str) -> bool:
        """Test whether the record has any values of a quantity.

        Parameters
        ----------
        column : str
            The name of the column, such as "dhi".

        Returns
        -------
        bool
            False if the column is absent, or if all its values are missing.

        Examples
        --------
        >>> import solarlib
        >>> solarlib.read("miami").has("dhi")
        True
        """
        return column in self._columns and not np.isnan(self._columns[column]).all()

    def replace(
        self, data: pd.DataFrame | None = None, provenance: Provenance | None = None
    ) -> "Record":
        """Make a record with the same site and step, but other data or another provenance.

        Parameters
        ----------
        data : pandas.DataFrame, optional
            The new data, in the form that `Record` requires. They may cover another period.
        provenance : Provenance, optional
            The new provenance.

        Returns
        -------
        Record
            Whatever was not given is the same as in this record.

        Examples
        --------
        >>> import solarlib
        >>> miami = solarlib.read("miami")
        >>> miami.replace(miami.data[["ghi"]]).columns
        ('ghi',)
        """
        if data is None:
            same = copy.copy(self)
            same._provenance = provenance or self.provenance
            return same
        new = Record(data, self.site, self.step, provenance or self.provenance)
        if new.sun == self.sun:
            new._sun = self.sun  # It may have computed its arrays already.
        return new

    def between(self, first: str, last: str) -> "Record":
        """Select a range of solar days.

        Parameters
        ----------
        first, last : str
            A date, a month or a year, such as "2017-07-14", "2017-07" or "2017". Both ends of the
            range are included.

        Returns
        -------
        Record
            The intervals whose solar day is in the range.

        Raises
        ------
        UnsuitableRecordError
            If the record has no day in the range.

        Examples
        --------
        >>> import solarlib
        >>> len(solarlib.read("miami").between("1990-03", "1990-03")) / 24
        31.0
        """
        try:
            start, end = pd.Period(str(first)).asfreq("D", "S"), pd.Period(str(last)).asfreq("D")
        except (ValueError, AttributeError):
            raise SolarlibError(f"{first!r} to {last!r} is not a range of dates") from None
        days = self.sun.dates.to_period("D")
        wanted = np.flatnonzero(((days >= start) & (days <= end))[self.sun.day])
        if not len(wanted):
            raise UnsuitableRecordError(f"{self} has no day from {first} to {last}")
        rows = slice(wanted[0], wanted[-1] + 1)
        part = {name: values[rows] for name, values in self._columns.items()}
        return self.replace(pd.DataFrame(part, self._index[rows], copy=False))

    def average(
        self,
        step: Step,
        *,
        min_coverage: float = averaging.MIN_COVERAGE,
        utc_offset: float | None = None,
    ) -> "Record":
        """Average the data to a longer time step.

        Missing values at night are ignored. Missing daytime values are filled in with the
        clearness index of the rest of the new interval, provided that enough of it was measured.
        Otherwise the average is missing, as it is for an interval that has no values at all.

        Parameters
        ----------
        step : str or datetime.timedelta
            The new step, such as "1h" or "1d". It must be a whole multiple of the record's step.
        min_coverage : float, default 0.9
            The fraction of a new interval that must have been measured. For GHI and DHI it is a
            fraction of the extraterrestrial energy, for DNI of the time with the sun up, and for
            other columns of the whole time.
        utc_offset : float, optional
            The time zone, in hours east of UTC, at whose midnight the days begin. By default they
            begin at the whole hour that is nearest to solar midnight.

        Returns
        -------
        Record
            Its intervals begin as near to round clock times as the original intervals allow.

        Raises
        ------
        UnsuitableRecordError
            If `step` is not a whole multiple of the record's step.

        Examples
        --------
        >>> import solarlib
        >>> daily = solarlib.read("miami").average("1d")
        >>> len(daily), daily.index[0].hour
        (365, 5)
        """
        coarse = parse_step(step)
        if not 0 <= min_coverage <= 1:
            raise SolarlibError(f"`min_coverage` must be from 0 to 1, not {min_coverage}")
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
        # Reuse the record's own solar geometry, which is slow to compute for years of minutes.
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
        table = pd.DataFrame({column: mean(column) for column in self._columns}, index, copy=False)
        note = f"averaged from {describe_step(self.step)} to {describe_step(coarse)}"
        return Record(table, self.site, coarse, self.provenance.noting(note))

    def __len__(self) -> int:
        return len(self._index)

    def __repr__(self) -> str:
        # A few hours of night at either end should not add another date to the range.
        trim = min(len(self) // 4, int(3 * HOUR // self.sun.step))
        first, last = self.sun.dates[self.sun.day[[trim, -1 - trim]]]
        kind = "" if self.provenance.kind == "unstated" else f", {self.provenance.kind}"
        return (
            f"{self.site}, {first:%Y-%m-%d} to {last:%Y-%m-%d} at {describe_step(self.step)}{kind}"
        )


def require_record(*records: object) -> None:
    """Raise an error that says how to make a record, if given a Series or anything else."""
    for record in records:
        if not isinstance(record, Record):
            raise SolarlibError(
                f"this needs a Record, not a {type(record).__name__}; "
                "make one with Record.from_pandas(data, location) or read(path)"
            )


def require_step(record: Record, longest: float, need: str, advice: str = "") -> None:
    """Refuse anything but a record whose time step is at most `longest` seconds.

    The message states the `need`, then the record's time step, and then any `advice`.
    """
    require_record(record)
    if record.sun.step > longest:
        problem = f"{need}, not {describe_step(record.step)}"
        raise UnsuitableRecordError(f"{problem}; {advice}" if advice else problem)
