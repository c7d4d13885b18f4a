"""The calculus of terms, with no equation in force and no rewrite rule.

derivation       partial and total derivatives, and any other derivation
antiderivative   integration with respect to one variable
substitution     the changes of variable that it tries
variational      the Euler and homotopy operators
"""

from .antiderivative import antiderivative
from .derivation import Derivation, partial_derivative, total_derivative
from .variational import coordinate_integral, divergence, euler, homotopy

__all__ = [
    "Derivation", "antiderivative", "coordinate_integral", "divergence", "euler", "homotopy",
    "partial_derivative", "total_derivative",
]  # fmt: skip
