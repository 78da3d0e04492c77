"""What the package offers and needs, and how it fits into the repository."""

import inspect
import subprocess
import sys
import tomllib
from pathlib import Path

import reknit

ROOT = Path(__file__).parents[3]


def described(name, thing):
    """A line for each public name under `name`, with its arguments and their defaults."""
    if inspect.isroutine(thing):
        signature = inspect.signature(thing)
        bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
        return [f"{name}{inspect.Signature(bare)}"]
    if thing in (reknit.Pairs, reknit.Summary):
        return [f"{name}[{key!r}]" for key in thing.__annotations__]
    members = [member for member in dir(thing) if not member.startswith("_")]
    if thing in (reknit.Flows, reknit.Equilibrium):
        fields = [f"{name}.{field}" for field in thing.__annotations__ if not field.startswith("_")]
        methods = [member for member in members if member not in dir(dict)]
        return fields + [line for method in methods for line in described(f"{name}.{method}", getattr(thing, method))]
    if thing is reknit or inspect.isclass(thing):
        return [line for member in members for line in described(f"{name}.{member}", getattr(thing, member))]
    return [name]


def test_names_and_arguments_are_the_listed_ones():
    # The list may gain names and optional arguments, and never lose one.
    assert described("reknit", reknit) == (ROOT / "surface/python.txt").read_text().splitlines()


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


def test_cargo_builds_the_library_the_command_and_the_runner_by_default():
    workspace = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]
    crates = {manifest.parent.relative_to(ROOT).as_posix() for manifest in ROOT.glob("crates/**/Cargo.toml")}
    left_out = {"crates/python", "crates/harness/commands", "crates/harness/gate", "crates/harness/gate/workloads"}
    assert set(workspace["default-members"]) == {"bench-data", *crates} - left_out
    assert reknit.__version__ == workspace["package"]["version"]
