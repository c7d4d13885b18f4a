"""Reading formulas that call the calculator."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from types import MappingProxyType

from ..equations import Equations, Formula, text_of
from ..grammar import ReadError, read_term
from ..grammar.rules import USUAL_FIELDS
from ..rewriter import InputError, Jet, System, Term
from ..rewriter.terms import INDEX, ZERO
from . import calculator

LATTICE_SIGNS = re.compile(r"\[\s*n\b|_[{(]\s*n\b|_n\b|\b(?:shift|delta|sum)\(")


class SeveralError(InputError):
    """A call has several components, which a formula cannot hold."""

    def __init__(self, function: str, components: Mapping[str, Term]) -> None:
        super().__init__(function, components)
        self.function, self.components = function, components

    def __str__(self) -> str:
        keys = list(self.components)
        return (
            f"{self.function} has a component for each of {', '.join(keys)} here; choose one, as "
            f"in {self.function}(..., {keys[0]})"
        )


def _chosen(function: str, components: Mapping[str, Term], key: Term | None) -> Term:
    if key is not None:
        fitting = str(key) in "txyzn" if function == "homotopy" else _is_field(key)
        if not fitting:
            wanted = "a direction, such as x" if function == "homotopy" else "a field, such as u"
            raise InputError(f"the second argument of {function} is {wanted}, not {key}")
        return components.get(str(key), ZERO)
    if len(components) > 1:
        raise SeveralError(function, components)
    return next(iter(components.values()), ZERO)


def _is_field(term: Term) -> bool:
    return any(term == Term.of(jet.base) for jet in term.jets())


def _jets(term: Term, field: Term | None) -> list[Jet]:
    names = None if field is None else {jet.field for jet in field.jets()}
    return [jet for jet in term.jets() if names is None or jet.field in names]


def order(term: Term, field: Term | None = None) -> Term:
    """The highest order of a derivative, of one field if it is given; -1 if there is no jet."""
    return Term.constant(max((sum(jet.order) for jet in _jets(term, field)), default=-1))


def degree(term: Term, factor: Term | None = None) -> Term:
    """The highest degree of a monomial in the jets, or in one factor such as u_x."""
    wanted = term.jets() if factor is None else factor.generators()
    degrees = (sum(e for g, e in powers if g in wanted) for powers, _ in term.items())
    return Term.constant(max(degrees, default=0))


def lowest(term: Term, field: Term | None = None) -> Term:
    """The lowest shift, of one field if it is given; 0 if there is no jet."""
    return Term.constant(min((jet.shift for jet in _jets(term, field)), default=0))


def highest(term: Term, field: Term | None = None) -> Term:
    """The highest shift, of one field if it is given; 0 if there is no jet."""
    return Term.constant(max((jet.shift for jet in _jets(term, field)), default=0))


def functions_for(equations: Equations | None) -> dict[str, Callable[..., Term]]:
    """The functions that a formula may call. They take terms, and return one."""

    def rank(formula: Term) -> Term:
        return Term.constant(calculator.rank(formula, equations=equations))

    def euler(formula: Term, field: Term | None = None) -> Term:
        return _chosen("euler", calculator.euler(formula, equations=equations), field)

    def homotopy(formula: Term, axis: Term | None = None) -> Term:
        return _chosen("homotopy", calculator.homotopy(formula, equations=equations), axis)

    return {
        "Dx": calculator.Dx,
        "Dy": calculator.Dy,
        "Dz": calculator.Dz,
        "Dt": lambda formula, times=1: calculator.Dt(formula, times, equations=equations),
        "euler": euler,
        "homotopy": homotopy,
        "integrate": lambda formula, axis="x": calculator.integrate(formula, str(axis)),
        "shift": calculator.shift,
        "delta": calculator.delta,
        "sum": calculator.sum,
        "canonical": lambda formula: calculator.canonical(formula, equations=equations),
        "rank": lru_cache(maxsize=1024)(rank),
        **{function.__name__: function for function in (order, degree, lowest, highest)},
    }


def vocabulary(system: System | None) -> dict[str, Callable[..., Term]]:
    """The functions that the formulas of a rule may call."""
    return functions_for(Equations(system) if system else None)


def read_formula(
    text: str,
    equations: Equations | None,
    names: Mapping[str, Term] = MappingProxyType({}),
    fields: Sequence[str] = (),
    functions: Mapping[str, Callable[..., Term]] | None = None,
) -> Term:
    """A formula in the fields of the equations, in `fields`, and in u, v and w.

    Any name with a derivative or a site is a field too, so a formula need not fit the equations.
    """
    system = equations.system if equations else None
    own: Collection[str] = (*system.fields, *system.parameters) if system else ()
    names = {**(equations._names if equations else {}), **names}
    names = {name: value for name, value in names.items() if name not in own}
    functions = {n: f for n, f in (functions or functions_for(equations)).items() if n not in own}
    words = set(re.findall(r"[^\W_]+", text))
    held = {jet.field for name in words & names.keys() for jet in names[name].jets()}
    extra = {*fields, *USUAL_FIELDS, *held}.difference(own, names)
    if system and not words & extra:
        with suppress(ReadError):
            return read_term(text, system, names=names, functions=functions)
    if (LATTICE_SIGNS.search(text) or (system and system.lattice)) and "n" not in own:
        names.setdefault("n", Term.of(INDEX))
    known = [*(system.fields if system else ()), *sorted(extra)]
    return read_term(text, fields=known, names=names, functions=functions)


def term(formula: Formula, equations: Equations | None = None, /, **names: Formula) -> Term:
    """The term of a formula, which may call the calculator, and use the given names.

    The fields are those of the equations, u, v, w, and any name with a derivative or a site.

    >>> term("Dx(h) + log(u)", h="u^2")
    log(u) + 2*u*u_x
    """
    if isinstance(formula, Term | int | Fraction):
        return Term.constant(formula)
    values = {name: term(value, equations) for name, value in names.items()}
    return read_formula(text_of(formula), equations, values)
