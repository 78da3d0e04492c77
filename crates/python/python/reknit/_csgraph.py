"""scipy's `shortest_path`, with its rules for what an edge is."""

from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._threads import thread_count

Method: TypeAlias = Literal["auto", "FW", "D", "BF", "J"]
Distances: TypeAlias = NDArray[np.float64]
Paths: TypeAlias = tuple[Distances, NDArray[np.int32]]
Rows: TypeAlias = tuple[NDArray[np.uintp], NDArray[np.uint32], NDArray[np.float64]]

# scipy takes a dense entry that is this close to zero for no edge.
DENSE_ZERO = 1e-8
# Dense input is converted in bands of so many cells, which bounds the copies and the wait for Ctrl-C.
BAND_CELLS = 1 << 22


@overload
def shortest_path(
    csgraph: Any,
    method: Method = ...,
    directed: bool = ...,
    return_predecessors: Literal[False] = ...,
    unweighted: bool = ...,
    overwrite: bool = ...,
    indices: ArrayLike | None = ...,
    *,
    threads: int | None = ...,
) -> Distances: ...
@overload
def shortest_path(
    csgraph: Any,
    method: Method = ...,
    directed: bool = ...,
    *,
    return_predecessors: Literal[True],
    unweighted: bool = ...,
    overwrite: bool = ...,
    indices: ArrayLike | None = ...,
    threads: int | None = ...,
) -> Paths: ...
@overload
def shortest_path(
    csgraph: Any,
    method: Method = ...,
    directed: bool = ...,
    return_predecessors: bool = ...,
    unweighted: bool = ...,
    overwrite: bool = ...,
    indices: ArrayLike | None = ...,
    *,
    threads: int | None = ...,
) -> Distances | Paths: ...
def shortest_path(
    csgraph: Any,
    method: Method = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: ArrayLike | None = None,
    *,
    threads: int | None = None,
) -> Distances | Paths:
    """Shortest paths from all or some vertices, as `scipy.sparse.csgraph.shortest_path` gives them.

    Parameters
    ----------
    csgraph
        The N x N weights. An edge is a stored entry of a sparse matrix, an unmasked entry of a masked array, or
        a finite entry other than zero of a dense one.
    method
        Any of scipy's names. It does not change how the result is computed.
    directed
        If false, an edge can be used both ways.
    return_predecessors
        Whether to return the predecessors too.
    unweighted
        If true, every edge counts as 1.
    overwrite
        Has no effect: `csgraph` is never changed.
    indices
        The sources; all vertices by default. Negative ones count from the end.
    threads
        The most threads to use; one for each core by default. The result does not depend on it.

    Returns
    -------
    distances
        float64 of shape (N, N), or `indices.shape + (N,)`, with `inf` for no path.
    predecessors
        Only if asked for: int32 of the same shape, the vertex before each target, with -9999 for none.

    Raises
    ------
    ValueError
        If a weight is negative, the matrix is not square, or an index is out of range.
    MemoryError
        If the result does not fit in memory.
    """
    if method not in ("auto", "FW", "D", "BF", "J"):
        raise ValueError(f"unrecognized method {method!r}; the methods are 'auto', 'FW', 'D', 'BF' and 'J'")
    if method == "FW" and indices is not None:
        raise ValueError("indices cannot be given with method 'FW'")
    is_sparse = hasattr(csgraph, "tocsr")
    if not is_sparse and not np.ma.isMaskedArray(csgraph):
        csgraph = np.asarray(csgraph)
    if len(csgraph.shape) != 2 or csgraph.shape[0] != csgraph.shape[1]:
        raise ValueError(f"the graph must be a square matrix, and its shape is {csgraph.shape}")
    size = csgraph.shape[0]
    sources = np.arange(size, dtype=np.uint32) if indices is None else _sources(indices, size)

    first_out, heads, weights = _sparse_rows(csgraph) if is_sparse else _dense_rows(csgraph)
    if unweighted:
        weights = np.ones_like(weights)
    elif (is_negative := weights < 0).any():
        arc = is_negative.argmax()
        tail = np.searchsorted(first_out, arc, side="right") - 1
        raise ValueError(
            f"the weight {weights[arc]} at [{tail}, {heads[arc]}] is negative; "
            "for negative weights use scipy.sparse.csgraph.shortest_path"
        )

    distances, predecessors = _native.shortest_path(
        (first_out, heads, weights), bool(directed), sources.ravel(), bool(return_predecessors), thread_count(threads)
    )
    shape = (*sources.shape, size)
    return distances.reshape(shape) if predecessors is None else (distances.reshape(shape), predecessors.reshape(shape))


def _sources(indices: ArrayLike, size: int) -> NDArray[np.uint32]:
    sources = np.asarray(indices, dtype=np.int64)
    outside = sources[(sources < -size) | (sources >= size)]
    if outside.size:
        raise ValueError(f"indices out of range: {outside[0]} is no vertex of a graph of {size}")
    return np.where(sources < 0, sources + size, sources).astype(np.uint32)


def _sparse_rows(matrix: Any) -> Rows:
    # These are the conversions that scipy makes, so repeated entries are summed exactly where it sums them.
    # Changing the type may sum them in place, hence the copy.
    matrix = matrix.tocsr(copy=matrix.dtype != np.float64).astype(np.float64, copy=False)
    stored = matrix.indptr[-1]
    heads = matrix.indices[:stored].astype(np.int32, copy=False).view(np.uint32)
    return matrix.indptr.astype(np.uintp), heads, matrix.data[:stored]


def _dense_rows(matrix: NDArray[Any]) -> Rows:
    size = len(matrix)
    first_out = np.zeros(size + 1, np.uintp)
    heads, weights = [np.empty(0, np.uint32)], [np.empty(0)]
    step = max(1, BAND_CELLS // max(1, size))
    for start in range(0, size, step):
        band = matrix[start : start + step]
        values = np.asarray(band, dtype=np.float64)
        if np.ma.isMaskedArray(band):
            is_edge = ~np.ma.getmaskarray(band)
        else:
            is_edge = np.isfinite(values) & (np.abs(values) > DENSE_ZERO)
        first_out[start + 1 : start + step + 1] = np.count_nonzero(is_edge, axis=1)
        heads.append(np.broadcast_to(np.arange(size, dtype=np.uint32), is_edge.shape)[is_edge])
        weights.append(values[is_edge])
    return first_out.cumsum(dtype=np.uintp), np.concatenate(heads), np.concatenate(weights)
