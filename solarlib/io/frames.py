"""Reading a pandas Series or DataFrame with the same checks as a file."""

import dataclasses

import pandas as pd

from solarlib.core.record import Record
from solarlib.core.site import Located
from solarlib.quality.clock import check_clock, clock_warnings


def read_pandas(data: pd.Series | pd.DataFrame, location: Located, *, label: str) -> Record:
    """Call `Record.from_pandas`, and add a warning if the timestamps disagree with the sun."""
    record = Record.from_pandas(data, location, label=label)
    if (check := check_clock(record)) is None:
        return record
    late = clock_warnings(
        check,
        record.site.longitude,
        advice="check the index's time zone, and `label`",
        jump_advice="localise the index to a named zone only if the logger changes its clock",
    )
    warnings = (*late, *record.provenance.warnings)
    return record.replace(provenance=dataclasses.replace(record.provenance, warnings=warnings))
