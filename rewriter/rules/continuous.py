"""Rules for D_x: substitution of the equation, and integration by parts."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm

from ..calculus import antiderivative, coordinate_integral, total_derivative
from ..calculus.antiderivative import with_real_logarithms
from ..errors import InputError
from ..terms import (
    WIDTH,
    Call,
    Coordinate,
    Generator,
    Jet,
    Layout,
    Term,
    by_power,
    jets_of,
    ranking,
)
from .engine import Run
from .rule import Kernel, PackedStep, Rule, Step


class Substitution(Rule):
    """Replace the equations' leading derivatives, and theirs, by their values. It has no flux."""

    name = "substitute"
    terminates = True

    def rewrite_all(self, term: Term, run: Run) -> Step | None:
        if run.system is None:
            raise InputError("the rule substitute needs equations; give the system first")
        return None if all(map(run.system.is_free, term.jets())) else Step(run.system.reduce(term))


class ByParts(Rule):
    """Integration by parts of a product of powers.

    It applies to a * w^e * w', where w' = D(w) and every jet in a ranks below w. That equals
    D(a * w^(e+1)) / (e+1) - D(a) * w^(e+1) / (e+1), and the replacement is lower. The monomials to
    which it does not apply are independent modulo total derivatives, so from the highest monomial
    down it gives a normal form.
    """

    name = "by_parts"
    terminates = True

    def room(self, term: Term, run: Run) -> Iterable[Generator]:
        axis, jets = run.axis, term.jets()
        top = max((sum(jet.order) for jet in jets), default=0)
        starts = {jet.along(axis, -jet.times(axis)) for jet in jets}
        return [j.along(axis, k) for j in starts for k in range(top - sum(j.order) + 1)]

    def specialise(self, layout: Layout, run: Run) -> Kernel:
        axis, slots, roots = run.axis, layout.slots, layout.roots
        units = [layout.unit(generator) for generator in layout.generators]
        # For each slot: what D adds to a monomial, and the slot of the jet's antiderivative.
        rises: list[int | None] = []
        lower: list[int | None] = []
        for generator, unit in zip(layout.generators, units, strict=True):
            rise, fall = (-unit if generator == Coordinate(axis) else None), None
            if isinstance(generator, Jet):
                above = slots.get(generator.along(axis))
                rise = None if above is None else units[above] - unit
                fall = slots.get(generator.along(axis, -1))
            rises.append(rise)
            lower.append(fall)
        functions, bias = layout.mask(lambda g: isinstance(g, Call)), layout.bias
        digits = layout.digits
        common = lcm(*roots)

        def kernel(monomial: int) -> PackedStep | None:
            if monomial <= 0 or (functions and ((monomial + bias) ^ bias) & functions):
                return None
            top = monomial.bit_length() // WIDTH  # a borrow from below takes off one bit at most
            below = lower[top]
            if below is None:
                return None
            rest = monomial - units[top]
            if rest.bit_length() >= WIDTH * (below + 1):
                return None
            own = digits(rest)
            if own[below] == -roots[below]:
                return None
            flux = rest + units[below]
            if common == 1:
                terms = [
                    (flux + r, -e) for r, e in zip(rises, own[:below], strict=False) if e and r
                ]
                return terms, ((flux, 1),), own[below] + 1
            scaled = zip(rises, own[:below], roots, strict=False)
            terms = [(flux + r, -e * common // root) for r, e, root in scaled if e and r]
            return terms, ((flux, common),), own[below] * common // roots[below] + common

        return kernel


class Quadrature(Rule):
    """Integration by parts where functions or denominators occur, or a logarithm arises.

    It integrates the coefficient of the highest jet that can go, with respect to that jet's
    antiderivative. Repeated, it takes an exact term to zero, if the integrals can be written.
    """

    name = "quadrature"
    terminates = True

    def rewrite_all(self, term: Term, run: Run) -> Step | None:
        for jet in sorted(term.jets(), key=ranking, reverse=True):
            if jet.times(run.axis) and (flux := self._integral(term, jet, run.axis)):
                return Step(term - total_derivative(flux, run.axis), flux)
        free = term.collect(lambda g: bool(jets_of(g))).get(())
        flux = coordinate_integral(free, run.axis) if free else None
        return Step(term - total_derivative(flux, run.axis), flux) if flux else None

    @staticmethod
    def _integral(term: Term, jet: Jet, axis: str) -> Term | None:
        below = jet.along(axis, -1)
        slope = by_power(term, jet).get(1)
        if slope is None:
            return None
        limit = ranking(below)
        low = slope.collect(lambda g: any(ranking(j) > limit for j in jets_of(g))).get(())
        integral = antiderivative(low, below) if low else None
        return integral and with_real_logarithms(integral, lambda c: not c.variables())


substitute, by_parts, quadrature = Substitution(), ByParts(), Quadrature()
