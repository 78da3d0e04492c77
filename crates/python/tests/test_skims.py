"""Quantities along paths, and centroids, against a walk through every simple path."""

import itertools
import pickle
from collections import defaultdict

import dask
import networkx
import numpy as np
import pandas as pd
import pytest

from reknit import Network

NAMES = ["distance", "length", "toll"]
ALONG = NAMES[1:]


def tangle(seed):
    """Links full of ties, zeros, loops and parallels, and some centroids."""
    random = np.random.default_rng(seed)
    size, count = random.integers(2, 8), random.integers(1, 15)
    links = pd.DataFrame(random.integers(size, size=(count, 2)) * 10, columns=["u", "v"])
    links["time"] = random.choice([0, 0, 1, 1, 2], count) * random.choice([1, 0.25])
    links["length"], links["toll"] = random.integers(1000, size=count), random.integers(-8, 8, count) / 4
    links["oneway"] = random.random(count) < random.choice([0, 0.5, 1])
    ids = np.unique(links[["u", "v"]])
    return links, random.permutation(ids)[: random.integers(4)].tolist()


def shortest_walks(links, centroids):
    """For each pair, the time, length and toll of each of its shortest simple paths."""
    steps, found = defaultdict(list), defaultdict(set)
    for u, v, *values, oneway in links.itertuples(index=False):
        steps[u].append((v, values))
        steps[v].extend([] if oneway else [(u, values)])

    def walk(route, sums):
        found[route[0], route[-1]].add(tuple(sums))
        for head, values in steps[route[-1]] if len(route) == 1 or route[-1] not in centroids else []:
            if head not in route:
                walk([*route, head], np.add(sums, values))

    for start in list(steps):
        walk([start], [0, 0, 0])
    shortest = {pair: {it for it in all_ if it[0] == min(all_)[0]} for pair, all_ in found.items()}
    return defaultdict(lambda: {(np.inf,) * 3}, shortest)


def made_in_every_way(links, centroids, folder):
    links.to_csv(folder / "links.csv", index=False)
    options = {"weight": "time", "along": ALONG, "centroids": centroids}
    graph = networkx.MultiDiGraph()
    for link in links.to_dict("records"):
        graph.add_edges_from([(link["u"], link["v"]), (link["v"], link["u"])][: 2 - link["oneway"]], **link)
    ends = links["u"], links["v"], links["time"]
    of_edges = Network.from_edges(*ends, directed=links["oneway"], along=links[ALONG], centroids=centroids)
    return [
        pickle.loads(pickle.dumps(of_edges)),
        Network.from_frame(links, oneway="oneway", **options),
        Network.from_file(folder / "links.csv", oneway="oneway", **options),
        Network.from_networkx(graph, **options),
    ]


@pytest.mark.filterwarnings("ignore:.*two-way row")
def test_all_values_of_a_pair_are_those_of_one_shortest_path(tmp_path):
    for seed in range(120):
        links, centroids = tangle(seed)
        allowed = shortest_walks(links, centroids)
        for network in made_in_every_way(links, centroids, tmp_path):
            assert network.zones.tolist() == centroids
            pairs = list(itertools.product(network.ids.tolist(), repeat=2))
            skims = network.skims()
            assert list(skims) == NAMES
            whole = {"from": [it[0] for it in pairs], "to": [it[1] for it in pairs]}
            tables = [whole | {name: matrix.ravel() for name, matrix in skims.items()}]
            tables += [network.pair_distances(whole["from"], whole["to"]), network.within(1), network.nearest(2)]
            assert len(tables[2]["to"]) == (skims["distance"] <= 1).sum()
            for table in tables:
                for source, target, *values in pd.DataFrame(table).itertuples(index=False):
                    assert tuple(values) in allowed[source, target], (seed, source, target)


@pytest.mark.filterwarnings("ignore:.*two-way row")
def test_a_paths_links_are_the_rows_that_it_takes():
    for seed in range(60):
        links, centroids = tangle(seed)
        allowed = shortest_walks(links, centroids)
        network = Network.from_frame(links, weight="time", oneway="oneway", centroids=centroids)
        for pair in itertools.product(network.ids.tolist(), repeat=2):
            if (found := network.path(*pair, links=True)) is None:
                assert allowed[pair] == {(np.inf,) * 3}
                continue
            route, taken = found[0], links.iloc[found[1]]
            assert tuple(taken[["time", *ALONG]].sum()) in allowed[pair]
            assert [{*step} for step in itertools.pairwise(route)] == [{*ends} for ends in taken[["u", "v"]].to_numpy()]


ROADS = {"u": ["a", "a", "c", "a"], "v": ["b", "c", "b", "b"], "km": [5, 4, 6, 1], "kmh": [30, 80, 90, 2]}


def test_formulas_give_the_weight_and_named_quantities():
    options = {"weight": "60 * km / kmh", "along": {"metres": "1e3 * km", "links": "1.0"}}
    graph = networkx.from_pandas_edgelist(pd.DataFrame(ROADS), "u", "v", True, networkx.MultiGraph)
    graph.add_node("island")
    for network in (Network.from_frame(ROADS, directed=False, **options), Network.from_networkx(graph, **options)):
        assert network.skims("b", "a") == {"distance": 7, "metres": 10_000, "links": 2}
    assert network.skims("a", "island")["metres"] == np.inf


def test_left_out_rows_count_in_a_links_position():
    network = Network.from_frame(ROADS, directed=True, weight="km", keep={"kmh": [80, 90]})
    assert network.path("a", "b", links=True) == (["a", "c", "b"], [1, 2])


def test_frames_carry_the_users_ids():
    network = Network.from_frame(ROADS, directed=True, weight="km / kmh", along="km")
    frames = network.skim_frames(["c", "a"], "b")
    assert frames["km"].to_dict() == {"b": {"c": 6, "a": 10}}
    assert (frames["distance"].index.name, frames["distance"].columns.name) == ("from", "to")
    grid = Network.from_networkx(networkx.grid_2d_graph(2, 2))
    assert grid.skim_frames([(1, 1)])["distance"].iloc[0].to_dict() == {(0, 0): 2, (0, 1): 1, (1, 0): 1, (1, 1): 0}


def test_dask_computes_all_skims_of_a_block_together():
    links, centroids = tangle(3)
    network = Network.from_frame(links, weight="time", oneway="oneway", along=ALONG, centroids=centroids)
    (skims,), allowed = dask.compute(network.dask_skims(chunks=2)), shortest_walks(links, centroids)
    for (row, source), (column, target) in itertools.product(enumerate(network.ids), repeat=2):
        assert tuple(skims[name][row, column] for name in NAMES) in allowed[source, target]
    assert network.dask_skims(network.ids[0])["toll"].shape == network.ids.shape


def test_zones_true_takes_whatever_names_the_zones_as_the_flag_does(tmp_path):
    tntp = "<NUMBER OF ZONES> 1\n<FIRST THRU NODE> 2\n<END OF METADATA>\n1 2 0 0 8 0 0 0 0 1 ;\n"
    (tmp_path / "a_net.tntp").write_text(tntp)
    (tmp_path / "link.csv").write_text("from_node_id,to_node_id,length\n1,2,1\n")
    assert Network.from_file(tmp_path / "a_net.tntp", zones=True).zones.tolist() == [1]
    assert Network.from_file(tmp_path / "link.csv", zones=True, centroids=[2]).zones.tolist() == [2]
    with pytest.raises(ValueError, match="zones=True needs"):
        Network.from_file(tmp_path / "link.csv", zones=True)


def test_a_table_of_nodes_gives_the_zones(tmp_path):
    (tmp_path / "link.csv").write_text("from_node_id,to_node_id,length\n1,2,1\n2,3,1\n1,4,5\n4,3,5\n")
    (tmp_path / "node.csv").write_text("node_id,node_type\n3,centroid\n1,centroid\n2,centroid\n4,signal\n")
    network = Network.from_file(tmp_path / "link.csv", nodes=tmp_path / "node.csv", zones=True)
    assert (network.zones.tolist(), network.distances(1, 3)) == ([3, 1, 2], 10)
    (tmp_path / "node.csv").write_text("node_id,x,y,centroid\n" + "".join(f"{it},{it}00,0,1\n" for it in range(1, 5)))
    with pytest.warns(UserWarning, match="marks centroids.*zones=True"):
        assert Network.from_file(tmp_path / "link.csv", nodes=tmp_path / "node.csv").distances(1, 3) == 2


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: Network.from_frame(ROADS | {"toll": [0, None, 0, 0]}, directed=True, along="toll"),
            "'a' to 'c'.*empty",
        ),
        (lambda: Network.from_frame(ROADS, directed=True, weight="km - 2"), "'a' to 'b'.*gives -1"),
        (lambda: Network.from_frame(ROADS, directed=True, along="km * mph"), "no column 'mph'.*'kmh'"),
        (lambda: Network.from_edges([1], [2], directed=True, along={"toll": [np.nan]}), "1 to 2 has nan for 'toll'"),
        (lambda: Network.from_edges([1], [2], directed=True, along={"toll": [1, 2]}), "toll has the shape"),
        (lambda: Network.from_edges([1], [2], directed=True, along=["toll"]), "map each name"),
        (lambda: Network.from_networkx(networkx.path_graph(2), along="toll"), "no attribute 'toll'"),
    ],
)
def test_a_bad_quantity_is_refused_with_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_new_weights_give_the_network_that_would_have_been_read_with_them():
    for seed in range(40):
        random = np.random.default_rng(seed)
        ends, one_way = random.integers(6, size=(2, 12)), random.integers(2, size=12)
        times, later = random.choice([0, 1, 2.5, np.inf], (2, 12))
        made = [
            Network.from_edges(*ends, weights, directed=one_way, along={"toll": np.arange(12)}, centroids=ends[0, :1])
            for weights in (times, later)
        ]
        changed = made[0].with_weights(later[made[0].links["link"]])
        assert repr(changed) == repr(made[1])
        for name, skim in made[1].skims().items():
            assert np.array_equal(changed.skims()[name], skim), seed


def test_a_power_is_a_formula_for_a_graph_too():
    graph = networkx.DiGraph([(1, 2, {"length": 3, "length2": 50})])
    assert Network.from_networkx(graph, weight="length^2").distances(1, 2) == 9


def test_a_link_that_was_read_as_closed_opens_with_its_quantities(tmp_path):
    (tmp_path / "links.csv").write_text("from,to,time,km\n1,2,inf,7\n2,3,1,2\n3,1,inf,unknown\n")
    network = Network.from_file(tmp_path / "links.csv", weight="time", along="km", directed=True)
    assert network.with_weights([1, 1, np.inf]).skims(1, 3) == {"distance": 2, "km": 9}
    with pytest.raises(ValueError, match='"km" is NaN'):
        network.with_weights([1, 1, 1])


def test_with_predecessors_the_sums_are_those_of_the_path_that_they_trace():
    for seed in range(120):
        links, centroids = tangle(seed)
        allowed = shortest_walks(links, centroids)
        ends = links["u"], links["v"], links["time"]
        network = Network.from_edges(*ends, directed=links["oneway"], along=links[ALONG], centroids=centroids)
        steps = {(u, v, *values) for u, v, *values, _ in links.itertuples(index=False)}
        steps |= {(v, u, *values) for u, v, *values, oneway in links.itertuples(index=False) if not oneway}
        (skims, before), ids = network.skims(return_predecessors=True), network.ids.tolist()
        values = np.stack(list(skims.values()), axis=-1)
        for (row, column), vertex in np.ndenumerate(before):
            assert tuple(values[row, column]) in allowed[ids[row], ids[column]], seed
            assert (vertex == -9999) == (row == column or np.isinf(values[row, column, 0])), seed
            if vertex >= 0:
                assert (ids[vertex], ids[column], *(values[row, column] - values[row, vertex])) in steps, seed


def test_points_have_no_predecessors():
    nodes = pd.DataFrame({"lon": [8.0, 8.001], "lat": [47.0, 47.0]})
    network = Network.from_frame(
        {"u": [0], "v": [1], "length": [5]}, directed=False, nodes=nodes, coordinates="degrees"
    )
    with pytest.raises(ValueError, match="points have no predecessors"):
        network.skims(network.snap([[8.0005, 47.0]]), return_predecessors=True)


def test_predecessors_that_trace_no_path_are_warned_of():
    network = Network.from_edges([1, 2], [2, 3], directed=False)
    with pytest.warns(UserWarning, match="no path can be traced"):
        network.skims([1, 3], [1, 3], return_predecessors=True)
