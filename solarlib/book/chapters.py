"""Running a chapter with papermill, and saving its notebook, report and tables.

Jupyter, pandas and pvlib are slow to import, so they are imported only when used.
"""

from __future__ import annotations

import json
import logging
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solarlib.book import parameters as declarations
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.files import PathLike, bundled, refuse_to_overwrite, write_text
from solarlib.io.sources import is_source

if TYPE_CHECKING:
    from jupyter_client.manager import AsyncKernelManager
    from nbformat import NotebookNode

ORDER = (
    "sun", "quality", "beta", "criteria", "generators", "parabola", "simulation", "bayes",
    "clustering", "downscaling", "minutes", "years", "contest", "clipping",
)  # fmt: skip
"""The chapters that take a station, in reading order."""
VERDICTS_FILE = "verdicts.csv"


@dataclass(frozen=True)
class Chapter:
    """A notebook that can be rerun on any station."""

    name: str

    def __post_init__(self) -> None:
        if self.name not in ORDER:
            raise SolarlibError(f"there is no chapter {self.name!r}; there are {', '.join(ORDER)}")

    def notebook(self) -> NotebookNode:
        """A fresh copy of the stored notebook."""
        import nbformat

        return nbformat.read(bundled("notebooks") / f"{self.name}.ipynb", as_version=4)

    @property
    def title(self) -> str:
        return str(self.notebook().cells[0].source.split("\n")[0].lstrip("# "))

    @property
    def parameters(self) -> dict[str, declarations.Parameter]:
        # Beside JupyterLab, nbformat takes seconds to import, and would delay the kernel's start.
        cells = json.loads((bundled("notebooks") / f"{self.name}.ipynb").read_bytes())["cells"]
        cell = next(c for c in cells if "parameters" in c["metadata"].get("tags", []))
        return declarations.declared("".join(cell["source"]))


@dataclass(frozen=True)
class ChapterRun:
    """The files that `run_chapter` wrote, and any warnings about the station's data.

    Attributes
    ----------
    report : pathlib.Path
        The HTML report.
    notebook : pathlib.Path
        The executed notebook.
    tables : tuple of pathlib.Path
        The CSV files.
    warnings : tuple of str
        What looked wrong in the station's data.
    """

    report: Path
    notebook: Path
    tables: tuple[Path, ...]
    warnings: tuple[str, ...]


def run_chapter(
    chapter: str,
    folder: PathLike,
    parameters: Mapping[str, object] | None = None,
    *,
    progress: bool = False,
    lesson: bool = False,
) -> ChapterRun:
    """Run a chapter on a station, and write a report, the executed notebook and the tables.

    The report is a single HTML file, and each table is a CSV file. A chapter that checks a paper's
    claims also writes `verdicts.csv`. Nothing is written if the chapter fails.

    Parameters
    ----------
    chapter : str
        A name that `solarlib chapters` lists, such as "beta".
    folder : str or path-like
        The folder to write to. It is created if it does not exist.
    parameters : mapping, optional
        Values for the notebook's parameters, such as `{"station": "miami", "checks": False}`.
    progress : bool, default False
        Whether to show a progress bar on stderr.
    lesson : bool, default False
        Whether the HTML file holds the whole chapter, with its text, code and exercises. By
        default it holds only the station's results, with a summary first.

    Returns
    -------
    ChapterRun
        The paths of the files, and any warnings about the data.

    Raises
    ------
    UnsuitableRecordError
        If the record is too short or too coarse for the chapter.

    Examples
    --------
    >>> run_chapter("beta", "out", {"station": "miami"}).report.name  # doctest: +SKIP
    'beta.html'
    """
    from solarlib.book.kernel import started_kernel

    chosen, target = Chapter(chapter), Path(folder)
    values = declarations.checked(parameters or {}, chosen.parameters)
    if target.exists() and not target.is_dir():
        raise SolarlibError(f"{target} is a file; the output must be a folder")
    _download(values.get("station"))
    with started_kernel() as kernel:
        # These imports take seconds, during which the kernel starts.
        import nbformat

        from solarlib.book.report import station_report, to_html
        from solarlib.io.reader import paths_of

        inputs, stored = [], chosen.notebook()
        if "station" in values:
            station: Any = values["station"]
            inputs = paths_of(station)
            many = isinstance(station, list | tuple)
            values["station"] = [os.fspath(p) for p in station] if many else os.fspath(station)
        executed = _execute_in(kernel, stored, values, progress)

    attached = list(attachments(executed))
    name = next((item["station"] for item in attached if "station" in item), "")
    tables = {target / file: text for file, text in _tables(executed).items()}
    notebook, report = target / f"{chapter}.ipynb", target / f"{chapter}.html"
    texts = tables | {
        notebook: nbformat.writes(executed) + "\n",
        report: (to_html if lesson else station_report)(executed, f"{chosen.title}: {name}"),
    }
    for path in texts:
        refuse_to_overwrite([*inputs, bundled("notebooks") / notebook.name], path)
    for path, text in texts.items():
        write_text(path, text)
    warnings = tuple(text for item in attached for text in item.get("warnings", ()))
    return ChapterRun(report, notebook, tuple(tables), warnings)


def _download(station: object) -> None:
    """Cache any source first, because a progress bar in the kernel would not reach the user."""
    for name in filter(is_source, station if isinstance(station, list | tuple) else [station]):
        from solarlib.io.sources import cache

        cache.download(str(name))


def _tables(executed: NotebookNode) -> dict[str, str]:
    """The CSV text of each table that a chapter showed, and of its verdicts, by file name."""
    import pandas as pd

    from solarlib.book.markup import table_csv
    from solarlib.book.verdicts import claims_in

    shown = (item for item in attachments(executed) if "table" in item)
    tables = {f"{item['table']}.csv": item["csv"] for item in shown}
    if verdicts := list(claims_in(executed)):
        tables[VERDICTS_FILE] = table_csv(pd.DataFrame(verdicts))
    return tables


def attachments(notebook: NotebookNode) -> Iterator[dict[str, Any]]:
    """The data that `solarlib.book.notebook` stored with each output of a notebook."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            yield output.get("metadata", {}).get("solarlib", {})


def execute(
    notebook: NotebookNode, values: Mapping[str, object], *, progress: bool = False
) -> NotebookNode:
    """Run a notebook in a new kernel."""
    from solarlib.book.kernel import started_kernel

    with started_kernel() as kernel:
        return _execute_in(kernel, notebook, values, progress)


def _execute_in(
    kernel: AsyncKernelManager, notebook: NotebookNode, values: Mapping[str, object], progress: bool
) -> NotebookNode:
    import papermill

    # papermill logs what we report ourselves.
    logging.getLogger("papermill").addHandler(logging.NullHandler())
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            parameters=dict(values),
            progress_bar={"desc": "running", "leave": False} if progress else False,
            km=kernel,
        )
    except papermill.PapermillExecutionError as error:
        for kind in (UnsuitableRecordError, SolarlibError):
            if error.ename == kind.__name__:
                raise kind(error.evalue) from None
        raise
    except RuntimeError as error:
        # jupyter_client and nbclient report a dead or silent kernel with this type.
        if "kernel" not in str(error).lower():
            raise
        raise SolarlibError(
            f"the Jupyter kernel stopped ({error}); it may have run out of memory, or "
            "ipykernel may be broken: check that 'python -m ipykernel --version' works"
        ) from None
    # papermill records its input as a path, and ours is the whole stored notebook.
    executed.metadata.papermill.input_path = None
    return executed
