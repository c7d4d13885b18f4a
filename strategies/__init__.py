"""Searches. A strategy plans tasks; `search` runs them, splits cases, and proves each result.

framework    the protocol, and all that is done on a strategy's behalf
registry     the strategies by name, and the choice of one
scaling      weights and ranks
polynomial   undetermined coefficients
lattice      polynomial densities of lattices, from their leading terms down
"""

from .framework import Bounds, Law, Outcome, Plan, Problem, Status, Strategy, Task, conserved

__all__ = ["Bounds", "Law", "Outcome", "Plan", "Problem", "Status", "Strategy", "Task", "conserved"]
