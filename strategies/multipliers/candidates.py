"""The monomials that multipliers are made of, and the densities that hold a time derivative."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import ceil, floor, lcm, prod
from typing import NamedTuple, TypeAlias

from ...rewriter import Coordinate, Jet, System, Term
from ...rewriter.limits import checkpoint
from ...rewriter.terms import ONE, Exponent, Layout, Powers, as_fraction, from_powers
from ..polynomial.monomials import Monomials, count_monomials
from ..scaling import Weights

# The weights of a monomial under each scaling symmetry. No law joins two grades.
Grade: TypeAlias = tuple[Fraction, ...]


class Equation(NamedTuple):
    """The equation of a field: as it is solved, or `cleared` of its denominators."""

    field: str
    cleared: bool = False

    def factor(self, system: System) -> Term:
        """What the solved equation is multiplied by."""
        return _denominator(system.equations[system.leaders[self.field]]) if self.cleared else ONE

    def expression(self, system: System) -> Term:
        """What vanishes on solutions."""
        leader = system.leaders[self.field]
        return (Term.of(leader) - system.equations[leader]) * self.factor(system)


def _denominator(term: Term) -> Term:
    top, below = as_fraction(term)
    depths: Counter[Jet | Coordinate] = Counter()
    for generator, exponent in (pair for powers, _ in top.items() for pair in powers):
        if exponent < 0 and isinstance(generator, Jet | Coordinate):
            depths[generator] = max(depths[generator], ceil(-exponent))
    factors = [*below, *((Term.of(generator), depth) for generator, depth in depths.items())]
    return prod((factor**depth for factor, depth in factors), start=ONE)


def equations_of(system: System) -> list[Equation]:
    """Every equation, and also its cleared form where that differs."""
    return [
        Equation(leader.field, cleared)
        for leader, right in system.equations.items()
        for cleared in (False, True)
        if not cleared or _denominator(right) != ONE
    ]


def degree_of(terms: Iterable[Term]) -> int:
    """The highest degree in the jets that stand outside functions and denominators."""
    monomials = (powers for term in terms for powers, _ in term.items())
    degrees = (sum(e for g, e in powers if isinstance(g, Jet) and e > 0) for powers in monomials)
    return ceil(max(degrees, default=0))


def space_order(jet: Jet) -> int:
    return sum(jet.order[1:])


def order_of(terms: Iterable[Term]) -> int:
    """The highest order in space."""
    return max((space_order(jet) for term in terms for jet in term.jets()), default=0)


def nonlinearity(system: System) -> int:
    """The degree of the equations."""
    return max(1, degree_of(equation.expression(system) for equation in equations_of(system)))


def lag(system: System, jet: Jet) -> int:
    """How many more time derivatives a jet has than initial values can hold."""
    return max(0, jet.order[0] + 1 - max(system.leaders[jet.field].order[0], 1))


def integrations(system: System) -> list[int]:
    """For each equation, the space derivatives that stand on all its highest time derivatives.

    There is one in u_xt = ..., where a multiplier is an integral of the density's Euler image. That
    lowers the order by as much, and may raise the degree in the coordinates.
    """
    return [
        min((space_order(jet) for jet in (leader, *right.jets()) if lag(system, jet)), default=0)
        for leader, right in system.equations.items()
    ]


def jets_within(
    system: System, max_lag: int, size: Callable[[Jet], Exponent], top: Exponent
) -> list[Jet]:
    """The jets within a lag, whose size is at most `top`. It must grow with the order.

    Those with a lag are free. The others may be bound by an equation without time derivatives, as
    u_x is in incompressible flow: off solutions, a multiplier may need them.
    """

    def fits(jet: Jet) -> bool:
        return (system.is_free(jet) or not lag(system, jet)) and size(jet) <= top

    jets = [
        Jet(leader.field).along("t", times)
        for leader in system.equations
        for times in range(max(leader.order[0], 1) + max_lag)
    ]
    jets = [jet for jet in jets if fits(jet)]
    for axis in system.axes:
        for jet in jets:
            if fits(higher := jet.along(axis)):
                jets.append(higher)
    return jets


def prefactors(system: System, degree: int, in_time: int) -> list[Powers]:
    """The monomials in the coordinates up to a degree, and in t up to another."""
    ranges = [range(in_time + 1), *[range(degree + 1)] * len(system.axes)]
    exponents = sorted((e for e in product(*ranges) if sum(e) <= degree), key=sum)
    return [
        tuple((Coordinate(a), k) for a, k in zip("t" + system.axes, powers, strict=True) if k)
        for powers in exponents
    ]


class Grader:
    """The grade of a term, or of its heaviest monomial, under some weights."""

    def __init__(self, gradings: Sequence[Weights] = ()) -> None:
        self.gradings = gradings
        self._weighers: dict[Layout, list[tuple[Callable[[int], int], int]]] = {}

    def weighers(self, layout: Layout) -> list[tuple[Callable[[int], int], int]]:
        if layout not in self._weighers:
            self._weighers[layout] = [grading.packed(layout) for grading in self.gradings]
        return self._weighers[layout]

    def __call__(self, term: Term) -> Grade:
        weighers = self.weighers(term.layout)
        return tuple(Fraction(max(map(weigh, term.data)), parts) for weigh, parts in weighers)


@dataclass(frozen=True)
class Family:
    """The monomials in some jets, each of a positive cost, times some prefactors.

    Each prefactor has a budget, which the cost of the jets beside it may not pass.
    """

    costs: Mapping[Jet, Fraction]
    budgets: Mapping[Powers, Fraction]

    def size(self) -> int:
        """The number of monomials."""
        parts = lcm(*(cost.denominator for cost in self.costs.values()))
        tops = [floor(budget * parts) for budget in self.budgets.values() if budget >= 0]
        sizes = Counter(int(cost * parts) for cost in self.costs.values())
        counts = count_monomials(sizes, max(tops, default=0))
        return sum(sum(counts[: top + 1]) for top in tops)

    def monomials(self, grader: Grader, grades: Iterable[Grade]) -> Iterator[Term]:
        """The monomials of some grades; the cheapest first, for each prefactor."""
        layout = Layout.of([*self.costs, *(g for powers in self.budgets for g, _ in powers)])
        listing = Monomials(layout, self.costs)
        weighers = grader.weighers(layout)
        wanted = {
            tuple(weight * parts for weight, (_, parts) in zip(grade, weighers, strict=True))
            for grade in grades
        }
        groups: defaultdict[tuple[int, tuple[int, ...]], list[int]] = defaultdict(list)
        for size in range(floor(max(self.budgets.values(), default=-1) * listing.parts) + 1):
            for monomial in listing.all(Fraction(size, listing.parts)):
                groups[size, tuple(weigh(monomial) for weigh, _ in weighers)].append(monomial)
        for powers, budget in self.budgets.items():
            checkpoint()
            factor = layout.pack(powers)
            offsets = [weigh(factor) for weigh, _ in weighers]
            for (size, grade), group in groups.items():
                whole = tuple(map(int.__add__, grade, offsets))
                if size <= budget * listing.parts and whole in wanted:
                    yield from (Term(layout, {monomial + factor: 1}) for monomial in group)

    def multipliers(self, factor: Term, grader: Grader, grades: Iterable[Grade]) -> Iterator[Term]:
        """The monomials whose product with a factor has one of some grades."""
        own = grader(factor)
        return self.monomials(grader, [tuple(map(Fraction.__sub__, g, own)) for g in grades])


def coordinate_monomials(system: System, degree: int) -> list[Term]:
    """The monomials in the space coordinates up to a degree."""
    return [from_powers(powers) for powers in prefactors(system, degree, 0)]
