"""Series in a small quantity h, with rational exponents, and with terms as coefficients."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import count

from ...rewriter import Coordinate, Term, partial_derivative
from ...rewriter.limits import checkpoint
from ...rewriter.terms import ONE, ZERO, Exponent

# The variable of the functions that `Series.inside` takes.
PLACE = Coordinate("#place")


class TooShortError(Exception):
    """A series is needed to its first nonzero term, and has none so far."""


class Series:
    """The sum of `parts[k] * h^k`, plus O(h^error)."""

    def __init__(self, parts: Mapping[Exponent, Term], error: Exponent) -> None:
        self.parts = {k: parts[k] for k in sorted(parts) if k < error and parts[k]}
        self.error = error

    @property
    def order(self) -> Exponent:
        """The lowest power that may occur."""
        return next(iter(self.parts), self.error)

    @staticmethod
    def sum(summands: Iterable[Series]) -> Series:
        groups: defaultdict[Exponent, list[Term]] = defaultdict(list)
        errors = []
        for series in summands:
            errors.append(series.error)
            for power, part in series.parts.items():
                groups[power].append(part)
        return Series({power: Term.sum(parts) for power, parts in groups.items()}, min(errors))

    def times(self, factor: Term, power: Exponent = 0) -> Series:
        """The series times factor * h^power."""
        return Series({k + power: p * factor for k, p in self.parts.items()}, self.error + power)

    def __mul__(self, other: Series) -> Series:
        error = min(self.error + other.order, other.error + self.order)
        groups: defaultdict[Exponent, list[Term]] = defaultdict(list)
        for power, part in self.parts.items():
            checkpoint()
            for own, factor in other.parts.items():
                if power + own < error:
                    groups[power + own].append(part * factor)
        return Series({power: Term.sum(parts) for power, parts in groups.items()}, error)

    def factored(self) -> tuple[Term, Exponent, Series]:
        """(a, k, s) such that the series is a * h^k * s, where s starts with 1."""
        if not self.parts:
            raise TooShortError
        lead = self.parts[self.order]
        return lead, self.order, self.times(1 / lead, -self.order)

    def __pow__(self, exponent: Exponent) -> Series:
        if exponent.denominator == 1 and exponent > 0:
            result = self
            for _ in range(int(exponent) - 1):
                result *= self
            return result
        lead, power, rest = self.factored()
        return rest.inside(Term.of(PLACE, exponent)).times(lead**exponent, power * exponent)

    def inside(self, function: Term) -> Series:
        """A function of PLACE at this series, which has no negative power: Taylor's formula."""
        if self.error <= 0:
            raise TooShortError
        centre = self.parts.get(0, ZERO)
        rest = Series({k: part for k, part in self.parts.items() if k}, self.error)
        power, summands = Series({0: ONE}, self.error), []
        for times in count(1):
            summands.append(power.times(function.substitute({PLACE: centre})))
            power = Series((power * rest).parts, self.error)
            if not power.parts:
                break
            function = partial_derivative(function, PLACE) * Fraction(1, times)
        return Series.sum(summands)
