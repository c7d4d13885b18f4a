"""Second derivatives of a density summed over the lattice, and the way back from them.

They do not feel a difference, so they say how wide a density really is.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product

from ...rewriter import Coefficient, Jet, Term, UnsupportedError, partial_derivative
from ...rewriter.calculus import antiderivative
from ...rewriter.linear import coordinates, nullspace, reduced_basis
from ...rewriter.terms import ZERO, Data, add_into, ranking
from ..lattice.edges import LEFT, RIGHT, Edges
from ..lattice.freezing import assume_defined
from ..lattice.leading import Hessian, Orbit, cells, combined
from .partials import reduction


class IntegralError(UnsupportedError):
    """An integral is not among the functions that terms can hold."""

    def __init__(self, integrand: Term, jet: Jet) -> None:
        super().__init__(integrand, jet)
        self.integrand, self.jet = integrand, jet

    def __str__(self) -> str:
        return f"conslaw cannot write the integral of {self.integrand} over {Term.of(self.jet)}"


def second_derivative(term: Term, first: Jet, second: Jet) -> Term:
    """The derivative, with respect to two jets, of the sum of all shifts of a term."""
    jets = term.jets()
    moves = sorted(jet.shift - first.shift for jet in jets if jet.base == first.base)
    return Term.sum(
        partial_derivative(partial_derivative(term, other), first.along("n", k)).shift(-k)
        for k in moves
        if (other := second.along("n", k)) in jets
    )


def level_of(edges: Edges, first: Jet, second: Jet) -> Fraction:
    """The level of a second derivative: from the left edge of one jet to the other's right."""
    pairs = ((first, second), (second, first))
    return max(edges.position(b, RIGHT) - edges.position(a, LEFT) for a, b in pairs)


def widest_jet(edges: Edges) -> Fraction:
    return max(level_of(edges, state, state) for state in edges.states)


def floor_level(edges: Edges) -> Fraction:
    """The level above which the leading-term equation holds.

    Second derivatives of the equations enter it only if they are a step wider than the density.
    And each jet must fit between the edges, or a monomial would belong to two of them.
    """
    widths = [
        level_of(edges, a, b) - edges.step
        for state, flow in edges.flows.items()
        for a in flow.jets()
        for b in edges.slope(state, a).jets()
    ]
    jet = widest_jet(edges)
    return max([Fraction(0), *widths, *(q for q in edges.levels(Fraction(0), jet) if q < jet)])


def compatible(
    orbit: Orbit, solutions: Sequence[tuple[Data, Hessian]]
) -> list[tuple[Data, Hessian]]:
    """A short basis of those solutions of an orbit that are second derivatives of a density."""

    def mixed(parts: list[tuple[Coefficient, Hessian]]) -> Hessian:
        return {p: combined([(c, hessian[p]) for c, hessian in parts]) for p in orbit.positions}

    # A row holds the known terms that it cancels, and under negative keys its solutions.
    rows = []
    for relation in nullspace(coordinates([_incompatibilities(orbit, h) for _, h in solutions])):
        row: Data = {~index: factor for index, factor in relation.items()}
        for index, factor in relation.items():
            add_into(row, solutions[index][0].items(), factor)
        rows.append(row)
    found: list[tuple[Data, Hessian]] = []
    for row in reduced_basis(rows):
        hessian = mixed([(c, solutions[~key][1]) for key, c in row.items() if key < 0])
        choices = [hessian, *(other for recipe, other in found if not recipe)]
        if len(choices) > 1:
            recipe = reduction([cells(choice[orbit.positions[0]]) for choice in choices])
            hessian = min(mixed([(c, choices[k]) for k, c in recipe.items()]), hessian, key=_size)
        found.append(({key: c for key, c in row.items() if key >= 0}, hessian))
    return found


def _size(hessian: Hessian) -> int:
    return sum(len(entry) for matrix in hessian.values() for row in matrix for entry in row)


def _incompatibilities(orbit: Orbit, hessian: Hessian) -> dict[Hashable, Term]:
    """Terms, linear in a solution, that vanish just when it belongs to a density of its level."""
    edges, side = orbit.edges, orbit.side
    found: dict[Hashable, Term] = {}
    for position, matrix in hessian.items():
        near, far = orbit.near(position), orbit.far(position)
        entries = {
            (a, b): matrix[i][j] for (i, a), (j, b) in product(enumerate(near), enumerate(far))
        }
        for (a, b), entry in entries.items():
            for jet in entry.jets():
                behind = side * (edges.position(jet, side) - position) > 0
                if behind or side * (position - edges.position(jet, -side)) > orbit.level:
                    found["outside", a, b, jet] = partial_derivative(entry, jet)
            if (b, a) in entries:
                found["symmetric", a, b] = entry - entries[b, a]
        for (a, c), b in product(combinations(near, 2), far):
            found["near", a, c, b] = _curl(entries[a, b], a, entries[c, b], c)
        for (b, c), a in product(combinations(far, 2), near):
            found["far", b, c, a] = _curl(entries[a, b], b, entries[a, c], c)
    return {label: term for label, term in found.items() if term}


def curls(gradient: Mapping[Jet, Term]) -> dict[Hashable, Term]:
    """Terms that vanish just when some functions are the derivatives of one."""
    return {(a, b): _curl(gradient[a], a, gradient[b], b) for a, b in combinations(gradient, 2)}


def _curl(first: Term, along: Jet, second: Term, across: Jet) -> Term:
    return partial_derivative(first, across) - partial_derivative(second, along)


def integrated(orbit: Orbit, hessian: Hessian) -> Term:
    """A density with the given compatible second derivatives."""
    return Term.sum(
        potential(
            ((a, b), entry)
            for a, row in zip(orbit.near(position), matrix, strict=True)
            for b, entry in zip(orbit.far(position), row, strict=True)
        )
        for position, matrix in hessian.items()
    )


def potential(derivatives: Iterable[tuple[tuple[Jet, ...], Term]]) -> Term:
    """A function with the given compatible derivatives, each with respect to some jets."""
    total = ZERO
    for jets, wanted in derivatives:
        present = total
        for jet in jets:
            present = partial_derivative(present, jet)
        missing = wanted - present
        for jet in sorted(jets, key=ranking):
            integral = antiderivative(missing, jet)
            if integral is None:
                raise IntegralError(missing, jet)
            missing = integral
        assume_defined(missing)
        total += missing
    return total.trimmed()
