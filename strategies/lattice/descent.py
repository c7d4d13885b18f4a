"""The descent from leading terms to polynomial densities, one level at a time.

The widest terms of a time derivative come from the edges of the widest monomials alone. So the
terms left to cancel at level q + step call for corrections of level q, and each term names the
few monomials that can produce it. Only those are ever made.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import ceil, lcm
from typing import TypeVar

from ...rewriter import Coefficient, Jet, Term
from ...rewriter.calculus import Derivation
from ...rewriter.coefficients import content
from ...rewriter.limits import checkpoint
from ...rewriter.linear import Echelon, Pivot, Row, relations
from ...rewriter.rules import Run, canonical_shift
from ...rewriter.terms import DIGIT, WIDTH, ZERO, Data, Layout, add_into, scaled
from ..framework import termwise
from .edges import LEFT, RIGHT, Edges

Value = TypeVar("Value")
# (bit of the edge jet's slot, change of the monomial, coefficient)
Move = tuple[int, int, Coefficient]
# The tags of a recipe are monomials, which are positive, or -1 - k for partial solution k.
# A partial solution: a density so far, and by level the terms of its rate still to be cancelled.
Partial = tuple[Data, dict[int, Data]]


class Descent:
    """Packed monomials whose lowest site is 0, up to a level. Positions count in `parts`."""

    def __init__(self, edges: Edges, top_level: Fraction) -> None:
        self.edges = edges
        offsets = [p for side in edges.offsets.values() for p in side.values()]
        self.parts = lcm(edges.step.denominator, *(p.denominator for p in offsets))
        self.step = int(edges.step * self.parts)
        shifts = [jet.shift for flow in edges.flows.values() for jet in flow.jets()]
        margin = max(map(abs, shifts), default=0)
        self.last_site = ceil(top_level + edges.step + max(offsets) - min(offsets)) + margin
        sites = range(-margin, self.last_site + margin + 1)
        self.layout = Layout.of(state.along("n", k) for state in edges.states for k in sites)
        self.jets = [g for g in self.layout.generators if isinstance(g, Jet)]
        self.block = WIDTH * len(edges.states)
        self.origin = self.block * margin
        # Time is rescaled so that the flows have no fractions.
        scale = content([c for flow in edges.flows.values() for c in flow.data.values()])
        self.flows = {state: flow / scale for state, flow in edges.flows.items()}
        self.rate = Derivation(
            lambda v: self.flows[v.base].shift(v.shift) if isinstance(v, Jet) else ZERO
        )
        # The position of each edge of the jet in whose slot a bit length falls.
        self.left_of, self.right_of = (
            [
                -(10**9),  # no jet at all
                *(
                    int(edges.position(j, side) * self.parts)
                    for j in self.jets
                    for _ in range(WIDTH)
                ),
            ]
            for side in (LEFT, RIGHT)
        )
        self.masks = [self.layout.mask(_is_state(state)) for state in edges.states]
        self.ordered = all(sorted(p[1:]) == p[1:] for p in (self.left_of, self.right_of))
        # If the slots are in the order of their positions, site 0 alone tells the left edge.
        self.head = (1 << self.origin + self.block) - 1
        self.left_edges = _Table(lambda head: self.left_of[(head & -head).bit_length()])

    def left_edge(self, monomial: int) -> int:
        """The position of a canonical monomial's left edge."""
        if self.ordered:
            return self.left_edges[monomial & self.head]
        parts = (part for mask in self.masks if (part := monomial & mask))
        return min(self.left_of[(part & -part).bit_length()] for part in parts)

    def right_edge(self, monomial: int) -> int:
        return max(self.right_of[(monomial & mask).bit_length()] for mask in self.masks)

    def canonical(self, monomial: int) -> int:
        excess = ((monomial & -monomial).bit_length() - 1) // self.block * self.block - self.origin
        return monomial >> excess if excess >= 0 else monomial << -excess

    def moves(self, position: int, side: int) -> tuple[list[Move], int]:
        """The terms by which an edge at a position grows a step, and the bits beyond that edge."""
        edges, layout, place = self.edges, self.layout, Fraction(position, self.parts)
        outer = set(edges.jets_at(place + side * edges.step, side))
        growing = layout.mask(outer.__contains__)
        found = [
            (WIDTH * layout.slots[jet], monomial - layout.unit(jet), c)
            for jet in edges.jets_at(place, side)
            if (flow := self.flows[jet.base].shift(jet.shift)).jets() <= layout.slots.keys()
            and jet in layout.slots
            for monomial, c in flow.packed(layout).items()
            if monomial & growing
        ]
        positions = (self.right_of if side == RIGHT else self.left_of)[1::WIDTH]
        beyond = (DIGIT << WIDTH * s for s, p in enumerate(positions) if side * (p - position) > 0)
        return found, sum(beyond)

    def canonical_rate(self, density: Term) -> Mapping[None, Term]:
        run = Run(self.rate(density), axis="n", keeps_flux=False)
        return {None: run.apply(canonical_shift).term}

    def add_rate(self, pending: dict[int, Data], density: Data, below: int) -> None:
        """Add the terms of a density's time derivative, under a level, to those to be cancelled."""
        rate = self.canonical_rate(Term(self.layout, density))[None].packed(self.layout)
        for level, part in self._by_level(_without_constant(rate)).items():
            if level in pending:
                add_into(pending[level], part.items())
            elif level < below:
                pending[level] = part

    def _by_level(self, data: Data) -> dict[int, Data]:
        parts: defaultdict[int, Data] = defaultdict(dict)
        if self.ordered:
            left_edges, right_of, head = self.left_edges, self.right_of, self.head
            for monomial, coefficient in data.items():
                level = right_of[monomial.bit_length()] - left_edges[monomial & head]
                parts[level][monomial] = coefficient
        else:
            for monomial, coefficient in data.items():
                parts[self.right_edge(monomial) - self.left_edge(monomial)][monomial] = coefficient
        return parts

    def densities(
        self,
        seeds: Mapping[Fraction, Iterable[int]],
        narrow: Sequence[int],
        allowed: Callable[[int], bool],
    ) -> list[Data]:
        """A basis of the conserved sums of allowed monomials.

        `seeds` holds, by level, the monomials of every possible leading term. `narrow` are all
        the allowed monomials up to the narrow level.
        """
        partials: list[Partial] = []
        for level in reversed(
            self.edges.levels(self.edges.narrow, max(seeds, default=Fraction(0)))
        ):
            corrections = _Corrections(self, int(level * self.parts), allowed)
            for monomial in seeds.get(level, ()):
                corrections.include(monomial)
            partials = self._corrected(partials, corrections)
        rows: list[Row] = []
        terms = [Term(self.layout, {monomial: 1}) for monomial in narrow]
        echelon = Echelon(lambda key: None if key else (1, (), ()))
        for monomial, rate in zip(narrow, termwise(self.canonical_rate, terms), strict=True):
            echelon.insert(dict(rate.get(None, ZERO).packed(self.layout)), {monomial: 1})
        for index, (_, pending) in enumerate(partials):
            left = {m: c for part in pending.values() for m, c in part.items()}
            rows.append(echelon.reduce(left, {-1 - index: 1}, fully=True))
        recipes = relations(rows + echelon.leftovers())
        return [_combined(recipe, partials, recipe is recipes[-1])[0][0] for recipe in recipes]

    def _corrected(self, partials: list[Partial], corrections: _Corrections) -> list[Partial]:
        """The combinations, with corrections, that leave nothing a step above those."""
        echelon, level = corrections.echelon, corrections.level + self.step
        rows = [
            echelon.reduce(pending.pop(level, {}), {-1 - index: 1}, fully=True)
            for index, (_, pending) in enumerate(partials)
        ]
        following, recipes = [], relations(rows + echelon.leftovers())
        for recipe in recipes:
            partial, correction = _combined(recipe, partials, recipe is recipes[-1])
            self.add_rate(partial[1], correction, level)
            following.append(partial)
        return following


def _without_constant(data: Data) -> Data:
    return {m: c for m, c in data.items() if m} if 0 in data else data


def _is_state(state: Jet) -> Callable[[object], bool]:
    return lambda generator: isinstance(generator, Jet) and generator.base == state


def _combined(recipe: Data, partials: list[Partial], last: bool) -> tuple[Partial, Data]:
    """A recipe's combination of partial solutions, and apart from it, its new monomials.

    The `last` recipe may take over the data of the partial solutions.
    """
    density: Data = {}
    pending: dict[int, Data] = {}

    def added(total: Data | None, part: Data, factor: Coefficient) -> Data:
        if not total:
            return scaled(part if last else part.copy(), factor)
        add_into(total, part.items(), factor)
        return total

    for index, (earlier, rates) in enumerate(partials):
        if factor := recipe.pop(-1 - index, 0):
            density = added(density, earlier, factor)
            for level, part in rates.items():
                pending[level] = added(pending.get(level), part, factor)
    density.update(recipe)
    return (density, pending), recipe


class _Corrections:
    """The corrections of one level, which join the elimination only when a term calls for them.

    At a given level, a monomial's left edge fixes its right edge, and so the moves of both.
    """

    def __init__(self, descent: Descent, level: int, allowed: Callable[[int], bool]) -> None:
        self.descent, self.level, self.allowed = descent, level, allowed
        self.echelon = Echelon(self.supply)
        # The widest terms of each monomial that has been met.
        self.columns: dict[int, tuple[int, ...]] = {}
        self.outward, self.inward = _Table(self._outward), _Table(self._inward)
        # A canonical monomial has these bits of site 0, and none of the sites below.
        self.below = (1 << descent.origin) - 1
        self.first = (1 << descent.block) - 1 << descent.origin

    def _outward(self, left: int) -> list[Move]:
        moves = self.descent.moves
        return moves(left, LEFT)[0] + moves(left + self.level, RIGHT)[0]

    def _inward(self, left: int) -> list[tuple[int, int, int]]:
        """For a term one step wider: a producer's edge slot, the change, and bits it must lack."""
        descent = self.descent
        sides = descent.moves(left + descent.step, LEFT), descent.moves(left + self.level, RIGHT)
        return [
            (DIGIT << bit, change, beyond | descent.layout.bias)
            for moves, beyond in sides
            for bit, change, _ in moves
        ]

    def include(self, monomial: int) -> tuple[int, ...]:
        """Add a monomial, and return the terms of its time derivative that are a step wider."""
        terms = self.columns.get(monomial)
        if terms is not None:
            return terms
        column: Data = {}
        if self.allowed(monomial):
            for bit, change, coefficient in self.outward[self.descent.left_edge(monomial)]:
                if exponent := monomial >> bit & DIGIT:
                    key = monomial + change
                    if key & self.below or not key & self.first:
                        key = self.descent.canonical(key)
                    if total := column.pop(key, 0) + exponent * coefficient:
                        column[key] = total
            terms = tuple(column)
            self.echelon.insert(column, {monomial: 1}, supplied=False)
        self.columns[monomial] = terms or ()
        return terms or ()

    def supply(self, term: int) -> Pivot | None:
        """A combination of corrections whose highest term is the given one, if there is any.

        Its members are linked to that term through higher terms, so the search follows those.
        """
        descent, pivots, queue = self.descent, self.echelon.pivots, [term]
        reached: set[int] = set()
        for current in queue:
            for slot, change, forbidden in self.inward[descent.left_edge(current)]:
                monomial = current - change
                if monomial & forbidden or not monomial & slot:
                    continue
                if monomial & self.below or not monomial & self.first:
                    monomial = descent.canonical(monomial)
                terms = self.include(monomial)
                if pivot := pivots.get(term):
                    return pivot
                for other in terms:
                    if other > term and other not in reached:
                        reached.add(other)
                        queue.append(other)
                        if not len(queue) & 255:
                            checkpoint()
        return None


class _Table(dict[int, Value]):
    """The values of a function, each computed when it is first looked up."""

    def __init__(self, function: Callable[[int], Value]) -> None:
        self.function = function

    def __missing__(self, key: int) -> Value:
        return self.setdefault(key, self.function(key))
