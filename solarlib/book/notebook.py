"""What a chapter shows: findings, tables, figures and verdicts.

Each output has a plain-text form, which is stored with the notebook and checked by nbval.
"""

import base64
import calendar
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import matplotlib as mpl
import pandas as pd
from IPython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure

from solarlib.book import findings, ledger, markup, parameters
from solarlib.book.verdicts import FIELDS, PRINTED, VERDICT_COLOURS
from solarlib.core.record import Record
from solarlib.errors import UnsuitableRecordError
from solarlib.io.options import READING_OPTIONS
from solarlib.io.reader import read
from solarlib.papers import error_rates, survey
from solarlib.papers.claims import NOT_CONFIRMED, RECOMPUTED, REPLICATED, Finding
from solarlib.papers.claims import UNCHECKABLE as UNCHECKABLE  # released chapters name it here
from solarlib.plots import style
from solarlib.plots.survey import across_stations

Result = TypeVar("Result")


def _emit(text: str, html: str, **attached: Any) -> None:
    display({"text/plain": text, "text/html": html}, raw=True, metadata={"solarlib": attached})


def _lines(lines: list[tuple[str, str]], colour: str = style.BLUE, **attached: Any) -> None:
    text = "\n".join(f"{lead}: {line}" if lead else line for lead, line in lines)
    _emit(text, markup.box(lines, colour), **attached)


def check_parameters() -> None:
    """Stop if papermill passed an unknown or ill-typed parameter; by itself it only warns."""
    shell = get_ipython()
    cells = shell.user_ns.get("In", []) if shell else []
    if len(cells) >= 3 and cells[-2].startswith("# Parameters\n"):
        given = {name: item.default for name, item in parameters.declared(cells[-2]).items()}
        shell.user_ns.update(
            (name, value)
            for name, value in parameters.checked(given, parameters.declared(cells[-3])).items()
            if value is not None
        )


def read_station(names: Mapping[str, Any]) -> Record:
    """Read the station that a chapter's parameters name, without cleaning it.

    Call it with `globals()` in the cell after the parameters. It also checks the parameters, and
    sets the style of the figures.
    """
    check_parameters()
    use_style()
    return read(names["station"], **{option: names[option] for option in READING_OPTIONS})


def use_style() -> None:
    """Draw the figures that a notebook makes by hand, with pyplot, like the library's."""
    if shell := get_ipython():
        shell.enable_matplotlib("inline")
    mpl.rcParams.update(style.SETTINGS)


def say(*sentences: str) -> None:
    """Show a statement that was computed from the data."""
    _lines([("", " ".join(filter(None, sentences)))])


def attempt(what: str, step: Callable[[], Result]) -> Result | None:
    """Return the result of `step`. If the record is unsuitable, say why and return None."""
    try:
        return step()
    except UnsuitableRecordError as reason:
        say(f"Left out: {what} ({reason}).")
        return None


def introduce(record: Record) -> None:
    """Show what a record is, who made it, what was assumed and what cleaning removed."""
    origin, climate = record.provenance, survey.describe(record)
    days = f"{climate['complete_days']:,} days are at least 90 % complete."
    lines = [("Station", str(record)), ("Credit", origin.credit)]
    lines += [("Notes", "; ".join(origin.notes)), ("Coverage", days), ("Quality", origin.cleaning)]
    if origin.kind in ("modelled", "partly modelled", "synthetic"):
        limit = f"These data are {origin.kind}, so they cannot confirm a claim about measurements."
        lines.append(("Caution", limit))
    _lines([line for line in lines if line[1]], station=record.site.name, climate=climate)
    if origin.warnings:
        _lines([("Warning", text) for text in origin.warnings], style.RED, warnings=origin.warnings)


def raw(text: str, html: str) -> None:
    """Show HTML that the library has made safe, with the plain text that stands for it."""
    _emit(text, html)


def model(fitted: object) -> None:
    """Show a fitted model's parameters, and any rule that the fit had to apply."""
    title, *lines = repr(fitted).split("\n")
    shown = [line.strip() for line in lines if not line.strip().startswith("Cleaning")]
    _lines([(title.split(" of ")[0], shown[0]), *(("", line) for line in shown[1:])])


def table(
    frame: pd.DataFrame,
    name: str,
    caption: str,
    digits: markup.Digits = 2,
    *,
    headings: Mapping[str, str] | None = None,
) -> None:
    """Show a table, which `solarlib run` also saves as `name`.csv.

    `digits` is the number of decimals, or a mapping from column to decimals with "" for the rest.
    `headings` renames columns for the reader. The CSV file keeps the columns' own names.
    """
    text = f"{caption}\n{markup.rounded(frame, digits).to_string(index=False)}"
    html = markup.table_html(frame, digits, caption, headings)
    _emit(text, html, table=name, csv=markup.table_csv(frame))


def figure(drawing: Figure, caption: str, **attached: Any) -> None:
    """Show a figure and its caption. `attached` is stored with the caption, for the report."""
    picture = base64.b64encode(style.png(drawing)).decode()
    about = {"image/png": {"alt": caption, "width": round(100 * style.WIDTH)}}
    display({"image/png": picture, "text/plain": "<figure>"}, raw=True, metadata=about)
    _emit(caption, markup.caption(caption), **attached)


def headline(finding: survey.Headline, here: Mapping[str, Any] | None = None) -> None:
    """Show a headline finding at the surveyed stations.

    `here` holds this station's values by column, and marks them in the figure. Without it, the
    figure is followed by a table of the pooled estimates.
    """
    rows = survey.stored()
    caption = findings.figure_caption(finding, rows, here)
    figure(across_stations(finding, rows, here), caption, headline=True)
    if here is None:
        estimates = findings.pooled_table(finding, rows)
        html = markup.table_html(estimates, 0, findings.table_caption(finding))
        _emit(estimates.to_string(), html)


def checks(package: str) -> None:
    """Show every check of one paper, such as "dakar", from its stored chapters."""
    rows = ledger.entries()
    rows = rows[rows["package"] == package]
    _emit(ledger.as_text(rows), ledger.as_html(rows))


def verdict(finding: Finding, record: Record | None = None) -> None:
    """Show the verdict on a claim, and the record it was tried on. The ledger collects these."""
    tried = finding.claim
    data = PRINTED if tried.from_paper else "none" if tried.measure is None else record
    if data is None:
        raise TypeError(f"{tried.title}: name the record that it was tried on")
    if isinstance(data, Record):
        finding = error_rates.if_reliable(finding, survey.days_with_data(data))
    claim(tried.title, tried.says, finding.ours, finding.verdict, data)


def claim(
    item: str, printed: str, ours: str, verdict: str | bool, data: Record | str = PRINTED
) -> None:
    """Show a claim and its verdict from their parts.

    A verdict of True or False says whether our result agrees with the paper's.
    """
    if not isinstance(verdict, str):
        agreed = RECOMPUTED if data == PRINTED else REPLICATED
        verdict = agreed if verdict else NOT_CONFIRMED
    if isinstance(data, Record):
        data = f"{data.site.name} ({data.provenance.kind})".removesuffix(" (unstated)")
    lines = zip(FIELDS, (item, printed, ours, data, verdict), strict=True)
    _lines(list(lines), VERDICT_COLOURS[verdict])


def listing(items: Iterable[object], empty: str = "none") -> str:
    """Join items as a sentence would: "a, b and c"."""
    *most, last = [str(item) for item in items] or [empty]
    return f"{', '.join(most)} and {last}" if most else last


def months(numbers: Iterable[int]) -> str:
    """Join the names of these months as a sentence would."""
    return listing((calendar.month_name[number] for number in numbers), "no month")
