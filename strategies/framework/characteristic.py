"""The characteristic form of a law: D_t density + Div flux = sum of multiplier * equation.

An equation is `leader - right side`. On solutions the multipliers are the same for all equivalent
forms of a law, and they vanish just when it is trivial (Martínez Alonso, Olver).
"""

from __future__ import annotations

from collections.abc import Mapping

from ...rewriter import Jet, System, Term, UnsupportedError, partial_derivative
from ...rewriter.limits import checkpoint
from ...rewriter.terms import AXES, ZERO, ranking


def require_pde(system: System) -> None:
    """Refuse a system for which multipliers are not defined here."""
    if system.lattice:
        raise UnsupportedError(
            "multipliers are for PDEs, and this is a lattice; ask for its laws without them"
        )
    system.require_ranked()


def multiplier_of(system: System, density: Term, flux: Mapping[str, Term]) -> dict[str, Term]:
    """The multiplier of each field's equation in a law, on solutions.

    Off solutions, a bound jet differs from its value by derivatives of the equations. `pending`
    holds the factor of each such difference, and integration by parts moves it to the leaders.
    """
    require_pde(system)
    pending: dict[Jet, Term] = {}

    def differentiate(factor: Term, free: Term, axis: str) -> None:
        for jet in free.jets():
            if not system.is_free(higher := jet.along(axis)):
                pending[higher] = pending.get(higher, ZERO) + factor * partial_derivative(free, jet)

    for axis, part in {"t": density, **flux}.items():
        differentiate(Term.constant(1), system.reduce(part), axis)
    multiplier = dict.fromkeys(system.fields, ZERO)
    while pending:
        checkpoint()
        jet = max(pending, key=lambda j: (j.order[0], ranking(j)))
        factor, leader = pending.pop(jet), system.leaders[jet.field]
        if jet == leader:
            multiplier[jet.field] += factor
            right = system.equations[leader]
            for bound in (j for j in right.jets() if not system.is_free(j)):
                slope = system.reduce(partial_derivative(right, bound))
                pending[bound] = pending.get(bound, ZERO) + factor * slope
        elif factor:
            axis = next(a for a in reversed(AXES) if jet.times(a) > leader.times(a))
            lower = jet.along(axis, -1)
            pending[lower] = pending.get(lower, ZERO) - system.derivation(axis)(factor)
            differentiate(factor, system.value(lower), axis)
    return multiplier
