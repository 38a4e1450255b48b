"""An executed chapter as one HTML page, with its formulas drawn and its bookkeeping folded."""

import re
from functools import cache
from html import escape
from typing import Any

import ziamath
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from solarlib.book import page


@cache
def _formula(tex: str, inline: bool) -> str:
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


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return _prose(cell.source)
    code = highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True, nobackground=True))
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
    outputs = "\n".join(_output(output, alt) for output in cell.outputs)
    tags = cell.metadata.get("tags", [])
    if "solution" in tags:
        return f"<details><summary>Solution</summary>{code}{outputs}</details>"
    if not {"hide-input", "parameters", "injected-parameters"} & set(tags):
        return f"{code}\n{outputs}"
    title = {"parameters": "Default parameters", "injected-parameters": "Parameters of this run"}
    summary = next((title[tag] for tag in tags if tag in title), "Code")
    return f"<details><summary>{summary}</summary>{code}</details>\n{outputs}"


def draw_formulas(notebook: NotebookNode) -> None:
    """Do the slow part of `to_html` before the notebook has run; the drawings are remembered."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            _prose(cell.source)


def to_html(notebook: NotebookNode, title: str) -> str:
    """The page for an executed notebook."""
    return page.document(title, "\n".join(_cell(cell) for cell in notebook.cells))
