"""pvlib's readers, each returning its table and what the file's header states."""

import csv
import io
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from pvlib import iotools, solarposition

from solarlib.core.screening import counted
from solarlib.core.timegrid import MONTHLY
from solarlib.errors import SolarlibError
from solarlib.io.conventions import Conventions
from solarlib.io.providers.declaration import UTC, Parsed
from solarlib.io.tables.layout import NUMBER, trimmed
from solarlib.io.zones import SOLAR_TIME, fixed_zone

RISEN = 3.0
"""Degrees of solar elevation. Above this, no rounding or refraction explains an elevation of 0."""


def comma_rows(text: str) -> list[list[str]]:
    """The rows of a comma-separated format, undoing what a spreadsheet does on saving it."""
    delimiter = max(";\t,", key=lambda mark: text[:3000].count(mark) * (1 if mark == "," else 2))
    rows = []
    for row in csv.reader(io.StringIO(text), delimiter=delimiter):
        if cells := trimmed([cell.strip() for cell in row]):
            rows.append([c.replace(",", "." if NUMBER.fullmatch(c) else " ") for c in cells])
    return rows


def as_commas(text: str) -> str:
    return "".join(",".join(row) + "\n" for row in comma_rows(text))


def _timed(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.rename_axis("time").reset_index()


def site_in(meta: dict[str, float], name: object, hours: float | None = None) -> Conventions:
    title = str(name or "").strip().replace("_", " ")
    return Conventions(
        latitude=float(meta["latitude"]),
        longitude=float(meta["longitude"]),
        altitude=meta.get("altitude", meta.get("elevation")),
        name=None if title.lower() in ("", "-", "unknown") else title,
        zone=None if hours is None else fixed_zone(3600 * hours),
    )


def bsrn(text: str) -> Parsed:
    frame, meta = iotools.read_bsrn(io.StringIO(text))
    return _timed(frame), site_in(meta, None)


def through_a_file(
    reader: Callable[[Path], tuple[pd.DataFrame, dict[str, Any]]], text: str
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Call a reader that takes only a path."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "station.dat")
        path.write_text(text, encoding="ascii", errors="replace")
        return reader(path)


def _noaa(frame: pd.DataFrame, meta: dict[str, Any]) -> Parsed:
    # Every station is in the United States, but some files count west as positive.
    meta["longitude"] = -abs(meta["longitude"])
    return _timed(frame), site_in(meta, meta.get("name", meta.get("station_name")))


def surfrad(text: str) -> Parsed:
    return _noaa(*through_a_file(iotools.read_surfrad, text))


def solrad(text: str) -> Parsed:
    return _noaa(*through_a_file(iotools.read_solrad, text))


def srml(text: str) -> Parsed:
    # pvlib gives every station Oregon's zone, which the user must be able to overrule.
    return _timed(iotools.read_srml(io.StringIO(text)).tz_localize(None)), Conventions()


def cams_table(text: str) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The table and metadata of a CAMS file, at any time step."""
    # Without this line, pvlib's reader would never return.
    if "\n# Observation period" not in text:
        raise SolarlibError("its line '# Observation period;...' is missing")
    frame, meta = iotools.read_cams(io.StringIO(re.sub(r"(?m);+$", "", text)))
    if "ghi" not in frame:
        raise SolarlibError("it holds clear-sky values only; ask CAMS for all-sky radiation")
    return frame, meta


def cams(text: str) -> Parsed:
    frame, meta = cams_table(text)
    if meta["time_step"] == "1M":
        raise SolarlibError(MONTHLY)
    zone = SOLAR_TIME if "solar" in meta.get("Time reference", "").lower() else UTC
    return _timed(frame.tz_localize(None)), Conventions(zone=zone) | site_in(meta, None)


def _require_horizontal(head: str) -> None:
    """Require a fixed slope of 0. A tracker's axis may also have that, but it has no azimuth."""
    in_json = r'"fixed":\s*\{\s*"slope":\s*\{\s*"value":\s*0(\.0*)?\s*[,}]'
    in_csv = r"Slope: 0 deg.*\nAzimuth: -?\d"
    if not re.search(f"{in_json}|{in_csv}", head) or re.search(r"(?i)track|axis", head):
        raise SolarlibError(
            "it is for a tilted or tracking plane, not GHI; ask PVGIS for a fixed slope of 0"
        )


def pvgis(text: str) -> Parsed:
    kind = "json" if text.lstrip().startswith("{") else "csv"
    text = text if kind == "json" else as_commas(text)
    if "G(h)" in text:
        frame, meta = iotools.read_pvgis_tmy(io.BytesIO(text.encode()), kind, map_variables=False)
    else:
        _require_horizontal(text[:5000])
        # In CSV pvlib needs the empty line that ends the table.
        spaced = re.sub(r"(?m)^(\d{8}:\d{4},.*\n)(?!\d{8}:)", r"\1\n", text)
        frame, meta = iotools.read_pvgis_hourly(io.StringIO(spaced), kind, map_variables=False)
        frame["G(h)"] = frame.filter(regex=r"^G[bdr]?\(i\)$").sum(axis=1, min_count=1)
        frame = frame.rename(columns={"Gb(i)": "Gb(h)", "Gd(i)": "Gd(h)"})
    place = meta["inputs"].get("location", meta["inputs"])
    if "H_sun" in frame:
        # An hour without data is written as a night: no irradiance, and a solar elevation of 0.
        sun = solarposition.ephemeris(frame.index, place["latitude"], place["longitude"])
        is_blank = (frame["H_sun"] == 0) & (frame["G(h)"] == 0) & (sun["elevation"] > RISEN)
        frame = frame.assign(**frame.filter(regex="^G").mask(is_blank, axis=0))
        if is_blank.any():
            blank = counted(is_blank.sum(), "daytime hour")
            frame.attrs["notes"] = [f"PVGIS wrote zeros for {blank} without data, now left missing"]
    return _timed(frame), site_in(place, None)
