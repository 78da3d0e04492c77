"""Writes the report on what traffic_speed.py measured: tables, verdicts on the targets, and a chart."""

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
MISSED = "requirement missed"
# How many times as fast reknit must be, and how many we aim at.
TARGETS = {CHICAGO: (7, 20), BERLIN: (10, 25), PHILADELPHIA: (20, 50), ALL_PAIRS: (70, 200)}
# The lines differ in colour and in pattern, so that they can be told apart in grey print.
STYLES = {REKNIT: ("#0072b2", "-"), AEQUILIBRAE: ("#d55e00", "--"), PYTRAF: ("#009e73", "o:")}


@dataclass(frozen=True)
class Timing:
    """One program's time in a comparison with a rival. If it has not converged, `seconds` is when it stopped."""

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
class WholeCommand:
    """The median time and peak memory of a command on all pairs of a large network."""

    network: str
    command: str
    seconds: float
    peak_bytes: float
    repeats: int


@dataclass(frozen=True)
class Point:
    network: str
    program: str
    seconds: float
    gap: float


def write(
    folder: Path,
    timings: Sequence[Timing],
    loadings: Sequence[Betweenness],
    points: Sequence[Point],
    commands: Sequence[WholeCommand],
) -> str:
    """Writes the CSV files, gap.svg and README.md, and returns the README's text."""
    tables: dict[str, Sequence[object]] = {"timings.csv": timings, "betweenness.csv": loadings, "gap.csv": points}
    if commands:
        tables["all-pairs.csv"] = commands
    setting = write_tables(folder, tables, ["reknit", "aequilibrae", "pytraf", "igraph"])
    draw(folder / "gap.svg", points)
    equal = statistics.mean(it.share_of_equal_edges for it in loadings)
    target_rows = list(_target_rows(timings, loadings))
    met = sum(not row.endswith(f"| {MISSED} |\n") for row in target_rows)
    text = f"""# The speed of traffic assignment

This report times reknit's traffic assignment against AequilibraE and pytraf, and its loading of trips on to shortest
paths against igraph. An assignment seeks the equilibrium in which no driver can find a cheaper route. The *relative
gap* says how far it still is from that equilibrium, and each program runs until it reaches a given gap.

Against AequilibraE and igraph, reknit reaches the speedup that we require in {met} of {len(target_rows)} cases.
{_against_pytraf(timings)}

## Against AequilibraE and igraph

Each assignment runs to a relative gap of 1e-4, and both programs use bi-conjugate Frank-Wolfe. The last row is no
assignment: it loads one trip between every two vertices on to their shortest path, which gives the edge betweenness.
U10 is a group of pieces of US road networks with 10,000 vertices each, and the row has the means over
{len(loadings)} of them. Besides the required speedup, each row has a higher one that we aim at.

| Network | Compared with | reknit's time | The other's time | Speedup | Required speedup | Aim | Verdict |
| --- | --- | --: | --: | --: | --: | --: | --- |
{"".join(target_rows)}
![The relative gap against the time since the start, for each program and network](gap.svg)

The chart shows single runs. pytraf reports no times while it runs, so each of its points is a whole run.

## Against pytraf

pytraf uses another algorithm, gradient projection, which stores paths and moves flow between them. Its iterations
therefore cannot be compared with reknit's one for one.

| Network | Relative gap | reknit's time | pytraf's time | Which is faster |
| --- | --: | --: | --: | --- |
{"".join(_pytraf_rows(timings))}{_all_pairs(commands)}
## How it was measured

`just traffic` made this report. The networks for the assignments are from
[Transportation Networks for Research](https://github.com/bstabler/TransportationNetworks).

- Every program runs on one thread, and starts from data that are already in memory. The programs take turns, and each
  assignment has a process of its own. A time is a median, and [timings.csv](timings.csv) gives the number of runs.
- The clock covers the call that runs the assignment, with any graph or hierarchy that the program builds in that call.
  AequilibraE compacts its graph and removes dead ends, as it does by default.
- To check that both programs solve the same problem, we compute Beckmann's objective from the flows of each. The two
  values must agree to within twice the gap.
- In Chicago Sketch, each link also has the fixed cost `0.02 * toll + 0.04 * length`. AequilibraE refuses a free-flow
  time of 0, and gets 1e-9 in its place.
- If Philadelphia is timed, its trips are synthetic. Each zone sends an equal share of 8 million trips to the other
  zones, in proportion to `exp(-0.12 * free-flow time)`. To save time, each comparison on it is made only once, and only
  to a gap of 1e-4.
- On U10, reknit's time includes making the network from its edges, and igraph's does not. Both give the same total
  distance travelled, and the same load on {equal:.0%} of the edges. Loads can differ where shortest paths tie, because
  igraph splits a trip among them and reknit picks one.

Machine and versions: {setting}.
"""
    (folder / "README.md").write_text(text, encoding="utf-8")
    return text


def _all_pairs(commands: Sequence[WholeCommand]) -> str:
    if not commands:
        return ""
    rows = [
        f"| {it.network} | `reknit {it.command}` | {it.seconds:.3g} s | {it.peak_bytes / 1e6:.0f} MB |\n"
        for it in commands
    ]
    return f"""
## All pairs of a large network

`load` sends one trip between every two vertices. For comparison, `summarize` only adds up their distances. Neither
stores a matrix. Each figure is the median of {commands[0].repeats} runs of the whole command on one thread, so it
includes reading the file and writing the result.

| Network | Command | Time | Peak memory |
| --- | --- | --: | --: |
{"".join(rows)}"""


def _races(timings: Sequence[Timing], rival: str) -> Iterator[tuple[Timing, Timing]]:
    """Pairs each of the rival's timings with reknit's timing of the same case, which comes first."""
    own = [it for it in timings if it.rival == rival]
    return zip(own[::2], own[1::2], strict=True)


def _cell(timing: Timing) -> str:
    if not timing.converged:
        return f"gap not reached in {timing.seconds:.3g} s"
    return f"{timing.seconds:.3g} s ({timing.iterations:,} iterations)"


def _target_rows(timings: Sequence[Timing], loadings: Sequence[Betweenness]) -> Iterator[str]:
    def row(question: str, rival: str, cells: Sequence[str], ratio: float) -> str:
        must, aim = TARGETS[question]
        verdict = "aim met" if ratio >= aim else "requirement met, aim missed" if ratio >= must else MISSED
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
            (second.program, f"only {second.program} reaches the gap")
            if second.converged
            else (None, "neither reaches the gap")
        )
    bound = "" if second.converged else "more than "
    return first.program, f"{first.program}, {bound}{second.seconds / first.seconds:.3g} times as fast"


def _pytraf_rows(timings: Sequence[Timing]) -> Iterator[str]:
    for ours, theirs in _races(timings, PYTRAF):
        cells = [ours.network, _gap(ours), _cell(ours), _cell(theirs), _winner(ours, theirs)[1]]
        yield f"| {' | '.join(cells)} |\n"


def _gap(timing: Timing) -> str:
    return f"{timing.gap:.0e}".replace("e-0", "e-")


def _against_pytraf(timings: Sequence[Timing]) -> str:
    """Says in how many cases reknit is faster than pytraf, and names those in which pytraf is faster."""
    winners = [(ours, _winner(ours, theirs)[0]) for ours, theirs in _races(timings, PYTRAF)]
    won = sum(winner == REKNIT for _, winner in winners)
    lost = "; ".join(f"{ours.network} at a gap of {_gap(ours)}" for ours, winner in winners if winner == PYTRAF)
    losses = f" pytraf is faster on {lost}." if lost else ""
    return f"Against pytraf, reknit is faster in {won} of {len(winners)} cases.{losses}"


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
