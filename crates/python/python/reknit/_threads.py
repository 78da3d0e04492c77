"""The `threads` argument."""

import operator


def thread_count(threads: int | None) -> int:
    """The count as the extension takes it, where 0 is one for each core."""
    if threads is None:
        return 0
    if operator.index(threads) < 1:
        raise ValueError(f"threads is {threads}; give 1 or more, or None for all cores")
    return threads
