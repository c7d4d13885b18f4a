"""Combinators say how rules are applied. They know nothing of what the rules do.

`first_match` and `when` make a rule from rules. `highest_first`, `sequence` and `repeat` make a
rewriter, which is a function of a run. Every rule is a rewriter too: it makes one pass.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..terms import Generator, Layout, Term
from .engine import LoopError, Rewriter, Run
from .rule import Kernel, PackedStep, Rule


class _Choice(Rule):
    def __init__(
        self, name: str, rules: Iterable[Rule], test: Callable[[Term], bool] | None
    ) -> None:
        self.name, self.rules, self.test = name, tuple(rules), test
        self.terminates = len(self.rules) == 1 and self.rules[0].terminates

    def room(self, term: Term, run: Run) -> Iterable[Generator]:
        return [generator for rule in self.rules for generator in rule.room(term, run)]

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
    return _Choice(f"first_match({', '.join(rule.name for rule in rules)})", rules, None)


def when(condition: Callable[[Term], bool], rule: Rule) -> Rule:
    """The rule, on only those monomials that meet a condition."""
    return _Choice(f"when(..., {rule.name})", [rule], condition)


def highest_first(rule: Rule) -> Rewriter:
    """Rewrite the highest monomial to which the rule applies, until there is none."""
    return lambda run: run.each(rule, again=True)


def sequence(*rewriters: Rewriter) -> Rewriter:
    """Apply each rewriter once, in order."""
    return lambda run: sum(rewriter(run) for rewriter in rewriters) > 0


def repeat(rewriter: Rewriter) -> Rewriter:
    """Apply a rewriter until nothing changes. A return to an earlier term is an error."""

    def rewrite(run: Run) -> bool:
        history = [run.term]
        while rewriter(run):
            for index, earlier in enumerate(history[-MEMORY:]):
                if _same_monomials(earlier, run.term):
                    raise LoopError([*history[-MEMORY:][index:], run.term])
            history.append(run.term)
        return len(history) > 1

    return rewrite


MEMORY = 64


def _same_monomials(first: Term, second: Term) -> bool:
    if len(first) != len(second):
        return False
    layout = first.layout | second.layout
    return first.packed(layout).keys() == second.packed(layout).keys()
