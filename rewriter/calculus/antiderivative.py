"""Integration with respect to one variable, within the functions that terms can hold.

Each step cancels the worst part that is left: the highest power of a logarithm, then the deepest
pole (Hermite's reduction), then the highest power of the variable. What no step reduces is
tried in a new variable. This is no decision procedure: an integral may exist and not be found.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import prod

from ..coefficients import I, conjugate, divide, is_negative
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
from ..terms.functions import oscillates
from ..terms.layout import exact
from .derivation import partial_derivative
from .substitution import by_substitution

LOGARITHMS = ("log", "atan", "atanh")
MAX_STEPS = 400


def antiderivative(term: Term, variable: Variable) -> Term | None:
    """A term whose partial derivative is `term`, or None if none is found.

    >>> from conslaw.rewriter import Jet
    >>> u = Term.of(Jet("u"))
    >>> antiderivative(u * apply_function("sin", u), Jet("u"))
    sin(u) - u*cos(u)
    """
    parts: list[Term] = []
    for _ in range(MAX_STEPS):
        if not term:
            return Term.sum(parts)
        checkpoint()
        part = _step(term, variable)
        if not part:
            whole = by_substitution(term, variable, antiderivative)
            return None if whole is None else Term.sum([*parts, whole])
        parts.append(part)
        term -= partial_derivative(part, variable)
    return None


def _is_call(generator: Generator, *functions: str) -> bool:
    return isinstance(generator, Call) and generator.function in functions


def _step(term: Term, variable: Variable) -> Term | None:
    def depends(generator: Generator) -> bool:
        return variable in variables_of(generator)

    by_logarithms = term.collect(lambda g: _is_call(g, *LOGARITHMS) and depends(g))
    logarithms = max(by_logarithms, key=lambda powers: sum(e for _, e in powers))
    if logarithms:
        return _by_parts(by_logarithms[logarithms], logarithms, variable)
    poles = [part for part, _ in as_fraction(term)[1] if variable in part.variables()]
    mains = {pole: [g for g in pole.generators() if depends(g)] for pole in poles}
    if any(len(inside) > 1 or _is_call(inside[0], "root") for inside in mains.values()):
        return None
    rational_in = {variable, *(inside[0] for inside in mains.values())}
    classes = term.collect(lambda g: depends(g) and g not in rational_in and not is_inverse(g))
    powers, rational = next(iter(classes.items()))
    factor = from_powers(powers)

    def rate(probe: Term) -> Term:
        return partial_derivative(probe * factor, variable) / factor

    # A root's derivative has a pole at the radicand, which the radicand as a factor removes.
    singular = (p**k for p, k in as_fraction(rate(ONE))[1] if variable in p.variables())
    radicand = prod(singular, start=ONE)
    for pole, depth in as_fraction(rational)[1]:
        if variable not in pole.variables():
            continue
        (main,) = mains[pole]
        for probe in (radicand / pole ** (depth - 1), radicand / pole**depth):
            if dict(as_fraction(slope := rate(probe))[1]).get(pole) == depth:
                residue = _modulo(rational / slope, pole, main)
                return residue and _centred(residue * probe * factor, main, variable)
        if powers:
            return _over_root(rational * factor, pole, powers, variable)
        return _simple_pole(rational, pole, main, variable)
    if rational_in != {variable}:
        return _step(rational * factor, variable)  # this part has lost the poles of the whole
    if not powers:
        by_degree = by_power(rational, variable)
        return Term.sum(_power_rule(c, e, variable) for e, c in by_degree.items())
    if any(depends(g) and g != variable for g in rate(radicand).generators()):
        ratio = term / partial_derivative(probe := factor * radicand, variable)
        return None if variable in ratio.variables() else ratio * probe
    if part := _at_infinity(rational, radicand, rate, variable):
        return part * factor
    return _over_root(rational * factor, Term.of(variable), powers, variable)


def _centred(part: Term, main: Generator, variable: Variable) -> Term:
    """A proper fraction in an exponential, less half its value where that is 0: tan(u) is real."""
    numerator, below = as_fraction(part)
    value = by_power(numerator, main).get(0, ZERO)
    if not _is_call(main, "exp") or variable in value.variables():
        return part
    for pole, depth in below:
        value /= by_power(pole, main)[0] ** depth
    return part if variable in value.variables() else part - value / 2


def _over_root(term: Term, pole: Term, powers: Powers, variable: Variable) -> Term | None:
    """The integral of a term's part c*sqrt(q), or c/(pole*sqrt(q)), for a quadratic q."""
    (root, exponent), *others = powers
    if others or not isinstance(root, Call) or (root.function, exponent * 2) != ("root", 1):
        return None
    x, q = Term.of(variable), by_power(root.argument, variable)
    line = by_power(pole, variable)
    if max(q) != 2 or set(q) - {0, 1, 2} or set(line) - {0, 1} or 1 not in line:
        return None
    if any(variable in part.variables() for part in (*q.values(), *line.values())):
        return None
    radical = from_powers(powers)
    rational, slope = term * radical, partial_derivative(root.argument, variable)
    zero = -line.get(0, ZERO) / line[1]
    try:
        residue = (rational * (x - zero)).substitute({variable: zero})
    except ZeroDivisionError:
        return None
    if not residue:
        multiple, square, top = term / radical, q[2], slope
        algebraic = multiple * slope * radical / (square * 4)
        scale = multiple * (root.argument * square * 4 - slope**2) / (square * 8)
    else:
        algebraic = ZERO
        square, scale = root.argument.substitute({variable: zero}), -residue
        top = slope.substitute({variable: zero}) * (x - zero) + square * 2
    if not square or variable in scale.variables():
        return None
    circular = all(map(is_negative, square.data.values()))
    size = apply_function("sqrt", -square if circular else square)
    angle = apply_function("atan" if circular else "atanh", top / (size * radical * 2))
    return algebraic + scale * angle / (-size if circular else size)


def _by_parts(cofactor: Term, logarithms: Powers, variable: Variable) -> Term | None:
    if any(exponent < 0 for _, exponent in logarithms):
        return None
    inner = antiderivative(cofactor, variable)
    if inner is None:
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
    if residue is not None and variable not in residue.variables():
        return residue * apply_function("log", pole)
    powers = by_power(pole, main)
    step = Fraction(max(powers), 2)
    if set(powers) - {0, step, 2 * step} or (main == variable and step != 1):
        return None
    # The pole is a*w^2 + b*w + c. Its part of the integrand is (slope*pole' + rest*w') / pole.
    w = Term.of(main, exact(step))
    top = _modulo(rational * pole / partial_derivative(w, variable), pole, main)
    if top is None:
        return None
    a, b, c = (powers.get(k * step, ZERO) for k in (2, 1, 0))
    linear = by_power(top, main)
    slope = linear.get(step, ZERO) / (a * 2)
    rest = linear.get(0, ZERO) - slope * b
    if set(linear) - {0, step} or variable in slope.variables() | rest.variables():
        return None
    if b * b == a * c * 4:
        angle = _centred(-(w + b / (a * 2)) / pole, main, variable)
    else:
        angle = _angle(a, b, c, w, main != variable)
    return slope * apply_function("log", pole) + rest * angle


def _angle(a: Term, b: Term, c: Term, w: Term, exponential: bool) -> Term:
    """The integral of dw / (a*w^2 + b*w + c), as a function of a real argument if it can be."""
    discriminant = b * b - a * c * 4
    circular = all(map(is_negative, discriminant.data.values()))
    root = apply_function("sqrt", -discriminant if circular else discriminant)
    if exponential:  # w and 1/w enter alike, so that they combine into cos and sin
        argument = root * (a * w - c / w) / (a * c * 4 + b * (a * w + c / w))
        scale = 1 / root
    else:
        argument, scale = (a * w * 2 + b) / root, (2 if circular else -2) / root
    if argument.substitute({}, conjugate) == -argument:
        argument, scale, circular = argument / I, scale * I, not circular
    return scale * apply_function("atan" if circular else "atanh", argument)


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


def with_real_logarithms(term: Term, harmless: Callable[[Term], bool]) -> Term:
    """The term plus the constants that complete log(1 + exp(2*I*u)) - I*u to log(cos(u)).

    A logarithm gets its constant only if a multiple of its cofactor is `harmless` to add.
    """
    for powers, cofactor in term.collect(lambda g: _is_call(g, "log")).items():
        call = powers[0][0] if len(powers) == 1 and powers[0][1] == 1 else None
        if not isinstance(call, Call) or not harmless(cofactor):
            continue
        waves, data = call.argument.generators(), call.argument.data
        first, last = data[min(data)], data[max(data)]
        if waves and all(map(oscillates, waves)) and first in (last, -last):
            term += cofactor * apply_function("log", divide(1 if first == last else I, 2))
    return term
