"""Writes what traffic_speed.py measured: the tables, a verdict on each target, and the chart of gap against time."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from records import write_tables

REKNIT, AEQUILIBRAE, PYTRAF = "reknit", "AequilibraE", "pytraf"
CHICAGO, BERLIN, PHILADELPHIA = "Chicago Sketch", "Berlin-Center", "Philadelphia, synthetic trips"
ALL_PAIRS = "All pairs of U10"
# How many times as fast reknit must be, and how many we aim at.
TARGETS = {CHICAGO: (7, 20), BERLIN: (10, 25), PHILADELPHIA: (20, 50), ALL_PAIRS: (70, 200)}
# The lines differ in colour and in pattern, so that they can be told apart in grey print.
STYLES = {REKNIT: ("#0072b2", "-"), AEQUILIBRAE: ("#d55e00", "--"), PYTRAF: ("#009e73", "o:")}


@dataclass(frozen=True)
class Timing:
    """One program's part in the race against a rival. If it has not converged, `seconds` is when it stopped."""

    network: str
    gap: float
    rival: str
    program: str
    seconds: float
    repeats: int
    converged: bool
    iterations: int | None
    objective: float | None


@dataclass(frozen=True)
class Betweenness:
    graph: str
    vertices: int
    reknit_seconds: float
    igraph_seconds: float
    share_of_equal_edges: float


@dataclass(frozen=True)
class Point:
    network: str
    program: str
    seconds: float
    gap: float


def write(folder: Path, timings: Sequence[Timing], loadings: Sequence[Betweenness], points: Sequence[Point]) -> str:
    """Writes the CSV files, gap.svg and README.md, and returns the last one's text."""
    tables: dict[str, Sequence[object]] = {"timings.csv": timings, "betweenness.csv": loadings, "gap.csv": points}
    setting = write_tables(folder, tables, ["reknit", "aequilibrae", "pytraf", "igraph"])
    draw(folder / "gap.svg", points)
    equal = statistics.mean(it.share_of_equal_edges for it in loadings)
    text = f"""# The speed of traffic assignment

Made by `just traffic`.
{setting}.

Every program runs on one thread, from tables that are in memory already. The networks are from
[Transportation Networks for Research](https://github.com/bstabler/TransportationNetworks).

## Against AequilibraE and igraph

Each assignment ends at a relative gap of 1e-4. Both programs use bi-conjugate Frank-Wolfe. AequilibraE compacts its
graph and removes dead ends, as it does by default. "Must" is the least speedup that we require of reknit, and "Aim" is
the speedup that we would like to reach.

| Question | Rival | reknit | The rival | Times as fast | Must | Aim | Verdict |
| --- | --- | --: | --: | --: | --: | --: | --- |
{"".join(_target_rows(timings, loadings))}
![The relative gap against the time since the start, for each program and network](gap.svg)

## Against pytraf

pytraf moves flow between stored paths by gradient projection. It needs far fewer iterations, and each takes longer.

| Network | Gap | reknit | pytraf | Faster |
| --- | --: | --: | --: | --- |
{"".join(_pytraf_rows(timings))}
{_losses(timings)}

## Method

- Programs take turns, and each run has a process of its own. A time is the median of as many runs as `timings.csv`
  says. The chart shows single runs. pytraf reports no times on the way, so each of its points is a whole run.
- A time includes building the program's own graph or hierarchy. The objectives of both programs are computed from their
  flows by one formula, and must agree within twice the gap.
- Chicago Sketch has the fixed cost 0.02 * toll + 0.04 * length. AequilibraE refuses a free-flow time of 0, and gets
  1e-9 in its place.
- Philadelphia's trips are synthetic: each zone sends an equal share of 8 million, in proportion to
  exp(-0.12 * free-flow time), and none to itself.
- AequilibraE and pytraf take minutes on Philadelphia, so each runs once there, and only to a gap of 1e-4.
- U10 is a group of road networks with 10,000 vertices. Its row has the means over {len(loadings)} graphs. reknit's time
  includes making the network from its edges. The total length of the loads equals that of igraph's betweenness, and so
  does the load of {equal:.0%} of the edges. The others lie on tied paths, among which igraph splits a trip.
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _races(timings: Sequence[Timing], rival: str) -> Iterator[tuple[Timing, Timing]]:
    """Our timing and the rival's in each of its races."""
    own = [it for it in timings if it.rival == rival]
    return zip(own[::2], own[1::2], strict=True)


def _cell(timing: Timing) -> str:
    if not timing.converged:
        return f"not reached in {timing.seconds:.3g} s"
    return f"{timing.seconds:.3g} s ({timing.iterations:,} iterations)"


def _target_rows(timings: Sequence[Timing], loadings: Sequence[Betweenness]) -> Iterator[str]:
    def row(question: str, rival: str, cells: Sequence[str], ratio: float) -> str:
        must, aim = TARGETS[question]
        verdict = "aim met" if ratio >= aim else "must met, aim missed" if ratio >= must else "missed"
        return f"| {question} | {rival} | {cells[0]} | {cells[1]} | {ratio:.3g} | {must} | {aim} | {verdict} |\n"

    for ours, theirs in _races(timings, AEQUILIBRAE):
        ratio = theirs.seconds / ours.seconds if ours.converged else 0
        yield row(ours.network, AEQUILIBRAE, [_cell(ours), _cell(theirs)], ratio)
    means = [
        statistics.mean(it) for it in zip(*((it.reknit_seconds, it.igraph_seconds) for it in loadings), strict=True)
    ]
    yield row(ALL_PAIRS, "igraph's edge betweenness", [f"{it:.3g} s" for it in means], means[1] / means[0])


def _winner(ours: Timing, theirs: Timing) -> tuple[str | None, str]:
    """The program that has reached the gap first, if that is known, and by how much in words."""
    first, second = sorted([ours, theirs], key=lambda it: it.seconds)
    if not first.converged:
        return (
            (second.program, f"only {second.program} reaches it") if second.converged else (None, "neither reaches it")
        )
    bound = "" if second.converged else "more than "
    return first.program, f"{first.program}, {bound}{second.seconds / first.seconds:.3g} times"


def _pytraf_rows(timings: Sequence[Timing]) -> Iterator[str]:
    for ours, theirs in _races(timings, PYTRAF):
        cells = [ours.network, _gap(ours), _cell(ours), _cell(theirs), _winner(ours, theirs)[1]]
        yield f"| {' | '.join(cells)} |\n"


def _gap(timing: Timing) -> str:
    return f"{timing.gap:.0e}".replace("e-0", "e-")


def _losses(timings: Sequence[Timing]) -> str:
    lost = [ours for ours, theirs in _races(timings, PYTRAF) if _winner(ours, theirs)[0] == PYTRAF]
    places = "; ".join(f"{it.network} at {_gap(it)}" for it in lost)
    return f"**Where we lose:** {places}." if lost else "reknit is the faster in every row."


def draw(path: Path, points: Sequence[Point]) -> None:
    """One panel for each network, with a line for each program."""
    networks = list(dict.fromkeys(it.network for it in points))
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "reknit", "font.size": 11}):
        figure = Figure(figsize=(3.7 * len(networks) + 0.6, 4), layout="constrained")
        panels = figure.subplots(1, len(networks), sharey=True, squeeze=False)[0]
        for panel, network in zip(panels, networks, strict=True):
            for program, (colour, pattern) in STYLES.items():
                own = sorted((it.seconds, it.gap) for it in points if (it.network, it.program) == (network, program))
                if own:
                    panel.loglog(
                        *zip(*own, strict=True), pattern, color=colour, label=program, linewidth=1.2, markersize=5
                    )
            panel.set(title=network, xlabel="Seconds on one thread")
            panel.xaxis.set_major_formatter(lambda seconds, _: f"{seconds:g}")
            panel.grid(color="#dddddd")
        panels[0].set_ylabel("Relative gap")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
        figure.savefig(path, metadata={"Creator": None, "Date": None, "Format": None, "Type": None})
