"""Writing files atomically, and finding the files that are bundled with the package."""

import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solarlib.errors import SolarlibError

PathLike = str | os.PathLike[str]


def bundled(folder: str) -> Path:
    """Find the `data`, `notebooks` or `book` folder, in an installed package or a checkout."""
    package = Path(__file__).parent
    installed = package / "_bundled" / folder
    return installed if installed.is_dir() else package.parent / folder


def _destination(path: PathLike) -> Path:
    """Resolve an output path, so that "new/../a.csv" is "a.csv" even if "new" does not exist."""
    return Path(os.path.realpath(Path(path).parent), Path(path).name)


@contextmanager
def whole_file(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path, which replaces `path` only if the `with` block succeeds."""
    target = _destination(path)
    if os.path.exists(target) and not target.is_file():  # noqa: PTH110 (an overlong name)
        raise SolarlibError(f"cannot write {path}: it is not a plain file; name one")
    scratch = target.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise SolarlibError(f"cannot write {path}: {error.strerror or error}") from None


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically, so that a failure leaves no partial file."""
    with whole_file(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def refuse_to_overwrite(inputs: Iterable[PathLike], output: PathLike) -> None:
    """Raise an error if `output` is one of `inputs`, even through a link or another spelling."""
    target = _destination(output)
    for path in inputs:
        with suppress(OSError):  # one of the two does not exist
            if target.samefile(path):
                raise SolarlibError(
                    f"{output} is an input and will not be overwritten; name another output"
                )
