"""The base class of all fitted models, which records their origin and saves them as JSON."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self, TypeVar

from solarlib.core.record import Provenance, Record, Site
from solarlib.errors import SolarlibError
from solarlib.files import PathLike, bundled, write_text
from solarlib.models import codec
from solarlib.version import __version__

FORMAT_KEY, FORMAT_VERSION = "solarlib_model", 1
MAX_BYTES = 2**30


@dataclass(frozen=True)
class Origin:
    """The data that a model was fitted to, with notes on any fallback that the fit used."""

    site: Site
    record: str
    credit: str = ""
    cleaning: str = ""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, record: Record, *notes: str) -> Self:
        """Describe a fit to this cleaned record."""
        return cls(
            record.site, str(record), record.provenance.credit, record.provenance.cleaning, notes
        )


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """The base class of all fitted models. A model is immutable, and prints its parameters.

    Attributes
    ----------
    origin : Origin
        What the model was fitted to: the `site`, a description of the `record`, its `credit`, a
        summary of its `cleaning`, and `notes` on the fit.

    See Also
    --------
    load_model : Read a saved model.

    Examples
    --------
    >>> import solarlib
    >>> model = solarlib.TagModel.fit(solarlib.read("miami"), law="gaussian")
    >>> isinstance(model, Model), model.origin.site.name
    (True, 'miami')
    """

    NAME: ClassVar[str]
    origin: Origin

    def save(self, path: PathLike) -> None:
        """Write the model to a JSON file, which `load_model` reads in this and later releases.

        Parameters
        ----------
        path : str or path-like
            The file to write. An existing file is replaced only once the new one is complete.

        Examples
        --------
        >>> import pathlib, tempfile, solarlib
        >>> model = solarlib.TagModel.fit(solarlib.read("miami"), law="gaussian")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     model.save(f"{folder}/miami.json")
        ...     [file.name for file in pathlib.Path(folder).iterdir()]
        ['miami.json']
        """
        header = {FORMAT_KEY: FORMAT_VERSION, "model": self.NAME, "written_by": __version__}
        content = header | {"parameters": codec.encode(self)}
        write_text(path, json.dumps(content, indent=1, allow_nan=False) + "\n")

    @classmethod
    def _packaged(cls) -> Self:
        return read_model(bundled("data") / "models" / f"{cls.NAME}.json", {cls.NAME: cls})

    def _parameter_lines(self) -> list[str]:
        raise NotImplementedError

    def _provenance(self, how: str) -> Provenance:
        note = f"{how} by the {self.NAME} model fitted to {self.origin.record}"
        return Provenance("synthetic", self.origin.credit, (note,))

    def __repr__(self) -> str:
        lines = [*self._parameter_lines(), self.origin.cleaning]
        lines += [f"note: {note}" for note in self.origin.notes]
        title = f"{self.NAME} model of {self.origin.record}"
        return "\n  ".join([title, *filter(None, lines)])


Kind = TypeVar("Kind", bound=Model)


def read_model(path: PathLike, kinds: Mapping[str, type[Kind]]) -> Kind:
    """Read the model in a file. `kinds` maps the accepted model names to their classes."""
    try:
        with Path(path).open("rb") as file:
            content = json.loads(file.read(min(MAX_BYTES, Path(path).stat().st_size)))
        version, name = content[FORMAT_KEY], content["model"]
    except OSError as error:
        raise SolarlibError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise SolarlibError(f"{path} is not a whole model file; 'solarlib fit' makes one") from None
    if version != FORMAT_VERSION or str(name) not in kinds:
        raise SolarlibError(
            f"{path} holds a {name} model in format {version}, and this solarlib reads "
            f"{', '.join(kinds)} in format {FORMAT_VERSION}; upgrade solarlib"
        )
    try:
        return codec.decode(kinds[name], content["parameters"])
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration, zlib.error) as error:
        raise SolarlibError(f"{path} is damaged ({error}); fit the model again") from None
