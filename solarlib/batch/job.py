"""The work at one station of a batch, its summary, and the file that lets a run resume."""

import dataclasses
import hashlib
import json
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from solarlib.arrays import whole_number, without_nan
from solarlib.batch.stations import Station, is_folder_name
from solarlib.book.chapters import run_chapter
from solarlib.book.markup import table_csv
from solarlib.book.verdicts import claims_in
from solarlib.core.record import Record
from solarlib.core.timegrid import describe_step
from solarlib.errors import SolarlibError
from solarlib.files import bundled, refuse_to_overwrite, write_text
from solarlib.io.options import READING_OPTIONS
from solarlib.io.reader import paths_of, read
from solarlib.io.writers.writer import write
from solarlib.models.loading import load_model
from solarlib.papers import survey
from solarlib.quality import clean
from solarlib.synthesis import downscale
from solarlib.validation.variability import ramps

STAMP, MINUTES = "done.json", "minutes.parquet"
OUTDATED = ".outdated"
_DATA_SUFFIXES = (".json", ".csv", ".parquet")
DOWNSCALE_OPTIONS = {"seed": 0, "speed": 1.0, "plant_area": 0.0}
SURVEY_OPTIONS = {"seed": survey.SEED}
SURVEY_ROW = "survey.csv"


@cache
def installed_digest() -> str:
    """A digest of the installed code, packaged models, bundled data and chapters.

    The version number would not do: it stays the same between two commits.
    """
    files = [
        *Path(__file__).parents[1].rglob("*.py"),
        *(path for path in bundled("data").rglob("*") if path.suffix in _DATA_SUFFIXES),
        *bundled("notebooks").glob("*.ipynb"),
    ]
    return hashlib.sha256(b"".join(sorted(map(_digest_of, files)))).hexdigest()


def _digest_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


@dataclass(frozen=True)
class Outcome:
    """A station's result: a `reason` if it failed, or else its `files`, with the main one first."""

    reason: str = ""
    files: list[str] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=dict)
    claims: list[dict[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    survey_row: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Job:
    """The work at one station: a chapter, the survey, or otherwise downscaling.

    Its paths are absolute, because another process runs it.
    """

    station: Station
    chapter: str | None
    parameters: dict[str, Any]
    model: Path | None
    output: Path
    survey: bool = False
    lesson: bool = False

    @property
    def folder(self) -> Path:
        return self.output / self.station.name

    def _fingerprint(self) -> str:
        """A digest of everything that the result depends on."""
        options = self.parameters | self.station.options
        # A source has no file to read, so its name must stand for its data.
        sources = [] if paths_of(self.station.files) else self.station.files
        work = [self.chapter, self.survey, self.lesson, sources, sorted(options.items())]
        digest = hashlib.sha256(json.dumps([installed_digest(), *work]).encode())
        for path in [*paths_of(self.station.files), *filter(None, [self.model])]:
            if not path.is_file():
                raise SolarlibError(f"{path} is not a plain file")
            digest.update(_digest_of(path))
        return digest.hexdigest()

    def finished(self) -> Outcome | None:
        """The outcome of an earlier run of the same job, if its files are all still there."""
        try:
            stamp = json.loads((self.folder / STAMP).read_text("utf-8"))
            outcome = Outcome(**stamp["outcome"])
            whole = all((self.folder / name).is_file() for name in outcome.files)
            return outcome if whole and stamp["fingerprint"] == self._fingerprint() else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def mark_outdated(self) -> None:
        """Rename the results of an earlier run, so that none looks current if this one fails."""
        if not is_folder_name(self.station.name):
            return
        with suppress(OSError, ValueError, LookupError, TypeError):
            stamp = json.loads((self.folder / STAMP).read_text("utf-8"))
            for name in [*stamp["outcome"]["files"], STAMP]:
                path = self.folder / Path(name).name
                with suppress(SolarlibError):
                    refuse_to_overwrite(self.station.files, path)
                    if path.is_file():
                        path.replace(path.with_name(path.name + OUTDATED))

    def run(self) -> Outcome:
        """Do the work. Any error is returned as the reason for failure, and stops no other job."""
        try:
            if self.station.fault:
                raise SolarlibError(self.station.fault)
            fingerprint = self._fingerprint()
            (self.folder / STAMP).unlink(missing_ok=True)
            options: dict[str, Any] = self.parameters | self.station.options
            record = read(
                self.station.files, **{k: options[k] for k in READING_OPTIONS if k in options}
            )
            work = self._chapter if self.chapter else self._survey if self.survey else self._minutes
            outcome = work(record, options)
            stamp = {"fingerprint": fingerprint, "outcome": dataclasses.asdict(outcome)}
            write_text(self.folder / STAMP, json.dumps(stamp, indent=1, default=float) + "\n")
            for name in [*outcome.files, STAMP]:
                (self.folder / (name + OUTDATED)).unlink(missing_ok=True)
        except Exception as error:
            kind = "" if isinstance(error, SolarlibError) else f"{type(error).__name__}: "
            return Outcome(kind + (str(error).strip().split("\n")[-1] or "no reason given"))
        return outcome

    def _chapter(self, record: Record, options: dict[str, Any]) -> Outcome:
        import nbformat

        files = self.station.files
        values = options | {"station": files[0] if len(files) == 1 else list(files)}
        done = run_chapter(str(self.chapter), self.folder, values, lesson=self.lesson)
        names = [path.name for path in (done.report, done.notebook, *done.tables)]
        claims = list(claims_in(nbformat.read(done.notebook, 4)))
        return Outcome("", names, _summary(record), claims, list(done.warnings))

    def _survey(self, record: Record, options: dict[str, Any]) -> Outcome:
        try:
            seed = whole_number(int(options.get("seed", survey.SEED)), "the seed", 0)
        except ValueError:
            raise SolarlibError(f"the seed must be a whole number, not {options['seed']}") from None
        record = clean(record)
        statistics = survey.measure(record, seed=seed)
        if not statistics:
            raise SolarlibError("the record is too short or too coarse for the survey's statistics")
        row = survey.describe(record) | {"source": record.provenance.credit} | statistics
        refuse_to_overwrite(paths_of(self.station.files), self.folder / SURVEY_ROW)
        table = pd.DataFrame([{"name": self.station.name} | row])
        write_text(self.folder / SURVEY_ROW, table_csv(table))
        warnings = list(record.provenance.warnings)
        return Outcome("", [SURVEY_ROW], _summary(record), [], warnings, row)

    def _minutes(self, record: Record, options: dict[str, Any]) -> Outcome:
        given = {name: options.get(name, default) for name, default in DOWNSCALE_OPTIONS.items()}
        try:
            seed = whole_number(int(given["seed"]), "the seed", 0)
            speed, area = float(given["speed"]), float(given["plant_area"])
        except ValueError:
            raise SolarlibError(f"each of these options must be a number: {given}") from None
        if "seed" not in self.station.options:
            # Neighbours with one seed and one satellite cell would share their clouds.
            seed = zlib.crc32(f"{seed} {self.station.name}".encode())
        refuse_to_overwrite(paths_of(self.station.files), self.folder / MINUTES)
        model = None if self.model is None else load_model(self.model)
        made = downscale(record, model=model, speed=speed, plant_area=area, seed=seed)
        write(
            made.replace(provenance=made.provenance.noting(f"seed {seed}")), self.folder / MINUTES
        )
        changes = without_nan(ramps(made, made.sun.above(5)))
        summary = _summary(record) | {
            "ramp_99": float(np.percentile(changes, 99)) if len(changes) else None
        }
        return Outcome("", [MINUTES], summary, [], list(made.provenance.warnings))


def _summary(record: Record) -> dict[str, Any]:
    about = survey.describe(clean(record)) | {"step": describe_step(record.step)}
    names = ("lat", "lon", "step", "complete_days", "daily_kwh_m2", "clearness")
    return {name: about[name] for name in names}
