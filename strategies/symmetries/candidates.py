"""The candidates for a characteristic: a factor times a monomial, in the component of one field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import ceil, comb, floor, lcm
from typing import NamedTuple

from ...rewriter import Jet, System, Term
from ...rewriter.limits import checkpoint
from ...rewriter.terms import Exponent, from_powers, is_inverse
from ..framework import Bounds
from ..polynomial.ansatz import Ansatz
from ..polynomial.monomials import Monomials, count_monomials
from ..polynomial.undetermined import span_bound
from ..scaling import Scaling
from .factors import Factors

# Where conslaw chooses the class, it takes the wider one up to this many candidates.
ROOMY = 4_000
ROOMY_WITH_PARAMETERS = 1_000
ROOMY_WITH_FRACTIONS = 250
ROOMY_WITH_EXPONENTS = 60


class Candidate(NamedTuple):
    field: str
    term: Term


def free_jets(system: System, order: int) -> list[Jet]:
    """The free jets at site n, to an order in space, and in time to that of the equations."""
    jets = [
        Jet(leader.field).along("t", times)
        for leader in system.equations
        for times in range(leader.order[0] + 1)
    ]
    for axis in system.axes.replace("n", ""):
        jets = [jet.along(axis, k) for jet in jets for k in range(order + 1 - sum(jet.order[1:]))]
    return [jet for jet in jets if system.is_free(jet)]


def degree_of(term: Term) -> Exponent:
    """The highest degree of a monomial in the jets, not counting denominators and functions."""
    monomials = (powers for powers, _ in term.items())
    return max((sum(e for g, e in m if isinstance(g, Jet) and e > 0) for m in monomials), default=0)


def reach(system: System) -> int:
    """How far from site n the equations look."""
    return max(1, *(abs(v.shift) for v in system.variables if isinstance(v, Jet)))


def _widest_term(system: System) -> int:
    """The most shifts that one term of the equations spans, together with site n."""
    sites = (
        [0, *(jet.shift for jet in monomial.jets())]
        for right in system.equations.values()
        for monomial in right.monomials()
    )
    return max([1, *(max(own) - min(own) for own in sites)])


class Candidates:
    """The class that is searched for one rank, or without a rank for a degree and an order.

    On a lattice it holds the sites n ± `window`, and each monomial spans at most `span` shifts
    together with site n. Unless the bounds fix them, both are what the rank's worth of time
    derivatives can reach. If that is too many, the span gives way, and then the number of factors.
    """

    def __init__(
        self, system: System, bounds: Bounds, scaling: Scaling | None, rank: Fraction | None
    ) -> None:
        self.system, self.bounds, self.scaling, self.rank = system, bounds, scaling, rank
        self.ansatz = Ansatz(system, bounds, scaling)
        self.order = span_bound(bounds) if system.lattice else bounds.max_order
        light = [] if rank is None else [j for j in self._jets(Fraction(0)) if self._size(j) <= 0]
        self.factors = Factors(system, light)
        steps = self._steps()
        chosen = reach(system) * steps if self.order is None else self.order
        self.window = chosen if system.lattice else 0
        self.span = 2 * self.window
        products = self.factors.products(self.window, 4 * self.room)
        self.count, self.products = 0, next(products)
        for more in islice(products, self.factors.usual):
            self.count, self.products = self.count + 1, more
        if self.order is None and self.size() > self.room:
            self.span = min(self.span, _widest_term(system) * steps)
        for more in islice(products, 2 * steps * self.factors.usual):
            if self.size(more) > self.room:
                break
            self.count, self.products = self.count + 1, more

    @cached_property
    def room(self) -> int:
        """How many candidates are searched quickly. Unknown exponents split into many cases."""
        if any(factor.parameters() for factor in self.factors.repeated):
            return ROOMY_WITH_EXPONENTS
        if any(is_inverse(g) for factor in self.factors.repeated for g in factor.generators()):
            return ROOMY_WITH_FRACTIONS
        return ROOMY_WITH_PARAMETERS if self.system.parameters else ROOMY

    def _steps(self) -> int:
        """How many time derivatives lead from the first field to the heaviest monomial."""
        if self.rank is None or self.scaling is None:
            return 1
        gain = self.rank - self.scaling.fields[self.system.fields[0]]
        time = self.scaling.axes["t"]
        return max(1, ceil(gain / time if time > 0 else gain) + self.bounds.explicit)

    def limitation(self) -> str:
        """In words, how the class is narrower than the bounds; empty if it is not."""
        parts = []
        if self.system.lattice and self.order is None:
            parts.append(f"sites n-{self.window} to n+{self.window} (--max-shift sets others)")
            if self.span < 2 * self.window:
                parts.append(f"each monomial within {self.span + 1} adjacent sites that include n")
        if self.factors:
            parts.append(self.factors.describe(self.count, self.system.lattice))
        return "; ".join(parts)

    def _size(self, jet: Jet) -> Fraction:
        """What a jet adds to the measure that is bounded: the weight, or else the degree."""
        return self.scaling.of(jet) if self.scaling and self.rank is not None else Fraction(1)

    def _root(self, jet: Jet) -> int:
        return self.ansatz.roots.get(jet, 1)

    def _jets(self, top: Fraction) -> list[Jet]:
        """The jets at site n of which a power has at most this size."""
        order = self.order or 0
        if self.scaling and self.rank is not None and self.ansatz.axes:
            lightest = min(map(self._size, free_jets(self.system, 0)))
            most = top * max(self.ansatz.roots.values(), default=1) - lightest
            order = floor(most / min(self.scaling.axes[axis] for axis in self.ansatz.axes))
            order = order if self.order is None else min(order, self.order)
        return [j for j in free_jets(self.system, order) if self._size(j) <= top * self._root(j)]

    def _heads(self, products: Sequence[Term]) -> list[tuple[str, Term, Fraction]]:
        """Each field and factor, with the most that the monomial after them may measure."""
        factors = [from_powers(powers) * p for powers in self.ansatz.prefactors for p in products]
        fields = self.system.fields
        if self.rank is None or self.scaling is None:
            return [(f, p, Fraction(self.bounds.max_degree or 0)) for f in fields for p in factors]
        weights, own = self.scaling.fields, [self.scaling.rank(p) for p in factors]
        heads = (
            (field, factor, self.rank + weights[field] - weights[fields[0]] - weight)
            for field in fields
            for factor, weight in zip(factors, own, strict=True)
        )
        return [head for head in heads if head[2] >= 0]

    def _counts(self, top: Fraction) -> tuple[list[int], int]:
        """The number of monomials of each size up to one, in parts of a unit."""
        sizes = [self._size(j) / self._root(j) for j in self._jets(top) if self._size(j) > 0]
        parts = lcm(*(size.denominator for size in sizes))

        def within(sites: int) -> list[int]:
            numbers = Counter(int(size * parts) for size in sizes * sites)
            return count_monomials(numbers, floor(top * parts))

        places = self._windows()
        whole, shared = within(self.span + 1), within(self.span)
        counts = [len(places) * (a - b) + b for a, b in zip(whole, shared, strict=True)]
        if (degree := self.bounds.max_degree) is not None:
            degree *= max(self.ansatz.roots.values(), default=1)
            most = comb(len(sizes) * (2 * self.window + 1) + degree, degree)
            counts = [min(count, most) for count in counts]
        return counts, parts

    def _windows(self) -> list[range]:
        first, last = max(-self.window, -self.span), min(0, self.window - self.span)
        return [range(start, start + self.span + 1) for start in range(first, last + 1)]

    def _sizes(self, top: Fraction, parts: int) -> range:
        """The sizes, in parts, that go with a head: the top alone if the weights are uniform."""
        exact = self.rank is not None and self.scaling and self.scaling.uniform
        return range(ceil(top * parts) if exact else 0, floor(top * parts) + 1)

    def size(self, products: Sequence[Term] | None = None) -> int:
        """About how many candidates there are."""
        tops = Counter(top for _, _, top in self._heads(products or self.products))
        counts, parts = self._counts(max(tops, default=Fraction(0)))
        return sum(n * counts[size] for top, n in tops.items() for size in self._sizes(top, parts))

    def ranks(self) -> list[Fraction]:
        """The ranks up to that of the class which some candidate has."""
        assert self.rank is not None
        tops = {top for _, _, top in self._heads(self.products)}
        counts, parts = self._counts(max(tops, default=Fraction(0)))
        sizes = [Fraction(size, parts) for size, count in enumerate(counts) if count]
        ranks = {self.rank - top + size for top in tops for size in sizes if size <= top}
        if self.factors.repeated and min(ranks, default=self.rank) < self.rank:
            # A lower rank has room for more factors, and denominators then lead lower still.
            lower = Candidates(self.system, self.bounds, self.scaling, min(ranks))
            ranks.update(lower.ranks() if lower.count > self.count else ())
        return sorted(ranks)

    def __iter__(self) -> Iterator[Candidate]:
        heads = self._heads(self.products)
        jets = self._jets(max((top for _, _, top in heads), default=Fraction(0)))
        sizes = {jet: self._size(jet) for jet in jets if self._size(jet) > 0}
        sites = range(-self.window, self.window + 1)
        layout = self.ansatz.layout(jet.along("n", site) for jet in sizes for site in sites)
        listings = [
            Monomials(layout, {j.along("n", site): w for j, w in sizes.items() for site in window})
            for window in self._windows()
        ]
        parts, degree = listings[0].parts, self.bounds.max_degree
        for field, factor, top in heads:
            own = 0 if self.rank is None else degree_of(factor)
            for size in self._sizes(top, parts):
                checkpoint()
                listed = {m for listing in listings for m in listing.all(Fraction(size, parts))}
                for monomial in sorted(listed):
                    term = Term(layout, {monomial: 1})
                    if degree is None or own + degree_of(term) <= degree:
                        yield Candidate(field, term * factor)
