"""Remarks on how a system could be posed so that more of its laws are found."""

from __future__ import annotations

from fractions import Fraction
from itertools import count
from shlex import quote

from ..rewriter import Jet, System, Term, UnsupportedError, total_derivative
from ..rewriter.rules import integrate
from ..rewriter.terms import Variable
from .scaling import find_scaling


def hints(system: System, *, weights: bool = True) -> list[str]:
    """What a user may want to try next. Equations in a hint can be pasted back as they are.

    Without `weights`, no other weights are suggested.

    >>> import conslaw
    >>> hints(conslaw.parse("u_tt = (u^2 + u_xx)_xx").system)[0].partition(": ")[2]
    'u_t = v_x; v_t = 2*u*u_x + u_3x'
    """
    if system.lattice or not system.evolution:
        return []
    found = _potential_hint(system), _weight_hint(system) if weights else None
    return [hint for hint in found if hint]


def _potential_system(system: System) -> System | None:
    """The system with each u_tt = D_x f replaced by u_t = v_x and v_t = f; None if it has none.

    Its densities may hold v, which is not local in u.
    """
    if len(system.axes) != 1:
        return None
    axis, taken = system.axes, {*system.fields, *system.parameters}
    letters = (f"{letter}{k or ''}" for k in count() for letter in "vwpqrs")
    names = (name for name in letters if name not in taken)
    equations: dict[Jet, Term] = {}
    potentials: dict[str, Term] = {}
    for leader, right in system.equations.items():
        real = not any(leader.field in (name, name[5:-1]) for name in taken if "(" in name)
        if real and leader.order[0] == 2:
            name = next(names)
            slope = Term.of(Jet(name).along(axis))
            obstruction, flux = integrate(_in_potentials(right, {leader.field: slope}, axis), axis)
            if flux and not obstruction:
                potentials[leader.field] = equations[leader.along("t", -1)] = slope
                equations[Jet(name).along("t")] = flux
                continue
        equations[leader] = right
    if not potentials:
        return None
    return System({j: _in_potentials(t, potentials, axis) for j, t in equations.items()}, axis)


def _in_potentials(term: Term, slopes: dict[str, Term], axis: str) -> Term:
    values: dict[Variable, Term] = {
        jet: total_derivative(slopes[jet.field], axis, jet.times(axis))
        for jet in term.jets()
        if jet.field in slopes and jet.times("t")
    }
    return term.substitute(values)


def _potential_hint(system: System) -> str | None:
    first_order = _potential_system(system)
    if first_order is None:
        return None
    leader = next(j for j in system.equations if j not in first_order.equations)
    return (
        f"{Term.of(leader)} is a total derivative, so the equations can be written in first order, "
        f"and may then have more local laws: {first_order}"
    )


def quasilinear_fields(system: System) -> list[str]:
    """The fields that multiply a highest derivative. Densities are seldom polynomial in them."""
    jets = [jet for right in system.equations.values() for jet in right.jets()]
    top = max((sum(jet.order[1:]) for jet in jets), default=0)
    factors = {
        generator
        for right in system.equations.values()
        for powers, _ in right.items()
        if top > 1 and any(isinstance(g, Jet) and sum(g.order[1:]) == top for g, _ in powers)
        for generator, _ in powers
    }
    return [field for field in system.fields if Jet(field) in factors]


def _weight_hint(system: System) -> str | None:
    names = quasilinear_fields(system)
    try:
        if not names or set(names) <= set(find_scaling(system).weightless):
            return None
        if not find_scaling(system, dict.fromkeys(names, Fraction(0))).uniform:
            return None
    except UnsupportedError:
        return None
    options = " ".join(f"--weight {quote(name + '=0')}" for name in names)
    return f"With {options}, the densities searched may hold any function of {', '.join(names)}."
