"""`Network.from_file`."""

import csv
import gzip
import os
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from reknit import Network

PATH_OF_THREE = {
    "roads.gr": "p sp 3 2\na 1 2 4\na 2 3 5\n",
    "roads.csv": "from_node_id,to_node_id,directed,length\n1,2,1,4\n2,3,1,5\n",
    "roads.mtx": "%%MatrixMarket matrix coordinate integer general\n3 3 2\n1 2 4\n2 3 5\n",
    "roads.graphml": "\n".join(nx.generate_graphml(nx.DiGraph([(1, 2, {"length": 4}), (2, 3, {"length": 5})]))),
}


def public_file(name):
    if "REKNIT_FORMATS" not in os.environ:
        pytest.skip("REKNIT_FORMATS does not name the folder of public networks")
    return Path(os.environ["REKNIT_FORMATS"], name)


@pytest.mark.parametrize("name", PATH_OF_THREE)
def test_text_formats_are_read_plain_and_gzipped(tmp_path, name):
    (tmp_path / name).write_text(PATH_OF_THREE[name])
    (tmp_path / f"{name}.gz").write_bytes(gzip.compress(PATH_OF_THREE[name].encode()))
    for path in (tmp_path / name, str(tmp_path / f"{name}.gz")):
        network = Network.from_file(path)
        assert network.ids.tolist() == [1, 2, 3]
        assert network.distances().tolist() == [[0, 4, 9], [np.inf, 0, 5], [np.inf, np.inf, 0]]
        assert Network.from_file(path, directed=False, unweighted=True).distances(3, 1) == 2


def test_zones_are_not_passed_through_even_after_pickling(tmp_path):
    head = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n"
    links = "".join(f"{a} {b} 0 0 {time} ;\n" for a, b, time in [(1, 2, 1), (2, 3, 1), (1, 4, 5), (4, 3, 5)])
    (tmp_path / "net.tntp").write_text(f"{head}~ init_node term_node capacity length free_flow_time ;\n{links}")
    network = pickle.loads(pickle.dumps(Network.from_file(tmp_path / "net.tntp")))
    assert network.distances(1, network.zones).tolist() == [0, 1, 10]
    assert network.path(1, 3) == [1, 4, 3]


def test_every_option_reaches_the_reader(tmp_path):
    (tmp_path / "roads.gr").write_text("a|title|is|here\n9|Уфа|Омск|1,250\n", encoding="koi8-r")
    options = {"format": "edges", "delimiter": "|", "skip_lines": 1, "no_header": True, "encoding": "koi8-r"}
    network = Network.from_file(tmp_path / "roads.gr", columns=(2, 3), weight=4, decimal=",", **options)
    assert network.distances("Уфа", "Омск") == 1.25


def test_the_flags_own_words_work_as_values(tmp_path):
    (tmp_path / "roads.tsv").write_text("a\tb\tweight\nx\ty\t1,250\n")
    network = Network.from_file(tmp_path / "roads.tsv", columns="a,b", delimiter="tab", decimal="comma")
    assert network.distances("x", "y") == 1.25


def test_a_guess_is_a_warning_in_pythons_terms(tmp_path):
    (tmp_path / "roads.csv").write_text("u,v,lanes\n1,2,3\n")
    with pytest.warns(UserWarning, match="give weight= or unweighted=True") as caught:
        Network.from_file(tmp_path / "roads.csv")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("from,to,weight\n1,2,3\n2,3,-1\n", {}, "line 3.*negative"),
        ("from,to,a,b\n1,2,3,4\n", {}, "unweighted=True, or weight="),
        ("1,2\n", {"format": "kml"}, "unknown format"),
        ("1,2\n", {"delimiter": "::"}, "one ASCII character"),
        ("1,2\n", {"decimal": "dot"}, "decimal mark"),
        ("1,2\n", {"columns": "from"}, "two columns"),
        ("1,2\n", {"directed": "oneway"}, "True or False"),
    ],
)
def test_a_bad_file_or_option_is_a_value_error(tmp_path, text, options, cause):
    (tmp_path / "roads.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        Network.from_file(tmp_path / "roads.csv", **options)


def test_the_systems_errors_keep_their_class(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.gr"):
        Network.from_file(tmp_path / "absent.gr")
    with pytest.raises((IsADirectoryError, PermissionError)):
        Network.from_file(tmp_path)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "name", ["Anaheim_net.tntp", "piedmont.graphml", "road-minnesota.mtx", "graph_23rd.gr", "gmns-lima-link.csv"]
)
def test_public_networks_give_their_reference_figures(name):
    with public_file("expected.csv").open() as file:
        expected = next(row for row in csv.DictReader(file) if row["file"] == name)
    summary = Network.from_file(public_file(name)).summary()
    assert summary["reachable"].sum() == int(expected["reachable_pairs"])
    assert summary["total"].sum() == pytest.approx(float(expected["sum"]), rel=1e-9)
    assert summary["eccentricity"].max() == pytest.approx(float(expected["max"]), rel=1e-9)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_osm_extract_keeps_its_one_way_streets():
    network = Network.from_file(public_file("andorra.osm.pbf"))
    there = network.distances(network.ids[:200], network.ids[:200])
    assert not np.allclose(there, there.T)
    assert (np.diag(there) == 0).all()


def test_advice_is_in_keywords_and_the_files_own_text_stays_as_it_is(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,a --directed b\n1,2,3\n")
    with pytest.warns(UserWarning, match='"a --directed b" is the only column of numbers.*weight= or unweighted=True'):
        Network.from_file(tmp_path / "roads.csv")


@pytest.mark.parametrize("keyword", ["unweighted", "no_header", "zones"])
def test_a_text_is_no_bool(keyword, tmp_path):
    (tmp_path / "links.csv").write_text("1,2,3\n")
    with pytest.raises(TypeError, match=f"{keyword} is 'no'"):
        Network.from_file(tmp_path / "links.csv", **{keyword: "no"})
    assert Network.from_file(tmp_path / "links.csv", **{keyword: None}).distances(1, 2) == 3
