"""The clock of the measurements, and the core that they run on."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


def seconds_of(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


@contextmanager
def on_one_core() -> Iterator[None]:
    """Keeps this thread, and the threads that it starts, on one core. It does nothing on a system that cannot do that.

    Linux keeps freed memory for the core that freed it, and a virtual machine supplies other memory much more slowly.
    Results are freed on the main thread, where the rivals also compute. reknit computes on a worker thread, which could
    otherwise run on another core and get the slower memory.
    """
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
