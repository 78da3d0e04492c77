"""Files and frames go through one step, so the tables of known programs come out alike in both."""

import csv
import pickle
import re
import shlex
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from reknit import Network

CASES = Path(__file__).parents[2] / "cli/tests/cases"
with (CASES / "expected.csv").open() as table:
    ALL_CASES = list(csv.DictReader(table))
ON_MAPS = [case for case in ALL_CASES if re.search(r"\.osm|\.geojson|--origins", case["file"] + case["flags"])]
RIGHT = [case for case in ALL_CASES if case["demand"] == "right" and case not in ON_MAPS]
# Rows of units or totals, and matrices, are a file's own business.
NO_FRAMES = ("columns-by-number.csv", "total-row.csv", "units-row.csv", "square-matrix.csv")
TABLES = [case for case in RIGHT if case["file"].endswith(".csv") and case["file"] not in NO_FRAMES]


def asked(case):
    words = shlex.split(case["flags"])
    keywords = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True) if flag != "--pairs"}
    return keywords, [int(id_) if id_.isdigit() else id_ for id_ in (case["from"], case["to"])], float(case["distance"])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", RIGHT, ids=lambda case: case["file"])
def test_a_file_gives_the_distance_that_is_meant(case):
    keywords, pair, distance = asked(case)
    assert Network.from_file(CASES / case["file"], **keywords).distances(*pair) == distance


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", TABLES, ids=lambda case: case["file"])
def test_a_frame_gives_it_too_whatever_its_types(case):
    keywords, pair, distance = asked(case)
    frame = pd.read_csv(CASES / case["file"], sep=";" if "matsim" in case["file"] else ",")
    for form in (frame, frame.convert_dtypes(), frame.to_dict("list")):
        assert Network.from_frame(form, **keywords).distances(*pair) == distance


@pytest.mark.parametrize("case", ON_MAPS, ids=lambda case: case["file"])
def test_a_map_gives_the_distance_that_is_meant_or_says_why_not(case):
    keywords, pair, distance = asked(case)
    # Every case has the same file for both sides.
    keywords.pop("destinations", None)
    points, found, told = keywords.pop("origins", None), None, ""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            network = Network.from_file(CASES / case["file"], **keywords)
            if points:
                pair = [network.snap(pd.read_csv(CASES / points, index_col="id").loc[[end]]) for end in pair]
            found = network.distances(*pair).item()
        except ValueError as error:
            told = str(error)
    told = " ".join([told, *(str(note.message) for note in notes)]).replace(case["file"], "")
    assert found == pytest.approx(distance, rel=0.001) or (case["demand"] == "told" and case["cause"] in told)


@pytest.mark.filterwarnings("error")
def test_an_osmnx_frame_needs_no_arguments_and_its_geometry_is_never_touched():
    class Untouchable:
        def __str__(self):
            raise AssertionError

    index = pd.MultiIndex.from_tuples([(1, 2, 0), (2, 1, 0), (2, 3, 0)], names=["u", "v", "key"])
    columns = {"oneway": [False, False, True], "highway": ["primary", ["trunk", "primary"], "service"]}
    frame = pd.DataFrame(columns | {"length": [1.5, 2, 4], "geometry": [Untouchable()] * 3}, index=index)
    assert Network.from_frame(frame).distances().tolist() == [[0, 1.5, 5.5], [2, 0, 4], [np.inf, np.inf, 0]]
    assert Network.from_frame(frame, keep={"highway": "primary"}).distances().tolist() == [[0, 1.5], [2, 0]]


@pytest.mark.filterwarnings("error")
def test_keywords_give_direction_to_any_other_frame():
    frame = {"from": ["a", "b"], "to": ["b", "c"], "up": [9, 4], "down": [3, -1], "flow": ["TF", None]}
    assert Network.from_frame(frame, weight="up", reverse_weight="down").distances("b").tolist() == [3, 0, 4]
    assert Network.from_frame(frame, weight="up", oneway="flow").distances(None, "a").tolist() == [0, 9, 13]
    assert Network.from_frame(frame, weight="up", directed=[False, True]).distances(None, "a").tolist() == [
        0,
        9,
        np.inf,
    ]


@pytest.mark.parametrize(
    ("frame", "given", "distances"),
    [
        ({}, {}, [np.inf, 4]),
        ({"two way": ["yes", "no"]}, {}, [np.inf]),
        ({"oneway": [False, False]}, {"directed": True}, [np.inf]),
        ({"mode": ["car", "walk"], "directed": [0, 0]}, {}, [KeyError]),
    ],
)
def test_a_warnings_advice_is_python_that_settles_it(frame, given, distances):
    frame = {"from": [1, 2], "to": [2, 3], "length": [3, 4]} | frame
    with pytest.warns(UserWarning, match="=") as caught:
        Network.from_frame(frame, **given)
    assert caught[-1].filename == __file__
    advice = re.findall(r"\b\w+=(?:'[^']*'|True|False)", str(caught[-1].message))
    advice = [keyword for keyword in advice if eval(f"dict({keyword})") != given]
    for keyword, distance in zip(advice[: len(distances)], distances, strict=True):
        with warnings.catch_warnings(action="error"):
            network = Network.from_frame(frame, **given | eval(f"dict({keyword})"))
        assert network.ids.tolist() == [1, 2] if distance is KeyError else network.distances(3, 2) == distance


@pytest.mark.parametrize("ids", [[1001, 1002], ["depot", "mill"]])
def test_a_pickle_with_a_changed_id_is_refused(ids):
    stored = pickle.dumps(Network.from_edges(ids[:1], ids[1:], directed=True))
    old = b"depot" if isinstance(ids[0], str) else (1001).to_bytes(8, "little")
    with pytest.raises(ValueError, match="ids are damaged"):
        pickle.loads(stored.replace(old, bytes([old[0] - 1]) + old[1:]))


@pytest.mark.filterwarnings("error")
def test_a_call_with_directed_keeps_its_ends_and_weight():
    frame = {"from_node_id": [1], "to_node_id": [2], "start": [7], "end": [8], "length": [5], "weight": [3]}
    assert Network.from_frame(frame, directed=True).distances().tolist() == [[0, 3], [np.inf, 0]]
