"""Where each module or name of an earlier release lives now, so that old programs keep working.

When you move or rename something that was released, add a row to `MOVED`. If the module that held
a name is still there, also end that module with `__getattr__ = moved_from(__name__)`.
"""

import importlib
import pkgutil
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Released path: today's path, within `solarlib`. A name without a row follows its module.
MOVED = {
    "averaging": "core.averaging",
    "batch.workers.cores": "cores.cores",
    "chapters": "book.chapters",
    "claims": "book.verdicts",
    "cli.parsers.batch": "cli.parsers",
    "cli.parsers.book": "cli.parsers",
    "cli.parsers.compare": "cli.parsers",
    "cli.parsers.output": "cli.parsers.common",
    "cli.parsers.records": "cli.parsers",
    "cli.parsers.synthesis": "cli.parsers",
    "clock": "quality.clock",
    "datasets": "core.datasets",
    "explorers": "book.explorers",
    "handout": "book.handout",
    "indices": "core.indices",
    "inspection": "quality.inspection",
    "io.columns": "io.tables.columns",
    "io.dates": "io.tables.dates",
    "io.formats": "io.providers.formats",
    "io.layout": "io.tables.layout",
    "io.names": "io.tables.names",
    "io.numbers": "io.tables.numbers",
    "io.numbers.MISSING_CODES": "core.screening.MISSING_CODES",
    "io.numbers.OVERRANGE_CODES": "core.screening.OVERRANGE_CODES",
    "io.pvlib_readers": "io.providers.pvlib_readers",
    "io.pvlib_readers.epw": "io.providers.weather_years.epw",
    "io.pvlib_readers.nsrdb": "io.providers.weather_years.nsrdb",
    "io.pvlib_readers.tmy2": "io.providers.weather_years.tmy2",
    "io.pvlib_readers.tmy3": "io.providers.weather_years.tmy3",
    "io.reader.READING_OPTIONS": "io.options.READING_OPTIONS",
    "io.settle": "io.infer",
    "io.settle.Settlement": "io.infer.Inference",
    "io.settle.settle": "io.infer.infer_shift",
    "io.source": "io.tables.source",
    "io.stamps": "io.tables.stamps",
    "io.stamps.TYPICAL_YEAR": "core.typical_year.TYPICAL_YEAR",
    "io.stamps.join_typical_year": "core.typical_year.join_typical_year",
    "io.table": "io.tables.table",
    "io.weather_files": "io.writers.weather_files",
    "io.weather_files.OFFSET": "io.writers.sam.OFFSET",
    "io.weather_files.ROWS_AT_ONCE": "io.writers.rows.ROWS_AT_ONCE",
    "io.weather_files.SAM_COLUMNS": "io.writers.sam.COLUMNS",
    "io.weather_files.SYNTHETIC": "io.writers.header_text.SYNTHETIC",
    "io.weather_files.cautions": "io.writers.cautions.simulator_cautions",
    "io.weather_files.credit_in": "io.writers.header_text.credit_in",
    "io.weather_files.write_epw": "legacy.weather_files.write_epw",
    "io.weather_files.write_sam": "legacy.weather_files.write_sam",
    "io.writer": "io.writers.writer",
    "io.writers.weather_files.write_epw": "legacy.weather_files.write_epw",
    "io.writers.weather_files.write_sam": "legacy.weather_files.write_sam",
    "io.zones.to_utc": "legacy.zones.to_utc",
    "ledger": "book.ledger",
    "markup": "book.markup",
    "models.analogue_days": "models.years.analogue_days",
    "models.clear_sky": "models.downscaler.clear_sky",
    "models.clues": "models.downscaler.features",
    "models.downscaler.BRIGHTEST": "models.downscaler.tuning.DEFAULT.max_index",
    "models.downscaler.DIM": "models.downscaler.tuning.DEFAULT.dim",
    "models.from_totals": "models.years.from_totals",
    "models.markov_paths": "models.dpgmm.markov_paths",
    "models.parabola.days.fit_trends": "legacy.parabola.fit_trends",
    "models.parabola.fit_trends": "legacy.parabola.fit_trends",
    "models.parabola_days": "models.parabola.days",
    "models.shelf": "models.downscaler.fragment_index",
    "models.shelf.RoughnessGuess": "models.downscaler.regression.RandomFeatureRidge",
    "models.shelf.Shelf": "models.downscaler.fragment_index.FragmentIndex",
    "models.sky_days": "models.dpgmm.sky_days",
    "models.splicing": "models.downscaler.splicing",
    "notebook": "book.notebook",
    "page": "book.page",
    "papers.bsrn_sites.largest_printed_gap": "legacy.clustering.largest_printed_gap",
    "papers.bsrn_sites.sensitivity": "legacy.clustering.sensitivity",
    "papers.bsrn_sites.table1": "legacy.clustering.table1",
    "papers.guiana.readings": "papers.guiana.tables",
    "papers.guiana.winning_laws": "legacy.guiana.winning_laws",
    "parameters": "book.parameters",
    "plots.clusters.type_portraits": "legacy.clustering.type_portraits",
    "plots.clusters.weights_and_agreement": "legacy.clustering.weights_and_agreement",
    "record": "core.record",
    "record.KINDS": "core.provenance.KINDS",
    "report": "book.report",
    "scorecard_page": "book.scorecard_page",
    "separation": "models.separation",
    "shadows": "quality.shadows",
    "stats.criteria.KNOWN_LAWS": "stats.recovery.KNOWN_LAWS",
    "stats.criteria.recovery_rates": "stats.recovery.recovery_rates",
    "stats.dpgmm.exact": "stats.dpgmm",
    "stats.dpgmm_algebra": "stats.dpgmm.algebra",
    "stats.dpgmm_chain": "stats.dpgmm.chain",
    "stats.dpgmm_chain.METROPOLIS_STEPS": "stats.dpgmm.parameters.METROPOLIS_STEPS",
    "stats.dpgmm_exact": "stats.dpgmm",
    "stats.dpgmm_kernel": "stats.dpgmm.kernel",
    "stats.dpgmm_kernel.draw_base": "stats.dpgmm.parameters.draw_base",
    "stats.dpgmm_kernel.draw_components": "stats.dpgmm.parameters.draw_components",
    "stats.dpgmm_kernel.log_likelihood": "stats.dpgmm.parameters.log_likelihood",
    "stats.dpgmm_kernel.split_or_merge": "stats.dpgmm.split_merge.split_or_merge",
    "stats.likelihood": "stats.laws.likelihood",
    "stats.newton": "stats.laws.newton",
    "stats.newton.Survey": "stats.laws.newton.Objective",
    "stats.newton.climb": "stats.laws.newton.maximise",
    "stats.partitions.adjusted_rand": "legacy.clustering.adjusted_rand",
    "stats.partitions.class_scores": "legacy.clustering.class_scores",
    "stats.partitions.variational": "legacy.clustering.variational",
    "stats.recognition": "legacy.guiana",
    "stats.rice_likelihood": "stats.laws.rice_likelihood",
    "sun": "core.sun",
    "sun_textbook": "core.sun_textbook",
    "timegrid": "core.timegrid",
    "validation.clipping.INVERTER": "legacy.clipping.INVERTER",
    "validation.clipping.clipping_loss": "legacy.clipping.clipping_loss",
    "validation.clipping.dc_power": "legacy.clipping.dc_power",
}


def moved_from(module: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, which finds the names and submodules that have left it."""

    def find(name: str) -> Any:
        if new_path := _new_path(f"{module}.{name}"):
            return pkgutil.resolve_name(new_path)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def _new_path(old_path: str) -> str | None:
    package, _, within = old_path.partition(".")
    return f"solarlib.{MOVED[within]}" if package == "solarlib" and within in MOVED else None


class _OldPathImporter:
    """Lets `import` find a module at its old path. See `importlib.abc` for the three methods."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _new_path(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old_path = module.__name__
        moved = importlib.import_module(str(_new_path(old_path)))
        # The old path gives the very same module, with its renamed members under both names.
        for old_name in MOVED:
            parent, _, name = f"solarlib.{old_name}".rpartition(".")
            if parent == old_path:
                vars(moved).setdefault(name, moved_from(old_path)(name))
        sys.modules[old_path] = moved


def install() -> None:
    """Make the old paths importable. Real modules are looked for first."""
    sys.meta_path.append(_OldPathImporter())
