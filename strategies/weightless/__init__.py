"""Densities that hold unknown functions of the fields of weight zero.

strategy      the ranks to search
by_order      the search without weights, in functions of the first derivatives too
candidates    the candidate density, and its determining equations
densities     the laws of one task
remainder     equations that stay unsolved, and the simplest of their solutions
solver        linear systems of algebraic and differential equations
elimination   their passive form
ordinary      linear ODEs, by factors of first order
exponents     the search for such a factor
forms         linear forms in unknown functions
genericity    what all this assumes about the parameters
"""

from .strategy import UndeterminedFunctions

__all__ = ["UndeterminedFunctions"]
