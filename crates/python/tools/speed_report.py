"""Writes what speed.py measured, with a verdict on each target and the estimate for the whole USA."""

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
    """Writes scipy.csv, rivals.csv, dask.csv and README.md, and returns the last one's text."""
    tables: dict[str, Sequence[object]] = {"scipy.csv": comparisons, "rivals.csv": races, "dask.csv": rates}
    setting = write_tables(folder, tables, ["reknit", "scipy", "numpy", "dask", "zarr", "pandarm", "aequilibrae"])
    text = f"""# The Python package's speed

Made by `just python-speed`.
{setting}.

Each time is the median of interleaved calls, except that scipy's all-pairs call and the Dask jobs run once. A result
lies on fresh pages, which a virtual machine can be slow to supply; that alone can double the time of the skims.

- **scipy:** the whole call, conversion and allocation included. Philadelphia is timed from the graph in memory.
- **pandarm:** the question alone, on networks that are prepared afresh for each round. It gets BAY's weights
  divided by 1,000, because it does not finish preparing the network with the original ones.
- **AequilibraE:** reading, preparing and skimming. Where a length or toll differs, scipy checks that the pair has two
  fastest routes.
- **Dask:** 4,096 rows of NY, on two workers of one thread, sending the disassembly included. `to_zarr` takes every
  eighth block.

## Against scipy, on one thread

{_targets(comparisons)}

The distances of every case were compared with scipy's. [scipy.csv](scipy.csv) has each case.

## Against other libraries, on one thread

{_races(races)}

The values of every case were compared with the rival's.

## On Dask

{_rates(rates)}

## The whole USA: an estimate, not a measurement

{_usa(rates)}
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _targets(comparisons: Sequence[Comparison]) -> str:
    lines = ["| Work | reknit | scipy | Times as fast | Target | Met |", "| --- | --: | --: | --: | --: | --- |"]
    every, few, zones, unlike = ([it for it in comparisons if it.work == work] for work in (ALL, FEW, ZONES, UNLIKE))
    worst, worst_shape = (max(cases, key=lambda it: it.reknit_seconds / it.scipy_seconds) for cases in (few, unlike))
    for title, cases, target in [
        (f"U10, {ALL}: mean of {len(every)} of its 10 graphs", every, 40),
        (f"{FEW.capitalize()}: worst of {len(few)} cases ({worst.graph})", [worst], 1 / 1.5),
        (f"Philadelphia, {ZONES}, disassembly included", zones, 20),
        (f"{UNLIKE.capitalize()}: worst of {len(unlike)} cases ({worst_shape.graph})", [worst_shape], 0.7),
    ]:
        ours = statistics.mean(it.reknit_seconds for it in cases)
        theirs = statistics.mean(it.scipy_seconds for it in cases)
        figures = f"{ours * 1e3:,.2f} ms | {theirs * 1e3:,.2f} ms | {theirs / ours:.3g} | {target:.2g}"
        lines.append(f"| {title} | {figures} | {'yes' if theirs / ours >= target else '**no**'} |")
    return "\n".join(lines)


def _races(races: Sequence[Race]) -> str:
    lines = [
        "| Work | Rival | reknit | Rival's time | Times as fast | Target | Met |",
        "| --- | --- | --: | --: | --: | --: | --- |",
    ]
    for race in races:
        ours, theirs = race.reknit_seconds, race.rival_seconds
        figures = f"{ours * 1e3:,.0f} ms | {theirs * 1e3:,.0f} ms | {theirs / ours:.3g} | {race.target:.2g}"
        verdict = "yes" if theirs / ours >= race.target else "**no**"
        lines.append(f"| {race.graph}, {race.work} | {race.rival} | {figures} | {verdict} |")
    return "\n".join(lines)


def _rates(rates: Sequence[Rate]) -> str:
    lines = [
        "| Work | Pairs | Workers | Seconds | Pairs a second for each worker | Stored bytes a pair |",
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
        f"{USA_VERTICES:,} vertices are {pairs:.3g} pairs, or {pairs * 8 / 1e15:.1f} PB as float64. The table scales",
        "the rates above to that, so it is a lower bound: a block of a larger graph takes longer, longer distances",
        "compress less, and neither the scheduler nor the storage is assumed to slow the workers.",
        "",
        f"| Work | Estimated worker-hours | Estimated hours on {CLUSTER_WORKERS:,} workers | Estimated storage |",
        "| --- | --: | --: | --: |",
    ]
    for rate in rates:
        hours = rate.seconds * rate.workers * pairs / rate.pairs / 3600
        storage = f"{rate.stored_bytes * pairs / rate.pairs / 1e15:.1f} PB" if rate.stored_bytes else "none"
        lines.append(f"| `{rate.work}` | {float(f'{hours:.2g}'):,.0f} | {hours / CLUSTER_WORKERS:.2g} | {storage} |")
    return "\n".join(lines)
