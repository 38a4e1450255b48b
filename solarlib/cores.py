"""Running independent jobs in parallel on this machine's processor cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

Result = TypeVar("Result")


def cores() -> int:
    """Count the cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(job: Callable[..., Result], *arguments: Iterable[Any]) -> list[Result]:
    """Compute `list(map(job, *arguments))`, with one thread for each core.

    This is faster only if the jobs spend their time in NumPy or compiled code that releases the
    GIL. Give each job its own generator from `arrays.generators`, or its random numbers will depend
    on the timing of the threads.
    """
    with ThreadPoolExecutor(cores()) as threads:
        return list(threads.map(job, *arguments))
