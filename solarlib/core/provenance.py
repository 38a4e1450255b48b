"""Where a record came from, and what has been done to it."""

import dataclasses
from dataclasses import dataclass
from typing import Self

from solarlib.errors import SolarlibError, check_choice

KINDS = ("unstated", "measured", "partly modelled", "modelled", "synthetic")
WESTMOST_ZONE, EASTMOST_ZONE = -12, 14


@dataclass(frozen=True)
class Provenance:
    """Where a record came from, and what has been done to it. It is saved with the record.

    Parameters
    ----------
    kind : {"unstated", "measured", "partly modelled", "modelled", "synthetic"}, default "unstated"
        How the values were obtained. Satellite and reanalysis data are "modelled".
    credit : str, default ""
        Who produced the data, and under which licence.
    notes : tuple of str, default ()
        What was assumed or changed when the data were read and processed.
    warnings : tuple of str, default ()
        What looked wrong.
    cleaning : str, default ""
        What `clean` removed. It is empty if the record has not been cleaned.
    utc_offset : float, optional
        The site's standard time, in hours east of UTC, if the source stated it. The record itself
        is always in UTC, but weather files are written in this time zone.
    epw_header : tuple of str, default ()
        The header lines of the EPW file that the data came from, kept for writing a new one.

    Examples
    --------
    >>> import solarlib
    >>> solarlib.read("miami").provenance.kind
    'partly modelled'
    """

    kind: str = "unstated"
    credit: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    cleaning: str = ""
    utc_offset: float | None = None
    epw_header: tuple[str, ...] = dataclasses.field(default=(), repr=False)

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, KINDS)
        object.__setattr__(self, "notes", tuple(self.notes))
        object.__setattr__(self, "warnings", tuple(self.warnings))
        object.__setattr__(self, "epw_header", tuple(map(str, self.epw_header)))
        if self.utc_offset is not None:
            if not WESTMOST_ZONE <= self.utc_offset <= EASTMOST_ZONE:
                raise SolarlibError(
                    f"`utc_offset` must be from {WESTMOST_ZONE} to +{EASTMOST_ZONE} hours "
                    f"east of UTC, not {self.utc_offset:g}"
                )
            object.__setattr__(self, "utc_offset", float(self.utc_offset))

    def noting(self, *notes: str) -> Self:
        """Make a copy with more notes.

        Parameters
        ----------
        *notes : str
            The notes to add at the end.

        Returns
        -------
        Provenance

        Examples
        --------
        >>> Provenance().noting("sensor replaced in May").notes
        ('sensor replaced in May',)
        """
        return dataclasses.replace(self, notes=(*self.notes, *notes))

    def after(self, earlier: "Provenance") -> Self:
        """Make a copy that also holds the history of the data from which this record was made.

        Parameters
        ----------
        earlier : Provenance
            The provenance of the input. Its credit, notes and warnings are put first. Its time
            zone and EPW header are used if this provenance has none.

        Returns
        -------
        Provenance

        Examples
        --------
        >>> Provenance("synthetic", "model").after(Provenance("measured", "station")).credit
        'station; model'
        """
        credits = "; ".join(filter(None, (earlier.credit, self.credit))).split("; ")
        return dataclasses.replace(
            self,
            credit="; ".join(dict.fromkeys(credits)),
            notes=(*earlier.notes, *self.notes),
            warnings=(*earlier.warnings, *self.warnings),
            utc_offset=earlier.utc_offset if self.utc_offset is None else self.utc_offset,
            epw_header=self.epw_header or earlier.epw_header,
        )
