"""Differential elimination: Riquier's passive form of a linear homogeneous system.

In a passive system each equation is solved for its leader, and every consequence reduces to
zero. The derivatives that are not those of a leader may then take any values at a point, so
their number is the dimension of the space of solutions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import combinations, count, product
from typing import Any, TypeAlias

from ...rewriter import Jet
from ...rewriter.limits import checkpoint
from ...rewriter.terms import ONE
from .forms import Form, Unknown, differentiated, gathered, separated, size, times
from .genericity import assume_nonzero, never_vanishes

Ranking: TypeAlias = Callable[[Unknown], tuple[Any, ...]]


def orderly(unknown: Unknown) -> tuple[Any, ...]:
    """The ranking by order first, which keeps the equations small."""
    return len(unknown.variables), len(unknown.order), unknown.number, unknown.order


def _beyond(unknown: Unknown, other: Unknown) -> list[Jet]:
    """The differentiations that the first has and the second lacks."""
    return list((Counter(unknown.order) - Counter(other.order)).elements())


def _is_derivative(unknown: Unknown, leader: Unknown) -> bool:
    return unknown.number == leader.number and not _beyond(leader, unknown)


class Basis:
    """Monic equations by their leaders, of which none is a derivative of another."""

    def __init__(self, ranking: Ranking = orderly) -> None:
        self.ranking = ranking
        self.equations: dict[Unknown, Form] = {}
        self._prolonged: dict[Unknown, Form] = {}

    def _equation_for(self, unknown: Unknown) -> Form | None:
        if unknown not in self._prolonged:
            leader = next((h for h in self.equations if _is_derivative(unknown, h)), None)
            if leader is None:
                return None
            steps = _beyond(unknown, leader)
            self._prolonged[unknown] = differentiated(self.equations[leader], steps)
        return self._prolonged[unknown]

    def reduce(self, form: Form) -> Form:
        """The form modulo the equations: no derivative of a leader is left in it."""
        while True:
            checkpoint()
            for unknown in sorted(form, key=self.ranking, reverse=True):
                if equation := self._equation_for(unknown):
                    form = gathered([*form.items(), *times(equation, -form[unknown])])
                    break
            else:
                return form

    def complete(self, forms: Iterable[Form], wanted: Callable[[Form], bool]) -> list[Form] | None:
        """Take in equations until the basis is passive, and return None.

        If a `wanted` equation turns up first, return an equivalent system that holds it.
        """
        pending: list[tuple[Any, ...]] = []
        serial = count()

        def push(form: Form, late: bool = False) -> None:
            leader = max(form, key=self.ranking)
            heappush(pending, (late, len(leader.order), size(form), next(serial), form))

        for form in forms:
            push(form)
        while pending:
            late, *_, form = heappop(pending)
            pieces = separated(self.reduce(form))
            if any(map(wanted, pieces)):
                return [*pieces, *self.equations.values(), *(entry[-1] for entry in pending)]
            if len(pieces) != 1:
                for piece in pieces:
                    push(piece)
            elif late or never_vanishes(pieces[0][max(pieces[0], key=self.ranking)]):
                for displaced in self._insert(pieces[0]):
                    push(displaced)
            else:  # Dividing by its leader would open a case, which the others may spare.
                push(pieces[0], late=True)
            if not pending:
                for condition in filter(None, map(self.reduce, self._conditions())):
                    push(condition)
        return None

    def _insert(self, form: Form) -> list[Form]:
        leader = max(form, key=self.ranking)
        assume_nonzero(form[leader])
        displaced = [self.equations.pop(h) for h in [*self.equations] if _is_derivative(h, leader)]
        self.equations[leader] = dict(times(form, 1 / form[leader]))
        self._prolonged.clear()
        return displaced

    def _conditions(self) -> Iterator[Form]:
        """Cross derivatives agree, and no leader varies with what it does not depend on."""
        for leader, form in self.equations.items():
            others = {v for unknown in form for v in unknown.variables} - leader.variables
            others |= {v for c in form.values() for v in c.jets()} - leader.variables
            yield from (differentiated(form, [variable]) for variable in sorted(others))
        for first, second in combinations(self.equations, 2):
            if first.number == second.number:
                left = differentiated(self.equations[first], _beyond(second, first))
                right = differentiated(self.equations[second], _beyond(first, second))
                yield gathered([*left.items(), *((h, -c) for h, c in right.items())])

    def ordinary(self, unknown: Unknown, variable: Jet) -> Iterator[Form | None]:
        """For each order in turn, None; then the first ODE for one unknown that the basis implies.

        The ODE is the first linear relation among the reduced derivatives. It may hold other
        unknowns, but none that depends on the variable.
        """
        rows: list[tuple[Unknown, Form, Form]] = []
        reduced = self.reduce({unknown: ONE})
        while True:
            row, recipe = reduced, {unknown: ONE}
            for pivot, other, made_of in rows:
                if factor := row.get(pivot):
                    row = gathered([*row.items(), *times(other, -factor)])
                    recipe = gathered([*recipe.items(), *times(made_of, -factor)])
            varying = [h for h in row if variable in h.variables]
            if not varying:
                yield gathered([*recipe.items(), *times(row, -ONE)])
                return
            yield None
            pivot = min(varying, key=lambda h: (not never_vanishes(row[h]), len(row[h])))
            assume_nonzero(row[pivot])
            scale = 1 / row[pivot]
            rows.append((pivot, dict(times(row, scale)), dict(times(recipe, scale))))
            unknown, reduced = unknown.along(variable), differentiated(reduced, [variable])
            reduced = self.reduce(reduced)

    def dimension(self, unknowns: Iterable[Unknown]) -> int | None:
        """The dimension of the solutions of a passive basis, or None if it is infinite."""
        total = 0
        for unknown in unknowns:
            leaders = [h for h in self.equations if h.number == unknown.number]
            variables = sorted(unknown.variables, reverse=True)
            pure = [[len(h.order) for h in leaders if set(h.order) <= {v}] for v in variables]
            if not all(pure):
                return None
            for counts in product(*(range(min(orders)) for orders in pure)):
                order = tuple(v for v, k in zip(variables, counts, strict=True) for _ in range(k))
                total += not any(_is_derivative(unknown._replace(order=order), h) for h in leaders)
        return total
