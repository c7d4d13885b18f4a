"""The continuum limit of a lattice, by Taylor expansion in its spacing.

series      series in the spacing, which know how far they are exact
expansion   a term as such a series
limit       the limit, the scale of time, and the cases in which lower orders vanish
"""

from .limit import Expansion, continuum_limits

__all__ = ["Expansion", "continuum_limits"]
