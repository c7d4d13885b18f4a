"""Immutable sparse polynomials over the integers, in named variables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache

from . import packed
from .packed import MASK, WIDTH, Terms

Names = tuple[str, ...]
Monomial = tuple[tuple[str, int], ...]


def is_root_name(name: str) -> bool:
    """Whether a variable stands for `I` or for a square root."""
    return name == "I" or name.startswith("sqrt(")


def ordered(names: Iterable[str]) -> Names:
    """Distinct names, most significant first: alphabetically, with `I` and the roots last."""
    return tuple(sorted(set(names), key=lambda name: (is_root_name(name), name)))


def offset_of(names: Names, name: str) -> int:
    """Where the exponent of `name` lies in a monomial packed over `names`."""
    return (len(names) - 1 - names.index(name)) * WIDTH


@lru_cache(maxsize=4096)
def _union(left: Names, right: Names) -> Names:
    return ordered(left + right)


@lru_cache(maxsize=4096)
def _moves(source: Names, target: Names) -> packed.Moves:
    return [(offset_of(source, name), offset_of(target, name)) for name in source if name in target]


def repack(terms: Terms, source: Names, target: Names) -> Terms:
    """The same terms over other names, which must include those that occur."""
    if source == target:
        return terms
    return packed.rearrange(terms, _moves(source, target), len(source))


class Polynomial:
    """A polynomial over the integers. Equality is structural, and operands need not share names.

    `packed` holds the terms over `names`, which are `ordered` and need not all occur.

    >>> a, b = Polynomial.variable("a"), Polynomial.variable("b")
    >>> print((a - 2 * b) ** 2)
    a^2 - 4*a*b + 4*b^2
    """

    __slots__ = ("_hash", "_variables", "names", "packed")

    def __init__(self, names: Names, terms: Terms) -> None:
        self.names = names
        self.packed = terms
        self._variables: Names | None = None
        self._hash: int | None = None

    @staticmethod
    def constant(value: int) -> Polynomial:
        """An integer as a polynomial."""
        return Polynomial((), {0: value} if value else {})

    @staticmethod
    def variable(name: str) -> Polynomial:
        """One variable as a polynomial."""
        return Polynomial((name,), {1: 1})

    @staticmethod
    def from_terms(terms: Iterable[tuple[Mapping[str, int] | Monomial, int]]) -> Polynomial:
        """The sum of terms, each given by its exponents and its coefficient."""
        listed = [(dict(exponents), value) for exponents, value in terms]
        names = ordered(name for exponents, _ in listed for name in exponents)
        places = {name: offset_of(names, name) for name in names}
        total: Terms = {}
        for exponents, value in listed:
            monomial = 0
            for name, exponent in exponents.items():
                if exponent < 0:
                    raise ValueError(f"a polynomial cannot hold {name}^{exponent}")
                if exponent >= packed.EXPONENT_LIMIT:
                    raise packed.overflow()
                monomial += exponent << places[name]
            total[monomial] = total.get(monomial, 0) + value
        return Polynomial(names, {key: value for key, value in total.items() if value})

    def terms(self) -> list[tuple[Monomial, int]]:
        """The terms in descending lexicographic order."""
        places = [(name, offset_of(self.names, name)) for name in self.variables]
        return [
            (tuple([(name, power) for name, at in places if (power := key >> at & MASK)]), value)
            for key, value in sorted(self.packed.items(), reverse=True)
        ]

    @property
    def variables(self) -> Names:
        """The names that occur, most significant first."""
        if self._variables is None:
            self._variables = tuple(
                self.names[-1 - offset // WIDTH] for offset in packed.offsets(self.packed)
            )
        return self._variables

    def degree(self, name: str | None = None) -> int:
        """The degree in one variable, or else the total degree; -1 for zero."""
        if not self.packed:
            return -1
        if name is None:
            places = packed.offsets(self.packed)
            return max(sum([key >> at & MASK for at in places]) for key in self.packed)
        return packed.degree(self.packed, offset_of(self.names, name)) if name in self.names else 0

    def coefficients(self, name: str) -> list[Polynomial]:
        """The coefficients of the powers of one variable, from the zeroth to the highest."""
        if name not in self.variables:
            return [self] if self else []
        parts = packed.split(self.packed, offset_of(self.names, name))
        return [Polynomial(self.names, parts.get(power, {})) for power in range(max(parts) + 1)]

    def at(self, point: Mapping[str, int]) -> Polynomial:
        """The polynomial with some variables set to integers."""
        terms = self.packed
        for name in self.variables:
            if name in point:
                terms = packed.evaluate(terms, offset_of(self.names, name), point[name])
        return Polynomial(self.names, terms)

    def primitive(self) -> Polynomial:
        """The multiple with coprime coefficients, of which the leading one is positive."""
        return Polynomial(self.names, packed.primitive(self.packed)) if self else self

    def quotient(self, divisor: Polynomial | int) -> Polynomial | None:
        """The quotient over the integers, or None if the division leaves a remainder."""
        if not divisor:
            raise ZeroDivisionError("division by the zero polynomial")
        names, left, right = self.unify(divisor)
        result = packed.quotient(left, right)
        return None if result is None else Polynomial(names, result)

    def unify(self, other: Polynomial | int) -> tuple[Names, Terms, Terms]:
        """Common names, and both polynomials packed over them."""
        if isinstance(other, int):
            return self.names, self.packed, {0: other} if other else {}
        if self.names == other.names:
            return self.names, self.packed, other.packed
        names = _union(self.names, other.names)
        return (
            names,
            repack(self.packed, self.names, names),
            repack(other.packed, other.names, names),
        )

    def __add__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        names, left, right = self.unify(other)
        return Polynomial(names, packed.add(left, right))

    __radd__ = __add__

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        names, left, right = self.unify(other)
        return Polynomial(names, packed.add(left, right, -1))

    def __rsub__(self, other: int) -> Polynomial:
        return (-self).__add__(other)

    def __neg__(self) -> Polynomial:
        return Polynomial(self.names, packed.scaled(self.packed, -1))

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        names, left, right = self.unify(other)
        return Polynomial(names, packed.multiply(left, right))

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Polynomial:
        if exponent < 0:
            raise ValueError("a polynomial has no negative powers")
        return Polynomial(self.names, packed.power(self.packed, exponent))

    def __floordiv__(self, divisor: Polynomial | int) -> Polynomial:
        """The exact quotient; ArithmeticError if there is none."""
        result = self.quotient(divisor)
        if result is None:
            raise ArithmeticError(f"{divisor} does not divide {self}")
        return result

    def __len__(self) -> int:
        return len(self.packed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial | int):
            return NotImplemented
        _, left, right = self.unify(other)
        return left == right

    def __hash__(self) -> int:
        if self._hash is None:
            if names := self.variables:
                terms = repack(self.packed, self.names, names)
                self._hash = hash((names, frozenset(terms.items())))
            else:
                self._hash = hash(self.packed.get(0, 0))
        return self._hash

    def __reduce__(self) -> tuple[type[Polynomial], tuple[Names, Terms]]:
        return Polynomial, (self.names, self.packed)

    def __str__(self) -> str:
        text = ""
        for monomial, value in self.terms():
            parts = [
                name if exponent == 1 else f"{name}^{exponent}"
                for name, exponent in sorted(monomial, key=lambda pair: pair[0] != "I")
            ]
            if abs(value) != 1 or not parts:
                parts.insert(0, str(abs(value)))
            if text:
                text += " - " if value < 0 else " + "
            elif value < 0:
                text = "-"
            text += "*".join(parts)
        return text or "0"

    def __repr__(self) -> str:
        return f"Polynomial({self})"
