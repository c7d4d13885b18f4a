"""Hickman's leading-order analysis: the densities of a lattice, span by span, with no ansatz.

strategy    the plan, and what is concluded about each span
levels      the descent from a leading term, through its corrections
blocks      the dependency graph, which orders the corrections
partials    densities under construction, and the terms that they leave
hessians    second derivatives of a sum over the lattice, and their integration
one_site    the part of a density that lives on one site, solved exactly
families    stated classes of densities, where no exact method applies
basis       the laws of one span, in short form
notes       the record of a derivation
"""

from .strategy import LeadingOrder

__all__ = ["LeadingOrder"]
