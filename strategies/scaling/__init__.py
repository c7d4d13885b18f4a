"""Scaling: the weights that give terms a rank, and the symmetries that split a search.

weights   Weights and Scaling
balance   finding them
affine    the small linear systems that this takes
"""

from .balance import find_gradings, find_scaling
from .weights import Scaling, Weights

__all__ = ["Scaling", "Weights", "find_gradings", "find_scaling"]
