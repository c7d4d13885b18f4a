"""Sparse integer polynomials as plain dicts, from packed monomials to nonzero integers.

A monomial is one int with `WIDTH` bits for each exponent, and a variable is known by the offset
of its bits. The product of monomials is `+`, and their lexicographic order is `<`. The top two
bits of each exponent stay clear, so that an overflow or a borrow shows there. No function changes
its arguments.
"""

from collections.abc import Iterable, Sequence
from functools import cache, reduce
from heapq import heapify, heappop, heappush
from math import gcd
from operator import or_

from ...errors import LimitError

Terms = dict[int, int]

WIDTH = 20
MASK = (1 << WIDTH) - 1
EXPONENT_LIMIT = 1 << (WIDTH - 2)


def overflow() -> LimitError:
    """The error for an exponent that does not fit."""
    return LimitError(f"an exponent in a coefficient passed the limit of {EXPONENT_LIMIT - 1}")


@cache
def repeated(value: int, count: int) -> int:
    """The monomial in which `count` variables all have the exponent `value`."""
    return sum(value << (WIDTH * index) for index in range(count))


def guard_bits(monomial: int) -> int:
    """The bits that are clear in every valid monomial as long as this one."""
    return repeated(3 * EXPONENT_LIMIT, monomial.bit_length() // WIDTH + 1)


def offsets(terms: Iterable[int]) -> list[int]:
    """The variables that occur, most significant first."""
    present = reduce(or_, terms, 0)
    top = present.bit_length() // WIDTH * WIDTH
    return [offset for offset in range(top, -1, -WIDTH) if present >> offset & MASK]


def is_constant(terms: Terms) -> bool:
    """Whether no variable occurs."""
    return not any(terms)


def is_linear(terms: Terms) -> bool:
    """Whether the total degree is at most 1."""
    return all(not key or (key.bit_count() == 1 == key.bit_length() % WIDTH) for key in terms)


def degree(terms: Terms, offset: int) -> int:
    """The degree in one variable; -1 for zero."""
    return max([monomial >> offset & MASK for monomial in terms], default=-1)


def add(left: Terms, right: Terms, multiple: int = 1) -> Terms:
    """left + multiple * right, for a nonzero multiple."""
    total = left.copy()
    for monomial, value in right.items():
        value = total.get(monomial, 0) + multiple * value
        if value:
            total[monomial] = value
        else:
            del total[monomial]
    return total


def scaled(terms: Terms, multiple: int, monomial: int = 0) -> Terms:
    """The product with one nonzero term."""
    return {key + monomial: value * multiple for key, value in terms.items()}


def convolve(left: Terms, right: Terms) -> Terms:
    """The product, unguarded: exponents may be negative, and the caller looks for overflow."""
    if len(left) > len(right):
        left, right = right, left
    if len(left) == 1:
        ((monomial, multiple),) = left.items()
        return {key + monomial: value * multiple for key, value in right.items()}
    product: Terms = {}
    known = product.get
    pairs = right.items()
    for monomial, multiple in left.items():
        for key, value in pairs:
            key += monomial
            product[key] = known(key, 0) + value * multiple
    if all(product.values()):
        return product
    return {key: value for key, value in product.items() if value}


def multiply(left: Terms, right: Terms) -> Terms:
    """The product."""
    product = convolve(left, right)
    present = reduce(or_, product, 0)
    if present & guard_bits(present):
        raise overflow()
    return product


def power(base: Terms, exponent: int) -> Terms:
    """The power with a nonnegative exponent."""
    result = {0: 1}
    for digit in bin(exponent)[2:]:
        result = multiply(result, result)
        if digit == "1":
            result = multiply(result, base)
    return result


def quotient(dividend: Terms, divisor: Terms) -> Terms | None:
    """The quotient over the integers, or None if the division leaves a remainder."""
    if not dividend:
        return {}
    top = max(divisor)
    leading = divisor[top]
    guard = guard_bits(max(dividend))
    last = min(dividend) - min(divisor)
    if last < 0 or last & guard or dividend[min(dividend)] % divisor[min(divisor)]:
        return None
    tail = [(key - top, value) for key, value in divisor.items() if key != top]
    # `pending` holds, negated, exactly the keys of `rest`: the largest is always at hand.
    rest = dividend.copy()
    pending = [-key for key in rest]
    heapify(pending)
    result: Terms = {}
    while pending:
        monomial = -heappop(pending)
        value = rest.pop(monomial)
        if not value:
            continue
        multiple, remainder = divmod(value, leading)
        step = monomial - top
        if remainder or step < last or step & guard:
            return None
        result[step] = multiple
        for key, value in tail:
            key += monomial
            if key in rest:
                rest[key] -= multiple * value
            else:
                rest[key] = -multiple * value
                heappush(pending, -key)
    return result


def exact_quotient(dividend: Terms, divisor: Terms) -> Terms:
    """The quotient of a division that is known to be exact."""
    if len(divisor) == 1 and divisor.get(0) == 1:
        return dividend
    result = quotient(dividend, divisor)
    if result is None:
        raise ArithmeticError("the division of polynomials leaves a remainder")
    return result


def split(terms: Terms, offset: int) -> dict[int, Terms]:
    """The coefficient of each power of one variable that occurs."""
    parts: dict[int, Terms] = {}
    for monomial, value in terms.items():
        exponent = monomial >> offset & MASK
        parts.setdefault(exponent, {})[monomial - (exponent << offset)] = value
    return parts


def initial(terms: Terms, offset: int) -> Terms:
    """The coefficient of the highest power of one variable."""
    parts = split(terms, offset)
    return parts[max(parts)]


def derivative(terms: Terms, offset: int) -> Terms:
    """The partial derivative."""
    return {
        monomial - (1 << offset): value * exponent
        for monomial, value in terms.items()
        if (exponent := monomial >> offset & MASK)
    }


def evaluate(terms: Terms, offset: int, point: int, modulus: int | None = None) -> Terms:
    """The polynomial with one variable set to an integer, modulo `modulus` if one is given."""
    powers: dict[int, int] = {}
    result: Terms = {}
    for monomial, value in terms.items():
        exponent = monomial >> offset & MASK
        if exponent not in powers:
            powers[exponent] = pow(point, exponent, modulus)
        monomial -= exponent << offset
        result[monomial] = result.get(monomial, 0) + value * powers[exponent]
    if modulus:
        return {key: residue for key, value in result.items() if (residue := value % modulus)}
    return {key: value for key, value in result.items() if value}


def image(terms: Terms, main: int, point: dict[int, int], modulus: int | None = None) -> list[int]:
    """The coefficients in `main`, lowest first, with all other variables set as in `point`."""
    for offset, value in point.items():
        if offset != main:
            terms = evaluate(terms, offset, value, modulus)
    return [terms.get(exponent << main, 0) for exponent in range(degree(terms, main) + 1)]


def common_monomial(terms: Terms) -> int:
    """The largest monomial that divides every term."""
    return sum(
        min([monomial >> offset & MASK for monomial in terms]) << offset
        for offset in offsets([min(terms)])
    )


def signed_content(terms: Terms) -> int:
    """The gcd of the coefficients, with the sign of the leading one."""
    common = gcd(*terms.values())
    return common if terms[max(terms)] > 0 else -common


def primitive(terms: Terms) -> Terms:
    """The multiple with coprime coefficients, of which the leading one is positive."""
    common = signed_content(terms)
    return terms if common == 1 else {key: value // common for key, value in terms.items()}


def height(terms: Terms) -> int:
    """The largest absolute value of a coefficient."""
    return max(map(abs, terms.values()))


Moves = Sequence[tuple[int, int]]


def rearrange(terms: Terms, moves: Moves, count: int) -> Terms:
    """Move each exponent, of either sign, from one offset among `count` variables to another."""
    bias = repeated(EXPONENT_LIMIT, count)
    result: Terms = {}
    for monomial, value in terms.items():
        monomial += bias
        moved = 0
        for source, target in moves:
            moved += ((monomial >> source & MASK) - EXPONENT_LIMIT) << target
        result[moved] = value
    return result
