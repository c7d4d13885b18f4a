"""Integration in space on the solutions of equations that are not evolution equations.

There a term is a divergence if it is one after adding multiples of the equations and of their
time derivatives. The multipliers are sought among polynomials, which makes the test one-sided.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...rewriter import Coordinate, System, Term, total_derivative
from ...rewriter.calculus import euler
from ...rewriter.coefficients import divide
from ...rewriter.linear import recording
from ..framework.fluxes import integrate_in_space
from ..scaling import find_gradings
from .candidates import (
    Family,
    Grader,
    degree_of,
    equations_of,
    integrations,
    jets_within,
    lag,
    nonlinearity,
    order_of,
    prefactors,
    space_order,
)
from .determining import combination, exact_combinations

MAX_LISTED = 100_000
MAX_COLUMNS = 4000


def integrate_on_solutions(system: System, term: Term) -> tuple[dict[str, Term], Term]:
    """A flux and a rest, with term = Div flux + rest on solutions; if possible, the rest is 0."""
    axes = system.axes
    if not euler(term, axes):
        return integrate_in_space(term, axes)
    free = system.reduce(term)
    flux, rest = integrate_in_space(free, axes)
    for vanishing in _vanishing_terms(system, term, rest) if rest else ():
        columns = [term - free, *vanishing, rest]
        with recording(None):
            solutions = exact_combinations(columns, axes)
        if solutions and (factor := solutions[-1].get(len(columns) - 1)):
            exact = combination(columns, solutions[-1]) * divide(1, factor)
            more, rest = integrate_in_space(exact, axes)
            return {axis: flux[axis] + more[axis] for axis in axes}, rest
    return flux, system.reduce(rest)


def _vanishing_terms(system: System, term: Term, rest: Term) -> Iterator[list[Term]]:
    """Ever longer lists of multiples of the equations, and of their time derivatives."""
    grader = Grader(find_gradings(system))
    grades = set(map(grader, rest.monomials()))
    expressions = [equation.expression(system) for equation in equations_of(system)]
    lags = max((lag(system, jet) for jet in rest.jets()), default=0)
    explicit = max(_degree_in_coordinates(monomial) for monomial in rest.monomials())
    degree, order = degree_of([term]), order_of([term])
    excess, top_order = max(1, nonlinearity(system) - 1), max(2 * order, order_of(expressions) - 1)
    constraints = [space_order(leader) for leader in system.equations if not leader.order[0]]
    top_explicit = explicit + max([*integrations(system), *constraints])
    # Functions and denominators come into a multiplier as they stand in the term.
    images = [*euler(term, system.axes).values(), *euler(rest, system.axes).values()]
    given = [m for part in images if not part.is_polynomial() for m in part.monomials()]
    # The multipliers' degree, order and lag, the equations' time derivatives, and the coordinates.
    levels = [
        (1, order, 1, 0, explicit),
        (degree - 1, order, 1, 0, explicit),
        (degree - 1 + excess, top_order, 1, 0, top_explicit),
        (degree - 1, order, lags, lags, explicit),
        (degree - 1 + excess, top_order, lags + 1, lags, top_explicit),
        (degree - 1 + 2 * excess, top_order, lags + 2, lags + 1, top_explicit),
    ]
    for budget, reach, max_lag, times, in_coordinates in dict.fromkeys(levels):
        jets = jets_within(system, max_lag, space_order, reach)
        factors = prefactors(system, in_coordinates, explicit)
        family = Family(dict.fromkeys(jets, Fraction(1)), dict.fromkeys(factors, Fraction(budget)))
        if family.size() > MAX_LISTED:
            continue
        rates = [total_derivative(e, "t", k) for k in range(times + 1) for e in expressions]
        pairs = [
            (multiplier, rate)
            for rate in rates
            for multiplier in (*family.multipliers(rate, grader, grades), *given)
        ]
        if len(pairs) <= MAX_COLUMNS:
            yield [multiplier * rate for multiplier, rate in pairs]


def _degree_in_coordinates(monomial: Term) -> int:
    ((powers, _),) = monomial.items()
    return int(sum(e for g, e in powers if isinstance(g, Coordinate) and e > 0))
