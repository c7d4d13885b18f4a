"""Rules and the engine that runs them.

Every step is an identity on solutions, `monomial = replacement + D(flux)`, in which D is a total
derivative or the forward difference. A rule that has no step for a monomial returns None.

rule          Rule and Step
engine        Run, which applies rules, accumulates the flux, and shows steps to observers
combinators   first_match, when, highest_first, sequence, repeat
continuous    substitute, by_parts, quadrature
discrete      split_identity, canonical_shift, lexicographic_shift, sum_index
grid          the canonical shift of packed monomials
normal_form   integration and summation by parts
patterns      matching a monomial against a pattern with variables
checking      testing each step against its equation
"""

from .combinators import first_match, highest_first, repeat, sequence, when
from .continuous import by_parts, quadrature, substitute
from .discrete import (
    by_lowest_site,
    canonical_shift,
    lexicographic_shift,
    split_identity,
    sum_index,
)
from .engine import Event, LoopError, Rewriter, Run
from .normal_form import integrate, normal_form
from .rule import FunctionRule, Rule, Step

__all__ = [
    "Event", "FunctionRule", "LoopError", "Rewriter", "Rule", "Run", "Step",
    "by_lowest_site", "by_parts", "canonical_shift", "first_match", "highest_first", "integrate",
    "lexicographic_shift", "normal_form", "quadrature", "repeat", "sequence", "split_identity",
    "substitute", "sum_index", "when",
]  # fmt: skip
