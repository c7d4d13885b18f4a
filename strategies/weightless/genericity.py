"""What a computation with functions assumes about the parameters, for case splitting to undo."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations_with_replacement

from ...rewriter import Call, Term, partial_derivative
from ...rewriter.coefficients import denominator
from ...rewriter.linear import assume_not_all_zero, coordinates, is_safe
from ...rewriter.linear.assumptions import is_recording
from ...rewriter.terms import as_fraction, by_power, divide_in, ranking


def never_vanishes(term: Term) -> bool:
    """Whether a nonzero term plainly stays so at all values of the parameters."""
    if not any(map(is_safe, term.data.values())):
        return False
    return len(term) == 1 or not any(c.argument.parameters() for c in term.calls())


def assume_nonzero(term: Term) -> None:
    """Record that a nonzero term does not vanish identically."""
    if is_recording() and not never_vanishes(term):
        numerator = as_fraction(term)[0]
        assume_not_all_zero(numerator.data.values())
        if len(numerator) > 1:
            assume_independent(numerator.monomials())


def assume_defined(term: Term) -> None:
    """Record that no denominator of a term, and no argument of a logarithm or root, vanishes."""
    if is_recording():
        for coefficient in term.coefficients():
            assume_not_all_zero([denominator(coefficient)])
        for call in term.calls():
            if call.function != "exp":
                assume_nonzero(call.argument)


def assume_independent(monomials: Iterable[Term]) -> None:
    """Record that distinct monomials stay linearly independent.

    They may fail to where two exponents meet, or two branch points do.
    """
    if not is_recording():
        return
    total = Term.sum(monomials)
    calls = list(dict.fromkeys(total.calls()))
    if len(total) < 2 or not any(call.argument.parameters() for call in calls):
        return
    coordinates([{0: total}])
    branches = [part for call in calls for part in _branch_polynomials(call)]
    for first, second in combinations_with_replacement(dict.fromkeys(branches), 2):
        if first.parameters() or second.parameters():
            _assume_coprime(first, second)


def _branch_polynomials(call: Call) -> list[Term]:
    if call.function in ("atan", "atanh"):
        sign = 1 if call.function == "atan" else -1
        return [as_fraction(1 + call.argument**2 * sign)[0]]
    return [call.argument] if call.function in ("log", "root") else []


def _assume_coprime(first: Term, second: Term) -> None:
    """Two polynomials keep their degrees and have no common zero; one has no multiple zero."""
    for main in first.generators()[-1:]:
        other = second
        if first == second:
            other = partial_derivative(first, max(first.variables(), key=ranking))
        if not other or min(*by_power(first, main), *by_power(other, main)) < 0:
            return
        remainders = [first, other]
        for remainder in remainders:
            powers = by_power(remainder, main)
            assume_not_all_zero(powers[max(powers)].data.values())
            if remainder is remainders[-1] and (
                rest := divide_in(remainders[-2], remainder, main)[1]
            ):
                remainders.append(rest)
