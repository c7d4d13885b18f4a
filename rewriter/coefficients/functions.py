"""Functions that take any coefficient: an int, a Fraction or a Scalar."""

import math
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from .fields import NUMBER_LEVEL, field_of, subfield, unbound
from .polynomials import packed
from .polynomials.divisors import common_divisor, common_divisor_of
from .polynomials.packed import Terms
from .polynomials.polynomial import Polynomial, is_root_name, offset_of, repack
from .roots import I, sqrt
from .scalar import Coefficient, Scalar, divide, element, normalise


def parameter(name: str) -> Scalar:
    """The parameter of this name."""
    if is_root_name(name):
        raise ValueError(f"{name} is an algebraic number, and cannot name a parameter")
    return Scalar(field_of([name]), {1: 1}, 1, None)


def from_polynomial(polynomial: Polynomial, like: Iterable[Coefficient] = ()) -> Coefficient:
    """The value of a polynomial whose variables mean what they do in the coefficients `like`.

    `I` needs no example, and a name that none of them holds is a parameter.
    """
    names = polynomial.variables
    fields = {value.least_field() for value in like if isinstance(value, Scalar)}
    relations = {relation for field in fields for relation in field.tower}
    if "I" in names:
        relations.update(I.field.tower)
    defined = {relation.name for relation in relations}
    for name in names:
        if is_root_name(name) and name not in defined:
            raise ValueError(f"no coefficient in `like` gives a meaning to {name}")
    return element(field_of(names, relations), polynomial)


def numerator(value: Coefficient) -> Coefficient:
    """The numerator, which carries the sign."""
    return element(value.field, value.numerator) if isinstance(value, Scalar) else value.numerator


def denominator(value: Coefficient) -> Coefficient:
    """The denominator, which is free of algebraic numbers."""
    if isinstance(value, Scalar):
        return element(value.field, value.denominator)
    return value.denominator


def lift(value: Coefficient) -> Coefficient:
    """The same expression, with the parameters that a locus binds set free."""
    if not isinstance(value, Scalar) or not value.field.tower:
        return value
    return Scalar(unbound(value.field), value.terms, value.scale, value.below)


def conjugate(value: Coefficient) -> Coefficient:
    """The value with -I for I. Parameters and roots are taken as real."""
    if isinstance(value, Scalar) and "I" in value.field.names:
        return value.reflected(offset_of(value.field.names, "I"))
    return value


def parameters_of(value: Coefficient) -> frozenset[str]:
    """The names of the parameters that occur, also under roots."""
    if not isinstance(value, Scalar):
        return frozenset()
    field = subfield(unbound(value.field), value.variables)
    return frozenset([name for name in field.names if not is_root_name(name)])


def substitute(value: Coefficient, values: Mapping[str, Coefficient]) -> Coefficient:
    """The value with parameters replaced all at once, also under roots.

    Raises ZeroDivisionError if the denominator vanishes.

    >>> a = parameter("a")
    >>> substitute(sqrt(a + 1) / a, {"a": 3})
    Fraction(2, 3)
    """
    if not isinstance(value, Scalar) or parameters_of(value).isdisjoint(values):
        return value
    images = {name: values[name] for name in value.variables if name in values}
    for name, radicand in value.radicands.items():
        if not parameters_of(radicand).isdisjoint(values):
            images[name] = sqrt(substitute(radicand, values))
    field = value.field
    places = [(offset_of(field.names, name), image) for name, image in images.items()]

    def evaluate(terms: Terms, depth: int) -> Coefficient:
        if depth == len(places):
            return normalise(field, terms, 1, None)
        offset, image = places[depth]
        parts = packed.split(terms, offset)
        total: Coefficient = 0
        previous = max(parts)
        for exponent in sorted(parts, reverse=True):
            total = total * image ** (previous - exponent) + evaluate(parts[exponent], depth + 1)
            previous = exponent
        return total * image**previous

    return divide(evaluate(value.numerator.packed, 0), evaluate(value.denominator.packed, 0))


def content(coefficients: Iterable[Coefficient]) -> Coefficient:
    """The g for which the c / g are coprime polynomials with integer coefficients.

    It is not negative, and it is 1 if all the coefficients are zero.

    >>> a = parameter("a")
    >>> print(content([4 * a**2 - 4, (2 * a + 2) / a]))
    (2*a + 2)/a
    """
    values = list(coefficients)
    numbers = [value for value in values if not isinstance(value, Scalar)]
    above = math.gcd(*[number.numerator for number in numbers])
    below = math.lcm(*[number.denominator for number in numbers])
    if len(numbers) == len(values):
        return divide(above, below) or 1
    scalars = [value for value in values if isinstance(value, Scalar)]
    fields = {scalar.field for scalar in scalars}
    if len(fields) > 1 and any(field.tower for field in fields):
        fields = {scalar.least_field() for scalar in scalars}
    field = field_of(
        [name for each in fields for name in each.names],
        [relation for each in fields for relation in each.tower],
    )
    numerators = [repack(scalar.terms, scalar.field.names, field.names) for scalar in scalars]
    if above:
        numerators.append({0: above})
    monomial = field.lowest([key for terms in numerators for key in terms])
    if min(map(len, numerators)) == 1:
        shared = {0: math.gcd(*[number for terms in numerators for number in terms.values()])}
    else:
        shared = common_divisor_of([packed.scaled(terms, 1, -monomial) for terms in numerators])
    multiple = {0: 1}
    for scalar in scalars:
        if scalar.below:
            terms = repack(scalar.below, scalar.field.names, field.names)
            new = packed.exact_quotient(terms, common_divisor(terms, multiple))
            multiple = packed.multiply(multiple, new)
    below = math.lcm(below, *[scalar.scale for scalar in scalars])
    return normalise(field, packed.scaled(shared, 1, monomial), below, multiple)


def is_negative(value: Coefficient) -> bool:
    """Whether the leading term, which is printed first, has a minus sign."""
    return value.terms[max(value.terms)] < 0 if isinstance(value, Scalar) else value < 0


def factors(value: Coefficient) -> list[Coefficient]:
    """The distinct irreducible factors of the numerator that hold a parameter, none negative.

    Algebraic numbers count as variables, so a^2 + 1 stays whole.
    """
    if not isinstance(value, Scalar):
        return []
    from .polynomials.factorisation import factor

    found = [element(value.field, polynomial) for polynomial, _ in factor(value.numerator)[1]]
    return [each for each in found if parameters_of(each)]


def is_unit(value: Coefficient, nonzero: Collection[str]) -> bool:
    """Whether the value is plainly finite and nonzero wherever the named parameters are nonzero.

    That holds for an algebraic number times a monomial in those parameters and their roots.
    """
    if not isinstance(value, Scalar):
        return bool(value)
    field = value.field
    if value.below or (len(value.terms) > 1 and not field.tower):
        return False
    numbers: set[str] = set()
    for _, name, polynomial in field.tower:
        if numbers.issuperset(set(polynomial.variables) - {name}):
            numbers.add(name)
    first = next(iter(value.terms))
    varying = field.occurring([monomial - first for monomial in value.terms])
    if not numbers.issuperset(varying):
        return False
    # A locus's relations may split over the roots of numbers, and then a sum may divide zero.
    if len({level == NUMBER_LEVEL for level, _, _ in subfield(field, varying).tower}) > 1:
        return False
    return all(
        name in nonzero or name in numbers or (is_root_name(name) and name[5:-1] in nonzero)
        for name in field.occurring([first])
    )


def size(value: Coefficient) -> int:
    """A cheap measure of complexity: 0 for zero, 1 for other rationals, more for each term."""
    if not isinstance(value, Scalar):
        return 1 if value else 0
    return 2 * len(value.terms) + 3 * len(value.below or ())


def rational_parts(value: Coefficient) -> list[tuple[Fraction | int, Coefficient]]:
    """Pairs (q, b) with value = sum of q * b, rational q, and b from a fixed basis over Q.

    The basis holds the Laurent monomials, 1 among them, and the partial fractions m / p^k for an
    irreducible p in one parameter. Over a denominator in several parameters the b are the terms of
    the remainder, which are independent for that denominator only.

    >>> k = parameter("k")
    >>> rational_parts(k / (k + 1))
    [(1, 1), (-1, Scalar(1/(k + 1)))]
    """
    if not isinstance(value, Scalar):
        return [(value, 1)] if value else []
    if value.below:
        from .partial_fractions import partial_fractions

        whole, fractions = partial_fractions(value)
        return rational_parts(whole) + [
            (number, divide(monomial, divisor))
            for remainder, divisor in fractions
            for number, monomial in rational_parts(remainder)
        ]
    return [
        (
            Fraction(number, value.scale) if number % value.scale else number // value.scale,
            Scalar(value.field, {monomial: 1}, 1, None) if monomial else 1,
        )
        for monomial, number in sorted(value.terms.items(), reverse=True)
    ]
