"""Densities under construction, and the terms of their time derivatives that are left to cancel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ...rewriter import Coordinate, System, Term, partial_derivative
from ...rewriter.coefficients import divide
from ...rewriter.linear import Assumptions, Echelon, coordinates, recording
from ...rewriter.linear.assumptions import current_nonzero
from ...rewriter.rules import Run, canonical_shift
from ...rewriter.terms import INDEX, ZERO, Data, add_into, as_fraction, ranking

TIME = Coordinate("t")


class Factor(NamedTuple):
    """The monomial n^sites * t^times."""

    sites: int = 0
    times: int = 0

    @property
    def term(self) -> Term:
        return Term.of(INDEX) ** self.sites * Term.of(TIME) ** self.times

    def cofactor(self, term: Term) -> Term:
        """What multiplies this monomial in a term."""
        if not term.variables() & {INDEX, TIME}:
            return ZERO if any(self) else term
        ((powers, _),) = self.term.items()
        return term.collect(lambda g: g in (INDEX, TIME)).get(powers, ZERO)


def factors_up_to(degree: int) -> list[Factor]:
    """Highest first: shifts and time derivatives lead only to later ones."""
    return [Factor(k, total - k) for total in range(degree, -1, -1) for k in range(total, -1, -1)]


def degree_of(term: Term) -> int:
    """The greatest number of factors in a monomial, those of its denominator included."""
    digits = term.layout.digits
    return max((sum(map(abs, digits(monomial))) for monomial in term.data), default=0)


def canonical(term: Term) -> Term:
    """The term modulo differences, with each part moved so that its lowest site is 0."""
    return Run(term, axis="n", keeps_flux=False).apply(canonical_shift).term


def rate_of(system: System, density: Term) -> Term:
    """The time derivative modulo differences."""
    if not density.calls():
        return canonical(system.derivative(density))
    # One jet at a time, so that denominators cancel before they meet.
    flow = system.derivation()
    variables = sorted(density.variables(), key=ranking)
    parts = [partial_derivative(density, v) * flow.image(v) for v in variables]
    if not any(as_fraction(part)[1] for part in parts):
        return canonical(Term.sum(parts))
    return Term.sum(map(canonical, parts))


def reduction(rows: Sequence[Mapping[Any, Term]]) -> Data:
    """The first row, less the multiples of the others that remove their leading monomials.

    It divides only by what cannot vanish, so it assumes nothing.
    """
    with recording(Assumptions(current_nonzero())):
        own, *others = coordinates(rows)
        echelon = Echelon()
        for index, vector in enumerate(others, 1):
            echelon.insert(vector, {index: 1})
        _, recipe = echelon.reduce(own, {0: 1}, fully=True)
    return {index: divide(factor, recipe[0]) for index, factor in recipe.items()}


class Partial(NamedTuple):
    """A density so far, by the level of each part, and the `rate` that is left to cancel.

    `seeds` says which combination of the leading terms it continues.
    """

    parts: Mapping[Fraction, Term]
    rate: Term
    seeds: Data

    @property
    def density(self) -> Term:
        return Term.sum(self.parts.values())

    def corrected(self, system: System, level: Fraction, correction: Term) -> Partial:
        if not correction:
            return self
        rate = self.rate + rate_of(system, correction)
        return self.completed(level, correction)._replace(rate=rate)

    def completed(self, level: Fraction, part: Term) -> Partial:
        """With a part that is known to leave nothing."""
        return Partial({**self.parts, level: self.parts.get(level, ZERO) + part}, ZERO, self.seeds)


def combination(recipe: Data, partials: Sequence[Partial]) -> Partial:
    chosen = [(c, partials[index]) for index, c in recipe.items()]
    seeds: Data = {}
    for factor, partial in chosen:
        add_into(seeds, partial.seeds.items(), factor)
    parts = {
        level: Term.combination((c, p.parts[level]) for c, p in chosen if level in p.parts)
        for level in sorted({level for _, p in chosen for level in p.parts}, reverse=True)
    }
    return Partial(parts, Term.combination((c, p.rate) for c, p in chosen), seeds)
