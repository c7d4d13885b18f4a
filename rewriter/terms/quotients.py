"""Fractions of terms: factoring, inversion, and the canonical form.

In canonical form every monomial of a term carries the same powers of `inverse` generators, the
numerator is divisible by none of them, and a `root` has an exponent between 0 and 1. A term is
then zero only if it has no monomials.
"""

from __future__ import annotations

from functools import lru_cache
from math import floor

from ..coefficients import (
    Coefficient,
    Polynomial,
    Scalar,
    content,
    divide,
    factor,
    from_polynomial,
    is_negative,
)
from .generators import Call, Generator
from .layout import WIDTH, Data, Exponent, Layout, Powers
from .sums import add_into, long_division, lowest, product
from .term import ONE, ZERO, Term, from_powers


def is_inverse(generator: Generator) -> bool:
    return isinstance(generator, Call) and generator.function == "inverse"


def reduce_fractions(layout: Layout, data: Data) -> Term:
    """The canonical form of a packed sum that holds inverses or roots."""
    mask, bias = layout.related, layout.bias
    groups: dict[int, Data] = {}
    for monomial, coefficient in data.items():
        key = ((monomial + bias) & mask) - (bias & mask)
        groups.setdefault(key, {})[monomial - key] = coefficient
    powers = {key: layout.powers(key) for key in groups}
    roots = (e for group in powers.values() for g, e in group if not is_inverse(g))
    if any(not 0 < exponent < 1 for exponent in roots):
        return Term.sum(Term(layout, groups[key]) * _carry(powers[key]) for key in groups)

    common: dict[Call, int] = {}
    for generator, exponent in (pair for group in powers.values() for pair in group):
        if isinstance(generator, Call) and is_inverse(generator):
            common[generator] = max(common.get(generator, 0), int(exponent))
    if not common:
        return Term(layout, data, reduced=True)
    parts = []
    for key, group in groups.items():
        own = dict(powers[key])
        radical = layout.pack((g, e) for g, e in own.items() if not is_inverse(g))
        missing = tuple((g, top - int(own.get(g, 0))) for g, top in common.items())
        part = Term(layout, {m + radical: c for m, c in group.items()}, reduced=True)
        parts.append(part * _expanded(tuple(pair for pair in missing if pair[1])))
    return _cancelled(Term.sum(parts), common)


def _carry(powers: Powers) -> Term:
    """A monomial in inverses and roots, with the whole part of each root multiplied out."""
    result = ONE
    for generator, exponent in powers:
        assert isinstance(generator, Call)
        whole = 0 if is_inverse(generator) else floor(exponent)
        result *= generator.argument**whole * Term.of(generator, exponent - whole)
    return result


@lru_cache(maxsize=256)
def _expanded(powers: tuple[tuple[Call, int], ...]) -> Term:
    """The product of the arguments of some inverses."""
    if not powers:
        return ONE
    return _expanded(powers[:-1]) * powers[-1][0].argument ** powers[-1][1]


def _cancelled(numerator: Term, common: dict[Call, int]) -> Term:
    layout = Layout.union(
        [numerator.layout, Layout.of(common), *(g.argument.layout for g in common)]
    )
    data = numerator.packed(layout)
    negative = numerator.occupancy & numerator.layout.bias
    offset = lowest(data, layout) if negative else 0
    data = {m - offset: c for m, c in data.items()}
    for generator, exponent in common.items():
        divisor = generator.argument.packed(layout)
        while exponent and data:
            quotient, remainder = long_division(data, divisor, layout, exactly=True)
            if remainder:
                break
            data, exponent = quotient, exponent - 1
        offset += exponent * layout.unit(generator)
    return Term(layout, {m + offset: c for m, c in data.items()}, reduced=True)


def as_fraction(term: Term) -> tuple[Term, list[tuple[Term, int]]]:
    """The numerator, and the irreducible factors of the denominator with their powers.

    Negative powers of single generators stay in the numerator.
    """
    if not term.occupancy & term.layout.related:
        return term, []
    ((powers, numerator),) = term.collect(is_inverse).items()
    return numerator, [(g.argument, int(e)) for g, e in powers if isinstance(g, Call)]


def over_common_denominator(terms: list[Term]) -> tuple[list[Term], Term]:
    """Numerators, and one denominator: linear relations among terms hold among the numerators."""
    fractions = [as_fraction(term) for term in terms]
    common: dict[Call, int] = {}
    for polynomial, exponent in (pair for _, below in fractions for pair in below):
        key = Call("inverse", polynomial)
        common[key] = max(common.get(key, 0), exponent)
    numerators = []
    for numerator, below in fractions:
        own = dict(below)
        missing = ((g, top - own.get(g.argument, 0)) for g, top in common.items())
        scale = tuple(pair for pair in missing if pair[1])
        numerators.append(numerator * _expanded(scale) if scale and numerator else numerator)
    return numerators, _expanded(tuple(common.items()))


def split_monomial(term: Term) -> tuple[Term, Term]:
    """A nonzero numerator as a monomial, times a sum that no generator divides."""
    layout = term.layout
    offset = lowest(term.data, layout)
    rest = Term(layout, {m - offset: c for m, c in term.data.items()}, reduced=True)
    return Term(layout, {offset: 1}), rest.trimmed()


def primitive(term: Term) -> tuple[Coefficient, Term]:
    """A nonzero term as a coefficient, times the one multiple of it that stands for all.

    That one has coprime polynomial coefficients, and a positive constant or else highest term.
    """
    pivot = term.data[0 if 0 in term.data else max(term.data)]
    monic = term / pivot
    scale = content(list(monic.data.values()))
    if is_negative(divide(1, scale)):
        scale = -scale
    return pivot * scale, monic / scale


@lru_cache(maxsize=1024)
def factorise(term: Term) -> tuple[Term, tuple[tuple[Term, int], ...]]:
    """A nonzero term as a one-term factor, times powers of irreducible polynomials."""
    numerator, below = as_fraction(term)
    unit, rest = split_monomial(numerator)
    scale, rest = primitive(_with_least_roots(rest))
    found = [] if len(rest) == 1 else _irreducible_factors(rest)
    for part, multiplicity in found:
        scale = divide(scale, part.data[max(part.data)] ** multiplicity)
    scale *= rest.data[max(rest.data)]
    return unit * scale, (*found, *((part, -exponent) for part, exponent in below))


def _with_least_roots(term: Term) -> Term:
    """The term in the coarsest layout, as 1 - u must not split where sqrt(u) has been in use."""
    if set(term.layout.roots) <= {1}:
        return term
    return Term.sum(from_powers(powers) * coefficient for powers, coefficient in term.items())


def _irreducible_factors(term: Term) -> list[tuple[Term, int]]:
    layout = term.layout
    rows = []
    for monomial, coefficient in term.data.items():
        own = {f"#{s}": digit for s, digit in enumerate(layout.digits(monomial)) if digit}
        if isinstance(coefficient, Scalar):
            rows += [({**own, **dict(powers)}, c) for powers, c in coefficient.numerator.terms()]
        else:
            rows.append((own, int(coefficient)))
    like = list(term.data.values())
    found = []
    for polynomial, multiplicity in factor(Polynomial.from_terms(rows))[1]:
        data: Data = {}
        for powers, number in polynomial.terms():
            monomial = sum(e << WIDTH * int(name[1:]) for name, e in powers if name[0] == "#")
            rest = Polynomial.from_terms([({n: e for n, e in powers if n[0] != "#"}, number)])
            add_into(data, [(monomial, from_polynomial(rest, like))])
        if any(data):
            part = _with_least_roots(Term(layout, data).trimmed())
            found.append((primitive(part)[1], multiplicity))
    return found


def reciprocal(term: Term) -> Term:
    """1/term."""
    if not term:
        raise ZeroDivisionError("division by zero")
    if len(term) == 1:
        ((monomial, coefficient),) = term.data.items()
        return Term(term.layout, {-monomial: divide(1, coefficient)})
    unit, parts = factorise(term)
    result = reciprocal(unit)
    for part, exponent in parts:
        if exponent < 0:
            result *= part**-exponent
    return result * from_powers(tuple((Call("inverse", p), e) for p, e in parts if e > 0))


def polynomial_part(numerator: Term, denominator: Term) -> Term:
    """The quotient of long division.

    It is linear in the numerator, and is the fraction itself if that is a polynomial.
    """
    if not numerator:
        return numerator
    layout = numerator.layout | denominator.layout
    top, bottom = numerator.packed(layout), denominator.packed(layout)
    clear: Data = {-lowest([0, *top, *bottom], layout): 1}
    quotient, _ = long_division(product(top, clear), product(bottom, clear), layout)
    return Term(layout, quotient)


def by_power(term: Term, generator: Generator) -> dict[Exponent, Term]:
    """The coefficient of each power of one generator."""
    groups = term.collect(lambda g: g == generator)
    return {powers[0][1] if powers else 0: part for powers, part in groups.items()}


def divide_in(dividend: Term, divisor: Term, main: Generator) -> tuple[Term, Term]:
    """Quotient and remainder of polynomials in one generator, whose coefficients are fractions."""
    below = by_power(divisor, main)
    degree, quotient = max(below), ZERO
    while dividend and (top := max(above := by_power(dividend, main))) >= degree:
        step = above[top] / below[degree] * Term.of(main, top - degree)
        quotient, dividend = quotient + step, dividend - step * divisor
    return quotient, dividend
