"""The term: an immutable sum of monomials in canonical form."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar, TypeAlias

from ..coefficients import Coefficient, Scalar, conjugate, divide, parameters_of
from .generators import Call, Coordinate, Generator, Jet, Variable, conjugate_field, variables_of
from .layout import EMPTY, INDEX, Data, Exponent, Layout, Powers, interned, moved
from .sums import add_into, product, scaled

Operand: TypeAlias = "Term | Coefficient"
NUMBERS = (int, Fraction, Scalar)
MAX_TYPESET = 300


class Term:
    """A sum of monomials in jets, coordinates and functions of them, with exact coefficients.

    Terms have the arithmetic operators, compare by value, and can be hashed and pickled.
    `layout` and `data` are the packed form; neither is ever changed.
    """

    __slots__ = ("_hash", "_occupancy", "_variables", "data", "layout")

    # This layer knows no syntax: the package that does installs `printer(term, syntax)`.
    printer: ClassVar[Callable[[Term, str], str] | None] = None

    def __init__(self, layout: Layout, data: Data, *, reduced: bool = False) -> None:
        """Take over a packed sum without zero coefficients. `reduced` vouches for its fractions."""
        self.layout, self.data = layout, data
        self._occupancy: int | None = None
        self._hash: int | None = None
        self._variables: frozenset[Variable] | None = None
        if layout.related and not reduced and self.occupancy & layout.related:
            from .quotients import reduce_fractions

            normal = reduce_fractions(layout, data)
            self.layout, self.data, self._occupancy = normal.layout, normal.data, normal._occupancy

    @property
    def occupancy(self) -> int:
        """A number that is nonzero in the slots in use. Finding it checks the exponents' size."""
        if self._occupancy is None:
            self._occupancy = self.layout.occupancy(self.data)
        return self._occupancy

    def _alike(self, layout: Layout, data: Data) -> Term:
        """A term with the same packed monomials as this one."""
        term = Term(layout, data, reduced=True)
        term._occupancy = self._occupancy
        return term

    @staticmethod
    def constant(value: Operand) -> Term:
        """A coefficient as a term. A term is returned as it is."""
        if isinstance(value, Term):
            return value
        return Term(EMPTY, {0: value} if value else {})

    @staticmethod
    def of(generator: Generator, exponent: Exponent = 1) -> Term:
        """A power of one generator."""
        layout = interned((generator,), (exponent.denominator,))
        return Term(layout, {layout.pack([(generator, exponent)]): 1})

    @staticmethod
    def sum(parts: Iterable[Operand]) -> Term:
        """The sum of many terms, in time proportional to their size."""
        return Term.combination((1, Term.constant(part)) for part in parts)

    @staticmethod
    def combination(parts: Iterable[tuple[Coefficient, Term]]) -> Term:
        """The sum of many terms, each times a coefficient."""
        pairs = [(factor, term) for factor, term in parts if factor and term.data]
        if len(pairs) < 2:
            return pairs[0][1] * pairs[0][0] if pairs else ZERO
        # The largest part keeps its packing, if its layout has room for what the others use.
        index = max(range(len(pairs)), key=lambda k: (len(pairs[k][1].data), pairs[k][0] == 1))
        factor, first = pairs.pop(index)
        layout = first.layout
        if any(term.layout is not layout for _, term in pairs):
            used = (term._used() if len(first) > 64 else term.layout for _, term in pairs)
            layout = layout | next(used) if len(pairs) == 1 else Layout.union([layout, *used])
        total = scaled(first.packed(layout), factor)
        if total is first.data:
            total = total.copy()
        for factor, term in pairs:
            monomials = moved(term.data, term.layout, layout) or term.data
            add_into(total, zip(monomials, term.data.values(), strict=True), factor)
        return Term(layout, total)

    def _used(self) -> Layout:
        return self.layout.only(self.layout.occupied(self.occupancy))

    def packed(self, layout: Layout) -> Data:
        """The packed sum in a layout that has all its generators. Do not change the result."""
        monomials = moved(self.data, self.layout, layout)
        return dict(zip(monomials, self.data.values(), strict=True)) if monomials else self.data

    def trimmed(self) -> Term:
        """The same term, in a layout without unused slots."""
        layout = self._used()
        if layout is self.layout:
            return self
        return Term(layout, self.packed(layout), reduced=True)

    def items(self) -> Iterator[tuple[Powers, Coefficient]]:
        """Each monomial, as (generator, exponent) pairs, with its coefficient; lowest first."""
        return ((self.layout.powers(m), self.data[m]) for m in sorted(self.data))

    def monomials(self) -> list[Term]:
        """The monomials without their coefficients, lowest first."""
        return [Term(self.layout, {m: 1}) for m in sorted(self.data)]

    def generators(self) -> tuple[Generator, ...]:
        """The generators that occur, in the order of their ranking."""
        return tuple(self.layout.generators[s] for s in self.layout.occupied(self.occupancy))

    def calls(self) -> list[Call]:
        """The functions that occur, with those inside them."""
        outer = [g for g in self.generators() if isinstance(g, Call)]
        return outer + [inner for call in outer for inner in call.argument.calls()]

    def variables(self) -> frozenset[Variable]:
        """The jets and coordinates on which the term depends, also inside functions."""
        if self._variables is None:
            self._variables = frozenset().union(*map(variables_of, self.generators()))
        return self._variables

    def jets(self) -> frozenset[Jet]:
        return frozenset(v for v in self.variables() if isinstance(v, Jet))

    def coefficients(self) -> list[Coefficient]:
        """Every coefficient, also inside functions."""
        parts = [self, *(call.argument for call in self.calls())]
        return [coefficient for part in parts for coefficient in part.data.values()]

    def parameters(self) -> frozenset[str]:
        scalars = (c for c in self.coefficients() if isinstance(c, Scalar))
        return frozenset().union(*map(parameters_of, scalars))

    def as_constant(self) -> Coefficient | None:
        """The value of a term that is a bare coefficient, or else None."""
        return None if self.occupancy else self.data.get(0, 0)

    def is_polynomial(self) -> bool:
        """Whether there is no function and no negative exponent. Roots of jets are allowed."""
        if self.occupancy & self.layout.bias:
            return False
        return not any(isinstance(g, Call) for g in self.generators())

    def collect(self, wanted: Callable[[Generator], bool]) -> dict[Powers, Term]:
        """The term as a sum of monomials in the wanted generators, each times its cofactor."""
        layout = self.layout
        mask, bias = layout.mask(wanted), layout.bias
        offset = bias & mask
        groups: dict[int, Data] = {}
        for monomial, coefficient in self.data.items():
            key = ((monomial + bias) & mask) - offset
            groups.setdefault(key, {})[monomial - key] = coefficient
        return {layout.powers(key): Term(layout, groups[key]) for key in sorted(groups)}

    def substitute(
        self,
        values: Mapping[Variable, Operand],
        coefficients: Callable[[Coefficient], Coefficient] | None = None,
    ) -> Term:
        """Replace jets and coordinates, all at once; `coefficients` maps each coefficient."""
        from .functions import substitute

        return substitute(self, values, coefficients)

    def shift(self, sites: int = 1) -> Term:
        """The term with n replaced by n + sites."""
        if not sites:
            return self
        if self.layout.indexed and INDEX in self.variables():
            images: dict[Variable, Operand] = {j: Term.of(j.along("n", sites)) for j in self.jets()}
            return self.substitute({**images, INDEX: Term.of(INDEX) + sites})
        return self._alike(shifted_layout(self.layout, sites), self.data)

    def conjugate(self, real: Collection[str] = ()) -> Term:
        """The complex conjugate. Parameters, and the fields named in `real`, are real."""
        swap: dict[Variable, Operand] = {
            jet: Term.of(jet._replace(field=conjugate_field(jet.field)))
            for jet in self.jets()
            if jet.field not in real
        }
        return self.substitute(swap, conjugate)

    def _combine(self, other: Operand, sign: int) -> Term:
        if not isinstance(other, (Term, *NUMBERS)):
            return NotImplemented
        return Term.combination([(1, self), (sign, Term.constant(other))])

    def __add__(self, other: Operand) -> Term:
        return self._combine(other, 1)

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Term:
        return self._combine(other, -1)

    def __rsub__(self, other: Operand) -> Term:
        return (-self)._combine(other, 1)

    def __neg__(self) -> Term:
        return self._alike(self.layout, {m: -c for m, c in self.data.items()})

    def __pos__(self) -> Term:
        return self

    def __mul__(self, other: Operand) -> Term:
        if isinstance(other, NUMBERS):
            if other == 1:
                return self
            return self._alike(self.layout, scaled(self.data, other)) if other else ZERO
        if not isinstance(other, Term):
            return NotImplemented
        if not other.occupancy:
            return self * other.data.get(0, 0)
        if not self.occupancy:
            return other * self.data.get(0, 0)
        layout = self.layout | other.layout
        return Term(layout, product(self.packed(layout), other.packed(layout)))

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> Term:
        if isinstance(other, NUMBERS):
            return self * divide(1, other)
        return self * other**-1 if isinstance(other, Term) else NotImplemented

    def __rtruediv__(self, other: Operand) -> Term:
        return self**-1 * other

    def __pow__(self, exponent: Operand) -> Term:
        from .functions import power

        return power(self, exponent) if isinstance(exponent, (Term, *NUMBERS)) else NotImplemented

    def __bool__(self) -> bool:
        return bool(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, NUMBERS):
            return self.as_constant() == other
        if not isinstance(other, Term):
            return NotImplemented
        if self is other or len(self) != len(other):
            return self is other
        # Layouts hold terms, so a union of layouts must not be needed to compare small terms.
        if self.layout is other.layout:
            return self.data == other.data
        return list(self.items()) == list(other.items())

    def __hash__(self) -> int:
        if self._hash is None:
            value = self.as_constant()
            self._hash = hash(tuple(self.items()) if value is None else value)
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.layout, self.data)

    def __repr__(self) -> str:
        return Term.printer(self, "plain") if Term.printer else f"Term({list(self.items())})"

    def _repr_latex_(self) -> str | None:
        if not Term.printer or len(self) > MAX_TYPESET:  # a notebook then shows the plain text
            return None
        return f"$\\displaystyle {Term.printer(self, 'latex')}$"


ZERO, ONE = Term.constant(0), Term.constant(1)


def _restore(layout: Layout, data: Data) -> Term:
    return Term(layout, data, reduced=True)


def shifted_generator(generator: Generator, sites: int) -> Generator:
    """A generator with its jets moved. An explicit n is left as it is."""
    if isinstance(generator, Jet):
        return generator.along("n", sites)
    if isinstance(generator, Coordinate):
        return generator
    argument = generator.argument
    moved = Term(shifted_layout(argument.layout, sites), argument.data, reduced=True)
    return Call(generator.function, moved)


@lru_cache(maxsize=1 << 12)
def shifted_layout(layout: Layout, sites: int) -> Layout:
    """The ranking does not feel a shift, so shifting a term only renames its slots."""
    return interned(tuple(shifted_generator(g, sites) for g in layout.generators), layout.roots)


def from_powers(powers: Powers) -> Term:
    """The monomial with these powers."""
    layout = Layout.of((g for g, _ in powers), {g: e.denominator for g, e in powers})
    return Term(layout, {layout.pack(powers): 1})
