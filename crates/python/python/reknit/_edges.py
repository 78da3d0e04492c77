"""Networks from arrays of edges."""

from collections.abc import Hashable, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._ids import Ids, id_array
from ._made import Made
from ._places import Geography


def from_edges(
    tails: Iterable[Hashable],
    heads: Iterable[Hashable],
    weights: ArrayLike | None,
    directed: ArrayLike,
    along: Mapping[str, ArrayLike] | None,
    ids: Ids | None = None,
    geography: Geography | None = None,
) -> Made:
    """Build a network from edges. Its vertices are `ids`, or else the ids that occur in the edges."""
    tails, heads = id_array(tails), id_array(heads)
    weights = np.ones(len(tails)) if weights is None else reals(weights)
    one_way = np.full(len(tails), directed) if np.ndim(directed) == 0 else np.asarray(directed)
    if along is not None and not hasattr(along, "items"):
        raise ValueError("along must map each name to its values, as in {'length': lengths}")
    quantities = [] if along is None else [(str(name), reals(values)) for name, values in along.items()]
    for name, column in [("heads", heads), ("weights", weights), ("directed", one_way), *quantities]:
        if column.shape != tails.shape:
            raise ValueError(f"there are {len(tails)} tails, and {name} has the shape {column.shape}")
    if not ((one_way == 0) | (one_way == 1)).all():
        raise ValueError("directed must be True or False, for all edges or for each")
    if (is_invalid := ~(weights >= 0)).any():
        edge = is_invalid.argmax()
        raise ValueError(
            f"the edge from {tails.item(edge)!r} to {heads.item(edge)!r} has the weight {weights[edge]}; "
            "shortest paths need weights of 0 or more"
        )
    for name, values in quantities:
        if (is_invalid := ~np.isfinite(values) & np.isfinite(weights)).any():
            edge = is_invalid.argmax()
            raise ValueError(
                f"the edge from {tails.item(edge)!r} to {heads.item(edge)!r} has {values[edge]} for {name!r}; "
                "a quantity along the paths must be a finite number"
            )
    ids = ids or Ids.among(tails, heads)
    ends = [ids.vertices(tails), ids.vertices(heads)]
    solver, notes = _native.Network.from_edges(
        ids.array.size, ends, weights, one_way.astype(np.uint8), quantities, geography
    )
    return Made(solver, ids, notes)


def by_row_of_links(given: ArrayLike, name: str) -> NDArray[np.float64]:
    """Return one value for each row of `Network.links`, in row order. Error messages call the values `name`."""
    values, index = reals(given), getattr(given, "index", None)
    if values.ndim != 1:
        raise ValueError(f"{name} have the shape {values.shape}; give one for each row of links")
    # Sorting a frame of the links keeps each row's number as its index.
    if hasattr(index, "equals") and (rows := np.asarray(index)).dtype.kind in "iu":
        order = np.argsort(rows)
        values = values[order] if np.array_equal(rows[order], np.arange(values.size)) else values
    return values


def new_weights(weights: ArrayLike) -> NDArray[np.float64]:
    """Check and return one weight for each row of `Network.links`."""
    values = by_row_of_links(weights, "the weights")
    if (is_invalid := ~(values >= 0)).any():
        row = is_invalid.argmax()
        raise ValueError(f"row {row} has the weight {values[row]}; shortest paths need weights of 0 or more")
    return values


def reals(weights: ArrayLike) -> NDArray[np.float64]:
    """Convert the weights to float64, with NaN for missing values."""
    given = np.asanyarray(weights)
    # numpy would drop the unit of a duration, the imaginary part of a number, and a mask.
    if given.dtype.kind in "mMc":
        raise ValueError(f"the weights are {given.dtype}; convert them to real numbers")
    try:
        return np.asarray(np.ma.filled(given.astype(np.float64), np.nan))
    except (TypeError, ValueError) as error:
        raise ValueError(f"a weight or a quantity is not a number: {error}") from None
