"""A term on a lattice as a series in the spacing h, where u[n+k] is u(x + k*h) and n is x/h."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import factorial
from operator import mul

from ...rewriter import (
    Call,
    Coefficient,
    Coordinate,
    Generator,
    Jet,
    Scalar,
    Term,
    UnsupportedError,
    apply_function,
)
from ...rewriter.coefficients import Polynomial, from_polynomial, parameters_of
from ...rewriter.terms import INDEX, ONE, Exponent, Powers
from .series import PLACE, Series

# Stands for log(h), which may cancel among the logarithms of a term.
LOGARITHM = Coordinate("#log")
# Marks the field of a jet that stands for u[n+k] - u[n].
DIFFERENCE = "#"


def _split(jet: Jet) -> Term:
    return Term.of(jet._replace(shift=0)) + Term.of(jet._replace(field=DIFFERENCE + jet.field))


class Expander:
    """Series with `length` orders in each factor. D_t becomes h^time * D_t, and t follows suit."""

    def __init__(self, spacing: str, length: int, time: Exponent = 0) -> None:
        self.spacing, self.length, self.time = spacing, length, time
        self._powers: dict[tuple[Generator, Exponent], Series] = {}

    def __call__(self, term: Term) -> Series:
        if term.is_polynomial() and set(term.layout.roots) <= {1}:
            # In the differences from site n, low orders cancel before anything is expanded.
            moved = (jet for jet in term.jets() if jet.shift)
            term = term.substitute({jet: _split(jet) for jet in moved})
        monomials = [self._coefficient(c) * self._monomial(powers) for powers, c in term.items()]
        return Series.sum(monomials or [Series({}, self.length)])

    def _exact(self, factor: Term, power: Exponent = 0) -> Series:
        return Series({power: factor}, power + self.length)

    def _monomial(self, powers: Powers) -> Series:
        # Exponentials expand together: exp(u[n+1]/h)*exp(-u/h) has a limit, but neither alone.
        exponents, factors = [], [self._exact(ONE)]
        for generator, exponent in powers:
            if isinstance(generator, Call) and generator.function == "exp":
                exponents.append(generator.argument * exponent)
                continue
            if (generator, exponent) not in self._powers:
                self._powers[generator, exponent] = self._power(generator, exponent)
            factors.append(self._powers[generator, exponent])
        if exponents:
            factors.append(self._function("exp", Term.sum(exponents)))
        return reduce(mul, factors)

    def _power(self, generator: Generator, exponent: Exponent) -> Series:
        if isinstance(generator, Jet):
            return self._jet(generator) ** exponent
        if generator == INDEX:
            return self._exact(Term.of(Coordinate("x"), exponent), -exponent)
        if isinstance(generator, Coordinate):
            return self._exact(Term.of(generator, exponent), -self.time * exponent)
        if generator.function in ("inverse", "root"):
            sign = 1 if generator.function == "root" else -1
            return self(generator.argument) ** (sign * exponent)
        return self._function(generator.function, generator.argument) ** exponent

    def _jet(self, jet: Jet) -> Series:
        here = Jet(jet.field.removeprefix(DIFFERENCE), jet.order)
        first = int(here.field != jet.field)
        parts: dict[Exponent, Term] = {
            k: Term.of(here.along("x", k)) * Fraction(jet.shift**k, factorial(k))
            for k in range(first, first + self.length)
        }
        return Series(parts, first + self.length).times(ONE, self.time * jet.order[0])

    def _function(self, name: str, argument: Term) -> Series:
        inner, function = self(argument), apply_function(name, Term.of(PLACE))
        if name == "log":
            lead, power, rest = inner.factored()
            whole = apply_function("log", lead) + Term.of(LOGARITHM) * power
            return Series.sum([self._exact(whole), rest.inside(function)])
        if any(k < 0 or (not k and LOGARITHM in p.variables()) for k, p in inner.parts.items()):
            raise UnsupportedError(
                f"{apply_function(name, argument)} has no expansion in powers of {self.spacing}; "
                "rescale the fields, or fix a symbolic exponent with --set"
            )
        return inner.inside(function)

    def _coefficient(self, value: Coefficient) -> Series:
        if not isinstance(value, Scalar) or self.spacing not in parameters_of(value):
            return self._exact(Term.constant(value))
        above, below = (self._polynomial(p, value) for p in (value.numerator, value.denominator))
        return above * below**-1

    def _polynomial(self, polynomial: Polynomial, like: Scalar) -> Series:
        """The numerator or the denominator of a coefficient, which may hold roots."""

        def variable(name: str) -> Series:
            if name == self.spacing:
                return self._exact(ONE, 1)
            if self.spacing in parameters_of(radicand := like.radicands.get(name, 0)):
                return self._coefficient(radicand) ** Fraction(1, 2)
            return self._exact(Term.constant(from_polynomial(Polynomial.variable(name), [like])))

        return Series.sum(
            reduce(mul, (variable(n) ** k for n, k in powers), self._exact(Term.constant(number)))
            for powers, number in polynomial.terms()
        )
