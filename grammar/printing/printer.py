"""Any term as text: roots, fractions and functions, each in the shortest of a few forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from math import prod

from ...rewriter import Call, Coordinate, Generator, Jet, Scalar, Term
from ...rewriter.coefficients import content, is_negative
from ...rewriter.errors import UnsupportedError
from ...rewriter.terms import ONE, Exponent, as_fraction, factorise, polynomial_part
from ...rewriter.terms.quotients import split_monomial
from .coefficients import as_product, as_sum
from .dialects import Factor, Plain, Product
from .exponentials import (
    Wave,
    balanced,
    halves_an_angle,
    holds_i,
    is_call,
    layers,
    real_groups,
    waves,
    with_real_arguments,
)
from .polynomials import format_polynomial

Denominator = Sequence[tuple[Term, int]]
_WORTH_REARRANGING = 300
"""Longer numerators are printed as they stand."""
_SHORT = 30
_QUOTIENTS = {"sin": ("cos", "tan"), "sinh": ("cosh", "tanh")}


class Printer:
    """Prints terms in one dialect."""

    def __init__(self, dialect: Plain) -> None:
        self.dialect = dialect
        self._inner = cache(self.text)
        self._factor = cache(self._new_factor)
        self._coefficient = cache(partial(as_product, dialect=dialect))

    def text(self, term: Term) -> str:
        """The text of a term."""
        calls = [generator for generator in term.generators() if isinstance(generator, Call)]
        simple = all(call.function in ("log", "atan", "atanh") for call in calls)
        if any(call.function in ("log", "root") and holds_i(call.argument) for call in calls):
            with suppress(UnsupportedError):
                term = with_real_arguments(term)
        elif simple and self.dialect.times == "*" and not term.occupancy & term.layout.bias:
            return format_polynomial(term, self.dialect, self._factor)
        return self.dialect.sum(self._products(term))

    def _new_factor(self, generator: Generator, exponent: Exponent) -> Factor:
        if isinstance(generator, Jet):
            return Factor(self.dialect.jet(generator), exponent)
        if isinstance(generator, Coordinate):
            return Factor(generator.name, exponent)
        if generator.function == "root":
            return self._power(generator.argument, exponent)
        if generator.function == "exp":
            return Factor(self._inner(generator.argument * exponent), 1, "exp")
        if generator.function == "log":
            return Factor(self.dialect.sum(self._products(generator.argument)), exponent, "log")
        return Factor(self._argument(generator.argument), exponent, generator.function)

    def _argument(self, term: Term) -> str:
        """The argument of a function, with a long common factor taken out."""
        text = self._inner(term)
        if term.is_polynomial() and len(text) > _SHORT:
            return min(text, self.dialect.sum([self._as_one(term)]), key=len)
        return text

    def _power(self, base: Term, exponent: Exponent) -> Factor:
        products = self._products(base)
        negative, above, below = products[0]
        if len(products) == len(above) == 1 and not (negative or below) and above[0].exponent == 1:
            return above[0]._replace(exponent=exponent)
        return Factor(self.dialect.sum(products), exponent, compound=True)

    def _length(self, products: list[Product]) -> int:
        return len(self.dialect.sum(products))

    def _products(self, term: Term) -> list[Product]:
        """The terms of a sum. Those with the same roots are taken together."""
        if not any(is_call(generator, "root") for generator in term.generators()):
            return self._rational(term, ())
        products = []
        for roots, cofactor in term.collect(lambda g: is_call(g, "root")).items():
            factors = []
            for root, exponent in roots:
                assert isinstance(root, Call)
                cofactor, whole = _absorbed(cofactor, root.argument)
                factors.append(self._power(root.argument, exponent + whole))
            products += self._rational(cofactor, factors)
        return products

    def _rational(self, term: Term, factors: Sequence[Factor]) -> list[Product]:
        """A term without roots, times some factors: as one fraction, or as several if shorter."""
        numerator, below = as_fraction(term)
        if not below and not factors:
            return self._expanded(term)
        forms = [self._fraction(numerator, below, factors)]
        if 1 < len(numerator) <= _WORTH_REARRANGING:
            for pieces in _rearrangements(term):
                forms.append([p for x in pieces for p in self._fraction(*as_fraction(x), factors)])
        return min(forms, key=self._length)

    def _fraction(
        self, numerator: Term, below: Denominator, factors: Sequence[Factor]
    ) -> list[Product]:
        if not below and not factors:
            return self._expanded(numerator)
        forms = []
        for unit, polynomials in _denominators(below):
            divisors = [self._power(polynomial, -times) for polynomial, times in polynomials]
            forms.append(
                [_with_tangents(self._as_one(numerator / unit).times([*factors, *divisors]))]
            )
        return min(forms, key=self._length)

    def _as_one(self, term: Term) -> Product:
        """A sum as one product: its common factors, and a bracket."""
        found = waves(term)
        if len(found) == 1:
            return self._wave(found[0])
        coefficients = [wave.coefficient for wave in found]
        scale = content(coefficients)
        scale = -scale if all(is_negative(c) for c in coefficients) else scale
        common = next(split_monomial(term)[0].items())[0]
        common = tuple((g, e) for g, e in common if not is_call(g, "exp"))
        monomial = prod((Term.of(g, e) for g, e in common), start=ONE)
        bracket = Factor(self.text(term / monomial / scale), compound=True)
        return self._wave(Wave(scale, common, Term.constant(0))).times([bracket])

    def _expanded(self, term: Term) -> list[Product]:
        products = []
        for wave in waves(term):
            if wave.powers or wave.exponent or wave.functions:
                products.append(self._wave(wave))
            else:
                products += as_sum(wave.coefficient, self.dialect)
        return products

    def _wave(self, wave: Wave) -> Product:
        powers, exponent, symbolic = dict(wave.powers), wave.exponent, []
        for inner, multiple in exponent.items():
            base = _base_of_power(inner, multiple)
            if base is not None:
                exponent -= Term.of(inner[0][0]) * multiple
                own = powers.pop(base.generators()[0], 0) if len(base) == 1 else 0
                text = self.dialect.factor(self._power(base, 1))
                symbolic.append(
                    Factor(self.dialect.raised(text, self._inner(ONE * multiple + own)))
                )
        factors = [self._factor(generator, power) for generator, power in powers.items()]
        factors += symbolic
        if exponent:
            factors.append(Factor(self._inner(exponent), 1, "exp"))
        factors += [Factor(self._inner(argument), 1, name) for name, argument in wave.functions]
        return self._coefficient(wave.coefficient).times(factors)


def _base_of_power(powers: Sequence[tuple[Generator, Exponent]], multiple: object) -> Term | None:
    """The u of `p*log(u)` in an exponent, if that is best written u^p."""
    if len(powers) != 1 or powers[0][1] != 1 or not isinstance(multiple, Scalar):
        return None
    call = powers[0][0]
    if not isinstance(call, Call) or call.function != "log" or holds_i(call.argument):
        return None
    base = call.argument
    if len(base) == 1 and (base.calls() or list(base.data.values()) != [1]):
        return None
    return base if base.variables() else None


def _with_tangents(product: Product) -> Product:
    """sin(u)/cos(u) is tan(u)."""
    above, below = list(product.above), list(product.below)
    for position, factor in enumerate(above):
        divisor, quotient = _QUOTIENTS.get(factor.function, ("", ""))
        if quotient and (wanted := factor._replace(function=divisor)) in below:
            below.remove(wanted)
            above[position] = factor._replace(function=quotient)
    return Product(product.negative, tuple(above), tuple(below))


def _denominators(below: Denominator) -> Iterable[tuple[Term, Denominator]]:
    """Ways to write a denominator, each as a one-term factor and powers of polynomials."""
    special = [
        (polynomial, times)
        for polynomial, times in below
        if holds_i(polynomial) or any(is_call(g, "exp") for g in polynomial.generators())
    ]
    if not any(holds_i(polynomial) and polynomial.calls() for polynomial, _ in special):
        paired = real_groups([p for p, _ in special if holds_i(p)])
        if all(len(group) == 1 for group in paired):
            yield ONE, below
    if not special:
        return
    separate = [
        (prod(group, start=ONE), times)
        for times in dict.fromkeys(times for _, times in special)
        for group in real_groups([polynomial for polynomial, own in special if own == times])
    ]
    halves = any(halves_an_angle(polynomial) for polynomial, _ in separate)
    for powers in [layers(special)] if halves else [separate, layers(special)]:
        unit, polynomials = ONE, [pair for pair in below if pair not in special]
        for polynomial, times in powers:
            scale, rest = balanced(polynomial)
            unit *= scale**times
            polynomials.append((rest, times))
        yield unit, polynomials


def _absorbed(cofactor: Term, radicand: Term) -> tuple[Term, int]:
    """A term as another, times the whole power of `radicand` that is best written with its root."""
    if len(cofactor) > _WORTH_REARRANGING or len(radicand) == 1:
        return cofactor, 0
    needed = [pair for pair in factorise(radicand)[1] if pair[1] > 0]
    below = dict(as_fraction(cofactor)[1])
    times = min((below.get(part, 0) // own for part, own in needed), default=0)
    if times or not needed:
        return cofactor * radicand**times, -times
    while len(cofactor) > 1 and dict(as_fraction(quotient := cofactor / radicand)[1]) == below:
        cofactor, times = quotient, times + 1
    return cofactor, times


def _rearrangements(term: Term) -> Iterable[list[Term]]:
    """Sums equal to a fraction: split by the variables that its denominator lacks, and divided."""
    numerator, below = as_fraction(term)
    inside = {generator for polynomial, _ in below for generator in polynomial.generators()}
    reciprocal = prod((Term.of(Call("inverse", p), times) for p, times in below), start=ONE)
    parts = [
        prod((Term.of(g, e) for g, e in powers), start=cofactor * reciprocal)
        for powers, cofactor in numerator.collect(
            lambda g: g not in inside and not is_call(g, "exp")
        ).items()
    ]
    yield sorted(parts, key=lambda part: bool(as_fraction(part)[1]))
    if below and not any(holds_i(polynomial) for polynomial, _ in below):
        yield _gathered(parts)
        for first in range(min(len(below), 4)):
            yield _gathered(piece for part in parts for piece in _divided(part, first))


def _divided(term: Term, first: int) -> Iterable[Term]:
    """Remainders over ever smaller denominators, and a polynomial part."""
    while below := as_fraction(term)[1]:
        polynomial, times = below[first % len(below)]
        numerator = as_fraction(term)[0]
        quotient = polynomial_part(numerator, polynomial) * Term.of(
            Call("inverse", polynomial), times - 1
        )
        for other, own in below:
            quotient *= Term.of(Call("inverse", other), own) if other != polynomial else ONE
        yield term - quotient
        term = quotient
    yield term


def _gathered(pieces: Iterable[Term]) -> list[Term]:
    """The sums of the pieces that have the same denominator, the polynomial first."""
    groups: dict[tuple[tuple[Term, int], ...], list[Term]] = {(): []}
    for piece in pieces:
        groups.setdefault(tuple(as_fraction(piece)[1]), []).append(piece)
    return [total for total in map(Term.sum, groups.values()) if total]
