"""The keyword options of a search, checked and put in the engine's terms."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from fractions import Fraction
from time import monotonic_ns
from typing import TypeAlias, TypedDict

from .rewriter import InputError, System
from .rewriter.limits import NANOSECONDS, limited
from .strategies.framework import Bounds, Problem, Settings

Number: TypeAlias = int | Fraction | float | str


class Options(TypedDict, total=False):
    """The keywords of `Equations.laws` and `Equations.symmetries`. None means the default."""

    rank: Number | None
    max_rank: Number | None
    max_shift: int | None
    max_degree: int | None
    max_order: int | None
    explicit: int | None
    weights: Mapping[str, Number] | None
    generic: bool
    allow_zero: bool
    max_cases: int | None
    timeout: Number | None
    max_memory: int | None
    jobs: int | None
    limits: bool
    progress: Callable[[str], None] | None


def rational(value: Number, what: str) -> Fraction:
    """An exact number. A float is read as the decimal that it prints as."""
    text = str(value).strip()
    try:
        if len(text) < 40 and "e" not in text.lower().replace("e-0", ""):
            return Fraction(text)
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"{what} must be a number such as 4 or 3/2, not {text[:40]!r}")


def exact_weights(weights: Mapping[str, Number] | None) -> dict[str, Fraction]:
    if not isinstance(weights, Mapping | None):
        raise InputError(f"weights takes a dict, such as {{'u': 2}}, not {weights!r:.40}")
    return {name: rational(w, f"the weight of {name}") for name, w in (weights or {}).items()}


def problem_of(system: System, weights: Mapping[str, Fraction], options: Options) -> Problem:
    for name in options.keys() - Options.__annotations__.keys():
        raise InputError(f"{name} is no option; choose from {', '.join(Options.__annotations__)}")
    rank, max_rank = options.get("rank"), options.get("max_rank")
    bounds = Bounds(
        None if rank is None else rational(rank, "--rank"),
        None if max_rank is None else rational(max_rank, "--max-rank"),
        options.get("max_shift"),
        options.get("max_degree"),
        options.get("max_order"),
        options.get("explicit") or 0,
    )
    given = {**weights, **exact_weights(options.get("weights"))}
    return Problem(system, bounds, given, options.get("limits", True))


def settings_of(options: Options) -> Settings:
    if options.get("generic") and options.get("allow_zero"):
        raise InputError("--generic and --allow-zero exclude each other; give one of them")
    if (progress := options.get("progress")) and not callable(progress):
        raise InputError(f"progress takes a function, such as print, not {progress!r:.40}")
    limits, timeout = options.get("limits", True), options.get("timeout")
    seconds = None if timeout is None else rational(timeout, "--timeout")
    if seconds is not None and seconds <= 0:
        raise InputError(f"--timeout must be a positive number of seconds, not {timeout}")
    return Settings(
        generic=options.get("generic", False),
        allow_zero=options.get("allow_zero", False),
        max_cases=_count(options.get("max_cases"), "--max-cases")
        or (Settings.max_cases if limits else None),
        nanoseconds=None if seconds is None else int(seconds * NANOSECONDS),
        megabytes=_count(options.get("max_memory"), "--max-memory")
        or (_half_the_memory() if limits else None),
        jobs=_count(options.get("jobs"), "--jobs") or 1,
        progress=progress,
    )


def within_limits(options: Options) -> AbstractContextManager[None]:
    """The limits on time and memory, for work that is no search."""
    settings = settings_of(options)
    deadline = settings.nanoseconds and monotonic_ns() + settings.nanoseconds
    return limited(deadline, settings.megabytes)


def _count(value: int | None, flag: str) -> int | None:
    if value is not None and (type(value) is not int or value < 1):
        raise InputError(f"{flag} must be a whole number from 1 up, not {value}")
    return value


def _half_the_memory() -> int | None:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 21
    except (AttributeError, ValueError, OSError):
        return None
