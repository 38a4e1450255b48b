"""`solarlib batch`."""

import argparse
import os
from contextlib import closing

from solarlib.arrays import whole_number
from solarlib.batch import index, workers
from solarlib.batch.job import DOWNSCALE_OPTIONS, SURVEY_OPTIONS, Job
from solarlib.batch.stations import read_list
from solarlib.book import parameters
from solarlib.book.chapters import Chapter
from solarlib.cli.messages import tell
from solarlib.cores import cores
from solarlib.errors import SolarlibError
from solarlib.files import refuse_to_overwrite
from solarlib.io.options import READING_OPTIONS
from solarlib.models.loading import load_model
from solarlib.stats.smoothing import check_area


def _jobs(args: argparse.Namespace) -> list[Job]:
    if args.chapter is None:
        defaults = dict.fromkeys(READING_OPTIONS)
        defaults |= SURVEY_OPTIONS if args.survey else DOWNSCALE_OPTIONS
        known = {name: parameters.Parameter(value, "") for name, value in defaults.items()}
    else:
        known = Chapter(args.chapter).parameters
        del known["station"]
    if args.model:
        if not args.downscale:
            raise SolarlibError("--model is used only with --downscale; remove it")
        load_model(args.model)
    if args.lesson and args.chapter is None:
        raise SolarlibError("--lesson is used only with --chapter; remove it")
    seed = {} if args.seed is None or "seed" not in known else {"seed": args.seed}
    area = {} if args.plant_area is None else {"plant_area": args.plant_area}
    if area and not args.downscale:
        raise SolarlibError("--plant-area is used only with --downscale; remove it")
    given = parameters.checked(seed | area | dict(args.parameter), known)
    check_area(given.get("plant_area", 0))  # type: ignore[arg-type]
    stations, notes = read_list(args.stations, known)
    for note in notes:
        tell(f"note: {args.stations}: {note}")
    if args.output.exists() and not args.output.is_dir():
        raise SolarlibError(f"{args.output} is a file; the output must be a folder")
    for name in (index.PAGE, index.TABLE, index.SURVEY):
        inputs = [args.stations, *(file for station in stations for file in station.files)]
        refuse_to_overwrite(inputs, args.output / name)
    model = args.model and args.model.resolve()
    work = args.chapter, given, model, args.output.resolve(), args.survey, args.lesson
    return [Job(station, *work) for station in stations]


def batch(args: argparse.Namespace) -> int:
    """Run one job at each station of a list. A second run resumes the first."""
    count = whole_number(cores() if args.workers is None else args.workers, "--workers")
    jobs = _jobs(args)
    outcomes = {
        job.station.name: done for job in jobs if not job.station.fault and (done := job.finished())
    }
    if outcomes:
        tell(f"{len(outcomes)} of {len(jobs)} stations are done already")
    waiting = [job for job in jobs if job.station.name not in outcomes]
    for job in waiting:
        job.mark_outdated()
    # One thread each: the stations fill the cores, and sums do not depend on how many there are.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    running = (
        workers.on_cluster(waiting, args.scheduler)
        if args.scheduler
        else workers.on_cores(waiting, count)
    )
    with closing(running):
        for number, (job, done) in enumerate(running, len(outcomes) + 1):
            outcomes[job.station.name] = done
            state = f"failed: {done.reason}" if done.reason else "done"
            tell(f"[{number}/{len(jobs)}] {job.station.name}: {state}")
            for warning in done.warnings:
                tell(f"warning: {job.station.name}: {warning}")

    listed = [(job.station.name, outcomes[job.station.name]) for job in jobs]
    title = "A survey of the papers' claims" if args.survey else "Downscaled to one minute"
    title = Chapter(args.chapter).title if args.chapter else title
    index.write_index(args.output, title, listed)
    failed = sum(bool(done.reason) for _, done in listed)
    failures = f"; {failed} of {len(jobs)} failed" if failed else ""
    tell(f"wrote {args.output / index.PAGE}{failures}")
    return 1 if failed else 0
