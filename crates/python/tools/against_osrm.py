"""Compares the car profile with OSRM on five cities, and times snapping on NY. `just osrm` runs it."""

import argparse
import itertools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import osrm
from numpy.typing import NDArray

import osrm_report
import reknit
from osrm_report import City, Outlier, Snapping
from reknit import _files
from timing import seconds_of

ROOT = Path(__file__).parents[3]
CITIES = ["Saransk", "Cherepovets", "Kolomna", "Pyatigorsk", "Veliky_Novgorod"]
POINTS = 1000
ROUNDS = 5
# Shorter trips say more about snapping than about routes.
SHORTEST_METRES = 1000
OSRM = Path(osrm.__file__).parent
# The table runs in a process of its own, as the command does. Its result stays in the library's own memory.
TABLE = """import json, sys, osrm
points = json.load(open(sys.argv[2]))
half = len(points) // 2
question = osrm.TableParameters(coordinates=list(map(tuple, points)), sources=range(half),
    destinations=range(half, 2 * half), annotations=["duration", "distance"])
table = osrm.OSRM(sys.argv[1]).Table(question)
if len(sys.argv) > 3:
    json.dump([list(row) for row in table["distances"]], open(sys.argv[3], "w"))
"""
# A child starts with the peak memory of its parent, so a small parent stands between.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

Points = NDArray[np.float64]


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, capture_output=True)


def write_points(path: Path, points: Points) -> Path:
    rows = np.column_stack([np.arange(len(points)), points])
    np.savetxt(path, rows, fmt=["%d", "%.6f", "%.6f"], delimiter=",", header="id,lon,lat", comments="")
    return path


def near_junctions(network: reknit.Network, count: int) -> Points:
    """Points within about 50 m of a seeded choice of junctions, as homes are."""
    random = np.random.default_rng(1)
    points: Points = random.choice(network.places, count) + random.uniform(-0.0005, 0.0005, (count, 2))
    return points.round(6)


def compare(command: Path, extract: Path, folder: Path) -> tuple[City, list[Outlier]]:
    name, base = extract.name.removesuffix(".osm.pbf"), folder / "city.osrm"
    city = Path(shutil.copy(extract, folder / "city.osm.pbf"))
    network = reknit.Network.from_file(city, profile="car", along=["length"])
    points = near_junctions(network, 3 * POINTS)
    # OSRM would move a point in a separate village by kilometres, and so answer another question.
    points = points[network.snap(points, max_snap=np.inf, to="largest").gaps < 100][: 2 * POINTS]
    origins, destinations = (
        write_points(folder / "a.csv", points[:POINTS]),
        write_points(folder / "b.csv", points[POINTS:]),
    )
    (folder / "points.json").write_text(str(points.tolist()))

    def ours() -> None:
        flags: list[str | Path] = ["--origins", origins, "--destinations", destinations, "--threads", "1"]
        run(command, "solve", city, "--profile", "car", "--along", "length", *flags, "-o", folder / "d.npy")

    def theirs() -> None:
        run(OSRM / "bin/osrm-extract", "--threads", "1", "--profile", OSRM / "share/profiles/car.lua", city)
        run(OSRM / "bin/osrm-contract", "--threads", "1", base)
        run(sys.executable, "-c", TABLE, base, folder / "points.json")

    times = [(seconds_of(ours)[0], seconds_of(theirs)[0]) for _ in range(ROUNDS)]
    run(sys.executable, "-c", TABLE, base, folder / "points.json", folder / "table.json")
    our_metres = np.load(folder / "d.length.npy")
    their_metres = np.array(json.loads((folder / "table.json").read_text()), dtype=np.float64)
    is_compared = np.maximum(our_metres, their_metres) >= SHORTEST_METRES
    is_compared &= np.isfinite(our_metres) & (our_metres > 0) & (their_metres > 0)
    ratios = our_metres[is_compared] / their_metres[is_compared]
    low, median, high = np.percentile(ratios, [5, 50, 95])
    within = float(np.mean(abs(ratios - 1) <= 0.03))
    our_seconds, their_seconds = map(statistics.median, zip(*times, strict=True))
    only_theirs = float(np.mean(np.isinf(our_metres) & np.isfinite(their_metres)))
    result = City(name, ratios.size, median, low, high, within, our_seconds, their_seconds, ROUNDS, only_theirs)

    router, badness = osrm.OSRM(str(base)), np.zeros(our_metres.shape)
    badness[is_compared] = abs(np.log(ratios))
    outliers = [
        explain(
            name, network, router, points[[row, POINTS + column]], our_metres[row, column], their_metres[row, column]
        )
        for row, column in itertools.islice(_worst_apart(badness), osrm_report.WORST)
    ]
    return result, outliers


def _worst_apart(badness: NDArray[np.float64]) -> Iterator[tuple[int, int]]:
    """The worst pairs, of which no two share a point: one odd point spoils a whole row."""
    while badness.any():
        row, column = np.unravel_index(badness.argmax(), badness.shape)
        badness[row], badness[:, column] = 0, 0
        yield int(row), int(column)


def explain(city: str, network: reknit.Network, router: Any, ends: Points, ours: float, theirs: float) -> Outlier:
    """Finds the first of these causes: another start or end, a road that one side may not take, or else the speeds."""

    def route(points: Points) -> Any:
        question = osrm.RouteParameters(
            coordinates=list(map(tuple, points.tolist())), overview="full", geometries="geojson"
        )
        return router.Route(question)

    def our_length(points: Points) -> Any:
        snapped = partial(network.snap, max_snap=np.inf)
        return network.pair_distances(snapped(points[:-1]), snapped(points[1:]))["length"]  # type: ignore[typeddict-item]

    found = route(ends)
    their_line = np.array([list(point) for point in found["routes"][0]["geometry"]["coordinates"]])
    our_places, off_our_roads = network.snap(ends).places, network.snap(their_line, max_snap=np.inf).gaps
    apart = _metres(our_places, their_line[[0, -1]]).max()
    from_our_places = route(our_places)["routes"][0]["distance"]
    if apart > 5 and abs(np.log(max(from_our_places, 1) / ours)) < abs(np.log(theirs / ours)) / 2:
        cause = f"snapped {apart:.0f} m apart; from our places OSRM goes {from_our_places:,.0f} m"
    elif theirs < ours and off_our_roads.max() > 1:
        cause = f"OSRM takes a road that is closed to us, at {_shown(their_line[off_our_roads.argmax()])}"
    elif theirs < ours and (detours := our_length(their_line) - _metres(their_line[:-1], their_line[1:])).max() > 100:
        cause = f"OSRM passes a barrier or a direction that is closed to us, at {_shown(their_line[detours.argmax()])}"
    else:
        line = network.lines(network.snap(ends[0]), network.snap(ends[1]))[0]
        assert line is not None
        # From the middle of each straight piece to that of the next, which takes the turn between them.
        middles = (line[:-1] + line[1:]) / 2
        legs = np.array([route(middles[at : at + 2])["routes"][0]["distance"] for at in range(len(middles) - 1)])
        detours = legs - _metres(middles[:-1], line[1:-1]) - _metres(line[1:-1], middles[1:])
        if theirs > ours and detours.size and detours.max() > 100:
            cause = f"we take a turn or a road that is closed to OSRM, at {_shown(line[detours.argmax() + 1])}"
        else:
            cause = "both routes are open to both; the speeds and OSRM's penalties choose differently"
    return Outlier(city, _shown(ends[0]), _shown(ends[1]), ours, theirs, cause)


def _metres(a: Points, b: Points) -> Any:
    return np.radians(6_371_009) * np.hypot((a[:, 0] - b[:, 0]) * np.cos(np.radians(a[:, 1])), a[:, 1] - b[:, 1])


def _shown(point: Points) -> str:
    return f"{point[0]:.6f},{point[1]:.6f}"


def snapping(command: Path, data: Path, folder: Path) -> Iterator[Snapping]:
    """Snapping is timed in Python, with the index built anew. The memory is the command's."""
    graph, nodes = data / "usa/USA-road-d.NY.gr.gz", data / "usa/USA-road-d.NY.co.gz"
    for count in (100_000, 1_000_000):
        times = []
        for _ in range(ROUNDS):
            # `Network.from_file` would time the disassembly too.
            reading, made = seconds_of(lambda: _files.read(str(graph), zones=False, has_centroids=False, nodes=nodes))
            random = np.random.default_rng(1)
            points = random.choice(made.solver.places(), count) + random.uniform(-0.002, 0.002, (count, 2))
            snap = partial(made.solver.snap, points.ravel(), (None, False), [""] * count, np.inf, "nearby")
            times.append((reading, seconds_of(snap)[0]))
        flags: list[str | Path] = [
            "--origins",
            write_points(folder / "a.csv", points),
            "--nodes",
            nodes,
            "--threads",
            "1",
        ]
        flags += [
            "--destinations",
            write_points(folder / "b.csv", points[:20]),
            "--nearest",
            "1",
            "-o",
            folder / "c.csv",
        ]
        start = time.perf_counter()
        peak = subprocess.check_output([sys.executable, "-c", PEAK, command, "solve", graph, *flags])
        whole = time.perf_counter() - start
        reading, snapped = map(statistics.median, zip(*times, strict=True))
        yield Snapping(count, reading, snapped, whole, int(peak) * 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = os.environ.get("REKNIT_DATA")
    parser.add_argument(
        "--data", type=Path, default=default, required=not default, help="the folder with usa/ and cities/"
    )
    parser.add_argument("--reknit", type=Path, default=ROOT / "target/release/reknit", help="the command")
    parser.add_argument("--out", type=Path, default=ROOT / "reports/osrm")
    flags = parser.parse_args()
    warnings.filterwarnings("ignore", ".*(outside the extract|main network|ordinary road|nearest road)")
    with tempfile.TemporaryDirectory() as folder:
        results = [compare(flags.reknit, flags.data / f"cities/{name}.osm.pbf", Path(folder)) for name in CITIES]
        snappings = list(snapping(flags.reknit, flags.data, Path(folder)))
    outliers = [outlier for _, some in results for outlier in some]
    print(osrm_report.write(flags.out, [city for city, _ in results], outliers, snappings))


if __name__ == "__main__":
    main()
