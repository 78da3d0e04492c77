"""Coordinates as users have them: in arrays, data frames, GeoSeries and the attributes of graphs."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import Ids, id_array

Coordinates: TypeAlias = Literal["degrees", "plane"] | None
Layout: TypeAlias = tuple[NDArray[np.float64], list[NDArray[np.float64]], str | None, bool]


def labelled(points: Any, y: Any = None) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The labels, which are an index or else the positions, and a row of x and y for each point."""
    if isinstance(points, str | os.PathLike):
        raise TypeError(
            f"give the points themselves, not a file's name; pandas.read_csv({str(points)!r}) reads a table"
        )
    index = getattr(points, "index", None)
    if y is not None:
        rows = _columns([points, y])
    elif hasattr(points, "geom_type"):
        rows = _columns([points.x, points.y] if index is None else [points.geometry.x, points.geometry.y])
    elif hasattr(points, "keys"):
        names = list(points.keys())
        if (found := _native.coordinate_columns(list(map(str, names)))) is None:
            raise ValueError(f"the points need the columns lon and lat, or x and y, and have {names}")
        rows = _columns([points[names[column]] for column in found])
    else:
        rows = np.atleast_2d(np.asarray(points, dtype=np.float64))
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise ValueError(f"the points have the shape {rows.shape}; give a row of x and y for each")
    # The `index` of a list is a method.
    return np.arange(len(rows)) if index is None or callable(index) else id_array(list(index)), rows


def warn_of_unused_ids(points: Any, labels: NDArray[Any], stacklevel: int = 3) -> None:
    """The command takes a column `id`, so results that are labelled by row would be joined to the wrong points."""
    names = list(points) if isinstance(points, Mapping) else list(getattr(points, "columns", ()))
    are_rows = labels.dtype == np.int64 and getattr(getattr(points, "index", None), "name", None) is None
    column = _native.id_column(list(map(str, names)))
    if are_rows and column is not None and list(points[names[column]]) != labels.tolist():
        name = names[column]
        advice = f"a data frame's set_index({name!r}) takes that"
        warnings.warn(
            f"the points are labelled by their rows, not by the column {name!r}; {advice}", stacklevel=stacklevel
        )


def warn_of_open_centroids(nodes: Any) -> None:
    """For a table of nodes that comes without `centroids`."""
    for name in getattr(nodes, "columns", nodes if isinstance(nodes, Mapping) else ()):
        if _native.marks_centroids(str(name), nodes[name]):
            cause = f"the nodes' {name!r} marks centroids, and paths may pass through them"
            warnings.warn(f"{cause}; centroids= bars that", stacklevel=3)


def _columns(columns: list[Any]) -> NDArray[np.float64]:
    return np.column_stack([np.asarray(column, dtype=np.float64) for column in columns])


def layout_of_frames(nodes: Any, edges: Any, ids: Ids, coordinates: Coordinates) -> Layout:
    """From a table of nodes, whose ids are its index or its column `node_id`, and from the edges' `geometry`."""
    labels, rows = labelled(nodes)
    if "node_id" in getattr(nodes, "columns", nodes):
        labels = id_array(nodes["node_id"])
    else:
        warn_of_unused_ids(nodes, labels, stacklevel=5)
    row_of = {label: row for row, label in enumerate(labels.tolist())}
    found = np.array([row_of.get(id_, -1) for id_ in ids.array.tolist()], dtype=np.int64)
    if (found < 0).any():
        raise ValueError(
            f"nodes has no row for {ids.array.item((found < 0).argmax())!r}; its ids are its index or node_id"
        )
    columns = getattr(edges, "columns", edges)
    shapes = _shapes(edges["geometry"]) if "geometry" in columns else []
    return rows[found].ravel(), shapes, coordinates or _of_crs(getattr(nodes, "crs", None)), "osmid" in columns


def layout_of_graph(graph: Any, edges: list[Any], coordinates: Coordinates) -> Layout | None:
    """From the nodes' `x` and `y` and the edges' `geometry`, as in OSMnx. None unless every node has such numbers."""
    try:
        places = np.array([(data["x"], data["y"]) for _, data in graph.nodes(data=True)], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    if places.ndim != 2 or not (abs(places) < 1e150).all():
        return None
    is_osm = any("osmid" in data for *_, data in edges[:1])
    return places.ravel(), _shapes(data.get("geometry") for *_, data in edges), coordinates, is_osm


def _shapes(geometries: Iterable[Any]) -> list[NDArray[np.float64]]:
    """A link without a line of shapely's kind is straight."""
    lines: Iterable[Any] = (
        line.coords if getattr(line, "geom_type", None) == "LineString" else [] for line in geometries
    )
    return [np.array([point[:2] for point in line], dtype=np.float64).ravel() for line in lines]


def _of_crs(crs: Any) -> Coordinates:
    return None if crs is None else "degrees" if crs.is_geographic else "plane"
