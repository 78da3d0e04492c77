"""Writes the report on what speed.py measured, with a verdict on each target and the estimate for the whole USA."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from records import write_tables

ALL = "all pairs with predecessors"
FEW = "a few indices with predecessors"
ZONES = "zone to zone"
UNLIKE = "synthetic graphs unlike roads"
USA_VERTICES = 24_000_000
CLUSTER_WORKERS = 1000
MET, MISSED = "yes", "**no**"


@dataclass(frozen=True)
class Comparison:
    work: str
    graph: str
    pairs: int
    reknit_seconds: float
    scipy_seconds: float
    reknit_repeats: int
    scipy_repeats: int


@dataclass(frozen=True)
class Race:
    work: str
    graph: str
    rival: str
    reknit_seconds: float
    rival_seconds: float
    repeats: int
    target: float


@dataclass(frozen=True)
class Rate:
    work: str
    graph: str
    pairs: int
    workers: int
    seconds: float
    stored_bytes: int


def write(folder: Path, comparisons: Sequence[Comparison], races: Sequence[Race], rates: Sequence[Rate]) -> str:
    """Writes scipy.csv, rivals.csv, dask.csv and README.md, and returns the README's text."""
    tables: dict[str, Sequence[object]] = {"scipy.csv": comparisons, "rivals.csv": races, "dask.csv": rates}
    setting = write_tables(folder, tables, ["reknit", "scipy", "numpy", "dask", "zarr", "pandarm", "aequilibrae"])
    against_scipy, against_others = _targets(comparisons), _races(races)
    missed = (against_scipy + against_others).count(MISSED)
    targets = missed + (against_scipy + against_others).count(f"| {MET} |")
    text = f"""# The Python package's speed

This report times reknit's Python package against SciPy, pandarm and AequilibraE, on one thread. It also measures how
fast Dask workers compute a large distance matrix. reknit meets {targets - missed} of the {targets} targets below.

A speedup is the other library's time divided by reknit's, so below 1 reknit is the slower. NY and BAY are the road
networks of New York and the San Francisco Bay Area, and U10 is a group of ten pieces of them with 10,000 vertices each.
Philadelphia is a transport model's network, whose trips start and end at *zones*.

## Against SciPy

Both sides are timed from a graph in memory, including all conversion, preprocessing and allocation. The *indices* are
the source vertices, as in `scipy.sparse.csgraph.shortest_path`.

{against_scipy}

In every case, the distances agree with SciPy's. [scipy.csv](scipy.csv) has each case.

## Against other libraries

{against_others}

- **pandarm.** Only the query is timed; both sides prepare their network anew before each repeat. *Mass* is the sum of
  a value, such as jobs, over all vertices within a distance. pandarm gets BAY's weights divided by 1,000, because it
  does not finish preparing the network with the original ones. The masses, route lengths and distances agree.
- **AequilibraE.** A *skim* is a zone-to-zone matrix of one quantity along the fastest routes: here time, length and
  toll. The timing includes reading the file and preparing the network. The travel times agree. Where a length or toll
  differs, a check with SciPy confirms that the pair has two equally fast routes.
- **reknit's one skim.** This row compares reknit with itself, to show what the second and third skim cost.

## On Dask

Each job works on 4,096 rows of NY's distance matrix, with one thread for each worker. The time includes sending the
preprocessed network to the workers. `max(axis=1)` finds each row's largest distance, and `to_zarr` compresses and
stores every eighth chunk of the rows.

{_rates(rates)}

## The whole USA: an estimate, not a measurement

{_usa(rates)}

## How it was measured

`just python-speed` made this report. Each time is the median of several calls, in which the libraries take turns.
SciPy's call for all pairs and the Dask jobs run only once. Results are written to newly allocated memory, which a
virtual machine can be slow to supply unless the same core has just freed it. So each matrix is freed before the next
call is timed, and on Linux all libraries are kept on one core. Without that, a call with a large result can take more
than twice as long.

Machine and versions: {setting}.
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _targets(comparisons: Sequence[Comparison]) -> str:
    lines = [
        "| Task | reknit's time | SciPy's time | Speedup | Required speedup | Target met |",
        "| --- | --: | --: | --: | --: | --- |",
    ]
    every, few, zones, unlike = ([it for it in comparisons if it.work == work] for work in (ALL, FEW, ZONES, UNLIKE))
    worst, worst_shape = (max(cases, key=lambda it: it.reknit_seconds / it.scipy_seconds) for cases in (few, unlike))
    for title, cases, target in [
        (f"U10, {ALL}: mean of {len(every)} of its 10 graphs", every, 40),
        (f"{FEW.capitalize()}: worst of {len(few)} cases ({_case(worst)})", [worst], 1 / 1.5),
        (f"Philadelphia, {ZONES}", zones, 20),
        (f"{UNLIKE.capitalize()}: worst of {len(unlike)} cases ({_case(worst_shape)})", [worst_shape], 0.7),
    ]:
        ours = statistics.mean(it.reknit_seconds for it in cases)
        theirs = statistics.mean(it.scipy_seconds for it in cases)
        figures = f"{ours * 1e3:,.2f} ms | {theirs * 1e3:,.2f} ms | {theirs / ours:.3g} | {target:.2g}"
        lines.append(f"| {title} | {figures} | {MET if theirs / ours >= target else MISSED} |")
    return "\n".join(lines)


def _case(comparison: Comparison) -> str:
    """Rewords a case's name, which the CSV keeps, for readers."""
    return comparison.graph.replace(", 1 of indices", ", 1 source").replace(" of indices", " sources")


def _races(races: Sequence[Race]) -> str:
    lines = [
        "| Task | Compared with | reknit's time | The other's time | Speedup | Required speedup | Target met |",
        "| --- | --- | --: | --: | --: | --: | --- |",
    ]
    for race in races:
        ours, theirs = race.reknit_seconds, race.rival_seconds
        figures = f"{ours * 1e3:,.0f} ms | {theirs * 1e3:,.0f} ms | {theirs / ours:.3g} | {race.target:.2g}"
        verdict = MET if theirs / ours >= race.target else MISSED
        lines.append(f"| {race.graph}, {race.work} | {race.rival} | {figures} | {verdict} |")
    return "\n".join(lines)


def _rates(rates: Sequence[Rate]) -> str:
    lines = [
        "| Job | Pairs | Workers | Seconds | Pairs per second and worker | Bytes stored per pair |",
        "| --- | --: | --: | --: | --: | --: |",
    ]
    for rate in rates:
        each = rate.pairs / rate.seconds / rate.workers
        figures = f"{rate.seconds:.1f} | {each / 1e6:.0f} million | {rate.stored_bytes / rate.pairs:.2f}"
        lines.append(f"| `{rate.work}` on {rate.graph} | {rate.pairs:,} | {rate.workers} | {figures} |")
    return "\n".join(lines)


def _usa(rates: Sequence[Rate]) -> str:
    pairs = USA_VERTICES**2
    lines = [
        f"The road network of the USA has about {USA_VERTICES:,} vertices. That gives {pairs:.3g} pairs, or",
        f"{pairs * 8 / 1e15:.1f} PB as float64. The table scales the rates above to that many pairs. It is optimistic:",
        "we expect a chunk of a larger graph to take longer and its distances to compress less, and the table assumes",
        "that neither the scheduler nor the storage slows the workers.",
        "",
        f"| Job | Estimated worker-hours | Estimated hours on {CLUSTER_WORKERS:,} workers | Estimated storage |",
        "| --- | --: | --: | --: |",
    ]
    for rate in rates:
        hours = rate.seconds * rate.workers * pairs / rate.pairs / 3600
        storage = f"{rate.stored_bytes * pairs / rate.pairs / 1e15:.1f} PB" if rate.stored_bytes else "none"
        lines.append(f"| `{rate.work}` | {float(f'{hours:.2g}'):,.0f} | {hours / CLUSTER_WORKERS:.2g} | {storage} |")
    return "\n".join(lines)
