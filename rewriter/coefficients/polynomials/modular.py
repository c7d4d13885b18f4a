"""Dense polynomials in one variable modulo an integer.

A polynomial is the list of its residues, lowest power first, with no zero at the end. The modulus
need not be prime where only units are inverted.
"""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

Dense = list[int]

_MERSENNE_EXPONENTS = (
    *(61, 89, 127, 521, 607, 1279, 2203, 3217, 4423, 9689, 11213, 19937),
    *(23209, 44497, 86243, 132049, 216091, 756839, 1398269, 2976221, 6972593),
)


def large_prime(bits: int) -> int:
    """A prime of at least this many bits."""
    return (1 << next(length for length in _MERSENNE_EXPONENTS if length >= bits)) - 1


def scattered() -> Iterator[int]:
    """A fixed stream of 48-bit integers that serve as random choices."""
    state = 1
    while True:
        state = (state * 0x5851F42D4C957F2D + 0x14057B7EF767814F) % (1 << 64)
        yield state >> 16


def balanced(residue: int, modulus: int) -> int:
    """The representative of least absolute value."""
    residue %= modulus
    return residue - modulus if 2 * residue > modulus else residue


def reduced(values: Iterable[int], modulus: int) -> Dense:
    """The polynomial with these integer coefficients."""
    result = [value % modulus for value in values]
    while result and not result[-1]:
        result.pop()
    return result


def add(left: Dense, right: Dense, modulus: int, multiple: int = 1) -> Dense:
    """left + multiple * right."""
    return reduced([a + multiple * b for a, b in zip_longest(left, right, fillvalue=0)], modulus)


def multiply(left: Dense, right: Dense, modulus: int) -> Dense:
    """The product."""
    product = [0] * (len(left) + len(right) - 1)
    for start, multiple in enumerate(left):
        if multiple:
            for index, value in enumerate(right, start):
                product[index] += multiple * value
    return reduced(product, modulus)


def divide(dividend: Dense, divisor: Dense, modulus: int) -> tuple[Dense, Dense]:
    """The quotient and the remainder."""
    rest = dividend.copy()
    tail = divisor[:-1]
    reciprocal = pow(divisor[-1], -1, modulus)
    result = []
    for start in range(len(dividend) - len(divisor), -1, -1):
        multiple = rest.pop() * reciprocal % modulus
        result.append(multiple)
        if multiple:
            for index, value in enumerate(tail, start):
                rest[index] -= multiple * value
    return result[::-1], reduced(rest, modulus)


def monic(polynomial: Dense, modulus: int) -> Dense:
    """The multiple with leading coefficient 1."""
    reciprocal = pow(polynomial[-1], -1, modulus)
    return [value * reciprocal % modulus for value in polynomial]


def gcd(left: Dense, right: Dense, prime: int) -> Dense:
    """The monic greatest common divisor of polynomials that are not both zero."""
    while right:
        left, right = right, divide(left, right, prime)[1]
    return monic(left, prime)


def inverse(value: Dense, divisor: Dense, prime: int) -> Dense | None:
    """The inverse of `value` modulo `divisor`, or None if they have a common factor."""
    previous, current = divisor, divide(value, divisor, prime)[1]
    previous_multiple: Dense = []
    multiple = [1]
    while len(current) > 1:
        step, remainder = divide(previous, current, prime)
        previous, current = current, remainder
        following = add(previous_multiple, multiply(step, multiple, prime), prime, -1)
        previous_multiple, multiple = multiple, following
    return divide(multiple, current, prime)[0] if current else None


def power(base: Dense, exponent: int, divisor: Dense, prime: int) -> Dense:
    """base ** exponent modulo `divisor`."""
    result = [1]
    for digit in bin(exponent)[2:]:
        result = divide(multiply(result, result, prime), divisor, prime)[1]
        if digit == "1":
            result = divide(multiply(result, base, prime), divisor, prime)[1]
    return result


def is_squarefree(polynomial: Dense, prime: int) -> bool:
    """Whether a nonzero polynomial is coprime to its derivative."""
    slope = reduced([index * value for index, value in enumerate(polynomial)][1:], prime)
    return len(gcd(polynomial, slope, prime)) == 1


def translate(values: list[int], step: int, modulus: int) -> list[int]:
    """The coefficients of p(x + step), as many as were given for p(x)."""
    result = values.copy()
    for start in range(len(result) - 1):
        for index in range(len(result) - 2, start - 1, -1):
            result[index] = (result[index] + step * result[index + 1]) % modulus
    return result
