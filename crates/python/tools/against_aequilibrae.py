"""Time, length and toll between Philadelphia's zones. Both sides start from the file."""

import os
import statistics
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

import reknit
from speed_report import Race
from timing import seconds_of

SKIMS = ["free_flow_time", "length", "toll"]
ZONES = 1525
ROUNDS = 11
TOLERANCE = 1e-9
# AequilibraE reads this when it is imported.
os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"

Skims = Sequence[NDArray[np.float64]]


def races(path: Path) -> list[Race]:
    calls = [partial(our_skims, path, SKIMS[1:]), partial(our_skims, path, []), partial(their_skims, path)]
    # Every result is freed before the next call, so that all calls get memory that was just freed.
    times = [[seconds_of(call)[0] for call in calls] for _ in range(ROUNDS)]
    share = share_of_other_routes(path, our_skims(path, SKIMS[1:]), their_skims(path))
    three, one, rival = (statistics.median(column) for column in zip(*times, strict=True))
    work = f"three skims from the file (ties give {share:.1%} of the pairs another length or toll)"
    return [
        Race(work, "Philadelphia", "AequilibraE", three, rival, ROUNDS, 15),
        Race("three skims from the file", "Philadelphia", "reknit's one skim", three, one, ROUNDS, 1 / 3.5),
    ]


def our_skims(path: Path, along: list[str]) -> Skims:
    network = reknit.Network.from_file(path, along=along)
    return list(network.skims(network.zones, network.zones, threads=1).values())


def their_skims(path: Path) -> Skims:
    from aequilibrae.routing import Network

    network = Network(_links(path), centroids=np.arange(1, ZONES + 1))
    # Its optional contraction of links gains nothing on this network.
    graph = network.build_graph("c", SKIMS[0], skimming=SKIMS)
    skims = graph.compute_skims(cores=1).results.skims
    return [skims[name] for name in SKIMS]


def _links(path: Path) -> Any:
    links = pd.read_csv(path, sep=r"\s+", skiprows=9, header=None, usecols=[0, 1, 3, 4, 8])
    links.columns = ["a_node", "b_node", "length", "free_flow_time", "toll"]
    return links.assign(link_id=links.index + 1, direction=1, modes="c", toll=links["toll"].astype(float))


def share_of_other_routes(path: Path, ours: Skims, theirs: Skims) -> float:
    """The share of pairs whose length or toll differs. It is an error if such a pair has only one fastest route."""
    if not np.allclose(ours[0], theirs[0], rtol=TOLERANCE, atol=0):
        raise ValueError("the times differ from AequilibraE's")
    differs: Any = ~np.isclose(ours[1:], theirs[1:], rtol=TOLERANCE, atol=TOLERANCE).all(axis=0)
    links = _links(path)
    size = links[["a_node", "b_node"]].to_numpy().max()
    # Paths end at a copy of each zone, which nothing leaves.
    tails, heads = links["a_node"].to_numpy() - 1, (links["b_node"] + size * (links["b_node"] <= ZONES)).to_numpy() - 1

    def least(weights: Any, sources: Any) -> Any:
        graph = scipy.sparse.csr_array((weights, (tails, heads)), shape=(size + ZONES,) * 2)
        return dijkstra(graph, indices=sources, min_only=True)

    # Times are whole hundred-thousandths, so in those a tie is exact.
    ticks = np.round(links[SKIMS[0]].to_numpy() * 1e5)
    for source in np.flatnonzero(differs.any(axis=1)):
        fastest = least(ticks, source)
        is_tight = (fastest[tails] + ticks == fastest[heads]) & np.isfinite(fastest[heads])
        meetings = np.flatnonzero(np.bincount(heads[is_tight]) > 1)
        has_a_tie = np.isfinite(least(np.where(is_tight, 1, np.inf), meetings))[size:]
        if not has_a_tie[differs[source]].all():
            raise ValueError(f"a length or toll from zone {source + 1} differs from AequilibraE's, without a tie")
    return float(differs.mean())
