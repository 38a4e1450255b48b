"""`write`: a record in the format that a file name asks for."""

import csv
import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from solarlib.core import gaps
from solarlib.core.record import Record, require_record
from solarlib.core.timegrid import Step, unix_seconds
from solarlib.errors import SolarlibError
from solarlib.files import PathLike, whole_file
from solarlib.io import own_format
from solarlib.io.writers import epw, sam, weather_files
from solarlib.io.writers.local_year import Zone
from solarlib.io.writers.rows import ROWS_AT_ONCE


def _write_csv(record: Record, path: Path, compression: str | None = None) -> None:
    data, header = record.data, io.StringIO()
    names = ["time", *(own_format.as_text_cell(" ".join(name.splitlines())) for name in data)]
    quoting: Any = csv.QUOTE_MINIMAL if all(map(str.isidentifier, names)) else csv.QUOTE_ALL
    header.write(own_format.as_comments(own_format.describe(record)))
    csv.writer(header, quoting=quoting, lineterminator="\n").writerow(names)
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    with pa.output_stream(path, compression=compression) as stream:
        stream.write(header.getvalue().encode())
        for start in range(0, len(data), ROWS_AT_ONCE):
            part = data.iloc[start : start + ROWS_AT_ONCE]
            times = pa.array(unix_seconds(part.index), pa.timestamp("s")).cast(pa.string())
            times = pc.binary_join_element_wise(pc.replace_substring(times, " ", "T"), "+00:00", "")
            cells = [pa.array(part[name].to_numpy(np.float64), from_pandas=True) for name in part]
            pyarrow.csv.write_csv(pa.table([times, *cells], names=names), stream, options)


def _write_parquet(record: Record, path: Path) -> None:
    table = pa.Table.from_pandas(record.data.reset_index(), preserve_index=False)
    table = table.replace_schema_metadata({own_format.KEY: json.dumps(own_format.describe(record))})
    pyarrow.parquet.write_table(
        table,
        path,
        compression="zstd",
        use_dictionary=list(record.data),
        column_encoding={"time": "DELTA_BINARY_PACKED"},
    )


WRITERS: dict[str, Callable[[Record, Path], None]] = {
    ".csv": _write_csv,
    ".csv.gz": lambda record, path: _write_csv(record, path, "gzip"),
    ".parquet": _write_parquet,
    ".sam.csv": sam.write,
    ".epw": epw.write,
}


def writer_for(path: PathLike) -> Callable[[Record, Path], None]:
    """The writer that a file's name asks for."""
    endings = [ending for ending in WRITERS if Path(path).name.lower().endswith(ending)]
    if not endings:
        raise SolarlibError(f"cannot tell the format of {path}; end it in {', '.join(WRITERS)}")
    return WRITERS[max(endings, key=len)]


def write(
    record: Record,
    path: PathLike,
    *,
    step: Step | None = None,
    tz: Zone | None = None,
    fill_gaps: Step | None = None,
) -> None:
    """Save a record with its site and provenance, so that `read` needs no options to open it.

    The file is written completely or not at all. A weather file is in local standard time, and a
    whole year in it runs from 1 January to 31 December. `simulator_cautions` lists what a
    simulation program would refuse or assume in it.

    Parameters
    ----------
    record : Record
        The data to save.
    path : str or path
        Its ending chooses the format. `.csv`, `.csv.gz` and `.parquet` hold every column, in UTC.
        `.sam.csv` and `.epw` are the weather files of SAM and EnergyPlus.
    step : str or datetime.timedelta, optional
        Average to this time step first, such as "1h". By default the record's step is kept.
    tz : str, float or datetime.tzinfo, optional
        The time zone of a weather file: "+05:30", or "Asia/Kolkata" for that zone's standard time.
        By default it is the input's zone, or else the whole hour nearest to solar time.
    fill_gaps : str or datetime.timedelta, optional
        Fill gaps of up to this length, such as "3h", as the function `fill_gaps` does. By default
        gaps stay missing.

    Raises
    ------
    SolarlibError
        If the ending is unknown, the format cannot hold this step, or the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile, solarlib
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "miami.epw")
    ...     write(solarlib.read("miami"), path, tz="America/New_York")
    ...     print(path.read_text().splitlines()[7])
    DATA PERIODS,1,1,Data,Monday,1/1,12/31
    """
    writer_for(path)
    save(as_written(record, path, step=step, tz=tz, fill_gaps=fill_gaps), path)


def as_written(
    record: Record,
    path: PathLike,
    *,
    step: Step | None = None,
    tz: Zone | None = None,
    fill_gaps: Step | None = None,
) -> Record:
    """The record that `write` puts in the file, with a note of each change."""
    require_record(record)
    if weather_files.is_weather_file(path):
        return weather_files.as_weather_file(record, path, step, tz, fill_gaps)
    refuse_zone(tz, path)
    if fill_gaps is not None:
        record = gaps.fill_gaps(record, fill_gaps)
    return record if step is None else record.average(step)


def refuse_zone(tz: Zone | None, path: PathLike) -> None:
    """Refuse an output time zone for a format that is always in UTC."""
    if tz is not None and not weather_files.is_weather_file(path):
        raise SolarlibError("only .sam.csv and .epw have a time zone; the other formats are in UTC")


def save(record: Record, path: PathLike) -> None:
    """Write a record that `as_written` has made ready."""
    writer = writer_for(path)
    with whole_file(path) as scratch:
        writer(record, scratch)
