"""Writes what against_osrm.py measured."""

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
    """Writes cities.csv, outliers.csv, snapping.csv and README.md, and returns the last one's text."""
    outliers = sorted(outliers, key=lambda it: -abs(math.log(it.reknit_metres / it.osrm_metres)))
    tables: dict[str, Sequence[object]] = {"cities.csv": cities, "outliers.csv": outliers, "snapping.csv": snappings}
    setting = write_tables(folder, tables, ["reknit", "osrm-bindings"])
    text = f"""# The car profile against OSRM

Made by `just osrm`. The cities are © OpenStreetMap contributors, under the ODbL.
{setting}.

The points are seeded, and lie within about 50 m of a junction and 100 m of the largest strong component. OSRM's times
include turns and lower speeds, so the routes' lengths are compared, for trips of 1 km or more by either. The cause
of each outlier is found by giving each side the other's route.

Pairs that only OSRM routes have a column of their own, and are not in the other figures. In those, reknit has left a
point on a road outside the largest strong component, and says so in a note.

Times are medians of five runs in turns, on one thread, from the extract on: our one command with `.npy` output,
against OSRM's extract, contract and table. OSRM prepares once for any number of later questions, which this does not
reward.

## Lengths of the routes, and time for 1,000 by 1,000 points

The targets are a median within 3% of 1, and 15 times OSRM's speed.

| City | Median, ours over OSRM's | 5th to 95th percentile | Within 3% | Routed only by OSRM \
| reknit | OSRM | Times as fast | Met |
| --- | --: | --: | --: | --: | --: | --: | --: | --- |
{_lines(map(_city, cities))}

## The ten worst pairs

No two share a point. [outliers.csv](outliers.csv) has ten for each city. Points are longitude and latitude.

| City | From | To | reknit | OSRM | Cause |
| --- | --- | --- | --: | --: | --- |
{_lines(map(_outlier, outliers[:WORST]))}

## Snapping on NY

The target is less than twice the time of reading, for 100,000 points. The last two columns are one run of the command
that finds the nearest of 20 places for each point.

| Points | Reading with coordinates | Snapping | Ratio | Whole command | Its peak memory |
| --: | --: | --: | --: | --: | --: |
{_lines(map(_snapping, snappings))}
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _lines(rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


def _city(it: City) -> list[str]:
    speedup = it.osrm_seconds / it.reknit_seconds
    return [
        it.city.replace("_", " "),
        f"{it.median_ratio:.3f}",
        f"{it.ratio_5th_percentile:.2f} to {it.ratio_95th_percentile:.2f}",
        f"{it.share_within_3_percent:.0%}",
        f"{it.share_routed_only_by_osrm:.1%}",
        f"{it.reknit_seconds:.3f} s",
        f"{it.osrm_seconds:.2f} s",
        f"{speedup:.1f}",
        "yes" if abs(it.median_ratio - 1) <= 0.03 and speedup >= 15 else "**no**",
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
