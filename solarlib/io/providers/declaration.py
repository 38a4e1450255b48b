"""The form in which a provider's files are declared."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from solarlib.core.provenance import Provenance
from solarlib.io.conventions import Conventions
from solarlib.io.zones import fixed_zone

Parsed = tuple[pd.DataFrame, Conventions]
UTC = fixed_zone(0)

# JMA's flags are 0 not observed, 1 missing, 2 doubtful and 4 too few samples; 5 and 8 are good.
# KMA's are 1 wrong and 9 missing. No one else uses these headings, so they hold in any table.
BAD_FLAGS = {"品質情報": (0, 1, 2, 4), "QC플래그": (1, 9)}


@dataclass(frozen=True)
class Field:
    """One column of a provider's files.

    Attributes
    ----------
    pattern
        A regular expression for the column's name, in upper or lower case.
    scale
        The factor to pvlib's unit, unless the heading states a unit.
    missing
        The provider's code for a missing value. Any larger value is missing too.
    otherwise
        A pattern to try if no column fits the first.
    codes
        Other values that are not measurements.
    """

    pattern: str
    scale: float = 1.0
    missing: float = math.inf
    otherwise: str = ""
    codes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Format:
    """One provider's files.

    Attributes
    ----------
    signature
        A regular expression that matches the first lines of these files and of no others.
    conventions
        What holds for every such file, unless the file or the user says otherwise.
    fields
        The columns to read. With none, columns are known by their names and all are kept.
    header
        Reads what a file's own first lines state.
    parser
        pvlib's reader, if it has one; otherwise the general table reader is used.
    also_a_table
        Whether the general table reader is tried when pvlib's reader refuses a file.
    typical
        Whether months from different years are always one typical year.
    history
        Adds to the provenance what a file's first lines say of it.
    keeps_others
        Whether columns of numbers that are not among `fields` are kept under their own names.
    time
        A pattern for the name of the column of times, where there are several.
    headings
        For files with no header: by the number of columns, the names of some by position from 1.
    prepare
        Repairs the text before it is read.
    bad_flags
        For a word that marks a column of quality flags, the flags that reject a value. The name of
        such a column begins with the name of the column that it judges.
    usual_label
        The interval label if neither the file nor the sun shows it.
    credit
        The acknowledgement that the provider asks for.
    """

    name: str
    signature: str = ""
    kind: str = "unstated"
    conventions: Conventions = field(default_factory=Conventions)
    fields: Mapping[str, Field] = field(default_factory=dict)
    header: Callable[[str], Conventions] = lambda _: Conventions()
    parser: Callable[[str], Parsed] | None = None
    also_a_table: bool = False
    typical: bool = False
    history: Callable[[str, Provenance], Provenance] = lambda _, provenance: provenance
    keeps_others: bool = False
    time: str = ""
    headings: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    prepare: Callable[[str], str] | None = None
    bad_flags: Mapping[str, tuple[int, ...]] = field(default_factory=BAD_FLAGS.copy)
    usual_label: str | None = None
    credit: str = ""


def found_in(head: str, pattern: str) -> str | None:
    """The first group of a pattern's first match in a file's first lines."""
    match = re.search(pattern, head)
    return match[1].strip() if match else None


def fields_of(**fields: str | tuple[str, float] | Field) -> dict[str, Field]:
    return {
        name: Field(f) if isinstance(f, str) else Field(*f) if isinstance(f, tuple) else f
        for name, f in fields.items()
    }


SAME_NAMES = fields_of(
    ghi="ghi", dni="dni", dhi="dhi", temp_air="temp_air", temp_dew="temp_dew",
    relative_humidity="relative_humidity", pressure=("pressure", 100), wind_speed="wind_speed",
    wind_direction="wind_direction",
)  # fmt: skip
