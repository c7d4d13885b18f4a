"""Exact coefficients: rational functions of parameters and of algebraic numbers."""

from .divisors import gcd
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
from .polynomial import Polynomial
from .roots import I, sqrt
from .scalar import Coefficient, Scalar, divide

__all__ = [
    "Coefficient",
    "I",
    "Polynomial",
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
