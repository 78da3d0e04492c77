"""What data frames, Arrow tables and dictionaries of columns have in common: columns, geometries and a CRS."""

import importlib
import json
import struct
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import is_missing

# Other cells, such as geometries, say nothing about the links, and their text is long and slow to make.
PLAIN = (str, int, float, np.generic, list, tuple, set)


def as_table(source: Any) -> Any:
    """A GeoSeries as a frame, and a bare Arrow stream as a table. Anything else stays as it is."""
    if hasattr(source, "geom_type") and hasattr(source, "to_frame"):
        return source.to_frame("geometry")
    if hasattr(source, "__arrow_c_stream__") and not hasattr(source, "columns"):
        return importlib.import_module("pyarrow").table(source)
    return source


def plain(table: Any) -> Any:
    """An Arrow table as a dictionary of arrays. Anything else stays as it is."""
    if not hasattr(table, "column_names"):
        return table
    if len(set(table.column_names)) < len(table.column_names):
        raise ValueError(f"some columns share a name; rename them, since the names are {table.column_names}")
    return {name: table.column(name).to_numpy(zero_copy_only=False) for name in table.column_names}


def columns(table: Any) -> list[tuple[Hashable, Any]]:
    """Each column with its name. The named levels of an index follow, since OSMnx keeps an edge's ends there."""
    table = plain(table)
    names = list(getattr(table, "columns", table))
    if len(set(names)) < len(names):
        return [(name, table.iloc[:, position]) for position, name in enumerate(names)]
    levels = [name for name in getattr(getattr(table, "index", None), "names", []) if name not in (None, *names)]
    return [(name, table[name]) for name in names] + [(name, table.index.get_level_values(name)) for name in levels]


def text(cell: Any) -> str:
    """A cell as the readers take it, which is empty for a missing value."""
    if isinstance(cell, np.ndarray):
        cell = cell.tolist()
    is_number = hasattr(cell, "__float__")
    return str(cell) if (is_number or isinstance(cell, PLAIN)) and not is_missing(cell) else ""


def coded(column: Iterable[Any], spell: Callable[[Any], str] = text) -> tuple[list[str], NDArray[np.uint32]]:
    """Dictionary-encode a column: return its distinct cells, and each row's index into them."""
    positions: dict[str, int] = {}
    rows = np.fromiter((positions.setdefault(spell(cell), len(positions)) for cell in column), np.uint32)
    return list(positions), rows


def geometry_position(table: Any, names: list[Hashable]) -> int | None:
    """Which of the columns holds the geometries, if any does."""
    declared = _geo_metadata(table).get("primary_column") or getattr(table, "active_geometry_name", None)
    if isinstance(declared, str) and declared in names:
        return names.index(declared)
    return _native.geometry_column(list(map(str, names)))


def geometries(cells: Iterable[Any]) -> list[bytes]:
    """Each geometry in well-known text or binary, and empty where there is none."""
    return [_geometry(cell) for cell in cells]


def _geometry(cell: Any) -> bytes:
    if isinstance(cell, str | bytes):
        return cell.encode() if isinstance(cell, str) else cell
    if hasattr(cell, "wkb"):
        return bytes(cell.wkb)
    if getattr(cell, "geom_type", None) == "LineString":
        points = np.array([point[:2] for point in cell.coords], dtype="<f8")
        return struct.pack("<BII", 1, 2, len(points)) + points.tobytes()
    return b""


def system(table: Any) -> str | None:
    """The coordinate reference system of a GeoDataFrame, a GeoSeries, GeoParquet or GeoArrow."""
    if not hasattr(table, "column_names"):
        return spelled(getattr(table, "crs", None))
    if geo := _geo_metadata(table):
        return spelled(geo["columns"][geo["primary_column"]].get("crs", "OGC:CRS84"))
    extensions = ((field.metadata or {}).get(b"ARROW:extension:metadata", b"") for field in table.schema)
    return next((spelled(json.loads(it).get("crs")) for it in extensions if b'"crs"' in it), None)


def spelled(crs: Any) -> str | None:
    """Convert a CRS to a code or well-known text. It may be a string, a pyproj object or PROJJSON."""
    if isinstance(crs, dict) and "id" in crs:
        return f"{crs['id']['authority']}:{crs['id']['code']}"
    if isinstance(crs, dict):
        return str(crs.get("name", "unnamed"))
    return crs if isinstance(crs, str) else crs.to_wkt() if hasattr(crs, "to_wkt") else None


def _geo_metadata(table: Any) -> dict[str, Any]:
    metadata = table.schema.metadata if hasattr(table, "column_names") else None
    return dict(json.loads((metadata or {}).get(b"geo", b"{}")))
