"""The engine of conslaw. It needs the standard library alone, and computes exactly.

coefficients   rational functions of the parameters, and cases of parameter values
terms          the term algebra
calculus       derivatives, antiderivatives, and the Euler and homotopy operators
linear         sparse linear algebra that records what it assumes
rules          rewrite rules, combinators, and the engine that runs them
system         equations solved for their leading derivatives
solving        from equations as written to a System
limits         limits on time and memory, and progress
errors         the errors raised on purpose
"""

from .calculus import partial_derivative, total_derivative
from .coefficients import Coefficient, I, Scalar, parameter
from .errors import ConslawError, InputError, LimitError, ProofError, UnsupportedError
from .solving import solve_equations
from .system import System
from .terms import Call, Coordinate, Generator, Jet, Term, apply_function

__all__ = [
    "Call", "Coefficient", "ConslawError", "Coordinate", "Generator", "I", "InputError", "Jet",
    "LimitError", "ProofError", "Scalar", "System", "Term", "UnsupportedError",
    "apply_function", "parameter", "partial_derivative", "solve_equations", "total_derivative",
]  # fmt: skip
