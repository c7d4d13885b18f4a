"""Integration and summation by parts: the built-in rules, composed."""

from __future__ import annotations

from ..terms import Term
from .combinators import highest_first, repeat, sequence
from .continuous import by_parts, quadrature
from .discrete import canonical_shift, sum_index
from .engine import Rewriter, Run
from .rule import Step

integration: Rewriter = sequence(highest_first(by_parts), repeat(quadrature))
summation: Rewriter = sequence(canonical_shift, sum_index)


def normal_form(run: Run) -> bool:
    """The rewriter that integrates by parts, or on a lattice sums by parts."""
    return (summation if run.axis == "n" else integration)(run)


def integrate(term: Term, axis: str = "x") -> Step:
    """(obstruction, flux) with term = obstruction + D(flux), where D is a difference along n.

    The obstruction is zero if the term is exact and its flux can be written.
    """
    run = Run(term, axis=axis).apply(normal_form)
    return Step(run.term, run.flux)
