"""Sums whose coefficients are Laurent polynomials in parameters, as sums with integer coefficients.

The parameters' exponents join the packed monomial, below its own. Products of many such sums then
run on plain integers, and each coefficient is put together once, at the end.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import lcm
from typing import NamedTuple

from .fields import Field, compositum
from .polynomials.packed import WIDTH, Terms
from .scalar import Coefficient, Scalar, _finish


class Spreading(NamedTuple):
    """Spreads sums over one field, each times `scale`."""

    field: Field
    scale: int

    @staticmethod
    def of(coefficients: Iterable[Coefficient]) -> Spreading | None:
        """None if there is no parameter, or a root, or a denominator that is no monomial."""
        field, scales = None, set()
        for value in coefficients:
            if not isinstance(value, Scalar):
                scales.add(value.denominator)
                continue
            if value.field is not field:
                field = compositum(field, value.field) if field else value.field
            if field is None or field.tower or value.below:
                return None
            scales.add(value.scale)
        return None if field is None else Spreading(field, lcm(*scales))

    @property
    def bits(self) -> int:
        """The room that the parameters take."""
        return WIDTH * len(self.field.names)

    def spread(self, data: Mapping[int, Coefficient]) -> Terms:
        bits, found = self.bits, {}
        for monomial, value in data.items():
            if isinstance(value, Scalar):
                start, multiple = monomial << bits, self.scale // value.scale
                for powers, number in value.moved(self.field).terms.items():
                    found[start + powers] = number * multiple
            else:
                found[monomial << bits] = value.numerator * (self.scale // value.denominator)
        return found

    def gathered(self, product: Terms) -> dict[int, Coefficient]:
        """The sum that a product of two spread sums stands for."""
        bits, groups = self.bits, dict[int, Terms]()
        half = 1 << bits >> 1
        for key, number in product.items():
            if number:
                monomial = (key + half) >> bits
                groups.setdefault(monomial, {})[key - (monomial << bits)] = number
        return {m: _finish(self.field, terms, self.scale**2, None) for m, terms in groups.items()}
