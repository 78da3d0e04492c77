"""One assignment problem, and the three programs that solve it. Each works on one thread, from tables in memory."""

import logging
import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import reknit

# AequilibraE reads this when it is imported.
os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"

TNTP_COLUMNS = ["from", "to", "capacity", "length", "time", "b", "power", "speed", "toll"]
MOST_ITERATIONS = 100_000
# AequilibraE refuses a free-flow time of 0.
LEAST_TIME = 1e-9
SYNTHETIC_TRIPS = 8e6
SYNTHETIC_DECAY = 0.12


@dataclass(frozen=True)
class Problem:
    name: str
    links: Any
    zone_count: int
    are_zones_closed: bool
    trips: NDArray[np.float64]

    @property
    def zones(self) -> NDArray[np.int64]:
        return np.arange(1, self.zone_count + 1)

    def objective(self, flows: NDArray[np.float64]) -> float:
        """Beckmann's objective, by which every program's flows are judged alike."""
        links = self.links
        added = links["b"] / (links["power"] + 1) * (flows / links["capacity"]) ** links["power"]
        return float((flows * (links["fixed"] + links["time"] * (1 + added))).sum())


@dataclass(frozen=True)
class Solution:
    seconds: float
    flows: NDArray[np.float64]
    iterations: int
    # The seconds since the start, and the gap then. The last entry is that of `flows`.
    history: list[tuple[float, float]]


Solver = Callable[[Problem, float], Solution]


def read_problem(name: str, network: Path, trips: Path | None, cost_factors: tuple[float, float] = (0, 0)) -> Problem:
    """Without a file of `trips`, they are synthetic. The factors turn a toll and a length into time."""
    head, _, body = network.read_text().partition("<END OF METADATA>")
    zones, first_through = (
        int(re.findall(rf"<{key}>\s*(\d+)", head)[0]) for key in ("NUMBER OF ZONES", "FIRST THRU NODE")
    )
    rows = [line.split()[: len(TNTP_COLUMNS)] for line in body.splitlines() if line.strip()[:1].isdigit()]
    links = pd.DataFrame(np.array(rows, dtype=float), columns=TNTP_COLUMNS).astype({"from": int, "to": int})
    links["fixed"] = cost_factors[0] * links["toll"] + cost_factors[1] * links["length"]
    table = _synthetic_trips(network) if trips is None else _read_trips(trips, zones)
    return Problem(name, links, zones, first_through > 1, table)


def _read_trips(path: Path, zones: int) -> NDArray[np.float64]:
    trips = np.zeros((zones, zones))
    for block in path.read_text().split("Origin")[1:]:
        row = trips[int(block.split()[0]) - 1]
        for destination, amount in re.findall(r"(\d+)\s*:\s*([^;\s]+)", block):
            row[int(destination) - 1] = float(amount)
    return trips


def _synthetic_trips(path: Path) -> NDArray[np.float64]:
    """Each zone sends an equal share, in proportion to exp(-0.12 * free-flow time), and none to itself."""
    network = reknit.Network.from_file(path)
    pull = np.exp(-SYNTHETIC_DECAY * network.distances(network.zones, network.zones))
    np.fill_diagonal(pull, 0)
    return np.asarray(SYNTHETIC_TRIPS / len(pull) * pull / pull.sum(axis=1, keepdims=True))


def by_reknit(problem: Problem, gap: float) -> Solution:
    centroids = problem.zones if problem.are_zones_closed else None
    network = reknit.Network.from_frame(problem.links, weight="time", directed=True, centroids=centroids)
    history: list[tuple[float, float]] = []
    start = time.perf_counter()
    found = network.assign(
        problem.trips,
        problem.zones,
        problem.zones,
        gap=gap,
        iterations=MOST_ITERATIONS,
        alpha="b",
        beta="power",
        fixed_cost="fixed" if problem.links["fixed"].any() else None,
        threads=1,
        progress=lambda _, reached: history.append((time.perf_counter() - start, reached)),
    )
    return Solution(time.perf_counter() - start, found["flow"], found.iterations, history)


def by_aequilibrae(problem: Problem, gap: float) -> Solution:
    from aequilibrae.matrix import AequilibraeMatrix
    from aequilibrae.routing import Network
    from aequilibrae.traffic import TrafficAssignment, TrafficClass
    from aequilibrae.traffic.vdf import bpr

    logging.getLogger("aequilibrae").setLevel(logging.ERROR)
    links = problem.links.rename(columns={"from": "a_node", "to": "b_node"})
    links["time"] = links["time"].clip(lower=LEAST_TIME)
    network = Network(links.assign(link_id=links.index + 1, direction=1, modes="c"), centroids=problem.zones)
    demand = AequilibraeMatrix(index=problem.zones)
    demand["trips"] = problem.trips
    options = {"block_centroid_flows": problem.are_zones_closed}
    cars = TrafficClass(mode="c", cost="time", demand=demand, fixed_cost_field="fixed", graph_options=options)
    fields = {"time_field": "time", "capacity_field": "capacity", "name_mapping": {"alpha": "b", "beta": "power"}}
    assignment = TrafficAssignment(network=network, classes=[cars], vdf=bpr, algorithm="bfw", **fields)
    start = time.perf_counter()
    flows = assignment.execute(max_iterations=MOST_ITERATIONS, rgap=gap, cores=1, elementwise_cores=1)
    seconds, report = time.perf_counter() - start, assignment.assignment.convergence_report
    # Its own clock starts after it has built its graph.
    history = [(at + seconds - report["time"][-1], it) for at, it in zip(report["time"], report["rgap"], strict=True)]
    return Solution(seconds, flows["PCE_AB"].sort_index().to_numpy(), len(history), history)


def by_pytraf(problem: Problem, gap: float) -> Solution:
    import pytraf

    links = problem.links.rename(columns={"time": "free_flow_time"})
    # pytraf refuses a power of 0, which Barcelona has on links without delay.
    power = links["power"].where(links["b"] > 0, 1)
    links = links.assign(from_node=links["from"] - 1, to_node=links["to"] - 1, power=power)
    is_centroid = np.arange(links[["from", "to"]].to_numpy().max()) < problem.zone_count * problem.are_zones_closed
    network = pytraf.Network.from_tables(links, is_centroid=is_centroid)
    origins, destinations = np.nonzero(problem.trips)
    table = {"origin": origins, "destination": destinations, "flow": problem.trips[origins, destinations]}
    cars = pytraf.TrafficClass(pytraf.Demand.from_table(network, table), extra_link_cost=links["fixed"].to_numpy())
    start = time.perf_counter()
    found = network.assign(cars, gap=gap, max_iter=MOST_ITERATIONS, threads=1)
    seconds = time.perf_counter() - start
    return Solution(seconds, found.links.flow, found.iterations, [(seconds, found.relative_gap)])
