"""Factorisation of squarefree integer polynomials in one variable (Zassenhaus's method)."""

from collections.abc import Iterator
from itertools import combinations, count
from math import isqrt

from . import modular, packed
from .modular import Dense

_PRIMES_TRIED = 5


def irreducible_factors(polynomial: list[int]) -> list[list[int]]:
    """The primitive irreducible factors of a squarefree polynomial, given lowest power first."""
    polynomial = _primitive(polynomial)
    degree = len(polynomial) - 1
    if degree == 1:
        return [polynomial]
    if not polynomial[0]:
        return [[0, 1], *irreducible_factors(polynomial[1:])]
    if degree == 2:
        constant, linear, leading = polynomial
        discriminant = linear * linear - 4 * leading * constant
        if discriminant < 0 or (root := isqrt(discriminant)) ** 2 != discriminant:
            return [polynomial]
        return [_primitive([linear + sign * root, 2 * leading]) for sign in (-1, 1)]
    # Bit d of `possible` is set while every prime allows a factor of degree d.
    possible = -1
    trials = []
    for prime in _odd_primes():
        image = modular.reduced(polynomial, prime)
        if len(image) <= degree or not modular.is_squarefree(image, prime):
            continue
        groups = _by_degree(modular.monic(image, prime), prime)
        degrees = [each for each, group in groups for _ in range((len(group) - 1) // each)]
        sums = 1
        for each in degrees:
            sums |= sums << each
        possible &= sums
        if possible == 1 | 1 << degree:
            return [polynomial]
        trials.append((len(degrees), prime, groups))
        if len(trials) == _PRIMES_TRIED:
            break
    _, prime, groups = min(trials)
    choices = modular.scattered()
    images = [part for each, group in groups for part in _separate(group, each, prime, choices)]
    # Mignotte: a factor, scaled to the same leading coefficient, has no coefficient beyond this.
    bound = (isqrt(sum(value * value for value in polynomial)) + 1) << degree
    modulus = prime
    while modulus <= 2 * bound:
        modulus *= prime
    lifted = _lift(modular.monic(polynomial, modulus), images, prime, modulus)
    return _recombine(polynomial, lifted, modulus, possible)


def _terms(polynomial: list[int]) -> packed.Terms:
    return {exponent: value for exponent, value in enumerate(polynomial) if value}


def _primitive(polynomial: list[int]) -> list[int]:
    common = packed.signed_content(_terms(polynomial))
    return [value // common for value in polynomial]


def _odd_primes() -> Iterator[int]:
    for number in count(3, 2):
        if all(number % divisor for divisor in range(3, isqrt(number) + 1, 2)):
            yield number


def _by_degree(polynomial: Dense, prime: int) -> list[tuple[int, Dense]]:
    """For each degree d, the product of the irreducible factors of that degree.

    They are those that divide x^(prime^d) - x, once the lower degrees are gone.
    """
    groups = []
    frobenius = [0, 1]
    degree = 1
    while 2 * degree < len(polynomial):
        frobenius = modular.power(frobenius, prime, polynomial, prime)
        group = modular.gcd(polynomial, modular.add(frobenius, [0, 1], prime, -1), prime)
        if len(group) > 1:
            groups.append((degree, group))
            polynomial = modular.divide(polynomial, group, prime)[0]
        degree += 1
    if len(polynomial) > 1:
        groups.append((len(polynomial) - 1, polynomial))
    return groups


def _separate(group: Dense, degree: int, prime: int, choices: Iterator[int]) -> list[Dense]:
    """The factors of a product of irreducibles of one degree (Cantor and Zassenhaus)."""
    while len(group) - 1 > degree:
        trial = modular.reduced([next(choices) for _ in group[1:]], prime)
        character = modular.power(trial, (prime**degree - 1) // 2, group, prime)
        part = modular.gcd(group, modular.add(character, [1], prime, -1), prime)
        if 1 < len(part) < len(group):
            rest = modular.divide(group, part, prime)[0]
            return _separate(part, degree, prime, choices) + _separate(rest, degree, prime, choices)
    return [group]


def _product(factors: list[Dense], modulus: int) -> Dense:
    result = [1]
    for each in factors:
        result = modular.multiply(result, each, modulus)
    return result


def _lift(polynomial: Dense, images: list[Dense], prime: int, modulus: int) -> list[Dense]:
    """The monic factors modulo a power of the prime that have these images.

    Newton's iteration doubles the precision of a factor, and of its cofactor's inverse modulo it.
    """
    if len(images) == 1:
        return [polynomial]
    first, second = images[: len(images) // 2], images[len(images) // 2 :]
    factor = _product(first, prime)
    reciprocal = modular.inverse(_product(second, prime), factor, prime) or []

    def times(left: Dense, right: Dense) -> Dense:
        return modular.divide(modular.multiply(left, right, precision), factor, precision)[1]

    precision = prime
    while precision < modulus:
        coarse, precision = precision, min(precision * precision, modulus)
        cofactor, error = modular.divide(polynomial, factor, precision)
        if coarse > prime:
            defect = modular.add([2], times(reciprocal, cofactor), precision, -1)
            reciprocal = times(reciprocal, defect)
        factor = modular.add(factor, times(reciprocal, error), precision)
    cofactor = modular.divide(polynomial, factor, modulus)[0]
    return _lift(factor, first, prime, modulus) + _lift(cofactor, second, prime, modulus)


def _recombine(
    polynomial: list[int], lifted: list[Dense], modulus: int, possible: int
) -> list[list[int]]:
    """The true factors, as the smallest products of modular ones that divide the polynomial."""
    found = []
    taken = 1
    while 2 * taken <= len(lifted):
        leading = polynomial[-1]
        for subset in combinations(lifted, taken):
            if not possible >> (sum(map(len, subset)) - taken) & 1:
                continue
            constant = leading
            for each in subset:
                constant = constant * each[0] % modulus
            if not constant or leading * polynomial[0] % modular.balanced(constant, modulus):
                continue
            product = _product([[leading], *subset], modulus)
            candidate = _primitive([modular.balanced(value, modulus) for value in product])
            if rest := packed.quotient(_terms(polynomial), _terms(candidate)):
                found.append(candidate)
                polynomial = packed.image(rest, 0, {})
                lifted = [each for each in lifted if each not in subset]
                break
        else:
            taken += 1
    return [*found, polynomial]
