"""Linear ordinary differential equations, solved by splitting off factors of first order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...rewriter import Call, Jet, Term, UnsupportedError, apply_function, partial_derivative
from ...rewriter.calculus import antiderivative
from ...rewriter.terms import ONE, ZERO, by_power
from .exponents import find_rate
from .genericity import assume_defined


class Solutions(NamedTuple):
    """Independent solutions of L y = 0, and for each right side f one of L y = f, or None."""

    homogeneous: list[Term]
    particular: list[Term | None]


def solve_ordinary(
    operator: Sequence[Term], sides: Sequence[Term], variable: Jet, radicands: Sequence[Term] = ()
) -> Solutions:
    """The solutions that can be written of a monic operator L, given by its coefficients.

    If y solves L y = 0 then L = M (D - y'/y), and y * integral(w/y) solves L for each w that
    solves M. Where two roots or exponents meet, an integral has a pole: that case is recorded.
    Roots are written as powers of the `radicands` where they can be.
    """
    if len(operator) == 1:
        return Solutions([], list(sides))
    rate = find_rate(operator, variable)
    first = None if rate is None else _exponential(rate, variable, radicands)
    if rate is None or first is None:
        return Solutions([], [None] * len(sides))
    assume_defined(rate)
    assume_defined(first)

    def lifted(inner: Term | None) -> Term | None:
        integral = inner and antiderivative(inner / first, variable)
        if integral is None:
            return None
        assume_defined(integral)
        return first * integral

    rest = solve_ordinary(_left_factor(operator, rate, variable), sides, variable, radicands)
    others = filter(None, map(lifted, rest.homogeneous))
    return Solutions([first, *others], list(map(lifted, rest.particular)))


def _left_factor(operator: Sequence[Term], rate: Term, variable: Jet) -> list[Term]:
    """The M with operator = M (D - rate)."""
    multiples = [[-rate, ONE]]
    while len(last := multiples[-1]) < len(operator):
        slopes = [*(partial_derivative(c, variable) for c in last), ZERO]
        multiples.append([a + b for a, b in zip(slopes, [ZERO, *last], strict=True)])
    rest, quotient = list(operator), []
    for multiple in reversed(multiples):
        quotient.append(lead := rest.pop())
        rest = [a - lead * b for a, b in zip(rest, multiple, strict=False)]
    return quotient[::-1]


def _exponential(rate: Term, variable: Jet, radicands: Sequence[Term]) -> Term | None:
    """exp(integral(rate))."""
    exponent = antiderivative(rate, variable)
    if exponent is None:
        return None
    result = ONE
    try:
        # sqrt(1 - u^2) and sqrt(1 - u)*sqrt(1 + u) are different terms, so only one may occur.
        for radicand in radicands:
            logarithm = apply_function("log", radicand)
            for call in [g for g in logarithm.generators() if isinstance(g, Call)][-1:]:
                share = by_power(exponent, call).get(1, ZERO) / by_power(logarithm, call).get(
                    1, ONE
                )
                if share.as_constant() and not share.parameters():
                    result, exponent = result * radicand**share, exponent - logarithm * share
        return result * apply_function("exp", exponent)
    except UnsupportedError:
        return None
