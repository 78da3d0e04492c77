"""`reknit.Network` from arrays, data frames and NetworkX graphs."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse.csgraph import shortest_path as scipy_path

from oracle import WEIGHTS, as_matrix, assert_same_distances, grid, random_graph
from reknit import Network

NAMINGS = {
    "integers": lambda vertex: vertex * 9_000_000_000 - 5,
    "descending": lambda vertex: -vertex,
    "beyond 64 bits": lambda vertex: 2**64 + vertex,
    "text": lambda vertex: f"улица {vertex}",
    "tuples": lambda vertex: divmod(vertex, 5),
    "mixed": lambda vertex: vertex // 2 if vertex % 2 else str(vertex // 2),
}


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_gives_networkxs_answers(kind, naming):
    for seed, weights in enumerate(WEIGHTS):
        graph = nx.relabel_nodes(nx.from_scipy_sparse_array(random_graph(seed, weights), False, kind), NAMINGS[naming])
        graph.add_weighted_edges_from([(tail, head, 1) for tail, head in list(graph.edges())[::5]])
        network, nodes = Network.from_networkx(graph), list(graph)
        assert network.ids.tolist() == nodes
        lengths = dict(nx.all_pairs_dijkstra_path_length(graph))
        expected = np.array([[lengths[a].get(b, np.inf) for b in nodes] for a in nodes], dtype=float)
        assert_same_distances(network.distances(), expected)
        assert_same_distances(network.distances(nodes[::-3], nodes[::2]), expected[::-3, ::2])
        assert_same_distances(network.distances(nodes[-1]), expected[-1])

        for target in nodes:
            path = network.path(nodes[0], target)
            if target in lengths[nodes[0]]:
                assert (path[0], path[-1]) == (nodes[0], target)
                assert nx.path_weight(graph, path, "weight") == pytest.approx(lengths[nodes[0]][target], rel=1e-12)
            else:
                assert path is None

        summary = pd.DataFrame(network.summary())
        assert summary["vertex"].tolist() == nodes
        assert summary["reachable"].tolist() == [len(lengths[node]) - 1 for node in nodes]
        assert summary["total"].tolist() == pytest.approx([sum(lengths[node].values()) for node in nodes], rel=1e-12)
        farthest = [max(lengths[node].values()) for node in nodes]
        assert summary["eccentricity"].tolist() == pytest.approx(farthest, rel=1e-12)


def test_a_graph_as_osmnx_makes_it_is_weighted_by_length():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_edge(9_000_000_001, 7, length=80.5, travel_time=9, osmid=[1, 2])
    graph.add_edge(9_000_000_001, 7, length=120.0, travel_time=6, osmid=3)
    assert Network.from_networkx(graph).distances().tolist() == [[0, 80.5], [np.inf, 0]]
    assert Network.from_networkx(graph, weight="travel_time").distances(9_000_000_001, 7) == 6
    assert Network.from_networkx(graph, unweighted=True).distances(9_000_000_001, 7) == 1


def test_a_weight_is_never_made_up():
    graph = nx.path_graph(3)
    assert Network.from_networkx(graph).distances(0, 2) == 2
    graph.edges[0, 1]["minutes"] = 4
    with pytest.raises(ValueError, match=r"weight= with one of \['minutes'\]"):
        Network.from_networkx(graph)
    with pytest.raises(ValueError, match="from 1 to 2 has no 'minutes'"):
        Network.from_networkx(graph, weight="minutes")


@pytest.mark.parametrize("directed", [False, True])
def test_edge_arrays_give_scipys_distances(directed):
    tails, heads, weights = grid(15)
    network = Network.from_edges(tails * 1000, (heads * 1000).astype(np.uint64), weights, directed=directed)
    assert network.ids.tolist() == list(range(0, 225_000, 1000))
    assert_same_distances(network.distances(), scipy_path(as_matrix(tails, heads, weights), directed=directed))


def test_ids_keep_their_types():
    assert Network.from_edges([1, "1"], ["1", 2.5], directed=False).path(1, 2.5) == [1, "1", 2.5]
    large = np.array([2**63 + 1, 2**63 + 2], dtype=np.uint64)
    assert Network.from_edges(large, [5, 5], directed=False).ids.tolist() == [5, 2**63 + 1, 2**63 + 2]


def test_a_frame_gives_ends_weights_and_directions():
    frame = pd.DataFrame({"u": ["b", "a"], "v": ["c", "b"], "length": [2.5, 1], "time": [7, 8], "oneway": [1, 0]})
    expected = [[0, 1, 3.5], [1, 0, 2.5], [np.inf, np.inf, 0]]
    for form in (frame, frame.set_index(["u", "v"]), frame.to_dict("list"), frame.convert_dtypes()):
        assert Network.from_frame(form, directed="oneway").distances().tolist() == expected
    with pytest.warns(UserWarning, match='column "oneway" is not used'):
        backwards = Network.from_frame(frame, columns=("v", "u"), weight="time", directed=True)
    assert backwards.distances(frame["v"], "a").tolist() == [15, 8]


@pytest.mark.parametrize(
    ("changes", "options", "cause"),
    [
        ({"weight": [1, -3]}, {}, "from 2 to 3 has the weight -3"),
        ({"weight": [1, None]}, {}, "from 2 to 3 has the weight nan"),
        ({"weight": [1, "far"]}, {}, "not a number.*far"),
        ({"weight": pd.to_timedelta([1, 2], "min")}, {}, "timedelta"),
        ({"to": [2, None]}, {}, "an id is missing"),
        ({"to": pd.array([2, None], "Int64")}, {}, "an id is missing"),
        ({"u": [1, 1], "v": [2, 2]}, {}, "give columns="),
        ({"oneway": ["yes", "no"]}, {"directed": "oneway"}, "True or False"),
        ({}, {"weight": "time"}, "no column 'time'"),
        ({}, {"weight": "weight", "unweighted": True}, "exclude each other"),
    ],
)
def test_a_bad_frame_is_refused_with_the_cause(changes, options, cause):
    frame = pd.DataFrame({"from": [1, 2], "to": [2, 3], "weight": [1, 1]} | changes)
    with pytest.raises(ValueError, match=cause):
        Network.from_frame(frame, **{"directed": False} | options)


def test_arrays_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match=r"2 tails, and weights has the shape \(1,\)"):
        Network.from_edges([1, 2], [2, 3], [1], directed=False)


@pytest.mark.parametrize("unknown", [0, 15, 99, "10", 10.5, 2**70])
def test_an_unknown_id_is_named(unknown):
    network = Network.from_edges([10], [20], directed=False)
    for ask in (network.distances, network.summary, lambda id_: network.path(10, id_)):
        with pytest.raises(KeyError, match=f"no vertex {unknown!r}"):
            ask(unknown)


def test_empty_networks_and_selections_work():
    empty = Network.from_edges([], [], directed=False)
    assert (len(empty), empty.distances().shape, empty.summary()["total"].shape) == (0, (0, 0), (0,))
    assert Network.from_edges([1], [2], directed=False).distances([], None).shape == (0, 2)


def test_a_summary_covers_the_chosen_targets_only():
    summary = Network.from_edges("abc", "bcd", [1, 2, 4], directed=True).summary(["b", "d"], ["a", "b", "c"])
    assert [column.tolist() for column in summary.values()] == [["b", "d"], [1, 0], [2, 0], [2, 0]]


@pytest.mark.parametrize("naming", NAMINGS)
def test_a_pickle_gives_the_same_answers(naming):
    tails, heads, weights = grid(10)
    tails, heads = ([NAMINGS[naming](vertex) for vertex in ends.tolist()] for ends in (tails, heads))
    network = Network.from_edges(tails, heads, weights / 3, directed=weights % 2)
    pickles = [pickle.dumps(network, protocol) for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]
    assert not any(b"reknit._" in stored for stored in pickles)
    for twin in [*map(pickle.loads, pickles), copy.deepcopy(network)]:
        assert (repr(twin), twin.ids.tolist()) == (repr(network), network.ids.tolist())
        assert twin.distances().tobytes() == network.distances().tobytes()
        assert twin.path(tails[0], heads[-1]) == network.path(tails[0], heads[-1])


@pytest.mark.parametrize("name", ["format-1.pickle", "format-1-network-2.pickle"])
def test_a_pickle_of_each_format_still_opens(name):
    # The two-way road depot-mill:3 and the one-way road mill>port:4. Users keep such files, so it is never remade.
    network = pickle.loads((Path(__file__).parent / name).read_bytes())
    assert network.distances().tolist() == [[0, 3, 7], [3, 0, 4], [np.inf, np.inf, 0]]
    assert network.path("depot", "port") == ["depot", "mill", "port"]


def test_a_pickle_with_zones_quantities_and_a_map_still_opens():
    # Roads 1-2, 2-3 and 1-3 of 3, 4 and 9 minutes, with tolls of 1, 2 and 5. 2 is a centroid. Never remade.
    network = pickle.loads((Path(__file__).parent / "format-1-network-2-whole.pickle").read_bytes())
    assert network.zones.tolist() == [2]
    assert {name: skim.tolist() for name, skim in network.skims([1]).items()} == {
        "distance": [[0, 3, 9]],
        "toll": [[0, 1, 5]],
    }
    assert network.path(1, 3, links=True) == ([1, 3], [2])
    assert network.places.tolist() == [[0, 0], [300, 0], [300, 400]]
    # No point is snapped to a centroid's connector, so this one lies a fifth of the way from 1 to 3.
    assert network.distances(network.snap([(100, 50)]), [1])[0, 0] == pytest.approx(9 / 5)


@pytest.mark.parametrize(
    ("changes", "cause"), [({"version": 2}, "later version of reknit"), ({"network": b"?"}, "cannot be read")]
)
def test_a_foreign_pickle_is_refused(changes, cause):
    network = Network.from_edges([1], [2], directed=False)
    with pytest.raises(ValueError, match=cause):
        network.__setstate__(network.__getstate__() | changes)


def test_threads_can_share_a_network():
    edges = grid(30)
    network = Network.from_edges(*edges, directed=False)
    with ThreadPoolExecutor(4) as pool:
        bands = list(pool.map(network.distances, np.split(network.ids, 4)))
    assert_same_distances(np.vstack(bands), scipy_path(as_matrix(*edges), directed=False))
