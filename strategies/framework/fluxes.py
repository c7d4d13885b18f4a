"""Inverting the divergence, and ridding a flux of needless curl terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations, permutations
from typing import TypeAlias

from ...rewriter import Coefficient, Coordinate, Generator, Jet, System, Term
from ...rewriter.calculus import (
    antiderivative,
    euler,
    homotopy,
    partial_derivative,
    total_derivative,
)
from ...rewriter.coefficients import conjugate, divide
from ...rewriter.limits import checkpoint
from ...rewriter.rules import Run, normal_form
from ...rewriter.terms import ZERO, Powers, add_into, as_fraction, from_powers, ranking
from ...rewriter.terms.functions import oscillates

# A flux as a vector: from the number of a monomial in one component to its coefficient.
Vector: TypeAlias = dict[int, Coefficient]
# Two curls in a row are tried only on a flux of at most this many terms.
MAX_LOOKAHEAD = 120
MAX_PEELS = 8


def integrate_in_space(term: Term, axes: str) -> tuple[dict[str, Term], Term]:
    """A flux and a rest, with term = Div flux + rest. The rest is zero just if the term is exact.

    Integration by parts along one axis after another may stall on an exact term. So the Euler
    operator judges what is left, and the homotopy operator integrates it, or raises
    UnsupportedError.
    """
    if len(axes) > 1 and not term.is_polynomial() and not euler(term, axes):
        peeled = filter(None, (_peeled(term, "".join(order)) for order in permutations(axes)))
        if best := min(peeled, key=_length, default=None):
            return {axis: best[axis] for axis in axes}, ZERO
    flux = {}
    for axis in axes:
        run = Run(term, axis=axis).apply(normal_form)
        flux[axis], term = _without_imaginary_constant(run.flux), run.term
    if not term or euler(term, axes):
        return flux, term
    return {axis: flux[axis] + part for axis, part in homotopy(term, axes).items()}, ZERO


def _without_imaginary_constant(flux: Term) -> Term:
    """Partial fractions in exp(I*u) may add such a constant to a real flux."""
    if not (as_fraction(flux)[1] and any(map(oscillates, flux.generators()))):
        return flux
    imaginary = (flux - flux.substitute({}, conjugate)) / 2
    return flux if imaginary.variables() else flux - imaginary


def _length(flux: Mapping[str, Term]) -> int:
    return sum(map(len, flux.values()))


def _peeled(term: Term, axes: str) -> dict[str, Term] | None:
    """The flux of an exact term, if a few quadratures along each axis leave it to the next.

    With functions and denominators, this keeps a flux in the form in which it would be written,
    where the homotopy integral is long or not elementary.
    """
    flux = dict.fromkeys(axes, ZERO)
    for index, axis in enumerate(axes[:-1], 1):
        for _ in range(MAX_PEELS):
            if not euler(term, axes[index:]):
                break
            if not (part := _quadrature(term, axis)):
                return None
            flux[axis], term = flux[axis] + part, term - total_derivative(part, axis)
        else:
            return None
    run = Run(term, axis=axes[-1]).apply(normal_form)
    return None if run.term else {**flux, axes[-1]: run.flux}


def _quadrature(term: Term, axis: str) -> Term | None:
    """What removes a jet of the highest order along an axis, the lowest of them in the ranking."""
    top = max(jet.times(axis) for jet in term.jets())
    for jet in sorted((j for j in term.jets() if j.times(axis) == top > 0), key=ranking):
        slope = partial_derivative(term, jet)
        if all(other.times(axis) < top for other in slope.jets()):
            return antiderivative(slope, jet.along(axis, -1))
    return None


def shortened(system: System, flux: Mapping[str, Term]) -> dict[str, Term]:
    """A flux with the same divergence on solutions, that no curl of a monomial makes shorter.

    Among fluxes of one length, it prefers those whose derivatives are spread evenly.
    """
    free = {axis: system.reduce(part) for axis, part in flux.items()}
    if len(free) < 2:
        return free
    curls = _Curls(system)
    vector = curls.descended(curls.vector(free))
    while len(vector) <= MAX_LOOKAHEAD and (better := curls.after_detour(vector)):
        vector = curls.descended(better)
    short = curls.flux(vector)
    # Fractions are brought over one denominator again, which may undo the gain.
    return min(short, free, key=_length)


class _Curls:
    """The curls (D_b m, -D_a m) of monomials m, and the descent along them."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.numbers: dict[tuple[str, Powers], int] = {}
        self.places: list[tuple[str, Powers]] = []
        self.costs: list[int] = []
        self._through: dict[int, list[Vector]] = {}
        self._curls: dict[tuple[str, str, Term], Vector] = {}

    def vector(self, flux: Mapping[str, Term]) -> Vector:
        return {self._number(a, p): c for a, part in flux.items() for p, c in part.items()}

    def flux(self, vector: Vector) -> dict[str, Term]:
        parts: dict[str, list[Term]] = {axis: [] for axis in self.system.axes}
        for number, coefficient in vector.items():
            axis, powers = self.places[number]
            parts[axis].append(from_powers(powers) * coefficient)
        return {axis: Term.sum(terms) for axis, terms in parts.items()}

    def _number(self, axis: str, powers: Powers) -> int:
        if (axis, powers) not in self.numbers:
            self.numbers[axis, powers] = len(self.places)
            self.places.append((axis, powers))
            self.costs.append(sum(_awkwardness(generator) for generator, _ in powers))
        return self.numbers[axis, powers]

    def through(self, number: int) -> list[Vector]:
        """The curls that hold a given monomial, and can cancel it at all parameter values."""
        if number not in self._through:
            axis, powers = self.places[number]
            curls = (
                self._curl(*pair, potential)
                for pair in combinations(self.system.axes, 2)
                if axis in pair
                for potential in _potentials(powers, pair[pair[0] == axis])
            )
            self._through[number] = [
                curl
                for curl in curls
                if number in curl and not Term.constant(curl[number]).parameters()
            ]
        return self._through[number]

    def _curl(self, first: str, second: str, potential: Term) -> Vector:
        key = first, second, potential
        if key not in self._curls:
            along = self.system.derivation
            parts = {first: along(second)(potential), second: -along(first)(potential)}
            self._curls[key] = self.vector(parts)
        return self._curls[key]

    def _moves(self, vector: Vector, number: int) -> Iterator[tuple[tuple[int, int], Vector]]:
        """The curls that cancel a term, each with the change that it makes in length and cost."""
        for curl in self.through(number) if number in vector else ():
            ratio = divide(-vector[number], curl[number])
            step = {key: ratio * c for key, c in curl.items()}
            new = [self.costs[key] for key in step if key not in vector]
            gone = [self.costs[k] for k, c in step.items() if k in vector and not vector[k] + c]
            yield (len(new) - len(gone), sum(new) - sum(gone)), step

    def descended(self, vector: Vector) -> Vector:
        """The vector after all the single steps that improve it."""
        vector, improved = dict(vector), True
        while improved:
            improved = False
            for number in sorted(vector, key=lambda key: -self.costs[key]):
                checkpoint()
                best = min(self._moves(vector, number), key=lambda move: move[0], default=None)
                if best and best[0] < (0, 0):
                    add_into(vector, best[1].items())
                    improved = True
        return vector

    def after_detour(self, vector: Vector) -> Vector | None:
        """The vector after two steps that improve it together, if there are such."""
        for number in vector:
            checkpoint()
            for (length, cost), step in self._moves(vector, number):
                moved = dict(vector)
                add_into(moved, step.items())
                for change, second in (move for key in step for move in self._moves(moved, key)):
                    if (length + change[0], cost + change[1]) < (0, 0):
                        add_into(moved, second.items())
                        return moved
        return None


def _awkwardness(generator: Generator) -> int:
    if isinstance(generator, Jet):
        return (sum(generator.order) + generator.order[0]) ** 2
    return int(isinstance(generator, Coordinate))


def _potentials(powers: Powers, axis: str) -> Iterator[Term]:
    """The monomials whose derivative along an axis may hold a given one."""
    monomial = from_powers(powers)
    for generator, exponent in powers:
        if isinstance(generator, Jet) and generator.times(axis) and exponent >= 1:
            yield monomial * Term.of(generator.along(axis, -1)) / Term.of(generator)
    if any(isinstance(generator, Coordinate) for generator, _ in powers):
        yield monomial * Term.of(Coordinate(axis))
