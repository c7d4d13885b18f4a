"""The things that monomials are products of, and their ranking."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from .term import Term

AXES = "txyz"
Order: TypeAlias = tuple[int, ...]


class Jet(NamedTuple):
    """A field, differentiated `order` times along t, x, y, z, and shifted by `shift` sites."""

    field: str
    order: Order = (0, 0, 0, 0)
    shift: int = 0

    def along(self, axis: str, times: int = 1) -> Jet:
        """This jet, differentiated `times` more along an axis, or shifted along `n`."""
        if axis == "n":
            return Jet(self.field, self.order, self.shift + times)
        order = list(self.order)
        order[AXES.index(axis)] += times
        return Jet(self.field, tuple(order), self.shift)

    def times(self, axis: str) -> int:
        """The order along an axis, or the shift along `n`."""
        return self.shift if axis == "n" else self.order[AXES.index(axis)]

    @property
    def base(self) -> Jet:
        """This jet without its space derivatives and its shift."""
        return Jet(self.field, (self.order[0], 0, 0, 0))


class Coordinate(NamedTuple):
    """One of t, x, y, z, or the lattice index n."""

    name: str


class Call(NamedTuple):
    """A function of a term: exp, log, atan, atanh, inverse or root.

    `inverse` is 1/argument for an irreducible polynomial, and has a positive whole exponent.
    `root` is the argument itself, and has an exponent strictly between 0 and 1.
    """

    function: str
    argument: Term


Variable: TypeAlias = Jet | Coordinate
Generator: TypeAlias = Jet | Coordinate | Call


def conjugate_field(field: str) -> str:
    """The name of a field's complex conjugate, which is a field of its own."""
    return field[5:-1] if field.startswith("conj(") else f"conj({field})"


def variables_of(generator: Generator) -> frozenset[Variable]:
    """The jets and coordinates on which a generator depends."""
    if isinstance(generator, Call):
        return generator.argument.variables()
    return frozenset((generator,))


def jets_of(generator: Generator) -> list[Jet]:
    """The jets on which a generator depends."""
    return [variable for variable in variables_of(generator) if isinstance(variable, Jet)]


@lru_cache(maxsize=1 << 14)
def ranking(generator: Generator) -> tuple[Any, ...]:
    """A sort key: what holds no jet first, then by lowest site, by order, and by field.

    Shifting or differentiating two jets keeps their order, so normal forms can rest on it.
    """
    if isinstance(generator, Coordinate):
        return (0, 0, generator.name)
    if isinstance(generator, Jet):
        field = generator.field
        name = (conjugate_field(field), 1) if field.startswith("conj(") else (field, 0)
        return (1, generator.shift, sum(generator.order), 1, generator.order[::-1], name)
    structure = tuple(
        (tuple((ranking(inner), exponent) for inner, exponent in powers), str(coefficient))
        for powers, coefficient in generator.argument.items()
    )
    jets = jets_of(generator)
    if not jets:
        return (0, 1, generator.function, structure)
    site, order = min(jet.shift for jet in jets), max(sum(jet.order) for jet in jets)
    return (1, site, order, 2, generator.function, structure)
