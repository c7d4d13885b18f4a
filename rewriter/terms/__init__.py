"""The term algebra. Terms never change, and equal terms have the same monomials and coefficients.

generators   jets, coordinates and function calls, and their ranking
layout       monomials packed in one int
sums         arithmetic on packed sums
term         the Term class
quotients    factoring, inversion, and the canonical form of fractions
functions    powers, elementary functions and substitution
"""

from .functions import FUNCTIONS, apply_function
from .generators import (
    AXES,
    Call,
    Coordinate,
    Generator,
    Jet,
    Variable,
    conjugate_field,
    jets_of,
    ranking,
    variables_of,
)
from .layout import DIGIT, INDEX, LIMIT, WIDTH, Data, Exponent, Layout, Powers
from .quotients import (
    as_fraction,
    by_power,
    divide_in,
    factorise,
    is_inverse,
    over_common_denominator,
    polynomial_part,
    primitive,
)
from .sums import add_into, integral, scaled
from .term import ONE, ZERO, Term, from_powers, shifted_generator

__all__ = [
    "AXES",
    "DIGIT",
    "FUNCTIONS",
    "INDEX",
    "LIMIT",
    "ONE",
    "WIDTH",
    "ZERO",
    "Call",
    "Coordinate",
    "Data",
    "Exponent",
    "Generator",
    "Jet",
    "Layout",
    "Powers",
    "Term",
    "Variable",
    "add_into",
    "apply_function",
    "as_fraction",
    "by_power",
    "conjugate_field",
    "divide_in",
    "factorise",
    "from_powers",
    "integral",
    "is_inverse",
    "jets_of",
    "over_common_denominator",
    "polynomial_part",
    "primitive",
    "ranking",
    "scaled",
    "shifted_generator",
    "variables_of",
]
