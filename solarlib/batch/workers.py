"""Running jobs on this machine's cores, or on a Dask cluster. Each yields as jobs finish."""

import multiprocessing
import signal
import sys
import threading
from collections.abc import Generator, Sequence
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from solarlib.batch.job import Job, Outcome
from solarlib.errors import SolarlibError
from solarlib.old_paths import moved_from

Finished = Generator[tuple[Job, Outcome], None, None]
CONNECT_SECONDS = 10
WORKER_SECONDS = 20


def _work(job: Job, pipe: Connection) -> None:
    # The parent handles an interrupt. Its SIGTERM unwinds us, so that a chapter's kernel stops too.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    pipe.send(job.run())


def _start_deaf(process: BaseProcess) -> None:
    """Start a process that ignores an interrupt even while it is still importing."""
    if threading.current_thread() is not threading.main_thread():
        return process.start()
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        return process.start()
    finally:
        signal.signal(signal.SIGINT, handler)


def on_cores(jobs: Sequence[Job], workers: int) -> Finished:
    """A process for each job, so that even a crash or a lack of memory costs only its station."""
    context = multiprocessing.get_context("spawn")
    waiting = [job for job in reversed(jobs) if not job.station.fault]
    running: dict[Any, tuple[Job, Any]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                ours, theirs = context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(waiting[-1], theirs))
                _start_deaf(process)
                theirs.close()
                running[ours] = waiting.pop(), process
            pipe: Any = wait(list(running))[0]
            job, process = running[pipe]
            try:
                outcome = pipe.recv()
            except EOFError:
                outcome = Outcome("its process was killed, perhaps for lack of memory")
            process.join()
            del running[pipe]
            yield job, outcome
    finally:
        for _, process in running.values():
            process.terminate()
            process.join()
    yield from ((job, job.run()) for job in jobs if job.station.fault)


def on_cluster(jobs: Sequence[Job], address: str) -> Finished:
    """The workers need solarlib, and the same paths to the inputs and the output folder."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise SolarlibError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise SolarlibError(f"no Dask scheduler answers at {address}; check the address") from None
    with client:
        if jobs:
            try:
                client.wait_for_workers(1, timeout=WORKER_SECONDS)
            except TimeoutError:
                raise SolarlibError(
                    f"the Dask scheduler at {address} has no workers; "
                    f"start some with 'dask worker {address}', and run this again"
                ) from None
        futures = {client.submit(Job.run, job, pure=False): job for job in jobs}
        for future in as_completed(futures, loop=client.loop):
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome(f"the cluster could not run it ({type(error).__name__}: {error})")
            yield futures[future], outcome


__getattr__ = moved_from(__name__)
