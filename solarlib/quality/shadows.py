"""Detecting fixed shadows: solar positions at which the sensor never sees a clear sky."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import ndimage

from solarlib.arrays import Floats, Ints, Mask
from solarlib.core.indices import clearness_index
from solarlib.core.record import Record, require_record

CELL = 2.0
"""The size of a cell of the map, in degrees of elevation and of azimuth."""
SHAPE = (46, 181)
"""The rows and columns of the map, which include the angles of exactly 90 and 360 degrees."""
COARSEST_STEP = 600
"""The longest usable step, in seconds. In a longer interval the sun crosses several cells."""
LEAST_DAYS = 6
"""A cell that the sun crossed on fewer days is not mapped."""
BRIGHT_QUANTILE = 0.9
"""This quantile of the clearness index in a cell represents its clearest conditions."""
USUAL_QUANTILE = 0.75
"""This quantile of the cells at one elevation represents an unobstructed sky there."""
DARK_SHARE = 0.6
"""A cell is dark if it reaches less than this fraction of the unobstructed value."""
LOWEST = 14.0
"""Below this elevation, in degrees, most sites have obstacles, and they block little energy."""
LEAST_DECLINATION_SPAN = 8.0
"""A shadow must span this many degrees of declination: three weeks, longer than most weather."""


@dataclass(frozen=True, eq=False, repr=False)
class SkyMap:
    """The results of `map_sky`: the sky in cells of two degrees of elevation and azimuth.

    Attributes
    ----------
    brightest : pandas.DataFrame
        The 90th percentile of the clearness index, by solar elevation (rows) and azimuth
        (columns). It is NaN in a cell that the sun crossed on fewer than six days.
    shadow : numpy.ndarray of int
        An array of the same shape, which numbers the fixed shadows from 1 and is 0 elsewhere.
    horizon : numpy.ndarray of int
        The same for low obstacles. These are dark areas that are large enough to count only if
        their part below 14 degrees of elevation is included.

    Examples
    --------
    >>> import solarlib
    >>> solarlib.map_sky(solarlib.read("miami")).shadows.empty  # hourly data are too coarse
    True
    """

    brightest: pd.DataFrame
    shadow: Ints
    horizon: Ints = field(default_factory=lambda: np.zeros(SHAPE, np.int64))

    @property
    def shadows(self) -> pd.DataFrame:
        """pandas.DataFrame: The range of azimuth and the top of each fixed shadow, in degrees."""
        return _extents(self.shadow)

    @property
    def low_obstacles(self) -> pd.DataFrame:
        """pandas.DataFrame: The range of azimuth and the top of each low obstacle, in degrees."""
        return _extents(self.horizon)

    def shades(self, record: Record) -> Mask:
        """Find the intervals in which the sensor may be in a fixed shadow.

        Parameters
        ----------
        record : Record
            A record from the same sensor. Only its site and its times are used.

        Returns
        -------
        numpy.ndarray of bool
            True where the sun is in a cell of a fixed shadow, or in a neighbouring cell.
        """
        return np.asarray(ndimage.binary_dilation(self.shadow > 0)[_cells(record)])

    def __repr__(self) -> str:
        kinds = {"fixed shadow": self.shadows, "low obstacle": self.low_obstacles}
        found = [
            f"  a {kind} from azimuth {left:.0f} to {right:.0f}, up to elevation {top:.0f} degrees"
            for kind, extents in kinds.items()
            for left, right, top in extents.itertuples(index=False)
        ]
        title = f"A map of {self.brightest.count().sum():,} cells of sky"
        return "\n".join([title, *found]) if found else f"{title}, with no fixed shadow"


def map_sky(record: Record) -> SkyMap:
    """Map the clearness index by solar position, and find fixed shadows on the sensor.

    Each cell of the sky gets the 90th percentile of the clearness index that was measured with the
    sun in it. A cell is dark if this is below 60 % of the usual value, both at its elevation and
    along the sun's daily path through it. Cloudy weather darkens whole paths, whereas an obstacle
    crosses many. A fixed shadow is therefore a group of dark cells, above 14 degrees of elevation,
    that spans at least eight degrees of declination.

    Parameters
    ----------
    record : Record
        Several months of cleaned GHI. If the step is longer than ten minutes, the map is empty.

    Returns
    -------
    SkyMap

    Examples
    --------
    >>> import solarlib
    >>> sky = map_sky(solarlib.clean(solarlib.read("condat")))
    >>> bool((sky.shadows["azimuth_to"] < 180).all())  # the mornings are shaded
    True
    """
    require_record(record)
    cells = _summarise_cells(record)
    where = tuple(cells.index.get_level_values(level).to_numpy(int) for level in (0, 1))
    brightest, declination, dark = np.full(SHAPE, np.nan), np.zeros(SHAPE), np.zeros(SHAPE, bool)
    brightest[where] = cells["brightest"]
    declination[where] = cells["declination"]
    dark[where] = _is_dark(cells, row=where[0])
    elevation, azimuth = (CELL * (np.arange(size) + 0.5) for size in SHAPE)
    fixed = _fixed_patches(dark, declination)
    shadow = _fixed_patches(dark & (elevation > LOWEST)[:, None], declination)
    horizon = (fixed > 0) & ~np.isin(fixed, fixed[shadow > 0])
    return SkyMap(pd.DataFrame(brightest, elevation, azimuth), shadow, _numbered(horizon))


def _cells(record: Record) -> tuple[Ints, Ints]:
    """Find the row and the column of the sun's cell in each interval."""
    angles = (record.sun.elevation.clip(0), record.sun.azimuth)
    row, column = ((angle // CELL).astype(np.int64) for angle in angles)
    return row, column


def _summarise_cells(record: Record) -> pd.DataFrame:
    """Compute the upper quantile of the clearness index and the mean declination of each cell."""
    sun, clearness = record.sun, clearness_index(record).to_numpy()
    seen = ~np.isnan(clearness) & (sun.step <= COARSEST_STEP)
    table = pd.DataFrame({"clearness": clearness, "day": sun.day, "declination": sun.declination})
    by_cell = table[seen].groupby([index[seen] for index in _cells(record)])
    cells = {
        "brightest": by_cell["clearness"].quantile(BRIGHT_QUANTILE),
        "declination": by_cell["declination"].mean(),
    }
    return pd.DataFrame(cells)[by_cell["day"].nunique() >= LEAST_DAYS]


def _is_dark(cells: pd.DataFrame, row: Ints) -> Mask:
    brightest, track = cells["brightest"], cells["declination"] // CELL
    relative = brightest / brightest.groupby(row).transform("quantile", USUAL_QUANTILE)
    usual_on_track = relative.groupby(track).transform("median").clip(upper=1)
    return np.asarray(relative < DARK_SHARE * usual_on_track)


def _fixed_patches(dark: Mask, declination: Floats) -> Ints:
    """Number the groups of dark cells that span a wide enough range of declination."""
    patches = _numbered(dark)
    fixed = [
        patch
        for patch in range(1, patches.max() + 1)
        if np.ptp(declination[patches == patch]) >= LEAST_DECLINATION_SPAN
    ]
    return _numbered(np.isin(patches, fixed))


def _numbered(cells: Mask) -> Ints:
    """Number the groups of cells that touch at a side or a corner, starting from 1."""
    return np.asarray(ndimage.label(cells, np.ones((3, 3)))[0])


def _extents(patches: Ints) -> pd.DataFrame:
    boxes = ndimage.find_objects(patches)
    rows = [(CELL * across.start, CELL * across.stop, CELL * up.stop) for up, across in boxes]
    return pd.DataFrame(rows, columns=["azimuth_from", "azimuth_to", "up_to_elevation"])
