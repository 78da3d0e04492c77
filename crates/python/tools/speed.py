"""Measures the package against scipy and other libraries, and Dask's rate. `just python-speed` runs it."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import tomllib
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
import zarr
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path as scipy_path

import against_aequilibrae
import against_pandarm
import reknit
import speed_report
from loopback_cluster import loopback_cluster
from reknit import _files, _native
from speed_report import Comparison, Rate
from timing import on_one_core, seconds_of

ROOT = Path(__file__).parents[3]
NY = "usa/USA-road-d.NY.gr.gz"
BAY = "usa/USA-road-d.BAY.gr.gz"
CHUNK_SIDE = 4096
WORKERS = 2
STORED_EVERY = 8


def compare(
    work: str, graph: str, ours: Callable[[], Any], theirs: Callable[[], Any], repeats: tuple[int, int]
) -> Comparison:
    """The median times of interleaved calls. Results are freed outside the timing, and their distances compared."""
    times: tuple[list[float], list[float]] = [], []
    # A virtual machine supplies memory that was just freed much faster than other memory. Both sides must get such
    # memory, so every result is freed before the next call. The loop counts down so that scipy makes the very last
    # call, even if it has fewer repeats. Only that call's result is kept, to compare the distances.
    for calls_left in range(max(repeats), 0, -1):
        expected: Any = None
        if calls_left <= repeats[0]:
            times[0].append(seconds_of(ours)[0])
        if calls_left <= repeats[1]:
            seconds, expected = seconds_of(theirs)
            times[1].append(seconds)
    found, expected = (result[0] if isinstance(result, tuple) else result for result in (ours(), expected))
    if not (np.array_equal(found, expected) or np.allclose(found, expected, rtol=1e-12, atol=0)):
        sys.exit(f"{work} on {graph}: the distances differ from scipy's")
    our_seconds, their_seconds = map(statistics.median, times)
    comparison = Comparison(work, graph, found.size, our_seconds, their_seconds, *repeats)
    print(comparison, file=sys.stderr)
    return comparison


def dimacs_matrix(path: Path) -> Any:
    arcs = np.loadtxt(path, dtype=np.int32, comments=("c", "p"), usecols=(1, 2, 3))
    # scipy would sum an arc that is listed twice, so the lightest is picked first.
    arcs = arcs[np.lexsort(arcs.T[::-1])]
    tails, heads, weights = arcs[np.r_[True, (arcs[1:, :2] != arcs[:-1, :2]).any(axis=1)]].T
    return scipy.sparse.csr_array((weights.astype(float), (tails - 1, heads - 1)))


def u10_pieces(command: Path, data: Path, count: int) -> Iterator[tuple[str, Any]]:
    """The first graphs of the benchmark's group U10."""
    plan = tomllib.loads((ROOT / "bench-data/groups.toml").read_text())
    pieces = plan["group"]["U10"]["pieces"]
    with tempfile.TemporaryDirectory() as folder:
        for index in range(min(count, pieces["count"])):
            network, seed = pieces["of"][index % len(pieces["of"])], pieces["first_seed"] + index
            piece = Path(folder, "piece.gr")
            flags = ["--vertices", str(pieces["vertices"]), "--seed", str(seed), "-o", str(piece)]
            subprocess.run([command, "sample", data / plan["networks"][network], *flags], check=True)
            yield f"U10 {network} seed {seed}", dimacs_matrix(piece)


def compare_calls(work: str, name: str, graph: Any, repeats: tuple[int, int], **options: Any) -> Comparison:
    ours = partial(reknit.shortest_path, graph, return_predecessors=True, threads=1, **options)
    return compare(work, name, ours, partial(scipy_path, graph, return_predecessors=True, **options), repeats)


def few_indices(name: str, graph: Any, repeats: int) -> Iterator[Comparison]:
    for count, directed in [(1, True), (1, False), (5, True)]:
        indices = np.random.default_rng(count).integers(graph.shape[0], size=count)
        case = f"{name}, {count} of indices, directed={directed}"
        yield compare_calls(speed_report.FEW, case, graph, (repeats, repeats), indices=indices, directed=directed)


def unlike_roads() -> Iterator[Comparison]:
    """Synthetic graphs in which a search reaches little, so that taking them apart is a loss."""
    random, size = np.random.default_rng(1), 50_000
    tails = random.integers(size, size=4 * size)
    neighbours, anywhere = (
        tails // 50 * 50 + random.integers(50, size=tails.size),
        random.integers(size, size=tails.size),
    )
    shapes = {
        "1,000 islands": (tails, neighbours),
        "random DAG": (np.minimum(tails, anywhere), np.maximum(tails, anywhere)),
    }
    for name, ends in shapes.items():
        graph = scipy.sparse.csr_array((random.integers(1, 100, tails.size).astype(float), ends), shape=(size, size))
        for count in (63, 64, 2000):
            indices = random.integers(size, size=count)
            yield compare_calls(speed_report.UNLIKE, f"{name}, {count} of indices", graph, (11, 11), indices=indices)


def philadelphia(path: Path) -> Comparison:
    """Each side starts from its own graph in memory, in which a zone is split into a source and a sink."""
    head, _, body = path.read_text().partition("<END OF METADATA>")
    facts = dict(line.split(">", 1) for line in head.splitlines() if ">" in line)
    size, zones, first_through = (
        int(facts[f"<{key}"]) for key in ["NUMBER OF NODES", "NUMBER OF ZONES", "FIRST THRU NODE"]
    )
    links = np.loadtxt(body.splitlines(), comments="~", usecols=(0, 1, 4))
    tails, heads = links[:, :2].astype(np.int32).T - 1
    heads = np.where(heads < first_through - 1, heads + size, heads)
    graph = scipy.sparse.csr_array((links[:, 2], (tails, heads)), shape=(size + zones, size + zones))

    def theirs() -> NDArray[np.float64]:
        distances: NDArray[np.float64] = scipy_path(graph, "D", indices=range(zones))[:, size:]
        np.fill_diagonal(distances, 0)
        return distances

    repeats = 9
    # `Network.from_file` would time reading and disassembly as one.
    unread = [_files.read(str(path), zones=False, has_centroids=False, nodes=None).solver for _ in range(repeats + 1)]
    networks, vertices = iter(unread), np.arange(zones, dtype=np.uint32)

    def ours() -> NDArray[np.float64]:
        network = next(networks)
        network.prepare()
        return _native.Question(network, vertices, vertices, 1).distances()

    return compare(speed_report.ZONES, "Philadelphia", ours, theirs, (repeats, 3))


def dask_rates(path: Path, graph: Any) -> list[Rate]:
    """One band of chunks through all columns, so that near and far pairs are mixed as in the whole matrix."""
    network = reknit.Network.from_file(path)
    first = len(network) // 2
    matrix = network.to_dask(network.ids[first : first + CHUNK_SIDE], chunks=CHUNK_SIDE)
    expected = scipy_path(graph, indices=[first, first + CHUNK_SIDE - 1])
    # Compressing is far slower than computing, so only some chunks are stored.
    stored_part = matrix.blocks[:, :-1:STORED_EVERY]
    warnings.filterwarnings("ignore", "Sending large graph")
    with loopback_cluster(WORKERS), tempfile.TemporaryDirectory() as folder:
        # Workers import their modules outside the timing.
        matrix[:, : WORKERS * CHUNK_SIDE].max().compute()
        reducing, largest = seconds_of(matrix.max(axis=1).compute)
        store = Path(folder, "store")
        writing, _ = seconds_of(partial(stored_part.to_zarr, store))
        stored = sum(file.stat().st_size for file in store.rglob("*") if file.is_file())
        rows = zarr.open_array(store).oindex[[0, CHUNK_SIDE - 1]]
    is_stored = np.arange(len(network)) // CHUNK_SIDE % STORED_EVERY == 0
    expected_rows = expected[:, is_stored][:, : stored_part.shape[1]]
    if not (np.array_equal(rows, expected_rows) and np.array_equal(largest[[0, -1]], expected.max(axis=1))):
        sys.exit("Dask's distances differ from scipy's")
    return [
        Rate("max(axis=1)", "NY", matrix.size, WORKERS, reducing, 0),
        Rate("to_zarr", "NY", stored_part.size, WORKERS, writing, stored),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, variable, holds in [("--data", "REKNIT_DATA", "usa/"), ("--formats", "REKNIT_FORMATS", "TNTP files")]:
        default = os.environ.get(variable)
        parser.add_argument(flag, type=Path, default=default, required=not default, help=f"the folder with {holds}")
    parser.add_argument("--graphs", type=int, default=4, choices=range(1, 11), help="how many of U10's ten to time")
    parser.add_argument("--reknit", type=Path, default=ROOT / "target/release/reknit", help="the command, to cut them")
    parser.add_argument("--out", type=Path, default=ROOT / "reports/python")
    flags = parser.parse_args()

    with on_one_core():
        comparisons = [philadelphia(flags.formats / "Philadelphia_net.tntp")]
        for name, piece in u10_pieces(flags.reknit, flags.data, flags.graphs):
            comparisons += [compare_calls(speed_report.ALL, name, piece, (7, 1)), *few_indices(name, piece, 21)]
        whole = dimacs_matrix(flags.data / NY)
        comparisons += few_indices("NY", whole, 5)
        comparisons += unlike_roads()
        races = against_pandarm.races(whole, dimacs_matrix(flags.data / BAY))
        races += against_aequilibrae.races(flags.formats / "Philadelphia_net.tntp")
    print(speed_report.write(flags.out, comparisons, races, dask_rates(flags.data / NY, whole)))


if __name__ == "__main__":
    main()
