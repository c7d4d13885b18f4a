"""The calculator, users' own rules and strategies, and what a search plug-in needs.

>>> from conslaw.experiments import integrate, rewrite, rule
>>> integrate("u*u_xxx")
u*u_2x - u_x^2/2
>>> square = rule("square(f): f*f_x -> D(f^2/2)")
>>> rewrite("u*u_x + v*v_x + u", square, check=True).flux
u^2/2 + v^2/2

docs/tutorial.md describes the names below.

calculator   Dx, Dt, euler, homotopy, integrate, shift, delta, sum, canonical, rank
formulas     reading formulas that call the calculator
rules        rules from text or from functions, and the rules that have names
rewriting    rewrite, with its trace and its checking mode
comparing    compare
plugins      conserved, the linear algebra of a search strategy
"""

from ..rewriter import Jet, System
from ..rewriter.rules import (
    Event,
    LoopError,
    Rule,
    Run,
    Step,
    by_parts,
    canonical_shift,
    first_match,
    highest_first,
    lexicographic_shift,
    normal_form,
    quadrature,
    repeat,
    sequence,
    split_identity,
    substitute,
    sum_index,
    when,
)
from ..rewriter.rules.checking import StepError
from ..strategies.framework import Law as Claim
from ..strategies.framework import Outcome, Plan, Problem, Status, Task
from .calculator import (
    Dt,
    Dx,
    Dy,
    Dz,
    NotExactError,
    canonical,
    delta,
    euler,
    homotopy,
    integrate,
    rank,
    shift,
    sum,
)
from .comparing import Comparison, compare
from .formulas import term
from .plugins import conserved
from .rewriting import Rewriting, rewrite
from .rules import read_rules, rule

__all__ = [
    "Claim", "Comparison", "Dt", "Dx", "Dy", "Dz", "Event", "Jet", "LoopError", "NotExactError",
    "Outcome", "Plan", "Problem", "Rewriting", "Rule", "Run", "Status", "Step", "StepError",
    "System", "Task",
    "by_parts", "canonical", "canonical_shift", "compare", "conserved", "delta", "euler",
    "first_match", "highest_first", "homotopy", "integrate", "lexicographic_shift", "normal_form",
    "quadrature", "rank", "read_rules", "repeat", "rewrite", "rule", "sequence", "shift",
    "split_identity", "substitute", "sum", "sum_index", "term", "when",
]  # fmt: skip
