"""Sources: records that are named by their place, such as "pvgis:14.73,-17.44", and downloaded.

This module imports nothing heavy, so that the command line can ask `is_source` at once.
"""

import re


def is_source(name: object) -> bool:
    """Whether `name` asks for a download, and so is neither a path nor a bundled station.

    Only text that begins with "pvgis:", "power:" or "surfrad:" does. A `pathlib.Path` never does.
    """
    return isinstance(name, str) and bool(re.match(r"(?i)\s*(pvgis|power|surfrad):", name))
