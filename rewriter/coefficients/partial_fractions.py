"""Partial fractions of a scalar."""

from .extension import coefficients_in, half_bezout, long_division, value_at
from .functions import parameter
from .polynomials.factorisation import factor
from .scalar import Coefficient, Scalar, divide, element, normalise

Fractions = list[tuple[Coefficient, Coefficient]]


def partial_fractions(value: Scalar) -> tuple[Coefficient, Fractions]:
    """A Laurent polynomial, and pairs (remainder, divisor) whose quotients add to the rest.

    If the denominator's factors, monomials apart, are in one parameter, the result is the unique
    one whose divisors are powers of irreducibles, of higher degree than the remainders.
    """
    names = value.field.occurring(value.below or ())
    return _in_one(value, names[0]) if len(names) == 1 else _in_several(value)


def _in_one(value: Scalar, name: str) -> tuple[Coefficient, Fractions]:
    """Remove the highest power of each factor p in turn: r / p^k, with r = value * p^k modulo p."""
    rest: Coefficient = value
    fractions: Fractions = []
    for polynomial, multiplicity in factor(value.denominator)[1]:
        if len(polynomial) == 1:
            continue
        base = element(value.field, polynomial)
        modulus = coefficients_in(base, name)
        for exponent in range(multiplicity, 0, -1):
            residue = rest * base**exponent
            if isinstance(residue, Scalar):
                below = element(residue.field, residue.denominator)
                inverse = half_bezout(coefficients_in(below, name), modulus)[1]
                product = residue * below * value_at(inverse, parameter(name))
                remainder = long_division(coefficients_in(product, name), modulus)[1]
                residue = value_at(remainder, parameter(name))
            fractions.append((residue, base**exponent))
            rest -= divide(residue, base**exponent)
    return rest, fractions


def _in_several(value: Scalar) -> tuple[Coefficient, Fractions]:
    """Divide out every term that the leading term of the denominator divides."""
    field, below = value.field, value.below or {}
    divisor = Scalar(field, below, 1, None)
    top = max(below)
    leading = Scalar(field, {top: below[top]}, 1, None)
    floor = field.lowest([0, *value.terms])
    whole: Coefficient = 0
    rest = value * divisor
    while isinstance(rest, Scalar):
        divisible = [key for key in rest.terms if field.lowest([key - top, floor]) == floor]
        if not divisible:
            break
        key = max(divisible)
        term = divide(normalise(field, {key: rest.terms[key]}, rest.scale, None), leading)
        whole += term
        rest -= term * divisor
    return whole, [(rest, divisor)]
