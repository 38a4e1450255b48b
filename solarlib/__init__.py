"""The statistics of solar irradiance: four papers checked, and a generator of 1-minute data.

The public interface is `__all__`, here and in `stats`, `validation`, `plots` and `book`.
"""

from typing import TYPE_CHECKING

from solarlib import old_paths
from solarlib.lazy import import_on_use
from solarlib.version import __version__

if TYPE_CHECKING:
    from solarlib.book.chapters import ChapterRun, run_chapter
    from solarlib.core.datasets import paper_table
    from solarlib.core.gaps import fill_gaps
    from solarlib.core.indices import (
        clearness_index,
        daily_totals,
        diffuse_fraction,
        diffuse_index,
        solar_geometry,
    )
    from solarlib.core.record import Provenance, Record, Site
    from solarlib.core.supplied_weather import add_weather
    from solarlib.errors import SolarlibError, UnsuitableRecordError
    from solarlib.io.monthly import MonthlyMeans, read_monthly
    from solarlib.io.reader import read
    from solarlib.io.writers.cautions import simulator_cautions
    from solarlib.io.writers.writer import write
    from solarlib.models.base import Model
    from solarlib.models.downscaler import Downscaler
    from solarlib.models.dpgmm import DpgmmModel
    from solarlib.models.dpgmm.clustering import Clustering, cluster_days
    from solarlib.models.loading import load_model
    from solarlib.models.monthly_beta import MonthlyBeta
    from solarlib.models.parabola import ParabolaModel
    from solarlib.models.parabola.days import DailyParabolas
    from solarlib.models.polo import PoloModel
    from solarlib.models.separation import add_components
    from solarlib.models.tag import TagModel
    from solarlib.quality import QualityReport, check_quality, clean
    from solarlib.quality.clock import ClockCheck, check_clock
    from solarlib.quality.shadows import SkyMap, map_sky
    from solarlib.synthesis import downscale, from_daily, from_monthly
    from solarlib.validation.scorecard import Scorecard, compare
else:
    __getattr__, __dir__ = import_on_use(__name__)

old_paths.install()

__all__ = [
    "ChapterRun",
    "ClockCheck",
    "Clustering",
    "DailyParabolas",
    "Downscaler",
    "DpgmmModel",
    "Model",
    "MonthlyBeta",
    "MonthlyMeans",
    "ParabolaModel",
    "PoloModel",
    "Provenance",
    "QualityReport",
    "Record",
    "Scorecard",
    "Site",
    "SkyMap",
    "SolarlibError",
    "TagModel",
    "UnsuitableRecordError",
    "__version__",
    "add_components",
    "add_weather",
    "check_clock",
    "check_quality",
    "clean",
    "clearness_index",
    "cluster_days",
    "compare",
    "daily_totals",
    "diffuse_fraction",
    "diffuse_index",
    "downscale",
    "fill_gaps",
    "from_daily",
    "from_monthly",
    "load_model",
    "map_sky",
    "paper_table",
    "read",
    "read_monthly",
    "run_chapter",
    "simulator_cautions",
    "solar_geometry",
    "write",
]
