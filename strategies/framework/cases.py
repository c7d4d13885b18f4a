"""Case splitting: one task, run on every case of parameter values that can differ.

A run on a locus records sets of coefficients, and its outcome holds wherever no set vanishes
altogether. Each place where one does is a smaller locus, and gets a run of its own. Wider loci
go first, and a result is kept only if those known to hold there do not span it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ...rewriter import Coefficient, LimitError, Scalar, System, Term, UnsupportedError
from ...rewriter.coefficients import Locus, Reducible, denominator, factors, is_unit, size
from ...rewriter.limits import checkpoint, report
from ...rewriter.linear import Assumptions, assume_not_all_zero, coordinates, independent, recording
from ...rewriter.terms.functions import critical_coefficients
from .protocol import Outcome, Result, Status, Task
from .report import Covered, Found, Report

Sets: TypeAlias = list[tuple[Coefficient, ...]]


class Trial(NamedTuple):
    """One run of a task. There is no outcome where the equations are undefined."""

    outcome: Outcome | None
    assumed: Sets
    proved: bool = False


# Starts `attempt` with some arguments, here or elsewhere, and returns the way to get its value.
Starter: TypeAlias = Callable[..., Callable[[], Trial]]


def on_locus(system: System, locus: Locus) -> System:
    return system.specialise(locus.specialise) if locus.codimension else system


def _mapped(result: Result, function: Callable[[Coefficient], Coefficient]) -> Result:
    return result.mapped(lambda term: term.substitute({}, function))


@contextmanager
def _assuming(locus: Locus, split: bool, sets: Sets) -> Iterator[None]:
    record = Assumptions(locus.nonzero_parameters)
    with recording(record if split else None):
        yield
    sets.extend(record.sets)


def attempt(task: Task, system: System, locus: Locus, split: bool, prove: bool) -> Trial:
    """Run a task on one locus. A locus that turns out reducible is split instead."""
    sets: Sets = []
    try:
        try:
            special = on_locus(system, locus)
        except ZeroDivisionError:
            return Trial(None, [])
        with _assuming(locus, split, sets):
            outcome = task.run(special)
        return Trial(_with_proofs(outcome, special) if prove else outcome, sets, prove)
    except Reducible as error:
        return Trial(None, [(piece,) for piece in error.pieces])


def _with_proofs(outcome: Outcome, system: System) -> Outcome:
    proved = []
    for result in outcome.results:
        checkpoint()
        try:
            proved.append(result.proved(system))
        except UnsupportedError as error:
            detail = "; ".join(filter(None, (outcome.detail, str(error))))
            outcome = replace(outcome, status=Status.PARTIAL, detail=detail)
    return replace(outcome, results=proved)


def singular_factors(terms: Iterable[Term], nonzero: Sequence[str]) -> list[Coefficient]:
    """Polynomials in the parameters, away from whose zeros no term has a pole or branch point."""
    below: dict[Coefficient, None] = {}
    for term in terms:
        scalars = [c for c in term.coefficients() if isinstance(c, Scalar)]
        below.update(dict.fromkeys(map(denominator, scalars)))
        below.update({radicand: None for c in scalars for radicand in c.radicands.values()})
        for call in term.calls():
            inner = critical_coefficients(call)
            if not any(is_unit(c, nonzero) for c in inner):
                below[min(inner, key=size)] = None
    return list({f: None for c in below for f in factors(c) if not is_unit(f, nonzero)})


class CaseSplit:
    """The cases of one task. `known` are the results of its group, and it adds to them."""

    def __init__(
        self, task: Task, system: System, into: Report, known: list[Found], start: Starter
    ) -> None:
        self.task, self.system, self.report = task, system, into
        self.known, self.start = known, start
        self.split = into.split and bool(system.parameters)
        self.seen: set[Locus] = set()
        self.waiting: list[tuple[Locus, Callable[[], Trial]]] = []
        self._enqueue(into.generic)

    def _enqueue(self, locus: Locus) -> None:
        if locus not in self.seen:
            self.seen.add(locus)
            # Only a result that is certain to be new is proved along with the run.
            prove = not locus.codimension and self.task.group is not None
            self.waiting.append(
                (locus, self.start(self.task, self.system, locus, self.split, prove))
            )

    def run(self, max_cases: int | None) -> None:
        """Work through the cases. If anything stops that, those left are reported as open."""
        done = 0
        try:
            while self.waiting:
                self.waiting.sort(key=lambda entry: entry[0].codimension)
                locus, wait = self.waiting[0]
                if max_cases is not None and done >= max_cases:
                    raise LimitError(
                        f"{self.task.scope} splits into more than {max_cases} cases; raise "
                        "--max-cases, or fix a parameter with --set"
                    )
                report(self.task.scope + (f", case {done + 1}" if done else ""))
                for coefficients in dict.fromkeys(self._settle(locus, wait())):
                    for smaller in locus.restrict(coefficients, checkpoint):
                        self._enqueue(smaller)
                self.waiting.pop(0)
                done += 1
        finally:
            for locus, _ in self.waiting:
                self.report.coverage.append(Covered(self.task.scope, locus, Status.OPEN))

    def _settle(self, locus: Locus, trial: Trial) -> Sets:
        outcome, sets = trial.outcome, list(trial.assumed)
        if outcome is None:
            return sets
        count, kept = len(outcome.results), []
        try:
            special = on_locus(self.system, locus)
            with _assuming(locus, self.split, sets):
                outcome = replace(outcome, results=self._new(outcome.results, special, locus))
                if not trial.proved:
                    outcome = _with_proofs(outcome, special)
                kept = [self._found(result, locus) for result in outcome.results]
        except Reducible as error:
            return [(piece,) for piece in error.pieces]
        self.known.extend(kept)
        self.report.found.extend(kept)
        self.report.coverage.append(
            Covered(
                self.task.scope, locus, outcome.status, count,
                outcome.detail, outcome.data, outcome.notes,
            )
        )  # fmt: skip
        return sets

    def _new(self, results: Sequence[Any], system: System, locus: Locus) -> list[Any]:
        """The results that are needed beside the known ones that hold on the locus."""
        trusted = self.task.group is not None and not self.known and not self.split
        if not results or trusted:
            return list(results)
        earlier = [r for r in map(partial(self._restricted, locus), self.known) if r is not None]
        both = [*earlier, *results]
        chosen = independent(coordinates(type(results[0]).identities(system, both)))
        return [both[index] for index in chosen if index >= len(earlier)]

    def _restricted(self, locus: Locus, found: Found) -> Result | None:
        if not locus.within(found.locus):
            return None
        if not locus.codimension:
            return found.result
        values = [locus.specialise(factor) for factor in found.nonzero]
        if not all(values):
            return None
        for value in values:
            assume_not_all_zero([value])
        try:
            return _mapped(found.result, locus.specialise)
        except ZeroDivisionError:  # a denominator that the equations have too
            return None

    def _found(self, result: Result, locus: Locus) -> Found:
        if not self.system.parameters:
            return Found(result, self.task.scope, locus, ())
        plain = _mapped(result, locus.lift) if locus.codimension else result
        names = list(locus.nonzero_parameters)
        inherent = singular_factors(self.system.equations.values(), names)
        needed = [f for f in singular_factors(plain.terms(), names) if f not in inherent]
        for factor in needed:
            if factor not in locus.nonzero:
                assume_not_all_zero([locus.specialise(factor)])
        return Found(plain, self.task.scope, locus, tuple(dict.fromkeys([*locus.nonzero, *needed])))
