"""A Jupyter kernel that runs in this Python environment, whatever kernels are registered."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

SETTINGS = {"OMP_NUM_THREADS": "1", "NUMPY_MADVISE_HUGEPAGE": "0"}
"""Defaults for the kernel's environment.

Idle BLAS threads spin on the cores that a chapter's own jobs need, and a virtual machine can be
slow to supply huge pages of memory.
"""
LONGEST_SOCKET_PATH = 96
"""Bytes. macOS allows 103 and Linux 107, and Jupyter appends a number."""
ARGUMENTS = [
    "--HistoryManager.hist_file=:memory:",
    # Every chapter begins with this slow import, which need not wait for its first cell.
    "--IPKernelApp.exec_lines=__import__('solarlib.book.notebook')",
]


@contextmanager
def started_kernel() -> Iterator[AsyncKernelManager]:
    """The manager of a new kernel, which gets ready in its own process while the caller goes on."""
    clients = []

    class Manager(AsyncKernelManager):
        # papermill leaves its client open when the kernel is not its own.
        def client(self, **options: Any) -> Any:
            clients.append(super().client(**options))
            return clients[-1]

    with tempfile.TemporaryDirectory() as scratch:
        kernel = Manager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        socket = Path(scratch, "kernel")
        # Otherwise the kernel listens on the loopback address, as Jupyter's do by default.
        if sys.platform != "win32" and len(os.fsencode(socket)) <= LONGEST_SOCKET_PATH:
            kernel.transport, kernel.ip = "ipc", str(socket)
        try:
            start: Any = kernel.start_kernel
            run_sync(start)(extra_arguments=ARGUMENTS, env={**SETTINGS, **os.environ})
            yield kernel
        finally:
            for client in clients:
                client.stop_channels()
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)(now=True)
