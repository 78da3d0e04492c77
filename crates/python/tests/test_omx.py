"""OMX files of the command and of the package, as openmatrix and AequilibraE see them."""

import os
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import openmatrix
import pytest

import against_aequilibrae
from reknit import Network

ROOT = Path(__file__).parents[3]
ROADS = "from,to,time,km,distance\n7,30,3,0.5,1\n30,5,4,-2,1\n"
NO = np.inf


def solve(folder, *arguments):
    subprocess.run([ROOT / "target/debug/reknit", "solve", *arguments], cwd=folder, check=True)


def contents(path):
    with openmatrix.open_file(path) as file, h5py.File(path) as plain:
        lookups = {name: plain["lookup"][name][:].tolist() for name in file.list_mappings()}
        return {name: file[name][:] for name in file.list_matrices()}, lookups


def assert_valid(path):
    check = "import openmatrix, sys; from openmatrix import validator; validator.run_checks(sys.argv[1])"
    check += "; print(openmatrix.__file__)"
    for place in ("venv", "openmatrix-0.3"):
        environment = os.environ | {"PYTHONPATH": str(ROOT / "target/python" / place)}
        report = subprocess.check_output([sys.executable, "-c", check, path], env=environment, text=True)
        # The validator exits with 0 whatever it finds.
        assert ["Overall", ":", "Pass"] in [line.split() for line in report.splitlines()], report
        assert place in report.splitlines()[-1]


def test_the_command_and_the_package_write_the_same_valid_file(tmp_path):
    (tmp_path / "roads.csv").write_text(ROADS)
    solve(tmp_path, "roads.csv", "--directed", "--weight", "time", "--along", "km,time,distance", "-o", "a.omx")
    with pytest.warns(UserWarning, match="distance_along"):
        network = Network.from_file(tmp_path / "roads.csv", directed=True, weight="time", along="km,time,distance")
    network.to_omx(tmp_path / "b.omx")
    for name in ("a.omx", "b.omx"):
        assert_valid(tmp_path / name)
        matrices, lookups = contents(tmp_path / name)
        assert lookups == {"zones": [5, 7, 30]}
        assert {name: matrix.tolist() for name, matrix in matrices.items()} == {
            "time": [[0, NO, NO], [7, 0, 3], [4, NO, 0]],
            "km": [[0, NO, NO], [-1.5, 0, 0.5], [-2, NO, 0]],
            "distance": [[0, NO, NO], [2, 0, 1], [1, NO, 0]],
        }


@pytest.mark.filterwarnings("ignore:object name is not a valid")
def test_names_as_ids_a_formula_and_another_type(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,time,km\nZürich,b,3,0.5\nb,c,4,2\n", encoding="utf-8")
    flags = ["--weight", "2*time", "--along", "km/2", "--sources", "Zürich", "--dtype", "i64"]
    solve(tmp_path, "roads.csv", *flags, "-o", "a.omx")
    assert_valid(tmp_path / "a.omx")
    matrices, lookups = contents(tmp_path / "a.omx")
    assert lookups == {"sources": ["Zürich".encode()], "targets": ["Zürich".encode(), b"b", b"c"]}
    found = {name: (matrix.dtype, matrix.tolist()) for name, matrix in matrices.items()}
    assert found == {"distance": (np.int64, [[0, 6, 14]]), "km_2": (np.float64, [[0, 0.25, 1.25]])}


def test_many_bands_make_one_matrix(tmp_path):
    size, first = 700, 2**40
    (tmp_path / "road.csv").write_text(
        "u,v,w\n" + "".join(f"{first + it},{first + it + 1},1\n" for it in range(size - 1))
    )
    solve(tmp_path, "road.csv", "--along", "back=-2*w", "--memory", "1M", "-o", "a.omx")
    (matrices, lookups), steps = contents(tmp_path / "a.omx"), np.arange(size)
    assert np.array_equal(matrices["w"], abs(steps - steps[:, None]))
    assert np.array_equal(matrices["back"], -2 * matrices["w"])
    assert lookups == {"zones": (first + steps).tolist()}


def test_a_failure_leaves_the_older_file(tmp_path):
    (tmp_path / "a.omx").write_text("old")
    network = Network.from_edges([1], [2], directed=True)
    with pytest.raises(OSError, match="at least one source"):
        network.to_omx(tmp_path / "a.omx", [])
    with pytest.raises(FileNotFoundError):
        network.to_omx(tmp_path / "nowhere/a.omx")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.omx", "old")]


@pytest.mark.skipif("REKNIT_FORMATS" not in os.environ, reason="needs REKNIT_FORMATS")
@pytest.mark.filterwarnings("ignore")
def test_aequilibrae_opens_philadelphia_and_agrees(tmp_path):
    from aequilibrae.matrix import from_file

    path = Path(os.environ["REKNIT_FORMATS"], "Philadelphia_net.tntp")
    solve(tmp_path, path, "--zones", "--along", "length,toll", "-o", "skims.omx")
    assert_valid(tmp_path / "skims.omx")
    opened = from_file(tmp_path / "skims.omx")
    assert opened.index.tolist() == list(range(1, 1526))
    ours = [opened[name] for name in against_aequilibrae.SKIMS]
    assert against_aequilibrae.share_of_other_routes(path, ours, against_aequilibrae.their_skims(path)) < 0.5
