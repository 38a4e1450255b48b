"""The general table reader, which turns delimited text or Parquet into columns."""

import io
import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from solarlib.core.timegrid import MAX_INTERVALS
from solarlib.errors import SolarlibError
from solarlib.io.tables.layout import Layout, find_layout, row_shape, split
from solarlib.io.tables.numbers import TEXT
from solarlib.io.tables.source import MAX_BYTES, Text

MAX_COLUMNS = 2000
_LEGEND = r"(?m)^([^\w\n]*(\w+).*)"


@dataclass(frozen=True, eq=False)
class Column:
    """The cells of one column, under its header cells (name first) and any cell above the name."""

    header: tuple[str, ...]
    cells: pd.Series
    above: str = ""
    position: int = 0  # counted from 1
    legend: str = ""  # a line above the table that explains it: "TEMP - Air temperature [C]"

    @property
    def description(self) -> str:
        """The heading, and any bracketed unit in the legend."""
        return " ".join([self.heading, *re.findall(r"[(\[].*?[)\]]", self.legend)])

    @property
    def name(self) -> str:
        return self.header[0] or self.heading

    @property
    def heading(self) -> str:
        """All the header cells as one text."""
        return " ".join(self.header).strip()

    @property
    def is_unnamed(self) -> bool:
        return self.header == (f"column {self.position}",)

    @property
    def full_name(self) -> str:
        """The name, after the cell above it."""
        return f"{self.above} {self.name}".strip()

    @property
    def is_text(self) -> bool:
        return isinstance(self.cells.dtype, pd.StringDtype)

    @cached_property
    def sample(self) -> list[str]:
        """About 60 non-empty cells from all over the column, as text."""
        spread = self.cells.iloc[:: len(self.cells) // 60 + 1].dropna()
        spread = spread if len(spread) else self.cells.dropna().iloc[:60]
        return [text for cell in spread if (text := str(cell).strip())]

    def mostly(self, pattern: str | re.Pattern[str]) -> bool:
        """Whether half the cells or more match `pattern`."""
        matches = sum(bool(re.fullmatch(pattern, cell)) for cell in self.sample)
        return 2 * matches >= len(self.sample) > 0


@dataclass
class Table:
    """A file's columns, the text above them, and the notes and warnings from reading them."""

    columns: list[Column]
    preamble: str = ""
    source: Text | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Table":
        """The columns of a table that is already parsed."""
        columns: list[Column] = []
        for name, cells in frame.reset_index(drop=True).items():
            is_object = cells.dtype == object or isinstance(cells.dtype, pd.CategoricalDtype)
            header = tuple(map(str, name)) if isinstance(name, tuple) else (str(name),)
            is_text = is_object or isinstance(cells.dtype, pd.StringDtype)
            cells = cells.astype(TEXT) if is_text else cells
            columns.append(Column(header, cells, position=len(columns) + 1))
        return cls(columns)

    def line_of(self, cell: str) -> str:
        return self.source.line_of(cell) if self.source else ""


def read_parquet(data: bytes) -> tuple[Table, dict[bytes, bytes]]:
    """The table in a Parquet file, and the file's metadata."""
    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        about = file.metadata
        packed = sum(about.row_group(g).total_byte_size for g in range(about.num_row_groups))
        size = max(packed, 8 * about.num_rows * about.num_columns)
        if about.num_rows > MAX_INTERVALS or size > MAX_BYTES:
            raise SolarlibError(
                f"its {about.num_rows:,} rows of {about.num_columns} columns exceed the limit of "
                f"{MAX_INTERVALS:,} rows or {MAX_BYTES >> 30} GiB; split it"
            )
        frame = file.read().to_pandas()
    except (pa.ArrowException, OSError) as error:
        raise SolarlibError(f"the Parquet file is damaged: {error}") from None
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    if frame.empty:
        raise SolarlibError("it has no rows")
    return Table.from_frame(frame), file.schema_arrow.metadata or {}


def read_text(text: Text) -> Table:
    """The table in a text file, with every cell still text."""
    head = text.head
    layout = find_layout(head)
    if len(layout.headings) > MAX_COLUMNS:
        raise SolarlibError(f"it has more than {MAX_COLUMNS} columns")
    above = head.split("\n", layout.first_row)[: layout.first_row]
    skipped = sum(len(line.encode()) + 1 for line in above)
    body = pa.py_buffer(text.data)[skipped:]
    if layout.delimiter == " ":
        body = pa.py_buffer(_single_spaced(text.data[skipped:]))
    first_row = body[:100_000].to_pybytes().split(b"\n")[0].decode(errors="ignore")
    width = max(len(split(first_row, layout.delimiter)), len(layout.headings))
    cells = _parse(body, layout, width, text)
    legends = {name.lower(): line for line, name in re.findall(_LEGEND, layout.preamble)}
    columns = [
        Column(
            tuple(header), pd.Series(cells.column(at), dtype=TEXT), layout.above[at], at + 1,
            legends.get(header[0].lower(), ""),
        )
        for at, header in enumerate(layout.headings)
    ]  # fmt: skip
    return Table(columns, layout.preamble, text, list(text.notes))


def _single_spaced(body: bytes) -> bytes:
    body = body.replace(b"\t", b" ")
    while b"  " in body:
        body = body.replace(b"  ", b" ")
    return body.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip()


def _parse(body: pa.Buffer, layout: Layout, width: int, text: Text) -> pa.Table:
    ragged: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    keys = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body) if body.size else io.BytesIO(b"\n"),
            pyarrow.csv.ReadOptions(column_names=keys, use_threads=False, block_size=2**22),
            pyarrow.csv.ParseOptions(delimiter=layout.delimiter, invalid_row_handler=set_aside),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(keys, pa.large_string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowException as error:
        raise SolarlibError(f"its table cannot be parsed: {error}") from None
    if not ragged:
        return table
    total = table.num_rows + len(ragged)
    rows = [_fitted(line, layout, width, text, at >= total - 1) for at, line in ragged.items()]
    repaired = pa.table([list(cells) for cells in zip(*rows, strict=True)], schema=table.schema)
    is_ragged = np.zeros(total, bool)
    is_ragged[list(ragged)] = True
    order = np.argsort(np.argsort(is_ragged, kind="stable"))
    return pa.concat_tables([table, repaired]).take(order)


def _fitted(line: str, layout: Layout, width: int, text: Text, last: bool) -> list[str | None]:
    """Pad or trim a row to the table's width, or refuse it if values could be misplaced."""
    if "\n" in line:
        opening = line.split("\n")[0]
        raise SolarlibError(f"{text.line_of(opening)}a quotation mark is never closed")
    cells = split(line, layout.delimiter)
    if last and len(cells) == 1 and cells[0][:1].isdigit():
        # A download cut off inside a timestamp would read as some earlier time.
        return [None] * width
    # Between spaces an empty cell leaves no trace, so the values after it cannot be placed.
    unplaced = layout.delimiter == " " and not last and len(cells) < width
    unplaced = unplaced and any(":" not in cell for cell in cells[1:])
    if (any(cells[width:]) or unplaced) and row_shape(cells) is not None:
        raise SolarlibError(
            f"{text.line_of(line)}the row {line[:60]!r} has {len(cells)} cells where the table has "
            f"{width}; correct that row"
        )
    return [cell or None for cell in (cells + [""] * width)[:width]]
