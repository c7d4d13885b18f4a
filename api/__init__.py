"""Exact, proved conservation laws of nonlinear PDEs and lattice equations.

>>> import conslaw
>>> kdv = conslaw.parse("u_t + 6*u*u_x + u_xxx = 0")
>>> kdv.laws(rank=4)[0]
density u^2; flux 4*u^3 - u_x^2 + 2*u*u_2x

The names in `__all__`, and those of `experiments`, are public. docs/library.md describes them.

equations     Equations, parse and load
options       the keywords of a search
answers       what the questions return, and its text and JSON
lax, limit    Lax pairs and continuum limits
catalogue     the named equations
exports       other programs' formats, stored answers and SymPy
survey        scan
experiments   the calculator, and users' own rules and strategies
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import catalogue
from .answers.answer import Answer
from .answers.items import Case, Coverage, Law
from .answers.symmetry import Symmetry, SymmetryVerdict
from .answers.verdict import Verdict
from .answers.weights import Weights
from .equations import Equations, IncompleteWarning, load, parse
from .rewriter import ConslawError, InputError, LimitError, ProofError, Term, UnsupportedError

if TYPE_CHECKING:
    from .exports.stored import from_json
    from .exports.symbolic import from_sympy, to_sympy
    from .lax import LaxPair, load_lax, parse_lax
    from .limit import Limit
    from .survey import scan
else:
    _LOADED_ON_USE = {
        "LaxPair": ".lax",
        "Limit": ".limit",
        "from_json": ".exports.stored",
        "from_sympy": ".exports.symbolic",
        "load_lax": ".lax",
        "parse_lax": ".lax",
        "scan": ".survey",
        "to_sympy": ".exports.symbolic",
    }

    def __getattr__(name):
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LOADED_ON_USE[name], __name__), name)

    def __dir__():
        return [*__all__, "__version__"]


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
    "LaxPair",
    "Limit",
    "LimitError",
    "ProofError",
    "Symmetry",
    "SymmetryVerdict",
    "Term",
    "UnsupportedError",
    "Verdict",
    "Weights",
    "catalogue",
    "from_json",
    "from_sympy",
    "load",
    "load_lax",
    "parse",
    "parse_lax",
    "scan",
    "to_sympy",
]
