"""The canonical shift in a layout that has the same fields at every site, where a shift is `<<`."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from ..terms import WIDTH, Data, Jet, Layout, Term
from .rule import Kernel, OutgrownError, PackedStep, Step


class Grid(NamedTuple):
    """A site takes `block` bits, and site 0 starts at bit `origin`.

    `layout` goes on far enough to the right for every monomial to be moved up to site 0.
    """

    layout: Layout
    block: int
    origin: int

    @staticmethod
    @lru_cache(maxsize=64)
    def of(layout: Layout) -> Grid | None:
        """The grid of a layout, if that holds just the same jets at consecutive sites around 0."""
        jets = [generator for generator in layout.generators if isinstance(generator, Jet)]
        cell = [jet for jet in jets if not jet.shift]
        if not cell or set(layout.roots) != {1}:
            return None
        low, high = jets[0].shift, jets[-1].shift
        wider = Layout.of(jet.along("n", k) for jet in cell for k in range(low, high - low + 2))
        if wider.generators[: len(layout.generators)] != layout.generators:
            return None
        return Grid(wider, WIDTH * len(cell), -low * WIDTH * len(cell))

    def kernel(self, layout: Layout) -> Kernel:
        """The move of one monomial of the grid's original layout to site 0, without its flux."""
        block, origin, room = self.block, self.origin, WIDTH * len(layout.generators)

        def kernel(monomial: int) -> PackedStep | None:
            distance = ((monomial & -monomial).bit_length() - 1) // block * block - origin
            if not monomial or not distance:
                return None
            moved = monomial >> distance if distance > 0 else monomial << -distance
            if moved.bit_length() >= room:
                raise OutgrownError(self.layout)
            return ((moved, 1),), (), 1

        return kernel

    def canonical(self, term: Term, keeps_flux: bool) -> Step | None:
        """Move each monomial to site 0. For the flux it goes a site at a time, farthest first."""
        block, origin = self.block, self.origin
        below, first = (1 << origin) - 1, (1 << block) - 1 << origin
        # The monomials to be moved, by the number of bits from site 0 to their lowest site.
        waiting: defaultdict[int, list[int]] = defaultdict(list)
        for monomial in [m for m in term.data if m & below or (m and not m & first)]:
            lowest = (monomial & below or monomial) & -monomial
            waiting[(lowest.bit_length() - 1) // block * block - origin].append(monomial)
        if not waiting:
            return None
        rest = term.data.copy()
        flux: Data = {}
        pop = rest.pop
        while waiting:
            distance = max(waiting, key=abs)
            step = min(abs(distance), block) if keeps_flux else abs(distance)
            monomials, remaining = (
                waiting.pop(distance),
                distance - step * (distance // abs(distance)),
            )
            arrived = waiting[remaining] if remaining else []
            for monomial in monomials:
                coefficient = pop(monomial, None)
                if coefficient is None:  # it has cancelled on the way
                    continue
                moved = monomial >> step if distance > 0 else monomial << step
                if keeps_flux:
                    if distance > 0:
                        flux[moved] = coefficient
                    else:
                        flux[monomial] = -coefficient
                earlier = pop(moved, None)
                if earlier is None:
                    rest[moved] = coefficient
                    arrived.append(moved)
                elif total := earlier + coefficient:
                    rest[moved] = total
        return Step(Term(self.layout, rest), Term(self.layout, flux))
