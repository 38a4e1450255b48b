"""Parsing numbers, with decimal commas, thousands separators and the many words for "missing"."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from solarlib.arrays import Floats
from solarlib.errors import SolarlibError

TEXT = (
    "string[pyarrow_numpy]"
    if pd.__version__.startswith("2.2.")
    else pd.StringDtype("pyarrow", np.nan)
)
"""The dtype of cells that are still text, with NaN for an empty one. It is "str" from pandas 3."""

MISSING_WORDS = r"(?i:[-–—_*/?. ]*|[+-]?(nan|inf)|#?n/?[ads]|null|none|missing|m|mq|nil|#\w+[!?])"

_PLAIN = r"^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"


def to_numbers(cells: pd.Series) -> tuple[Floats, pd.Series]:
    """The cells as floats, and the cells that are neither a number nor a mark for missing."""
    if pd.api.types.is_numeric_dtype(cells):
        return cells.to_numpy(float, na_value=np.nan), cells.iloc[:0]
    cells = cells.astype(TEXT)
    try:
        values = _cast(pa.array(cells))
        if not _may_hide_thousands(values):
            return values, cells.iloc[:0]
    except pa.ArrowInvalid:
        pass
    text = cells.str.strip(" \t\u00a0\"'%").str.replace("−", "-", regex=False)
    # A spreadsheet's formats for accounts write -3 as (3) or 3-.
    text = text.str.replace(r"^\(([0-9][0-9.,]*)\)$", r"-\1", regex=True)
    text = _with_decimal_points(text.str.replace(r"^([0-9][0-9.,]*)-$", r"-\1", regex=True))
    is_number = text.str.match(_PLAIN, na=False)
    others = cells[~is_number].dropna()
    unreadable = others[~others.str.strip(' "').str.fullmatch(MISSING_WORDS)]
    return _cast(pa.array(text.where(is_number))), unreadable


def _cast(text: pa.Array) -> Floats:
    return np.asarray(pc.cast(text, pa.float64()).to_numpy(zero_copy_only=False))


def _plainly_decimal(values: Floats) -> bool:
    return bool((((values < 1) | (values >= 100)) & (values != np.round(values))).any())


def _may_hide_thousands(values: Floats) -> bool:
    """Whether the points may be thousands separators, as in a column with both 998 and 1.020."""
    # One fraction below 1 or above 100 rules that out, and a subsample usually has one.
    if len(values) > 1000 and _plainly_decimal(values[::100]):
        return False
    broken = values[np.isfinite(values) & (values != np.round(values))]
    return len(broken) > 0 and bool(((broken >= 1) & (broken < 100)).all() and (values > 100).any())


def _with_decimal_points(text: pd.Series) -> pd.Series:
    """Infer from the whole column what a comma and a point each mean."""
    if text.str.contains("[0-9][ \u00a0\u202f'’][0-9]", na=False).any():
        text = text.str.replace("[ \u00a0\u202f'’]([0-9]{3})", r"\1", regex=True)
    numeric = text[text.str.fullmatch(r"[-+]?[\d.,]*\d[\d.,]*([eE][-+]?\d+)?", na=False)]
    for mark, other in ((",", "."), (".", ",")):
        if _groups_thousands(numeric, mark, other):
            text = text.str.replace(mark, "", regex=False)
            break
    return text.str.replace(",", ".", regex=False)


def _groups_thousands(numeric: pd.Series, mark: str, other: str) -> bool:
    has_mark = numeric.str.contains(mark, regex=False)
    marked, rest = numeric[has_mark], numeric[~has_mark]
    grouped = rf"[-+]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+({re.escape(other)}\d*)?"
    if marked.empty or not marked.str.fullmatch(grouped).all():
        return False
    if numeric.str.contains(other, regex=False).any() or rest.str.fullmatch(r"\d{3}").any():
        return True
    if mark == ",":
        raise SolarlibError(
            f"the comma in {marked.iloc[0]!r} could be a decimal or a thousands separator; "
            "save the file without thousands separators, or with decimal points"
        )
    return False
