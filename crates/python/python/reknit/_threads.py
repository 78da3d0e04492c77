"""The `threads` argument."""

import operator


def thread_count(threads: int | None) -> int:
    """Return the thread count for the extension module, in which 0 means one thread for each core."""
    if threads is None:
        return 0
    if operator.index(threads) < 1:
        raise ValueError(f"threads is {threads}; give 1 or more, or None for all cores")
    return threads
