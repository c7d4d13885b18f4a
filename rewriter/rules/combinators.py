"""Combinators say how rules are applied. They know nothing of what the rules do.

`first_match` and `when` make a rule from rules. `highest_first`, `sequence` and `repeat` make a
rewriter, which is a function of a run. Every rule is a rewriter too: it makes one pass.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable

from ..errors import InputError
from ..terms import Generator, Layout, Term
from .engine import Event, LoopError, Rewriter, Run
from .rule import Kernel, PackedStep, Rule, filled

# How many rounds back `repeat` looks for a cycle.
MEMORY = 64


class Named:
    """A rewriter with the name that tables and messages show."""

    def __init__(self, name: str, rewriter: Rewriter) -> None:
        self.name, self.rewriter = name, rewriter

    def __call__(self, run: Run) -> bool:
        return self.rewriter(run)

    def __repr__(self) -> str:
        return self.name


def name_of(rewriter: object) -> str:
    return str(getattr(rewriter, "name", None) or getattr(rewriter, "__name__", rewriter))


def _label(combinator: str, parts: Iterable[object], kind: type | None = None) -> str:
    """The name of a combination, once its parts are seen to be of the right kind."""
    for part in parts:
        if not callable(part) or (kind and not isinstance(part, kind)):
            raise InputError(
                f"{combinator} takes rules, which look at one monomial, and {name_of(part)} is "
                "none; combine strategies with sequence or repeat"
                if callable(part)
                else f"{combinator} cannot combine {part!r:.60}; give it a rule"
            )
    return f"{combinator}({', '.join(map(name_of, parts))})"


class _Choice(Rule):
    def __init__(
        self, name: str, rules: Iterable[Rule], test: Callable[[Term], bool] | None
    ) -> None:
        self.name, self.rules, self.test = name, tuple(rules), test
        self.terminates = len(self.rules) == 1 and self.rules[0].terminates

    def room(self, term: Term, run: Run) -> Iterable[Generator]:
        # One rule may hand another any monomial of the layout.
        anything = filled(term.layout)
        return [generator for rule in self.rules for generator in rule.room(anything, run)]

    def specialise(self, layout: Layout, run: Run) -> Kernel:
        kernels, test = [rule.specialise(layout, run) for rule in self.rules], self.test

        def kernel(monomial: int) -> PackedStep | None:
            if test and not test(Term(layout, {monomial: 1})):
                return None
            return next(filter(None, (attempt(monomial) for attempt in kernels)), None)

        return kernel

    def author(self, monomial: Term, run: Run) -> Rule:
        acting = (rule for rule in self.rules if rule.rewrite(monomial, run) is not None)
        return next(acting).author(monomial, run)


def first_match(*rules: Rule) -> Rule:
    """The rule that applies the first of the rules that does not decline."""
    return _Choice(_label("first_match", rules, Rule), rules, None)


def when(condition: Callable[[Term], bool], rule: Rule) -> Rule:
    """The rule, on only those monomials that meet a condition."""
    name = _label("when", [rule], Rule).replace("(", f"({name_of(condition)}, ", 1)
    return _Choice(name, [rule], condition)


def highest_first(rule: Rule) -> Rewriter:
    """Rewrite the highest monomial to which the rule applies, until there is none."""
    return Named(_label("highest_first", [rule], Rule), lambda run: run.each(rule, again=True))


def sequence(*rewriters: Rewriter) -> Rewriter:
    """Apply each rewriter once, in order."""
    name = _label("sequence", rewriters)
    return Named(name, lambda run: sum(rewriter(run) for rewriter in rewriters) > 0)


def repeat(rewriter: Rewriter) -> Rewriter:
    """Apply a rewriter until nothing changes. A multiple of an earlier term is a loop."""

    def rewrite(run: Run) -> bool:
        history = deque([run.term], MEMORY)
        while rewriter(run):
            for rounds, earlier in enumerate(reversed(history), 1):
                if _proportional(earlier, run.term):
                    raise _loop(rewriter, run.beside(earlier), rounds)
            history.append(run.term)
        return len(history) > 1

    return Named(_label("repeat", [rewriter]), rewrite)


def _proportional(first: Term, second: Term) -> bool:
    if not first or len(first) != len(second):
        return False
    return first * second.data[max(second.data)] == second * first.data[max(first.data)]


def _loop(rewriter: Rewriter, run: Run, rounds: int) -> LoopError:
    """Go round a cycle once more, to show each of its steps."""
    cycle, rules = [run.term], []

    def record(event: Event) -> None:
        cycle.append(cycle[-1] - event.matched + event.replacement)
        rules.append(event.rule)

    run.observers, run.keeps_flux = (record,), True
    for _ in range(rounds):
        rewriter(run)
    return LoopError(cycle, rules)
