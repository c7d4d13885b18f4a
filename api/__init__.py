"""Exact, proved conservation laws of nonlinear PDEs and lattice equations.

>>> import conslaw
>>> kdv = conslaw.parse("u_t + 6*u*u_x + u_xxx = 0")
>>> kdv.laws(rank=4)[0]
density u^2; flux 4*u^3 - u_x^2 + 2*u*u_2x

The names below are the public library. docs/library.md describes them.
"""

from .answers.answer import Answer
from .answers.items import Case, Coverage, Law
from .answers.verdict import Verdict
from .answers.weights import Weights
from .equations import Equations, IncompleteWarning, load, parse
from .rewriter import ConslawError, InputError, LimitError, ProofError, Term, UnsupportedError

__version__ = "1.0.0"

__all__ = [
    "Answer",
    "Case",
    "ConslawError",
    "Coverage",
    "Equations",
    "IncompleteWarning",
    "InputError",
    "Law",
    "LimitError",
    "ProofError",
    "Term",
    "UnsupportedError",
    "Verdict",
    "Weights",
    "load",
    "parse",
]
