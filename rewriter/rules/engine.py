"""The engine: it applies rules and accumulates the flux, so that start = term + D(flux)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from math import gcd
from typing import NamedTuple, TypeAlias

from ..coefficients import Coefficient, divide
from ..errors import LimitError
from ..limits import checkpoint
from ..system import System, space_axes
from ..terms import ZERO, Data, Layout, Term, integral, scaled
from .rule import Entries, OutgrownError, Rule, as_step, filled

Rewriter: TypeAlias = Callable[["Run"], bool]


class Event(NamedTuple):
    """One step, as an observer sees it: `matched = replacement + D(flux)`."""

    rule: str
    matched: Term
    replacement: Term
    flux: Term


class LoopError(LimitError):
    """A strategy came back to where it had been.

    `cycle` ends with a multiple of its first term, and `rules` names the rule of each step.
    """

    def __init__(self, cycle: Sequence[Term], rules: Sequence[str]) -> None:
        super().__init__(list(cycle), list(rules))
        self.cycle, self.rules = list(cycle), list(rules)

    def __str__(self) -> str:
        steps = zip(self.cycle[1:], self.rules, strict=True)
        lines = [f"  -> {abridged(term)}   (by {rule})" for term, rule in steps]
        if len(lines) > 12:
            lines[8:-3] = [f"  ... {len(lines) - 11} more steps"]
        head = "the strategy loops; give a rule a condition that breaks this cycle:"
        return "\n".join([head, f"     {abridged(self.cycle[0])}", *lines])


def abridged(term: Term) -> str:
    """A term, cut short enough for a message."""
    text = str(term)
    return text if len(text) <= 160 else f"{text[:150]} ..."


class Run:
    """One rewriting in progress. A *rewriter* takes a run, and says whether it changed it.

    `axis` is the direction of D: x, y, z, or n for the forward difference. Each observer is
    called with every step. Without `keeps_flux`, the flux is neither needed nor complete.
    `max_steps` limits all steps. `patience` spares the monomial steps of rules that surely end.
    """

    def __init__(
        self,
        term: Term,
        system: System | None = None,
        axis: str | None = None,
        *,
        observers: Iterable[Callable[[Event], None]] = (),
        max_steps: int | None = None,
        patience: int | None = None,
        keeps_flux: bool = True,
    ) -> None:
        self.term, self.flux, self.system = term, ZERO, system
        self.axis = axis or (system.axes if system else space_axes(term.variables()))[0]
        self.observers, self.max_steps = tuple(observers), max_steps
        self.keeps_flux = keeps_flux or bool(self.observers)
        self.steps, self.peak = 0, len(term)
        self.patience, self._doubtful = patience, 0

    def beside(self, term: Term) -> Run:
        """A fresh, unobserved run on another term, in the same setting."""
        return Run(term, self.system, self.axis, keeps_flux=self.keeps_flux)

    def apply(self, rewriter: Rewriter) -> Run:
        rewriter(self)
        return self

    def whole(self, rule: Rule) -> bool:
        """Give the whole term to a rule, as one step."""
        step = rule.rewrite_all(self.term, self) if self.term else None
        if step is None:
            return False
        step = as_step(step, rule)
        for observer in self.observers:
            observer(Event(rule.name, self.term, *step))
        self._doubt(self.term)
        self._count(len(step.replacement))
        self.term, self.flux = step.replacement, Term.sum([self.flux, step.flux])
        return True

    def each(self, rule: Rule, *, again: bool) -> bool:
        """Give the monomials to a rule, highest first; with `again`, those it makes as well."""
        before = self.steps
        walk = _Walk(self, rule, again)
        while True:
            try:
                walk.go()
                break
            except OutgrownError as error:
                walk.widen(error.layout)
        if self.steps > before:
            self.term, self.flux = walk.term(walk.settled), self.flux + walk.term(walk.flux)
        return self.steps > before

    def _count(self, size: int) -> None:
        self.steps += 1
        if size > self.peak:
            self.peak = size
        if self.max_steps is not None and self.steps > self.max_steps:
            raise self._endless(self.max_steps, "")
        if not self.steps & 255 or size > 4096:
            checkpoint()

    def _doubt(self, matched: Term) -> None:
        self._doubtful += 1
        if self.patience is not None and self._doubtful > self.patience:
            raise self._endless(self.patience, f", the last on {abridged(matched)}")

    def _endless(self, limit: int, last: str) -> LimitError:
        return LimitError(
            f"the strategy has not ended after {limit} steps{last}, and its term has reached "
            f"{self.peak} monomial(s); give its rules conditions, or raise --max-steps"
        )


class _Walk:
    """The packed state of `Run.each`.

    Invariant: denominator * start = pending + settled + D(flux). When a step would bring in a
    fraction, everything is scaled up instead, so the loop sees integers only.
    """

    def __init__(self, run: Run, rule: Rule, again: bool) -> None:
        self.run, self.rule, self.again = run, rule, again
        self.layout = run.term.layout | Layout.of(rule.room(run.term, run))
        data, self.denominator = integral(run.term.packed(self.layout))
        self.pending: Data = dict(data)
        self.settled: Data = {}
        self.flux: Data = {}
        self.offspring: dict[Term, list[Term]] = {}

    def term(self, data: Data) -> Term:
        nonzero = {monomial: coefficient for monomial, coefficient in data.items() if coefficient}
        return Term(self.layout, scaled(nonzero, divide(1, self.denominator)))

    def widen(self, layout: Layout) -> None:
        wider = layout | Layout.of(self.rule.room(filled(layout), self.run))
        self.pending, self.settled, self.flux = (
            dict(Term(self.layout, data, reduced=True).packed(wider))
            for data in (self.pending, self.settled, self.flux)
        )
        self.layout = wider

    def go(self) -> None:
        run, pending, settled, flux = self.run, self.pending, self.settled, self.flux
        kernel = self.rule.specialise(self.layout, run)
        watched = bool(run.observers) or not self.rule.terminates
        heap = [-monomial for monomial in pending]
        heapify(heap)
        while heap:
            monomial = -heappop(heap)
            step = kernel(monomial) if pending[monomial] else None
            coefficient = pending.pop(monomial)
            if step is None:
                if coefficient:
                    settled[monomial] = settled.get(monomial, 0) + coefficient
                continue
            replacement, part, divisor = step
            coefficient = self._share(coefficient, divisor)
            if watched:
                self._watch(monomial, coefficient, replacement, part, divisor)
            target = pending if self.again else settled
            for key, factor in replacement:
                if key in target:
                    target[key] += coefficient * factor
                else:
                    target[key] = coefficient * factor
                    if self.again:
                        heappush(heap, -key)
            for key, factor in part:
                flux[key] = flux.get(key, 0) + coefficient * factor
            run._count(len(pending) + len(settled))

    def _share(self, coefficient: Coefficient, divisor: int) -> Coefficient:
        """coefficient / divisor, after scaling everything so that it is whole."""
        if not isinstance(coefficient, int):
            return divide(coefficient, divisor)
        if coefficient % divisor:
            factor = abs(divisor) // gcd(coefficient, divisor)
            self.denominator *= factor
            coefficient *= factor
            for data in (self.pending, self.settled, self.flux):
                for key in data:
                    data[key] *= factor
        return coefficient // divisor

    def _author(self, monomial: Term) -> str:
        return self.rule.author(monomial, self.run).name

    def _watch(
        self, monomial: int, share: Coefficient, replacement: Entries, flux: Entries, divisor: int
    ) -> None:
        """Show a step to the observers, and look for a monomial that descends from itself."""
        matched, new, part = (
            self.term(dict(entries)) * share
            for entries in ([(monomial, divisor)], replacement, flux)
        )
        origin = Term(self.layout, {monomial: 1})
        if self.run.observers:
            event = Event(self._author(origin), matched, new, part)
            for observer in self.run.observers:
                observer(event)
        if self.rule.terminates:
            return
        self.run._doubt(origin)
        if self.again:
            seen_before = origin in self.offspring
            self.offspring[origin] = new.monomials()
            if seen_before and (cycle := _cycle(origin, self.offspring)):
                raise LoopError(cycle, list(map(self._author, cycle[:-1])))


def _cycle(origin: Term, offspring: dict[Term, list[Term]]) -> list[Term] | None:
    """A shortest path from a monomial back to itself."""
    paths, reached = [[origin]], set()
    for path in paths:
        for child in offspring.get(path[-1], ()):
            if child == origin:
                return [*path, origin]
            if child not in reached:
                reached.add(child)
                paths.append([*path, child])
    return None
