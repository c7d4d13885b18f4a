"""What a computation with functions assumes about the parameters, for case splitting to undo."""

from __future__ import annotations

from collections.abc import Iterable

from ...rewriter import Term
from ...rewriter.coefficients import denominator
from ...rewriter.linear import assume_not_all_zero, coordinates, is_safe
from ...rewriter.linear.assumptions import is_recording
from ...rewriter.terms import as_fraction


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
    if is_recording() and len(total := Term.sum(monomials)) > 1:
        coordinates([{0: total}])
