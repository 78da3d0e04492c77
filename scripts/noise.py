"""Measures how often the harness is wrong on a busy machine, and writes the report. `just noise` runs it, on Linux."""

import argparse
import csv
import multiprocessing
import os
import random
import shutil
import statistics
import subprocess
import tempfile
import time
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from itertools import pairwise
from pathlib import Path
from typing import cast

# Each busy loop runs, and then rests, for a time between these numbers of seconds.
SPELL_SECONDS = (0.05, 2.0)
# The five default contenders are timed on the small piece. On the large one, the kernel is nearly all of `sweep`.
SMALL, LARGE = "U3", "U10"

PARTS = ["same", "slower", "estimates"]
SAME, SLOWER = "same binary", "slower kernel"
IN_TURNS, SEPARATE = "in turns", "separate runs"
REGRESSION, CANNOT_JUDGE, NO_REGRESSION = "regression", "cannot judge", "no regression"


@dataclass
class Comparison:
    build: str
    method: str
    trial: int
    verdict: str
    sweep_new_over_old: float
    kernel_new_over_old: float
    timings: int
    retaken: int
    descheduled: int


def busy_loop(core: int) -> None:
    os.sched_setaffinity(0, {core})
    spells, parent = random.Random(core), os.getppid()
    # A killed script must not leave its loops running.
    while os.getppid() == parent:
        end = time.monotonic() + spells.uniform(*SPELL_SECONDS)
        while time.monotonic() < end:
            pass
        time.sleep(spells.uniform(*SPELL_SECONDS))


@contextmanager
def load() -> Iterator[None]:
    loops = [multiprocessing.Process(target=busy_loop, args=(core,)) for core in os.sched_getaffinity(0)]
    for loop in loops:
        loop.start()
    try:
        yield
    finally:
        for loop in loops:
            loop.terminate()


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def verdict_of(*command: str | Path) -> str:
    """The verdict of a command that compares. Any other failure of the command stops the script."""
    result = subprocess.run([*command, "--strict"], capture_output=True, text=True)
    if not result.stdout.startswith("###"):
        raise SystemExit(result.stderr)
    return {0: NO_REGRESSION, 1: REGRESSION, 3: CANNOT_JUDGE}[result.returncode]


def mean_time(folder: Path, column: str) -> float:
    """The mean CPU time of `sweep`, or of one of its stages."""
    timings = [row for row in rows(folder / "measurements.csv") if row["contender"] == "sweep"]
    return statistics.mean(float(row[column]) * float(row["cpu_seconds"]) / float(row["seconds"]) for row in timings)


def describe(build: str, method: str, trial: int, verdict: str, old: Path, new: Path) -> Comparison:
    timings = rows(old / "measurements.csv") + rows(new / "measurements.csv")
    sweep, kernel = (round(mean_time(new, it) / mean_time(old, it), 3) for it in ("seconds", "assembly_seconds"))
    retaken = sum(row["retakes"] != "0" for row in timings)
    descheduled = sum(row["descheduled"] == "true" for row in timings)
    return Comparison(build, method, trial, verdict, sweep, kernel, len(timings), retaken, descheduled)


def compare(build: str, old: Path, new: Path, arguments: list[str | Path], folders: list[Path]) -> list[Comparison]:
    """Times the two binaries in turns, once for each folder. Runs of successive trials then stand for separate runs."""
    found = []
    for trial, folder in enumerate(folders, 1):
        verdict = verdict_of(new, "bench", *arguments, "--against", old, "--out", folder)
        found.append(describe(build, IN_TURNS, trial, verdict, folder / "old", folder))
        print(
            f"{build}, trial {trial}: {verdict}; sweep takes {found[-1].sweep_new_over_old} times as long", flush=True
        )
    for trial, (earlier, later) in enumerate(pairwise(folders), 1):
        verdict = verdict_of(old, "compare", earlier / "old", later)
        found.append(describe(build, SEPARATE, trial, verdict, earlier / "old", later))
    return found


def earlier_comparisons(out: Path, build: str) -> list[Comparison]:
    return [
        Comparison(**{field.name: cast(type, field.type)(row[field.name]) for field in fields(Comparison)})
        for row in rows(out / "comparisons.csv")
        if row["build"] == build
    ]


def write_report(out: Path, comparisons: list[Comparison]) -> bool:
    """Writes comparisons.csv and README.md, and returns whether every target is met."""
    with (out / "comparisons.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(asdict(comparisons[0])), lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, comparisons))

    def chosen(build: str, method: str) -> list[Comparison]:
        return [it for it in comparisons if (it.build, it.method) == (build, method)]

    verdicts = {
        (build, method): Counter(it.verdict for it in chosen(build, method))
        for method in (IN_TURNS, SEPARATE)
        for build in (SAME, SLOWER)
    }
    trials, slower_trials = (len(chosen(build, IN_TURNS)) for build in (SAME, SLOWER))
    alarms, caught = verdicts[SAME, IN_TURNS][REGRESSION], verdicts[SLOWER, IN_TURNS][REGRESSION]
    errors = [abs(float(row["error_percent"])) for row in rows(out / "estimates/estimates.csv")]
    mean_error, worst_error = statistics.mean(errors), max(errors)
    targets = [
        (
            "False alarms when a binary is compared with itself",
            "at most 1 in 20",
            f"{alarms} in {trials}",
            alarms <= trials / 20,
        ),
        (
            "Regressions found when the new binary is really slower",
            "at least 18 in 20",
            f"{caught} in {slower_trials}",
            caught >= slower_trials * 0.9,
        ),
        ("Mean error of times estimated from a sample", "within 3%", f"{mean_error:.1f}%", mean_error <= 3),
        ("Largest such error in a group of graphs", "within 10%", f"{worst_error:.1f}%", worst_error <= 10),
    ]
    target_rows = [
        f"| {test} | {goal} | {found} | {'yes' if met else '**no**'} |" for test, goal, found, met in targets
    ]
    verdict_rows = [
        f"| {method.capitalize()} | {build.capitalize()} "
        f"| {count[REGRESSION]} | {count[CANNOT_JUDGE]} | {count[NO_REGRESSION]} |"
        for (build, method), count in verdicts.items()
    ]
    kernel = statistics.geometric_mean(it.kernel_new_over_old for it in chosen(SLOWER, IN_TURNS))
    sweep = statistics.geometric_mean(it.sweep_new_over_old for it in chosen(SLOWER, IN_TURNS))
    in_turns = chosen(SAME, IN_TURNS) + chosen(SLOWER, IN_TURNS)
    timings = sum(it.timings for it in in_turns)
    metadata = tomllib.loads((out / "estimates/run.toml").read_text())
    machine = metadata["machine"]
    text = Path(__file__).with_name("noise-report.md").read_text()
    values = {
        "targets": "\n".join(target_rows),
        "met": sum(met for *_, met in targets),
        "target_count": len(targets),
        "verdicts": "\n".join(verdict_rows),
        "cores": len(os.sched_getaffinity(0)),
        "processor": ", ".join(filter(None, [machine["cpu"], machine.get("cpu_generation")])),
        "commit": metadata["build"]["commit"],
        "shortest": SPELL_SECONDS[0],
        "longest": SPELL_SECONDS[1],
        "small": f"{SMALL[1:]},000",
        "large": f"{LARGE[1:]},000",
        "kernel": kernel - 1,
        "sweep": sweep - 1,
        "timings": timings,
        "retaken": sum(it.retaken for it in in_turns) / timings,
        "descheduled": sum(it.descheduled for it in in_turns) / timings,
        "estimates": len(errors),
    }
    (out / "README.md").write_text(text.format(**values))
    print("\n".join(target_rows))
    return all(met for *_, met in targets)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reknit", type=Path, help="the release build")
    parser.add_argument("slower", type=Path, help="the same with scripts/slow-kernel.patch")
    parser.add_argument("--trials", type=int, default=20, help="how often each comparison is made")
    parser.add_argument("--out", type=Path, default=Path("reports/noise"), help="the report's folder")
    parser.add_argument("--only", choices=PARTS, help="measure this part again, and keep the report's other parts")
    options = parser.parse_args()
    if options.only and not (options.out / "comparisons.csv").exists():
        parser.error(f"--only needs a whole report in {options.out}")
    parts = [options.only] if options.only else PARTS
    if options.trials < 1:
        parser.error("--trials must be 1 or more")
    reknit, slower = options.reknit.resolve(), options.slower.resolve()

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run(reknit, "graphs", "--groups", f"{SMALL},{LARGE}", "--out", scratch / "graphs")
        small, large = (next(scratch.glob(f"graphs/{group}/NY-{group[1:]}00.gr"), None) for group in (SMALL, LARGE))
        if small is None or large is None:
            raise SystemExit("error: the report needs the real road data; set REKNIT_DATA, or allow its download")

        comparisons = []
        trials: list[tuple[str, str, Path, list[str | Path]]] = [
            ("same", SAME, reknit, [small]),
            ("slower", SLOWER, slower, [large, "--contenders", "sweep"]),
        ]
        with load():
            for part, build, new, arguments in trials:
                if part in parts:
                    folders = [scratch / f"{part}-{trial}" for trial in range(options.trials)]
                    comparisons += compare(build, reknit, new, arguments, folders)
                else:
                    comparisons += earlier_comparisons(options.out, build)
            if "estimates" in parts:
                run(reknit, "run", "estimates", "--out", scratch / "estimates")
                shutil.copytree(scratch / "estimates", options.out / "estimates", dirs_exist_ok=True)
    are_met = write_report(options.out, comparisons)
    print(f"The report is {options.out / 'README.md'}")
    if not are_met:
        raise SystemExit("error: a target is missed")


if __name__ == "__main__":
    main()
