"""Function fields: named variables, some of them algebraic over the others."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from .polynomials import packed
from .polynomials.packed import EXPONENT_LIMIT, MASK, Terms
from .polynomials.polynomial import Names, Polynomial, is_root_name, offset_of, ordered, repack


class Relation(NamedTuple):
    """`polynomial` = 0 defines `name`. Its initial in `name` holds no algebraic variable.

    `level` orders a tower: a relation holds algebraic variables of lower levels only.
    """

    level: int
    name: str
    polynomial: Polynomial


# Roots of numbers lie at the foot of every tower and roots of parameters at its top. Between them
# lie the parameters that a locus binds.
NUMBER_LEVEL = 0
ROOT_LEVEL = 1 << 20

Tower = tuple[Relation, ...]


class Rewrite(NamedTuple):
    """scale * below * variable ** degree = tail, where the tail may hold negative powers."""

    name: str
    offset: int
    degree: int
    tail: Terms
    scale: int
    below: Terms | None


class Field:
    """The rational functions in `names`, modulo a tower of relations. Get one from `field_of`.

    Monomials are packed with signed exponents. `(monomial + bias) & guard` is nonzero exactly when
    an exponent overflows, or that of an algebraic variable reaches its degree. Where that
    value shows only the square of a root of a number, `squares` has that monomial and its value.
    """

    __slots__ = ("bias", "centre", "guard", "names", "rewrites", "squares", "tower")

    def __init__(self, names: Names, tower: Tower) -> None:
        self.names = names
        self.tower = tower
        self.rewrites = [self._rewrite(relation) for relation in reversed(tower)]
        self.centre = packed.repeated(EXPONENT_LIMIT, len(names))
        self.guard = 2 * self.centre
        self.bias = self.centre + sum(
            (EXPONENT_LIMIT - rewrite.degree) << rewrite.offset for rewrite in self.rewrites
        )
        self.squares = {
            2 * EXPONENT_LIMIT << rewrite.offset: (2 << rewrite.offset, rewrite.tail[0])
            for rewrite in self.rewrites
            if is_root_name(rewrite.name) and packed.is_constant(rewrite.tail)
        }

    def _rewrite(self, relation: Relation) -> Rewrite:
        offset = offset_of(self.names, relation.name)
        terms = repack(relation.polynomial.packed, relation.polynomial.names, self.names)
        degree = packed.degree(terms, offset)
        initial = packed.initial(terms, offset)
        monomial, scale = packed.common_monomial(initial), packed.signed_content(initial)
        tail = {
            key - monomial: -value if scale > 0 else value
            for key, value in terms.items()
            if key >> offset & MASK < degree
        }
        below = packed.primitive(packed.scaled(initial, 1, -monomial)) if len(initial) > 1 else None
        return Rewrite(relation.name, offset, degree, tail, abs(scale), below)

    def exponent(self, monomial: int, offset: int) -> int:
        """The signed exponent of one variable."""
        return ((monomial + self.centre) >> offset & MASK) - EXPONENT_LIMIT

    def lowest(self, monomials: Iterable[int]) -> int:
        """The monomial of the least exponent that each variable has."""
        keys = [monomial + self.centre for monomial in monomials]
        places = range(0, len(self.names) * packed.WIDTH, packed.WIDTH)
        return sum([min([key >> at & MASK for key in keys]) << at for at in places]) - self.centre

    def occurring(self, monomials: Iterable[int]) -> Names:
        """The names that have a nonzero exponent."""
        centre = self.centre
        present = packed.offsets([(monomial + centre) ^ centre for monomial in monomials])
        return tuple([self.names[-1 - offset // packed.WIDTH] for offset in present])

    def check(self, terms: Terms) -> None:
        """Raise LimitError if an exponent has left its range."""
        for monomial in terms:
            if (monomial + self.centre) & self.guard:
                raise packed.overflow()

    def fold_squares(self, terms: Terms) -> Terms | None:
        """The reduced terms, if none holds more than one square of a root of a number."""
        bias, guard = self.bias, self.guard
        result: Terms = {}
        for monomial, value in terms.items():
            if excess := (monomial + bias) & guard:
                if excess not in self.squares:
                    return None
                square, number = self.squares[excess]
                monomial -= square
                value *= number
                if (monomial + bias) & guard:
                    return None
            if value := result.pop(monomial, 0) + value:
                result[monomial] = value
        return result

    def reduce(self, terms: Terms) -> tuple[Terms, int, Terms | None]:
        """Write terms as reduced terms / (integer * polynomial), where None stands for 1."""
        self.check(terms)
        centre, scale = self.centre, 1
        below: Terms | None = None
        for _, offset, degree, tail, multiple, divisor in self.rewrites:
            threshold, step = EXPONENT_LIMIT + degree, degree << offset
            while high := {
                key - step: value
                for key, value in terms.items()
                if (key + centre) >> offset & MASK >= threshold
            }:
                low = {
                    key: value * multiple for key, value in terms.items() if key - step not in high
                }
                scale *= multiple
                if divisor:
                    low = packed.convolve(low, divisor)
                    below = packed.multiply(below, divisor) if below else divisor
                terms = packed.add(low, packed.convolve(high, tail))
                self.check(terms)
        return terms, scale, below

    def __reduce__(self) -> tuple[object, tuple[Names, Tower]]:
        return _interned, (self.names, self.tower)


@lru_cache(maxsize=4096)
def _interned(names: Names, tower: Tower) -> Field:
    return Field(names, tower)


def field_of(names: Iterable[str], relations: Iterable[Relation] = ()) -> Field:
    """The field in these names and in those of the relations."""
    tower = tuple(sorted(set(relations), key=lambda relation: relation[:2]))
    if len({relation.name for relation in tower}) < len(tower):
        raise ValueError("coefficients from different loci do not mix: lift or specialise them")
    needed = [name for relation in tower for name in relation.polynomial.variables]
    return _interned(ordered([*names, *needed]), tower)


@lru_cache(maxsize=4096)
def subfield(field: Field, names: Names) -> Field:
    """The least field that gives these names the meaning that they have in `field`."""
    needed = set(names)
    tower = []
    for relation in reversed(field.tower):
        if relation.name in needed:
            tower.append(relation)
            needed.update(relation.polynomial.variables)
    return field_of(needed, tower)


@lru_cache(maxsize=4096)
def compositum(left: Field, right: Field) -> Field | None:
    """The least field that holds both, or None if they give one name two meanings."""
    for relation in set(left.tower) ^ set(right.tower):
        if relation.name in left.names and relation.name in right.names:
            return None
    return field_of(left.names + right.names, left.tower + right.tower)


@lru_cache(maxsize=4096)
def unbound(field: Field) -> Field:
    """The field in the same names in which no parameter is bound."""
    return field_of(field.names, [each for each in field.tower if is_root_name(each.name)])
