"""The reproduction ledger: every verdict, from the stored chapters and from other stations."""

import re
from collections import Counter
from html import escape

import pandas as pd
from matplotlib.figure import Figure

from solarlib.book import markup
from solarlib.book.chapters import Chapter
from solarlib.book.verdicts import OUTCOMES, PRINTED, claims, claims_in, evidence_html, outcome
from solarlib.core.screening import counted
from solarlib.files import bundled
from solarlib.papers import error_rates, survey
from solarlib.papers.claims import UNCHECKABLE, VERDICTS, Claim
from solarlib.plots.verdicts import verdict_map

# Each paper's chapters, and how many tables and figures it numbers. Released notebooks select
# rows by these keys.
PAPERS = {
    "Bashahu and Ntirandekura": (("sun", "beta"), 2, 2),
    "Linguet, Pousset and Olivier": (("criteria", "generators"), 4, 1),
    "Osorio de la Rosa et al.": (("parabola", "simulation"), 4, 9),
    "Frimane et al.": (("clustering", "downscaling"), 6, 10),
}
STATION_VERDICTS = "station_verdicts.csv"
"""In the data folder: a row for each claim and a column for each station that is not bundled."""


def authors(paper: str) -> str:
    """A paper's name as the book writes it."""
    return paper.replace("et al.", "and colleagues")


def entries() -> pd.DataFrame:
    """A row for each claim at Graz: `paper`, `chapter`, `section` and what the chapter showed."""
    return pd.DataFrame(
        {"paper": paper, "package": package, "chapter": chapter} | claim
        for package, (paper, (chapters, _, _)) in zip(survey.PACKAGES, PAPERS.items(), strict=True)
        for chapter in chapters
        for claim in claims_in(Chapter(chapter).notebook())
    )


def elsewhere() -> pd.DataFrame:
    """The verdicts at the other stations, by claim; NaN where a chapter could not run."""
    return pd.read_csv(bundled("data") / STATION_VERDICTS, index_col="claim")


def picture(ledger: pd.DataFrame) -> Figure:
    """Draw every verdict at every station, except for claims that no station could check."""
    stations, known = elsewhere(), claims()
    rows = ledger.join(stations, on="claim").rename(columns={"verdict": "graz"})
    verdicts = rows[["graz", *stations.columns]]
    rows = rows[(verdicts.notna() & (verdicts != UNCHECKABLE)).any(axis=1)]
    outcomes, from_paper = {}, {}
    for _, row in rows.iterrows():
        claim = known[row["claim"]]
        key = authors(row["paper"]), claim.heading or claim.title
        outcomes[key] = {name: outcome(claim, row[name]) for name in verdicts}
        from_paper[key] = row["data"] == PRINTED
    return verdict_map(pd.DataFrame(outcomes).T, pd.Series(from_paper), OUTCOMES)


def tally(ledger: pd.DataFrame) -> pd.DataFrame:
    """How many of each paper's claims had each verdict."""
    counts = pd.crosstab(ledger["paper"], ledger["verdict"])
    counts = counts.reindex(index=list(PAPERS), columns=list(VERDICTS), fill_value=0)
    return counts.rename_axis(index="paper")


def uncovered(ledger: pd.DataFrame) -> list[str]:
    """The papers' numbered tables and figures that no row names."""
    missing = []
    for paper, (_, tables, figures) in PAPERS.items():
        text = " ".join(ledger.loc[ledger["paper"] == paper, "claim"])
        for kind, count in (("Table", tables), ("Fig", figures)):
            named = re.findall(rf"{kind}s?\.? (\d+)(?:[a-c]| and (\d+))?", text)
            seen = {int(number) for pair in named for number in pair if number}
            missing += [f"{paper}, {kind} {n}" for n in range(1, count + 1) if n not in seen]
    return missing


def as_text(rows: pd.DataFrame) -> str:
    """One line for each claim."""
    return "\n".join(f"{row.claim}: {row.verdict}" for row in rows.itertuples())


def as_html(rows: pd.DataFrame) -> str:
    """A list of claims and their outcomes. Each line opens to show the evidence."""
    stations, known = elsewhere(), claims()
    items = "".join(_item(known[row["claim"]], row, stations) for _, row in rows.iterrows())
    return f'<div class="ledger {markup.PLAIN}">{items}</div>'


def _item(claim: Claim, row: pd.Series, stations: pd.DataFrame) -> str:
    at_a_station = row["data"] not in (PRINTED, "none")
    verdicts = [row["verdict"]]
    if at_a_station and claim.title in stations.index:
        verdicts += stations.loc[claim.title].dropna().tolist()
    counts = Counter(outcome(claim, verdict) for verdict in verdicts)
    badges = ""
    for name, (colour, sign) in OUTCOMES.items():
        where = f" ({counted(counts[name], 'station')})" if at_a_station else ""
        badges += f'<b style="border-color:{colour}">{sign} {name}{where}</b>' * (name in counts)
    evidence = evidence_html(row, "At Graz" if at_a_station else "Our check")
    if at_a_station and len(verdicts) > 1:
        if claim.statistic not in row["ours"]:
            rule = f"The statistic is {claim.statistic}. The claim holds if this is {claim.rule}."
            evidence += markup.paragraph(rule)
        evidence += _by_station(claim, stations.loc[claim.title].dropna())
    return (
        f"<details><summary><span>{escape(claim.heading or claim.title)}</span>"
        f"<span>{badges}</span></summary>{evidence}{_error_rates(claim)}</details>"
    )


def _by_station(claim: Claim, verdicts: pd.Series) -> str:
    places = survey.stored()["place"]
    items = "".join(
        f"<li>{escape(outcome(claim, verdict).capitalize())}: "
        f"{escape(', '.join(places.get(name, name) for name in found.index))}.</li>"
        for verdict, found in verdicts.groupby(verdicts, sort=False)
    )
    return f"<p><strong>At the other stations.</strong></p><ul>{items}</ul>"


def _error_rates(claim: Claim) -> str:
    rates = error_rates.of(claim)
    if rates.empty:
        return ""
    first = rates.iloc[0]
    headings = {
        "false_no": "true, but called false (%)",
        "false_yes": "false, but called true (%)",
        "undecided_if_true": "true, and undecided (%)",
        "undecided_if_false": "false, and undecided (%)",
    }
    table = (100 * rates[list(headings)]).rename(columns=headings).reset_index()
    return (
        f"<p><strong>How reliable is this rule?</strong> We simulated {first['trials']} records "
        f"of each length on which the claim is true, and as many on which it is false. "
        f"True: {escape(first['if_true'])}. False: {escape(first['if_false'])}.</p>"
        f"{markup.bare_table(table, 0)}"
    )
