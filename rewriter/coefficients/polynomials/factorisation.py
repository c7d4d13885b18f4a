"""Complete factorisation of integer polynomials in several variables.

A polynomial that is primitive in one variable is irreducible if an image of the same degree in
that variable is. Otherwise a factor of the image is lifted, and checked by division. By Hilbert's
irreducibility theorem almost every point settles the matter one way or the other.
"""

from collections.abc import Iterator
from itertools import count

from . import modular, packed
from .divisors import common_divisor, content_in, primitive_in
from .lifting import lift_factor
from .packed import MASK, Terms
from .polynomial import Polynomial
from .univariate import irreducible_factors


def factor(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """The signed content, and the irreducible factors over Q with their multiplicities.

    The factors are primitive, with positive leading coefficients, and come simplest first.

    >>> a, b = Polynomial.variable("a"), Polynomial.variable("b")
    >>> factor(2 * b**2 - 2 * a**2)
    (-2, [(Polynomial(a - b), 1), (Polynomial(a + b), 1)])
    """
    terms = polynomial.packed
    if not terms:
        return 0, []
    monomial = packed.common_monomial(terms)
    found = [({1 << at: 1}, monomial >> at & MASK) for at in packed.offsets([monomial])]
    found += _factors(packed.primitive(packed.scaled(terms, 1, -monomial)))
    result = [(Polynomial(polynomial.names, each), multiplicity) for each, multiplicity in found]
    result.sort(key=lambda pair: (pair[0].degree(), len(pair[0]), pair[0].terms()))
    return packed.signed_content(terms), result


def _factors(terms: Terms) -> list[tuple[Terms, int]]:
    """The factors of a primitive polynomial that no variable divides."""
    variables = packed.offsets(terms)
    if not variables:
        return []
    degrees = {offset: packed.degree(terms, offset) for offset in variables}
    main = min(
        variables, key=lambda at: (degrees[at] > 1, len(packed.initial(terms, at)), degrees[at])
    )
    content = content_in(terms, main)
    terms = packed.exact_quotient(terms, content)
    found = _factors(content)
    if degrees[main] == 1:
        return [*found, (terms, 1)]
    choices = modular.scattered()
    prime = modular.large_prime(0)
    image = packed.image(terms, main, {offset: next(choices) for offset in variables}, prime)
    image = modular.reduced(image, prime)
    if len(image) > degrees[main] and modular.is_squarefree(image, prime):
        return found + [(each, 1) for each in _split(terms, main, choices)]
    repeated = common_divisor(terms, packed.derivative(terms, main))
    for each in _split(packed.exact_quotient(terms, repeated), main, choices):
        multiplicity = 1
        while rest := packed.quotient(repeated, each):
            repeated = rest
            multiplicity += 1
        found.append((each, multiplicity))
    return found


def _split(terms: Terms, main: int, choices: Iterator[int]) -> list[Terms]:
    """The factors of a squarefree polynomial that is primitive in `main`."""
    found: list[Terms] = []
    for attempt in count():
        degree = packed.degree(terms, main)
        if degree == 1:
            break
        point = {
            offset: 2 + next(choices) % (256 << attempt)
            for offset in packed.offsets(terms)
            if offset != main
        }
        image = packed.image(terms, main, point)
        prime = modular.large_prime(16 * attempt)
        residues = modular.reduced(image, prime)
        if len(residues) <= degree or not modular.is_squarefree(residues, prime):
            continue
        parts = sorted(irreducible_factors(image), key=len)
        if not point:
            return found + [
                {exponent << main: value for exponent, value in enumerate(part) if value}
                for part in parts
            ]
        prime = modular.large_prime(2 * packed.height(terms).bit_length() + 16 * (attempt + 1))
        for part in parts[:-1]:
            if not part[-1] % prime:
                break
            leading = packed.initial(terms, main)
            lifted = lift_factor(terms, leading, part, main, point, prime, choices)
            if not lifted or packed.degree(lifted, main) != len(part) - 1:
                break
            candidate = primitive_in(lifted, main)
            rest = packed.quotient(terms, candidate)
            if rest is None:
                break
            found.append(candidate)
            terms = rest
        else:
            break
    return [*found, terms]
