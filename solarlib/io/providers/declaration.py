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
Flags = Mapping[str, tuple[int, ...]]
"""For a word in the heading of a column of quality flags, the flags that reject a value.

The name of such a column begins with the name of the column that it judges.
"""
UTC = fixed_zone(0)

# JMA's flags are 0 not observed, 1 missing, 2 doubtful and 4 too few samples; 5 and 8 are good.
# KMA's are 1 wrong and 9 missing. No one else uses these headings, so they hold in any table.
BAD_FLAGS = {"品質情報": (0, 1, 2, 4), "QC플래그": (1, 9)}


@dataclass(frozen=True)
class Field:
    """One column of a provider's files."""

    pattern: str  # a regular expression for its name, in upper or lower case
    scale: float = 1.0  # the factor to pvlib's unit, unless the heading states a unit
    missing: float = math.inf  # this value, and any larger one, means "missing"
    otherwise: str = ""  # a pattern to try if no column fits the first
    codes: tuple[float, ...] = ()  # other values that are not measurements


@dataclass(frozen=True)
class Format:
    """One provider's files.

    `signature` is a regular expression that matches their first lines. `header` reads the
    conventions from those lines, and `history` the provenance. For files without a header,
    `headings` maps the number of columns to the names of some of them, by position from 1.
    """

    name: str
    signature: str = ""
    kind: str = "unstated"
    conventions: Conventions = field(default_factory=Conventions)  # unless stated otherwise
    fields: Mapping[str, Field] = field(default_factory=dict)  # if empty, the headings decide
    header: Callable[[str], Conventions] = lambda _: Conventions()
    parser: Callable[[str], Parsed] | None = None  # if None, the general table reader is used
    also_a_table: bool = False  # whether to try the general reader when `parser` fails
    typical: bool = False  # whether months from different years always make one typical year
    history: Callable[[str, Provenance], Provenance] = lambda _, provenance: provenance
    keeps_others: bool = False  # whether to keep numeric columns that are not among `fields`
    time: str = ""  # a pattern for the name of the time column, where there are several
    headings: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    prepare: Callable[[str], str] | None = None  # repairs the text before it is parsed
    bad_flags: Flags = field(default_factory=BAD_FLAGS.copy)
    usual_label: str | None = None  # used if the label is neither stated nor inferable
    credit: str = ""  # the acknowledgement that the provider asks for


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
