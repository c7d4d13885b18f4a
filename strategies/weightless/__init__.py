"""Densities that hold unknown functions of the fields of weight zero.

strategy      the ranks to search
candidates    the candidate density, and its determining equations
densities     the laws of one rank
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
