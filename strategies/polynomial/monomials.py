"""Listing and counting the monomials of a given weight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm

from ...rewriter import Jet
from ...rewriter.limits import checkpoint
from ...rewriter.limits import refuse_if_huge as refuse_if_huge
from ...rewriter.terms import WIDTH, Layout


class Monomials:
    """The monomials in the jets of a layout that have a positive weight, listed by weight."""

    def __init__(self, layout: Layout, weights: Mapping[Jet, Fraction]) -> None:
        self.layout = layout
        each = {layout.slots[j]: w / layout.roots[layout.slots[j]] for j, w in weights.items()}
        self.parts = lcm(*(Fraction(weight).denominator for weight in each.values()))
        self.slots = sorted(each)
        self.sizes = [int(each[slot] * self.parts) for slot in self.slots]
        self._memo: dict[tuple[int, int], list[int]] = {}

    def _below(self, count: int, size: int) -> list[int]:
        """The monomials of a size in the first `count` jets."""
        if size <= 0:
            return [] if size else [0]
        if (count, size) not in self._memo:
            checkpoint()
            self._memo[count, size] = [m for k in range(count) for m in self._topped(k, size)]
        return self._memo[count, size]

    def _topped(self, index: int, size: int, skip: int = 0) -> Iterator[int]:
        """The monomials of a size whose highest jet is the given one, its digit not `skip`."""
        own, start = self.sizes[index], WIDTH * self.slots[index]
        for digit in range(1, size // own + 1):
            if digit != skip:
                top = digit << start
                yield from (top + rest for rest in self._below(index, size - digit * own))

    def all(self, weight: Fraction) -> list[int]:
        """Every monomial of a weight, lowest first."""
        size = weight * self.parts
        return self._below(len(self.slots), int(size)) if size.denominator == 1 else []

    def irreducible(self, weight: Fraction, axis: str) -> list[int]:
        """The monomials that integration by parts leaves alone: a basis modulo exact terms."""
        if (weight * self.parts).denominator != 1:
            return []
        size, layout = int(weight * self.parts), self.layout
        found: list[int] = []
        places = {layout.generators[slot]: index for index, slot in enumerate(self.slots)}
        for jet, index in places.items():
            assert isinstance(jet, Jet)
            lower = places.get(jet.along(axis, -1))
            root = 0 if lower is None else layout.roots[self.slots[index]]
            found += self._topped(index, size, skip=root)
            for second in range(index if lower is None else lower + 1, index):
                rests = self._topped(second, size - root * self.sizes[index])
                found += [layout.unit(jet) + rest for rest in rests]
        return sorted(found)


def count_monomials(sizes: Mapping[int, int], top: int) -> list[int]:
    """The number of monomials of each size to `top`, given the number of variables of each size."""
    divisor_sums = [0] * (top + 1)
    for size, number in sizes.items():
        for multiple in range(size, top + 1, size):
            divisor_sums[multiple] += size * number
    counts = [1]
    for size in range(1, top + 1):
        counts.append(sum(map(int.__mul__, divisor_sums[size:0:-1], counts)) // size)
    return counts


def jet_sizes(bases: Sequence[int], steps: Sequence[int], top: int) -> Counter[int]:
    """The number of jets of each size from 1 to `top`, for fields and axes of given sizes."""
    numbers = [0] * (top + 1)
    for base in bases:
        if base <= top:
            numbers[base] += 1
    for step in steps:
        for size in range(step, top + 1):
            numbers[size] += numbers[size - step]
    return Counter({size: number for size, number in enumerate(numbers) if size and number})


def reachable_sizes(sizes: Iterable[int], top: int) -> list[int]:
    """The sizes from 1 to `top` that some monomial has."""
    reached, mask = 1, (2 << top) - 1
    for size in sizes:
        step = 0 if reached >> size & 1 else size
        while 0 < step <= top:
            reached, step = (reached | reached << step) & mask, 2 * step
    return [size for size, bit in enumerate(reversed(f"{reached:b}")) if size and bit == "1"]
