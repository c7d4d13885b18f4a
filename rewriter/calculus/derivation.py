"""Derivations of the term algebra: partial and total derivatives, and flows."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import compress, islice
from math import lcm
from operator import not_

from ..coefficients import Scalar, divide
from ..coefficients.spreading import Spreading
from ..limits import checkpoint
from ..terms import (
    ONE,
    WIDTH,
    ZERO,
    Call,
    Coordinate,
    Data,
    Generator,
    Jet,
    Layout,
    Term,
    Variable,
    integral,
    scaled,
)

BATCH = 4096
MAX_REMEMBERED = 50_000


class Derivation:
    """The derivation that sends each jet and coordinate to `image(variable)`."""

    def __init__(self, image: Callable[[Variable], Term]) -> None:
        self._image = image
        self._images: dict[Generator, Term] = {}
        self._packed: dict[Layout, PackedDerivation] = {}

    def image(self, generator: Generator) -> Term:
        """The derivative of a generator; for an exp, inverse or root, of its logarithm."""
        if generator not in self._images:
            self._images[generator] = self._chain_rule(generator).trimmed()
        return self._images[generator]

    def _chain_rule(self, generator: Generator) -> Term:
        if not isinstance(generator, Call):
            return self._image(generator)
        function, argument = generator
        inner = self(argument)
        if function == "exp" or not inner:
            return inner
        if function in ("atan", "atanh"):
            return inner / (1 + argument**2 if function == "atan" else 1 - argument**2)
        return -inner * Term.of(generator) if function == "inverse" else inner / argument

    def packed(self, layout: Layout, slots: Iterable[int]) -> PackedDerivation:
        """The derivation on monomials in some slots of a layout, in a layout with room for it."""
        wanted = {layout.generators[slot] for slot in slots}
        earlier = self._packed.get(layout)
        if earlier is None or not wanted <= earlier.generators:
            if len(self._packed) > 64:
                self._packed.clear()
            images = {g: self.image(g) for g in wanted.union(earlier.generators if earlier else ())}
            target = Layout.union([layout, *(image.layout for image in images.values())])
            self._packed[layout] = PackedDerivation(target, images)
        return self._packed[layout]

    def __call__(self, term: Term) -> Term:
        if not term.occupancy:
            return ZERO
        packed = self.packed(term.layout, term.layout.occupied(term.occupancy))
        data, denominator = integral(term.packed(packed.layout))
        scale = divide(1, denominator * packed.denominator)
        return Term(packed.layout, scaled(packed(data), scale))


class PackedDerivation:
    """`denominator` times a derivation, on packed sums of one layout."""

    def __init__(self, layout: Layout, images: dict[Generator, Term]) -> None:
        self.layout, self.generators = layout, frozenset(images)
        rates: dict[int, Data] = {}
        for generator, image in images.items():
            slot = layout.slots[generator]
            logarithmic = isinstance(generator, Call) and generator.function in LOGARITHMIC
            unit = 0 if logarithmic else layout.unit(generator)
            rate = {m - unit: c for m, c in image.packed(layout).items()}
            rates[slot] = scaled(rate, divide(1, layout.roots[slot]))
        values = (c for rate in rates.values() for c in rate.values())
        self.denominator = lcm(*(c.denominator for c in values if isinstance(c, Fraction)))
        self.slot_rates = {
            slot: list(integral(scaled(rate, self.denominator))[0].items())
            for slot, rate in rates.items()
        }

        self._rates: dict[int, Data] = {0: {}}

    def rates(self, monomial: int) -> Data:
        """The derivative of a monomial, divided by the monomial. Do not change the result."""
        known = self._rates
        # The rates of a product are the sum of its factors' rates, so peel factors off the top.
        peeled = []
        while monomial not in known:
            start = monomial.bit_length() // WIDTH * WIDTH
            digit = (monomial + (1 << start >> 1)) >> start
            peeled.append((monomial, start // WIDTH, digit))
            monomial -= digit << start
        total = known[monomial]
        for whole, slot, digit in reversed(peeled):
            total = known[whole] = total.copy()
            for step, factor in self.slot_rates[slot]:
                if value := total.get(step, 0) + digit * factor:
                    total[step] = value
                else:
                    del total[step]
        return total

    def __call__(self, data: Data) -> Data:
        # A large sum has few different low halves and high halves of monomials. Rates are kept for
        # each half, so like terms within it are merged once, and not once for each monomial.
        if not data:
            return {}
        if len(data) > 16 and (spreading := self._spreading(data)):
            return self._spread(data, spreading)
        sample = list(islice(data, 0, None, len(data) // 16 + 1))
        low_end = min(self.slot_rates, default=0) * WIDTH
        high_end = sum(m.bit_length() for m in sample) // len(sample)
        mask = (1 << (low_end + high_end + WIDTH) // (2 * WIDTH) * WIDTH) - 1
        offset = self.layout.bias & mask
        total: Data = {}
        get, known, rates = total.get, self._rates.get, self.rates
        entries = iter(data.items())
        while batch := list(islice(entries, BATCH)):
            checkpoint()
            for monomial, coefficient in batch:
                low = ((monomial + offset) & mask) - offset
                for half in (low, monomial - low):
                    for step, factor in (known(half) or rates(half)).items():
                        key = monomial + step
                        total[key] = get(key, 0) + coefficient * factor
        if len(self._rates) > MAX_REMEMBERED:
            self._rates = {0: {}}
        for key in list(compress(total, map(not_, total.values()))):
            del total[key]
        return total

    def _spreading(self, data: Data) -> Spreading | None:
        values = [*data.values(), *(c for rate in self.slot_rates.values() for _, c in rate)]
        return Spreading.of(values) if Scalar in set(map(type, values)) else None

    def _spread(self, data: Data, spreading: Spreading) -> Data:
        """The same sum, with the parameters' powers in the monomials, so that it runs on ints."""
        total: dict[int, int] = {}
        get, digits = total.get, self.layout.digits
        rates = {s: spreading.spread(dict(rate)).items() for s, rate in self.slot_rates.items()}
        for monomial, coefficient in data.items():
            checkpoint()
            merged: dict[int, int] = {}
            for slot, digit in enumerate(digits(monomial)):
                for step, factor in rates[slot] if digit else ():
                    merged[step] = merged.get(step, 0) + digit * factor
            steps = list(compress(merged.items(), merged.values()))
            for start, number in spreading.spread({monomial: coefficient}).items():
                for step, factor in steps:
                    key = start + step
                    total[key] = get(key, 0) + number * factor
        return spreading.gathered(total)


LOGARITHMIC = ("exp", "inverse", "root")


@lru_cache(maxsize=256)
def _partial(variable: Variable) -> Derivation:
    return Derivation(lambda other: ONE if other == variable else ZERO)


def partial_derivative(term: Term, variable: Variable) -> Term:
    """The derivative with respect to one jet or coordinate, the others held fixed."""
    if variable not in term.variables():
        return ZERO
    layout = term.layout
    if not term.is_polynomial() or layout.roots[layout.slots[variable]] != 1:
        return _partial(variable)(term)
    start, unit, mask = WIDTH * layout.slots[variable], layout.unit(variable), (1 << WIDTH) - 1
    lowered = ((m - unit, c, m >> start & mask) for m, c in term.data.items())
    return Term(layout, {m: c * exponent for m, c, exponent in lowered if exponent})


@lru_cache(maxsize=4)
def total_derivation(axis: str) -> Derivation:
    """D_t, D_x, D_y or D_z, with no equation in force."""

    def image(variable: Variable) -> Term:
        if isinstance(variable, Jet):
            return Term.of(variable.along(axis))
        return ONE if variable == Coordinate(axis) else ZERO

    return Derivation(image)


def total_derivative(term: Term, axis: str = "x", times: int = 1) -> Term:
    """The total derivative along t, x, y or z; along n, the forward difference."""
    for _ in range(times):
        term = term.shift() - term if axis == "n" else total_derivation(axis)(term)
    return term
