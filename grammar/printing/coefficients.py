"""A coefficient as a sign, and factors above and below the line."""

from __future__ import annotations

from math import gcd

from ...rewriter import Coefficient, Scalar
from ...rewriter.coefficients import Polynomial
from .dialects import Factor, Plain, Product, digits


def _number(value: int) -> tuple[Factor, ...]:
    return () if value == 1 else (Factor(digits(value)),)


def as_product(value: Coefficient, dialect: Plain) -> Product:
    """A nonzero coefficient as one term, such as `-3*a*(a - 1)/(2*b)`."""
    if not isinstance(value, Scalar):
        return Product(value < 0, _number(abs(value.numerator)), _number(value.denominator))
    numerator, denominator = value.numerator, value.denominator
    for name, radicand in value.radicands.items():
        # sqrt(a)/a is written 1/sqrt(a).
        if isinstance(radicand, Scalar):
            root = Polynomial.variable(name)
            top, bottom = numerator.quotient(root), denominator.quotient(radicand.numerator)
            if top is not None and bottom is not None:
                numerator, denominator = top, bottom * root
    above, below = (_split(part, value, dialect) for part in (numerator, denominator))
    return Product(above.negative != below.negative, above.above, below.above)


def as_sum(value: Coefficient, dialect: Plain) -> list[Product]:
    """A coefficient as terms, which are several if it has no denominator."""
    if isinstance(value, Scalar) and value.denominator == 1:
        return [_term(dict(p), number, value, dialect) for p, number in value.numerator.terms()]
    return [as_product(value, dialect)] if value else []


def _term(powers: dict[str, int], number: int, value: Scalar, dialect: Plain) -> Product:
    factors = list(_number(abs(number)))
    for name in sorted(powers, key=lambda name: name != "I"):
        if powers[name] and name.startswith("sqrt("):
            radicand = dialect.sum(as_sum(value.radicands[name], dialect))
            factors.append(Factor(radicand, powers[name], "sqrt"))
        elif powers[name]:
            factors.append(Factor(dialect.name(name), powers[name]))
    return Product(number < 0, tuple(factors))


def _split(polynomial: Polynomial, value: Scalar, dialect: Plain) -> Product:
    """A polynomial as its greatest monomial factor, times a bracket if more is left."""
    terms = [(dict(powers), number) for powers, number in polynomial.terms()]
    common = {name: min(powers.get(name, 0) for powers, _ in terms) for name in terms[0][0]}
    scale = gcd(*(number for _, number in terms)) * (1 if terms[0][1] > 0 else -1)
    monomial = _term(common, scale, value, dialect)
    if len(terms) == 1:
        return monomial
    rest = [
        _term({n: k - common.get(n, 0) for n, k in powers.items()}, number // scale, value, dialect)
        for powers, number in terms
    ]
    return monomial.times([Factor(dialect.sum(rest), compound=True)])
