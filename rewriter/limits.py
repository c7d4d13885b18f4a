"""Limits on time and memory, and progress reports. Long loops call `checkpoint`."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .errors import LimitError

NANOSECONDS = 10**9


class _Allowance(NamedTuple):
    deadline: int | None = None
    megabytes: int | None = None
    progress: Callable[[str], None] | None = None


_UNLIMITED = _Allowance()
_allowance = ContextVar("allowance", default=_UNLIMITED)


class TimeLimitError(LimitError):
    """The deadline `deadline`, on the monotonic clock, has passed."""

    def __init__(self, deadline: int) -> None:
        super().__init__(deadline)
        self.deadline = deadline

    def __str__(self) -> str:
        return "the time limit was reached; raise --timeout to go on"


@contextmanager
def limited(
    deadline: int | None = None,
    megabytes: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Apply limits to a block, within those that hold already. `deadline` is in `monotonic_ns`."""
    outer = _allowance.get()
    deadlines = [value for value in (deadline, outer.deadline) if value is not None]
    token = _allowance.set(
        _Allowance(
            min(deadlines, default=None), megabytes or outer.megabytes, progress or outer.progress
        )
    )
    try:
        yield
    finally:
        _allowance.reset(token)


def current_limits() -> tuple[int | None, int | None]:
    """The deadline and the memory limit in force, to hand on to another process."""
    return _allowance.get()[:2]


def checkpoint() -> None:
    """Raise LimitError if the time or the memory allowed is used up."""
    deadline, megabytes, _ = _allowance.get()
    if deadline is not None and time.monotonic_ns() > deadline:
        raise TimeLimitError(deadline)
    if megabytes is not None and _peak_megabytes() > megabytes and _megabytes() > megabytes:
        raise LimitError(f"the memory limit of {megabytes} MB was reached; raise --max-memory")


def report(activity: str) -> None:
    """Tell whoever watches what is being done now."""
    checkpoint()
    progress = _allowance.get().progress
    if progress:
        progress(activity)


def refuse_if_huge(
    what: str, estimate: int, limit: int, limited: bool, bound: str = "about"
) -> None:
    """Stop a search before it starts, if its estimated number of monomials is past a limit."""
    if limited and estimate > limit:
        digits = estimate.bit_length() * 30103 // 100000
        shown = f"{estimate:,}" if digits < 12 else f"10^{digits}"
        raise LimitError(
            f"{what} has {bound} {shown} monomials, and the limit is {limit:,}; lower the bound, "
            "or lift the limit with --no-limits"
        )


def _peak_megabytes() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)


def _megabytes() -> int:
    """The resident size now, where the system tells it: an old peak must not stop a new search."""
    try:
        with open("/proc/self/status", encoding="ascii", errors="replace") as status:
            return next(int(line.split()[1]) >> 10 for line in status if line.startswith("VmRSS"))
    except (OSError, StopIteration):
        return _peak_megabytes()
