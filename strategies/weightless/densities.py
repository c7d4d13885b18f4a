"""The densities of one rank: from the solved equations to the basis that is shown."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from ...rewriter import I, InputError, Jet, System, Term
from ...rewriter.linear import coordinates, independent, reduced_basis
from ...rewriter.terms import Layout, from_powers, over_common_denominator, variables_of
from ..framework import Law, Outcome, Status, modulo_exact
from ..polynomial.basis import normalised
from ..scaling import Scaling
from .candidates import Candidate
from .elimination import triangular
from .forms import Form, Unknown, substituted
from .genericity import assume_defined
from .remainder import describe, simple_functions
from .solver import Solver


def laws_of_rank(
    monomials: Sequence[Term],
    variables: Sequence[Jet],
    scaling: Scaling,
    rank: Fraction,
    system: System,
) -> Outcome:
    """The laws of a rank among the multiples of some monomials by functions of `variables`."""
    candidate = Candidate(monomials, variables)
    calls = (call for right in system.equations.values() for call in right.calls())
    radicands = list({call.argument: None for call in calls if call.function == "root"})
    solver = Solver(list(candidate.monomials), candidate.conserved(system), radicands)
    solver.solve()
    top = [h for h, monomial in candidate.monomials.items() if scaling.rank(monomial) == rank]

    bound = {h.base for form in solver.basis.equations.values() for h in form}
    unsolved = [h for h in solver.unknowns if h.variables or h in bound]
    remainder = None
    if unsolved and _matters(solver, unsolved, candidate.trivial(top, system.axes)):
        density = substituted(candidate.monomials, solver.values())
        density = {h: c for h, c in density.items() if h.base in unsolved}
        equations = list(solver.basis.equations.values())
        remainder = describe(system, density, equations, solver.basis.dimension(unsolved))
        while functions := [unknown for unknown in solver.unknowns if unknown.variables]:
            lowest = min(functions, key=triangular)
            solver.confine(lowest, simple_functions(system, lowest.variables))
            solver.solve()
        unsolved = []

    general = substituted(candidate.monomials, solver.values())
    found = [general[h] for h in solver.unknowns if h in general and h not in unsolved]
    laws = [Law(density, rank=rank) for density in _basis(found, variables, scaling, rank, system)]
    return Outcome(laws, Status.PARTIAL, *remainder) if remainder else Outcome(laws)


def _matters(solver: Solver, unsolved: Sequence[Unknown], triviality: Sequence[Form]) -> bool:
    """Whether the unsolved unknowns can give the density a nontrivial part of top rank."""
    values = solver.values()
    for form in triviality:
        image = substituted(form, values)
        if solver.basis.reduce({h: c for h, c in image.items() if h.base in unsolved}):
            return True
    return False


def _basis(
    densities: list[Term],
    variables: Sequence[Jet],
    scaling: Scaling,
    rank: Fraction,
    system: System,
) -> list[Term]:
    """Short real densities whose parts of top rank are independent modulo total derivatives."""
    for density in densities:
        assume_defined(density)
    densities = _echelon([_regular(density, variables) for density in densities], scaling)
    if all(right.conjugate(system.fields) == right for right in system.equations.values()):
        pairs = ((density, density.conjugate(system.fields)) for density in densities)
        densities = [part for a, b in pairs for part in (a + b, (a - b) * I) if part]
    densities = [_normalised(density) for density in densities]
    tops = []
    for density in densities:
        parts = density.collect(lambda g: not variables_of(g) <= set(variables)).items()
        tops.append(Term.sum(from_powers(p) * c for p, c in parts if scaling.of_powers(p) == rank))
    images = modulo_exact(tops, system.axes)
    return [densities[index] for index in independent(coordinates(images))]


def _regular(density: Term, variables: Sequence[Jet]) -> Term:
    """The density with h(u, v) u_x less the exact h(u, 0) u_x, if that takes away a pole."""
    if len(variables) < 2:
        return density
    for powers, factor in density.collect(lambda g: not variables_of(g) <= set(variables)).items():
        jet = powers[0][0] if len(powers) == 1 and powers[0][1] == 1 else None
        if isinstance(jet, Jet) and jet.base in variables and sum(jet.order[1:]) == 1:
            with suppress(ZeroDivisionError, InputError):
                exact = factor.substitute({v: 0 for v in variables if v != jet.base})
                if len(factor - exact) <= len(factor) and all(
                    c.argument.jets() for c in exact.calls()
                ):
                    density -= exact * Term.of(jet)
    return density


def _echelon(densities: list[Term], scaling: Scaling) -> list[Term]:
    """The reduced echelon basis of the span, with the heaviest terms leading."""
    numerators, below = over_common_denominator(densities)
    layout = Layout.union(numerator.layout for numerator in numerators)
    weigh = scaling.packed(layout)[0]
    rows = reduced_basis((n.packed(layout) for n in numerators), lambda m: (weigh(m), m))
    if len(rows) < 2:
        return [density for density in densities if density][:1]
    reduced = [Term(layout, row) / below for row in rows]
    shorter = sum(map(len, reduced)) <= sum(map(len, densities)) or below == 1
    return reduced if shorter else densities


def _normalised(density: Term) -> Term:
    return normalised(density.layout, density.data)
