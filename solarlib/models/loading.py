"""Opening a model file of any kind."""

from solarlib.files import PathLike
from solarlib.models.base import Model, read_model
from solarlib.models.downscaler import Downscaler
from solarlib.models.dpgmm import DpgmmModel
from solarlib.models.parabola import ParabolaModel
from solarlib.models.polo import PoloModel
from solarlib.models.tag import TagModel

MODELS: dict[str, type[Model]] = {
    model.NAME: model for model in (TagModel, PoloModel, ParabolaModel, DpgmmModel, Downscaler)
}


def load_model(path: PathLike) -> Model:
    """Read a model that `Model.save` or the command `solarlib fit` wrote.

    Parameters
    ----------
    path : str or path-like
        A JSON file from this release or an earlier one. Nothing in the file is executed.

    Returns
    -------
    Model
        A `TagModel`, `PoloModel`, `ParabolaModel`, `DpgmmModel` or `Downscaler`, as was saved.

    Raises
    ------
    SolarlibError
        If the file is missing, damaged, or in the format of a later release.

    Examples
    --------
    >>> import tempfile, solarlib
    >>> model = solarlib.TagModel.fit(solarlib.read("miami"), law="gaussian")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     model.save(f"{folder}/miami.json")
    ...     type(load_model(f"{folder}/miami.json")).__name__
    'TagModel'
    """
    return read_model(path, MODELS)
