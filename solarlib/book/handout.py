"""Writing the chapters as a folder of notebooks for students, or as sources for nbgrader."""

import json
import os
import re
from importlib import metadata
from pathlib import Path, PurePosixPath
from urllib.parse import urljoin, urlsplit

import nbformat
from nbformat import NotebookNode

from solarlib.arrays import whole_number
from solarlib.book.chapters import ORDER, Chapter
from solarlib.core.record import Record
from solarlib.errors import SolarlibError
from solarlib.files import PathLike, bundled, write_text
from solarlib.io.writers.writer import write

DISTRIBUTION = "solarlib-compendium"
"""Our name for pip. The package called solarlib on PyPI is unrelated, and must not be installed."""

STATION_FILE = "station.parquet"
PAGES = ("glossary.md", "notation.md", "bibliography.md")
"""The pages of the book that are copied into the folder, since the chapters link to them."""

POINTS = 1
"""What each exercise is worth in nbgrader."""

_INSTALL = """\
# Install solarlib if it is missing, as it is on Google Colab.
try:
    import solarlib.book
except ImportError:
    import importlib, subprocess, sys

    package = {requirement!r}
    command = [sys.executable, "-m", "pip", "install", "--quiet", package]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise ImportError("pip could not install solarlib:\\n" + done.stderr) from None
    importlib.invalidate_caches()"""

_ASK_TO_INSTALL = """\
# Check that solarlib is installed.
try:
    import solarlib.book
except ImportError:
    raise ImportError(
        "This notebook needs solarlib. Ask your teacher for the address of its repository, "
        "and run '%pip install git+ADDRESS' in a new cell. "
        "Do not run 'pip install solarlib', which installs an unrelated package."
    ) from None"""

_GRADED_CHECK = "from solarlib.book.exercises import grade_answer as check_answer\n\n"


def repository() -> str | None:
    """Find the address of solarlib's git repository, or None if it is not known.

    The address is that in the environment variable SOLARLIB_REPOSITORY, or else the one from which
    pip installed solarlib. Any user name, password or token in it is removed.
    """
    address = os.environ.get("SOLARLIB_REPOSITORY", "").strip()
    if not address:
        try:
            recorded = metadata.distribution(DISTRIBUTION).read_text("direct_url.json")
        except metadata.PackageNotFoundError:
            return None
        origin = json.loads(recorded or "{}")
        if origin.get("vcs_info", {}).get("vcs") != "git":
            return None
        address = origin["url"]
    address = re.sub(r"^git@([^:/]+):", r"ssh://git@\1/", address.removeprefix("git+"))
    if not re.fullmatch(r"\w+://[^\s\[\]]+", address):
        raise SolarlibError("SOLARLIB_REPOSITORY must be an address such as https://host/project")
    parts = urlsplit(address)
    # Everyone logs in to a git host over SSH as "git", so that name is needed and is no secret.
    user = "git@" if (parts.scheme, parts.username) == ("ssh", "git") else ""
    return f"{parts.scheme}://{user}{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"


def install_cell(address: str | None) -> NotebookNode:
    """Make a code cell that installs solarlib from a git repository, if it is missing.

    Without an address, the cell explains how to install it.
    """
    requirement = f"{DISTRIBUTION} @ git+{address}"
    source = _INSTALL.format(requirement=requirement) if address else _ASK_TO_INSTALL
    return nbformat.v4.new_code_cell(source, id="install", metadata={"tags": ["install"]})


def write_handout(
    folder: PathLike,
    record: Record | None = None,
    seed: int | None = None,
    *,
    nbgrader: bool = False,
) -> int:
    """Write every chapter as a notebook without outputs, with the pages that it links to.

    Parameters
    ----------
    folder : str or path
        Where to write. Nothing is written if any of the files exists, since it may hold a
        student's work.
    record : Record, optional
        A station to save in the folder and to use in every chapter, in place of the default.
    seed : int, optional
        The seed for every chapter that draws random numbers.
    nbgrader : bool, default False
        Whether to write source notebooks for nbgrader, with solutions and points. By default the
        notebooks are for students, and have no solutions.

    Returns
    -------
    int
        The number of notebooks.
    """
    target, address = Path(folder), repository()
    files = {f"{name}.ipynb": f"{number:02}_{name}.ipynb" for number, name in enumerate(ORDER, 1)}
    files |= {page: page for page in PAGES}
    for name in files.values() if record is None else [*files.values(), STATION_FILE]:
        if (target / name).exists():
            raise SolarlibError(f"{target / name} is there already; name a new folder")
    values = {} if seed is None else {"seed": str(whole_number(seed, "`seed`", 0))}
    if record is not None:
        values["station"] = f'"{STATION_FILE}"'
        write(record, target / STATION_FILE)

    for page in PAGES:
        text = (bundled("book") / page).read_text("utf-8")
        write_text(target / page, _relinked(text, "book", files, address))
    for name in ORDER:
        notebook = Chapter(name).notebook()
        cells = [cell for cell in notebook.cells if not _tagged(cell, "checks")]
        for cell in cells:
            cell.metadata.pop("mystnb", None)
            if cell.cell_type == "markdown":
                cell.source = _relinked(cell.source, "notebooks", files, address)
                continue
            cell.outputs, cell.execution_count = [], None
            for key, value in values.items() if _tagged(cell, "parameters") else ():
                cell.source = re.sub(rf"(?m)^({key}: \w+) = \S+", rf"\1 = {value}", cell.source)
        if nbgrader:
            _prepare_for_nbgrader(cells)
        notebook.cells = [install_cell(address), *(c for c in cells if not _tagged(c, "solution"))]
        write_text(target / files[f"{name}.ipynb"], nbformat.writes(notebook) + "\n")
    return len(ORDER)


def _tagged(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def _relinked(text: str, origin: str, files: dict[str, str], address: str | None) -> str:
    """Repair the links of a page that has been moved out of the folder `origin`.

    Chapters are linked in the handout. Other pages are linked on GitHub if the repository is there,
    because Colab opens a notebook without the files beside it. Otherwise they are linked in the
    handout if it has them, and become plain text if it does not.
    """
    project = (address or "").removesuffix(".git")

    def relink(link: re.Match[str]) -> str:
        words, page, anchor = link[1], PurePosixPath(link[2]).name, link[3] or ""
        is_chapter = page in files and page not in PAGES
        if page and not is_chapter and project.startswith("https://github.com/"):
            return f"[{words}]({urljoin(f'{project}/blob/HEAD/{origin}/', link[2])}{anchor})"
        if page in files or not (page or anchor.startswith("#solarlib")):
            return f"[{words}]({files.get(page, '')}{anchor})"
        return words

    return re.sub(r"\[([^\[\]]*)\]\(([\w./-]*)(#[\w.-]+)?\)", relink, text)


def _prepare_for_nbgrader(cells: list[NotebookNode]) -> None:
    """Put each solution into its starter, give each check its points, and lock the parameters."""

    def mark(cell: NotebookNode, name: str, **role: object) -> None:
        plain = {"schema_version": 3, "grade": False, "locked": False, "solution": False}
        cell.metadata["nbgrader"] = plain | {"grade_id": name} | role

    parameters, *parts = (
        [cell for cell in cells if _tagged(cell, tag)]
        for tag in ("parameters", "starter", "solution", "check")
    )
    mark(parameters[0], "parameters", locked=True)
    for number, (starter, solution, check) in enumerate(zip(*parts, strict=True), 1):
        starter.source = _with_solution(starter.source, solution.source)
        mark(starter, f"answer_{number}", solution=True)
        check.source = _GRADED_CHECK + check.source
        mark(check, f"exercise_{number}", grade=True, locked=True, points=POINTS)


def _with_solution(starter: str, solution: str) -> str:
    """Mark the part of a solution that nbgrader removes from the students' copy."""
    heading = starter.partition("    # Your answer")[0]
    if heading != starter and solution.startswith(heading):
        body = solution.removeprefix(heading)
        return f"{heading}    ### BEGIN SOLUTION\n{body}\n    ### END SOLUTION"
    # The solution begins differently, so it follows the whole starter and redefines its names.
    return f"{starter}\n\n\n### BEGIN SOLUTION\n{solution}\n### END SOLUTION"
