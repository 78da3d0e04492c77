"""Radii, nearest targets, pairs, routes and masses, against scipy."""

import inspect
import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.sparse.csgraph import dijkstra

import reknit
from oracle import WEIGHTS, as_matrix, assert_same_distances, assert_trees, grid, random_graph


def named(graph):
    """The network under ids that are no positions. Loops keep every vertex in it."""
    arcs, size = graph.tocoo(), graph.shape[0]
    ids = np.array([f"v{vertex:03}" for vertex in range(size)], dtype=object)
    tails, heads = np.r_[arcs.row, :size], np.r_[arcs.col, :size]
    return reknit.Network.from_edges(ids[tails], ids[heads], np.r_[arcs.data, np.zeros(size)], directed=True), ids


def cases():
    for seed in range(30):
        graph, random = random_graph(seed), np.random.default_rng(seed)
        yield graph, *named(graph), dijkstra(graph), *random.integers(graph.shape[0], size=(2, 25))


def test_lists_go_by_source_then_distance_then_the_order_of_targets():
    for _, network, ids, matrix, sources, targets in cases():
        for k, radius, found in [
            (99, 3, network.within(3.5, ids[sources], ids[targets])),
            (4, 1e9, network.nearest(4, ids[sources], ids[targets])),
            (2, 1, network.nearest(2, ids[sources], ids[targets], within=1)),
        ]:
            expected = [
                (ids[source], ids[target], matrix[source, target])
                for source in sources
                for target in targets[np.argsort(matrix[source, targets], kind="stable")][:k]
                if matrix[source, target] <= radius
            ]
            frame = pd.DataFrame(found)
            assert list(frame) == ["from", "to", "distance"]
            assert list(frame.itertuples(index=False, name=None)) == expected


def test_pairs_have_their_distances_and_routes():
    for graph, network, ids, matrix, sources, targets in cases():
        found = network.pair_distances(ids[sources], ids[targets])
        assert (list(found["from"]), list(found["to"])) == (list(ids[sources]), list(ids[targets]))
        assert_same_distances(found["distance"], matrix[sources, targets])
        assert_same_distances(network.pair_distances(ids[0], ids[targets])["distance"], matrix[0, targets])
        arcs = dict(graph.todok().items())
        for source, target, route in zip(sources, targets, network.paths(ids[sources], ids[targets]), strict=True):
            assert (route is None) == np.isinf(matrix[source, target])
            if route is not None:
                vertices = [int(id_[1:]) for id_ in route]
                assert (vertices[0], vertices[-1]) == (source, target)
                assert sum(arcs[arc] for arc in itertools.pairwise(vertices)) == matrix[source, target]


def test_mass_goes_by_id_or_by_target():
    for _, network, ids, matrix, sources, _ in cases():
        amounts = np.arange(len(ids)) * 1.5
        expected = (matrix[sources] <= 2) @ amounts
        halves = pd.Series(np.r_[amounts, amounts] / 2, np.r_[ids, ids])[::-1]
        for mass in [amounts, halves, dict(zip(ids[1:], amounts[1:], strict=True))]:
            summary = network.summary(ids[sources], within=2, mass=mass)
            assert_same_distances(summary["mass"], expected)
            assert list(summary["reachable"]) == list((matrix[sources] <= 2).sum(axis=1) - 1)
        assert "mass" not in network.summary(within=2)


def test_a_question_that_makes_no_sense_is_refused():
    network = reknit.Network.from_edges([0, 1], [1, 2], directed=False)
    for ask, message in [
        (lambda: network.within(-1), "radius -1"),
        (lambda: network.summary(within=np.nan), "radius nan"),
        (lambda: network.nearest(0), "1 or more"),
        (lambda: network.paths([0], [1, 2]), "1 and 2"),
        (lambda: network.summary(mass=[1, 2]), "each of the targets"),
        (lambda: network.summary(mass={2: np.nan}), "mass of 2"),
        (lambda: network.distances(network.ids > 0), "mask"),
        (lambda: network.within(1, targets=[True, False, True]), "mask"),
        (lambda: network.summary(pd.Series([True, False, True])), "mask"),
        (lambda: reknit.shortest_path(np.ones((2, 2)), indices=[False, True]), "mask"),
        (lambda: reknit.dijkstra(np.ones((2, 2)), limit=-1), "limit"),
    ]:
        with pytest.raises(ValueError, match=message):
            ask()
    assert [id_ in network for id_ in [2, np.int32(0), 3, "2", None, [0], True]] == [True, True] + [False] * 5


def test_dijkstra_has_scipys_arguments():
    ours = inspect.signature(reknit.dijkstra).parameters
    assert list(ours) == [
        *["csgraph", "directed", "indices", "return_predecessors", "unweighted", "limit", "min_only"],
        "threads",
    ]
    graph = random_graph(3)
    assert_same_distances(reknit.dijkstra(graph, False, 0, False, True, 2), dijkstra(graph, False, 0, False, True, 2))


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("directed", [True, False])
def test_dijkstra_gives_scipys_result_within_a_limit(weights, directed):
    for seed, limit in zip(range(24), itertools.cycle([0, 0.777, 2, np.inf]), strict=False):
        graph = random_graph(seed, weights)
        limit += 0.01 * ("real" in weights)
        for count in (3, 70):
            indices = np.random.default_rng(seed).integers(graph.shape[0], size=count)
            matrix = dijkstra(graph, directed, indices, limit=limit)
            distances, predecessors = reknit.dijkstra(graph, directed, indices, True, limit=limit)
            assert_same_distances(distances, matrix)
            assert_trees(graph, directed, indices, distances, predecessors)

            least, before, nearest = reknit.dijkstra(graph, directed, indices, True, limit=limit, min_only=True)
            assert_same_distances(least, dijkstra(graph, directed, indices, limit=limit, min_only=True))
            assert np.array_equal(nearest == -9999, np.isinf(least))
            reached = np.flatnonzero(nearest >= 0)
            assert_same_distances(dijkstra(graph, directed)[nearest[reached], reached], least[reached])
            earlier = np.where(before < 0, np.arange(len(before)), before)
            assert np.array_equal(nearest[earlier], nearest)
            assert np.array_equal(nearest[reached] == reached, before[reached] < 0)


@pytest.mark.parametrize("closed", [1e12, np.finfo(float).max])
@pytest.mark.parametrize("side", [7, 8, 35])
def test_a_huge_weight_is_taken_whatever_the_method(closed, side):
    tails, heads, weights = grid(side)
    graph = as_matrix(tails, heads, np.where((tails == 0) | (tails == 9), closed, weights / 7))
    for indices in [np.array([0, 5]), np.arange(side * side)]:
        distances, predecessors = reknit.dijkstra(graph, False, indices, True)
        assert_same_distances(distances, dijkstra(scipy.sparse.csr_array(graph), False, indices))
        with np.errstate(over="ignore"):
            assert_trees(graph, False, indices, distances, predecessors)


@pytest.mark.filterwarnings("error")
def test_masses_from_the_targets_own_frame_go_by_row():
    network = reknit.Network.from_edges([1, 2, 3], [2, 3, 4], directed=False)
    table = pd.DataFrame({"node": [4, 3, 2, 1], "jobs": [0, 10, 20, 30]})

    def own(targets, mass):
        return network.summary(targets=targets, mass=mass, within=0)["mass"].tolist()

    assert own(table.node, table.jobs) == own(table.node, table.set_index("node").jobs) == [30, 20, 10, 0]
    # What is left of the index could be ids too.
    some = table[table.jobs > 0]
    with pytest.warns(UserWarning, match="the target in its row"):
        assert own(some.node, some.jobs) == [30, 20, 10, 0]
    assert own(some.node, some.jobs.to_numpy()) == [30, 20, 10, 0]
    assert own(some.node, some.jobs.to_dict()) == [10, 20, 30, 0]
