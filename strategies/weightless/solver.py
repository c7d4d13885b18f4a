"""Linear homogeneous systems of algebraic and differential equations in unknown functions.

The solver takes the cheapest move that some equation offers: it solves for an unknown, or
integrates an ODE, whose constants are new unknowns in fewer variables. When no move is cheap,
differential elimination brings one about. Every move keeps the set of solutions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from itertools import count, islice, zip_longest
from typing import NamedTuple

from ...rewriter import Jet, Term
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, nullspace
from ...rewriter.terms import ONE, ZERO
from .elimination import Basis, orderly
from .forms import Form, Unknown, arguments, separated, size, substituted, times
from .genericity import assume_nonzero, never_vanishes
from .ordinary import Solutions, solve_ordinary

# Where the solutions hold arbitrary functions, an unknown may obey no ODE at all.
MAX_ORDER = 4


class Cost(IntEnum):
    """The kinds of move. Those that open no case and write no new function come first."""

    VALUE = 0  # An unknown is given by constants alone.
    QUADRATURE = 1
    ELIMINATION = 2  # An unknown is given by other functions.
    CONSTANTS = 3  # A relation among constants, whose coefficients may all vanish.
    GENERAL = 4


class Move(NamedTuple):
    """To solve an equation for an unknown, as an ODE in `variable` if that is given."""

    cost: Cost
    size: int
    unknown: Unknown
    variable: Jet | None


def _moves(form: Form) -> Iterator[Move]:
    everything = arguments(form)
    groups: defaultdict[Unknown, list[Unknown]] = defaultdict(list)
    for unknown in form:
        groups[unknown.base].append(unknown)
    functions = [unknown for unknown in groups if unknown.variables]
    total = size(form)
    for unknown in functions or groups:
        own = groups[unknown]
        variables = {variable for derivative in own for variable in derivative.order}
        if unknown.variables != everything or len(variables) > 1:
            continue
        variable = min(variables, default=None)
        if variable and any(variable in h.variables for h in functions if h != unknown):
            continue
        leader = max(own, key=orderly)
        lead = form[leader]
        if not never_vanishes(lead):
            cost = Cost.GENERAL if everything else Cost.CONSTANTS
        elif not variable:
            cost = Cost.ELIMINATION if len(functions) > 1 else Cost.VALUE
        else:
            numeric = not any(form[h].parameters() for h in own)
            short = numeric and all(len(form[h]) == 1 for h in own)
            simple = short or len(own) == 1 or len(leader.order) == 1
            plain = numeric or len(form) == 1 or len(lead) == 1
            cost = Cost.QUADRATURE if simple and plain else Cost.GENERAL
        yield Move(cost, total * len(lead) + len(leader.order), unknown, variable)


def _with_lowest(lowest: Unknown, unknown: Unknown) -> tuple[object, ...]:
    return unknown.number != lowest.number, *orderly(unknown)


def _holds_only(unknown: Unknown, form: Form) -> bool:
    return all(other.number == unknown.number for other in form)


class _Equation:
    __slots__ = ("form", "moves", "numbers")

    def __init__(self, form: Form) -> None:
        self.form, self.numbers = form, {unknown.number for unknown in form}
        self.moves = sorted(_moves(form), key=lambda move: (*move[:2], -move.unknown.number))


class Solver:
    """A system on its way to being solved. `unknowns` are those that are not yet eliminated.

    After `solve`, `basis` holds the equations that remain, in passive form.
    """

    def __init__(
        self, unknowns: Sequence[Unknown], forms: Iterable[Form], radicands: Sequence[Term] = ()
    ) -> None:
        self.unknowns, self.radicands = dict.fromkeys(unknowns), radicands
        self.basis = Basis()
        self._numbers = count(max((unknown.number for unknown in unknowns), default=0) + 1)
        self._history: list[dict[Unknown, Form]] = []
        self._integrated: dict[tuple[object, ...], Solutions] = {}
        self._take(forms)

    def _take(self, forms: Iterable[Form]) -> None:
        distinct = {frozenset(p.items()): p for form in forms for p in separated(form)}
        self._equations = list(map(_Equation, distinct.values()))

    def _fresh(self, variables: frozenset[Jet] = frozenset()) -> Unknown:
        unknown = Unknown(next(self._numbers), variables)
        self.unknowns[unknown] = None
        return unknown

    def _assign(self, values: dict[Unknown, Form]) -> None:
        numbers = {unknown.number for unknown in values}
        for unknown in values:
            del self.unknowns[unknown]
        self._history.append(dict(values))
        kept = []
        for equation in self._equations:
            if numbers.isdisjoint(equation.numbers):
                kept.append(equation)
            else:
                checkpoint()
                kept += map(_Equation, separated(substituted(equation.form, values)))
        self._equations = kept

    def values(self) -> dict[Unknown, Form]:
        """Each eliminated unknown, in terms of those that are left."""
        values: dict[Unknown, Form] = {}
        for step in reversed(self._history):
            checkpoint()
            values.update({unknown: substituted(form, values) for unknown, form in step.items()})
        return values

    def solve(self) -> None:
        """Go on until no equation is left, or none of those left can be solved."""
        while True:
            if self._move(Cost.CONSTANTS):
                continue
            self.basis = Basis()
            forms = [equation.form for equation in self._equations]
            early = self.basis.complete(forms, partial(self._offers, Cost.CONSTANTS))
            self._take(early or self.basis.equations.values())
            if not (self._move(Cost.GENERAL) or self._uncouple()):
                return

    def _uncouple(self) -> bool:
        """Derive an ODE in one unknown, of the lowest order that can be solved, and solve it."""
        held = {unknown.base for form in self.basis.equations.values() for unknown in form}
        pairs = [
            (h, variable) for h in sorted(held, key=orderly) for variable in sorted(h.variables)
        ]
        orders = zip_longest(*(self.basis.ordinary(*pair) for pair in pairs))
        for forms in islice(orders, 1 + (self.basis.dimension(held) or MAX_ORDER)):
            for form in filter(None, forms):
                if self._offers(Cost.GENERAL, form):
                    self._equations.append(_Equation(form))
                    return self._move(Cost.GENERAL)
        return False

    def _offers(self, limit: Cost, form: Form) -> bool:
        return any(move.cost <= limit and self._works(form, move) for move in _moves(form))

    def _works(self, form: Form, move: Move) -> bool:
        if move.variable is None:
            return True
        order = max(len(h.order) for h in form if h.base == move.unknown)
        homogeneous, particular = self._integrate(form, move)
        return len(homogeneous) == order and all(p is not None for p in particular)

    def _integrate(self, form: Form, move: Move) -> Solutions:
        assert move.variable is not None
        key = (move.unknown, *form.items())
        if key not in self._integrated:
            own = {len(h.order): c for h, c in form.items() if h.base == move.unknown}
            assume_nonzero(own[max(own)])
            scale = 1 / own[max(own)] if len(form) > 1 else ZERO
            operator = [*(own.get(k, ZERO) * scale for k in range(max(own))), ONE]
            sides = [-c * scale for h, c in form.items() if h.base != move.unknown]
            self._integrated[key] = solve_ordinary(operator, sides, move.variable, self.radicands)
        return self._integrated[key]

    def _move(self, limit: Cost) -> bool:
        while offers := [e for e in self._equations if e.moves and e.moves[0].cost <= limit]:
            checkpoint()
            equation = min(offers, key=lambda e: e.moves[0][:2])
            move = equation.moves.pop(0)
            if move.cost == Cost.CONSTANTS:
                self._solve_constants()
                return True
            if self._works(equation.form, move):
                self._equations.remove(equation)
                self._assign({move.unknown: self._solved(equation.form, move)})
                return True
        return False

    def _solved(self, form: Form, move: Move) -> Form:
        others = {h: c for h, c in form.items() if h.base != move.unknown}
        if move.variable is None:
            assume_nonzero(form[move.unknown])
            return dict(times(others, -1 / form[move.unknown])) if others else {}
        homogeneous, particular = self._integrate(form, move)
        rest = move.unknown.variables - {move.variable}
        value = {h: part for h, part in zip(others, particular, strict=True) if part}
        return value | {self._fresh(rest): solution for solution in homogeneous}

    def _solve_constants(self) -> None:
        """All relations among constants at once, as their minors open the fewest cases."""
        forms = [e.form for e in self._equations if not arguments(e.form)]
        self._equations = [e for e in self._equations if arguments(e.form)]
        constants = sorted({unknown for form in forms for unknown in form}, key=orderly)
        rows = [{k: form[c] for k, form in enumerate(forms) if c in form} for c in constants]
        values: dict[Unknown, Form] = {constant: {} for constant in constants}
        for relation in nullspace(coordinates(rows)):
            new = self._fresh()
            for index, factor in relation.items():
                values[constants[index]][new] = Term.constant(factor)
        self._assign(values)

    def fix_gauge(self, trivial: Sequence[Form]) -> bool:
        """Set to zero some function that takes any value in the solutions that obey `trivial`.

        No solution is lost but for one of those. Says whether there was such a function.
        """
        forms = [*self.basis.equations.values(), *trivial]
        for unknown in sorted(self.unknowns, key=orderly):
            if not unknown.variables:
                continue
            basis = Basis(partial(_with_lowest, unknown))
            # An equation in this function alone settles the question early.
            if basis.complete(forms, partial(_holds_only, unknown)) is None:
                self._assign({unknown: {}})
                return True
        return False

    def confine(self, unknown: Unknown, functions: Sequence[Term]) -> None:
        """Keep only the solutions in which an unknown is a combination of some functions.

        The solutions that can be written of its ODEs are allowed as well.
        """
        allowed = list(functions)
        for equation in self._equations:
            for move in _moves(equation.form):
                if move.unknown == unknown and move.variable:
                    homogeneous, particular = self._integrate(equation.form, move)
                    allowed += filter(None, [*homogeneous, *particular])
        self._assign({unknown: {self._fresh(): function for function in dict.fromkeys(allowed)}})
