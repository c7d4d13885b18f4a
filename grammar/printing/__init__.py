"""Terms to text, as a person would write them. What is printed reads back as the same term.

formats       `format_term`, `format_coefficient`, `format_equations` and `wrap`
dialects      how each syntax spells a jet, a power, a function and a fraction
coefficients  a coefficient as a sign, and factors above and below the line
polynomials   the quick path for sums of monomials
exponentials  exponentials as cos, sin, cosh and sinh, and real forms of their polynomials
printer       any term: roots, fractions and functions
"""

from .dialects import SYNTAXES
from .formats import format_coefficient, format_equations, format_term, wrap

__all__ = ["SYNTAXES", "format_coefficient", "format_equations", "format_term", "wrap"]
