"""Statistical models of irradiance, which are fitted to a record and generate new data."""

from solarlib.lazy import import_on_use

__getattr__, __dir__ = import_on_use(__name__)
