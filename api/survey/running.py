"""Sharing the problems of a survey out to an executor, and recording each as it ends."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from queue import SimpleQueue
from typing import Any, Unpack

from ..equations import Formula, IncompleteWarning
from ..options import Options, settings_of
from ..rewriter import InputError
from ..strategies.registry import strategy_named
from .journal import Journal, line_of, opened
from .problems import Problem, Source, problems_of
from .process import ending, supervise
from .table import Row, Survey

DEFAULT_SECONDS = 60
_WINDOW = 2000
"""How many problems an executor holds at a time."""
_Submit = Callable[[Problem], "Future[dict[str, Any]]"]


def scan(
    sources: Mapping[str, Source] | Iterable[Source] | Source,
    grid: Mapping[str, Iterable[Formula]] | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    strategy: str | None = None,
    **options: Unpack[Options],
) -> Survey:
    """Search for the laws of each source, at each point of a grid of parameter values.

    A source is a file, a name in the catalogue, a text or Equations; a mapping gives them names.
    The options are those of `Equations.laws`, but `timeout` holds for each problem, and `jobs`
    is the number that run at a time when there is no `executor`. Each finished problem adds a JSON
    line to `output`, and one that has its line there is not run again.

    >>> scan("drinfeld-sokolov-wilson", {"alpha": [1, 2]}, max_rank=4)
    Laws of rank                     2  4  Search
    drinfeld-sokolov-wilson alpha=1  1  1  complete
    drinfeld-sokolov-wilson alpha=2  2  1  complete
    <BLANKLINE>
    2 problems: 2 answered.
    """
    settings_of(options)
    if strategy is not None:
        if not isinstance(strategy, str):
            raise InputError("a scan takes a strategy by its name; install yours as a plug-in")
        strategy_named(strategy)
    jobs, progress = options.pop("jobs", None), options.pop("progress", None)
    problems = problems_of(sources, grid or {}, _given({**options, "strategy": strategy}))
    with ExitStack() as stack:
        journal = stack.enter_context(opened(output))
        rows = _recorded(journal, problems) if journal else {}
        waiting = {key: problem for key, problem in problems.items() if key not in rows}
        submit = _submitter(stack, executor, jobs)
        report = progress or (lambda _: None)
        try:
            report(f"{len(rows)} of {len(problems)} problems are finished")
            for key, end in stack.enter_context(closing(_endings(waiting, submit))):
                problem = problems[key]
                if journal and end["status"] != "lost":
                    asked = {**problem.description(), "resources": problem.resources()}
                    journal.append(line_of({"problem": key, **asked, **end}))
                rows[key] = Row._of(problem.name, problem.values, end)
                report(f"{len(rows)} of {len(problems)} problems are finished")
        except KeyboardInterrupt:
            warnings.warn("incomplete survey: interrupted", IncompleteWarning, stacklevel=2)
    unfinished = ending("open", "interrupted")
    return Survey(
        tuple(rows.get(key) or Row._of(p.name, p.values, unfinished) for key, p in problems.items())
    )


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that differ from their defaults, and the time limit."""
    defaults = {"explicit": 0, "weights": {}, "generic": False, "allow_zero": False, "limits": True}
    given = {k: v for k, v in options.items() if v is not None and v != defaults.get(k)}
    return {"timeout": DEFAULT_SECONDS, **given}


def _recorded(journal: Journal, problems: Mapping[str, Problem]) -> dict[str, Row]:
    """The problems that were answered, or that ended otherwise under the same limits."""
    rows = {}
    for record in journal.records():
        problem = problems.get(record["problem"])
        if problem and (
            record["status"] == "answered" or record["resources"] == problem.resources()
        ):
            try:
                row = Row._of(problem.name, problem.values, record)
            except (KeyError, TypeError, ValueError, ZeroDivisionError):
                raise InputError(
                    f"the record {record['problem']} in {journal.path} is damaged; remove its line"
                ) from None
            if row.status == "answered" or record["problem"] not in rows:
                rows[record["problem"]] = row
    return rows


def _submitter(stack: ExitStack, executor: Executor | None, jobs: int | None) -> _Submit:
    """Without an executor, there are threads, each of which only watches a problem's process."""
    if executor is not None:
        return lambda problem: executor.submit(supervise, problem)
    affinity = getattr(os, "sched_getaffinity", None)
    threads = ThreadPoolExecutor(jobs or (len(affinity(0)) if affinity else os.cpu_count()))
    cancelled = threading.Event()
    stack.callback(threads.shutdown, cancel_futures=True)
    stack.callback(cancelled.set)
    return lambda problem: threads.submit(supervise, problem, cancelled)


def _endings(
    problems: Mapping[str, Problem], submit: _Submit
) -> Generator[tuple[str, dict[str, Any]], None, None]:
    """Each key with its problem's ending, as they come."""
    pending: dict[Future[dict[str, Any]], str] = {}
    done: SimpleQueue[Future[dict[str, Any]]] = SimpleQueue()

    def collect(most: int) -> Iterator[tuple[str, dict[str, Any]]]:
        while len(pending) > most or not done.empty():
            future = done.get()
            error = CancelledError() if future.cancelled() else future.exception()
            yield pending.pop(future), _lost(error) if error else future.result()

    try:
        for key, problem in problems.items():
            if problem.equations is None:
                yield key, ending("failed", problem.failure)
                continue
            try:
                future = submit(problem)
            except (RuntimeError, OSError) as error:  # the executor is broken, or shut down
                yield key, _lost(error)
                continue
            pending[future] = key
            future.add_done_callback(done.put)
            yield from collect(_WINDOW)
        yield from collect(0)
    finally:
        for future in pending:
            future.cancel()


def _lost(error: BaseException) -> dict[str, Any]:
    """A fault of the executor says nothing about the problem, so it is not recorded."""
    cause = f"{type(error).__name__}: {error}".rstrip(": ")[:300]
    return ending("lost", f"the executor lost it ({cause}); run the scan again")
