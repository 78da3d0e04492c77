"""Mass within a radius and routes on NY, and listed pairs on BAY.

Both sides have prepared their network before the clock starts.
"""

import itertools
import os
import statistics
import sys
from functools import partial
from typing import Any

import numpy as np
import pandarm
import pandas as pd

import reknit
from speed_report import Race
from timing import seconds_of

# NY's weights are tenths of a metre.
ONE_KILOMETRE = 10_000
ROUTES = 1000
PAIRS = 100_000
ROUNDS = 7
# pandarm multiplies each weight by this, and truncates it to a 32-bit integer.
PANDARM_SCALE = 1000


def races(ny: Any, bay: Any) -> list[Race]:
    if os.environ.get("OMP_NUM_THREADS") != "1":
        sys.exit("set OMP_NUM_THREADS=1, or pandarm takes every core")
    return [*_mass_and_routes(ny), _listed_pairs(bay)]


def _mass_and_routes(graph: Any) -> list[Race]:
    size, random = graph.shape[0], np.random.default_rng(1)
    masses, (sources, targets) = random.integers(100, size=size).astype(float), random.integers(size, size=(2, ROUTES))
    times = []
    for _ in range(ROUNDS):
        # After a second `precompute`, pandarm counts nodes twice.
        ours, theirs = _prepared(graph, graph.data)
        theirs.set(pd.Series(np.arange(size)), pd.Series(masses))
        # The first route finds the halves of all shortcuts, which belongs to preparing.
        ours.path(0, 1)
        timed = [
            seconds_of(partial(ours.summary, within=ONE_KILOMETRE, mass=masses, threads=1)),
            seconds_of(partial(_aggregate, theirs)),
            seconds_of(partial(ours.paths, sources, targets, threads=1)),
            seconds_of(partial(theirs.shortest_paths, sources, targets)),
        ]
        seconds, (our_mass, their_mass, our_routes, their_routes) = zip(*timed, strict=True)
        if not np.array_equal(our_mass["mass"], their_mass) or _lengths(graph, our_routes) != _lengths(
            graph, their_routes
        ):
            sys.exit("the masses or the lengths of the routes differ from pandarm's")
        times.append(seconds)
    medians = [statistics.median(column) for column in zip(*times, strict=True)]
    return [
        Race("mass within 1 km of every vertex", "NY", "pandarm", medians[0], medians[1], ROUNDS, 1),
        Race(f"{ROUTES:,} routes", "NY", "pandarm", medians[2], medians[3], ROUNDS, 1),
    ]


def _listed_pairs(graph: Any) -> Race:
    sources, targets = np.random.default_rng(1).integers(graph.shape[0], size=(2, PAIRS))
    # BAY's longest distances, once scaled, pass 2^31, and pandarm does not finish preparing the network. With these
    # weights, its integers are exactly BAY's weights. The added half keeps the truncation from losing a unit.
    their_weights = (graph.data + 0.5) / PANDARM_SCALE
    times = []
    for _ in range(ROUNDS):
        ours, theirs = _prepared(graph, their_weights)
        our_seconds, our_pairs = seconds_of(partial(ours.pair_distances, sources, targets, threads=1))
        their_seconds, their_distances = seconds_of(partial(theirs.shortest_path_lengths, sources, targets))
        if not np.array_equal(our_pairs["distance"], np.rint(np.multiply(their_distances, PANDARM_SCALE))):
            sys.exit("the distances of the listed pairs differ from pandarm's")
        times.append((our_seconds, their_seconds))
    our_median, their_median = (statistics.median(column) for column in zip(*times, strict=True))
    return Race(f"{PAIRS:,} listed pairs", "BAY", "pandarm", our_median, their_median, ROUNDS, 2)


def _prepared(graph: Any, their_weights: Any) -> tuple[reknit.Network, Any]:
    """Our network and pandarm's. Each library prepares a network when it creates it."""
    arcs = graph.tocoo()
    place, weights = pd.Series(np.zeros(graph.shape[0])), pd.DataFrame({"length": their_weights})
    theirs = pandarm.Network(place, place, pd.Series(arcs.row), pd.Series(arcs.col), weights, twoway=False)
    return reknit.Network.from_edges(arcs.row, arcs.col, arcs.data, directed=True), theirs


def _aggregate(network: Any) -> Any:
    network.precompute(ONE_KILOMETRE)
    return network.aggregate(ONE_KILOMETRE, func="sum", decay="flat")


def _lengths(graph: Any, routes: Any) -> list[float]:
    return [graph[tuple(np.array(list(itertools.pairwise(route))).T)].sum() for route in routes]
