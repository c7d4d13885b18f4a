"""Monomials packed in one int.

A layout gives each generator a slot of WIDTH bits, in the order of their ranking. A monomial is
the sum of `digit << WIDTH * slot`, where a digit is the exponent times the slot's root, and may
be negative. So a product is `+`, the lexicographic order is `<`, and a shift along a regular
lattice layout is `<<`. Digits stay below LIMIT in size, which leaves room to add four monomials
before the result is checked.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import repeat
from math import lcm
from operator import lshift, or_, rshift
from typing import TypeAlias

from ..coefficients import Coefficient
from ..errors import UnsupportedError
from .generators import Call, Coordinate, Generator, ranking, variables_of

WIDTH = 16
DIGIT = (1 << WIDTH) - 1
LIMIT = 1 << (WIDTH - 3)
HALF = 1 << (WIDTH - 1)
INDEX = Coordinate("n")
RELATED = ("inverse", "root")

Exponent: TypeAlias = int | Fraction
Powers: TypeAlias = tuple[tuple[Generator, Exponent], ...]
Data: TypeAlias = dict[int, Coefficient]


def overflow() -> UnsupportedError:
    return UnsupportedError(f"an exponent reaches {LIMIT}, which is too high; use lower powers")


class Layout:
    """Generators in the order of their ranking, each with the denominator of its exponents."""

    __slots__ = ("_hash", "bias", "generators", "indexed", "ones", "related", "roots", "slots")

    def __init__(self, generators: tuple[Generator, ...], roots: tuple[int, ...]) -> None:
        self.generators, self.roots = generators, roots
        self.slots = {generator: slot for slot, generator in enumerate(generators)}
        self.ones = ((1 << WIDTH * len(generators)) - 1) // DIGIT
        self.bias = self.ones * HALF
        # The bits of the generators that satisfy an algebraic relation.
        self.related = self.mask(lambda g: isinstance(g, Call) and g.function in RELATED)
        self.indexed = any(INDEX in variables_of(generator) for generator in generators)
        self._hash = hash((generators, roots))

    @staticmethod
    def of(generators: Iterable[Generator], roots: Mapping[Generator, int] | None = None) -> Layout:
        """The layout of some generators; `roots` names those with fractional exponents."""
        ordered = tuple(sorted(set(generators), key=ranking))
        return interned(ordered, tuple((roots or {}).get(g, 1) for g in ordered))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Layout)
            and (self.generators, self.roots) == (other.generators, other.roots)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return interned, (self.generators, self.roots)

    def __or__(self, other: Layout) -> Layout:
        return self if self is other else _union(self, other)

    @staticmethod
    def union(layouts: Iterable[Layout]) -> Layout:
        """The smallest layout that holds the monomials of all."""
        roots: dict[Generator, int] = {}
        for layout in set(layouts):
            for generator, root in zip(layout.generators, layout.roots, strict=True):
                roots[generator] = lcm(root, roots.get(generator, 1))
        return Layout.of(roots, roots)

    def only(self, slots: Iterable[int]) -> Layout:
        """The layout of some of the slots, given in ascending order."""
        kept = list(slots)
        return interned(tuple(self.generators[s] for s in kept), tuple(self.roots[s] for s in kept))

    def mask(self, wanted: Callable[[Generator], bool]) -> int:
        """All the bits of the slots whose generators are wanted."""
        return sum(DIGIT << WIDTH * s for s, g in enumerate(self.generators) if wanted(g))

    def unit(self, generator: Generator) -> int:
        """The monomial that is the generator to the first power."""
        slot = self.slots[generator]
        return self.roots[slot] << WIDTH * slot

    def pack(self, powers: Iterable[tuple[Generator, Exponent]]) -> int:
        monomial = 0
        for generator, exponent in powers:
            slot = self.slots[generator]
            digit = int(exponent * self.roots[slot])
            if abs(digit) >= LIMIT:
                raise overflow()
            monomial += digit << WIDTH * slot
        return monomial

    def digits(self, monomial: int) -> Sequence[int]:
        """The signed digit of every slot."""
        twos_complement = (monomial + self.bias) ^ self.bias
        raw = twos_complement.to_bytes(len(self.roots) * WIDTH // 8, sys.byteorder)
        view = memoryview(raw).cast("h")
        return view if sys.byteorder == "little" else view[::-1]

    def powers(self, monomial: int) -> Powers:
        generators, roots = self.generators, self.roots
        return tuple(
            (generators[s], digit if roots[s] == 1 else exact(Fraction(digit, roots[s])))
            for s, digit in enumerate(self.digits(monomial))
            if digit
        )

    def occupancy(self, monomials: Collection[int]) -> int:
        """A number that is nonzero in exactly the slots in use. Raises if a digit overflows."""
        used = reduce(or_, monomials, 0)
        spare = self.ones * (DIGIT + 1 - LIMIT)
        if not used & spare:
            return used
        bias, offset = self.bias, self.ones * LIMIT
        if reduce(or_, (m + offset for m in monomials)) & (spare - offset):
            raise overflow()
        return reduce(or_, ((m + bias) ^ bias for m in monomials))

    def occupied(self, occupancy: int) -> list[int]:
        """The slots in which an occupancy is nonzero."""
        return [s for s in range(len(self.roots)) if occupancy >> WIDTH * s & DIGIT]


def exact(value: Exponent) -> Exponent:
    """A whole Fraction as an int."""
    return value.numerator if value.denominator == 1 else value


@lru_cache(maxsize=1 << 12)
def interned(generators: tuple[Generator, ...], roots: tuple[int, ...]) -> Layout:
    return Layout(generators, roots)


@lru_cache(maxsize=1 << 12)
def _union(first: Layout, second: Layout) -> Layout:
    return Layout.union((first, second))


@lru_cache(maxsize=1 << 12)
def _runs(source: Layout, target: Layout) -> list[tuple[int, int, int, int]]:
    """The stretches of slots that move together: (from bit, to bit, mask, change of root)."""
    runs: list[list[int]] = []
    for slot, generator in enumerate(source.generators):
        place = target.slots.get(generator)
        if place is None:
            continue
        factor = target.roots[place] // source.roots[slot]
        start, end, length, own = runs[-1] if runs else (0, 0, 0, None)
        if (start + length, end + length, own) == (slot, place, factor):
            runs[-1][2] += 1
        else:
            runs.append([slot, place, 1, factor])
    return [(WIDTH * a, WIDTH * b, (1 << WIDTH * n) - 1, factor) for a, b, n, factor in runs]


def moved(monomials: Iterable[int], source: Layout, target: Layout) -> Iterable[int] | None:
    """Monomials in another layout, which has every generator in use. None if they stay the same."""
    runs = [] if source is target else _runs(source, target)
    if any(factor > 1 for *_, factor in runs):
        return (target.pack(source.powers(monomial)) for monomial in monomials)
    if len(runs) > 1:
        return _moved_by_runs(monomials, source.bias, runs)
    step = runs[0][1] - runs[0][0] if runs else 0
    return map(lshift if step > 0 else rshift, monomials, repeat(abs(step))) if step else None


def _moved_by_runs(
    monomials: Iterable[int], bias: int, runs: list[tuple[int, int, int, int]]
) -> Iterable[int]:
    offset = sum((bias >> start & mask) << end for start, end, mask, _ in runs)
    for monomial in monomials:
        biased, image = monomial + bias, -offset
        for start, end, mask, _ in runs:
            image += (biased >> start & mask) << end
        yield image


EMPTY = interned((), ())
