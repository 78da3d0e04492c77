"""Races traffic assignment against AequilibraE and pytraf, and loading against igraph. `just traffic` runs it."""

import argparse
import multiprocessing
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

import igraph
import numpy as np

import reknit
import traffic_report
from timing import seconds_of
from traffic_report import AEQUILIBRAE, PYTRAF, REKNIT, Betweenness, Point, Timing, WholeCommand
from traffic_rivals import Problem, Solution, by_aequilibrae, by_pytraf, by_reknit, read_problem

ROOT = Path(__file__).parents[3]
SOLVERS = {REKNIT: by_reknit, AEQUILIBRAE: by_aequilibrae, PYTRAF: by_pytraf}
TABLE_GAP = 1e-4
CHART_GAP = 1e-6
# pytraf's strength is in small gaps, so the small networks go on beyond the chart's.
PYTRAF_GAPS = [1e-4, 1e-6, 1e-8]
LOADING_ROUNDS = 5
COMMAND_ROUNDS = 3


class Measurements:
    """The timings so far, and the points of the chart."""

    def __init__(self, time_limit: float) -> None:
        self.timings: list[Timing] = []
        self.points: list[Point] = []
        self.time_limit = time_limit

    def race(self, problem: Problem, gap: float, rival: str, rounds: int) -> Solution | None:
        """Times reknit and a rival in turns, and checks that they agree. It gives the rival's last solution."""
        found: dict[str, list[Solution | None]] = {REKNIT: [], rival: []}
        for _ in range(rounds):
            for program, solutions in found.items():
                solutions.append(None if None in solutions else self.solve(program, problem, gap))
        objectives = [problem.objective(it.flows) for solutions in found.values() for it in solutions if it]
        if objectives and max(objectives) > min(objectives) * (1 + 2 * gap):
            sys.exit(f"{problem.name}: the objectives of reknit and {rival} differ: {objectives}")
        for program, solutions in found.items():
            self.timings.append(self._timing((problem, gap, rival), program, solutions))
            print(self.timings[-1], file=sys.stderr)
        return found[rival][-1]

    def _timing(self, race: tuple[Problem, float, str], program: str, solutions: list[Solution | None]) -> Timing:
        (problem, gap, rival), done = race, [it for it in solutions if it]
        if len(done) < len(solutions):
            return Timing(problem.name, gap, rival, program, self.time_limit, 1, False, None, None)
        seconds, last = statistics.median(it.seconds for it in done), done[-1]
        outcome = bool(last.history[-1][1] <= gap), last.iterations, problem.objective(last.flows)
        return Timing(problem.name, gap, rival, program, seconds, len(done), *outcome)

    def solve(self, program: str, problem: Problem, gap: float) -> Solution | None:
        """Solves the problem in a process of its own. It gives None if that has outlasted the limit."""
        with multiprocessing.get_context("fork").Pool(1) as pool:
            try:
                return pool.apply_async(SOLVERS[program], (problem, gap)).get(self.time_limit)
            except multiprocessing.TimeoutError:
                return None

    def chart(self, problem: Problem, gaps: Mapping[str, list[float]]) -> None:
        """Follows each program down to its gaps. pytraf reports no times on the way, so it needs a run for each."""
        for program, own_gaps in gaps.items():
            for gap in own_gaps:
                if not (solution := self.solve(program, problem, gap)):
                    break
                self.plot(problem, program, solution)

    def plot(self, problem: Problem, program: str, solution: Solution | None) -> None:
        history = solution.history if solution else []
        self.points += [Point(problem.name, program, *it) for it in history if np.isfinite(it[1])]


def betweenness_races(command: Path, data: Path, count: int) -> Iterator[Betweenness]:
    """All pairs of U10's graphs. Our time includes making the network from its edges, and igraph's does not."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = [str(command), "graphs", "--groups", "U10", "--out", folder]
        subprocess.run(arguments, check=True, capture_output=True, env=os.environ | {"REKNIT_DATA": str(data)})
        for path in sorted(Path(folder, "U10").glob("*.gr"), key=lambda path: path.stem.split("-")[1])[:count]:
            yield betweenness_race(path)


def betweenness_race(path: Path) -> Betweenness:
    arcs = np.loadtxt(path, dtype=np.int64, comments=("c", "p"), usecols=(1, 2, 3))
    tails, heads, weights = arcs[arcs[:, 0] < arcs[:, 1]].T
    graph = igraph.Graph(edges=np.column_stack([tails - 1, heads - 1]).tolist())

    def load() -> reknit.Flows:
        return reknit.Network.from_edges(tails, heads, weights, directed=False).load(threads=1)

    times = [seconds_of(load)[0] for _ in range(LOADING_ROUNDS // 2)]
    their_seconds, betweenness = seconds_of(lambda: graph.edge_betweenness(weights=weights.tolist()))
    times += [seconds_of(load)[0] for _ in range(LOADING_ROUNDS - len(times))]
    # igraph counts each pair of vertices once, and we count a trip in each direction.
    loads, betweenness = load()["flow"].reshape(-1, 2).sum(axis=1), 2 * np.array(betweenness)
    if not np.isclose(loads @ weights, betweenness @ weights, rtol=1e-9):
        sys.exit(f"{path.stem}: the loads and igraph's betweenness have different total lengths")
    equal = float(np.isclose(loads, betweenness, rtol=1e-9).mean())
    return Betweenness(path.stem, graph.vcount(), statistics.median(times), their_seconds, equal)


def seconds_and_peak_bytes(arguments: list[str | Path]) -> tuple[float, int]:
    """Runs a command. Its peak memory is sampled, since the system's own figure would include that of this process."""
    start, peak_bytes = time.perf_counter(), 0
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            if found := re.search(r"VmHWM:\s*(\d+) kB", status):
                peak_bytes = int(found[1]) * 1024
            time.sleep(0.01)
    if process.returncode != 0:
        sys.exit(f"reknit {arguments[1]} has failed")
    return time.perf_counter() - start, peak_bytes


def all_pairs_of_new_york(command: Path, data: Path) -> Iterator[WholeCommand]:
    flags: list[str | Path] = [data / "usa/USA-road-d.NY.gr.gz", "--threads", "1", "--quiet"]
    runs: dict[str, list[tuple[float, int]]] = {"load": [], "summarize": []}
    for _ in range(COMMAND_ROUNDS):
        for name, measured in runs.items():
            measured.append(seconds_and_peak_bytes([command, name, *flags]))
    for name, measured in runs.items():
        seconds, peak_bytes = map(statistics.median, zip(*measured, strict=True))
        yield WholeCommand("New York", name, seconds, peak_bytes, COMMAND_ROUNDS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, variable, holds in [("--data", "REKNIT_DATA", "usa/"), ("--formats", "REKNIT_FORMATS", "TNTP files")]:
        default = os.environ.get(variable)
        parser.add_argument(flag, type=Path, default=default, required=not default, help=f"the folder with {holds}")
    parser.add_argument("--quick", action="store_true", help="one round, one graph of U10, and no large network")
    parser.add_argument("--time-limit", type=float, default=300, help="the seconds after which a run is given up")
    parser.add_argument("--reknit", type=Path, default=ROOT / "target/release/reknit", help="the command, to cut U10")
    parser.add_argument("--out", type=Path, help="[default: reports/traffic, or reports/local/traffic with --quick]")
    flags = parser.parse_args()

    def problem(name: str, stem: str, cost_factors: tuple[float, float] = (0, 0), has_trips: bool = True) -> Problem:
        network, trips = (flags.formats / f"{stem}_{part}.tntp" for part in ("net", "trips"))
        return read_problem(name, network, trips if has_trips else None, cost_factors)

    measured, rounds = Measurements(flags.time_limit), 1 if flags.quick else 5
    chicago = problem(traffic_report.CHICAGO, "ChicagoSketch", (0.02, 0.04))
    small = [problem("Sioux Falls", "SiouxFalls"), problem("Anaheim", "Anaheim"), problem("Barcelona", "Barcelona")]
    middle = [chicago] if flags.quick else [chicago, problem(traffic_report.BERLIN, "berlin-center")]
    for each in small:
        for gap in PYTRAF_GAPS:
            measured.race(each, gap, PYTRAF, min(rounds, 3))
    for each in middle:
        measured.race(each, TABLE_GAP, AEQUILIBRAE, rounds)
        for gap in (TABLE_GAP, CHART_GAP):
            measured.race(each, gap, PYTRAF, min(rounds, 3))
        measured.chart(each, {REKNIT: [CHART_GAP], AEQUILIBRAE: [CHART_GAP], PYTRAF: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6]})
    if not flags.quick:
        philadelphia = problem(traffic_report.PHILADELPHIA, "Philadelphia", has_trips=False)
        # The rivals take minutes here, so their one run in the race serves the chart too.
        for rival in (AEQUILIBRAE, PYTRAF):
            measured.plot(philadelphia, rival, measured.race(philadelphia, TABLE_GAP, rival, 1))
        measured.chart(philadelphia, {REKNIT: [CHART_GAP]})
    loadings = list(betweenness_races(flags.reknit, flags.data, 1 if flags.quick else 10))
    commands = [] if flags.quick else list(all_pairs_of_new_york(flags.reknit, flags.data))
    folder = flags.out or ROOT / ("reports/local/traffic" if flags.quick else "reports/traffic")
    print(traffic_report.write(folder, measured.timings, loadings, measured.points, commands))


if __name__ == "__main__":
    main()
