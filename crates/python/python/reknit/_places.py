"""Extracts coordinates from arrays, data frames, GeoSeries and the attributes of graphs."""

import os
import warnings
from collections.abc import Hashable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native, _tables
from ._ids import Ids, id_array

Coordinates: TypeAlias = Literal["degrees", "plane"] | None


class Geography(NamedTuple):
    """Where a network lies. Without `places`, which are by id, its vertices lie at the ends of the `geometries`."""

    places: NDArray[np.float64] | None
    geometries: list[bytes]
    # The columns that tell tunnels, bridges and the like from ordinary roads.
    columns: list[tuple[str, list[str]]]
    system: str | None
    # What the system says that the coordinates are, and what the user says.
    stated: Coordinates
    coordinates: Coordinates
    is_osm: bool


def labelled(points: Any, y: Any = None) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The labels, which are an index or else the positions, and a row of x and y for each point."""
    if isinstance(points, str | os.PathLike):
        raise TypeError(
            f"give the points themselves, not a file's name; pandas.read_csv({str(points)!r}) reads a table"
        )
    points = _tables.plain(points)
    index = getattr(points, "index", None)
    if y is not None:
        rows = _columns([points, y])
    elif hasattr(points, "geom_type"):
        rows = _columns([points.x, points.y] if index is None else [points.geometry.x, points.geometry.y])
    elif hasattr(points, "keys"):
        names = list(points.keys())
        if (found := _native.coordinate_columns(list(map(str, names)))) is not None:
            rows = _columns([points[names[column]] for column in found[0]])
        elif (geometry := _native.geometry_column(list(map(str, names)))) is not None:
            rows = _native.points_in(_tables.geometries(points[names[geometry]]))
        else:
            raise ValueError(f"the points need the columns lon and lat, or x and y, and have {names}")
    else:
        rows = np.atleast_2d(np.asarray(points, dtype=np.float64))
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise ValueError(f"the points have the shape {rows.shape}; give a row of x and y for each")
    # The `index` of a list is a method.
    return np.arange(len(rows)) if index is None or callable(index) else id_array(list(index)), rows


def system_of(points: Any) -> tuple[str | None, bool]:
    """The points' coordinate system if they name one, and whether their columns are called longitude and latitude."""
    table = _tables.plain(points)
    has_columns = hasattr(table, "keys") and not hasattr(table, "geom_type") and getattr(table, "ndim", 2) == 2
    found = _native.coordinate_columns(list(map(str, table.keys()))) if has_columns else None
    return _tables.system(points), found is not None and found[1]


def warn_of_unused_ids(points: Any, labels: NDArray[Any], stacklevel: int = 3) -> None:
    """Warn if the points have an id column but are labelled by row number.

    The command uses that column, so a user could otherwise join the results to the wrong points.
    """
    points = _tables.plain(points)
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
    """Warn if a node table marks centroids. This is called when `centroids` was not given."""
    nodes = _tables.plain(nodes)
    for name in getattr(nodes, "columns", nodes if isinstance(nodes, Mapping) else ()):
        if _native.marks_centroids(str(name), nodes[name]):
            cause = f"the nodes' {name!r} marks centroids, and paths may pass through them"
            warnings.warn(f"{cause}; centroids= bars that", stacklevel=3)


def _columns(columns: list[Any]) -> NDArray[np.float64]:
    return np.column_stack([np.asarray(column, dtype=np.float64) for column in columns])


def geography_of_frames(
    nodes: Any,
    edges: Any,
    columns: list[tuple[Hashable, Any]],
    geometry: int | None,
    ids: Ids,
    coordinates: Coordinates,
) -> Geography | None:
    """Return the geography from a node table or from the edges' `geometry` column, or None if there is neither."""
    if nodes is None and geometry is None:
        return None
    names, source = [str(name) for name, _ in columns], edges if nodes is None else nodes
    return Geography(
        places=None if nodes is None else _places_of_nodes(_tables.plain(nodes), ids),
        geometries=[] if geometry is None else _tables.geometries(columns[geometry][1]),
        columns=[(names[it], list(map(_tables.text, columns[it][1]))) for it in _native.kind_columns(names)],
        system=_tables.system(source),
        stated=_of_crs(getattr(source, "crs", None)),
        coordinates=coordinates,
        is_osm="osmid" in names,
    )


def _places_of_nodes(nodes: Any, ids: Ids) -> NDArray[np.float64]:
    """Return the coordinates of `ids` from a node table, whose ids are its `node_id` column or its index."""
    labels, rows = labelled(nodes)
    if "node_id" in getattr(nodes, "columns", nodes):
        labels = id_array(nodes["node_id"])
    else:
        warn_of_unused_ids(nodes, labels, stacklevel=6)
    row_of = {label: row for row, label in enumerate(labels.tolist())}
    found = np.array([row_of.get(id_, -1) for id_ in ids.array.tolist()], dtype=np.int64)
    if (found < 0).any():
        raise ValueError(
            f"nodes has no row for {ids.array.item((found < 0).argmax())!r}; its ids are its index or node_id"
        )
    return rows[found].ravel()


def geography_of_graph(graph: Any, edges: list[Any], coordinates: Coordinates) -> Geography | None:
    """Return the geography from the nodes' `x` and `y` and the edges' `geometry`, as OSMnx stores them.

    The result is None unless every node has numeric coordinates.
    """
    try:
        places = np.array([(data["x"], data["y"]) for _, data in graph.nodes(data=True)], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    if places.ndim != 2 or not (abs(places) < 1e150).all():
        return None
    names = list({name: None for *_, data in edges for name in data if isinstance(name, str)})
    kinds = [names[column] for column in _native.kind_columns(names)]
    return Geography(
        places=places.ravel(),
        geometries=_tables.geometries(data.get("geometry") for *_, data in edges),
        columns=[(name, [_tables.text(data.get(name)) for *_, data in edges]) for name in kinds],
        system=_tables.spelled(graph.graph.get("crs")),
        stated=None,
        coordinates=coordinates,
        is_osm="osmid" in names,
    )


def _of_crs(crs: Any) -> Coordinates:
    return ("degrees" if crs.is_geographic else "plane") if hasattr(crs, "is_geographic") else None
