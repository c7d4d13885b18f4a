"""The polynomial ansatz: which monomials a search by rank, or by degree and order, may use."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import comb, floor, lcm

from ...rewriter import Coordinate, InputError, Jet, System, Term, UnsupportedError
from ...rewriter.linear import coordinates, independent, recording
from ...rewriter.terms import Generator, Layout, Powers
from ..framework import Bounds, modulo_exact
from ..scaling import Weights
from .monomials import Monomials, count_monomials, jet_sizes, reachable_sizes

# Counting is quadratic in the weight, so beyond this many parts a lower bound has to do.
MAX_COUNTED = 1200
MAX_SIZE = 200_000


class Ansatz:
    """Monomials in a system's jets of positive weight, times powers of its coordinates.

    `sites` are the shifts that occur, on a lattice. `weights` may be None if ranks are not used.
    """

    def __init__(
        self, system: System, bounds: Bounds, weights: Weights | None, sites: range = range(1)
    ) -> None:
        self.system, self.bounds, self.weights, self.sites = system, bounds, weights, sites
        self.axes = system.axes.replace("n", "")
        self.roots: dict[Generator, int] = {}
        by_degree = bounds.top_rank is None and bounds.max_degree is not None
        for right in () if by_degree else system.equations.values():
            for generator, root in zip(right.layout.generators, right.layout.roots, strict=True):
                if isinstance(generator, Jet):
                    home = generator._replace(shift=0)
                    self.roots[home] = lcm(root, self.roots.get(home, 1))

    @cached_property
    def prefactors(self) -> list[Powers]:
        """The monomials in the coordinates, up to the degree that `explicit` allows."""
        names, top = ["t", *self.system.axes], self.bounds.explicit
        exponents = (e for e in product(range(top + 1), repeat=len(names)) if sum(e) <= top)
        return [
            tuple((Coordinate(name), k) for name, k in zip(names, powers, strict=True) if k)
            for powers in sorted(exponents, key=sum)
        ]

    def layout(self, jets: Iterable[Jet]) -> Layout:
        generators = [*jets, *(g for powers in self.prefactors for g, _ in powers)]
        homes = {g: g._replace(shift=0) for g in generators if isinstance(g, Jet)}
        return Layout.of(generators, {g: self.roots.get(home, 1) for g, home in homes.items()})

    def jets(self, weight: Fraction | None = None) -> list[Jet]:
        """The jets within the bound on the order, and of at most a weight."""
        top = self.bounds.max_order

        def fits(jet: Jet) -> bool:
            if top is not None and sum(jet.order[1:]) > top:
                return False
            return weight is None or self._weights.of(jet) <= weight * self.roots.get(jet, 1)

        jets = [state for state in self.system.states if fits(state)]
        for axis in self.axes:
            for jet in jets:
                if fits(higher := jet.along(axis)):
                    jets.append(higher)
        return [jet.along("n", site) for jet in jets for site in self.sites]

    @property
    def _weights(self) -> Weights:
        assert self.weights is not None
        return self.weights

    @cached_property
    def _offsets(self) -> list[Fraction]:
        return [self._weights.of_powers(powers) for powers in self.prefactors]

    def _sizes(self, weight: Fraction, most: int) -> tuple[Counter[int], int, int]:
        """The number of variables of each size, the size of a weight, and the size of 1.

        A size is a weight as a whole number of parts. None is taken beyond `most`.
        """
        bases = [self._weights.of(s) / self.roots.get(s, 1) for s in self.system.states]
        whole = [self._weights.of(state) for state in self.system.states]
        steps = [self._weights.axes[axis] for axis in self.axes]
        parts = lcm(*(w.denominator for w in (*bases, *steps)))
        top = max(0, min(floor(weight * parts), most))
        sizes = jet_sizes([int(w * parts) for w in whole], [int(w * parts) for w in steps], top)
        for own, root in zip(whole, bases, strict=True):
            if own != root:
                sizes.update({int(own * parts): -1, int(root * parts): 1})
        return (
            Counter({s: n * len(self.sites) for s, n in sizes.items() if s and n > 0}),
            top,
            parts,
        )

    def ranks(self, top: Fraction) -> list[Fraction]:
        """The ranks up to `top` that some monomial has."""
        sizes, size, parts = self._sizes(top - min(self._offsets), MAX_SIZE)
        if size == MAX_SIZE:
            raise UnsupportedError(f"rank {top} needs exponents that are too high; lower the bound")
        weights = [Fraction(size, parts) for size in reachable_sizes(sorted(sizes), size)]
        return sorted({w + k for w in weights for k in self._offsets if w + k <= top})

    def wanted_ranks(self) -> list[Fraction]:
        """The ranks that the bounds ask for. It is an error if there is none."""
        top = self.bounds.top_rank
        assert top is not None
        ranks = self.ranks(top)
        if ranks and self.bounds.rank is None:
            return ranks
        if top in ranks:
            return [top]
        heaviest = max(map(self._weights.of, self.system.states))
        above = [r for r in self.ranks(max(top, Fraction(0)) + heaviest + 1) if r > top]
        nearest = " or ".join(map(str, [*ranks[-1:], *above[:1]]))
        weights = ", ".join(f"{field} = {w}" for field, w in self._weights.fields.items())
        raise InputError(
            f"no monomial has rank {top}{'' if self.bounds.rank is not None else ' or less'} "
            f"with the weights {weights}; try rank {nearest}"
        )

    def size(self, rank: Fraction) -> tuple[int, bool]:
        """The number of monomials of a rank, and whether that is only a lower bound."""
        sizes, top, _ = self._sizes(rank - min(self._offsets), MAX_COUNTED)
        return max(count_monomials(sizes, top)) * len(self.prefactors), top == MAX_COUNTED

    def by_rank(self, ranks: Sequence[Fraction], basis: bool = True) -> tuple[Layout, list[int]]:
        """The monomials of some ranks, in their order; with `basis`, modulo exact terms."""
        jets = self.jets(max(ranks) - min(self._offsets))
        monomials = Monomials(self.layout(jets), {jet: self._weights.of(jet) for jet in jets})
        found: list[int] = []
        for rank in ranks:
            for powers, offset in zip(self.prefactors, self._offsets, strict=True):
                if rank > offset:
                    found += self._listed(monomials, rank - offset, powers, basis)
        if (top := self.bounds.max_degree) is not None:
            found = [m for m in found if _degree(monomials.layout.powers(m)) <= top]
        return monomials.layout, self._pruned(monomials.layout, found) if basis else found

    def size_by_degree(self) -> int:
        assert self.bounds.max_degree is not None
        orders = comb((self.bounds.max_order or 0) + len(self.axes), len(self.axes))
        jets = len(self.system.states) * len(self.sites) * orders
        explicit = comb(self.bounds.explicit + len(self.system.axes) + 1, len(self.system.axes) + 1)
        degree = min(self.bounds.max_degree * lcm(*self.roots.values()), 10**4)
        return comb(min(jets, 10**4) + degree, degree) * explicit

    def by_degree(self, basis: bool = True) -> tuple[Layout, list[int]]:
        """The monomials within the bounds on degree and order, by ascending degree."""
        assert self.bounds.max_degree is not None
        jets = self.jets()
        monomials = Monomials(self.layout(jets), dict.fromkeys(jets, Fraction(1)))
        found = [
            monomial
            for size in range(1, self.bounds.max_degree * monomials.parts + 1)
            for powers in self.prefactors
            for monomial in self._listed(monomials, Fraction(size, monomials.parts), powers, basis)
        ]
        return monomials.layout, self._pruned(monomials.layout, found) if basis else found

    def _listed(
        self, monomials: Monomials, weight: Fraction, prefactor: Powers, basis: bool
    ) -> Iterator[int]:
        layout = monomials.layout
        if basis and len(self.axes) == 1:
            listed = monomials.irreducible(weight, self.axes)
        elif basis and self.system.lattice:
            first_site = layout.mask(lambda g: isinstance(g, Jet) and g.shift == 0)
            listed = [monomial for monomial in monomials.all(weight) if monomial & first_site]
        else:
            listed = monomials.all(weight)
        factor = layout.pack(prefactor)
        return (monomial + factor for monomial in listed)

    def _pruned(self, layout: Layout, monomials: list[int]) -> list[int]:
        """In several directions no rule gives a basis, so the Euler operator has to pick one."""
        if len(self.axes) < 2:
            return monomials
        images = modulo_exact([Term(layout, {monomial: 1}) for monomial in monomials], self.axes)
        with recording(None):
            return [monomials[index] for index in independent(coordinates(images))]


def _degree(powers: Powers) -> Fraction:
    return sum((Fraction(e) for g, e in powers if isinstance(g, Jet)), Fraction(0))


def blocks(
    layout: Layout, monomials: Iterable[int], gradings: Sequence[Weights]
) -> list[list[int]]:
    """The monomials, split by their weight under every scaling. No law joins two blocks."""
    weighers = [grading.packed(layout)[0] for grading in gradings]
    groups: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for monomial in monomials:
        groups[tuple(weigh(monomial) for weigh in weighers)].append(monomial)
    return list(groups.values())
