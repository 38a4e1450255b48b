"""The bundled stations and the papers' printed tables."""

from pathlib import Path

import pandas as pd

from solarlib.errors import SolarlibError
from solarlib.files import bundled

STATIONS = ("graz", "condat", "miami", "greensboro", "sand_point")


def station_path(name: str) -> Path:
    """Return the path of the file that holds a bundled station."""
    return bundled("data") / f"{name}.parquet"


def paper_table(name: str) -> pd.DataFrame:
    """Load a table as one of the papers prints it, with any misprints.

    The first column becomes the index. Each call returns a new table.

    Examples
    --------
    >>> float(paper_table("bashahu_table1").loc[1, "mean"])
    0.6
    """
    tables = {path.stem: path for path in sorted((bundled("data") / "papers").glob("*.csv"))}
    if name not in tables:
        raise SolarlibError(f"there is no table {name!r}; the tables are {', '.join(tables)}")
    return pd.read_csv(tables[name], index_col=0)
