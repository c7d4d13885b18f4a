"""Polynomials in one variable over a function field: Euclid's algorithm, and inverses from it.

A polynomial is the list of its coefficients, lowest power first, with no zero at the end.
"""

from itertools import zip_longest

from ..errors import UnsupportedError
from .functions import lift, numerator
from .polynomials.polynomial import Polynomial
from .resultants import trimmed
from .scalar import Coefficient, Scalar, divide, element

Univariate = list[Coefficient]


class Reducible(UnsupportedError):
    """A division met a zero divisor: a relation factors over the algebraic numbers below it.

    The product of the two `pieces` vanishes on the locus, and neither piece does. So restricting
    the locus to each in turn covers it by smaller ones.
    """

    def __init__(self, first: Coefficient, second: Coefficient) -> None:
        super().__init__(first, second)
        self.pieces = (first, second)

    def __str__(self) -> str:
        return "the answer depends on whether {} or {} vanishes: fix a parameter".format(
            *self.pieces
        )


def coefficients_in(value: Coefficient, name: str) -> Univariate:
    """A value whose denominator is free of `name`, as a polynomial in it."""
    if not isinstance(value, Scalar):
        return [value] if value else []
    below = element(value.field, value.denominator)
    return [
        divide(element(value.field, part), below) for part in value.numerator.coefficients(name)
    ]


def value_at(polynomial: Univariate, point: Coefficient) -> Coefficient:
    """The value at a point, by Horner's rule."""
    total: Coefficient = 0
    for coefficient in reversed(polynomial):
        total = total * point + coefficient
    return total


def monic(polynomial: Univariate) -> Univariate:
    """The multiple with leading coefficient 1."""
    reciprocal = divide(1, polynomial[-1])
    return [*(value * reciprocal for value in polynomial[:-1]), 1]


def long_division(dividend: Univariate, divisor: Univariate) -> tuple[Univariate, Univariate]:
    """The quotient and the remainder."""
    reciprocal = divide(1, divisor[-1])
    rest = dividend.copy()
    result = []
    for start in range(len(dividend) - len(divisor), -1, -1):
        multiple = rest.pop() * reciprocal
        result.append(multiple)
        for index, value in enumerate(divisor[:-1], start):
            rest[index] -= multiple * value
    return result[::-1], trimmed(rest)


def half_bezout(value: Univariate, modulus: Univariate) -> tuple[Univariate, Univariate]:
    """The monic gcd g of two nonzero polynomials, and the m with m * value = g modulo `modulus`."""
    previous, current = modulus, value
    earlier: Univariate = []
    multiple: Univariate = [1]
    while True:
        reciprocal = divide(1, current[-1])
        current = [each * reciprocal for each in current]
        multiple = [each * reciprocal for each in multiple]
        step, remainder = long_division(previous, current)
        if not remainder:
            return current, multiple
        product: Univariate = [0] * (len(step) + len(multiple) - 1)
        for start, left in enumerate(step):
            for index, right in enumerate(multiple, start):
                product[index] += left * right
        following = [left - right for left, right in zip_longest(earlier, product, fillvalue=0)]
        previous, current = current, remainder
        earlier, multiple = multiple, trimmed(following)


def invert(value: Scalar, name: str) -> Coefficient:
    """1 / value, where `name` is the highest algebraic variable in it."""
    field = value.field
    relation = next(each.polynomial for each in field.tower if each.name == name)
    modulus = [element(field, part) for part in relation.coefficients(name)]
    common, multiple = half_bezout(coefficients_in(value, name), modulus)
    generator = element(field, Polynomial.variable(name))
    if len(common) > 1:
        pieces = common, long_division(modulus, common)[0]
        raise Reducible(*[lift(numerator(value_at(piece, generator))) for piece in pieces])
    return value_at(multiple, generator)
