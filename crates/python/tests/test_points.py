"""Points on roads, against shapely's search of every link and Floyd-Warshall between the links' ends."""

import json
import pickle
import warnings
import xml.etree.ElementTree
from pathlib import Path

import geopandas
import networkx
import numpy as np
import openmatrix
import pandas as pd
import pytest
import shapely

from reknit import Network

pytestmark = pytest.mark.filterwarnings("error")


def town(seed):
    """A ring, and random links with bends: loops, parallels, one-way and two-way ones, and some off the ring."""
    random = np.random.default_rng(seed)
    places, graph = 1000 + 100 * random.random((7, 2)), networkx.MultiDiGraph()
    graph.add_nodes_from((node, {"x": x, "y": y}) for node, (x, y) in enumerate(places))
    for u, v in [(0, 1), (1, 2), (2, 3), (3, 0), *random.integers(7, size=(7, 2)).tolist()]:
        line = shapely.LineString(
            [places[u], *(1000 + 100 * random.random((random.integers(1, 3) + (u == v), 2))), places[v]]
        )
        for tail, head, shape in [(u, v, line), (v, u, line.reverse())][: random.integers(1, 3)]:
            graph.add_edge(tail, head, time=(time := random.integers(20)), twice=2 * time, geometry=shape)
    return graph, 990 + 120 * random.random((12, 2))


def expected_times(graph, points):
    """The gap of each point, and the times between all."""
    component = max(networkx.strongly_connected_components(graph), key=len)
    edges = [edge for edge in graph.edges(data=True) if {*edge[:2]} <= component]
    between = networkx.floyd_warshall_numpy(graph, weight="time")
    gaps, leaving, arriving, shares = [], [], [], []
    for point in shapely.points(points):
        nearest = min((data["geometry"] for *_, data in edges), key=point.distance)
        on = {
            at: edge[2]["geometry"].project(point, normalized=True)
            for at, edge in enumerate(edges)
            if edge[2]["geometry"].equals(nearest)
        }
        place = shapely.shortest_line(nearest, point).coords[0]
        junctions = [
            (node, 0) for node, data in graph.nodes(data=True) if np.allclose(place, (data["x"], data["y"]), 0, 1e-9)
        ]
        gaps.append(point.distance(nearest))
        shares.append({} if junctions else on)
        leaving.append(junctions or [(edges[at][1], (1 - share) * edges[at][2]["time"]) for at, share in on.items()])
        arriving.append(junctions or [(edges[at][0], share * edges[at][2]["time"]) for at, share in on.items()])

    def time(a, b):
        direct = [
            (shares[b][at] - share) * edges[at][2]["time"]
            for at, share in shares[a].items()
            if shares[b].get(at, -1) >= share - 1e-12
        ]
        return min(direct + [first + between[u, v] + last for u, first in leaving[a] for v, last in arriving[b]])

    return gaps, [[time(a, b) for b in range(len(points))] for a in range(len(points))]


@pytest.mark.parametrize("rule", ["nearby", "largest"])
def test_snapping_and_times_agree_with_a_search_of_every_link(rule):
    # The towns are so small that every road outside the largest component is a scrap beside the main network.
    warnings.filterwarnings("ignore", "moved")
    for seed in range(60):
        graph, points = town(seed)
        gaps, times = expected_times(graph, points)
        network = Network.from_networkx(graph, weight="time", along=["twice"] if seed % 2 else None)
        network = pickle.loads(pickle.dumps(network)) if seed % 3 else network
        snapped = network.snap(points, to=rule)
        skims = network.skims(snapped, snapped if seed % 4 else network.snap(points))
        assert np.allclose(snapped.gaps, gaps), seed
        assert np.allclose(skims["distance"], times), seed
        assert np.allclose(skims.get("twice", 2 * skims["distance"]), 2 * skims["distance"]), seed


def test_a_line_follows_the_roads_from_place_to_place():
    warnings.filterwarnings("ignore", "moved")
    for seed in range(30):
        graph, points = town(seed)
        for *_, data in graph.edges(data=True):
            data["length"] = data["geometry"].length
        network = Network.from_networkx(graph)
        starts, ends = network.snap(points[:6]), network.snap(points[6:])
        roads = shapely.union_all([data["geometry"] for *_, data in graph.edges(data=True)]).buffer(1e-6)
        lengths = network.pair_distances(starts, ends)["distance"]
        for line, start, end, length in zip(
            network.lines(starts, ends), starts.places, ends.places, lengths, strict=True
        ):
            shape = shapely.LineString(line)
            assert np.allclose([*line[0], *line[-1], shape.length], [*start, *end, length]), seed
            assert roads.contains(shape), seed


@pytest.mark.parametrize("centre", [(10, 0), (-70, 68), (180, -17)])
def test_in_degrees_the_nearest_place_is_that_on_the_ground(centre, tmp_path):
    def degrees(offsets):
        return np.column_stack([(centre[0] + offsets[:, 0] + 180) % 360 - 180, centre[1] + offsets[:, 1]])

    random = np.random.default_rng(1)
    corners, points = random.uniform(-0.004, 0.004, (2, 30, 2))
    features = [
        {"geometry": {"type": "LineString", "coordinates": part.tolist()}}
        for part in map(degrees, (corners[:11], corners[10:]))
    ]
    (tmp_path / "roads.geojson").write_text(json.dumps({"features": features}))
    gaps = Network.from_file(tmp_path / "roads.geojson").snap(degrees(points)).gaps
    metres = np.radians(6_371_009) * np.array([np.cos(np.radians(centre[1])), 1])
    assert np.allclose(
        gaps, shapely.distance(shapely.LineString(corners * metres), shapely.points(points * metres)), 1e-3, 0.02
    )


@pytest.fixture
def street():
    """One two-way street of 100 seconds, along the equator."""
    nodes = pd.DataFrame({"lon": [30, 30.01], "lat": [0, 0]}, index=["w", "e"])
    return Network.from_frame(
        {"u": ["w"], "v": ["e"], "time": [100]}, directed=False, nodes=nodes, coordinates="degrees"
    )


HOMES = pd.DataFrame({"lat": [0.001, 0], "lon": [30.002, 30.007], "people": [2, 5]}, index=["ada", "bo"])


def test_points_come_in_every_form_and_keep_their_index(street):
    series = geopandas.GeoSeries.from_xy(HOMES["lon"], HOMES["lat"], crs=4326)
    for given, labels in [
        ((HOMES,), HOMES.index),
        ((series,), HOMES.index),
        ((geopandas.GeoDataFrame(geometry=series),), HOMES.index),
        ((HOMES["lon"], HOMES["lat"]), HOMES.index),
        ((HOMES[["lon", "lat"]].to_numpy(),), [0, 1]),
        (([(30.002, 0.001), (30.007, 0)],), [0, 1]),
    ]:
        snapped = street.snap(*given)
        frame = street.skim_frames(snapped, ["e"])["distance"]
        assert frame["e"].round(6).to_dict() == dict(zip(labels, [80, 30], strict=True))
        assert repr(snapped) == "<reknit.Snapped: 2 of 2 snapped; median gap 55.6 m, largest 111.2 m>"


def test_points_serve_every_question(street, tmp_path):
    homes, shop = street.snap(HOMES), street.snap((30.006, 0))
    assert pd.DataFrame(street.nearest(1, shop, homes)).round(6).to_numpy().tolist() == [[0, "bo", 10]]
    assert street.within(25, None, homes)["from"].tolist() == ["w"]
    assert street.pair_distances(homes, shop)["distance"].round(6).tolist() == [40, 10]
    assert street.paths(homes, "w") == [["ada", "w"], ["bo", "w"]]
    assert street.path("e", shop, links=True) == (["e", 0], [0])
    summary = street.summary(homes, homes, within=60, mass=HOMES["people"])
    assert (summary["reachable"].tolist(), summary["mass"].tolist()) == ([1, 1], [7, 7])
    assert street.to_dask(homes, shop, chunks=1).compute().round(6).tolist() == [[40], [10]]
    street.to_omx(tmp_path / "a.omx", homes, shop)
    with openmatrix.open_file(tmp_path / "a.omx") as file:
        assert file["time"][:].round(6).tolist() == [[40], [10]]
    street.draw(tmp_path / "map.svg", [1, 2], street.ids, title="<b> & co")
    texts = [element.text for element in xml.etree.ElementTree.parse(tmp_path / "map.svg").iter()]
    assert "<b> & co" in texts


def test_stops_that_coincide_have_a_valid_line(street):
    homes = street.snap(HOMES)
    for stops in (homes, ["w", "e"]):
        assert [line.shape for line in street.lines(stops, stops)] == [(2, 2), (2, 2)]
    assert street.lines(homes, homes)[1].tolist() == [homes.places[1].tolist()] * 2


def test_decay_weighs_each_amount_by_its_distance(street):
    homes = street.snap(HOMES)
    assert street.summary(homes, homes, mass=[2, 5], decay=0.02)["mass"] == pytest.approx([2 + 5 / np.e, 5 + 2 / np.e])
    for keywords, cause in [({"decay": 1}, "mass="), ({"decay": -1, "mass": [2, 5]}, "rate of decay")]:
        with pytest.raises(ValueError, match=cause):
            street.summary(homes, homes, **keywords)


def test_a_table_is_drawn_with_its_unit_and_a_source_without_a_row_has_no_path(street, tmp_path):
    def texts(*arguments, **keywords):
        street.draw(tmp_path / "map.svg", *arguments, **keywords)
        return " ".join(xml.etree.ElementTree.parse(tmp_path / "map.svg").getroot().itertext()).split()

    homes, shop = street.snap(HOMES), street.snap((30.006, 0))
    nearest = pd.DataFrame(street.nearest(1, homes, shop, within=20))
    drawn = " ".join(texts(nearest, homes, destinations=shop, unit="minutes", within=20))
    assert all(
        part in drawn for part in ["Travel time (minutes) 10", "none within 20 minutes (1 origin)", "destination"]
    )
    assert "exp(−0.1" in texts(street.summary(homes, shop, mass=[7], decay=0.1), homes, decay=0.1)  # noqa: RUF001
    with pytest.raises(ValueError, match="give draw the same sources"):
        texts(nearest, shop)


def test_points_that_cannot_be_right_are_refused_or_named(street):
    with pytest.warns(UserWarning, match=r'"ada" \(111 m\); to change the limit, give max_snap='):
        assert street.distances(street.snap(HOMES, max_snap=50), "w").round(6).tolist() == [np.inf, 70]
    for points, cause in [
        (HOMES[["lat", "lon"]].to_numpy(), "swapped"),
        (geopandas.GeoSeries.from_xy(HOMES["lon"], HOMES["lat"], crs=4326).to_crs(3857).get_coordinates(), "projected"),
        (HOMES.assign(lat=[0, None]), "'bo' lacks"),
        (HOMES[["people"]], "lon and lat"),
        ([1, 2, 3], "shape"),
    ]:
        with pytest.raises(ValueError, match=cause):
            street.snap(points)
    other = Network.from_edges([1], [2], directed=False)
    with pytest.raises(ValueError, match="another network"):
        other.distances(street.snap(HOMES))
    with pytest.raises(ValueError, match=r"no coordinates.*nodes="):
        other.snap(HOMES)


def test_an_unused_column_of_ids_is_warned_of(street):
    table = HOMES.reset_index(drop=True).assign(id=[1, 2])
    for points in (table, table.to_dict("list")):
        with pytest.warns(UserWarning, match=r"labelled by their rows.*set_index\('id'\)"):
            assert street.snap(points).ids.tolist() == [0, 1]
    assert street.snap(table.set_index("id", drop=False)).ids.tolist() == [1, 2]
    assert street.snap(table.assign(id=[0, 1])).ids.tolist() == [0, 1]


def test_points_that_were_not_read_or_snapped_are_told_how(street):
    with pytest.raises(TypeError, match="read_csv"):
        street.snap("homes.csv")
    with pytest.raises(ValueError, match=r"network\.snap"):
        street.nearest(1, HOMES)


def test_other_places_under_the_same_ids_are_no_one_zone_system(street, tmp_path):
    homes, shops = street.snap(HOMES), street.snap(HOMES.assign(lon=[30.001, 30.009]))
    for targets, lookups in [(shops, ["sources", "targets"]), (homes, ["zones"]), (street.snap(HOMES), ["zones"])]:
        street.to_omx(tmp_path / "a.omx", homes, targets)
        with openmatrix.open_file(tmp_path / "a.omx") as file:
            assert sorted(file.list_mappings()) == lookups


def test_centroids_that_a_frame_of_nodes_marks_are_warned_of():
    links, places = {"u": [1], "v": [2], "time": [5]}, {"node_id": [1, 2], "x": [500, 600], "y": [0, 0]}
    for marks in ({"node_type": ["Centroid", None]}, {"is_centroid": [False, True]}):
        nodes = pd.DataFrame(places | marks)
        with pytest.warns(UserWarning, match="marks centroids.*centroids="):
            Network.from_frame(links, directed=False, nodes=nodes)
        assert Network.from_frame(links, directed=False, nodes=nodes, centroids=[1]).zones.tolist() == [1]
    assert len(Network.from_frame(links, directed=False, nodes=pd.DataFrame(places | {"is_centroid": [0, 0]}))) == 2


def test_snapped_points_can_be_indexed(street):
    homes = street.snap(HOMES)
    for key, labels, times in [
        (1, ["bo"], [30]),
        (-2, ["ada"], [80]),
        (slice(None, None, -1), ["bo", "ada"], [30, 80]),
        ([1, 1], ["bo", "bo"], [30, 30]),
        (HOMES["people"] < 3, ["ada"], [80]),
        (slice(0), [], []),
    ]:
        assert (homes[key].ids.tolist(), street.distances(homes[key], "e").round(6).tolist()) == (labels, times)
    assert homes[1].gaps.tolist() == [0]
    assert ("bo" in homes, "bo" in homes[0]) == (True, False)
    assert street.path(homes[0], homes[1]) == ["ada", "bo"]
    for key in (2, "ada", [[0]]):
        with pytest.raises(IndexError):
            homes[key]


def test_pickled_points_serve_the_network_and_its_own_pickle(street):
    stored = pickle.dumps(street.snap(HOMES))
    assert b"reknit._" not in stored
    homes = pickle.loads(stored)
    for network in (street, pickle.loads(pickle.dumps(street))):
        assert network.skim_frames(homes, ["e"])["distance"]["e"].round(6).to_dict() == {"ada": 80, "bo": 30}
    nodes = pd.DataFrame({"lon": [30, 30.02], "lat": [0, 0]}, index=["w", "e"])
    longer = Network.from_frame(
        {"u": ["w"], "v": ["e"], "time": [9]}, directed=False, nodes=nodes, coordinates="degrees"
    )
    with pytest.raises(ValueError, match="another network"):
        longer.to_dask(homes)


def test_new_weights_serve_the_same_points(street):
    assert pd.DataFrame(street.links).to_numpy().tolist() == [[0, "w", "e", 100], [0, "e", "w", 100]]
    homes, uphill = street.snap(HOMES), street.with_weights([200, 50])
    assert uphill.distances(homes, homes).round(6).tolist() == [[0, 100], [25, 0]]
    assert street.distances(homes, homes).round(6).tolist() == [[0, 50], [50, 0]]
    assert street.with_weights(pd.Series([50, 200], index=[1, 0])).distances("w", "e") == 200
    for weights, cause in [
        ([1], "2 rows"),
        ([1, -1], "row 1 has the weight -1"),
        ([1, None], "nan"),
        ([[1, 2]], "shape"),
    ]:
        with pytest.raises(ValueError, match=cause):
            street.with_weights(weights)


def test_no_question_prepares_a_network_again(tmp_path):
    """Every other link weighs nothing and has a toll, so the sums meet cycles of weight zero."""
    size = 400
    links = {"u": range(size - 1), "v": range(1, size), "time": np.arange(size - 1) % 2, "toll": np.ones(size - 1)}
    nodes = pd.DataFrame({"x": 1000 + 10 * np.arange(size), "y": 1000})
    made = Network.from_frame(links, directed=False, weight="time", along=["toll"], nodes=nodes)
    for network, count in [(made, 1), (pickle.loads(pickle.dumps(made)), 0)]:
        assert network._solver.disassembly_count == count
        for side in (network.ids, network.snap(nodes[:-1] + np.array([2, 1]))):
            network.to_omx(tmp_path / "a.omx", side, side)
            assert network.skims(side, side)["toll"][1, -3] == pytest.approx(len(side) - 4)
            for ask in (network.pair_distances, network.paths, network.summary, network.distances):
                ask(side, side)
            network.nearest(3, side, side)
        assert network._solver.disassembly_count == count


@pytest.mark.parametrize("name", ["format-1-network-2-roads.pickle", "format-1-network-3-roads.pickle"])
def test_a_pickle_keeps_the_loops_and_parallel_roads_that_points_lie_on(name):
    # Vertices 1 and 2 lie 100 apart. A straight one-way road from 1 to 2 takes 4, a two-way road over a bend to the
    # north takes 20, and a one-way loop south of 2 takes 8. Their tolls are 1, 2 and 4. The files are never remade.
    network = pickle.loads((Path(__file__).parent / name).read_bytes())
    assert pd.DataFrame(network.links).to_numpy().tolist() == [
        [0, 1, 2, 4, 1],
        [1, 1, 2, 20, 2],
        [1, 2, 1, 20, 2],
        [2, 2, 2, 8, 4],
    ]
    # These are the top of the bend, and a place a quarter of the way round the loop.
    stored = pickle.loads((Path(__file__).parent / "format-1-points.pickle").read_bytes())
    for points in (stored, network.snap([(1050, 1050), (1100, 950)])):
        skims = network.skims(points, points)
        assert (skims["distance"].tolist(), skims["toll"].tolist()) == ([[0, 12], [16, 0]], [[0, 2], [4, 0]])


def test_a_pickle_keeps_the_system_the_kinds_of_road_and_the_rows_of_cut_lines():
    # In metres from (530000, 180000) of the British grid, a street runs 200 east. A tunnel runs 100 north from its
    # middle. The file is never remade.
    network = pickle.loads((Path(__file__).parent / "format-1-network-4-layer.pickle").read_bytes())
    assert network.links["link"].tolist() == [0, 0, 0, 0, 1, 1]
    assert network.links["share"].tolist() == [0.5, 0.5, 0.5, 0.5, 1, 1]
    home = geopandas.GeoSeries.from_xy([530_105], [180_040], crs=27700).to_crs(4326)
    with pytest.warns(UserWarning, match="from a tunnel"):
        assert network.distances(network.snap(home), 1) == pytest.approx([105], abs=3)


def test_an_unused_column_of_ids_among_the_nodes_is_warned_of():
    nodes = pd.DataFrame({"id": [1, 0], "x": [500, 600], "y": [0, 0]})
    with pytest.warns(UserWarning, match=r"labelled by their rows.*set_index\('id'\)"):
        Network.from_frame({"u": [0], "v": [1], "time": [5]}, directed=False, nodes=nodes)
