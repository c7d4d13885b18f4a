"""Integration with respect to one variable, within the functions that terms can hold.

Each step cancels the worst part that is left: the highest power of a logarithm, then the deepest
pole (Hermite's reduction), then the highest power of the variable.
"""

from __future__ import annotations

from collections.abc import Callable

from ..coefficients import is_negative
from ..limits import checkpoint
from ..terms import (
    ONE,
    ZERO,
    Call,
    Exponent,
    Generator,
    Powers,
    Term,
    Variable,
    apply_function,
    as_fraction,
    by_power,
    divide_in,
    from_powers,
    is_inverse,
    variables_of,
)
from .derivation import partial_derivative

LOGARITHMS = ("log", "atan", "atanh")
MAX_STEPS = 400


def antiderivative(term: Term, variable: Variable) -> Term | None:
    """A term whose partial derivative is `term`, or None if none is found."""
    parts = []
    for _ in range(MAX_STEPS):
        if not term:
            return Term.sum(parts)
        checkpoint()
        part = _step(term, variable)
        if not part:
            return None
        parts.append(part)
        term -= partial_derivative(part, variable)
    return None


def _is_logarithm(generator: Generator) -> bool:
    return isinstance(generator, Call) and generator.function in LOGARITHMS


def _step(term: Term, variable: Variable) -> Term | None:
    def depends(generator: Generator) -> bool:
        return variable in variables_of(generator)

    by_logarithms = term.collect(lambda g: _is_logarithm(g) and depends(g))
    logarithms = max(by_logarithms, key=lambda powers: sum(e for _, e in powers))
    if logarithms:
        return _by_parts(by_logarithms[logarithms], logarithms, variable)
    poles = [part for part, _ in as_fraction(term)[1] if variable in part.variables()]
    inside = {g for part in poles for g in part.generators() if depends(g)}
    if len(inside) > 1:
        return None
    main = inside.pop() if inside else variable
    classes = term.collect(lambda g: depends(g) and g not in (variable, main) and not is_inverse(g))
    powers, rational = next(iter(classes.items()))
    # A root's derivative has a pole at the radicand, which the radicand as a factor removes.
    factor, radicand = from_powers(powers), ONE
    for generator, _ in powers:
        if isinstance(generator, Call) and generator.function == "root":
            radicand *= generator.argument

    def rate(probe: Term) -> Term:
        return partial_derivative(probe * factor, variable) / factor

    for pole, depth in as_fraction(rational)[1]:
        if variable not in pole.variables():
            continue
        for probe in (radicand / pole ** (depth - 1), radicand / pole**depth):
            if dict(as_fraction(slope := rate(probe))[1]).get(pole) == depth:
                residue = _modulo(rational / slope, pole, main)
                return None if residue is None else residue * probe * factor
        return None if powers else _simple_pole(rational, pole, main, variable)
    if main != variable:
        return _step(rational * factor, variable)  # this part has lost the poles of the whole
    if not powers:
        return Term.sum(_power_rule(c, e, variable) for e, c in by_power(rational, main).items())
    return _at_infinity(rational, radicand, rate, variable) * factor


def _by_parts(cofactor: Term, logarithms: Powers, variable: Variable) -> Term | None:
    inner = antiderivative(cofactor, variable)
    if inner is None or any(exponent < 0 for _, exponent in logarithms):
        return None
    own = dict(logarithms)
    parts = (
        from_powers(powers) * part / (own[powers[0][0]] + 1 if powers else 1)
        for powers, part in inner.collect(own.__contains__).items()
    )
    return Term.sum(parts) * from_powers(logarithms)


def _power_rule(coefficient: Term, exponent: Exponent, variable: Variable) -> Term:
    if exponent == -1:
        return coefficient * apply_function("log", Term.of(variable))
    return coefficient * Term.of(variable, exponent + 1) / (exponent + 1)


def _at_infinity(
    rational: Term, radicand: Term, rate: Callable[[Term], Term], variable: Variable
) -> Term:
    """The multiple of the radicand whose rate has the highest term of `rational`, or zero."""
    wanted = by_power(rational, variable)
    top, bottom = max(wanted), min(0, *wanted)
    lowest = top - max(by_power(radicand, variable)) + 1
    for exponent in (top, lowest, *(top - k for k in range(1, 4)), top + 1, top + 2):
        probe = radicand * Term.of(variable, exponent)
        slope = by_power(rate(probe), variable)
        if slope and max(slope) == top and min(slope) >= bottom:
            return probe * wanted[top] / slope[top]
    return ZERO


def _simple_pole(rational: Term, pole: Term, main: Generator, variable: Variable) -> Term | None:
    residue = _modulo(rational * pole / partial_derivative(pole, variable), pole, main)
    if residue is None:
        return None
    if variable not in residue.variables():
        return residue * apply_function("log", pole)
    quadratic, top = by_power(pole, main), _modulo(rational * pole, pole, main)
    if main != variable or max(quadratic) != 2 or top is None:
        return None
    a, b, c = (quadratic.get(k, ZERO) for k in (2, 1, 0))
    linear = by_power(top, main)
    slope = linear.get(1, ZERO) / (a * 2)
    rest = linear.get(0, ZERO) - slope * b
    discriminant = b * b - a * c * 4
    circular = all(map(is_negative, discriminant.data.values()))
    root = apply_function("sqrt", -discriminant if circular else discriminant)
    angle = apply_function("atan" if circular else "atanh", (a * Term.of(main) * 2 + b) / root)
    return slope * apply_function("log", pole) + rest * angle * (2 if circular else -2) / root


def _modulo(fraction: Term, pole: Term, main: Generator) -> Term | None:
    """The polynomial in `main`, of degree below the pole's, that equals a fraction at the pole."""
    top, bottom = fraction, ONE
    for part, depth in as_fraction(fraction)[1]:
        if main in part.generators():
            top, bottom = top * part**depth, bottom * part**depth
    clear = Term.of(main, -min(0, *by_power(top, main)))
    # Euclid's algorithm, with the invariant remainder = cofactor * bottom at the pole.
    previous, current = (pole, ZERO), (divide_in(bottom * clear, pole, main)[1], ONE)
    while main in current[0].generators():
        quotient, remainder = divide_in(previous[0], current[0], main)
        previous, current = current, (remainder, previous[1] - quotient * current[1])
    if not current[0]:
        return None
    reduced = divide_in(top * clear, pole, main)[1]
    return divide_in(reduced * current[1], pole, main)[1] / current[0]
