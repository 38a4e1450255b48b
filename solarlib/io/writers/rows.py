"""Writing a header and a long table of numbers, in pieces to save memory."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.csv

ROWS_AT_ONCE = 200_000


def write_rows(
    path: Path, header: list[str], data: pd.DataFrame, rows: Callable[[pd.DataFrame], pd.DataFrame]
) -> None:
    """Write the header's lines, then the cells that `rows` makes of each piece of `data`."""
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    with pa.output_stream(path, compression=None) as stream:
        stream.write("".join(f"{line}\n" for line in header).encode("ascii", "replace"))
        for start in range(0, len(data), ROWS_AT_ONCE):
            part = rows(data.iloc[start : start + ROWS_AT_ONCE])
            pyarrow.csv.write_csv(pa.Table.from_pandas(part, preserve_index=False), stream, options)


def date_cells(times: pd.DatetimeIndex) -> pd.DataFrame:
    """The year, month, day, hour and minute of each time."""
    parts = ("year", "month", "day", "hour", "minute")
    return pd.DataFrame({part: getattr(times, part) for part in parts}, times)
