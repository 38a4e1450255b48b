"""Finding the table in a text file: its delimiter, its headings and its first row."""

import csv
import re
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from solarlib.errors import SolarlibError
from solarlib.io.tables import names
from solarlib.io.tables.numbers import MISSING_WORDS

DELIMITERS = ("\t", ";", "|", ",", " ")
"""In order of preference: a comma or a space may also sit inside a number or a time."""

COMMENT_MARKS = "#%@ "
LONGEST_BLOCK = 60
"""The last line on which a table may begin below a block of dated metadata."""

CLOCK = r"\d{1,2}[:h]\d{2}(?::\d{2}(?:[.,]\d+)?)?\s*(?:[AaPp]\.? ?[Mm]\.?|[ap]$)?"
ZONE = r"\s*(?:Z|z|(?:UTC|GMT)? ?[+-]\d{1,2}(?::?\d{2})?|[A-Z]{2,4})?"
_MONTH = r"[^\W\d_]{3,10}\.?"
DATE = (
    rf"(?:\d{{1,4}}[-/.]\d{{1,2}}[-/.]\d{{1,4}}|\d{{1,4}}\.?[-/ ]?{_MONTH}[-/ ]?\d{{1,4}}"
    rf"|{_MONTH} \d{{1,2}},? \d{{4}})"
)
COMPACT_DATE = r"(?:18|19|2[0-4])\d\d(?:0[1-9]|1[0-2])[0-3]\d"
STAMP = re.compile(
    rf"'?(?:{DATE}(?:[Tt\s_,:-]+{CLOCK}{ZONE})?|{COMPACT_DATE}(?:[Tt\s_:]?[\d:]{{2,8}}{ZONE})?)"
)
NUMBER = re.compile(r"[-+−]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_MISSING = re.compile(MISSING_WORDS)


@dataclass(frozen=True)
class Layout:
    """A table's layout. Each of `headings` is a column's header cells, with its name first."""

    delimiter: str
    first_row: int
    headings: list[list[str]]
    above: list[str]  # the cell over each name
    preamble: str


def split(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line."""
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)] if line else []
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def row_shape(cells: list[str]) -> int | None:
    """The position of the date in a data row, -1 for a row of plain numbers, and else None."""
    if len(cells) < 2 or cells[0].startswith("#"):
        return None
    for position, cell in enumerate(cells[:40]):
        if len(cell) >= 6 and STAMP.fullmatch(cell):
            return position
    filled = [cell for cell in cells if not _MISSING.fullmatch(cell)]
    numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in filled)
    epoch_first = re.fullmatch(r"\d{5,13}([.,]\d+)?", cells[0])
    return -1 if epoch_first or numbers >= max(2, 0.6 * len(filled)) else None


def find_layout(head: str) -> Layout:
    """Work out the layout from the first lines of a file."""
    lines = _with_quotations_joined(head.split("\n"))
    filled = list(islice((at for at, line in enumerate(lines) if re.search(r"\w", line)), 400))
    shapes = {
        delimiter: [row_shape(split(lines[number], delimiter)) for number in filled]
        for delimiter in DELIMITERS
        if delimiter in head
    }
    usual = {
        delimiter: Counter(shape for shape in found if shape is not None).most_common(1)[0]
        for delimiter, found in shapes.items()
        if any(shape is not None for shape in found)
    }
    if not usual:
        raise SolarlibError("no table of times and numbers was found in it")
    # Cutting at decimal commas also gives rows of numbers, so rows with a date count for more.
    score = {d: count * (1 if shape < 0 else 2) for d, (shape, count) in usual.items()}
    delimiter = next(d for d in usual if score[d] >= 0.7 * max(score.values()))
    is_row = [shape == usual[delimiter][0] for shape in shapes[delimiter]]
    paired = [at for at in range(len(filled) - 1) if is_row[at] and is_row[at + 1]]
    # A station's history may come first, in rows that also begin with dates.
    headed = (
        at
        for at in paired
        if at <= LONGEST_BLOCK
        and any(_is_header(split(lines[n], delimiter)) for n in filled[max(0, at - 3) : at])
    )
    first = next(headed, paired[0] if paired else is_row.index(True))

    rows = [split(lines[filled[at]], delimiter) for at in range(first, len(filled)) if is_row[at]]
    width = Counter(len(row) for row in rows).most_common(1)[0][0]
    block = _after_site_facts(filled[max(0, first - 5) : first], lines, delimiter)
    # Remarks with commas in them can pass for a header, so prefer a line that names irradiance.
    plain = [number for number in block if not lines[number].lstrip('" ').startswith("#")]
    if any(names.component(cell) for number in plain for cell in split(lines[number], delimiter)):
        block = [number for number in block if number >= plain[0]]
    example = split(lines[filled[first]], delimiter)
    header = [_header_cells(lines[number], delimiter, width, example) for number in block]
    at = _name_row(header, width)
    if at is None:
        headings = [[f"column {number + 1}"] for number in range(width)]
        preamble = "\n".join(lines[: filled[first]])
        return Layout(delimiter, filled[first], headings, [""] * width, preamble)
    width = max(width, len(trimmed(header[at])))
    padded = [(cells + [""] * width)[:width] for cells in header]
    headings = [list(cells) for cells in zip(*padded[at:], strict=True)]
    above = [""] * width
    if at and delimiter == " ":
        above = _words_over(lines[block[at - 1]], lines[block[at]], padded[at])
    elif at and (len(header[at - 1]) == len(header[at]) or header[at - 1][:1] == [""]):
        above = padded[at - 1]
    return Layout(delimiter, filled[first], headings, above, "\n".join(lines[: block[at]]))


def _is_header(cells: list[str]) -> bool:
    """Whether one cell names a time and another a component of irradiance."""
    others = [cell for cell in cells if not names.names_time(cell)]
    return len(others) < len(cells) and any(map(names.component, others))


def _with_quotations_joined(lines: list[str]) -> list[str]:
    """Join the lines of a row that has line breaks in a quoted cell, keeping the line numbers."""
    for at in range(min(len(lines), 500)):
        if lines[at].count('"') % 2 and re.search(r'(^|[,;\t|])"[^"]*$', lines[at]):
            last = next((n for n in range(at + 1, at + 4) if '"' in "".join(lines[n : n + 1])), at)
            if last > at and lines[last].count('"') % 2:
                lines[at : last + 1] = [" ".join(lines[at : last + 1]), *[""] * (last - at)]
    return lines


def _after_site_facts(block: list[int], lines: list[str], delimiter: str) -> list[int]:
    """The lines of `block` below any site metadata, whose keys could be taken for a header."""
    for at in reversed(range(1, len(block) - 1)):
        keys = names.words(lines[block[at - 1]]).split()
        numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in split(lines[block[at]], delimiter))
        if {"lat", "latitude"} & set(keys) and numbers >= 2:
            return block[at + 1 :]
    return block


def _words_over(upper: str, line: str, cells: list[str]) -> list[str]:
    """The words of `upper` that stand over each cell of `line`, in a table aligned by spaces."""
    ends, end = [], 0
    for cell in cells:
        end = max(end, line.find(cell, end) + len(cell))
        ends.append(end)
    over: list[list[str]] = [[] for _ in cells]
    # A sentence starts at the margin; the upper line of a header has nothing over the date.
    for word in re.finditer(r"\S+", upper if upper.startswith("  ") else ""):
        over[min(bisect_right(ends, word.start()), len(cells) - 1)].append(word[0])
    return [" ".join(found) for found in over]


def trimmed(cells: list[str]) -> list[str]:
    """A row without the empty cells at its end."""
    return cells[: max((at + 1 for at, cell in enumerate(cells) if cell), default=0)]


def _header_cells(line: str, delimiter: str, width: int, example: list[str]) -> list[str]:
    line = line.lstrip(COMMENT_MARKS if delimiter == " " or delimiter not in line else "# ")
    if delimiter != " " and (delimiter in line or not _is_header(line.split())):
        return split(line, delimiter)
    by_word = re.findall(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])?', line)
    clock = next((at for at, cell in enumerate(example) if re.fullmatch(CLOCK + ZONE, cell)), None)
    for found in (by_word, line.split(), re.split(r"\s{2,}", line.strip())):
        cells = [cell.strip('"') for cell in found]
        if len(cells) == width:
            return cells
        if clock and len(cells) == width - 1:
            # One heading covers both the date and the time.
            return [*cells[:clock], "", *cells[clock:]]
    if all(names.words(cell) == "" for cell in by_word):
        return [""] * (width - len(by_word)) + by_word
    return []


def _name_row(header: list[list[str]], width: int) -> int | None:
    """The header line that names the most times and components. The fullest line wins a tie."""

    def merit(at: int) -> tuple[int, int, int]:
        cells = header[at]
        known = sum(bool(names.names_time(cell) or names.component(cell)) for cell in cells)
        return known, sum(bool(names.words(cell)) for cell in cells), at

    wide = [at for at, cells in enumerate(header) if len(cells) >= max(2, width - 1)]
    return max((at for at in wide if len(trimmed(header[at])) >= 2), key=merit, default=None)
