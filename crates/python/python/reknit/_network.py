"""A network that is disassembled once and asked many times."""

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
    """A road network under your own ids. It never changes, can be shared by threads, and can be pickled.

    Make one with `from_file`, `from_edges`, `from_frame` or `from_networkx`. Loops are ignored, of parallel edges
    the lightest counts, and a weight of `inf` is no edge. A negative or missing weight is a `ValueError`.

    `along` names further quantities, such as a length and a toll, to sum along the shortest paths: columns or formulas,
    or a mapping of names to those. `centroids` are zones, which start and end paths and are never passed through.

    Where a method takes `sources` and `targets`, each is a list of ids, one id, points from `snap`, or None for all
    `ids`. An unknown id is a `KeyError`. `threads` is the most threads to use, and None is one for each core.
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
        """Read an edge list, a workbook, a matrix, DIMACS, TNTP, GraphML, OSM or a GIS layer, packed or not.

        The arguments are the command line's reader flags, and are needed only for what the file does not show.
        Whatever the reader has to guess, it reports as a warning. The ids are in ascending order.
        A table of `nodes` gives coordinates, and with `zones=True` the centroids that it marks, as GMNS's does.
        Questions are about all ids unless they are given `network.zones`.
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
        """Take an edge from each of `tails` to each of `heads`, of weight 1 if there are no `weights`.

        `directed` says whether edges are one-way: one bool for all, or one for each. The ids are in ascending order,
        or as they first appear if they cannot be compared. `along` maps each name to a value for each edge.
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
        """Take a link from each row of a data frame, of a pyarrow table, or of a dictionary of columns.

        The columns are chosen as those of a file are, so the tables of known programs need no arguments, and each
        guess is a warning. With `directed`, which may also name a column of bools, `weight` is "weight" or else
        "length" by default. `keep` and `drop` map a column to the values to keep or to leave out.

        A geometry column gives the map, and so does `nodes`, a frame of coordinates by id. If no columns have the ids
        of the ends, the lines meet where they share a vertex, and `join` and `levels` apply as they do to a file.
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
        """Take a NetworkX or OSMnx graph, with its directions. The ids are its nodes, in its order.

        `weight` names an attribute that every edge has, "weight" or else "length" by default, or is a formula.
        The nodes' `x` and `y` and the edges' `geometry` give the map.
        """
        return cls._disassembled(_graphs.from_networkx(graph, weight, unweighted, along, coordinates), centroids)

    @property
    def ids(self) -> NDArray[Any]:
        """All ids, in the order of the whole matrix's rows and columns: int64, or else objects."""
        return self._ids.array

    @property
    def zones(self) -> NDArray[Any]:
        """The ids of the centroids, in their order, or else of a TNTP file's zones."""
        return self.ids[self._solver.zones]

    @property
    def places(self) -> NDArray[np.float64]:
        """A row of x and y for each of `ids`, with NaN where it is not known."""
        self._check_map()
        return self._solver.places()

    @property
    def links(self) -> dict[str, NDArray[Any]]:
        """Columns with a row for each direction of each link: "link", "from", "to", "weight", and those of `along`.

        "link" is the position among the rows or edges that made the network, as in `path`. For OSM, "way" and "name"
        follow, with the id and the name of each link's way. A layer's lines are cut where others meet them, and
        "share" is each link's part of its line's length.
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
        """The same network with a new weight for each row of `links`. A weight of `inf` closes that direction.

        A Series whose index is the rows' numbers is matched by that index. Nothing is read again, and points that were
        snapped to this network serve the new one too.
        """
        return self._like(self._solver.with_weights(_edges.new_weights(weights)))

    def _like(self, solver: _native.Network) -> Self:
        """A network that has the same links as this one, and other weights."""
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
        """Put each point on a road, to serve as sources or targets.

        `points` is an array with a row of longitude and latitude (or x and y) for each, a data frame with such columns,
        a GeoSeries, or the x beside `y`. An index gives the labels. A point past `max_snap` metres has no paths.

        "nearby" takes the nearest road, but avoids tunnels, bridges, motorways, ferries and scraps of road if a better
        road is close. "largest" takes the nearest road of the largest strong component. Warnings name the points that
        were moved or are cut off.
        """
        self._check_map()
        return _snapped.snap(self._solver, points, y, max_snap, to)

    def _question(self, sources: Chosen, targets: Chosen, threads: int | None) -> Question:
        return Question(self._solver, self._ids, sources, targets, threads)

    def distances(
        self, sources: Chosen = None, targets: Chosen = None, *, threads: int | None = None
    ) -> NDArray[np.float64]:
        """The matrix of sources by targets, with `inf` for no path. One id in place of a list drops its dimension.

        A matrix that does not fit in memory is a `MemoryError`.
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
        """The `distances` under "distance", and under each name of `along` its sums over the very same paths.

        With `return_predecessors`, it gives those and one more matrix: the vertex before each target on that path, as
        a position in `ids`, with -9999 for none. Points have no predecessors.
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
        """The `skims` as data frames, with the sources' ids as the index and the targets' as columns. Needs pandas."""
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
        """Write the `skims` to an OMX file, band by band, and whole or not at all.

        The weight's matrix has its column's name, or else "distance". Ids other than integers are written as text.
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
        """The ids along a shortest path, both ends included, or None if there is no path. An end may be one point.

        With `links`, it gives those ids and the links between them, as positions among the rows or edges that made
        the network.
        """
        start, end = (it if isinstance(it, Snapped) else [it] for it in (source, target))
        question = self._question(start, end, 1)
        if question.shape != (1, 1):
            raise ValueError("a path has one point at each end; paths takes more")
        route = self._paths(question)[0]
        return (route, question.native.links()) if links and route is not None else route

    def paths(self, sources: Chosen, targets: Chosen, *, threads: int | None = None) -> list[list[Any] | None]:
        """The `path` from each source to the target at the same place. One id in place of a list serves every pair."""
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
        """The `paths` as lines on the map, with a row of x and y for each bend."""
        self._check_map()
        return self._question(sources, targets, threads).of_pairs().lines()

    def pair_distances(self, sources: Chosen, targets: Chosen, *, threads: int | None = None) -> Pairs:
        """The distance from each source to the target at the same place, with `inf` for no path.

        One id in place of a list serves every pair.
        """
        question = self._question(sources, targets, threads)
        return self._listed(question, *question.of_pairs().pairs())

    def within(
        self, radius: float, sources: Chosen = None, targets: Chosen = None, *, threads: int | None = None
    ) -> Pairs:
        """The pairs that are at most `radius` apart: by source, then by distance, then in the targets' order.

        A source that is also a target counts, at 0.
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
        """Each source's `k` nearest targets, in the order of `within`. A target without a path is not listed."""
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
        """Each source's reach, total distance and eccentricity, over the targets `within` a radius or over all.

        `mass` is a mapping or a Series of amounts by id, or an array with an amount for each target, or a column of the
        frame that the targets are a column of. It adds the column "mass": the amount at the targets in reach, the
        source's own included. With `decay`, each amount is weighed by exp(-decay * distance). No matrix is kept.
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
        """Send every trip along a shortest path, and count the trips on each row of `links`.

        `trips` is a file as the command reads it, a frame with the columns from, to and trips, a frame whose index and
        columns are ids, or an array. An array's rows and columns are `sources` and `targets`, or else the `zones`, or
        else all `ids`. Without `trips`, one trip goes from each source to each target, and no matrix is kept.

        Of equally short paths a trip takes one. Trips that have no path, or none `within` a radius, are a warning.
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
        """Find the user equilibrium, in which the weights are the free-flow times. `trips` are as for `load`.

        `capacity`, `alpha`, `beta` and `fixed_cost` are each a column of the network's table, a formula, a number, or
        a value for each row of `links`. Their defaults are the command's. `classes` takes the place of `trips`: a TOML
        file, or dictionaries with its keys, which may also have a bool for each row of `links` under "allowed".

        The search ends at the relative `gap`, or with a warning after so many `iterations` (10,000 by default).
        `progress` is called with the number and the gap of each iteration.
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
        """Write a map in SVG. For all vertices the roads are coloured, and otherwise the sources are dots.

        `values` is a table from `nearest`, `summary`, `load` or `assign`, which is drawn as the command draws it, or
        has a number for each source, with `inf` for no path. `destinations` get a marker each. `unit` is what the
        values are measured in, such as "minutes". Give the `within` and the `decay` that a table was asked with, so
        that the map says so.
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
        """The matrix of sources by targets as a lazy Dask array of independent chunks. Needs `reknit[dask]`.

        `chunks` is as anywhere in Dask. `threads` is for each chunk; Dask already runs one chunk on each core.
        """
        from . import _dask

        question = self._question(sources, targets, threads)
        return _dask.distances(self._solver, question, chunks)[question.dimensions]

    def dask_skims(
        self, sources: Chosen = None, targets: Chosen = None, *, chunks: Any = "auto", threads: int | None = 1
    ) -> "dict[str, dask.array.Array]":
        """The `skims` as lazy arrays, like `to_dask`. Computed together, they share their work."""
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
