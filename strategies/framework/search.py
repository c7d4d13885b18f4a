"""Running a plan: the order of the tasks, the limits, and the processes that share the work."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from time import monotonic_ns
from typing import Any

from ...rewriter import LimitError
from ...rewriter.coefficients import Locus
from ...rewriter.limits import current_limits, limited
from .cases import CaseSplit, Starter, Trial, attempt
from .meetings import meetings
from .protocol import Problem, Strategy
from .report import Found, Report


@dataclass(frozen=True)
class Settings:
    """How a search runs. `nanoseconds` and `megabytes` limit its time and its memory."""

    generic: bool = False
    allow_zero: bool = False
    max_cases: int | None = 500
    nanoseconds: int | None = None
    megabytes: int | None = None
    jobs: int = 1
    progress: Callable[[str], None] | None = None


def search(strategy: Strategy, problem: Problem, settings: Settings | None = None) -> Report:
    """Plan a problem and run the plan. A limit or Ctrl-C ends it with the results so far."""
    settings = settings or Settings()
    names = problem.system.parameters
    generic = Locus.generic(names, () if settings.allow_zero else names)
    deadline = None if settings.nanoseconds is None else monotonic_ns() + settings.nanoseconds
    with limited(deadline, settings.megabytes, settings.progress):
        plan = strategy.plan(problem)
        report = Report(strategy.name, plan, generic, not settings.generic)
        report.remarks.extend(plan.remarks)
        try:
            with _workers(settings.jobs) as start:
                _run(problem, report, settings, start)
        except LimitError as error:
            report.stopped = str(error)
        except MemoryError:
            report.stopped = "the machine's memory ran out; lower the bounds"
        except KeyboardInterrupt:
            report.stopped = "interrupted"
    return report


def _run(problem: Problem, report: Report, settings: Settings, start: Starter) -> None:
    plan, scope = report.plan, ""
    groups: defaultdict[Hashable, list[Found]] = defaultdict(list)
    splits = (CaseSplit(t, problem.system, report, groups[t.group], start) for t in plan.tasks)
    # Making a CaseSplit starts its generic run, so with several processes a few are made early.
    ahead: deque[CaseSplit] = deque()
    window = 1 if settings.jobs == 1 else 4 * settings.jobs
    while True:
        ahead.extend(islice(splits, window - len(ahead)))
        if not ahead:
            break
        split = ahead.popleft()
        generic = sum(not found.locus.codimension for found in report.found)
        if plan.enough is not None and generic >= plan.enough and split.task.scope != scope:
            break
        scope = split.task.scope
        split.run(settings.max_cases)
    report.meetings = meetings(problem.system, (found.locus for found in report.found))
    if plan.further:
        report.remarks.append(plan.further.format(scope=scope))


@contextmanager
def _workers(jobs: int) -> Iterator[Starter]:
    if jobs == 1:
        yield lambda *arguments: partial(attempt, *arguments)
        return
    import multiprocessing
    import os
    import signal

    ignore = signal.SIGINT, signal.SIG_IGN
    with multiprocessing.Pool(min(jobs, os.cpu_count() or jobs), signal.signal, ignore) as pool:
        workers = multiprocessing.active_children()

        def start(*arguments: Any) -> Callable[[], Trial]:
            pending = pool.apply_async(_attempt_within, (current_limits(), *arguments))

            def wait() -> Trial:
                while not pending.ready():
                    if not all(worker.is_alive() for worker in workers):
                        raise LimitError("a worker process was killed; it may need more memory")
                    pending.wait(1)
                return pending.get()

            return wait

        yield start


def _attempt_within(limits: tuple[int | None, int | None], *arguments: Any) -> Trial:
    with limited(*limits):
        return attempt(*arguments)
