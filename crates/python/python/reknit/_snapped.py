"""Points that have been snapped to the roads of a network."""

import warnings
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import _native, _places

PICKLE_VERSION = 1


class Snapped:
    """Points that have been snapped to the roads, as `Network.snap` returns them.

    Pass them as the sources or targets of any network that has the same roads. They can be pickled.

    `points[key]` selects points by position and returns another `Snapped`. The key is an index, a slice, a list of
    indices or a boolean mask.
    """

    _points: _native.Snapped
    _labels: NDArray[Any]

    def __init__(self, *_arguments: object) -> None:
        raise TypeError("make Snapped points with Network.snap")

    @classmethod
    def _of(cls, points: _native.Snapped, labels: NDArray[Any]) -> Self:
        snapped = cls.__new__(cls)
        labels.flags.writeable = False
        snapped._points, snapped._labels = points, labels
        return snapped

    @property
    def ids(self) -> NDArray[Any]:
        """An array of the labels that identify the points in results."""
        return self._labels

    @property
    def gaps(self) -> NDArray[np.float64]:
        """An array of the distances from each point to its road. Path distances do not include these gaps.

        The unit is metres, or the coordinates' own unit if they lie in a plane.
        """
        return self._points.gaps

    @property
    def places(self) -> NDArray[np.float64]:
        """An array with a row of x and y for each point, which gives its nearest place on a road."""
        return self._points.places

    def __len__(self) -> int:
        return len(self._labels)

    def __getitem__(self, key: Any) -> Self:
        if isinstance(key, str):
            raise IndexError(f"points are picked by position; for a label, give the mask points.ids == {key!r}")
        indices = np.atleast_1d(np.arange(len(self), dtype=np.uintp)[key])
        if indices.ndim != 1:
            raise IndexError("points have one dimension; give an index, a slice, a list of indices or a mask")
        return self._of(self._points.picked(indices), self._labels[indices])

    def __contains__(self, label: object) -> bool:
        return label in self._labels.tolist()

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "points": self._points.to_bytes(), "ids": self._labels}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != PICKLE_VERSION:
            raise ValueError(f"this pickle has format {state['version']}, which needs a later version of reknit")
        self._points, self._labels = _native.Snapped(state["points"]), state["ids"].view()
        self._labels.flags.writeable = False

    def __repr__(self) -> str:
        return f"<reknit.Snapped: {self._points.account()}>"


def snap(solver: _native.Network, points: Any, y: Any, max_snap: float, to: str) -> Snapped:
    """Snap the points to the roads of `solver`, and warn about those that were moved or are cut off."""
    labels, rows = _places.labelled(points, y)
    if not max_snap >= 0:
        raise ValueError(f"max_snap is {max_snap}; give 0 or more")
    if (is_lacking := ~np.isfinite(rows).all(axis=1)).any():
        raise ValueError(f"the point {labels.item(is_lacking.argmax())!r} lacks a coordinate")
    snapped, notes = solver.snap(rows.ravel(), _places.system_of(points), list(map(str, labels.tolist())), max_snap, to)
    _places.warn_of_unused_ids(points, labels, stacklevel=4)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return Snapped._of(snapped, labels)
