"""Lattices from discrete spectral problems: V[n+1] = L*V and V_t = M*V, so L_t = M[n+1]*L - L*M.

pair          the pair, its compatibility condition, and its proof
differences   linear difference equations, solved within the functions of finitely many sites
elimination   a system of them, solved in the order of its dependency graph
derivation    from a problem to its lattices: free constants, reductions and conditions
"""

from .derivation import Branch, branches, general_pair, reduced
from .pair import Pair

__all__ = ["Branch", "Pair", "branches", "general_pair", "reduced"]
