"""Generalised symmetries, by undetermined coefficients in the linearised equations.

symmetry     the result, and its proof
factors      what a characteristic may hold beside jets of positive weight
candidates   the candidates of a rank, or within a degree and order
solving      the symmetries among given candidates
strategy     the plan for each kind of bound
"""

from .strategy import Symmetries
from .symmetry import Symmetry, completed, linearised

__all__ = ["Symmetries", "Symmetry", "completed", "linearised"]
