"""Results as HTML, plain text and CSV. Whatever a user wrote comes out as text."""

import re
from collections import Counter
from collections.abc import Mapping
from html import escape

import pandas as pd

from solarlib.io.own_format import as_text_cell

Digits = int | Mapping[str, int]

# Inline, so that the site, a report and JupyterLab all show them, on light and on dark.
_BOX = "border-left:4px solid {0};background:{0}14;padding:.5em .9em;margin:.5em 0"
_CAPTION = "font-size:.9em;opacity:.85;margin:.4em 0 .8em"
PLAIN = "tex2jax_ignore mathjax_ignore"


def box(lines: list[tuple[str, str]], colour: str = "#0072B2") -> str:
    """A tinted box of lines, each with an optional lead word in bold."""
    rows = (
        f"<div>{f'<strong>{escape(lead)}:</strong> ' if lead else ''}{escape(text)}</div>"
        for lead, text in lines
    )
    style = _BOX.format(colour) + ";overflow-wrap:anywhere"
    return f'<div class="finding {PLAIN}" style="{style}">{"".join(rows)}</div>'


def paragraph(text: str) -> str:
    """A paragraph of plain text, or nothing if there is no text."""
    return f"<p>{escape(text)}</p>" if text else ""


def caption(text: str, kind: str = "Figure") -> str:
    """The caption of a "Figure" or a "Table". `number_captions` gives it its number."""
    return f'<p class="caption-text {PLAIN}" style="{_CAPTION}">{kind}. {escape(text)}</p>'


def number_captions(html: str, prefix: str = "") -> str:
    """Number a page's figures and tables, and give all their captions one style.

    A caption comes from `caption`, or is a paragraph that was written as `*Figure. ...*`.
    """
    counts: Counter[str] = Counter()

    def numbered(found: re.Match[str]) -> str:
        kind, text = found["kind"], found["text"]
        counts[kind] += 1
        opening = found["opening"] or f'<p class="caption-text" style="{_CAPTION}">'
        text = text if found["opening"] else text.removesuffix("</em>")
        return f"{opening}<strong>{kind} {prefix}{counts[kind]}.</strong> {text}</p>"

    start = r'(?:(?P<opening><p class="caption-text[^>]*>)|<p><em>)'
    return re.sub(rf"(?s){start}(?P<kind>Figure|Table)\. (?P<text>.*?)</p>", numbered, html)


def rounded(table: pd.DataFrame, digits: Digits) -> pd.DataFrame:
    """The table as text, with its index as ordinary columns and floats at fixed decimals."""
    flat = table.reset_index() if any(table.index.names) else table.copy()
    flat.columns = [" ".join(map(str, n)).strip() if isinstance(n, tuple) else str(n) for n in flat]
    for name, cells in flat.items():
        places = digits if isinstance(digits, int) else digits.get(name, digits.get("", 2))
        flat[name] = [_cell(cell, places) for cell in cells]
    return flat


def _cell(value: object, places: int) -> str:
    if pd.isna(value):
        return "–"
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    # "z" keeps a rounded zero from showing a sign that another processor might not give it.
    return f"{value:z.{places}f}" if isinstance(value, float) else str(value)


def table_html(
    table: pd.DataFrame, digits: Digits, title: str, headings: Mapping[str, str] | None = None
) -> str:
    """A table with its caption above it."""
    return caption(title, "Table") + bare_table(table, digits, headings)


def bare_table(
    table: pd.DataFrame, digits: Digits, headings: Mapping[str, str] | None = None
) -> str:
    """A table that scrolls sideways on a narrow screen."""
    text = rounded(table, digits)
    text.columns = [(headings or {}).get(name, name.replace("_", " ")) for name in text]
    with pd.option_context("display.max_colwidth", None):
        cells = text.to_html(index=False, border=0, escape=True)
    return f'<div class="{PLAIN}" style="overflow-x:auto">{cells}</div>'


def table_csv(table: pd.DataFrame) -> str:
    """The table at full precision, with no cell that a spreadsheet would run."""

    def safe(cell: object) -> object:
        return as_text_cell(cell) if isinstance(cell, str) else cell

    flat = table.reset_index() if any(table.index.names) else table
    return str(flat.map(safe).rename(columns=safe).to_csv(index=False, lineterminator="\n"))


def table_markdown(table: pd.DataFrame, digits: Digits) -> str:
    """The table for a page of the book. Its cells are Markdown, so they must be our own."""
    text = rounded(table, digits)
    rows = [[name.replace("_", " ") for name in text], ["---"] * text.shape[1], *text.to_numpy()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)
