"""Running the quality tests, and the cleaning that every chapter and model uses."""

import dataclasses
import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Mask, runs
from solarlib.core.averaging import MIN_COVERAGE
from solarlib.core.indices import daily_totals
from solarlib.core.record import IRRADIANCE, Record, require_record
from solarlib.core.sun import HOUR, SunPath
from solarlib.errors import SolarlibError
from solarlib.quality import limits

ENHANCEMENT_STEP = 600
"""The longest step, in seconds, at which values beyond the "extremely rare" limits are kept.

In averages this short, cloud enhancement can really exceed those limits.
"""

TESTS = {
    "stuck": "the same value for 90 minutes or more",
    "dead": "no signal in full daylight",
    "night_light": "irradiance measured at night",
    "physical": "outside the BSRN physically possible limits",
    "bad_day": "a day on which over 10 % of the values were impossibly high",
    "rare": "outside the BSRN extremely rare limits",
    "closure": "GHI, DNI and DHI are inconsistent",
}

Flags = dict[tuple[str, str], Mask]
"""The values that failed each test, by component and test."""

# Records are immutable, so one that `clean` returned need not be tested again. A record derived
# from it is a different object, and is tested whatever its provenance says.
_KNOWN_CLEAN: weakref.WeakSet[Record] = weakref.WeakSet()


@dataclass(frozen=True, eq=False, repr=False)
class QualityReport:
    """The results of `check_quality`. Printing a report shows its `summary`.

    Attributes
    ----------
    record : Record
        The record that was tested.
    flags : pandas.DataFrame
        True where a value failed a test. The columns are pairs such as ("ghi", "stuck").
    night_offset : float
        The median GHI in full darkness, in W/m2. It is NaN if the record has no night values.

    Examples
    --------
    >>> import solarlib
    >>> report = solarlib.check_quality(solarlib.read("miami"))
    >>> int(report.flags["ghi", "stuck"].sum())
    0
    """

    record: Record
    flags: pd.DataFrame
    night_offset: float

    def dropped(self, column: str = "ghi") -> Mask:
        """Find the values of one component that cleaning removes.

        Parameters
        ----------
        column : {"ghi", "dni", "dhi"}, default "ghi"
            The component.

        Returns
        -------
        numpy.ndarray of bool
            True for each interval whose value is removed.
        """
        self._require(column)
        return _dropped(self._arrays, column, self.record.sun)

    @property
    def _arrays(self) -> Flags:
        return {key: flag.to_numpy() for key, flag in self.flags.items()}

    @property
    def summary(self) -> pd.DataFrame:
        """pandas.DataFrame: One row for each component and test with any failures.

        The columns are `values`, the number that failed; `percent_of_daylight`, the percentage of
        the measured daytime values that failed; and `action`, which is "dropped" or "kept".
        """
        sun, rows = self.record.sun, []
        lit = sun.sunlit > 0
        for (column, test), flag in self.flags.items():
            if flag.any():
                measured = int(np.sum(lit & ~np.isnan(self.record.values(column))))
                share = 100 * int(flag[lit].sum()) / max(measured, 1)
                action = "dropped" if _drops(test, sun) else "kept"
                rows.append((column, test, int(flag.sum()), share, action))
        columns = ["component", "test", "values", "percent_of_daylight", "action"]
        return pd.DataFrame(rows, columns=columns).set_index(columns[:2])

    def spells(self, test: str, column: str = "ghi") -> pd.DataFrame:
        """List the periods of consecutive solar days on which some values failed a test.

        Parameters
        ----------
        test : str
            The name of a test, such as "stuck" or "dead". `check_quality` lists them all.
        column : {"ghi", "dni", "dhi"}, default "ghi"
            The component.

        Returns
        -------
        pandas.DataFrame
            The `first` and `last` date of each period, and its length in `days`.
        """
        self._require(column, test)
        sun = self.record.sun
        starts, stops = runs(sun.per_day(self.flags[column, test].to_numpy()) > 0)
        first, last = sun.dates[starts], sun.dates[stops - 1]
        return pd.DataFrame({"first": first, "last": last, "days": stops - starts})

    @cached_property
    def cleaned(self) -> Record:
        """Record: The record after cleaning, as `clean` returns it."""
        record, flags = self.record, self._arrays
        dropped = {name: _dropped(flags, name, record.sun) for name in self.flags.columns.unique(0)}
        columns = {name: record.values(name) for name in record.columns}
        for name, lost in dropped.items():
            columns[name] = _cleaned_values(columns[name], lost, record.sun)
        provenance = dataclasses.replace(record.provenance, cleaning=_account(record, dropped))
        return record.replace(pd.DataFrame(columns, record.index, copy=False), provenance)

    @property
    def complete_days(self) -> pd.Series:
        """pandas.Series: Whether each solar day is complete after cleaning.

        A day is complete if its remaining values cover 90 % of its extraterrestrial energy.
        """
        sun, days = self.record.sun, daily_totals(self.cleaned)
        # Ignore a first or last date of which the record holds only some night hours.
        touched = (sun.per_day(sun.sunlit) > 0) | (days["extra"] == 0)
        return (days["coverage"] >= MIN_COVERAGE)[touched].rename("complete")

    def _require(self, column: str, test: str | None = None) -> None:
        tested = self.flags.columns.unique(0)
        if column not in tested:
            raise SolarlibError(f"{column!r} was not tested; choose from {', '.join(tested)}")
        tests = self.flags[column].columns
        if test is not None and test not in tests:
            raise SolarlibError(f"{column} has no test {test!r}; choose from {', '.join(tests)}")

    def __repr__(self) -> str:
        if (summary := self.summary).empty:
            return f"No value failed a quality test in {self.record}"
        return f"Quality of {self.record}\n{summary.round(2).to_string()}"

    def _repr_html_(self) -> str | None:
        return None if (summary := self.summary).empty else str(summary.round(2).to_html(border=0))


def check_quality(record: Record) -> QualityReport:
    """Run the quality tests on a record, without changing it.

    The tests "physical", "rare" and "closure" are those of the Baseline Surface Radiation Network
    (BSRN) [1]_. The others are solarlib's own. A value is flagged by the first test that it fails:

    - "stuck": the same value, above 30 W/m2, is repeated for 90 minutes and four intervals.
    - "dead": the daily clearness index is below 0.015, or the value stays at or below 1 W/m2 for
      15 minutes while the solar elevation is above 15 degrees.
    - "night_light": the value exceeds 30 W/m2 with the sun over 6 degrees below the horizon.
    - "physical": the value is outside the BSRN "physically possible" limits.
    - "bad_day": over 10 % of that day's daytime values are above those limits.
    - "rare": the value is outside the BSRN "extremely rare" limits.
    - "closure": GHI differs too much from DHI + DNI cos(zenith), or DHI clearly exceeds GHI. This
      test flags DNI and DHI, and needs all three components at a step of one hour or less.

    Parameters
    ----------
    record : Record
        The measurements. GHI is tested, and so are DNI and DHI if the record has them.

    Returns
    -------
    QualityReport
        The flags, a summary of them, and the cleaned record.

    References
    ----------
    .. [1] C. N. Long and Y. Shi, "An automated quality assessment and control algorithm for surface
       radiation measurements", The Open Atmospheric Science Journal 2, 23-37, 2008.
       https://doi.org/10.2174/1874282300802010023

    Examples
    --------
    >>> import solarlib
    >>> report = check_quality(solarlib.read("condat"))
    >>> int(report.spells("dead")["days"].max())
    52
    """
    require_record(record)
    ghi = record.values()
    night = ghi[limits.darkness(record.sun) & ~np.isnan(ghi)]
    offset = float(np.median(night)) if len(night) else np.nan
    return QualityReport(record, pd.DataFrame(_find_faults(record), record.index), offset)


def clean(record: Record) -> Record:
    """Remove the values that fail quality control, and set the night to zero.

    Values that fail a test of `check_quality` become NaN. The exception is that "extremely rare"
    values [1]_ are kept at steps of ten minutes or less, where cloud enhancement can cause them.
    Small negative values become 0, and so do missing night values on a day that has measurements.

    Cleaning twice changes nothing. If a cleaned record has since been edited, cut or averaged, it
    is tested again as it now stands.

    Parameters
    ----------
    record : Record
        The measurements.

    Returns
    -------
    Record
        Its `provenance.cleaning` says how many values were removed. A later cleaning keeps that
        sentence, and adds another if it removes any more.

    References
    ----------
    .. [1] C. N. Long and Y. Shi, "An automated quality assessment and control algorithm for surface
       radiation measurements", The Open Atmospheric Science Journal 2, 23-37, 2008.
       https://doi.org/10.2174/1874282300802010023

    Examples
    --------
    >>> import solarlib
    >>> cleaned = clean(solarlib.read("miami"))
    >>> table = cleaned.data
    >>> table.loc["1990-06-21 17:00", "ghi"] = 5000
    >>> print(clean(cleaned.replace(table)).provenance.cleaning.split(". ")[1])
    A later cleaning dropped 1 of 8,760 GHI, by day or night.
    """
    require_record(record)
    if record not in _KNOWN_CLEAN:
        record = check_quality(record).cleaned
        _KNOWN_CLEAN.add(record)
    return record


def _find_faults(record: Record) -> Flags:
    """Test the record, and then test the remaining values again until they all pass."""
    sun = record.sun
    raw = {name: record.values(name) for name in IRRADIANCE if name == "ghi" or record.has(name)}
    flags = _run_tests(raw, sun, with_ranges=True)
    while True:
        # Removing a spike can join two stuck periods, or leave a day that is impossibly dark.
        left = {name: _cleaned_values(raw[name], _dropped(flags, name, sun), sun) for name in raw}
        more = _run_tests(left, sun, with_ranges=False)
        if not any(flag.any() for flag in more.values()):
            return flags
        for key, flag in more.items():
            flags[key] |= flag


def _run_tests(components: dict[str, Floats], sun: SunPath, *, with_ranges: bool) -> Flags:
    """Run the tests once. A value is flagged only by the first test that it fails."""
    flags: Flags = {}
    for name, values in components.items():
        tests = limits.sensor_tests(values, sun, name)
        if with_ranges:
            tests |= limits.range_tests(values, sun, name)
        passed = ~np.isnan(values)
        for test, failed in tests.items():
            flags[name, test] = passed & failed
            passed &= ~failed
    if len(components) == len(IRRADIANCE) and sun.step <= HOUR:
        ghi, dni, dhi = (components[name] for name in IRRADIANCE)
        faulty = np.any([flag for (_, test), flag in flags.items() if test != "rare"], axis=0)
        disagree = limits.closure_fails(ghi, dni, dhi, sun) & ~faulty
        # GHI is kept, since sun trackers and shading devices fail more often than a pyranometer.
        flags["dni", "closure"] = disagree & ~np.isnan(dni)
        flags["dhi", "closure"] = disagree
    return flags


def _drops(test: str, sun: SunPath) -> bool:
    return test != "rare" or sun.step > ENHANCEMENT_STEP


def _dropped(flags: Flags, component: str, sun: SunPath) -> Mask:
    fatal = [
        flag for (name, test), flag in flags.items() if name == component and _drops(test, sun)
    ]
    return np.asarray(np.any(fatal, axis=0))


def _cleaned_values(raw: Floats, dropped: Mask, sun: SunPath) -> Floats:
    values = np.maximum(raw, 0)
    values[dropped] = np.nan
    lit, present = sun.sunlit > 0, ~np.isnan(values)
    day_measured = (sun.per_day(present & lit) > 0)[sun.day]
    values[(present & limits.darkness(sun)) | (~present & ~lit & day_measured)] = 0
    return values


def _account(record: Record, dropped: dict[str, Mask]) -> str:
    """Describe what this cleaning and any earlier ones have removed."""
    earlier, losses = record.provenance.cleaning, []
    if not earlier:
        lit = record.sun.sunlit > 0
        for column, lost in dropped.items():
            if measured := np.count_nonzero(lit & ~np.isnan(record.values(column))):
                count = np.count_nonzero(lit & lost)
                losses.append(
                    f"{count:,} of {measured:,} {column.upper()} ({count / measured:.1%})"
                )
        return f"Cleaning dropped these daylight values: {', '.join(losses) or 'there were none'}."
    for column, lost in dropped.items():
        if lost.any():
            measured = np.count_nonzero(~np.isnan(record.values(column)))
            losses.append(f"{lost.sum():,} of {measured:,} {column.upper()}")
    if not losses:
        return earlier
    return f"{earlier} A later cleaning dropped {', '.join(losses)}, by day or night."
