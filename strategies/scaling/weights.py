"""Weights of fields and derivatives, and the ranks that they give to terms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from operator import mul

from ...rewriter import Coordinate, Generator, Jet, Term
from ...rewriter.terms import AXES, Layout, Powers


@dataclass(frozen=True)
class Weights:
    """A weight for each field, and for the derivative along each axis."""

    fields: Mapping[str, Fraction]
    axes: Mapping[str, Fraction]

    def of(self, generator: Generator) -> Fraction:
        """A coordinate weighs minus what its derivative does; n and exp, log, atan weigh 0."""
        if isinstance(generator, Jet):
            steps = zip(AXES, generator.order, strict=True)
            return self.fields[generator.field] + sum(self.axes[a] * k for a, k in steps if k)
        if isinstance(generator, Coordinate):
            return -self.axes.get(generator.name, Fraction(0))
        if generator.function in ("inverse", "root"):
            return self.rank(generator.argument) * (1 if generator.function == "root" else -1)
        return Fraction(0)

    def of_powers(self, powers: Powers) -> Fraction:
        return sum((self.of(g) * exponent for g, exponent in powers), Fraction(0))

    def packed(self, layout: Layout) -> tuple[Callable[[int], int], int]:
        """The weight of a packed monomial as a whole number of parts, and the parts in one."""
        each = [self.of(g) / root for g, root in zip(layout.generators, layout.roots, strict=True)]
        parts = lcm(*(weight.denominator for weight in each))
        whole, digits = [int(weight * parts) for weight in each], layout.digits
        return lambda monomial: sum(map(mul, whole, digits(monomial))), parts

    def rank(self, term: Term) -> Fraction:
        """The highest weight among the monomials of a term."""
        weigh, parts = self.packed(term.layout)
        return Fraction(max(map(weigh, term.data), default=0), parts)


@dataclass(frozen=True)
class Scaling(Weights):
    """The weights by which a system is searched.

    They are `uniform` if all the terms of each equation weigh the same. If not, the coefficients
    of the lighter terms make up the difference: `parameters` are the weights that this gives to
    the system's own, and `hidden` lists the terms that need another, each with its weight.
    `gradings` are a basis of all the scaling symmetries. `free` says that a choice was made.
    """

    uniform: bool = True
    free: bool = False
    gradings: tuple[Weights, ...] = ()
    parameters: Mapping[str, Fraction] = field(default_factory=dict)
    hidden: tuple[tuple[Term, Fraction], ...] = ()

    @property
    def weightless(self) -> list[str]:
        """The fields of weight zero."""
        return [name for name, weight in self.fields.items() if not weight]

    def remarks(self) -> list[str]:
        remarks = []
        if self.free:
            remarks.append("The equations leave the weights free; --weight chooses others.")
        if not self.uniform:
            remarks.append(
                "The terms of an equation differ in weight, so a law's rank is that of its "
                "heaviest term."
            )
        return remarks
