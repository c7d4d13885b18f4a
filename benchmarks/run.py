"""The benchmarks of docs/performance.md. Each suite prints a Markdown table.

python benchmarks/run.py quick records
python benchmarks/run.py baseline --baseline "python baseline.py"
"""

from __future__ import annotations

import argparse
import json
import os
import shlex
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from measure import CONSLAW, SYSTEMS, laws, measure, median, table

HERE = Path(__file__).parent
Rows = Iterator[tuple[object, ...]]

AGAINST_BASELINE = [
    ("kdv", 36), ("volterra", 14), ("toda", 16), ("bogoyavlenskii", 10),
    ("kdv", 40), ("volterra", 15), ("toda", 17), ("bogoyavlenskii", 11),
]  # fmt: skip
RECORDS = [("kdv", 60), ("bogoyavlenskii", 12)]
# The usual size, and about ten times as many terms.
GROWTH = {"kdv": (40, 56), "volterra": (15, 18), "toda": (17, 20), "bogoyavlenskii": (10, 12)}
FIFTH_ORDER = "u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0"
SEVENTH_ORDER = (
    "u_t + a*u^3*u_x + b*u_x^3 + c*u*u_x*u_2x + d*u^2*u_3x + e*u_2x*u_3x + f*u_x*u_4x"
    " + g*u*u_5x + u_7x = 0"
)
QUICK = [
    ("KdV to rank 8", laws("kdv", "--max-rank", 8), 0.3),
    ("Toda, no bound", laws("toda"), 0.8),
    ("Fifth-order family to rank 14", laws(FIFTH_ORDER, "--max-rank", 14), 10),
    ("Seven-parameter family to rank 8", laws(SEVENTH_ORDER, "--max-rank", 8), 30),
    ("Bogoyavlenskii to 15 shifts", laws("bogoyavlenskii", "--max-shift", 15), 2),
    ("Gardner lattice, symbolic, to 6 shifts", laws("gardner-lattice", "--max-shift", 6), 10),
    ("`examples/gardner.py`", [sys.executable, str(HERE.parent / "examples/gardner.py")], 30),
]


def baseline(options: argparse.Namespace) -> None:
    if not options.baseline:
        sys.exit("give --baseline COMMAND, which is run as COMMAND SYSTEM RANK")

    def rows() -> Rows:
        for system, rank in AGAINST_BASELINE:
            ours = median(laws(system, "--rank", rank), 5)
            command = [*shlex.split(options.baseline), system, str(rank)]
            theirs = measure(command, options.stop_at and options.stop_at * ours.seconds)
            over = "over " if theirs.stopped else ""
            times = f"{over}{theirs.seconds:.0f}", f"{over}{theirs.seconds / ours.seconds:.0f}"
            yield f"{system} {rank}", ours.seconds, ours.megabytes, *times

    table("Baseline", ["Problem", "conslaw, s", "MB", "Baseline, s", "Ratio"], rows())


def quick(options: argparse.Namespace) -> None:
    rows = ((name, median(command, 5).seconds, f"{target:g}") for name, command, target in QUICK)
    table("Everyday problems", ["Problem", "Seconds", "Target"], rows)


def cases(options: argparse.Namespace) -> None:
    """TOML files whose tables each have a `system`, and under `run` a verb with its options."""

    def timed(case: dict[str, str]) -> float:
        verb, *words = shlex.split(case["run"])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "system.eq")
            path.write_text(case.get("typed", case["system"]), encoding="utf-8")
            return measure([*CONSLAW, verb, str(path), *words, "--format", "json"]).seconds

    def rows() -> Rows:
        for path in options.cases:
            times = {name: timed(case) for name, case in tomllib.loads(path.read_text()).items()}
            yield path.stem, len(times), max(times, key=times.__getitem__), max(times.values())

    table("Case files", ["File", "Cases", "Slowest", "Seconds"], rows())


def records(options: argparse.Namespace) -> None:
    def rows() -> Rows:
        for system, rank in options.problem or RECORDS:
            lifted = ("--no-limits", "--max-memory", 20_000)
            run = measure(laws(system, "--rank", rank, *lifted), 600)
            yield f"{system} {rank}", "over 600" if run.stopped else run.seconds, run.megabytes

    table("Records", ["Problem", "Seconds", "MB"], rows())


def _phases(system: str, rank: int) -> dict[str, float]:
    command = [sys.executable, str(HERE / "phases.py"), SYSTEMS[system], str(rank)]
    return json.loads(median(command, keep=True).output)


def phases(options: argparse.Namespace) -> None:
    def rows() -> Rows:
        for system, rank in AGAINST_BASELINE[4:]:
            times = _phases(system, rank)
            ratio = times["search"] / times["proof"]
            yield f"{system} {rank}", times["search"], times["flux"], times["proof"], ratio

    table("Phases", ["Problem", "Search, s", "Flux, s", "Proof, s", "Search / proof"], rows())


def _terms(output: bytes) -> int:
    (law,) = json.loads(output)["laws"]
    return sum(t.count(" + ") + t.count(" - ") + 1 for t in (law["density"], *law["flux"].values()))


def growth(options: argparse.Namespace) -> None:
    idle = median(laws("kdv", "--rank", 2))
    points: dict[str, list[tuple[int, float]]] = {system: [] for system in GROWTH}

    def rows() -> Rows:
        for system, (usual, large) in GROWTH.items():
            step = 4 if system == "kdv" else 1
            for rank in range(usual - 3 * step, large + 1, step):
                run = median(laws(system, "--rank", rank), keep=True)
                terms = _terms(run.output)
                points[system].append((terms, run.seconds))
                if rank in (usual, large):
                    microseconds = (run.seconds - idle.seconds) / terms * 1e6
                    size = (run.megabytes - idle.megabytes) / terms * 2**10
                    yield f"{system} {rank}", terms, run.seconds, microseconds, size

    table("Growth", ["Problem", "Terms", "Seconds", "µs a term", "kB a term"], rows())
    if options.plot:
        _plot(points, options.plot)


def _plot(points: dict[str, list[tuple[int, float]]], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    for system, series in points.items():
        label = "KdV" if system == "kdv" else system.capitalize()
        axes.loglog(*zip(*series, strict=True), marker="o", label=label)
    axes.set(xlabel="terms of density and flux", ylabel="seconds, whole command")
    axes.grid(which="both", alpha=0.25)
    axes.legend()
    figure.savefig(path, dpi=110, metadata={"Software": None})


def peers(options: argparse.Namespace) -> None:
    from peers import differential_algebra, form

    header = ["Rank", "Terms", "conslaw, s", "DifferentialAlgebra, s", "Ratio"]
    table("Integrating KdV's fluxes", header, differential_algebra([22, 30]))
    header = ["Rank", "Proof: conslaw, s", "FORM, s", "With reading: conslaw, s", "FORM, s"]
    table("Proving Bogoyavlenskii's laws", header, form([10, 11, 12]))


SUITES = {s.__name__: s for s in (baseline, quick, cases, records, phases, growth, peers)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--baseline", metavar="COMMAND", help="run as COMMAND SYSTEM RANK")
    parser.add_argument("--stop-at", type=float, metavar="RATIO", help="stop the baseline there")
    parser.add_argument("--cases", nargs="*", type=Path, default=[], metavar="TOML")
    parser.add_argument("--problem", nargs=2, action="append", metavar=("SYSTEM", "RANK"))
    parser.add_argument("--plot", metavar="PNG", help="where the growth suite draws")
    parser.add_argument("--core", type=int, help="the core to run on (Linux)")
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, {min(cores) if arguments.core is None else arguments.core})
    for suite in arguments.suites:
        SUITES[suite](arguments)
