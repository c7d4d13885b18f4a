"""From equations as they are written to a System: leaders, conjugates and definitions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .calculus.derivation import partial_derivative
from .errors import InputError, UnsupportedError
from .system import System, space_axes
from .terms import Jet, Term, as_fraction, by_power, conjugate_field, ranking


def solve_equations(
    expressions: Sequence[Term],
    fields: Sequence[str] = (),
    *,
    lattice: bool = False,
    names: dict[str, Term] | None = None,
) -> System:
    """The system `expression = 0`, solved for the highest time derivative of each field.

    A field that an equation merely defines, as `m = u - u_2x` does, is eliminated. The equations
    of conjugate fields are added. `lattice` says that a system without shifts is a lattice.
    `names` has abbreviations: each eliminated field is taken out of them, and becomes one.
    """
    if not expressions:
        raise InputError("there is no equation; write one such as u_t + 6*u*u_x + u_xxx = 0")
    variables = frozenset().union(*(expression.variables() for expression in expressions))
    axes = space_axes(variables)
    if lattice and not any(isinstance(v, Jet) and any(v.order[1:]) for v in variables):
        axes = "n"
    numbered = _without_definitions(dict(enumerate(expressions, 1)), {} if names is None else names)
    try:
        solved = _solve(numbered, axes)
    except InputError as error:
        # In incompressible flow, the constraint takes a velocity, and leaves the pressure to lead.
        try:
            solved = _solve(numbered, axes, constraints_first=True)
        except InputError:
            raise error from None
    equations = _with_conjugates(solved)
    used = {jet.field for right in equations.values() for jet in right.jets()}
    for field in sorted(used - {leader.field for leader in equations}):
        raise InputError(
            f"the field {field} has no equation; add one, such as {field}_t = ..., or write "
            f"{field} without derivatives and shifts if it is a parameter"
        )
    system = System(equations, axes)
    system = System({j: system.value(j) for j in equations}, axes)
    _check(system)
    if not fields or set(fields) != set(system.fields):
        return system
    return System({system.leaders[f]: system.equations[system.leaders[f]] for f in fields}, axes)


def _in_time(expression: Term) -> list[Jet]:
    return [jet for jet in expression.jets() if jet.order[0]]


def _precedence(jet: Jet) -> tuple[Any, ...]:
    return jet.order[0], sum(jet.order), jet.order, ranking(jet)


def _solved_for(expression: Term, jet: Jet) -> Term | None:
    """The value of a jet that occurs linearly in `expression = 0`."""
    numerator = as_fraction(expression)[0]
    for form in (expression, numerator * Term.of(jet, -min(0, *by_power(numerator, jet)))):
        slope = partial_derivative(form, jet)
        if slope and jet not in slope.variables():
            return Term.of(jet) - form / slope
    return None


def _without_definitions(numbered: dict[int, Term], names: dict[str, Term]) -> dict[int, Term]:
    for number, expression in numbered.items():
        if _in_time(expression) or len(numbered) == 1:
            continue
        jets = sorted(expression.jets(), key=ranking)
        others = {k: other for k, other in numbered.items() if k != number}
        for jet in jets:
            alone = jet == Jet(jet.field) and sum(j.field == jet.field for j in jets) == 1
            if alone and partial_derivative(expression, jet).as_constant():
                value = Term.of(jet) - expression / partial_derivative(expression, jet)
                definitions = {jet: value, Jet(conjugate_field(jet.field)): value.conjugate()}
                defined = System(definitions, "x")
                names |= {name: defined.reduce(term).trimmed() for name, term in names.items()}
                names[jet.field] = value.trimmed()
                others = {k: defined.reduce(other) for k, other in others.items()}
                return _without_definitions(others, names)
    return numbered


def _solve(
    numbered: dict[int, Term], axes: str, constraints_first: bool = False
) -> dict[Jet, Term]:
    """Elimination: each equation, reduced by those before it, is solved for its highest jet."""
    solved: dict[Jet, Term] = {}
    origin: dict[str, int] = {}

    evolving = {jet.field for expression in numbered.values() for jet in _in_time(expression)}

    def simplicity(number: int) -> tuple[bool, int, int]:
        fields = {jet.field for jet in _in_time(numbered[number])}
        return bool(fields) == constraints_first, len(fields), number

    for number in sorted(numbered, key=simplicity):
        written = numbered[number]
        expression = System(solved, axes).reduce(written)
        jets = _in_time(expression) if _in_time(written) else expression.jets()
        open_jets = [jet for jet in jets if jet.field not in origin]
        if not open_jets and constraints_first and any(not jet.order[0] for jet in solved):
            still = {jet.field for jet in expression.jets()} - evolving - origin.keys()
            open_jets = [j for j in expression.jets() if j.field in still and any(j.order)]
        if not open_jets:
            raise _no_leader(number, written, origin)
        leader = max(open_jets, key=_precedence)
        if any(j.field == leader.field and j.order == leader.order and j != leader for j in jets):
            raise UnsupportedError(
                f"equation {number} holds the highest derivative of {leader.field} at several "
                "sites, so it cannot be solved for one; take their combination as a new field"
            )
        value = _solved_for(expression, leader)
        if value is None:
            raise UnsupportedError(
                f"equation {number} cannot be solved for {Term.of(leader)}, in which it is not "
                f"linear; write it as {Term.of(leader)} = ..."
            )
        solved[leader._replace(shift=0)] = value.shift(-leader.shift)
        origin[leader.field] = number
    return dict(sorted(solved.items(), key=lambda item: origin[item[0].field]))


def _no_leader(number: int, written: Term, origin: dict[str, int]) -> InputError:
    jets = _in_time(written) or written.jets()
    if not jets:
        return InputError(
            f"equation {number} holds no field once it is simplified; a field is a name with a "
            "derivative or a shift, as in u_t or u[n+1]"
        )
    field = max(jets, key=_precedence).field
    first, second = sorted((origin.get(field, number), number))
    if len({jet.field for jet in _in_time(written)}) > 1:
        return InputError(
            f"equation {number} cannot be solved for a time derivative, as the other equations "
            "leave it none; give one independent equation for each field"
        )
    return InputError(
        f"the field {field} has two equations, numbers {first} and {second}; keep one, or "
        "rename a field"
    )


def _with_conjugates(solved: dict[Jet, Term]) -> dict[Jet, Term]:
    """Add the missing conjugate equations. A field whose equation is real stays real.

    Several fields with no conjugate in sight are taken as they stand, as in the AKNS system.
    """
    named = {jet.field for right in solved.values() for jet in right.jets()}
    named |= {leader.field for leader in solved}
    complex_fields = {conjugate_field(field) for field in named if field.startswith("conj(")}
    if not complex_fields and len(named) > 1:
        return solved
    complex_fields |= {conjugate_field(field) for field in complex_fields}
    while True:
        real = named - complex_fields
        more = {j.field for j, t in solved.items() if j.field in real and t.conjugate(real) != t}
        if not more:
            break
        complex_fields |= more | {conjugate_field(field) for field in more}
    equations = {}
    for leader, right in solved.items():
        equations[leader] = right
        partner = conjugate_field(leader.field)
        if leader.field in complex_fields and all(j.field != partner for j in solved):
            equations[leader._replace(field=partner)] = right.conjugate(real)
    return equations


def _check(system: System) -> None:
    if not any(leader.order[0] for leader in system.equations):
        raise InputError(
            "no equation holds a time derivative; write the time as t, as in u_t = ... or u' = ..."
        )
    for right in system.equations.values():
        for call in right.calls():
            if not call.argument.variables():
                raise UnsupportedError(
                    f"the constant {Term.of(call)} is transcendental, and coefficients must be "
                    "algebraic in the parameters; give it a name, as a parameter"
                )
