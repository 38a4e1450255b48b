"""The location of a station."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Protocol, Self

import numpy as np

from solarlib.errors import SolarlibError


class Located(Protocol):
    """Anything with coordinates, such as `pvlib.location.Location`."""

    @property
    def latitude(self) -> float: ...
    @property
    def longitude(self) -> float: ...


def flat_metadata(metadata: Mapping[str, Any]) -> dict[str, Any]:
    """Bring the nested entries of pvlib's PVGIS metadata to the top level, as other readers do."""
    flat = {str(key).replace(" ", "_"): value for key, value in metadata.items()}
    for part in ("inputs", "location", "meteo_data"):
        if isinstance(metadata.get(part), Mapping):
            flat |= flat_metadata(metadata[part])
    return flat


@dataclass(frozen=True)
class Site:
    """The location of a station.

    Parameters
    ----------
    latitude : float
        Degrees north of the equator, from -90 to 90.
    longitude : float
        Degrees east of Greenwich, from -180 to 180.
    altitude : float, default 0
        Metres above sea level.
    name : str, default ""
        The name that reports and messages use.

    Examples
    --------
    >>> print(Site(-23.798, 133.888, 547, "Alice Springs"))
    Alice Springs (23.80 S, 133.89 E, 547 m)
    """

    latitude: float
    longitude: float
    altitude: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        limits = {"latitude": (-90, 90), "longitude": (-180, 180), "altitude": (-500, 9000)}
        for field, (low, high) in limits.items():
            given = getattr(self, field)
            try:
                value = float(given)
            except (TypeError, ValueError):
                value = np.nan
            if not low <= value <= high:
                raise SolarlibError(f"the {field} must be from {low} to {high}, not {given!r}")
            object.__setattr__(self, field, value)

    @classmethod
    def of(cls, location: Located) -> Self:
        """Make a site from a pvlib location, or from the metadata of a pvlib reader.

        Parameters
        ----------
        location : pvlib.location.Location, Site or dict
            It must have a latitude and a longitude. Its altitude and name are used if it has them.

        Returns
        -------
        Site

        Examples
        --------
        >>> print(Site.of({"latitude": 14.73, "longitude": -17.44, "elevation": 10}))
        (14.73 N, 17.44 W, 10 m)
        """
        if isinstance(location, Mapping):
            location = SimpleNamespace(**flat_metadata(location))
        if not (hasattr(location, "latitude") and hasattr(location, "longitude")):
            raise SolarlibError(
                "`location` must be a pvlib Location or a Site(latitude, longitude), "
                f"not a {type(location).__name__}"
            )
        altitude = getattr(location, "altitude", getattr(location, "elevation", 0))
        name = getattr(location, "name", "")
        return cls(location.latitude, location.longitude, altitude or 0, str(name or ""))

    @property
    def zone_hours(self) -> int:
        """int: The offset from UTC, in whole hours, that is nearest to mean solar time."""
        return round(self.longitude / 15)

    def __str__(self) -> str:
        north = f"{abs(self.latitude):.2f} {'S' if self.latitude < 0 else 'N'}"
        east = f"{abs(self.longitude):.2f} {'W' if self.longitude < 0 else 'E'}"
        return f"{self.name} ({north}, {east}, {self.altitude:.0f} m)".lstrip()
