"""Timing one whole command, on one core, and printing tables."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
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


def measure(command: Sequence[str], limit: float | None = None, keep: bool = False) -> Measurement:
    """Wall time and peak memory of a command, which is stopped after `limit` seconds."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stopped = limit is not None and seconds >= limit
        if process.returncode and not stopped:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed: {errors.read().decode()[-400:]}")
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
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
        return f"{value:,.0f}" if value >= 100 else f"{value:.{1 if value >= 10 else 2}f}"
    return f"{value:,}" if isinstance(value, int) else str(value)
