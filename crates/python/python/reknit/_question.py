"""Converts the user's sources and targets to the form that the extension module takes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import Ids, Selection, Vertices
from ._snapped import Snapped
from ._threads import thread_count

Chosen: TypeAlias = Selection | Snapped
Entries: TypeAlias = Vertices | _native.Snapped


@dataclass(frozen=True)
class Side:
    """The sources or the targets. `names` has the label of each point, or the id of each vertex of the network.

    One id in place of a list has the shape ().
    """

    entries: Entries
    names: NDArray[Any]
    shape: tuple[int, ...]

    @classmethod
    def of(cls, ids: Ids, chosen: Chosen) -> Self:
        """Resolve a `sources` or `targets` argument against the network's `ids`."""
        if isinstance(chosen, Snapped):
            return cls(chosen._points, chosen.ids, chosen.ids.shape)
        if hasattr(chosen, "columns"):
            raise ValueError("a table is no list of ids; give one of its columns, or for points network.snap of it")
        selected = ids.select(chosen)
        return cls(selected.ravel(), ids.array, selected.shape)

    @cached_property
    def labels(self) -> NDArray[Any]:
        """The label of each entry."""
        return self.names.copy() if isinstance(self.entries, _native.Snapped) else self.names[self.entries]

    @property
    def are_points(self) -> bool:
        """Whether the entries are points, and not vertices."""
        return isinstance(self.entries, _native.Snapped)

    def labels_for_a_file(self) -> NDArray[np.int64] | list[str]:
        """The labels as integers or text."""
        return self.labels if self.labels.dtype == np.int64 else list(map(str, self.labels.tolist()))


class Question:
    """The extension module's query, with the data needed to present its results under the user's labels."""

    def __init__(self, network: _native.Network, ids: Ids, sources: Chosen, targets: Chosen, threads: int | None):
        self.rows, self.columns, self.threads = Side.of(ids, sources), Side.of(ids, targets), thread_count(threads)
        self.native = _native.Question(network, self.rows.entries, self.columns.entries, self.threads)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the result matrix. One id in place of a list drops its dimension."""
        return self.rows.shape + self.columns.shape

    @property
    def dimensions(self) -> tuple[slice | int, ...]:
        """The index expression that reduces a two-dimensional matrix to `shape`."""
        return tuple(slice(None) if side.shape else 0 for side in (self.rows, self.columns))

    def of_pairs(self) -> _native.Question:
        """Check that the sources and targets can be paired by position, and return the native query.

        One id or one point is used for every pair, but a list of one id is not.
        """
        sides = self.rows, self.columns
        sizes = [len(side.entries) for side in sides if side.shape and not (side.are_points and side.shape == (1,))]
        if len(set(sizes)) > 1:
            raise ValueError(f"pairs need as many targets as sources, and there are {sizes[0]} and {sizes[1]}")
        return self.native
