"""Greatest common divisors of integer polynomials.

Small problems are evaluated at one large integer for each variable, and read back from the digits
of an integer gcd (Char, Geddes and Gonnet). The others are lifted from a modular image in one
variable. Either way the result is proved by division.
"""

import math
from collections.abc import Iterable

from . import modular, packed
from .lifting import lift_factor
from .packed import Terms
from .polynomial import Polynomial

# Beyond this many bits the quadratic cost of integer gcds exceeds that of lifting.
_EVALUATION_BITS = 60_000


def gcd(left: Polynomial, right: Polynomial) -> Polynomial:
    """The greatest common divisor over the integers, with a positive leading coefficient.

    >>> a = Polynomial.variable("a")
    >>> print(gcd(2 * a**2 - 2, 4 * a + 4))
    2*a + 2
    """
    names, first, second = left.unify(right)
    return Polynomial(names, common_divisor(first, second))


def common_divisor(left: Terms, right: Terms) -> Terms:
    """The gcd of packed polynomials, with a positive leading coefficient."""
    if not left or not right or left == right:
        terms = left or right
        return packed.scaled(terms, -1) if terms and terms[max(terms)] < 0 else terms
    number = math.gcd(*left.values(), *right.values())
    if len(left) == 1 or len(right) == 1:
        return {packed.common_monomial(left | right): number}
    first, second = packed.common_monomial(left), packed.common_monomial(right)
    core = _primitive_divisor(
        packed.primitive(packed.scaled(left, 1, -first) if first else left),
        packed.primitive(packed.scaled(right, 1, -second) if second else right),
    )
    return packed.scaled(core, number, packed.common_monomial({first: 1, second: 1}))


def common_divisor_of(polynomials: Iterable[Terms]) -> Terms:
    """The gcd of several packed polynomials."""
    result: Terms = {}
    for terms in sorted(polynomials, key=len):
        if len(result) > 1 and packed.quotient(terms, result) is not None:
            continue
        result = common_divisor(result, terms)
        if result == {0: 1}:
            break
    return result


def content_in(terms: Terms, offset: int) -> Terms:
    """The gcd of the coefficients of the powers of one variable."""
    return common_divisor_of(packed.split(terms, offset).values())


def primitive_in(terms: Terms, offset: int) -> Terms:
    """The polynomial without its factors that are free of one variable."""
    return packed.primitive(packed.exact_quotient(terms, content_in(terms, offset)))


def _primitive_divisor(left: Terms, right: Terms) -> Terms:
    """The gcd of primitive polynomials that no variable divides."""
    if len(left) > len(right):
        left, right = right, left
    first, second = packed.offsets(left), packed.offsets(right)
    if first != second:
        if not set(first) & set(second):
            return {0: 1}
        lone = max(set(first) ^ set(second))
        return common_divisor_of(
            [*packed.split(left, lone).values(), *packed.split(right, lone).values()]
        )
    if packed.quotient(right, left) is not None:
        return left
    if packed.is_linear(left) or packed.is_linear(right):
        return right if packed.quotient(left, right) else {0: 1}
    bits = max(packed.height(left), packed.height(right)).bit_length() + 4
    for offset in first:
        bits *= max(packed.degree(left, offset), packed.degree(right, offset)) + 1
    if bits < _EVALUATION_BITS and (found := _by_evaluation(left, right)):
        return found
    return _by_lifting(left, right, first)


def _by_evaluation(left: Terms, right: Terms) -> Terms | None:
    """The gcd, or None if the evaluation points were unlucky.

    If the point exceeds twice the height of one polynomial by more than 2, then a common divisor
    that is read from the digits of the images' gcd is the greatest one.
    """
    number = math.gcd(*left.values(), *right.values())
    if packed.is_constant(left) or packed.is_constant(right):
        return {0: number}
    left, right = packed.primitive(left), packed.primitive(right)
    offset = packed.offsets([max(left), max(right)])[0]
    point = 2 * max(packed.height(left), packed.height(right)) + 31
    for _ in range(3):
        rest = _by_evaluation(
            packed.evaluate(left, offset, point), packed.evaluate(right, offset, point)
        )
        if rest is None:
            return None
        digits: Terms = {}
        for monomial, value in rest.items():
            while value:
                if digit := modular.balanced(value, point):
                    digits[monomial] = digit
                value = (value - digit) // point
                monomial += 1 << offset
        digits = packed.primitive(digits)
        if packed.is_constant(digits) or (
            packed.quotient(left, digits) and packed.quotient(right, digits)
        ):
            return packed.scaled(digits, number)
        point = 37 * point + 6
    return None


def _by_lifting(left: Terms, right: Terms, variables: list[int]) -> Terms:
    """The gcd of primitive polynomials in the same variables.

    Where the initials survive, the gcd of the images bounds the degree of the gcd from above. So a
    common divisor of that degree is the greatest, up to the contents.
    """
    main = min(variables, key=lambda at: (len(packed.initial(left, at)), packed.degree(left, at)))
    content = common_divisor_of(
        [*packed.split(left, main).values(), *packed.split(right, main).values()]
    )
    choices = modular.scattered()
    bits = 0
    while True:
        prime = modular.large_prime(bits)
        point = {offset: next(choices) for offset in variables}
        images = [
            modular.reduced(packed.image(terms, main, point, prime), prime)
            for terms in (left, right)
        ]
        bits = max(bits, packed.height(left).bit_length()) + 16
        if len(images[0]) <= packed.degree(left, main):
            continue
        shared = modular.gcd(images[0], images[1], prime)
        if len(shared) == 1:
            return content
        cofactor = modular.divide(images[0], shared, prime)[0]
        coprime = modular.inverse(cofactor, shared, prime) is not None
        initial = packed.initial(left, main)
        lifted: Terms | None
        if len(cofactor) == 1:
            lifted = left
        elif coprime and len(cofactor) < len(shared):
            lifted = lift_factor(left, initial, cofactor, main, point, prime, choices)
            lifted = lifted and packed.quotient(left, primitive_in(lifted, main))
        else:
            # The cofactor of the gcd in a general combination is coprime to the gcd.
            product = left if coprime else packed.add(left, right, next(choices) % 1000 + 1)
            leading = common_divisor(initial, packed.initial(right, main))
            if packed.degree(product, main) < len(images[0]) - 1 or any(
                packed.degree(leading, at) > packed.degree(product, at) for at in variables
            ):
                continue
            lifted = lift_factor(product, leading, shared, main, point, prime, choices)
        if lifted and packed.degree(lifted, main) == len(shared) - 1:
            candidate = primitive_in(lifted, main)
            if packed.quotient(left, candidate) and packed.quotient(right, candidate):
                return packed.multiply(candidate, content)
