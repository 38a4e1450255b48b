"""Execute each chapter's .py source and store it as a small, text-only .ipynb.

    python tools/store_notebooks.py [NAME ...]

The stored text is what nbval holds later runs to, so read its diff before you commit it.
"""

import itertools
import re
import sys
import time
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from solarlib.book.chapters import ORDER, execute
from solarlib.files import write_text

FOLDER = Path(__file__).parents[1] / "notebooks"
# These tags say on which pages a cell appears, and not whether it is folded.
PLACEMENT_TAGS = {"report", "summary", "checks"}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def _folded(what: str) -> dict[str, object]:
    return {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}


def from_source(path: Path) -> NotebookNode:
    """The unexecuted notebook, with fixed cell ids and its solutions folded."""
    notebook = jupytext.read(path, fmt="py:percent")
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells):
        tags = cell.metadata.get("tags", [])
        # Set-up, wording and verdicts are bookkeeping, so their code is folded.
        if cell.cell_type == "code" and re.search(r"\bnb\.", cell.source):
            tags = [*tags, "hide-input"] if set(tags) <= PLACEMENT_TAGS else tags
        cell.id, cell.metadata = f"cell-{number}", {"tags": tags} if tags else {}
        tags = cell.metadata.get("tags", [])
        if "solution" in tags:
            tags.append("hide-cell")
            cell.metadata["mystnb"] = _folded("the solution")
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        elif "parameters" in tags:
            tags.append("hide-input")
            cell.metadata["mystnb"] = _folded("the parameters")
        elif "hide-input" in tags:
            cell.metadata["mystnb"] = _folded("the code")
            cell.metadata["jupyter"] = {"source_hidden": True}
            if "checks" in tags:
                cell.metadata["jupyter"]["outputs_hidden"] = True
    for cell, following in itertools.pairwise(notebook.cells):
        if caption := re.match(r"\*Figure\. (.+?)\*", following.source, re.S):
            picture = {"alt": " ".join(caption[1].split()), "width": "760px"}
            cell.metadata["mystnb"] = cell.metadata.get("mystnb", {}) | {"image": picture}
    return notebook


def _text_only(output: NotebookNode) -> NotebookNode:
    if output.output_type == "stream" and output.name == "stderr":
        raise SystemExit(f"a cell wrote to stderr:\n{output.text}")
    if "data" in output:
        output.data, output.metadata = {"text/plain": output.data["text/plain"]}, {}
    return output


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Printed text in one piece, since the kernel cuts it wherever it happens to flush."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == joined[-1].output_type == "stream":
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def store(path: Path, executed: NotebookNode) -> None:
    notebook = from_source(path)
    for cell, done in zip(notebook.cells, executed.cells, strict=True):
        if cell.cell_type == "code":
            cell.execution_count = done.execution_count
            cell.outputs = _joined([_text_only(output) for output in done.outputs])
    write_text(path.with_suffix(".ipynb"), nbformat.writes(notebook) + "\n")


if __name__ == "__main__":
    # Pages that gather the chapters' results come after the chapters.
    others = sorted({path.stem for path in FOLDER.glob("*.py")} - {*ORDER, "conftest"})
    for name in sys.argv[1:] or [*ORDER, *others]:
        began = time.perf_counter()
        source = FOLDER / f"{name}.py"
        store(source, execute(from_source(source), {}))
        print(f"{name}: {time.perf_counter() - began:.0f} s")
