"""GIS layers as GDAL, GeoPandas and pyarrow write them, against pyproj and NetworkX."""

import itertools
import re
import shlex
import shutil
import subprocess
import warnings
import zipfile

import geopandas
import networkx
import numpy as np
import pandas
import pyarrow
import pyarrow.parquet
import pyproj
import pytest
import shapely

from reknit import Network

pytestmark = pytest.mark.filterwarnings("error")

ORIGIN = np.array([530_000, 180_000])


def streets(seed):
    """Lines along a lattice in metres, which cross at shared vertices. Some are one-way, and some have two parts."""
    random, lines = np.random.default_rng(seed), []
    for row, is_upright in itertools.product(range(4), (False, True)):
        first, last = sorted(random.choice(5, 2, replace=False)) if row else (0, 4)
        points = np.array([(row, step) if is_upright else (step, row) for step in range(first, last + 1)])
        points = ORIGIN + 100 * points[:: random.choice([1, -1])]
        is_in_parts = len(points) > 2 and random.random() < 0.3
        lines.append(shapely.MultiLineString([points[:2], points[1:]]) if is_in_parts else shapely.LineString(points))
    columns = {
        "kmh": random.choice([20, 30.5, 50], len(lines)),
        "oneway": random.choice(["no", "no", "yes"], len(lines)),
    }
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=27700)


def expected_minutes(roads):
    """The minutes between the lines' first points."""
    graph = networkx.DiGraph()
    for road in roads.itertuples():
        for a, b in itertools.pairwise(map(tuple, shapely.get_coordinates(road.geometry))):
            for ends in [(a, b), (b, a)][: 1 if road.oneway == "yes" else 2] if a != b else []:
                graph.add_edge(*ends, weight=6 / road.kmh)
    starts = [tuple(shapely.get_coordinates(line)[0]) for line in roads.geometry]
    minutes = dict(networkx.all_pairs_dijkstra_path_length(graph))
    return np.array([[minutes[a].get(b, np.inf) for b in starts] for a in starts])


def minutes_between_starts(network):
    links = pandas.DataFrame(network.links).drop_duplicates("link")
    return network.distances(links["from"], links["from"])


def from_written(name):
    def read(roads, folder, **options):
        if name.endswith(".csv"):
            roads.to_csv(folder / name, index=False)
        else:
            roads.to_file(folder / name)
        return Network.from_file(folder / name, **options)

    return read


def from_zipped_shapefile(roads, folder, **options):
    roads.to_file(folder / "roads.shp")
    with zipfile.ZipFile(folder / "roads.zip", "w") as archive:
        for path in [path for path in folder.glob("roads.*") if path.suffix != ".zip"]:
            archive.write(path, f"export/{path.name}")
    return Network.from_file(folder / "roads.zip", **options)


def from_parquet(roads, folder, **options):
    roads.to_parquet(folder / "roads.parquet")
    return Network.from_frame(pyarrow.parquet.read_table(folder / "roads.parquet"), **options)


READERS = {
    **{name: from_written(f"roads.{name}") for name in ("gpkg", "shp", "geojson")},
    "zip": from_zipped_shapefile,
    "GeoDataFrame": lambda roads, _, **options: Network.from_frame(roads, **options),
    "renamed": lambda roads, _, **options: Network.from_frame(roads.rename_geometry("axis"), **options),
    "GeoArrow": lambda roads, _, **options: Network.from_frame(pyarrow.table(roads.to_arrow()), **options),
    "Arrow stream": lambda roads, _, **options: Network.from_frame(roads.to_arrow(), **options),
    "second geometry": lambda roads, _, **options: Network.from_frame(
        roads.assign(axis=roads.geometry, geometry=roads.scale(2, 2)).set_geometry("axis"), **options
    ),
    "GeoParquet": from_parquet,
}


@pytest.mark.parametrize("reader", READERS)
def test_a_layer_gives_the_minutes_of_its_segments(reader, tmp_path):
    for seed in range(15):
        roads = streets(seed)
        network = READERS[reader](roads, tmp_path, weight="0.06 * length / kmh")
        assert np.allclose(minutes_between_starts(network), expected_minutes(roads)), seed


def test_a_table_with_a_geometry_column_and_no_system_is_a_layer_too(tmp_path):
    roads = streets(3)
    for network in (from_written("roads.csv")(roads, tmp_path), Network.from_frame(pandas.DataFrame(roads.to_wkt()))):
        assert np.allclose(minutes_between_starts(network), expected_minutes(roads.assign(kmh=0.06)))


def test_a_geometry_column_gives_the_map_to_links_that_have_ids(tmp_path):
    # The second line is drawn against its ids.
    lines = shapely.linestrings(np.add(ORIGIN, [[(0, 0), (100, 0)], [(100, 50), (100, 0)]]))
    roads = geopandas.GeoDataFrame({"u": ["a", "b"], "v": ["b", "c"], "time": [10, 20]}, geometry=lines, crs=27700)
    roads.to_csv(tmp_path / "roads.csv", index=False)
    for network in (Network.from_frame(roads, directed=False), Network.from_file(tmp_path / "roads.csv")):
        assert network.distances(network.snap(np.add(ORIGIN, [(30, 2), (103, 25)])), "c").tolist() == [27, 10]


def test_a_pyarrow_table_of_ids_is_read_as_a_frame_is():
    table = pyarrow.table({"u": ["a", "b"], "v": ["b", "c"], "km": [1.5, 2], "oneway": [True, None]})
    assert Network.from_frame(table).distances("b").tolist() == [np.inf, 0, 2]
    with pytest.raises(ValueError, match="the edge from 'b' to 'c'"):
        Network.from_frame(table.set_column(2, "km", pyarrow.array([1.5, None])))


# Degrees in Australia, Japan, Brazil and Canada; four planes in metres, one in feet, and two of Mercator's.
SYSTEMS = [
    *[(4283, 151, -34), (6668, 139.7, 35.7), (4674, -46.6, -23.5), (4617, -75.7, 45.4)],
    *[
        (27700, -1, 52),
        (28992, 5, 52),
        (2056, 8, 47),
        (25832, 9, 50),
        (2263, -74, 40.7),
        (3857, 25, 60),
        (3395, 25, 60),
    ],
]


@pytest.mark.parametrize(("code", "lon", "lat"), SYSTEMS)
@pytest.mark.parametrize("reader", READERS)
def test_lengths_and_points_agree_with_pyproj(code, lon, lat, reader, tmp_path):
    line = shapely.LineString([(lon, lat), (lon + 0.01, lat + 0.01)])
    roads = geopandas.GeoDataFrame({"name": ["a"]}, geometry=[line], crs=4326).to_crs(code)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        network = READERS[reader](roads, tmp_path)
    metres_per_unit = 1200 / 3937 if code == 2263 else 1
    metres = pyproj.Geod(ellps="WGS84").geometry_length(line)
    assert network.distances(1, 2) * metres_per_unit == pytest.approx(metres, rel=0.005)
    causes = [re.search("feet|Mercator", str(note.message))[0] for note in notes]
    assert causes == {2263: ["feet"], 3857: ["Mercator"], 3395: ["Mercator"]}.get(code, [])
    middle = network.snap(geopandas.GeoSeries([line.centroid], crs=4326))
    assert middle.gaps[0] * metres_per_unit < 3
    assert network.distances(middle, 2)[0] * metres_per_unit == pytest.approx(metres / 2, abs=5)


# The datums of Tokyo, Pulkovo, Greece and Israel lie 70 to 500 m from WGS 84. The last system has heights too.
@pytest.mark.parametrize(
    ("code", "lon", "lat"), [(4301, 139.7, 35.7), (4284, 37, 55), (2100, 24, 38), (2039, 35, 32), (7405, -1, 52)]
)
@pytest.mark.parametrize("reader", ["gpkg", "shp"])
def test_longitudes_and_latitudes_are_shifted_to_the_layers_datum(code, lon, lat, reader, tmp_path):
    line = shapely.LineString([(lon, lat), (lon + 0.01, lat + 0.01)])
    network = READERS[reader](geopandas.GeoDataFrame(geometry=[line], crs=4326).to_crs(code), tmp_path)
    with pytest.warns(UserWarning, match="read as longitude and latitude in WGS 84, and converted"):
        middle = network.snap({"lon": [lon + 0.005], "lat": [lat + 0.005]})
    assert middle.gaps[0] < 15
    assert network.distances(middle, 2)[0] == pytest.approx(network.distances(1, 2) / 2, abs=15)


@pytest.mark.parametrize("code", [4267, 26718])
def test_a_datum_whose_shift_is_unknown_is_warned_of(code):
    line = geopandas.GeoSeries([shapely.LineString([(-74, 40.7), (-74, 40.71)])], crs=4326)
    with pytest.warns(UserWarning, match="without a datum shift"):
        assert Network.from_frame(line.to_crs(code)).snap({"lon": [-74], "lat": [40.705]}).gaps[0] < 100


def test_a_value_for_each_line_gives_new_weights_through_the_shares():
    roads = streets(2)
    network, minutes = Network.from_frame(roads), (0.06 * roads.length / roads["kmh"]).to_numpy()
    links = network.links
    reweighed = network.with_weights(minutes[links["link"]] * links["share"])
    assert np.allclose(minutes_between_starts(reweighed), expected_minutes(roads))


def test_join_levels_and_drop_reach_frames():
    lines = shapely.linestrings(np.add(ORIGIN, [[(0, 0), (100, 0)], [(50, 0.5), (50, 80)]]))
    roads = geopandas.GeoDataFrame({"name": ["a", "b"], "deck": [0, 1]}, geometry=lines, crs=27700)
    with pytest.warns(UserWarning, match="not joined.*join=1"):
        assert Network.from_frame(roads).distances(1, 4) == np.inf
    assert Network.from_frame(roads, join=1).distances(1, 4) == pytest.approx(129.5)
    assert Network.from_frame(roads, join=1, levels=("deck", "deck")).distances(1, 4) == np.inf
    assert Network.from_frame(roads, join=1, drop={"name": "a"}).links["link"].tolist() == [1, 1]
    with pytest.raises(ValueError, match="join= needs a geometry column"):
        Network.from_frame({"u": [1], "v": [2]}, join=1)


def advice_for(path):
    """The commands in the error for a file that reknit does not read."""
    with pytest.raises(ValueError, match="convert it") as error:
        Network.from_file(path)
    return re.findall("`(.*?)`", str(error.value))


def run(command, file):
    words = [file if word == "FILE" else word for word in shlex.split(command)]
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    subprocess.run(words, check=True)


def test_the_advice_for_parquet_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    roads, modules = streets(1), {"geopandas": geopandas, "pandas": pandas}
    roads.to_parquet("layer.parquet")
    pandas.DataFrame({"from": [1], "to": [2], "km": [5]}).to_parquet("table.parquet")
    for_layers, for_tables = advice_for("layer.parquet")
    eval(for_layers, modules | {"FILE": "layer.parquet"})
    network = Network.from_file("layer.gpkg", weight="0.06 * length / kmh")
    assert np.allclose(minutes_between_starts(network), expected_minutes(roads))
    eval(for_tables, modules | {"FILE": "table.parquet"})
    assert Network.from_file("table.csv").distances(1, 2) == 5


@pytest.mark.parametrize("name", ["roads.fgb", "roads.gml", "roads.kml", "roads.sqlite", "roads.gdb"])
@pytest.mark.filterwarnings("ignore:.*(was (taken|read as|used|skipped)|numbered|name)")
def test_the_advice_for_other_layers_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    geopandas.GeoSeries([shapely.LineString([(30, 0), (30.01, 0)])], crs=4326).to_file("roads.geojson")
    run(f"ogr2ogr {name} FILE" + " -f OpenFileGDB" * name.endswith(".gdb"), "roads.geojson")
    if name.endswith(".gdb"):
        shutil.make_archive(name, "zip", base_dir=name)
        name += ".zip"
    (command,) = advice_for(name)
    run(command, name)
    assert Network.from_file("layer.gpkg").distances(1, 2) == pytest.approx(1111.95, abs=0.01)


@pytest.mark.filterwarnings("ignore:.*the unit")
def test_the_advice_for_curves_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "arc.csv").write_text('id,WKT\n1,"CIRCULARSTRING (1000 0, 1100 100, 1200 0)"\n')
    run("ogr2ogr -oo KEEP_GEOM_COLUMNS=NO arc.gpkg FILE", "arc.csv")
    with pytest.raises(ValueError, match="curves") as error:
        Network.from_file("arc.gpkg")
    run(re.search("`(.*?)`", str(error.value))[1], "arc.gpkg")
    assert Network.from_file("straight.gpkg").distances(1, 2) == pytest.approx(100 * np.pi, rel=0.001)


ROAD = """<osm version="0.6"><node id="1" version="1" lat="0" lon="30"/><node id="2" version="1" lat="0" lon="30.01"/>
<way id="7" version="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="name" v="Dam"/></way></osm>"""


def test_the_advice_for_lz4_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "road.osm").write_text(ROAD)
    run("osmium cat FILE -o lz4.osm.pbf -f pbf,pbf_compression=lz4", "road.osm")
    run(*advice_for("lz4.osm.pbf"), "lz4.osm.pbf")
    assert Network.from_file("NEW.osm.pbf", weight="length").distances(1, 2) == pytest.approx(1111.95, abs=0.01)


def test_overpass_json_is_told_to_ask_for_xml_whose_links_carry_their_ways(tmp_path):
    (tmp_path / "export").write_text('{\n  "version": 0.6,\n  "generator": "Overpass API",\n  "elements": [\n]}')
    with pytest.raises(ValueError, match=r"Overpass.*`\[out:xml\]`"):
        Network.from_file(tmp_path / "export")
    (tmp_path / "export").write_text(
        ROAD.replace("><node", ' generator="Overpass API"><note>ODbL</note><meta/><node', 1)
    )
    links = Network.from_file(tmp_path / "export", profile="car").links
    assert (links["way"].tolist(), links["name"].tolist()) == ([7, 7], ["Dam", "Dam"])
