"""Sources and targets, be they ids or points, as the vertices of a network that has them all."""

from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import Ids, Selection, Vertices
from ._snapped import Snapped

Chosen: TypeAlias = Selection | Snapped


@dataclass(frozen=True)
class Side:
    """The sources or the targets. `names` has the label of each vertex from `first_named` on."""

    vertices: Vertices
    shape: tuple[int, ...]
    names: NDArray[Any]
    first_named: int = 0

    def labels(self, vertices: Vertices | None = None) -> NDArray[Any]:
        """Those of some of its vertices, or of all."""
        return self.names[(self.vertices if vertices is None else vertices) - self.first_named]

    def for_a_file(self) -> tuple[Vertices, NDArray[np.int64] | list[str]]:
        """The vertices, and their labels as integers or text."""
        labels = self.labels()
        return self.vertices, labels if labels.dtype == np.int64 else list(map(str, labels.tolist()))


@dataclass(frozen=True)
class Question:
    """With points, `solver` is made for this one question."""

    solver: _native.Network
    rows: Side
    columns: Side

    @classmethod
    def of(cls, solver: _native.Network, ids: Ids, sources: Chosen, targets: Chosen) -> Self:
        """The question to a network that has these `ids`."""
        lists = list(dict.fromkeys(side for side in (sources, targets) if isinstance(side, Snapped)))
        if any(points._solver is not solver for points in lists):
            raise ValueError("the points were snapped to another network")
        vertices_of = {}
        if lists:
            solver, vertices = solver.with_points([points._points for points in lists])
            vertices_of = dict(zip(lists, vertices, strict=True))

        def side(chosen: Chosen) -> Side:
            if not isinstance(chosen, Snapped):
                if hasattr(chosen, "columns"):
                    raise ValueError(
                        "a table is no list of ids; give one of its columns, or for points network.snap of it"
                    )
                selected = ids.select(chosen)
                return Side(selected.ravel(), selected.shape, ids.array)
            names = np.empty(sum(map(len, lists)), chosen.ids.dtype)
            names[vertices_of[chosen] - ids.array.size] = chosen.ids
            return Side(vertices_of[chosen], chosen.ids.shape, names, ids.array.size)

        return cls(solver, side(sources), side(targets))

    @property
    def block(self) -> tuple[Vertices, Vertices]:
        """Every source, and every target."""
        return self.rows.vertices, self.columns.vertices

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the matrix. One id in place of a list drops its dimension."""
        return self.rows.shape + self.columns.shape

    @property
    def dimensions(self) -> tuple[slice | int, ...]:
        """The index that gives a matrix that shape."""
        return tuple(slice(None) if side.shape else 0 for side in (self.rows, self.columns))

    def pairs(self) -> tuple[Vertices, Vertices]:
        """As many sources as targets. One id in place of a list, or one point, serves every pair."""
        starts, ends = self.block
        is_list = [side.shape and not (side.first_named and side.shape == (1,)) for side in (self.rows, self.columns)]
        if all(is_list) and starts.size != ends.size:
            raise ValueError(f"pairs need as many targets as sources, and there are {starts.size} and {ends.size}")
        starts, ends = np.broadcast_arrays(starts, ends)
        return starts.ravel(), ends.ravel()
