"""Rules for the forward difference: Hickman's splitting of the identity, and canonical shifts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from ..calculus import coordinate_integral, total_derivative
from ..terms import (
    ONE,
    WIDTH,
    ZERO,
    Data,
    Generator,
    Jet,
    Layout,
    Term,
    as_fraction,
    by_power,
    divide_in,
    is_inverse,
    jets_of,
    ranking,
)
from .engine import Run
from .grid import Grid
from .rule import Kernel, Rule, Step

# The parts of a term by the site at which each is anchored. None stands for no jet at all.
Parts = dict[int | None, Term]


def _site(generator: Generator) -> int | None:
    return min((jet.shift for jet in jets_of(generator)), default=None)


def by_lowest_site(term: Term) -> Parts:
    """The term as a sum of parts, of which each holds its site and no lower one.

    The split is linear, and commutes with shifts. So it gives a normal form modulo differences.
    """
    if as_fraction(term)[1]:
        return _fraction_by_lowest_site(term)
    layout = term.layout
    sites = [_site(generator) for generator in layout.generators]
    header = WIDTH * sites.count(None)
    half = 1 << header >> 1
    by_bit: defaultdict[int, Data] = defaultdict(dict)
    if header:
        for monomial, coefficient in term.data.items():
            body = (monomial + half) >> header << header
            by_bit[(body & -body).bit_length()][monomial] = coefficient
    else:
        for monomial, coefficient in term.data.items():
            by_bit[(monomial & -monomial).bit_length()][monomial] = coefficient
    groups: dict[int | None, Data] = {}
    for bit, data in by_bit.items():
        group = groups.setdefault(sites[(bit - 1) // WIDTH] if bit else None, data)
        if group is not data:
            group.update(data)
    return {site: Term(layout, data, reduced=True) for site, data in groups.items()}


def _fraction_by_lowest_site(term: Term) -> Parts:
    parts: Parts = {}
    while term.jets():
        site = min(jet.shift for jet in term.jets())
        rest = term
        while inner := [g for g in _atoms(rest) if _site(g) == site]:
            rest = _constant_at_infinity(rest, max(inner, key=ranking))
        parts[site], term = term - rest, rest
    return {**parts, None: term} if term else parts


def _atoms(term: Term) -> list[Generator]:
    """The generators of numerator and denominator."""
    numerator, below = as_fraction(term)
    parts = [numerator, *(polynomial for polynomial, _ in below)]
    return [g for part in parts for g in part.generators() if not is_inverse(g)]


def _constant_at_infinity(term: Term, generator: Generator) -> Term:
    """The coefficient of the power zero, when a fraction is expanded for a large generator."""
    divisor = ONE
    for polynomial, times in as_fraction(term)[1]:
        if generator in polynomial.generators():
            term, divisor = term * polynomial**times, divisor * polynomial**times
    quotient = term if divisor == 1 else divide_in(term, divisor, generator)[0]
    return by_power(quotient, generator).get(0, ZERO)


def by_first_field(term: Term) -> Parts:
    """The parts of a term, by the lowest site of the alphabetically first field in each."""
    groups: defaultdict[int | None, list[Term]] = defaultdict(list)
    for monomial, coefficient in term.data.items():
        part = Term(term.layout, {monomial: coefficient})
        first = min(part.jets(), key=lambda j: (ranking(j.base), j.shift), default=None)
        groups[first.shift if isinstance(first, Jet) else None].append(part)
    return {site: Term.sum(parts) for site, parts in groups.items()}


class Shifting(Rule):
    """Move the parts of a term toward site 0, by Hickman's splitting I = Δ D⁻¹ + D⁻¹.

    `anchor` splits the term by site. Each part moves one site, or with `all_the_way`, to site 0.
    """

    terminates = True

    def __init__(self, name: str, anchor: Callable[[Term], Parts], all_the_way: bool) -> None:
        self.name, self.anchor, self.all_the_way = name, anchor, all_the_way

    def _grid(self, layout: Layout) -> Grid | None:
        return Grid.of(layout) if self.all_the_way and self.anchor is by_lowest_site else None

    def specialise(self, layout: Layout, run: Run) -> Kernel:
        grid = None if run.keeps_flux else self._grid(layout)
        return grid.kernel(layout) if grid else super().specialise(layout, run)

    def rewrite_all(self, term: Term, run: Run) -> Step | None:
        if len(term) > 16 and (grid := self._grid(term.layout)):
            return grid.canonical(term, run.keeps_flux)
        parts = self.anchor(term)
        kept = [parts.pop(0, ZERO), parts.pop(None, ZERO)]
        sites = sorted(site for site in parts if site is not None)
        if not sites:
            return None
        if self.all_the_way and not run.keeps_flux:
            return Step(Term.sum([*kept, *(parts[site].shift(-site) for site in sites)]))
        flux = []
        # What has been moved joins the part of the next site, where much of it cancels.
        for step, path in ((-1, range(sites[-1], 0, -1)), (1, range(sites[0], 0))):
            carried = ZERO
            for site in path:
                moving = Term.sum([carried, parts.get(site, ZERO)])
                carried = moving.shift(step)
                flux.append((1, carried) if step < 0 else (-1, moving))
                if not self.all_the_way or site + step == 0:
                    kept.append(carried)
                    carried = ZERO
        return Step(Term.sum(kept), Term.combination(flux))


class IndexSum(Rule):
    """Sum the part of a term that holds no jet: a polynomial in n is a difference."""

    name = "sum_index"
    terminates = True

    def rewrite_all(self, term: Term, run: Run) -> Step | None:
        free = by_lowest_site(term).get(None)
        flux = coordinate_integral(free, "n") if free else None
        return Step(term - total_derivative(flux, "n"), flux) if flux else None


split_identity = Shifting("split_identity", by_lowest_site, all_the_way=False)
canonical_shift = Shifting("canonical_shift", by_lowest_site, all_the_way=True)
lexicographic_shift = Shifting("lexicographic_shift", by_first_field, all_the_way=True)
sum_index = IndexSum()
