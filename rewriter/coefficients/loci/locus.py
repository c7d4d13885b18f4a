"""Cases of parameter values, and how a case splits where given coefficients vanish."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from ...errors import UnsupportedError
from ..fields import NUMBER_LEVEL, ROOT_LEVEL, Tower, field_of
from ..functions import factors, is_unit, lift, parameters_of, substitute
from ..polynomials.polynomial import Polynomial
from ..resultants import Tick, resultant
from ..scalar import Coefficient, Scalar, bind, divide, element
from .chains import Chain, numerator_of
from .decomposition import Decomposition


class Locus:
    """An irreducible set of parameter values, with its function field.

    Its region is the set of complex points at which the `conditions` vanish, and at which neither
    the `nonzero` nor the `nonzero_parameters` do. It is irreducible over the algebraic numbers that
    it was found with. If further ones split it, a division on it may raise `Reducible`.

    >>> from conslaw.rewriter.coefficients import parameter
    >>> a, b, c = map(parameter, "abc")
    >>> Locus.generic("abc", "abc").restrict([a * (b - 2 * c), 10 * a - b * c - c**2])
    [Locus(a = 3*c^2/10, b = 2*c)]
    """

    def __init__(
        self, parameters: tuple[str, ...], nonzero_parameters: frozenset[str], chain: Chain
    ) -> None:
        self.parameters = parameters
        self.nonzero_parameters = nonzero_parameters
        self._chain = chain

    @staticmethod
    def generic(parameters: Sequence[str], nonzero: Collection[str]) -> Locus:
        """All values of the parameters, but zero for those in `nonzero`.

        Conditions are solved for the earlier parameters where there is a choice.
        """
        return Locus(tuple(parameters), frozenset(nonzero), Chain(()))

    @cached_property
    def solved(self) -> dict[str, Coefficient]:
        """The plain value of each parameter that a condition is solved for."""
        values = dict(self._chain.solved)
        return {name: lift(values[name]) for name in self.parameters if name in values}

    @cached_property
    def relations(self) -> tuple[Coefficient, ...]:
        """The conditions that are not solved for a parameter."""
        return tuple(self._plain(relation.polynomial) for relation in self._chain.bound)

    @cached_property
    def conditions(self) -> tuple[Coefficient, ...]:
        """The polynomials that vanish: one for each of `solved`, then the `relations`."""
        equations = dict(zip(dict(self._chain.solved), self._chain.equations, strict=False))
        return (*[self._plain(equations[name]) for name in self.solved], *self.relations)

    @cached_property
    def nonzero(self) -> tuple[Coefficient, ...]:
        """The irreducible polynomials that the description divides by, unless known nonzero."""
        names = self.nonzero_parameters
        needed = [self._plain(initial) for initial in self._chain.initials]
        needed = [each for each in needed if not is_unit(each, names)]
        for name, value in self.solved.items():
            if (
                needed
                and name in names
                and isinstance(value, Scalar)
                and is_unit(self._plain(value.denominator), names)
            ):
                known = factors(value)
                needed = [each for each in needed if each not in known]
        return tuple(sorted(needed, key=str))

    @property
    def codimension(self) -> int:
        """The number of independent conditions."""
        return len(self._chain.solved) + len(self._chain.bound)

    def specialise(self, value: Coefficient) -> Coefficient:
        """The value in the function field, where arithmetic and the zero test hold on the locus.

        A value from a wider locus will do as well as a plain one. Raises ZeroDivisionError if the
        denominator vanishes on the locus.
        """
        value, chain = lift(value), self._chain
        if not chain.bound or not isinstance(value, Scalar):
            return substitute(value, dict(chain.solved))
        # The denominator is tested on the locus by itself, before anything can cancel.
        own = value.least_field()
        field = field_of(own.names, own.tower + chain.tower)
        above, below = (
            bind(substitute(element(field, part), dict(chain.solved)), chain.tower)
            for part in (value.numerator, value.denominator)
        )
        return divide(above, below)

    def lift(self, value: Coefficient) -> Coefficient:
        """A plain coefficient, free of any relation, that specialises to `value`."""
        return lift(value)

    def within(self, other: Locus) -> bool:
        """Whether the general point of this locus lies in the region of the other."""
        return (
            self.codimension >= other.codimension
            and not any(map(self.specialise, other.conditions))
            and all(map(self.specialise, other.nonzero))
        )

    def restrict(
        self, coefficients: Iterable[Coefficient], tick: Tick = lambda: None
    ) -> list[Locus]:
        """Loci that cover the points of this region at which all the numerators vanish.

        They come widest first, and none is `within` another. Each lies in the closure of that set
        of points, where a root of parameters may take either sign. `tick` is called often, and may
        raise to stop the work.
        """
        values = [lift(value) for value in coefficients if value]
        scalars = [value for value in values if isinstance(value, Scalar)]
        if len(scalars) < len(values):
            return []
        equations = [norm for value in scalars if (norm := self._equation(value, tick))]
        if not equations:
            return [self]
        further = {name for value in scalars for name in parameters_of(value)}
        parameters = (*self.parameters, *sorted(further.difference(self.parameters)))
        numbers = [
            relation
            for tower in (self._chain.tower, *[value.least_field().tower for value in scalars])
            for relation in tower
            if relation.level == NUMBER_LEVEL
        ]
        solver = Decomposition(parameters, tuple(numbers), tick)
        return _merged(self._cut(equations, solver), solver)

    def _equation(self, value: Scalar, tick: Tick) -> Polynomial | None:
        """A polynomial free of roots of parameters that vanishes wherever the numerator does.

        It is None if the numerator vanishes on the whole locus, and otherwise it does not.
        """
        tick()
        above = element(value.field, value.numerator)
        special = self.specialise(above)
        if not special:
            return None
        if not any(relation.level == ROOT_LEVEL for relation in _tower(above)):
            return numerator_of(above)
        for candidate in (above, lift(special)):
            norm = numerator_of(candidate)
            for level, name, polynomial in _tower(candidate):
                if level == ROOT_LEVEL and name in norm.variables:
                    norm = resultant(norm, polynomial, name, tick)
            numbers = [each for each in _tower(candidate) if each.level == NUMBER_LEVEL]
            if self.specialise(element(field_of(norm.variables, numbers), norm)):
                return norm
        raise UnsupportedError(
            f"whether {value} vanishes depends on the sign of a root: name the root as a parameter"
        )

    def _cut(self, equations: list[Polynomial], solver: Decomposition) -> list[Locus]:
        """Loci that cover the zeros of the equations in this region, unmerged."""
        names = [name for name in solver.parameters if name in self.nonzero_parameters]
        chains = solver.solve(
            [*self._chain.equations, *equations],
            [*map(Polynomial.variable, names), *self._chain.initials],
        )
        return [Locus(solver.parameters, self.nonzero_parameters, chain) for chain in chains]

    def _plain(self, polynomial: Polynomial) -> Coefficient:
        numbers = [each for each in self._chain.tower if each.level == NUMBER_LEVEL]
        return element(field_of(polynomial.variables, numbers), polynomial)

    def _awkwardness(self) -> tuple[int, int, int, int]:
        """Less for a wider locus, and then for a description that is easier to use."""
        chain = self._chain
        return self.codimension, len(chain.bound), len(self.nonzero), len(chain.initials)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        solved = tuple(self.solved.items())
        return self.parameters, self.nonzero_parameters, solved, self._chain.bound

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Locus) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[type[Locus], tuple[tuple[str, ...], frozenset[str], Chain]]:
        return Locus, (self.parameters, self.nonzero_parameters, self._chain)

    def __str__(self) -> str:
        parts = [f"{name} = {value}" for name, value in self.solved.items()]
        parts += [f"{relation} = 0" for relation in self.relations]
        parts += [f"{each} != 0" for each in self.nonzero]
        return ", ".join(parts) or "generic"

    def __repr__(self) -> str:
        return f"Locus({self})"


def _tower(value: Coefficient) -> Tower:
    return value.least_field().tower if isinstance(value, Scalar) else ()


def _merged(pending: list[Locus], solver: Decomposition) -> list[Locus]:
    """Loci that cover the same points, each in its simplest form, and none within another.

    A locus gives way to one that holds its general point. What that one misses of it has a lower
    dimension, and joins the queue.
    """
    kept: list[Locus] = []
    seen: set[Locus] = set()
    while pending:
        solver.tick()
        locus = min(pending, key=lambda each: (each._awkwardness(), str(each)))
        pending = [each for each in pending if each != locus]
        if locus in seen:
            continue
        seen.add(locus)
        covers = [each for each in kept if locus.within(each)]
        if covers:
            cover = min(covers, key=lambda each: len(each.nonzero))
        else:
            cover = _simplest_form(locus, solver)
            kept.append(cover)
        for polynomial in cover.nonzero:
            if polynomial not in locus.nonzero:
                pending += locus._cut([numerator_of(polynomial)], solver)
    return sorted(kept, key=lambda each: (each.codimension, str(each)))


def _simplest_form(locus: Locus, solver: Decomposition) -> Locus:
    """The same variety, solved afresh from its own conditions for as long as that helps."""
    for _ in range(locus.codimension):
        forms = [each for each in locus._cut([], solver) if each.codimension == locus.codimension]
        best = min([*forms, locus], key=Locus._awkwardness)
        if best == locus:
            break
        locus = best
    return locus
