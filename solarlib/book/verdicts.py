"""Verdicts as the chapters show them, and reading them back from an executed chapter."""

from __future__ import annotations

import importlib
import re
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import TYPE_CHECKING

from solarlib.papers.claims import (
    CONTRADICTED,
    DEPENDS,
    INCONCLUSIVE,
    METHOD,
    MISPRINT,
    NOT_CONFIRMED,
    RECOMPUTED,
    REPLICATED,
    UNCHECKABLE,
    Claim,
)
from solarlib.papers.survey import PACKAGES

if TYPE_CHECKING:
    from nbformat import NotebookNode

PRINTED = "the paper's own numbers"
FIELDS = ("Claim", "Printed", "Ours", "Data", "Verdict")
# A colour that survives colour blindness, and a sign for where there is no colour at all.
MARKS = {
    RECOMPUTED: ("#56B4E9", "="),
    REPLICATED: ("#009E73", "✓"),
    DEPENDS: ("#E69F00", "±"),
    INCONCLUSIVE: ("#C9CFD4", "?"),
    NOT_CONFIRMED: ("#D55E00", "✗"),
    CONTRADICTED: ("#CC79A7", "≠"),
    UNCHECKABLE: ("#E8E8E8", "–"),
}
VERDICT_COLOURS = {verdict: colour for verdict, (colour, _) in MARKS.items()}
# The book shows a failure that is a misprint or a flaw under that name, so that neither looks like
# a difference of climate.
OUTCOMES = MARKS | {MISPRINT: ("#F0E442", "¶"), METHOD: ("#8E7CC3", "!")}


def claims() -> dict[str, Claim]:
    """Every paper's claims, by title."""
    papers = [importlib.import_module(f"solarlib.papers.{name}") for name in PACKAGES]
    return {claim.title: claim for paper in papers for claim in paper.CLAIMS}


def outcome(claim: Claim, verdict: str) -> str:
    """The verdict, or the claim's `fault` if the claim failed and has one."""
    return claim.fault if claim.fault and verdict in (CONTRADICTED, NOT_CONFIRMED) else verdict


def evidence_html(shown: Mapping[str, str], lead: str) -> str:
    """What the paper says and what we found, with an item for each reading."""
    method, *readings = re.split(r"\. (?=Under the reading )", shown["ours"])
    items = "".join(f"<li>{escape(reading)}.</li>" for reading in readings)
    return (
        f"<p><strong>The paper.</strong> {_sentence(shown['printed'])}</p>"
        f"<p><strong>{lead}.</strong> {_sentence(method)}</p>"
    ) + (f"<ul>{items}</ul>" if items else "")


def _sentence(text: str) -> str:
    # A first word of one letter is a symbol, such as p or t, and keeps its case.
    first = text[:1].upper() if re.match(r"(a |[a-z]{2})", text) else text[:1]
    return escape(f"{first}{text[1:].removesuffix('.')}.")


def claims_in(notebook: NotebookNode) -> Iterator[dict[str, str]]:
    """What each `notebook.verdict` showed, and the `section` that it stands in."""
    section = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            headings = [line for line in cell.source.split("\n") if line.startswith("## ")]
            section = headings[-1][3:] if headings else section
        for output in cell.get("outputs", []):
            lines = output.get("data", {}).get("text/plain", "").split("\n")
            parts = dict(line.partition(": ")[::2] for line in lines)
            if tuple(parts) == FIELDS:
                yield {key.lower(): text for key, text in parts.items()} | {"section": section}


def tested_at_station(shown: Iterable[Mapping[str, str]]) -> Iterator[tuple[str, str, str]]:
    """The heading, outcome and evidence of each claim that a chapter tested on its station."""
    for item in shown:
        if item["data"] not in (PRINTED, "none"):
            claim = claims()[item["claim"]]
            evidence = evidence_html(item, "At this station")
            yield claim.heading or claim.title, outcome(claim, item["verdict"]), evidence
