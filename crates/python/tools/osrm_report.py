"""Writes the report on what against_osrm.py measured."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from records import write_tables

WORST = 10


@dataclass(frozen=True)
class City:
    city: str
    pairs: int
    median_ratio: float
    ratio_5th_percentile: float
    ratio_95th_percentile: float
    share_within_3_percent: float
    reknit_seconds: float
    osrm_seconds: float
    repeats: int
    share_routed_only_by_osrm: float


@dataclass(frozen=True)
class Outlier:
    city: str
    origin: str
    destination: str
    reknit_metres: float
    osrm_metres: float
    cause: str


@dataclass(frozen=True)
class Snapping:
    points: int
    reading_seconds: float
    snapping_seconds: float
    command_seconds: float
    command_peak_bytes: int


def write(folder: Path, cities: Sequence[City], outliers: Sequence[Outlier], snappings: Sequence[Snapping]) -> str:
    """Writes cities.csv, outliers.csv, snapping.csv and README.md, and returns the README's text."""
    outliers = sorted(outliers, key=lambda it: -abs(math.log(it.reknit_metres / it.osrm_metres)))
    tables: dict[str, Sequence[object]] = {"cities.csv": cities, "outliers.csv": outliers, "snapping.csv": snappings}
    setting = write_tables(folder, tables, ["reknit", "osrm-bindings"])
    met = sum(map(_meets_targets, cities))
    text = f"""# reknit's car routes against OSRM's

This report compares reknit with OSRM, the Open Source Routing Machine. Both read a city's OpenStreetMap extract with
their own rules for cars, and compute the fastest routes from 1,000 origins to 1,000 destinations. We compare the
lengths of the routes, and how long each program runs.

reknit meets both of its targets in {met} of {len(cities)} cities. The targets are that the median ratio of the route
lengths is within 3% of 1, and that reknit is at least 15 times as fast as OSRM.

## Route lengths and running times

The length ratio is the length of reknit's route divided by that of OSRM's.

| City | Median length ratio | 5th to 95th percentile of the ratio | Pairs within 3% of OSRM's length \
| Pairs that only OSRM can route | reknit's time | OSRM's time | Speedup | Both targets met |
| --- | --: | --: | --: | --: | --: | --: | --: | --- |
{_lines(map(_city, cities))}

- **Points.** Each origin and destination is a random point near a junction. It lies within 100 m of the main network,
  the largest part in which all junctions can reach each other.
- **Lengths.** We compare lengths and not travel times, because OSRM adds time for turns and assumes other speeds. A
  pair is compared only if at least one of its two routes is 1 km or longer.
- **Pairs that only OSRM can route** are left out of the ratios. Such a pair can arise where reknit puts a point on a
  road outside the main network.
- **Times** are medians of five runs on one thread, in which the programs take turns. reknit's time is that of one
  command, from the extract to an `.npy` file. OSRM's is that of its stages extract, contract and table. OSRM could
  reuse the first two for any number of later queries, and this comparison gives it no credit for that.

## The pairs whose lengths differ most

One odd point affects all of its pairs, so no origin or destination is listed twice. The cause is found automatically,
by checking each program's route against the other's network. Points are given as longitude and latitude.
[outliers.csv](outliers.csv) has the {WORST} worst pairs of each city.

| City | From | To | reknit's route | OSRM's route | Cause |
| --- | --- | --- | --: | --: | --- |
{_lines(map(_outlier, outliers[:WORST]))}

## Snapping points to New York's roads

Snapping finds the nearest place on a road for each point. This table times reknit alone. The target is that snapping
100,000 points takes less than twice as long as reading the network with its coordinates. The last two columns are from
one run of a whole command, which finds the nearest of 20 destinations for each point.

| Points | Time to read the network | Time to snap | Snapping ÷ reading | Time of the command | Its peak memory |
| --: | --: | --: | --: | --: | --: |
{_lines(map(_snapping, snappings))}

## How it was measured

`just osrm` made this report. The cities are © OpenStreetMap contributors, under the ODbL.

Machine and versions: {setting}.
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _lines(rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


def _meets_targets(it: City) -> bool:
    return abs(it.median_ratio - 1) <= 0.03 and it.osrm_seconds / it.reknit_seconds >= 15


def _city(it: City) -> list[str]:
    return [
        it.city.replace("_", " "),
        f"{it.median_ratio:.3f}",
        f"{it.ratio_5th_percentile:.2f} to {it.ratio_95th_percentile:.2f}",
        f"{it.share_within_3_percent:.0%}",
        f"{it.share_routed_only_by_osrm:.1%}",
        f"{it.reknit_seconds:.3f} s",
        f"{it.osrm_seconds:.2f} s",
        f"{it.osrm_seconds / it.reknit_seconds:.1f}",
        "yes" if _meets_targets(it) else "**no**",
    ]


def _outlier(it: Outlier) -> list[str]:
    lengths = [f"{metres:,.0f} m" for metres in (it.reknit_metres, it.osrm_metres)]
    return [it.city.replace("_", " "), it.origin, it.destination, *lengths, it.cause]


def _snapping(it: Snapping) -> list[str]:
    return [
        f"{it.points:,}",
        f"{it.reading_seconds:.2f} s",
        f"{it.snapping_seconds:.2f} s",
        f"{it.snapping_seconds / it.reading_seconds:.2f}",
        f"{it.command_seconds:.1f} s",
        f"{it.command_peak_bytes / 1e6:,.0f} MB",
    ]
