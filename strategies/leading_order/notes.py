"""The record of a derivation: what was tried at one level, and how it ended."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...rewriter import System, Term
from ...rewriter.terms import ZERO, as_fraction
from ..framework import Status
from ..lattice.edges import LEFT, RIGHT, Edges
from ..polynomial.basis import normalised
from .partials import Partial, canonical, rate_of

# The characters allowed for each summand, when a long fraction is abridged.
SUMMAND = 80


class Reason(StrEnum):
    """Why there are no further densities."""

    EXHAUSTED = "exhausted"  # Every leading term belongs to a density.
    UNEQUAL_REACH = "unequal-reach"
    NO_LEADING_TERM = "no-leading-term"
    OBSTRUCTION = "obstruction"
    ONE_SITE = "one-site-equation"
    CLASS = "class"
    UNFINISHED = "unfinished"


class Step(NamedTuple):
    """A `part` of a density, the `terms` that it cancels, and the earlier steps that made those."""

    terms: Term
    part: Term
    causes: tuple[int, ...]


@dataclass(frozen=True)
class Derivation:
    """The densities whose leading term has one level, or with no level, the narrow ones.

    `failures` are attempts that ended in an obstruction, each with the level at which it did.
    `constants` are the levels at which a free constant was carried along.
    """

    system: System
    level: Fraction | None
    reason: Reason
    laws: tuple[Partial, ...] = ()
    failures: tuple[tuple[Partial, Fraction | None], ...] = ()
    leading: int = 0
    constants: tuple[Fraction, ...] = ()
    status: Status = Status.COMPLETE
    detail: str = ""

    @cached_property
    def densities(self) -> list[Term]:
        return [canonical(law.density) for law in self.laws]

    def obstructions(self) -> list[Term]:
        """For each failure, the widest of the terms that were left."""
        edges = Edges(self.system)
        return [_widest(edges, partial.rate, level) for partial, level in self.failures]

    def attempts(self) -> Iterator[tuple[list[Step], bool]]:
        """The steps of each law and of each failure, and whether they end in a law.

        The last step of a failure has the obstruction as its terms, and no part.
        """
        edges = Edges(self.system)
        for law, density in zip(self.laws, self.densities, strict=True):
            if self.leading:
                yield self._steps(edges, law.parts, ZERO), True
            elif density.jets():
                yield [Step(ZERO, normalised(density.layout, density.data), ())], True
        for (partial, _), left in zip(self.failures, self.obstructions(), strict=True):
            yield self._steps(edges, partial.parts, left), False

    def _steps(self, edges: Edges, parts: Mapping[Fraction, Term], left: Term) -> list[Step]:
        steps: list[Step] = []
        rates: list[Term] = []

        def add(terms: Term, part: Term) -> None:
            causes = tuple(k for k, rate in enumerate(rates) if _overlap(rate, terms))
            steps.append(Step(terms, part, causes or tuple(range(len(rates)))[-1:]))
            rates.append(rate_of(self.system, part))

        present = sorted((level for level, part in parts.items() if part), reverse=True)
        for level in present:
            last = level == present[-1] and not left
            terms = _widest(edges, Term.sum(rates), None if last else level)
            add(terms, canonical(parts[level]))
        if left:
            add(left, ZERO)
        return steps


def _widest(edges: Edges, rate: Term, level: Fraction | None) -> Term:
    """The terms of a rate that corrections of a level must cancel. A fraction stays whole."""
    kept = {}
    for (monomial, coefficient), term in zip(
        sorted(rate.data.items()), rate.monomials(), strict=True
    ):
        if jets := term.jets():
            left = min(edges.position(jet, LEFT) for jet in jets)
            right = max(edges.position(jet, RIGHT) for jet in jets)
            if level is None or right - left >= level + edges.step:
                kept[monomial] = coefficient
    return Term(rate.layout, kept) if kept and not as_fraction(rate)[1] else rate


def _overlap(first: Term, second: Term) -> bool:
    layout = first.layout | second.layout
    return not first.packed(layout).keys().isdisjoint(second.packed(layout))


def abridged(term: Term, most: int) -> str:
    """A term as text, or if that has more than `most` summands, the first few and a count."""
    text, depth = str(term), 0
    starts = []
    for index, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if not depth and text[index : index + 3] in (" + ", " - "):
            starts.append(index)
    if len(starts) >= most:
        return f"{text[: starts[most - 2]]} + ({len(starts) + 2 - most} more terms)"
    return text if len(text) <= most * SUMMAND else text[: most * SUMMAND] + " ..."
