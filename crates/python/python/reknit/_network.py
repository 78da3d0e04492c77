"""The `Network` class, which is contracted (disassembled) once and then answers any number of queries."""

import dataclasses
import itertools
import os
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Self, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _drawing, _edges, _files, _frames, _graphs, _native, _places, _snapped, _traffic
from ._flows import Equilibrium, Flows
from ._ids import Ids, Selection, Vertices
from ._link_table import LinkTable
from ._made import Made, Measure
from ._options import Along, Keep
from ._places import Coordinates
from ._question import Chosen, Question
from ._results import Pairs, Summary
from ._snapped import Snapped
from ._traffic import Classes, LinkValues

if TYPE_CHECKING:
    import dask.array
    import pandas

PICKLE_VERSION = 1

Skims = dict[str, NDArray[np.float64]]


class Network:
    """A road network that answers shortest-path queries in terms of your own vertex ids.

    Create one with `from_file`, `from_edges`, `from_frame` or `from_networkx`. A network is immutable, can be shared
    between threads, and can be pickled.

    Self-loops are ignored, and only the lightest of several parallel edges counts. An edge with the weight `inf` is
    treated as absent. A negative or missing weight raises `ValueError`.

    Several methods share these arguments:

    - `along` names further quantities, such as a length and a toll, to sum along the shortest paths. Give columns or
      formulas, or a mapping from names to them.
    - `centroids` lists the ids of the zones. A path may start or end at a zone, but never passes through one.
    - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`. An unknown id
      raises `KeyError`.
    - `threads` is the most threads to use. None means one for each core.
    """

    _solver: _native.Network
    _ids: Ids
    _map_notes: Iterable[str] = ()
    _map_error: Exception | None = None
    _measure: Measure = (None, None)
    _table: LinkTable = LinkTable()
    _has_native_ids: bool = False

    def __init__(self, *_arguments: object) -> None:
        raise TypeError("make a Network with Network.from_file, from_edges, from_frame or from_networkx")

    @classmethod
    def _disassembled(cls, made: Made, centroids: Selection) -> Self:
        network = cls.__new__(cls)
        network._solver, network._ids = made.solver, made.ids
        network._map_notes, network._map_error, network._measure = made.map_notes, made.map_error, made.measure
        network._table, network._has_native_ids = made.table, made.has_native_ids
        if centroids is not None:
            network._table = dataclasses.replace(made.table, zone_ids=None)
            network._solver = made.solver.with_centroids(made.ids.select(centroids).ravel())
        network._solver.prepare()
        return network

    @classmethod
    def from_file(
        cls,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        weight: str | None = None,
        unweighted: bool = False,
        directed: bool | None = None,
        columns: tuple[str, str] | str | None = None,
        delimiter: str | None = None,
        no_header: bool = False,
        skip_lines: int = 0,
        decimal: Literal[".", ",", "point", "comma"] | None = None,
        encoding: str | None = None,
        oneway: str | None = None,
        reverse_weight: str | None = None,
        keep: Keep | None = None,
        part: str | None = None,
        node_ids: str | None = None,
        along: Along | None = None,
        centroids: Selection = None,
        nodes: str | os.PathLike[str] | None = None,
        zones: bool = False,
        profile: Literal["car", "bike", "foot"] | None = None,
        coordinates: Coordinates = None,
        drop: Keep | None = None,
        join: float | None = None,
        levels: tuple[str, str] | str | None = None,
    ) -> Self:
        """Read a network from a file, and return it with its ids in ascending order.

        The file may be an edge list, a workbook, a matrix, DIMACS, TNTP, GraphML, OpenStreetMap (OSM) or a GIS layer,
        and it may be compressed. The keywords match the command's flags. You need them only for what the reader cannot
        tell from the file. If the reader has to guess, it issues a warning.

        - `path` is the file to read.
        - `format` is "dimacs", "edges", "tntp", "graphml", "mtx", "matrix", "osm", "geojson", "gpkg" or "shp".
        - `part` names a layer of a GeoPackage, a sheet of a workbook, or a file in a zip archive.
        - `profile` chooses the OSM roads for a "car", a "bike" or travel on "foot". The weight is then the travel time
          in seconds.
        - `weight` names the column or attribute with the weights, or is a formula such as "60 * length / speed".
        - `directed=True` makes links one-way unless the file marks them otherwise. False makes every link two-way.
        - `unweighted=True` gives every link the weight 1.
        - `oneway` names the column that says which links are one-way.
        - `reverse_weight` names the column with the weight of the reverse direction.
        - `keep` and `drop` filter the links. Each maps a column to the values to keep or to leave out.
        - `along` names further quantities to sum along the shortest paths. Give columns or formulas, or a mapping from
          names to them.
        - `centroids` lists the ids of the zones. A path may start or end at a zone, but never passes through one.
        - `nodes` is the file of a node table, which gives the coordinates.
        - `zones=True` takes the centroids that the node table marks, as a GMNS table does. Queries still cover all ids
          unless you pass `network.zones` as their sources and targets.
        - `coordinates` says whether the coordinates are in "degrees" or in a "plane".
        - `node_ids` names the attribute that holds the ids of GraphML nodes.

        These arguments describe a text table:

        - `columns` names the two columns with the ids of each link's ends.
        - `delimiter` is one character, "tab" or "space".
        - `no_header=True` reads the first row as a link instead of a header row.
        - `skip_lines` is the number of lines to skip at the start.
        - `decimal` is the decimal mark, a point or a comma.
        - `encoding` is the text encoding, such as "windows-1251".

        These arguments apply to a GIS layer of lines:

        - `join` connects the end of a line to any other line within this many metres.
        - `levels` names the column with the level of each line, or two columns with the levels of its ends.
        """
        # Every other keyword is a reader's option, so a new one needs no more than its place in the signature.
        options = {name: value for name, value in locals().items() if name not in ("cls", "path", "centroids")}
        made = _files.read(os.fsdecode(path), has_centroids=centroids is not None, **options)
        return cls._disassembled(made, centroids)

    @classmethod
    def from_edges(
        cls,
        tails: Iterable[Hashable],
        heads: Iterable[Hashable],
        weights: ArrayLike | None = None,
        *,
        directed: ArrayLike,
        along: Mapping[str, ArrayLike] | None = None,
        centroids: Selection = None,
    ) -> Self:
        """Build a network from arrays that have one entry for each edge, and return it.

        - `tails` and `heads` hold the ids of the vertices at which each edge starts and ends.
        - `weights` holds the weight of each edge. By default every edge has the weight 1.
        - `directed` says whether edges are one-way. Give one bool for all edges, or one for each.
        - `along` maps the name of each further quantity to its values, one for each edge.
        - `centroids` lists the ids of the zones. A path may start or end at a zone, but never passes through one.

        The network's ids are in ascending order, or in order of first appearance if they cannot be compared.
        """
        return cls._disassembled(_edges.from_edges(tails, heads, weights, directed, along), centroids)

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        *,
        directed: bool | str | None = None,
        columns: tuple[Hashable, Hashable] | None = None,
        weight: Hashable = None,
        unweighted: bool = False,
        oneway: Hashable = None,
        reverse_weight: Hashable = None,
        keep: Keep | None = None,
        along: Along | None = None,
        centroids: Selection = None,
        nodes: Any = None,
        coordinates: Coordinates = None,
        drop: Keep | None = None,
        join: float | None = None,
        levels: tuple[str, str] | str | None = None,
    ) -> Self:
        """Build a network from a table that has one row for each link, and return it.

        The columns are detected as they are in a file, so tables from known programs need no further arguments. Each
        guess is reported as a warning.

        - `frame` is a data frame, a pyarrow table or a dictionary of columns. A geometry column provides the map.
        - `directed` says whether links are one-way. It is a bool, or the name of a column of bools.
        - `columns` names the two columns with the ids of each link's ends. If the table has no such columns, its lines
          are connected wherever they share a vertex.
        - `weight` names the column with the weights, or is a formula. If you give `directed`, the default is "weight",
          or else "length".
        - `unweighted=True` gives every link the weight 1.
        - `oneway` names the column that says which links are one-way.
        - `reverse_weight` names the column with the weight of the reverse direction.
        - `keep` and `drop` filter the links. Each maps a column to the values to keep or to leave out.
        - `along` names further quantities to sum along the shortest paths. Give columns or formulas, or a mapping from
          names to them.
        - `centroids` lists the ids of the zones. A path may start or end at a zone, but never passes through one.
        - `nodes` is a frame of coordinates by id, which also provides the map.
        - `coordinates` says whether the coordinates are in "degrees" or in a "plane".

        These arguments apply only if the links are connected by their geometry:

        - `join` connects the end of a line to any other line within this many metres.
        - `levels` names the column with the level of each line, or two columns with the levels of its ends.
        """
        made = _frames.read(
            frame,
            directed=directed,
            columns=columns,
            weight=weight,
            unweighted=unweighted,
            oneway=oneway,
            reverse_weight=reverse_weight,
            keep=keep,
            drop=drop,
            join=join,
            levels=levels,
            along=along,
            nodes=nodes,
            coordinates=coordinates,
        )
        if centroids is None:
            _places.warn_of_open_centroids(nodes)
        return cls._disassembled(made, centroids)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        weight: Hashable = None,
        unweighted: bool = False,
        along: Along | None = None,
        centroids: Selection = None,
        coordinates: Coordinates = None,
    ) -> Self:
        """Build a network from a NetworkX or OSMnx graph, and return it.

        - `graph` is the graph. Its edges keep their directions, and its nodes become the ids, in the same order. The
          nodes' `x` and `y` and the edges' `geometry` provide the map.
        - `weight` names an attribute that every edge has, or is a formula. The default is "weight", or else "length".
        - `unweighted=True` gives every link the weight 1.
        - `along` names further quantities to sum along the shortest paths. Give attributes or formulas, or a mapping
          from names to them.
        - `centroids` lists the ids of the zones. A path may start or end at a zone, but never passes through one.
        - `coordinates` says whether the coordinates are in "degrees" or in a "plane".
        """
        return cls._disassembled(_graphs.from_networkx(graph, weight, unweighted, along, coordinates), centroids)

    @property
    def ids(self) -> NDArray[Any]:
        """An array of all vertex ids, in the order of the full matrix's rows and columns.

        Its dtype is int64 if all ids fit that type, and object otherwise.
        """
        return self._ids.array

    @property
    def zones(self) -> NDArray[Any]:
        """An array of the centroids' ids, in their order. Without centroids, it holds the zones of a TNTP file."""
        return self.ids[self._solver.zones]

    @property
    def places(self) -> NDArray[np.float64]:
        """An array with a row of x and y for each of `ids`. Unknown coordinates are NaN."""
        self._check_map()
        return self._solver.places()

    @property
    def links(self) -> dict[str, NDArray[Any]]:
        """A dictionary of columns, with one row for each direction of each link.

        - "link" is the link's position among the rows or edges that the network was built from, as in `path`.
        - "from" and "to" are the ids of its ends, and "weight" is its weight.
        - Each quantity of `along` has a column of its own.
        - For OSM data, "way" and "name" are the id and the name of the link's way.
        - The lines of a GIS layer are split where other lines meet them. "share" is the link's fraction of the length
          of its line.
        """
        (numbers, tails, heads), (weights, *quantities) = self._solver.links()
        columns = {"link": numbers.astype(np.int64), "from": self.ids[tails], "to": self.ids[heads], "weight": weights}
        names = [f"{name}_along" if name in columns else name for name in self._solver.along]
        columns |= dict(zip(names, quantities, strict=True))
        if (shares := self._solver.link_shares()) is not None:
            columns.setdefault("share", np.array(shares))
        for name, texts in self._solver.link_labels():
            labels = np.array([int(it or 0) for it in texts], np.int64) if name == "way" else np.array(texts, object)
            columns.setdefault(name, labels)
        return columns

    def with_weights(self, weights: ArrayLike) -> Self:
        """Return a copy of the network with different weights.

        `weights` has one value for each row of `links`, and `inf` closes that direction of the link. A Series that is
        indexed by the row numbers is matched by its index.

        No file is read again. Points that were snapped to this network also work with the copy.
        """
        return self._like(self._solver.with_weights(_edges.new_weights(weights)))

    def _like(self, solver: _native.Network) -> Self:
        """Wrap a solver that has the same links as this network but different weights."""
        made = Made(solver, self._ids, list(self._map_notes), self._map_error)
        made.table, made.has_native_ids = self._table, self._has_native_ids
        return self._disassembled(made, None)

    def _check_map(self) -> None:
        if self._map_error:
            raise self._map_error
        for note in self._map_notes:
            warnings.warn(note, stacklevel=3)

    def snap(
        self,
        points: Any,
        y: ArrayLike | None = None,
        *,
        max_snap: float = 1000,
        to: Literal["nearby", "largest"] = "nearby",
    ) -> Snapped:
        """Snap points to the roads, and return them as `Snapped`, for use as sources or targets.

        - `points` is a data frame with longitude and latitude (or x and y) columns, an array with such a row for each
          point, or a GeoSeries. If it has an index, the index labels the points.
        - `y` holds the y coordinates, if `points` holds only the x coordinates.
        - `max_snap` is the greatest distance to a road, in metres. A point that is further away has no paths.
        - `to` chooses the road. "nearby" takes the nearest road, but avoids tunnels, bridges, motorways, ferries and
          small disconnected fragments if a better road is close. "largest" takes the nearest road in the largest
          strongly connected component.

        Warnings name the points that were moved or are cut off.
        """
        self._check_map()
        return _snapped.snap(self._solver, points, y, max_snap, to)

    def _question(self, sources: Chosen, targets: Chosen, threads: int | None) -> Question:
        return Question(self._solver, self._ids, sources, targets, threads)

    def distances(
        self, sources: Chosen = None, targets: Chosen = None, *, threads: int | None = None
    ) -> NDArray[np.float64]:
        """Return the matrix of shortest distances, with a row for each source and a column for each target.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`. One id in
          place of a list drops that dimension of the result.
        - `threads` is the most threads to use. The default is one for each core.

        A pair without a path has the distance `inf`. A matrix that does not fit in memory raises `MemoryError`.
        """
        question = self._question(sources, targets, threads)
        return question.native.distances().reshape(question.shape)[()]

    @overload
    def skims(
        self,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        threads: int | None = None,
        return_predecessors: Literal[False] = False,
    ) -> Skims: ...
    @overload
    def skims(
        self,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        threads: int | None = None,
        return_predecessors: Literal[True],
    ) -> tuple[Skims, NDArray[np.int32]]: ...
    def skims(
        self,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        threads: int | None = None,
        return_predecessors: bool = False,
    ) -> Any:
        """Return a dictionary of matrices: the distances, and the sums of the `along` quantities.

        The key "distance" holds the result of `distances`. Each name in `along` holds the sums of that quantity over
        the same shortest paths.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `threads` is the most threads to use. The default is one for each core.
        - `return_predecessors=True` returns a tuple of the dictionary and a predecessor matrix. This matrix holds the
          vertex before each target on the path, as a position in `ids`, or -9999 if there is none. It is not available
          for snapped points.
        """
        question = self._question(sources, targets, threads)
        if not return_predecessors:
            return self._skims(question.native.skims(), question.shape)
        if question.rows.are_points or question.columns.are_points:
            raise ValueError("points have no predecessors; give ids, or ask for the routes with paths()")
        if len(set(question.columns.labels.tolist())) < len(self):
            cause = (
                "no path can be traced from these predecessors, since the vertices between the targets have no column"
            )
            warnings.warn(f"{cause}; choose only the sources, or use paths()", stacklevel=2)
        stacked, predecessors = question.native.skims_and_predecessors()
        return self._skims(stacked, question.shape), predecessors.reshape(question.shape)[()]

    def _skims(self, stacked: NDArray[np.float64], shape: tuple[int, ...]) -> Skims:
        names = ["distance", *self._solver.along]
        return dict(zip(names, stacked.reshape((len(names), *shape)), strict=True))

    def skim_frames(
        self, sources: Chosen = None, targets: Chosen = None, *, threads: int | None = None
    ) -> "dict[str, pandas.DataFrame]":
        """Return the `skims` as a dictionary of pandas data frames. This method needs pandas.

        Each frame has the sources' ids as its index and the targets' ids as its columns.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `threads` is the most threads to use. The default is one for each core.
        """
        try:
            import pandas
        except ImportError as error:
            raise ImportError("skim_frames needs pandas; skims gives the same as arrays") from error

        question = self._question(sources, targets, threads)
        index = pandas.Index(question.rows.labels, name="from", tupleize_cols=False)
        header = pandas.Index(question.columns.labels, name="to", tupleize_cols=False)
        skims = self._skims(question.native.skims(), (len(index), len(header)))
        return {name: pandas.DataFrame(matrix, index, header, copy=False) for name, matrix in skims.items()}

    def to_omx(
        self,
        path: str | os.PathLike[str],
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        threads: int | None = None,
    ) -> None:
        """Write the `skims` to an OMX file, and return None.

        - `path` is the file to write. It appears only once it is complete.
        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `threads` is the most threads to use. The default is one for each core.

        The matrices are computed and written one band of rows at a time. The distance matrix is named after the
        weight's column, or else "distance". Ids that are not integers are written as text.
        """
        question = self._question(sources, targets, threads)
        labels = [side.labels_for_a_file() for side in (question.rows, question.columns)]
        question.native.write_omx(os.fsdecode(path), labels)

    @overload
    def path(self, source: Hashable, target: Hashable, *, links: Literal[False] = False) -> list[Any] | None: ...
    @overload
    def path(
        self, source: Hashable, target: Hashable, *, links: Literal[True]
    ) -> tuple[list[Any], list[int]] | None: ...
    def path(self, source: Hashable, target: Hashable, *, links: bool = False) -> Any:
        """Return the list of ids along a shortest path, including both ends, or None if there is no path.

        - `source` and `target` are each an id, or a single point from `snap`.
        - `links=True` returns a tuple of the ids and the links between them. Each link is given as its position among
          the rows or edges that the network was built from.
        """
        start, end = (it if isinstance(it, Snapped) else [it] for it in (source, target))
        question = self._question(start, end, 1)
        if question.shape != (1, 1):
            raise ValueError("a path has one point at each end; paths takes more")
        route = self._paths(question)[0]
        return (route, question.native.links()) if links and route is not None else route

    def paths(self, sources: Chosen, targets: Chosen, *, threads: int | None = None) -> list[list[Any] | None]:
        """Return a list with the `path` of each source-target pair, or None for a pair without a path.

        - `sources` and `targets` are lists of ids, or points from `snap`, and are paired by position. One id in place
          of a list is used for every pair.
        - `threads` is the most threads to use. The default is one for each core.
        """
        return self._paths(self._question(sources, targets, threads))

    def _paths(self, question: Question) -> list[list[Any] | None]:
        vertices, bounds = question.of_pairs().routes()
        ids = self.ids.take(vertices, mode="clip")
        routes = [ids[start:end].tolist() or None for start, end in itertools.pairwise([0, *bounds])]
        # Points are no vertices, and only start and end routes.
        for place, side in [(0, question.rows), (-1, question.columns)]:
            for route, label in zip(routes, itertools.cycle(side.labels.tolist())) if side.are_points else ():
                if route:
                    route[place] = label
        return routes

    def lines(
        self, sources: Chosen, targets: Chosen, *, threads: int | None = None
    ) -> list[NDArray[np.float64] | None]:
        """Return a list with the geometry of each pair's shortest path, or None for a pair without a path.

        A geometry is an array with a row of x and y for each point of the line.

        - `sources` and `targets` are lists of ids, or points from `snap`, and are paired by position. One id in place
          of a list is used for every pair.
        - `threads` is the most threads to use. The default is one for each core.
        """
        self._check_map()
        return self._question(sources, targets, threads).of_pairs().lines()

    def pair_distances(self, sources: Chosen, targets: Chosen, *, threads: int | None = None) -> Pairs:
        """Return the distance of each source-target pair, or `inf` for a pair without a path.

        The result is a dictionary of the columns "from", "to" and "distance", and one for each quantity of `along`.

        - `sources` and `targets` are lists of ids, or points from `snap`, and are paired by position. One id in place
          of a list is used for every pair.
        - `threads` is the most threads to use. The default is one for each core.
        """
        question = self._question(sources, targets, threads)
        return self._listed(question, *question.of_pairs().pairs())

    def within(
        self, radius: float, sources: Chosen = None, targets: Chosen = None, *, threads: int | None = None
    ) -> Pairs:
        """Return all pairs that are at most `radius` apart, with the same columns as `pair_distances`.

        - `radius` is the greatest distance, in the unit of the weights.
        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `threads` is the most threads to use. The default is one for each core.

        The rows are sorted by source, then by distance, and then in the order of the targets. A source that is also a
        target is listed, with the distance 0.
        """
        return self.nearest(sys.maxsize, sources, targets, within=radius, threads=threads)

    def nearest(
        self,
        k: int,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        within: float | None = None,
        threads: int | None = None,
    ) -> Pairs:
        """Return the `k` nearest targets of each source, with the same columns as `pair_distances`.

        - `k` is the most targets to list for each source. A target that the source cannot reach is not listed.
        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `within` leaves out the targets that are further away than this distance.
        - `threads` is the most threads to use. The default is one for each core.

        The rows are sorted by source, then by distance, and then in the order of the targets.
        """
        question, bounds = self._question(sources, targets, threads), (_arguments.radius(within), _arguments.count(k))
        return self._listed(question, *question.native.nearest(*bounds))

    def _listed(
        self,
        question: Question,
        rows: Vertices,
        columns: Vertices,
        distances: NDArray[np.float64],
        sums: NDArray[np.float64],
    ) -> Pairs:
        names = self._solver.along
        along = dict(zip(names, sums.reshape(distances.size, len(names)).T, strict=True))
        ends = {"from": question.rows.labels[rows], "to": question.columns.labels[columns]}
        return cast(Pairs, {**ends, "distance": distances, **along})

    def summary(
        self,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        within: float | None = None,
        mass: Any = None,
        threads: int | None = None,
        decay: float | None = None,
    ) -> Summary:
        """Return a dictionary of columns with statistics for each source, without storing the matrix.

        "vertex" is the source, and "reachable" is the number of targets that it reaches, not counting itself. "total"
        is the sum of the distances to those targets, and "eccentricity" is the greatest of them.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `within` counts only the targets within this distance.
        - `mass` gives each target an amount, such as its number of jobs. It is a mapping or a Series of amounts by id,
          an array with an amount for each target, or a column of the frame that the targets came from. It adds the
          column "mass", which is the total amount at the reachable targets, including the source's own.
        - `threads` is the most threads to use. The default is one for each core.
        - `decay` multiplies each amount of `mass` by exp(-decay * distance).
        """
        if decay is not None and mass is None:
            raise ValueError("decay= weighs the amounts of mass=; give that too")
        question, masses = self._question(sources, targets, threads), None
        if mass is not None:
            mass = mass if question.columns.are_points else _arguments.by_row(self._ids, mass, targets)
            masses = _arguments.masses(self._ids, mass, question)
        reachable, (total, eccentricity, in_reach) = question.native.summaries(_arguments.radius(within), masses, decay)
        summary = Summary(vertex=question.rows.labels, reachable=reachable, total=total, eccentricity=eccentricity)
        if mass is not None:
            summary["mass"] = in_reach
        return summary

    def load(
        self,
        trips: Any = None,
        sources: Chosen = None,
        targets: Chosen = None,
        *,
        within: float | None = None,
        threads: int | None = None,
    ) -> Flows:
        """Send every trip along a shortest path, and return the `Flows` on each row of `links`.

        This is all-or-nothing assignment. If several paths are equally short, a trip takes one of them.

        - `trips` is the demand: a file that the command can read, a frame with the columns from, to and trips, a frame
          whose index and columns are ids, or an array. Without `trips`, one trip goes from each source to each target,
          and no matrix is stored.
        - `sources` and `targets` say where trips start and end, and so label the rows and columns of an array. For an
          array they default to `zones`, or to all `ids` if there are no zones.
        - `within` leaves out the trips whose path is longer than this distance.
        - `threads` is the most threads to use. The default is one for each core.

        A warning reports the trips that have no path, or none that is short enough.
        """
        return _traffic.load(self, trips, (sources, targets), within, threads)

    def assign(
        self,
        trips: Any = None,
        sources: Selection = None,
        targets: Selection = None,
        *,
        classes: Classes | None = None,
        gap: float = 1e-4,
        iterations: int | None = None,
        delay: Literal["bpr", "conical"] = "bpr",
        capacity: LinkValues = None,
        alpha: LinkValues = None,
        beta: LinkValues = None,
        fixed_cost: LinkValues = None,
        threads: int | None = None,
        progress: Callable[[int, float], object] | None = None,
    ) -> Equilibrium:
        """Find the user equilibrium of a congested network, and return it as an `Equilibrium`.

        The network's weights are the free-flow times.

        - `trips`, `sources` and `targets` give the demand, as in `load`.
        - `classes` gives several traffic classes in place of `trips`. It is a TOML file, or a list of dictionaries with
          the same keys: "name", "trips", and optionally "pce", "fixed_cost", "keep" and "drop". A dictionary may also
          have "allowed", with a bool for each row of `links`.
        - `gap` is the relative gap at which the search stops.
        - `iterations` is the most iterations to run, 10,000 by default. If the search stops there before it reaches the
          gap, it issues a warning.
        - `delay` is the volume-delay function, "bpr" or "conical".
        - `capacity` is each link's capacity, in the unit of the trips. The default is the column "capacity".
        - `alpha` is the delay function's alpha. The default is a TNTP file's b or else 0.15, and 4 for "conical".
        - `beta` is the power in the BPR function. The default is a TNTP file's power, or else 4.
        - `fixed_cost` is added to each link's time when paths are chosen.
        - `threads` is the most threads to use. The default is one for each core.
        - `progress` is a function that is called with the number and the gap of each iteration.

        `capacity`, `alpha`, `beta` and `fixed_cost` each take the name of a column in the network's table, a formula, a
        number, or a value for each row of `links`.
        """
        values = {"capacity": capacity, "alpha": alpha, "beta": beta, "fixed_cost": fixed_cost}
        goal = gap, iterations, threads, progress
        return _traffic.assign(self, (trips, classes), (sources, targets), goal, delay, **values)

    def draw(
        self,
        path: str | os.PathLike[str],
        values: ArrayLike | Pairs | Summary | Flows,
        sources: Chosen = None,
        *,
        title: str = "",
        destinations: Chosen = None,
        unit: str | None = None,
        within: float | None = None,
        decay: float | None = None,
    ) -> None:
        """Write a map of `values` to an SVG file, and return None.

        - `path` is the file to write.
        - `values` is a result of `nearest`, `summary`, `load` or `assign`, which is drawn as the command draws it. It
          can also be one number for each source, with `inf` for no path.
        - `sources` are the ids or snapped points that the values belong to, and are drawn as dots. By default the
          values belong to all vertices, and the roads are coloured instead.
        - `title` is the title of the map.
        - `destinations` are ids or snapped points that each get a marker.
        - `unit` is the unit of the values, such as "minutes".
        - `within` and `decay` are the arguments that the result was computed with. Give them so that the map can state
          them.
        """
        self._check_map()
        labels, dots = _drawing.located(self._solver, self._ids, sources)
        marks = None if destinations is None else _drawing.located(self._solver, self._ids, destinations)[1].ravel()
        words = {"title": title or None, "unit": unit, "measure": self._measure, "radius": within}
        subject = _drawing.subject(values, labels, decay)
        if "reachable" in subject:
            subject["is_target"] = _drawing.is_target(self._solver, self._ids, sources, destinations)
        _native.draw(self._solver, os.fsdecode(path), subject, None if sources is None else dots.ravel(), marks, words)

    def to_dask(
        self, sources: Chosen = None, targets: Chosen = None, *, chunks: Any = "auto", threads: int | None = 1
    ) -> "dask.array.Array":
        """Return the distance matrix as a lazy Dask array of independent chunks. This method needs `reknit[dask]`.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `chunks` sets the size of the chunks, as it does elsewhere in Dask.
        - `threads` is the most threads to use for each chunk. The default is 1, because Dask already runs one chunk on
          each core.
        """
        from . import _dask

        question = self._question(sources, targets, threads)
        return _dask.distances(self._solver, question, chunks)[question.dimensions]

    def dask_skims(
        self, sources: Chosen = None, targets: Chosen = None, *, chunks: Any = "auto", threads: int | None = 1
    ) -> "dict[str, dask.array.Array]":
        """Return the `skims` as a dictionary of lazy Dask arrays. This method needs `reknit[dask]`.

        If you compute the arrays together, they share their work.

        - `sources` and `targets` are each a list of ids, one id, points from `snap`, or None for all `ids`.
        - `chunks` sets the size of the chunks, as it does elsewhere in Dask.
        - `threads` is the most threads to use for each chunk. The default is 1, because Dask already runs one chunk on
          each core.
        """
        from . import _dask

        question = self._question(sources, targets, threads)
        stacked = _dask.skims(self._solver, question, chunks)
        return {
            name: stacked[place, *question.dimensions] for place, name in enumerate(["distance", *self._solver.along])
        }

    def __contains__(self, id_: object) -> bool:
        return id_ in self._ids

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        direction = "directed" if self._solver.directed else "undirected"
        return f"<reknit.Network: {len(self)} vertices, {self._solver.arc_count} arcs, {direction}>"

    def __getstate__(self) -> dict[str, Any]:
        stored = {"network": self._solver.to_bytes(), "ids": self.ids, "ids_checksum": self._ids.checksum()}
        return {"version": PICKLE_VERSION, **stored, "measure": self._measure, "table": self._table.stored()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != PICKLE_VERSION:
            raise ValueError(f"this pickle has format {state['version']}, which needs a later version of reknit")
        self._solver, self._ids = _native.Network(state["network"]), Ids(state["ids"])
        self._measure = state.get("measure", (None, None))
        self._table = LinkTable(**state.get("table", {}))
        # Pickles of 0.1 have no checksum.
        if "ids_checksum" in state and state["ids_checksum"] != self._ids.checksum():
            raise ValueError("the stored network cannot be read: its ids are damaged")
