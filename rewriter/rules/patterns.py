"""Matching a monomial against a pattern, with variables for fields, orders, shifts and powers.

A variable for a field, an order or a shift can have only the few values that the monomial's own
jets suggest. Each choice of them makes the pattern an ordinary monomial, and then matching is
division. So a pattern may hold whatever a monomial may: coordinates, functions, denominators.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from ..coefficients import Coefficient, divide
from ..errors import InputError
from ..terms import Exponent, Generator, Jet, Powers, Term, conjugate_field, from_powers, ranking

REST = "rest"
Binding: TypeAlias = dict[str, Term]
Template: TypeAlias = Callable[[Binding], Term]


class Place(NamedTuple):
    """A jet of the pattern has `variable + offset` as its order along an axis, or shift along n."""

    variable: str
    axis: str
    offset: int


class Power(NamedTuple):
    """A factor `base^variable`. It takes all of its base, which if `optional` may be none."""

    base: Template
    variable: str
    optional: bool


class _Instance(NamedTuple):
    binding: Binding
    coefficient: Coefficient
    fixed: Powers
    bases: list[tuple[Generator, Exponent]]


class Pattern:
    """The product of `fixed`, of `powers` and, if the pattern is `open`, of any other factors."""

    def __init__(
        self,
        fields: Sequence[str],
        places: Sequence[Place],
        fixed: Template,
        powers: Sequence[Power] = (),
        *,
        open: bool = False,
    ) -> None:
        self.fields, self.places = fields, places
        self.fixed, self.powers, self.open = fixed, powers, open
        self._numbers = list(dict.fromkeys(place.variable for place in places))
        self._instances: dict[tuple[Jet | int, ...], _Instance] = {}

    def matches(self, monomial: Term) -> Iterator[tuple[Binding, Coefficient]]:
        """Each binding under which the pattern is a multiple of the monomial, with that factor.

        The highest orders and shifts come first. The other factors are bound to `rest`.
        """
        ((powers, _),) = monomial.items()
        for values in product(*self._choices(monomial.jets())):
            if values not in self._instances:
                self._instances[values] = self._instance(values)
            instance = self._instances[values]
            if (binding := self._divided(dict(powers), instance)) is not None:
                yield binding, instance.coefficient

    def _choices(self, jets: frozenset[Jet]) -> Iterator[Sequence[Jet | int]]:
        for variable in self._numbers:
            places = [place for place in self.places if place.variable == variable]
            values = {jet.times(axis) - offset for _, axis, offset in places for jet in jets}
            # A variable for an order is not negative, and neither is an order that it gives.
            least = [max(0, -offset) for _, axis, offset in places if axis != "n"]
            yield [v for v in sorted(values, reverse=True) if v >= max(least, default=v)]
        names = {jet.field for jet in jets}
        names |= {conjugate_field(name) for name in names if name.startswith("conj(")}
        for _ in self.fields:
            yield sorted(map(Jet, names), key=ranking, reverse=True)

    def _instance(self, values: Sequence[Jet | int]) -> _Instance:
        terms = (Term.of(v) if isinstance(v, Jet) else Term.constant(v) for v in values)
        binding = dict(zip([*self._numbers, *self.fields], terms, strict=True))
        fixed, coefficient = _single(self.fixed(binding))
        bases = []
        for power in self.powers:
            base = power.base(binding)
            factors, scale = _single(base)
            if len(factors) != 1 or scale != 1:
                raise InputError(f"{base} is no single factor, so {power.variable} has no value")
            bases.append(factors[0])
        return _Instance(binding, coefficient, fixed, bases)

    def _divided(self, left: dict[Generator, Exponent], instance: _Instance) -> Binding | None:
        for generator, exponent in instance.fixed:
            held = left.get(generator, 0)
            if held < exponent if exponent > 0 else held > exponent:
                return None
            left[generator] = held - exponent
        binding = dict(instance.binding)
        for power, (generator, unit) in zip(self.powers, instance.bases, strict=True):
            value = Term.constant(divide(left.pop(generator, 0), unit))
            if not (value or power.optional) or binding.setdefault(power.variable, value) != value:
                return None
        rest = _nonzero(left)
        if self.open:
            return {**binding, REST: from_powers(rest)}
        return None if rest else binding


def _nonzero(powers: Mapping[Generator, Exponent]) -> Powers:
    return tuple((generator, exponent) for generator, exponent in powers.items() if exponent)


def _single(term: Term) -> tuple[Powers, Coefficient]:
    if len(term) != 1:
        raise InputError(
            f"a pattern is one monomial, but {term} is not (sines and cosines are sums of "
            "exponentials); write a rule for each of its monomials"
        )
    return next(term.items())
