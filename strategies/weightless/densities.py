"""The densities of one task: from the solved equations to the basis that is shown."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from ...rewriter import Call, Coefficient, Generator, I, InputError, Jet, System, Term
from ...rewriter.calculus import euler
from ...rewriter.calculus.antiderivative import with_real_logarithms
from ...rewriter.coefficients import conjugate, content, divide, is_negative
from ...rewriter.linear import coordinates, independent, recording, reduced_basis
from ...rewriter.terms import Layout, from_powers, over_common_denominator, variables_of
from ...rewriter.terms.functions import oscillates
from ..framework import Law, Outcome, Status, modulo_exact
from ..polynomial.basis import normalised
from ..scaling import Scaling
from .candidates import Candidate
from .elimination import orderly
from .forms import Form, Unknown, separated, substituted
from .genericity import assume_defined
from .remainder import describe, simple_functions
from .solver import Solver


def find_laws(
    monomials: Sequence[Term],
    variables: Sequence[Jet],
    scaling: Scaling | None,
    rank: Fraction | None,
    system: System,
) -> Outcome:
    """The laws among the multiples of some monomials by functions of `variables`.

    With a scaling, only those of the given rank are returned. No monomial has a higher one.
    """
    candidate = Candidate(monomials, variables)
    calls = (call for right in system.equations.values() for call in right.calls())
    radicands = list({call.argument: None for call in calls if call.function == "root"})
    solver = Solver(list(candidate.monomials), candidate.conserved(system), radicands)
    solver.solve()
    top = [h for h, m in candidate.monomials.items() if not scaling or scaling.rank(m) == rank]

    remainder = None
    if unsolved := _unsolved(solver, lambda: candidate.trivial(top, system.axes)):
        density = substituted(candidate.monomials, solver.values())
        density = {h: c for h, c in density.items() if h.base in unsolved}
        equations = list(solver.basis.equations.values())
        remainder = describe(system, density, equations, solver.basis.dimension(unsolved))
        with recording(None):  # A sample of the solutions is not worth any further case.
            while functions := [unknown for unknown in solver.unknowns if unknown.variables]:
                lowest = min(functions, key=orderly)
                solver.confine(lowest, simple_functions(system, lowest.variables))
                solver.solve()

    general = substituted(candidate.monomials, solver.values())
    bound = _bound(solver)
    found = [general[h] for h in solver.unknowns if h in general and h not in bound]
    laws = [Law(density, rank=rank) for density in _basis(found, variables, scaling, rank, system)]
    return Outcome(laws, Status.PARTIAL, *remainder) if remainder else Outcome(laws)


def _bound(solver: Solver) -> list[Unknown]:
    """The unknowns that are not free constants."""
    held = {unknown.base for form in solver.basis.equations.values() for unknown in form}
    return [unknown for unknown in solver.unknowns if unknown.variables or unknown in held]


def _unsolved(solver: Solver, triviality: Callable[[], list[Form]]) -> list[Unknown]:
    """The unknowns that are left, unless all that they add to the density is trivial."""
    forms = triviality() if _bound(solver) else []
    while bound := _bound(solver):
        values = solver.values()
        images = (substituted(form, values) for form in forms)
        parts = ({h: c for h, c in image.items() if h.base in bound} for image in images)
        trivial = [piece for part in parts for piece in separated(solver.basis.reduce(part))]
        if not trivial:
            return []
        if not solver.fix_gauge(trivial):
            break
        solver.solve()
    return bound


def _basis(
    densities: list[Term],
    variables: Sequence[Jet],
    scaling: Scaling | None,
    rank: Fraction | None,
    system: System,
) -> list[Term]:
    """Short real densities whose parts of top rank are independent modulo total derivatives."""
    for density in densities:
        assume_defined(density)
    densities = _echelon([_regular(density, variables) for density in densities], scaling)
    if all(right.conjugate(system.fields) == right for right in system.equations.values()):
        densities = [part for density in densities for part in _real_parts(density, system)]
    else:
        densities = [normalised(density.layout, density.data) for density in densities]
    tops = []
    for density in densities:
        parts = density.collect(lambda g: not variables_of(g) <= set(variables)).items()
        heavy = (
            from_powers(p) * c for p, c in parts if not scaling or scaling.of_powers(p) == rank
        )
        tops.append(Term.sum(heavy))
    images = modulo_exact(tops, system.axes)
    return [densities[index] for index in independent(coordinates(images))]


def _regular(density: Term, variables: Sequence[Jet]) -> Term:
    """The density with h(u, v) u_x less the exact h(u, 0) u_x, if that takes away a pole."""
    if len({variable.base for variable in variables}) < 2:
        return density
    for powers, factor in density.collect(lambda g: not variables_of(g) <= set(variables)).items():
        jet = powers[0][0] if len(powers) == 1 and powers[0][1] == 1 else None
        if isinstance(jet, Jet) and jet.base in variables and sum(jet.order[1:]) == 1:
            with suppress(ZeroDivisionError, InputError):
                exact = factor.substitute({v: 0 for v in variables if v != jet.base})
                singular = any(e < 0 and g == jet.base for p, _ in exact.items() for g, e in p)
                if singular or len(factor - exact) < len(factor):
                    density -= exact * Term.of(jet)
    return density


def _echelon(densities: list[Term], scaling: Scaling | None) -> list[Term]:
    """The reduced echelon basis of the span, with the heaviest terms leading."""
    numerators, below = over_common_denominator(densities)
    layout = Layout.union(numerator.layout for numerator in numerators)
    weigh = scaling.packed(layout)[0] if scaling else int
    rows = reduced_basis((n.packed(layout) for n in numerators), lambda m: (weigh(m), m))
    if len(rows) < 2:
        return [density for density in densities if density][:1]
    reduced = [Term(layout, row) / below for row in rows]
    shorter = sum(map(len, reduced)) <= sum(map(len, densities)) or below == 1
    return reduced if shorter else densities


def _real_parts(density: Term, system: System) -> list[Term]:
    """The real and imaginary parts, each with coprime coefficients when written in cos and sin."""
    density = normalised(density.layout, density.data)
    if not any(map(oscillates, density.calls())) and density.conjugate(system.fields) == density:
        return [density]
    mirror = _mirrored(density, system)
    parts = [density + mirror, (mirror - density) * I]
    found = []
    for part in filter(None, parts):
        shown: list[Coefficient] = []
        for powers, c in part.items():
            pair = 2 if any(oscillates(generator) for generator, _ in powers) else 1
            shown += filter(None, ((c + conjugate(c)) * pair, (conjugate(c) - c) * I * pair))
        scale = divide(2, content(shown))
        found.append(part * (-scale if is_negative(shown[0]) else scale))
    return [with_real_logarithms(p, lambda c: not euler(c, system.axes)) for p in found]


def _mirrored(density: Term, system: System) -> Term:
    """The conjugate, with log(-f) written as log(f) where the density has that; D is the same."""
    own = {call for call in density.calls() if call.function == "log"}
    opposite: dict[Generator, Generator] = {Call("log", -c.argument): c for c in own}
    mirror = density.conjugate(system.fields).collect(lambda g: g in opposite and g not in own)
    return Term.sum(
        from_powers(tuple((opposite[g], e) for g, e in powers)) * part
        for powers, part in mirror.items()
    )
