"""Irreducible triangular sets, built from the bottom up, and arithmetic on their varieties."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import count

from ..extension import Univariate, coefficients_in, long_division, monic, value_at
from ..fields import NUMBER_LEVEL, Relation, Tower, field_of
from ..functions import parameter, substitute
from ..polynomials.factorisation import factor
from ..polynomials.modular import scattered
from ..polynomials.polynomial import Polynomial, ordered
from ..resultants import Tick, last_subresultant, resultant
from ..scalar import Coefficient, Scalar, bind, divide, element


def numerator_of(value: Coefficient) -> Polynomial:
    """The numerator of any coefficient, as a polynomial."""
    return value.numerator if isinstance(value, Scalar) else Polynomial.constant(value.numerator)


@dataclass(frozen=True)
class Chain:
    """Parameters that are solved for, or bound by a relation, in terms of the free ones.

    `tower` holds the roots of numbers in the ground field, then the bound parameters, each
    irreducible over the field below it. `solved` gives values in the field of the whole tower.
    `initials` are the irreducible factors of all denominators, and hold free parameters only. The
    region of the chain is where its `equations` vanish and its `initials` do not.
    """

    tower: Tower
    solved: tuple[tuple[str, Coefficient], ...] = ()
    initials: tuple[Polynomial, ...] = ()

    @cached_property
    def bound(self) -> Tower:
        """The relations that bind parameters."""
        return tuple(relation for relation in self.tower if relation.level != NUMBER_LEVEL)

    @cached_property
    def equations(self) -> tuple[Polynomial, ...]:
        """One polynomial for each solved parameter, then one for each bound parameter."""
        return (
            *[numerator_of(parameter(name) - value).primitive() for name, value in self.solved],
            *[relation.polynomial for relation in self.bound],
        )

    def value(self, polynomial: Polynomial) -> Coefficient:
        """A polynomial as an element of the function field."""
        field = field_of(polynomial.names, self.tower)
        return substitute(element(field, polynomial), dict(self.solved))

    def extended(self, name: str, polynomial: Univariate) -> tuple[Chain, list[Polynomial]]:
        """The chain in which `name` is a root of a monic irreducible, and the initials it needs."""
        equation = numerator_of(value_at(polynomial, parameter(name))).primitive()
        needed = [each for each, _ in factor(equation.coefficients(name)[-1])[1]]
        initials = tuple(dict.fromkeys([*self.initials, *needed]))
        if len(polynomial) == 2:
            return Chain(self.tower, (*self.solved, (name, -polynomial[0])), initials), needed
        relation = Relation(len(self.bound) + 1, name, equation)
        return Chain((*self.tower, relation), self.solved, initials), needed

    def factors(self, name: str, polynomial: Univariate, tick: Tick) -> list[Univariate]:
        """The distinct monic irreducible factors of a polynomial in a new variable.

        Over a tower this is Trager's method. After a shift of the variable the norm is squarefree,
        and then each of its irreducible factors holds exactly one factor of the polynomial.
        """
        polynomial = monic(polynomial)
        if len(polynomial) == 2:
            return [polynomial]
        variable = parameter(name)
        if not self.tower:
            return [
                monic(coefficients_in(self.value(each), name))
                for each, _ in factor(numerator_of(value_at(polynomial, variable)))[1]
            ]
        slope = [index * value for index, value in enumerate(polynomial)][1:]
        repeated = last_subresultant(polynomial, slope, divide, tick)[0]
        if len(repeated) > 1:
            return self.factors(name, long_division(polynomial, repeated)[0], tick)
        generators = [self.value(Polynomial.variable(each.name)) for each in self.tower]
        for step in count(1):
            shift = step * value_at(generators, step)
            norm = numerator_of(value_at(polynomial, variable + shift))
            if self._has_irreducible_image(name, norm, tick):
                return [polynomial]
            for relation in reversed(self.tower):
                norm = resultant(norm, relation.polynomial, relation.name, tick)
            parts = [pair for pair in factor(norm)[1] if name in pair[0].variables]
            if all(multiplicity == 1 for _, multiplicity in parts):
                break
        if len(parts) == 1:
            return [polynomial]
        found = []
        for part, _ in parts:
            back = bind(substitute(self.value(part), {name: variable - shift}), self.tower)
            common = last_subresultant(coefficients_in(back, name), polynomial, divide, tick)[0]
            found.append(monic(common))
        return found

    def _has_irreducible_image(self, name: str, polynomial: Polynomial, tick: Tick) -> bool:
        """Whether the norm is irreducible, and of full degree, at one value of the free parameters.

        That proves it irreducible, at far less cost than the norm itself.
        """
        kept = {name, *[relation.name for relation in self.tower]}
        members = [polynomial, *[relation.polynomial for relation in self.tower]]
        free = ordered(each for member in members for each in member.variables if each not in kept)
        point = {each: 2 + choice % 97 for each, choice in zip(free, scattered(), strict=False)}
        norm, degree = polynomial.at(point), polynomial.degree(name)
        for _, variable, relation in reversed(self.tower):
            image = relation.at(point)
            if not free or not norm or image.degree(variable) < relation.degree(variable):
                return False
            norm = resultant(norm, image, variable, tick)
            degree *= image.degree(variable)
        return [part.degree() for part, _ in factor(norm)[1]] == [degree]
