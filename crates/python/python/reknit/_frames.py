"""Networks from data frames. The readers' own rules choose the columns, and only those are fetched."""

import contextlib
import itertools
import warnings
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _tables
from ._edges import reals
from ._ids import Ids, id_array, is_missing
from ._link_table import LinkTable, copies
from ._made import Made
from ._options import for_reader
from ._places import Coordinates, Geography, geography_of_frames
from ._tables import coded, text

WEIGHT_NAMES = ["weight", "length"]
FIRST_ROWS = 200
PROMISED_ENDS = [("from", "to"), ("source", "target"), ("u", "v"), ("from_node_id", "to_node_id")]
# The name under which an array in `directed` joins the columns.
GIVEN_DIRECTIONS = "the given directions"


def read(frame: Any, *, directed: Any, nodes: Any, coordinates: Coordinates, **options: Any) -> Made:
    """Build a network with one link for each row of the frame. Warn about each guess."""
    frame = _tables.as_table(frame)
    columns = _tables.columns(frame)
    if directed is not None:
        options |= _promised_defaults([name for name, _ in columns], options)
    if np.ndim(directed) > 0:
        columns, directed = [*columns, (GIVEN_DIRECTIONS, list(directed))], GIVEN_DIRECTIONS
    if isinstance(directed, str):
        options["oneway"], directed = _column_of_bools(columns, directed, options["oneway"]), None
    names, cells = [str(name) for name, _ in columns], [column for _, column in columns]
    first_rows = [list(map(text, row)) for row in itertools.islice(zip(*cells, strict=False), FIRST_ROWS)]
    geometry = _tables.geometry_position(frame, [name for name, _ in columns])
    if geometry is not None and nodes is None:
        of_layer = for_reader(directed=directed, wants_map=True, coordinates=coordinates, **options)
        if _is_layer(names, first_rows, cells, geometry, of_layer):
            return _read_layer(names, cells, geometry, _tables.system(frame), of_layer)
    for keyword in ("join", "levels"):
        if options[keyword] is not None:
            raise ValueError(f"{keyword}= needs a geometry column of lines, and no nodes=")
    options = for_reader(directed=directed, **options)
    with _naming_the_edge():
        planned = _native.Frame(names, first_rows, options)
    ends, numbers, texts = planned.wanted
    tails, heads = (id_array(cells[end]) for end in ends)
    for column in [*ends, *numbers, *texts]:
        if len(cells[column]) != len(tails):
            raise ValueError(f"there are {len(tails)} rows, and {names[column]!r} has {len(cells[column])}")
    ids = Ids.among(tails, heads)
    values = {column: reals(cells[column]) for column in numbers}, {column: coded(cells[column]) for column in texts}
    geography = geography_of_frames(nodes, frame, columns, geometry, ids, coordinates)
    with _naming_the_edge(tails, heads):
        loaded = planned.read([ids.vertices(tails), ids.vertices(heads)], *values, 0, geography)
    _warn(loaded["notes"])
    made = Made.of(loaded, Ids(ids.array[loaded["ids"]]))
    made.table = LinkTable(loaded["attributes"], copies(columns, geometry))
    return made


def _is_layer(
    names: list[str], first_rows: list[list[str]], cells: list[Any], geometry: int, options: dict[str, Any]
) -> bool:
    """Whether the geometries must say where the links meet. The reader gets them as text, under a usual name."""
    shapes = _tables.geometries(itertools.islice(cells[geometry], FIRST_ROWS))
    spelled = (shape.hex() if shape[:1] in (b"\0", b"\1") else shape.decode(errors="replace") for shape in shapes)
    rows = [[*row[:geometry], shape, *row[geometry + 1 :]] for row, shape in zip(first_rows, spelled, strict=False)]
    # A frame can have several geometry columns. The others are renamed, so that the reader finds the active one.
    others = [name if _native.geometry_column([name]) is None else "another geometry" for name in names]
    return _native.is_layer([*others[:geometry], "geometry", *others[geometry + 1 :]], rows, options)


def _read_layer(names: list[str], cells: list[Any], geometry: int, system: str | None, options: dict[str, Any]) -> Made:
    shapes = _tables.geometries(cells[geometry])
    others = [(name, list(map(text, cells[column]))) for column, name in enumerate(names) if column != geometry]
    for name, column in others:
        if len(column) != len(shapes):
            raise ValueError(f"there are {len(shapes)} rows, and {name!r} has {len(column)}")
    with _naming_the_edge():
        loaded = _native.read_layer(others, shapes, system, options)
    _warn(loaded["notes"], stacklevel=5)
    return Made.under_own_ids(loaded)


def read_edges(
    edges: list[tuple[Hashable, Hashable, dict[Hashable, Any]]],
    names: list[Hashable],
    ids: Ids,
    geography: Geography | None,
    **options: Any,
) -> Made:
    """The network on `ids` whose links are a graph's edges, and whose columns are their attributes."""
    with _naming_the_edge():
        planned = _native.Frame.of_edges(["edge source", "edge target", *map(str, names)], for_reader(**options))
    tails, heads = id_array([edge[0] for edge in edges]), id_array([edge[1] for edge in edges])
    numbers = {
        column: reals([data.get(names[column - 2], np.nan) for *_, data in edges]) for column in planned.wanted[1]
    }
    with _naming_the_edge(tails, heads):
        ends = [ids.vertices(tails), ids.vertices(heads)]
        loaded = planned.read(ends, numbers, {}, ids.array.size, geography)
    _warn(loaded["notes"])
    return Made.of(loaded, ids)


@contextlib.contextmanager
def _naming_the_edge(*ends: NDArray[Any]) -> Iterator[None]:
    """Reword a reader's error so that it names the faulty edge by its `ends`, or else by its row number."""
    try:
        yield
    except ValueError as error:
        cause, row = error.args[0].replace('"', "'"), error.args[1] if len(error.args) > 1 else None
        if row is not None and not ends:
            cause = f"row {row + 1} {cause}" if cause.startswith("has ") else f"in row {row + 1}, {cause}"
        elif row is not None:
            edge = f"the edge from {ends[0].item(row)!r} to {ends[1].item(row)!r}"
            cause = f"{edge} {cause}" if cause.startswith("has ") else f"for {edge}, {cause}"
        raise ValueError(cause) from None


def _warn(notes: list[str], stacklevel: int = 4) -> None:
    for note in notes:
        warnings.warn(note.replace(" on line ", " in row "), stacklevel=stacklevel)


def _promised_defaults(names: list[Hashable], options: dict[str, Any]) -> dict[str, Any]:
    """Return version 0.1's default columns for the ends and the weight.

    Every call to that version gave `directed`, so a call that gives it must keep these defaults.
    """
    defaults: dict[str, Any] = {}
    if options["columns"] is None:
        pairs = [pair for pair in PROMISED_ENDS if set(pair) <= set(names)]
        if len(pairs) > 1:
            raise ValueError(f"the columns of the edges' ends are not clear; give columns= with two of {names}")
        defaults["columns"] = next(iter(pairs), None)
    if options["weight"] is None and not options["unweighted"]:
        defaults["weight"] = next((name for name in WEIGHT_NAMES if name in names), None)
    return defaults


def _column_of_bools(columns: list[tuple[Hashable, Any]], name: str, oneway: Hashable) -> str:
    """Check that the column `name` holds bools, and return the `oneway` option that `directed=name` stands for."""
    if oneway is not None:
        raise ValueError("oneway= and a column's name in directed= exclude each other")
    if name not in dict(columns):
        raise ValueError(f"there is no column {name!r}; the columns are {list(dict(columns))}")
    if not all(not is_missing(cell) and cell in (0, 1) for cell in dict(columns)[name]):
        raise ValueError("directed must be True or False, for all edges or for each; oneway= takes other codes")
    return f"{name}=directed"
