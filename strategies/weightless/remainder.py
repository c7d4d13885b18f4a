"""What is left when the equations cannot be solved: its description, and its simplest members."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, count
from math import prod
from typing import Any

from ...rewriter import Call, Jet, System, Term
from ...rewriter.terms import ONE, as_fraction, from_powers, over_common_denominator
from ...rewriter.terms.quotients import split_monomial
from .elimination import orderly
from .forms import Form, Unknown

DEGREE = 3
MAX_SHOWN = 600


def simple_functions(system: System, variables: frozenset[Jet]) -> list[Term]:
    """The monomials of low degree, alone and times each function that the equations hold."""
    bases = [Term.of(variable) for variable in sorted(variables)]
    monomials = [
        prod(factors, start=ONE)
        for degree in range(DEGREE + 1)
        for factors in combinations_with_replacement(bases, degree)
    ]
    held = {
        Term.of(generator, exponent): None
        for right in system.equations.values()
        for powers, _ in right.items()
        for generator, exponent in powers
        if isinstance(generator, Call) and generator.argument.variables() <= variables
    }
    return monomials + [f * m for f in held for m in monomials[: len(bases) + 1]]


def describe(
    system: System, density: Form, equations: Sequence[Form], dimension: int | None
) -> tuple[str, dict[str, Any]]:
    """In words and as data: the density holds unknowns, which obey some equations."""
    unknowns = sorted({h.base for form in (density, *equations) for h in form}, key=orderly)
    taken = {*system.fields, *system.parameters}
    letters = {True: _names("h", taken), False: _names("c", taken)}
    names = {unknown: next(letters[bool(unknown.variables)]) for unknown in unknowns}
    data: dict[str, Any] = {
        "density": _text(density, names),
        "unknowns": [_name(unknown, names) for unknown in unknowns],
        "equations": [_text(_cleared(form), names) + " = 0" for form in equations],
        "dimension": dimension,
    }
    if equations:
        detail = f"{data['density']} is conserved whenever " + " and ".join(data["equations"])
    else:
        detail = f"{data['density']} is conserved for arbitrary " + ", ".join(data["unknowns"])
    if len(detail) > MAX_SHOWN:
        detail = (
            f"equations remain for {', '.join(data['unknowns'])}, which --format json shows with "
            "the density"
        )
    if dimension is None:
        return f"{detail}; only the simplest members are listed", data
    return f"{detail}; conslaw cannot write all the solutions", data


def _names(letter: str, taken: set[str]) -> Iterator[str]:
    return (name for k in count(1) if (name := f"{letter}{k}") not in taken)


def _cleared(form: Form) -> Form:
    """The equation without denominators, unless they hold functions."""
    if any(call.function != "inverse" for c in form.values() for call in c.calls()):
        return form
    numerators = over_common_denominator(list(form.values()))[0]
    lowest = split_monomial(Term.sum(m for top in numerators for m in top.monomials()))[0]
    powers = next(lowest.items())[0]
    scale = from_powers(tuple((g, -e) for g, e in powers if isinstance(g, Jet)))
    return {unknown: top * scale for unknown, top in zip(form, numerators, strict=True)}


def _name(unknown: Unknown, names: Mapping[Unknown, str]) -> str:
    name = names[unknown.base]
    if not unknown.variables:
        return name
    inside = ", ".join(str(Term.of(variable)) for variable in sorted(unknown.variables))
    if len(unknown.variables) == 1 or not unknown.order:
        return name + "'" * len(unknown.order) + f"({inside})"
    by = ", ".join(str(Term.of(variable)) for variable in reversed(unknown.order))
    return f"diff({name}({inside}), {by})"


def _text(form: Form, names: Mapping[Unknown, str]) -> str:
    parts = []
    for unknown in sorted(form, key=orderly, reverse=True):
        coefficient, name = form[unknown], _name(unknown, names)
        factor = str(coefficient)
        if " " in factor or as_fraction(coefficient)[1]:
            factor = f"({factor})"
        parts.append({"1": name, "-1": f"-{name}"}.get(factor, f"{factor}*{name}"))
    return " + ".join(parts).replace("+ -", "- ")
