"""Linear forms in unknown functions and their derivatives, with terms as coefficients."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from ...rewriter import Generator, Jet, Term, partial_derivative
from ...rewriter.terms import Powers, from_powers, over_common_denominator, variables_of
from .genericity import assume_independent


class Unknown(NamedTuple):
    """A function of `variables`, differentiated once by each entry of `order`, which descends.

    With no variables it is a constant.
    """

    number: int
    variables: frozenset[Jet]
    order: tuple[Jet, ...] = ()

    @property
    def base(self) -> Unknown:
        return Unknown(self.number, self.variables) if self.order else self

    def along(self, variable: Jet) -> Unknown:
        order = sorted((*self.order, variable), reverse=True)
        return Unknown(self.number, self.variables, tuple(order))


Form: TypeAlias = dict[Unknown, Term]


def gathered(entries: Iterable[tuple[Unknown, Term]]) -> Form:
    """The sum of some multiples of unknowns."""
    parts: defaultdict[Unknown, list[Term]] = defaultdict(list)
    for unknown, coefficient in entries:
        parts[unknown].append(coefficient)
    totals = ((h, Term.sum(terms) if terms[1:] else terms[0]) for h, terms in parts.items())
    return {unknown: total for unknown, total in totals if total}


def times(form: Form, factor: Term) -> list[tuple[Unknown, Term]]:
    return [(unknown, coefficient * factor) for unknown, coefficient in form.items()]


def differentiated(form: Form, variables: Iterable[Jet]) -> Form:
    for variable in variables:
        own = [(unknown, partial_derivative(c, variable)) for unknown, c in form.items()]
        raised = [(h.along(variable), c) for h, c in form.items() if variable in h.variables]
        form = gathered(own + raised)
    return form


def substituted(form: Form, values: dict[Unknown, Form]) -> Form:
    """The form with some unknowns replaced. The derivatives that it needs join `values`."""

    def value(unknown: Unknown) -> Form:
        if unknown not in values:
            lower = unknown._replace(order=unknown.order[1:])
            values[unknown] = differentiated(value(lower), unknown.order[:1])
        return values[unknown]

    entries = []
    for unknown, coefficient in form.items():
        known = unknown.base in values
        entries += times(value(unknown), coefficient) if known else [(unknown, coefficient)]
    return gathered(entries)


def arguments(form: Mapping[Unknown, Term]) -> frozenset[Jet]:
    """The variables on which some unknown of a form depends."""
    return frozenset().union(*(unknown.variables for unknown in form))


def size(form: Form) -> int:
    return sum(map(len, form.values()))


def separated(form: Form) -> list[Form]:
    """Equations equivalent to `form = 0`, in no variables but those that their unknowns have.

    The form vanishes identically in any other, so the cofactor of each function of it does.
    """
    inner = arguments(form)
    if all(coefficient.variables() <= inner for coefficient in form.values()):
        return [form] if form else []

    def outer(generator: Generator) -> bool:
        return not variables_of(generator) <= inner

    pieces: defaultdict[Powers, Form] = defaultdict(dict)
    for unknown, top in zip(form, over_common_denominator(list(form.values()))[0], strict=True):
        for powers, cofactor in top.collect(outer).items():
            pieces[powers][unknown] = cofactor.trimmed()
    assume_independent(map(from_powers, pieces))
    return [equation for piece in pieces.values() for equation in separated(piece)]
