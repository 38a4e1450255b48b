"""The page and the table that compare a batch's stations."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from solarlib.batch.job import Outcome
from solarlib.book import findings, ledger, markup, page
from solarlib.book.verdicts import tested_at_station
from solarlib.files import write_text
from solarlib.papers import survey
from solarlib.plots import style
from solarlib.plots.survey import across_stations

PAGE, TABLE, SURVEY = "index.html", "index.csv", "survey.csv"
_ABOUT = "Each station's input after cleaning. The averages are taken over its complete days."
_HEADINGS = {
    "lat": "latitude",
    "lon": "longitude",
    "step": "time step",
    "daily_kwh_m2": "daily irradiation (kWh/m²)",
    "clearness": "clearness index",
    "ramp_99": "99th percentile of the output's 1-minute ramps (W/m²)",
}


def write_index(folder: Path, title: str, outcomes: Sequence[tuple[str, Outcome]]) -> None:
    """Write the index of these stations, by name."""
    rows = [
        {"station": name, "status": "failed" if done.reason else "done"}
        | done.summary
        | {"warnings": "; ".join(done.warnings), "reason": done.reason}
        for name, done in outcomes
    ]
    table = pd.DataFrame(rows)
    if "complete_days" in table:
        table["complete_days"] = table["complete_days"].astype("Int64")
    table = table[[*table.columns.drop(["warnings", "reason"]), "warnings", "reason"]]
    succeeded = {name: done for name, done in outcomes if not done.reason}
    parts = [
        f"<h1>{escape(title)}</h1>",
        f"<p>{len(succeeded)} of {len(outcomes)} stations are done.</p>",
    ]
    if rows_by_name := {name: d.survey_row for name, d in succeeded.items() if d.survey_row}:
        surveyed = pd.DataFrame(rows_by_name.values(), pd.Index(list(rows_by_name), name="name"))
        write_text(folder / SURVEY, markup.table_csv(surveyed))
        parts += _headlines(surveyed)
    parts.append("<h2>The stations</h2>")
    parts.append("<ul>" + "".join(_item(name, done) for name, done in outcomes) + "</ul>")
    if succeeded:
        shown = table[table["status"] == "done"].drop(columns=["status", "warnings", "reason"])
        parts.append(markup.table_html(shown, {"ramp_99": 0}, _ABOUT, _HEADINGS))
    parts += _verdicts(succeeded)
    write_text(folder / TABLE, markup.table_csv(table))
    write_text(folder / PAGE, page.document(title, "\n".join(parts)))


def _headlines(rows: pd.DataFrame) -> list[str]:
    """A figure and a table for each headline claim that some of these stations can test."""
    parts = [
        f'<p>All the statistics are in <a href="./{SURVEY}">{SURVEY}</a>. The intervals of the '
        f"pooled estimates come from resampling regions of {survey.REGION_DEGREES}° by "
        f"{survey.REGION_DEGREES}°, and need stations in {survey.MIN_REGIONS} regions or more.</p>"
    ]
    if count := (~rows["kind"].isin(["measured", "unstated"])).sum():
        limit = "cannot confirm a claim about measurements"
        parts.append(f"<p>At {count} of these stations the data are modelled, and {limit}.</p>")
    for package, paper in zip(survey.PACKAGES, ledger.PAPERS, strict=True):
        parts.append(f"<h2>{ledger.authors(paper)}</h2>")
        for headline in survey.headlines(package):
            parts.append(f"<h3>{escape(headline.question)}</h3>{markup.paragraph(headline.claim)}")
            if headline.stations(rows).empty:
                parts.append("<p>No record here is long and fine enough to test this.</p>")
                continue
            caption = findings.figure_caption(headline, rows)
            pooled = findings.pooled_table(headline, rows)
            parts += [
                page.picture(style.png(across_stations(headline, rows)), caption),
                markup.caption(caption),
                markup.table_html(pooled, 0, findings.table_caption(headline)),
            ]
    return parts


def _item(name: str, done: Outcome) -> str:
    if done.reason:
        return f"<li>{escape(name)}: <strong>failed</strong>: {escape(done.reason)}</li>"
    link = f'<a href="./{quote(name, safe="")}/{done.files[0]}">{escape(name)}</a>'
    warnings = "".join(f"<br>Warning: {escape(text)}" for text in done.warnings)
    return f"<li>{link}{warnings}</li>"


def _verdicts(outcomes: Mapping[str, Outcome]) -> list[str]:
    """A table of the verdict on each claim at each station."""
    verdicts: dict[str, dict[str, str]] = {}
    for station, done in outcomes.items():
        for heading, outcome, _ in tested_at_station(done.claims):
            verdicts.setdefault(station, {})[heading] = outcome
    about = "The verdict on each claim. Each station's report gives the evidence."
    table = markup.table_html(pd.DataFrame(verdicts).rename_axis("claim"), 0, about)
    return ["<h2>The paper's claims</h2>", table] if verdicts else []
