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

polynomials         arithmetic, gcd and factorisation over the integers
fields, scalar      function fields, and their elements
functions, roots    the functions above, and square roots
extension           Euclid's algorithm over a function field
resultants          subresultants
partial_fractions   a scalar as a sum of simple fractions
spreading           parameters moved into the monomials, so that sums have integer coefficients
loci                cases of parameter values
"""

from importlib import import_module
from typing import TYPE_CHECKING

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
from .polynomials.divisors import gcd
from .polynomials.polynomial import Polynomial
from .roots import I, sqrt
from .scalar import Coefficient, Scalar, divide

if TYPE_CHECKING:
    from .extension import Reducible
    from .loci.locus import Locus
    from .polynomials.factorisation import factor
else:
    _LOADED_ON_USE = {
        "Locus": ".loci.locus",
        "Reducible": ".extension",
        "factor": ".polynomials.factorisation",
    }

    def __getattr__(name):
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LOADED_ON_USE[name], __name__), name)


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
