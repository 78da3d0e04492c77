"""The distance matrix and the skims as Dask arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._question import Entries, Question

try:
    import dask
    import dask.array
    from dask.base import tokenize
except ImportError as error:
    raise ImportError("to_dask and dask_skims need Dask; install reknit with its extra, as reknit[dask]") from error


class Job:
    """The data that all chunks share. It is one key of the task graph, so a worker fetches it once and keeps it."""

    def __init__(self, stored: bytes, sources: Entries, targets: Entries, chunks: Any, threads: int) -> None:
        self.network = _native.Network(stored)
        self.rows, self.columns = _split(sources, chunks[0]), _split(targets, chunks[1])
        self.threads = threads
        self.stored_bytes = len(stored) + sum(len(_as_bytes(side)) for side in (sources, targets))

    def __sizeof__(self) -> int:
        # Dask weighs transfers by this.
        return self.stored_bytes

    def question(self, row: int, column: int) -> _native.Question:
        """The question for one chunk."""
        return _native.Question(self.network, self.rows[row], self.columns[column], self.threads)


def _split(entries: Entries, sizes: tuple[int, ...]) -> list[Entries]:
    parts = np.split(np.arange(len(entries), dtype=np.uintp), np.cumsum(sizes)[:-1])
    return [entries.picked(part) if isinstance(entries, _native.Snapped) else entries[part] for part in parts]


def _as_bytes(entries: Entries) -> bytes:
    return entries.to_bytes() if isinstance(entries, _native.Snapped) else entries.tobytes()


def distances(network: _native.Network, question: Question, chunks: Any) -> Any:
    """Return the lazy distance matrix. Nothing here grows with the number of chunks."""
    job, token, chunks = _delayed_job(network, question, chunks, np.dtype(np.float64))
    meta = np.empty((0, 0))
    return dask.array.map_blocks(chunk, job, chunks=chunks, dtype=meta.dtype, meta=meta, name=f"distances-{token}")


def skims(network: _native.Network, question: Question, chunks: Any) -> Any:
    """The distances and the sums, stacked. One task computes all values of a pair, so they belong to one path."""
    count = 1 + len(network.along)
    job, token, chunks = _delayed_job(network, question, chunks, np.dtype((np.float64, count)))
    meta, stacked = np.empty((0, 0, 0)), ((count,), *chunks)
    return dask.array.map_blocks(skimmed_chunk, job, chunks=stacked, dtype=meta.dtype, meta=meta, name=f"skims-{token}")


def _delayed_job(network: _native.Network, question: Question, chunks: Any, cell: Any) -> tuple[Any, str, Any]:
    stored, sides = network.to_bytes(), (question.rows.entries, question.columns.entries)
    chunks = dask.array.core.normalize_chunks(chunks, tuple(map(len, sides)), dtype=cell)
    token = tokenize(stored, *map(_as_bytes, sides), chunks, question.threads)
    # A task, unlike scattered data, can be run again when the workers that hold its result die.
    job = dask.delayed(Job)(stored, *sides, chunks, question.threads, dask_key_name=f"disassembly-{token}")
    return job, token, chunks


def chunk(job: Job, block_id: tuple[int, int]) -> NDArray[np.float64]:
    """Compute one chunk of the distance matrix, independently of the others."""
    return job.question(*block_id).distances()


def skimmed_chunk(job: Job, block_id: tuple[int, int, int]) -> NDArray[np.float64]:
    """Compute one chunk of every skim."""
    _, row, column = block_id
    shape = 1 + len(job.network.along), len(job.rows[row]), len(job.columns[column])
    return job.question(row, column).skims().reshape(shape)
