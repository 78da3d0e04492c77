"""Networks from NetworkX and OSMnx graphs."""

from collections.abc import Collection, Hashable
from typing import Any

from . import _frames
from ._edges import from_edges
from ._frames import WEIGHT_NAMES
from ._ids import Ids
from ._link_table import LinkTable
from ._made import Made
from ._options import Along
from ._places import Coordinates, geography_of_graph


def from_networkx(
    graph: Any, weight: Hashable, unweighted: bool, along: Along | None, coordinates: Coordinates
) -> Made:
    """The network on the graph's nodes, in their order."""
    edges = list(graph.edges(data=True))
    names = list(dict.fromkeys(name for _, _, data in edges for name in data))
    made = _of_edges(graph, edges, names, _weight_name(names, weight, unweighted), along, coordinates)
    columns = [(name, [data.get(name) for *_, data in edges]) for name in names if name != "geometry"]
    made.table = LinkTable(columns=columns or None)
    return made


def _of_edges(
    graph: Any, edges: list[Any], names: list[Hashable], weight: Hashable, along: Along | None, coordinates: Coordinates
) -> Made:
    ids, geography = Ids(graph.nodes), geography_of_graph(graph, edges, coordinates)
    is_formula = isinstance(weight, str) and weight not in names and any(sign in weight for sign in "+-*/^")
    if edges and (along or is_formula):
        options = {"weight": weight, "unweighted": weight is None, "along": along, "directed": graph.is_directed()}
        return _frames.read_edges(edges, names, ids, geography, **options)
    weights = None
    if weight is not None:
        for tail, head, data in edges:
            if weight not in data:
                raise ValueError(f"the edge from {tail!r} to {head!r} has no {weight!r}; it has {list(data)}")
        weights = [data[weight] for _, _, data in edges]
    tails, heads = [edge[0] for edge in edges], [edge[1] for edge in edges]
    return from_edges(tails, heads, weights, graph.is_directed(), None, ids, geography)


def _weight_name(names: Collection[Hashable], weight: Hashable, unweighted: bool) -> Hashable:
    """The attribute to take, or None to count every edge as 1."""
    if unweighted and weight is not None:
        raise ValueError("weight= and unweighted=True exclude each other")
    if unweighted or weight is not None or not names:
        return weight
    for name in WEIGHT_NAMES:
        if name in names:
            return name
    raise ValueError(f"the weight is not clear; give unweighted=True, or weight= with one of {list(names)}")
