"""The determining equations: multiplier * equations - D_t density is a divergence in space.

They hold off solutions, where time derivatives are fields of their own. They are linear in the
coefficients of the multiplier and of the density, and are solved for both at once. So each
multiplier comes with its density, in a form that lies within the bounds.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...rewriter import System, Term, UnsupportedError, total_derivative
from ...rewriter.coefficients import content, divide, is_negative
from ...rewriter.linear import coordinates, independent, nullspace, reduced_basis
from ...rewriter.terms import ZERO, Data, add_into
from ..framework import Law, Outcome, Status, modulo_exact
from ..framework.fluxes import integrate_in_space, shortened
from ..scaling import Scaling
from .candidates import Equation

WITHIN_CLASS = "laws with a multiplier of the kind searched"


class Block(NamedTuple):
    """Monomials for the multipliers of the equations, and for the density; the simplest first."""

    multipliers: list[tuple[Equation, Term]]
    densities: list[Term]


def exact_combinations(terms: Sequence[Term], axes: str) -> list[Data]:
    """The reduced basis of the combinations that are divergences, in which the last terms lead."""
    return reduced_basis(nullspace(coordinates(modulo_exact(terms, axes))))


def combination(terms: Sequence[Term], factors: Data, start: int = 0) -> Term:
    """The sum of the terms from `start` on, each times its factor."""
    return Term.sum(terms[k] * factor for k, factor in factors.items() if start <= k < len(terms))


def products(system: System, multipliers: Iterable[tuple[Equation, Term]]) -> list[Term]:
    """Each monomial times its equation."""
    expressions: dict[Equation, Term] = {}
    found = []
    for equation, monomial in multipliers:
        if equation not in expressions:
            expressions[equation] = equation.expression(system)
        found.append(monomial * expressions[equation])
    return found


def solve_blocks(
    blocks: Sequence[Block], scaling: Scaling | None, rank: Fraction | None, system: System
) -> Outcome:
    """The laws of some blocks; with `rank`, those of that rank."""
    complete = system.evolution or system.light_cone
    laws, unwritten = [], []
    for density, divergence in (p for b in blocks for p in _solutions(system, b, scaling, rank)):
        law = Law(density, rank=scaling.rank(density) if scaling else None)
        if not complete:
            try:
                flux = shortened(system, integrate_in_space(divergence, system.axes)[0])
            except UnsupportedError:
                unwritten.append(f"the flux of the density {density} cannot be written")
                continue
            law = Law(density, flux, law.rank)
        laws.append(law)
    if unwritten:
        return Outcome(laws, Status.PARTIAL, "; ".join(unwritten))
    return Outcome(laws) if complete else Outcome(laws, Status.CLASS, WITHIN_CLASS)


def _solutions(
    system: System, block: Block, scaling: Scaling | None, rank: Fraction | None
) -> list[tuple[Term, Term]]:
    """Densities, independent modulo exact ones, each with the divergence of its flux."""
    start = len(block.multipliers)
    columns = products(system, block.multipliers)
    columns += [-total_derivative(density, "t") for density in block.densities]
    monomials = [*(monomial for _, monomial in block.multipliers), *block.densities]
    basis = [s for s in exact_combinations(columns, system.axes) if min(s) < start]
    trivial = _trivial(system, block.multipliers, basis)
    listed = [*trivial, *(solution for solution in basis if max(solution) >= start)]
    densities = [combination(monomials, solution, start) for solution in listed]
    # A density that is exact on solutions belongs to a constraint, and gives no integral.
    parts = [system.reduce(density) for density in densities]
    if scaling and rank is not None:
        parts = [_part_of_rank(part, scaling, rank) for part in parts]
    solutions = []
    for index in independent(coordinates(modulo_exact(parts, system.axes))):
        if index >= len(trivial):
            density = densities[index]
            scale = divide(1, content(list(density.data.values())))
            if is_negative(density.data[min(density.data)] * scale):
                scale = -scale
            solutions.append((density * scale, combination(columns, listed[index]) * scale))
    return solutions


def _trivial(
    system: System, multipliers: Sequence[tuple[Equation, Term]], basis: Sequence[Data]
) -> list[Data]:
    """The combinations of some solutions whose multipliers vanish on solutions of the equations."""
    if all(leader.order[0] for leader in system.equations):
        return []  # the multipliers hold free jets only
    values = []
    for solution in basis:
        value = dict.fromkeys(system.fields, ZERO)
        for index, coefficient in solution.items():
            if index < len(multipliers):
                equation, monomial = multipliers[index]
                value[equation.field] += monomial * equation.factor(system) * coefficient
        values.append({field: system.reduce(part) for field, part in value.items()})
    trivial = []
    for relation in nullspace(coordinates(values)):
        total: Data = {}
        for index, factor in relation.items():
            add_into(total, basis[index].items(), factor)
        trivial.append(total)
    return trivial


def _part_of_rank(term: Term, scaling: Scaling, rank: Fraction) -> Term:
    weigh, parts = scaling.packed(term.layout)
    return Term(term.layout, {m: c for m, c in term.data.items() if weigh(m) == rank * parts})
