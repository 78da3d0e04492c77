"""Two outside contenders: a small contraction hierarchy, which has preprocessing, and a plain Dijkstra.

Usage: peer.py contraction|dijkstra FOLDER. docs/contenders.md describes the files in FOLDER and the lines to print.
"""

import heapq
import math
import struct
import sys
import time
from collections.abc import Callable
from pathlib import Path

# For each vertex, the weight of the arc to or from each of its neighbours.
Arcs = list[dict[int, float]]
# Gives the distances from one source to every vertex.
RowFinder = Callable[[int], list[float]]


def search(outgoing: Arcs, source: int) -> list[float]:
    """Dijkstra's algorithm."""
    distance = [math.inf] * len(outgoing)
    distance[source] = 0.0
    queue = [(0.0, source)]
    while queue:
        reached, vertex = heapq.heappop(queue)
        if reached == distance[vertex]:
            for head, weight in outgoing[vertex].items():
                if reached + weight < distance[head]:
                    distance[head] = reached + weight
                    heapq.heappush(queue, (reached + weight, head))
    return distance


def dijkstra(graph: Arcs) -> RowFinder:
    """Prepares nothing."""
    return lambda source: search(graph, source)


def contraction(graph: Arcs) -> RowFinder:
    """Removes the vertices one by one, those with few neighbours first, and adds shortcuts that keep all distances."""
    outgoing = [dict(arcs) for arcs in graph]
    incoming: Arcs = [{} for _ in graph]
    for tail, arcs in enumerate(graph):
        for head, weight in arcs.items():
            incoming[head][tail] = weight

    downward: list[tuple[int, int, float]] = []
    queue = [(0, vertex) for vertex in range(len(graph))]
    while queue:
        queued_degree, vertex = heapq.heappop(queue)
        degree = len(incoming[vertex]) + len(outgoing[vertex])
        if degree > queued_degree:
            heapq.heappush(queue, (degree, vertex))
            continue
        for head in outgoing[vertex]:
            del incoming[head][vertex]
        for tail, first in incoming[vertex].items():
            del outgoing[tail][vertex]
            downward.append((tail, vertex, first))
            for head, second in outgoing[vertex].items():
                if head != tail and first + second < outgoing[tail].get(head, math.inf):
                    outgoing[tail][head] = incoming[head][tail] = first + second
    downward.reverse()

    def row(source: int) -> list[float]:
        # Each vertex has kept only its arcs to vertices that were removed later, so this search goes upwards.
        distance = search(outgoing, source)
        for tail, head, weight in downward:
            if distance[tail] + weight < distance[head]:
                distance[head] = distance[tail] + weight
        return distance

    return row


def main(prepare: Callable[[Arcs], RowFinder], folder: Path) -> None:
    # Reading the files into a plain graph is outside the time.
    job = dict(line.split(" ", 1) for line in (folder / "job.txt").read_text().splitlines())
    sources = [int(line) for line in (folder / "sources.txt").read_text().split()]
    graph: Arcs = [{} for _ in range(int(job["vertices"]))]
    for line in (folder / "arcs.txt").read_text().splitlines():
        tail, head, weight = line.split()
        graph[int(tail)][int(head)] = float(weight)

    prepare(graph)(sources[0])  # The warm-up.
    for _ in range(int(job["repeats"])):
        rows = []  # Freeing the previous repeat's rows is outside the time too.
        cpu_start, start = time.process_time(), time.perf_counter()
        find_row = prepare(graph)
        prepared = time.perf_counter()
        rows = [find_row(source) for source in sources]
        end = time.perf_counter()
        print("cpu_seconds", time.process_time() - cpu_start)
        print("preprocessing_seconds", prepared - start)
        print("seconds", end - prepared)
    print("version Python", sys.version.split()[0])

    if job["rows"] == "asked":
        print("ready", flush=True)
        rows = [rows[int(line)] for line in sys.stdin]
    (folder / "distances.bin").write_bytes(b"".join(struct.pack(f"<{len(row)}d", *row) for row in rows))


if __name__ == "__main__":
    main({"contraction": contraction, "dijkstra": dijkstra}[sys.argv[1]], Path(sys.argv[2]))
