"""Running jobs on this machine's cores, or on a Dask cluster. Each yields as jobs finish."""

import multiprocessing
import signal
import sys
import threading
import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from solarlib.batch.job import Job, Outcome
from solarlib.errors import SolarlibError
from solarlib.old_paths import moved_from

Finished = Generator[tuple[Job, Outcome], None, None]
CONNECT_SECONDS = 10
WORKER_SECONDS = 20
"""How long a cluster may be without any worker before the batch gives up."""
POLL_SECONDS = 0.2


def _work(pipe: Connection) -> None:
    # The parent handles an interrupt. Its SIGTERM unwinds us, so that a chapter's kernel stops too.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with suppress(EOFError, ConnectionError):  # The parent has gone.
        while True:
            pipe.send(pipe.recv().run())


def _start_ignoring_interrupts(process: BaseProcess) -> None:
    """Start a process that ignores an interrupt even while it is still importing."""
    if threading.current_thread() is not threading.main_thread():
        return process.start()
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        return process.start()
    finally:
        signal.signal(signal.SIGINT, handler)


def on_cores(jobs: Sequence[Job], workers: int) -> Finished:
    """Run the jobs in separate processes, so that a crash costs only the station that caused it."""
    context = multiprocessing.get_context("spawn")
    waiting = [job for job in reversed(jobs) if not job.station.fault]
    processes: dict[Any, BaseProcess] = {}
    running: dict[Any, Job] = {}
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                # A process takes seconds to import solarlib, so an idle one is used again.
                pipe = next((pipe for pipe in processes if pipe not in running), None)
                if pipe is None:
                    pipe, theirs = context.Pipe()
                    processes[pipe] = context.Process(target=_work, args=(theirs,))
                    _start_ignoring_interrupts(processes[pipe])
                    theirs.close()
                running[pipe] = waiting.pop()
                with suppress(ConnectionError):  # A dead process is noticed below.
                    pipe.send(running[pipe])
            ready: Any = wait(list(running))[0]
            try:
                outcome = ready.recv()
            except (EOFError, ConnectionError):
                outcome = Outcome("its process was killed, perhaps for lack of memory")
                processes.pop(ready).join()
                ready.close()
            yield running.pop(ready), outcome
    finally:
        for pipe, process in processes.items():
            if process.pid is not None:
                process.terminate()
                process.join()
            pipe.close()
    yield from ((job, job.run()) for job in jobs if job.station.fault)


def on_cluster(jobs: Sequence[Job], address: str) -> Finished:
    """The workers need solarlib, and the same paths to the inputs and the output folder."""
    try:
        from distributed import Client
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
        last_seen_a_worker = time.monotonic()
        while futures:
            for future in [future for future in futures if future.done()]:
                yield futures.pop(future), _outcome_of(future)
            if _has_workers(client):
                last_seen_a_worker = time.monotonic()
            elif time.monotonic() - last_seen_a_worker > WORKER_SECONDS:
                reason = "the cluster has no workers left; start some, and run this again"
                yield from ((job, Outcome(reason)) for job in futures.values())
                return
            time.sleep(POLL_SECONDS)


def _outcome_of(future: Any) -> Outcome:
    try:
        return future.result(timeout=WORKER_SECONDS)
    except Exception as error:
        return Outcome(f"the cluster could not run it ({type(error).__name__}: {error})")


def _has_workers(client: Any) -> bool:
    try:
        return client.status == "running" and bool(client.nthreads())
    except OSError:  # The scheduler has gone too.
        return False


__getattr__ = moved_from(__name__)
