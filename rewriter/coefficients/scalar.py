"""Elements of a function field, in a canonical form."""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from typing import TypeAlias

from .fields import Field, Relation, compositum, field_of, subfield
from .polynomials import packed
from .polynomials.divisors import common_divisor
from .polynomials.packed import Terms, convolve
from .polynomials.polynomial import Polynomial, repack

_ONE: Terms = {0: 1}


class Scalar:
    """A rational function of parameters and algebraic numbers that is not a rational number.

    The value is `terms / (scale * below)`. `terms` is a Laurent polynomial, reduced modulo the
    relations of `field`, with no negative power of an algebraic variable. `scale` is a positive
    integer. `below` is a primitive polynomial in the free variables that no variable divides, or
    None for 1: then arithmetic needs no polynomial gcd. Both are coprime to `terms`.

    >>> from conslaw.rewriter.coefficients import I, parameter
    >>> a = parameter("a")
    >>> print((a**2 - 1) / (2 * a + 2), 1 / (a + I), a / a)
    (a - 1)/2 (a - I)/(a^2 + 1) 1
    """

    __slots__ = ("_hash", "_moved", "below", "field", "scale", "terms")

    _hash: int

    def __init__(self, field: Field, terms: Terms, scale: int, below: Terms | None) -> None:
        self.field = field
        self.terms = terms
        self.scale = scale
        self.below = below
        self._moved: Scalar | None = None

    @property
    def numerator(self) -> Polynomial:
        """The numerator, in which `I` and each root is a variable named by its own text."""
        monomial = self.field.lowest([0, *self.terms])
        terms = packed.scaled(self.terms, 1, -monomial) if monomial else self.terms
        return Polynomial(self.field.names, terms)

    @property
    def denominator(self) -> Polynomial:
        """The denominator: free of algebraic variables, with a positive leading coefficient."""
        monomial = self.field.lowest([0, *self.terms])
        return Polynomial(
            self.field.names, packed.scaled(self.below or _ONE, self.scale, -monomial)
        )

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables of the numerator and the denominator."""
        return self.field.occurring([*self.terms, *(self.below or ())])

    @property
    def radicands(self) -> dict[str, Coefficient]:
        """The square of each root that occurs, by the root's name. `I` is not listed."""
        return {
            name: element(self.field, -polynomial.coefficients(name)[0])
            for _, name, polynomial in self.least_field().tower
            if name.startswith("sqrt(")
        }

    def least_field(self) -> Field:
        """The field of just the variables that this value depends on."""
        return subfield(self.field, self.variables)

    def moved(self, field: Field) -> Scalar:
        """The same value, packed for a field in which its variables have the same meaning."""
        if field is self.field:
            return self
        moved = self._moved
        if moved is None or moved.field is not field:
            source, target = self.field.names, field.names
            below = self.below and repack(self.below, source, target)
            moved = Scalar(field, repack(self.terms, source, target), self.scale, below)
            self._moved = moved
        return moved

    def __add__(self, other: Coefficient) -> Coefficient:
        if type(other) is Scalar:
            field = self.field
            if other.field is not field:
                common = compositum(field, other.field)
                if common is None:
                    left, right = _reconciled(self, other)
                    return left + right
                field, self, other = common, self.moved(common), other.moved(common)
            if self.below or other.below:
                return _add_fractions(self, other)
            terms, scale = other.terms, other.scale
        elif isinstance(other, (int, Fraction)):
            if not other:
                return self
            field, scale = self.field, other.denominator
            terms = packed.scaled(self.below or _ONE, other.numerator)
        else:
            return NotImplemented
        if scale == self.scale:
            total = self.terms.copy()
            multiple = 1
        else:
            shared = gcd(scale, self.scale)
            total = packed.scaled(self.terms, scale // shared)
            multiple = self.scale // shared
            scale *= multiple
        for monomial, value in terms.items():
            value = total.get(monomial, 0) + multiple * value
            if value:
                total[monomial] = value
            else:
                del total[monomial]
        return _finish(field, total, scale, self.below)

    __radd__ = __add__

    def __neg__(self) -> Scalar:
        terms = {}
        for monomial, value in self.terms.items():
            terms[monomial] = -value
        return Scalar(self.field, terms, self.scale, self.below)

    def __pos__(self) -> Scalar:
        return self

    def __sub__(self, other: Coefficient) -> Coefficient:
        if not isinstance(other, (Scalar, int, Fraction)):
            return NotImplemented
        return self + -other

    def __rsub__(self, other: Coefficient) -> Coefficient:
        return (-self).__add__(other)

    def __mul__(self, other: Coefficient) -> Coefficient:
        if type(other) is int:
            if other == 1:
                return self
            if not other:
                return 0
            scale = self.scale
            if scale != 1:
                shared = gcd(scale, other)
                scale //= shared
                other //= shared
            # A plain loop: for the usual one or two terms it beats a comprehension.
            terms = {}
            for monomial, value in self.terms.items():
                terms[monomial] = value * other
            return Scalar(self.field, terms, scale, self.below)
        if type(other) is not Scalar:
            if not isinstance(other, (int, Fraction)):
                return NotImplemented
            if not other:
                return 0
            terms = packed.scaled(self.terms, other.numerator)
            return _finish(self.field, terms, self.scale * other.denominator, self.below)
        field = self.field
        if other.field is not field:
            common = compositum(field, other.field)
            if common is None:
                left, right = _reconciled(self, other)
                return left * right
            field, self, other = common, self.moved(common), other.moved(common)
        if self.below or other.below:
            return _multiply_fractions(self, other)
        scale = self.scale * other.scale
        if len(self.terms) == 1 == len(other.terms):
            ((monomial, value),) = self.terms.items()
            ((key, multiple),) = other.terms.items()
            monomial += key
            value *= multiple
            if (monomial + field.bias) & field.guard:
                rule = field.squares.get((monomial + field.bias) & field.guard)
                if rule is None:
                    return normalise(field, {monomial: value}, scale, None)
                monomial -= rule[0]
                value *= rule[1]
            if monomial and scale == 1:
                return Scalar(field, {monomial: value}, 1, None)
            return _finish(field, {monomial: value}, scale, None)
        return normalise(field, convolve(self.terms, other.terms), scale, None)

    __rmul__ = __mul__

    def __truediv__(self, other: Coefficient) -> Coefficient:
        if type(other) is Scalar:
            if other.field is not self.field and compositum(self.field, other.field) is None:
                left, right = _reconciled(self, other)
                return divide(left, right)
            return self * other.reciprocal()
        if not isinstance(other, (int, Fraction)):
            return NotImplemented
        if not other:
            raise ZeroDivisionError("division of a coefficient by zero")
        terms = packed.scaled(self.terms, other.denominator if other > 0 else -other.denominator)
        return _finish(self.field, terms, self.scale * abs(other.numerator), self.below)

    def __rtruediv__(self, other: Coefficient) -> Coefficient:
        if not isinstance(other, (int, Fraction)):
            return NotImplemented
        return self.reciprocal() * other

    def __pow__(self, exponent: int) -> Coefficient:
        if not isinstance(exponent, int):
            return NotImplemented
        base = self if exponent >= 0 else self.reciprocal()
        result: Coefficient = 1
        for digit in bin(abs(exponent))[2:]:
            result = result * result
            if digit == "1":
                result = result * base
        return result

    def reciprocal(self) -> Coefficient:
        """1 / self. Raises `Reducible` if the value is a zero divisor."""
        field = self.field
        for name, offset, degree, tail, _, _ in field.rewrites:
            if not any(field.exponent(monomial, offset) for monomial in self.terms):
                continue
            if degree == 2 and not any(field.exponent(monomial, offset) for monomial in tail):
                mirror = self.reflected(offset)
                if norm := self * mirror:
                    return mirror / norm
            from .extension import invert

            return invert(self, name)
        monomial, number = field.lowest(self.terms), packed.signed_content(self.terms)
        terms = packed.scaled(
            self.below or _ONE, self.scale if number > 0 else -self.scale, -monomial
        )
        field.check(terms)
        below = None
        if len(self.terms) > 1:
            below = {key - monomial: value // number for key, value in self.terms.items()}
        return Scalar(field, terms, abs(number), below)

    def reflected(self, offset: int) -> Scalar:
        """The value with the sign of one algebraic variable changed."""
        exponent = self.field.exponent
        terms = {
            key: -value if exponent(key, offset) & 1 else value for key, value in self.terms.items()
        }
        return Scalar(self.field, terms, self.scale, self.below)

    def __eq__(self, other: object) -> bool:
        if type(other) is not Scalar:
            return False if isinstance(other, (int, Fraction)) else NotImplemented
        if self.scale != other.scale or len(self.terms) != len(other.terms):
            return False
        if self.field is not other.field:
            field, rival = self.least_field(), other.least_field()
            if field.names != rival.names or field.tower != rival.tower:
                return False
            self, other = self.moved(field), other.moved(field)
        return self.terms == other.terms and self.below == other.below

    def __hash__(self) -> int:
        try:
            return self._hash
        except AttributeError:
            names = self.variables
            parts = [
                frozenset(repack(terms, self.field.names, names).items())
                for terms in (self.terms, self.below or {})
            ]
            self._hash = hash((names, self.scale, *parts))
            return self._hash

    def __reduce__(self) -> tuple[type[Scalar], tuple[Field, Terms, int, Terms | None]]:
        return Scalar, (self.field, self.terms, self.scale, self.below)

    def __str__(self) -> str:
        numerator, denominator = self.numerator, self.denominator
        above, below = str(numerator), str(denominator)
        if below == "1":
            return above
        if len(numerator) > 1:
            above = f"({above})"
        if len(denominator) > 1 or "*" in below:
            below = f"({below})"
        return f"{above}/{below}"

    def __repr__(self) -> str:
        return f"Scalar({self})"


Coefficient: TypeAlias = int | Fraction | Scalar


def divide(dividend: Coefficient, divisor: Coefficient) -> Coefficient:
    """The exact quotient, an int when it is an integer.

    >>> divide(6, 3), divide(1, 2)
    (2, Fraction(1, 2))
    """
    if type(dividend) is int and type(divisor) is int:
        whole, remainder = divmod(dividend, divisor)
        return Fraction(dividend, divisor) if remainder else whole
    if isinstance(dividend, Scalar):
        return dividend / divisor
    if isinstance(divisor, Scalar):
        return divisor.reciprocal() * dividend
    ratio = Fraction(dividend, divisor)
    return ratio.numerator if ratio.denominator == 1 else ratio


def element(field: Field, polynomial: Polynomial) -> Coefficient:
    """The value of a polynomial in a field that has all its variables."""
    return normalise(field, repack(polynomial.packed, polynomial.names, field.names), 1, None)


def bind(value: Coefficient, relations: tuple[Relation, ...]) -> Coefficient:
    """The value modulo further relations. Raises ZeroDivisionError if it has a pole there."""
    if not relations or not isinstance(value, Scalar):
        return value
    own = value.least_field()
    field = field_of(own.names, own.tower + relations)
    return divide(element(field, value.numerator), element(field, value.denominator))


def normalise(field: Field, terms: Terms, scale: int, below: Terms | None) -> Coefficient:
    """terms / (scale * below) in canonical form, where `below` is coprime to the terms as given."""
    bias, guard = field.bias, field.guard
    for monomial in terms:
        if (monomial + bias) & guard:
            if below is None and (folded := field.fold_squares(terms)) is not None:
                return _finish(field, folded, scale, None)
            terms, multiple, divisor = field.reduce(terms)
            scale *= multiple
            if divisor:
                below = packed.multiply(below, divisor) if below else divisor
            if below and terms:
                terms, below = _cancel(field, terms, below)
            break
    return _finish(field, terms, scale, below)


def _finish(field: Field, terms: Terms, scale: int, below: Terms | None) -> Coefficient:
    """Cancel the integer factor, and collapse a rational number."""
    if not terms:
        return 0
    if scale != 1:
        shared = gcd(scale, *terms.values())
        if shared != 1:
            scale //= shared
            terms = _divided(terms, shared)
    if below is None or len(below) == 1:
        if 0 in terms and len(terms) == 1:
            return terms[0] if scale == 1 else Fraction(terms[0], scale)
        below = None
    return Scalar(field, terms, scale, below)


def _divided(terms: Terms, divisor: int) -> Terms:
    return {monomial: value // divisor for monomial, value in terms.items()}


def _cancel(field: Field, terms: Terms, below: Terms) -> tuple[Terms, Terms]:
    """Divide a Laurent polynomial and a denominator by their gcd."""
    if len(terms) == 1 or len(below) == 1:
        return terms, below
    monomial = field.lowest(terms)
    above = packed.scaled(terms, 1, -monomial)
    if packed.is_linear(below):
        rest = packed.quotient(above, below)
        return (terms, below) if rest is None else (packed.scaled(rest, 1, monomial), _ONE)
    shared = common_divisor(above, below)
    if len(shared) == 1:
        return terms, below
    above = packed.exact_quotient(above, shared)
    return packed.scaled(above, 1, monomial), packed.exact_quotient(below, shared)


def _add_fractions(left: Scalar, right: Scalar) -> Coefficient:
    """The sum in one field. Only a factor that both denominators have can cancel."""
    first, second = left.below or _ONE, right.below or _ONE
    if first == second:
        shared, first, second = first, _ONE, _ONE
    else:
        shared = common_divisor(first, second)
        first, second = packed.exact_quotient(first, shared), packed.exact_quotient(second, shared)
    terms = packed.add(
        convolve(left.terms, packed.scaled(second, right.scale)),
        convolve(right.terms, first),
        left.scale,
    )
    if not terms:
        return 0
    left.field.check(terms)
    terms, shared = _cancel(left.field, terms, shared)
    below = packed.multiply(packed.multiply(first, second), shared)
    return _finish(left.field, terms, left.scale * right.scale, below)


def _multiply_fractions(left: Scalar, right: Scalar) -> Coefficient:
    """The product in one field. Each numerator can cancel only the other's denominator."""
    field = left.field
    first, second_below = _cancel(field, left.terms, right.below or _ONE)
    second, first_below = _cancel(field, right.terms, left.below or _ONE)
    below = packed.multiply(first_below, second_below)
    return normalise(field, convolve(first, second), left.scale * right.scale, below)


def _reconciled(left: Scalar, right: Scalar) -> tuple[Coefficient, Coefficient]:
    """Two values whose fields disagree, each subject to the relations that the other needs."""
    first, second = left.least_field(), right.least_field()
    if common := compositum(first, second):
        return left.moved(common), right.moved(common)
    relations = first.tower + second.tower
    return bind(left, relations), bind(right, relations)
