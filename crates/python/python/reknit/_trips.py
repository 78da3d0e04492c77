"""Tables of trips as users give them: a file, a frame that is a list or a matrix, or an array."""

import itertools
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _tables

FIRST_ROWS = 200
AS_A_LIST = "for a list of trips, give a frame or a dictionary with the columns from, to and trips"


def read(zones: _native.Zones, trips: Any, notes: list[str]) -> _native.Trips:
    """The table in the form that the extension module takes. Each guess is added to `notes`."""
    if isinstance(trips, str | os.PathLike):
        table, own_notes = zones.read(os.fsdecode(trips))
    elif _is_table(trips):
        table, own_notes = _of_frame(zones, trips.to_frame() if hasattr(trips, "to_frame") else trips, notes)
    else:
        return _of_array(zones, trips)
    notes.extend(own_notes)
    return table


def _is_table(trips: Any) -> bool:
    """Return whether `trips` is a labelled table. A frame with default labels has no ids, and counts as an array."""
    if hasattr(trips, "columns"):
        return not (_counts_from_0(getattr(trips, "index", None)) and _counts_from_0(trips.columns))
    return hasattr(trips, "to_frame") or isinstance(trips, Mapping)


def _counts_from_0(axis: Any) -> bool:
    """Whether the index or the columns of a frame are those that pandas gives it by default."""
    return type(axis).__name__ == "RangeIndex" and (axis.start, axis.step) == (0, 1)


def _of_array(zones: _native.Zones, trips: Any) -> _native.Trips:
    if isinstance(trips, list | tuple) and trips and all(isinstance(row, tuple) and len(row) == 3 for row in trips):
        raise ValueError(f"tuples of three could be a list or a matrix; {AS_A_LIST}, and for a matrix an array")
    amounts = _amounts(trips.toarray() if hasattr(trips, "toarray") else trips)
    if amounts.ndim != 2:
        raise ValueError(
            f"the trips have the shape {amounts.shape}; give a row for each source and a column for each target"
        )
    return zones.of_matrix(np.ascontiguousarray(amounts))


def _of_frame(zones: _native.Zones, frame: Any, notes: list[str]) -> tuple[_native.Trips, list[str]]:
    if isinstance(frame, Mapping) and any(isinstance(key, tuple) for key in frame):
        raise ValueError(f"the trips have pairs as their keys; {AS_A_LIST}")
    columns = _tables.columns(frame)
    names, cells = [str(name) for name, _ in columns], [column for _, column in columns]
    first_rows = [list(map(_tables.text, row)) for row in itertools.islice(zip(*cells, strict=False), FIRST_ROWS)]
    chosen, own_notes = _native.trip_columns(names, first_rows)
    notes.extend(own_notes)
    if chosen is None:
        return _of_labelled_matrix(zones, frame, notes)
    (origins, rows), (destinations, columns_of_rows) = (_coded(cells[end]) for end in chosen[0])
    amounts = np.ones(len(rows)) if chosen[1] is None else _amounts(cells[chosen[1]])
    if not rows.shape == columns_of_rows.shape == amounts.shape:
        raise ValueError("the columns of the trips differ in length")
    return zones.of_list([origins, destinations], [rows, columns_of_rows], amounts)


def _of_labelled_matrix(zones: _native.Zones, frame: Any, notes: list[str]) -> tuple[_native.Trips, list[str]]:
    advice = "a list needs columns named from, to and trips, and a matrix its zones' ids as its index and its columns"
    if not hasattr(frame, "index"):
        raise ValueError(f"the columns of the trips are not clear; {advice}")
    if getattr(frame.index, "nlevels", 1) > 1:
        raise ValueError("the levels of the trips' index are not clear; name them with rename_axis(['from', 'to'])")
    # A frame that was never given an index counts its rows from 0, which would be taken for ids.
    if _counts_from_0(frame.index) and list(map(str, frame.index)) != list(map(str, frame.columns)):
        raise ValueError(f"the trips have no index; {advice}")
    amounts = _amounts(frame)
    if np.isnan(amounts).any():
        notes.append("missing values among the trips were read as no trips")
    rows, columns = np.nonzero(np.nan_to_num(amounts, nan=0, posinf=1, neginf=1))
    ids = [list(map(str, axis)) for axis in (frame.index, frame.columns)]
    return zones.of_list(ids, [rows.astype(np.uint32), columns.astype(np.uint32)], amounts[rows, columns])


def _coded(ids: Iterable[Any]) -> tuple[list[str], NDArray[np.uint32]]:
    """Return the distinct ids as text, and each row's index into them."""
    if isinstance(dtype := getattr(ids, "dtype", None), np.dtype) and dtype.kind in "iu":
        different, rows = np.unique(np.asarray(ids), return_inverse=True)
        return list(map(str, different.tolist())), rows.astype(np.uint32)
    return _tables.coded(ids, str)


def _amounts(given: Any) -> NDArray[np.float64]:
    try:
        with warnings.catch_warnings(action="error"):
            return np.asarray(np.ma.filled(np.asanyarray(given).astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError, Warning) as error:
        raise ValueError(f"an amount of trips is not a number: {error}") from None
