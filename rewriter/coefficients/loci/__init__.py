"""Cases of parameter values, as irreducible varieties.

chains          irreducible triangular sets, and arithmetic on their varieties
decomposition   the zeros of a polynomial system, as a union of such varieties
locus           Locus: a case, its function field, and how it splits
"""
