"""A Python library as a peer: `python_driver.py scipy|igraph|networkit FOLDER`. See docs/contenders.md."""

import ctypes
import gc
import platform
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Job:
    vertices: int
    tails: list[int]
    heads: list[int]
    weights: list[float]
    sources: list[int]
    wants_paths: bool
    repeats: int

    @staticmethod
    def read(folder: Path) -> "Job":
        settings = dict(line.split() for line in (folder / "job.txt").read_text().splitlines())
        arcs = (folder / "arcs.txt").read_text().split()
        return Job(
            vertices=int(settings["vertices"]),
            tails=list(map(int, arcs[0::3])),
            heads=list(map(int, arcs[1::3])),
            weights=list(map(float, arcs[2::3])),
            sources=list(map(int, (folder / "sources.txt").read_text().split())),
            wants_paths=settings["outputs"] == "paths",
            repeats=int(settings["repeats"]),
        )


@dataclass(frozen=True)
class Solver:
    solve: Callable[[], Any]
    """What is timed. The library's graph is built beforehand."""
    matrices: Callable[[Any], tuple[Any, Any]]
    """Turns its result into distances, and predecessors or None. This is not timed."""


def scipy_solver(job: Job) -> Solver:
    sparse, csgraph = import_module("scipy.sparse"), import_module("scipy.sparse.csgraph")
    graph = sparse.csr_matrix((job.weights, (job.tails, job.heads)), shape=(job.vertices, job.vertices), dtype=float)
    return Solver(
        lambda: csgraph.dijkstra(graph, directed=True, indices=job.sources, return_predecessors=job.wants_paths),
        lambda result: result if job.wants_paths else (result, None),
    )


def igraph_solver(job: Job) -> Solver:
    graph = import_module("igraph").Graph(job.vertices, list(zip(job.tails, job.heads, strict=True)), directed=True)
    return Solver(
        lambda: graph.distances(job.sources, weights=job.weights, mode="out", algorithm="dijkstra"),
        lambda rows: (rows, None),
    )


def networkit_solver(job: Job) -> Solver:
    networkit, numpy = import_module("networkit"), import_module("numpy")
    networkit.setNumberOfThreads(1)
    graph = networkit.Graph(job.vertices, weighted=True, directed=True)
    for tail, head, weight in zip(job.tails, job.heads, job.weights, strict=True):
        graph.addEdge(tail, head, weight)

    def matrices(search: Any) -> tuple[Any, None]:
        distances = numpy.array(search.getDistances(asarray=True))
        distances[distances == sys.float_info.max] = numpy.inf
        return distances, None

    return Solver(lambda: networkit.distance.SPSP(graph, job.sources).run(), matrices)


SOLVERS = {"scipy": scipy_solver, "igraph": igraph_solver, "networkit": networkit_solver}


def keep_freed_memory() -> None:
    """These libraries allocate their results. With this, the timed runs reuse the pages that the warm-up mapped."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_max = -1, -4
        libc = ctypes.CDLL(None)
        libc.mallopt(trim_threshold, -1)
        libc.mallopt(mmap_max, 0)


def print_peak_memory() -> None:
    status = Path("/proc/self/status")
    for line in status.read_text().splitlines() if status.exists() else []:
        if line.startswith("VmHWM:"):
            print("peak_bytes", int(line.split()[1]) * 1024)


def main(library: str, folder: Path) -> None:
    try:
        numpy = import_module("numpy")
        print("version", library, import_module(library).__version__)
    except ModuleNotFoundError as error:
        print(f"missing the Python package {error.name} is not installed")
        return
    keep_freed_memory()
    job = Job.read(folder)
    solver = SOLVERS[library](job)

    gc.disable()
    result = solver.solve()
    for _ in range(job.repeats):
        del result
        cpu_start, start = time.process_time(), time.perf_counter()
        result = solver.solve()
        seconds, cpu_seconds = time.perf_counter() - start, time.process_time() - cpu_start
        print(f"cpu_seconds {cpu_seconds}\npreprocessing_seconds 0\nseconds {seconds}")
    print_peak_memory()

    distances, predecessors = solver.matrices(result)
    numpy.asarray(distances, dtype="<f8").tofile(folder / "distances.bin")
    if predecessors is not None:
        numpy.asarray(predecessors, dtype="<i4").tofile(folder / "predecessors.bin")


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SOLVERS:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
