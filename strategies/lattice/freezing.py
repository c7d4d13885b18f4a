"""Freezing: setting some jets to constants, at a point where the equations are regular."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ...rewriter import Call, Generator, InputError, Jet, Term, UnsupportedError, apply_function
from ...rewriter.coefficients import denominator
from ...rewriter.linear import Assumptions, assume_not_all_zero, recording
from ...rewriter.linear.assumptions import current_nonzero, is_recording
from ...rewriter.terms import ZERO, Data, Variable, add_into, variables_of
from ...rewriter.terms.functions import critical_coefficients
from .edges import Edges, Matrix, inverse

POINTS = 7
# Points below this number have the same values at every site.
UNIFORM_POINTS = 4
SINGULAR = (ZeroDivisionError, InputError, UnsupportedError)


class Point(NamedTuple):
    """One of a fixed list of configurations of the lattice."""

    edges: Edges
    number: int

    @property
    def uniform(self) -> bool:
        return self.number < UNIFORM_POINTS

    def value(self, jet: Jet) -> Term:
        """A field that occurs in an exponential gets a value that makes this rational."""
        number, index = self.number, self.edges.states.index(jet.base)
        if number < 2:
            return Term.constant(number)
        site = 0 if self.uniform else 2 * abs(jet.shift) - (jet.shift < 0)
        place = site * len(self.edges.states) + index
        whole = number + place ** max(1, number + 1 - UNIFORM_POINTS)
        for function, argument in (c for flow in self.edges.flows.values() for c in flow.calls()):
            inner = [g.base for g in argument.generators() if isinstance(g, Jet)]
            if function == "exp" and inner == [jet.base]:
                (rate,) = argument.data.values()
                return apply_function("log", whole) * 2 / rate
        return Term.constant(whole)

    def freeze(self, term: Term, frozen: Callable[[Jet], bool]) -> Term:
        """The term with some jets at this point. Raises one of SINGULAR if it has no value."""
        jets = set(filter(frozen, term.jets()))
        if not jets:
            return term
        if self.number < 2 and not term.calls():
            return _at_zero_or_one(term, jets, self.number).trimmed()
        values: dict[Variable, Term] = {jet: self.value(jet) for jet in jets}
        result = _without_constant_calls(term.substitute(values))
        assume_defined(result)
        return result.trimmed()

    def freeze_matrix(self, matrix: Matrix, frozen: Callable[[Jet], bool]) -> Matrix:
        return [[self.freeze(entry, frozen) for entry in row] for row in matrix]


def _at_zero_or_one(term: Term, jets: set[Jet], value: int) -> Term:
    layout = term.layout
    mask, bias = layout.mask(jets.__contains__), layout.bias
    offset = bias & mask
    parts = [(m, ((m + bias) & mask) - offset, c) for m, c in term.data.items()]
    if value:
        total: Data = {}
        add_into(total, [(m - own, c) for m, own, c in parts])
        return Term(layout, total)
    if any((own + bias) & bias != bias for _, own, _ in parts):
        raise ZeroDivisionError
    return Term(layout, {m: c for m, own, c in parts if not own})


def _is_constant(generator: Generator) -> bool:
    return not variables_of(generator)


def _without_constant_calls(term: Term) -> Term:
    """Constant logarithms are independent of all else, so a linear equation holds without them."""
    parts = term.collect(_is_constant)
    for generator, exponent in (pair for powers in parts for pair in powers):
        assert isinstance(generator, Call)
        if exponent < 0 or generator.function not in ("log", "atan", "atanh"):
            raise ZeroDivisionError
    rest = parts.get((), ZERO)
    if any(map(_is_constant, rest.calls())):
        raise ZeroDivisionError
    return rest


def assume_defined(term: Term) -> None:
    """Record that no denominator of a term vanishes identically."""
    if is_recording():
        for below in dict.fromkeys(map(denominator, term.coefficients())):
            assume_not_all_zero([below])
        for call in term.calls():
            assume_not_all_zero(critical_coefficients(call))


def regular_points(edges: Edges, side: int) -> Iterator[Point]:
    """The points at which one side's matrices are invertible, those that assume least first."""
    later = []
    for point in (Point(edges, number) for number in range(POINTS)):
        record, regular = Assumptions(current_nonzero()), False
        with recording(record), suppress(*SINGULAR):
            matrices = (edges.matrix(position, side) for position in edges.classes(side))
            regular = all(inverse(point.freeze_matrix(matrix, bool)) for matrix in matrices)
        if regular and record.sets:
            later.append((len(record.sets), point.number))
        elif regular:
            yield point
    yield from (Point(edges, number) for _, number in sorted(later))
