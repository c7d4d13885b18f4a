"""The part of a density that depends on the jets of one cell, solved among all smooth functions.

Let E be its gradient, f the flows, and r the other terms of the time derivative. Their sum over
the lattice does not depend on the cell's jets u. With y for all other jets, that says

    E(u) . f(u, y) + sum over the other cells k of E(y_k) . f_k(u, y) + r(u, y) = c(y).

Clear the denominators, and take the coefficient of one monomial in y. This writes a combination
of the components of E(u) in finitely many known monomials in u. With enough such combinations,
E lies in a known space of finite dimension, in which linear algebra finds it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ...rewriter import Generator, Jet, System, Term
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, independent, nullspace, reduced_basis
from ...rewriter.terms import (
    ONE,
    ZERO,
    Data,
    over_common_denominator,
    polynomial_part,
    variables_of,
)
from ..framework import modulo_exact
from ..lattice.edges import Matrix, inverse
from .hessians import curls
from .partials import degree_of

Gradient = dict[Jet, Term]


class Cell:
    """One jet of each state: the jets of a site, or of a site whose fields are staggered."""

    def __init__(self, system: System, jets: Sequence[Jet]) -> None:
        self.system, self.jets = system, tuple(jets)
        self.flows = [system.value(jet.along("t")) for jet in jets]

    @cached_property
    def determined(self) -> bool:
        """Whether the flows, as the other jets vary, point in every direction of the cell."""
        return self._inverse(over_common_denominator(self.flows)[0]) is not None

    def _outside(self, generator: Generator) -> bool:
        return not variables_of(generator).issubset(self.jets)

    def _touching(self, term: Term) -> list[Term]:
        """The shifts of a term that depend on the cell."""
        moves = {a.shift - b.shift for a in self.jets for b in term.jets() if a.base == b.base}
        return [term.shift(sites) for sites in sorted(moves)]

    def _inverse(self, flows: Sequence[Term]) -> Matrix | None:
        """The inverse of a matrix of coefficients of monomials in the other jets."""
        columns = [flow.collect(self._outside) for flow in flows]
        keys = dict.fromkeys(key for column in columns for key in column)
        rows = [[column.get(key, ZERO) for column in columns] for key in keys]
        chosen: Matrix = []
        pivots: list[tuple[int, list[Term]]] = []
        for row in sorted(rows, key=lambda row: sum(map(len, row))):
            rest = row
            for index, pivot in pivots:
                rest = [
                    a * pivot[index] - rest[index] * b for a, b in zip(rest, pivot, strict=True)
                ]
            if any(rest):
                chosen.append(row)
                pivots.append((next(k for k, entry in enumerate(rest) if entry), rest))
            if len(chosen) == len(flows):
                return inverse(chosen)
        return None

    def _gradients(self, rates: Sequence[Term]) -> list[Gradient]:
        """Gradients, among whose combinations is every one that can cancel some of the rates."""
        own = len(self.flows)
        others = [t for flow in self.flows for t in self._touching(flow) if t is not flow]
        others += [shifted for rate in rates for shifted in self._touching(rate)]
        cleared, _ = over_common_denominator([*self.flows, ONE, *others])
        matrix = self._inverse(cleared[:own])
        assert matrix is not None
        parts = (part for term in cleared[own:] for part in term.collect(self._outside).values())
        monomials = dict.fromkeys(m.trimmed() for part in parts for m in part.monomials())
        trials = [
            {jet: row[k] * monomial for jet, row in zip(self.jets, matrix, strict=True)}
            for monomial in sorted(monomials, key=degree_of)
            for k in range(own)
        ]
        if own == 1:
            return [{self.jets[0]: term} for term in _proper([t[self.jets[0]] for t in trials])]
        closed = nullspace(coordinates([curls(trial) for trial in trials]))
        return [self._sum(relation, trials) for relation in closed]

    def _sum(self, recipe: Data, gradients: Sequence[Gradient]) -> Gradient:
        return {j: Term.sum(gradients[k][j] * c for k, c in recipe.items()) for j in self.jets}

    def solve(self, rates: Sequence[Term]) -> list[tuple[Data, Gradient]]:
        """A basis of the pairs of a combination of rates and a gradient that cancels it."""
        trials = self._gradients(rates)
        checkpoint()
        own = [Term.sum(map(Term.__mul__, trial.values(), self.flows)) for trial in trials]
        free = len(trials)
        return [
            (
                {k - free: c for k, c in relation.items() if k >= free},
                self._sum({k: c for k, c in relation.items() if k < free}, trials),
            )
            for relation in reduced_basis(nullspace(coordinates(modulo_exact([*own, *rates], "n"))))
        ]


def _proper(fractions: Sequence[Term]) -> list[Term]:
    """Monomials and then proper fractions, whose span holds some fractions.

    Elimination prefers the later ones as pivots, which keeps logarithms out of polynomial laws.
    """
    numerators, denominator = over_common_denominator(list(fractions))
    wholes = [polynomial_part(numerator, denominator) for numerator in numerators]
    terms = list(dict.fromkeys(m.trimmed() for whole in wholes for m in whole.monomials()))
    terms += map(Term.__sub__, fractions, wholes)
    vectors = coordinates([{None: term} for term in terms])
    return [terms[index] for index in independent(vectors)]
