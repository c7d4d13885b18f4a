"""One solution of a linear ODE whose logarithmic derivative, its rate, lies in the ODE's field.

An operator is the list of its coefficients, that of the undifferentiated function first. The
rates tried are those of a power of one function, which solve the equations with constant
coefficients and those of Euler's type, and then those that the local exponents at the singular
points allow, times a polynomial (Beke's method).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from ...rewriter import (
    Call,
    Coordinate,
    Generator,
    Jet,
    Term,
    UnsupportedError,
    apply_function,
    partial_derivative,
)
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, nullspace, recording
from ...rewriter.terms import (
    ONE,
    ZERO,
    as_fraction,
    by_power,
    divide_in,
    factorise,
    is_inverse,
    ranking,
    variables_of,
)

EXPONENT = Coordinate("σ")
MAX_COMBINATIONS = 256
MAX_DEGREE = 40


def find_rate(operator: Sequence[Term], variable: Jet) -> Term | None:
    """y'/y for some solution y of a monic operator, or None if none is found."""
    if len(operator) == 2 or not operator[0]:
        return -operator[0]
    with recording(None):
        return next(_rates(operator, variable), None)


def _riccati(operator: Sequence[Term], rate: Term, variable: Jet) -> Term:
    """operator(y)/y, where y'/y = rate."""
    ratio, parts = ONE, [operator[0]]
    for coefficient in operator[1:]:
        ratio = partial_derivative(ratio, variable) + ratio * rate
        parts.append(coefficient * ratio)
    return Term.sum(parts)


def _rates(operator: Sequence[Term], variable: Jet) -> Iterator[Term]:
    def indicial(slope: Term, rate: Term = ZERO) -> Term:
        return as_fraction(_riccati(operator, rate + slope * Term.of(EXPONENT), variable))[0]

    def slope(base: Term) -> Term:
        return partial_derivative(base, variable) / base

    generators = {g for c in operator for g in c.generators() if variable in variables_of(g)}
    calls = sorted((g for g in generators if isinstance(g, Call)), key=ranking)
    poles = [call.argument for call in calls if is_inverse(call)]
    for base in (ONE, 1 / Term.of(variable), *(slope(call.argument) for call in calls)):
        yield from (base * root for root in _roots(indicial(base), variable))

    inner = {g for pole in poles for g in pole.generators() if variable in variables_of(g)}
    inner |= {generator for generator in generators if not is_inverse(generator)}
    if len(inner) != 1:
        return
    (main,) = inner
    origin = slope(Term.of(main))
    if main != variable and variable in origin.variables():
        return
    choices = [[origin * e for e in _roots(_extreme(indicial(origin), main, -1), variable)]]
    for pole in poles:
        local = _residue(indicial(slope(pole)), pole, main)
        choices.append([slope(pole) * e for e in _roots(local, variable)])
    if main == variable:
        choices.append([ZERO, *filter(None, _roots(_extreme(indicial(ONE), main, 1), variable))])
    for parts in islice(product(*choices), MAX_COMBINATIONS):
        checkpoint()
        rate = Term.sum(parts)
        for root in _roots(_extreme(indicial(origin, rate), main, 1), variable):
            degree = root.as_constant()
            if isinstance(degree, int | Fraction) and 0 <= degree <= MAX_DEGREE:
                powers = range(int(degree) + 1)
                images = [
                    {0: _riccati(operator, rate + origin * k, variable) * Term.of(main, k)}
                    for k in powers
                ]
                for relation in nullspace(coordinates(images)):
                    yield rate + slope(Term.sum(Term.of(main, k) * c for k, c in relation.items()))


def _extreme(term: Term, main: Generator, sign: int) -> Term:
    """The coefficient of the highest power of a generator, or with sign -1 of the lowest."""
    powers = by_power(term, main)
    return powers[sign * max(sign * exponent for exponent in powers)]


def _residue(term: Term, pole: Term, main: Generator) -> Term:
    """The first nonzero digit of a Laurent polynomial, expanded in powers of a pole."""
    term, rest = term * Term.of(main, -min(by_power(term, main))), ZERO
    while not rest:
        term, rest = divide_in(term, pole, main)
    return rest


def _roots(polynomial: Term, variable: Jet) -> list[Term]:
    """The values of EXPONENT, at worst quadratic, at which a term vanishes for all `variable`."""
    parts = as_fraction(polynomial)[0].collect(lambda g: variable in variables_of(g)).values()
    unit, factors = factorise(min(parts, key=lambda part: max(by_power(part, EXPONENT))))
    found = [ZERO] if EXPONENT in unit.variables() else []
    for factor, _ in factors:
        powers = by_power(factor, EXPONENT)
        a, b, c = (powers.get(k, ZERO) for k in (2, 1, 0))
        if max(powers) == 1:
            found.append(-c / b)
        elif max(powers) == 2:
            with suppress(UnsupportedError):
                root = apply_function("sqrt", b * b - a * c * 4)
                found += dict.fromkeys((root * sign - b) / (a * 2) for sign in (-1, 1))
    return [root for root in found if not any(p.substitute({EXPONENT: root}) for p in parts)]
