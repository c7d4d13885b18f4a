"""Searches. A strategy plans tasks; `search` runs them, splits cases, and proves each result.

framework       the protocol, and all that is done on a strategy's behalf
registry        the strategies by name, and the choice of one
scaling         weights and ranks
polynomial      undetermined coefficients
lattice         the edges of a lattice, and its polynomial densities by rank
leading_order   Hickman's method for lattice densities of any form
weightless      densities with unknown functions
multipliers     laws from their multipliers, for any solved PDE
symmetries      generalised symmetries
spectral        lattices from spectral problems
continuum       continuum limits
hints           how a system could be posed to show more laws
"""

from .framework import Bounds, Law, Outcome, Plan, Problem, Status, Strategy, Task, conserved

__all__ = ["Bounds", "Law", "Outcome", "Plan", "Problem", "Status", "Strategy", "Task", "conserved"]
