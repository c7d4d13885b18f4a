"""The multiplier method, for PDEs that need not be solved for pure time derivatives.

candidates    the monomials that multipliers and densities are made of
ansatz        from the bounds on the density to candidates
determining   the linear system that makes multiplier * equations a divergence
integration   the flux of a given density, where it takes a multiplier to find it
strategy      the strategy
"""

from .strategy import Multipliers

__all__ = ["Multipliers"]
