"""Loading a file: unpack it within limits, recognise its kind, and decode any text to UTF-8."""

import codecs
import csv
import datetime as dt
import gzip
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from solarlib.errors import SolarlibError
from solarlib.io.tables.encodings import to_utf8, with_plain_numerals

MAX_BYTES = 2 * 2**30
MAX_EXPANSION = 200
"""Real tables compress by a factor of 5 to 30. A file beyond both this and 64 MiB is refused."""
MAX_CELLS = 50_000_000
HEAD_BYTES = 2**19

_QUOTED_LINE = re.compile(rb'(?m)^"((?:[^"\n]|"")*)"[,;]*$')
_XARRAY_RECIPE = (
    "take one series out with xarray, and read that: "
    "point = xarray.open_dataset(FILE).sel(lat=LAT, lon=LON, method='nearest'); "
    "point[VARIABLE].to_series().rename('ghi').to_csv('point.csv')"
)
_NOT_READ = {
    (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"): f"it is netCDF or HDF5; {_XARRAY_RECIPE}",
    (b"GRIB",): f"it is GRIB; {_XARRAY_RECIPE}",
    (b"\xd0\xcf\x11\xe0",): "it is an old or a locked Excel file; save it as .xlsx or .csv",
}


@dataclass(frozen=True)
class Text:
    """A file's text in UTF-8 with LF line endings, and notes on how it was decoded."""

    data: bytes
    notes: tuple[str, ...] = ()

    @cached_property
    def head(self) -> str:
        """The first whole lines, or the start of one long line, for finding the layout."""
        start = self.data[:HEAD_BYTES]
        if len(self.data) > HEAD_BYTES and b"\n" in start:
            start = start[: start.rfind(b"\n")]
        return start.decode(errors="ignore")

    def line_of(self, cell: str) -> str:
        """Where a cell's text first appears, as a prefix for a message."""
        at = self.data.find(cell.encode())
        number = self.data.count(b"\n", 0, max(at, 0)) + 1
        return f"line {number}: " if at >= 0 else ""


def load(path: Path, encoding: str | None = None) -> Text | bytes:
    """The file as text, or as bytes if it is Parquet."""
    try:
        if not path.is_file():
            raise SolarlibError("it is not a plain file; name the files themselves")
        if path.stat().st_size > MAX_BYTES:
            raise SolarlibError(f"it is over the limit of {MAX_BYTES >> 30} GiB; split it")
        data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = _gunzip(data)
        if data.startswith(b"PK\x03\x04"):
            data = _unzip(data)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise SolarlibError(f"it cannot be read: {reason}") from None
    if data.startswith(b"PAR1"):
        return data
    for signatures, reason in _NOT_READ.items():
        if data.startswith(signatures):
            raise SolarlibError(reason)
    return _decode(data, encoding)


def _allowance(packed: int) -> int:
    return min(MAX_BYTES, max(2**26, MAX_EXPANSION * packed))


def _too_large(allowance: int) -> SolarlibError:
    return SolarlibError(f"it unpacks to more than its limit of {allowance >> 20} MiB")


def _gunzip(data: bytes) -> bytes:
    packed, unpacked = io.BytesIO(data), io.BytesIO()
    with gzip.GzipFile(fileobj=packed) as stream:
        while chunk := stream.read(2**22):
            unpacked.write(chunk)
            if unpacked.tell() > _allowance(packed.tell()):
                raise _too_large(_allowance(packed.tell()))
    return unpacked.getvalue()


def _unzip(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [m for m in archive.infolist() if m.file_size and "__MACOSX" not in m.filename]
        if sum(member.file_size for member in members) > _allowance(len(data)):
            raise _too_large(_allowance(len(data)))
        if "xl/workbook.xml" in archive.namelist():
            return codecs.BOM_UTF8 + _workbook_as_text(data)
        # DWD packs each table with a dozen files about the station.
        members = [m for m in members if m.filename.startswith("produkt_")] or members
        if len(members) != 1:
            raise SolarlibError(f"it is an archive of {len(members)} files; unpack it first")
        return archive.read(members[0])


def _workbook_as_text(data: bytes) -> bytes:
    """The longest sheet, tab-separated, so that it takes the same path as any other table."""
    import openpyxl

    sheets, cells = [], 0
    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            text = io.StringIO()
            writer = csv.writer(text, delimiter="\t", lineterminator="\n")
            for row in sheet.iter_rows(values_only=True):
                if (cells := cells + len(row) + 10) > MAX_CELLS:
                    raise SolarlibError(f"it has over {MAX_CELLS:,} cells; save it as CSV")
                writer.writerow([_cell_text(cell) for cell in row])
            sheets.append(text.getvalue().rstrip())
    except SolarlibError:
        raise
    except Exception as error:  # openpyxl raises many kinds of error for a damaged workbook
        raise SolarlibError(f"the workbook is damaged: {error}") from None
    sheets.sort(key=lambda text: text.count("\n"), reverse=True)
    if len(sheets) > 1 and sheets[1].count("\n") > max(40, sheets[0].count("\n") / 20):
        raise SolarlibError("several sheets hold long tables; save each as a file of its own")
    return sheets[0].encode() if sheets else b""


def _cell_text(cell: object) -> str:
    # Spreadsheets keep times as fractions of a day, which may be a millisecond off.
    if isinstance(cell, dt.datetime):
        if cell.year > 1900:
            return f"{cell + dt.timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
        cell = cell - dt.datetime(1899, 12, 31)
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if cell is None else " ".join(str(cell).split())


def _decode(data: bytes, encoding: str | None) -> Text:
    data, notes = to_utf8(data, encoding)
    if sum(byte < 9 for byte in data[:2000]) > 5:
        raise SolarlibError("it is not text, Parquet, xlsx, gzip or zip")
    # Loggers pad with NUL after a power cut, and DOS ends a file with Ctrl-Z.
    for unwanted in (codecs.BOM_UTF8, b"\0", b"\x1a"):
        # Looking for one byte is much faster than looking for three.
        data = data.replace(unwanted, b"") if unwanted[:1] in data else data
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data or data.isspace():
        raise SolarlibError("it is empty")
    # A spreadsheet that did not split the lines into cells saves each as one quoted cell.
    lines = list(filter(None, data[:20_000].split(b"\n")))
    if sum(bool(_QUOTED_LINE.match(line)) for line in lines) > len(lines) / 2:
        data = _QUOTED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), data)
    return Text(with_plain_numerals(data), notes)
