"""The descent from leading terms to polynomial densities, one level at a time.

The widest terms of a time derivative come from the edges of the widest monomials alone. So the
terms left to cancel at level q + step call for corrections of level q, and each term names the
few monomials that can produce it. Only those are ever made.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil, lcm

from ...rewriter import Coefficient, Jet, Term
from ...rewriter.calculus import Derivation
from ...rewriter.coefficients import content
from ...rewriter.limits import checkpoint
from ...rewriter.linear import Echelon, Pivot, Row, relations
from ...rewriter.rules import Run, canonical_shift
from ...rewriter.terms import WIDTH, ZERO, Data, Layout, add_into, scaled
from ..framework import termwise
from .edges import LEFT, RIGHT, Edges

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
                0,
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
        self._moves: dict[tuple[int, int], tuple[list[Move], int]] = {}

    def ends(self, monomial: int) -> tuple[int, int]:
        """The positions of a monomial's left and right edges."""
        left_of, right_of = self.left_of, self.right_of
        if self.ordered:
            return left_of[(monomial & -monomial).bit_length()], right_of[monomial.bit_length()]
        parts = [part for mask in self.masks if (part := monomial & mask)]
        left = min([left_of[(part & -part).bit_length()] for part in parts])
        return left, max([right_of[part.bit_length()] for part in parts])

    def canonical(self, monomial: int) -> int:
        excess = ((monomial & -monomial).bit_length() - 1) // self.block * self.block - self.origin
        return monomial >> excess if excess >= 0 else monomial << -excess

    def moves(self, position: int, side: int) -> tuple[list[Move], int]:
        """The terms by which an edge at a position grows a step, and the bits beyond that edge."""
        if (position, side) not in self._moves:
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
            beyond = layout.mask(
                lambda g: isinstance(g, Jet) and side * (edges.position(g, side) - place) > 0
            )
            self._moves[position, side] = found, beyond
        return self._moves[position, side]

    def widest_terms(self, monomial: int) -> Data:
        """The terms of a monomial's time derivative that are a whole step wider than it."""
        column: Data = {}
        left, right = self.ends(monomial)
        for position, side in ((left, LEFT), (right, RIGHT)):
            for bit, change, coefficient in self.moves(position, side)[0]:
                if exponent := monomial >> bit & 0xFFFF:
                    key = self.canonical(monomial + change)
                    if total := column.get(key, 0) + exponent * coefficient:
                        column[key] = total
                    else:
                        del column[key]
        return column

    def producers(self, term: int) -> Iterator[int]:
        """The monomials that can have a given term among their widest."""
        left, right = self.ends(term)
        guard = self.layout.bias
        for position, side in ((left + self.step, LEFT), (right - self.step, RIGHT)):
            moves, beyond = self.moves(position, side)
            for bit, change, _ in moves:
                monomial = term - change
                fits = monomial > 0 and not monomial & guard and not monomial & beyond
                if fits and monomial >> bit & 0xFFFF:
                    yield self.canonical(monomial)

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
        if len(self.masks) == 1:  # with one field, every canonical monomial has the same left edge
            levels = [right - self.left_of[self.origin + 1] for right in self.right_of]
            for monomial, coefficient in data.items():
                parts[levels[monomial.bit_length()]][monomial] = coefficient
        else:
            for monomial, coefficient in data.items():
                left, right = self.ends(monomial)
                parts[right - left][monomial] = coefficient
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
            corrections = _Corrections(self, allowed)
            for monomial in seeds.get(level, ()):
                corrections.include(monomial)
            partials = self._corrected(partials, corrections, int(level * self.parts) + self.step)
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

    def _corrected(
        self, partials: list[Partial], corrections: _Corrections, level: int
    ) -> list[Partial]:
        """The combinations, with corrections, that leave nothing at a level."""
        echelon = corrections.echelon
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
    """The corrections of one level, which join the elimination only when a term calls for them."""

    def __init__(self, descent: Descent, allowed: Callable[[int], bool]) -> None:
        self.descent, self.allowed = descent, allowed
        self.echelon = Echelon(self.supply)
        self.included: set[int] = set()

    def include(self, monomial: int) -> None:
        if monomial not in self.included:
            self.included.add(monomial)
            if self.allowed(monomial):
                column = self.descent.widest_terms(monomial)
                self.echelon.insert(column, {monomial: 1}, supplied=False)

    def supply(self, term: int) -> Pivot | None:
        """A combination of corrections whose highest term is the given one, if there is any.

        Its members are linked to that term through higher terms, so the search follows those.
        """
        descent, pivots = self.descent, self.echelon.pivots
        for monomial in descent.producers(term):
            self.include(monomial)
            if term in pivots:
                return pivots[term]
        queue, reached = [term], {term}
        for current in queue:
            checkpoint()
            for monomial in filter(self.allowed, descent.producers(current)):
                self.include(monomial)
                if term in pivots:
                    return pivots[term]
                higher = [
                    t for t in descent.widest_terms(monomial) if t > term and t not in reached
                ]
                reached.update(higher)
                queue += higher
        return None
