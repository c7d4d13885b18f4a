"""A plug-in for conslaw: densities with negative powers and logarithms of the fields.

The energy m^2/h + h^2 of shallow water is one, and so is the log(u[n]) of Volterra's lattice.
docs/tutorial.md builds this module up.
"""

from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement
from math import comb, prod

from conslaw import Term, UnsupportedError
from conslaw.experiments import (
    Jet,
    Outcome,
    Plan,
    Problem,
    Run,
    Step,
    System,
    Task,
    conserved,
    rule,
    term,
)

MAX_CANDIDATES = 20_000


@rule
def logarithm(monomial: Term, run: Run) -> Step | None:
    """w_x/w = D(log(w)) for any jet w. Integration by parts declines this monomial."""
    for jet in monomial.jets():
        if run.axis != "n" and monomial == Term.of(jet.along(run.axis)) / Term.of(jet):
            return Step(term(0), term("log(w)", w=Term.of(jet)))
    return None


def factors(system: System, order: int) -> list[Term]:
    """The fields, their derivatives or shifts up to an order, and the fields' inverses."""
    jets: dict[Jet, None] = dict.fromkeys(system.states)
    for _ in range(order):
        jets |= dict.fromkeys([jet.along(axis) for jet in jets for axis in system.axes])
    inverted = jets if system.lattice else system.states
    return [*map(Term.of, jets), *(Term.of(jet, -1) for jet in inverted)]


def candidates(system: System, degree: int, order: int) -> Iterator[Term]:
    for state in system.states:
        yield term("log(w)", w=Term.of(state))
    for count in range(1, degree + 1):
        for chosen in combinations_with_replacement(factors(system, order), count):
            yield prod(chosen, start=term(1))


def solve(degree: int, order: int, system: System) -> Outcome:
    return Outcome(conserved(system, dict.fromkeys(candidates(system, degree, order))))


class Laurent:
    """Sums of logarithms of fields, and of products of at most --max-degree factors."""

    name = "laurent"

    def plan(self, problem: Problem) -> Plan:
        bounds = problem.bounds
        if bounds.top_rank is not None or bounds.explicit or problem.weights:
            raise UnsupportedError("laurent takes --max-degree and --max-order, and no other bound")
        orders = [k for k in (bounds.max_order, bounds.max_shift) if k is not None]
        degree, order = bounds.max_degree or 3, min(orders, default=1)
        size = comb(len(factors(problem.system, order)) + degree, degree)
        if problem.limited and size > MAX_CANDIDATES:
            raise UnsupportedError(f"that is {size} candidates; lower a bound, or give --no-limits")
        task = Task(f"degree {degree}, order {order}", partial(solve, degree, order))
        return Plan([task], "polynomials in the jets and the fields' inverses, plus logarithms")
