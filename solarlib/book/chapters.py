"""Running a chapter with papermill, and saving its notebook, report and tables.

The Jupyter machinery is slow to import, so it is imported only when used.
"""

from __future__ import annotations

import logging
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from solarlib.book import markup
from solarlib.book import parameters as declarations
from solarlib.book.verdicts import claims_in
from solarlib.cores import ONE_BLAS_THREAD
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.files import PathLike, bundled, refuse_to_overwrite, write_text
from solarlib.io.reader import paths_of

if TYPE_CHECKING:
    from nbformat import NotebookNode

ORDER = (
    "sun", "quality", "beta", "criteria", "generators", "parabola", "simulation", "clustering",
    "downscaling", "minutes", "years", "contest", "clipping",
)  # fmt: skip
"""The chapters that take a station, in reading order."""
VERDICTS_FILE = "verdicts.csv"
KERNEL_SETTINGS = ONE_BLAS_THREAD | {"NUMPY_MADVISE_HUGEPAGE": "0"}
"""Unless the user has set them. A virtual machine can be slow to supply huge pages of memory."""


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
        cell = next(c for c in self.notebook().cells if "parameters" in c.metadata.get("tags", []))
        return declarations.declared(cell.source)


@dataclass(frozen=True)
class ChapterRun:
    """The files that `run_chapter` wrote, and any warnings about the station's data."""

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
) -> ChapterRun:
    """Rerun a chapter, and write its notebook, a one-file HTML report and its tables as CSV.

    A chapter that judges a paper's claims also writes `verdicts.csv`. Nothing is written if the
    chapter fails.

    Parameters
    ----------
    chapter
        A name that `solarlib chapters` lists, such as "beta".
    folder
        Where to write; made if need be.
    parameters
        Values for the notebook's parameters, such as `{"station": "miami"}`.
    progress
        Whether to show a progress bar on stderr.
    """
    import nbformat

    from solarlib.book.report import to_html

    chosen = Chapter(chapter)
    values = declarations.checked(parameters or {}, chosen.parameters)
    inputs = []
    if "station" in values:
        station: Any = values["station"]
        inputs = paths_of(station)
        many = isinstance(station, list | tuple)
        values["station"] = [os.fspath(p) for p in station] if many else os.fspath(station)
    target = Path(folder)
    if target.exists() and not target.is_dir():
        raise SolarlibError(f"{target} is a file; the output must be a folder")
    executed = execute(chosen.notebook(), values, progress=progress)

    attached = list(attachments(executed))
    name = next((item["station"] for item in attached if "station" in item), "")
    tables = {target / f"{item['table']}.csv": item["csv"] for item in attached if "table" in item}
    if verdicts := list(claims_in(executed)):
        tables[target / VERDICTS_FILE] = markup.table_csv(pd.DataFrame(verdicts))
    notebook, report = target / f"{chapter}.ipynb", target / f"{chapter}.html"
    texts = tables | {
        notebook: nbformat.writes(executed) + "\n",
        report: to_html(executed, f"{chosen.title}: {name}"),
    }
    for path in texts:
        refuse_to_overwrite([*inputs, bundled("notebooks") / notebook.name], path)
    for path, text in texts.items():
        write_text(path, text)
    warnings = tuple(text for item in attached for text in item.get("warnings", ()))
    return ChapterRun(report, notebook, tuple(tables), warnings)


def attachments(notebook: NotebookNode) -> Iterator[dict[str, Any]]:
    """What `solarlib.notebook` attached to each output."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            yield output.get("metadata", {}).get("solarlib", {})


def execute(
    notebook: NotebookNode, values: Mapping[str, object], *, progress: bool = False
) -> NotebookNode:
    """Run a notebook in a new kernel of this very Python, whatever kernels Jupyter knows."""
    import papermill
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from jupyter_core.utils import run_sync

    # papermill logs what we report ourselves.
    logging.getLogger("papermill").addHandler(logging.NullHandler())
    clients = []

    class Manager(AsyncKernelManager):
        def start_kernel(self, *_: Any, **options: Any) -> Any:
            return super().start_kernel(env={**KERNEL_SETTINGS, **os.environ}, **options)

        # papermill leaves its client open when the kernel is not its own.
        def client(self, **options: Any) -> Any:
            clients.append(super().client(**options))
            return clients[-1]

    with tempfile.TemporaryDirectory() as scratch:
        kernel = Manager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if sys.platform != "win32":
            kernel.transport, kernel.ip = "ipc", str(Path(scratch, "kernel"))
        try:
            executed = papermill.execute_notebook(
                notebook,
                None,
                parameters=dict(values),
                progress_bar={"desc": "running", "leave": False} if progress else False,
                km=kernel,
            )
            # papermill records its input as a path, and ours is the whole stored notebook.
            executed.metadata.papermill.input_path = None
            return executed
        except papermill.PapermillExecutionError as error:
            for kind in (UnsuitableRecordError, SolarlibError):
                if error.ename == kind.__name__:
                    raise kind(error.evalue) from None
            raise
        finally:
            for client in clients:
                client.stop_channels()
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)(now=True)
