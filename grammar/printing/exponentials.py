"""Exponentials as cos, sin, cosh and sinh, and the real forms of polynomials in them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import NamedTuple

from ...rewriter import Call, Coefficient, Generator, I, Scalar, Term, apply_function
from ...rewriter.coefficients import conjugate, content, divide, is_negative
from ...rewriter.terms import ONE, ZERO, Powers, as_fraction, from_powers


class Wave(NamedTuple):
    """coefficient * powers * exp(exponent) * the product of each function(argument)."""

    coefficient: Coefficient
    powers: Powers
    exponent: Term
    functions: tuple[tuple[str, Term], ...] = ()


def is_call(generator: Generator, function: str) -> bool:
    """Whether a generator is a call of the given function."""
    return isinstance(generator, Call) and generator.function == function


def holds_i(term: Term) -> bool:
    """Whether I occurs, also inside a function."""
    return any(isinstance(c, Scalar) and "I" in c.variables for c in term.coefficients())


def mirrored(term: Term) -> Term:
    """The term with -I for I, and the same fields."""
    return term.substitute({}, conjugate)


def _imaginary_part(term: Term) -> Term:
    inner = [call for call in term.calls() if holds_i(call.argument)]
    if inner and all(call.function in ("exp", "inverse") for call in inner):
        return (term - mirrored(term)) / (2 * I)
    parts = ((m, divide(c - conjugate(c), 2 * I)) for m, c in term.data.items())
    return Term(term.layout, {m: c for m, c in parts if c}, reduced=True)


def _is_positive(term: Term) -> bool:
    """One of a nonzero term and its negative is positive: that whose first monomial is."""
    return not is_negative(term.data[min(term.data)])


@lru_cache(maxsize=256)
def _exponent(exponentials: Powers) -> tuple[Term, Powers]:
    """The joint exponent of some exponentials, and those of them that must stay apart."""
    parts = {g: g.argument * e for g, e in exponentials if isinstance(g, Call)}
    below = {g: tuple(as_fraction(part)[1]) for g, part in parts.items()}
    if len(set(below.values())) > 1:
        # Over one denominator, their sum would read back as other generators.
        parts = {g: part for g, part in parts.items() if not below[g] or holds_i(part)}
    return Term.sum(parts.values()), tuple(pair for pair in exponentials if pair[0] not in parts)


@lru_cache(maxsize=256)
def _rotation(exponent: Term) -> tuple[Term, Term, int, Term]:
    """For r + I*z: r, the positive one of z and -z, the sign of z, and r - I*z."""
    angle = _imaginary_part(exponent)
    rest = exponent - angle * I
    sign = 1 if not angle or _is_positive(angle) else -1
    return rest, angle * sign, sign, rest - angle * I


def waves(term: Term) -> list[Wave]:
    """The monomials of a term, with opposite exponentials combined."""
    found = []
    exponentials = {generator for generator in term.generators() if is_call(generator, "exp")}
    for powers, coefficient in term.items():
        exponent, apart = _exponent(tuple(pair for pair in powers if pair[0] in exponentials))
        others = tuple(pair for pair in powers if pair[0] not in exponentials)
        found.append(Wave(coefficient, others + apart, exponent))
    if not any(wave.exponent for wave in found):
        return found
    combined = _hyperbolic(_trigonometric(found))
    return sorted(combined, key=lambda wave: bool(wave.powers or wave.exponent or wave.functions))


def _trigonometric(found: list[Wave]) -> list[Wave]:
    """a*exp(I*z) + b*exp(-I*z) is (a + b)*cos(z) + I*(a - b)*sin(z)."""
    left = {(wave.powers, wave.exponent): wave.coefficient for wave in found}
    result = []
    for wave in found:
        if left.pop((wave.powers, wave.exponent), None) is None:
            continue
        rest, angle, sign, opposite = _rotation(wave.exponent)
        other = left.pop((wave.powers, opposite), None) if angle else None
        if other is None:
            result.append(wave)
            continue
        even, odd = wave.coefficient + other, (wave.coefficient - other) * I * sign
        for name, coefficient in (("cos", even), ("sin", odd)):
            if coefficient:
                result.append(Wave(coefficient, wave.powers, rest, ((name, angle),)))
    return result


def _hyperbolic(found: list[Wave]) -> list[Wave]:
    """a*exp(z) + a*exp(-z) is 2*a*cosh(z), and their difference is 2*a*sinh(z)."""
    left = {wave[1:]: wave.coefficient for wave in found}
    opposites = {
        exponent: -exponent
        for exponent in {wave.exponent for wave in found}
        if exponent and not any(is_call(generator, "log") for generator in exponent.generators())
    }
    result = []
    for wave in found:
        if left.pop(wave[1:], None) is None:
            continue
        coefficient, powers, exponent, functions = wave
        other = left.get((powers, opposites.get(exponent, exponent), functions))
        if other is None or other not in (coefficient, -coefficient):
            result.append(wave)
            continue
        del left[powers, opposites[exponent], functions]
        sign = 1 if _is_positive(exponent) else -1
        name, scale = ("cosh", 2) if other == coefficient else ("sinh", 2 * sign)
        result.append(
            Wave(coefficient * scale, powers, ZERO, (*functions, (name, exponent * sign)))
        )
    return result


def balanced(polynomial: Term) -> tuple[Term, Term]:
    """A one-term factor and the rest, whose exponentials are centred, and real if they can be.

    1 + exp(2*I*u) gives 2*exp(I*u) and cos(u).
    """
    rows = [dict(powers) for powers, _ in polynomial.items()]
    centre = []
    for generator in polynomial.generators():
        exponents = [row.get(generator, 0) for row in rows]
        if is_call(generator, "exp") and (middle := Fraction(max(exponents) + min(exponents), 2)):
            centre.append((generator, middle))
    unit = from_powers(tuple(centre))
    rest = polynomial / unit
    found = [wave.coefficient for wave in waves(rest)]
    scale = found[0] * content([divide(coefficient, found[0]) for coefficient in found])
    if is_negative(divide(found[0], scale)):
        scale = -scale
    return unit * scale, rest / scale


def is_real(term: Term) -> bool:
    """Whether a term without fractions is written without I."""
    return not holds_i(term) or mirrored(term) == term


def real_groups(polynomials: Sequence[Term]) -> list[list[Term]]:
    """The polynomials one by one, except that each complex one is with its conjugate."""
    forms = {polynomial: balanced(polynomial)[1] for polynomial in polynomials}
    groups = []
    while forms:
        first = next(iter(forms))
        partner = balanced(mirrored(forms.pop(first)))[1]
        groups.append([first, *(other for other, form in forms.items() if form == partner)])
        forms = {other: form for other, form in forms.items() if other not in groups[-1]}
    return groups


def layers(powers: Sequence[tuple[Term, int]]) -> list[tuple[Term, int]]:
    """The same product, with factors in the same variables multiplied, to avoid half angles.

    With w = exp(I*u), (1 - w)*(1 + w)^3 gives 1 - w^2 and (1 + w)^2: sin(u) and 1 + cos(u).
    """
    groups: dict[tuple[Generator, ...], dict[Term, int]] = {}
    for polynomial, times in powers:
        groups.setdefault(polynomial.generators(), {})[polynomial] = times
    result = []
    for left in groups.values():
        while left:
            layer, times = prod(left, start=ONE), min(left.values())
            left = {polynomial: own - times for polynomial, own in left.items() if own > times}
            square = times % 2 == 0 and halves_an_angle(layer)
            result.append((layer * layer, times // 2) if square else (layer, times))
    return result


def halves_an_angle(polynomial: Term) -> bool:
    """Whether the balanced form of a polynomial has finer exponents than the polynomial."""
    before, after = (
        {
            (g, exponent.denominator)
            for powers, _ in term.items()
            for g, exponent in powers
            if exponent % 1
        }
        for term in (polynomial, balanced(polynomial)[1])
    )
    return not after <= before


def with_real_arguments(term: Term) -> Term:
    """An equal expression, to print only, whose logarithms and roots hold real polynomials.

    log(1 + exp(2*I*u)) - I*u + log(1/2) gives log(cos(u)).
    """
    calls = [g for g in term.generators() if isinstance(g, Call) and holds_i(g.argument)]
    cofactors: dict[Term, list[Call]] = {}
    for call in calls:
        if call.function == "root":
            term = _real_root(term, call)
        elif call.function == "log" and call.argument.generators():
            cofactor = term.collect(call.__eq__).get(((call, 1),), ZERO)
            cofactors.setdefault(cofactor, []).append(call)
    for cofactor, above in cofactors.items():
        below = cofactors.get(-cofactor, []) if cofactor else []
        quotient = _real_logarithm(term, above, below) if below else term
        helps = quotient is not term and not _has_complex_constant(quotient)
        term = quotient if helps else _real_logarithm(term, above, [])
    return term


def _has_complex_constant(term: Term) -> bool:
    return any(holds_i(call.argument) and not call.argument.generators() for call in term.calls())


def _real_root(term: Term, root: Call) -> Term:
    real = balanced(root.argument)[1]
    if not is_real(real):
        return term
    parts = []
    for powers, cofactor in term.collect(lambda generator: generator == root).items():
        if powers:
            exponent = powers[0][1]
            candidates = (
                (sign, (real * sign) ** exponent / from_powers(powers)) for sign in (1, -1)
            )
            sign, unit = min(candidates, key=lambda pair: len(pair[1].generators()))
            if any(is_call(generator, "root") for generator in unit.generators()):
                return term
            cofactor = cofactor / unit * Term.of(Call("root", real * sign), exponent)
        parts.append(cofactor)
    return Term.sum(parts)


def _real_logarithm(term: Term, above: list[Call], below: list[Call]) -> Term:
    """Writes the first logarithm by that of the product of `above`, over the product of `below`."""
    first, logarithms = above[0], above + below
    top, bottom = (
        balanced(prod((c.argument for c in side), start=ONE))[1] for side in (above, below)
    )
    if first not in term.generators() or not (is_real(top) and is_real(bottom)):
        return term
    for argument in (top / bottom, -top / bottom):
        expanded = apply_function("log", argument)
        if not set(logarithms) <= set(expanded.generators()):
            continue
        value = Term.of(Call("log", argument)) - expanded + Term.of(first)
        parts = term.collect(lambda generator: generator == first).items()
        if first in value.generators() or any(p and p[0][1] < 0 for p, _ in parts):
            break
        return Term.sum(cofactor * value ** (p[0][1] if p else 0) for p, cofactor in parts)
    return term
