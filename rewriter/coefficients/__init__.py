"""Exact coefficients: rational functions of parameters and of algebraic numbers.

A `Coefficient` is an `int`, a `Fraction` or a `Scalar`, and the three mix freely. Every value has
one form, and a rational number is never a `Scalar`, so `==` is equality and `if c:` the zero test.
Use `divide` and not `/` where both operands may be ints.

    Polynomial, gcd, factor          sparse polynomials over the integers
    parameter, I, sqrt               the generators
    divide, conjugate, substitute    arithmetic beyond the operators
    numerator, denominator, content, factors, rational_parts, from_polynomial
                                     taking a coefficient apart, and putting it together
    parameters_of, is_negative, is_unit, size
                                     cheap questions
    Locus                            a case of parameter values, its field, and its subcases
    Reducible                        raised by a division that shows a locus to split
"""

from .divisors import gcd
from .extension import Reducible
from .factorisation import factor
from .functions import (
    conjugate,
    content,
    denominator,
    factors,
    from_polynomial,
    is_negative,
    is_unit,
    numerator,
    parameter,
    parameters_of,
    rational_parts,
    size,
    substitute,
)
from .locus import Locus
from .polynomial import Polynomial
from .roots import I, sqrt
from .scalar import Coefficient, Scalar, divide

__all__ = [
    "Coefficient",
    "I",
    "Locus",
    "Polynomial",
    "Reducible",
    "Scalar",
    "conjugate",
    "content",
    "denominator",
    "divide",
    "factor",
    "factors",
    "from_polynomial",
    "gcd",
    "is_negative",
    "is_unit",
    "numerator",
    "parameter",
    "parameters_of",
    "rational_parts",
    "size",
    "sqrt",
    "substitute",
]
