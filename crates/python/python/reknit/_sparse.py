"""Interprets matrices and source indices by the same rules as scipy."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._ids import refuse_mask

Rows: TypeAlias = tuple[NDArray[np.uintp], NDArray[np.uint32], NDArray[np.float64]]

# scipy takes a dense entry that is this close to zero for no edge.
DENSE_ZERO = 1e-8
# Dense input is converted in bands of so many cells, which bounds the copies and the wait for Ctrl-C.
BAND_CELLS = 1 << 22


def compressed_rows(csgraph: Any, unweighted: bool) -> Rows:
    """Return the edges of a sparse, masked or dense matrix in CSR form."""
    if hasattr(csgraph, "to_scipy_sparse"):
        # This is an array of the package `sparse`. A cell that it does not store must be one that means no edge.
        csgraph = csgraph.to_scipy_sparse(accept_fv=[0, np.inf, np.nan])
    is_sparse = hasattr(csgraph, "tocsr")
    if not is_sparse and not np.ma.isMaskedArray(csgraph):
        csgraph = np.asarray(csgraph)
    if len(csgraph.shape) != 2 or csgraph.shape[0] != csgraph.shape[1]:
        raise ValueError(f"the graph must be a square matrix, and its shape is {csgraph.shape}")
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
    return first_out, heads, weights


def source_vertices(indices: ArrayLike | None, size: int) -> NDArray[np.uint32]:
    """Return the vertices that `indices` selects, or all for None. Negative indices count from the end."""
    if indices is None:
        return np.arange(size, dtype=np.uint32)
    if np.asarray(indices).dtype == bool:
        refuse_mask("numpy.flatnonzero(mask)")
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
    band_rows = max(1, BAND_CELLS // max(1, size))
    for start in range(0, size, band_rows):
        band = matrix[start : start + band_rows]
        values = np.asarray(band, dtype=np.float64)
        if np.ma.isMaskedArray(band):
            is_edge = ~np.ma.getmaskarray(band)
        else:
            is_edge = np.isfinite(values) & (np.abs(values) > DENSE_ZERO)
        first_out[start + 1 : start + band_rows + 1] = np.count_nonzero(is_edge, axis=1)
        heads.append(np.broadcast_to(np.arange(size, dtype=np.uint32), is_edge.shape)[is_edge])
        weights.append(values[is_edge])
    return first_out.cumsum(dtype=np.uintp), np.concatenate(heads), np.concatenate(weights)
