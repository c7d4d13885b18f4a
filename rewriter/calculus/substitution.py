"""Integration by a change of variable that takes a root or a function out of the integrand."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import gcd, lcm

from ..errors import InputError
from ..terms import ZERO, Call, Coordinate, Term, Variable, apply_function, by_power
from .derivation import partial_derivative

# The new variable of each change, when one is made within another.
NEW = (Coordinate("ω1"), Coordinate("ω2"))


def by_substitution(
    term: Term, variable: Variable, integrate: Callable[[Term, Variable], Term | None]
) -> Term | None:
    """An antiderivative that `integrate` finds in some new variable, or None."""
    depth = NEW.index(variable) + 1 if variable in NEW else 0
    if depth == len(NEW):
        return None
    new = NEW[depth]
    for forward, backward in _changes(term, variable, Term.of(new)):
        with suppress(InputError, ZeroDivisionError):
            integrand = term.substitute({variable: backward}) * partial_derivative(backward, new)
            if (integral := integrate(integrand, new)) is not None:
                integral = integral.substitute({new: forward})
                if not partial_derivative(integral, variable) - term:
                    return integral
    return None


def _changes(term: Term, variable: Variable, new: Term) -> Iterator[tuple[Term, Term]]:
    """Pairs: the new variable in terms of the old, and the old in terms of the new."""
    old = Term.of(variable)
    calls = [call for call in dict.fromkeys(term.calls()) if variable in call.argument.variables()]
    parts = [term * old, *(call.argument for call in calls)]

    def common_power(generator: Variable | Call) -> Fraction:
        exponents = [exponent for part in parts for exponent in by_power(part, generator)]
        above, below = (e.numerator for e in exponents), (e.denominator for e in exponents)
        return Fraction(gcd(*above), lcm(*below))

    if (step := common_power(variable)) not in (0, 1):
        yield old**step, new ** (1 / step)
    for call in calls:
        line = by_power(call.argument, variable)
        slope, offset = line.get(1, ZERO), line.get(0, ZERO)
        if set(line) - {0, 1} or not slope or variable in slope.variables() | offset.variables():
            continue
        step = common_power(call)
        if call.function == "root" and step:
            yield call.argument**step, (new ** (1 / step) - offset) / slope
        elif call.function == "exp" and step and _inside_another(call, calls):
            yield Term.of(call, step), apply_function("log", new) / slope / step
        elif call.function == "log" and min(by_power(term, call)) < 0:
            yield Term.of(call), (apply_function("exp", new) - offset) / slope


def _inside_another(inner: Call, calls: list[Call]) -> bool:
    return any(inner in call.argument.calls() and call.function != "inverse" for call in calls)
