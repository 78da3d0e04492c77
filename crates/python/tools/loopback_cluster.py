"""A real `dask scheduler` and its `dask worker` processes, listening on 127.0.0.1 only."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from distributed import Client

# Each process serves HTTP even without a dashboard, so that needs an address too.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
START_SECONDS = 120


@dataclass(frozen=True)
class Cluster:
    client: Client
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def loopback_cluster(workers: int) -> Iterator[Cluster]:
    """Workers have one thread each, and no nanny that would restart them."""
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        scheduler_file = Path(folder, "scheduler.json")

        def start(*arguments: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", str(scheduler_file)]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", folder]
        started = [start("worker", *options) for _ in range(workers)]
        # The client alone would wait for the file for ever.
        deadline = time.monotonic() + START_SECONDS
        while not scheduler_file.exists():
            if scheduler.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("the scheduler did not start")
            time.sleep(0.05)
        client = stack.enter_context(Client(scheduler_file=str(scheduler_file), timeout=START_SECONDS))
        client.wait_for_workers(workers, timeout=START_SECONDS)
        yield Cluster(client, started)
