"""Subresultants of polynomials in one variable over an integral domain.

A polynomial is the list of its coefficients, lowest power first, with no zero at the end. Every
subresultant of f and g is a combination of f and g, so it vanishes at their common zeros.
"""

from collections.abc import Callable
from operator import floordiv
from typing import TypeVar

from .polynomials.polynomial import Polynomial
from .scalar import Coefficient

Entry = TypeVar("Entry", Polynomial, Coefficient)
Tick = Callable[[], object]


def trimmed(coefficients: list[Entry]) -> list[Entry]:
    """The list without zeros at its end."""
    length = len(coefficients)
    while length and not coefficients[length - 1]:
        length -= 1
    return coefficients[:length]


def pseudo_remainder(dividend: list[Entry], divisor: list[Entry], tick: Tick) -> list[Entry]:
    """The remainder of initial(divisor) ** (difference of degrees + 1) * dividend."""
    rest = dividend
    for start in range(len(dividend) - len(divisor), -1, -1):
        tick()
        top = rest[-1]
        rest = [value * divisor[-1] for value in rest[:-1]]
        if top:
            for index, value in enumerate(divisor[:-1], start):
                rest[index] = rest[index] - top * value
    return trimmed(rest)


def last_subresultant(
    left: list[Entry], right: list[Entry], quotient: Callable[[Entry, Entry], Entry], tick: Tick
) -> tuple[list[Entry], Entry]:
    """The last nonzero member of the subresultant sequence, and its principal coefficient.

    The first is a gcd over the field of fractions. If that is a constant, the second is the
    resultant, up to sign. `quotient` is exact division.
    """
    if len(left) < len(right):
        left, right = right, left
    initial = principal = right[-1] ** 0
    while True:
        drop = len(left) - len(right)
        divisor = initial * principal**drop
        initial = right[-1]
        if drop:
            principal = quotient(initial**drop, principal ** (drop - 1))
        remainder = pseudo_remainder(left, right, tick) if len(right) > 1 else []
        if not remainder:
            return right, principal
        left, right = right, []
        for value in remainder:
            tick()
            right.append(quotient(value, divisor))


def resultant(left: Polynomial, right: Polynomial, name: str, tick: Tick) -> Polynomial:
    """The resultant of nonzero polynomials in one of their variables, up to sign."""
    last, principal = last_subresultant(
        left.coefficients(name), right.coefficients(name), floordiv, tick
    )
    return principal if len(last) == 1 else Polynomial.constant(0)
