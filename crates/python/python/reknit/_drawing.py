"""Prepares the data for `Network.draw`, from plain values or from the result of a query."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._edges import by_row_of_links
from ._ids import Ids
from ._question import Chosen
from ._snapped import Snapped


def located(solver: _native.Network, ids: Ids, chosen: Chosen) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The labels of these sources or targets, and a row of x and y for each."""
    if isinstance(chosen, Snapped):
        return chosen.ids, chosen._points.given
    vertices = ids.select(chosen).ravel()
    return ids.array[vertices], solver.places()[vertices]


def is_target(solver: _native.Network, ids: Ids, sources: Chosen, targets: Chosen) -> list[bool]:
    """Whether each source is also a target: the same vertex, or a point with the same label and coordinates."""

    def keys(side: Chosen) -> list[tuple[bool, Any, bytes]]:
        labels, places = located(solver, ids, side)
        return [
            (isinstance(side, Snapped), label, place.tobytes()) for label, place in zip(labels, places, strict=True)
        ]

    known = set(keys(targets))
    return [key in known for key in keys(sources)]


def subject(values: Any, labels: NDArray[Any], decay: float | None) -> dict[str, Any]:
    """The columns that the extension module draws, with an entry for each of the sources' `labels`."""
    names = set(getattr(values, "columns", values if isinstance(values, dict) else ()))
    if {"link", "flow"} <= names:
        return {"flows": by_row_of_links(values["flow"], "the flows"), "ratios": getattr(values, "_saturations", None)}
    if {"from", "distance"} <= names:
        return {"distances": _nearest(values, labels)}
    if {"vertex", "reachable", "total"} <= names:
        if list(values["vertex"]) != labels.tolist():
            raise ValueError(
                "the summary has other sources than the map; give draw the same sources, in the same order"
            )
        mass = np.asarray(values["mass"], dtype=np.float64) if "mass" in names else None
        reachable, total = (
            np.asarray(values["reachable"], dtype=np.uint64),
            np.asarray(values["total"], dtype=np.float64),
        )
        return {"reachable": reachable, "total": total, "mass": mass, "decay": decay}
    shown = np.asarray(values, dtype=np.float64).ravel()
    if len(shown) != len(labels):
        raise ValueError(f"there are {len(labels)} sources, and {len(shown)} values")
    return {"values": shown}


def _nearest(pairs: Any, labels: NDArray[Any]) -> NDArray[np.float64]:
    """Each source's least distance in the table. A source that has no row there reaches nothing."""
    least = dict.fromkeys(labels.tolist(), np.inf)
    if len(least) < len(labels):
        raise ValueError("some sources share a label, so their rows cannot be told apart; give each a label of its own")
    for source, distance in zip(pairs["from"], pairs["distance"], strict=True):
        if source not in least:
            raise ValueError(f"the table has the source {source!r}, and the map has not; give draw the same sources")
        least[source] = min(least[source], distance)
    return np.array(list(least.values()), dtype=np.float64)
