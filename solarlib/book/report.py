"""An executed chapter as one HTML page: a report on its station, or the whole lesson."""

import itertools
import re
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from solarlib.book import findings, markup, page
from solarlib.book.verdicts import claims_in, tested_at_station
from solarlib.papers import survey

_CAPTION = re.compile(r"\A\*Figure\. .+?\*(?=\s*\n\n|\s*\Z)", re.S)


def _formula(tex: str, inline: bool) -> str:
    import ziamath  # Slow to import, and most reports have no formula.

    drawing = ziamath.Latex(tex.strip(), size=17, inline=inline)
    svg = drawing.svg().replace('fill="black"', 'fill="currentColor"')
    drop = f"vertical-align:{drawing.getyofst() - 1:.1f}px;" if inline else ""
    about = f'role="img" aria-label="{escape(tex.strip())}" style="{drop}fill:currentColor"'
    return str(svg.replace("<svg ", f"<svg {about} ", 1))


def _prose(source: str) -> str:
    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)

    def formula(_: Any, tokens: Any, at: int, *__: Any) -> str:
        if tokens[at].type == "math_inline":
            return _formula(tokens[at].content, True)
        return f'<div class="formula">{_formula(tokens[at].content, False)}</div>'

    parser.add_render_rule("math_inline", formula)
    parser.add_render_rule("math_block", formula)
    # The book's other pages are not beside a report.
    return re.sub(r'<a href="(?!https?:)[^"]*">(.*?)</a>', r"\1", parser.render(source), flags=re.S)


def _output(output: NotebookNode, alt: str) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return page.picture(data["image/png"], output.metadata.get("image/png", {}).get("alt", alt))
    if "text/html" in data:
        return str(data["text/html"])
    return f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"


def _outputs(cell: NotebookNode) -> str:
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
    return "\n".join(_output(output, alt) for output in cell.outputs)


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return _prose(cell.source)
    code = highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True, nobackground=True))
    outputs, tags = _outputs(cell), cell.metadata.get("tags", [])
    if "checks" in tags:
        return f"<details><summary>Checks on the paper</summary>{code}{outputs}</details>"
    if "solution" in tags:
        return f"<details><summary>Solution</summary>{code}{outputs}</details>"
    if not {"hide-input", "parameters", "injected-parameters"} & set(tags):
        return f"{code}\n{outputs}"
    title = {"parameters": "Default parameters", "injected-parameters": "Parameters of this run"}
    summary = next((title[tag] for tag in tags if tag in title), "Code")
    return f"<details><summary>{summary}</summary>{code}</details>\n{outputs}"


def to_html(notebook: NotebookNode, title: str) -> str:
    """The whole lesson, with its formulas drawn and its set-up code folded."""
    return page.document(title, "\n".join(_cell(cell) for cell in notebook.cells))


def station_report(notebook: NotebookNode, title: str) -> str:
    """The results for the chapter's station alone, with the summary first.

    It shows the outputs of the cells tagged `summary` and `report`, with their captions.
    """
    summary, results, comparison = list[str](), list[str](), list[str]()
    for cell, following in itertools.pairwise(notebook.cells):
        tags = cell.metadata.get("tags", [])
        if "summary" in tags:
            summary.append(_outputs(cell))
        elif "report" in tags and cell.cell_type == "markdown":
            # The caption of the figure before it is shown with that figure, or not at all.
            results.append(_prose(_CAPTION.sub("", cell.source)).replace("h2>", "h3>"))
        elif "report" in tags and cell.outputs:
            caption = _CAPTION.match(following.source)
            is_headline = any("headline" in _attached(output) for output in cell.outputs)
            section = comparison if is_headline else results
            section.append(_outputs(cell) + (_prose(caption[0]) if caption else ""))
    introduction = _introduction(notebook)
    climate = _attached(introduction[0]).get("climate", {}) if introduction else {}
    sections = {
        "The station and its data": [_output(output, "") for output in introduction],
        "Summary": summary,
        "Results": results,
        "Compared with other stations": [
            markup.paragraph(findings.climate_among(climate, survey.stored())),
            *comparison,
        ],
        "The paper's claims at this station": [
            f"<details><summary>{escape(f'{heading}: {outcome}')}</summary>{evidence}</details>"
            for heading, outcome, evidence in tested_at_station(claims_in(notebook))
        ],
    }
    parts = [f"<h2>{name}</h2>{''.join(html)}" for name, html in sections.items() if any(html)]
    return page.document(title, "\n".join([f"<h1>{escape(title)}</h1>", *parts]))


def _attached(output: NotebookNode) -> dict[str, Any]:
    return dict(output.get("metadata", {}).get("solarlib", {}))


def _introduction(notebook: NotebookNode) -> list[NotebookNode]:
    """What `notebook.introduce` showed first, which is about the chapter's own station."""
    for cell in notebook.cells:
        shown = [o for o in cell.get("outputs", []) if {"station", "warnings"} & {*_attached(o)}]
        if shown:
            return shown
    return []
