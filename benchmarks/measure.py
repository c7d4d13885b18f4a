"""Timing one whole command, on one core, and printing tables."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from typing import NamedTuple

CONSLAW = (sys.executable, "-m", "conslaw")
SYSTEMS = {
    "kdv": "u_t + 6*u*u_x + u_xxx = 0",
    "volterra": "u' = u*(u[n+1] - u[n-1])",
    "toda": "u' = v[n-1] - v; v' = v*(u - u[n+1])",
    "bogoyavlenskii": "u' = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])",
}


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    stopped: bool
    output: bytes


# A child's peak memory starts from its parent's, so each command gets a small parent of its own.
LAUNCHER = """
import os, signal, sys, time
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
_, status, usage = os.wait4(child, 0)
print("", time.perf_counter() - start, usage.ru_maxrss, status, file=sys.stderr)
"""


def measure(command: Sequence[str], limit: float | None = None, keep: bool = False) -> Measurement:
    """Wall time and peak memory of a command, which is stopped after `limit` seconds."""
    with tempfile.TemporaryFile() as output:
        launcher = [sys.executable, "-S", "-c", LAUNCHER, str(limit or 0), *command]
        log = subprocess.run(launcher, stdout=output, stderr=subprocess.PIPE, check=True).stderr
        seconds, peak, status = map(float, log.split()[-3:])
        stopped = limit is not None and seconds >= limit
        if status and not stopped:
            sys.exit(f"{' '.join(command)} failed: {log.decode()[-400:]}")
        output.seek(0)
        megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
        return Measurement(seconds, megabytes, stopped, output.read() if keep else b"")


def median(command: Sequence[str], runs: int = 3, keep: bool = False) -> Measurement:
    return sorted(measure(command, keep=keep) for _ in range(runs))[runs // 2]


def laws(system: str, *options: object) -> list[str]:
    return [*CONSLAW, "laws", SYSTEMS.get(system, system), *map(str, options), "--format", "json"]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        places = sum(value < bound for bound in (100, 10, 0.02))
        return f"{value:,.{places}f}"
    return f"{value:,}" if isinstance(value, int) else str(value)
