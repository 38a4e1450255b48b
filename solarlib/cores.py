"""Using this machine's cores for jobs that do not depend on each other."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

Result = TypeVar("Result")


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(job: Callable[..., Result], *arguments: Iterable[Any]) -> list[Result]:
    """`list(map(job, *arguments))`, with a thread for each core.

    It pays only where the time goes in NumPy or compiled loops, which let other threads run.
    Give each job its own stream from `arrays.generators`, or the draws would depend on timing.
    """
    with ThreadPoolExecutor(cores()) as threads:
        return list(threads.map(job, *arguments))
