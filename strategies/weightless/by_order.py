"""The search by order, whose unknown functions hold the fields and their first derivatives.

It needs no scaling. It suits equations such as that of Krichever and Novikov, whose densities
are polynomial in the second and higher derivatives alone.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...rewriter import Jet, System, Term, UnsupportedError
from ...rewriter.linear import coordinates, independent
from ...rewriter.terms import Layout, Powers, from_powers, ranking
from ..framework import Law, Outcome, Plan, Problem, Task
from ..polynomial.ansatz import Ansatz
from ..polynomial.monomials import Monomials, count_monomials, refuse_if_huge
from ..scaling import find_scaling
from .densities import find_laws

MAX_MONOMIALS = 2000
FURTHER = "No bound was given, so the search ended with {scope}. To go further, give --max-order."


def searches_by_order(problem: Problem) -> bool:
    """Whether the order is the only bound, or there is no bound and ranks would not serve."""
    system, bounds = problem.system, problem.bounds
    if len(system.axes) > 1 or bounds.top_rank is not None or bounds.max_degree is not None:
        return False
    if bounds.max_order is not None or _singular_in_derivatives(system):
        return True
    try:
        return not problem.weights and not find_scaling(system).weightless
    except UnsupportedError:
        return True


def _singular_in_derivatives(system: System) -> bool:
    """Whether a space derivative stands in a denominator, or under a root or a function."""
    return any(
        any(jet.order[1:])
        for right in system.equations.values()
        for powers, _ in right.items()
        for generator, exponent in powers
        if not isinstance(generator, Jet) or exponent < 0 or exponent % 1
        for jet in Term.of(generator).jets()
    )


def plan_by_order(problem: Problem) -> Plan:
    """One task for each order k, up to the weight of the square of a kth derivative."""
    system, bounds = problem.system, problem.bounds
    top = bounds.max_order
    if top is None:
        top = 1 if len(system.states) > 1 else 2 if system.parameters else 3
    reach = min(top, 200)
    sizes = Counter(dict.fromkeys(range(1, reach), len(system.states)))
    size = sum(count_monomials(sizes, max(0, 2 * reach - 2))) * (bounds.explicit + 1) ** 2
    bound = "about" if reach == top else "over"
    refuse_if_huge(f"order {top}", size, MAX_MONOMIALS, problem.limited, bound)
    prefactors = list(map(from_powers, Ansatz(system, bounds, None).prefactors))

    tasks = (Task(f"order {k}", partial(_laws_of_order, k, prefactors)) for k in range(top + 1))
    names = ", ".join(str(Term.of(jet)) for jet in _jets(system, range(min(top, 1) + 1)))
    searched = f"any functions of {names}"
    if top > 1:
        searched += (
            f", times polynomials in the higher derivatives to order {top}, of weight at most "
            f"{2 * top - 2} if a kth derivative weighs k - 1"
        )
    if bounds.explicit:
        searched += f", with t, {system.axes} to degree {bounds.explicit}"
    return Plan(tasks, searched, further=FURTHER if bounds.automatic else "")


def _laws_of_order(order: int, prefactors: list[Term], system: System) -> Outcome:
    """The laws that the candidates of an order add to those of the order below."""

    def search(top: int) -> Outcome:
        variables = _jets(system, range(min(top, 1) + 1))
        monomials = [m * p for m in _monomials(system, top, variables) for p in prefactors]
        return find_laws(monomials, variables, None, None, system)

    lower, outcome = search(order - 1).results if order else [], search(order)
    laws = [*lower, *outcome.results]
    chosen = independent(coordinates(Law.identities(system, laws)))
    return replace(outcome, results=[laws[index] for index in chosen if index >= len(lower)])


def _jets(system: System, orders: range) -> list[Jet]:
    return [state.along(system.axes, order) for order in orders for state in system.states]


def _monomials(system: System, order: int, variables: list[Jet]) -> list[Term]:
    """The monomials in the higher derivatives that integration by parts leaves, highest first."""
    axis, jets = system.axes, _jets(system, range(2, order + 1))
    layout = Layout.of(jets)
    listed = Monomials(layout, {jet: Fraction(jet.times(axis) - 1) for jet in jets})

    def reducible(powers: Powers) -> bool:
        *rest, (highest, exponent) = powers
        assert isinstance(highest, Jet)
        limit = ranking(highest.along(axis, -1))
        others = [*variables, *(generator for generator, _ in rest)]
        return exponent == 1 and all(ranking(other) <= limit for other in others)

    found = [m for weight in range(1, 2 * order - 1) for m in listed.all(Fraction(weight))]
    kept = [m for m in sorted(found, reverse=True) if not reducible(layout.powers(m))]
    return [Term(layout, {monomial: 1}).trimmed() for monomial in (*kept, 0)]
