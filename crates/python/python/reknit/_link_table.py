"""The columns of the table that a network was made of, which an assignment may name later."""

import copy
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native, _tables


@dataclass(frozen=True)
class LinkTable:
    """The table that a network was built from.

    A file's cells are already in `attributes`. The cells of a frame or a graph stay in `columns` until they are needed.
    A pickle keeps neither, and `is_lost` records that.
    """

    attributes: _native.Attributes | None = None
    columns: Sequence[tuple[Hashable, Any]] | None = None
    is_tntp: bool = False
    is_lost: bool = False
    # The ids that a table of nodes gives the zones, if they are not those of their nodes.
    zone_ids: list[str] | None = None

    def native(self, solver: _native.Network) -> _native.Attributes | None:
        """The table with all its cells, if there is one."""
        if self.columns is None:
            return self.attributes
        numbers = {
            index: np.asarray(cells, np.float64) for index, (_, cells) in enumerate(self.columns) if _are_numbers(cells)
        }
        texts = {index: _tables.coded(cells) for index, (_, cells) in enumerate(self.columns) if index not in numbers}
        attributes = self.attributes or _native.Attributes(solver, [str(name) for name, _ in self.columns])
        return attributes.with_cells(numbers, texts)

    def stored(self) -> dict[str, Any]:
        """Return the constructor arguments that a pickle stores."""
        is_lost = self.is_lost or self.attributes is not None or self.columns is not None
        return {"is_tntp": self.is_tntp, "is_lost": is_lost, "zone_ids": self.zone_ids}


def copies(columns: Iterable[tuple[Hashable, Any]], geometry: int | None) -> list[tuple[Hashable, Any]]:
    """Copy a frame's columns, except the geometries, so that later changes to the frame do not affect them."""
    return [(name, [] if index == geometry else _copy(cells)) for index, (name, cells) in enumerate(columns)]


def _copy(cells: Any) -> Any:
    return copy.copy(cells) if hasattr(cells, "__len__") else []


def _are_numbers(cells: Any) -> bool:
    dtype = getattr(cells, "dtype", None)
    return isinstance(dtype, np.dtype) and dtype.kind in "iuf" and np.ndim(cells) == 1
