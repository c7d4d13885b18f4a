"""The Euler and homotopy operators, continuous in any number of directions, and discrete."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from ..coefficients import divide
from ..errors import InputError, UnsupportedError
from ..terms import INDEX, ZERO, Call, Coordinate, Jet, Term, Variable, ranking
from .antiderivative import antiderivative
from .derivation import partial_derivative, total_derivative

PATH = Coordinate("λ")


def _toward_base(jet: Jet, axes: str) -> tuple[str, int] | None:
    """The axis and the direction of one step that brings a jet nearer to order or site zero."""
    for axis in reversed(axes):
        if times := jet.times(axis):
            return axis, -1 if times > 0 else 1
    return None


def _unwind(
    term: Term, axes: str, currents: dict[str, list[Term]] | None = None
) -> dict[Jet, Term]:
    """Write the sum of jet * d(term)/d(jet) as a sum of base jet * factor, plus a divergence.

    The factors are returned, and the parts under the divergence are added to `currents`.
    """
    pending = {jet: partial_derivative(term, jet) for jet in term.jets()}
    factors = {}
    while pending:
        jet = max(pending, key=lambda j: (sum(abs(j.times(a)) for a in axes), ranking(j)))
        factor, move = pending.pop(jet), _toward_base(jet, axes)
        if move is None:
            factors[jet] = factor
            continue
        axis, step = move
        nearer = jet.along(axis, step)
        moved = factor.shift(step) if axis == "n" else -total_derivative(factor, axis)
        pending[nearer] = pending.get(nearer, ZERO) + moved
        if currents is not None and axis == "n":
            currents[axis].append(Term.of(nearer) * moved if step < 0 else -Term.of(jet) * factor)
        elif currents is not None:
            currents[axis].append(Term.of(nearer) * factor)
    return {jet: factor for jet, factor in factors.items() if factor}


def euler(term: Term, axes: str = "x") -> dict[Jet, Term]:
    """The nonzero variational derivatives of a term, along `axes`, which is "n" on a lattice.

    There is none exactly when the term is a divergence, or a difference.
    """
    return _unwind(term, axes)


def divergence(flux: Mapping[str, Term]) -> Term:
    """The sum of the total derivatives, or the forward difference, of a flux's components."""
    return Term.sum(total_derivative(part, axis) for axis, part in flux.items())


def homotopy(term: Term, axes: str = "x") -> dict[str, Term]:
    """A flux whose divergence, or difference, is the given exact term.

    The path of integration is the ray from zero, or from one if the term is singular at zero.
    """
    for start in (0, 1):
        with suppress(ZeroDivisionError):
            flux = _along_ray(term, axes, start)
            if flux is not None and not (rest := term - divergence(flux)).jets():
                whole = coordinate_integral(rest, axes[0])
                if whole is not None:
                    return {**flux, axes[0]: flux[axes[0]] + whole}
    if euler(term, axes):
        raise InputError("the expression is not exact, so no flux exists; its Euler image is not 0")
    raise UnsupportedError("the homotopy integral is not among the functions that conslaw writes")


def _along_ray(term: Term, axes: str, start: int) -> dict[str, Term] | None:
    # Off the origin, the fields are measured from the start of the ray.
    def moved(part: Term, by: int) -> Term:
        plain = [j for j in part.jets() if all(a == "n" or not j.times(a) for a in axes)]
        return part.substitute({jet: Term.of(jet) + by for jet in plain}) if by else part

    currents: dict[str, list[Term]] = {axis: [] for axis in axes}
    _unwind(moved(term, start), axes, currents)
    flux = {}
    for axis, parts in currents.items():
        integral = _ray_integral(Term.sum(parts))
        if integral is None:
            return None
        flux[axis] = moved(integral, -start)
    return flux


def _ray_integral(current: Term) -> Term | None:
    """The integral of current[s*u] ds/s from 0 to 1, without any part that diverges at 0."""
    if not any(isinstance(g, Call) for g in current.generators()):
        powers = current.layout.powers
        degrees = {m: sum(e for g, e in powers(m) if isinstance(g, Jet)) for m in current.data}
        if all(degrees.values()):
            return Term(current.layout, {m: divide(c, degrees[m]) for m, c in current.data.items()})
        return None
    ray: dict[Variable, Term] = {jet: Term.of(jet) * Term.of(PATH) for jet in current.jets()}
    integral = antiderivative(current.substitute(ray) / Term.of(PATH), PATH)
    if integral is None:
        return None
    end = integral.substitute({PATH: 1})
    with suppress(ZeroDivisionError, InputError):
        return end - integral.substitute({PATH: 0})
    return end


def coordinate_integral(term: Term, axis: str) -> Term | None:
    """An antiderivative, or along n a sum, of a term without jets; None if none is found."""
    if axis != "n":
        return antiderivative(term, Coordinate(axis))
    total = ZERO
    while term:
        if any(INDEX in call.argument.variables() for call in term.calls()):
            return None
        powers, coefficient = list(term.collect(lambda g: g == INDEX).items())[-1]
        degree = powers[0][1] if powers else 0
        if degree < 0 or degree.denominator != 1:
            return None
        step = coefficient * Term.of(INDEX, degree + 1) / (degree + 1)
        total, term = total + step, term - total_derivative(step, "n")
    return total
