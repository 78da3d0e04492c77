"""Bellman and Ford's method as an outside contender. docs/contenders.md has the protocol."""

import math
import struct
import sys
import time
from pathlib import Path

folder = Path(sys.argv[1])


def lines(name: str) -> list[list[str]]:
    return [line.split() for line in (folder / name).read_text().splitlines()]


job = {words[0]: words[1] for words in lines("job.txt")}
sources = [int(source) for (source,) in lines("sources.txt")]
arcs = [(int(tail), int(head), float(weight)) for tail, head, weight in lines("arcs.txt")]
n = int(job["vertices"])


def solve(source: int) -> tuple[list[float], list[int]]:
    distance, before, changed = [math.inf] * n, [-1] * n, True
    distance[source] = 0
    while changed:
        changed = False
        for tail, head, weight in arcs:
            if distance[tail] + weight < distance[head]:
                distance[head], before[head], changed = distance[tail] + weight, tail, True
    return distance, before


for source in sources[:8]:  # the warm-up
    solve(source)
for _ in range(int(job["repeats"])):
    print("preprocessing_seconds 0")
    start = time.perf_counter()
    rows = [solve(source) for source in sources]
    print("seconds", time.perf_counter() - start)

(folder / "distances.bin").write_bytes(b"".join(struct.pack(f"<{n}d", *distance) for distance, _ in rows))
(folder / "predecessors.bin").write_bytes(b"".join(struct.pack(f"<{n}i", *before) for _, before in rows))
