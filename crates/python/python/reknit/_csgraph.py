"""scipy's `shortest_path` and `dijkstra`."""

from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._sparse import compressed_rows, source_vertices
from ._threads import thread_count

Method: TypeAlias = Literal["auto", "FW", "D", "BF", "J"]
Distances: TypeAlias = NDArray[np.float64]
Paths: TypeAlias = tuple[Distances, NDArray[np.int32]]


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
        If false, an edge can be used in both directions.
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
    result: Distances | Paths = dijkstra(csgraph, directed, indices, return_predecessors, unweighted, threads=threads)
    return result


def dijkstra(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = np.inf,
    min_only: bool = False,
    *,
    threads: int | None = None,
) -> Any:
    """Shortest paths as `scipy.sparse.csgraph.dijkstra` gives them, by whichever method is fastest.

    The arguments, results and errors are those of `shortest_path`, and these:

    Parameters
    ----------
    limit
        A path that is longer counts as none. The work shrinks with the limit.
    min_only
        If true, the result is one row: each vertex's distance from the nearest of `indices`. With
        `return_predecessors`, a third result gives that source, or -9999.
    """
    if not limit >= 0:
        raise ValueError(f"limit must be >= 0, and is {limit}")
    first_out, heads, weights = compressed_rows(csgraph, unweighted)
    graph, size = (first_out, heads, weights, bool(directed)), len(first_out) - 1
    sources, thread_limit = source_vertices(indices, size), thread_count(threads)
    if min_only:
        nearest = _native.from_nearest_source(graph, sources.ravel(), limit)
        return nearest if return_predecessors else nearest[0]
    distances, predecessors = _native.shortest_path(
        graph, sources.ravel(), limit, bool(return_predecessors), thread_limit
    )
    shape = (*sources.shape, size)
    return distances.reshape(shape) if predecessors is None else (distances.reshape(shape), predecessors.reshape(shape))
