"""A Sphinx extension that prepares the book's pages, and links them to the code."""

import inspect
import json
import pkgutil
import re
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.ext import viewcode
from sphinx.pycode import ModuleAnalyzer

from solarlib.book.chapters import ORDER
from solarlib.book.handout import install_cell, repository
from solarlib.book.markup import number_captions
from solarlib.cores import cores

PUBLIC_PACKAGES = ("solarlib", "solarlib.stats", "solarlib.validation", "solarlib.plots")
MOST_PROCESSES = 4


def link_to_repository(app: Sphinx, config: Config) -> None:
    """Add the source and Binder buttons, if the publishing workflow has named its repository."""
    if address := repository():
        config.html_theme_options.update(
            repository_url=address,
            repository_branch="main",
            use_repository_button=True,
            use_source_button=True,
            launch_buttons={
                "binderhub_url": "https://mybinder.org",
                "notebook_interface": "jupyterlab",
            },
        )


def read_in_parallel(app: Sphinx, environment: Any, pages: list[str]) -> None:
    """Run the notebooks on several cores. Jupyter Book has no option for Sphinx's `-j`."""
    # These keep no state while pages are read, but do not say so.
    for name in ("sphinx-mathjax-offline", "sphinx_multitoc_numbering", "sphinx_jupyterbook_latex"):
        app.extensions[name].parallel_read_safe = True
    app.parallel = min(cores(), MOST_PROCESSES)
    # Each process gets a run of consecutive pages, so we spread the slow ones over the list.
    pages[:] = [page for start in range(MOST_PROCESSES) for page in pages[start::MOST_PROCESSES]]


def drop_unused_sources(app: Sphinx, environment: Any) -> None:
    """Give no page to a module that nothing links to. Sphinx does this only in a serial build."""
    viewcode.env_purge_doc(app, environment, docname="")


def prepare_source(app: Sphinx, page: str, source: list[str]) -> None:
    """Leave out a chapter's checks, which its findings page shows, and fill in the address."""
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        cells = notebook["cells"]
        notebook["cells"] = [c for c in cells if "checks" not in c["metadata"].get("tags", [])]
        source[0] = json.dumps(notebook)
    else:
        address = repository()
        target = f"git+{address}" if address else ".  # in a clone of the repository"
        source[0] = source[0].replace("git+REPOSITORY", target)


def unbroken(html: str) -> str:
    """Keep a number on one line with its unit, and an interval in a table on one line."""

    def interval(cell: re.Match[str]) -> str:
        return f'<td>{cell[1]} <span style="white-space:nowrap">{cell[2]}</span></td>'

    html = re.sub(r"(?<=\d) (?=%|k?Wh?/m²|h</th>)", "&nbsp;", html)
    return re.sub(r"<td>(\S+) (\(\S+ to \S+\))</td>", interval, html)


def finish_page(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Number the page's figures and tables, and give a chapter its Colab button."""
    if "body" not in context:
        return
    chapter = app.env.toc_secnumbers.get(page, {}).get("")
    body = number_captions(context["body"], f"{chapter[0]}." if chapter else "")
    context["body"] = unbroken(body)
    name = page.removeprefix("notebooks/")
    project = (repository() or "").partition("://github.com/")[2]
    if project and page.startswith("notebooks/") and name in ORDER:
        # Colab opens only what is on GitHub. The workflow puts the site's downloads in this branch.
        address = f"https://colab.research.google.com/github/{project}/blob/colab/{name}.ipynb"
        button = f'<p><a class="colab" href="{escape(address)}">Open in Colab</a></p>'
        context["body"] = context["body"].replace("</h1>", f"</h1>{button}", 1)


def prepare_downloads(app: Sphinx, error: Exception | None) -> None:
    """Begin each downloadable notebook with a cell that installs solarlib if it is missing."""
    for path in Path(app.outdir, "_sources", "notebooks").glob("*.ipynb"):
        notebook = nbformat.read(Path(app.srcdir, "notebooks", path.name), 4)
        notebook.cells.insert(0, install_cell(repository()))
        nbformat.write(notebook, path)


def plain_references(app: Sphinx, kind: str, name: str, *rest: Any) -> None:
    """Show a docstring's references as a numbered list, since as footnotes they would collide."""
    lines = rest[-1]
    for at, line in enumerate(lines):
        lines[at] = re.sub(r"(\[\d+\])_", r"\1", re.sub(r"^\.\. \[(\d+)\] ", r"\1. ", line))


def source_under_public_names(app: Sphinx, module: str) -> tuple[str, dict[str, Any]]:
    """A module's source and definitions, each also under the name by which it is exported."""
    analyzer = ModuleAnalyzer.for_module(module)
    analyzer.find_tags()
    tags = dict(analyzer.tags)
    for package in map(pkgutil.resolve_name, PUBLIC_PACKAGES):
        for name in package.__all__:
            member = getattr(package, name)
            if inspect.isfunction(member) and member.__module__ == module:
                tags.setdefault(name, tags[member.__name__])
    return analyzer.code, tags


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-before-read-docs", read_in_parallel)
    app.connect("config-inited", link_to_repository)
    app.connect("viewcode-find-source", source_under_public_names)
    app.connect("autodoc-process-docstring", plain_references)
    app.connect("env-updated", drop_unused_sources)
    app.connect("source-read", prepare_source)
    app.connect("html-page-context", finish_page)
    app.connect("build-finished", prepare_downloads)
    return {"parallel_read_safe": True}
