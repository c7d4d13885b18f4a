"""The factors that a rank cannot bound: functions, denominators and jets without weight."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from fractions import Fraction

from ...rewriter import Call, Jet, System, Term
from ...rewriter.limits import checkpoint
from ...rewriter.terms import ONE, Powers, from_powers


class Factors:
    """Products of the factors that occur in the equations, moved to any site of a window.

    `light` are the jets of weight zero or less. One of those that the equations do not hold as a
    factor may join each product. `usual` is the most factors in one term of the equations.
    """

    def __init__(self, system: System, light: Collection[Jet]) -> None:
        found: dict[Term, None] = {}
        self.usual = 0
        # On the light cone, a symmetry is a part in u_x, u_2x, ... plus its mirror image.
        for right in () if system.light_cone else system.equations.values():
            for powers, _ in right.items():
                counted = list(_factors_of(powers, light))
                self.usual = max(self.usual, sum(times for _, times in counted))
                found.update((_at_site_zero(factor), None) for factor, _ in counted)
        self.repeated = list(found)
        self.single = [Term.of(jet) for jet in light if Term.of(jet) not in found]

    def __bool__(self) -> bool:
        return bool(self.repeated or self.single)

    def products(self, window: int, most: int) -> Iterator[list[Term]]:
        """The products of at most 0, 1, 2, ... repeated factors within the sites n ± window.

        They end where the next would take more than `most` multiplications.
        """
        moved = [
            factor.shift(site)
            for factor in self.repeated
            for site in range(-window, window + 1 - max(_sites(factor)))
        ]
        found, newest = {ONE: None}, [ONE]
        while True:
            yield list(dict.fromkeys(p * extra for extra in (ONE, *self.single) for p in found))
            checkpoint()
            if len(newest) * len(moved) > most:
                return
            following = dict.fromkeys(product * factor for product in newest for factor in moved)
            newest = [product for product in following if product not in found]
            found.update(following)

    def describe(self, count: int, lattice: bool) -> str:
        parts = []
        if self.repeated:
            names = ", ".join(map(str, self.repeated)) + (" and their shifts" if lattice else "")
            parts.append(f"at most {count} factor{'s' * (count != 1)} from {names}")
        if self.single:
            parts.append(f"at most one factor from {', '.join(map(str, self.single))}")
        return "each term has " + ", and ".join(parts)


def _factors_of(powers: Powers, light: Collection[Jet]) -> Iterator[tuple[Term, int]]:
    """The factors of one monomial, each with its multiplicity. Its exponentials count as one."""
    exponentials = tuple((g, e) for g, e in powers if isinstance(g, Call) and g.function == "exp")
    if exponentials:
        yield from_powers(exponentials), 1
    for generator, exponent in powers:
        weightless = isinstance(generator, Jet) and generator._replace(shift=0) in light
        plain = not isinstance(generator, Call) and exponent > 0 and not weightless
        if not plain and (generator, exponent) not in exponentials:
            step = Fraction(1 if exponent > 0 else -1, exponent.denominator)
            yield Term.of(generator) ** step, abs(exponent.numerator)
            if isinstance(generator, Call) and generator.function == "root":
                yield 1 / generator.argument, 0


def _sites(factor: Term) -> list[int]:
    return [jet.shift for jet in factor.jets()] or [0]


def _at_site_zero(factor: Term) -> Term:
    return factor.shift(-min(_sites(factor)))
