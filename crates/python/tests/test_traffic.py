"""`Network.load` and `Network.assign`, against igraph, AequilibraE, scipy and the published equilibria."""

import csv
import pickle

import igraph
import networkx as nx
import numpy as np
import openmatrix
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse

from oracle import grid
from reknit import Network
from test_files import public_file

# Two roads from a to b, of which the first is faster and narrower, and a way round by c.
ROADS = {
    "from": ["a", "a", "a", "c"],
    "to": ["b", "b", "c", "b"],
    "time": [10, 12, 8, 8],
    "capacity": [100, 300, 200, 200],
    "toll": [4, 0, 0, 0],
    "uses": ["car", "car,truck", "car,truck", "car,truck"],
}
RUSH = pd.DataFrame({"from": ["a"], "to": ["b"], "trips": [900]})

pytestmark = [pytest.mark.filterwarnings("error:.*trips"), pytest.mark.filterwarnings("ignore:.*uses.* is not used")]


@pytest.fixture
def roads():
    return Network.from_frame(pd.DataFrame(ROADS), weight="time", directed=True)


def tntp_links(name):
    rows = [line.split()[:9] for line in public_file(f"{name}_net.tntp").read_text().splitlines()]
    columns = ["a_node", "b_node", "capacity", "length", "time", "b", "power", "speed", "toll"]
    return pd.DataFrame([row for row in rows if row and row[0].isdigit()], columns=columns).astype(float)


@pytest.mark.parametrize("directed", [False, True])
def test_without_ties_all_pairs_give_igraphs_edge_betweenness(directed):
    tails, heads, _ = grid(30)
    random = np.random.default_rng(1)
    if directed:
        kept = random.random(2 * len(tails)) < 0.9
        tails, heads = np.concatenate([tails, heads])[kept], np.concatenate([heads, tails])[kept]
    weights = random.uniform(1, 9, len(tails))
    network = Network.from_edges(tails, heads, weights, directed=directed)
    flows = network.load()["flow"]
    expected = igraph.Graph(np.column_stack([tails, heads]).tolist(), directed=directed).edge_betweenness(
        weights=weights
    )
    assert flows.tolist() == np.repeat(expected, 1 if directed else 2).tolist()


@pytest.mark.parametrize("name", ["SiouxFalls", "Anaheim", "Barcelona", "ChicagoSketch"])
def test_the_published_equilibria_are_found(name):
    with public_file("equilibria.csv").open() as file:
        published = next(row for row in csv.DictReader(file) if row["network"] == name)
    toll, length = float(published["toll_factor"]), float(published["distance_factor"])
    network, links = Network.from_file(public_file(f"{name}_net.tntp")), tntp_links(name)
    found = network.assign(public_file(f"{name}_trips.tntp"), gap=1e-6, fixed_cost=f"{toll} * toll + {length} * length")

    delay = links["b"] * (found["flow"] / links["capacity"]) ** links["power"]
    costs = toll * links["toll"] + length * links["length"] + links["time"] * (1 + delay / (links["power"] + 1))
    assert (found.converged, found.gap <= 1e-6) == (True, True)
    assert [found["flow"] @ costs, found.objective] == pytest.approx([float(published["objective"])] * 2, rel=2e-6)
    assert found["time"] == pytest.approx((links["time"] * (1 + delay)).to_numpy())
    # Only a link whose time depends on its flow has one flow at equilibrium.
    best = pd.read_csv(public_file(f"{name}_flow.tntp"), sep=r"\s+")["Volume"].to_numpy()
    errors = (found["flow"] - best)[(links["time"] > 0) & (links["b"] > 0)]
    assert np.abs(errors).sum() < 2e-3 * best.sum()


@pytest.mark.parametrize("delay", ["bpr", "conical"])
def test_several_classes_agree_with_aequilibrae(delay, monkeypatch):
    monkeypatch.setenv("AEQ_SHOW_PROGRESS", "FALSE")
    from aequilibrae import matrix, routing, traffic

    links, random, zones = tntp_links("SiouxFalls"), np.random.default_rng(2), np.arange(1, 25)
    links = links.astype({"a_node": int, "b_node": int}).assign(toll=random.choice([0.0, 0, 3], len(links)))
    links = links.assign(link_id=links.index + 1, direction=1, modes=np.where(links.index % 9 == 0, "c", "ct"))
    cars, trucks = random.uniform(0, 700, (24, 24)), random.uniform(0, 80, (24, 24))
    network = Network.from_frame(links.drop(columns=["b", "power"]), weight="time", keep={"modes": "c"})
    classes = [
        {"name": "car", "trips": cars, "fixed_cost": "toll"},
        {"name": "truck", "trips": trucks, "pce": 2.5, "fixed_cost": "3 * toll", "keep": {"modes": "t"}},
    ]
    ours = network.assign(classes=classes, delay=delay, gap=1e-6)

    def their_class(mode, trips, pce, factor):
        demand = matrix.AequilibraeMatrix(index=zones)
        demand[mode] = trips
        cost = {"cost": "time", "fixed_cost_field": "toll", "fixed_cost_multiplier": factor}
        return traffic.TrafficClass(
            mode=mode, demand=demand, pce=pce, graph_options={"block_centroid_flows": False}, **cost
        )

    theirs = traffic.TrafficAssignment(
        network=routing.Network(links, centroids=zones),
        classes=[their_class("c", cars, 1.0, 1.0), their_class("t", trucks, 2.5, 3.0)],
        vdf=getattr(traffic.vdf, delay),
        name_mapping={"alpha": 0.15, "beta": 4.0} if delay == "bpr" else {"alpha": 4.0, "beta": 7 / 6},
        **{"time_field": "time", "capacity_field": "capacity", "algorithm": "bfw"},
    )
    theirs = theirs.execute(max_iterations=5000, rgap=1e-6, cores=1).sort_index()
    assert ours["flow"] == pytest.approx(theirs["PCE_AB"].to_numpy(), rel=3e-3)
    assert ours["time"] == pytest.approx(theirs["Congested_Time_AB"].to_numpy(), rel=3e-3)
    assert ours["flow"] == pytest.approx(ours["flow_car"] + 2.5 * ours["flow_truck"])
    # How the classes share a link is not unique, but the tolls that all pay together are.
    tolls = [(ours["flow_car"], theirs["c_ab"], 1), (ours["flow_truck"], theirs["t_ab"], 2.5 * 3)]
    paid = [sum(row[2] * (row[side] @ links["toll"].to_numpy()) for row in tolls) for side in (0, 1)]
    assert paid[0] == pytest.approx(paid[1], rel=1e-3)
    assert not ours["flow_truck"][::9].any()


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({}, lambda x: 1 + 0.15 * x**4),
        ({"alpha": 1, "beta": "0.5"}, lambda x: 1 + x**0.5),
        ({"delay": "conical", "alpha": 3}, lambda x: 2 + np.hypot(3 * (1 - x), 1.25) - 3 * (1 - x) - 1.25),
    ],
)
def test_parallel_links_share_the_trips_at_equal_times(roads, options, factor):
    def flows_at(time):
        def flow(free, capacity):
            return scipy.optimize.brentq(lambda it: free * factor(it / capacity) - time, 0, 1e7) if time > free else 0

        return [flow(10, 100), flow(12, 300), flow(16, 200)]

    expected = flows_at(scipy.optimize.brentq(lambda time: sum(flows_at(time)) - 900, 10, 1e3))
    found = roads.assign(RUSH, gap=1e-10, **options)
    assert found["flow"] == pytest.approx([*expected, expected[2]], rel=1e-5)


def test_every_form_of_trips_gives_the_same_flows(roads, tmp_path):
    array = np.array([[5, 30, 7], [0, 0, 0], [0, 2, 0]])
    matrix = pd.DataFrame(array, index=list("abc"), columns=list("abc"))
    listed = matrix.stack().rename_axis(["origin", "destination"])
    matrix.to_csv(tmp_path / "trips.csv")
    with openmatrix.open_file(tmp_path / "trips.omx", "w") as file:
        file["other"], file["car"] = 2.0 * array, array[::-1, ::-1].astype(np.int16)
        file.create_mapping("name", np.array([b"c", b"b", b"a"]))
    frames = [matrix, matrix.iloc[::-1, 1:].add(0), listed.rename("trips"), listed.reset_index(name="volume")]
    files = [tmp_path / "trips.csv", f"{tmp_path}/trips.omx:car"]
    for trips in [array, array.tolist(), scipy.sparse.csr_array(array), pd.DataFrame(array), *frames, *files]:
        assert roads.load(trips)["flow"].tolist() == [30, 0, 7, 2]
    flows = roads.load(array[[2, 0]][:, :2], ["c", "a"], ["a", "b"])
    assert (flows["flow"].tolist(), flows.staying, flows.without_path) == ([30, 0, 0, 2], 5, 0)
    assert pd.DataFrame(flows).iloc[3].tolist() == [3, "c", "b", 2]


def test_trips_without_a_path_are_counted_and_named_under_the_users_ids(roads):
    trips = {"from": ["a", "b", "a"], "to": ["b", "a", "c"], "trips": [1, 2.5, 4]}
    with pytest.warns(UserWarning, match='3.5 of 7.5 trips have no path within 9.* start at "a", "b"'):
        assert roads.load(trips, within=9).without_path == 3.5
    with pytest.warns(UserWarning, match='2.5 of 7.5 trips have no path, .* start at "b"'):
        assert roads.assign(trips).without_path == 2.5


@pytest.mark.parametrize(
    ("trips", "options", "message"),
    [
        (RUSH.assign(to="z"), {}, 'no zone "z"'),
        ([(1, 2, 10), (1, 3, 20), (2, 3, 5)], {}, "could be a list or a matrix"),
        ({("a", "b"): 10}, {}, "pairs as their keys"),
        (pd.DataFrame([[1]], index=["a"], columns=["b"]).stack(), {}, "rename_axis"),
        (RUSH.assign(trips=-1), {}, 'from "a" to "b", the amount -1 is negative'),
        (RUSH.assign(trips=np.nan), {}, "not a finite number"),
        (RUSH.set_axis(["x", "y", "z"], axis=1), {}, "a list needs columns named from, to and trips"),
        (np.ones((2, 2)), {}, "2 rows and 2 columns, for 3 sources"),
        (-np.eye(3), {}, "-1 trips in row 0 and column 0"),
        (RUSH, {"capacity": "toll"}, 'in row 2, the link from "a" to "b" has the capacity 0'),
        (RUSH, {"capacity": [1, 2]}, "capacity= has 2 values"),
        (RUSH, {"capacity": "uses"}, '"car", which is not a number'),
        (RUSH, {"alpha": "width"}, 'for alpha=, there is no column "width"'),
        (RUSH, {"delay": "conical", "alpha": 1}, "needs an alpha above 1"),
        (RUSH, {"delay": "conical", "beta": 2}, "beta= does not apply"),
        (RUSH, {"fixed_cost": "-3 * toll"}, "their sum must be 0 or more"),
        (RUSH, {"gap": -1}, "the gap is -1"),
        (RUSH, {"capacity": 1e-300}, "has become infinite"),
        (None, {"classes": [{"name": "car", "trips": RUSH, "pcu": 2}]}, "no keys but"),
        (None, {"classes": [{"name": "car", "trips": RUSH, "pce": 0}]}, "pce is 0"),
        (None, {"classes": [{"name": "car", "trips": RUSH}] * 2}, "a name of its own"),
    ],
)
def test_bad_input_is_refused_with_its_cause(roads, trips, options, message):
    with pytest.raises(ValueError, match=message):
        roads.assign(trips, **options)


def test_arrays_and_the_file_choose_the_same_of_two_routes_that_tie(tmp_path):
    links = {
        "from": ["A", "B", "C", "n1", "n1", "n3"],
        "to": ["n1", "n2", "n3", "n2", "n3", "n2"],
        "minutes": [1, 1, 1, 8, 7, 8],
        "capacity": [9999, 9999, 9999, 1500, 800, 800],
        "toll": [0, 0, 0, 2, 0, 0],
    }
    network = Network.from_frame(links, directed=False, weight="minutes", centroids=["A", "B", "C"], along=["toll"])
    for cars in range(2000, 3000, 50):
        found = network.assign([[0, cars, 300], [900, 0, 0], [0, 200, 0]], fixed_cost="3 * toll", gap=1e-12)
        found.to_omx(tmp_path / "skims.omx")
        with openmatrix.open_file(tmp_path / "skims.omx") as file:
            assert all(np.array_equal(file[name], matrix) for name, matrix in found.skims().items())


def test_skims_are_those_of_each_classes_own_cheapest_paths(tmp_path):
    network = Network.from_frame(pd.DataFrame(ROADS), weight="time", directed=True, along=["toll", "time"])
    trucks = {"name": "truck", "trips": RUSH.assign(trips=1), "allowed": np.array([False, False, True, True])}
    found = network.assign(classes=[{"name": "car", "trips": RUSH.assign(trips=9), "fixed_cost": "toll / 4"}, trucks])
    assert list(found) == ["link", "from", "to", "flow", "time", "flow_car", "flow_truck"]
    from_a_to_b = {name: matrix[0, 1] for name, matrix in found.skims("car").items()}
    assert from_a_to_b == {"cost": found["time"][0] + 1, "time": found["time"][0], "toll": 4, "time_along": 10}
    assert found.congested("truck").path("a", "b") == ["a", "c", "b"]
    found.to_omx(tmp_path / "skims.omx")
    with openmatrix.open_file(tmp_path / "skims.omx") as file:
        assert file["time_truck"][0, 1] == found["time"][2:].sum()
        assert sorted(file.list_matrices())[:3] == ["cost_car", "time_along_car", "time_along_truck"]
    with pytest.raises(KeyError, match="give one of"):
        found.skims()


def test_an_overload_beyond_belief_is_a_warning(roads):
    with pytest.warns(UserWarning, match="times their free-flow time; .* same period as capacity="):
        roads.assign(RUSH, capacity=2)


def test_stopping_short_is_a_warning_and_progress_can_end_the_search(roads):
    told = []
    with pytest.warns(UserWarning, match="after 2 iterations .* not at equilibrium"):
        found = roads.assign(RUSH, iterations=2, progress=lambda *given: told.append(given))
    assert (found.converged, told) == (False, list(enumerate(found.gaps, 1)))
    assert pickle.loads(pickle.dumps(found)).gap == found.gap
    with pytest.raises(ZeroDivisionError):
        roads.assign(RUSH, progress=lambda *_: 1 / 0)


def test_capacities_come_from_graphs_arrays_and_new_weights_and_a_pickle_says_what_it_lost(roads):
    frame, expected = pd.DataFrame(ROADS), roads.assign(RUSH)["flow"].tolist()
    graph = nx.from_pandas_edgelist(frame, "from", "to", True, nx.MultiDiGraph)
    of_edges = Network.from_edges(*frame.T.to_numpy()[:3], directed=True, along={"capacity": frame["capacity"]})
    of_frame = Network.from_frame(frame, weight="time", directed=True)
    frame["capacity"] = 1
    copy, reweighed = pickle.loads(pickle.dumps(of_edges)), roads.with_weights(ROADS["time"])
    for network in [Network.from_networkx(graph, weight="time"), of_edges, of_frame, copy, reweighed]:
        assert network.assign(RUSH)["flow"].tolist() == expected
    lost = pickle.loads(pickle.dumps(roads))
    assert lost.assign(RUSH, capacity=ROADS["capacity"])["flow"].tolist() == expected
    with pytest.raises(ValueError, match=r"a pickle .* keeps only the columns that along="):
        lost.assign(RUSH)


def test_points_load_a_share_of_their_road_and_flows_are_drawn(tmp_path):
    nodes = pd.DataFrame({"node_id": [1, 2, 3], "x": [1000, 1100, 1100], "y": [1000, 1000, 1100]})
    network = Network.from_frame({"from": [1, 2], "to": [2, 3], "length": [100, 100]}, directed=False, nodes=nodes)
    home = network.snap(pd.DataFrame({"x": [1075], "y": [1001]}, index=["Ada"]))
    flows = network.load({"from": ["Ada"], "to": [3], "trips": [8]}, home)
    assert flows["flow"] == pytest.approx([2, 0, 8, 0])
    network.draw(tmp_path / "flows.svg", flows, title="a < b")
    assert "<title>a &lt; b</title>" in (tmp_path / "flows.svg").read_text()
