"""What every search strategy stands on. A strategy plans tasks; the rest is done for it.

protocol       Problem, Plan, Task, Outcome and Strategy
law            the conservation law, its flux and its proof
characteristic the multiplier of a law
fluxes         inverting the divergence, and short fluxes
obstructions   the conserved combinations of given candidates
cases          case splitting
meetings       where cases meet
search         running a plan, within limits, on one process or several
report         what a search returns
"""

from .law import Law, find_flux
from .obstructions import conserved, conserved_monomials, modulo_exact, obstructions, termwise
from .protocol import Bounds, Outcome, Plan, Problem, Result, Status, Strategy, Task
from .report import Covered, Found, Report
from .search import Settings, search

__all__ = [
    "Bounds", "Covered", "Found", "Law", "Outcome", "Plan", "Problem", "Report", "Result",
    "Settings", "Status", "Strategy", "Task",
    "conserved", "conserved_monomials", "find_flux", "modulo_exact", "obstructions", "search",
    "termwise",
]  # fmt: skip
