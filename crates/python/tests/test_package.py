"""The manual's examples, and how the package fits into the repository."""

import doctest
import subprocess
import sys
import tomllib
from pathlib import Path

import reknit

ROOT = Path(__file__).parents[3]


def test_the_manuals_examples_give_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A code block's closing fence would count as expected output.
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
    results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert results.attempted > 0
    assert results.failed == 0


def test_numpy_is_the_only_package_needed():
    code = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "networkx", "dask", "zarr"]))
import reknit
print(reknit.shortest_path([[0, 2], [0, 0]])[0, 1])
reknit.Network.from_edges([1], [2], directed=True).to_dask()
"""
    child = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert child.stdout == "2.0\n"
    assert child.stderr.endswith("as reknit[dask]\n")


def test_cargo_builds_every_crate_but_this_one_by_default():
    workspace = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]
    crates = {manifest.parent.relative_to(ROOT).as_posix() for manifest in ROOT.glob("crates/*/Cargo.toml")}
    assert set(workspace["default-members"]) == crates - {"crates/python"}
    assert reknit.__version__ == workspace["package"]["version"]
