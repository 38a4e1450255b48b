"""Reading and writing. Time zones, units and interval labels are converted here, and only here."""

from solarlib.lazy import import_on_use

__getattr__, __dir__ = import_on_use(__name__)
