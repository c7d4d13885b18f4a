"""Square roots of coefficients, and the imaginary unit."""

from math import isqrt

from ..errors import UnsupportedError
from .fields import NUMBER_LEVEL, ROOT_LEVEL, Relation, field_of
from .polynomials.polynomial import Polynomial, is_root_name, offset_of
from .scalar import Coefficient, Scalar, bind, divide, element

# A number with no prime factor up to this bound is kept whole, unless it is a square.
_TRIAL_DIVISION_BOUND = 100_000


def _root(radicand: Polynomial) -> Scalar:
    """The variable whose square is `radicand`."""
    name = "I" if radicand == -1 else f"sqrt({radicand})"
    level = ROOT_LEVEL if radicand.variables else NUMBER_LEVEL
    field = field_of((), [Relation(level, name, Polynomial.variable(name) ** 2 - radicand)])
    return Scalar(field, {1 << offset_of(field.names, name): 1}, 1, None)


I = _root(Polynomial.constant(-1))  # noqa: E741


def sqrt(value: Coefficient) -> Coefficient:
    """A square root, with squares pulled out and the parameters taken as positive.

    Primes, parameters and other factors that are plainly positive get a root each. The factors of
    unknown sign stay under one root, with the sign that they had. The result is the principal
    value wherever those of them that leave the root, or stood in the denominator, are positive.

    >>> print(sqrt(-4), sqrt(24))
    2*I 2*sqrt(2)*sqrt(3)
    """
    if not isinstance(value, Scalar):
        root = divide(_integer_root(abs(value.numerator) * value.denominator), value.denominator)
        return root * I if value < 0 else root
    if any(map(is_root_name, value.variables)):
        raise UnsupportedError(f"sqrt({value}) nests roots: name the inner one as a parameter")
    from .polynomials.factorisation import factor

    denominator = value.denominator
    number, above = factor(value.numerator)
    divisor, below = factor(denominator)
    field = field_of(value.variables)
    result = _integer_root(abs(number) * divisor)
    unsigned = Polynomial.constant(1 if number > 0 else -1)
    for polynomial, multiplicity in above + below:
        result = result * element(field, polynomial) ** (multiplicity // 2)
        if multiplicity % 2 == 0:
            continue
        if min(polynomial.packed.values()) > 0:
            result = result * _root(polynomial)
        else:
            unsigned = unsigned * polynomial
    if unsigned != 1:
        result = result * _root(unsigned)
    return bind(divide(result, element(field, denominator)), value.least_field().tower)


def _integer_root(number: int) -> Coefficient:
    """The root of a nonnegative integer, as an integer times roots of distinct primes."""
    result: Coefficient = 1
    prime = 2
    square = isqrt(number) ** 2 == number
    while not square and prime * prime <= number and prime <= _TRIAL_DIVISION_BOUND:
        if number % prime == 0:
            while number % (prime * prime) == 0:
                number //= prime * prime
                result = result * prime
            if number % prime == 0:
                number //= prime
                result = result * _root(Polynomial.constant(prime))
            square = isqrt(number) ** 2 == number
        prime += 1 if prime == 2 else 2
    return result * (isqrt(number) if square else _root(Polynomial.constant(number)))
